//! How the instances and superclasses of the older GHC's libraries differ from today's.

use super::index::{Definition, Fact};
use super::{Orphans, decode, decoded_instance};
use crate::types::{Entity, Instance, Namespace};

/// The lines with this keyword about a class, for exactly this head.
fn changes(keyword: &str, class: Entity, head: Option<Entity>) -> impl Iterator<Item = Fact> {
    let definition = |entity| Definition::of(Namespace::Type, entity);
    let head = head.map_or(Some(None), |head| definition(head).map(Some));
    let all =
        definition(class).zip(head).into_iter().flat_map(|(class, head)| class.changes_at(head));
    all.filter(move |fact| fact.line().split(' ').next() == Some(keyword))
}

/// As [`crate::types::World::older_instances`], for a module that sees these orphans.
pub fn older_instances(
    orphans: &Orphans,
    class: Entity,
    head: Option<Entity>,
    found: &mut Vec<&Instance>,
) {
    let heads = head.map(Some).into_iter().chain([None]);
    let facts = heads.flat_map(|head| changes("older", class, head));
    for fact in facts.filter(|&fact| orphans.admit(fact)) {
        found.extend(decoded_instance(fact));
    }
}

pub fn is_newer_instance(class: Entity, head: Option<Entity>) -> bool {
    changes("newer", class, head).next().is_some()
}

pub fn is_newer_superclass(class: Entity, position: usize) -> bool {
    changes("superclasses", class, None)
        .filter_map(decode::positions)
        .any(|it| it.contains(&position))
}
