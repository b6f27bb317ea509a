//! Finding what is to be explained.

use super::Refusal;
use crate::infer::{Checker, Unit, UnitId};
use crate::source::{Span, spelling_distance};
use crate::trs::{Binding, Definition, MethodDefinition, TermId, VariableId};

/// A name may be a method with equations in several places; only this many are shown.
const MOST_TARGETS: usize = 20;

/// One unit of checking, and what it holds.
pub struct Target<'a> {
    pub unit: UnitId,
    pub content: Content<'a>,
}

pub enum Content<'a> {
    Group { definitions: Vec<&'a Definition>, recursive: bool },
    Method { definition: &'a MethodDefinition, owner: Span },
    Query(TermId),
}

pub fn find<'a>(checker: &Checker<'a>, name: Option<&str>) -> Result<Vec<Target<'a>>, Refusal> {
    let program = checker.program;
    let name = name
        .map(|name| name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(name));
    let target = |(id, unit): (UnitId, &Unit)| {
        let content = match *unit {
            Unit::Query(term) if name.is_none() => Content::Query(term),
            Unit::Group(ref group) => {
                let definitions = || {
                    group
                        .members
                        .iter()
                        .map(|&member| &program[program.top].definitions[member as usize])
                };
                definitions()
                    .flat_map(Definition::variables)
                    .find(|&&variable| Some(program[variable].name.as_str()) == name)?;
                Content::Group { definitions: definitions().collect(), recursive: group.recursive }
            }
            _ => {
                let definition = unit.method(checker.program).filter(|found| {
                    name.is_some() && found.method.map(|method| method.name.as_str()) == name
                })?;
                let owner = match *unit {
                    Unit::Method { instance, .. } => program[program.instances[instance].head].span,
                    Unit::Default { class, .. } => program.type_declarations[class].name.span,
                    _ => return None,
                };
                Content::Method { definition, owner }
            }
        };
        Some(Target { unit: id, content })
    };
    let targets: Vec<Target> = checker.units().filter_map(target).take(MOST_TARGETS).collect();
    match name {
        Some(name) if targets.is_empty() => Err(Refusal::Unknown(absence(checker, name))),
        _ if targets.is_empty() || targets.iter().any(Target::is_broken) => {
            Err(Refusal::Unreadable)
        }
        _ => Ok(targets),
    }
}

fn absence(checker: &Checker, name: &str) -> String {
    let program = checker.program;
    let top = &program[program.top].definitions;
    let mut local =
        program.nodes.variables.iter().filter(|(_, variable)| variable.name.as_str() == name);
    let around = local.next().and_then(|(_, variable)| {
        top.iter().find(|definition| definition.span.contains(variable.span))
    });
    if let Some(&outer) = around.and_then(|definition| definition.variables().first()) {
        return format!("`{name}` is local to `{0}`; explain `{0}` to see it", program[outer].name);
    }
    let names =
        top.iter().flat_map(Definition::variables).map(|&variable| program[variable].name.as_str());
    match names
        .map(|known| (spelling_distance(known, name), known))
        .min()
        .filter(|&(distance, _)| distance * 3 <= name.len())
    {
        Some((_, nearest)) => {
            format!("the file has no equation for `{name}`; did you mean `{nearest}`?")
        }
        None => format!("the file has no equation for `{name}`; `-e` explains any expression"),
    }
}

impl Target<'_> {
    fn is_broken(&self) -> bool {
        let Content::Group { definitions, .. } = &self.content else { return false };
        definitions.iter().any(|definition| matches!(definition.binding, Binding::Broken(_)))
    }

    /// The parts of the source to show.
    pub fn excerpts(&self, checker: &Checker) -> Vec<Span> {
        match &self.content {
            Content::Group { definitions, .. } => {
                let declared = definitions
                    .iter()
                    .flat_map(|definition| definition.variables())
                    .filter_map(|&variable| checker.declared(variable));
                let signatures = declared.map(|declared| {
                    declared.name.to(checker.program[declared.signature.body].span)
                });
                signatures.chain(definitions.iter().map(|definition| definition.span)).collect()
            }
            Content::Method { definition, owner } => vec![*owner, definition.span],
            Content::Query(term) => vec![checker.program[*term].span],
        }
    }

    /// Whether it is a binding without arguments or a signature.
    pub fn is_restricted(&self, checker: &Checker) -> bool {
        let Content::Group { definitions, .. } = &self.content else { return false };
        definitions.iter().any(|definition| match &definition.binding {
            Binding::Function { variable, rules } => {
                checker.declared(*variable).is_none() && rules[0].patterns.is_empty()
            }
            _ => true,
        })
    }

    /// The top-level variables that it defines.
    pub fn variables(&self) -> Vec<VariableId> {
        match &self.content {
            Content::Group { definitions, .. } => {
                definitions.iter().flat_map(|definition| definition.variables()).copied().collect()
            }
            _ => Vec::new(),
        }
    }
}
