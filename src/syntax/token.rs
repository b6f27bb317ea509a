//! Tokens. Their text stays in the source and is read through their span.

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    // Names, each of which may be qualified
    Variable,
    Constructor,
    Operator,
    /// `?x`.
    ImplicitParameter,
    // Literals
    Integer,
    Fractional,
    Character,
    String,
    // Keywords
    Case,
    /// Only after a backslash.
    Cases,
    Class,
    Data,
    Default,
    Deriving,
    Do,
    Else,
    /// Only after `type` or `data`.
    Family,
    Foreign,
    If,
    Import,
    In,
    /// `infix`, `infixl` or `infixr`.
    Infix,
    Instance,
    Let,
    Module,
    Newtype,
    Of,
    Pattern,
    /// Only after `type`.
    Role,
    Then,
    Type,
    /// Only in a `deriving` clause or declaration.
    Via,
    Where,
    /// A keyword in types and a variable elsewhere.
    Forall,
    /// The `forall` after the name of a rule in a `RULES` pragma.
    RuleForall,
    // Punctuation
    Underscore,
    OpenParenthesis,
    CloseParenthesis,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Semicolon,
    Backquote,
    DotDot,
    DoubleColon,
    Equals,
    Backslash,
    Bar,
    LeftArrow,
    Arrow,
    DoubleArrow,
    /// The `'` that promotes a constructor, list or tuple.
    Tick,
    /// The same before an infix constructor.
    InfixTick,
    // Operators that also have another use
    Minus,
    Dot,
    Star,
    /// The `-` of `f -1`, with NegativeLiterals.
    Sign,
    /// The `@` of `x@p`.
    As,
    /// The `@` of `f @T`.
    At,
    /// The `!` of `f !x`.
    Bang,
    /// The `~` of `f ~x`.
    Tilde,
    // The starts of pragmas, such as `{-# INLINE`
    Inline,
    Specialise,
    Warning,
    Minimal,
    Complete,
    Overlap,
    Unpack,
    Rules,
    Annotation,
    ClosePragma,
    /// A whole `SCC` pragma.
    CostCentre,
    /// Never written: it tells the grammar to read an expression.
    Query,
    /// Text that the lexer has already reported.
    Invalid,
    End,
}

impl Kind {
    pub fn is_keyword(self) -> bool {
        (Self::Case as u8..=Self::Where as u8).contains(&(self as u8))
    }

    /// Whether it starts a declaration that cannot be local.
    pub fn is_top_level(self) -> bool {
        use Kind::*;
        matches!(self, Data | Type | Newtype | Class | Instance | Import)
    }

    pub fn is_literal(self) -> bool {
        matches!(self, Self::Integer | Self::Fractional | Self::Character | Self::String)
    }

    pub fn is_operator(self) -> bool {
        matches!(self, Self::Operator | Self::Minus | Self::Dot | Self::Star)
    }

    /// Whether it starts an argument: a name, a literal or a bracket.
    pub fn starts_operand(self) -> bool {
        use Kind::*;
        self.is_literal()
            || matches!(
                self,
                Variable
                    | Constructor
                    | ImplicitParameter
                    | Underscore
                    | OpenParenthesis
                    | OpenBracket
            )
    }

    /// Whether an expression, pattern or type can end with it.
    pub fn ends_operand(self) -> bool {
        self.is_literal()
            || self.is_closer()
            || matches!(
                self,
                Self::Variable | Self::Constructor | Self::ImplicitParameter | Self::Underscore
            )
    }

    pub fn is_opener(self) -> bool {
        matches!(self, Self::OpenParenthesis | Self::OpenBracket | Self::OpenBrace)
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Self::CloseParenthesis | Self::CloseBracket | Self::CloseBrace)
    }

    /// Whether no declaration, statement or alternative can start with it.
    pub fn only_continues(self) -> bool {
        use Kind::*;
        self.is_closer()
            || matches!(self, Operator | Dot | Star | Backquote | Comma | DotDot | DoubleColon)
            || matches!(self, Equals | Bar | LeftArrow | Arrow | DoubleArrow)
            || matches!(self, Then | Else | Of | In | Where)
    }

    /// Whether the column of the next token may set the indentation of a block.
    pub fn may_open_block(self) -> bool {
        matches!(
            self,
            Self::Let | Self::Where | Self::Do | Self::Of | Self::If | Self::Case | Self::Cases
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub starts_line: bool,
    /// From 1, with tab stops 8 apart. It is 0 where layout cannot need it.
    pub column: u32,
    pub span: Span,
}

/// A token as the grammar sees it. One that layout has added has an empty span.
#[derive(Clone, Copy, Debug)]
pub struct Terminal(pub Kind, pub Span);
