//! The equations of families: their kinds, their form, termination and injectivity.

use super::Declarer;
use super::families::Holder;
use crate::infer::Place;
use crate::infer::environment::InstanceEntry;
use crate::infer::fault::{FamilyFault, Feature};
use crate::source::{Extension, Span, deeper};
use crate::trs::{FamilyHead, TypeTermId};
use crate::types::{Binder, Entity, Node, Store, Substitution, TypeId, TypeIds};

impl Declarer<'_, '_> {
    /// One equation of a type family. `own` is the family in whose declaration it stands.
    pub(super) fn equation(
        &mut self,
        own: Option<Entity>,
        head: &FamilyHead,
        right: TypeTermId,
        holder: Option<Holder>,
    ) -> Option<InstanceEntry> {
        let span = self.program[head.left].span;
        let (family, scheme) =
            self.quantified_head(head, holder, false, own, |declarer, kind| {
                declarer.right_side(right, kind)
            })?;
        let scheme = self.store.quantifier(scheme);
        let equation = InstanceEntry::new(self.store, family, scheme);
        let (left, right) = equation.sides(self.store);
        if self.store.is_polymorphic(right) {
            self.log.fault(span, FamilyFault::Polymorphic(self.store.export(right)));
            return None;
        }
        if !self.environment.has(Extension::UndecidableInstances) {
            let applications = self.store.family_applications(right);
            let grows = |&family: &TypeId| {
                let application = self.store.children(self.store.node(family))[0];
                self.store.has_family(application) || !self.store.is_smaller(application, left, &[])
            };
            if let Some(large) = applications.into_iter().find(grows) {
                let feature = Feature::LargeApplication(self.store.export(large));
                self.log.require(Extension::UndecidableInstances, span, feature);
            }
        }
        Some(equation)
    }

    /// The family of a data instance, and `forall variables. left -> kind of left`.
    pub(super) fn data_instance_head(
        &mut self,
        head: &FamilyHead,
        kind: Option<TypeTermId>,
        holder: Option<Holder>,
    ) -> Option<(Entity, TypeId)> {
        let span = self.program[head.left].span;
        self.quantified_head(head, holder, true, None, |declarer, actual| {
            let written = kind.map(|kind| declarer.kinds().kind(kind));
            let is_variable = matches!(declarer.store.view(actual), Node::Meta { .. });
            if let Some(mut expected) = written.or(is_variable.then_some(Store::TYPE)) {
                while let Some(quantifier) = declarer.store.as_forall(expected) {
                    expected = declarer.store.instantiate(quantifier).body;
                }
                declarer.kinds().expect_kind(actual, actual, expected, span);
            }
            actual
        })
    }

    /// `forall variables. left -> other`, where `other` makes a type from the kind of the left side.
    fn quantified_head(
        &mut self,
        head: &FamilyHead,
        holder: Option<Holder>,
        is_data: bool,
        own: Option<Entity>,
        other: impl FnOnce(&mut Self, TypeId) -> TypeId,
    ) -> Option<(Entity, TypeId)> {
        let (span, mark) = (self.program[head.left].span, self.kinds().enter());
        let around = holder.map(|holder| {
            let opened =
                self.store.open(holder.scheme.clone(), |store, _, binder| store.skolem(binder));
            self.kinds().rebind(holder.written, &opened.variables);
            opened.body
        });
        let written = self.kinds().bind_skolems(&head.variables);
        let sides = self.kinds().family_head(head.left).and_then(|(whole, kind)| {
            let (family, left) = self.family_of(whole, is_data, own, span)?;
            let agrees = self.agrees_with_class(family, left, around, own.is_some(), span);
            Some((family, left, other(self, kind))).filter(|_| agrees)
        });
        self.kinds().leave(mark);
        let (family, left, right) = sides?;
        if self.store.has_error(left) {
            return None;
        }
        let arguments = self.store.full_spine(left).1;
        if let Some(&argument) = arguments.iter().find(|&&it| self.store.has_family(it)) {
            self.log.fault(span, FamilyFault::FamilyInPattern(self.store.export(argument)));
            return None;
        }
        let mut bound = self.store.variables(&[left]);
        bound.retain(|&mut it| !matches!(self.store.node(it), Node::Bound(_)));
        let mut mentioned = self.store.skolems(&[right], self.store.level);
        mentioned.extend(written);
        if let Some(&free) = mentioned.iter().find(|it| !bound.contains(it)) {
            self.log.fault(span, FamilyFault::UnboundOnLeft(self.store.export(free)));
            return None;
        }
        let variables: Vec<(TypeId, Binder)> =
            bound.into_iter().map(|it| (it, self.store.bound_binder(it))).collect();
        let pair = self.store.function(left, right);
        let scheme = self.store.close_over(&variables, &[], pair);
        self.kinds().forbid_metas(scheme, span);
        Some((family, scheme))
    }

