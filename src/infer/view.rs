//! The checker's types as its clients see them.

use crate::source::Id;
use crate::types::{Binder, Entity, Node, PartId, Quantifier, Store, Type, TypeId, TypeIds};

/// Looks at types and builds new ones from them, but can change none: it solves no metavariable.
/// Each method is [`Store`]'s of the same name.
pub struct Types<'s>(pub(super) &'s mut Store);

macro_rules! from_store {
    ($(fn $name:ident($($parameter:ident: $type:ty),*) -> $result:ty;)*) => {
        impl Types<'_> {$(
            pub fn $name(&mut self, $($parameter: $type),*) -> $result {
                self.0.$name($($parameter),*)
            }
        )*}
    };
}

from_store! {
    fn node(id: TypeId) -> Node;
    fn find(id: TypeId) -> TypeId;
    fn expand(id: TypeId) -> TypeId;
    fn view(id: TypeId) -> Node;
    fn binder(binder: Id<Binder>) -> Binder;
    fn variable_kind(id: TypeId) -> Option<TypeId>;
    fn head(id: TypeId) -> Node;
    fn head_constructor(id: TypeId) -> Option<Entity>;
    fn spine(id: TypeId) -> (TypeId, TypeIds);
    fn as_apply(id: TypeId) -> Option<(TypeId, TypeId)>;
    fn as_function(id: TypeId) -> Option<(TypeId, TypeId)>;
    fn as_forall(id: TypeId) -> Option<Quantifier>;
    fn quantifier(id: TypeId) -> Quantifier;
    fn quantified_body(id: TypeId) -> Option<TypeId>;
    fn is_polymorphic(id: TypeId) -> bool;
    fn has_error(id: TypeId) -> bool;
    fn needs_flexible_contexts(constraint: TypeId) -> bool;
    fn equal(left: TypeId, right: TypeId) -> bool;
    fn custom_error(id: TypeId) -> Option<TypeId>;

    fn family_applications(id: TypeId) -> TypeIds;
    fn variables(types: &[TypeId]) -> TypeIds;
    fn metas(types: &[TypeId], level: u32) -> TypeIds;

    fn constructor(entity: Entity) -> TypeId;
    fn apply(function: TypeId, argument: TypeId) -> TypeId;
    fn function(from: TypeId, to: TypeId) -> TypeId;
    fn functions(parameters: &[TypeId], result: TypeId) -> TypeId;
    fn alias(written: TypeId, expansion: TypeId) -> TypeId;
    fn forall(variables: TypeIds, context: TypeIds, body: TypeId) -> TypeId;

    fn import(portable: &Type) -> TypeId;
    fn export(id: TypeId) -> Type;
    fn export_all(types: &[TypeId]) -> (Type, Vec<PartId>);
}
