//! Looking at a type: through links, and through synonyms.

use super::{Binder, Node, Quantifier, Store, Summary, TypeId, TypeIds, copied};
use crate::source::Id;
use crate::types::{Entity, known};

impl Store {
    /// The representative of a type: never a `Link`.
    #[inline(always)]
    pub fn find(&mut self, id: TypeId) -> TypeId {
        match self.cells[id].node {
            Node::Link(next) if matches!(self.cells[next].node, Node::Link(_)) => self.compress(id),
            Node::Link(next) => next,
            _ => id,
        }
    }

    #[inline(never)]
    fn compress(&mut self, mut id: TypeId) -> TypeId {
        let mut root = id;
        while let Node::Link(next) = self.cells[root].node {
            root = next;
        }
        while let Node::Link(next) = self.cells[id].node {
            self.set(id, Node::Link(root), Summary::default());
            id = next;
        }
        root
    }

    /// The representative, looking through synonyms too.
    #[inline(always)]
    pub fn expand(&mut self, id: TypeId) -> TypeId {
        match self.cells[id].node {
            Node::Link(next)
                if !matches!(self.cells[next].node, Node::Link(_) | Node::Alias { .. }) =>
            {
                next
            }
            Node::Link(_) | Node::Alias { .. } => self.expand_further(id),
            _ => id,
        }
    }

    #[inline(never)]
    fn expand_further(&mut self, id: TypeId) -> TypeId {
        let mut id = self.find(id);
        while let Node::Alias { expansion, .. } = self.cells[id].node {
            id = self.find(expansion);
        }
        id
    }

    /// The cell as it stands, which may be a `Link` or an `Alias`.
    pub fn node(&self, id: TypeId) -> Node {
        self.cells[id].node
    }

    /// The outermost form of a type: never a `Link` or an `Alias`.
    #[inline(always)]
    pub fn view(&mut self, id: TypeId) -> Node {
        let id = self.expand(id);
        self.cells[id].node
    }

    pub fn binder(&self, binder: Id<Binder>) -> Binder {
        self.binders[binder]
    }

    /// The kind of a variable.
    pub fn variable_kind(&mut self, id: TypeId) -> Option<TypeId> {
        match self.view(id) {
            Node::Unknown { kind } => Some(kind),
            Node::Rigid(binder) | Node::Bound(binder) => Some(self.binders[binder].kind),
            _ => None,
        }
    }

    pub fn is_variable(&mut self, id: TypeId) -> bool {
        self.variable_kind(id).is_some()
    }

    #[inline]
    pub fn as_forall(&mut self, id: TypeId) -> Option<Quantifier> {
        match self.view(id) {
            Node::Forall(quantifier) => Some(self.load(quantifier)),
            _ => None,
        }
    }

    /// What stands under the outermost quantifier, if there is one.
    pub fn quantified_body(&mut self, id: TypeId) -> Option<TypeId> {
        match self.view(id) {
            Node::Forall(quantifier) => Some(self.quantifiers[quantifier].body),
            _ => None,
        }
    }

    /// The outermost quantifier; an empty one if there is none.
    pub fn quantifier(&mut self, id: TypeId) -> Quantifier {
        self.as_forall(id).unwrap_or(Quantifier {
            variables: TypeIds::new(),
            context: TypeIds::new(),
            body: id,
        })
    }

    /// Whether a `forall` or a context stands anywhere in it.
    #[inline]
    pub fn is_polymorphic(&mut self, id: TypeId) -> bool {
        self.summary(id).has(Summary::FORALL)
    }

    #[inline]
    pub fn as_function(&mut self, id: TypeId) -> Option<(TypeId, TypeId)> {
        match self.view(id) {
            Node::Function(from, to) => Some((from, to)),
            Node::Apply(partial, to) => match self.view(partial) {
                Node::Apply(head, from) if self.view(head) == Node::Constructor(known::ARROW) => {
                    Some((from, to))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Takes off the last argument, also of a function type.
    pub fn as_apply(&mut self, id: TypeId) -> Option<(TypeId, TypeId)> {
        match self.view(id) {
            Node::Apply(function, argument) => Some((function, argument)),
            Node::Function(from, to) => Some((self.apply(Self::ARROW, from), to)),
            _ => None,
        }
    }

    /// The head of an application, expanded, and its arguments.
    #[inline]
    pub fn spine(&mut self, mut id: TypeId) -> (TypeId, TypeIds) {
        let mut arguments = TypeIds::new();
        let head = loop {
            id = self.expand(id);
            match self.cells[id].node {
                Node::Apply(function, argument) => {
                    arguments.push(argument);
                    id = function;
                }
                Node::Function(from, to) => {
                    arguments.push(to);
                    arguments.push(from);
                    break Self::ARROW;
                }
                _ => break id,
            }
        };
        if arguments.len() > 1 {
            arguments.reverse();
        }
        (head, arguments)
    }

    /// The form of the head of an application.
    #[inline]
    pub fn head(&mut self, mut id: TypeId) -> Node {
        loop {
            match self.view(id) {
                Node::Apply(function, _) => id = function,
                Node::Function(..) => return Node::Constructor(known::ARROW),
                node => return node,
            }
        }
    }

    pub fn head_constructor(&mut self, id: TypeId) -> Option<Entity> {
        match self.head(id) {
            Node::Constructor(entity) => Some(entity),
            _ => None,
        }
    }

    /// The types directly below a node, looking through synonyms.
    pub fn children(&self, node: Node) -> TypeIds {
        match node {
            Node::Apply(left, right) | Node::Function(left, right) => copied(&[left, right]),
            Node::Link(next) | Node::Alias { expansion: next, .. } => copied(&[next]),
            Node::Forall(quantifier) => {
                let stored = self.quantifiers[quantifier];
                self.lists[stored.context()].iter().copied().chain([stored.body]).collect()
            }
            _ => TypeIds::new(),
        }
    }
}
