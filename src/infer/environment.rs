//! Top-level things in the store's terms, each brought in on first use.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Checker;
use crate::source::{Code, Name, NameTable, Span, Spanned};
use crate::types::{
    Constructor, Entity, Quantifier, Shape, Store, Type, TypeConstructor, TypeId, TypeIds,
    ValueRole, known,
};

#[derive(Default)]
pub(super) struct Environment {
    pub symbols: NameTable<Entity, TypeId>,
    /// This module's constructors, fields, methods and foreign imports.
    pub own_symbols: NameTable<Name, Spanned<ValueRole>>,
    pub types: NameTable<Entity, TypeEntry>,
    pub classes: NameTable<Entity, Rc<ClassEntry>>,
    constructors: NameTable<Entity, Rc<ConstructorEntry>>,
    /// How many patterns so far have matched a constructor with a hidden type in a field.
    pub hidden_types_opened: u64,
    /// By size.
    tuples: Vec<Option<Entity>>,
}

#[derive(Clone, Copy)]
pub(super) struct TypeEntry {
    pub constructor: TypeId,
    pub kind: TypeId,
    pub synonym: Option<Synonym>,
}

#[derive(Clone, Copy)]
pub(super) struct Synonym {
    pub arity: usize,
    pub definition: TypeId,
    /// It ignores a parameter, so what is written cannot stand in for its expansion.
    pub forgetful: bool,
}

pub(super) struct ClassEntry {
    pub parameters: TypeIds,
    pub superclasses: TypeIds,
    pub dependencies: Vec<(Vec<usize>, Vec<usize>)>,
    /// It or a superclass has dependencies.
    pub improves: bool,
}

pub(super) struct ConstructorEntry {
    pub whole: TypeId,
    /// It has no hidden type, no context and no polymorphic field.
    pub is_ordinary: bool,
    pub scheme: Quantifier,
    /// For each variable of the scheme.
    pub existential: SmallVec<[bool; 8]>,
    pub arity: usize,
    /// How many leading constraints a match requires. It provides the others.
    pub required: usize,
}

impl ConstructorEntry {
    /// Whether a match brings no type and no constraint into scope.
    pub fn is_plain(&self) -> bool {
        !self.existential.contains(&true) && self.scheme.context.len() == self.required
    }
}

impl<'a> Checker<'a> {
    pub fn role(&self, symbol: Entity) -> Option<&ValueRole> {
        if symbol.origin == self.program.origin {
            self.environment.own_symbols.get(&symbol.name).map(|own| &own.value)
        } else {
            self.world.value(symbol).map(|value| &value.role)
        }
    }

    /// A symbol's name where it is defined; `None` in the bundled library.
    pub fn defining_span(&self, symbol: Entity) -> Option<Span> {
        if symbol.origin == self.program.origin {
            self.environment.own_symbols.get(&symbol.name).map(|own| own.span)
        } else {
            self.world.value(symbol)?.span
        }
    }

    /// The type of a symbol, apart from the store.
    pub fn portable_scheme(&mut self, symbol: Entity) -> Option<Type> {
        if symbol.origin == self.program.origin {
            self.environment.symbols.get(&symbol).map(|&scheme| self.store.export(scheme))
        } else {
            self.world.value(symbol).map(|value| value.scheme.clone())
        }
    }

    pub fn type_constructor(&self, entity: Entity) -> Option<&TypeConstructor> {
        if entity.origin == self.program.origin {
            self.own.types.get(&entity.name)
        } else {
            self.world.type_constructor(entity)
        }
    }

    pub fn constructor(&self, entity: Entity) -> Option<&Constructor> {
        match self.role(entity)? {
            ValueRole::Constructor(constructor) => Some(constructor),
            _ => None,
        }
    }

    /// The constructors of a data type, and whether it is a newtype.
    pub(super) fn data_constructors(&self, owner: Entity) -> Option<(SmallVec<[Entity; 8]>, bool)> {
        let Shape::Data { constructors, newtype } = &self.type_constructor(owner)?.shape else {
            return None;
        };
        Some((constructors.iter().map(|&name| Entity { name, ..owner }).collect(), *newtype))
    }

    /// The type of a symbol that is used at `span`.
    pub(super) fn symbol(&mut self, entity: Entity, span: Span) -> TypeId {
        if let Some(&scheme) = self.environment.symbols.get(&entity) {
            return scheme;
        }
        let Some(value) = self.world.value(entity) else { return Store::ERROR };
        if value.span.is_none() && value.scheme.has_error() {
            let message = format!("the type of `{}` needs features that tyrs lacks", entity.name);
            self.error(Code::UnsupportedConstruct, span, message);
        }
        let scheme = self.store.import(&value.scheme);
        if !self.store.is_tentative() {
            self.environment.symbols.insert(entity, scheme);
        }
        scheme
    }

    pub(super) fn type_entry(&mut self, entity: Entity) -> Option<TypeEntry> {
        if let Some(&entry) = self.environment.types.get(&entity) {
            return Some(entry);
        }
        let found = self.world.type_constructor(entity)?;
        let synonym = match &found.shape {
            Shape::Synonym { arity, definition } => {
                let definition = self.store.import(definition);
                Some(self.synonym(*arity, definition))
            }
            _ => None,
        };
        let entry = TypeEntry {
            constructor: self.store.constructor(entity),
            kind: self.store.import(&found.kind),
            synonym,
        };
        if !self.store.is_tentative() {
            self.environment.types.insert(entity, entry);
        }
        Some(entry)
    }

