//! Binding the variables of a declaration's head against its known kind.

use super::Declarer;
use crate::infer::Place;
use crate::infer::fault::KindFault;
use crate::infer::kinds::binder_of;
use crate::trs::{Program, TypeDeclaration, TypeDefinition, TypeTerm, TypeTermId, TypeVariableId};
use crate::types::{Binder, Entity, Node, Store, TypeId, Visibility};

/// A type constructor applied to skolems.
pub(super) struct Header {
    pub entity: Entity,
    /// Each argument, invisible ones too, under its written name if it has one. A visible one is `Required`.
    pub arguments: Vec<(TypeId, Binder)>,
    pub applied: TypeId,
    pub result_kind: TypeId,
}

impl Header {
    /// The arguments as a constructor or method quantifies over them.
    pub fn quantified(&self) -> Vec<(TypeId, Binder)> {
        let invisible = |&(skolem, binder): &(TypeId, Binder)| match binder.visibility {
            Visibility::Required => {
                (skolem, Binder { visibility: Visibility::Specified, ..binder })
            }
            _ => (skolem, binder),
        };
        self.arguments.iter().map(invisible).collect()
    }

    /// The positions of the visible arguments.
    pub fn visible_positions(&self) -> Vec<usize> {
        (0..self.arguments.len())
            .filter(|&at| self.arguments[at].1.visibility == Visibility::Required)
            .collect()
    }

    /// Adds the next argument that the kind takes, and says whether it takes one.
    pub fn extend(&mut self, store: &mut Store, name: impl FnOnce(Binder) -> Binder) -> bool {
        let (binder, rest) =
            match (store.first_binder(self.result_kind), store.as_function(self.result_kind)) {
                (Some((binder, quantifier)), _) => (binder, Ok(quantifier)),
                (_, Some((kind, result))) => (
                    Binder { visibility: Visibility::Required, ..Binder::inferred(kind) },
                    Err(result),
                ),
                _ => return false,
            };
        let binder = Binder { visibility: binder.visibility, ..name(binder) };
        let skolem = store.skolem(binder);
        self.result_kind = rest
            .map_or_else(|result| result, |quantifier| store.instantiate_first(quantifier, skolem));
        let apply = if binder.visibility == Visibility::Required {
            Store::apply
        } else {
            Store::kind_apply
        };
        self.applied = apply(store, self.applied, skolem);
        self.arguments.push((skolem, binder));
        true
    }
}

/// The kind that a declaration writes for its result.
pub(super) fn result_annotation(
    program: &Program,
    declaration: &TypeDeclaration,
) -> Option<TypeTermId> {
    match &declaration.definition {
        TypeDefinition::Data(data) => data.kind,
        TypeDefinition::Family(family) => family.kind,
        TypeDefinition::Synonym(body) => match program[*body].value {
            TypeTerm::Kinded(_, kind) => Some(kind),
            _ => None,
        },
        TypeDefinition::Class(_) => None,
    }
}

impl Declarer<'_, '_> {
    /// How many arguments the head of a declaration with a standalone kind signature has.
    pub(super) fn arity_by_signature(&mut self, declaration: &TypeDeclaration) -> usize {
        let (failures, mark) = (self.log.failures.len(), self.kinds().enter());
        let arity = self.bind_header(declaration, None).arguments.len();
        self.kinds().leave(mark);
        self.log.failures.truncate(failures);
        arity
    }

