//! Whole written types: signatures, annotations, type arguments and instance heads.

use super::{Context, KindChecker};
use crate::infer::fault::{DeclarationFault, Fault};
use crate::source::Span;
use crate::trs::{InstanceDeclaration, Signature, TypeTerm, TypeTermId, TypeVariableId};
use crate::types::{Node, Quantifier, Store, TypeId, TypeIds};

/// A signature with wildcards, whose variables and wildcards are all metavariables.
pub(in crate::infer) struct Partial {
    /// Those that it names, which must turn out to be distinct variables.
    pub variables: Vec<(TypeVariableId, TypeId)>,
    pub context: TypeIds,
    /// Its context ends in `_`.
    pub has_more_constraints: bool,
    pub body: TypeId,
}

/// The type of a pattern synonym, laid out as a constructor's is for a pattern.
pub(in crate::infer) struct PatternType {
    pub scheme: TypeId,
    pub universal: usize,
    pub required: usize,
}

impl KindChecker<'_, '_> {
    /// The valid, closed type of a value's signature or annotation.
    pub fn signature(&mut self, signature: &Signature) -> TypeId {
        let scheme = self.open_signature(signature);
        let span = self.program[signature.body].span;
        let valid = self.check_custom_errors(scheme, span) && self.check_ambiguity(scheme, span);
        if valid { scheme } else { Store::ERROR }
    }

    /// Like [`Self::signature`], without the checks that need the instances.
    pub fn open_signature(&mut self, signature: &Signature) -> TypeId {
        let span = self.program[signature.body].span;
        let scheme = self.generalised(|kinds| {
            kinds.implicitly(&signature.implicit, span, |kinds| {
                kinds.check(signature.body, Store::TYPE)
            })
        });
        self.check_rank_one(scheme, span);
        scheme
    }

    pub fn kind_signature(&mut self, signature: &Signature) -> TypeId {
        let span = self.program[signature.body].span;
        self.generalised(|kinds| {
            kinds.implicitly(&signature.implicit, span, |kinds| kinds.kind(signature.body))
        })
    }

    /// The type that `inside` gives, quantified over the kinds that nothing in it decides.
    pub fn generalised(&mut self, inside: impl FnOnce(&mut Self) -> TypeId) -> TypeId {
        let mark = self.enter();
        let found = inside(self);
        self.leave(mark);
        self.generalise(found)
    }

    /// The type that `inside` gives, quantified over variables whose order is free.
    pub fn implicitly(
        &mut self,
        written: &[TypeVariableId],
        span: Span,
        inside: impl FnOnce(&mut Self) -> TypeId,
    ) -> TypeId {
        if written.is_empty() {
            return inside(self);
        }
        let mark = self.enter();
        let skolems = self.bind_skolems(written);
        let body = inside(self);
        self.leave(mark);
        let skolems = self.in_dependency_order(&skolems);
        self.close(&skolems, &[], body, span)
    }

    /// The variables that a pattern's annotation binds stand for whatever types they meet.
    pub fn pattern_annotation(
        &mut self,
        binds: &[TypeVariableId],
        annotation: TypeTermId,
    ) -> TypeId {
        self.bind_metas(binds);
        let annotated = self.check(annotation, Store::TYPE);
        self.check_monomorphic(annotated, self.program[annotation].span);
        annotated
    }

    /// An instance's variables and context, with its head as the body.
    pub fn instance_scheme(&mut self, declaration: &InstanceDeclaration) -> Quantifier {
        let span = self.program[declaration.head].span;
        let scheme = self.generalised(|kinds| {
            kinds.implicitly(&declaration.variables, span, |kinds| {
                let head = kinds.check(declaration.head, Store::CONSTRAINT);
                let context = kinds.check_context(&declaration.context, Context::Instance);
                kinds.store.forall(TypeIds::new(), context, head)
            })
        });
        self.store.quantifier(scheme)
    }

