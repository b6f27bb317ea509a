//! Class declarations.

use rustc_hash::{FxHashMap, FxHashSet};

use super::header::Header;
use super::{Declarer, Definition};
use crate::infer::fault::{DeclarationFault, Feature};
use crate::infer::groups;
use crate::infer::kinds::Context;
use crate::source::{Extension, Name, Spanned, deeper};
use crate::trs::{ClassDefinition, Signature, TypeDeclaration};
use crate::types::{
    Class, Entity, Node, Quantifier, Shape, Substitution, TypeId, TypeIds, ValueRole,
};

impl Declarer<'_, '_> {
    /// `members` are the declarations of its group, which has its families in it.
    pub(super) fn define_class(
        &mut self,
        declaration: &TypeDeclaration,
        class: &ClassDefinition,
        members: &[&TypeDeclaration],
    ) -> Definition {
        let (count, span) = (declaration.parameters.len(), declaration.name.span);
        if count > 1 || count == 0 && !self.environment.has(Extension::NullaryTypeClasses) {
            self.log.require(Extension::MultiParamTypeClasses, span, Feature::ClassArity);
        }
        let mark = self.kinds().enter();
        let header = self.bind_header(declaration, None);
        let inner = self.kinds().enter();
        let superclasses = self.kinds().check_context(&declaration.context, Context::Superclass);
        self.kinds().leave(inner);
        superclasses.iter().for_each(|&superclass| self.kinds().forbid_metas(superclass, span));
        let is_own = |member: &&&TypeDeclaration| {
            self.class_of(member).is_some_and(|it| it.name == declaration.name)
        };
        let families: Vec<&TypeDeclaration> = members.iter().filter(is_own).copied().collect();
        families.iter().for_each(|family| self.associate(family, declaration, &header));
        let defaults: FxHashMap<Name, _> =
            class.default_signatures.iter().map(|it| (it.0.value, it)).collect();
        let mut symbols = Vec::new();
        for (name, signature) in &class.methods {
            let scheme = self.method_scheme(&header, signature, true);
            let default = defaults.get(&name.value).map(|&(name, signature)| {
                let default = self.method_scheme(&header, signature, false);
                self.check_default_signature(class, *name, [scheme, default]);
                self.environment
                    .default_signatures
                    .insert(Entity { name: name.value, ..header.entity }, default);
                Box::new(self.store.export(default))
            });
            symbols.push((*name, scheme, ValueRole::Method { class: header.entity, default }));
        }
        let head = self.closed_over_header(&header, &superclasses, header.applied);
        self.kinds().leave(mark);
        self.declared.class_heads.insert(header.entity, head);
        let visible = header.visible_positions();
        let positions = |written: &Vec<usize>| {
            written.iter().filter_map(|&at| visible.get(at).copied()).collect()
        };
        let shape = Shape::Class(Box::new(Class {
            head: self.store.export(head),
            dependencies: class
                .dependencies
                .iter()
                .map(|(from, to)| (positions(from), positions(to)))
                .collect(),
            methods: class.methods.iter().map(|(name, _)| name.value).collect(),
            families: families.iter().map(|family| family.name.value).collect(),
            minimal: minimal(class),
        }));
        Definition { shape, symbols }
    }

    fn method_scheme(
        &mut self,
        header: &Header,
        signature: &Signature,
        is_declaration: bool,
    ) -> TypeId {
        let (own, span) =
            (self.kinds().open_signature(signature), self.program[signature.body].span);
        let context = self.store.quantifier(own).context;
        let is_about_class = |constraint| {
            let variables = self.store.variables(&[constraint]);
            !variables.is_empty()
                && variables
                    .iter()
                    .all(|variable| header.arguments.iter().any(|(it, _)| it == variable))
        };
        if is_declaration && context.into_iter().any(is_about_class) {
            self.log.require(Extension::ConstrainedClassMethods, span, Feature::ConstrainedMethod);
        }
        let scheme = self.closed_over_header(header, &[header.applied], own);
        self.declared.unchecked.push((scheme, span));
        scheme
    }

