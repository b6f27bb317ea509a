//! Class declarations.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Declarer, Draft};
use crate::infer::fault::{DeclarationFault, Feature};
use crate::infer::groups;
use crate::infer::kinds::Context;
use crate::source::{Extension, Span, deeper};
use crate::trs::{ClassDefinition, TypeDefinition};
use crate::types::{Class, Entity, Node, Quantifier, Type, TypeId, TypeIds, ValueRole, known};

impl Declarer<'_, '_> {
    pub(super) fn define_class(&mut self, draft: &mut Draft, class: &ClassDefinition) {
        let count = draft.parameters().len();
        if count > 1 || count == 0 && !self.environment.has(Extension::NullaryTypeClasses) {
            self.log.require(
                Extension::MultiParamTypeClasses,
                draft.declaration.name.span,
                Feature::ClassArity,
            );
        }
        let superclasses =
            self.kinds().convert_context(&draft.declaration.context, Context::Signature);
        let head = self.store.named(draft.entity, draft.parameters());
        draft.definition = self.store.forall(draft.variables.clone(), superclasses, head);
        for (name, signature) in &class.methods {
            let (own, span) =
                (self.kinds().open_signature(signature), self.program[signature.body].span);
            self.check_method_context(draft, own, span);
            let scheme = self.store.forall(draft.quantified(), TypeIds::from_slice(&[head]), own);
            self.declared.unchecked.push((scheme, span));
            draft.values.push((
                *name,
                scheme,
                ValueRole::Method { class: draft.entity, default: None },
            ));
        }
    }

    fn check_method_context(&mut self, draft: &Draft, own: TypeId, span: Span) {
        for constraint in self.store.quantifier(own).context {
            let variables = self.store.variables(&[constraint]);
            if !variables.is_empty()
                && variables.iter().all(|variable| draft.variables.contains(variable))
            {
                self.log.require(
                    Extension::ConstrainedClassMethods,
                    span,
                    Feature::ConstrainedMethod,
                );
                return;
            }
        }
    }

    /// Makes the group's classes known to the solver, each after its superclasses.
    pub(super) fn link_superclasses(&mut self, drafts: &mut [Draft]) {
        let mut classes: Vec<&mut Draft> = drafts
            .iter_mut()
            .filter(|draft| matches!(draft.declaration.definition, TypeDefinition::Class(_)))
            .collect();
        let positions: FxHashMap<Entity, u32> =
            classes.iter().map(|draft| draft.entity).zip(0..).collect();
        let (mut edges, mut open_ended) = (Vec::new(), FxHashSet::default());
        for (draft, position) in classes.iter().zip(0..) {
            let mut heads = Vec::new();
            self.store
                .quantifier(draft.definition)
                .context
                .into_iter()
                .for_each(|superclass| self.constraint_heads(superclass, &mut heads));
            for head in heads {
                match head {
                    Node::Constructor(superclass) => {
                        edges.extend(positions.get(&superclass).map(|&other| (position, other)))
                    }
                    Node::Bound(_) if open_ended.insert(position) => {
                        let fault = DeclarationFault::VariableSuperclass(draft.entity.name);
                        self.log.fault(draft.declaration.name.span, fault);
                    }
                    _ => {}
                }
            }
        }
        for group in groups::ordered(classes.len(), &edges) {
            if group.recursive {
                let names: Vec<_> = group
                    .members
                    .iter()
                    .map(|&member| classes[member as usize].declaration.name)
                    .collect();
                self.log.fault(names[0].span, DeclarationFault::SuperclassCycle(names));
            }
            for member in group.members {
                let draft = &mut *classes[member as usize];
                let Quantifier { variables, mut context, body } =
                    self.store.quantifier(draft.definition);
                if group.recursive || open_ended.contains(&member) {
                    context.clear();
                    draft.definition = self.store.forall(variables, TypeIds::new(), body);
                }
                if let TypeDefinition::Class(class) = &draft.declaration.definition {
                    let entry = self.environment.class_entry(
                        self.store,
                        draft.parameters().into(),
                        context,
                        &class.dependencies,
                    );
                    self.environment.classes.insert(draft.entity, entry);
                }
            }
        }
    }

    fn constraint_heads(&mut self, constraint: TypeId, heads: &mut Vec<Node>) {
        let (head, arguments) = self.store.spine(constraint);
        match self.store.node(head) {
            Node::Constructor(tuple) if tuple.origin == known::UNIT.origin && self.store.step() => {
                arguments
                    .into_iter()
                    .for_each(|part| deeper(|| self.constraint_heads(part, heads)));
            }
            head => heads.push(head),
        }
    }
}

/// The class as other modules see it.
pub(super) fn describe(class: &ClassDefinition, head: Type) -> Class {
    let methods: Vec<_> = class.methods.iter().map(|(name, _)| name.value).collect();
    let minimal = class.minimal.clone().unwrap_or_else(|| {
        let defaults: FxHashSet<_> =
            class.defaults.iter().filter_map(|default| Some(default.method?.name)).collect();
        vec![
            methods
                .iter()
                .copied()
                .filter(|name| !defaults.contains(name) && !name.as_str().starts_with('_'))
                .collect(),
        ]
    });
    Class { head, dependencies: class.dependencies.clone(), methods, families: Vec::new(), minimal }
}
