//! Looking at a type: through links, and through synonyms.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::{Binder, Node, Quantifier, Store, Summary, TypeId, TypeIds};
use crate::source::Id;
use crate::types::{Entity, known};

impl Store {
    /// The representative of a type: never a `Link`. Most cells are their own, and looking at one in
    /// place, here and in `expand` and `view`, saves a tenth of a run's instructions.
    #[inline]
    pub fn find(&mut self, id: TypeId) -> TypeId {
        if matches!(self.cells[id].node, Node::Link(_)) { self.follow_links(id) } else { id }
    }

    /// Also compresses the path.
    fn follow_links(&mut self, mut id: TypeId) -> TypeId {
        let mut root = id;
        while let Node::Link(next) = self.cells[root].node {
            root = next;
        }
        while let Node::Link(next) = self.cells[id].node
            && next != root
        {
            self.set(id, Node::Link(root), Summary::default());
            id = next;
        }
        root
    }

    /// The representative, looking through synonyms too.
    #[inline]
    pub fn expand(&mut self, id: TypeId) -> TypeId {
        if matches!(self.cells[id].node, Node::Link(_) | Node::Alias { .. }) {
            self.follow_synonyms(id)
        } else {
            id
        }
    }

    fn follow_synonyms(&mut self, id: TypeId) -> TypeId {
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
    #[inline]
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
            Node::Meta { kind } => Some(kind),
            Node::Skolem(binder) | Node::Bound(binder) => Some(self.binders[binder].kind),
            _ => None,
        }
    }

    pub fn is_variable(&mut self, id: TypeId) -> bool {
        self.variable_kind(id).is_some()
    }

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
    pub fn is_polymorphic(&mut self, id: TypeId) -> bool {
        self.summary(id).has(Summary::FORALL)
    }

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

    /// The head of an application, expanded, and its visible arguments.
    pub fn spine(&mut self, id: TypeId) -> (TypeId, TypeIds) {
        self.take_apart(id, false)
    }

    /// The same with all its arguments, invisible ones too.
    pub fn full_spine(&mut self, id: TypeId) -> (TypeId, TypeIds) {
        self.take_apart(id, true)
    }

    fn take_apart(&mut self, mut id: TypeId, with_invisible: bool) -> (TypeId, TypeIds) {
        let mut arguments = TypeIds::new();
        let head = loop {
            id = self.expand(id);
            match self.cells[id].node {
                Node::Apply(function, argument) => {
                    arguments.push(argument);
                    id = function;
                }
                Node::KindApply(function, argument) => {
                    arguments.extend(with_invisible.then_some(argument));
                    id = function;
                }
                Node::Function(from, to) => {
                    arguments.extend([to, from]);
                    break Self::ARROW;
                }
                _ => break id,
            }
        };
        arguments.reverse();
        (head, arguments)
    }

    /// The class or family at the head of a constraint or an equation's left side, and all its arguments.
    pub fn as_named(&mut self, id: TypeId) -> Option<(Entity, TypeIds)> {
        let (head, arguments) = self.full_spine(id);
        match self.cells[head].node {
            Node::Constructor(entity) => Some((entity, arguments)),
            _ => None,
        }
    }

    /// The parts of a tuple of constraints.
    pub fn as_constraint_tuple(&mut self, constraint: TypeId) -> Option<TypeIds> {
        let is_tuple = self.head_constructor(constraint).is_some_and(known::is_constraint_tuple);
        is_tuple.then(|| self.spine(constraint).1)
    }

    /// The first variable of the outermost quantifier, with that quantifier.
    pub fn first_binder(&mut self, id: TypeId) -> Option<(Binder, Quantifier)> {
        let quantifier = self.as_forall(id)?;
        Some((self.bound_binder(*quantifier.variables.first()?), quantifier))
    }

    /// All the outer quantifiers of a type as one.
    pub fn flat_quantifier(&mut self, id: TypeId) -> Quantifier {
        let mut whole = self.quantifier(id);
        while let Some(inner) = self.as_forall(whole.body) {
            whole.variables.extend(inner.variables);
            whole.context.extend(inner.context);
            whole.body = inner.body;
        }
        whole
    }

    /// The form of the head of an application.
    pub fn head(&mut self, mut id: TypeId) -> Node {
        loop {
            match self.view(id) {
                Node::Apply(function, _) | Node::KindApply(function, _) => id = function,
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
            Node::Apply(left, right)
            | Node::KindApply(left, right)
            | Node::Function(left, right) => smallvec![left, right],
            Node::Link(next) | Node::Family(next) | Node::Alias { expansion: next, .. } => {
                smallvec![next]
            }
            Node::Forall(quantifier) => {
                let stored = self.quantifiers[quantifier];
                self.lists[stored.context()].iter().copied().chain([stored.body]).collect()
            }
            _ => TypeIds::new(),
        }
    }

    /// Takes apart the type of a constructor.
    pub fn fields_and_result(&mut self, mut rest: TypeId, arity: usize) -> (TypeIds, TypeId) {
        let mut fields = TypeIds::new();
        for _ in 0..arity {
            self.step();
            let (field, result) = self.as_function(rest).unwrap_or((Store::ERROR, Store::ERROR));
            fields.push(field);
            rest = result;
        }
        (fields, rest)
    }

    /// How many arguments a kind takes, and what it then gives.
    pub fn kind_arity(&mut self, mut kind: TypeId) -> (usize, TypeId) {
        let mut count = 0;
        while let Some((_, rest)) = self.as_function(kind) {
            (count, kind) = (count + 1, rest);
        }
        (count, self.expand(kind))
    }

    pub fn are_distinct_variables(&mut self, types: &[TypeId]) -> bool {
        let mut seen = FxHashSet::default();
        types.iter().all(|&part| self.is_variable(part) && seen.insert(self.expand(part)))
    }

    /// Whether these are all still unsolved, and none has been unified with another.
    pub fn are_distinct_metas(&mut self, metas: &[TypeId]) -> bool {
        let mut seen = FxHashSet::default();
        metas
            .iter()
            .all(|&it| matches!(self.view(it), Node::Meta { .. }) && seen.insert(self.expand(it)))
    }

    /// Whether it is a class applied to something other than a variable, like `Num [a]`.
    pub fn needs_flexible_contexts(&mut self, constraint: TypeId) -> bool {
        let (head, arguments) = self.spine(constraint);
        self.head_constructor(head).is_some()
            && arguments.iter().any(|&argument| {
                !matches!(
                    self.head(argument),
                    Node::Meta { .. } | Node::Skolem(_) | Node::Bound(_) | Node::Error
                )
            })
    }

    /// The number of constructors and variables in a type, and how often each variable occurs.
    pub fn measure(&mut self, whole: TypeId) -> (usize, FxHashMap<TypeId, usize>) {
        let (mut size, mut occurrences, mut pending) = (0, FxHashMap::default(), vec![whole]);
        while let Some(part) = pending.pop().filter(|_| self.step()) {
            let part = self.expand(part);
            let node = self.node(part);
            size += usize::from(!matches!(
                node,
                Node::Apply(..) | Node::KindApply(..) | Node::Family(_)
            ));
            if self.is_variable(part) {
                *occurrences.entry(part).or_default() += 1;
            }
            pending.extend(self.children(node));
        }
        (size, occurrences)
    }

    /// Whether a type has fewer parts than another, and no variable more often, apart from `bound`.
    pub fn is_smaller(&mut self, part: TypeId, whole: TypeId, bound: &[TypeId]) -> bool {
        let ((size, occurrences), (limit, allowed)) = (self.measure(part), self.measure(whole));
        size < limit
            && occurrences.iter().all(|(variable, count)| {
                bound.contains(variable) || allowed.get(variable) >= Some(count)
            })
    }

    /// The same for a constraint and an instance's head. As in GHC, the invisible arguments of the constraint's class do not count.
    pub fn is_smaller_constraint(
        &mut self,
        constraint: TypeId,
        head: TypeId,
        bound: &[TypeId],
    ) -> bool {
        let (class, arguments) = self.spine(constraint);
        let visible = self.apply_all(class, &arguments);
        !self.has_family(visible) && self.is_smaller(visible, head, bound)
    }
}
