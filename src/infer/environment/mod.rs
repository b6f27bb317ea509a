//! What is in scope: the schemes of symbols, type constructors, classes and instances. It knows
//! nothing of terms. An imported thing is brought into the store on first use.

mod coherence;
mod instances;

use std::rc::Rc;

use smallvec::SmallVec;

use crate::source::{Extension, Extensions, Name, NameTable, Span, Spanned, deeper};
use crate::types::{
    Constructor, Entity, Interface, Node, Quantifier, Shape, Store, Type, TypeConstructor, TypeId,
    TypeIds, ValueRole, World, known,
};

pub(super) use instances::{Candidates, Heads, InstanceEntry, Instances};

pub(super) struct Environment<'a> {
    world: &'a dyn World,
    /// The origin of the entities that this module defines.
    pub origin: Name,
    extensions: Extensions,
    /// What this module declares.
    pub own: Interface,
    pub symbols: NameTable<Entity, TypeId>,
    /// This module's constructors, fields, methods and foreign imports.
    pub own_symbols: NameTable<Name, Spanned<ValueRole>>,
    pub types: NameTable<Entity, TypeEntry>,
    pub classes: NameTable<Entity, Rc<ClassEntry>>,
    constructors: NameTable<Entity, Rc<ConstructorEntry>>,
    pub instances: Instances,
    /// From a `default` declaration.
    pub default_types: Option<TypeIds>,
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

impl<'a> Environment<'a> {
    pub fn new(world: &'a dyn World, origin: Name, extensions: Extensions) -> Self {
        Self {
            world,
            origin,
            extensions,
            own: Interface::default(),
            symbols: NameTable::default(),
            own_symbols: NameTable::default(),
            types: NameTable::default(),
            classes: NameTable::default(),
            constructors: NameTable::default(),
            instances: Instances::default(),
            default_types: None,
        }
    }

    pub fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    pub fn own_entity(&self, name: Name) -> Entity {
        Entity { origin: self.origin, name }
    }

    /// Declares one of this module's symbols, unless it has been declared.
    pub fn add_symbol(&mut self, name: Spanned<Name>, scheme: TypeId, role: ValueRole) {
        if !self.own_symbols.contains_key(&name.value) {
            self.symbols.insert(self.own_entity(name.value), scheme);
            self.own_symbols.insert(name.value, Spanned { value: role, span: name.span });
        }
    }

    pub fn role(&self, symbol: Entity) -> Option<&ValueRole> {
        if symbol.origin == self.origin {
            self.own_symbols.get(&symbol.name).map(|own| &own.value)
        } else {
            self.world.value(symbol).map(|value| &value.role)
        }
    }

    /// A symbol's name where it is defined; `None` in the bundled library.
    pub fn defining_span(&self, symbol: Entity) -> Option<Span> {
        if symbol.origin == self.origin {
            self.own_symbols.get(&symbol.name).map(|own| own.span)
        } else {
            self.world.value(symbol)?.span
        }
    }

    /// The type of a symbol, apart from the store.
    pub fn portable_scheme(&mut self, store: &mut Store, symbol: Entity) -> Option<Type> {
        if symbol.origin == self.origin {
            self.symbols.get(&symbol).map(|&scheme| store.export(scheme))
        } else {
            self.world.value(symbol).map(|value| value.scheme.clone())
        }
    }

