//! Missing and unreachable patterns.

mod cases;
mod splitting;

use super::environment::Environment;
use super::log::Log;
use crate::trs::{Binding, Construct, InstanceBody, Program, Term, TypeDefinition};
use splitting::{Coverage, Subject};

/// Warns of every list of rules in a program that leaves a value out or has a rule too many.
pub(super) fn check(program: &Program, environment: &Environment, log: &mut Log) {
    let mut coverage = Coverage::new(program, environment, log);
    for definition in program.nodes.blocks.iter().flat_map(|(_, block)| &block.definitions) {
        if let Binding::Function { variable, rules } = &definition.binding {
            coverage.check(Subject::Function(program[*variable].name), rules);
        }
    }
    let defaults =
        program.type_declarations.iter().filter_map(|declaration| match &declaration.definition {
            TypeDefinition::Class(class) => Some(&class.defaults),
            _ => None,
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
        if let Term::Rules { construct, subject, rules } = &term.value
            && *construct != Construct::Lambda
        {
            coverage.check(Subject::Case(subject.map_or(term.span, |it| program[it].span)), rules);
        }
    }
}
