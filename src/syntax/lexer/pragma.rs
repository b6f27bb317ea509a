//! Pragmas: some are tokens, some set options, and the rest are comments.

use super::Lexer;
use crate::source::Span;
use crate::syntax::characters::word_length;
use crate::syntax::fault::{BadPragma, Fault, Unsupported};
use crate::syntax::options::Options;
use crate::syntax::token::{Kind, Token};

impl Lexer<'_> {
    /// Reads from the `{-#` at `start`.
    pub(super) fn pragma(&mut self, start: usize) {
        self.at = start + "{-#".len();
        let word = self.pragma_word();
        let in_header = self.reads_options && self.tokens.is_empty();
        let kind = match word.as_str() {
            "INLINE" | "NOINLINE" | "NOTINLINE" => {
                self.skip_pragma_word(&["CONLIKE"]);
                Kind::Inline
            }
            "INLINABLE" | "INLINEABLE" | "OPAQUE" => Kind::Inline,
            "SPECIALISE" | "SPECIALIZE" => {
                self.skip_pragma_word(&["INLINE", "NOINLINE", "NOTINLINE"]);
                Kind::Specialise
            }
            "WARNING" | "DEPRECATED" => Kind::Warning,
            "MINIMAL" => Kind::Minimal,
            "OVERLAPS" | "OVERLAPPING" | "OVERLAPPABLE" | "INCOHERENT" => Kind::Overlap,
            "UNPACK" | "NOUNPACK" => Kind::Unpack,
            "SCC" => {
                self.skip_comment(start);
                Kind::CostCentre
            }
            "RULES" => {
                self.has_rules = true;
                Kind::Rules
            }
            "ANN" => Kind::Annotation,
            "COMPLETE" => Kind::Complete,
            "COLUMN" => return self.set_column(start),
            "SOURCE" => {
                let span = Span::new(start, self.at);
                self.faults.push(Fault::new(span, Unsupported::Pragma(word)));
                return self.skip_comment(start);
            }
            "LANGUAGE" if in_header => return self.language(start),
            "OPTIONS_GHC" | "OPTIONS" if in_header => return self.flags(start),
            _ => return self.skip_comment(start),
        };
        self.push(kind, start);
    }

    /// Drops the phase after the name of each rule, and marks the one or two `forall`s that follow. The
    /// grammar could not tell them from a list and a variable.
    pub(super) fn prepare_rules(&mut self) {
        let tokens = std::mem::take(&mut self.tokens);
        let (mut rest, mut inside) = (&tokens[..], false);
        while let [token, after @ ..] = rest {
            inside = token.kind == Kind::Rules || inside && token.kind != Kind::ClosePragma;
            let last = self.tokens.last().map(|last| last.kind);
            let first = token.starts_line || matches!(last, Some(Kind::Rules | Kind::Semicolon));
            self.tokens.push(*token);
            rest = after;
            if inside && first && token.kind == Kind::String {
                rest = &rest[self.phase_length(rest)..];
                while let [keyword @ Token { kind: Kind::Forall, .. }, after @ ..] = rest {
                    self.tokens.push(Token { kind: Kind::RuleForall, ..*keyword });
                    let (binders, more) = after.split_at(binders_length(after));
                    self.tokens.extend(binders);
                    rest = more;
                }
            }
        }
    }

    /// How many tokens a leading `[1]`, `[~1]` or `[~]` has.
    fn phase_length(&self, tokens: &[Token]) -> usize {
        let is = |at: usize, kind| tokens.get(at).is_some_and(|token| token.kind == kind);
        let tilde = tokens.get(1).is_some_and(|token| &self.text[token.span.range()] == "~");
        let number = 1 + usize::from(tilde);
        let close = number + usize::from(is(number, Kind::Integer));
        let found = is(0, Kind::OpenBracket) && close > 1 && is(close, Kind::CloseBracket);
        if found { close + 1 } else { 0 }
    }

    /// Reads the next word, in capitals.
    fn pragma_word(&mut self) -> String {
        let rest = self.rest().trim_start();
        let word = &rest[..word_length(rest)];
        self.at = self.text.len() - rest.len() + word.len();
        word.to_ascii_uppercase()
    }

    fn skip_pragma_word(&mut self, words: &[&str]) {
        let before = self.at;
        if !words.contains(&self.pragma_word().as_str()) {
            self.at = before;
        }
    }

    /// `{-# COLUMN 7 #-}` gives the text after it that column. Where layout looks at the pragma's own
    /// column, it counts as the start of that text.
    fn set_column(&mut self, start: usize) {
        let number = self.pragma_word().parse::<u16>();
        self.skip_comment(start);
        if let Ok(given @ 1..) = number {
            let column = if self.needs_column { self.column(start) } else { given.into() };
            self.measured = (self.at, column);
        }
    }

    fn language(&mut self, start: usize) {
        let (keyword, inside) = (Span::new(start, self.at), self.at);
        self.skip_comment(start);
        if !self.text[..self.at].ends_with("#-}") {
            return self.unclosed_pragma(keyword);
        }
        let text = &self.text[..self.at - "#-}".len()];
        let lexed = super::lex(text, inside, self.extensions);
        let words = lexed.tokens.iter().filter(|token| token.kind != Kind::End);
        let spans: Vec<Span> = words.map(|token| token.span).collect();
        let pragma = Span::new(start, self.at);
        self.options().language(pragma, &spans);
    }

    fn flags(&mut self, start: usize) {
        let inside = self.at;
        let Some(length) = self.rest().find("#-}") else {
            self.skip_comment(start);
            return self.unclosed_pragma(Span::new(start, inside));
        };
        self.at += length + "#-}".len();
        self.options().flags(Span::new(inside, inside + length));
    }

    fn unclosed_pragma(&mut self, keyword: Span) {
        // One that never ends has been reported as a comment.
        if self.tokens.is_empty() {
            self.faults.push(Fault::new(keyword, BadPragma::Unclosed));
        }
    }

    fn options(&mut self) -> Options<'_> {
        let (extensions, faults) = (&mut self.extensions, &mut self.faults);
        Options { text: self.text, extensions, faults }
    }
}

/// How many tokens the variables of a rule's `forall` have, with the dot after them.
fn binders_length(tokens: &[Token]) -> usize {
    let mut depth = 0;
    let ends = |token: &Token| {
        depth += i32::from(token.kind.is_opener()) - i32::from(token.kind.is_closer());
        depth == 0 && token.kind == Kind::Dot
            || matches!(token.kind, Kind::ClosePragma | Kind::Equals | Kind::End)
    };
    let end = tokens.iter().position(ends).unwrap_or(0);
    end + usize::from(tokens.get(end).is_some_and(|token| token.kind == Kind::Dot))
}