    pub fn partial_signature(&mut self, signature: &Signature) -> Partial {
        let (mut written, mut rest, mut constraints) =
            (signature.implicit.to_vec(), signature.body, Vec::<TypeTermId>::new());
        while let TypeTerm::Forall(prefix, body) = &self.program[rest].value
            && constraints.is_empty()
        {
            written.extend(&prefix.variables);
            constraints.extend(&prefix.context);
            rest = *body;
        }
        self.bind_metas(signature.wildcards.as_deref().unwrap_or_default());
        let metas = self.bind_metas(&written);
        let has_more_constraints = constraints
            .pop_if(|&mut last| matches!(self.program[last].value, TypeTerm::Wildcard))
            .is_some();
        let context = self.check_context(&constraints, Context::Signature);
        let body = self.check(rest, Store::TYPE);
        Partial {
            variables: written.into_iter().zip(metas).collect(),
            context,
            has_more_constraints,
            body,
        }
    }

    /// `forall universal. required => forall existential. provided => type`, for a pattern with
    /// `arity` arguments. An implicit variable is universal if the result or a requirement mentions it.
    pub fn pattern_signature(&mut self, signature: &Signature, arity: usize) -> PatternType {
        let (span, mut rest) = (self.program[signature.body].span, signature.body);
        let (outer, inner) = (self.enter(), self.enter());
        let implicit = self.bind_skolems(&signature.implicit);
        let [(universal, required), (existential, provided)] =
            [(); 2].map(|()| self.pattern_prefix(&mut rest));
        let body = self.check(rest, Store::TYPE);
        self.leave(inner);
        let (_, result) = self.store.fields_and_result(body, arity);
        let visible: TypeIds = universal.iter().chain(&required).copied().chain([result]).collect();
        let visible = self.store.variables(&visible);
        let implicit = self.in_dependency_order(&implicit);
        let (mut variables, hidden): (TypeIds, TypeIds) =
            implicit.into_iter().partition(|it| visible.contains(it));
        variables.extend(universal);
        let count = variables.len();
        variables.extend(hidden.into_iter().chain(existential.iter().copied()));
        let context: TypeIds = required.iter().chain(&provided).copied().collect();
        let fault: Option<Fault> = match self.store.view(result) {
            _ if self.store.has_error(body) => None,
            Node::Error => Some(DeclarationFault::PatternArity(arity).into()),
            _ if self.store.as_forall(result).is_some() => {
                Some(DeclarationFault::PolymorphicPattern.into())
            }
            _ if self.store.variables(&[result]).iter().any(|it| existential.contains(it)) => {
                Some(DeclarationFault::ExistentialInResult.into())
            }
            _ => None,
        };
        let closed = self.close(&variables, &context, body, span);
        self.leave(outer);
        let scheme = self.generalise(closed);
        let (scheme, universal) =
            self.with_universal_first(scheme, variables.len() - count, required.len(), arity);
        let scheme = fault.map_or(scheme, |fault| {
            self.log.fault(span, fault);
            Store::ERROR
        });
        PatternType { scheme, universal, required: required.len() }
    }

    /// An inferred kind variable is existential if only the last `existential` variables need it.
    /// Gives the scheme with such variables after the universal ones, and the number of those.
    fn with_universal_first(
        &mut self,
        scheme: TypeId,
        existential: usize,
        required: usize,
        arity: usize,
    ) -> (TypeId, usize) {
        let Quantifier { variables, context, body } = self.store.quantifier(scheme);
        let candidates = &variables[..variables.len().saturating_sub(existential)];
        let mut visible: TypeIds = candidates
            .iter()
            .copied()
            .filter(|&it| self.store.bound_binder(it).name.is_some())
            .collect();
        visible.extend(
            context
                .iter()
                .copied()
                .take(required)
                .chain([self.store.fields_and_result(body, arity).1]),
        );
        let visible = self.store.variables(&visible);
        let (mut ordered, hidden): (TypeIds, TypeIds) = variables
            .iter()
            .copied()
            .partition(|it| candidates.contains(it) && visible.contains(it));
        let universal = ordered.len();
        ordered.extend(hidden);
        (self.store.forall(ordered, context, body), universal)
    }

    /// Takes `forall variables. context =>` off a written type.
    fn pattern_prefix(&mut self, rest: &mut TypeTermId) -> (TypeIds, TypeIds) {
        let program = self.program;
        let TypeTerm::Forall(prefix, body) = &program[*rest].value else {
            return Default::default();
        };
        *rest = *body;
        (
            self.bind_skolems(&prefix.variables),
            self.check_context(&prefix.context, Context::Signature),
        )
    }
}
