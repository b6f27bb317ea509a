//! Stands where `blame::check` will: a file without syntax or scope errors cannot be judged yet.

use crate::lower::Scope;
use crate::source::{Code, Diagnostic, Span};
use crate::trs::{Program, VariableId};
use crate::types::{Interface, Type, World};

pub struct Input<'a> {
    pub program: &'a Program,
    pub scope: &'a Scope<'a>,
    pub world: &'a dyn World,
    pub text: &'a str,
    pub recheck: &'a dyn Fn(&str) -> Vec<Diagnostic>,
    pub earlier: Vec<Diagnostic>,
    pub thorough: bool,
}

pub struct Inferred {
    pub variable: VariableId,
    pub scheme: Type,
    pub declared: bool,
}

pub struct Checked {
    pub interface: Interface,
    pub signatures: Vec<Inferred>,
    pub query: Option<Type>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn check(input: Input<'_>) -> Checked {
    let mut diagnostics = input.earlier;
    if !diagnostics.iter().any(super::outcome::is_fault) {
        let message = "types are not checked yet";
        diagnostics.push(Diagnostic::new(Code::UnsupportedConstruct, Span::default(), message));
    }
    Checked { interface: Interface::default(), signatures: Vec::new(), query: None, diagnostics }
}
