//! The definitions of methods, in a class or in an instance.

use rustc_hash::FxHashMap;

use super::DeclarationLowerer;
use crate::lower::attributes::{Attribute, Attributes};
use crate::lower::equations::{Function, WrittenBinding, written_bindings};
use crate::lower::fault::DeclarationFault;
use crate::lower::terms::plain_rule;
use crate::lower::{bare_name, unqualified};
use crate::source::{Extension, Name, Span, Spanned};
use crate::syntax::tree::{DeclarationId, Path, TypeId};
use crate::trs::{MethodDefinition, Signature, Term};
use crate::types::{Entity, Namespace, ValueRole};

/// The body of a class or an instance, while it is read.
pub struct Methods<'m> {
    /// `None` if an instance's head names no class.
    pub class: Option<Entity>,
    functions: Vec<Function<'m>>,
    /// Where each of `functions` is first named.
    pub defined: FxHashMap<Name, Span>,
    pub signatures: FxHashMap<Name, (TypeId, Signature)>,
    pub attributes: Attributes,
}

impl<'m> DeclarationLowerer<'m, '_> {
    pub fn methods(
        &mut self,
        class: Option<Entity>,
        declarations: &'m [DeclarationId],
    ) -> Methods<'m> {
        let (functions, defined, signatures, attributes) = Default::default();
        let mut methods = Methods { class, functions, defined, signatures, attributes };
        for binding in written_bindings(self.tree, &mut self.names, declarations) {
            match binding {
                WrittenBinding::Pattern { left, .. } => {
                    self.names.report(
                        self.tree.expressions[left].span,
                        DeclarationFault::MethodByPattern,
                    );
                }
                WrittenBinding::Function(function) => {
                    let name = function.name;
                    let first = *methods.defined.entry(name.value).or_insert(name.span);
                    if first != name.span {
                        self.names.defined_twice(name, first, true);
                    }
                    methods.functions.push(function);
                }
            }
        }
        methods
    }

    pub fn method_pragma(
        &mut self,
        methods: &mut Methods,
        attribute: Attribute,
        path: Spanned<Path>,
    ) {
        let defined = methods.defined.contains_key(&path.value.name);
        methods.attributes.declare(&mut self.names, attribute, bare_name(path), defined);
    }

    /// Lowers the methods' equations. The type variables of the head start at `mark`. They are visible
    /// in the equations only with ScopedTypeVariables, and are out of scope afterwards.
    pub fn method_definitions(
        &mut self,
        mut methods: Methods,
        mark: usize,
    ) -> Vec<MethodDefinition> {
        if !self.names.has(Extension::ScopedTypeVariables) {
            self.type_variables.in_scope.restore(mark);
        }
        self.locals.take_uses();
        let definition = |function: &Function| {
            let Function { span, name, .. } = *function;
            let method = methods.class.and_then(|class| self.method(class, name));
            let method = method.filter(|_| methods.defined[&name.value] == name.span);
            let fixity = match method {
                Some(entity) if entity.origin != self.names.scope.origin => {
                    self.names.world.value(entity).map(|value| value.fixity).unwrap_or_default()
                }
                _ => self.names.own_fixity(name.value),
            };
            let declared = methods.signatures.remove(&name.value);
            let inner = self.type_variables.in_scope.mark();
            if let Some((written, signature)) = &declared {
                self.types().bind_scoped(*written, signature);
            }
            let rules = self.terms().rules(function, fixity);
            self.type_variables.in_scope.restore(inner);
            let rules = rules.unwrap_or_else(|| {
                Box::new([plain_rule(span, self.terms().add_term(span, Term::Error))])
            });
            let signature = declared.map(|(_, signature)| signature);
            MethodDefinition { span, method, signature, rules, uses: self.locals.take_uses() }
        };
        let definitions = methods.functions.iter().map(definition).collect();
        self.type_variables.in_scope.restore(mark);
        definitions
    }

    /// The method of `class` with this name, which may be in scope under any spelling.
    pub fn method(&mut self, class: Entity, name: Spanned<Name>) -> Option<Entity> {
        let entity = Entity { name: name.value, ..class };
        let exists = match self.names.scope.definition(Namespace::Value, entity) {
            Some(defined) if defined.clashes => return None,
            Some(defined) => defined.parent == Some(class),
            None => self.names.world.value(entity).is_some_and(
                |it| matches!(it.role, ValueRole::Method { class: own, .. } if own == class),
            ),
        };
        if exists
            && (self.names.recovery.suppresses_all
                || self.names.scope.reaches(Namespace::Value, entity))
        {
            return Some(entity);
        }
        let (method, owner) = (name.value, class.name);
        let fault = if exists {
            DeclarationFault::MethodNotInScope { method, class: owner }
        } else if let [found] = self.names.scope.meanings(Namespace::Value, unqualified(method))[..]
            && let Some(other) = found.export.parent.filter(|&parent| self.names.is_class(parent))
        {
            DeclarationFault::MethodOfOtherClass { method, class: owner, other: other.name }
        } else {
            let nearest = self.names.nearest_member(class, method);
            DeclarationFault::NoSuchMethod { method, class: owner, nearest }
        };
        self.names.report(name.span, fault);
        None
    }
}