    pub(super) fn synonym(&mut self, arity: usize, definition: TypeId) -> Synonym {
        let forgetful = arity > 0 && {
            let Quantifier { variables, body, .. } = self.store.quantifier(definition);
            let used = self.store.variables(&[body]);
            variables.iter().any(|parameter| !used.contains(parameter))
        };
        Synonym { arity, definition, forgetful }
    }

    pub(super) fn class(&mut self, entity: Entity) -> Option<Rc<ClassEntry>> {
        if let Some(entry) = self.environment.classes.get(&entity) {
            return Some(entry.clone());
        }
        let Shape::Class(class) = &self.world.type_constructor(entity)?.shape else { return None };
        let head = self.store.import(&class.head);
        let Quantifier { context, body, .. } = self.store.quantifier(head);
        let parameters = self.store.spine(body).1;
        let entry = self.class_entry(parameters, context, &class.dependencies);
        if !self.store.is_tentative() {
            self.environment.classes.insert(entity, entry.clone());
        }
        Some(entry)
    }

    /// The superclasses' entries must be there already, or in the world.
    pub(super) fn class_entry(
        &mut self,
        parameters: TypeIds,
        superclasses: TypeIds,
        dependencies: &[(Vec<usize>, Vec<usize>)],
    ) -> Rc<ClassEntry> {
        let inherited = crate::source::deeper(|| {
            superclasses.iter().any(|&superclass| self.leads_to_dependencies(superclass))
        });
        let improves = inherited || !dependencies.is_empty();
        Rc::new(ClassEntry {
            parameters,
            superclasses,
            dependencies: dependencies.to_vec(),
            improves,
        })
    }

    /// Whether a constraint's class or one of its superclasses has functional dependencies.
    pub(super) fn leads_to_dependencies(&mut self, constraint: TypeId) -> bool {
        match self.store.head_constructor(constraint) {
            Some(tuple) if tuple.origin == known::UNIT.origin => self
                .store
                .spine(constraint)
                .1
                .into_iter()
                .any(|part| self.leads_to_dependencies(part)),
            class => class.and_then(|class| self.class(class)).is_some_and(|class| class.improves),
        }
    }

    pub(super) fn constructor_entry(
        &mut self,
        entity: Entity,
        span: Span,
    ) -> Option<Rc<ConstructorEntry>> {
        if let Some(entry) = self.environment.constructors.get(&entity) {
            return Some(entry.clone());
        }
        let (arity, required) =
            self.constructor(entity).map(|found| (found.strict.len(), found.required))?;
        let whole = self.symbol(entity, span);
        let scheme = self.store.quantifier(whole);
        let result = self.fields_and_result(scheme.body, arity).1;
        let mut visible = TypeIds::from_slice(&[result]);
        visible.extend(
            scheme.variables.iter().map(|&variable| self.store.bound_binder(variable).kind),
        );
        let visible = self.store.variables(&visible);
        let existential: SmallVec<_> =
            scheme.variables.iter().map(|variable| !visible.contains(variable)).collect();
        let is_ordinary = !existential.contains(&true)
            && scheme.context.is_empty()
            && result != Store::ERROR
            && !self.store.is_polymorphic(scheme.body);
        let entry =
            Rc::new(ConstructorEntry { whole, is_ordinary, scheme, existential, arity, required });
        if !self.store.is_tentative() {
            self.environment.constructors.insert(entity, entry.clone());
        }
        Some(entry)
    }

    /// Takes apart the type of a constructor.
    pub(super) fn fields_and_result(
        &mut self,
        mut rest: TypeId,
        arity: usize,
    ) -> (TypeIds, TypeId) {
        let mut fields = TypeIds::new();
        for _ in 0..arity {
            self.store.step();
            let (field, result) =
                self.store.as_function(rest).unwrap_or((Store::ERROR, Store::ERROR));
            fields.push(field);
            rest = result;
        }
        (fields, rest)
    }

    /// A type constructor or class applied to types.
    pub(super) fn named(&mut self, entity: Entity, arguments: &[TypeId]) -> TypeId {
        let head = self.store.constructor(entity);
        self.store.apply_all(head, arguments)
    }

    pub(super) fn list_of(&mut self, element: TypeId) -> TypeId {
        self.named(known::LIST, &[element])
    }

    pub(super) fn tuple_of(&mut self, parts: &[TypeId]) -> TypeId {
        let tuples = &mut self.environment.tuples;
        tuples.resize(tuples.len().max(parts.len() + 1), None);
        let tuple = *tuples[parts.len()].get_or_insert_with(|| known::tuple(parts.len()));
        self.named(tuple, parts)
    }

    pub(super) fn string(&mut self) -> TypeId {
        let (written, character) = (self.named(known::STRING, &[]), self.named(known::CHAR, &[]));
        let expansion = self.list_of(character);
        self.store.alias(written, expansion)
    }
}
