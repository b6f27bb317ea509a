//! The types in `RULES` pragmas, and in the `SPECIALISE` pragmas of instances.

use crate::infer::constraints::Expected;
use crate::infer::{Checker, Need, Place, Reason};
use crate::source::{Name, Span, Spanned};
use crate::trs::{Signature, TermId, TypedPragma, VariableId};
use crate::types::{Binder, Store, TypeId, TypeIds};

impl Checker<'_> {
    pub(in crate::infer) fn check_pragma(&mut self, pragma: &Spanned<TypedPragma>) {
        self.scoped(|checker| match pragma.value {
            TypedPragma::Rewrite { ref variables, left, right } => {
                checker.check_rewrite_rule(variables, left, right, pragma.span);
            }
            TypedPragma::SpecialInstance { instance, ref special } => {
                let (scheme, place) = (checker.instance_scheme(special), Place::Type(special.head));
                let span = checker.program[special.head].span;
                let to_be = checker.assume_quantifier(scheme, &[], span, true);
                let head = checker.use_instance(instance, place);
                checker.equate(Expected::new(to_be, Reason::Signature(span)), head, place);
            }
            TypedPragma::SpecialMethod { instance, method, ref special } => {
                let (scheme, place) = (checker.signature(special), Place::Type(special.body));
                let span = checker.program[special.body].span;
                let to_be = checker.skolemise(scheme, &[], span);
                let head = checker.use_instance(instance, place);
                let general = checker.method_type(method, head, span);
                checker.subsume(Expected::new(to_be, Reason::Signature(span)), general, place);
            }
        });
    }

    /// The head of an instance at fresh unknowns, whose context is then wanted.
    fn use_instance(&mut self, instance: usize, place: Place) -> TypeId {
        let opened = self.store.instantiate(self.kinds.instance_heads[instance].clone());
        self.want_all(&opened.context, place, Need::Use);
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
                None => self.store.unknown(),
            };
            self.variable_mut(*variable).scheme = scheme;
            types.push(scheme);
        }
        let (mark, whole) = (self.solver.mark(), self.store.unknown());
        self.check(left, Expected::new(whole, Reason::Open));
        let wanted: TypeIds = self.solver.since(mark).iter().map(|it| it.constraint).collect();
        let level = self.store.level;
        let free: Vec<bool> = wanted.iter().map(|&it| !self.store.has_rigid(it, level)).collect();
        self.solver.remove(mark, &free);
        let given: TypeIds =
            wanted.into_iter().zip(free).filter_map(|(it, free)| free.then_some(it)).collect();
        // Only for what the functional dependencies decide.
        self.unmet(|checker| checker.want_all(&given, Place::Term(left), Need::Use));
        self.give(&given, span, false);
        self.check(right, Expected::new(whole, Reason::Open));
        self.solve(mark);
        types.extend(given.into_iter().chain([whole]));
        for unknown in self.store.unknowns(&types, outside) {
            self.make_rigid(unknown, None, span);
        }
    }

    /// The variables that it binds stand for every type.
    fn rule_annotation(&mut self, signature: &Signature) -> TypeId {
        let annotated = self.open_annotation(&signature.implicit, signature.body);
        self.check_rank_one(annotated, self.program[signature.body].span);
        for &id in &signature.implicit {
            let written = &self.program[id];
            self.make_rigid(self.type_variables[id.index()], Some(written.name), written.span);
        }
        annotated
    }

    fn make_rigid(&mut self, unknown: TypeId, name: Option<Name>, span: Span) {
        let kind = self.store.variable_kind(unknown).unwrap_or(Store::ERROR);
        let binder = Binder { name, kind, inferred: false, opaque: false, span: Some(span) };
        let rigid = self.store.rigid(binder);
        self.equate(Expected::new(unknown, Reason::Open), rigid, Place::Other(span));
    }
}
