//! Patterns. One that opens an existential type enters a scope, which its rule leaves.

use super::{Generator, Opened};
use crate::infer::environment::ConstructorEntry;
use crate::infer::fault::TermFault;
use crate::infer::solve::{Expected, Member};
use crate::infer::{Event, Need, Place, Reason};
use crate::source::{Span, Spanned, deeper};
use crate::trs::{Pattern, PatternId, TermId, TypePattern};
use crate::types::{Binder, Entity, Quantifier, Shape, Store, TypeId, TypeIds, Visibility, known};

impl Generator<'_, '_> {
    pub(super) fn check_pattern(&mut self, pattern: PatternId, mut expected: Expected) {
        let place = Place::Pattern(pattern);
        if self.changes.is_relaxed(place) {
            expected = self.cut_off(place, expected);
        }
        deeper(|| {
            self.visit(place, expected, |generator, own| generator.match_pattern(pattern, own))
        });
    }

    /// The most general type of a pattern.
    pub fn pattern_scheme(&mut self, pattern: PatternId) -> TypeId {
        let mark = self.constraints.mark();
        self.store.level += 1;
        let scheme = self.store.meta();
        self.scoped(|generator| {
            generator.check_pattern(pattern, Expected::new(scheme, Reason::Open))
        });
        let mut members = [Member { variable: None, scheme, span: self.program[pattern].span }];
        self.solver().generalise(mark, &mut members, false);
        members[0].scheme
    }

    fn match_pattern(&mut self, pattern: PatternId, expected: Expected) {
        let (program, place) = (self.program, Place::Pattern(pattern));
        self.notes.note_pattern(pattern, expected.ty, self.constraints.givens());
        match &program[pattern].value {
            Pattern::Wildcard => {}
            Pattern::Variable(variable) if self.has_textbook_type(expected.ty) => {
                let own = self.store.meta();
                self.assume(*variable, own);
                self.equate(expected, own, place);
            }
            Pattern::Variable(variable) => self.assume(*variable, expected.ty),
            Pattern::As(variable, inner) => {
                self.assume(*variable, expected.ty);
                self.check_pattern(*inner, expected);
            }
            Pattern::Bang(inner) => self.check_pattern(*inner, expected),
            Pattern::Lazy(inner) => {
                // Nothing is matched yet, so the constructors' contexts are not given.
                let before = self.opened.len();
                let hides = self.scoped(|generator| {
                    generator.check_pattern(*inner, expected);
                    generator.opened[before..].iter().any(|it| it.hides_a_type)
                });
                if hides {
                    self.log.fault(program[pattern].span, TermFault::LazyExistential);
                }
            }
            Pattern::Annotated { pattern: inner, binds, annotation } => {
                let annotated = Expected::new(
                    self.kinds().pattern_annotation(binds, *annotation),
                    Reason::Signature(program[*annotation].span),
                );
                if self.store.is_poly_meta(expected.ty) {
                    self.equate(annotated, expected.ty, place);
                } else {
                    self.subsume(annotated, expected.ty, place);
                }
                self.check_pattern(*inner, annotated);
            }
            Pattern::View(view, inner) => self.match_view(*view, *inner, expected, place),
            Pattern::Error(inner) => {
                self.equate(expected, Store::ERROR, place);
                inner.iter().for_each(|&inner| {
                    self.check_pattern(inner, Expected::new(Store::ERROR, Reason::Open))
                });
            }
            _ if self.store.is_polymorphic(expected.ty) => {
                let ty = self.solver().instantiate(expected.ty, place);
                self.notes.note_pattern(pattern, ty, self.constraints.givens());
                self.match_value(pattern, Expected { ty, ..expected });
            }
            _ => self.match_value(pattern, expected),
        }
    }

