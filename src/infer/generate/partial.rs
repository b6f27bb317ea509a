//! Signatures with wildcards. The definition is inferred, starting from what the signature says.

use rustc_hash::FxHashSet;

use super::Generator;
use crate::infer::fault::TermFault;
use crate::infer::kinds::Partial;
use crate::infer::solve::{Expected, Member};
use crate::infer::{Need, Place, Reason};
use crate::source::{Extension, Span};
use crate::trs::{Signature, TermId};
use crate::types::{Node, TypeId};

pub(super) struct PartialSignature {
    partial: Partial,
    span: Span,
}

impl PartialSignature {
    /// Call it at the level of the definition. The written context is wanted, so that it ends up in the inferred one.
    pub fn open(generator: &mut Generator, signature: &Signature) -> Self {
        let (partial, span) = (
            generator.kinds().partial_signature(signature),
            generator.program[signature.body].span,
        );
        generator.solver().want_all(&partial.context, Place::Type(signature.body), Need::Use);
        Self { partial, span }
    }

    pub fn body(&self) -> TypeId {
        self.partial.body
    }

    /// Whether it lifts the monomorphism restriction.
    pub fn has_context(&self) -> bool {
        self.partial.has_more_constraints || !self.partial.context.is_empty()
    }

    /// The inferred scheme must keep the written variables apart, and need no more than is allowed.
    pub fn check_inferred(self, generator: &mut Generator, scheme: TypeId) {
        let (Self { partial, span }, store) = (self, &mut *generator.store);
        if store.has_error(scheme) {
            return;
        }
        let mut seen = FxHashSet::default();
        for (written, meta) in partial.variables {
            let meaning = store.expand(meta);
            let is_own = match store.node(meaning) {
                Node::Bound(_) => true,
                Node::Meta { .. } => store.level_of(meaning) > store.level,
                _ => false,
            };
            if !is_own || !seen.insert(meaning) {
                let fault = TermFault::PartialVariable {
                    name: generator.program[written].name,
                    scheme: store.export(scheme),
                };
                return generator.log.fault(span, fault);
            }
        }
        let allowed = generator.environment.with_superclasses(store, &partial.context);
        let inferred = store.quantifier(scheme).context;
        let extra =
            inferred.into_iter().find(|&it| !allowed.iter().any(|&given| store.equal(given, it)));
        let simplifies = partial.context.iter().any(|&it| store.needs_flexible_contexts(it));
        if let Some(extra) = extra.filter(|_| !partial.has_more_constraints && !simplifies) {
            let (graph, roots) = store.export_all(&[scheme, extra]);
            generator.log.fault(span, TermFault::PartialContext { graph, constraint: roots[1] });
        } else if !generator.environment.has(Extension::PartialTypeSignatures) {
            generator.log.fault(span, TermFault::Wildcard(store.export(scheme)));
        }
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
    partial.check_inferred(generator, members[0].scheme);
    members[0].scheme
}
