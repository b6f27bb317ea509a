//! Class declarations.

use super::DeclarationLowerer;
use crate::lower::attributes::Attribute;
use crate::lower::fault::Container;
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{self, Declaration, Pragma};
use crate::trs::{ClassDefinition, TypeDeclaration, TypeDefinition, TypeVariableId};
use crate::types::{Entity, Namespace};

impl<'m> DeclarationLowerer<'m, '_> {
    pub fn class(&mut self, span: Span, class: &'m tree::Class) -> TypeDeclaration {
        let mark = self.type_variables.in_scope.mark();
        let open = self.open_head(&class.head, None);
        let dependencies = self.dependencies(class, &open.parameters);
        let entity = self.names.scope.own_entity(class.head.name.value);
        let clashes =
            self.names.scope.definition(Namespace::Type, entity).is_none_or(|it| it.clashes);
        let mut body = self.methods((!clashes).then_some(entity), &class.body);
        let (mut methods, mut minimal) = (Vec::new(), None);
        for &id in &class.body {
            match &self.tree.declarations[id].value {
                Declaration::Equation { .. } | Declaration::Fixity { .. } => {}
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
        let mut defaults = self.method_definitions(body, mark);
        defaults.iter_mut().for_each(|default| default.signature = None);
        let definition = ClassDefinition {
            dependencies,
            methods,
            default_signatures: Vec::new(),
            defaults,
            minimal,
        };
        open.declare(span, &class.head, TypeDefinition::Class(Box::new(definition)))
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
