//! The recorded constraints as they were written down, in a store of their own. There the checker's
//! unifier can solve them again one at a time, or only some of them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::record::Record;
use crate::infer::Checker;
use crate::source::{Arena, Name, deeper, limits};
use crate::types::{
    Binder, Clash, Naming, Node, Part, PartId, Store, Synonyms, Type, TypeId, Visibility, print,
};

pub struct Worksheet {
    pub store: Store,
    /// The two sides of each recorded equation.
    pub equations: Vec<(TypeId, TypeId)>,
    /// The unification variables, in the order in which they were named.
    pub variables: Vec<TypeId>,
    /// A type was too large to show.
    pub overflowed: bool,
    /// For each equation, whether it holds in a way that first-order unification cannot see.
    quantified: Vec<bool>,
    copies: FxHashMap<TypeId, TypeId>,
    /// The copies that follow every link.
    solved_copies: FxHashMap<TypeId, TypeId>,
    originals: FxHashMap<TypeId, TypeId>,
    names: FxHashMap<TypeId, Name>,
    taken: FxHashSet<String>,
    /// The checker's types from here on were made by the replay; older ones count as solved.
    first_new: TypeId,
    /// The program's variables that each monotype belongs to.
    owners: FxHashMap<TypeId, Name>,
    numbered: usize,
}

/// One use of a unification rule.
pub enum Step {
    Delete,
    Decompose(Vec<(TypeId, TypeId)>),
    Eliminate(TypeId),
    Fail(Clash),
    /// A family is in the way.
    Wait,
}

impl Worksheet {
    pub fn new(checker: &mut Checker, record: &Record, first_new: TypeId) -> Self {
        let mut sheet = Self {
            store: Store::new(0),
            equations: Vec::new(),
            quantified: Vec::new(),
            variables: Vec::new(),
            overflowed: false,
            copies: FxHashMap::default(),
            solved_copies: FxHashMap::default(),
            originals: FxHashMap::default(),
            names: FxHashMap::default(),
            taken: FxHashSet::default(),
            first_new,
            owners: FxHashMap::default(),
            numbered: 0,
        };
        for &(variable, monotype) in &record.assumed {
            sheet.owners.entry(monotype).or_insert(checker.program[variable].name);
        }
        for equation in &record.equations {
            // As in the textbook, an application is numbered before its parts.
            if let (true, Node::Function(_, result)) =
                (equation.applies, checker.types().node(equation.right))
            {
                sheet.copy(checker, result);
            }
            let sides = (sheet.copy(checker, equation.left), sheet.copy(checker, equation.right));
            sheet.equations.push(sides);
            let quantified = [equation.left, equation.right]
                .iter()
                .all(|&side| checker.types().is_polymorphic(side));
            sheet.quantified.push(quantified && equation.holds);
        }

        sheet
    }

    /// One of the checker's types, with every variable of the replay still unsolved.
    pub fn copy(&mut self, checker: &mut Checker, original: TypeId) -> TypeId {
        if let Some(&copy) = self.copies.get(&original) {
            return copy;
        }
        let node = checker.types().node(original);
        let copy = match node {
            Node::Link(solution) if original < self.first_new => {
                deeper(|| self.copy(checker, solution))
            }
            Node::Meta { .. } | Node::Link(_) | Node::Bound(_) => self.variable(original),
            Node::Skolem(binder) => self.constant(
                checker.types().binder(binder).name.map_or("t".to_owned(), |name| name.to_string()),
            ),
            // First-order unification cannot look inside a quantifier.
            Node::Forall(_) => self.constant(format!("({})", checker.show_whole(original))),
            _ => self.rebuild(node, |sheet, part| sheet.copy(checker, part)),
        };
        self.copies.insert(original, copy);
        self.originals.entry(copy).or_insert(original);
        copy
    }

    /// One of the checker's types as it was finally solved.
    pub fn copy_solved(&mut self, checker: &mut Checker, original: TypeId) -> TypeId {
        let original = checker.types().find(original);
        if let Some(&copy) = self.solved_copies.get(&original) {
            return copy;
        }
        let copy = match checker.types().node(original) {
            Node::Meta { .. } | Node::Bound(_) | Node::Skolem(_) | Node::Forall(_) => {
                self.copy(checker, original)
            }
            node => self.rebuild(node, |sheet, part| sheet.copy_solved(checker, part)),
        };
        self.solved_copies.insert(original, copy);
        self.originals.entry(copy).or_insert(original);
        copy
    }

    /// The checker's type that one of ours is a copy of.
    pub fn original(&self, copy: TypeId) -> Option<TypeId> {
        self.originals.get(&copy).copied()
    }

    /// A node that is no variable, with copies of its parts.
    fn rebuild(&mut self, node: Node, mut copy: impl FnMut(&mut Self, TypeId) -> TypeId) -> TypeId {
        match node {
            Node::Constructor(entity) => self.store.constructor(entity),
            Node::Promoted(entity) => self.store.promoted(entity),
            Node::Literal(literal) => self.store.literal(literal),
            // Kinds are not shown.
            Node::KindApply(function, _) => deeper(|| copy(self, function)),
            Node::Family(application) => {
                let application = deeper(|| copy(self, application));
                self.store.family(application)
            }
            Node::Apply(left, right)
            | Node::Function(left, right)
            | Node::Alias { written: left, expansion: right } => {
                let (left, right) = deeper(|| (copy(self, left), copy(self, right)));
                match node {
                    Node::Apply(..) => self.store.apply(left, right),
                    Node::Function(..) => self.store.function(left, right),
                    _ => self.store.alias(left, right),
                }
            }
            _ => Store::ERROR,
        }
    }

