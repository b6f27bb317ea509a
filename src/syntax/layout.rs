//! The layout rule: adds the braces and semicolons that indentation stands for, to one top-level
//! item at a time.
//!
//! Haskell also closes a block wherever the next token would otherwise be a parse error. The usual
//! cases are foreseen here from a stack of what is open. That foresight never closes a block that
//! could go on; where it misses one, the driver names the token in `forced` and reads the item again.

use super::token::{Kind, Terminal, Token};
use crate::source::{Span, limits};

/// What a block holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    Let,
    Where,
    Statements,
    Alternatives,
    /// The guards of `if | a -> b`, which have no semicolons between them.
    Guards,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Open {
    /// A block without braces.
    Block(Holds),
    /// A block in braces, or a record.
    Braces(Option<Holds>),
    Bracket,
    Pragma,
    /// Waits for `then`.
    If,
    /// Waits for `else`.
    Then,
    /// Waits for `of`.
    Case,
}

/// How far the current item of a block has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Left,
    Guard,
    /// In a guard with a lambda or a type, whose arrows may not be the guard's own.
    UnclearGuard,
    Right,
}

#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub open: Open,
    /// The index of the token that opened it.
    pub opener: usize,
    /// The index of the first token of its current item.
    pub item: usize,
    /// The column of the innermost block without braces, or 0 inside braces.
    pub indent: u32,
    /// The length of the stack up to that block, or 0 if it is the top level.
    block: usize,
    pub stage: Stage,
}

/// What the tokens are to be read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Up to its `where`.
    Header,
    /// An item of the module's body, which has this column, or 0 if it is in braces.
    Item(u32),
    Query,
}

pub struct Layout<'a> {
    tokens: &'a [Token],
    reading: Reading,
    nondecreasing: bool,
    /// The tokens before which a block is closed, in order; one may be named several times.
    forced: &'a [usize],
    /// The index of the next token.
    pub next: usize,
    pub stack: Vec<Context>,
    /// The block that the last terminal closed.
    pub closed: Option<Context>,
    /// The last block that indentation closed, and the index of the token that did it.
    pub outdented: Option<(usize, Context)>,
    /// The block that the last keyword announced.
    pending: Option<Holds>,
    /// The block just opened is empty.
    empty: bool,
    /// The next token's indentation has had its effect.
    aligned: bool,
    last: Kind,
    pub too_deep: bool,
}

impl<'a> Layout<'a> {
    pub fn new(tokens: &'a [Token], start: usize, reading: Reading, nondecreasing: bool) -> Self {
        Self {
            tokens,
            reading,
            nondecreasing,
            forced: &[],
            next: start,
            stack: Vec::new(),
            closed: None,
            outdented: None,
            pending: None,
            empty: false,
            aligned: true,
            last: Kind::End,
            too_deep: false,
        }
    }

    pub fn forcing(self, forced: &'a [usize]) -> Self {
        Self { forced, ..self }
    }

    /// Whether the innermost thing that is open is a block without braces.
    pub fn in_block(&self) -> bool {
        matches!(self.stack.last(), Some(Context { open: Open::Block(_), .. }))
    }

    fn enclosing(&self) -> (u32, usize) {
        match (self.stack.last(), self.reading) {
            (Some(context), _) => (context.indent, context.block),
            (None, Reading::Item(indent)) => (indent, 0),
            (None, _) => (0, 0),
        }
    }

    fn push(&mut self, open: Open, opener: usize) {
        let (indent, block) = match open {
            Open::Block(_) => (self.tokens[self.next].column, self.stack.len() + 1),
            Open::Braces(_) => (0, self.stack.len() + 1),
            _ => self.enclosing(),
        };
        let stage = Stage::Left;
        self.stack.push(Context { open, opener, item: opener + 1, indent, block, stage });
        self.too_deep |= self.stack.len() > limits::NESTING;
    }

    fn pop_if(&mut self, wanted: impl Fn(Open) -> bool) -> Option<Context> {
        self.stack.pop_if(|context| wanted(context.open))
    }