    /// The family that a left side applies, and that side without its `Family` node, if it may have an equation here.
    fn family_of(
        &mut self,
        whole: TypeId,
        is_data: bool,
        own: Option<Entity>,
        span: Span,
    ) -> Option<(Entity, TypeId)> {
        let (head, surplus) = self.store.full_spine(whole);
        let (left, is_marked) = match self.store.node(head) {
            Node::Family(application) => (application, true),
            Node::Error => return None,
            _ => (whole, false),
        };
        let entity = self.store.head_constructor(left);
        let family =
            entity.and_then(|entity| Some((entity, self.environment.family(self.store, entity)?)));
        let fault = match family {
            None => FamilyFault::NotAFamily,
            Some((entity, _)) if own.is_some_and(|own| own != entity) => {
                FamilyFault::OtherFamily(entity.name)
            }
            Some((entity, entry)) if entry.is_data != is_data => {
                FamilyFault::WrongSort { family: entity.name, is_data: entry.is_data }
            }
            Some((entity, entry)) if entry.equations.is_some() && own.is_none() => {
                FamilyFault::Closed(entity.name)
            }
            Some((entity, _)) if is_marked && !surplus.is_empty() => {
                FamilyFault::SurplusArguments(entity.name)
            }
            Some((entity, _)) => return Some((entity, left)),
        };
        self.log.fault(span, fault);
        None
    }

    /// An associated family has its equations in instances of its class, for the instance's own types.
    fn agrees_with_class(
        &mut self,
        family: Entity,
        left: TypeId,
        around: Option<TypeId>,
        is_default: bool,
        span: Span,
    ) -> bool {
        let class =
            self.environment.family(self.store, family).and_then(|entry| entry.class.clone());
        let instance = around.map(|head| self.store.as_named(head));
        let fault = match (class, instance) {
            (None, None) | (_, Some(None)) => return true,
            (Some(_), None) if is_default => return true,
            (Some((class, _)), None) => {
                FamilyFault::OutsideInstance { family: family.name, class: class.name }
            }
            (Some((class, positions)), Some(Some((of, types)))) if class == of => {
                let arguments = self.store.full_spine(left).1;
                let pairs = arguments
                    .into_iter()
                    .zip(positions)
                    .filter_map(|(it, at)| Some((it, *types.get(at?)?)));
                let differs = |&(own, expected): &(TypeId, TypeId)| {
                    !self.solver().equate_kinds(expected, own, Place::Other(span))
                };
                let Some((own, expected)) = pairs.collect::<Vec<_>>().into_iter().find(differs)
                else {
                    return true;
                };
                FamilyFault::OtherArgument {
                    actual: self.store.export(own),
                    expected: self.store.export(expected),
                }
            }
            (_, Some(Some((of, _)))) => {
                FamilyFault::NotOfClass { family: family.name, class: of.name }
            }
        };
        self.log.fault(span, fault);
        false
    }

