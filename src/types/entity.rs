//! The identity of top-level things, whatever name they are imported under.

use crate::source::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Functions, data constructors, fields and methods.
    Value,
    /// Type constructors and classes.
    Type,
}

/// A top-level thing, within one [`Namespace`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entity {
    /// Where it is defined: GHC's defining module for a bundled thing, such as `GHC.Types`, and for
    /// a user's a key of its file, which is never a valid module name.
    pub origin: Name,
    pub name: Name,
}

/// How one file refers to entities.
pub trait Naming {
    /// The shortest unambiguous spelling in scope, such as `Int` or `M.Map`, without parentheses.
    fn spell(&self, namespace: Namespace, entity: Entity) -> Option<String>;

    /// Whether it has any spelling here, even an ambiguous one.
    fn is_in_scope(&self, namespace: Namespace, entity: Entity) -> bool {
        self.spell(namespace, entity).is_some()
    }
}
