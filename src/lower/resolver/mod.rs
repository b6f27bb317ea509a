//! What a top-level name means. The resolver also keeps the module's extensions and its faults,
//! because every other part of lowering works through it.

mod constructors;
mod exports;
mod imports;
mod older;
mod suggest;
mod unresolved;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fault::{Container, DeclarationFault, Fault, Feature, FixityFault, NameFault};
use super::fixity::Ungrouped;
use super::scope::{Defined, Scope};
use super::{Lowered, bare_name, namespaces};
use crate::source::{Extension, Extensions, Name, NameTable, Span, Spanned};
use crate::syntax::tree::{self, Declaration, DeclarationId, ExpressionId, Path, Specifier};
use crate::trs::{Program, VariableId};
use crate::types::{Entity, Fixity, Namespace, Shape, World};
use constructors::Constructors;
use suggest::Suggester;

pub struct Resolver<'w> {
    pub world: &'w dyn World,
    pub extensions: Extensions,
    pub scope: Scope<'w>,
    pub constructors: Constructors<'w>,
    pub recovery: Recovery,
    /// A cache of the spellings that have been found to have exactly one meaning.
    globals: NameTable<(Namespace, Path), Global>,
    /// The fixities that this module declares.
    fixities: FxHashMap<(Namespace, Name), Fixity>,
    /// The sorts of the types and classes that this module declares.
    sorts: FxHashMap<Name, Sort>,
    /// The span of the expression that is typed in the module's scope, if there is one.
    query: Option<Span>,
    suggester: Suggester,
    faults: Vec<Spanned<Fault>>,
    /// The indices in `faults` of the unbound variables that a `where` nearby may yet explain.
    unbound_variables: Vec<usize>,
    /// The index in `faults` of the warning for each spelling that only the older GHC resolves.
    older_uses: FxHashMap<(Namespace, Path), usize>,
}

/// What is remembered of earlier errors, so that one mistake gives one message.
#[derive(Default)]
pub struct Recovery {
    /// Names that a faulty declaration may have meant to define. Their absence is not reported.
    pub suppressed: FxHashSet<Name>,
    /// An import or a `..` could not be read. Any name may come from there, so none is reported.
    pub suppresses_all: bool,
    /// Top-level functions that may have lost an equation to an error. They are not typed.
    pub incomplete: FxHashSet<Name>,
}

impl Recovery {
    /// Whether an error that is already reported may be why `name` is missing.
    pub fn suppresses(&self, name: Name) -> bool {
        self.suppresses_all || self.suppressed.contains(&name)
    }
}

/// What a name of the type namespace is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Data,
    Synonym,
    Family,
    Class,
}

/// What a top-level spelling stands for.
#[derive(Clone, Copy)]
pub struct Global {
    pub entity: Entity,
    /// Set if an equation of this module defines it.
    pub variable: Option<VariableId>,
    /// Filled in when it is first used as an operator.
    fixity: Option<Fixity>,
    /// Only with the older GHC's libraries does the spelling have this one meaning.
    is_older: bool,
}

impl<'w> Resolver<'w> {
    /// A resolver that has the imports of `module` in scope, and none of its definitions yet.
    pub fn new(module: &tree::Module, origin: Name, world: &'w dyn World) -> Self {
        let name = module.name.map_or(const { Name::known("Main") }, |name| name.value);
        let mut resolver = Self {
            world,
            extensions: module.extensions,
            scope: Scope::new(name, origin),
            constructors: Constructors::new(world, origin),
            recovery: Recovery { suppresses_all: module.broken_header, ..Recovery::default() },
            globals: NameTable::default(),
            fixities: FxHashMap::default(),
            sorts: FxHashMap::default(),
            query: module.query.map(|query| module.nodes.expressions[query].span),
            suggester: Suggester::default(),
            faults: Vec::new(),
            unbound_variables: Vec::new(),
            older_uses: FxHashMap::default(),
        };
        resolver.add_imports(module);
        resolver
    }

    /// Takes out the declared fixities of the names that the module defines.
    pub fn take_fixities(&mut self) -> FxHashMap<(Namespace, Name), Fixity> {
        self.fixities.retain(|key, _| self.scope.defined.contains_key(key));
        std::mem::take(&mut self.fixities)
    }

