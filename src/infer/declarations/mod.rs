//! Checking the declarations of types, classes, instances and foreign imports, and adding them to
//! the environment.
//!
//! A recursive group of type declarations is gone over twice, as in GHC: first to infer their kinds,
//! and then, with those known, to build what they declare.

mod classes;
mod constructors;
mod equations;
mod families;
mod foreign;
mod header;
mod inference;
mod instances;
mod order;
mod roles;
mod synonyms;

use rustc_hash::FxHashMap;

use super::deriving::Deriver;
use super::environment::{Environment, Form, TypeEntry};
use super::fault::DeclarationFault;
use super::groups::Group;
use super::kinds::{KindChecker, TypeVariables};
use super::log::Log;
use super::solve::{Constraints, Solver};
use super::{Need, Place};
use crate::source::{Extension, Name, Span, Spanned};
use crate::trs::{
    DataDefinition, FamilyBody, Program, TypeDeclaration, TypeDefinition, TypeVariableId,
};
use crate::types::{
    Entity, Namespace, Naming, Quantifier, Shape, Store, TypeConstructor, TypeId, TypeIds,
    ValueRole, known,
};
use order::{Order, Step};
use roles::RoleInference;

pub(super) struct Declarer<'c, 'a> {
    pub program: &'a Program,
    pub store: &'c mut Store,
    pub environment: &'c mut Environment<'a>,
    pub log: &'c mut Log,
    pub constraints: &'c mut Constraints,
    pub type_variables: &'c mut TypeVariables,
    pub naming: &'a dyn Naming,
    pub declared: &'c mut Declared,
}

/// What the later parts of checking need to know of the declarations.
#[derive(Default)]
pub(super) struct Declared {
    /// For each instance declaration, its scheme; the body is the error type if it has no valid head.
    pub instance_heads: Vec<Quantifier>,
    /// `forall parameters. superclasses => Class parameters`, for each class of this module.
    pub class_heads: FxHashMap<Entity, TypeId>,
    /// The types to check for ambiguity once the instances are known.
    unchecked: Vec<(TypeId, Span)>,
}

/// A data type or data instance of this module, for deriving.
pub(super) struct DataType<'a> {
    /// The type that owns the constructors.
    pub owner: Entity,
    /// `forall variables. T arguments`, of the kind `Type`: it has arguments for a kind's arrows too.
    pub head: TypeId,
    /// The variables that its `deriving` clauses may mention, which `head` has under their names.
    pub written: Vec<TypeVariableId>,
    pub definition: &'a DataDefinition,
}

/// A constructor, field or method.
type Symbol = (Spanned<Name>, TypeId, ValueRole);

/// What the second pass makes of one type declaration.
struct Definition {
    shape: Shape,
    symbols: Vec<Symbol>,
}

