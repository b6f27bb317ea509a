//! What is in scope: the schemes of symbols, type constructors, classes and instances. It knows
//! nothing of terms. An imported thing is brought into the store on first use.

mod coherence;
mod families;
mod instances;
mod kinds;
mod representation;

use std::rc::Rc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::source::{Extension, Extensions, Name, NameTable, Span, Spanned, deeper};
use crate::types::{
    Constructor, Entity, Interface, Namespace, Naming, Quantifier, Shape, Store, Substitution,
    Type, TypeConstructor, TypeId, TypeIds, ValueRole, World, known,
};

pub(super) use families::FamilyEntry;
pub(super) use instances::{Candidates, Heads, InstanceEntry, Instances};
pub(super) use representation::{Case, Saturated};

/// How often a class that is its own superclass is expanded along one path.
const SUPERCLASS_ROUNDS: usize = 3;

/// A constraint to expand, and the position of the one that it is a superclass of.
type Pending = (TypeId, Option<usize>);

pub(super) struct Environment<'a> {
    pub world: &'a dyn World,
    naming: &'a dyn Naming,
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
    pub families: NameTable<Entity, Rc<FamilyEntry>>,
    /// Those of this module's methods, whose variables are in scope in the default equations.
    pub default_signatures: NameTable<Entity, TypeId>,
    pub instances: Instances,
    /// From a `default` declaration.
    pub default_types: Option<TypeIds>,
    /// The type constructors whose kinds are not known yet, and the constructors of this module's
    /// data instances until its types are declared: what cannot stand in a kind.
    pub being_declared: FxHashSet<(Namespace, Name)>,
}

#[derive(Clone, Copy)]
pub(super) struct TypeEntry {
    pub constructor: TypeId,
    pub kind: TypeId,
    pub form: Form,
}

