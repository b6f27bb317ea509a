//! From failed constraints to causes, wording and fixes.

mod wording;

use crate::infer::{Checker, Inferred};
use crate::lower::Scope;
use crate::source::Diagnostic;
use crate::trs::Program;
use crate::types::{Interface, Type, World};

pub struct Input<'a> {
    pub program: &'a Program,
    pub scope: &'a Scope<'a>,
    pub world: &'a dyn World,
    pub text: &'a str,
    /// Checks an edited text of this module, not thoroughly.
    pub recheck: &'a dyn Fn(&str) -> Vec<Diagnostic>,
    /// What the phases before typing found.
    pub earlier: Vec<Diagnostic>,
    /// Whether to look for causes and fixes, or only for the conflicts.
    pub thorough: bool,
}

pub struct Checked {
    pub interface: Interface,
    /// The top-level variables that have a type, in source order.
    pub signatures: Vec<Inferred>,
    pub query: Option<Type>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// Types a module and explains its failures.
pub fn check(input: Input) -> Checked {
    let mut checker = Checker::run(input.program, input.world, input.scope);
    let mut signatures = checker.inferred();
    let query = checker.query_type().filter(|scheme| !scheme.has_error());
    let mut diagnostics = input.earlier;
    for failure in checker.failures.clone() {
        diagnostics.push(wording::conflict(&mut checker, &failure));
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    diagnostics.dedup_by(|later, earlier| (later.span, later.code) == (earlier.span, earlier.code));
    let interface = checker.into_interface(&signatures);
    signatures.retain(|signature| !signature.scheme.has_error());
    Checked { interface, signatures, query, diagnostics }
}
