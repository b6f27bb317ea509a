//! Classes and instances.

use std::iter::successors;

use rustc_hash::FxHashMap;

use super::equations::{Function, Group};
use super::expressions::plain_rule;
use super::remarks::{Remark, Remarks};
use super::{Lowerer, bare_name, unqualified};
use crate::source::{Code, Diagnostic, Extension, Name, Span, Spanned};
use crate::syntax::tree::{
    self, Declaration, DeclarationId, Overlap, Path, Pragma, Strategy, Type, TypeId,
};
use crate::trs::{
    ClassDefinition, InstanceBody, InstanceDeclaration, MethodDefinition, Signature, Term,
    TypeDeclaration, TypeDefinition, TypeTerm, TypeTermId, TypeVariableId,
};
use crate::types::{Entity, Namespace, Part, Shape, ValueRole};

/// The body of a class or an instance, while it is read.
struct Methods<'m> {
    /// `None` if an instance's head names no class.
    class: Option<Entity>,
    functions: Vec<Function<'m>>,
    /// Where each of `functions` is first named.
    defined: FxHashMap<Name, Span>,
    signatures: FxHashMap<Name, (TypeId, Signature)>,
    remarks: Remarks,
}

impl<'m> Lowerer<'m, '_> {
    pub(super) fn class(&mut self, span: Span, class: &'m tree::Class) -> TypeDeclaration {
        let mark = self.mark();
        let open = self.open_head(&class.head, None);
        let dependencies = self.dependencies(class, &open.parameters);
        let entity = self.scope.own_entity(class.head.name.value);
        let clashes = self.scope.definition(Namespace::Type, entity).is_none_or(|it| it.clashes);
        let mut body = self.methods((!clashes).then_some(entity), &class.body);
        let (mut methods, mut minimal) = (Vec::new(), None);
        for &id in &class.body {
            match &self.tree.declarations[id].value {
                Declaration::Equation { .. } | Declaration::Fixity { .. } => {}
                Declaration::Signature { names, signature: written } => {
                    for &name in names {
                        let signature = self.signature(*written);
                        body.signatures.insert(name.value, (*written, signature.clone()));
                        methods.push((name, signature));
                    }
                }
                Declaration::Pragma(pragma) => match &**pragma {
                    Pragma::Minimal(sets) if minimal.is_none() => {
                        minimal = Some(self.minimal(body.class, sets));
                    }
                    Pragma::Inline(name) => self.method_pragma(&mut body, Remark::Inline, *name),
                    _ => self.misplaced(id, "a class"),
                },
                _ => self.misplaced(id, "a class"),
            }
        }
        let mut defaults = self.method_definitions(body, mark.types);
        defaults.iter_mut().for_each(|default| default.signature = None);
        let definition = ClassDefinition { dependencies, methods, defaults, minimal };
        open.declare(span, &class.head, TypeDefinition::Class(Box::new(definition)))
    }

    fn dependencies(
        &mut self,
        class: &tree::Class,
        parameters: &[TypeVariableId],
    ) -> Vec<(Vec<usize>, Vec<usize>)> {
        let mut positions = |names: &[Spanned<Name>]| -> Vec<usize> {
            let position = |&name: &Spanned<Name>| {
                let variable = self.type_variables.get(name.value);
                if variable.is_none() {
                    self.unbound_type_variable(name);
                }
                parameters.binary_search(&variable?).ok()
            };
            names.iter().filter_map(position).collect()
        };
        class.dependencies.iter().map(|it| (positions(&it.from), positions(&it.to))).collect()
    }

    fn minimal(&mut self, class: Option<Entity>, sets: &[Vec<Spanned<Name>>]) -> Vec<Vec<Name>> {
        let mut method = |&name| Some(self.method(class?, name)?.name);
        sets.iter().map(|set| set.iter().filter_map(&mut method).collect()).collect()
    }

    pub(super) fn instance(
        &mut self,
        span: Span,
        overlap: Overlap,
        head: TypeId,
        declarations: &'m [DeclarationId],
    ) -> InstanceDeclaration {
        let mut instance = self.instance_head(span, overlap, head);
        let mark = self.mark();
        instance.variables.iter().for_each(|&variable| self.bind_type_variable(variable));
        let class = self.head_constructor(instance.head).filter(|&entity| self.is_class(entity));
        let mut body = self.methods(class, declarations);
        for &id in declarations {
            let Spanned { value: ref declaration, span } = self.tree.declarations[id];
            match declaration {
                Declaration::Equation { .. } => {}
                Declaration::Signature { names, signature: written } => {
                    self.require(Extension::InstanceSigs, span, "a type signature in an instance");
                    for &name in names {
                        let signature = self.signature(*written);
                        let defined = body.defined.contains_key(&name.value);
                        if self.remark(&mut body.remarks, Remark::Signature, name, defined) {
                            body.signatures.insert(name.value, (*written, signature));
                        }
                    }
                }
                Declaration::Pragma(pragma) => match **pragma {
                    Pragma::SpecialiseInstance(_) => {}
                    Pragma::Inline(name) => self.method_pragma(&mut body, Remark::Inline, name),
                    Pragma::Specialise { name, .. } => {
                        self.method_pragma(&mut body, Remark::Specialise, name);
                    }
                    _ => self.misplaced(id, "an instance"),
                },
                _ => self.misplaced(id, "an instance"),
            }
        }
        instance.body = InstanceBody::Methods(self.method_definitions(body, mark.types));
        instance
    }

    pub(super) fn derived_instance(
        &mut self,
        span: Span,
        overlap: Overlap,
        strategy: Option<Strategy>,
        head: TypeId,
    ) -> InstanceDeclaration {
        let body = InstanceBody::Derived { strategy, constructors_visible: true };
        InstanceDeclaration { body, ..self.instance_head(span, overlap, head) }
    }

    /// Marks each `deriving instance` for a type with a constructor that is not in scope.
    pub(super) fn note_hidden_constructors(
        &self,
        types: &[TypeDeclaration],
        instances: &mut [InstanceDeclaration],
    ) {
        let synonym = |declaration: &TypeDeclaration| match declaration.definition {
            TypeDefinition::Synonym(body) => {
                Some((self.scope.own_entity(declaration.name.value), self.head_constructor(body)?))
            }
            _ => None,
        };
        let synonyms: FxHashMap<_, _> = types.iter().filter_map(synonym).collect();
        for instance in instances {
            if let InstanceBody::Derived { constructors_visible, .. } = &mut instance.body
                && let TypeTerm::Apply(_, argument) = self.nodes.type_terms[instance.head].value
            {
                let heads =
                    successors(self.head_constructor(argument), |head| synonyms.get(head).copied());
                // The synonyms may form a cycle.
                let subject = heads.take(synonyms.len() + 1).last();
                *constructors_visible = subject.is_none_or(|it| self.constructors_visible(it));
            }
        }
    }

    fn constructors_visible(&self, entity: Entity) -> bool {
        match self.imported_shape(entity) {
            Some(Shape::Data { constructors, .. }) => constructors
                .iter()
                .all(|&name| self.scope.reaches(Namespace::Value, Entity { name, ..entity })),
            Some(Shape::Synonym { definition, .. }) => {
                match definition[definition.spine(definition.quantified().2).0] {
                    Part::Constructor(head) => self.constructors_visible(head),
                    _ => true,
                }
            }
            _ => true,
        }
    }

    fn imported_shape(&self, entity: Entity) -> Option<&Shape> {
        let found =
            (entity.origin != self.scope.origin).then(|| self.world.type_constructor(entity));
        Some(&found??.shape)
    }

    fn is_class(&self, entity: Entity) -> bool {
        matches!(self.imported_shape(entity), Some(Shape::Class(_)))
            || self.classes.contains(&entity)
    }

    /// An instance without methods.
    pub(super) fn instance_head(
        &mut self,
        span: Span,
        overlap: Overlap,
        written: TypeId,
    ) -> InstanceDeclaration {
        let Signature { implicit, body: mut head } = self.signature(written);
        let (mut variables, mut context) = (implicit.into_vec(), Vec::new());
        // In parentheses, a `forall` or a context is part of the head, and an error.
        if let Type::Forall(..) | Type::Qualified(..) = self.tree.types[written].value
            && let TypeTerm::Forall(prefix, body) = &self.nodes.type_terms[head].value
        {
            variables.extend(&prefix.variables);
            context.extend(&prefix.context);
            head = *body;
        }
        let body = InstanceBody::Methods(Vec::new());
        InstanceDeclaration { span, overlap, variables, context, head, body }
    }

    fn head_constructor(&self, mut id: TypeTermId) -> Option<Entity> {
        loop {
            match self.nodes.type_terms[id].value {
                TypeTerm::Apply(inner, _) | TypeTerm::Kinded(inner, _) => id = inner,
                TypeTerm::Constructor(entity) => return Some(entity),
                _ => return None,
            }
        }
    }

    fn methods(&mut self, class: Option<Entity>, declarations: &'m [DeclarationId]) -> Methods<'m> {
        let (functions, defined, signatures, remarks) = Default::default();
        let mut methods = Methods { class, functions, defined, signatures, remarks };
        for group in self.groups(declarations) {
            match group {
                Group::Pattern { left, .. } => {
                    let message = "a method must be defined by its name, not by a pattern";
                    self.error(Code::InvalidDeclaration, self.tree.expressions[left].span, message);
                }
                Group::Function(function) => {
                    let name = function.name;
                    let first = *methods.defined.entry(name.value).or_insert(name.span);
                    if first != name.span {
                        self.defined_twice(name, first, true);
                    }
                    methods.functions.push(function);
                }
            }
        }
        methods
    }

    fn method_pragma(&mut self, methods: &mut Methods, remark: Remark, path: Spanned<Path>) {
        let defined = methods.defined.contains_key(&path.value.name);
        self.remark(&mut methods.remarks, remark, bare_name(path), defined);
    }

    /// Takes the type variables of the head, which start at `mark`, out of scope.
    fn method_definitions(&mut self, mut methods: Methods, mark: usize) -> Vec<MethodDefinition> {
        if !self.has(Extension::ScopedTypeVariables) {
            self.type_variables.restore(mark);
        }
        self.take_uses();
        let definition = |function: &Function| {
            let Function { span, name, .. } = *function;
            let method = methods.class.and_then(|class| self.method(class, name));
            let method = method.filter(|_| methods.defined[&name.value] == name.span);
            let fixity = match method {
                Some(entity) if entity.origin != self.scope.origin => {
                    self.world.value(entity).map(|value| value.fixity).unwrap_or_default()
                }
                _ => self.own_fixity(name.value),
            };
            let declared = methods.signatures.remove(&name.value);
            let rules = self.nested(|this| {
                if let Some((written, signature)) = &declared {
                    this.bind_scoped(*written, signature.body);
                }
                this.rules(function, fixity)
            });
            let rules = rules
                .unwrap_or_else(|| Box::new([plain_rule(span, self.add_term(span, Term::Error))]));
            let signature = declared.map(|(_, signature)| signature);
            MethodDefinition { span, method, signature, rules, uses: self.take_uses() }
        };
        let definitions = methods.functions.iter().map(definition).collect();
        self.type_variables.restore(mark);
        definitions
    }

    /// The method of `class` with this name, which may be in scope under any spelling.
    fn method(&mut self, class: Entity, name: Spanned<Name>) -> Option<Entity> {
        let entity = Entity { name: name.value, ..class };
        let exists = match self.scope.definition(Namespace::Value, entity) {
            Some(defined) if defined.clashes => return None,
            Some(defined) => defined.parent == Some(class),
            None => {
                self.world.value(entity).is_some_and(|it| it.role == ValueRole::Method { class })
            }
        };
        if exists && (self.names_unknown || self.scope.reaches(Namespace::Value, entity)) {
            return Some(entity);
        }
        let (method, owner) = (name.value, class.name);
        let diagnostic = if exists {
            let message = format!("the method `{method}` of `{owner}` is not in scope");
            Diagnostic::new(Code::UnknownMethod, name.span, message)
                .with_help(format!("import the class with its methods, as `{owner}(..)`"))
        } else if let [found] = self.scope.meanings(Namespace::Value, unqualified(method))[..]
            && let Some(other) = found.export.parent.filter(|&parent| self.is_class(parent))
        {
            let message = format!("`{method}` is a method of `{}`, not of `{owner}`", other.name);
            Diagnostic::new(Code::UnknownMethod, name.span, message)
                .with_help(format!("define it in an instance of `{}`", other.name))
        } else {
            let message = format!("`{method}` is not a method of the class `{owner}`");
            let diagnostic = Diagnostic::new(Code::UnknownMethod, name.span, message)
                .with_help("a helper function belongs in a `where` block or at the top level");
            let members = std::iter::once_with(|| self.scope.members(class)).flatten();
            let names = members.map(|it| it.entity.name);
            self.suggester.among(diagnostic, method, names)
        };
        self.report(diagnostic);
        None
    }
}
