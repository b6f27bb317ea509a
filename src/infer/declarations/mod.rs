//! Type, class and instance declarations, and the kinds of everything that is written.

mod arrows;
mod classes;
mod contexts;
mod data;
mod deriving;
mod foreign;
mod instances;
mod kinds;
mod pragmas;
mod roles;
mod stock;
mod synonyms;
mod validity;
mod written;

use smallvec::SmallVec;

use super::environment::TypeEntry;
use super::groups::{self, Group};
use super::{Checker, Need, Place};
use crate::source::{Code, Diagnostic, Extension, Name, NameTable, Span, Spanned};
use crate::trs::{TypeDeclaration, TypeDefinition, TypeTerm, TypeTermId};
use crate::types::{
    Entity, Fixity, Namespace, Quantifier, Shape, Store, TypeConstructor, TypeId, TypeIds,
    ValueRole, known,
};

/// About how many imported values, or types, a module mentions.
const USUAL_IMPORTS: usize = 64;

#[derive(Default)]
pub(super) struct KindState {
    /// The variables whose kinds are still being inferred.
    open: Vec<TypeId>,
    /// A kind is being read, not a type.
    in_kind: bool,
    /// For each type declaration, its kind variables and then its parameters.
    pub declared_variables: Vec<TypeIds>,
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

impl<'a> Checker<'a> {
    pub(super) fn declarations(&mut self) {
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
        self.kinds.declared_variables = vec![TypeIds::new(); declarations.len()];
        self.own.types.reserve(declarations.len());
        let values = declarations.iter().map(value_count).sum();
        self.environment.own_symbols.reserve(values);
        self.environment.symbols.reserve(values + USUAL_IMPORTS);
        self.environment.types.reserve(declarations.len() + USUAL_IMPORTS);
        let groups = groups::ordered(declarations.len(), &edges);
        for group in &groups {
            self.declare_group(group);
            if !self.within_limits(declarations[group.members[0] as usize].name.span) {
                return;
            }
        }
        self.declare_instances(&groups);
        for (scheme, span) in std::mem::take(&mut self.kinds.unchecked) {
            self.check_ambiguity(scheme, span);
        }
        self.declare_foreign_imports();
        self.declare_default_types();
    }

    pub(super) fn own_entity(&self, name: Name) -> Entity {
        Entity { origin: self.program.origin, name }
    }

    pub(super) fn fixity(&self, namespace: Namespace, name: Name) -> Fixity {
        self.program.fixities.get(&(namespace, name)).copied().unwrap_or_default()
    }

