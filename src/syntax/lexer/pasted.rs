//! What slides, word processors and chat leave in a program.

use super::Lexer;
use crate::source::{Code, Diagnostic, Edit, Extension, Fix, Span};
use crate::syntax::characters::{Class, class};
use crate::syntax::token::Kind;
use crate::syntax::tree::extension_off;

/// A symbol that is a valid operator, but is mostly meant as something in ASCII.
pub struct Lookalike {
    symbol: &'static str,
    ascii: &'static str,
    description: &'static str,
    /// How to read it to carry on.
    pub kind: Kind,
    /// `UnicodeSyntax` gives it that meaning.
    pub standard: bool,
}

const fn standard(symbol: &'static str, ascii: &'static str, kind: Kind) -> Lookalike {
    Lookalike { symbol, ascii, description: "the symbol", kind, standard: true }
}

const fn dash(symbol: &'static str, description: &'static str) -> Lookalike {
    Lookalike { symbol, ascii: "-", description, kind: Kind::Minus, standard: false }
}

const fn typeset(symbol: &'static str, ascii: &'static str) -> Lookalike {
    Lookalike { symbol, ascii, description: "the symbol", kind: Kind::Invalid, standard: false }
}

const LOOKALIKES: &[Lookalike] = &[
    standard("→", "->", Kind::Arrow),
    standard("←", "<-", Kind::LeftArrow),
    standard("⇒", "=>", Kind::DoubleArrow),
    standard("∷", "::", Kind::DoubleColon),
    standard("∀", "forall ", Kind::Forall),
    standard("★", "*", Kind::Star),
    dash("–", "the en dash"),
    dash("—", "the em dash"),
    dash("−", "the typeset minus"),
    dash("‐", "the typeset hyphen"),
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
            let mut edits = Vec::new();
            for &index in &self.lookalikes {
                let token = &mut self.tokens[index];
                if &self.text[token.span.range()] == found.symbol {
                    token.kind = found.kind;
                    edits.push(Edit { span: token.span, text: found.ascii.to_owned() });
                }
            }
            let Some(&Edit { span, .. }) = edits.first() else { continue };
            let (what, ascii) =
                (format!("{} `{}`", found.description, found.symbol), found.ascii.trim());
            let mut error = if found.standard {
                extension_off(self.place, Extension::UnicodeSyntax, span, &what)
            } else {
                Diagnostic::new(
                    Code::InvalidCharacter,
                    span,
                    format!("{what} is not Haskell's `{ascii}`"),
                )
            };
            error.fixes.insert(0, Fix { message: format!("write `{ascii}`"), edits });
            self.diagnostics.push(error);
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
        let span = Span::new(start, self.at);
        let message = "this is a Markdown fence, which is not part of the program";
        let error = Diagnostic::new(Code::SyntaxError, span, message);
        self.diagnostics.push(error.with_fix("remove it", span, ""));
    }

    /// A character that can start no token.
    pub(super) fn stray_character(&mut self, start: usize, character: char) {
        let rest = self.rest();
        self.at += rest.len() - rest.trim_start_matches(character).len();
        let span = Span::new(start, self.at);
        let error = |message: String| Diagnostic::new(Code::InvalidCharacter, span, message);
        let number = character as u32;
        let error = match character {
            '“' | '”' | '„' => self.curly_quotes(span, &['”', '“', '"'], "\""),
            '‘' | '’' => self.curly_quotes(span, &['’', '‘', '\''], "'"),
            _ if class(character) == Class::Unprintable => {
                let name = match character {
                    '\u{200B}' => "zero-width space",
                    '\u{200C}' | '\u{200D}' | '\u{2060}' => "zero-width character",
                    '\u{FEFF}' => "byte-order mark",
                    '\u{AD}' => "soft hyphen",
                    _ => "character",
                };
                error(format!("there is an invisible {name} (U+{number:04X}) here")).with_fix(
                    "remove it",
                    span,
                    "",
                )
            }
            _ => error(format!("the character `{character}` (U+{number:04X}) cannot stand here")),
        };
        self.reject(start, error);
    }

    /// Skips to the matching quote, if it is near, so that the pair is one mistake.
    fn curly_quotes(&mut self, open: Span, closers: &[char], straight: &str) -> Diagnostic {
        let curly = self.text[open.range()].chars().next().unwrap_or_default();
        let count = self.text[open.range()].chars().count();
        let mut edits = vec![Edit { span: open, text: straight.repeat(count) }];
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
        if let Some((offset, closer)) = closer {
            let span = Span::new(self.at + offset, self.at + offset + closer.len_utf8());
            edits.push(Edit { span, text: straight.to_owned() });
            self.at = span.end as usize;
        }
        let message =
            format!("`{curly}` is a curly quote, and Haskell needs the straight `{straight}`");
        let mut error = Diagnostic::new(Code::InvalidCharacter, open, message);
        error.fixes.push(Fix { message: "use straight quotes".to_owned(), edits });
        error
    }
}
