//! The types in `RULES` pragmas, and in the `SPECIALISE` pragmas of instances.

use super::Generator;
use crate::infer::solve::Expected;
use crate::infer::{Need, Place, Reason};
use crate::source::{Name, Span, Spanned};
use crate::trs::{Signature, TermId, TypedPragma, VariableId};
use crate::types::{Binder, Store, TypeId, TypeIds, Visibility};

impl Generator<'_, '_> {
    pub fn check_pragma(&mut self, pragma: &Spanned<TypedPragma>) {
        self.scoped(|generator| match pragma.value {
            TypedPragma::Rewrite { ref variables, left, right } => {
                generator.check_rewrite_rule(variables, left, right, pragma.span);
            }
            TypedPragma::SpecialInstance { instance, ref special } => {
                let (scheme, place) =
                    (generator.kinds().instance_scheme(special), Place::Type(special.head));
                let span = generator.program[special.head].span;
                let ty = generator.enter_quantifier(scheme, &[], span, true);
                let head = generator.use_instance(instance, place);
                generator.equate(Expected::new(ty, Reason::Signature(span)), head, place);
            }
            TypedPragma::SpecialMethod { instance, method, ref special } => {
                let (scheme, place) =
                    (generator.kinds().signature(special), Place::Type(special.body));
                let span = generator.program[special.body].span;
                let ty = generator.skolemise(scheme, &[], span);
                let head = generator.use_instance(instance, place);
                let general = generator.method_type(method, head, span);
                generator.subsume(Expected::new(ty, Reason::Signature(span)), general, place);
            }
        });
    }

    /// The head of an instance at fresh metavariables, whose context is then wanted.
    fn use_instance(&mut self, instance: usize, place: Place) -> TypeId {
        let opened = self.store.instantiate(self.declared.instance_heads[instance].clone());
        self.solver().want_all(&opened.context, place, Need::Use);
        opened.body
    }

    /// Both sides have one type, and the right side may need only what the left side needs.
    fn check_rewrite_rule(
        &mut self,
        variables: &[(VariableId, Option<Signature>)],
        left: TermId,
        right: TermId,
        span: Span,
    ) {
        let outside = self.store.level;
        self.store.level += 1;
        let mut types = TypeIds::new();
        for (variable, signature) in variables {
            let scheme = match signature {
                Some(signature) => self.rule_annotation(signature),
                None => self.store.meta(),
            };
            self.variables.get_mut(*variable).scheme = scheme;
            types.push(scheme);
        }
        let (mark, whole) = (self.constraints.mark(), self.store.meta());
        self.check(left, Expected::new(whole, Reason::Open));
        let wanted: TypeIds = self.constraints.since(mark).iter().map(|it| it.constraint).collect();
        let level = self.store.level;
        let free: Vec<bool> = wanted.iter().map(|&it| !self.store.has_skolem(it, level)).collect();
        self.constraints.remove(mark, &free);
        let given: TypeIds =
            wanted.into_iter().zip(free).filter_map(|(it, free)| free.then_some(it)).collect();
        // Only for what the functional dependencies decide.
        self.solver().unmet(|solver| solver.want_all(&given, Place::Term(left), Need::Use));
        self.solver().give(&given, span, false);
        self.check(right, Expected::new(whole, Reason::Open));
        self.solver().solve(mark);
        types.extend(given.into_iter().chain([whole]));
        for meta in self.store.metas(&types, outside) {
            if self.store.level_of(meta) < self.store.refinement.touchable_from {
                continue;
            }
            self.make_skolem(meta, None, span);
        }
    }

    /// The variables that it binds stand for every type.
    fn rule_annotation(&mut self, signature: &Signature) -> TypeId {
        self.kinds().bind_metas(&signature.implicit);
        let annotated = self.kinds().check(signature.body, Store::TYPE);
        let span = self.program[signature.body].span;
        self.kinds().check_rank_one(annotated, span);
        for &id in &signature.implicit {
            let written = &self.program[id];
            self.make_skolem(self.type_variables.meaning(id), Some(written.name), written.span);
        }
        annotated
    }

    fn make_skolem(&mut self, meta: TypeId, name: Option<Name>, span: Span) {
        let kind = self.store.variable_kind(meta).unwrap_or(Store::ERROR);
        let binder = Binder {
            name,
            visibility: Visibility::Specified,
            span: Some(span),
            ..Binder::inferred(kind)
        };
        let skolem = self.store.skolem(binder);
        self.equate(Expected::new(meta, Reason::Open), skolem, Place::Other(span));
    }
}
