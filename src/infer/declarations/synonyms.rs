//! Type synonyms.

use rustc_hash::FxHashMap;

use super::order::Mentions;
use super::{Declarer, Definition};
use crate::infer::environment::{Form, Synonym};
use crate::infer::fault::{DeclarationFault, Feature};
use crate::infer::groups;
use crate::source::Extension;
use crate::trs::{TypeDeclaration, TypeDefinition, TypeTermId};
use crate::types::{Namespace, Shape, Store, TypeId};

impl Declarer<'_, '_> {
    /// Defines the synonyms among the members, each before those that use it, so that it can be expanded there.
    pub(super) fn define_synonyms(
        &mut self,
        members: &[&TypeDeclaration],
        arities: &[usize],
    ) -> Vec<Option<Definition>> {
        let mut definitions: Vec<_> = members.iter().map(|_| None).collect();
        let body_of = |(at, member): (usize, &&TypeDeclaration)| match member.definition {
            TypeDefinition::Synonym(body) => Some((at, body)),
            _ => None,
        };
        let bodies: Vec<(usize, TypeTermId)> =
            members.iter().enumerate().filter_map(body_of).collect();
        let positions: FxHashMap<_, u32> = bodies
            .iter()
            .map(|&(at, _)| (Namespace::Type, members[at].name.value))
            .zip(0..)
            .collect();
        let mut edges = Vec::new();
        for (&(at, _), position) in bodies.iter().zip(0..) {
            let names = Mentions::of(self.program, members[at]).names(self.program);
            edges.extend(names.iter().filter_map(|name| Some((position, *positions.get(name)?))));
        }
        for group in groups::ordered(bodies.len(), &edges) {
            let group_bodies = group.members.iter().map(|&member| bodies[member as usize]);
            if group.recursive {
                let names: Vec<_> = group_bodies.clone().map(|(at, _)| members[at].name).collect();
                let (at, body) = bodies[group.members[0] as usize];
                let is_data = self.program.written_head(body)
                    == Some(self.environment.own_entity(names[0].value));
                let as_data = is_data.then_some(members[at].span);
                self.log.fault(names[0].span, DeclarationFault::SynonymCycle { names, as_data });
            }
            for (at, body) in group_bodies {
                definitions[at] = Some(self.define_synonym(
                    members[at],
                    arities[at],
                    (!group.recursive).then_some(body),
                ));
            }
        }
        definitions
    }

    fn define_synonym(
        &mut self,
        declaration: &TypeDeclaration,
        arity: usize,
        written: Option<TypeTermId>,
    ) -> Definition {
        let mark = self.kinds().enter();
        let header = self.bind_header(declaration, Some(arity));
        let body =
            written.map_or(Store::ERROR, |written| self.synonym_body(written, header.result_kind));
        self.kinds().leave(mark);
        self.kinds().forbid_metas(body, declaration.name.span);
        let (arity, definition) =
            (header.arguments.len(), self.store.close_over(&header.quantified(), &[], body));
        let synonym = Synonym::new(self.store, arity, definition);
        self.set_form(declaration.name.value, Form::Synonym(synonym));
        Definition {
            shape: Shape::Synonym { arity, definition: self.store.export(definition) },
            symbols: Vec::new(),
        }
    }

    fn synonym_body(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        let (body, span) = (self.right_side(written, kind), self.program[written].span);
        let is_constraint = self.store.kind_arity(kind).1 == Store::CONSTRAINT;
        if self.store.is_polymorphic(body) && is_constraint {
            self.log.require(Extension::QuantifiedConstraints, span, Feature::QuantifiedConstraint);
        } else if self.store.is_polymorphic(body)
            && !self.environment.has(Extension::LiberalTypeSynonyms)
        {
            self.log.require(Extension::RankNTypes, span, Feature::PolymorphicSynonym);
        }
        if is_constraint {
            self.log.require(Extension::ConstraintKinds, span, Feature::ConstraintSynonym);
        }
        body
    }

    /// The right side of a synonym or of a family's equation.
    pub(super) fn right_side(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        self.type_variables.in_definition = true;
        let body = self.kinds().check(written, kind);
        self.type_variables.in_definition = false;
        body
    }
}
