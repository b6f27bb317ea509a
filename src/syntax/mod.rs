//! From text to a syntax tree: tokens, layout and the grammar's driver.

pub mod tree;

use crate::source::{Code, Diagnostic, Extensions, Name, Span, Spanned};

/// A file's tree, which is partial if there are errors.
#[derive(Debug)]
pub struct Parsed {
    pub module: tree::Module,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn parse(_text: &str, _literate: bool, extensions: Extensions) -> Parsed {
    let module = tree::Module {
        extensions,
        pragma_place: Spanned { value: "", span: Span::default() },
        name: None,
        exports: None,
        imports: Vec::new(),
        broken_header: false,
        top: Vec::new(),
        query: None,
        nodes: tree::Nodes::default(),
    };
    Parsed { module, diagnostics: no_parser() }
}

/// Parses `text[start..]`, an expression appended to the module's text, into `module.query`.
pub fn parse_query(_module: &mut tree::Module, _text: &str, _start: usize) -> Vec<Diagnostic> {
    no_parser()
}

fn no_parser() -> Vec<Diagnostic> {
    vec![Diagnostic::new(Code::UnsupportedConstruct, Span::default(), "there is no parser yet")]
}

/// The code points of a string literal.
pub fn string_value(_literal: Name) -> Vec<u32> {
    Vec::new()
}

/// The value of an integer literal.
pub fn integer_value(_literal: Name) -> num_bigint::BigInt {
    num_bigint::BigInt::default()
}
