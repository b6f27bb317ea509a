//! The top level. First every name comes into scope, and then every declaration is lowered.

mod classes;
mod data;
mod define;
mod instances;
mod methods;
mod recovery;

use rustc_hash::FxHashMap;

use super::attributes::{Attribute, Attributes};
use super::equations::written_bindings;
use super::fault::DeclarationFault;
use super::resolver::Resolver;
use super::terms::{Locals, Nesting, TermLowerer};
use super::types::{Position, TypeLowerer, TypeVariables};
use super::{Lowered, unqualified};
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{self, Declaration, DeclarationId, Pragma, TypeId};
use crate::trs::{
    self, Foreign, InstanceDeclaration, Program, Signature, TypeDeclaration, TypeTermId,
    TypedPragma,
};
use crate::types::{Entity, Namespace};

/// Lowers a module's declarations. It owns the state of the other parts, and lends it to them.
pub struct DeclarationLowerer<'m, 'w> {
    module: &'m tree::Module,
    tree: &'m tree::Nodes,
    names: Resolver<'w>,
    type_variables: TypeVariables,
    locals: Locals,
    nodes: trs::Nodes,
    lowered: Declarations,
    attributes: Attributes,
}

/// The top-level declarations that have been lowered so far, except for the definitions of values.
#[derive(Default)]
struct Declarations {
    types: Vec<TypeDeclaration>,
    kind_signatures: FxHashMap<Name, Signature>,
    instances: Vec<InstanceDeclaration>,
    foreign: Vec<Foreign>,
    pragmas: Vec<Spanned<TypedPragma>>,
    default_types: Option<Spanned<Vec<TypeTermId>>>,
}

impl<'m, 'w> DeclarationLowerer<'m, 'w> {
    pub fn new(module: &'m tree::Module, names: Resolver<'w>) -> Self {
        let (type_variables, locals, nodes, lowered, attributes) = Default::default();
        Self {
            module,
            tree: &module.nodes,
            names,
            type_variables,
            locals,
            nodes,
            lowered,
            attributes,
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
        define::define_names(module, &mut self.names);
        let mut bindings = written_bindings(self.tree, &mut self.names, &module.top);
        recovery::drop_misnamed_equations(module, &mut self.names, &mut bindings);
        let pending = self.terms().open_block(bindings, Nesting::Top);
        let top = self.terms().fill_block(&module.top, pending, Nesting::Top);
        module.top.iter().for_each(|&id| self.declaration(id));
        let Declarations {
            mut types,
            mut kind_signatures,
            mut instances,
            foreign,
            pragmas,
            default_types,
        } = std::mem::take(&mut self.lowered);
        for declaration in &mut types {
            declaration.kind_signature =
                kind_signatures.remove(&declaration.name.value).map(Box::new);
        }
        self.note_hidden_constructors(&types, &mut instances);
        let exports = self.names.exports(module);
        let main = self.names.main(module, &exports).map(|main| self.nodes.terms.add(main));
        let query = module.query.map(|query| self.terms().term(query));
        let program = Program {
            origin: self.names.scope.origin,
            extensions: module.extensions,
            pragma_place: module.pragma_place,
            exports,
            fixities: self.names.take_fixities(),
            type_declarations: types,
            instances,
            family_instances: Vec::new(),
            pattern_synonyms: Vec::new(),
            complete_sets: Vec::new(),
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
            | Declaration::Broken(_) => {}
            Declaration::Fixity { .. } => self.check_fixity(id, None),
            Declaration::Pragma(ref pragma) => self.pragma(pragma),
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
                let declaration = self.class(span, class);
                self.keep_type(declaration);
            }
            Declaration::KindSignature { name, kind } => {
                let signature = self.types().signature_at(kind, Position::OPEN.for_kind());
                let defined = self.names.scope.defined.contains_key(&(Namespace::Type, name.value));
                if self.attributes.declare(&mut self.names, Attribute::KindSignature, name, defined)
                {
                    self.lowered.kind_signatures.insert(name.value, signature);
                }
            }
            Declaration::Instance { overlap, head, ref body } => {
                let instance = self.instance(span, overlap, head, body);
                self.specialisations(self.lowered.instances.len(), &instance, body);
                self.lowered.instances.push(instance);
            }
            Declaration::StandaloneDeriving { strategy, overlap, head } => {
                let instance =
                    self.derived_instance(span, overlap, strategy.map(lowered_strategy), head);
                self.lowered.instances.push(instance);
            }
            Declaration::Default(ref types) => self.default_types(span, types),
            Declaration::Foreign(ref foreign) => self.foreign(foreign),
        }
    }

    fn pragma(&mut self, pragma: &Pragma) {
        match *pragma {
            Pragma::Warning(ref subjects) => {
                for &name in subjects {
                    let defined = self.defines(name.value);
                    self.attributes.declare(&mut self.names, Attribute::Warning, name, defined);
                }
            }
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

    /// Whether the module defines a value or a type of this name.
    fn defines(&self, name: Name) -> bool {
        let namespaces = [Namespace::Value, Namespace::Type];
        namespaces
            .iter()
            .any(|&namespace| self.names.scope.defined.contains_key(&(namespace, name)))
    }

    /// Keeps the declaration of a type or a class, unless an earlier one has taken its name.
    fn keep_type(&mut self, declaration: TypeDeclaration) {
        let defined = self.names.scope.defined.get(&(Namespace::Type, declaration.name.value));
        if defined.is_some_and(|defined| defined.span == declaration.name.span) {
            self.lowered.types.push(declaration);
        }
    }

    /// Within a class, a fixity declaration must be about one of its methods.
    fn check_fixity(&mut self, id: DeclarationId, class: Option<Entity>) {
        let Declaration::Fixity { names, .. } = &self.tree.declarations[id].value else { return };
        for &name in names {
            let value = self.names.scope.defined.get(&(Namespace::Value, name.value));
            let defined = match class {
                Some(_) => value.is_some_and(|value| value.parent == class || value.clashes),
                None => self.defines(name.value),
            };
            self.attributes.declare(&mut self.names, Attribute::Fixity, name, defined);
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

fn lowered_strategy(written: crate::syntax::tree::Strategy) -> crate::trs::Strategy {
    match written {
        crate::syntax::tree::Strategy::Stock => crate::trs::Strategy::Stock,
        crate::syntax::tree::Strategy::Newtype => crate::trs::Strategy::Newtype,
    }
}
