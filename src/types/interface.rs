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

    /// Adds the instances of `class`, in a fixed order. With `head`, only those whose
    /// [`Instance::head`] is that or `None`.
    fn instances<'a>(&'a self, class: Entity, head: Option<Entity>, found: &mut Vec<&'a Instance>);
}

/// The names that one module exports.
pub trait Exports: Sync {
    fn find(&self, namespace: Namespace, name: Name) -> Option<Export>;

    /// The exported constructors and fields of a type, or methods of a class, in a fixed order.
    fn members(&self, parent: Entity) -> Vec<Export>;

    /// All of them, in a fixed order. Slow: for re-exports, suggestions and completion.
    fn all(&self) -> Vec<Export>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Export {
    pub namespace: Namespace,
    pub entity: Entity,
    /// The type of a constructor or field, or the class of a method.
    pub parent: Option<Entity>,
    /// Only newer libraries export it from here, so it yields to any other meaning of its name.
    pub weak: bool,
}

/// A checked module.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Interface {
    pub exports: Vec<Export>,
    /// Everything defined here, exported or not.
    pub values: NameTable<Name, Value>,
    pub types: NameTable<Name, TypeConstructor>,
    pub instances: Vec<Instance>,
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
    Method {
        class: Entity,
    },
}

/// Its scheme is one `forall variables. context => fields -> Owner arguments`. The variables that
/// the result does not mention are existential.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constructor {
    pub owner: Entity,
    /// For each field, whether it is strict. Its length is the constructor's arity.
    pub strict: SmallVec<[bool; 16]>,
    /// Empty unless it is a record.
    pub labels: Vec<Name>,
    /// How many leading constraints a match requires (a datatype context). It provides the others.
    pub required: usize,
    /// A pattern synonym such as `:<|`: its owner does not list it, and a match on it can fail.
    pub synonym: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeConstructor {
    pub kind: Type,
    pub fixity: Fixity,
    pub shape: Shape,
    pub span: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// The constructors share its origin. A primitive or abstract type lists none.
    Data {
        constructors: Vec<Name>,
        newtype: bool,
    },
    /// With parameters, `definition` is `forall parameters. body`, to be read as a function. A
    /// tuple of constraints is written with the ordinary tuple constructor.
    Synonym {
        arity: usize,
        definition: Type,
    },
    Class(Box<Class>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    /// Always a `forall parameters. superclasses => Class parameters`.
    pub head: Type,
    /// Functional dependencies, as positions of parameters.
    pub dependencies: Vec<(Vec<usize>, Vec<usize>)>,
    /// They share the class's origin.
    pub methods: Vec<Name>,
    /// An instance should define all the methods of one of these sets.
    pub minimal: Vec<Vec<Name>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    pub class: Entity,
    /// The type constructor at the head of its last argument; `known::ARROW` for a function.
    pub head: Option<Entity>,
    /// `forall variables. context => Class arguments`.
    pub scheme: Type,
    pub overlap: Overlap,
    /// The origin of its module and the span of its head; `None` in the bundled library.
    pub place: Option<(Name, Span)>,
}
