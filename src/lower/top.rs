//! The top level: first every name comes into scope, then every declaration is read.

use rustc_hash::FxHashMap;

use super::bindings::Level;
use super::equations::Group;
use super::patterns::spine;
use super::remarks::{Remark, Remarks};
use super::types::Place;
use super::{Lowered, Lowerer, unqualified};
use crate::source::{Code, Diagnostic, Name, Span, Spanned};
use crate::syntax::tree::{self, Declaration, DeclarationId, Expression, Pragma, TypeId};
use crate::trs::{Foreign, InstanceDeclaration, Program, Signature, TypeDeclaration, TypeTermId};
use crate::types::{Entity, Fixity, Namespace};

const NAMESPACES: [Namespace; 2] = [Namespace::Value, Namespace::Type];

/// The top-level declarations that are not part of its block.
#[derive(Default)]
struct Declarations {
    types: Vec<TypeDeclaration>,
    instances: Vec<InstanceDeclaration>,
    foreign: Vec<Foreign>,
    default_types: Option<Spanned<Vec<TypeTermId>>>,
    kinds: FxHashMap<Name, Signature>,
    remarks: Remarks,
}

impl<'w> Lowerer<'_, 'w> {
    pub(super) fn module(mut self) -> Lowered<'w> {
        let module = self.module;
        self.imports();
        let (types, values) = self.count_names();
        self.scope.defined.reserve(types + values);
        self.scope.own.reserve(types + values);
        self.globals.reserve(types + values);
        module.top.iter().for_each(|&id| self.define_names(id));
        self.suggester.forget();
        let mut groups = self.groups(&module.top);
        groups.retain(|group| !self.is_capitalised_function(group));
        self.drop_misspelt_equations(&mut groups);
        let pending = self.open_block(groups, Level::Top);
        let top = self.fill_block(&module.top, pending, Level::Top);
        let mut declarations =
            Declarations { types: Vec::with_capacity(types), ..Default::default() };
        module.top.iter().for_each(|&id| self.declaration(&mut declarations, id));
        let Declarations { mut types, mut instances, foreign, default_types, mut kinds, .. } =
            declarations;
        for declaration in &mut types {
            declaration.kind_signature = kinds.remove(&declaration.name.value).map(Box::new);
        }
        self.note_hidden_constructors(&types, &mut instances);
        let exports = self.exports();
        let main = self.main(&exports);
        let query = module.query.map(|query| self.term(query));

        let Self { scope, nodes, mut diagnostics, mut fixities, pragmas, .. } = self;
        fixities.retain(|key, _| scope.defined.contains_key(key));
        // A type that several names share is read once for each.
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        diagnostics.dedup();
        let program = Program {
            origin: scope.origin,
            extensions: module.extensions,
            pragma_place: module.pragma_place,
            exports,
            fixities,
            type_declarations: types,
            instances,
            foreign,
            pragmas,
            default_types: default_types.map(|types| types.value),
            top,
            main,
            query,
            nodes,
        };
        Lowered { program, scope, diagnostics }
    }

    /// About how many types and values the module defines, so that tables need not grow.
    fn count_names(&self) -> (usize, usize) {
        let (mut types, mut values) = (0, 0);
        for &id in &self.module.top {
            match &self.tree.declarations[id].value {
                Declaration::Data(data) => {
                    (types, values) = (types + 1, values + value_count(data))
                }
                Declaration::Class(class) => {
                    (types, values) = (types + 1, values + class.body.len())
                }
                Declaration::Synonym { .. } => types += 1,
                Declaration::Equation { .. } => values += 1,
                _ => {}
            }
        }
        (types, values)
    }

    /// Takes in the names and fixities of anything but an equation.
    fn define_names(&mut self, id: DeclarationId) {
        match &self.tree.declarations[id].value {
            Declaration::Broken(names) => {
                self.broken.extend(names);
                self.unparsed.extend(names);
            }
            Declaration::Fixity { .. } => self.note_fixity(id),
            Declaration::Synonym { head, .. } => {
                self.define(Namespace::Type, head.name, None, None);
            }
            Declaration::Data(data) if self.define(Namespace::Type, data.head.name, None, None) => {
                self.define_constructors(data);
            }
            Declaration::Data(data) => {
                for constructor in &data.constructors {
                    let fields = constructor.fields.iter().filter_map(|field| field.name);
                    self.broken.extend(fields.chain([constructor.name]).map(|name| name.value));
                }
            }
            Declaration::Class(class) => self.define_class(class),
            Declaration::Foreign(foreign) if !foreign.export => {
                self.define(Namespace::Value, foreign.name, None, None);
            }
            _ => {}
        }
    }

    fn define_class(&mut self, class: &tree::Class) {
        let entity = self.scope.own_entity(class.head.name.value);
        let is_new = self.define(Namespace::Type, class.head.name, None, None);
        self.classes.insert(entity);
        for &id in &class.body {
            self.note_fixity(id);
            let Declaration::Signature { names, .. } = &self.tree.declarations[id].value else {
                continue;
            };
            for &name in names {
                if is_new {
                    self.define(Namespace::Value, name, Some(entity), None);
                } else {
                    self.broken.insert(name.value);
                }
            }
        }
    }

    fn note_fixity(&mut self, id: DeclarationId) {
        if let Declaration::Fixity { associativity, precedence, ref names } =
            self.tree.declarations[id].value
        {
            for key in names.iter().flat_map(|name| NAMESPACES.map(|it| (it, name.value))) {
                self.fixities.entry(key).or_insert(Fixity { associativity, precedence });
            }
        }
    }

    /// Reports `Double x = x * 2`, which to Haskell matches a constructor that does not exist.
    fn is_capitalised_function(&mut self, group: &Group) -> bool {
        let &Group::Pattern { left, .. } = group else { return false };
        let (head, _) = spine(self.tree, left);
        let Spanned { value: Expression::Constructor(path), span } = self.tree.expressions[head]
        else {
            return false;
        };
        let name = path.name;
        if self.names_unknown
            || path.qualifier.is_some()
            || name.is_operator()
            || !self.scope.meanings(Namespace::Value, path).is_empty()
        {
            return false;
        }
        let mut letters = name.as_str().chars();
        let first = letters.next().into_iter().flat_map(char::to_lowercase);
        let lowered: String = first.chain(letters).collect();
        if self.broken.insert(name) {
            let message =
                format!("`{name}` starts with a capital letter, so it can't name a function");
            let help = format!("only constructors and types start with one; call it `{lowered}`");
            let error = Diagnostic::new(Code::UnboundName, span, message).with_help(help);
            self.report(error.with_fix(format!("write `{lowered}`"), span, &lowered));
        }
        self.broken.insert(Name::new(&lowered));
        self.unparsed.insert(Name::new(&lowered));
        true
    }

    fn declaration(&mut self, all: &mut Declarations, id: DeclarationId) {
        let Spanned { value: ref declaration, span } = self.tree.declarations[id];
        match *declaration {
            Declaration::Equation { .. }
            | Declaration::Signature { .. }
            | Declaration::Broken(_) => {}
            Declaration::Fixity { .. } => self.check_fixity(&mut all.remarks, id, None),
            Declaration::Pragma(ref pragma) => match **pragma {
                Pragma::Warning(ref names) => {
                    for &name in names {
                        self.remark(
                            &mut all.remarks,
                            Remark::Warning,
                            name,
                            self.defines(name.value),
                        );
                    }
                }
                Pragma::Rules(ref rules) => rules.iter().for_each(|rule| self.rewrite_rule(rule)),
                Pragma::Annotation { subject, is_type, value } => {
                    self.annotation(subject, is_type, value)
                }
                _ => {}
            },
            Declaration::Data(ref data) => {
                let declaration = self.data(span, data);
                self.keep_type(all, declaration);
            }
            Declaration::Synonym { ref head, body } => {
                let declaration = self.synonym(span, head, body);
                self.keep_type(all, declaration);
            }
            Declaration::Class(ref class) => {
                let entity = self.scope.own_entity(class.head.name.value);
                class
                    .body
                    .iter()
                    .for_each(|&id| self.check_fixity(&mut all.remarks, id, Some(entity)));
                let declaration = self.class(span, class);
                self.keep_type(all, declaration);
            }
            Declaration::KindSignature { name, kind } => {
                let signature = self.signature_at(kind, Place::OPEN.for_kind());
                let defined = self.scope.defined.contains_key(&(Namespace::Type, name.value));
                if self.remark(&mut all.remarks, Remark::KindSignature, name, defined) {
                    all.kinds.insert(name.value, signature);
                }
            }
            Declaration::Instance { overlap, head, ref body } => {
                let instance = self.instance(span, overlap, head, body);
                self.specialisations(all.instances.len(), &instance, body);
                all.instances.push(instance);
            }
            Declaration::StandaloneDeriving { strategy, overlap, head } => {
                all.instances.push(self.derived_instance(span, overlap, strategy, head));
            }
            Declaration::Default(ref types) => self.default_types(all, span, types),
            Declaration::Foreign(ref foreign) => all.foreign.push(self.foreign(foreign)),
        }
    }

    fn defines(&self, name: Name) -> bool {
        NAMESPACES.iter().any(|&namespace| self.scope.defined.contains_key(&(namespace, name)))
    }

    /// Drops the second declaration of a name.
    fn keep_type(&self, all: &mut Declarations, declaration: TypeDeclaration) {
        let defined = self.scope.defined.get(&(Namespace::Type, declaration.name.value));
        if defined.is_some_and(|defined| defined.span == declaration.name.span) {
            all.types.push(declaration);
        }
    }

    /// Within a class, a fixity declaration must be about one of its methods.
    fn check_fixity(&mut self, remarks: &mut Remarks, id: DeclarationId, class: Option<Entity>) {
        let Declaration::Fixity { names, .. } = &self.tree.declarations[id].value else { return };
        for &name in names {
            let value = self.scope.defined.get(&(Namespace::Value, name.value));
            let defined = match class {
                Some(_) => value.is_some_and(|value| value.parent == class || value.clashes),
                None => self.defines(name.value),
            };
            self.remark(remarks, Remark::Fixity, name, defined);
        }
    }

    fn default_types(&mut self, all: &mut Declarations, span: Span, types: &[TypeId]) {
        let value = self.type_terms(types, Place::CLOSED);
        let Some(first) = &all.default_types else {
            all.default_types = Some(Spanned { value, span });
            return;
        };
        let message = "a module can have only one `default` declaration";
        let diagnostic = Diagnostic::new(Code::InvalidDefault, span, message);
        self.report(diagnostic.with_related(first.span, "the first is here"));
    }

    fn foreign(&mut self, foreign: &tree::Foreign) -> Foreign {
        let tree::Foreign { export, entity, name, signature } = *foreign;
        let path = Spanned { value: unqualified(name.value), span: name.span };
        let exported = export.then(|| self.value(path));
        Foreign { name, entity, signature: self.signature(signature), exported }
    }
}

/// Its constructors and fields.
fn value_count(data: &tree::Data) -> usize {
    let fields = data.constructors.iter().flat_map(|constructor| &constructor.fields);
    data.constructors.len() + fields.filter(|field| field.name.is_some()).count()
}