    pub fn finish(self, program: Program) -> Lowered<'w> {
        Lowered { program, scope: self.scope, faults: self.faults }
    }

    pub fn report(&mut self, span: Span, fault: impl Into<Fault>) {
        self.faults.push(Spanned { value: fault.into(), span });
    }

    pub fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    /// Reports the use of a feature whose extension is off.
    pub fn require(&mut self, feature: Feature, span: Span) {
        if !self.has(feature.extension()) {
            self.report(span, feature);
        }
    }

    /// Reports a declaration that its container can't hold. One that did not parse has been
    /// reported already.
    pub fn misplaced(&mut self, tree: &tree::Nodes, id: DeclarationId, container: Container) {
        let Spanned { value: ref declaration, span } = tree.declarations[id];
        match declaration {
            Declaration::Broken(names) => self.recovery.suppressed.extend(names),
            _ => self.report(span, DeclarationFault::Misplaced { declaration: id, container }),
        }
    }

    /// Reports why a chain of operators could not be grouped.
    pub fn ungrouped(&mut self, why: Ungrouped, expression: Option<ExpressionId>) {
        if let Ungrouped::Conflict(first, second) = why {
            self.report(second.span, FixityFault::Chain { first, second, expression });
        }
    }

    /// Looks `path` up at the top level. It reports a failure, and may suggest one of `locals`.
    pub fn global(
        &mut self,
        namespace: Namespace,
        path: Spanned<Path>,
        locals: impl Iterator<Item = Name>,
    ) -> Option<Global> {
        let found = self.use_global(namespace, path);
        if found.is_none() {
            self.unresolved(namespace, path, locals);
        }
        found
    }

    /// Looks `path` up at the top level, and reports nothing.
    pub fn find_global(&mut self, namespace: Namespace, path: Path) -> Option<Global> {
        if let Some(&global) = self.globals.get(&(namespace, path)) {
            return Some(global);
        }
        let (entity, is_older) = self.scope.resolve_in_any_era(namespace, path)?;
        let defined = self.scope.definition(namespace, entity);
        if defined.is_some_and(|defined| defined.clashes) {
            return None;
        }
        let global =
            Global { entity, variable: defined.and_then(|it| it.variable), fixity: None, is_older };
        self.globals.insert((namespace, path), global);
        Some(global)
    }

    /// The fixity of a top-level operator, or `None` if it does not resolve.
    pub fn fixity(&mut self, namespace: Namespace, path: Path) -> Option<Fixity> {
        let global = self.find_global(namespace, path)?;
        if global.fixity.is_some() {
            return global.fixity;
        }
        let entity = global.entity;
        let declared = match namespace {
            _ if entity.origin == self.scope.origin => {
                self.fixities.get(&(namespace, entity.name)).copied()
            }
            Namespace::Value => self.world.value(entity).map(|value| value.fixity),
            Namespace::Type => self.world.type_constructor(entity).map(|it| it.fixity),
        };
        let fixity = Some(declared.unwrap_or_default());
        self.globals.insert((namespace, path), Global { fixity, ..global });
        fixity
    }

    pub fn own_fixity(&self, name: Name) -> Fixity {
        self.fixities.get(&(Namespace::Value, name)).copied().unwrap_or_default()
    }

    /// The first fixity declaration of a name counts.
    pub fn declare_fixity(&mut self, specifier: Option<Specifier>, name: Name, fixity: Fixity) {
        for &namespace in namespaces(specifier) {
            self.fixities.entry((namespace, name)).or_insert(fixity);
        }
    }

    /// Like [`Self::define`], for a type or a class.
    pub fn define_type(&mut self, sort: Sort, name: Spanned<Name>, class: Option<Entity>) -> bool {
        self.sorts.entry(name.value).or_insert(sort);
        self.define(Namespace::Type, name, class, None)
    }

    fn sort(&self, entity: Entity) -> Option<Sort> {
        if entity.origin == self.scope.origin {
            return self.sorts.get(&entity.name).copied();
        }
        Some(match self.imported_shape(entity)? {
            Shape::Data { .. } => Sort::Data,
            Shape::Synonym { .. } => Sort::Synonym,
            Shape::Family(_) => Sort::Family,
            Shape::Class(_) => Sort::Class,
        })
    }

    pub fn is_class(&self, entity: Entity) -> bool {
        self.sort(entity) == Some(Sort::Class)
    }

    /// The family of `class` with this name, which may be in scope under any spelling.
    pub fn associated_family(&self, class: Entity, name: Name) -> Option<Entity> {
        let family = Entity { name, ..class };
        let belongs = match self.imported_shape(class) {
            Some(Shape::Class(class)) => class.families.contains(&name),
            _ => self.scope.definition(Namespace::Type, family)?.parent == Some(class),
        };
        (belongs && self.scope.reaches(Namespace::Type, family)).then_some(family)
    }

    pub fn imported_shape(&self, entity: Entity) -> Option<&Shape> {
        let found =
            (entity.origin != self.scope.origin).then(|| self.world.type_constructor(entity));
        Some(&found??.shape)
    }

    /// Brings a top-level definition into scope. If its name is taken, it reports that and fails.
    pub fn define(
        &mut self,
        namespace: Namespace,
        name: Spanned<Name>,
        parent: Option<Entity>,
        variable: Option<VariableId>,
    ) -> bool {
        let Some(earlier) = self.scope.defined.get_mut(&(namespace, name.value)) else {
            let defined = Defined { span: name.span, parent, variable, clashes: false };
            self.scope.define(namespace, name.value, defined);
            return true;
        };
        earlier.clashes = true;
        let (other, both_equations) = (earlier.span, earlier.variable.and(variable).is_some());
        self.defined_twice(name, other, both_equations);
        false
    }

    /// Drops the cached lookups. It must be called when new definitions may have changed them.
    pub fn invalidate_caches(&mut self) {
        self.globals.clear();
        self.suggester.invalidate();
    }

    /// Reports the later of two definitions of one name.
    pub fn defined_twice(&mut self, name: Spanned<Name>, other: Span, by_equations: bool) {
        let (first, second) = (name.span.min(other), name.span.max(other));
        self.report(second, NameFault::DefinedTwice { name: name.value, first, by_equations });
    }

    /// The name that a binding occurrence binds. A qualifier is reported and dropped.
    pub fn binding_name(&mut self, path: Spanned<Path>) -> Spanned<Name> {
        if path.value.qualifier.is_some() {
            self.report(path.span, NameFault::QualifiedBinder(path.value));
        }
        bare_name(path)
    }
}
