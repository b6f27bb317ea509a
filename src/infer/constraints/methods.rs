//! The equations of default methods and of instances' methods.

use super::Expected;
use crate::infer::{Checker, Place, Reason};
use crate::source::Span;
use crate::trs::{MethodDefinition, TypeVariableId};
use crate::types::{Entity, Quantifier, Store, TypeId, TypeIds};

impl Checker<'_> {
    pub(in crate::infer) fn check_default_method(
        &mut self,
        class: usize,
        method: &MethodDefinition,
    ) {
        let declaration = &self.program.type_declarations[class];
        let entity = self.own_entity(declaration.name.value);
        let Some(entry) = self.class(entity) else { return };
        let head = self.named(entity, &entry.parameters);
        let written: Vec<TypeVariableId> =
            declaration.implicit.iter().chain(&declaration.parameters).copied().collect();
        let variables = self.kinds.declared_variables[class].clone();
        let quantifier =
            Quantifier { variables, context: TypeIds::from_slice(&[head]), body: head };
        self.check_method(quantifier, &written, declaration.name.span, method);
    }

    pub(in crate::infer) fn check_instance_method(
        &mut self,
        instance: usize,
        method: &MethodDefinition,
    ) {
        let declaration = &self.program.instances[instance];
        let quantifier = self.kinds.instance_heads[instance].clone();
        self.check_method(
            quantifier,
            &declaration.variables,
            self.program[declaration.head].span,
            method,
        );
    }

    /// `around` is the class or instance, with its head as the body.
    fn check_method(
        &mut self,
        around: Quantifier,
        written: &[TypeVariableId],
        span: Span,
        method: &MethodDefinition,
    ) {
        self.scoped(|checker| {
            let head = checker.assume_quantifier(around, written, span);
            let required = match method.method {
                Some(entity) => Expected::new(
                    checker.method_type(entity, head, method.span),
                    Reason::Method(entity),
                ),
                None => Expected::new(Store::ERROR, Reason::Open),
            };
            if let Some(signature) = &method.signature {
                let scheme = checker.signature(signature);
                checker.subsume(required, scheme, Place::Type(signature.body));
                checker.check_against_signature(&method.rules, scheme, signature);
            } else {
                let to_be = checker.skolemise(required.to_be, &[], span);
                checker.check_equations(&method.rules, Expected { to_be, ..required });
            }
        });
    }

    /// The type of a method for the class constraint `head`.
    pub(in crate::infer) fn method_type(
        &mut self,
        method: Entity,
        head: TypeId,
        span: Span,
    ) -> TypeId {
        let scheme = self.symbol(method, span);
        let scheme = self.store.quantifier(scheme);
        let opened = self.store.instantiate(scheme);
        let fits =
            opened.context.first().is_some_and(|&class| self.store.unify(class, head).is_ok());
        self.store.kind_checks.clear();
        if fits { opened.body } else { Store::ERROR }
    }
}
