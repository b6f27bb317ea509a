//! Class constraints, and how each was discharged.

use super::derivation::Solved;
use super::page::Page;
use super::record::Wanted;
use crate::infer::{Discharge, Need, Problem};
use crate::proof::Row;
use crate::source::Span;
use crate::types::TypeId;

/// Premises deeper than this are left out.
const DEEPEST: usize = 6;
const HEADER: [&str; 3] = ["constraint", "comes from", "discharged"];

impl Page<'_, '_> {
    pub fn class_constraints(&mut self) {
        self.document.heading("Class constraints");
        if self.record.wanted.is_empty() {
            return self.document.paragraph("There are none.");
        }
        let mut rows = Vec::new();
        for &wanted in &self.record.wanted {
            let (origin, span) = self.origin(wanted);
            self.discharge_rows(wanted.constraint, origin, span, 0, &mut rows);
        }
        self.table(&HEADER, rows);
    }

    /// The same for a finished derivation, in its types.
    pub fn solved_constraints(&mut self, solved: &Solved) {
        if self.record.wanted.is_empty() {
            return;
        }
        let record = self.record;
        let row = |&wanted: &Wanted| {
            let (origin, span) = self.origin(wanted);
            let how = self.discharge(wanted.constraint).0;
            Row::at(span, [solved[&wanted.constraint].clone(), origin, how])
        };
        let rows = record.wanted.iter().map(row).collect();
        self.document.heading("Class constraints");
        self.table(&HEADER, rows);
    }

    fn origin(&self, wanted: Wanted) -> (String, Span) {
        let span = wanted.place.span(self.checker.program);
        let text = match wanted.need {
            Need::Do => "a do block".to_owned(),
            Need::FailablePattern => format!("{}, which may not match", self.source(span)),
            _ => self.source(span),
        };
        (text, span)
    }

    fn discharge_rows(
        &mut self,
        constraint: TypeId,
        origin: String,
        span: Span,
        depth: usize,
        rows: &mut Vec<Row>,
    ) {
        let (how, premises) = self.discharge(constraint);
        let shown = format!("{}{}", "· ".repeat(depth), self.show(constraint));
        rows.push(Row::at(span, [shown, origin, how]));
        for premise in premises.into_iter().filter(|_| depth < DEEPEST) {
            self.discharge_rows(premise, String::new(), span, depth + 1, rows);
        }
    }

    fn discharge(&mut self, constraint: TypeId) -> (String, Vec<TypeId>) {
        let fails = self.failure.is_some_and(|failure| match failure.problem {
            Problem::Unsolved { constraint: unmet, .. } => {
                self.checker.types().equal(unmet, constraint)
            }
            _ => false,
        });
        let how = match self.record.discharged.get(&constraint) {
            Some(Discharge::Instance { scheme, premises }) => {
                return (format!("by instance {}", self.checker.show(*scheme)), premises.to_vec());
            }
            Some(Discharge::BuiltIn(premises)) => {
                return ("by the language itself".to_owned(), premises.to_vec());
            }
            _ if fails => "it cannot be".to_owned(),
            Some(Discharge::Given(span)) => format!("given by {}", self.source(*span)),
            Some(Discharge::Repeated) => "as an earlier, equal one".to_owned(),
            Some(Discharge::Quantified) => "by the inferred context".to_owned(),
            Some(Discharge::Defaulted(chosen)) => {
                format!("by defaulting to {}", self.checker.show(*chosen))
            }
            None => "not at all, because of an error".to_owned(),
        };
        (how, Vec::new())
    }
}
