//! Signatures with wildcards. The definition is inferred, starting from what the signature says.

use rustc_hash::FxHashSet;

use super::Generator;
use crate::infer::fault::TermFault;
use crate::infer::kinds::{Partial, binder_of};
use crate::infer::solve::{Expected, Member};
use crate::infer::{Need, Place, Reason};
use crate::source::{Extension, Span};
use crate::trs::{Program, Signature, TermId, TypeTerm, TypeTermId};
use crate::types::{Node, Quantifier, Store, TypeId, TypeIds};

pub(super) struct PartialSignature {
    partial: Partial,
    span: Span,
    /// It has one outside the arguments of `@`, where they need no extension.
    has_wildcard: bool,
}

impl PartialSignature {
    /// Call it at the level of the definition. The written context is wanted, so that it ends up in the inferred one.
    pub fn open(generator: &mut Generator, signature: &Signature) -> Self {
        let (partial, span) = (
            generator.kinds().partial_signature(signature),
            generator.program[signature.body].span,
        );
        generator.solver().want_all(&partial.context, Place::Type(signature.body), Need::Use);
        let has_names = signature.wildcards.as_ref().is_some_and(|named| !named.is_empty());
        Self {
            partial,
            span,
            has_wildcard: has_names || has_wildcard(generator.program, signature.body),
        }
    }

    pub fn body(&self) -> TypeId {
        self.partial.body
    }

    /// Whether it lifts the monomorphism restriction.
    pub fn has_context(&self) -> bool {
        self.partial.has_more_constraints || !self.partial.context.is_empty()
    }

    /// The inferred scheme must keep the written variables apart, and need no more than is allowed.
    /// Gives it as the signature spells it.
    pub fn check_inferred(self, generator: &mut Generator, scheme: TypeId) -> TypeId {
        let fault = self.fault(generator, scheme);
        let (Self { partial, span, .. }, store) = (self, &mut *generator.store);
        fault.into_iter().for_each(|fault| generator.log.fault(span, fault));
        // What the signature writes comes first, and can be given with `@`.
        let Quantifier { variables, mut context, body } = store.quantifier(scheme);
        let mut named = TypeIds::new();
        for (written, meta) in partial.variables {
            let variable = store.expand(meta);
            if variables.contains(&variable) && !named.contains(&variable) {
                store.rename(variable, binder_of(generator.program, written, Store::TYPE));
                named.push(variable);
            }
        }
        named.extend_from_slice(&variables);
        let mut ordered = store.variables(&named);
        ordered.retain(|it| variables.contains(it));
        let implied = generator.environment.with_superclasses(store, &partial.context);
        context.retain(|&mut it| !implied.iter().any(|&given| store.equal(given, it)));
        partial.context.iter().for_each(|&it| store.refresh_levels(it));
        context.insert_from_slice(0, &partial.context);
        store.forall(ordered, context, body)
    }

    fn fault(&self, generator: &mut Generator, scheme: TypeId) -> Option<TermFault> {
        let (partial, store) = (&self.partial, &mut *generator.store);
        if store.has_error(scheme) {
            return None;
        }
        let mut seen = FxHashSet::default();
        for &(written, meta) in &partial.variables {
            let meaning = store.expand(meta);
            let is_own = match store.node(meaning) {
                Node::Bound(_) => true,
                Node::Meta { .. } => store.level_of(meaning) > store.level,
                _ => false,
            };
            if !is_own || !seen.insert(meaning) {
                return Some(TermFault::PartialVariable {
                    name: generator.program[written].name,
                    scheme: store.export(scheme),
                });
            }
        }
        let allowed = generator.environment.with_superclasses(store, &partial.context);
        let inferred = store.quantifier(scheme).context;
        let extra =
            inferred.into_iter().find(|&it| !allowed.iter().any(|&given| store.equal(given, it)));
        let simplifies = partial.context.iter().any(|&it| store.needs_flexible_contexts(it));
        if let Some(extra) = extra.filter(|_| !partial.has_more_constraints && !simplifies) {
            let (graph, roots) = store.export_all(&[scheme, extra]);
            return Some(TermFault::PartialContext { graph, constraint: roots[1] });
        }
        let is_allowed =
            !self.has_wildcard || generator.environment.has(Extension::PartialTypeSignatures);
        (!is_allowed).then(|| TermFault::Wildcard(store.export(scheme)))
    }
}

/// The type of `term :: signature`.
pub(super) fn check_annotated(
    generator: &mut Generator,
    term: TermId,
    signature: &Signature,
) -> TypeId {
    let mark = generator.constraints.mark();
    generator.store.level += 1;
    let partial = PartialSignature::open(generator, signature);
    generator
        .check_polymorphic(term, Expected::new(partial.body(), Reason::Signature(partial.span)));
    let mut members = [Member { variable: None, scheme: partial.body(), span: partial.span }];
    generator.solver().generalise(mark, &mut members, !partial.has_context());
    partial.check_inferred(generator, members[0].scheme)
}

fn has_wildcard(program: &Program, written: TypeTermId) -> bool {
    let mut pending = vec![written];
    while let Some(part) = pending.pop() {
        match program[part].value {
            TypeTerm::Wildcard => return true,
            TypeTerm::KindApply(function, _) => pending.push(function),
            _ => program.push_parts(part, &mut pending),
        }
    }
    false
}
