//! The parts of a module that are checked one after another, and what comes of them.

use super::constraints::Expected;
use super::groups::Group;
use super::{Checker, Place, Reason};
use crate::source::{Code, Id, Span, Spanned, limits};
use crate::trs::{InstanceBody, MethodDefinition, TermId, TypeDefinition, VariableId};
use crate::types::{Exhausted, Interface, Namespace, Store, Type, Value, ValueRole, known};

pub type UnitId = Id<Unit>;

#[derive(Clone, Debug)]
pub enum Unit {
    /// A binding group of the top block.
    Group(Group),
    /// A default method: positions among the type declarations and the class's defaults.
    Default {
        class: usize,
        method: usize,
    },
    /// An instance's method: positions among the instances and that instance's methods.
    Method {
        instance: usize,
        method: usize,
    },
    /// A foreign export, by its position.
    Export(usize),
    Specialisation(TermId),
    /// One of the program's typed pragmas, by its position.
    Pragma(usize),
    Main(TermId),
    Query(TermId),
}

/// The type of a top-level variable.
#[derive(Clone)]
pub struct Inferred {
    pub variable: VariableId,
    pub scheme: Type,
    pub declared: bool,
}

impl<'a> Checker<'a> {
    /// Every unit, in the order of checking.
    pub fn units(&self) -> impl Iterator<Item = (UnitId, &Unit)> {
        self.units.iter().enumerate().map(|(index, unit)| (Id::new(index), unit))
    }

    pub fn unit(&self, id: UnitId) -> &Unit {
        &self.units[id.index()]
    }

