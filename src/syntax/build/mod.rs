//! The grammar's actions: they build nodes, and note what the grammar is too lenient to refuse.

mod block;
mod data;
mod declaration;
mod expression;
mod family;
mod header;
mod holder;
mod pattern_synonym;
mod types;

use super::characters::{split_qualifier, starts_upper};
use super::fault::{BadName, Fault, Feature, Problem};
use super::token::Token;
use super::tree::*;
use crate::source::{Extension, Extensions, Name, Span, Spanned};

pub use data::{Clauses, Signed};
pub use declaration::{RuleVariable, Sets};
pub use expression::Opening;
pub use holder::{Held, Holder, List};

/// How many items a rule has left on one of the builder's stacks.
pub type Count = u32;

#[derive(Clone, Copy)]
pub struct Block {
    pub count: Count,
    pub end: u32,
}

impl Block {
    /// The span from the keyword before the block to its end.
    fn since(self, keyword: Span) -> Span {
        Span { start: keyword.start, end: self.end }
    }
}

/// A right side, whose parts are on the stacks.
#[derive(Clone, Copy)]
pub struct Right {
    pub bodies: Count,
    pub locals: Option<Block>,
}

/// One top-level item.
pub enum Top {
    Header(Spanned<Name>, Option<List<Item>>),
    Import(Held<Import>),
    Declaration(DeclarationId),
    Query(ExpressionId),
}

pub struct Builder<'text> {
    text: &'text str,
    tokens: &'text [Token],
    extensions: Extensions,
    pub nodes: Nodes,
    /// What is wrong with the current item, though its tree stands.
    pub faults: Vec<Fault>,
    /// The first reason why the current item has no tree.
    pub failure: Option<Fault>,
    /// The current item is a `RULES` pragma, where `forall` needs no extension.
    pub in_rules: bool,
    // Lists grow on these stacks, since they nest, and move to the arenas when they are whole.
    pub locals: Vec<DeclarationId>,
    pub statements: Vec<Statement>,
    pub parts: Vec<Option<ExpressionId>>,
    pub equations: Vec<FamilyEquation>,
    links: Vec<Link>,
    bodies: Vec<Body>,
    alternatives: Vec<Alternative>,
    clauses: Vec<Clause>,
    constructors: Vec<Vec<Constructor>>,
    openings: Vec<expression::Pending>,
    /// The nodes that the module had before the current item.
    sizes: Sizes,
    marks: types::Marks,
    /// The first part of the current item that only an export list may have.
    only_exported: Option<Span>,
}

fn take<T>(stack: &mut Vec<T>, count: Count) -> std::vec::Drain<'_, T> {
    stack.drain(stack.len() - count as usize..)
}

impl<'text> Builder<'text> {
    pub fn new(text: &'text str, tokens: &'text [Token], module: &mut Module) -> Self {
        Self {
            text,
            tokens,
            extensions: module.extensions,
            nodes: std::mem::take(&mut module.nodes),
            faults: Vec::new(),
            failure: None,
            in_rules: false,
            locals: Vec::new(),
            statements: Vec::new(),
            parts: Vec::new(),
            links: Vec::new(),
            bodies: Vec::new(),
            alternatives: Vec::new(),
            clauses: Vec::new(),
            equations: Vec::new(),
            constructors: Vec::new(),
            openings: Vec::new(),
            sizes: Sizes::default(),
            marks: types::Marks::default(),
            only_exported: None,
        }
    }

    pub fn begin_item(&mut self) {
        (self.in_rules, self.only_exported) = (false, None);
        self.sizes = self.nodes.sizes();
    }

    /// Forgets everything since [`Self::begin_item`].
    pub fn abandon_item(&mut self) {
        self.nodes.truncate(self.sizes);
        self.faults.clear();
        self.failure = None;
        self.locals.clear();
        self.statements.clear();
        self.parts.clear();
        self.links.clear();
        self.bodies.clear();
        self.alternatives.clear();
        self.clauses.clear();
        self.equations.clear();
        self.constructors.clear();
        self.openings.clear();
        self.marks = types::Marks::default();
    }

    fn source(&self, span: Span) -> &'text str {
        &self.text[span.range()]
    }

    /// Gives up on the current item's tree.
    fn fail(&mut self, span: Span, problem: impl Into<Problem>) {
        self.fail_with(Fault::new(span, problem));
    }

    fn fail_with(&mut self, fault: Fault) {
        self.failure.get_or_insert(fault);
    }

    /// Reports a feature whose extension is off. The tree stands.
    fn need(&mut self, feature: Feature, span: Span) {
        if !self.extensions.has(feature.extension()) {
            self.faults.push(Fault::new(span, feature));
        }
    }

    fn name(&self, span: Span) -> Spanned<Name> {
        Spanned { value: Name::new(self.source(span)), span }
    }

    fn path(&self, span: Span) -> Path {
        let (qualifier, name) = split_qualifier(self.source(span));
        Path { qualifier: qualifier.map(Name::new), name: Name::new(name) }
    }

    /// Any name or symbol.
    pub fn operator(&self, span: Span) -> Operator {
        let (qualifier, name) = split_qualifier(self.source(span));
        let constructor = name.starts_with(':') || starts_upper(name);
        let name = match name {
            "★" if self.extensions.has(Extension::UnicodeSyntax) => const { Name::known("*") },
            _ => Name::new(name),
        };
        Operator {
            span,
            path: Path { qualifier: qualifier.map(Name::new), name },
            constructor,
            promoted: false,
        }
    }

    pub fn minus(&self, span: Span) -> Operator {
        Operator {
            span,
            path: plain(const { Name::known("-") }),
            constructor: false,
            promoted: false,
        }
    }

    /// A name that is being defined or described, and so can have no qualifier.
    fn unqualified(&mut self, path: Path, span: Span) -> Spanned<Name> {
        if let Some(qualifier) = path.qualifier {
            self.fail(span, BadName::Qualified { qualifier, name: path.name });
        }
        Spanned { value: path.name, span }
    }

    pub fn variable_name(&mut self, name: Operator) -> Spanned<Name> {
        self.variable_path(name);
        self.unqualified(name.path, name.span)
    }

    fn variable_path(&mut self, name: Operator) -> Spanned<Path> {
        if name.constructor {
            self.fail(name.span, BadName::NotAVariable(name.path.name));
        }
        Spanned { value: name.path, span: name.span }
    }

    pub fn constructor_path(&mut self, name: Operator) -> Spanned<Path> {
        if !name.constructor {
            self.fail(name.span, BadName::NotAConstructor(name.path.name));
        }
        Spanned { value: name.path, span: name.span }
    }

    /// GHC 9.0 let `forall` name a variable, and GHC 9.10 does not.
    pub fn forall_as_name(&mut self, span: Span) -> Span {
        self.faults.push(Fault::new(span, BadName::Forall));
        span
    }
}

fn plain(name: Name) -> Path {
    Path { qualifier: None, name }
}