impl<'a> Declarer<'_, 'a> {
    fn solver(&mut self) -> Solver<'_, 'a> {
        let Self { store, environment, log, constraints, .. } = self;
        Solver { store, environment, log, constraints }
    }

    fn kinds(&mut self) -> KindChecker<'_, 'a> {
        let Self { program, store, environment, log, constraints, type_variables, .. } = self;
        KindChecker { program, store, environment, log, constraints, type_variables }
    }

    fn deriver(&mut self) -> Deriver<'_, 'a> {
        let Self { program, store, environment, log, constraints, type_variables, .. } = self;
        Deriver { program, store, environment, log, constraints, type_variables }
    }

    pub fn declare_all(&mut self) {
        let (program, mut data_types) = (self.program, Vec::new());
        let mut heads = vec![None; program.instances.len()];
        for instance in &program.family_instances {
            if let FamilyBody::Data { definition, .. } = &instance.body {
                self.environment.being_declared.extend(
                    definition.constructors.iter().map(|it| (Namespace::Value, it.name.value)),
                );
            }
        }
        for step in Order::new(program).steps() {
            let span = match step {
                Step::Types(group) => {
                    self.declare_group(&group, &mut data_types);
                    program.type_declarations[group.members[0] as usize].name.span
                }
                Step::FamilyInstance(position) => {
                    let instance = &program.family_instances[position];
                    self.declare_family_instance(instance, None, &mut data_types);
                    instance.span
                }
                Step::Instance(position, associated) => {
                    heads[position] = Some(self.declare_with_families(
                        &program.instances[position],
                        &associated,
                        &mut data_types,
                    ));
                    program.instances[position].span
                }
            };
            if !self.log.within_limits(self.store, span) {
                return;
            }
        }
        self.environment.being_declared.clear();
        self.declare_instances(heads, &data_types);
        for (scheme, span) in std::mem::take(&mut self.declared.unchecked) {
            self.kinds().check_ambiguity(scheme, span);
        }
        self.declare_foreign_imports();
        self.declare_default_types();
        self.environment.own.complete_sets.clone_from(&program.complete_sets);
    }

    fn declare_group(&mut self, group: &Group, data_types: &mut Vec<DataType<'a>>) {
        let all = &self.program.type_declarations;
        let members: Vec<&TypeDeclaration> =
            group.members.iter().map(|&it| &all[it as usize]).collect();
        self.environment
            .being_declared
            .extend(members.iter().map(|it| (Namespace::Type, it.name.value)));
        // The second pass meets most faults of the first again, and with better kinds to show.
        let (before, first) = (self.log.failures.len(), data_types.len());
        let arities = self.infer_kinds(&members);
        let inferring = self.log.failures.split_off(before);
        for (member, &arity) in members.iter().zip(&arities) {
            self.prepare_family(member, arity);
        }
        let mut definitions = self.define_synonyms(&members, &arities);
        for (member, definition) in members.iter().zip(&mut definitions) {
            match &member.definition {
                TypeDefinition::Data(data) => {
                    *definition = Some(self.define_data(member, data, data_types))
                }
                TypeDefinition::Class(class) => {
                    *definition = Some(self.define_class(member, class, &members))
                }
                TypeDefinition::Synonym(_) | TypeDefinition::Family(_) => {}
            }
        }
        for (member, definition) in members.iter().zip(&mut definitions) {
            if let TypeDefinition::Family(family) = &member.definition {
                *definition = Some(self.define_family(member, family));
            }
        }
        self.link_superclasses(&members, &mut definitions);
        if self.log.failures.len() == before {
            self.log.failures.extend(inferring);
        }

        for (member, definition) in members.iter().zip(definitions) {
            let entity = self.environment.own_entity(member.name.value);
            let kind = self.environment.types[&entity].kind;
            definition.into_iter().for_each(|it| self.publish(member.name, kind, it));
        }
        let mut data_heads = data_types[first..].iter().map(|data_type| data_type.head);
        let with_head = |member: &'a TypeDeclaration| {
            let entity = self.environment.own_entity(member.name.value);
            match member.definition {
                TypeDefinition::Data(_) => (member, data_heads.next()),
                _ => (member, self.declared.class_heads.get(&entity).copied()),
            }
        };
        let members: Vec<_> = members.into_iter().map(with_head).collect();
        let Self { store, environment, log, .. } = self;
        RoleInference { store, environment, log }.infer(&members);
    }

    fn set_kind(&mut self, name: Name, kind: TypeId) {
        let entity = self.environment.own_entity(name);
        let entry =
            TypeEntry { constructor: self.store.constructor(entity), kind, form: Form::Generative };
        self.environment.types.insert(entity, entry);
    }

    fn set_form(&mut self, name: Name, form: Form) {
        let entity = self.environment.own_entity(name);
        if let Some(entry) = self.environment.types.get_mut(&entity) {
            entry.form = form;
        }
    }

    /// Adds a type constructor and its symbols to the module's interface.
    fn publish(
        &mut self,
        name: Spanned<Name>,
        kind: TypeId,
        Definition { shape, symbols }: Definition,
    ) {
        let (kind, fixity) =
            (self.store.export(kind), self.program.fixity(Namespace::Type, name.value));
        let declared =
            TypeConstructor { kind, fixity, shape, roles: Vec::new(), span: Some(name.span) };
        self.environment.own.types.insert(name.value, declared);
        for (name, scheme, role) in symbols {
            self.environment.add_symbol(name, scheme, role);
        }
    }

    fn declare_default_types(&mut self) {
        let Some(written) = &self.program.default_types else { return };
        let has = |extension| self.environment.has(extension);
        let mut classes = vec![known::NUM];
        classes.extend(has(Extension::OverloadedStrings).then_some(known::IS_STRING));
        if has(Extension::ExtendedDefaultRules) {
            classes.extend([
                known::SHOW,
                known::EQ,
                known::ORD,
                known::FOLDABLE,
                known::TRAVERSABLE,
            ]);
        }
        let mut types = TypeIds::new();
        for &written in written {
            let kind =
                if classes.contains(&known::FOLDABLE) { self.store.meta() } else { Store::TYPE };
            let (candidate, place) =
                (self.kinds().check_argument(written, kind), Place::Type(written));
            let is_in = |&class: &Entity| {
                self.solver()
                    .unmet(|solver| solver.want_class(class, candidate, place, Need::Use))
                    .is_empty()
            };
            if classes.iter().any(is_in) {
                types.push(candidate);
            } else {
                let fault = DeclarationFault::DefaultNotNumeric(self.store.export(candidate));
                self.log.fault(self.program[written].span, fault);
            }
        }
        self.environment.default_types = Some(types);
    }
}
