//! After a syntax error: where to carry on, and what the skipped text may have meant to define.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::layout::Reading;
use super::token::{Kind, Token};
use crate::source::Name;

pub struct Resumer<'a> {
    tokens: &'a [Token],
    lacks_brace: OnceCell<bool>,
}

impl<'a> Resumer<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        Self { tokens, lacks_brace: OnceCell::new() }
    }

    /// The index of the next item after the one that starts at `start` and fails at `at`.
    pub fn after(&self, start: usize, at: usize, reading: Reading) -> usize {
        let end = self.tokens.len() - 1;
        let first = |from: usize, wanted: &dyn Fn(usize) -> bool| {
            (from..end).find(|&index| wanted(index)).unwrap_or(end)
        };
        match reading {
            Reading::Query => end,
            Reading::Header => first(start + 1, &|index| {
                self.tokens[index - 1].kind == Kind::Where
                    || self.tokens[index].kind == Kind::Import
                    || index >= at && self.starts_item(index, 1)
            }),
            Reading::Item(0) => self.next_in_braces(start, at),
            Reading::Item(indent) => {
                // Indentation counts for nothing after a `{`, so one that is never closed takes in later items.
                let from = if self.lacks_brace() { start } else { at };
                first(from.max(start + 1), &|index| self.starts_item(index, indent))
            }
        }
    }

    fn starts_item(&self, index: usize, indent: u32) -> bool {
        let token = self.tokens[index];
        let continues = token.kind.only_continues()
            || token.kind == Kind::OpenBrace
            || token.kind == Kind::Deriving && self.tokens[index + 1].kind != Kind::Instance;
        token.starts_line && token.column <= indent && !continues
    }

    fn lacks_brace(&self) -> bool {
        let count = |kind| self.tokens.iter().filter(|token| token.kind == kind).count();
        *self.lacks_brace.get_or_init(|| count(Kind::OpenBrace) > count(Kind::CloseBrace))
    }

    fn next_in_braces(&self, start: usize, at: usize) -> usize {
        let mut depth = 0_usize;
        for (index, token) in self.tokens.iter().enumerate().skip(start) {
            match token.kind {
                Kind::Semicolon | Kind::CloseBrace if depth == 0 && index >= at.max(start + 1) => {
                    return index;
                }
                Kind::OpenBrace => depth += 1,
                Kind::CloseBrace => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        self.tokens.len() - 1
    }
}

/// Whether a broken item looks like no declaration, and so may be the rest of the one before it.
pub fn is_fragment(tokens: &[Token]) -> bool {
    let declares = |token: &Token| {
        token.kind.is_top_level() || matches!(token.kind, Kind::Equals | Kind::DoubleColon)
    };
    !tokens.iter().any(declares)
}

/// The names that a broken item may have meant to define. Too many only hide a follow-on error.
pub fn defined_names(text: &str, tokens: &[Token]) -> Vec<Name> {
    let is_name = |token: &&Token| {
        matches!(token.kind, Kind::Variable | Kind::Constructor | Kind::Forall)
            || token.kind.is_operator()
    };
    let mut found: Vec<&Token> = Vec::new();
    match tokens.iter().map(|token| token.kind).find(|&kind| kind != Kind::Invalid) {
        Some(Kind::Data | Kind::Newtype | Kind::Class | Kind::Foreign | Kind::Pattern) => {
            found.extend(tokens.iter().filter(is_name))
        }
        Some(Kind::Instance) => {
            let is_data = |token: &&Token| matches!(token.kind, Kind::Data | Kind::Newtype);
            found.extend(tokens.iter().skip_while(|token| !is_data(token)).filter(is_name))
        }
        Some(Kind::Type) => found
            .extend(tokens.iter().take_while(|token| token.kind != Kind::Equals).filter(is_name)),
        Some(Kind::Deriving | Kind::Infix | Kind::Default) => {}
        _ => {
            // A line that was indented by mistake is swallowed by the item above it.
            for line in tokens.chunk_by(|_, next| !next.starts_line) {
                let end = line.iter().position(|token| {
                    matches!(token.kind, Kind::Equals | Kind::DoubleColon | Kind::Bar)
                });
                if end.is_some() || std::ptr::eq(line.as_ptr(), tokens.as_ptr()) {
                    found.extend(left_side(&line[..end.unwrap_or(line.len())]).filter(is_name));
                }
            }
        }
    }
    let mut seen = FxHashSet::default();
    found
        .iter()
        .map(|token| Name::new(&text[token.span.range()]))
        .filter(|&name| seen.insert(name))
        .collect()
}

/// The tokens of a left side that it may define: all of a pattern, else the first and those used infix.
fn left_side(tokens: &[Token]) -> impl Iterator<Item = &Token> {
    let first =
        tokens.iter().position(|token| !token.kind.is_keyword() && token.kind != Kind::Invalid);
    let is_function = first.is_some_and(|first| tokens[first].kind == Kind::Variable)
        && !tokens.iter().any(|token| matches!(token.kind, Kind::Invalid));
    let mut depth = 0;
    let mut previous = Kind::End;
    let mut after_operator = false;
    tokens.iter().enumerate().filter_map(move |(index, token)| {
        depth += i32::from(token.kind.is_opener()) - i32::from(token.kind.is_closer());
        let follows = matches!(
            std::mem::replace(&mut previous, token.kind),
            Kind::Backquote | Kind::Comma | Kind::As
        );
        after_operator |= depth == 0 && (token.kind.is_operator() || token.kind == Kind::As);
        let defines = Some(index) == first
            || (!is_function && token.kind != Kind::Constructor)
            || (depth == 0 && follows)
            || (after_operator && token.kind != Kind::Constructor);
        defines.then_some(token)
    })
}
