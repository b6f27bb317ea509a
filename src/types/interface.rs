//! What one module knows of others.

use smallvec::SmallVec;

use super::{Entity, Namespace, Type};
use crate::source::{Name, NameTable, Span};
use crate::syntax::tree::{Associativity, Overlap};

/// Everything that a module's imports reach, directly or not, and the bundled library.
pub trait World: Sync {
    /// The exports of a module that this one imports, by the name in the `import`.
    fn exports(&self, module: Name) -> Option<&dyn Exports>;

    fn value(&self, entity: Entity) -> Option<&Value>;

    fn type_constructor(&self, entity: Entity) -> Option<&TypeConstructor>;

    /// Adds the instances of a class or open family, in a fixed order. With `head`, only those whose
    /// [`Instance::head`] is that or `None`.
    fn instances<'a>(&'a self, class: Entity, head: Option<Entity>, found: &mut Vec<&'a Instance>);

    /// Adds the `COMPLETE` sets that have this constructor or pattern synonym in them.
    fn complete_sets(&self, _member: Entity, _found: &mut Vec<Vec<Entity>>) {}

    /// Like [`Self::instances`], for those that only the older GHC's libraries have.
    fn older_instances<'a>(
        &'a self,
        class: Entity,
        head: Option<Entity>,
        found: &mut Vec<&'a Instance>,
    );

    /// Whether the older GHC's libraries lack the bundled instances of a class with this
    /// [`Instance::head`], so that a program may have its own.
    fn is_newer_instance(&self, class: Entity, head: Option<Entity>) -> bool;

    /// Whether the older GHC's libraries lack the superclass at this position in [`Class::head`].
    fn is_newer_superclass(&self, class: Entity, position: usize) -> bool;
}

/// The names that one module exports.
pub trait Exports: Sync {
    fn find(&self, namespace: Namespace, name: Name) -> Option<Export>;

    /// The exported constructors and fields of a type, or methods of a class, in a fixed order.
    fn members(&self, parent: Entity) -> Vec<Export>;

    /// All of them, in a fixed order. Slow: for re-exports, suggestions and completion.
    fn all(&self) -> Vec<Export>;

    /// Whether only the older GHC's libraries have this module.
    fn is_older(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Export {
    pub namespace: Namespace,
    pub entity: Entity,
    /// The type of a constructor or field, or the class of a method.
    pub parent: Option<Entity>,
    pub era: Era,
}

/// Whose libraries export a name from a module: those of the GHC that tyrs follows, those of the
/// older GHC whose programs it still accepts with a warning, or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Era {
    Both,
    Newer,
    Older,
}

impl Era {
    /// Of one thing that comes in two ways.
    pub fn union(self, other: Self) -> Self {
        if self == other { self } else { Self::Both }
    }
}

/// A checked module.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Interface {
    pub exports: Vec<Export>,
    /// Everything defined here, exported or not.
    pub values: NameTable<Name, Value>,
    pub types: NameTable<Name, TypeConstructor>,
    /// Of classes and of open families.
    pub instances: Vec<Instance>,
    /// From `COMPLETE` pragmas.
    pub complete_sets: Vec<Vec<Entity>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

impl Default for Fixity {
    fn default() -> Self {
        Self { associativity: Associativity::Left, precedence: 9 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    /// A method's is `forall class variables. Class variables => its own type`, where its own type
    /// is a nested `forall` if it has variables or a context of its own.
    pub scheme: Type,
    pub fixity: Fixity,
    pub role: ValueRole,
    /// Its name where it is defined; `None` in the bundled library.
    pub span: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ValueRole {
    Function,
    Constructor(Constructor),
    /// A field whose type mentions an existential variable is not `selectable`.
    Field {
        owner: Entity,
        selectable: bool,
    },
    /// A field of this record pattern synonym.
    PatternField {
        pattern: Entity,
    },
    /// `default` is its default signature, in the same form as its scheme.
    Method {
        class: Entity,
        default: Option<Box<Type>>,
    },
}

/// A data constructor or a pattern synonym. Its scheme is the type that it has in a term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constructor {
    /// Its data type; for a data instance, the type that represents that. A pattern synonym has
    /// none, and names itself.
    pub owner: Entity,
    /// The type that it has in a pattern, where that is not its scheme. Either is one
    /// `forall universal existential. (required, provided) => fields -> result`, in which the result
    /// mentions only universal variables, and a GADT's refinements are provided `~` or `~~` constraints.
    pub matcher: Option<Box<Type>>,
    /// How many leading variables are universal.
    pub universal: usize,
    /// For each field, whether it is strict. Its length is the constructor's arity.
    pub strict: SmallVec<[bool; 16]>,
    /// Empty unless it is a record.
    pub labels: Vec<Name>,
    /// How many leading constraints a match requires (a datatype context, or a pattern synonym's). It
    /// provides the others.
    pub required: usize,
    /// A pattern synonym such as `:<|`: its owner does not list it, and a match on it can fail.
    pub synonym: bool,
    /// False for a pattern synonym that cannot be used in a term.
    pub buildable: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeConstructor {
    pub kind: Type,
    pub fixity: Fixity,
    pub shape: Shape,
    /// For each argument of a data type or class, invisible ones too. Any further one is nominal.
    pub roles: Vec<Role>,
    pub span: Option<Span>,
}

/// What `Coercible` asks of a type constructor's arguments. A later role asks less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Nominal,
    Representational,
    Phantom,
}

/// Every arity and position here counts invisible arguments too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// The constructors share its origin. A primitive or abstract type lists none. Each data
    /// instance is represented by one of these, under a name that no program can write, whose
    /// parameters are the instance's variables.
    Data {
        constructors: Vec<Name>,
        newtype: bool,
    },
    /// With parameters, `definition` is `forall parameters. body`, to be read as a function.
    Synonym {
        arity: usize,
        definition: Type,
    },
    Class(Box<Class>),
    Family(Box<Family>),
}

/// A type family or data family.
///
/// An equation is `forall variables. left -> right`, whose left side is the family's constructor
/// with its arguments and no `Part::Family` around them. For a data instance, the right side is the
/// representing type applied to the variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family {
    pub is_data: bool,
    pub arity: usize,
    /// In order; `None` if it is open, and its equations are among the instances.
    pub equations: Option<Vec<Type>>,
    /// The positions of the arguments that its result determines.
    pub injective: Vec<usize>,
    /// The class that it is associated with, and for each of its arguments the position of the class
    /// parameter that it is, if any.
    pub class: Option<(Entity, Vec<Option<usize>>)>,
    /// The equation for an instance of the class that gives none.
    pub default: Option<Type>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    /// Always a `forall parameters. superclasses => Class parameters`.
    pub head: Type,
    /// Functional dependencies, as positions of parameters.
    pub dependencies: Vec<(Vec<usize>, Vec<usize>)>,
    /// They share the class's origin.
    pub methods: Vec<Name>,
    /// Its associated families, which share its origin.
    pub families: Vec<Name>,
    /// An instance should define all the methods of one of these sets.
    pub minimal: Vec<Vec<Name>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// The class, or the open family.
    pub class: Entity,
    /// The type constructor at the head of its last argument; `known::ARROW` for a function,
    /// and `None` for a variable, a literal or a promoted constructor.
    pub head: Option<Entity>,
    /// `forall variables. context => Class arguments`, or a [`Family`]'s equation.
    pub scheme: Type,
    pub overlap: Overlap,
    /// The origin of its module and the span of its head; `None` in the bundled library.
    pub place: Option<(Name, Span)>,
}
