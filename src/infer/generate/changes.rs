//! Checking a program as if it were a little different, without editing its text.
//!
//! A replacement becomes ordinary terms, numbered after the program's own, and the usual rules type it.

use std::ops::Index;

use super::Generator;
use crate::infer::solve::Expected;
use crate::infer::{Place, Reason};
use crate::source::{Id, Span, Spanned, deeper};
use crate::syntax::tree::Literal;
use crate::trs::{Form, Program, Term, TermId, VariableId};
use crate::types::{Entity, Store, TypeId};

/// A term that is not in the program, made of terms that are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sketch {
    /// Within its own replacement, a term means what was written.
    Term(TermId),
    /// The term is checked, but its type is cut off from its surroundings.
    Detached(TermId),
    /// Likewise, and what is needed there is one type for all the uses of the definition around it.
    Pinned(TermId),
    Hole,
    Variable(VariableId),
    Symbol(Entity),
    Literal(Literal),
    Apply(Box<Sketch>, Vec<Sketch>),
    List(Vec<Sketch>),
    Tuple(Vec<Sketch>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Relax(Place),
    Replace(TermId, Sketch),
}

/// The two sides of a cut: at a detached term, a hole of a sketch, or a relaxed pattern.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub place: Place,
    pub found: TypeId,
    pub needed: TypeId,
    pub reason: Reason,
}

impl Sketch {
    pub fn apply(self, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::Apply(Box::new(self), arguments.into_iter().collect())
    }

    pub fn mentions(&self, term: TermId) -> bool {
        match self {
            Self::Term(own) | Self::Detached(own) | Self::Pinned(own) => *own == term,
            Self::Apply(function, arguments) => {
                function.mentions(term) || arguments.iter().any(|part| part.mentions(term))
            }
            Self::List(parts) | Self::Tuple(parts) => parts.iter().any(|part| part.mentions(term)),
            _ => false,
        }
    }
}

/// The program's terms, followed by those that stand in replacements.
#[derive(Clone, Copy)]
pub(in crate::infer) struct Terms<'c> {
    pub program: &'c Program,
    pub added: &'c [AddedTerm],
}

pub(in crate::infer) struct AddedTerm {
    term: Spanned<Term>,
    /// The program's term that its constraints are about.
    blamed: TermId,
}

impl Terms<'_> {
    fn added(&self, term: TermId) -> Option<&AddedTerm> {
        self.added.get(term.index().checked_sub(self.program.nodes.terms.len())?)
    }

    /// The place that a term's constraints are about.
    pub fn place(&self, term: TermId) -> Place {
        Place::Term(self.added(term).map_or(term, |added| added.blamed))
    }

    /// The reason why an argument of `function` has its type.
    pub fn argument(&self, function: TermId, index: u32) -> Reason {
        if self.added(function).is_some() {
            Reason::Open
        } else {
            Reason::Argument { function, index }
        }
    }

    pub fn span(&self, place: Place) -> Span {
        place.span(self.program)
    }
}

impl<'c> Terms<'c> {
    pub fn get(self, term: TermId) -> &'c Spanned<Term> {
        match term.index().checked_sub(self.program.nodes.terms.len()) {
            None => &self.program[term],
            Some(position) => &self.added[position].term,
        }
    }
}

impl Index<TermId> for Terms<'_> {
    type Output = Spanned<Term>;

    fn index(&self, term: TermId) -> &Spanned<Term> {
        self.get(term)
    }
}

/// The changes that are in force.
#[derive(Default)]
pub(in crate::infer) struct Changes {
    relaxed: Vec<Place>,
    /// A replacement is taken out while it is being checked.
    replacements: Vec<(TermId, Option<TermId>)>,
    /// The added terms whose types are cut off from their surroundings.
    detached: Vec<Detached>,
    pub cuts: Vec<Cut>,
}

#[derive(Clone, Copy)]
struct Detached {
    stand_in: TermId,
    /// `None` for a hole.
    inner: Option<TermId>,
    is_pinned: bool,
}

impl Changes {
    /// The changes, and the terms that they add.
    pub fn new(program: &Program, listed: &[Change]) -> (Self, Vec<AddedTerm>) {
        let (mut changes, mut added) = (Self::default(), Vec::new());
        for change in listed {
            match change {
                Change::Relax(place) => changes.relaxed.push(*place),
                Change::Replace(term, sketch) => {
                    let root = changes.build(program, *term, sketch, &mut added);
                    changes.replacements.push((*term, Some(root)));
                }
            }
        }
        (changes, added)
    }

