//! Derived instances: which way each is made, and what its methods need.

mod contexts;
mod roles;
mod stock;

use super::declarations::DataType;
use super::environment::{Environment, InstanceEntry};
use super::fault::{DerivingFault, Feature, Obstacle};
use super::kinds::{KindChecker, TypeVariables};
use super::log::Log;
use super::solve::{Constraints, Solver};
use super::{Need, Place};
use crate::source::{Extension, Span};
use crate::syntax::tree::Overlap;
use crate::trs::Strategy;
use crate::trs::{Deriving, Program};
use crate::types::{Binder, Entity, Node, Quantifier, Shape, Store, TypeId, TypeIds, known};
use contexts::DerivedInstance;

pub(super) struct Deriver<'c, 'a> {
    pub program: &'a Program,
    pub store: &'c mut Store,
    pub environment: &'c mut Environment<'a>,
    pub log: &'c mut Log,
    pub constraints: &'c mut Constraints,
    pub type_variables: &'c mut TypeVariables,
}

/// What is asked for.
struct Request {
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
enum Refusal {
    Because(Obstacle),
    Needs(Extension, Feature),
}

impl<'a> Deriver<'_, 'a> {
    fn solver(&mut self) -> Solver<'_, 'a> {
        let Self { store, environment, log, constraints, .. } = self;
        Solver { store, environment, log, constraints }
    }

    fn kinds(&mut self) -> KindChecker<'_, 'a> {
        let Self { program, store, environment, log, constraints, type_variables, .. } = self;
        KindChecker { program, store, environment, log, constraints, type_variables }
    }

    pub fn derive_clauses(
        &mut self,
        data_type: &DataType,
        derived_instances: &mut Vec<DerivedInstance>,
    ) {
        for clause in &data_type.definition.deriving {
            let span = self.program[clause.class.body].span;
            let Some((class, scheme)) = self.clause_head(data_type, clause, span) else { continue };
            let Some(instance) = self.environment.register_instance(
                self.store,
                self.log,
                class,
                scheme,
                Overlap::None,
                span,
            ) else {
                continue;
            };
            if let Some(mut needs) =
                self.method_needs(instance, clause.strategy.clone(), false, span)
            {
                let head = self.environment.instances.entries[instance].scheme.body;
                needs.extend(self.environment.superclasses(self.store, head));
                derived_instances.push(DerivedInstance { instance, needs, span });
            }
        }
    }

    /// The head of the instance that a clause asks for. The type's variables may take whatever kinds the class needs.
    fn clause_head(
        &mut self,
        data_type: &DataType,
        clause: &Deriving,
        span: Span,
    ) -> Option<(Entity, Quantifier)> {
        let mark = self.kinds().enter();
        let template = self.store.quantifier(data_type.head);
        let opened = self.store.instantiate(template.clone());
        for &written in &data_type.written {
            let own = template.variables.iter().position(|&it| {
                self.store.bound_binder(it).span == Some(self.program[written].span)
            });
            own.into_iter().for_each(|at| self.type_variables.bind(written, opened.variables[at]));
        }
        self.kinds().bind_metas(&clause.class.implicit);
        let head = self.applied_class(opened.body, clause, span);
        self.kinds().leave(mark);
        let (class, head) = head?;
        let mut variables = Vec::new();
        for meta in self.store.metas(&[head], self.store.level) {
            let own = opened.variables.iter().position(|&it| self.store.expand(it) == meta);
            let name = own.and_then(|at| self.store.bound_binder(template.variables[at]).name);
            variables.push((meta, Binder { name, ..self.store.bound_binder(meta) }));
        }
        let scheme = self.store.close_over(&variables, &[], head);
        Some((class, self.store.quantifier(scheme)))
    }

    /// The clause's class applied to `whole`, less as many arguments as the class's kind asks for.
    fn applied_class(
        &mut self,
        whole: TypeId,
        clause: &Deriving,
        span: Span,
    ) -> Option<(Entity, TypeId)> {
        let class_kind = self.store.meta();
        let partial = self.kinds().check(clause.class.body, class_kind);
        let class = match self.store.head(partial) {
            Node::Error | Node::Constructor(known::TYPEABLE) => return None,
            Node::Constructor(class) => {
                Some(class).filter(|&class| self.environment.class(self.store, class).is_some())
            }
            _ => None,
        };
        let (Some(class), (1, _), Some((wanted_kind, _))) =
            (class, self.store.kind_arity(class_kind), self.store.as_function(class_kind))
        else {
            let fault = DerivingFault::NotUnaryClass(self.store.export(partial));
            self.log.fault(span, fault);
            return None;
        };
        let (owner, mut dropped) = (self.store.head_constructor(whole)?.name, TypeIds::new());
        let subject = (0..self.store.kind_arity(wanted_kind).0).try_fold(whole, |subject, _| {
            let (function, last) = self.store.as_apply(subject)?;
            dropped.push(last);
            Some(function)
        });
        let subject = subject.filter(|&subject| {
            let kind = self.environment.kind_of(self.store, subject).unwrap_or(Store::ERROR);
            self.solver().equate_kinds(wanted_kind, kind, Place::Other(span))
        });
        let Some(subject) = subject else {
            let kind = self.store.export(wanted_kind);
            self.log.fault(span, DerivingFault::Kind { class: class.name, owner, kind });
            return None;
        };
        let head = self.store.apply(partial, subject);
        let kept = self.store.variables(&[head]);
        if !dropped
            .iter()
            .all(|&it| self.store.is_variable(it) && !kept.contains(&self.store.expand(it)))
        {
            self.log.fault(span, DerivingFault::MentionsDroppedParameter);
            return None;
        }
        Some((class, head))
    }

