//! The program beside its text: how its parts are written, and what to call them.

use std::cell::OnceCell;

use crate::infer::Place;
use crate::source::{Name, Span};
use crate::trs::{
    Construct, DeclaredType, Form, Program, Term, TermId, TypeDeclaration, VariableId,
};
use crate::types::Binder;

/// Characters in the longest piece of code that a message quotes.
const QUOTED: usize = 40;

pub struct ProgramText<'a> {
    pub program: &'a Program,
    pub text: &'a str,
    /// The signatures of every block, in source order.
    signatures: OnceCell<Vec<&'a DeclaredType>>,
}

/// An application as it is written.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub term: TermId,
    pub form: Form,
    pub function: TermId,
    pub arguments: &'a [TermId],
}

impl<'a> ProgramText<'a> {
    pub fn new(program: &'a Program, text: &'a str) -> Self {
        Self { program, text, signatures: OnceCell::new() }
    }

    pub fn slice(&self, span: Span) -> &'a str {
        self.text.get(span.range()).unwrap_or_default()
    }

    pub fn span(&self, term: TermId) -> Span {
        self.program[term].span
    }

    pub fn term(&self, term: TermId) -> &'a Term {
        &self.program[term].value
    }

    pub fn call(&self, term: TermId) -> Option<Call<'a>> {
        let Term::Apply { form, function, arguments } = self.term(term) else { return None };
        Some(Call { term, form: *form, function: *function, arguments })
    }

    /// An application of one form, with no parentheses around it.
    pub fn bare_call(&self, term: TermId, form: Form) -> Option<Call<'a>> {
        self.call(term).filter(|call| call.form == form && !self.is_enclosed(term))
    }

    /// The name that a term mentions, without its qualifier.
    pub fn name(&self, term: TermId) -> Option<Name> {
        match *self.term(term) {
            Term::Variable(variable) => Some(self.program[variable].name),
            Term::Symbol(entity) => Some(entity.name),
            _ => None,
        }
    }

    /// A span with the parentheses around it.
    pub fn enclosed(&self, mut span: Span) -> Span {
        while let Some(before) =
            self.slice(Span { start: 0, end: span.start }).trim_end().strip_suffix('(')
            && let Some(after) = self.after(span).trim_start().strip_prefix(')')
        {
            span = Span::new(before.len(), self.text.len() - after.len());
        }
        span
    }

    pub fn after(&self, span: Span) -> &'a str {
        self.text.get(span.end as usize..).unwrap_or_default()
    }

    pub fn outer(&self, term: TermId) -> Span {
        self.enclosed(self.span(term))
    }

    /// Whether a term has parentheses around it.
    pub fn is_enclosed(&self, term: TermId) -> bool {
        self.outer(term) != self.span(term)
    }

    /// Whether a term can be an argument without parentheses.
    pub fn is_atomic(&self, term: TermId) -> bool {
        match self.term(term) {
            Term::Apply { form, .. } => matches!(form, Form::Range | Form::LeftSection),
            Term::Annotated(..)
            | Term::Let(..)
            | Term::Rules { .. }
            | Term::If { .. }
            | Term::Do { .. } => false,
            _ => true,
        }
    }

    /// Whether a name is written between its operands.
    pub fn is_infix(&self, name: TermId) -> bool {
        let text = self.slice(self.span(name));
        text.starts_with('`')
            || self.name(name).is_some_and(Name::is_operator) && !text.starts_with('(')
    }

    pub fn on_one_line(&self, span: Span) -> bool {
        !self.slice(span).contains('\n')
    }

    /// A short piece of code in backticks.
    pub fn quote(&self, span: Span) -> Option<String> {
        let text = self.slice(span);
        let name = text.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
        quote(name.unwrap_or(text))
    }

    /// What a sentence calls a place.
    pub fn subject(&self, place: Place) -> String {
        let quoted = self.quote(place.span(self.program));
        match place {
            Place::Term(term) => quoted.unwrap_or_else(|| self.kind_of(term)),
            Place::Pattern(_) => {
                quoted.map_or("this pattern".into(), |it| format!("the pattern {it}"))
            }
            Place::Definition(variable) => format!("`{}`", self.program[variable].name),
            _ => quoted.unwrap_or_else(|| "this".into()),
        }
    }

    fn kind_of(&self, term: TermId) -> String {
        let kind = match self.term(term) {
            Term::Apply { form: Form::Prefix | Form::Infix, function, .. } => {
                match self.name(*function) {
                    Some(name) => return format!("the result of `{name}`"),
                    None => "expression",
                }
            }
            Term::List(_) | Term::Comprehension { .. } | Term::Apply { form: Form::Range, .. } => {
                "list"
            }
            Term::Tuple(_) => "tuple",
            Term::Do { .. } => "`do` block",
            Term::If { .. } => "`if`",
            Term::Rules { construct: Construct::Case, .. } => "`case`",
            Term::Rules { construct: Construct::Lambda | Construct::LambdaCase, .. } => "lambda",
            Term::Literal(_) => "literal",
            _ => "expression",
        };
        format!("this {kind}")
    }

    /// The signature in whose type a span lies.
    pub fn signature_around(&self, span: Span) -> Option<&'a DeclaredType> {
        let program = self.program;
        let span_of = |declared: &DeclaredType| program[declared.signature.body].span;
        let signatures = self.signatures.get_or_init(|| {
            let mut all: Vec<_> =
                program.nodes.blocks.iter().flat_map(|(_, block)| &block.signatures).collect();
            all.sort_by_key(|declared| span_of(declared).start);
            all
        });
        let after = signatures.partition_point(|declared| span_of(declared).start <= span.start);
        signatures[..after].last().copied().filter(|declared| span_of(declared).contains(span))
    }

    /// The position of the instance in whose head or context a span lies.
    pub fn instance_around(&self, span: Span) -> Option<usize> {
        let instances = &self.program.instances;
        let last = instances.partition_point(|it| it.span.start <= span.start).checked_sub(1);
        last.filter(|&at| span.end <= self.program[instances[at].head].span.end)
    }

    pub fn is_in_definition_of(&self, variable: VariableId, span: Span) -> bool {
        let mut definitions = self.program.nodes.blocks.iter().flat_map(|(_, it)| &it.definitions);
        definitions.any(|it| it.span.contains(span) && it.variables().contains(&variable))
    }

    /// The last declaration of a type or class that starts no later than a span.
    pub fn type_declaration_at(&self, span: Span) -> Option<&'a TypeDeclaration> {
        let declarations = &self.program.type_declarations;
        let last = declarations[..declarations.partition_point(|it| it.span.start <= span.start)]
            .last()?;
        // A class goes on after its associated families.
        Some(
            last.class().filter(|_| !last.span.contains(span)).map_or(last, |at| &declarations[at]),
        )
    }

    /// Whether a type variable comes out of a constructor, and not of an instance or a class.
    pub fn is_existential(&self, binder: Binder) -> bool {
        let is_parameter = |span: Span| {
            self.type_declaration_at(span).is_some_and(|it| {
                it.name.span == span
                    || it.parameters.iter().any(|&it| self.program[it].span == span)
            })
        };
        binder.opaque
            && binder
                .span
                .is_some_and(|span| self.instance_around(span).is_none() && !is_parameter(span))
    }

    /// Whether other names have the same signature, as in `f, g :: T`.
    pub fn is_shared(&self, declared: &DeclaredType) -> bool {
        let before = self.slice(Span { start: 0, end: declared.name.start });
        before.trim_end().ends_with(',') || self.after(declared.name).trim_start().starts_with(',')
    }
}

/// Code in backticks, if it is short enough to stand in a sentence.
pub fn quote(text: &str) -> Option<String> {
    let fits =
        !text.is_empty() && text.chars().nth(QUOTED).is_none() && !text.contains(['\n', '\r', '`']);
    fits.then(|| format!("`{text}`"))
}
