//! `data` and `newtype`: the types of constructors and fields.

use rustc_hash::FxHashMap;

use super::{Declarer, Draft};
use crate::infer::fault::{DeclarationFault, Feature, KindFault, Unsupported};
use crate::infer::kinds::Context;
use crate::source::{Extension, Name, Span};
use crate::trs::{ConstructorDeclaration, DataDefinition};
use crate::types::{Constructor, Node, Store, Substitution, TypeId, TypeIds, ValueRole};

/// A constructor's type, in pieces.
struct Pieces {
    /// The variables that the result mentions.
    universal: TypeIds,
    existential: TypeIds,
    /// From the datatype context.
    required: TypeIds,
    provided: TypeIds,
    fields: TypeIds,
    result: TypeId,
}

/// The first mention of a field.
struct FirstField {
    span: Span,
    /// `result -> field`.
    selector: TypeId,
}

impl Declarer<'_, '_> {
    pub(super) fn define_data(&mut self, draft: &mut Draft, data: &DataDefinition) {
        let name = draft.declaration.name;
        let (further, result_kind) = self.store.kind_arity(draft.result_kind);
        let is_type = self.store.unify(result_kind, Store::TYPE).is_ok();
        if !is_type
            || further > 0
                && data.constructors.iter().any(|constructor| constructor.result.is_none())
        {
            self.log.fault(name.span, KindFault::DataResult(name.value));
        }
        if data.constructors.is_empty() {
            self.log.require(Extension::EmptyDataDecls, name.span, Feature::EmptyData);
        }
        if let Some(&first) = draft.declaration.context.first()
            && data.constructors.iter().any(|constructor| constructor.result.is_some())
        {
            self.log.fault(self.program[first].span, DeclarationFault::DatatypeContextInGadtSyntax);
        }
        let context = self.kinds().convert_context(&draft.declaration.context, Context::Signature);
        let whole = self.store.named(draft.entity, draft.parameters());
        let mut fields = FxHashMap::default();
        for constructor in &data.constructors {
            let pieces = self.constructor_pieces(draft, constructor, whole, &context);
            if !pieces.existential.is_empty() || !pieces.provided.is_empty() {
                if data.newtype {
                    self.log.fault(constructor.span, DeclarationFault::ExistentialNewtype);
                } else if !self.environment.has(Extension::GADTs) {
                    self.log.require(
                        Extension::ExistentialQuantification,
                        constructor.span,
                        Feature::ExistentialConstructor,
                    );
                }
            }
            self.define_fields(draft, constructor, &pieces, &mut fields);
            self.define_constructor(draft, constructor, pieces);
        }
    }

    fn constructor_pieces(
        &mut self,
        draft: &Draft,
        constructor: &ConstructorDeclaration,
        whole: TypeId,
        context: &[TypeId],
    ) -> Pieces {
        let mut existential = self.kinds().bind_type_variables(&constructor.variables);
        let provided = self.kinds().convert_context(&constructor.context, Context::Signature);
        let mut fields = TypeIds::new();
        for field in &constructor.fields {
            let converted = self.kinds().convert(field.annotation, Store::TYPE);
            let span = self.program[field.annotation].span;
            self.kinds().check_monomorphic(converted, span);
            fields.push(converted);
        }
        let (mut universal, mut result) = (draft.quantified(), whole);
        if let Some(written) = constructor.result {
            result = self.kinds().convert(written, Store::TYPE);
            self.check_result(draft, result, self.program[written].span);
            let mut mentioned = self.store.variables(&[result]);
            mentioned
                .extend(existential.iter().map(|&variable| self.store.bound_binder(variable).kind));
            let mentioned = self.store.variables(&mentioned);
            (universal, existential) =
                existential.into_iter().partition(|variable| mentioned.contains(variable));
        }
        // A constructor takes the constraints that concern its own fields.
        let mut required = TypeIds::from_slice(context);
        if !required.is_empty() {
            let used = self.store.variables(&fields);
            required.retain(|constraint| {
                self.store.variables(&[*constraint]).iter().any(|variable| used.contains(variable))
            });
        }
        Pieces { universal, existential, required, provided, fields, result }
    }

    /// In GADT syntax the result must be the type itself, applied to distinct variables.
    fn check_result(&mut self, draft: &Draft, result: TypeId, span: Span) {
        let (head, arguments) = self.store.spine(result);
        match self.store.node(head) {
            Node::Error => {}
            Node::Constructor(entity) if entity == draft.entity => {
                if !self.store.are_distinct_variables(&arguments) {
                    self.log.fault(span, Unsupported::RefiningConstructor);
                }
            }
            _ => {
                let (owner, result) = (draft.entity.name, self.store.export(result));
                self.log.fault(span, DeclarationFault::ConstructorResult { owner, result });
            }
        }
    }

    fn define_constructor(
        &mut self,
        draft: &mut Draft,
        constructor: &ConstructorDeclaration,
        pieces: Pieces,
    ) {
        let Pieces {
            universal: mut variables,
            existential,
            required: mut context,
            provided,
            fields,
            result,
        } = pieces;
        let role = ValueRole::Constructor(Constructor {
            owner: draft.entity,
            strict: constructor.fields.iter().map(|field| field.strict).collect(),
            labels: constructor
                .fields
                .iter()
                .filter_map(|field| Some(field.label?.value))
                .collect(),
            required: context.len(),
            synonym: false,
            buildable: true,
            matcher: None,
            universal: variables.len(),
        });
        variables.extend(existential);
        if constructor.result.is_some() {
            // Type applications follow the order of the constructor's own signature.
            variables.sort_unstable();
        }
        context.extend(provided);
        let function = self.store.functions(&fields, result);
        let scheme = self.store.forall(variables, context, function);
        if !constructor.context.is_empty() {
            self.declared.unchecked.push((scheme, constructor.span));
        }
        draft.values.push((constructor.name, scheme, role));
    }

    fn define_fields(
        &mut self,
        draft: &mut Draft,
        constructor: &ConstructorDeclaration,
        pieces: &Pieces,
        seen: &mut FxHashMap<Name, FirstField>,
    ) {
        for (field, &field_type) in constructor.fields.iter().zip(&pieces.fields) {
            let Some(label) = field.label else { continue };
            let selector = self.store.function(pieces.result, field_type);
            if let Some(first) = seen.get(&label.value) {
                let variables: TypeIds =
                    pieces.universal.iter().chain(&pieces.existential).copied().collect();
                let mut found = Substitution::default();
                let same = self.store.matches(&variables, selector, first.selector, &mut found)
                    && self.store.are_distinct_variables(
                        &variables
                            .iter()
                            .filter_map(|&variable| found.get(variable))
                            .collect::<TypeIds>(),
                    );
                if !same && !self.store.has_error(selector) && !self.store.has_error(first.selector)
                {
                    let fault = DeclarationFault::FieldTypesDiffer {
                        label: label.value,
                        other: first.span,
                    };
                    self.log.fault(label.span, fault);
                }
                continue;
            }
            seen.insert(label.value, FirstField { span: label.span, selector });
            let selectable = pieces.existential.is_empty()
                || !self
                    .store
                    .variables(&[field_type])
                    .iter()
                    .any(|variable| pieces.existential.contains(variable));
            let scheme = if selectable {
                self.store.forall(pieces.universal.clone(), pieces.required.clone(), selector)
            } else {
                Store::ERROR
            };
            draft.values.push((
                label,
                scheme,
                ValueRole::Field { owner: draft.entity, selectable },
            ));
        }
    }
}
