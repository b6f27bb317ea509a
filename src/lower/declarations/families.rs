//! Type and data families, their equations and their instances.

use std::iter;

use rustc_hash::FxHashSet;

use super::DeclarationLowerer;
use crate::lower::fault::FamilyFault;
use crate::lower::types::Position;
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{self, Declaration, DeclarationId, TypeId};
use crate::trs::{
    FamilyBody, FamilyDefinition, FamilyEquation, FamilyHead, FamilyInstance, TypeDeclaration,
    TypeDefinition, TypeTerm, TypeTermId, TypeVariableId,
};
use crate::types::{Entity, Namespace};

/// Where an equation stands, which decides how its family is looked up.
#[derive(Clone, Copy)]
pub enum Home {
    TopLevel,
    /// In a class or one of its instances. `None` if an instance's head names no class.
    Class(Option<Entity>),
}

impl DeclarationLowerer<'_, '_> {
    /// A family, without its default. If it is associated, `class` is the position of its class,
    /// whose variables are in scope.
    pub fn family(
        &mut self,
        span: Span,
        family: &tree::Family,
        class: Option<usize>,
    ) -> TypeDeclaration {
        let mark = self.type_variables.in_scope.mark();
        let (open, shared_kinds) = match class {
            Some(_) => self.open_associated_head(&family.head, family.kind),
            None => (self.open_head(&family.head, family.kind), Vec::new()),
        };
        let injective = self.injective_variables(family).into();
        self.type_variables.in_scope.restore(mark);
        let equations = family.equations.as_ref().map(|equations| {
            equations.iter().map(|it| self.family_equation(it, Home::TopLevel)).collect()
        });
        let definition = FamilyDefinition {
            is_data: family.is_data,
            kind: open.kind,
            injective,
            equations,
            class,
            shared_kinds: shared_kinds.into(),
            default: None,
        };
        open.declare(span, &family.head, TypeDefinition::Family(Box::new(definition)))
    }

    fn injective_variables(&mut self, family: &tree::Family) -> Vec<TypeVariableId> {
        let Some(result) = family.result else { return Vec::new() };
        if self.type_variables.in_scope.get(result.value).is_some() {
            self.names.report(result.span, FamilyFault::ResultShadows(result.value));
            return Vec::new();
        }
        let Some(injectivity) = &family.injectivity else { return Vec::new() };
        let (Spanned { value: written, span }, result) = (injectivity.result, result.value);
        if written != result {
            self.names.report(span, FamilyFault::WrongResult { written, result });
            return Vec::new();
        }
        let variable = |&name: &Spanned<Name>| {
            let variable = self.type_variables.in_scope.get(name.value);
            if name.value == result {
                self.names.report(name.span, FamilyFault::ResultDetermined(result));
            } else if variable.is_none() {
                self.types().unbound_type_variable(name);
            }
            variable
        };
        injectivity.determined.iter().filter_map(variable).collect()
    }

    /// Gives one of `families` the default that its class has for it. The class's variables must
    /// not be in scope.
    pub fn family_default(
        &mut self,
        class: Entity,
        written: &tree::FamilyEquation,
        families: &mut [TypeDeclaration],
    ) {
        let equation = self.family_equation(written, Home::Class(Some(class)));
        let name = written.head.family.value.name;
        let declaration = families.iter_mut().find(|family| family.name.value == name);
        if let Some(TypeDefinition::Family(family)) = declaration.map(|it| &mut it.definition)
            && let Some(earlier) = family.default.replace(equation)
        {
            let first = self.nodes.type_terms[earlier.head.left].span;
            self.names
                .report(written.head.span, FamilyFault::SecondDefault { family: name, first });
        }
    }

