//! Scopes, imports, exports and fixity: from the syntax tree to rules.

use crate::source::{Diagnostic, Name};
use crate::syntax::tree::{self, Path};
use crate::trs;
use crate::types::{Entity, Namespace, Naming, World};

pub struct Lowered<'w> {
    pub program: trs::Program,
    pub scope: Scope<'w>,
    pub diagnostics: Vec<Diagnostic>,
}

/// The names in scope at the top level of a module. It is `Send` and `Sync`.
pub struct Scope<'w> {
    world: &'w dyn World,
}

impl Scope<'_> {
    pub fn resolve(&self, _namespace: Namespace, _path: Path) -> Option<Entity> {
        None
    }

    /// Every spelling in scope, sorted. Slow: for suggestions and completion.
    pub fn visible(&self, _namespace: Namespace) -> Vec<(String, Entity)> {
        Vec::new()
    }
}

impl Naming for Scope<'_> {
    fn spell(&self, _: Namespace, _: Entity) -> Option<String> {
        None
    }
}

pub fn lower<'w>(module: &tree::Module, origin: Name, world: &'w dyn World) -> Lowered<'w> {
    let mut nodes = trs::Nodes::default();
    let program = trs::Program {
        name: module.name.map_or(Name::new("Main"), |name| name.value),
        origin,
        extensions: module.extensions,
        pragma_place: module.pragma_place,
        exports: Vec::new(),
        fixities: Default::default(),
        type_declarations: Vec::new(),
        instances: Vec::new(),
        foreign: Vec::new(),
        default_types: None,
        top: nodes.blocks.add(trs::Block::default()),
        main: None,
        query: None,
        nodes,
    };
    Lowered { program, scope: Scope { world }, diagnostics: Vec::new() }
}
