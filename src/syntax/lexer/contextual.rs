//! Tokens that are special only with an extension, or only in some places.

use super::Lexer;
use crate::source::Extension;
use crate::syntax::characters::{Class, class, symbol_length, word_length};
use crate::syntax::literal::scan_character;
use crate::syntax::token::{Kind, Token};

/// How many tokens are searched backwards, so that the lexer stays linear.
const LOOK_BACK: usize = 500;

impl Lexer<'_> {
    /// `kind` if its word is a keyword here, and otherwise a variable.
    pub(super) fn keyword_or_variable(&self, kind: Kind) -> Kind {
        let last = self.tokens.last().map(|token| token.kind);
        let is_keyword = match kind {
            Kind::Foreign => self.extensions.has(Extension::ForeignFunctionInterface),
            Kind::Pattern => self.extensions.has(Extension::PatternSynonyms),
            Kind::Cases => {
                last == Some(Kind::Backslash) && self.extensions.has(Extension::LambdaCase)
            }
            Kind::Family => matches!(last, Some(Kind::Type | Kind::Data)),
            Kind::Role => last == Some(Kind::Type),
            _ => self.follows_deriving(),
        };
        if is_keyword { kind } else { Kind::Variable }
    }

    /// Whether the last tokens are `deriving`, alone or with its classes.
    fn follows_deriving(&self) -> bool {
        let mut earlier = self.earlier().map(|token| token.kind);
        match earlier.next() {
            Some(Kind::Deriving) => return true,
            Some(Kind::Constructor) => {}
            Some(Kind::CloseParenthesis) => {
                let mut depth = 1;
                earlier.find(|kind| {
                    depth += i32::from(kind.is_closer()) - i32::from(kind.is_opener());
                    depth == 0
                });
            }
            _ => return false,
        }
        earlier.next() == Some(Kind::Deriving)
    }

    fn earlier(&self) -> impl Iterator<Item = &Token> {
        self.tokens.iter().rev().take(LOOK_BACK)
    }

    /// Whether the `?` that has just been read starts `?x`.
    pub(super) fn starts_implicit_parameter(&self) -> bool {
        self.extensions.has(Extension::ImplicitParams)
            && self.rest().starts_with(|first| class(first) == Class::Lower)
    }

    /// Whether the `-` at `start`, which has just been read, belongs to the number after it.
    pub(super) fn starts_negative_literal(&self, start: usize) -> bool {
        self.extensions.has(Extension::NegativeLiterals)
            && self.rest().starts_with(|first: char| first.is_ascii_digit())
            && !self.follows_closely(start)
    }

    /// Reads a character literal, or else the tick that promotes a constructor.
    pub(super) fn single_quote(&mut self, start: usize) {
        let scanned = scan_character(self.text, start);
        let may_promote = || self.extensions.has(Extension::DataKinds) || self.line_has_type();
        match tick_before(self.rest()) {
            Some(kind) if scanned.fault.is_some() && may_promote() => self.push(kind, start),
            _ => self.quoted(Kind::Character, start, scanned),
        }
    }

    /// Whether a type has begun on this line. Elsewhere, a stray quote is a faulty literal.
    fn line_has_type(&self) -> bool {
        use Kind::*;
        let in_type = |kind| matches!(kind, DoubleColon | Type | Data | Newtype | Class | Instance);
        let is_decisive =
            |token: &&Token| token.starts_line || token.kind == Semicolon || in_type(token.kind);
        let decisive = self.earlier().find(is_decisive);
        !self.starts_line && decisive.is_some_and(|token| in_type(token.kind))
    }
}

/// The sort of tick that can stand before `text`, if any.
fn tick_before(text: &str) -> Option<Kind> {
    let mut text = text.trim_start_matches(' ');
    let is_upper = |text: &str| text.starts_with(|first| class(first) == Class::Upper);
    while is_upper(text) {
        match text[word_length(text)..].strip_prefix('.') {
            Some(name) if is_upper(name) || symbol_length(name) > 0 => text = name,
            _ => return Some(Kind::Tick),
        }
    }
    match text.chars().next()? {
        '(' | '[' => Some(Kind::Tick),
        ':' | '`' => Some(Kind::InfixTick),
        _ => None,
    }
}
