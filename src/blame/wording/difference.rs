//! The first part in which two types differ.

use rustc_hash::FxHashMap;

use super::Words;
use super::phrases::{is_fractional, is_whole};
use crate::infer::Checker;
use crate::source::Name;
use crate::types::{Entity, Node, TypeId};

/// How many pairs of parts are compared.
const PAIRS: usize = 300;
/// What stands for the differing part in a type that is printed to find that part's columns.
pub(super) const MARK: &str = "Marked\u{1}";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Shapes,
    /// One side is any type of this class, and the other is not in it.
    Class(Entity),
    /// A variable of one side would have to stand for these two types at once.
    Twice(TypeId, TypeId),
    /// One side would have to contain the other.
    Infinite,
}

#[derive(Clone, Copy)]
pub(super) struct Difference {
    pub kind: Kind,
    pub parts: [TypeId; 2],
    /// The whole types with [`MARK`] for the parts; `None` if the parts are the whole types.
    pub marked: Option<[TypeId; 2]>,
}

/// Whether no instance of a class can fit a type, whatever its variables turn out to be.
pub fn lacks(checker: &mut Checker, class: Entity, argument: TypeId) -> bool {
    let class = checker.store.constructor(class);
    let constraint = checker.store.apply(class, argument);
    checker.unmet_of(&[constraint]).iter().any(|&left| checker.needs_flexible_contexts(left))
}

struct Walk<'w, 'c, 'a> {
    words: &'w mut Words<'c, 'a>,
    /// What each open variable was first compared with.
    met: FxHashMap<TypeId, TypeId>,
    left: usize,
}

impl Words<'_, '_> {
    pub(super) fn difference(&mut self, first: TypeId, second: TypeId) -> Option<Difference> {
        Walk { words: self, met: FxHashMap::default(), left: PAIRS }.compare([first, second])
    }

    /// Whether a type is a variable that inference made up, which may stand for anything.
    pub(super) fn is_open(&mut self, id: TypeId) -> bool {
        match self.checker.store.view(id) {
            Node::Unknown { .. } => true,
            Node::Bound(binder) => self.checker.store.binder(binder).name.is_none(),
            _ => false,
        }
    }
}

impl Walk<'_, '_, '_> {
    fn compare(&mut self, parts: [TypeId; 2]) -> Option<Difference> {
        self.left = self.left.checked_sub(1)?;
        let store = &mut self.words.checker.store;
        let [first, second] = parts.map(|part| store.expand(part));
        let whole = |kind| Some(Difference { kind, parts, marked: None });
        if first == second
            || [first, second]
                .iter()
                .any(|&it| matches!(store.view(it), Node::Error | Node::Forall(_)))
        {
            return None;
        }
        for (variable, other) in [(first, second), (second, first)] {
            if self.words.is_open(variable) {
                return self.bind(variable, other).and_then(whole);
            }
        }
        let store = &mut self.words.checker.store;
        if let (Some(one), Some(other)) =
            (store.head_constructor(first), store.head_constructor(second))
            && one != other
        {
            return whole(Kind::Shapes);
        }
        let (Some(one), Some(other)) = (store.as_apply(first), store.as_apply(second)) else {
            return if store.view(first) == store.view(second) {
                None
            } else {
                whole(Kind::Shapes)
            };
        };
        let (heads, arguments) = ([one.0, other.0], [one.1, other.1]);
        let (found, in_head) = match self.compare(heads) {
            Some(Difference { kind, marked: None, .. }) => return whole(kind),
            Some(found) => (found, true),
            None => (self.compare(arguments)?, false),
        };
        let store = &mut self.words.checker.store;
        // What is inside a synonym is not shown.
        if parts.iter().any(|&part| store.find(part) != store.expand(part)) {
            let is_plain = found.kind == Kind::Shapes
                && found.parts.iter().all(|&part| store.head_constructor(part).is_some());
            return Some(Difference {
                parts: if is_plain { parts } else { found.parts },
                marked: None,
                ..found
            });
        }
        let mark = store.constructor(Entity { origin: Name::new(MARK), name: Name::new(MARK) });
        let inner = found.marked.unwrap_or([mark; 2]);
        let marked = [0, 1].map(|side| match in_head {
            true => store.apply(inner[side], arguments[side]),
            false => store.apply(heads[side], inner[side]),
        });
        Some(Difference { marked: Some(marked), ..found })
    }

    fn bind(&mut self, variable: TypeId, other: TypeId) -> Option<Kind> {
        let classes = self.words.classes_of(variable);
        if self.words.is_open(other) {
            let both = [classes, self.words.classes_of(other)].concat();
            let fractional = both.iter().copied().find(|&class| is_fractional(class));
            return fractional.filter(|_| both.iter().copied().any(is_whole)).map(Kind::Class);
        }
        if self.words.checker.store.variables(&[other]).contains(&variable) {
            return Some(Kind::Infinite);
        }
        if let Some(class) = classes.into_iter().find(|&class| self.is_outside(class, other)) {
            return Some(Kind::Class(class));
        }
        let earlier = *self.met.entry(variable).or_insert(other);
        self.compare([earlier, other]).map(|found| match found.kind {
            Kind::Shapes => Kind::Twice(earlier, other),
            kind => kind,
        })
    }

    fn is_outside(&mut self, class: Entity, other: TypeId) -> bool {
        let words = &mut *self.words;
        match words.checker.store.head(other) {
            Node::Constructor(_) => lacks(words.checker, class, other),
            // `t a` is some container or action, and none of those is a number.
            _ => words.checker.store.as_apply(other).is_some() && super::is_numeric(class),
        }
    }
}
