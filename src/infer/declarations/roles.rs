//! Role inference for one recursive group, and the check of its role annotations.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::infer::environment::Environment;
use crate::infer::fault::{Feature, RoleFault};
use crate::infer::log::Log;
use crate::source::Extension;
use crate::trs::{TypeDeclaration, TypeDefinition};
use crate::types::{Entity, Node, Quantifier, Role, Shape, Store, TypeId, TypeIds};

pub(super) struct RoleInference<'c, 'a> {
    pub store: &'c mut Store,
    pub environment: &'c mut Environment<'a>,
    pub log: &'c mut Log,
}

/// Types whose representation is part of a declaration's, with its parameters as they name them.
struct Uses {
    owner: Entity,
    parameters: TypeIds,
    types: Vec<(Role, TypeId)>,
}

impl RoleInference<'_, '_> {
    /// Each member comes with `forall parameters. T parameters`, if it is a data type or a class.
    /// Roles start as permissive as the annotations allow, and are tightened until nothing changes.
    pub fn infer(&mut self, members: &[(&TypeDeclaration, Option<TypeId>)]) {
        let (mut all, mut annotated) = (Vec::new(), Vec::new());
        for &(declaration, head) in members {
            let Some(head) = head else {
                if let Some(written) = &declaration.roles {
                    self.log.fault(written.span, RoleFault::Misplaced(declaration.name.value));
                }
                continue;
            };
            let head = self.store.quantifier(head);
            let written = self.start(declaration, head.body);
            annotated.extend(written.into_iter().map(|it| (declaration, it)));
            if !head.variables.is_empty() {
                self.add_uses(self.environment.own_entity(declaration.name.value), head, &mut all);
            }
        }
        let mut pending: BTreeSet<usize> = (0..all.len()).collect();
        let mut readers = FxHashMap::<Entity, Vec<usize>>::default();
        while let Some(next) = pending.pop_first() {
            if self.tighten(&all[next], |entity| readers.entry(entity).or_default().push(next)) {
                pending.extend(readers.remove(&all[next].owner).unwrap_or_default());
            }
        }
        for (declaration, (position, parameter, written)) in annotated {
            let owner = declaration.name.value;
            let needed = self.environment.own.types[&owner].roles[position];
            if let Some(roles) = declaration.roles.as_ref().filter(|_| needed != written) {
                let parameter = self.store.export(parameter);
                let fault = RoleFault::TooPermissive { owner, parameter, written, needed };
                self.log.fault(roles.span, fault);
            }
        }
    }

    /// Sets the first roles. Gives those that are written, each after its position and its parameter.
    fn start(&mut self, declaration: &TypeDeclaration, head: TypeId) -> Vec<(usize, TypeId, Role)> {
        let (all, visible) = (self.store.full_spine(head).1, self.store.spine(head).1);
        let (owner, mut written) = (declaration.name.value, &[][..]);
        let is_class = matches!(declaration.definition, TypeDefinition::Class(_));
        if let Some(roles) = &declaration.roles {
            if is_class && roles.value.iter().flatten().any(|&role| role != Role::Nominal) {
                self.log.require(Extension::IncoherentInstances, roles.span, Feature::ClassRoles);
            }
            if roles.value.len() == visible.len() {
                written = &roles.value;
            } else if !self.store.has_error(head) {
                let (expected, given) = (visible.len(), roles.value.len());
                self.log.fault(roles.span, RoleFault::Count { owner, expected, given });
            }
        }
        let (mut roles, mut annotated, mut next) = (vec![Role::Nominal; all.len()], Vec::new(), 0);
        for (position, &parameter) in all.iter().enumerate() {
            if visible.get(next) == Some(&parameter) {
                let own = written.get(next).copied().flatten();
                annotated.extend(own.map(|role| (position, parameter, role)));
                roles[position] =
                    own.unwrap_or(if is_class { Role::Nominal } else { Role::Phantom });
                next += 1;
            }
        }
        self.environment.own.types[&owner].roles = roles;
        annotated
    }

    fn add_uses(&mut self, owner: Entity, head: Quantifier, all: &mut Vec<Uses>) {
        let (parameters, whole) = (self.store.full_spine(head.body).1, head.body);
        let kind_of = |store: &Store, variable| (Role::Nominal, store.bound_binder(variable).kind);
        let mut types: Vec<_> = head.variables.iter().map(|&it| kind_of(self.store, it)).collect();
        let mut parts = head.context;
        match self.environment.own.types[&owner.name].shape.clone() {
            Shape::Data { constructors, .. } => {
                for name in constructors {
                    let case = self.environment.case(self.store, Entity { name, ..owner }, whole);
                    let Some(case) = case else { continue };
                    types.extend(case.existential.iter().map(|&it| kind_of(self.store, it)));
                    parts.extend([case.required, case.provided, case.fields].into_iter().flatten());
                }
            }
            Shape::Class(class) => {
                for name in class.methods {
                    let scheme = self.environment.symbol(self.store, Entity { name, ..owner });
                    parts.push(self.environment.method_at(self.store, scheme, whole));
                }
                for name in class.families {
                    let family = self.environment.family(self.store, Entity { name, ..owner });
                    let shared = family.iter().flat_map(|it| &it.class).flat_map(|it| &it.1);
                    let shared = shared.flatten().filter_map(|&at| parameters.get(at));
                    types.extend(shared.map(|&parameter| (Role::Nominal, parameter)));
                }
            }
            _ => {}
        }
        types.extend(parts.into_iter().map(|part| (Role::Representational, part)));
        all.push(Uses { owner, parameters, types });
    }

    /// Gives each parameter the role of its strictest use, and says whether that changed one.
    /// `reads` is told each type constructor whose roles this depends on.
    fn tighten(&mut self, uses: &Uses, mut reads: impl FnMut(Entity)) -> bool {
        let mut roles = self.environment.own.types[&uses.owner.name].roles.clone();
        let (mut pending, mut seen) = (uses.types.clone(), FxHashSet::default());
        let mut mark = |variable, role: Role| {
            if let Some(at) = uses.parameters.iter().position(|&it| it == variable) {
                roles[at] = role.min(roles[at]);
            }
        };
        while let Some((role, part)) = pending.pop().filter(|_| self.store.step()) {
            if role == Role::Nominal {
                self.store.variables(&[part]).into_iter().for_each(|it| mark(it, role));
            }
            if role != Role::Representational || !seen.insert(self.store.expand(part)) {
                continue;
            }
            let (head, arguments) = self.store.full_spine(part);
            let entity = self.store.head_constructor(head);
            entity.filter(|it| it.origin == uses.owner.origin).into_iter().for_each(&mut reads);
            for (position, argument) in arguments.into_iter().enumerate() {
                let own = entity.map(|it| self.environment.role_of_argument(it, position));
                pending.push((own.unwrap_or(Role::Nominal), argument));
            }
            match self.store.node(head) {
                Node::Family(application) => pending.push((Role::Nominal, application)),
                node @ Node::Forall(_) => {
                    for variable in self.store.quantifier(head).variables {
                        pending.push((Role::Nominal, self.store.bound_binder(variable).kind));
                    }
                    pending.extend(self.store.children(node).into_iter().map(|it| (role, it)));
                }
                _ => mark(head, role),
            }
        }
        let known = &mut self.environment.own.types[&uses.owner.name].roles;
        std::mem::replace(known, roles) != *known
    }
}
