//! What is being explained: its group, what it depends on, and its rules.

use rustc_hash::FxHashSet;

use super::page::Page;
use super::subject::Content;
use crate::infer::Place;
use crate::proof::Row;
use crate::source::Span;
use crate::trs::{Binding, Term, VariableId};

impl Page<'_, '_> {
    pub fn group(&mut self) {
        let program = self.checker.program;
        let variables = self.target.variables();
        let names = variables
            .iter()
            .map(|&variable| format!("`{}`", program[variable].name))
            .collect::<Vec<_>>()
            .join(", ");
        let (heading, summary) = match self.target.content {
            Content::Query(_) => {
                ("Environment", "The expression is typed in the scope of the module.".to_owned())
            }
            Content::Method { owner, .. } => (
                "Method",
                format!(
                    "These equations belong to `{}`, so their type comes from the class.",
                    self.source(owner)
                ),
            ),
            Content::Group { recursive, .. } => (
                "Binding group",
                match variables[..] {
                    [only] if self.checker.declared(only).is_some() => format!(
                        "{names} has a signature, so it is checked alone, with the \
                         signature's variables held fixed."
                    ),
                    [_] if recursive => format!(
                        "{names} is a group of its own. It uses itself, and has one type \
                         throughout its rules."
                    ),
                    [_] => format!("{names} is a group of its own."),
                    _ => format!(
                        "{names} are inferred together, and each has one type \
                         throughout their rules."
                    ),
                },
            ),
        };
        self.document.heading(heading);
        let rows = self.dependencies(&variables);
        self.document.paragraph(
            summary
                + if rows.is_empty() {
                    " It depends on nothing else."
                } else {
                    " It depends on these, which are in Γ already:"
                },
        );
        if !rows.is_empty() {
            self.table(&[], rows);
        }
    }

    fn dependencies(&mut self, own: &[VariableId]) -> Vec<Row> {
        let program = self.checker.program;
        let local: FxHashSet<_> =
            self.record.assumed.iter().map(|(variable, _)| variable).chain(own).collect();
        let (mut seen, mut rows) = (FxHashSet::default(), Vec::new());
        for (_, node) in self.record.nodes.iter() {
            let is_outside = match node.place {
                Place::Term(term) => match &program[term].value {
                    Term::Variable(variable) => !local.contains(variable),
                    other => matches!(other, Term::Symbol(_)),
                },
                place => matches!(place, Place::Constructor(_)),
            };
            let Some(scheme) = node.scheme.filter(|_| is_outside) else { continue };
            let (name, ..) = self.describe(node.place, "");
            if seen.insert(name.clone()) {
                let shown = if self.checker.types().has_error(scheme) {
                    "unknown: its definition has an error".to_owned()
                } else {
                    self.checker.show(scheme)
                };
                rows.push(Row::at(node.place.span(program), [name, format!(":: {shown}")]));
            }
        }
        rows
    }

    pub fn rules(&mut self) {
        let rows: Vec<(String, Span)> = match &self.target.content {
            Content::Query(_) => return,
            Content::Group { definitions, .. } => definitions
                .iter()
                .flat_map(|definition| {
                    let spans = match &definition.binding {
                        Binding::Function { rules, .. } => {
                            rules.iter().map(|rule| rule.span).collect()
                        }
                        _ => vec![definition.span],
                    };
                    self.renderer.definition(definition, "→").into_iter().zip(spans)
                })
                .collect(),
            Content::Method { definition, .. } => {
                let name = definition.method.into_iter().map(|method| method.name);
                name.flat_map(|name| definition.rules.iter().map(move |rule| (name, rule)))
                    .map(|(name, rule)| (self.renderer.rule(name, rule, "→"), rule.span))
                    .collect()
            }
        };
        self.document.heading("Rules");
        self.table(&[], rows.into_iter().map(|(rule, span)| Row::at(span, [rule])).collect());
    }
}
