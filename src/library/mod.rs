//! The interfaces of the bundled modules.

use crate::source::Name;
use crate::types::{Entity, Exports, Instance, Namespace, TypeConstructor, Value, World};

/// The bundled library. It answers `None` for whatever is not bundled.
pub struct Bundled;

impl World for Bundled {
    fn exports(&self, _: Name) -> Option<&dyn Exports> {
        None
    }

    fn value(&self, _: Entity) -> Option<&Value> {
        None
    }

    fn type_constructor(&self, _: Entity) -> Option<&TypeConstructor> {
        None
    }

    fn instances<'a>(&'a self, _: Entity, _: Option<Entity>, _: &mut Vec<&'a Instance>) {}
}

/// The bundled modules, the most commonly imported first.
pub fn module_names() -> impl Iterator<Item = &'static str> {
    std::iter::empty()
}

/// The modules that export a name, starting with the one that a person would import.
pub fn exporters(_: Namespace, _: &str) -> Vec<&'static str> {
    Vec::new()
}

/// The well-known package that a module which is not bundled belongs to.
pub fn package_of(_: &str) -> Option<&'static str> {
    None
}
