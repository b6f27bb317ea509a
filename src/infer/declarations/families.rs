//! Declarations of families, and their instances.

use std::rc::Rc;

use super::constructors::Owner;
use super::header::Header;
use super::{DataType, Declarer, Definition};
use crate::infer::Place;
use crate::infer::environment::{FamilyEntry, Form, InstanceEntry};
use crate::infer::fault::{FamilyFault, KindFault};
use crate::source::{Name, Span, Spanned};
use crate::trs::{
    DataDefinition, FamilyBody, FamilyDefinition, FamilyHead, FamilyInstance, InstanceDeclaration,
    TypeDeclaration, TypeDefinition, TypeTermId, TypeVariableId,
};
use crate::types::{Binder, Entity, Node, Quantifier, Shape, Store, TypeId, TypeIds, Visibility};

/// The class instance that a family instance stands in.
#[derive(Clone, Copy)]
pub(super) struct Holder<'h> {
    pub scheme: &'h Quantifier,
    pub written: &'h [TypeVariableId],
}

impl<'a> Declarer<'_, 'a> {
    /// Lets a family be used, as yet without equations.
    pub(super) fn prepare_family(&mut self, declaration: &TypeDeclaration, arity: usize) {
        let TypeDefinition::Family(family) = &declaration.definition else { return };
        if !family.is_data {
            self.set_form(declaration.name.value, Form::Family { arity });
        }
        let equations = family.equations.as_ref().map(|_| Vec::new());
        let entry = FamilyEntry {
            is_data: family.is_data,
            arity,
            equations,
            injective: Vec::new(),
            class: None,
            default: None,
        };
        self.environment
            .families
            .insert(self.environment.own_entity(declaration.name.value), Rc::new(entry));
    }

    fn own_family(&mut self, name: Name) -> &mut FamilyEntry {
        let entity = self.environment.own_entity(name);
        Rc::make_mut(self.environment.families.get_mut(&entity).expect("its group has prepared it"))
    }

    /// Finds which arguments of an associated family are parameters of its class, whose variables are in scope.
    pub(super) fn associate(
        &mut self,
        family: &TypeDeclaration,
        class: &TypeDeclaration,
        header: &Header,
    ) {
        let entity = self.environment.own_entity(family.name.value);
        let (mut kind, arity) =
            (self.environment.types[&entity].kind, self.own_family(family.name.value).arity);
        let (mut arguments, mut written) = (TypeIds::new(), family.parameters.iter());
        let mark = self.kinds().enter();
        while arguments.len() < arity {
            let (binder, argument);
            (binder, argument, kind) =
                match (self.store.first_binder(kind), self.store.as_function(kind)) {
                    (Some((binder, quantifier)), _) => {
                        let meta = self.store.meta_of_kind(binder.kind);
                        (binder, meta, self.store.instantiate_first(quantifier, meta))
                    }
                    (_, Some((own, rest))) => (
                        Binder { visibility: Visibility::Required, ..Binder::inferred(own) },
                        self.store.meta_of_kind(own),
                        rest,
                    ),
                    _ => break,
                };
            let is_named = |it: &&TypeVariableId| Some(self.program[**it].span) == binder.span;
            let mut shared = class.implicit.iter().chain(&class.parameters);
            let own = match binder.visibility {
                Visibility::Required => written.next().filter(|own| shared.any(|it| it == *own)),
                _ => shared.find(is_named),
            };
            if let Some(&own) = own {
                let (meaning, span) = (self.type_variables.meaning(own), family.name.span);
                if !self.solver().equate_kinds(argument, meaning, Place::Other(span)) {
                    let kind = self.store.export(self.environment.types[&entity].kind);
                    self.log.fault(span, KindFault::Signature { name: family.name.value, kind });
                }
            }
            arguments.push(argument);
        }
        self.kinds().leave(mark);
        let position = |&it: &TypeId| {
            let argument = self.store.expand(it);
            header.arguments.iter().position(|(parameter, _)| *parameter == argument)
        };
        let positions: Vec<_> = arguments.iter().map(position).collect();
        if positions.iter().all(Option::is_none) && !header.arguments.is_empty() {
            self.log.fault(family.name.span, FamilyFault::NoClassVariable(family.name.value));
        }
        self.own_family(family.name.value).class = Some((header.entity, positions));
    }

    pub(super) fn define_family(
        &mut self,
        declaration: &TypeDeclaration,
        family: &FamilyDefinition,
    ) -> Definition {
        let (name, mark) = (declaration.name, self.kinds().enter());
        let arity = self.own_family(name.value).arity;
        let mut header = self.bind_header(declaration, Some(arity));
        let named: TypeIds =
            family.injective.iter().map(|&it| self.type_variables.meaning(it)).collect();
        let named = self.store.variables(&named);
        let injective = (0..header.arguments.len())
            .filter(|&at| named.contains(&header.arguments[at].0))
            .collect();
        if family.is_data {
            while header.extend(self.store, |binder| binder) {}
            if !matches!(self.store.view(header.result_kind), Node::Skolem(_) | Node::Error)
                && self.store.expand(header.result_kind) != Store::TYPE
            {
                self.log.fault(name.span, KindFault::DataResult(name.value));
            }
        }
        self.kinds().leave(mark);
        self.own_family(name.value).injective = injective;
        if let Some(written) = &family.equations {
            let mut equations = Vec::new();
            for equation in written {
                let found =
                    self.equation(Some(header.entity), &equation.head, equation.right, None);
                equations.extend(found.map(|found| (found, self.program[equation.head.left].span)));
            }
            self.own_family(name.value).equations =
                Some(equations.iter().map(|(it, _)| it.clone()).collect());
            for (position, (equation, span)) in equations.iter().enumerate() {
                self.check_injectivity(equation, Some(position), *span);
            }
        }
        if let Some(default) = &family.default {
            let equation = self.equation(Some(header.entity), &default.head, default.right, None);
            let is_general = |it: &InstanceEntry| self.store.are_distinct_variables(&it.arguments);
            if equation.as_ref().is_some_and(is_general) {
                self.own_family(name.value).default = equation;
            } else if equation.is_some() {
                self.log.fault(
                    self.program[default.head.left].span,
                    FamilyFault::SpecificDefault(name.value),
                );
            }
        }
        let entry = self.environment.families[&header.entity].clone();
        Definition { shape: Shape::Family(Box::new(entry.export(self.store))), symbols: Vec::new() }
    }

    /// Declares the family instances in a class instance, and gives that instance's scheme.
    pub(super) fn declare_with_families(
        &mut self,
        declaration: &InstanceDeclaration,
        associated: &[usize],
        data_types: &mut Vec<DataType<'a>>,
    ) -> Quantifier {
        let (program, scheme) = (self.program, self.kinds().instance_scheme(declaration));
        let holder = Holder { scheme: &scheme, written: &declaration.variables };
        let instances = associated.iter().map(|&position| &program.family_instances[position]);
        instances
            .clone()
            .for_each(|instance| self.declare_family_instance(instance, Some(holder), data_types));
        let written: Vec<Entity> =
            instances.filter_map(|instance| program.written_head(instance.head.left)).collect();
        self.declare_default_equations(&scheme, &written, program[declaration.head].span);
        scheme
    }

    /// Gives an instance the default equations of its class's families, but for those that it has `written`.
    pub(super) fn declare_default_equations(
        &mut self,
        scheme: &Quantifier,
        written: &[Entity],
        span: Span,
    ) {
        for equation in self.environment.default_equations(self.store, scheme, written) {
            if self.environment.register_equation(self.store, self.log, equation.clone(), span) {
                self.check_injectivity(&equation, None, span);
            }
        }
    }

    pub(super) fn declare_family_instance(
        &mut self,
        instance: &'a FamilyInstance,
        holder: Option<Holder>,
        data_types: &mut Vec<DataType<'a>>,
    ) {
        let span = self.program[instance.head.left].span;
        match &instance.body {
            FamilyBody::Type(right) => {
                let Some(equation) = self.equation(None, &instance.head, *right, holder) else {
                    return;
                };
                if self.environment.register_equation(self.store, self.log, equation.clone(), span)
                {
                    self.check_injectivity(&equation, None, span);
                }
            }
            FamilyBody::Data { name, context, definition } => {
                let name = Spanned { value: *name, span };
                data_types.push(self.declare_data_instance(
                    &instance.head,
                    name,
                    context,
                    definition,
                    holder,
                ));
            }
        }
    }

    fn declare_data_instance(
        &mut self,
        head: &FamilyHead,
        name: Spanned<Name>,
        context: &[TypeTermId],
        data: &'a DataDefinition,
        holder: Option<Holder>,
    ) -> DataType<'a> {
        let (family, scheme) = self.data_instance_head(head, data.kind, holder).unzip();
        let written: Vec<_> =
            holder.iter().flat_map(|it| it.written).chain(&head.variables).copied().collect();
        let (entity, mark) = (self.environment.own_entity(name.value), self.kinds().enter());
        let template = self.store.quantifier(scheme.unwrap_or(Store::ERROR));
        let opened = self.store.open(template, |store, _, binder| store.skolem(binder));
        self.kinds().rebind(&written, &opened.variables);
        let (applied, result_kind) =
            self.store.as_function(opened.body).unwrap_or((Store::ERROR, Store::ERROR));
        let arguments =
            opened.variables.iter().map(|&it| (it, self.store.bound_binder(it))).collect();
        let header = Header { entity, arguments, applied, result_kind };
        let shown = Spanned { value: family.map_or(name.value, |it| it.name), span: name.span };
        let (definition, data_type) =
            self.define_constructors(Owner { header, name: shown, context, written }, data);
        self.kinds().leave(mark);
        let Quantifier { variables, body: left, .. } = self.store.quantifier(data_type.head);
        let visible = |store: &mut Store, _, binder| {
            store.bound(Binder { visibility: Visibility::Required, ..binder })
        };
        let parameters =
            Quantifier { variables: variables.clone(), context: TypeIds::new(), body: Store::TYPE };
        let parameters = self.store.open(parameters, visible).variables;
        let kind = self.store.forall(parameters, TypeIds::new(), Store::TYPE);
        self.set_kind(name.value, kind);
        self.publish(name, kind, definition);
        if let Some(family) = family {
            let representation = self.store.named(entity, &variables);
            let body = self.store.function(left, representation);
            let equation = InstanceEntry::new(
                self.store,
                family,
                Quantifier { variables, context: TypeIds::new(), body },
            );
            self.environment.register_equation(self.store, self.log, equation, name.span);
        }
        data_type
    }
}
