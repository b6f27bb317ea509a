//! Where pattern synonyms go among the binding groups: after the values that their views mention,
//! and before whatever mentions them.

use rustc_hash::FxHashMap;

use super::Unit;
use super::generate::Variables;
use super::groups::{self, Group};
use crate::source::Span;
use crate::trs::{Pattern, Program, Term, VariableId};
use crate::types::Entity;

/// The units for the `groups` of the top block and for the program's pattern synonyms.
pub(super) fn interleave(
    program: &Program,
    variables: &Variables,
    groups: Vec<Group>,
) -> Vec<Unit> {
    let (definitions, synonyms) = (&program[program.top].definitions, &program.pattern_synonyms);
    // The nodes are the groups and then the synonyms.
    let (first, count) = (groups.len() as u32, groups.len() + synonyms.len());
    let mut group_of = vec![0; definitions.len()];
    for (group, node) in groups.iter().zip(0..) {
        group.members.iter().for_each(|&member| group_of[member as usize] = node);
    }
    let mut homes: Vec<(Span, u32)> =
        definitions.iter().zip(&group_of).map(|(it, &node)| (it.span, node)).collect();
    homes.extend(synonyms.iter().zip(first..).map(|(it, node)| (program[it.pattern].span, node)));
    homes.sort_by_key(|(span, _)| span.start);
    let home = |span: Span| {
        let before = &homes[..homes.partition_point(|(home, _)| home.start <= span.start)];
        before.last().filter(|(home, _)| home.contains(span)).map(|&(_, node)| node)
    };
    let names = synonyms.iter().zip(first..).flat_map(|(it, node)| {
        it.labels.iter().chain([&it.name]).map(move |name| (name.value, node))
    });
    let definers: FxHashMap<_, u32> = names.collect();
    let edge = |(entity, span): (Entity, Span)| {
        Some((
            home(span)?,
            *definers.get(&entity.name).filter(|_| entity.origin == program.origin)?,
        ))
    };
    let mut edges: Vec<(u32, u32)> = mentions(program).filter_map(edge).collect();
    let users = definitions.iter().zip(group_of.iter().copied()).map(|(it, node)| (&it.uses, node));
    let users = users.chain(synonyms.iter().zip(first..).map(|(it, node)| (&it.uses, node)));
    let uses = users.flat_map(|(uses, node)| uses.iter().map(move |&used| (node, used)));
    let needs =
        |(node, used): (u32, VariableId)| (node, group_of[variables[used].definition as usize]);
    edges.extend(uses.filter(|&(_, used)| variables[used].declared.is_none()).map(needs));
    let mut groups: Vec<Option<Group>> = groups.into_iter().map(Some).collect();
    let mut units = Vec::with_capacity(count);
    for component in groups::ordered(count, &edges) {
        // A synonym in a cycle gets the error type, before the values that mention it are checked.
        for &node in component.members.iter().rev().filter(|&&node| node >= first) {
            units.push(Unit::Synonym {
                position: (node - first) as usize,
                is_recursive: component.recursive,
            });
        }
        let values =
            component.members.iter().filter_map(|&node| groups.get_mut(node as usize)?.take());
        units.extend(values.map(Unit::Group));
    }
    units
}

/// Every symbol in a term or a pattern, and every field that a record update names.
fn mentions(program: &Program) -> impl Iterator<Item = (Entity, Span)> {
    let in_terms = program.nodes.terms.iter().filter_map(|(_, term)| match &term.value {
        Term::Symbol(entity) => Some((*entity, term.span)),
        Term::Update { fields, .. } => fields.first().map(|it| (it.field.value, it.field.span)),
        _ => None,
    });
    let in_patterns =
        program.nodes.patterns.iter().filter_map(|(_, pattern)| match pattern.value {
            Pattern::Constructor { constructor, .. } | Pattern::Record { constructor, .. } => {
                Some((constructor.value, constructor.span))
            }
            _ => None,
        });
    in_terms.chain(in_patterns)
}
