//! Substitutions as values: their action, composition and generality.

use rustc_hash::FxHashSet;

use super::limits::Limit;
use super::pattern::{self, Outcome};
use super::term::{Abbreviations, Equation, Solutions, Term, Terms, Unknown};
use crate::source::Span;

/// Distinct variables with their values, in the order in which they are shown.
#[derive(Clone, Default)]
pub struct Substitution(pub Vec<(Unknown, Term)>);

/// Whether one substitution can be continued to another.
pub enum Generality {
    Witnessed(Substitution),
    No,
    /// The question is outside the pattern fragment.
    Undecided,
}

impl Substitution {
    pub fn table(&self) -> Solutions {
        self.0.iter().copied().collect()
    }

    pub fn apply(&self, terms: &mut Terms, term: Term) -> Result<Term, Limit> {
        terms.substitute(term, &self.table())
    }

    /// Without the variables that it maps to themselves.
    fn proper(mut self, terms: &mut Terms) -> Self {
        self.0.retain(|&(unknown, value)| terms.generic(unknown) != value);
        self
    }

    pub fn domain(&self) -> Vec<Unknown> {
        self.0.iter().map(|binding| binding.0).collect()
    }

    pub fn values(&self) -> Vec<Term> {
        self.0.iter().map(|binding| binding.1).collect()
    }

    /// The variables in its values.
    pub fn range(&self, terms: &mut Terms) -> Vec<Unknown> {
        terms.unknowns(&self.values())
    }

    /// First this one, and then `next`.
    pub fn then(&self, terms: &mut Terms, next: &Self) -> Result<Self, Limit> {
        let (own, later) = (self.table(), next.table());
        let changed = |&(unknown, value)| Ok((unknown, terms.substitute(value, &later)?));
        let mut composed: Vec<_> = self.0.iter().map(changed).collect::<Result<_, _>>()?;
        composed.extend(next.0.iter().filter(|binding| !own.contains_key(&binding.0)));
        Ok(Self(composed).proper(terms))
    }

    pub fn is_idempotent(&self, terms: &mut Terms) -> Result<bool, Limit> {
        let table = self.table();
        for &(_, value) in &self.0 {
            let again = terms.substitute(value, &table)?;
            if !terms.same(again, value) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Looks for a substitution that, after this one, has the effect of `special` on every variable.
    pub fn generalises(&self, terms: &mut Terms, special: &Self) -> Result<Generality, Limit> {
        let mut seen = FxHashSet::default();
        let mut touched = [self.domain(), special.domain(), self.range(terms)].concat();
        touched.retain(|&unknown| seen.insert(unknown));
        self.generalises_on(terms, special, &touched)
    }

    /// The same, on these variables only.
    pub fn generalises_on(
        &self,
        terms: &mut Terms,
        special: &Self,
        variables: &[Unknown],
    ) -> Result<Generality, Limit> {
        let (general, special) = (self.table(), special.table());
        let mut equations = Vec::new();
        for &unknown in variables {
            let generic = terms.generic(unknown);
            let [left, right] =
                [&general, &special].map(|side| *side.get(&unknown).unwrap_or(&generic));
            let hints = super::term::unnamed(terms.variables[unknown].arity);
            let (context, right) = (terms.extend(None, hints), terms.toggle_fixed(right)?);
            equations.push(Equation { context, left, right, span: Span::default() });
        }
        let open =
            terms.unknowns(&equations.iter().map(|equation| equation.left).collect::<Vec<_>>());
        terms.restore(Solutions::default());
        let generality = match pattern::solve(terms, &equations, None)? {
            Outcome::Failed(..) => Generality::No,
            Outcome::Stuck(residue) => residue
                .iter()
                .find_map(pattern::Waiting::limit)
                .map_or(Ok(Generality::Undecided), Err)?,
            Outcome::Solved => {
                let mut witness = Self::solved(terms, &open)?;
                for (_, value) in &mut witness.0 {
                    *value = terms.toggle_fixed(*value)?;
                }
                Generality::Witnessed(witness.proper(terms))
            }
        };
        terms.restore(Solutions::default());
        Ok(generality)
    }

    /// The normal forms of those of `unknowns` that have been solved.
    pub fn solved(terms: &mut Terms, unknowns: &[Unknown]) -> Result<Self, Limit> {
        let mut solved = Vec::new();
        for &unknown in unknowns {
            if let Some(value) = terms.solution(unknown) {
                solved.push((unknown, terms.normalize(value)?));
            }
        }
        Ok(Self(solved))
    }

    /// Each variable and its value as text.
    pub fn entries(
        &self,
        terms: &mut Terms,
        abbreviations: &Abbreviations,
    ) -> Result<Vec<(String, String)>, Limit> {
        self.0
            .iter()
            .map(|&(unknown, value)| terms.show_binding(unknown, value, abbreviations))
            .collect()
    }

    pub fn show(&self, terms: &mut Terms) -> Result<String, Limit> {
        Ok(braced(&self.entries(terms, &Abbreviations::default())?))
    }
}

/// Entries as `{x ↦ t, y ↦ u}`.
pub fn braced(entries: &[(String, String)]) -> String {
    let entries: Vec<_> = entries.iter().map(|(key, value)| format!("{key} ↦ {value}")).collect();
    format!("{{{}}}", entries.join(", "))
}
