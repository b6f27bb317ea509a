//! A line that starts in the wrong column.

use super::{Scene, error, moving};
use crate::source::Diagnostic;
use crate::syntax::layout::{Context, Holds, Open};
use crate::syntax::token::{Kind, Token};

impl Scene<'_> {
    /// A token at the left margin that belongs to the declaration above.
    pub(super) fn left_margin(&self) -> Option<Diagnostic> {
        let token = self.token();
        if self.at > self.start
            || self.start == 0
            || !token.kind.only_continues()
            || !token.starts_line
            || token.kind.is_closer()
        {
            return None;
        }
        Some(self.not_indented_line(token))
    }

    pub(super) fn not_indented_line(&self, first: Token) -> Diagnostic {
        let message = format!(
            "a line that starts with {} must be indented, to go on from the line above",
            self.quoted(first)
        );
        moving(error(first.span, message), self.text, first, first.column + 2)
    }

    /// A line that was meant as an item of a block, but has ended it by starting too far left.
    pub(super) fn outdented(&self) -> Option<Diagnostic> {
        let (token, block) = (self.token(), self.block_closed_before(self.at)?);
        let is_item =
            self.written && !token.kind.only_continues() && self.open() != Some(Open::Bracket);
        is_item.then(|| self.out_of_line(token, &block))
    }

    /// A line that was meant as an item of its own, but is indented so that it continues another.
    pub(super) fn misaligned(&self) -> Option<Diagnostic> {
        let (token, line) = (self.token(), self.line_start().filter(|&line| line > self.item())?);
        let first = self.tokens[line];
        let starts_item = match token.kind {
            Kind::Equals | Kind::DoubleColon | Kind::LeftArrow | Kind::Arrow | Kind::Bar => {
                line < self.at
                    && !first.kind.only_continues()
                    && !self.tokens[line - 1].kind.is_operator()
            }
            kind => line == self.at && (kind.is_top_level() || kind == Kind::Infix),
        };
        let signs = self.tokens[line..self.at]
            .iter()
            .any(|token| matches!(token.kind, Kind::Equals | Kind::Bar | Kind::LeftArrow));
        if !starts_item || signs || self.tokens[line - 1].kind == Kind::Equals {
            return None;
        }
        let fits = |holds| match token.kind {
            Kind::LeftArrow => holds == Holds::Statements,
            Kind::Arrow => holds == Holds::Alternatives,
            _ => matches!(holds, Holds::Let | Holds::Where),
        };
        if let Some(block) = self
            .block_closed_before(line)
            .filter(|block| matches!(block.open, Open::Block(holds) if fits(holds)))
        {
            return Some(self.out_of_line(first, &block));
        }
        match self.stack.last() {
            Some(block) if matches!(block.open, Open::Block(holds) if fits(holds)) => {
                Some(self.out_of_line(first, block))
            }
            Some(_) => self.unclosed(),
            None if !fits(Holds::Where) => None,
            None => {
                let owner = self.tokens[self.start];
                let error = error(first.span, "this line is indented, so it is read as part of the declaration above")
                    .with_related(owner.span, "that declaration starts here")
                    .with_help("start a new declaration in the same column as the others, and put `where` before a local one");
                Some(moving(error, self.text, first, owner.column.max(1)))
            }
        }
    }

    /// The block that the line that starts at token `line` has ended by starting left of it.
    fn block_closed_before(&self, line: usize) -> Option<Context> {
        self.outdented.filter(|(before, _)| *before == line).map(|(_, block)| block)
    }
}
