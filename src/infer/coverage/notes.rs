//! What the generator leaves for the coverage check, which takes it before any replay.

use rustc_hash::FxHashMap;

use crate::infer::solve::Givens;
use crate::trs::{PatternId, Program, TermId};
use crate::types::{Quantifier, Store, TypeId};

#[derive(Default)]
pub(in crate::infer) struct Notes {
    patterns: Vec<Matched>,
    empty_cases: FxHashMap<TermId, Matched>,
    /// Only for constructors that bring a type or a constraint into scope.
    constructors: FxHashMap<PatternId, Quantifier>,
}

/// The type of a matched value, and the givens around the match.
#[derive(Clone, Copy)]
pub(super) struct Matched {
    pub ty: TypeId,
    pub givens: Givens,
}

impl Notes {
    pub fn new(program: &Program) -> Self {
        let unchecked = Matched { ty: Store::ERROR, givens: Givens::default() };
        Self { patterns: vec![unchecked; program.nodes.patterns.len()], ..Self::default() }
    }

    pub fn note_pattern(&mut self, pattern: PatternId, ty: TypeId, givens: Givens) {
        if let Some(matched) = self.patterns.get_mut(pattern.index()) {
            *matched = Matched { ty, givens };
        }
    }

    pub fn note_empty_case(&mut self, case: TermId, ty: TypeId, givens: Givens) {
        self.empty_cases.insert(case, Matched { ty, givens });
    }

    /// `opened` is the constructor's type with the skolems that this pattern binds.
    pub fn note_constructor(&mut self, pattern: PatternId, opened: &Quantifier) {
        self.constructors.insert(pattern, opened.clone());
    }

    pub(super) fn pattern(&self, pattern: PatternId) -> Matched {
        self.patterns[pattern.index()]
    }

    pub(super) fn empty_case(&self, case: TermId) -> Option<Matched> {
        self.empty_cases.get(&case).copied()
    }

    pub(super) fn constructor(&self, pattern: PatternId) -> Option<&Quantifier> {
        self.constructors.get(&pattern)
    }
}
