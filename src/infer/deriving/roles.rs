//! Where a newtype can stand in for its field's type, so that an instance can be borrowed.

use rustc_hash::FxHashSet;

use super::Deriver;
use crate::source::deeper;
use crate::types::{Entity, TypeId};

/// The library's types that order or lay out their first argument by its instances.
const KEYED: [&str; 6] = ["Set", "Map", "Array", "UArray", "STArray", "IOArray"];

impl Deriver<'_, '_> {
    /// Whether a method for the type `field` is also one for a newtype around it.
    pub(super) fn is_coercible(&mut self, method: Entity, field: TypeId) -> bool {
        let scheme = self.environment.symbol(self.store, method);
        let scheme = self.store.quantifier(scheme);
        let Some(parameter) =
            scheme.context.first().and_then(|&class| self.store.spine(class).1.last().copied())
        else {
            return true;
        };
        let parameter = self.store.expand(parameter);
        // In `m (m a)` the outer `m` is harmless if the field shows that it only holds its argument.
        let transparent = self.store.variables(&[field]).is_empty().then_some(parameter);
        !self.depends_on_name(scheme.body, parameter, transparent, &mut FxHashSet::default())
    }

    /// Whether `variable` stands where more than its representation could matter: under another
    /// variable, as a key, or in a constructor's context.
    fn depends_on_name(
        &mut self,
        whole: TypeId,
        variable: TypeId,
        transparent: Option<TypeId>,
        seen: &mut FxHashSet<(Entity, usize)>,
    ) -> bool {
        let mut pending = vec![whole];
        while let Some(part) = pending.pop().filter(|_| self.store.step()) {
            let (head, arguments) = self.store.spine(part);
            pending.extend(self.store.quantified_body(head));
            for (position, &argument) in arguments.iter().enumerate() {
                if !self.store.variables(&[argument]).contains(&variable) {
                    continue;
                }
                let nominal = match self.store.head_constructor(head) {
                    Some(owner) => {
                        seen.insert((owner, position))
                            && deeper(|| self.is_nominal(owner, position, seen))
                    }
                    None => Some(head) != transparent,
                };
                if nominal {
                    return true;
                }
                pending.push(argument);
            }
        }
        false
    }

    fn is_nominal(
        &mut self,
        owner: Entity,
        position: usize,
        seen: &mut FxHashSet<(Entity, usize)>,
    ) -> bool {
        if self.environment.type_constructor(owner).is_some_and(|found| found.span.is_none()) {
            return position == 0 && KEYED.contains(&owner.name.as_str());
        }
        // A newtype is looked through instead, with its actual arguments.
        let Some((constructors, false)) = self.environment.data_constructors(owner) else {
            return false;
        };
        constructors.into_iter().any(|constructor| {
            let Some(entry) = self.environment.constructor_entry(self.store, constructor) else {
                return false;
            };
            let (fields, result) = self.store.fields_and_result(entry.scheme.body, entry.arity);
            let Some(&parameter) = self.store.spine(result).1.get(position) else { return false };
            self.store.variables(&entry.scheme.context).contains(&parameter)
                || fields
                    .into_iter()
                    .any(|field| self.depends_on_name(field, parameter, None, seen))
        })
    }
}
