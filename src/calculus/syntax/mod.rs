//! Reads the workbench's language.

pub mod lexer;
pub mod tree;

use lalrpop_util::{ParseError, lalrpop_mod};

use super::Error;
use crate::source::{Span, Spanned};
use lexer::Token;
use tree::{Item, Tree};

lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/calculus.rs"
);

/// The items in the part `span` of `source`.
pub fn parse(source: &str, span: Span, tree: &mut Tree) -> Result<Vec<Spanned<Item>>, Error> {
    let tokens = lexer::tokens(&source[span.range()], span.range().start)?;
    let error = match grammar::ItemsParser::new().parse(tree, tokens.iter().copied().map(Ok)) {
        Ok(items) => return Ok(items),
        Err(error) => error,
    };
    let (start, end, expected) = match error {
        ParseError::User { error } => return Err(error),
        ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
            (start, end, expected)
        }
        ParseError::ExtraToken { token: (start, _, end) } => (start, end, Vec::new()),
        ParseError::UnrecognizedEof { location, expected } => (location, location, expected),
        ParseError::InvalidToken { location } => (location, location, Vec::new()),
    };
    let found = match &source[start..end] {
        "" => "this ends too early".to_owned(),
        text => format!("`{text}` was not expected here"),
    };
    let before = &tokens[..tokens.partition_point(|token| token.2 <= start)];
    let hint = hint(before, &source[start..end], &expected);
    Err(Error::input(Span::new(start, end), format!("{found}: {hint}")))
}

fn hint(before: &[(usize, Token, usize)], found: &str, expected: &[String]) -> String {
    let expected: Vec<_> = expected.iter().map(|token| token.trim_matches('"')).collect();
    let previous = before.last().map(|token| token.1);
    let after_name = matches!(previous, Some(Token::Name(_)));
    let starts_name = found.starts_with(|first: char| first.is_alphanumeric() || first == '?');
    if ["case", "data", "codata", "def"].contains(&found) && expected.contains(&"name") {
        return "it is a keyword, and a match is written `t.case{K(x) => u}`".into();
    }
    match expected[..] {
        [")", ","] if found == "(" && after_name => {
            "patterns don't nest, so match on a variable in a second `case`".into()
        }
        _ if expected.contains(&"cocase") => "a term should come next".into(),
        _ if expected.contains(&"+") && starts_name => {
            "write `f(x)` for a constructor and `f.ap(x)` to apply a function".into()
        }
        _ if expected.contains(&";") && [",", "="].contains(&found) => {
            "an equation has two sides, and `;` or a new line starts the next".into()
        }
        _ => {
            let closers: Vec<_> = expected.iter().filter(|token| ")]}".contains(**token)).collect();
            let wanted = if closers.is_empty() { expected.iter().collect() } else { closers };
            let spell = |token: &&str| match *token {
                "name" => "a name".to_owned(),
                token => format!("`{token}`"),
            };
            let wanted: Vec<_> = wanted.into_iter().map(spell).collect();
            format!("expected {}", wanted.join(" or "))
        }
    }
}