    /// Brings a declaration's variables into scope as skolems. Without an `arity`, the head has as
    /// few invisible arguments at its end as its annotation of the result allows.
    pub(super) fn bind_header(
        &mut self,
        declaration: &TypeDeclaration,
        arity: Option<usize>,
    ) -> Header {
        let (program, entity) = (self.program, self.environment.own_entity(declaration.name.value));
        let entry = self.environment.types[&entity];
        let mut header = Header {
            entity,
            arguments: Vec::new(),
            applied: entry.constructor,
            result_kind: entry.kind,
        };
        // The head's kind variables are other names for those of the kind.
        let class = self
            .class_of(declaration)
            .into_iter()
            .flat_map(|it| it.implicit.iter().chain(&it.parameters));
        let shared = class.filter(|it| {
            !declaration.parameters.contains(it) && !declaration.implicit.contains(it)
        });
        let implicit: Vec<TypeVariableId> = shared.chain(&declaration.implicit).copied().collect();
        let metas = self.kinds().bind_metas(&implicit);
        for &written in &declaration.parameters {
            self.skolemise_invisible(&mut header, &implicit, usize::MAX);
            header.result_kind = self.solver().normalise(header.result_kind);
            if !header.extend(self.store, |binder| binder_of(program, written, binder.kind)) {
                self.misfit(declaration, entry.kind);
                header.result_kind = self.store.function(Store::ERROR, Store::ERROR);
                header.extend(self.store, |binder| binder_of(program, written, binder.kind));
            }
            let (skolem, binder) = header.arguments[header.arguments.len() - 1];
            if let Some(annotation) = program[written].kind {
                let annotated = self.kinds().kind(annotation);
                self.kinds().expect_kind(skolem, binder.kind, annotated, program[annotation].span);
            }
            self.type_variables.bind(written, skolem);
        }
        self.check_shared_kinds(declaration);
        let annotated = result_annotation(program, declaration).map(|kind| self.kinds().kind(kind));
        let is_applied =
            matches!(declaration.definition, TypeDefinition::Data(_) | TypeDefinition::Class(_));
        let trailing = match (arity, annotated) {
            (Some(arity), _) => arity.saturating_sub(header.arguments.len()),
            (None, Some(kind)) => self
                .kinds()
                .invisible_binders(header.result_kind)
                .saturating_sub(self.kinds().invisible_binders(kind)),
            (None, None) => {
                if is_applied {
                    usize::MAX
                } else {
                    0
                }
            }
        };
        self.skolemise_invisible(&mut header, &implicit, trailing);
        let expected = annotated.or(match &declaration.definition {
            TypeDefinition::Data(_) => Some(Store::TYPE),
            TypeDefinition::Class(_) => Some(Store::CONSTRAINT),
            _ => None,
        });
        if expected.is_some_and(|it| {
            !self.solver().equate_kinds(it, header.result_kind, Place::Other(declaration.name.span))
        }) {
            self.misfit(declaration, entry.kind);
            header.result_kind = Store::ERROR;
        }
        self.name_arguments(&mut header, implicit.into_iter().zip(metas));
        header
    }

    /// An inferred kind has the very variables that the head has written.
    fn skolemise_invisible(
        &mut self,
        header: &mut Header,
        implicit: &[TypeVariableId],
        most: usize,
    ) {
        for _ in 0..self.kinds().invisible_binders(header.result_kind).min(most) {
            header.extend(self.store, |binder| binder);
            let (skolem, binder) = header.arguments[header.arguments.len() - 1];
            if let Some(&own) =
                implicit.iter().find(|&&it| binder.span == Some(self.program[it].span))
            {
                let (meaning, place) =
                    (self.type_variables.meaning(own), Place::Other(self.program[own].span));
                self.solver().equate_kinds(meaning, skolem, place);
            }
        }
    }

    /// Gives invisible arguments the names that the head has for them, which must be one each.
    fn name_arguments(
        &mut self,
        header: &mut Header,
        names: impl Iterator<Item = (TypeVariableId, TypeId)>,
    ) {
        let mut named = Vec::new();
        for (written, meta) in names {
            let meaning = self.store.expand(meta);
            let argument = header
                .arguments
                .iter_mut()
                .find(|(it, binder)| *it == meaning && binder.visibility != Visibility::Required);
            match argument.filter(|_| !named.contains(&meaning)) {
                Some((_, binder)) => {
                    *binder = Binder {
                        visibility: binder.visibility,
                        ..binder_of(self.program, written, binder.kind)
                    };
                    named.push(meaning);
                }
                None if matches!(self.store.node(meaning), Node::Meta { .. } | Node::Error) => {}
                None => {
                    let fault = KindFault::NotAVariable {
                        name: self.program[written].name,
                        meaning: self.store.export(meaning),
                    };
                    self.log.fault(self.program[written].span, fault);
                }
            }
        }
    }

    fn misfit(&mut self, declaration: &TypeDeclaration, kind: TypeId) {
        if !self.store.has_error(kind) {
            let (name, kind) = (declaration.name.value, self.store.export(kind));
            self.log.fault(declaration.name.span, KindFault::Signature { name, kind });
        }
    }
}