    /// Lowers a `type instance` or a `data instance`. Within a class instance, which is at the
    /// position `instance`, the variables of that are in scope.
    pub fn family_instance(&mut self, id: DeclarationId, home: Home, instance: Option<usize>) {
        let Spanned { value: ref declaration, span } = self.tree.declarations[id];
        let (head, body) = match declaration {
            Declaration::TypeInstance(equation) => {
                let FamilyEquation { head, right } = self.family_equation(equation, home);
                (head, FamilyBody::Type(right))
            }
            Declaration::DataInstance(data) => {
                let (head, (context, definition)) =
                    self.equation(&data.head, data.body.kind, home, |this, kind| {
                        let context =
                            this.types().type_terms(&data.context, Position::CLOSED).into();
                        (
                            context,
                            this.data_body(
                                data.head.family.value.name,
                                data.head.span,
                                &data.body,
                                kind,
                            ),
                        )
                    });
                let Some(&name) = self.representations.get(&id) else { return };
                (head, FamilyBody::Data { name, context, definition })
            }
            _ => return,
        };
        self.lowered.family_instances.push(FamilyInstance { span, instance, head, body });
    }

    fn family_equation(&mut self, written: &tree::FamilyEquation, home: Home) -> FamilyEquation {
        let (head, right) = self.equation(&written.head, None, home, |this, _| {
            this.types().type_term(written.right, Position::CLOSED)
        });
        FamilyEquation { head, right }
    }

    /// Lowers a left side and the `kind` after it, and then calls `right` with that kind, in the
    /// scope of their variables.
    fn equation<T>(
        &mut self,
        written: &tree::FamilyHead,
        kind: Option<TypeId>,
        home: Home,
        right: impl FnOnce(&mut Self, Option<TypeTermId>) -> T,
    ) -> (FamilyHead, T) {
        let mark = self.type_variables.in_scope.mark();
        let (first_own, start) = (self.nodes.type_variables.len(), self.nodes.type_terms.len());
        let position = if written.variables.is_some() { Position::CLOSED } else { Position::OPEN };
        let binders = written.variables.as_deref().unwrap_or_default();
        let mut variables = self.types().type_binders(binders, position);
        let left = self.left_side(written, home, position.with_wildcards());
        let kind = kind.map(|kind| self.types().type_term(kind, position.for_kind()));
        for variable in self.type_variables.take_implicit() {
            self.types().bind_type_variable(variable);
            variables.push(variable);
        }
        let on_left: FxHashSet<_> =
            self.types().mentions_since(start).iter().map(|it| it.value).collect();
        let start = self.nodes.type_terms.len();
        let right = right(self, kind);
        for Spanned { value: variable, span } in self.types().mentions_since(start) {
            if variable.index() < first_own && !on_left.contains(&variable) {
                let name = self.nodes.type_variables[variable].name;
                self.names.report(span, FamilyFault::OnlyOnTheRight(name));
            }
        }
        self.type_variables.in_scope.restore(mark);
        (FamilyHead { variables: variables.into(), left }, right)
    }

    fn left_side(
        &mut self,
        written: &tree::FamilyHead,
        home: Home,
        position: Position,
    ) -> TypeTermId {
        let family = self.family_named(written.family, home);
        let mut span = written.family.span;
        let mut left =
            self.types().add_type(span, family.map_or(TypeTerm::Error, TypeTerm::Constructor));
        for &(argument, is_kind) in &written.arguments {
            span = span.to(self.tree.types[argument].span);
            let term = match is_kind {
                true => TypeTerm::KindApply(left, self.types().kind_argument(argument, position)),
                false => TypeTerm::Apply(left, self.types().type_term(argument, position)),
            };
            left = self.types().add_type(span, term);
        }
        left
    }

    fn family_named(&mut self, path: Spanned<tree::Path>, home: Home) -> Option<Entity> {
        let Home::Class(class) = home else {
            return Some(self.names.global(Namespace::Type, path, iter::empty())?.entity);
        };
        let (class, family) = (class?, path.value.name);
        let found = self.names.associated_family(class, family);
        if found.is_none() && !self.names.recovery.suppresses(family) {
            self.names.report(path.span, FamilyFault::NotAssociated { family, class: class.name });
        }
        found
    }
}
