//! Types, kinds, classes and module interfaces; the store that unifies them; and how they print.

mod entity;
mod interface;
pub mod known;
mod portable;
mod print;
mod store;

pub use entity::{Entity, Namespace, Naming};
pub use interface::{
    Class, Constructor, Era, Export, Exports, Family, Fixity, Instance, Interface, Role, Shape,
    TypeConstructor, Value, ValueRole, World,
};
pub use portable::{Part, PartId, Quantified, Type, TypeLiteral, Visibility};
pub use print::{Printer, Synonyms, TooLarge, print, print_kinded, print_whole};
pub use store::{
    Binder, Clash, Exhausted, Node, Quantifier, Refinement, Store, Substitution, TypeId, TypeIds,
};