    pub fn type_constructor(&self, entity: Entity) -> Option<&TypeConstructor> {
        if entity.origin == self.origin {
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
    pub fn data_constructors(&self, owner: Entity) -> Option<(SmallVec<[Entity; 8]>, bool)> {
        let Shape::Data { constructors, newtype } = &self.type_constructor(owner)?.shape else {
            return None;
        };
        Some((constructors.iter().map(|&name| Entity { name, ..owner }).collect(), *newtype))
    }

    /// The scheme of a constructor, field, method, foreign import or imported value.
    pub fn symbol(&mut self, store: &mut Store, entity: Entity) -> TypeId {
        if let Some(&scheme) = self.symbols.get(&entity) {
            return scheme;
        }
        let Some(value) = self.world.value(entity) else { return Store::ERROR };
        let scheme = store.import(&value.scheme);
        if !store.is_tentative() {
            self.symbols.insert(entity, scheme);
        }
        scheme
    }

    /// Whether a symbol that has not been used yet is bundled, with a type that cannot be stated.
    pub fn is_newly_untyped(&self, entity: Entity) -> bool {
        !self.symbols.contains_key(&entity)
            && self.world.value(entity).is_some_and(|it| it.span.is_none() && it.scheme.has_error())
    }

    pub fn type_entry(&mut self, store: &mut Store, entity: Entity) -> Option<TypeEntry> {
        if let Some(&entry) = self.types.get(&entity) {
            return Some(entry);
        }
        let found = self.world.type_constructor(entity)?;
        let synonym = match &found.shape {
            Shape::Synonym { arity, definition } => {
                let definition = store.import(definition);
                Some(self.synonym(store, *arity, definition))
            }
            _ => None,
        };
        let entry = TypeEntry {
            constructor: store.constructor(entity),
            kind: store.import(&found.kind),
            synonym,
        };
        if !store.is_tentative() {
            self.types.insert(entity, entry);
        }
        Some(entry)
    }

    pub fn synonym(&mut self, store: &mut Store, arity: usize, definition: TypeId) -> Synonym {
        let forgetful = arity > 0 && {
            let Quantifier { variables, body, .. } = store.quantifier(definition);
            let used = store.variables(&[body]);
            variables.iter().any(|parameter| !used.contains(parameter))
        };
        Synonym { arity, definition, forgetful }
    }

    pub fn class(&mut self, store: &mut Store, entity: Entity) -> Option<Rc<ClassEntry>> {
        if let Some(entry) = self.classes.get(&entity) {
            return Some(entry.clone());
        }
        let Shape::Class(class) = &self.world.type_constructor(entity)?.shape else { return None };
        let head = store.import(&class.head);
        let Quantifier { context, body, .. } = store.quantifier(head);
        let parameters = store.spine(body).1;
        let entry = self.class_entry(store, parameters, context, &class.dependencies);
        if !store.is_tentative() {
            self.classes.insert(entity, entry.clone());
        }
        Some(entry)
    }

    /// The superclasses' entries must be there already, or in the world.
    pub fn class_entry(
        &mut self,
        store: &mut Store,
        parameters: TypeIds,
        superclasses: TypeIds,
        dependencies: &[(Vec<usize>, Vec<usize>)],
    ) -> Rc<ClassEntry> {
        let inherited = deeper(|| {
            superclasses.iter().any(|&superclass| self.leads_to_dependencies(store, superclass))
        });
        let improves = inherited || !dependencies.is_empty();
        Rc::new(ClassEntry {
            parameters,
            superclasses,
            dependencies: dependencies.to_vec(),
            improves,
        })
    }

    /// The constraints, with tuples taken apart, followed by all that their superclasses add.
    pub fn with_superclasses(&mut self, store: &mut Store, context: &[TypeId]) -> TypeIds {
        let (mut pending, mut all) = (TypeIds::from_slice(context), TypeIds::new());
        let mut next = 0;
        while next < pending.len() && store.step() {
            let constraint = pending[next];
            next += 1;
            let (head, arguments) = store.spine(constraint);
            match store.node(head) {
                Node::Constructor(tuple) if tuple.origin == known::UNIT.origin => {
                    pending.extend(arguments)
                }
                _ if next > context.len()
                    && all.iter().any(|&earlier| store.equal(earlier, constraint)) => {}
                Node::Constructor(class) => {
                    all.push(constraint);
                    pending.extend(self.superclasses(store, class, &arguments));
                }
                _ => all.push(constraint),
            }
        }
        all
    }

    pub fn superclasses(
        &mut self,
        store: &mut Store,
        class: Entity,
        arguments: &[TypeId],
    ) -> TypeIds {
        let Some(class) = self.class(store, class) else { return TypeIds::new() };
        class
            .superclasses
            .iter()
            .map(|&superclass| store.substitute(&class.parameters, arguments, superclass))
            .collect()
    }

    /// Whether a constraint's class or one of its superclasses has functional dependencies.
    pub fn leads_to_dependencies(&mut self, store: &mut Store, constraint: TypeId) -> bool {
        match store.head_constructor(constraint) {
            Some(tuple) if tuple.origin == known::UNIT.origin => store
                .spine(constraint)
                .1
                .into_iter()
                .any(|part| self.leads_to_dependencies(store, part)),
            class => {
                class.and_then(|class| self.class(store, class)).is_some_and(|class| class.improves)
            }
        }
    }

    pub fn constructor_entry(
        &mut self,
        store: &mut Store,
        entity: Entity,
    ) -> Option<Rc<ConstructorEntry>> {
        if let Some(entry) = self.constructors.get(&entity) {
            return Some(entry.clone());
        }
        let (arity, required) =
            self.constructor(entity).map(|found| (found.strict.len(), found.required))?;
        let whole = self.symbol(store, entity);
        let scheme = store.quantifier(whole);
        let result = store.fields_and_result(scheme.body, arity).1;
        let mut visible = TypeIds::from_slice(&[result]);
        visible.extend(scheme.variables.iter().map(|&variable| store.bound_binder(variable).kind));
        let visible = store.variables(&visible);
        let existential: SmallVec<_> =
            scheme.variables.iter().map(|variable| !visible.contains(variable)).collect();
        let entry = Rc::new(ConstructorEntry { scheme, existential, arity, required });
        if !store.is_tentative() {
            self.constructors.insert(entity, entry.clone());
        }
        Some(entry)
    }

    /// A solved type's kind, if its head's kind tells.
    pub fn kind_of(&mut self, store: &mut Store, solved: TypeId) -> Option<TypeId> {
        let (head, arguments) = store.spine(solved);
        let mut kind = match store.node(head) {
            Node::Constructor(entity) => self.type_entry(store, entity)?.kind,
            _ => store.variable_kind(head)?,
        };
        kind = store.quantified_body(kind).unwrap_or(kind);
        arguments.iter().try_fold(kind, |kind, _| Some(store.as_function(kind)?.1))
    }
}