    fn variable(&mut self, original: TypeId) -> TypeId {
        let wish = match self.owners.get(&original) {
            Some(owner) => format!("d_{owner}"),
            None => loop {
                let name = format!("a{}", self.numbered);
                self.numbered += 1;
                if !self.taken.contains(&name) {
                    break name;
                }
            },
        };
        let variable = self.store.meta();
        self.variables.push(variable);
        self.christen(variable, wish)
    }

    /// Something that unifies only with itself.
    fn constant(&mut self, wish: String) -> TypeId {
        let constant = self.store.skolem(Binder::inferred(Store::TYPE));
        self.christen(constant, wish)
    }

    fn christen(&mut self, variable: TypeId, mut name: String) -> TypeId {
        while !self.taken.insert(name.clone()) {
            name.push('\'');
        }
        self.names.insert(variable, Name::new(&name));
        variable
    }

    pub fn is_quantified(&self, position: usize) -> bool {
        self.quantified[position]
    }

    /// Makes every variable unsolved again.
    pub fn forget(&mut self) {
        self.store.unsolve(&self.variables);
    }

    /// A variable's own name, solved or not.
    pub fn name(&self, variable: TypeId) -> String {
        self.names.get(&variable).map_or_else(String::new, Name::to_string)
    }

    /// A type under the substitution found so far.
    pub fn show(&mut self, id: TypeId, naming: &dyn Naming) -> String {
        let (mut parts, mut room) = (Arena::default(), limits::EXPLAINED_TYPE_SIZE);
        let root = self.part(id, &mut parts, &mut FxHashMap::default(), &mut room);
        self.overflowed |= room == 0;
        print(&Type { parts, root }, naming, Synonyms::Keep).unwrap_or_default()
    }

    fn part(
        &mut self,
        id: TypeId,
        parts: &mut Arena<Part>,
        variables: &mut FxHashMap<TypeId, PartId>,
        room: &mut usize,
    ) -> PartId {
        *room = room.saturating_sub(1);
        let id = self.store.find(id);
        let (node, function) = (self.store.node(id), self.store.as_function(id));
        let exhausted = *room == 0 || self.overflowed;
        if let Some(&name) = self.names.get(&id) {
            return *variables.entry(id).or_insert_with(|| {
                parts.add(Part::Variable {
                    name: Some(name),
                    kind: None,
                    visibility: Visibility::Specified,
                })
            });
        }
        let mut inner = |id| deeper(|| self.part(id, parts, variables, room));
        let part = match (node, function) {
            _ if exhausted => Part::Error,
            (Node::Alias { written, expansion }, _) => {
                Part::Alias { written: inner(written), expansion: inner(expansion) }
            }
            (_, Some((from, to))) => Part::Function(inner(from), inner(to)),
            (Node::Apply(function, argument), _) => Part::Apply(inner(function), inner(argument)),
            (Node::Family(application), _) => Part::Family(inner(application)),
            (Node::Constructor(entity), _) => Part::Constructor(entity),
            (Node::Promoted(entity), _) => Part::Promoted(entity),
            (Node::Literal(literal), _) => Part::Literal(literal),
            _ => Part::Error,
        };
        parts.add(part)
    }

    /// Applies the one rule that fits an equation.
    pub fn step(&mut self, left: TypeId, right: TypeId) -> Step {
        if self.store.equal(left, right) {
            return Step::Delete;
        }
        let ((left_head, lefts), (right_head, rights)) =
            (self.store.spine(left), self.store.spine(right));
        let is_open = |store: &Store, head| matches!(store.node(head), Node::Meta { .. });
        let mut variables = vec![self.store.expand(left), self.store.expand(right)];
        variables.retain(|&side| is_open(&self.store, side));
        let same_head = lefts.len() == rights.len() && self.store.equal(left_head, right_head);
        if variables.is_empty() && !lefts.is_empty() && !rights.is_empty() {
            if same_head {
                return Step::Decompose(lefts.into_iter().zip(rights).collect());
            }
            if let (true, Some((a, b)), Some((c, d))) = (
                is_open(&self.store, left_head) || is_open(&self.store, right_head),
                self.store.as_apply(left),
                self.store.as_apply(right),
            ) {
                return Step::Decompose(vec![(a, c), (b, d)]);
            }
        }
        self.store.deferred.clear();
        match self.store.unify(left, right) {
            Ok(()) if !self.store.deferred.is_empty() => Step::Wait,
            Ok(()) => variables
                .into_iter()
                .find(|&side| matches!(self.store.node(side), Node::Link(_)))
                .map_or(Step::Delete, Step::Eliminate),
            Err(clash) => Step::Fail(clash),
        }
    }
}
