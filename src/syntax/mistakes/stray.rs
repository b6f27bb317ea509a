//! A token that cannot stand where it does.

use super::{NEARBY, Scene, error, lacking, moving};
use crate::source::{Diagnostic, Span};
use crate::syntax::layout::{Holds, Open, Stage};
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

    /// Syntax that belongs to an extension that we lack.
    fn lacking_syntax(&self) -> Option<Diagnostic> {
        let (token, top) = (self.token(), self.tokens[self.start].kind);
        let starts_member = self.stack.len() == 1
            && self.item() == self.at
            && matches!(top, Kind::Class | Kind::Instance);
        let previous = self.previous().map_or("", |previous| self.source(previous));
        let (what, extension) = match token.kind {
            Kind::Type | Kind::Data | Kind::Newtype if starts_member => {
                ("a type inside a class or instance", "TypeFamilies")
            }
            Kind::Default if starts_member => ("a default signature", "DefaultSignatures"),
            Kind::Variable if self.source(token) == "via" => ("`deriving via`", "DerivingVia"),
            Kind::String if top == Kind::Import => {
                ("a package name in an import", "PackageImports")
            }
            Kind::Constructor if previous == "pattern" => ("a pattern synonym", "PatternSynonyms"),
            Kind::Bar if self.previous_is(Kind::OpenBracket) => ("a quotation", "TemplateHaskell"),
            Kind::Tilde if self.in_type() => ("a `~` before a type", "StrictData"),
            Kind::Integer | Kind::String if self.in_type() => {
                let error = error(
                    token.span,
                    format!("this {} is a value, and cannot stand in a type", self.quoted(token)),
                );
                return Some(error.with_help(
                    "values in types need the extension DataKinds, which tyrs does not support",
                ));
            }
            _ => return None,
        };
        Some(lacking(token.span, what, extension))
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

    /// Slips that are peculiar to one kind of top-level declaration.
    fn in_declaration(&self) -> Option<Diagnostic> {
        let token = self.token();
        let previous = self.previous()?;
        let is_name = matches!(token.kind, Kind::Variable | Kind::Constructor);
        let after_deriving = self.stack.is_empty() && self.item_has(Kind::Deriving);
        Some(match self.tokens[self.start].kind {
            Kind::Module | Kind::Import
                if self.stack.is_empty()
                    && self.expects("constructor")
                    && self.at == self.start + 1 =>
            {
                error(token.span, "the name of a module starts with a capital letter")
            }
            Kind::Module if self.stack.is_empty() && token.starts_line => self.incomplete(previous),
            Kind::Module | Kind::Import if token.kind.is_operator() && !self.stack.is_empty() => {
                let text = format!("({})", self.source(token));
                self.replacing("an operator in this list needs parentheses", &text)
            }
            Kind::Module | Kind::Import | Kind::Data | Kind::Newtype
                if is_name && self.expects(",") && !self.in_type() =>
            {
                error(token.span, "a comma is missing before this name").with_fix(
                    "add a comma",
                    self.gap(),
                    ",",
                )
            }
            Kind::Data | Kind::Newtype
                if after_deriving && (is_name || token.kind == Kind::Comma) =>
            {
                error(
                    token.span,
                    "several classes after `deriving` go in parentheses, as in `deriving (Eq, Show)`",
                )
            }
            Kind::Data | Kind::Newtype
                if token.kind == Kind::DoubleColon && self.open() == Some(Open::Braces(None)) =>
            {
                let before = self.tokens[self.at - 2].span.end;
                error(previous.span, "a comma is missing before this field").with_fix(
                    "add a comma",
                    Span { start: before, end: before },
                    ",",
                )
            }
            Kind::Data | Kind::Newtype if token.kind == Kind::Arrow && self.stack.is_empty() => {
                error(
                    token.span,
                    "a field that is a function needs parentheses, as in `Parser (String -> a)`",
                )
            }
            Kind::Data | Kind::Newtype if self.source(token) == ":" && self.expects("::") => {
                self.single_colon(token)
            }
            Kind::Data | Kind::Newtype
                if token.kind == Kind::OpenBrace && previous.kind == Kind::Equals =>
            {
                error(
                    token.span,
                    "a constructor's name is missing before the fields, as in `Point { x :: Int }`",
                )
            }
            Kind::Data if token.kind == Kind::Bar && !self.item_has(Kind::Equals) => {
                error(token.span, "`=` is missing between the type and its constructors")
            }
            Kind::Deriving if self.at == self.start + 1 => self.not_indented_line(previous),
            Kind::Type if token.kind == Kind::Bar => {
                let keyword = self.tokens[self.start].span;
                error(token.span, "`type` only gives a type another name; alternatives need `data`")
                    .with_fix("write `data`", keyword, "data")
            }
            Kind::Class | Kind::Instance
                if self.stack.is_empty()
                    && matches!(token.kind, Kind::Equals | Kind::DoubleColon) =>
            {
                error(token.span, "`where` is missing between the first line and the methods")
            }
            _ => return None,
        })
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

    fn stray_equals(&self) -> Option<Diagnostic> {
        let span = self.token().span;
        if self.needs_operand() {
            return None;
        }
        let in_guard = self.stack.last().is_some_and(|context| context.stage == Stage::Guard);
        Some(match (self.open(), self.holds()) {
            _ if self.in_type() => error(
                span,
                "`=` cannot stand in a type: is the definition meant to start a new line?",
            ),
            _ if self.in_parameters() => {
                self.replacing("a lambda has `->` before its result, not `=`", "->")
            }
            (_, Some(Holds::Alternatives | Holds::Guards)) if self.expects("->") => {
                let error =
                    self.replacing("an alternative has `->` before its result, not `=`", "->");
                if in_guard { error.with_fix("compare with `==`", span, "==") } else { error }
            }
            (Some(Open::Bracket), _) if self.outer_left_side() => return self.unclosed(),
            (_, Some(Holds::Statements)) if !self.item_has(Kind::LeftArrow) => {
                let start = self.tokens[self.item()].span.start;
                error(span, "a definition in a `do` block needs `let`")
                    .with_fix("add `let`", Span { start, end: start }, "let ")
                    .with_fix("run an action with `<-`", span, "<-")
            }
            (Some(Open::Braces(_)), _)
                if self.line_start().is_some_and(|line| self.tokens[line].column == 1) =>
            {
                return self.unclosed();
            }
            (Some(Open::Braces(None)), _) => error(span, "a comma is missing between the fields"),
            _ => {
                // In `| x = 0 = 1` it is the first `=` that compares.
                let mut guard = self.item_tokens().take_while(|token| token.kind != Kind::Bar);
                let first = guard
                    .find(|token| token.kind == Kind::Equals)
                    .filter(|_| self.item_has(Kind::Bar));
                let span = first.map_or(span, |first| first.span);
                error(span, "`=` defines a name; to compare two values, write `==`").with_fix(
                    "write `==`",
                    span,
                    "==",
                )
            }
        })
    }

    /// Whether the open brackets are in a left side that has not had its `=` yet.
    fn outer_left_side(&self) -> bool {
        let outer = self.stack.iter().rfind(|context| context.open != Open::Bracket);
        let start = outer.map_or(self.start, |context| context.item);
        let defines = outer
            .is_none_or(|context| matches!(context.open, Open::Block(Holds::Let | Holds::Where)));
        let mut before = self.tokens[start..self.at].iter().take(NEARBY);
        defines && !before.any(|token| matches!(token.kind, Kind::Equals | Kind::Bar))
    }

    fn stray_arrow(&self) -> Option<Diagnostic> {
        if self.needs_operand() {
            return None;
        }
        if let Some(lambda) = self.item_tokens().find(|&token| self.source(token).starts_with('λ'))
        {
            let span = Span { end: lambda.span.start + 'λ'.len_utf8() as u32, ..lambda.span };
            return Some(error(span, "a lambda starts with `\\`, not with `λ`").with_fix(
                "write `\\`",
                span,
                "\\",
            ));
        }
        let second = self.tokens[self.item() + 1];
        Some(match self.open() {
            _ if self.start > 0
                && self.stack.is_empty()
                && self.tokens[self.start - 1].kind == Kind::Of =>
            {
                let first = self.tokens[self.start];
                let error = error(first.span, "the alternatives of a `case` must be indented");
                moving(error, self.text, first, first.column + 2)
            }

            _ if self.source(second) == ":" && self.expects("=") => self.single_colon(second),
            _ if self.expects("=") => {
                self.replacing("a definition has `=` before its result, not `->`", "=")
            }
            Some(Open::Case) => return self.unclosed(),
            Some(Open::Block(Holds::Statements)) => self
                .replacing("in a `do` block the arrow points left, as in `line <- getLine`", "<-"),
            _ if second.kind == Kind::Equals
                && self.tokens[self.item() + 2].kind == Kind::Constructor =>
            {
                error(second.span, "a type signature is written with `::`, not with `=`").with_fix(
                    "write `::`",
                    second.span,
                    "::",
                )
            }
            _ => error(
                self.token().span,
                "this `->` belongs to no lambda or `case`: a lambda starts with `\\`",
            ),
        })
    }
}
