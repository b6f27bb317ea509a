//! From text to a syntax tree: tokens, layout and the grammar's driver.

mod build;
pub mod characters;
mod driver;
pub mod fault;
pub mod layout;
mod lexer;
mod literal;
mod literate;
mod misreading;
mod options;
mod recovery;
pub mod stages;
#[cfg(test)]
mod tests;
pub mod token;
pub mod tree;

lalrpop_util::lalrpop_mod!(
    #[expect(clippy::type_complexity, reason = "LALRPOP writes these types")]
    grammar,
    "/haskell.rs"
);

use std::borrow::Cow;

use crate::source::{Extensions, Span, Spanned};
use driver::Driver;
use fault::{Cause, Fault, Faults, Problem, Unsupported};

pub use lexer::Lookalike;
pub use literal::{integer_value, string_value};
pub use misreading::is_prompt;

/// A file's tree, which is partial if there are faults.
pub struct Parsed<'a> {
    pub module: tree::Module,
    pub faults: Faults<'a>,
}

/// Parses a file. If its pragmas are faulty or unsupported, the module is empty and its header broken.
pub fn parse(text: &str, literate: bool, extensions: Extensions) -> Parsed<'_> {
    let mut faults = Vec::new();
    let (text, pragma_place) = if literate {
        let program = literate::extract(text, &mut faults);
        (Cow::Owned(program.text), program.pragma_place)
    } else {
        (Cow::Borrowed(text), plain_pragma_place(text))
    };
    let lexed = lexer::lex(&text, 0, extensions);
    faults.extend(lexed.faults);
    let mut module = tree::Module {
        extensions: lexed.extensions,
        pragma_place,
        name: None,
        exports: None,
        imports: Vec::new(),
        broken_header: false,
        top: Vec::new(),
        query: None,
        nodes: tree::Nodes::default(),
    };
    // GHC stops at a faulty pragma, whatever the others ask for.
    let decisive =
        [is_faulty_pragma, is_unsupported_option].into_iter().find(|test| faults.iter().any(test));
    if let Some(is_decisive) = decisive {
        faults.retain(is_decisive);
        module.broken_header = true;
    } else {
        faults = Driver::new(&text, &lexed.tokens, &mut module, faults).module();
    }
    Parsed { module, faults: Faults { list: faults, text, tokens: lexed.tokens, pragma_place } }
}

fn is_faulty_pragma(fault: &Fault) -> bool {
    matches!(fault.cause, Cause::Problem(Problem::Pragma(_)))
}

fn is_unsupported_option(fault: &Fault) -> bool {
    use Unsupported::{Extension, Flag};
    matches!(fault.cause, Cause::Problem(Problem::Unsupported(Extension(_) | Flag(_))))
}

/// Parses `text[start..]`, an expression appended to the module's text, into `module.query`.
pub fn parse_query<'a>(module: &mut tree::Module, text: &'a str, start: usize) -> Faults<'a> {
    let lexer::Lexed { tokens, faults, .. } = lexer::lex(text, start, module.extensions);
    let list = Driver::new(text, &tokens, module, faults).query();
    Faults { list, text: Cow::Borrowed(text), tokens, pragma_place: module.pragma_place }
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
