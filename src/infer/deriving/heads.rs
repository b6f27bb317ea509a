//! The heads of derived instances, with their `via` types, at the kinds that the class needs.

use super::Deriver;
use crate::infer::Place;
use crate::infer::declarations::DataType;
use crate::infer::fault::{DerivingFault, Feature, InstanceFault};
use crate::infer::kinds::{Context, KindChecker};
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
        let span = program[declaration.head].span;
        let instance = |kinds: &mut KindChecker, via: Option<TypeId>| {
            kinds.generalised(|kinds| {
                kinds.implicitly(&declaration.variables, span, |kinds| {
                    let head = kinds.check(declaration.head, Store::CONSTRAINT);
                    let context = kinds.check_context(context, Context::Instance);
                    let body = kinds.store.functions(via.as_slice(), head);
                    kinds.store.forall(TypeIds::new(), context, body)
                })
            })
        };
        let mut kinds = self.kinds();
        let (variables, Some(via)) = written_via(program, strategy) else {
            let scheme = instance(&mut kinds, None);
            return self.without_via(scheme, false);
        };
        // The kinds in the `via` type are generalised before the instance is read.
        let via = kinds.generalised(|kinds| {
            kinds.implicitly(&variables, span, |kinds| {
                let kind = kinds.store.meta();
                kinds.check_argument(via, kind)
            })
        });
        let (via, mark) = (kinds.store.quantifier(via), kinds.enter());
        let via = kinds.store.open(via, |store, _, binder| store.skolem(binder));
        kinds.rebind(&variables, &via.variables);
        let inner = instance(&mut kinds, Some(via.body));
        kinds.leave(mark);
        let scheme = kinds.close(&via.variables, &[], inner, span);
        let (template, mark) = (kinds.store.flat_quantifier(scheme), kinds.enter());
        let mut opened = self.store.instantiate(template.clone());
        if let Some((via, head)) = self.store.as_function(opened.body)
            && let Some(&subject) = self.store.spine(head).1.last()
            && let Some(kind) = self.environment.kind_of(self.store, subject)
        {
            opened.body = self.with_via(via, kind, head, span);
        }
        self.kinds().leave(mark);
        let scheme = self.requantify(&template, &opened);
        self.without_via(scheme, true)
    }

    /// Quantifies again what is left of the metavariables that `template` was opened with, under their names.
    fn requantify(&mut self, template: &Quantifier, opened: &Quantifier) -> TypeId {
        let parts: TypeIds = opened.context.iter().copied().chain([opened.body]).collect();
        let mut variables = Vec::new();
        for meta in self.store.metas(&parts, self.store.level) {
            let name =
                opened.variables.iter().zip(&template.variables).find_map(|(&own, &bound)| {
                    self.store.bound_binder(bound).name.filter(|_| self.store.expand(own) == meta)
                });
            variables.push((meta, Binder { name, ..self.store.bound_binder(meta) }));
        }
        self.store.close_over(&variables, &opened.context, opened.body)
    }

    /// `via -> head`, where the `via` type must have the kind of the head's last argument.
    fn with_via(&mut self, via: TypeId, kind: TypeId, head: TypeId, span: Span) -> TypeId {
        let own = self.environment.kind_of(self.store, via).unwrap_or(Store::ERROR);
        let via = self.kinds().expect_kind(via, own, kind, span);
        self.store.function(via, head)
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
        let template = self.written_clause(data_type, clause);
        let has_via = matches!(clause.strategy, Some(Strategy::Via(_)));
        let mark = self.kinds().enter();
        let opened = self.store.instantiate(template.clone());
        let count = usize::from(!self.is_bare(clause)) + usize::from(has_via);
        let (mut written, whole) = self.store.fields_and_result(opened.body, count);
        if written.is_empty() {
            let kind = self.store.meta();
            written.push(self.kinds().check(clause.class.body, kind));
        }
        let found = self.applied_class(whole, written[0], written.get(1).copied(), span);
        if let (Some((class, _, Some(parameter))), None | Some(Strategy::Stock)) =
            (found, &clause.strategy)
        {
            let solutions = self.store.solutions();
            self.unify_container_kinds(class, whole, parameter);
            // GHC asks for the superclasses at the kinds as they were, where they have no instance.
            if class == known::TRAVERSABLE && self.store.solutions() != solutions {
                self.log.fault(span, DerivingFault::OpenContainerKind);
            }
        }
        self.kinds().leave(mark);
        let (class, body, _) = found?;
        let scheme = self.requantify(&template, &Quantifier { body, ..opened });
        let (scheme, via) = self.without_via(scheme, has_via);
        Some((class, scheme, via))
    }

    /// Whether a clause is just the name of a class, which can mention no variable.
    fn is_bare(&self, clause: &Deriving) -> bool {
        matches!(self.program[clause.class.body].value, TypeTerm::Constructor(_))
            && !matches!(clause.strategy, Some(Strategy::Via(_)))
    }

    /// `forall variables. class -> via -> data type`, or only the type if the clause is bare. What
    /// is written is checked while the variables are rigid.
    fn written_clause(&mut self, data_type: &DataType, clause: &Deriving) -> Quantifier {
        let template = self.store.quantifier(data_type.head);
        if self.is_bare(clause) {
            return template;
        }
        let (mut variables, via) = written_via(self.program, clause.strategy.as_ref());
        let (own, class) = unquantified(self.program, &clause.class);
        variables.extend(own);
        let mut kinds = self.kinds();
        let mark = kinds.enter();
        let opened = kinds.store.open(template, |store, _, binder| store.skolem(binder));
        kinds.rebind(&data_type.written, &opened.variables);
        kinds.bind_skolems(&variables);
        let [class_kind, via_kind] = [(); 2].map(|()| kinds.store.meta());
        let mut parts = vec![kinds.check(class, class_kind)];
        parts.extend(via.map(|via| kinds.check_argument(via, via_kind)));
        kinds.leave(mark);
        let body = self.store.functions(&parts, opened.body);
        let mut free = self.store.variables(&[body]);
        free.retain(|&mut it| !matches!(self.store.node(it), Node::Bound(_)));
        let free: Vec<_> = free.into_iter().map(|it| (it, self.store.bound_binder(it))).collect();
        let closed = self.store.close_over(&free, &[], body);
        self.store.quantifier(closed)
    }

    /// The class of a clause, and the kind of the one argument that it lacks.
    fn clause_class(&mut self, partial: TypeId, span: Span) -> Option<(Entity, TypeId)> {
        let kind = self.environment.kind_of(self.store, partial)?;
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
            (Some(class), (1, _), Some((lacking, _))) => Some((class, lacking)),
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
        partial: TypeId,
        via: Option<TypeId>,
        span: Span,
    ) -> Option<(Entity, TypeId, Option<TypeId>)> {
        let (class, wanted_kind) = self.clause_class(partial, span)?;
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
            body = self.with_via(via, wanted_kind, body, span);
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