    /// A terminal that is not written, placed at the end of the last token.
    fn added(&mut self, kind: Kind) -> Option<Terminal> {
        let end = self.next.checked_sub(1).map_or(0, |last| self.tokens[last].span.end);
        self.last = kind;
        Some(Terminal(kind, Span { start: end, end }))
    }

    fn open_block(&mut self, holds: Holds, token: Token) -> Option<Terminal> {
        let (indent, _) = self.enclosing();
        if token.kind == Kind::OpenBrace && token.column >= indent {
            self.push(Open::Braces(Some(holds)), self.next);
            return self.advance(token);
        }
        let may_align = holds == Holds::Statements && self.nondecreasing;
        self.empty = token.kind == Kind::End || token.column + u32::from(may_align) <= indent;
        self.aligned = !self.empty;
        self.push(Open::Block(holds), self.next - 1);
        self.added(Kind::OpenBrace)
    }

    fn close_block(&mut self) -> Option<Terminal> {
        let (_, block) = self.enclosing();
        self.stack.truncate(block);
        self.closed = self.stack.pop();
        self.added(Kind::CloseBrace)
    }

    fn start_item(&mut self, first: usize) {
        if let Some(context) = self.stack.last_mut() {
            (context.item, context.stage) = (first, Stage::Left);
        }
    }

    /// Whether a semicolon before `kind` stays inside the top-level item.
    fn spans_semicolon(&self, kind: Kind) -> bool {
        matches!(
            (self.stack.last().map(|context| context.open), kind),
            (Some(Open::If), Kind::Then) | (Some(Open::Then), Kind::Else) | (Some(Open::Pragma), _)
        )
    }

    /// Whether `kind` cannot go on in the innermost block.
    fn ends_block(&self, kind: Kind) -> bool {
        let Some(&Context { open: Open::Block(holds), stage, opener, item, .. }) =
            self.stack.last()
        else {
            return false;
        };
        match kind {
            // `(do a)`, `if a then do b else c`
            Kind::CloseParenthesis | Kind::CloseBracket | Kind::CloseBrace => true,
            Kind::Then | Kind::Else | Kind::Of => true,
            // `data T where A :: T deriving Eq`, but not `instance C T where data D T = A deriving Eq`
            Kind::Deriving => !matches!(self.tokens[item].kind, Kind::Data | Kind::Newtype),
            // An alternative of `\cases` may have no patterns.
            Kind::Bar | Kind::Arrow if self.tokens[opener].kind == Kind::Cases => false,
            // `let a = 1 in a`, unless indentation has just closed a `let` inside this block
            Kind::In => !self.closed.is_some_and(|closed| {
                matches!(closed.open, Open::Block(Holds::Let) | Open::Braces(Some(Holds::Let)))
            }),
            // `[x | let y = 1, p]`, but neither `let a, b :: T` nor `let f | a, b = 1`
            Kind::Comma => holds == Holds::Statements || stage == Stage::Right,
            // `[do a | p]`
            Kind::Bar if holds == Holds::Statements => true,
            Kind::Where if matches!(holds, Holds::Statements | Holds::Guards) => true,
            // `where` or `<|>` in line with the items
            _ => self.last == Kind::Semicolon && kind.only_continues(),
        }
    }

