//! Runs the grammar on one top-level item after another, and carries on after an error.

use lalrpop_util::ParseError;

use super::build::{Builder, Holder, Top};
use super::fault::{BadModule, Cause, Fault, Habit, Limit, Rejection};
use super::grammar::TopParser;
use super::layout::{Layout, Reading};
use super::misreading;
use super::recovery::{self, Resumer};
use super::token::{Kind, Terminal, Token};
use super::tree::{Declaration, Import, Module};
use crate::source::{Extension, Span, Spanned, limits};

/// How often any item may be read again with one more block closed.
const FREE_ATTEMPTS: usize = 8;
/// The tokens that further attempts may read in one file.
const SPARE_TOKENS: usize = 4_000_000;

pub struct Driver<'a> {
    text: &'a str,
    tokens: &'a [Token],
    module: &'a mut Module,
    builder: Builder<'a>,
    holder: Holder,
    resumer: Resumer<'a>,
    faults: Vec<Fault>,
    /// The index of the next token.
    next: usize,
    has_declarations: bool,
    spare_tokens: usize,
    /// The index of the token after the last broken item.
    resumed: Option<usize>,
}

/// Why an item has no tree, and the index of the token where that became clear.
struct Failure {
    at: usize,
    fault: Fault,
}

impl<'a> Driver<'a> {
    pub fn new(
        text: &'a str,
        tokens: &'a [Token],
        module: &'a mut Module,
        faults: Vec<Fault>,
    ) -> Self {
        let (builder, resumer) = (Builder::new(text, tokens, module), Resumer::new(tokens));
        Self {
            text,
            tokens,
            module,
            builder,
            holder: Holder::default(),
            resumer,
            faults,
            next: 0,
            has_declarations: false,
            spare_tokens: SPARE_TOKENS,
            resumed: None,
        }
    }

    pub fn module(mut self) -> Vec<Fault> {
        if self.token().kind == Kind::Module {
            self.item(Reading::Header);
        }
        if self.token().kind == Kind::OpenBrace {
            self.body_in_braces();
        } else {
            self.indented_body();
        }
        self.finish()
    }

    pub fn query(mut self) -> Vec<Fault> {
        self.module.query = None;
        self.item(Reading::Query);
        self.finish()
    }

    fn finish(self) -> Vec<Fault> {
        self.module.nodes = self.builder.nodes;
        self.faults
    }

    fn token(&self) -> Token {
        self.tokens[self.next]
    }

    fn report(&mut self, span: Span, problem: BadModule) {
        self.faults.push(Fault::new(span, problem));
    }

    fn indented_body(&mut self) {
        let first = self.token();
        let mut indent = first.column.max(1);
        let mut aligned = true;
        loop {
            let token = self.token();
            match token.kind {
                Kind::End => return,
                _ if token.starts_line && token.column < indent && std::mem::take(&mut aligned) => {
                    // After only one item, it is likelier that the first is the one out of line.
                    let is_second = self.module.top.len() + self.module.imports.len() <= 1;
                    if is_second {
                        indent = token.column;
                    }
                    if !is_second || self.resumed != Some(self.next) {
                        self.faults.push(Fault::new(
                            token.span,
                            Habit::OutdentedDeclaration { first, line: token },
                        ));
                    }
                }
                Kind::Semicolon => self.next += 1,
                Kind::Module => self.item(Reading::Header),
                _ => self.item(Reading::Item(indent)),
            }
        }
    }

    fn body_in_braces(&mut self) {
        let open = self.token();
        let errors = self.faults.len();
        self.next += 1;
        loop {
            match self.token().kind {
                Kind::End if self.faults.len() > errors => return,
                Kind::End => return self.report(open.span, BadModule::UnclosedBrace),
                Kind::CloseBrace => break,
                Kind::Semicolon => self.next += 1,
                _ => self.item(Reading::Item(0)),
            }
        }
        self.next += 1;
        if !matches!(self.token().kind, Kind::End | Kind::Invalid) {
            self.report(self.token().span, BadModule::TextAfterClosingBrace);
        }
    }

    fn item(&mut self, reading: Reading) {
        let start = self.next;
        if reading != Reading::Query
            && let Some(fault) = misreading::pasted_prompt(self.text, &self.tokens[start..])
        {
            return self.recover(Failure { at: start, fault }, start, reading);
        }
        match self.attempt(reading) {
            Ok(top) => self.keep(top, start),
            Err(failure) => self.recover(failure, start, reading),
        }
    }

