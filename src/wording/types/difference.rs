//! The first part in which two types differ.

use rustc_hash::FxHashMap;

use super::TypeWording;
use super::phrases::{is_fractional, is_whole};
use crate::infer::Checker;
use crate::source::Name;
use crate::types::{Entity, Node, TypeId};

/// How many pairs of parts are compared.
const PAIRS: usize = 300;
/// What stands for the differing part in a type that is printed to find that part's columns.
pub(super) const MARK: &str = "Marked\u{1}";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DifferenceKind {
    /// The type constructors differ.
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
    pub kind: DifferenceKind,
    pub parts: [TypeId; 2],
    /// The whole types with [`MARK`] for the parts; `None` if the parts are the whole types.
    pub marked: Option<[TypeId; 2]>,
}

/// Whether no instance of a class can fit a type, whatever its variables turn out to be.
pub fn has_no_instance(checker: &mut Checker, class: Entity, argument: TypeId) -> bool {
    let constraint = checker.class_constraint(class, argument);
    checker
        .unmet_of(&[constraint])
        .iter()
        .any(|&left| checker.types().needs_flexible_contexts(left))
}

struct Comparison<'w, 'c, 'a> {
    wording: &'w mut TypeWording<'c, 'a>,
    /// What each metavariable was first compared with.
    met: FxHashMap<TypeId, TypeId>,
    left: usize,
}

impl TypeWording<'_, '_> {
    pub(super) fn difference(&mut self, first: TypeId, second: TypeId) -> Option<Difference> {
        Comparison { wording: self, met: FxHashMap::default(), left: PAIRS }
            .compare([first, second])
    }

    /// Whether a type is an unsolved metavariable, or one that was generalised.
    pub(super) fn is_metavariable(&mut self, id: TypeId) -> bool {
        match self.checker.types().view(id) {
            Node::Meta { .. } => true,
            Node::Bound(binder) => self.checker.types().binder(binder).name.is_none(),
            _ => false,
        }
    }
}

impl Comparison<'_, '_, '_> {
    fn compare(&mut self, parts: [TypeId; 2]) -> Option<Difference> {
        self.left = self.left.checked_sub(1)?;
        let mut view = self.wording.checker.types();
        let [first, second] = parts.map(|part| view.expand(part));
        let whole = |kind| Some(Difference { kind, parts, marked: None });
        if first == second
            || [first, second]
                .iter()
                .any(|&it| matches!(view.view(it), Node::Error | Node::Forall(_) | Node::Family(_)))
        {
            return None;
        }
        for (variable, other) in [(first, second), (second, first)] {
            if self.wording.is_metavariable(variable) {
                return self.bind(variable, other).and_then(whole);
            }
        }
        let mut view = self.wording.checker.types();
        if let (Some(one), Some(other)) =
            (view.head_constructor(first), view.head_constructor(second))
            && one != other
        {
            return whole(DifferenceKind::Shapes);
        }
        let (Some(one), Some(other)) = (view.as_apply(first), view.as_apply(second)) else {
            return if view.view(first) == view.view(second) {
                None
            } else {
                whole(DifferenceKind::Shapes)
            };
        };
        let (heads, arguments) = ([one.0, other.0], [one.1, other.1]);
        let (found, in_head) = match self.compare(heads) {
            Some(Difference { kind, marked: None, .. }) => return whole(kind),
            Some(found) => (found, true),
            None => (self.compare(arguments)?, false),
        };
        let mut view = self.wording.checker.types();
        // What is inside a synonym is not shown.
        if parts.iter().any(|&part| view.find(part) != view.expand(part)) {
            let is_plain = found.kind == DifferenceKind::Shapes
                && found.parts.iter().all(|&part| view.head_constructor(part).is_some());
            return Some(Difference {
                parts: if is_plain { parts } else { found.parts },
                marked: None,
                ..found
            });
        }
        let mark = view.constructor(Entity { origin: Name::new(MARK), name: Name::new(MARK) });
        let inner = found.marked.unwrap_or([mark; 2]);
        let marked = [0, 1].map(|side| match in_head {
            true => view.apply(inner[side], arguments[side]),
            false => view.apply(heads[side], inner[side]),
        });
        Some(Difference { marked: Some(marked), ..found })
    }

    fn bind(&mut self, variable: TypeId, other: TypeId) -> Option<DifferenceKind> {
        let classes = self.wording.classes_of(variable);
        if self.wording.is_metavariable(other) {
            let both = [classes, self.wording.classes_of(other)].concat();
            let fractional = both.iter().copied().find(|&class| is_fractional(class));
            return fractional
                .filter(|_| both.iter().copied().any(is_whole))
                .map(DifferenceKind::Class);
        }
        if self.wording.checker.types().variables(&[other]).contains(&variable) {
            return Some(DifferenceKind::Infinite);
        }
        if let Some(class) = classes.into_iter().find(|&class| self.is_outside(class, other)) {
            return Some(DifferenceKind::Class(class));
        }
        let earlier = *self.met.entry(variable).or_insert(other);
        self.compare([earlier, other]).map(|found| match found.kind {
            DifferenceKind::Shapes => DifferenceKind::Twice(earlier, other),
            kind => kind,
        })
    }

    fn is_outside(&mut self, class: Entity, other: TypeId) -> bool {
        let wording = &mut *self.wording;
        match wording.checker.types().head(other) {
            Node::Constructor(_) => has_no_instance(wording.checker, class, other),
            // `t a` is some container or action, and none of those is a number.
            _ => wording.checker.types().as_apply(other).is_some() && super::is_numeric(class),
        }
    }
}
