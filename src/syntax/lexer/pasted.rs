//! What slides, word processors and chat leave in a program.

use super::Lexer;
use crate::source::Span;
use crate::syntax::characters::{Class, class};
use crate::syntax::fault::{BadToken, Fault, Habit};
use crate::syntax::token::Kind;

/// A symbol that is a valid operator, but is mostly meant as something in ASCII.
#[derive(Debug)]
pub struct Lookalike {
    pub symbol: &'static str,
    pub ascii: &'static str,
    /// The token that it is read as, so that parsing can go on.
    pub kind: Kind,
    /// `UnicodeSyntax` gives it that meaning.
    pub standard: bool,
}

const fn standard(symbol: &'static str, ascii: &'static str, kind: Kind) -> Lookalike {
    Lookalike { symbol, ascii, kind, standard: true }
}

const fn dash(symbol: &'static str) -> Lookalike {
    Lookalike { symbol, ascii: "-", kind: Kind::Minus, standard: false }
}

const fn typeset(symbol: &'static str, ascii: &'static str) -> Lookalike {
    Lookalike { symbol, ascii, kind: Kind::Invalid, standard: false }
}

const LOOKALIKES: &[Lookalike] = &[
    standard("→", "->", Kind::Arrow),
    standard("←", "<-", Kind::LeftArrow),
    standard("⇒", "=>", Kind::DoubleArrow),
    standard("∷", "::", Kind::DoubleColon),
    standard("∀", "forall ", Kind::Forall),
    standard("★", "*", Kind::Star),
    dash("–"),
    dash("—"),
    dash("−"),
    dash("‐"),
    typeset("–>", "->"),
    typeset("−>", "->"),
    typeset("<–", "<-"),
    typeset("<−", "<-"),
    typeset("––", "--"),
    typeset("−−", "--"),
    typeset("…", ".."),
    typeset("≤", "<="),
    typeset("≥", ">="),
    typeset("≠", "/="),
    typeset("≡", "=="),
    typeset("×", "*"),
    typeset("∗", "*"),
    typeset("∘", "."),
    typeset("∧", "&&"),
    typeset("∨", "||"),
];

pub fn lookalike(symbol: &str) -> Option<&'static Lookalike> {
    LOOKALIKES.iter().find(|found| found.symbol == symbol)
}

/// The first parts of the bundled modules' names. None of those modules exports a lookalike.
const LIBRARY_ROOTS: [&str; 7] =
    ["Prelude", "Data", "Control", "System", "Text", "Numeric", "Debug"];

impl Lexer<'_> {
    /// Reports each lookalike that the file can neither define nor import, once for all its uses.
    pub(super) fn replace_lookalikes(&mut self) {
        if self.lookalikes.is_empty() || self.imports_own_modules() {
            return;
        }
        let defined = self.defined_operators();
        for found in LOOKALIKES.iter().filter(|found| !defined.contains(&found.symbol)) {
            let mut uses = Vec::new();
            for &index in &self.lookalikes {
                let token = &mut self.tokens[index];
                if &self.text[token.span.range()] == found.symbol {
                    token.kind = found.kind;
                    uses.push(token.span);
                }
            }
            if let Some(&first) = uses.first() {
                self.faults.push(Fault::new(first, Habit::Lookalike { symbol: found, uses }));
            }
        }
    }

    fn imports_own_modules(&self) -> bool {
        let mut tokens = self.tokens.iter();
        while tokens.any(|token| token.kind == Kind::Import) {
            let module = tokens.find(|token| token.kind == Kind::Constructor);
            let name = module.map_or("", |token| &self.text[token.span.range()]);
            let root = name.split('.').next().unwrap_or_default();
            if !LIBRARY_ROOTS.contains(&root) || name.contains("Unicode") {
                return true;
            }
        }
        false
    }

    /// The lookalikes that stand in parentheses, or on what may be the left side of a definition.
    fn defined_operators(&self) -> Vec<&'static str> {
        let (mut defined, mut pending, mut on_left) = (Vec::new(), None, true);
        for (index, token) in self.tokens.iter().enumerate() {
            on_left |= token.starts_line;
            if token.starts_line && !matches!(token.kind, Kind::Equals | Kind::Bar) {
                pending = None;
            }
            match token.kind {
                Kind::Let | Kind::Where | Kind::Semicolon | Kind::OpenBrace => {
                    (pending, on_left) = (None, true);
                }
                Kind::Equals | Kind::Bar => {
                    defined.extend(pending.take());
                    on_left = false;
                }
                Kind::DoubleColon | Kind::Backslash | Kind::Arrow | Kind::Of => on_left = false,
                Kind::Operator => {
                    let Some(found) = lookalike(&self.text[token.span.range()]) else { continue };
                    if self.tokens[index + 1].kind == Kind::CloseParenthesis {
                        defined.push(found.symbol);
                    } else if on_left {
                        pending = Some(found.symbol);
                    }
                }
                _ => {}
            }
        }
        defined
    }

    pub(super) fn fence(&mut self, start: usize) {
        if self.starts_line {
            self.skip_line();
        }
        self.faults.push(Fault::new(Span::new(start, self.at), Habit::MarkdownFence));
    }

    /// A character that can start no token.
    pub(super) fn stray_character(&mut self, start: usize, character: char) {
        let rest = self.rest();
        self.at += rest.len() - rest.trim_start_matches(character).len();
        let span = Span::new(start, self.at);
        let fault = match character {
            '“' | '”' | '„' => self.curly_quotes(span, &['”', '“', '"']),
            '‘' | '’' => self.curly_quotes(span, &['’', '‘', '\'']),
            _ if class(character) == Class::Unprintable => {
                Fault::new(span, BadToken::InvisibleCharacter(character))
            }
            _ => Fault::new(span, BadToken::StrayCharacter(character)),
        };
        self.reject(start, fault);
    }

    /// Skips to the matching quote, if it is near, so that the pair is one mistake.
    fn curly_quotes(&mut self, open: Span, closers: &[char]) -> Fault {
        let curly = self.text[open.range()].chars().next().unwrap_or_default();
        let count = self.text[open.range()].chars().count();
        let is_prime = curly == '’'
            && self
                .tokens
                .last()
                .is_some_and(|last| last.span.end == open.start && last.kind == Kind::Variable);
        let line = self
            .rest()
            .char_indices()
            .take(500)
            .take_while(|(_, next)| !matches!(next, '\n' | '\r'));
        let closer =
            line.filter(|_| count == 1 && !is_prime).find(|(_, next)| closers.contains(next));
        let closer = closer.map(|(offset, closer)| {
            Span::new(self.at + offset, self.at + offset + closer.len_utf8())
        });
        self.at = closer.map_or(self.at, |closer| closer.end as usize);
        Fault::new(open, Habit::CurlyQuotes { closer })
    }
}