    /// The equations of a `Default` or `Method` unit.
    pub fn method_of(&self, unit: &Unit) -> Option<&'a MethodDefinition> {
        match *unit {
            Unit::Default { class, method } => {
                match &self.program.type_declarations[class].definition {
                    TypeDefinition::Class(class) => class.defaults.get(method),
                    _ => None,
                }
            }
            Unit::Method { instance, method } => match &self.program.instances[instance].body {
                InstanceBody::Methods(methods) => methods.get(method),
                InstanceBody::Derived { .. } => None,
            },
            _ => None,
        }
    }

    /// The span of a unit, or of a group's first definition.
    pub fn unit_span(&self, unit: &Unit) -> Span {
        let program = self.program;
        match unit {
            Unit::Group(group) => program[program.top].definitions[group.members[0] as usize].span,
            Unit::Default { .. } | Unit::Method { .. } => {
                self.method_of(unit).map_or_else(Span::default, |method| method.span)
            }
            Unit::Pragma(index) => program.pragmas[*index].span,
            Unit::Export(index) => program.foreign[*index].name.span,
            Unit::Specialisation(term) | Unit::Main(term) | Unit::Query(term) => {
                program[*term].span
            }
        }
    }

    pub(super) fn check_units(&mut self) {
        let program = self.program;
        let top = &program[program.top];
        self.units = self.open_block(top).into_iter().map(Unit::Group).collect();
        for (class, declaration) in program.type_declarations.iter().enumerate() {
            if let TypeDefinition::Class(definition) = &declaration.definition {
                self.units.extend(
                    (0..definition.defaults.len()).map(|method| Unit::Default { class, method }),
                );
            }
        }
        for (instance, declaration) in program.instances.iter().enumerate() {
            if let InstanceBody::Methods(methods) = &declaration.body {
                self.units
                    .extend((0..methods.len()).map(|method| Unit::Method { instance, method }));
            }
        }
        self.units.extend(
            (0..program.foreign.len())
                .filter(|&index| program.foreign[index].exported.is_some())
                .map(Unit::Export),
        );
        self.units.extend(top.specialisations.iter().copied().map(Unit::Specialisation));
        self.units.extend((0..program.pragmas.len()).map(Unit::Pragma));
        self.units.extend(program.main.map(Unit::Main));
        self.units.extend(program.query.map(Unit::Query));
        if self.within_limits(Span::default()) {
            self.check_in_order((0..self.units.len()).map(Id::new));
        }
    }

    pub(super) fn check_units_again(&mut self, units: &[UnitId]) {
        let top = &self.program[self.program.top];
        for &id in units {
            let Unit::Group(group) = self.unit(id).clone() else { continue };
            self.unit = Some(id);
            for &variable in group
                .members
                .iter()
                .flat_map(|&member| top.definitions[member as usize].variables())
            {
                if let Some(declared) = self.declared(variable) {
                    self.declare(declared);
                }
            }
        }
        self.check_in_order(units.iter().copied());
    }

    fn check_in_order(&mut self, units: impl Iterator<Item = UnitId>) {
        let mut span = Span::default();
        for id in units {
            let unit = self.unit(id).clone();
            let mark = self.solver.mark();
            (self.unit, span) = (Some(id), self.unit_span(&unit));
            self.check_unit(&unit);
            self.solve(mark);
            self.unit = None;
            if !self.within_limits(span) {
                return;
            }
        }
        self.settle_constraints();
        self.within_limits(span);
    }

    fn check_unit(&mut self, unit: &Unit) {
        match (unit, self.method_of(unit)) {
            (Unit::Group(group), _) => self.check_group(&self.program[self.program.top], group),
            (&Unit::Default { class, .. }, Some(method)) => {
                self.check_default_method(class, method)
            }
            (&Unit::Method { instance, .. }, Some(method)) => {
                self.check_instance_method(instance, method)
            }
            (&Unit::Export(index), _) => self.check_foreign_export(&self.program.foreign[index]),
            (&Unit::Specialisation(term), _) => self.check_specialisation(term),
            (&Unit::Pragma(index), _) => self.check_pragma(&self.program.pragmas[index]),
            (&Unit::Main(term), _) => {
                let result = self.store.unknown();
                let action = self.named(known::IO, &[result]);
                self.check(term, Expected::new(action, Reason::Main));
            }
            (&Unit::Query(term), _) => self.query = Some(self.infer_scheme(term)),
            _ => {}
        }
    }

    /// Once a limit is reached nothing that was found can be trusted, so only the limit is reported.
    pub(super) fn within_limits(&mut self, span: Span) -> bool {
        let message = match self.store.exhausted() {
            None => return true,
            Some(Exhausted::TypeSize) => format!(
                "a type here has more than {} parts, the limit on type size",
                limits::TYPE_SIZE
            ),
            Some(Exhausted::Steps) => {
                format!(
                    "typing this takes more than {} steps, the limit on steps: its types or instances explode",
                    limits::STEPS
                )
            }
        };
        if !self.failures.iter().any(|failure| failure.is_limit()) {
            self.failures.clear();
            self.error(Code::LimitExceeded, span, message);
        }
        false
    }

    /// The types of the top-level variables, in source order. Those of the symbols go into the
    /// interface now too, while a limit can still be reported.
    pub fn inferred(&mut self) -> Vec<Inferred> {
        self.export_symbols();
        let program = self.program;
        let mut inferred = Vec::with_capacity(program[program.top].definitions.len());
        for &variable in
            program[program.top].definitions.iter().flat_map(|definition| definition.variables())
        {
            let scheme = self.scheme(variable);
            self.close_unknowns(scheme, Place::Definition(variable));
            inferred.push(Inferred {
                variable,
                scheme: self.store.export(scheme),
                declared: self.declared(variable).is_some(),
            });
            if !self.within_limits(program[variable].span) {
                return Vec::new();
            }
        }
        inferred
    }

    /// As in GHC, what nothing in the module decides becomes `Any`.
    fn close_unknowns(&mut self, scheme: crate::types::TypeId, place: Place) {
        for unknown in self.store.unknowns(&[scheme], 0) {
            let any =
                if self.has_errors() { Store::ERROR } else { self.store.constructor(known::ANY) };
            self.equate(Expected::new(unknown, Reason::Open), any, place);
        }
    }

    pub fn query_type(&mut self) -> Option<Type> {
        self.query.map(|scheme| self.store.export(scheme))
    }

    fn export_symbols(&mut self) {
        let symbols = std::mem::take(&mut self.environment.own_symbols);
        self.own.values.reserve(symbols.len());
        for (&name, Spanned { value: role, span }) in symbols.iter() {
            let scheme = self.store.export(self.environment.symbols[&self.own_entity(name)]);
            let (fixity, role) = (self.fixity(Namespace::Value, name), role.clone());
            self.own.values.insert(name, Value { scheme, fixity, role, span: Some(*span) });
            if !self.within_limits(*span) {
                break;
            }
        }
        self.environment.own_symbols = symbols;
    }

    pub fn take_interface(&mut self, inferred: Vec<Inferred>) -> Interface {
        let program = self.program;
        self.own.values.reserve(inferred.len());
        for Inferred { variable, scheme, .. } in inferred {
            let name = program[variable].name;
            let fixity = self.fixity(Namespace::Value, name);
            let value = Value {
                scheme,
                fixity,
                role: ValueRole::Function,
                span: Some(program[variable].span),
            };
            self.own.values.insert(name, value);
        }
        self.export_instances();
        self.own.exports = program.exports.clone();
        std::mem::take(&mut self.own)
    }
}
