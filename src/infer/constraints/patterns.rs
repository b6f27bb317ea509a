//! Patterns. One that opens an existential type enters a scope, which its rule leaves.

use super::Expected;
use crate::infer::{Checker, Event, Need, Place, Reason};
use crate::source::{Code, Spanned, deeper};
use crate::trs::{Pattern, PatternId, TermId};
use crate::types::{Binder, Entity, Shape, Store, TypeIds, known};

impl Checker<'_> {
    pub(super) fn check_pattern(&mut self, pattern: PatternId, mut expected: Expected) {
        if self.replay.is_none() {
            return deeper(|| self.match_pattern(pattern, expected));
        }
        let place = Place::Pattern(pattern);
        if self.is_relaxed(place) {
            expected = self.cut_off(place, expected);
        }
        deeper(|| {
            self.observe(place, expected, &mut |checker, own| checker.match_pattern(pattern, own))
        });
    }

    fn match_pattern(&mut self, pattern: PatternId, expected: Expected) {
        let (program, place) = (self.program, Place::Pattern(pattern));
        match &program[pattern].value {
            Pattern::Wildcard => {}
            Pattern::Variable(variable) if self.has_textbook_type(expected.to_be) => {
                let own = self.store.unknown();
                self.assume(*variable, own);
                self.equate(expected, own, place);
            }
            Pattern::Variable(variable) => self.assume(*variable, expected.to_be),
            Pattern::As(variable, inner) => {
                self.assume(*variable, expected.to_be);
                self.check_pattern(*inner, expected);
            }
            Pattern::Bang(inner) => self.check_pattern(*inner, expected),
            Pattern::Lazy(inner) => {
                // Nothing is matched yet, so the constructors' contexts are not given.
                let (level, opened) = (self.store.level, self.environment.hidden_types_opened);
                let entered = self.scoped(|checker| {
                    checker.check_pattern(*inner, expected);
                    checker.store.level > level
                });
                if entered && self.environment.hidden_types_opened > opened {
                    let message =
                        "a lazy pattern cannot open a constructor with a hidden (existential) type";
                    self.error(Code::InvalidPattern, program[pattern].span, message);
                }
            }
            Pattern::Annotated { pattern: inner, binds, annotation } => {
                let annotated = Expected::new(
                    self.pattern_annotation(binds, *annotation),
                    Reason::Signature(program[*annotation].span),
                );
                if self.store.is_blank(expected.to_be) {
                    self.equate(annotated, expected.to_be, place);
                } else {
                    self.subsume(annotated, expected.to_be, place);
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
            _ if self.store.is_polymorphic(expected.to_be) => {
                let to_be = self.instantiate(expected.to_be, place);
                self.match_value(pattern, Expected { to_be, ..expected });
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
                    self.want_class(known::EQ, expected.to_be, place, Need::Literal);
                }
            }
            Pattern::Successor(variable, _) => {
                self.want_class(known::INTEGRAL, expected.to_be, place, Need::Literal);
                self.assume(*variable, expected.to_be);
            }
            Pattern::Tuple(parts) => {
                let types: TypeIds = parts.iter().map(|_| self.reserve()).collect();
                let tuple = self.tuple_of(&types);
                self.equate(expected, tuple, place);
                parts.iter().zip(types).for_each(|(&part, to_be)| {
                    self.check_pattern(part, Expected::new(to_be, Reason::Component))
                });
            }
            Pattern::List(elements) => {
                let element = self.store.unknown();
                let list = self.list_of(element);
                self.equate(expected, list, place);
                elements.iter().for_each(|&inner| {
                    self.check_pattern(inner, Expected::new(element, Reason::Element))
                });
            }
            Pattern::Constructor { constructor, arguments, .. } => {
                let fields =
                    self.match_constructor(pattern, *constructor, arguments.len(), expected);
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
                let arity =
                    self.constructor(constructor.value).map_or(0, |found| found.strict.len());
                let types = self.match_constructor(pattern, *constructor, arity, expected);
                let types = self.labelled(constructor.value, &types);
                for field in fields {
                    let to_be = types.get(&field.field.value.name).copied().unwrap_or(Store::ERROR);
                    self.check_pattern(
                        field.value,
                        Expected::new(to_be, Reason::Field(field.field.value)),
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
        arity: usize,
        expected: Expected,
    ) -> TypeIds {
        let (place, head) = (Place::Pattern(pattern), Place::Constructor(pattern));
        let Some(entry) = self.constructor_entry(constructor.value, constructor.span) else {
            self.equate(expected, Store::ERROR, place);
            return TypeIds::from_elem(Store::ERROR, arity);
        };
        if self.replay.is_none() && entry.is_ordinary && arity == entry.arity {
            let (mut fields, mut context) = (TypeIds::new(), TypeIds::new());
            let result =
                self.store.instantiate_scheme(entry.whole, &mut context, arity, &mut fields);
            self.equate(expected, result, place);
            return fields;
        }
        self.store.level += u32::from(!entry.is_plain());
        let span = Some(self.program[pattern].span);
        let opened = self.store.open(entry.scheme.clone(), |store, position, binder| {
            match entry.existential[position] {
                true => store.rigid(Binder { opaque: true, span, ..binder }),
                false => store.unknown_of_kind(binder.kind),
            }
        });
        let hides = !entry.is_plain() && self.store.has_rigid(opened.body, self.store.level - 1);
        self.environment.hidden_types_opened += u64::from(hides);
        let stepwise =
            self.has_textbook_type(opened.body) && self.has_textbook_type(expected.to_be);
        let unfolded = stepwise.then(|| self.unfold(expected.to_be, arity, place));
        if self.is_recording() {
            let scheme = self.symbol(constructor.value, constructor.span);
            self.record(|| Event::Enter(head));
            self.record(|| Event::Instantiated { scheme, instance: opened.body });
            if let Some((variable, _)) = unfolded {
                self.equate(Expected { to_be: variable, ..expected }, opened.body, head);
            }
            self.record(|| {
                Event::Leave(unfolded.as_ref().map_or(opened.body, |(variable, _)| *variable))
            });
        }
        let fields = unfolded.map(|(_, fields)| fields).unwrap_or_else(|| {
            let (fields, result) = self.fields_and_result(opened.body, arity);
            self.equate(expected, result, place);
            fields
        });
        let (required, provided) =
            opened.context.split_at(entry.required.min(opened.context.len()));
        self.want_all(required, place, Need::Use);
        self.give(provided, self.program[pattern].span, false);
        fields
    }

    fn match_view(&mut self, view: TermId, inner: PatternId, expected: Expected, place: Place) {
        let function = self.infer(view);
        let (parameter, result) = self.store.as_function(function).unwrap_or_else(|| {
            let (parameter, result) = (self.store.unknown(), self.store.unknown());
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
            expected.to_be,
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
            let Some(constructor) = self.constructor(entity) else { return false };
            let shape = self.type_constructor(constructor.owner).map(|owner| &owner.shape);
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
