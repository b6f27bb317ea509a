//! Checking the declarations of types, classes, instances and foreign imports, and adding them to
//! the environment.

mod classes;
mod data;
mod foreign;
mod instances;
mod synonyms;

use smallvec::SmallVec;

use super::deriving::Deriver;
use super::environment::{Environment, TypeEntry};
use super::fault::{DeclarationFault, KindFault, Unsupported};
use super::groups::{self, Group};
use super::kinds::{KindChecker, TypeVariables};
use super::log::Log;
use super::solve::{Constraints, Solver};
use super::{Need, Place};
use crate::source::{Extension, Name, NameTable, Span, Spanned};
use crate::trs::{Program, TypeDeclaration, TypeDefinition, TypeTerm, TypeTermId};
use crate::types::{
    Entity, Namespace, Naming, Quantifier, Shape, Store, TypeConstructor, TypeId, TypeIds,
    ValueRole, known,
};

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

/// What the bodies of classes and instances need to know of their heads.
#[derive(Default)]
pub(super) struct Declared {
    /// For each type declaration, its kind variables and then its parameters.
    pub variables: Vec<TypeIds>,
    /// For each instance declaration, its scheme; the body is the error type if it has no valid head.
    pub instance_heads: Vec<Quantifier>,
    /// The types to check for ambiguity once the instances are known.
    unchecked: Vec<(TypeId, Span)>,
}

/// A type declaration while its group is being checked.
struct Draft<'a> {
    declaration: &'a TypeDeclaration,
    entity: Entity,
    /// Its kind variables and then its parameters.
    variables: TypeIds,
    /// The variables of its standalone kind signature, which a type application meets first.
    signature_variables: Option<TypeIds>,
    /// The kind of the type applied to its parameters.
    result_kind: TypeId,
    /// A synonym's definition, or a class's scheme.
    definition: TypeId,
    values: Vec<(Spanned<Name>, TypeId, ValueRole)>,
}

