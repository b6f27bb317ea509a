//! The heads of derived instances, with their `via` types, at the kinds that the class needs.

use super::Deriver;
use crate::infer::Place;
use crate::infer::declarations::DataType;
use crate::infer::fault::{DerivingFault, Feature, InstanceFault};
use crate::infer::kinds::Context;
use crate::infer::solve::is_built_in;
use crate::source::{Extension, Span};
use crate::trs::{
    Deriving, InstanceDeclaration, Program, Signature, Strategy, TypeTerm, TypeTermId,
    TypeVariableId,
};
use crate::types::{Binder, Entity, Node, Quantifier, Store, TypeId, TypeIds, known};

/// Whether it is `deriving instance _ => ...`.
pub(in crate::infer) fn infers_context(program: &Program, instance: &InstanceDeclaration) -> bool {
    matches!(instance.context[..], [only] if matches!(program[only].value, TypeTerm::Wildcard))
}

/// The variables of a class or `via` type, implicit or after `forall`, and the type itself.
fn unquantified(program: &Program, signature: &Signature) -> (Vec<TypeVariableId>, TypeTermId) {
    match &program[signature.body].value {
        TypeTerm::Forall(prefix, body) if prefix.context.is_empty() && !prefix.is_visible => {
            ([&signature.implicit[..], &prefix.variables[..]].concat(), *body)
        }
        _ => (signature.implicit.to_vec(), signature.body),
    }
}

fn written_via(
    program: &Program,
    strategy: Option<&Strategy>,
) -> (Vec<TypeVariableId>, Option<TypeTermId>) {
    let Some(Strategy::Via(signature)) = strategy else { return (Vec::new(), None) };
    let (variables, via) = unquantified(program, signature);
    (variables, Some(via))
}

impl Deriver<'_, '_> {
    /// The scheme of a `deriving instance`, and its `via` type.
    pub fn standalone_head(
        &mut self,
        declaration: &InstanceDeclaration,
        strategy: Option<&Strategy>,
    ) -> (Quantifier, Option<TypeId>) {
        let (program, mut context) = (self.program, &declaration.context[..]);
        if infers_context(program, declaration) {
            let span = program[context[0]].span;
            self.log.require(Extension::PartialTypeSignatures, span, Feature::InferredContext);
            context = &[];
        }
        let (mut variables, via) = written_via(program, strategy);
        variables.extend(&declaration.variables);
        let scheme = self.kinds().generalised(|kinds| {
            kinds.implicitly(&variables, program[declaration.head].span, |kinds| {
                let mut body = kinds.check(declaration.head, Store::CONSTRAINT);
                let context = kinds.check_context(context, Context::Instance);
                if let Some(via) = via {
                    let subject = kinds.store.spine(body).1.last().copied();
                    let kind = subject.and_then(|it| kinds.environment.kind_of(kinds.store, it));
                    let kind = kind.unwrap_or_else(|| kinds.store.meta());
                    let via = kinds.check_argument(via, kind);
                    body = kinds.store.function(via, body);
                }
                kinds.store.forall(TypeIds::new(), context, body)
            })
        });
        self.without_via(scheme, via.is_some())
    }

    /// A head is quantified together with its `via` type as `via -> head`. This parts them again.
    fn without_via(&mut self, scheme: TypeId, has_via: bool) -> (Quantifier, Option<TypeId>) {
        let scheme = self.store.quantifier(scheme);
        match self.store.as_function(scheme.body).filter(|_| has_via) {
            Some((via, body)) => (Quantifier { body, ..scheme }, Some(via)),
            None => (scheme, None),
        }
    }

