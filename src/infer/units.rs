//! The parts of a module that are checked one after another.

use super::fault::DeclarationFault;
use super::generate::{Generator, SynonymChecker, Variables};
use super::groups::Group;
use super::solve::Expected;
use super::{Checker, Reason, synonym_order};
use crate::source::{Id, Span};
use crate::trs::{InstanceBody, MethodDefinition, Program, TermId, TypeDefinition};
use crate::types::{TypeId, known};

pub type UnitId = Id<Unit>;

/// What is checked at one go, and can be checked again by itself.
#[derive(Clone, Debug)]
pub enum Unit {
    /// A binding group of the top block.
    Group(Group),
    /// The pattern of a pattern synonym, by its position.
    Synonym {
        position: usize,
        is_recursive: bool,
    },
    /// The equations of a pattern synonym as a term.
    Builder(usize),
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

impl Unit {
    /// The equations of a `Default`, `Method` or `Builder` unit.
    pub fn method<'a>(&self, program: &'a Program) -> Option<&'a MethodDefinition> {
        match *self {
            Self::Default { class, method } => match &program.type_declarations[class].definition {
                TypeDefinition::Class(class) => class.defaults.get(method),
                _ => None,
            },
            Self::Method { instance, method } => match &program.instances[instance].body {
                InstanceBody::Methods(methods) => methods.get(method),
                InstanceBody::Derived { .. } => None,
            },
            Self::Builder(position) => program.pattern_synonyms[position].builder.as_ref(),
            _ => None,
        }
    }

    /// Its span, or that of a group's first definition.
    pub fn span(&self, program: &Program) -> Span {
        match self {
            Self::Group(group) => program[program.top].definitions[group.members[0] as usize].span,
            Self::Default { .. } | Self::Method { .. } => {
                self.method(program).map_or_else(Span::default, |method| method.span)
            }
            Self::Synonym { position, .. } | Self::Builder(position) => {
                program.pattern_synonyms[*position].span
            }
            Self::Pragma(index) => program.pragmas[*index].span,
            Self::Export(index) => program.foreign[*index].name.span,
            Self::Specialisation(term) | Self::Main(term) | Self::Query(term) => {
                program[*term].span
            }
        }
    }

    /// Gives the scheme of a query.
    fn check(&self, generator: &mut Generator) -> Option<TypeId> {
        let program = generator.program;
        match *self {
            Self::Group(ref group) => generator.check_group(&program[program.top], group),
            Self::Default { class, .. } => {
                generator.check_default_method(class, self.method(program)?)
            }
            Self::Method { instance, .. } => {
                generator.check_instance_method(instance, self.method(program)?)
            }
            Self::Synonym { position, is_recursive: false } => {
                SynonymChecker { generator, synonym: &program.pattern_synonyms[position] }
                    .check_pattern();
            }
            Self::Synonym { position, is_recursive: true } => {
                let synonym = &program.pattern_synonyms[position];
                generator.log.fault(
                    synonym.name.span,
                    DeclarationFault::RecursivePattern(synonym.name.value),
                );
                SynonymChecker { generator, synonym }.give_up();
            }
            Self::Builder(position) => {
                SynonymChecker { generator, synonym: &program.pattern_synonyms[position] }
                    .check_builder(self.method(program)?);
            }
            Self::Export(index) => {
                let foreign = &program.foreign[index];
                let scheme = generator.declarer().foreign_type(foreign);
                let reason = Reason::Signature(program[foreign.signature.body].span);
                generator.check_polymorphic(foreign.exported?, Expected::new(scheme, reason));
            }
            Self::Specialisation(term) => generator.check_specialisation(term),
            Self::Pragma(index) => generator.check_pragma(&program.pragmas[index]),
            Self::Main(term) => {
                let result = generator.store.meta();
                let action = generator.store.named(known::IO, &[result]);
                generator.check(term, Expected::new(action, Reason::Main));
            }
            Self::Query(term) => {
                generator.constraints.interactive = generator.log.unit;
                return Some(generator.infer_scheme(term));
            }
        }
        None
    }
}

impl Checker<'_> {
    /// Every unit, in the order of checking.
    pub fn units(&self) -> impl Iterator<Item = (UnitId, &Unit)> {
        self.units.iter().enumerate().map(|(index, unit)| (Id::new(index), unit))
    }

    pub fn unit(&self, id: UnitId) -> &Unit {
        &self.units[id.index()]
    }

    pub(super) fn check_units(&mut self) {
        let program = self.program;
        let mut generator = self.generator();
        let groups = generator.open_block(&program[program.top]);
        let units = list(program, generator.variables, groups);
        if generator.log.within_limits(generator.store, Span::default()) {
            self.query = check_in_order(&mut generator, &units, (0..units.len()).map(Id::new));
        }
        self.units = units;
    }
}

fn list(program: &Program, variables: &Variables, groups: Vec<Group>) -> Vec<Unit> {
    let mut units: Vec<Unit> = match program.pattern_synonyms.is_empty() {
        true => groups.into_iter().map(Unit::Group).collect(),
        false => synonym_order::interleave(program, variables, groups),
    };
    let has_builder = |&position: &usize| program.pattern_synonyms[position].builder.is_some();
    units.extend((0..program.pattern_synonyms.len()).filter(has_builder).map(Unit::Builder));
    for (class, declaration) in program.type_declarations.iter().enumerate() {
        if let TypeDefinition::Class(definition) = &declaration.definition {
            units.extend(
                (0..definition.defaults.len()).map(|method| Unit::Default { class, method }),
            );
        }
    }
    for (instance, declaration) in program.instances.iter().enumerate() {
        if let InstanceBody::Methods(methods) = &declaration.body {
            units.extend((0..methods.len()).map(|method| Unit::Method { instance, method }));
        }
    }
    let is_export = |&index: &usize| program.foreign[index].exported.is_some();
    units.extend((0..program.foreign.len()).filter(is_export).map(Unit::Export));
    units.extend(program[program.top].specialisations.iter().copied().map(Unit::Specialisation));
    units.extend((0..program.pragmas.len()).map(Unit::Pragma));
    units.extend(program.main.map(Unit::Main));
    units.extend(program.query.map(Unit::Query));
    units
}

/// Checks the `chosen` units, and solves all that they leave. Gives the scheme of a query among them.
pub(super) fn check_in_order(
    generator: &mut Generator,
    units: &[Unit],
    chosen: impl Iterator<Item = UnitId>,
) -> Option<TypeId> {
    let (mut span, mut query) = (Span::default(), None);
    for id in chosen {
        let (unit, mark) = (&units[id.index()], generator.constraints.mark());
        (generator.log.unit, span) = (Some(id), unit.span(generator.program));
        query = unit.check(generator).or(query);
        generator.solver().solve(mark);
        generator.log.unit = None;
        if !generator.log.within_limits(generator.store, span) {
            return query;
        }
    }
    generator.solver().finish();
    generator.log.within_limits(generator.store, span);
    query
}
