//! The pragmas that hold terms: `RULES` and `ANN`.

use rustc_hash::FxHashSet;

use super::TermLowerer;
use crate::lower::fault::PragmaFault;
use crate::lower::types::Position;
use crate::source::{Extension, Id, Name, Spanned};
use crate::syntax::tree::{Expression, ExpressionId, Literal, RewriteRule};
use crate::trs::{Form, Signature, Term, TermId, TypeTerm, TypedPragma, VariableId};
use crate::types::{Namespace, known};

impl TermLowerer<'_, '_, '_> {
    pub fn rewrite_rule(&mut self, rule: &RewriteRule) -> Spanned<TypedPragma> {
        let (mark, mut variables) = (self.mark(), Vec::new());
        // Type variables are scoped in a rule, whatever the extensions.
        let extensions = self.names.extensions;
        self.names.extensions = extensions.with(Extension::ScopedTypeVariables);
        let within = self.pattern_scope(rule.span);
        let binders = rule.types.as_deref().unwrap_or_default();
        // The checker binds the rule's own type variables with the first type.
        let mut types = self.types().type_binders(binders, Position::CLOSED);
        for &(name, written) in &rule.variables {
            let signature = written.map(|written| match rule.types {
                None => self.types().pattern_signature(written),
                Some(_) => Signature {
                    implicit: std::mem::take(&mut types).into(),
                    wildcards: None,
                    body: self.types().type_term(written, Position::CLOSED),
                },
            });
            for &variable in signature.iter().flat_map(|signature| &signature.implicit) {
                self.types().bind_type_variable(variable);
            }
            variables.push((self.bind(name, within), signature));
        }
        let start = self.nodes.terms.len();
        let left = self.term(rule.left);
        let own: Vec<VariableId> = variables.iter().map(|(variable, _)| *variable).collect();
        self.check_left_side(rule.left, left, &own);
        self.check_all_matched(&own, start);
        let right = self.term(rule.right);
        self.names.extensions = extensions;
        self.restore(mark);
        Spanned { value: TypedPragma::Rewrite { variables, left, right }, span: rule.span }
    }

    fn check_left_side(&mut self, written: ExpressionId, left: TermId, own: &[VariableId]) {
        let mut start = written;
        while let Expression::Apply(function, _) | Expression::ApplyType(function, _) =
            self.tree.expressions[start].value
        {
            start = function;
        }
        let head = match self.nodes.terms[left].value {
            Term::Apply { form: Form::Prefix | Form::Infix, function, .. } => function,
            _ => left,
        };
        let named = match self.nodes.terms[head].value {
            Term::Variable(variable) => !own.contains(&variable),
            Term::Symbol(_) | Term::Error => true,
            _ => false,
        };
        if !named || matches!(self.tree.expressions[start].value, Expression::Parenthesised(_)) {
            self.names.report(self.tree.expressions[written].span, PragmaFault::RuleLeftSide);
        }
    }

    /// Each variable must appear in the left side, whose terms are those of the arena from `start` on.
    fn check_all_matched(&mut self, variables: &[VariableId], start: usize) {
        let mention = |index| match self.nodes.terms[Id::new(index)].value {
            Term::Variable(variable) => Some(variable),
            _ => None,
        };
        let matched: FxHashSet<_> = (start..self.nodes.terms.len()).filter_map(mention).collect();
        for &variable in variables.iter().filter(|variable| !matched.contains(variable)) {
            let unmatched = &self.nodes.variables[variable];
            self.names.report(unmatched.span, PragmaFault::UnmatchedVariable(unmatched.name));
        }
    }

    /// GHC runs the value of an `ANN` pragma, so only one that is plainly a string can be judged.
    pub fn annotation(
        &mut self,
        subject: Option<Spanned<Name>>,
        is_type: bool,
        value: ExpressionId,
    ) {
        let namespace = if is_type { Namespace::Type } else { Namespace::Value };
        if let Some(Spanned { value: name, span }) = subject
            && !self.names.scope.defined.contains_key(&(namespace, name))
            && !self.names.recovery.suppressed.contains(&name)
        {
            self.names.report(span, PragmaFault::UndefinedSubject(name));
        }
        let value = self.term(value);
        let terms = &self.nodes.terms;
        let (text, is_string) = match &terms[value].value {
            Term::Annotated(inner, signature) => {
                let written = &self.nodes.type_terms[signature.body].value;
                (*inner, matches!(written, TypeTerm::Constructor(known::STRING)))
            }
            _ => (value, !self.names.has(Extension::OverloadedStrings)),
        };
        if !is_string || !matches!(terms[text].value, Term::Literal(Literal::String(_))) {
            self.names.report(terms[value].span, PragmaFault::AnnotationValue);
        }
    }
}