    /// The patterns that look at a value, and so need it at one type.
    fn match_value(&mut self, pattern: PatternId, expected: Expected) {
        let place = Place::Pattern(pattern);
        match &self.program[pattern].value {
            Pattern::Literal { literal, .. } => {
                let is_overloaded = self.check_literal(*literal, expected, place);
                if is_overloaded {
                    self.solver().want_class(known::EQ, expected.ty, place, Need::Literal);
                }
            }
            Pattern::Successor(variable, _) => {
                self.solver().want_class(known::INTEGRAL, expected.ty, place, Need::Literal);
                self.assume(*variable, expected.ty);
            }
            Pattern::Tuple(parts) => {
                let types: TypeIds = parts.iter().map(|_| self.reserve()).collect();
                let tuple = self.store.tuple_of(&types);
                self.equate(expected, tuple, place);
                parts.iter().zip(types).for_each(|(&part, ty)| {
                    self.check_pattern(part, Expected::new(ty, Reason::Component))
                });
            }
            Pattern::List(elements) => {
                let element = self.store.meta();
                let list = self.store.list_of(element);
                self.equate(expected, list, place);
                elements.iter().for_each(|&inner| {
                    self.check_pattern(inner, Expected::new(element, Reason::Element))
                });
            }
            Pattern::Constructor { constructor, types, arguments, .. } => {
                let fields =
                    self.match_constructor(pattern, *constructor, types, arguments.len(), expected);
                for ((&argument, field), index) in arguments.iter().zip(fields).zip(0..) {
                    self.check_pattern(
                        argument,
                        Expected::new(
                            field,
                            Reason::Subpattern { constructor: constructor.value, index },
                        ),
                    );
                }
            }
            Pattern::Record { constructor, fields } if self.store.step() => {
                let arity = self
                    .environment
                    .constructor(constructor.value)
                    .map_or(0, |found| found.strict.len());
                let types = self.match_constructor(pattern, *constructor, &[], arity, expected);
                let types = self.labelled(constructor.value, &types);
                for field in fields {
                    let ty = types.get(&field.field.value.name).copied().unwrap_or(Store::ERROR);
                    self.check_pattern(
                        field.value,
                        Expected::new(ty, Reason::Field(field.field.value)),
                    );
                }
            }
            _ => {}
        }
    }

    /// Gives the types of the constructor's fields.
    fn match_constructor(
        &mut self,
        pattern: PatternId,
        constructor: Spanned<Entity>,
        types: &[TypePattern],
        arity: usize,
        expected: Expected,
    ) -> TypeIds {
        let (place, head) = (Place::Pattern(pattern), Place::Constructor(pattern));
        let scheme = self.symbol(constructor.value, constructor.span);
        let Some(entry) = self.environment.constructor_entry(self.store, constructor.value) else {
            self.equate(expected, Store::ERROR, place);
            return TypeIds::from_elem(Store::ERROR, arity);
        };

        let span = self.program[pattern].span;
        let opened = self.open_constructor(&entry, span);
        let textbook = entry.is_plain()
            && self.has_textbook_type(opened.body)
            && self.has_textbook_type(expected.ty);
        let unfolded = textbook.then(|| self.unfold(expected.ty, arity, place));

        self.log.record(|| Event::Enter(head));
        self.log.record(|| Event::Instantiated { scheme, instance: opened.body });
        if let Some((variable, _)) = unfolded {
            self.equate(Expected { ty: variable, ..expected }, opened.body, head);
        }
        self.log.record(|| {
            Event::Leave(unfolded.as_ref().map_or(opened.body, |(variable, _)| *variable))
        });
        let fields = unfolded.map(|(_, fields)| fields).unwrap_or_else(|| {
            let (fields, result) = self.store.fields_and_result(opened.body, arity);
            self.equate(expected, result, place);
            fields
        });
        if !entry.is_plain() {
            self.notes.note_constructor(pattern, &opened);
        }
        self.enter_constructor(&entry, &opened, place);
        if !types.is_empty() {
            self.match_type_arguments(constructor.value, &entry, &opened, types, place);
        }
        fields
    }

    /// A constructor with metavariables for its universal variables, and for its existential ones
    /// skolems of the level that [`Self::enter_constructor`] opens.
    pub(super) fn open_constructor(&mut self, entry: &ConstructorEntry, span: Span) -> Quantifier {
        self.store.open(entry.scheme.clone(), |store, position, binder| {
            if position < entry.universal {
                return store.meta_of_kind(binder.kind);
            }
            store.level += 1;
            let skolem = store.skolem(Binder { opaque: true, span: Some(span), ..binder });
            store.level -= 1;
            skolem
        })
    }