    fn layout(&self, reading: Reading) -> Layout<'a> {
        let nondecreasing = self.module.extensions.has(Extension::NondecreasingIndentation);
        Layout::new(self.tokens, self.next, reading, nondecreasing)
    }

    /// Reads one item. Where the grammar rejects a token that it might take after the end of a
    /// block, it is read again with the block closed there.
    fn attempt(&mut self, reading: Reading) -> Result<Top, Failure> {
        let mut forced = Vec::new();
        let mut furthest: Option<Failure> = None;
        loop {
            self.builder.begin_item();
            let mut layout = self.layout(reading).forcing(&forced);
            let mut count = 0;
            let marker =
                (reading == Reading::Query).then_some(Terminal(Kind::Query, Span::default()));
            let terminals = marker.into_iter().chain(layout.by_ref().inspect(|_| count += 1));
            let (rejected, expected) =
                match TopParser::new().parse(&mut self.builder, &mut self.holder, terminals) {
                    Ok(top) => return self.complete(top, layout.next),
                    Err(ParseError::UnrecognizedToken { token: (_, terminal, _), expected }) => {
                        (Some(terminal), expected)
                    }
                    Err(ParseError::UnrecognizedEof { expected, .. }) => (None, expected),
                    Err(_) => (None, Vec::new()),
                };
            self.abandon();
            if layout.too_deep {
                return Err(self.failure(layout.next - 1, Limit::Nesting(limits::NESTING)));
            }
            // The state of the layout just before the terminal that was rejected.
            let mut before = self.layout(reading).forcing(&forced);
            before.by_ref().take(count - usize::from(rejected.is_some())).for_each(drop);
            let at = before.next;
            let written = rejected.is_some_and(|Terminal(_, span)| span.start < span.end);
            let may_close =
                written && before.in_block() && expected.iter().any(|name| name == "\"}\"");
            let failure = furthest.take().filter(|earlier| earlier.at == at).unwrap_or_else(|| {
                let rejection = Rejection::new(self.next, before, written, &expected);
                self.failure(at, Cause::Rejection(Box::new(rejection)))
            });
            if !may_close {
                return Err(failure);
            }
            if forced.len() >= FREE_ATTEMPTS {
                self.spare_tokens = self.spare_tokens.saturating_sub(count);
                if self.spare_tokens == 0 {
                    return Err(self.failure(at, Limit::RereadTokens(SPARE_TOKENS)));
                }
            }
            furthest = Some(failure);
            forced.push(at);
        }
    }

    fn abandon(&mut self) {
        self.builder.abandon_item();
        self.holder = Holder::default();
    }

    fn failure(&self, at: usize, cause: impl Into<Cause>) -> Failure {
        Failure { at, fault: Fault::new(self.tokens[at].span, cause) }
    }

    fn complete(&mut self, top: Top, end: usize) -> Result<Top, Failure> {
        self.builder.end_item();
        if let Some(fault) = self.builder.failure.take() {
            self.abandon();
            return Err(Failure { at: end - 1, fault });
        }
        self.faults.append(&mut self.builder.faults);
        self.next = end;
        Ok(top)
    }

    fn span_since(&self, start: usize) -> Span {
        self.tokens[start].span.to(self.tokens[self.next.max(start + 1) - 1].span)
    }

    fn keep(&mut self, top: Top, start: usize) {
        let span = self.span_since(start);
        match top {
            Top::Header(..) if start > 0 && self.resumed != Some(start) => {
                self.report(span, BadModule::MisplacedHeader);
            }
            Top::Header(name, exports) => {
                (self.module.name, self.module.exports) =
                    (Some(name), self.holder.take_any(exports))
            }
            Top::Import(import) => {
                if self.has_declarations {
                    self.report(span, BadModule::ImportAfterDeclaration);
                }
                self.module.imports.push(Import { span, ..self.holder.take(import) });
            }
            Top::Declaration(id) => {
                self.builder.nodes.declarations[id].span = span;
                self.module.top.push(id);
                self.has_declarations = true;
            }
            Top::Query(id) => self.module.query = Some(id),
        }
    }

    fn recover(&mut self, failure: Failure, start: usize, reading: Reading) {
        self.next = self.resumer.after(start, failure.at, reading);
        let skipped = &self.tokens[start..self.next];
        let is_remainder =
            self.resumed.replace(self.next) == Some(start) && recovery::is_fragment(skipped);
        if !is_remainder && skipped.iter().all(|token| token.kind != Kind::Invalid) {
            self.faults.push(Fault { broken_item: Some(start), ..failure.fault });
        }
        // A comment that is never closed may hide any definition.
        let hides_names = |token: &Token| {
            token.kind == Kind::Import
                || token.kind == Kind::Invalid && self.text[token.span.range()].starts_with("{-")
        };
        self.module.broken_header |= skipped.iter().any(hides_names);
        match (reading, self.tokens[start].kind) {
            (Reading::Query, _) | (_, Kind::Import) => {}
            (Reading::Header, _) => {
                self.module.broken_header = true;
                let name =
                    Some(self.tokens[start + 1]).filter(|name| name.kind == Kind::Constructor);
                self.module.name = name.map(|name| self.builder.module_name(name.span));
            }
            _ => {
                let value = Declaration::Broken(recovery::defined_names(self.text, skipped));
                let broken = Spanned { value, span: self.span_since(start) };
                self.module.top.push(self.builder.nodes.declarations.add(broken));
            }
        }
    }
}
