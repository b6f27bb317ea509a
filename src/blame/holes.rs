//! A hole's type, and the local names that could fill it.

use super::localiser::{Localiser, WordedFailure};
use crate::infer::{Change, Place, Problem, Sketch, UnitId};
use crate::source::{Diagnostic, Edit, Fix};
use crate::trs::{Term, VariableId};
use crate::types::Store;
use crate::wording::types::{TypeWording, hole_error};

/// How many of the nearest local names are tried.
const TRIED: usize = 20;
/// How many names that do not fit are listed.
const OTHERS: usize = 6;
const FIXES: usize = 3;

impl Localiser<'_, '_> {
    pub(super) fn hole(&mut self, unit: UnitId, worded: WordedFailure) -> Diagnostic {
        self.filled(unit, worded.failure.place).unwrap_or(worded.diagnostic)
    }

    fn filled(&mut self, unit: UnitId, place: Place) -> Option<Diagnostic> {
        let (Place::Term(term), source) = (place, self.source) else { return None };
        let Term::Hole { name, locals } = source.term(term) else { return None };
        self.prober.begin_error();
        let affected = self.prober.affected_alone(unit, false);
        let before = self.prober.conflicts(&affected, &[])?;
        let (mut fitting, mut others) = (Vec::new(), Vec::new());
        for &local in &locals[locals.len().saturating_sub(TRIED)..] {
            if self.prober.checker.scheme(local) != Store::ERROR {
                let after = self
                    .prober
                    .conflicts(&affected, &[Change::Replace(term, Sketch::Variable(local))])?;
                let fits = after.own.len() <= before.own.len()
                    && after.unsatisfiable <= before.unsatisfiable;
                if fits { fitting.push(local) } else { others.push(local) }
            }
        }
        others.drain(..others.len().saturating_sub(OTHERS));
        let mut error = self.prober.run(&affected, &[], true, |checker, probed, _| {
            let expected = probed.failures.iter().find_map(|failure| match failure.problem {
                Problem::Hole { expected, .. } if failure.place == place => Some(expected),
                _ => None,
            })?;
            let schemes: Vec<_> =
                fitting.iter().chain(&others).map(|&local| checker.scheme(local)).collect();
            let mut wording = TypeWording::new(checker, source, &probed.constraints());
            let types = [&[wording.with_whole_context(expected)], &schemes[..]].concat();
            let mut shown = wording.show_all(&types).into_iter();
            let mut error = hole_error(source.span(term), *name, &shown.next()?);
            for (title, locals) in
                [("Local names that fit", &fitting), ("Other local names", &others)]
            {
                let line = |(&local, shown): (&VariableId, _)| {
                    format!("`{} :: {shown}`", source.program[local].name.prefix_form())
                };
                let lines: Vec<String> = locals.iter().zip(&mut shown).map(line).collect();
                if !lines.is_empty() {
                    error.message += &format!("\n{title}: {}", lines.join(", "));
                }
            }
            Some(error)
        })??;
        for &local in fitting.iter().rev().take(FIXES) {
            let text = source.program[local].name.prefix_form();
            let fix = Fix {
                message: format!("fill it with `{text}`"),
                edits: vec![Edit { span: error.span, text }],
            };
            error.fixes.extend(self.verifier.confirms(&fix, error.span).then_some(fix));
        }
        Some(error)
    }
}
