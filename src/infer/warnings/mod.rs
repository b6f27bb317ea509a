//! What is well typed but probably not meant.

mod cases;
mod coverage;

use super::{Checker, Problem};
use crate::source::{Code, Diagnostic, Severity};
use crate::trs::{Binding, Construct, InstanceBody, Term, TypeDefinition, VariableId};
use crate::types::{Substitution, TypeId};
use coverage::{Coverage, Subject};

impl Checker<'_> {
    pub(super) fn has_errors(&self) -> bool {
        !self.failures.iter().all(|failure| matches!(&failure.problem, Problem::Stated(stated) if stated.severity() == Severity::Warning))
    }

    /// For a module without errors.
    pub(super) fn warn(&mut self) {
        let program = self.program;
        let mut warnings = self.coverage_warnings();
        let definitions = program.nodes.blocks.iter().flat_map(|(_, block)| &block.definitions);
        for &variable in definitions.flat_map(|definition| definition.variables()) {
            if self.declared(variable).is_none() {
                warnings.extend(self.unsatisfiable_constraint(variable));
            }
        }
        warnings.into_iter().for_each(|warning| self.report(warning));
    }

    fn coverage_warnings(&self) -> Vec<Diagnostic> {
        let program = self.program;
        let mut coverage = Coverage::new(self);
        for definition in program.nodes.blocks.iter().flat_map(|(_, block)| &block.definitions) {
            if let Binding::Function { variable, rules } = &definition.binding {
                coverage.check(Subject::Function(program[*variable].name), rules);
            }
        }
        let defaults =
            program.type_declarations.iter().filter_map(|declaration| {
                match &declaration.definition {
                    TypeDefinition::Class(class) => Some(&class.defaults),
                    _ => None,
                }
            });
        let methods = program.instances.iter().filter_map(|instance| match &instance.body {
            InstanceBody::Methods(methods) => Some(methods),
            InstanceBody::Derived { .. } => None,
        });
        for definition in defaults.chain(methods).flatten() {
            if let Some(method) = definition.method {
                coverage.check(Subject::Function(method.name), &definition.rules);
            }
        }
        for (_, term) in program.nodes.terms.iter() {
            match &term.value {
                Term::Rules {
                    construct: Construct::Case | Construct::LambdaCase,
                    subject,
                    rules,
                } => {
                    coverage.check(
                        Subject::Case(subject.map_or(term.span, |subject| program[subject].span)),
                        rules,
                    );
                }
                Term::Rules { construct: Construct::MultiWayIf, rules, .. } => {
                    coverage.check(Subject::Case(term.span), rules)
                }
                _ => {}
            }
        }
        coverage.warnings
    }

    /// `Num [a]` is a legal constraint to infer, but nothing can be done with a value that has it.
    fn unsatisfiable_constraint(&mut self, variable: VariableId) -> Option<Diagnostic> {
        let context = self.store.quantifier(self.scheme(variable)).context;
        let hopeless =
            context.into_iter().find(|&constraint| self.no_instance_could_meet(constraint))?;
        let (name, span) = (self.program[variable].name, self.program[variable].span);
        let (graph, roots) = self.store.export_all(&[self.scheme(variable), hopeless]);
        let mut printer =
            crate::types::Printer::new(&graph, self.naming, crate::types::Synonyms::Keep);
        let (scheme, constraint) = (printer.print(roots[0]).ok()?, printer.print(roots[1]).ok()?);
        let message = format!(
            "`{name}` cannot be used: it needs `{constraint}`, and there is no such instance\nIts type is `{scheme}`"
        );
        let help = format!("a signature for `{name}` will show where its definition goes wrong");
        Some(Diagnostic::new(Code::UnsatisfiableConstraint, span, message).with_help(help))
    }

    fn no_instance_could_meet(&mut self, constraint: TypeId) -> bool {
        let Some(class) = self
            .store
            .head_constructor(constraint)
            .filter(|_| self.needs_flexible_contexts(constraint))
        else {
            return false;
        };
        let arguments = self.store.spine(constraint).1;
        // A variable may yet become any type that a user gives an instance.
        let heads = self.heads(&arguments, |at| at + 1 == arguments.len());
        if heads.last.is_none() {
            return false;
        }
        !self.candidates(class, heads).into_iter().any(|index| {
            self.store.overlaps(
                self.solver.instances.entries[index].scheme.body,
                constraint,
                &mut Substitution::default(),
            )
        })
    }
}