    /// The class, scheme and `via` type of the instance that a clause asks for. The type's variables
    /// may take whatever kinds the class needs.
    pub(super) fn clause_head(
        &mut self,
        data_type: &DataType,
        clause: &Deriving,
        span: Span,
    ) -> Option<(Entity, Quantifier, Option<TypeId>)> {
        let mark = self.kinds().enter();
        let template = self.store.quantifier(data_type.head);
        let opened = self.store.instantiate(template.clone());
        for &written in &data_type.written {
            let own = template.variables.iter().position(|&it| {
                self.store.bound_binder(it).span == Some(self.program[written].span)
            });
            own.into_iter().for_each(|at| self.type_variables.bind(written, opened.variables[at]));
        }
        let (mut variables, via) = written_via(self.program, clause.strategy.as_ref());
        let (own, class) = unquantified(self.program, &clause.class);
        variables.extend(own);
        let metas = self.kinds().bind_metas(&variables);
        let found = self.applied_class(opened.body, class, via, span);
        if let (Some((class, _, Some(parameter))), None | Some(Strategy::Stock)) =
            (found, &clause.strategy)
        {
            self.unify_container_kinds(class, opened.body, parameter);
        }
        self.kinds().leave(mark);
        let (class, body, _) = found?;
        let mut named = Vec::new();
        for (&meta, &bound) in opened.variables.iter().zip(&template.variables) {
            named.push((self.store.expand(meta), self.store.bound_binder(bound).name));
        }
        for (&meta, &written) in metas.iter().zip(&variables) {
            named.push((self.store.expand(meta), Some(self.program[written].name)));
        }
        let mut variables = Vec::new();
        for meta in self.store.metas(&[body], self.store.level) {
            let name = named.iter().find(|it| it.0 == meta).and_then(|it| it.1);
            variables.push((meta, Binder { name, ..self.store.bound_binder(meta) }));
        }
        let scheme = self.store.close_over(&variables, &[], body);
        let (scheme, via) = self.without_via(scheme, via.is_some());
        Some((class, scheme, via))
    }

    /// The class of a clause, and the kind of the one argument that it lacks.
    fn clause_class(
        &mut self,
        written: TypeTermId,
        span: Span,
    ) -> Option<(Entity, TypeId, TypeId)> {
        let kind = self.store.meta();
        let partial = self.kinds().check(written, kind);
        let class = match self.store.head(partial) {
            Node::Error | Node::Constructor(known::TYPEABLE) => return None,
            Node::Constructor(class) if is_built_in(class) => {
                self.log.fault(span, InstanceFault::BuiltIn(class.name));
                return None;
            }
            Node::Constructor(class) => self.environment.class(self.store, class).map(|_| class),
            _ => None,
        };
        if let Some(&family) = self.store.family_applications(partial).first() {
            self.log.fault(span, InstanceFault::FamilyInHead(self.store.export(family)));
            return None;
        }
        match (class, self.store.kind_arity(kind), self.store.as_function(kind)) {
            (Some(class), (1, _), Some((lacking, _))) => Some((class, partial, lacking)),
            _ => {
                self.log.fault(span, DerivingFault::NotUnaryClass(self.store.export(partial)));
                None
            }
        }
    }

    /// The clause's class applied to `whole`, less as many arguments as the class's kind asks for.
    /// With it, the last argument of `whole` if that is left out.
    fn applied_class(
        &mut self,
        whole: TypeId,
        class: TypeTermId,
        via: Option<TypeTermId>,
        span: Span,
    ) -> Option<(Entity, TypeId, Option<TypeId>)> {
        let (class, partial, wanted_kind) = self.clause_class(class, span)?;
        let (owner, mut dropped) = (self.store.head_constructor(whole)?.name, TypeIds::new());
        let subject = (0..self.store.kind_arity(wanted_kind).0).try_fold(whole, |subject, _| {
            let (function, last) = self.store.as_apply(subject)?;
            dropped.push(last);
            Some(function)
        });
        let subject = subject.filter(|&subject| {
            let kind = self.environment.kind_of(self.store, subject).unwrap_or(Store::ERROR);
            self.solver().equate_kinds(wanted_kind, kind, Place::Other(span))
        });
        let Some(subject) = subject else {
            let kind = self.store.export(wanted_kind);
            self.log.fault(span, DerivingFault::Kind { class: class.name, owner, kind });
            return None;
        };
        let mut body = self.store.apply(partial, subject);
        if let Some(via) = via {
            let via = self.kinds().check_argument(via, wanted_kind);
            body = self.store.function(via, body);
        }
        let mut taken =
            if dropped.is_empty() { TypeIds::new() } else { self.store.variables(&[body]) };
        for &argument in &dropped {
            let argument = self.store.expand(argument);
            if !self.store.is_variable(argument) || taken.contains(&argument) {
                self.log.fault(span, DerivingFault::MentionsDroppedParameter);
                return None;
            }
            taken.push(argument);
        }
        Some((class, body, dropped.first().copied()))
    }
}