    /// Notes what a written token opens and closes.
    fn track(&mut self, kind: Kind) {
        match kind {
            Kind::OpenParenthesis | Kind::OpenBracket => self.push(Open::Bracket, self.next),
            Kind::CloseParenthesis | Kind::CloseBracket => {
                self.pop_if(|open| open == Open::Bracket);
            }
            Kind::OpenBrace => self.push(Open::Braces(None), self.next),
            Kind::CloseBrace => self.closed = self.pop_if(|open| matches!(open, Open::Braces(_))),
            Kind::Warning | Kind::Rules => self.push(Open::Pragma, self.next),
            Kind::ClosePragma => {
                self.pop_if(|open| open == Open::Pragma);
            }
            Kind::Let => self.pending = Some(Holds::Let),
            Kind::Where if self.reading != Reading::Header => self.pending = Some(Holds::Where),
            Kind::Do => self.pending = Some(Holds::Statements),
            Kind::Case if self.last == Kind::Backslash => self.pending = Some(Holds::Alternatives),
            Kind::Cases => self.pending = Some(Holds::Alternatives),
            Kind::Case => self.push(Open::Case, self.next),
            Kind::Of => {
                self.pop_if(|open| open == Open::Case);
                self.pending = Some(Holds::Alternatives);
            }
            Kind::If if matches!(self.tokens[self.next + 1].kind, Kind::Bar | Kind::OpenBrace) => {
                self.pending = Some(Holds::Guards);
            }
            Kind::If => self.push(Open::If, self.next),
            Kind::Then => {
                if let Some(context) = self.pop_if(|open| open == Open::If) {
                    self.stack.push(Context { open: Open::Then, ..context });
                }
            }
            Kind::Else => {
                self.pop_if(|open| open == Open::Then);
            }
            Kind::Semicolon => self.start_item(self.next + 1),
            Kind::Bar | Kind::Equals | Kind::Arrow | Kind::Backslash | Kind::DoubleColon => {
                self.track_stage(kind);
            }
            _ => {}
        }
    }

    fn track_stage(&mut self, kind: Kind) {
        let Some(context) = self.stack.last_mut() else { return };
        let arrows = matches!(context.open, Open::Block(Holds::Alternatives | Holds::Guards));
        context.stage = match (kind, context.stage) {
            (Kind::Bar, _) => Stage::Guard,
            (Kind::Equals, _) => Stage::Right,
            (Kind::Arrow, Stage::Left | Stage::Guard) if arrows => Stage::Right,
            (Kind::Backslash | Kind::DoubleColon, Stage::Guard) if arrows => Stage::UnclearGuard,
            (_, stage) => stage,
        };
    }

    fn advance(&mut self, token: Token) -> Option<Terminal> {
        (self.next, self.aligned, self.last) = (self.next + 1, false, token.kind);
        Some(Terminal(token.kind, token.span))
    }

    /// Whether a written `;` or `}` ends the top-level item.
    fn ends_item(&self, kind: Kind) -> bool {
        match (kind, self.reading) {
            (Kind::Semicolon, Reading::Item(_)) => {
                self.enclosing().1 == 0 && !self.spans_semicolon(self.tokens[self.next + 1].kind)
            }
            (Kind::CloseBrace, Reading::Item(0)) => self.stack.is_empty(),
            _ => self.last == Kind::Where && self.reading == Reading::Header,
        }
    }

    fn lay_out(&mut self, token: Token) -> Option<Terminal> {
        if self.too_deep {
            return self.added(Kind::Invalid);
        }
        if let Some(holds) = self.pending.take() {
            return self.open_block(holds, token);
        }
        if std::mem::take(&mut self.empty) {
            return self.close_block();
        }
        if token.starts_line && !self.aligned {
            let (indent, block) = self.enclosing();
            if token.column < indent && block > 0 {
                self.outdented = Some((self.next, self.stack[block - 1]));
                return self.close_block();
            }
            if token.column <= indent && token.kind != Kind::End {
                if block == 0 && !self.spans_semicolon(token.kind) {
                    return None;
                }
                self.aligned = true;
                if block == 0 || self.stack[block - 1].open != Open::Block(Holds::Guards) {
                    self.start_item(self.next);
                    self.closed = None;
                    return self.added(Kind::Semicolon);
                }
            }
        }
        if self.ends_block(token.kind) {
            return self.close_block();
        }
        if let [first, rest @ ..] = self.forced
            && *first == self.next
            && self.in_block()
        {
            self.forced = rest;
            return self.close_block();
        }
        if token.kind == Kind::End || self.ends_item(token.kind) {
            return None;
        }
        self.closed = None;
        self.track(token.kind);
        self.advance(token)
    }
}

impl Iterator for Layout<'_> {
    type Item = Terminal;

    fn next(&mut self) -> Option<Terminal> {
        self.lay_out(self.tokens[self.next])
    }
}