/// What becomes of a type constructor once it has enough arguments, invisible ones too.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// It stays: a data type, a data family or a class.
    Generative,
    Synonym(Synonym),
    Family {
        arity: usize,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Synonym {
    pub arity: usize,
    pub definition: TypeId,
    /// It ignores a parameter, so what is written cannot stand in for its expansion.
    pub forgetful: bool,
}

impl Synonym {
    pub fn new(store: &mut Store, arity: usize, definition: TypeId) -> Self {
        let forgetful = arity > 0 && {
            let Quantifier { variables, body, .. } = store.quantifier(definition);
            let used = store.variables(&[body]);
            variables.iter().any(|parameter| !used.contains(parameter))
        };
        Self { arity, definition, forgetful }
    }
}

pub(super) struct ClassEntry {
    /// Invisible ones too.
    pub parameters: TypeIds,
    pub superclasses: TypeIds,
    pub dependencies: Vec<(Vec<usize>, Vec<usize>)>,
    /// It or a superclass has dependencies, or a superclass is an equality.
    pub improves: bool,
}

/// A constructor as a pattern sees it.
pub(super) struct ConstructorEntry {
    /// Its universal variables and then its existential ones; its required constraints and then
    /// those that it provides.
    pub scheme: Quantifier,
    pub universal: usize,
    pub arity: usize,
    pub required: usize,
}

impl ConstructorEntry {
    /// Whether a match brings no type and no constraint into scope.
    pub fn is_plain(&self) -> bool {
        self.scheme.variables.len() == self.universal && self.scheme.context.len() == self.required
    }
}

impl<'a> Environment<'a> {
    pub fn new(
        world: &'a dyn World,
        naming: &'a dyn Naming,
        origin: Name,
        extensions: Extensions,
    ) -> Self {
        Self {
            world,
            naming,
            origin,
            extensions,
            own: Interface::default(),
            symbols: NameTable::default(),
            own_symbols: NameTable::default(),
            types: NameTable::default(),
            classes: NameTable::default(),
            constructors: NameTable::default(),
            families: NameTable::default(),
            default_signatures: NameTable::default(),
            instances: Instances::default(),
            default_types: None,
            being_declared: FxHashSet::default(),
        }
    }

    pub fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    pub fn own_entity(&self, name: Name) -> Entity {
        Entity { origin: self.origin, name }
    }

    pub fn is_being_declared(&self, namespace: Namespace, entity: Entity) -> bool {
        entity.origin == self.origin && self.being_declared.contains(&(namespace, entity.name))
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

    /// The `COMPLETE` sets that have this constructor or pattern synonym in them.
    pub fn complete_sets(&self, member: Entity) -> Vec<Vec<Entity>> {
        let own = self.own.complete_sets.iter().filter(|set| set.contains(&member));
        let mut sets = own.cloned().collect();
        self.world.complete_sets(member, &mut sets);
        sets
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

    /// Whether a type constructor is bundled, with a kind that cannot be stated.
    pub fn is_unusable_type(&self, entity: Entity) -> bool {
        entity.origin != self.origin
            && self
                .world
                .type_constructor(entity)
                .is_some_and(|it| it.span.is_none() && it.kind.has_error())
    }

    /// The default signature of a method, in the same form as its scheme.
    pub fn default_signature(&self, store: &mut Store, method: Entity) -> Option<TypeId> {
        if let Some(&own) = self.default_signatures.get(&method) {
            return Some(own);
        }
        match self.role(method)? {
            ValueRole::Method { default, .. } => Some(store.import(default.as_ref()?)),
            _ => None,
        }
    }

    /// The type of a method with this scheme, for the class constraint `head`.
    pub fn method_at(&self, store: &mut Store, scheme: TypeId, head: TypeId) -> TypeId {
        let (scheme, mut found) = (store.quantifier(scheme), Substitution::default());
        let fits = |&class: &TypeId| store.matches(&scheme.variables, class, head, &mut found);
        if scheme.context.first().is_some_and(fits) {
            store.open_with(scheme, &found).body
        } else {
            Store::ERROR
        }
    }

    pub fn type_entry(&mut self, store: &mut Store, entity: Entity) -> Option<TypeEntry> {
        if let Some(&entry) = self.types.get(&entity) {
            return Some(entry);
        }
        let constructor = store.constructor(entity);
        if known::is_constraint_tuple(entity) {
            let parts = vec![Store::CONSTRAINT; known::tuple_size(entity)?];
            let kind = store.functions(&parts, Store::CONSTRAINT);
            return Some(TypeEntry { constructor, kind, form: Form::Generative });
        }
        let found = self.world.type_constructor(entity)?;
        let form = match &found.shape {
            Shape::Synonym { arity, definition } => {
                let definition = store.import(definition);
                Form::Synonym(Synonym::new(store, *arity, definition))
            }
            Shape::Family(family) if !family.is_data => Form::Family { arity: family.arity },
            _ => Form::Generative,
        };
        let entry = TypeEntry { constructor, kind: store.import(&found.kind), form };
        if !store.is_tentative() {
            self.types.insert(entity, entry);
        }
        Some(entry)
    }

    pub fn class(&mut self, store: &mut Store, entity: Entity) -> Option<Rc<ClassEntry>> {
        if let Some(entry) = self.classes.get(&entity) {
            return Some(entry.clone());
        }
        let Shape::Class(class) = &self.world.type_constructor(entity)?.shape else { return None };
        let head = store.import(&class.head);
        let Quantifier { context, body, .. } = store.quantifier(head);
        let parameters = store.full_spine(body).1;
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
            superclasses.iter().any(|&superclass| {
                store.head_constructor(superclass).is_some_and(known::is_equality)
                    || self.leads_to_dependencies(store, superclass)
            })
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
        let mut pending: SmallVec<[Pending; 8]> = context.iter().map(|&it| (it, None)).collect();
        let (mut all, mut next) = (TypeIds::new(), 0);
        while let Some(&(constraint, _)) = pending.get(next).filter(|_| store.step()) {
            let (from, is_derived) = (Some(next), next >= context.len());
            next += 1;
            if let Some(parts) = store.as_constraint_tuple(constraint) {
                pending.extend(parts.into_iter().map(|part| (part, from)));
            } else if !is_derived || !all.iter().any(|&earlier| store.equal(earlier, constraint)) {
                all.push(constraint);
                let class = store.head_constructor(constraint);
                let path = std::iter::successors(from, |&at| pending[at].1);
                if path.filter(|&at| store.head_constructor(pending[at].0) == class).count()
                    <= SUPERCLASS_ROUNDS
                {
                    let superclasses = self.superclasses(store, constraint);
                    pending.extend(superclasses.into_iter().map(|superclass| (superclass, from)));
                }
            }
        }
        all
    }

    /// The direct superclasses of a constraint. Those of a quantified one are quantified alike.
    pub fn superclasses(&mut self, store: &mut Store, constraint: TypeId) -> TypeIds {
        if let Some(Quantifier { variables, context, body }) = store.as_forall(constraint) {
            let inner = store
                .as_constraint_tuple(body)
                .unwrap_or_else(|| deeper(|| self.superclasses(store, body)));
            return inner
                .into_iter()
                .map(|it| store.forall(variables.clone(), context.clone(), it))
                .collect();
        }
        let Some((class, arguments)) = store.as_named(constraint) else { return TypeIds::new() };
        let Some(class) = self.class(store, class) else { return TypeIds::new() };
        let instance =
            |&superclass: &TypeId| store.substitute(&class.parameters, &arguments, superclass);
        class.superclasses.iter().map(instance).collect()
    }

    /// Whether a constraint's class or one of its superclasses has functional dependencies, or is an equality.
    pub fn leads_to_dependencies(&mut self, store: &mut Store, constraint: TypeId) -> bool {
        match store.head_constructor(constraint) {
            Some(tuple) if known::is_constraint_tuple(tuple) => store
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
        let found = self.constructor(entity)?;
        let (arity, universal, required) = (found.strict.len(), found.universal, found.required);
        let matcher = found.matcher.as_ref().map(|matcher| store.import(matcher));
        let matcher = matcher.unwrap_or_else(|| self.symbol(store, entity));
        let scheme = store.quantifier(matcher);
        let (universal, required) =
            (universal.min(scheme.variables.len()), required.min(scheme.context.len()));
        let entry = Rc::new(ConstructorEntry { scheme, universal, arity, required });
        if !store.is_tentative() {
            self.constructors.insert(entity, entry.clone());
        }
        Some(entry)
    }
}
