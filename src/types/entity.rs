//! The identity of top-level things, whatever name they are imported under.

use std::hash::{Hash, Hasher};

use crate::source::{Key, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Functions, data constructors, fields and methods.
    Value,
    /// Type constructors and classes.
    Type,
}

/// A top-level thing, within one [`Namespace`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entity {
    /// Where it is defined: GHC's defining module for a bundled thing, such as `GHC.Types`, and for
    /// a user's a key of its file, which is never a valid module name.
    pub origin: Name,
    pub name: Name,
}

impl Key for Entity {
    fn name(&mut self) -> &mut Name {
        &mut self.name
    }
}

impl Hash for Entity {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.name.pair(Some(self.origin)));
    }
}

/// How one file refers to entities.
pub trait Naming {
    /// The shortest unambiguous spelling in scope, such as `Int` or `M.Map`, without parentheses.
    fn spell(&self, namespace: Namespace, entity: Entity) -> Option<String>;
}