    /// The right side of an injective family's equation must determine the arguments that the family
    /// promises. `position` is that of an equation of a closed family.
    pub(super) fn check_injectivity(
        &mut self,
        equation: &InstanceEntry,
        position: Option<usize>,
        span: Span,
    ) {
        let Some(entry) = self
            .environment
            .family(self.store, equation.class)
            .filter(|it| !it.injective.is_empty())
        else {
            return;
        };
        let right = equation.sides(self.store).1;
        if self.store.has_error(right) || self.store.custom_error(right).is_some() {
            return;
        }
        let promised: TypeIds = entry.injective.iter().map(|&at| equation.arguments[at]).collect();
        let determined = self.determined_by(right);
        let holds = !matches!(self.store.view(right), Node::Family(_))
            && (!self.store.is_variable(right)
                || equation.arguments.iter().all(|&it| self.store.is_variable(it)))
            && self.store.variables(&promised).iter().all(|it| determined.contains(it));
        let anything: TypeIds = equation.arguments.iter().map(|_| self.store.meta()).collect();
        let others = self.environment.equations(self.store, equation.class, &anything);
        let earlier = &others[..position.map_or(others.len(), |position| position + 1)];
        if !holds
            || earlier.iter().any(|other| {
                self.collides(equation, other, &entry.injective, position.map(|at| &others[..at]))
            })
        {
            self.log.fault(span, FamilyFault::NotInjective(equation.class.name));
        }
    }

    /// The variables that a type's value determines.
    fn determined_by(&mut self, right: TypeId) -> TypeIds {
        let mut found = self.store.injective_variables(&[right]);
        for family in self.store.family_applications(right) {
            let application = self.store.children(self.store.node(family))[0];
            let Some((entity, arguments)) = self.store.as_named(application) else { continue };
            let entry = self
                .environment
                .family(self.store, entity)
                .filter(|_| self.environment.has(Extension::UndecidableInstances));
            for &at in entry.iter().flat_map(|entry| &entry.injective) {
                found.extend(deeper(|| self.determined_by(arguments[at])));
            }
        }
        found
    }

    /// Whether two equations can give one result for different injective arguments. `before` are the
    /// earlier equations of a closed family, which may take those arguments first.
    fn collides(
        &mut self,
        own: &InstanceEntry,
        other: &InstanceEntry,
        injective: &[usize],
        before: Option<&[InstanceEntry]>,
    ) -> bool {
        let fresh = self.store.open(other.scheme.clone(), |store, _, binder| store.bound(binder));
        let other = InstanceEntry::new(self.store, other.class, fresh);
        let (mut found, rights) =
            (Substitution::default(), [own, &other].map(|it| it.sides(self.store).1));
        if !self.may_give_same(rights[0], rights[1], &mut found)
            || injective
                .iter()
                .all(|&at| self.store.equal_under(own.arguments[at], other.arguments[at], &found))
        {
            return false;
        }
        let arguments: TypeIds =
            own.arguments.iter().map(|&it| self.store.under(it, &found)).collect();
        !before
            .unwrap_or_default()
            .iter()
            .any(|earlier| earlier.matches(self.store, &arguments).is_some())
    }

    /// Unifies two right sides, in which two applications of one injective family agree on its injective arguments.
    fn may_give_same(&mut self, left: TypeId, right: TypeId, found: &mut Substitution) -> bool {
        if let (Node::Family(first), Node::Family(second)) =
            (self.store.view(left), self.store.view(right))
        {
            let Some(((family, own), (of, others))) =
                self.store.as_named(first).zip(self.store.as_named(second))
            else {
                return true;
            };
            let entry = self.environment.family(self.store, family).filter(|_| family == of);
            return entry
                .iter()
                .flat_map(|it| &it.injective)
                .all(|&at| deeper(|| self.may_give_same(own[at], others[at], found)));
        }
        match self
            .store
            .as_apply(left)
            .zip(self.store.as_apply(right))
            .filter(|_| self.store.step())
        {
            Some(((a, b), (c, d))) => {
                deeper(|| self.may_give_same(a, c, found) && self.may_give_same(b, d, found))
            }
            None => !self.store.are_apart(left, right, found),
        }
    }
}
