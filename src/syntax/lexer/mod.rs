//! From text to tokens. Logos matches ASCII; a token that goes on in another script is extended by
//! GHC's character classes.

mod contextual;
mod pasted;
mod pragma;

use logos::Logos;

use super::characters::{Class, class, line_length, symbol_length, word_length};
use super::fault::{BadToken, Fault, Feature};
use super::literal::{self, Scanned};
use super::token::{Kind, Token};
use crate::source::{Extension, Extensions, Span};

pub use pasted::Lookalike;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\x0B\x0C]+")]
enum Lexeme {
    #[token("(", |_| Kind::OpenParenthesis)]
    #[token(")", |_| Kind::CloseParenthesis)]
    #[token("[", |_| Kind::OpenBracket)]
    #[token("]", |_| Kind::CloseBracket)]
    #[token("{", |_| Kind::OpenBrace)]
    #[token("}", |_| Kind::CloseBrace)]
    #[token(",", |_| Kind::Comma)]
    #[token(";", |_| Kind::Semicolon)]
    #[token("`", |_| Kind::Backquote)]
    #[token("#-}", |_| Kind::ClosePragma)]
    Punctuation(Kind),
    #[regex(r"[\r\n]+")]
    LineEnd,
    #[token("_", |_| Kind::Underscore, priority = 3)]
    #[token("case", |_| Kind::Case)]
    #[token("class", |_| Kind::Class)]
    #[token("data", |_| Kind::Data)]
    #[token("default", |_| Kind::Default)]
    #[token("deriving", |_| Kind::Deriving)]
    #[token("do", |_| Kind::Do)]
    #[token("else", |_| Kind::Else)]
    #[token("forall", |_| Kind::Forall)]
    #[token("if", |_| Kind::If)]
    #[token("import", |_| Kind::Import)]
    #[token("in", |_| Kind::In)]
    #[token("infix", |_| Kind::Infix)]
    #[token("infixl", |_| Kind::Infix)]
    #[token("infixr", |_| Kind::Infix)]
    #[token("instance", |_| Kind::Instance)]
    #[token("let", |_| Kind::Let)]
    #[token("module", |_| Kind::Module)]
    #[token("newtype", |_| Kind::Newtype)]
    #[token("of", |_| Kind::Of)]
    #[token("then", |_| Kind::Then)]
    #[token("type", |_| Kind::Type)]
    #[token("where", |_| Kind::Where)]
    #[regex(r"[a-z_][a-zA-Z0-9_']*", |_| Kind::Variable)]
    Lower(Kind),
    #[token("cases", |_| Kind::Cases)]
    #[token("family", |_| Kind::Family)]
    #[token("foreign", |_| Kind::Foreign)]
    #[token("pattern", |_| Kind::Pattern)]
    #[token("role", |_| Kind::Role)]
    #[token("via", |_| Kind::Via)]
    Contextual(Kind),
    #[regex(r"[A-Z][a-zA-Z0-9_']*")]
    Upper,
    #[token("=", |_| Kind::Equals, priority = 3)]
    #[token("->", |_| Kind::Arrow, priority = 3)]
    #[token("::", |_| Kind::DoubleColon, priority = 3)]
    #[token("|", |_| Kind::Bar, priority = 3)]
    #[token("\\", |_| Kind::Backslash, priority = 3)]
    #[token("<-", |_| Kind::LeftArrow, priority = 3)]
    #[token("=>", |_| Kind::DoubleArrow, priority = 3)]
    #[token("..", |_| Kind::DotDot, priority = 3)]
    #[token("-", |_| Kind::Minus, priority = 3)]
    #[token(".", |_| Kind::Dot, priority = 3)]
    Reserved(Kind),
    #[regex(r"[!#$%&*+./<=>?@\\^|~:-]+")]
    Symbols,
    #[regex(r"[0-9](_*[0-9])*")]
    #[regex(r"0[xX](_*[0-9a-fA-F])+")]
    #[regex(r"0[oO](_*[0-7])+")]
    Integer,
    #[regex(r"0[bB](_*[01])+")]
    Binary,
    #[regex(r"[0-9](_*[0-9])*\.[0-9](_*[0-9])*(_*[eE][-+]?[0-9](_*[0-9])*)?")]
    #[regex(r"[0-9](_*[0-9])*_*[eE][-+]?[0-9](_*[0-9])*")]
    Fractional,
    #[regex(r"0[xX](_*[0-9a-fA-F])+\.[0-9a-fA-F](_*[0-9a-fA-F])*(_*[pP][-+]?[0-9](_*[0-9])*)?")]
    #[regex(r"0[xX](_*[0-9a-fA-F])+_*[pP][-+]?[0-9](_*[0-9])*")]
    HexFractional,
    #[token("\"")]
    DoubleQuote,
    #[token("'")]
    SingleQuote,
    #[token("{-")]
    OpenComment,
    #[token("```")]
    Fence,
}

