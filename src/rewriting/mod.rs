//! A checked module as a term rewriting system: listing it, exporting it and rewriting with it.

mod dispatch;
mod listing;
mod machine;
mod ordinal;
mod prelude;
mod primitives;
mod recorded;
mod stop;
mod trace;
mod typing;
mod world;

use rustc_hash::FxHashSet;

use crate::trs::Program;
use crate::trs::flat::{self, System};
use crate::trs::lift::{self, Recorded, Source};
use crate::types::{Interface, Naming, Type, World};
use world::Surroundings;

pub use crate::trs::flat::{Exchange, Limit};
pub use trace::{Trace, rewrite};

/// A module without errors.
#[derive(Clone, Copy)]
pub struct Module<'a> {
    pub program: &'a Program,
    pub naming: &'a dyn Naming,
    /// What it imports.
    pub world: &'a dyn World,
    pub interface: &'a Interface,
    /// The type of the program's query.
    pub query: Option<&'a Type>,
}

/// The module's rules, for a tool in some format or else for a person.
pub fn describe(module: Module, format: Option<Exchange>, disjoint: bool) -> Result<String, Limit> {
    let mut world = Surroundings::new(module);
    let lifted = |tested: &FxHashSet<_>| {
        let (mut system, recorded) = (System::default(), &Recorded::default());
        let source = Source { program: module.program, world: &world, recorded, tested };
        lift::lift(&mut system, source)?;
        lift::close(&mut system).map(|()| system)
    };
    let mut system = lifted(&FxHashSet::default())?;
    if disjoint {
        let tested = system.owners_of_overlapped_literals()?;
        if !tested.is_empty() {
            system = lifted(&tested)?;
        }
        system.make_disjoint(&world)?;
    }
    system.assign_names(module.naming);
    match format {
        Some(format) => Ok(flat::export(&system, format)),
        None => {
            typing::type_lifted_symbols(&system, &mut world, module.naming);
            listing::listing(&system, &world, module)
        }
    }
}