impl Draft<'_> {
    fn parameters(&self) -> &[TypeId] {
        &self.variables[self.declaration.implicit.len()..]
    }

    /// What its constructors and methods quantify over.
    fn quantified(&self) -> TypeIds {
        match &self.signature_variables {
            Some(variables) => variables.iter().chain(self.parameters()).copied().collect(),
            None => self.variables.clone(),
        }
    }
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
        let declarations = &self.program.type_declarations;
        let mut positions = NameTable::default();
        positions.reserve(declarations.len());
        for (declaration, position) in declarations.iter().zip(0..) {
            positions.insert(declaration.name.value, position);
        }
        let mut edges = Vec::new();
        for (declaration, position) in declarations.iter().zip(0..) {
            edges.extend(
                self.mentions(declaration)
                    .iter()
                    .filter_map(|name| Some((position, *positions.get(name)?))),
            );
        }
        self.declared.variables = vec![TypeIds::new(); declarations.len()];
        let groups = groups::ordered(declarations.len(), &edges);
        for group in &groups {
            self.declare_group(group);
            if !self
                .log
                .within_limits(self.store, declarations[group.members[0] as usize].name.span)
            {
                return;
            }
        }
        self.declare_instances(&groups);
        for (scheme, span) in std::mem::take(&mut self.declared.unchecked) {
            self.kinds().check_ambiguity(scheme, span);
        }
        self.declare_foreign_imports();
        self.declare_default_types();
    }

    /// The module's own type constructors and classes that a declaration mentions.
    fn mentions(&self, declaration: &TypeDeclaration) -> SmallVec<[Name; 8]> {
        let program = self.program;
        let kinds = declaration.parameters.iter().filter_map(|&variable| program[variable].kind);
        let mut pending: SmallVec<[TypeTermId; 16]> = kinds.collect();
        pending.extend_from_slice(&declaration.context);
        pending.extend(declaration.kind_signature.as_ref().map(|signature| signature.body));
        match &declaration.definition {
            TypeDefinition::Family(_) => {}
            TypeDefinition::Synonym(body) => pending.push(*body),
            TypeDefinition::Class(class) => {
                pending.extend(class.methods.iter().map(|(_, signature)| signature.body))
            }
            TypeDefinition::Data(data) => {
                for constructor in &data.constructors {
                    pending.extend(constructor.context.iter().copied().chain(constructor.result));
                    pending.extend(constructor.fields.iter().map(|field| field.annotation));
                }
            }
        }
        let mut found = SmallVec::new();
        while let Some(written) = pending.pop() {
            match &program[written].value {
                TypeTerm::Constructor(entity) if entity.origin == program.origin => {
                    found.push(entity.name)
                }
                TypeTerm::Apply(left, right)
                | TypeTerm::Function(left, right)
                | TypeTerm::Kinded(left, right) => pending.extend([*left, *right]),
                TypeTerm::List(element) => pending.push(*element),
                TypeTerm::Tuple(parts) => pending.extend_from_slice(parts),
                TypeTerm::Forall(prefix, body) => {
                    pending.extend(prefix.context.iter().copied().chain([*body]))
                }
                _ => {}
            }
        }
        found
    }

    fn declare_group(&mut self, group: &Group) {
        let declarations = &self.program.type_declarations;
        let inference = self.kinds().begin_inference();
        let members = group.members.iter();
        let mut drafts: Vec<Draft> =
            members.map(|&member| self.draft(&declarations[member as usize])).collect();
        self.define_synonyms(&mut drafts);
        for draft in &mut drafts {
            match &draft.declaration.definition {
                TypeDefinition::Data(data) => self.define_data(draft, data),
                TypeDefinition::Class(class) => self.define_class(draft, class),
                TypeDefinition::Synonym(_) | TypeDefinition::Family(_) => {}
            }
        }
        self.kinds().end_inference(inference);
        self.link_superclasses(&mut drafts);
        for (draft, &member) in drafts.into_iter().zip(&group.members) {
            self.declared.variables[member as usize] = draft.variables.clone();
            self.publish(draft);
        }
    }

    /// Binds the parameters and gives the type constructor the kind that it has within its group.
    fn draft(&mut self, declaration: &'a TypeDeclaration) -> Draft<'a> {
        let signature = declaration
            .kind_signature
            .as_ref()
            .map(|signature| self.kinds().kind_signature(signature));
        let mut variables = self.kinds().bind_type_variables(&declaration.implicit);
        if signature.is_some() {
            // The head's kind variables are other names for the signature's.
            for implicit in &declaration.implicit {
                self.type_variables.bind(*implicit, self.store.meta());
            }
        }
        let parameters = self.kinds().bind_type_variables(&declaration.parameters);
        let result_kind = match &declaration.definition {
            TypeDefinition::Class(_) => Store::CONSTRAINT,
            TypeDefinition::Data(data) => {
                data.kind.map_or(Store::TYPE, |kind| self.kinds().kind(kind))
            }
            TypeDefinition::Synonym(_) | TypeDefinition::Family(_) => self.store.meta(),
        };
        let parameter_kinds: TypeIds =
            parameters.iter().map(|&parameter| self.store.bound_binder(parameter).kind).collect();
        let mut kind = self.store.functions(&parameter_kinds, result_kind);
        if self.store.variables(&[kind]).iter().any(|variable| parameters.contains(variable)) {
            self.log.fault(declaration.name.span, Unsupported::DependentParameter);
        }
        if let Some(signature) = signature {
            self.fit_kind_signature(declaration, signature, kind);
            kind = signature;
        } else if self.environment.has(Extension::CUSKs)
            && !variables.is_empty()
            && declaration
                .parameters
                .iter()
                .all(|&parameter| self.program[parameter].kind.is_some())
        {
            // A head that spells out its kind may be used at other kinds within its group.
            kind = self.store.forall(variables.clone(), TypeIds::new(), kind);
        }
        variables.extend(parameters);
        let entity = self.environment.own_entity(declaration.name.value);
        let constructor = self.store.constructor(entity);
        self.environment.types.insert(entity, TypeEntry { constructor, kind, synonym: None });
        let signature_variables =
            signature.map(|signature| self.store.quantifier(signature).variables);
        Draft {
            declaration,
            entity,
            variables,
            signature_variables,
            result_kind,
            definition: Store::ERROR,
            values: Vec::new(),
        }
    }

    fn fit_kind_signature(
        &mut self,
        declaration: &TypeDeclaration,
        signature: TypeId,
        kind: TypeId,
    ) {
        let declared = self.store.quantifier(signature).body;
        if self.store.unify(declared, kind).is_err() {
            let (name, kind) = (declaration.name.value, self.store.export(declared));
            self.log.fault(declaration.name.span, KindFault::Signature { name, kind });
        }
    }

    /// Generalises the kind, and adds the declaration to the module's interface.
    fn publish(&mut self, draft: Draft) {
        let Draft { declaration, entity, definition, .. } = draft;
        let entry = self.environment.types[&entity];
        let kind = self.kinds().generalise_kind(entry.kind);
        self.environment.types.insert(entity, TypeEntry { kind, ..entry });
        let shape = match &declaration.definition {
            TypeDefinition::Data(data) => Shape::Data {
                constructors: data
                    .constructors
                    .iter()
                    .map(|constructor| constructor.name.value)
                    .collect(),
                newtype: data.newtype,
            },
            TypeDefinition::Synonym(_) | TypeDefinition::Family(_) => Shape::Synonym {
                arity: declaration.parameters.len(),
                definition: self.store.export(definition),
            },
            TypeDefinition::Class(class) => {
                Shape::Class(Box::new(classes::describe(class, self.store.export(definition))))
            }
        };
        let (kind, fixity) =
            (self.store.export(kind), self.program.fixity(Namespace::Type, entity.name));
        self.environment.own.types.insert(
            entity.name,
            TypeConstructor {
                kind,
                fixity,
                shape,
                roles: Vec::new(),
                span: Some(declaration.name.span),
            },
        );
        for (name, scheme, role) in draft.values {
            self.environment.add_symbol(name, scheme, role);
        }
    }

    fn declare_default_types(&mut self) {
        let Some(written) = &self.program.default_types else { return };
        let mut types = TypeIds::new();
        for &written in written {
            let (candidate, place) = (
                self.kinds().inferring_kinds(|kinds| kinds.convert(written, Store::TYPE)),
                Place::Type(written),
            );
            let strings = self.environment.has(Extension::OverloadedStrings);
            let mut is_in = |class| {
                self.solver()
                    .unmet(|solver| solver.want_class(class, candidate, place, Need::Use))
                    .is_empty()
            };
            if is_in(known::NUM) || strings && is_in(known::IS_STRING) {
                types.push(candidate);
            } else {
                let fault = DeclarationFault::DefaultNotNumeric(self.store.export(candidate));
                self.log.fault(self.program[written].span, fault);
            }
        }
        self.environment.default_types = Some(types);
    }
}
