//! Pattern synonyms: the type of the pattern, and then of the builder.

use super::Generator;
use crate::infer::kinds::PatternType;
use crate::infer::solve::{Expected, Member};
use crate::infer::{Need, Place, Reason};
use crate::trs::{MethodDefinition, PatternSynonym, TypeTerm, TypeVariableId};
use crate::types::{Constructor, Quantifier, Store, TypeIds, ValueRole};

pub(in crate::infer) struct SynonymChecker<'g, 'c, 'a> {
    pub generator: &'g mut Generator<'c, 'a>,
    pub synonym: &'a PatternSynonym,
}

impl SynonymChecker<'_, '_, '_> {
    /// Checks the pattern, and declares the synonym and its fields.
    pub fn check_pattern(&mut self) {
        let own = match &self.synonym.signature {
            Some(signature) => {
                let own = self
                    .generator
                    .kinds()
                    .pattern_signature(signature, self.synonym.parameters.len());
                self.check_against(&own);
                own
            }
            None => self.infer(),
        };
        self.declare(&own);
    }

    /// Declares it with the error type, if its pattern cannot be checked.
    pub fn give_up(&mut self) {
        self.declare(&PatternType { scheme: Store::ERROR, universal: 0, required: 0 });
    }

    pub fn check_builder(&mut self, builder: &MethodDefinition) {
        let (written, name) = (self.scoped_variables(), self.synonym.name);
        let entity = self.generator.environment.own_entity(name.value);
        let span = self
            .synonym
            .signature
            .as_ref()
            .map_or(name.span, |it| self.generator.program[it.body].span);
        self.generator.scoped(|generator| {
            let scheme = generator.symbol(entity, name.span);
            let ty = generator.skolemise(scheme, &written, span);
            generator.check_equations(&builder.rules, Expected::new(ty, Reason::Signature(span)));
        });
    }

    /// The variables of the signature's `forall`s.
    fn scoped_variables(&self) -> Vec<TypeVariableId> {
        let (program, mut written) = (self.generator.program, Vec::new());
        let mut rest = self.synonym.signature.as_ref().map(|signature| signature.body);
        while let Some(TypeTerm::Forall(prefix, body)) = rest.map(|it| &program[it].value) {
            written.extend(&prefix.variables);
            rest = Some(*body);
        }
        written
    }

    fn check_against(&mut self, own: &PatternType) {
        let (synonym, written) = (self.synonym, self.scoped_variables());
        let span = synonym
            .signature
            .as_ref()
            .map_or(synonym.name.span, |it| self.generator.program[it.body].span);
        let (reason, place) = (Reason::Signature(span), Place::Pattern(synonym.pattern));
        self.generator.scoped(|generator| {
            let Quantifier { variables, context, body } = generator.store.quantifier(own.scheme);
            let (universal, existential) = variables.split_at(own.universal.min(variables.len()));
            let (required, provided) = context.split_at(own.required.min(context.len()));
            let inner = generator.store.forall(existential.into(), provided.into(), body);
            let outer =
                Quantifier { variables: universal.into(), context: required.into(), body: inner };
            let inner = generator.enter_quantifier(outer, &written, span, false);
            let inner = if existential.is_empty() && provided.is_empty() {
                Quantifier { variables: TypeIds::new(), context: TypeIds::new(), body: inner }
            } else {
                generator.store.quantifier(inner)
            };
            let result = generator.store.fields_and_result(inner.body, synonym.parameters.len()).1;
            generator.check_pattern(synonym.pattern, Expected::new(result, reason));
            // What the pattern has brought into scope must be enough for what the signature provides.
            let chosen = generator.store.instantiate(inner);
            let fields = generator.store.fields_and_result(chosen.body, synonym.parameters.len()).0;
            for (&parameter, field) in synonym.parameters.iter().zip(fields) {
                generator.subsume(
                    Expected::new(field, reason),
                    generator.variables[parameter].scheme,
                    Place::Definition(parameter),
                );
            }
            generator.solver().want_all(&chosen.context, place, Need::Use);
        });
    }

    fn infer(&mut self) -> PatternType {
        let (generator, synonym) = (&mut *self.generator, self.synonym);
        let mark = generator.constraints.mark();
        generator.store.level += 1;
        let matched = generator.store.meta();
        let (mut skolems, mut provided) = (TypeIds::new(), TypeIds::new());
        generator.scoped(|generator| {
            generator.check_pattern(synonym.pattern, Expected::new(matched, Reason::Matched));
            generator.solver().solve(mark);
            for opened in &generator.opened {
                skolems.extend_from_slice(&opened.skolems);
                provided.extend_from_slice(&opened.provided);
            }
        });
        let fields: TypeIds =
            synonym.parameters.iter().map(|&it| generator.variables[it].scheme).collect();
        let function = generator.store.functions(&fields, matched);
        let inner = generator.kinds().close(&skolems, &provided, function, synonym.name.span);
        let mut members = [Member { variable: None, scheme: inner, span: synonym.name.span }];
        generator.solver().generalise(mark, &mut members, false);
        let Quantifier { variables, context, body } =
            generator.store.flat_quantifier(members[0].scheme);
        let (universal, required) = (
            variables.len().saturating_sub(skolems.len()),
            context.len().saturating_sub(provided.len()),
        );
        PatternType {
            scheme: generator.store.forall(variables, context, body),
            universal,
            required,
        }
    }

    fn declare(&mut self, own: &PatternType) {
        let (synonym, store, environment) =
            (self.synonym, &mut *self.generator.store, &mut *self.generator.environment);
        let (entity, arity) =
            (environment.own_entity(synonym.name.value), synonym.parameters.len());
        let role = ValueRole::Constructor(Constructor {
            owner: entity,
            matcher: None,
            universal: own.universal,
            strict: std::iter::repeat_n(false, arity).collect(),
            labels: synonym.labels.iter().map(|label| label.value).collect(),
            required: own.required,
            synonym: true,
            buildable: synonym.builder.is_some(),
        });
        environment.add_symbol(synonym.name, own.scheme, role);
        let Quantifier { variables, context, body } = store.quantifier(own.scheme);
        let (fields, result) = store.fields_and_result(body, arity);
        let (universal, existential) = variables.split_at(own.universal.min(variables.len()));
        for (&label, field) in synonym.labels.iter().zip(fields) {
            let selector = store.function(result, field);
            let scheme = match store.variables(&[field]).iter().any(|it| existential.contains(it)) {
                true => Store::ERROR,
                false => store.forall(
                    universal.into(),
                    context[..own.required.min(context.len())].into(),
                    selector,
                ),
            };
            environment.add_symbol(label, scheme, ValueRole::PatternField { pattern: entity });
        }
    }
}
