//! The equations of default methods and of instances' methods.

use super::Generator;
use crate::infer::solve::Expected;
use crate::infer::{Place, Reason};
use crate::source::{Name, Span, Spanned};
use crate::trs::{MethodDefinition, TypeDefinition, TypeVariableId};
use crate::types::{Entity, Quantifier, Store, TypeId, TypeIds};

impl Generator<'_, '_> {
    pub fn check_default_method(&mut self, class: usize, method: &MethodDefinition) {
        let declaration = &self.program.type_declarations[class];
        let entity = self.environment.own_entity(declaration.name.value);
        let Some(&whole) = self.declared.class_heads.get(&entity) else { return };
        let Quantifier { variables, body: head, .. } = self.store.quantifier(whole);
        let written: Vec<TypeVariableId> =
            declaration.implicit.iter().chain(&declaration.parameters).copied().collect();
        let quantifier =
            Quantifier { variables, context: TypeIds::from_slice(&[head]), body: head };
        // The variables of the method's signature are in scope in its default.
        let span = method.method.and_then(|own| self.environment.defining_span(own));
        let signature = match (&declaration.definition, span) {
            (TypeDefinition::Class(class), Some(span)) => {
                let is_own = |(name, _): &&(Spanned<Name>, _)| {
                    method.method.is_some_and(|it| it.name == name.value)
                };
                let found = class.methods.binary_search_by_key(&span, |(name, _)| name.span);
                class
                    .default_signatures
                    .iter()
                    .find(is_own)
                    .or(found.ok().map(|position| &class.methods[position]))
            }
            _ => None,
        };
        let own =
            signature.map_or(&[][..], |(_, signature)| self.program.scoped_variables(signature));
        let default =
            method.method.and_then(|it| self.environment.default_signature(self.store, it));
        self.check_method(quantifier, [&written, own], declaration.name.span, method, default);
    }

    pub fn check_instance_method(&mut self, instance: usize, method: &MethodDefinition) {
        let declaration = &self.program.instances[instance];
        let quantifier = self.declared.instance_heads[instance].clone();
        self.check_method(
            quantifier,
            [&declaration.variables, &[]],
            self.program[declaration.head].span,
            method,
            None,
        );
    }

    /// `around` is the class or instance, with its head as the body. The lists name its variables
    /// and the method's own. `default` is the default signature, which a default method is held to.
    fn check_method(
        &mut self,
        around: Quantifier,
        [written, own]: [&[TypeVariableId]; 2],
        span: Span,
        method: &MethodDefinition,
        default: Option<TypeId>,
    ) {
        self.scoped(|generator| {
            let head = generator.enter_quantifier(around, written, span, true);
            let required = match method.method {
                Some(entity) => Expected::new(
                    match default {
                        Some(default) => {
                            generator.environment.method_at(generator.store, default, head)
                        }
                        None => generator.method_type(entity, head, method.span),
                    },
                    Reason::Method(entity),
                ),
                None => Expected::new(Store::ERROR, Reason::Open),
            };
            if let Some(signature) = &method.signature {
                let scheme = generator.kinds().signature(signature);
                generator.subsume(required, scheme, Place::Type(signature.body));
                generator.check_against_signature(&method.rules, scheme, signature);
            } else {
                let ty = generator.skolemise(required.ty, own, span);
                generator.check_equations(&method.rules, Expected { ty, ..required });
            }
        });
    }

    /// The type of a method for the class constraint `head`.
    pub(super) fn method_type(&mut self, method: Entity, head: TypeId, span: Span) -> TypeId {
        let scheme = self.symbol(method, span);
        self.environment.method_at(self.store, scheme, head)
    }
}
