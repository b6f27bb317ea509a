//! A token that cannot stand where it does.

use super::{Scene, error};
use crate::source::{Diagnostic, Span};
use crate::syntax::layout::{Holds, Open};
use crate::syntax::token::{Kind, Token};

impl Scene<'_> {
    pub(super) fn stray(&self) -> Diagnostic {
        let token = self.token();
        self.lacking_syntax()
            .or_else(|| self.keyword_as_name())
            .or_else(|| self.left_margin())
            .or_else(|| self.missing_in())
            .or_else(|| self.in_declaration())
            .or_else(|| self.outdented())
            .or_else(|| self.misaligned())
            .or_else(|| self.by_kind(token))
            .or_else(|| {
                self.missing_operand()
                    .filter(|_| token.kind.only_continues() || token.kind.is_keyword())
            })
            .or_else(|| {
                self.unclosed().filter(|_| token.kind.is_keyword() || token.kind.is_closer())
            })
            .unwrap_or_else(|| self.unexpected(token))
    }

    fn unexpected(&self, token: Token) -> Diagnostic {
        let what = self.quoted(token);
        match self.previous() {
            Some(previous) if !self.written => self.incomplete(previous),
            Some(_) if self.in_type() => {
                error(token.span, format!("this {what} cannot stand in a type"))
            }
            Some(previous) if self.item() < self.at => error(
                token.span,
                format!("this {what} cannot follow the {} before it", self.quoted(previous)),
            ),
            _ => error(token.span, format!("nothing can start with this {what} here")),
        }
    }

    fn keyword_as_name(&self) -> Option<Diagnostic> {
        let is_sign = |token: Token| matches!(token.kind, Kind::Equals | Kind::DoubleColon);
        let (token, next) = (self.token(), self.tokens[self.at + 1]);
        let declares = matches!(
            token.kind,
            Kind::Class | Kind::Data | Kind::Default | Kind::Type | Kind::Instance | Kind::Module
        );
        let in_left_side = self.expects("=") && !self.in_type() && !self.item_has(Kind::Bar);
        let keyword = match self.previous() {
            Some(previous)
                if previous.kind.is_keyword() && is_sign(token) && !token.starts_line =>
            {
                previous
            }
            _ if self.previous_is(Kind::Import) => return None,
            _ if !token.kind.is_keyword() || !self.expects("variable") => return None,
            _ if is_sign(next)
                || declares && !token.starts_line && next.kind != Kind::Constructor =>
            {
                token
            }
            _ if in_left_side && !token.starts_line && token.kind != Kind::Where => token,
            _ => return None,
        };
        let word = self.source(keyword);
        let error =
            error(keyword.span, format!("`{word}` is a keyword, so it cannot be used as a name"));
        Some(error.with_help(format!("choose another name, such as `{word}'`")))
    }

    fn by_kind(&self, token: Token) -> Option<Diagnostic> {
        let message = match token.kind {
            _ if token.kind.is_closer() => return self.wrong_closer(),
            Kind::Equals => return self.stray_equals(),
            Kind::Arrow => return self.stray_arrow(),
            Kind::LeftArrow if self.in_type() => {
                return Some(self.replacing("the arrow of a function type points right", "->"));
            }
            Kind::LeftArrow if self.holds() == Some(Holds::Let) && self.expects("=") => {
                return Some(self.replacing(
                    "`let` defines with `=`; to run an action with `<-`, leave out the `let`",
                    "=",
                ));
            }
            Kind::LeftArrow if self.needs_operand() => return None,
            Kind::LeftArrow => {
                "`<-` can only stand in a `do` block, a list comprehension or a guard: is a `do` missing?"
            }
            Kind::DoubleArrow if self.expects("->") => {
                return Some(self.replacing(
                    "`=>` only follows a type's constraints; here it must be `->`",
                    "->",
                ));
            }
            Kind::DoubleArrow if self.follows_operand() => {
                return Some(self.replacing("`=>` is not an operator; \"at least\" is `>=`", ">="));
            }
            Kind::Then | Kind::Else | Kind::Of | Kind::In if !self.needs_operand() => {
                return self.unpaired(token);
            }
            Kind::Where
                if self.follows_operand() && !self.expects("=") && self.stack.is_empty() =>
            {
                "`where` can only follow the whole right side of an equation"
            }
            Kind::Comma
                if self.expects("]")
                    && self.follows_operand()
                    && self.tokens[self.start + 1].kind == Kind::DoubleColon =>
            {
                "a list type holds one type; for pairs, write `[(a, b)]`"
            }
            Kind::Comma if self.follows_operand() && self.open() != Some(Open::Bracket) => {
                "this comma is outside any tuple or list; arguments are separated by spaces"
            }
            Kind::DotDot if self.open() != Some(Open::Bracket) || self.expects("operator") => {
                "`..` belongs in square brackets, as in `[1 .. 10]`"
            }
            Kind::Bar
                if self.item_has(Kind::Equals)
                    && (self.follows_operand() || self.previous_is(Kind::Equals))
                    && self.tokens[self.start].kind != Kind::Data =>
            {
                "a guard cannot follow a plain `=`: leave out the `=` before the first guard, or write `||` for \"or\""
            }
            kind if kind.is_top_level() && self.item() == self.at => {
                let message = format!(
                    "{} can only stand at the top level, without indentation",
                    self.quoted(token)
                );
                return Some(error(token.span, message));
            }
            Kind::Inline
            | Kind::Specialise
            | Kind::Warning
            | Kind::Minimal
            | Kind::Rules
            | Kind::Annotation
            | Kind::Overlap
            | Kind::Unpack => "this pragma cannot stand here",
            Kind::Let if self.at == self.start => {
                let span = Span { end: self.tokens[self.at + 1].span.start, ..token.span };
                let error = error(token.span, "a top-level definition is written without `let`");
                return Some(error.with_fix("remove `let`", span, ""));
            }
            Kind::As => "only a variable can stand before the `@` of a pattern",
            _ if self.expects("`") && !self.expects("operator") => {
                "only one name can stand between backquotes"
            }
            _ => return None,
        };
        Some(error(token.span, message))
    }

    fn unpaired(&self, token: Token) -> Option<Diagnostic> {
        let (partner, open) = match token.kind {
            Kind::Then => ("`if`", Open::If),
            Kind::Else => ("`if` and `then`", Open::Then),
            Kind::Of => ("`case`", Open::Case),
            _ => ("`let`", Open::Block(Holds::Let)),
        };
        let waits = self.stack.iter().any(|context| context.open == open);
        if waits || matches!(self.open(), Some(Open::If | Open::Then | Open::Case)) {
            return None;
        }
        let error =
            error(token.span, format!("this {} has no {partner} to belong to", self.quoted(token)));
        Some(if token.starts_line {
            error.with_help("if there is one above, indent this line further")
        } else {
            error
        })
    }
}