    pub fn derive_standalone(
        &mut self,
        instance: usize,
        strategy: Option<Strategy>,
        constructors_visible: bool,
        span: Span,
    ) {
        if !constructors_visible {
            return self.log.fault(span, DerivingFault::HiddenConstructors);
        }
        if let Some(needs) = self.method_needs(instance, strategy, true, span) {
            let InstanceEntry { class, scheme, .. } =
                self.environment.instances.entries[instance].clone();
            self.solver().want_within(&scheme, &needs, span, Need::Deriving(class));
            self.solver().want_superclasses(instance, span);
        }
    }

    /// The constraints that the derived methods need, or `None` after an error.
    fn method_needs(
        &mut self,
        instance: usize,
        strategy: Option<Strategy>,
        standalone: bool,
        span: Span,
    ) -> Option<TypeIds> {
        let InstanceEntry { class, arguments, scheme, .. } =
            self.environment.instances.entries[instance].clone();
        let outcome = self
            .request(class, arguments, standalone, span)
            .and_then(|request| self.choose_way(&request, strategy));
        match outcome {
            Ok(needs) => return Some(needs),
            Err(Refusal::Because(obstacle)) => {
                let head = self.store.export(scheme.body);
                self.log.fault(span, DerivingFault::Underivable { head, obstacle });
            }
            Err(Refusal::Needs(extension, feature)) => {
                self.log.require(extension, span, feature);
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
        let refusal = || Refusal::Because(Obstacle::NotData);
        let subject = leading.pop().ok_or_else(refusal)?;
        let owner = self.store.head_constructor(subject).ok_or_else(refusal)?;
        let (constructors, _) = self.environment.data_constructors(owner).ok_or_else(refusal)?;
        if constructors.is_empty()
            && self.environment.type_constructor(owner).is_some_and(|found| found.span.is_none())
        {
            return Err(Refusal::Because(Obstacle::Abstract));
        }
        let mut kind = self.environment.kind_of(self.store, subject).unwrap_or(Store::TYPE);
        let mut dropped = TypeIds::new();
        while let Some((parameter, rest)) = self.store.as_function(kind) {
            dropped.push(self.store.bound(Binder::inferred(parameter)));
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
            self.environment.data_constructors(request.owner).is_some_and(|(_, newtype)| newtype),
        );
        let extension = Extension::GeneralisedNewtypeDeriving;
        let extension_off = || Refusal::Needs(extension, Feature::NewtypeDeriving(class.name));
        match strategy {
            Some(Strategy::Newtype) if !newtype => {
                return Err(Refusal::Because(Obstacle::NotNewtype));
            }
            Some(Strategy::Newtype) if !self.environment.has(extension) => {
                return Err(extension_off());
            }
            Some(Strategy::Newtype) => return self.borrowed_needs(request),
            None if newtype && ![known::READ, known::SHOW, known::TRAVERSABLE].contains(&class) => {
            }
            _ => return self.stock_needs(request),
        }
        match self.borrowed_needs(request) {
            Ok(needs)
                if self.environment.has(extension)
                    || [known::EQ, known::ORD, known::IX, known::BOUNDED].contains(&class) =>
            {
                Ok(needs)
            }
            Err(refusal) if self.environment.has(extension) && !stock::is_stock(class) => {
                Err(refusal)
            }
            Ok(_) if class == known::ENUM || !stock::is_stock(class) => Err(extension_off()),
            _ => self.stock_needs(request),
        }
    }

    fn borrowed_needs(&mut self, request: &Request) -> Result<TypeIds, Refusal> {
        let refusal = || Refusal::Because(Obstacle::EtaReduction);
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
        let methods =
            match self.environment.type_constructor(request.class).map(|found| &found.shape) {
                Some(Shape::Class(class)) => class.methods.clone(),
                _ => Vec::new(),
            };
        let mut needs = case.required;
        if !methods.is_empty() {
            let partial = self.store.named(request.class, &request.leading);
            needs.push(self.store.apply(partial, field));
        }
        for name in methods {
            if !self.is_coercible(Entity { name, ..request.class }, field) {
                return Err(Refusal::Because(Obstacle::Uncoercible(name)));
            }
        }
        Ok(needs)
    }
}