    fn build(
        &mut self,
        program: &Program,
        replaced: TermId,
        sketch: &Sketch,
        added: &mut Vec<AddedTerm>,
    ) -> TermId {
        let mut build = |part| self.build(program, replaced, part, added);
        let value = match sketch {
            Sketch::Term(term) => return *term,
            Sketch::Detached(_) | Sketch::Pinned(_) | Sketch::Hole => Term::Error,
            Sketch::Variable(variable) => Term::Variable(*variable),
            Sketch::Symbol(entity) => Term::Symbol(*entity),
            Sketch::Literal(literal) => Term::Literal(*literal),
            Sketch::Apply(function, arguments) => Term::Apply {
                form: Form::Prefix,
                function: build(function),
                arguments: arguments.iter().map(build).collect(),
            },
            Sketch::List(elements) => Term::List(elements.iter().map(build).collect()),
            Sketch::Tuple(parts) => Term::Tuple(parts.iter().map(build).map(Some).collect()),
        };
        let stand_in = Id::new(program.nodes.terms.len() + added.len());
        // The replaced term's own conflict may be excused already, which must not hide a call that fails.
        let blamed = match value {
            Term::Apply { function, .. } => self.standing_at(function, Terms { program, added }),
            _ => replaced,
        };
        added.push(AddedTerm { term: Spanned { value, span: program[replaced].span }, blamed });
        let (inner, is_pinned) = match *sketch {
            Sketch::Detached(term) => (Some(term), false),
            Sketch::Pinned(term) => (Some(term), true),
            Sketch::Hole => (None, false),
            _ => return stand_in,
        };
        self.detached.push(Detached { stand_in, inner, is_pinned });
        stand_in
    }

    /// The program's term that is checked where `term` stands, given the replacements so far.
    fn standing_at(&self, term: TermId, terms: Terms) -> TermId {
        let root = self
            .replacement(term)
            .and_then(|position| self.replacements[position].1)
            .unwrap_or(term);
        terms.added(root).map_or(root, |added| added.blamed)
    }

    pub fn is_relaxed(&self, place: Place) -> bool {
        self.relaxed.contains(&place)
    }

    /// Whether a term is checked as something other than what was written.
    pub fn is_changed(&self, term: TermId) -> bool {
        self.is_relaxed(Place::Term(term))
            || self.replacement(term).is_some()
            || self.detached.iter().any(|it| it.stand_in == term)
    }

    fn replacement(&self, term: TermId) -> Option<usize> {
        self.replacements.iter().rposition(|&(own, root)| own == term && root.is_some())
    }
}

impl Generator<'_, '_> {
    /// Checks what stands in for a term that [`Changes::is_changed`].
    pub(super) fn check_changed(&mut self, term: TermId, expected: Expected) {
        if self.changes.is_relaxed(Place::Term(term)) {
            return;
        }
        self.store.restrict_to_monotype(expected.ty);
        if let Some(position) = self.changes.replacement(term) {
            let root = self.changes.replacements[position].1.take();
            root.into_iter().for_each(|root| deeper(|| self.check_polymorphic(root, expected)));
            self.changes.replacements[position].1 = root;
        } else if let Some(&detached) = self.changes.detached.iter().find(|it| it.stand_in == term)
        {
            self.check_detached(detached, expected);
        }
    }

    fn check_detached(&mut self, detached: Detached, mut expected: Expected) {
        if detached.is_pinned {
            let level = std::mem::replace(&mut self.store.level, Store::TOP_LEVEL);
            self.store.keep_monomorphic(expected.ty);
            self.store.level = level;
            expected.reason = Reason::Open;
        }
        let own = self.cut_off(self.terms.place(detached.stand_in), expected);
        detached.inner.into_iter().for_each(|inner| self.check(inner, own));
    }

    /// What a place is checked against when nothing around it counts.
    pub(super) fn cut_off(&mut self, place: Place, expected: Expected) -> Expected {
        let found = self.reserve();
        self.changes.cuts.push(Cut { place, found, needed: expected.ty, reason: expected.reason });
        Expected::new(found, Reason::Open)
    }
}
