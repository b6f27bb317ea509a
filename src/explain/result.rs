//! The last section: the types that were found, or that were declared.

use super::derivation::shortened;
use super::page::Page;
use super::record::Generalised;
use super::subject::Content;
use crate::infer::Problem;
use crate::proof::Row;
use crate::trs::VariableId;
use crate::types::{self, Synonyms};

const RESTRICTED: &str = "A binding without arguments or a signature is generalised only over \
    variables without class constraints (the monomorphism restriction). The rest of the module, \
    or defaulting, decides the others.";
const GENERALISED: &str =
    "The variables that are left, and that nothing outside mentions, can stand for any type.";

impl Page<'_, '_> {
    /// After a `finished` derivation there are no unification variables to refer to.
    pub fn result(&mut self, finished: bool) {
        match self.failure.map(|failure| &failure.problem) {
            Some(&Problem::Mismatch { expected, actual, .. }) => {
                return self.unsolved_equation(expected, actual);
            }
            Some(_) => return self.unmet_constraint(),
            None => {}
        }
        let own = self.target.variables();
        let mut rows = self.generalised_rows(&own, finished);
        rows.extend(self.query_row());
        rows.extend(own.iter().filter_map(|&variable| self.declared_row(variable)));
        let inferred = matches!(self.target.content, Content::Query(_))
            || own.iter().any(|&variable| self.checker.declared(variable).is_none());
        let restricted = self.target.is_restricted(self.checker) && !self.record.wanted.is_empty();
        self.document.heading(if inferred { "Generalised type" } else { "Type" });
        self.document.paragraph(match self.target.content {
            Content::Method { .. } => "The equations have the type that the class asks for.",
            _ if !inferred => "The rules have the declared type.",
            _ if restricted => RESTRICTED,
            _ => GENERALISED,
        });
        if !rows.is_empty() {
            self.table(&[], rows);
        }
    }

    fn generalised_rows(&mut self, own: &[VariableId], finished: bool) -> Vec<Row> {
        let (program, record) = (self.checker.program, self.record);
        // A pattern's variable may have a signature, and then has a row for that.
        let shown: Vec<_> = (record.generalised.iter())
            .filter(|it| {
                !own.contains(&it.variable) || self.checker.declared(it.variable).is_none()
            })
            .collect();
        let row = |&Generalised { variable, monotype, scheme }: &Generalised| {
            let name = program[variable].name.prefix_form();
            let origin =
                if finished { String::new() } else { format!("from {}", self.show(monotype)) };
            let note = if own.contains(&variable) { "" } else { "(local)" };
            let signature = format!("{name} :: {}", self.checker.show(scheme));
            Row::at(program[variable].span, [signature, origin, note.to_owned()])
        };
        shown.into_iter().map(row).collect()
    }

    fn query_row(&mut self) -> Option<Row> {
        let Content::Query(term) = self.target.content else { return None };
        let scheme = self.checker.query_type()?;
        let shown = types::print(&scheme, self.checker.naming, Synonyms::Keep).unwrap_or_default();
        let signature = format!("{} :: {shown}", shortened(&self.renderer.term(term)));
        Some(Row::at(self.checker.program[term].span, [signature]))
    }

    fn declared_row(&mut self, variable: VariableId) -> Option<Row> {
        let span = self.checker.declared(variable)?.name;
        let name = self.checker.program[variable].name.prefix_form();
        let shown = self.checker.show(self.checker.scheme(variable));
        Some(Row::at(span, [format!("{name} :: {shown}"), "as declared".to_owned()]))
    }
}
