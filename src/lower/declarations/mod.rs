//! The top level. First every name comes into scope, and then every declaration is lowered.

mod classes;
mod data;
mod define;
mod families;
mod instances;
mod methods;
mod pattern_synonyms;
mod recovery;

use rustc_hash::FxHashMap;

use super::attributes::{Attribute, Attributes};
use super::equations::written_bindings;
use super::fault::DeclarationFault;
use super::resolver::Resolver;
use super::terms::{Locals, Nesting, TermLowerer};
use super::types::{Position, TypeLowerer, TypeVariables};
use super::{Lowered, bare_name, is_constructor, namespaces, unqualified};
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{self, Declaration, DeclarationId, Pragma, Specifier, TypeId};
use crate::trs::{
    self, FamilyInstance, Foreign, InstanceDeclaration, Program, Signature, TypeDeclaration,
    TypeTermId, TypedPragma,
};
use crate::types::{Entity, Namespace, Role};
use define::Representations;
use families::Home;

/// Lowers a module's declarations. It owns the state of the other parts, and lends it to them.
pub struct DeclarationLowerer<'m, 'w> {
    module: &'m tree::Module,
    tree: &'m tree::Nodes,
    names: Resolver<'w>,
    type_variables: TypeVariables,
    locals: Locals,
    nodes: trs::Nodes,
    lowered: Declarations,
    representations: Representations,
    attributes: Attributes,
    /// Those of types and classes, where a value of the same name can have its own.
    type_attributes: Attributes,
}

/// The top-level declarations that have been lowered so far, except for the definitions of values.
#[derive(Default)]
struct Declarations {
    types: Vec<TypeDeclaration>,
    kind_signatures: FxHashMap<Name, Signature>,
    roles: FxHashMap<Name, Spanned<Box<[Option<Role>]>>>,
    instances: Vec<InstanceDeclaration>,
    family_instances: Vec<FamilyInstance>,
    complete_sets: Vec<Vec<Entity>>,
    foreign: Vec<Foreign>,
    pragmas: Vec<Spanned<TypedPragma>>,
    default_types: Option<Spanned<Vec<TypeTermId>>>,
}

impl<'m, 'w> DeclarationLowerer<'m, 'w> {
    pub fn new(module: &'m tree::Module, names: Resolver<'w>) -> Self {
        let (type_variables, locals, nodes, lowered) = Default::default();
        let (representations, attributes, type_attributes) = Default::default();
        Self {
            module,
            tree: &module.nodes,
            names,
            type_variables,
            locals,
            nodes,
            lowered,
            representations,
            attributes,
            type_attributes,
        }
    }

    fn types(&mut self) -> TypeLowerer<'_, 'w> {
        let Self { tree, names, type_variables: variables, nodes, .. } = self;
        TypeLowerer { tree, names, variables, nodes }
    }

