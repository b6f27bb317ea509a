//! Foreign imports and exports: only some types can cross to C.

use super::Declarer;
use crate::infer::fault::ForeignFault;
use crate::trs::Foreign;
use crate::types::{Entity, Namespace, Substitution, TypeId, TypeIds, ValueRole, known};

/// Newtypes nested deeper than this are recursive.
const NEWTYPE_DEPTH: usize = 100;

impl Declarer<'_, '_> {
    pub(super) fn declare_foreign_imports(&mut self) {
        for foreign in self.program.foreign.iter().filter(|foreign| foreign.exported.is_none()) {
            let scheme = self.foreign_type(foreign);
            self.environment.add_symbol(foreign.name, scheme, ValueRole::Function);
        }
    }

    /// The type of a foreign import or export.
    pub fn foreign_type(&mut self, foreign: &Foreign) -> TypeId {
        let scheme = self.kinds().signature(&foreign.signature);
        let quantifier = self.store.quantifier(scheme);
        let entity = foreign
            .entity
            .filter(|_| foreign.exported.is_none())
            .map_or("", |entity| entity.as_str().trim_matches(['"', ' ']));
        let named = !entity.trim_start_matches("static").trim_matches([' ', '&']).is_empty()
            && !entity.ends_with(".h");
        let is_c_name = foreign
            .name
            .value
            .as_str()
            .chars()
            .all(|part| part.is_alphanumeric() || "_.".contains(part));
        if !named && !is_c_name && (foreign.exported.is_none() || foreign.entity.is_none()) {
            self.log.fault(foreign.name.span, ForeignFault::NotCName(foreign.name.value));
        }
        let outcome = if quantifier.context.is_empty() {
            self.check_foreign(quantifier.body, entity)
        } else {
            Err(ForeignFault::Constrained)
        };
        if let (Err(fault), false) = (outcome, self.store.has_error(scheme)) {
            self.log.fault(self.program[foreign.signature.body].span, fault);
        }
        scheme
    }

    fn check_foreign(&mut self, whole: TypeId, entity: &str) -> Result<(), ForeignFault> {
        let (parameters, result) = self.foreign_parts(whole);
        let (valid, fault) = match (entity, &parameters[..]) {
            ("wrapper", &[function]) => {
                self.check_call(function)?;
                let pointer = self.argument_of(known::IO, result);
                (
                    pointer
                        .and_then(|pointer| self.pointee(pointer))
                        .is_some_and(|target| self.store.equal(target, function)),
                    ForeignFault::WrapperForm,
                )
            }
            ("wrapper", _) => (false, ForeignFault::WrapperForm),
            ("dynamic", [pointer, rest @ ..]) => {
                let function = self.store.functions(rest, result);
                self.check_call(function)?;
                (
                    self.pointee(*pointer).is_some_and(|target| self.store.equal(target, function)),
                    ForeignFault::DynamicForm,
                )
            }
            ("dynamic", _) => (false, ForeignFault::DynamicForm),
            _ if entity.contains('&') => (self.pointee(whole).is_some(), ForeignFault::AddressForm),
            _ => return self.check_call(whole),
        };
        if valid { Ok(()) } else { Err(fault) }
    }

    fn check_call(&mut self, function: TypeId) -> Result<(), ForeignFault> {
        let (parameters, result) = self.foreign_parts(function);
        let result = self.argument_of(known::IO, result).unwrap_or(result);
        let returned = self.foreign_head(result) != Some(known::UNIT);
        for part in parameters.into_iter().chain(returned.then_some(result)) {
            if !self.foreign_head(part).is_some_and(is_basic) {
                return Err(ForeignFault::Unmarshallable(self.store.export(part)));
            }
        }
        Ok(())
    }

    fn foreign_parts(&mut self, mut rest: TypeId) -> (TypeIds, TypeId) {
        let mut parameters = TypeIds::new();
        while let Some((parameter, result)) = {
            let bare = self.unwrapped(rest);
            self.store.as_function(bare)
        }
        .filter(|_| self.store.step())
        {
            parameters.push(parameter);
            rest = result;
        }
        (parameters, rest)
    }

    /// The type constructor at the head, under newtypes.
    fn foreign_head(&mut self, part: TypeId) -> Option<Entity> {
        let bare = self.unwrapped(part);
        self.store.head_constructor(bare)
    }

    fn argument_of(&mut self, constructor: Entity, part: TypeId) -> Option<TypeId> {
        let bare = self.unwrapped(part);
        (self.store.head_constructor(bare) == Some(constructor))
            .then(|| self.store.as_apply(bare))?
            .map(|(_, argument)| argument)
    }

    fn pointee(&mut self, part: TypeId) -> Option<TypeId> {
        let pointer = self.foreign_head(part).filter(|head| head.origin.as_str() == "GHC.Ptr")?;
        self.argument_of(pointer, part)
    }

    /// Looks through the newtypes whose constructors are in scope.
    fn unwrapped(&mut self, mut part: TypeId) -> TypeId {
        for _ in 0..NEWTYPE_DEPTH {
            part = self.solver().normalise(part);
            let Some((head, arguments)) = self.store.as_named(part) else { break };
            let instance = self.environment.reduce(self.store, head, &arguments);
            let owner = instance.and_then(|it| self.store.head_constructor(it)).unwrap_or(head);
            let Some((constructors, true)) =
                self.environment.data_constructors(owner).filter(|_| owner != known::IO)
            else {
                break;
            };
            let Some(&constructor) = constructors
                .first()
                .filter(|&&only| self.naming.spell(Namespace::Value, only).is_some())
            else {
                break;
            };
            let Some(entry) = self.environment.constructor_entry(self.store, constructor) else {
                break;
            };
            let (fields, result) = self.store.fields_and_result(entry.scheme.body, 1);
            let mut found = Substitution::default();
            self.store.matches(&entry.scheme.variables, result, part, &mut found);
            let images: TypeIds = entry
                .scheme
                .variables
                .iter()
                .map(|&variable| found.get(variable).unwrap_or(variable))
                .collect();
            part = self.store.substitute(&entry.scheme.variables, &images, fields[0]);
        }
        part
    }
}

fn is_basic(head: Entity) -> bool {
    [known::INT, known::WORD, known::CHAR, known::FLOAT, known::DOUBLE, known::BOOL].contains(&head)
        || ["GHC.Int", "GHC.Word", "GHC.Ptr", "GHC.Stable"].contains(&head.origin.as_str())
}