    /// A default signature may differ from its method's only in its context, and needs equations.
    fn check_default_signature(
        &mut self,
        class: &ClassDefinition,
        name: Spanned<Name>,
        schemes: [TypeId; 2],
    ) {
        if !class
            .defaults
            .iter()
            .any(|default| default.method.is_some_and(|it| it.name == name.value))
        {
            self.log.fault(name.span, DeclarationFault::DefaultWithoutEquations(name.value));
        }
        let [own, default] = schemes.map(|scheme| self.prenex(scheme));
        let mut is_instance = |general: &Quantifier, specific: &Quantifier| {
            let (mut found, pairs) = (
                Substitution::default(),
                [(general.context[0], specific.context[0]), (general.body, specific.body)],
            );
            pairs.into_iter().all(|(pattern, target)| {
                self.store.matches(&general.variables, pattern, target, &mut found)
            })
        };
        let is_alike = is_instance(&own, &default) && is_instance(&default, &own);
        if !is_alike && !schemes.iter().any(|&it| self.store.has_error(it)) {
            self.log.fault(name.span, DeclarationFault::DefaultSignatureDiffers(name.value));
        }
    }

    /// A scheme's outer quantifiers as one, and with DeepSubsumption those after its arrows too.
    fn prenex(&mut self, scheme: TypeId) -> Quantifier {
        let mut whole = self.store.flat_quantifier(scheme);
        let is_deep = self.environment.has(Extension::DeepSubsumption)
            && self.store.is_polymorphic(whole.body);
        if let Some((from, to)) = self.store.as_function(whole.body).filter(|_| is_deep) {
            let rest = deeper(|| self.prenex(to));
            whole.variables.extend(rest.variables);
            whole.body = self.store.function(from, rest.body);
        }
        whole
    }

    /// Makes the group's classes known to the solver, each after its superclasses.
    pub(super) fn link_superclasses(
        &mut self,
        members: &[&TypeDeclaration],
        definitions: &mut [Option<Definition>],
    ) {
        let mut classes = Vec::new();
        for (member, definition) in members.iter().zip(definitions) {
            if let Some(Definition { shape: Shape::Class(class), .. }) = definition {
                classes.push((member.name, self.environment.own_entity(member.name.value), class));
            }
        }
        let positions: FxHashMap<Entity, u32> =
            classes.iter().map(|class| class.1).zip(0..).collect();
        let is_undecidable = self.environment.has(Extension::UndecidableSuperClasses);
        let (mut edges, mut open_ended) = (Vec::new(), FxHashSet::default());
        for (&(name, entity, _), position) in classes.iter().zip(0..) {
            let mut heads = Vec::new();
            let superclasses = self.store.quantifier(self.declared.class_heads[&entity]).context;
            superclasses
                .into_iter()
                .for_each(|superclass| self.constraint_heads(superclass, &mut heads));
            for head in heads {
                match head {
                    Node::Constructor(superclass) => {
                        edges.extend(positions.get(&superclass).map(|&other| (position, other)))
                    }
                    Node::Bound(_) | Node::Family(_)
                        if !is_undecidable && open_ended.insert(position) =>
                    {
                        self.log.fault(name.span, DeclarationFault::VariableSuperclass(name.value));
                    }
                    _ => {}
                }
            }
        }
        for group in groups::ordered(classes.len(), &edges) {
            let is_cyclic = group.recursive && !is_undecidable;
            if is_cyclic {
                let names: Vec<_> =
                    group.members.iter().map(|&member| classes[member as usize].0).collect();
                self.log.fault(names[0].span, DeclarationFault::SuperclassCycle(names));
            }
            for member in group.members {
                let (_, entity, class) = &mut classes[member as usize];
                let Quantifier { variables, mut context, body } =
                    self.store.quantifier(self.declared.class_heads[entity]);
                if is_cyclic || open_ended.contains(&member) {
                    context.clear();
                    let head = self.store.forall(variables.clone(), TypeIds::new(), body);
                    class.head = self.store.export(head);
                }
                let entry = self.environment.class_entry(
                    self.store,
                    variables,
                    context,
                    &class.dependencies,
                );
                self.environment.classes.insert(*entity, entry);
            }
        }
    }

    fn constraint_heads(&mut self, constraint: TypeId, heads: &mut Vec<Node>) {
        match self.store.as_constraint_tuple(constraint).filter(|_| self.store.step()) {
            Some(parts) => {
                parts.into_iter().for_each(|part| deeper(|| self.constraint_heads(part, heads)))
            }
            None => heads.push(self.store.head(constraint)),
        }
    }
}

/// The sets of methods that complete an instance.
fn minimal(class: &ClassDefinition) -> Vec<Vec<Name>> {
    class.minimal.clone().unwrap_or_else(|| {
        let defaults: FxHashSet<_> =
            class.defaults.iter().filter_map(|default| Some(default.method?.name)).collect();
        let names = class.methods.iter().map(|(name, _)| name.value);
        vec![
            names
                .filter(|name| !defaults.contains(name) && !name.as_str().starts_with('_'))
                .collect(),
        ]
    })
}