    fn terms(&mut self) -> TermLowerer<'_, 'm, 'w> {
        let Self { tree, names, type_variables, locals, nodes, .. } = self;
        TermLowerer { tree, names, type_variables, locals, nodes }
    }

    pub fn lower_module(mut self) -> Lowered<'w> {
        let module = self.module;
        self.representations = define::define_names(module, &mut self.names);
        let mut bindings = written_bindings(self.tree, &mut self.names, &module.top);
        recovery::drop_misnamed_equations(module, &mut self.names, &mut bindings);
        let pending = self.terms().open_block(bindings, Nesting::Top);
        let top = self.terms().fill_block(&module.top, pending, Nesting::Top);
        module.top.iter().for_each(|&id| self.declaration(id));
        let pattern_synonyms = self.pattern_synonyms();
        let Declarations {
            mut types,
            mut kind_signatures,
            mut roles,
            instances,
            family_instances,
            complete_sets,
            foreign,
            pragmas,
            default_types,
        } = std::mem::take(&mut self.lowered);
        for declaration in &mut types {
            declaration.kind_signature =
                kind_signatures.remove(&declaration.name.value).map(Box::new);
            declaration.roles = roles.remove(&declaration.name.value);
        }
        let exports = self.names.exports(module);
        let main = self.names.main(module, &exports).map(|main| self.nodes.terms.add(main));
        let query = module.query.map(|query| self.terms().term(query));
        let program = Program {
            name: self.names.scope.name,
            origin: self.names.scope.origin,
            extensions: module.extensions,
            pragma_place: module.pragma_place,
            exports,
            fixities: self.names.take_fixities(),
            type_declarations: types,
            instances,
            family_instances,
            pattern_synonyms,
            complete_sets,
            foreign,
            pragmas,
            default_types: default_types.map(|types| types.value),
            top,
            main,
            query,
            nodes: self.nodes,
        };
        self.names.finish(program)
    }

    /// Lowers a declaration, unless it is part of the top-level block of definitions.
    fn declaration(&mut self, id: DeclarationId) {
        let Spanned { value: ref declaration, span } = self.tree.declarations[id];
        match *declaration {
            Declaration::Equation { .. }
            | Declaration::Signature { .. }
            | Declaration::PatternSynonym(_)
            | Declaration::PatternSignature { .. }
            | Declaration::DefaultSignature { .. }
            | Declaration::Broken(_) => {}
            Declaration::Fixity { .. } => self.check_fixity(id, None),
            Declaration::Pragma(ref pragma) => self.pragma(span, pragma),
            Declaration::Data(ref data) => {
                let declaration = self.data(span, data);
                self.keep_type(declaration);
            }
            Declaration::Synonym { ref head, body } => {
                let declaration = self.synonym(span, head, body);
                self.keep_type(declaration);
            }
            Declaration::Class(ref class) => {
                let entity = self.names.scope.own_entity(class.head.name.value);
                class.body.iter().for_each(|&id| self.check_fixity(id, Some(entity)));
                self.class(span, class);
            }
            Declaration::Family(ref family) => {
                let declaration = self.family(span, family, None);
                self.keep_type(declaration);
            }
            Declaration::TypeInstance(_) | Declaration::DataInstance(_) => {
                self.family_instance(id, Home::TopLevel, None)
            }
            Declaration::Roles { name, ref roles } => {
                let value = self.roles(roles);
                if self.declare_of_type(Attribute::Roles, name) {
                    self.lowered.roles.insert(name.value, Spanned { value, span });
                }
            }
            Declaration::KindSignature { name, kind } => {
                let signature = self.types().signature_at(kind, Position::OPEN.for_kind());
                if self.declare_of_type(Attribute::KindSignature, name) {
                    self.lowered.kind_signatures.insert(name.value, signature);
                }
            }
            Declaration::Instance { overlap, head, ref body } => {
                let instance = self.instance(span, overlap, head, body);
                self.specialisations(self.lowered.instances.len(), &instance, body);
                self.lowered.instances.push(instance);
            }
            Declaration::StandaloneDeriving { strategy, overlap, head } => {
                let instance = self.derived_instance(span, overlap, strategy, head);
                self.lowered.instances.push(instance);
            }
            Declaration::Default(ref types) => self.default_types(span, types),
            Declaration::Foreign(ref foreign) => self.foreign(foreign),
        }
    }

    fn pragma(&mut self, span: Span, pragma: &Pragma) {
        match *pragma {
            Pragma::Warning(ref subjects) => {
                for &(specifier, name) in subjects {
                    self.declare_of_any(Attribute::Warning, specifier, name, None);
                }
            }
            Pragma::Inline(path) if is_constructor(path.value.name) => {
                self.declare_of_synonym(Attribute::Inline, bare_name(path));
            }
            Pragma::Complete { ref members, owner } => self.complete_set(span, members, owner),
            Pragma::Rules(ref rules) => {
                for rule in rules {
                    let rule = self.terms().rewrite_rule(rule);
                    self.lowered.pragmas.push(rule);
                }
            }
            Pragma::Annotation { subject, is_type, value } => {
                self.terms().annotation(subject, is_type, value)
            }
            _ => {}
        }
    }

    /// Declares an attribute of a type or class, which an associated family can't have.
    fn declare_of_type(&mut self, attribute: Attribute, name: Spanned<Name>) -> bool {
        let found = self.names.scope.defined.get(&(Namespace::Type, name.value));
        let defined = found.is_some_and(|defined| defined.parent.is_none());
        self.type_attributes.declare(&mut self.names, attribute, name, defined)
    }

    /// Declares an attribute of the value and the type with this name, one of which must exist.
    /// Within a class, it must be a member.
    fn declare_of_any(
        &mut self,
        attribute: Attribute,
        specifier: Option<Specifier>,
        name: Spanned<Name>,
        class: Option<Entity>,
    ) {
        let mut any = false;
        for &namespace in namespaces(specifier) {
            let found = self.names.scope.defined.get(&(namespace, name.value));
            if found.is_some_and(|it| class.is_none() || it.parent == class || it.clashes) {
                let attributes = match namespace {
                    Namespace::Value => &mut self.attributes,
                    Namespace::Type => &mut self.type_attributes,
                };
                any = true;
                if !attributes.declare(&mut self.names, attribute, name, true) {
                    return;
                }
            }
        }
        if !any {
            self.attributes.declare(&mut self.names, attribute, name, false);
        }
    }

    fn is_first_definition(&self, namespace: Namespace, name: Spanned<Name>) -> bool {
        self.names
            .scope
            .defined
            .get(&(namespace, name.value))
            .is_some_and(|it| it.span == name.span)
    }

    /// Keeps the declaration of a type or a class, unless an earlier one has taken its name.
    fn keep_type(&mut self, declaration: TypeDeclaration) -> bool {
        let is_first = self.is_first_definition(Namespace::Type, declaration.name);
        self.lowered.types.extend(is_first.then_some(declaration));
        is_first
    }

    fn check_fixity(&mut self, id: DeclarationId, class: Option<Entity>) {
        if let Declaration::Fixity { specifier, ref names, .. } = self.tree.declarations[id].value {
            names
                .iter()
                .for_each(|&name| self.declare_of_any(Attribute::Fixity, specifier, name, class));
        }
    }

    fn default_types(&mut self, span: Span, types: &[TypeId]) {
        let value = self.types().type_terms(types, Position::CLOSED);
        match &self.lowered.default_types {
            None => self.lowered.default_types = Some(Spanned { value, span }),
            Some(first) => {
                self.names.report(span, DeclarationFault::SecondDefault { first: first.span })
            }
        }
    }

    fn foreign(&mut self, foreign: &tree::Foreign) {
        let tree::Foreign { export, entity, name, signature } = *foreign;
        let path = Spanned { value: unqualified(name.value), span: name.span };
        let exported = export.then(|| self.terms().value(path));
        let signature = self.types().signature(signature);
        self.lowered.foreign.push(Foreign { name, entity, signature, exported });
    }
}
