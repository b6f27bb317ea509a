//! The few library functions that have rules. They are written in Haskell, and checked and lifted
//! like a user's.

use rustc_hash::FxHashSet;

use super::recorded::record;
use crate::library::Bundled;
use crate::source::{Extensions, Language, Name};
use crate::trs::flat::{Limit, SymbolId, System, stem, type_stem};
use crate::trs::lift::{Source, lift};
use crate::types::{Entity, Namespace, World};
use crate::{lower, syntax};

const TEXT: &str = include_str!("prelude.hs");
const ORIGIN: &str = "<rules>";

pub fn add(system: &mut System) -> Result<(), Limit> {
    let parsed = syntax::parse(TEXT, false, Extensions::new(Language::default()));
    let lowered = lower::lower(&parsed.module, Name::new(ORIGIN), &Bundled);
    let (program, world, tested) = (&lowered.program, &Bundled, &FxHashSet::default());
    let recorded = &record(program, world, &lowered.scope, &mut system.tags);
    lift(system, Source { program, world, recorded, tested }).map(drop)
}

/// What the Prelude means by a name.
pub fn entity(name: &str) -> Option<Entity> {
    let exports = Bundled.exports(const { Name::known("Prelude") })?;
    Some(exports.find(Namespace::Value, Name::new(name))?.entity)
}

/// The rules of a library value: at one of the library's types, or else in general.
pub fn rules(system: &System, value: Entity, at: Option<Entity>) -> Option<SymbolId> {
    let name = format!("{}_{}", stem(value.name), at.map(type_stem).unwrap_or_default());
    let found = system.find(Entity { origin: Name::new(ORIGIN), name: Name::new(&name) });
    found.filter(|_| entity(value.name.as_str()) == Some(value))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_rules_are_well_typed() {
        let report = crate::check(super::TEXT, &crate::Options::default());
        assert_eq!(report.verdict, crate::Verdict::Ok, "{:?}", report.diagnostics);
    }
}
