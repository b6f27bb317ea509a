//! `RULES`, `ANN`, and `SPECIALISE` within an instance.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowerer;
use crate::source::{Code, Diagnostic, Extension, Id, Name, Span, Spanned};
use crate::syntax::tree::{
    Declaration, DeclarationId, Expression, ExpressionId, Literal, Overlap, Pragma, RewriteRule,
};
use crate::trs::{
    Form, InstanceBody, InstanceDeclaration, Term, TermId, TypeTerm, TypedPragma, VariableId,
};
use crate::types::{Namespace, known};

impl<'m> Lowerer<'m, '_> {
    pub(super) fn rewrite_rule(&mut self, rule: &RewriteRule) {
        let (mark, mut variables) = (self.mark(), Vec::new());
        self.in_rewrite_rule = true;
        let binder = self.binder(rule.span);
        for &(name, written) in &rule.variables {
            let signature = written.map(|written| self.pattern_signature(written));
            for &variable in signature.iter().flat_map(|signature| &signature.implicit) {
                self.bind_type_variable(variable);
            }
            variables.push((self.bind(name, binder), signature));
        }
        let start = self.nodes.terms.len();
        let left = self.term(rule.left);
        let own: Vec<VariableId> = variables.iter().map(|(variable, _)| *variable).collect();
        self.check_left_side(rule.left, left, &own);
        self.check_all_matched(&own, start);
        let right = self.term(rule.right);
        self.in_rewrite_rule = false;
        self.restore(mark);
        self.add_pragma(rule.span, TypedPragma::Rewrite { variables, left, right });
    }

    fn add_pragma(&mut self, span: Span, value: TypedPragma) {
        self.pragmas.push(Spanned { value, span });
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
            let message = "the left side of a rule must be a function's name with its arguments";
            let span = self.tree.expressions[written].span;
            let help = "the name can't be in parentheses, or be one of the rule's own variables";
            self.report(Diagnostic::new(Code::InvalidPragma, span, message).with_help(help));
        }
    }

    /// The terms from `start` on must mention each variable.
    fn check_all_matched(&mut self, variables: &[VariableId], start: usize) {
        let mention = |index| match self.nodes.terms[Id::new(index)].value {
            Term::Variable(variable) => Some(variable),
            _ => None,
        };
        let matched: FxHashSet<_> = (start..self.nodes.terms.len()).filter_map(mention).collect();
        for &variable in variables.iter().filter(|variable| !matched.contains(variable)) {
            let unmatched = &self.nodes.variables[variable];
            let message = format!("`{}` must appear on the left side of its rule", unmatched.name);
            self.error(Code::InvalidPragma, unmatched.span, message);
        }
    }

    /// GHC runs the value of an `ANN` pragma, so only one that is plainly a string can be judged.
    pub(super) fn annotation(
        &mut self,
        subject: Option<Spanned<Name>>,
        is_type: bool,
        value: ExpressionId,
    ) {
        let namespace = if is_type { Namespace::Type } else { Namespace::Value };
        if let Some(Spanned { value: name, span }) = subject
            && !self.scope.defined.contains_key(&(namespace, name))
            && !self.broken.contains(&name)
        {
            let message = format!("this pragma is about `{name}`, which this file does not define");
            self.error(Code::UnboundName, span, message);
        }
        let value = self.term(value);
        let terms = &self.nodes.terms;
        let (text, is_string) = match &terms[value].value {
            Term::Annotated(inner, signature) => {
                let written = &self.nodes.type_terms[signature.body].value;
                (*inner, matches!(written, TypeTerm::Constructor(known::STRING)))
            }
            _ => (value, !self.has(Extension::OverloadedStrings)),
        };
        if !is_string || !matches!(terms[text].value, Term::Literal(Literal::String(_))) {
            let message = "an `ANN` pragma with anything but a `String` is not supported";
            self.error(Code::UnsupportedConstruct, terms[value].span, message);
        }
    }

    /// The `SPECIALISE` pragmas among the `declarations` of the instance at position `instance`.
    pub(super) fn specialisations(
        &mut self,
        instance: usize,
        lowered: &InstanceDeclaration,
        declarations: &'m [DeclarationId],
    ) {
        let InstanceBody::Methods(definitions) = &lowered.body else { return };
        let methods = std::cell::LazyCell::new(|| -> FxHashMap<_, _> {
            definitions.iter().filter_map(|it| it.method).map(|it| (it.name, it)).collect()
        });
        for &id in declarations {
            let Spanned { value: Declaration::Pragma(ref pragma), span } =
                self.tree.declarations[id]
            else {
                continue;
            };
            match **pragma {
                Pragma::SpecialiseInstance(head) => {
                    let special = self.instance_head(span, Overlap::None, head);
                    self.add_pragma(span, TypedPragma::SpecialInstance { instance, special });
                }
                Pragma::Specialise { name, ref types } => {
                    let Some(&method) = methods.get(&name.value.name) else { continue };
                    for &written in types {
                        let special = self.signature(written);
                        let pragma = TypedPragma::SpecialMethod { instance, method, special };
                        self.add_pragma(span, pragma);
                    }
                }
                _ => {}
            }
        }
    }
}