pub struct Lexed {
    /// The last one is `Kind::End`.
    pub tokens: Vec<Token>,
    /// With the file's own pragmas applied.
    pub extensions: Extensions,
    pub faults: Vec<Fault>,
}

/// Reads `text[start..]`. Only at the start of the text do `LANGUAGE` pragmas count.
pub fn lex(text: &str, start: usize, extensions: Extensions) -> Lexed {
    let mut lexer = Lexer {
        text,
        at: start,
        extensions,
        reads_options: start == 0,
        tokens: Vec::new(),
        faults: Vec::new(),
        lookalikes: Vec::new(),
        has_rules: false,
        starts_line: true,
        needs_column: true,
        measured: (start, 1),
    };
    while lexer.advance() {}
    let end = lexer.tokens.last().map_or(start, |last| last.span.end as usize);
    let span = Span::new(end, end);
    lexer.tokens.push(Token { kind: Kind::End, starts_line: true, column: 0, span });
    lexer.replace_lookalikes();
    if lexer.has_rules {
        lexer.prepare_rules();
    }
    Lexed { tokens: lexer.tokens, extensions: lexer.extensions, faults: lexer.faults }
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    extensions: Extensions,
    reads_options: bool,
    tokens: Vec<Token>,
    faults: Vec<Fault>,
    /// The tokens, such as `→`, that may have been meant as ASCII.
    lookalikes: Vec<usize>,
    has_rules: bool,
    starts_line: bool,
    needs_column: bool,
    /// The last offset whose column is known, and that column.
    measured: (usize, u32),
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Reads one token, comment or line end. Returns whether there was one.
    fn advance(&mut self) -> bool {
        let mut matcher = Lexeme::lexer(self.rest());
        let Some(lexeme) = matcher.next() else { return false };
        let start = self.at + matcher.span().start;
        self.at += matcher.span().end;
        match lexeme {
            Ok(lexeme) => self.finish(lexeme, start),
            Err(()) => self.other_script(start),
        }
        true
    }

    fn end_line(&mut self) {
        (self.starts_line, self.needs_column, self.measured) = (true, true, (self.at, 1));
    }

    /// Reads the rest of what logos has begun to match at `start`.
    fn finish(&mut self, lexeme: Lexeme, start: usize) {
        match lexeme {
            Lexeme::Punctuation(kind) => self.push(kind, start),
            Lexeme::LineEnd => self.end_line(),
            Lexeme::Lower(kind) => self.lower(kind, start),
            Lexeme::Contextual(kind) => self.lower(self.keyword_or_variable(kind), start),
            Lexeme::Upper => self.upper(start),
            Lexeme::Reserved(kind) => self.symbols(kind, start),
            Lexeme::Symbols => self.symbols(Kind::Operator, start),
            Lexeme::Integer => self.number(Kind::Integer, start),
            Lexeme::Fractional => self.number(Kind::Fractional, start),
            Lexeme::Binary => {
                if !self.extensions.has(Extension::BinaryLiterals) {
                    self.at = start + 1;
                }
                self.number(Kind::Integer, start);
            }
            Lexeme::HexFractional => self.hex_fractional(start),
            Lexeme::DoubleQuote => {
                self.quoted(Kind::String, start, literal::scan_string(self.text, start));
            }
            Lexeme::SingleQuote => self.single_quote(start),
            Lexeme::OpenComment if self.rest().starts_with('#') => self.pragma(start),
            Lexeme::OpenComment => self.skip_comment(start),
            Lexeme::Fence => self.fence(start),
        }
    }

    /// Adds the token from `start` to the current place.
    fn push(&mut self, kind: Kind, start: usize) {
        let column = if self.needs_column { self.column(start) } else { 0 };
        let span = Span::new(start, self.at);
        self.tokens.push(Token { kind, starts_line: self.starts_line, column, span });
        (self.starts_line, self.needs_column) = (false, kind.may_open_block());
    }

    fn column(&mut self, offset: usize) -> u32 {
        let (from, mut column) = self.measured;
        for &byte in &self.text.as_bytes()[from..offset] {
            column = match byte {
                b'\n' | b'\r' => 1,
                b'\t' => column.next_multiple_of(8) + 1,
                0x80..0xC0 => column,
                _ => column + 1,
            };
        }
        self.measured = (offset, column);
        column
    }

    fn reject(&mut self, start: usize, fault: Fault) {
        self.faults.push(fault);
        self.push(Kind::Invalid, start);
    }

    fn continues_beyond_ascii(&self) -> bool {
        self.text.as_bytes().get(self.at).is_some_and(|byte| !byte.is_ascii())
    }

    fn other_script(&mut self, start: usize) {
        self.at = start;
        let first = self.rest().chars().next().unwrap_or_default();
        match class(first) {
            Class::Lower => self.lower(Kind::Variable, start),
            Class::Upper => self.upper(start),
            Class::Symbol => self.symbols(Kind::Operator, start),
            Class::Space => self.at += first.len_utf8(),
            _ => self.stray_character(start, first),
        }
    }

    /// `kind` is that of the word's ASCII start.
    fn lower(&mut self, kind: Kind, start: usize) {
        let more = word_length(self.rest());
        self.at += more;

        self.push(if more > 0 { Kind::Variable } else { kind }, start);
    }

    /// A constructor, or any name with a qualifier.
    fn upper(&mut self, start: usize) {
        if self.continues_beyond_ascii() {
            self.at += word_length(self.rest());
        }
        let mut kind = Kind::Constructor;
        while kind == Kind::Constructor
            && let Some(name) = self.rest().strip_prefix('.')
        {
            let length;
            (kind, length) = match name.chars().next().map(class) {
                Some(Class::Upper) => (Kind::Constructor, word_length(name)),
                Some(Class::Lower) => (Kind::Variable, word_length(name)),
                Some(Class::Symbol) => (Kind::Operator, symbol_length(name)),
                _ => break,
            };
            self.at += 1 + length;
        }
        self.push(kind, start);
    }

    /// `kind` is that of the ASCII symbols at the start.
    fn symbols(&mut self, kind: Kind, start: usize) {
        if self.continues_beyond_ascii() {
            self.at += symbol_length(self.rest());
            if !self.text[start..self.at].is_ascii() {
                return self.unicode_symbols(start);
            }
        }
        let kind = match &self.text.as_bytes()[start..self.at] {
            b"*" if self.extensions.has(Extension::StarIsType) => Kind::Star,
            &[symbol @ (b'!' | b'~' | b'@')] => return self.spacing_sensitive(symbol, start),
            dashes @ [b'-', b'-', ..] if dashes.iter().all(|&byte| byte == b'-') => {
                return self.skip_line();
            }
            b"-" if self.starts_negative_literal(start) => Kind::Sign,
            b"?" if self.starts_implicit_parameter() => {
                self.at += word_length(self.rest());
                Kind::ImplicitParameter
            }
            [b'#', ..] if self.is_directive(start) => return self.skip_line(),
            _ => kind,
        };
        self.push(kind, start);
    }

    fn unicode_symbols(&mut self, start: usize) {
        let symbols = &self.text[start..self.at];
        let mut kind = Kind::Operator;
        match pasted::lookalike(symbols) {
            Some(found) if found.standard && self.extensions.has(Extension::UnicodeSyntax) => {
                kind = found.kind;
            }
            Some(_) => self.lookalikes.push(self.tokens.len()),
            None => {}
        }
        self.push(kind, start);
    }

    /// `!`, `~` and `@` are plain operators unless they cling to what follows.
    fn spacing_sensitive(&mut self, symbol: u8, start: usize) {
        let (follows, after) = (self.follows_closely(start), self.rest());
        let precedes = after.starts_with(|next| in_word(next) || matches!(next, '(' | '[' | '{'))
            && !after.starts_with("{-");
        let kind = match (symbol, follows, precedes) {
            (b'!', false, true) => Kind::Bang,
            (b'~', false, true) => Kind::Tilde,
            (b'@', false, true) => Kind::At,
            (b'@', true, true) => Kind::As,
            (b'@', true, false) => {
                let blanks = after.len() - after.trim_start_matches([' ', '\t']).len();
                let problem =
                    BadToken::SpaceAfterAs { blanks: Span::new(self.at, self.at + blanks) };
                return self.reject(start, Fault::new(Span::new(start, self.at), problem));
            }
            _ => Kind::Operator,
        };
        self.push(kind, start);
    }

    /// Whether a name, a literal or a closing bracket ends at `start`.
    fn follows_closely(&self, start: usize) -> bool {
        let before = &self.text[..start];
        before.ends_with(|last| in_word(last) || matches!(last, ')' | ']' | '}'))
            && !before.ends_with("-}")
    }

    /// Whether this is a line that GHC skips: `#!`, `#pragma`, or a preprocessor's line number.
    fn is_directive(&self, start: usize) -> bool {
        let (before, line) = (&self.text[..start], &self.text[start + 1..]);
        let before =
            if line.starts_with('!') { before.strip_suffix(' ').unwrap_or(before) } else { before };
        let numbered = line.strip_prefix("line").unwrap_or(line).trim_start_matches(' ');
        (before.is_empty() || before.ends_with(['\n', '\r']))
            && (line.starts_with('!')
                || line.starts_with("pragma")
                || numbered.starts_with(|first: char| first.is_ascii_digit()))
    }

    fn skip_line(&mut self) {
        self.at += line_length(self.rest());
    }

    /// Skips to the end of the comment that opens at `start`.
    fn skip_comment(&mut self, start: usize) {
        let bytes = self.text.as_bytes();
        let (mut at, mut depth) = (start + 2, 1);
        while depth > 0 {
            match bytes[at..] {
                [b'{', b'-', ..] => (at, depth) = (at + 2, depth + 1),
                [b'-', b'}', ..] => (at, depth) = (at + 2, depth - 1),
                [_, ..] => at += 1,
                [] => {
                    self.at = at;
                    let span = Span::new(start, start + 2);
                    return self.reject(start, Fault::new(span, BadToken::UnclosedComment));
                }
            }
        }
        self.at = at;
    }

    fn number(&mut self, kind: Kind, start: usize) {
        let feature = Feature::NumericUnderscore;
        if !self.extensions.has(feature.extension()) && self.text[start..self.at].contains('_') {
            let span = Span::new(start, self.at);
            self.faults.push(Fault::new(span, feature));
        }
        self.push(kind, start);
    }

    /// Without its extension, `0x1.8` is `0x1 . 8`.
    fn hex_fractional(&mut self, start: usize) {
        if self.extensions.has(Extension::HexFloatLiterals) {
            return self.number(Kind::Fractional, start);
        }
        let whole = self.text[start..self.at].split(['.', 'p', 'P']).next().unwrap_or_default();
        self.at = start + whole.trim_end_matches('_').len();
        self.number(Kind::Integer, start);
    }

    fn quoted(&mut self, kind: Kind, start: usize, scanned: Scanned) {
        self.at = scanned.end;
        match scanned.fault {
            Some(fault) => self.reject(start, fault),
            None => self.push(kind, start),
        }
    }
}

fn in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'' | '"')
}
