//! From text to a syntax tree: tokens, layout and the grammar's driver.

mod build;
mod characters;
mod driver;
mod layout;
mod lexer;
mod literal;
mod literate;
mod mistakes;
mod options;
mod recovery;
pub mod stages;
#[cfg(test)]
mod tests;
mod token;
pub mod tree;

lalrpop_util::lalrpop_mod!(
    #[expect(clippy::type_complexity, reason = "LALRPOP writes these types")]
    grammar,
    "/haskell.rs"
);

use crate::source::{Arena, Code, Diagnostic, Extensions, Span, Spanned};
use driver::Driver;

pub use literal::{integer_value, string_value};

/// A file's tree, which is partial if there are errors.
#[derive(Debug)]
pub struct Parsed {
    pub module: tree::Module,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses a file. If its pragmas are faulty or unsupported, the module is empty and its header broken.
pub fn parse(text: &str, literate: bool, extensions: Extensions) -> Parsed {
    let mut diagnostics = Vec::new();
    let program = literate.then(|| literate::extract(text, &mut diagnostics));
    let (text, pragma_place) = match &program {
        Some(program) => (program.text.as_str(), program.pragma_place),
        None => (text, plain_pragma_place(text)),
    };
    let lexed = lexer::lex(text, 0, extensions, pragma_place);
    diagnostics.extend(lexed.diagnostics);
    let mut module = tree::Module {
        extensions: lexed.extensions,
        pragma_place,
        name: None,
        exports: None,
        imports: Vec::new(),
        broken_header: false,
        top: Vec::new(),
        query: None,
        nodes: nodes_for(lexed.tokens.len()),
    };
    // GHC stops at a faulty pragma, whatever the others ask for.
    let reported = |code: &Code| diagnostics.iter().any(|found| found.code == *code);
    if let Some(decisive) =
        [Code::InvalidPragma, Code::UnsupportedExtension].into_iter().find(reported)
    {
        diagnostics.retain(|found| found.code == decisive);
        module.broken_header = true;
    } else {
        diagnostics = Driver::new(text, &lexed.tokens, &mut module, diagnostics).module();
    }
    Parsed { module, diagnostics }
}

/// Arenas that will seldom have to grow, which would copy them to fresh pages.
fn nodes_for(tokens: usize) -> tree::Nodes {
    tree::Nodes {
        expressions: Arena::with_capacity(tokens),
        types: Arena::with_capacity(tokens / 4),
        declarations: Arena::with_capacity(tokens / 8),
        links: Arena::with_capacity(tokens / 6),
        statements: Arena::with_capacity(tokens / 24),
        bodies: Arena::with_capacity(tokens / 12),
        ..tree::Nodes::default()
    }
}

/// Parses `text[start..]`, an expression appended to the module's text, into `module.query`.
pub fn parse_query(module: &mut tree::Module, text: &str, start: usize) -> Vec<Diagnostic> {
    let lexed = lexer::lex(text, start, module.extensions, module.pragma_place);
    Driver::new(text, &lexed.tokens, module, lexed.diagnostics).query()
}

/// The start of the file, or of its second line if the first is `#!`.
fn plain_pragma_place(text: &str) -> Spanned<&'static str> {
    let mut start = 0;
    if text.starts_with("#!") {
        let rest = text[characters::line_length(text)..].trim_start_matches(['\r', '\n']);
        start = text.len() - rest.len();
    }
    Spanned { value: "", span: Span::new(start, start) }
}
