//! Derived instances: which way each is made, and what its methods need.

use super::contexts::Derivation;
use crate::infer::classes::InstanceEntry;
use crate::infer::{Checker, Need};
use crate::source::{Code, Extension, Span};
use crate::syntax::tree::{Overlap, Strategy};
use crate::trs::{Deriving, TypeDeclaration, TypeDefinition};
use crate::types::{Binder, Entity, Node, Quantifier, Store, TypeId, TypeIds, known};

/// What is asked for.
pub(super) struct Request {
    pub class: Entity,
    /// The class's arguments before the last.
    pub leading: TypeIds,
    pub owner: Entity,
    /// The type with all its arguments.
    pub whole: TypeId,
    /// The last of those, which the instance leaves out, as in `instance Functor T`.
    pub dropped: TypeIds,
    pub standalone: bool,
    pub span: Span,
}

/// Why a class cannot be derived.
pub(super) enum Refusal {
    Because(String),
    Needs(Extension, String),
}

impl Checker<'_> {
    pub(super) fn derive_clauses(
        &mut self,
        declaration: &TypeDeclaration,
        derivations: &mut Vec<Derivation>,
    ) {
        let TypeDefinition::Data(data) = &declaration.definition else { return };
        for clause in &data.deriving {
            let span = self.program[clause.class.body].span;
            let Some((class, scheme)) =
                self.inferring_kinds(|checker| checker.clause_head(declaration, clause, span))
            else {
                continue;
            };
            let Some(instance) = self.register_instance(class, scheme, Overlap::None, span) else {
                continue;
            };
            if let Some(mut needs) = self.derivation_needs(instance, clause.strategy, false, span) {
                let arguments = self.solver.instances.entries[instance].arguments.clone();
                needs.extend(self.superclasses(class, &arguments));
                derivations.push(Derivation { instance, needs, span });
            }
        }
    }

    /// The head of the instance that a clause asks for.
    fn clause_head(
        &mut self,
        declaration: &TypeDeclaration,
        clause: &Deriving,
        span: Span,
    ) -> Option<(Entity, Quantifier)> {
        let owner = self.type_entry(self.own_entity(declaration.name.value))?;
        let mut kind = self.instantiate_kind(owner.kind);
        let (mut parameters, mut kinds) = (TypeIds::new(), TypeIds::from_slice(&[kind]));
        while let Some((parameter_kind, rest)) = self.store.as_function(kind) {
            let written = declaration.parameters.get(parameters.len()).copied();
            let name = written.map(|written| self.program[written].name);
            let parameter = self.store.bound(Binder {
                name,
                kind: parameter_kind,
                inferred: false,
                opaque: false,
                span: None,
            });
            parameters
                .push(written.map_or(parameter, |written| self.open_variable(written, parameter)));
            kinds.push(rest);
            kind = rest;
        }
        let mut variables = self.bind_type_variables(&clause.class.implicit);
        let class_kind = self.store.unknown();
        let partial = self.convert(clause.class.body, class_kind);
        let class = match self.store.head(partial) {
            Node::Error | Node::Constructor(known::TYPEABLE) => return None,
            Node::Constructor(class) => Some(class).filter(|&class| self.class(class).is_some()),
            _ => None,
        };
        let (Some(class), (1, _), Some((wanted_kind, _))) =
            (class, self.kind_arity(class_kind), self.store.as_function(class_kind))
        else {
            let message = format!(
                "`{}` cannot be derived: it is not a class that lacks just one argument",
                self.show(partial)
            );
            self.error(Code::CannotDerive, span, message);
            return None;
        };
        let kept = parameters
            .len()
            .checked_sub(self.kind_arity(wanted_kind).0)
            .filter(|&kept| self.store.unify(wanted_kind, kinds[kept]).is_ok());
        let Some(kept) = kept else {
            let message = format!(
                "`{}` cannot be derived for `{}`: the class is for types of the kind `{}`",
                class.name,
                declaration.name.value,
                self.show(wanted_kind)
            );
            self.error(Code::CannotDerive, span, message);
            return None;
        };
        if self
            .store
            .variables(&[partial])
            .iter()
            .any(|variable| parameters[kept..].contains(variable))
        {
            self.error(
                Code::CannotDerive,
                span,
                "this class mentions a parameter that the instance has to leave out",
            );
            return None;
        }
        variables.extend_from_slice(&parameters[..kept]);
        let subject = self.store.apply_all(owner.constructor, &parameters[..kept]);
        Some((
            class,
            Quantifier {
                variables,
                context: TypeIds::new(),
                body: self.store.apply(partial, subject),
            },
        ))
    }

    pub(super) fn derive_standalone(
        &mut self,
        instance: usize,
        strategy: Option<Strategy>,
        constructors_visible: bool,
        span: Span,
    ) {
        if !constructors_visible {
            return self.error(
                Code::CannotDerive,
                span,
                "an instance can be derived only where all the type's constructors are in scope",
            );
        }
        if let Some(needs) = self.derivation_needs(instance, strategy, true, span) {
            let InstanceEntry { class, scheme, .. } =
                self.solver.instances.entries[instance].clone();
            self.want_within(&scheme, &needs, span, Need::Deriving(class));
            self.check_superclasses(instance, span);
        }
    }

    /// The constraints that the derived methods need, or `None` after an error.
    fn derivation_needs(
        &mut self,
        instance: usize,
        strategy: Option<Strategy>,
        standalone: bool,
        span: Span,
    ) -> Option<TypeIds> {
        let InstanceEntry { class, arguments, scheme, .. } =
            self.solver.instances.entries[instance].clone();
        let outcome = self
            .request(class, arguments, standalone, span)
            .and_then(|request| self.choose_way(&request, strategy));
        match outcome {
            Ok(needs) => return Some(needs),
            Err(Refusal::Because(reason)) => {
                let message = format!("`{}` cannot be derived: {reason}", self.show(scheme.body));
                self.error(Code::CannotDerive, span, message);
            }
            Err(Refusal::Needs(extension, what)) => {
                self.require(extension, span, &what);
            }
        }
        None
    }

    fn request(
        &mut self,
        class: Entity,
        mut leading: TypeIds,
        standalone: bool,
        span: Span,
    ) -> Result<Request, Refusal> {
        let refusal = || Refusal::Because("it is not for a data type or newtype".to_owned());
        let subject = leading.pop().ok_or_else(refusal)?;
        let owner = self.store.head_constructor(subject).ok_or_else(refusal)?;
        let (constructors, _) = self.data_constructors(owner).ok_or_else(refusal)?;
        if constructors.is_empty()
            && self.type_constructor(owner).is_some_and(|found| found.span.is_none())
        {
            return Err(Refusal::Because("the type's constructors are not in scope".to_owned()));
        }
        let mut kind = self.kind_of(subject).unwrap_or(Store::TYPE);
        let mut dropped = TypeIds::new();
        while let Some((parameter, rest)) = self.store.as_function(kind) {
            dropped.push(self.store.bound(Binder {
                name: None,
                kind: parameter,
                inferred: false,
                opaque: false,
                span: None,
            }));
            kind = rest;
        }
        Ok(Request {
            class,
            leading,
            owner,
            whole: self.store.apply_all(subject, &dropped),
            dropped,
            standalone,
            span,
        })
    }

    /// GHC's choice between writing the methods out and borrowing those of a newtype's field.
    fn choose_way(
        &mut self,
        request: &Request,
        strategy: Option<Strategy>,
    ) -> Result<TypeIds, Refusal> {
        let (class, newtype) = (
            request.class,
            self.data_constructors(request.owner).is_some_and(|(_, newtype)| newtype),
        );
        let extension = Extension::GeneralisedNewtypeDeriving;
        let extension_off = || {
            Refusal::Needs(extension, format!("deriving `{}` from a newtype's field", class.name))
        };
        match strategy {
            Some(Strategy::Newtype) if !newtype => {
                return Err(Refusal::Because("the `newtype` strategy needs a newtype".to_owned()));
            }
            Some(Strategy::Newtype) if !self.has(extension) => return Err(extension_off()),
            Some(Strategy::Newtype) => return self.borrowed_needs(request),
            None if newtype && ![known::READ, known::SHOW, known::TRAVERSABLE].contains(&class) => {
            }
            _ => return self.stock_needs(request),
        }
        match self.borrowed_needs(request) {
            Ok(needs)
                if self.has(extension)
                    || [known::EQ, known::ORD, known::IX, known::BOUNDED].contains(&class) =>
            {
                Ok(needs)
            }
            Err(refusal) if self.has(extension) && !super::stock::is_stock(class) => Err(refusal),
            Ok(_) if class == known::ENUM || !super::stock::is_stock(class) => Err(extension_off()),
            _ => self.stock_needs(request),
        }
    }

    fn borrowed_needs(&mut self, request: &Request) -> Result<TypeIds, Refusal> {
        let refusal = || {
            Refusal::Because("the field's type must end in the parameters that the instance leaves out, and not use them elsewhere".to_owned())
        };
        let case = self.cases(request).into_iter().next().ok_or_else(refusal)?;
        let mut field = *case.fields.first().ok_or_else(refusal)?;
        if self.store.has_error(field) {
            return Ok(TypeIds::new());
        }
        for &parameter in request.dropped.iter().rev() {
            let (function, _) = self
                .store
                .as_apply(field)
                .filter(|&(_, last)| self.store.equal(last, parameter))
                .ok_or_else(refusal)?;
            field = function;
        }
        if self.store.variables(&[field]).iter().any(|variable| request.dropped.contains(variable))
        {
            return Err(refusal());
        }
        let methods = match self.type_constructor(request.class).map(|found| &found.shape) {
            Some(crate::types::Shape::Class(class)) => class.methods.clone(),
            _ => Vec::new(),
        };
        let mut needs = case.required;
        if !methods.is_empty() {
            let partial = self.named(request.class, &request.leading);
            needs.push(self.store.apply(partial, field));
        }
        for name in methods {
            if !self.is_coercible(Entity { name, ..request.class }, field, request.span) {
                return Err(Refusal::Because(format!(
                    "the type of its method `{name}` cannot be converted from the field's"
                )));
            }
        }
        Ok(needs)
    }
}
