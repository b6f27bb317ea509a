//! A stray token that shows what is wrong with the declaration around it.

use super::{Scene, error, lacking};
use crate::source::{Diagnostic, Span};
use crate::syntax::layout::Open;
use crate::syntax::token::Kind;

impl Scene<'_> {
    /// Syntax that belongs to an extension that we lack.
    pub(super) fn lacking_syntax(&self) -> Option<Diagnostic> {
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

    /// Slips that are peculiar to one kind of top-level declaration.
    pub(super) fn in_declaration(&self) -> Option<Diagnostic> {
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
                self.not_double_colon(token)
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
}