    /// Wants what a match requires, and enters the scope of what it provides.
    pub(super) fn enter_constructor(
        &mut self,
        entry: &ConstructorEntry,
        opened: &Quantifier,
        place: Place,
    ) {
        let ((required, provided), span) =
            (opened.context.split_at(entry.required), self.terms.span(place));
        self.solver().want_all(required, place, Need::Use);
        if !entry.is_plain() {
            self.store.level += 1;
            self.solver().give(provided, span, false);
            let hides_a_type = self.store.has_skolem(opened.body, self.store.level - 1);
            self.opened.push(Opened {
                hides_a_type,
                skolems: opened.variables[entry.universal..].into(),
                provided: provided.into(),
            });
        }
    }

    /// `C @a @Int`: each argument is equated with one of the variables that the constructor's signature names.
    fn match_type_arguments(
        &mut self,
        constructor: Entity,
        entry: &ConstructorEntry,
        opened: &Quantifier,
        types: &[TypePattern],
        place: Place,
    ) {
        let scheme = self.environment.symbol(self.store, constructor);
        let mut named = self.store.flat_quantifier(scheme).variables;
        named.retain(|&mut it| self.store.bound_binder(it).visibility == Visibility::Specified);
        for (position, TypePattern { binds, written }) in types.iter().enumerate() {
            self.kinds().bind_metas(binds);
            let name = named.get(position).map(|&it| self.store.bound_binder(it).name);
            let own = entry
                .scheme
                .variables
                .iter()
                .rposition(|&it| Some(self.store.bound_binder(it).name) == name);
            let Some(own) = own.map(|at| opened.variables[at]) else {
                let fault = TermFault::SurplusTypeArgument(self.store.export(scheme));
                return self.log.fault(self.program[*written].span, fault);
            };
            let kind = self.environment.kind_of(self.store, own).unwrap_or(Store::ERROR);
            let argument = self.kinds().check_argument(*written, kind);
            self.equate(
                Expected::new(argument, Reason::Signature(self.program[*written].span)),
                own,
                place,
            );
        }
    }

    fn match_view(&mut self, view: TermId, inner: PatternId, expected: Expected, place: Place) {
        let function = self.infer(view);
        let (parameter, result) = self.store.as_function(function).unwrap_or_else(|| {
            let (parameter, result) = (self.store.meta(), self.store.meta());
            let arrow = self.store.function(parameter, result);
            self.equate(
                Expected::new(arrow, Reason::Applied { count: 0 }),
                function,
                Place::Term(view),
            );
            (parameter, result)
        });
        self.subsume(
            Expected::new(parameter, Reason::Argument { function: view, index: 0 }),
            expected.ty,
            place,
        );
        self.check_pattern(inner, Expected::new(result, Reason::Matched));
    }

    pub(super) fn is_annotated(&self, mut pattern: PatternId) -> bool {
        while let Pattern::Bang(inner) = self.program[pattern].value {
            pattern = inner;
        }
        matches!(self.program[pattern].value, Pattern::Annotated { .. })
    }

    /// Whether a `do` block needs `MonadFail` to match it.
    pub(super) fn can_fail(&self, pattern: PatternId) -> bool {
        let has_siblings = |entity: Entity| {
            let Some(constructor) = self.environment.constructor(entity) else { return false };
            let shape =
                self.environment.type_constructor(constructor.owner).map(|owner| &owner.shape);
            constructor.synonym
                || matches!(shape, Some(Shape::Data { constructors, .. }) if constructors.len() > 1)
        };
        deeper(|| match &self.program[pattern].value {
            Pattern::Wildcard | Pattern::Variable(_) | Pattern::Lazy(_) | Pattern::Error(_) => {
                false
            }
            Pattern::Literal { .. } | Pattern::List(_) | Pattern::Successor(..) => true,
            Pattern::As(_, inner)
            | Pattern::Bang(inner)
            | Pattern::View(_, inner)
            | Pattern::Annotated { pattern: inner, .. } => self.can_fail(*inner),
            Pattern::Tuple(parts) => parts.iter().any(|&part| self.can_fail(part)),
            Pattern::Constructor { constructor, arguments, .. } => {
                has_siblings(constructor.value) || arguments.iter().any(|&part| self.can_fail(part))
            }
            Pattern::Record { constructor, fields } => {
                has_siblings(constructor.value)
                    || fields.iter().any(|field| self.can_fail(field.value))
            }
        })
    }
}
