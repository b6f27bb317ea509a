//! Proposes small edits that may remove a conflict. `explanations` finds out whether they do.

mod calls;
pub mod declarations;
mod diagnosis;
mod functions;
mod grouping;
mod notation;
mod operators;
mod patterns;
mod pieces;
mod siblings;
pub mod signature;
mod statements;
mod values;

use rustc_hash::FxHashSet;

use super::places::Contents;
use crate::infer::{Change, Checker, Place, Sketch};
use crate::lower::Scope;
use crate::source::{Edit, Fix, Name, Span};
use crate::syntax::tree::Path;
use crate::trs::{Form, Term, TermId, VariableId};
use crate::types::{Entity, Namespace};
use crate::wording::program_text::ProgramText;
use diagnosis::Diagnosis;

/// Bytes in the longest term whose text a repair moves or copies.
const LONGEST: usize = 4_000;

/// The mistake that a repair undoes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RepairKind {
    SwappedArguments,
    SwappedOperands,
    MissingArgument,
    SurplusArgument,
    SurplusFunction,
    Parentheses,
    /// Operators that group in another way than was meant.
    Precedence,
    /// `f (x, y)` for `f x y`, a missing comma, and the like.
    Punctuation,
    /// `++` for `:`, `.` for `$`, and the like.
    SiblingOperator,
    /// `map` for `concatMap`, and the like.
    Sibling,
    /// `x` for `[x]`, or the reverse.
    Brackets,
    /// `'a'` for `"a"`, and the like.
    Literal,
    /// A missing `fromIntegral` or `round`.
    Number,
    /// A missing `show`, `return` or `Just`.
    Conversion,
    /// A missing `concat`, `map` or `putStrLn`.
    ListFunction,
    SimilarName,
    OtherName,
    /// `let` for `<-`, or the reverse.
    Binding,
    Signature,
    /// A missing constraint or `deriving` clause.
    Declaration,
}

#[derive(Clone)]
pub struct Repair {
    pub kind: RepairKind,
    /// Where the mistake is, if this is the repair.
    pub span: Span,
    /// The repair as a probe can try it; empty if only the edited text can be tried.
    pub changes: Vec<Change>,
    pub fix: Fix,
    /// The mistake in a sentence, where the types alone would not say it.
    pub diagnosis: Option<Diagnosis>,
    /// How many more local names are used after it than before.
    pub names_gained: i32,
    /// It changes code in a place where any type would do, so that it could hardly fail.
    pub is_untested: bool,
    /// It inserts `undefined`, so any other fix is better.
    pub is_placeholder: bool,
}

impl Repair {
    fn new(kind: RepairKind, span: Span, message: String, edits: Vec<Edit>) -> Self {
        Self {
            kind,
            span,
            changes: Vec::new(),
            fix: Fix { message, edits },
            diagnosis: None,
            names_gained: 0,
            is_untested: false,
            is_placeholder: false,
        }
    }

    fn replacing(&mut self, term: TermId, sketch: Sketch) -> &mut Self {
        self.changes.push(Change::Replace(term, sketch));
        self
    }

    fn because(&mut self, diagnosis: impl Into<Diagnosis>) -> &mut Self {
        self.diagnosis = Some(diagnosis.into());
        self
    }
}

/// The outermost type constructors of a term, and of what is needed there.
#[derive(Clone, Copy, Default)]
pub struct TypeHeads {
    /// Whether the conflict goes away when the term is typed apart from its surroundings.
    pub is_well_typed_alone: bool,
    pub found: Option<Entity>,
    pub needed: Option<Entity>,
    pub needs_string: bool,
    /// Whether the needed type has arguments, as `m a` has.
    pub needs_container: bool,
}

impl TypeHeads {
    /// Whether nothing is known of the needed type.
    pub fn needs_any_type(self) -> bool {
        self.needed.is_none() && !self.needs_container
    }
}

/// Makes the repairs for the suspects of one unit.
pub struct RepairGenerator<'w, 'a> {
    pub source: &'w ProgramText<'a>,
    pub scope: &'w Scope<'a>,
    pub checker: &'w mut Checker<'a>,
    pub contents: &'w Contents<'a>,
    /// Whether the unit has a signature.
    pub is_signed: bool,
    pub suspects: &'w FxHashSet<Place>,
    pub repairs: Vec<Repair>,
}

impl RepairGenerator<'_, '_> {
    pub fn generate(
        mut self,
        place: Place,
        parent: Option<TermId>,
        heads: TypeHeads,
    ) -> Vec<Repair> {
        match place {
            Place::Pattern(pattern) => self.repair_pattern(pattern),
            Place::Term(term) => {
                if heads.is_well_typed_alone {
                    self.repair_name(term);
                    self.repair_value(term, parent, heads);
                    self.repair_statement(term);
                    self.repair_lambda(term);
                }
                match self
                    .source
                    .call(term)
                    .filter(|_| self.source.span(term).range().len() <= LONGEST)
                {
                    Some(call) if call.form == Form::Prefix => {
                        self.repair_call(call, parent, heads)
                    }
                    Some(call) if call.form == Form::Infix => self.repair_operation(call),
                    _ => {}
                }
            }
            _ => {}
        }
        self.repairs
    }

    fn offer(
        &mut self,
        kind: RepairKind,
        span: Span,
        message: impl Into<String>,
        edits: Vec<Edit>,
    ) -> &mut Repair {
        let position = self.repairs.len();
        self.repairs.push(Repair::new(kind, span, message.into(), edits));
        &mut self.repairs[position]
    }

    fn is_suspect(&self, term: TermId) -> bool {
        self.suspects.contains(&Place::Term(term))
    }

    fn resolved(&self, name: &str) -> Option<Entity> {
        self.scope.resolve(Namespace::Value, Path { qualifier: None, name: Name::new(name) })
    }

    /// What a library name means here, unless the file has its own.
    fn imported(&self, name: &str) -> Option<Entity> {
        self.resolved(name).filter(|entity| entity.origin != self.source.program.origin)
    }

    fn subject(&self, term: TermId) -> String {
        self.source.subject(Place::Term(term))
    }

    fn is_unused(&self, variable: VariableId) -> bool {
        self.contents.mentions(variable) == 0
    }

    fn is_local(&self, term: TermId) -> bool {
        matches!(*self.source.term(term), Term::Variable(variable) if self.contents.binds(variable))
    }

    /// Whether a term is the only use of a local name.
    fn is_only_use(&self, term: TermId) -> bool {
        matches!(*self.source.term(term), Term::Variable(variable)
            if self.contents.mentions(variable) == 1 && self.contents.binds(variable))
    }
}

fn surround(span: Span, before: impl Into<String>, after: &str) -> Vec<Edit> {
    let mut edits = vec![Edit::insert(span.start, before), Edit::insert(span.end, after)];
    edits.retain(|edit| !edit.text.is_empty());
    edits
}

/// Replaces the brackets with which a span starts and ends.
fn rebracket(span: Span, open: &str, close: &str) -> Vec<Edit> {
    vec![
        Edit::replace(Span { end: span.start + 1, ..span }, open),
        Edit::replace(Span { start: span.end - 1, ..span }, close),
    ]
}
