//! Class declarations.

use super::DeclarationLowerer;
use super::methods::Methods;
use crate::lower::attributes::Attribute;
use crate::lower::fault::Container;
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{self, Declaration, Pragma};
use crate::trs::{ClassDefinition, Signature, TypeDefinition, TypeVariableId};
use crate::types::{Entity, Namespace};

impl<'m> DeclarationLowerer<'m, '_> {
    /// Lowers a class, and then its associated families.
    pub fn class(&mut self, span: Span, class: &'m tree::Class) {
        let mark = self.type_variables.in_scope.mark();
        let open = self.open_head(&class.head, None);
        let dependencies = self.dependencies(class, &open.parameters);
        let entity = self.names.scope.own_entity(class.head.name.value);
        let clashes =
            self.names.scope.definition(Namespace::Type, entity).is_none_or(|it| it.clashes);
        let mut body = self.methods((!clashes).then_some(entity), &class.body);
        let (mut methods, mut families, mut minimal) = (Vec::new(), Vec::new(), None);
        for &id in &class.body {
            let Spanned { value: ref declaration, span } = self.tree.declarations[id];
            match declaration {
                Declaration::Equation { .. }
                | Declaration::Fixity { .. }
                | Declaration::TypeInstance(_)
                | Declaration::DefaultSignature { .. } => {}
                Declaration::Family(family) => {
                    families.push(self.family(span, family, Some(self.lowered.types.len())))
                }
                Declaration::Signature { names, signature: written } => {
                    for &name in names {
                        let signature = self.types().signature(*written);
                        body.signatures.insert(name.value, (*written, signature.clone()));
                        methods.push((name, signature));
                    }
                }
                Declaration::Pragma(pragma) => match &**pragma {
                    Pragma::Minimal(sets) if minimal.is_none() => {
                        minimal = Some(self.minimal(body.class, sets));
                    }
                    Pragma::Inline(name) => self.method_pragma(&mut body, Attribute::Inline, *name),
                    _ => self.names.misplaced(self.tree, id, Container::Class),
                },
                _ => self.names.misplaced(self.tree, id, Container::Class),
            }
        }
        let default_signatures = self.default_signatures(class, &mut body);
        let mut defaults = self.method_definitions(body, mark);
        defaults.iter_mut().for_each(|default| default.signature = None);
        let definition =
            ClassDefinition { dependencies, methods, default_signatures, defaults, minimal };
        for &id in &class.body {
            if let Declaration::TypeInstance(equation) = &self.tree.declarations[id].value {
                self.family_default(entity, equation, &mut families);
            }
        }
        if self.keep_type(open.declare(
            span,
            &class.head,
            TypeDefinition::Class(Box::new(definition)),
        )) {
            families.into_iter().for_each(|family| _ = self.keep_type(family));
        }
    }

    /// A default signature takes the place of the method's own for the default definition.
    fn default_signatures(
        &mut self,
        class: &tree::Class,
        body: &mut Methods,
    ) -> Vec<(Spanned<Name>, Signature)> {
        let mut signatures = Vec::new();
        for &id in &class.body {
            let Declaration::DefaultSignature { name, signature: written } =
                self.tree.declarations[id].value
            else {
                continue;
            };
            self.types().forbid_inferred(written);
            let signature = self.types().signature(written);
            let defined = body.defined.contains_key(&name.value);
            if body.attributes.declare(&mut self.names, Attribute::DefaultSignature, name, defined)
                && let Some(own) = body.signatures.get_mut(&name.value)
            {
                *own = (written, signature.clone());
                signatures.push((name, signature));
            }
        }
        signatures
    }

    /// The functional dependencies of a class, by the positions of its parameters.
    fn dependencies(
        &mut self,
        class: &tree::Class,
        parameters: &[TypeVariableId],
    ) -> Vec<(Vec<usize>, Vec<usize>)> {
        let mut positions = |names: &[Spanned<Name>]| -> Vec<usize> {
            let position = |&name: &Spanned<Name>| {
                let variable = self.type_variables.in_scope.get(name.value);
                if variable.is_none() {
                    self.types().unbound_type_variable(name);
                }
                parameters.binary_search(&variable?).ok()
            };
            names.iter().filter_map(position).collect()
        };
        class.dependencies.iter().map(|it| (positions(&it.from), positions(&it.to))).collect()
    }

    /// The sets of methods in a `MINIMAL` pragma.
    fn minimal(&mut self, class: Option<Entity>, sets: &[Vec<Spanned<Name>>]) -> Vec<Vec<Name>> {
        let mut method = |&name| Some(self.method(class?, name)?.name);
        sets.iter().map(|set| set.iter().filter_map(&mut method).collect()).collect()
    }
}
