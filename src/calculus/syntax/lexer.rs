//! Tokens, and the line breaks that separate items.

use logos::Logos;

use crate::calculus::Error;
use crate::calculus::limits::{self, Limit};
use crate::source::{Name, Span};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{feff}]+")]
#[logos(skip(r"(--|#)[^\n\r]*", allow_greedy = true))]
pub enum Token {
    #[regex(r"[\w--λ][\w'₀-₉]*", |lexer| Name::new(lexer.slice()))]
    Name(Name),
    #[regex(r"\?[\w'₀-₉]+", |lexer| Name::new(lexer.slice()))]
    Unknown(Name),
    #[token("case")]
    Case,
    #[token("cocase")]
    Cocase,
    #[token("data")]
    Data,
    #[token("codata")]
    Codata,
    #[token("def")]
    Def,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    #[token("/")]
    Slash,
    #[token("|")]
    Bar,
    #[regex(r"\\|λ")]
    Lambda,
    #[regex("=|≈|≡")]
    Equals,
    #[regex(r"\|-|⊢")]
    Turnstile,
    #[regex("=>|⇒")]
    Implies,
    #[regex(r"\|->|↦|:=")]
    MapsTo,
    #[regex("->|→")]
    Arrow,
    #[token("+")]
    Plus,
    #[regex(r"\*|×")]
    Times,
}

impl Token {
    fn can_end_item(self) -> bool {
        use Token::*;
        matches!(self, Name(_) | Unknown(_) | Close | CloseBracket | CloseBrace)
    }

    fn can_start_item(self) -> bool {
        use Token::*;
        matches!(
            self,
            Name(_) | Unknown(_) | Open | Lambda | Cocase | Turnstile | Data | Codata | Def
        )
    }
}

/// The tokens of `text`, which starts at byte `offset` of the input. A line break outside brackets
/// becomes a semicolon where it stands between the end of one item and the start of another.
pub fn tokens(text: &str, offset: usize) -> Result<Vec<(usize, Token, usize)>, Error> {
    let mut tokens: Vec<(usize, Token, usize)> = Vec::new();
    let mut depth = 0_usize;
    for (token, range) in Token::lexer(text).spanned() {
        let Ok(token) = token else {
            let character = text[range.start..].chars().next().unwrap_or_default();
            let start = offset + range.start;
            return Err(stray(character, Span::new(start, start + character.len_utf8())));
        };
        if let Some(&(_, previous, end)) = tokens.last()
            && depth == 0
            && previous.can_end_item()
            && token.can_start_item()
            && text[end - offset..range.start].contains(['\n', '\r'])
        {
            tokens.push((end, Token::Semicolon, end));
        }
        match token {
            Token::Open | Token::OpenBracket | Token::OpenBrace => depth += 1,
            Token::Close | Token::CloseBracket | Token::CloseBrace => {
                depth = depth.saturating_sub(1)
            }
            _ => {}
        }
        if depth > limits::NESTING {
            return Err(Limit::Nesting.into());
        }
        if tokens.len() >= limits::TOKENS {
            return Err(Limit::Tokens.into());
        }
        tokens.push((offset + range.start, token, offset + range.end));
    }
    Ok(tokens)
}

fn stray(character: char, span: Span) -> Error {
    let hint = match character {
        '?' => "; a unification variable has its name right after it, as in `?a`",
        '-' | '–' | '−' => "; the infix constructors are `->`, `+` and `*`",
        _ => "",
    };
    Error::input(span, format!("`{character}` can't be used here{hint}"))
}