    /// The module's own type constructors and classes that a declaration mentions.
    fn mentions(&self, declaration: &TypeDeclaration) -> SmallVec<[Name; 8]> {
        let program = self.program;
        let kinds = declaration.parameters.iter().filter_map(|&variable| program[variable].kind);
        let mut pending: SmallVec<[TypeTermId; 16]> = kinds.collect();
        pending.extend_from_slice(&declaration.context);
        pending.extend(declaration.kind_signature.as_ref().map(|signature| signature.body));
        match &declaration.definition {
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
        let mut drafts = self.inferring_kinds(|checker| {
            let mut drafts: Vec<Draft> = group
                .members
                .iter()
                .map(|&member| checker.draft(&declarations[member as usize]))
                .collect();
            checker.define_synonyms(&mut drafts);
            for draft in &mut drafts {
                match &draft.declaration.definition {
                    TypeDefinition::Data(data) => checker.define_data(draft, data),
                    TypeDefinition::Class(class) => checker.define_class(draft, class),
                    TypeDefinition::Synonym(_) => {}
                }
            }
            drafts
        });
        self.link_superclasses(&mut drafts);
        for (draft, &member) in drafts.into_iter().zip(&group.members) {
            self.kinds.declared_variables[member as usize] = draft.variables.clone();
            self.publish(draft);
        }
    }

    /// Binds the parameters and gives the type constructor the kind that it has within its group.
    fn draft(&mut self, declaration: &'a TypeDeclaration) -> Draft<'a> {
        let signature =
            declaration.kind_signature.as_ref().map(|signature| self.kind_signature(signature));
        let mut variables = self.bind_type_variables(&declaration.implicit);
        if signature.is_some() {
            // The head's kind variables are other names for the signature's.
            for implicit in &declaration.implicit {
                self.type_variables[implicit.index()] = self.store.unknown();
            }
        }
        let parameters = self.bind_type_variables(&declaration.parameters);
        let result_kind = match &declaration.definition {
            TypeDefinition::Class(_) => Store::CONSTRAINT,
            TypeDefinition::Data(data) => data.kind.map_or(Store::TYPE, |kind| self.kind(kind)),
            TypeDefinition::Synonym(_) => self.store.unknown(),
        };
        let parameter_kinds: TypeIds =
            parameters.iter().map(|&parameter| self.store.bound_binder(parameter).kind).collect();
        let mut kind = self.store.functions(&parameter_kinds, result_kind);
        if self.store.variables(&[kind]).iter().any(|variable| parameters.contains(variable)) {
            self.error(
                Code::UnsupportedConstruct,
                declaration.name.span,
                "a parameter that is used as a kind is not supported",
            );
        }
        if let Some(signature) = signature {
            self.fit_kind_signature(declaration, signature, kind);
            kind = signature;
        } else if self.has(Extension::CUSKs)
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
        let entity = self.own_entity(declaration.name.value);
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
            let message = format!(
                "the parameters of `{}` do not fit its kind `{}`",
                declaration.name.value,
                self.show(declared)
            );
            self.error(Code::KindMismatch, declaration.name.span, message);
        }
    }

    /// Generalises the kind, and adds the declaration to the module's interface.
    fn publish(&mut self, draft: Draft) {
        let Draft { declaration, entity, definition, .. } = draft;
        let entry = self.environment.types[&entity];
        let kind = self.generalise_kind(entry.kind);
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
            TypeDefinition::Synonym(_) => Shape::Synonym {
                arity: declaration.parameters.len(),
                definition: self.store.export(definition),
            },
            TypeDefinition::Class(class) => {
                Shape::Class(Box::new(classes::describe(class, self.store.export(definition))))
            }
        };
        let (kind, fixity) = (self.store.export(kind), self.fixity(Namespace::Type, entity.name));
        self.own.types.insert(
            entity.name,
            TypeConstructor { kind, fixity, shape, span: Some(declaration.name.span) },
        );
        for (name, scheme, role) in draft.values {
            self.add_symbol(name, scheme, role);
        }
    }

    fn add_symbol(&mut self, name: Spanned<Name>, scheme: TypeId, role: ValueRole) {
        if self.environment.own_symbols.contains_key(&name.value) {
            return;
        }
        self.environment.symbols.insert(self.own_entity(name.value), scheme);
        self.environment.own_symbols.insert(name.value, Spanned { value: role, span: name.span });
    }

    fn declare_default_types(&mut self) {
        let Some(written) = &self.program.default_types else { return };
        let mut types = TypeIds::new();
        for &written in written {
            let (candidate, place) = (
                self.inferring_kinds(|checker| checker.convert(written, Store::TYPE)),
                Place::Type(written),
            );
            let strings = self.has(Extension::OverloadedStrings);
            let mut is_in = |class| {
                self.unmet(|checker| checker.want_class(class, candidate, place, Need::Use))
                    .is_empty()
            };
            if is_in(known::NUM) || strings && is_in(known::IS_STRING) {
                types.push(candidate);
            } else {
                let message = format!(
                    "`{}` cannot be a default type, because it is not a number type",
                    self.show(candidate)
                );
                self.error(Code::InvalidDefault, self.program[written].span, message);
            }
        }
        self.solver.default_types = Some(types);
    }
}

/// The error for declarations that need one another, such as "the class `A` has as a superclass `B`, ...".
fn cycle(code: Code, names: &[Spanned<Name>], what: &str, relation: &str) -> Diagnostic {
    let mut message = format!("the {what} `{}` {relation} itself", names[0].value);
    if names.len() > 1 {
        let others: Vec<String> =
            names[1..].iter().take(5).map(|name| format!("`{}`", name.value)).collect();
        message += &format!(", through {}", others.join(", "));
    }
    let diagnostic = Diagnostic::new(code, names[0].span, message);
    names[1..].iter().take(5).fold(diagnostic, |diagnostic, name| {
        diagnostic.with_related(name.span, "part of the cycle")
    })
}

/// About how many constructors, fields and methods a declaration has.
fn value_count(declaration: &TypeDeclaration) -> usize {
    match &declaration.definition {
        TypeDefinition::Data(data) => {
            let fields = data.constructors.iter().flat_map(|constructor| &constructor.fields);
            data.constructors.len() + fields.filter(|field| field.label.is_some()).count()
        }
        TypeDefinition::Class(class) => class.methods.len(),
        TypeDefinition::Synonym(_) => 0,
    }
}
