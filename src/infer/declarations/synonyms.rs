//! Type synonyms.

use rustc_hash::FxHashMap;

use super::{Declarer, Draft};
use crate::infer::fault::{DeclarationFault, Feature};
use crate::infer::groups;
use crate::source::{Extension, Name, Spanned};
use crate::trs::{TypeDefinition, TypeTermId};
use crate::types::{Store, TypeId, TypeIds, known};

impl Declarer<'_, '_> {
    /// Synonyms come before what uses them, so that they can be expanded there.
    pub(super) fn define_synonyms(&mut self, drafts: &mut [Draft]) {
        let bodies: Vec<(usize, TypeTermId)> = (drafts.iter().enumerate())
            .filter_map(|(at, draft)| {
                if let TypeDefinition::Synonym(body) = draft.declaration.definition {
                    Some((at, body))
                } else {
                    None
                }
            })
            .collect();
        let positions: FxHashMap<Name, u32> =
            bodies.iter().map(|&(at, _)| drafts[at].entity.name).zip(0..).collect();
        let mut edges = Vec::new();
        for (&(at, _), position) in bodies.iter().zip(0..) {
            edges.extend(
                self.mentions(drafts[at].declaration)
                    .iter()
                    .filter_map(|name| Some((position, *positions.get(name)?))),
            );
        }
        for group in groups::ordered(bodies.len(), &edges) {
            let members = group.members.iter().map(|&member| bodies[member as usize]);
            if group.recursive {
                let names: Vec<Spanned<Name>> =
                    members.clone().map(|(at, _)| drafts[at].declaration.name).collect();

                let (at, body) = bodies[group.members[0] as usize];
                let draft = &drafts[at];
                let is_data = self.program.written_head(body) == Some(draft.entity);
                let as_data = is_data.then_some(draft.declaration.span);
                self.log.fault(names[0].span, DeclarationFault::SynonymCycle { names, as_data });
            }
            for (at, body) in members {
                let draft = &mut drafts[at];
                let body = if group.recursive {
                    Store::ERROR
                } else {
                    self.synonym_body(body, draft.result_kind)
                };
                draft.definition =
                    self.store.forall(draft.parameters().into(), TypeIds::new(), body);
                let synonym = self.environment.synonym(
                    self.store,
                    draft.parameters().len(),
                    draft.definition,
                );
                if let Some(entry) = self.environment.types.get_mut(&draft.entity) {
                    entry.synonym = Some(synonym);
                }
            }
        }
    }

    fn synonym_body(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        let (body, span) = (self.kinds().convert(written, kind), self.program[written].span);
        if self.store.is_polymorphic(body) {
            self.log.require(Extension::RankNTypes, span, Feature::PolymorphicSynonym);
        }
        let mut result = kind;
        while let Some((_, rest)) = self.store.as_function(result) {
            result = rest;
        }
        if self.store.head_constructor(result) == Some(known::CONSTRAINT) {
            self.log.require(Extension::ConstraintKinds, span, Feature::ConstraintSynonym);
        }
        body
    }
}
