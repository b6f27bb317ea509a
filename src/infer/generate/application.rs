//! Applications, type applications and sections.

use super::Generator;
use crate::infer::fault::TermFault;
use crate::infer::solve::Expected;
use crate::infer::{Event, Need, Place, Reason};
use crate::source::{Extension, deeper};
use crate::trs::{Form, Rule, Term, TermId};
use crate::types::{Node, Store, TypeId, TypeIds, ValueRole, Visibility, known};

/// How far to look into a term for a sign of a higher-rank type.
const LOOK_AHEAD: usize = 32;

impl Generator<'_, '_> {
    /// The type of the head of an application, with its quantifiers.
    pub(super) fn head_scheme(&mut self, term: TermId) -> TypeId {
        let node = self.terms.get(term);
        match &node.value {
            Term::Variable(variable) => self.variables[*variable].scheme,
            Term::Symbol(entity) => {
                let scheme = self.symbol(*entity, node.span);
                if self.environment.constructor(*entity).is_some_and(|it| !it.buildable) {
                    self.log.fault(node.span, TermFault::UnidirectionalSynonym(entity.name));
                    return Store::ERROR;
                }
                if scheme == Store::ERROR
                    && matches!(
                        self.environment.role(*entity),
                        Some(
                            ValueRole::Field { selectable: false, .. }
                                | ValueRole::PatternField { .. }
                        )
                    )
                {
                    self.log.fault(node.span, TermFault::ExistentialSelector(entity.name));
                }
                scheme
            }
            Term::ImplicitParameter(name) => {
                let own = self.store.meta();
                let constraint = self.store.implicit_parameter(*name, own);
                let place = self.terms.place(term);
                self.solver().want_for_use(&[constraint], place, Need::Use);
                own
            }
            Term::Annotated(inner, signature) => self.check_annotated(*inner, signature),
            _ => self.infer(term),
        }
    }

    /// Whether a `forall` may stand inside the term's type. Only then can the textbook rules,
    /// and the ordinary type of `$`, fall short.
    pub(super) fn may_be_higher_rank(&mut self, mut term: TermId) -> bool {
        let terms = self.terms;
        for _ in 0..LOOK_AHEAD {
            let mut scheme = match &terms[term].value {
                Term::Variable(variable) => self.variables[*variable].scheme,
                Term::Symbol(entity) => self.symbol(*entity, terms[term].span),
                Term::Annotated(..) => return true,
                Term::Apply { function, arguments, .. } => {
                    term = if self.is_dollar(*function) { arguments[0] } else { *function };
                    continue;
                }
                Term::Let(_, body) => {
                    term = *body;
                    continue;
                }
                Term::If { then, .. } => {
                    term = *then;
                    continue;
                }
                Term::Rules { rules, .. } if !rules.is_empty() => {
                    if self.has_annotated_pattern(&rules[0]) {
                        return true;
                    }
                    term = rules[0].bodies[0].value;
                    continue;
                }
                _ => return false,
            };
            while let Some(body) = self.store.quantified_body(scheme) {
                scheme = body;
            }
            return self.store.is_polymorphic(scheme);
        }
        false
    }

    pub(super) fn has_annotated_pattern(&self, rule: &Rule) -> bool {
        rule.patterns.iter().any(|&pattern| self.is_annotated(pattern))
    }

    fn is_dollar(&self, term: TermId) -> bool {
        matches!(self.terms[term].value, Term::Symbol(known::DOLLAR))
    }

    pub(super) fn is_type_argument(&self, term: TermId) -> bool {
        matches!(self.terms[term].value, Term::TypeArgument(_))
    }

    pub(super) fn application(
        &mut self,
        term: TermId,
        form: Form,
        function: TermId,
        arguments: &[TermId],
        expected: Expected,
    ) {
        // `runST $ do ...` is typed as a plain application, which `$`'s own type would not allow.
        if form == Form::Infix
            && self.is_dollar(function)
            && !self.changes.is_changed(function)
            && self.may_be_higher_rank(arguments[0])
        {
            return self.application(term, Form::Prefix, arguments[0], &arguments[1..], expected);
        }
        let place = self.terms.place(term);
        let (parameters, result) = if self.has_textbook_rule(function, arguments, expected) {
            let (head, parameters) = self.unfold(expected.ty, arguments.len(), place);
            self.check(function, Expected::new(head, Reason::Open));
            (parameters, expected.ty)
        } else {
            let (parameters, result) = self.parameters(function, arguments, place);
            self.fit(expected, result, place);
            (parameters, result)
        };
        if form == Form::LeftSection && !self.environment.has(Extension::PostfixOperators) {
            self.take_argument(result, 1, place);
        }
        let terms = self.terms;
        let values = arguments
            .iter()
            .filter(|&&argument| !matches!(terms[argument].value, Term::TypeArgument(_)));
        for ((&argument, &parameter), index) in values.zip(&parameters).zip(0..) {
            self.check_polymorphic(
                argument,
                Expected::new(parameter, terms.argument(function, index)),
            );
        }
    }

    /// The same constraints as [`Self::unfold`]'s, solved by reading them off the head's type.
    fn parameters(
        &mut self,
        function: TermId,
        mut arguments: &[TermId],
        place: Place,
    ) -> (TypeIds, TypeId) {
        let mut parameters = TypeIds::new();
        let mut rest = self.head_instance(function, &mut arguments);
        while let [_, later @ ..] = arguments {
            let (parameter, result) = self.take_argument(rest, parameters.len() as u32, place);
            parameters.push(parameter);
            (rest, arguments) = (result, later);
            if self.store.is_polymorphic(rest)
                || arguments.first().is_some_and(|&next| self.is_type_argument(next))
            {
                rest = self.apply_types(rest, &mut arguments, place);
            }
        }
        (parameters, rest)
    }

    /// The head's type, instantiated with the type arguments that follow it, which are taken off.
    fn head_instance(&mut self, function: TermId, arguments: &mut &[TermId]) -> TypeId {
        let place = self.terms.place(function);
        if self.changes.is_relaxed(Place::Term(function)) {
            *arguments = &arguments[arguments
                .iter()
                .take_while(|&&argument| self.is_type_argument(argument))
                .count()..];
            return self.store.meta();
        }
        if self.changes.is_changed(function) {
            let found = self.infer(function);
            return self.apply_types(found, arguments, place);
        }
        if !matches!(
            self.terms[function].value,
            Term::Variable(_) | Term::Symbol(_) | Term::Annotated(..)
        ) {
            if let Term::Apply { function: inner, arguments: types, .. } =
                &self.terms.get(function).value
                && types.iter().all(|&argument| self.is_type_argument(argument))
            {
                // `(f @a) @b` is `f @a @b`.
                let all: Vec<TermId> = types.iter().chain(arguments.iter()).copied().collect();
                let mut rest = &all[..];
                let instance = deeper(|| self.head_instance(*inner, &mut rest));
                *arguments = &arguments[arguments.len() - rest.len()..];
                return instance;
            }
            let found = self.infer(function);
            return self.apply_types(found, arguments, place);
        }
        self.log.record(|| Event::Enter(place));
        let scheme = self.head_scheme(function);
        let instance = self.apply_types(scheme, arguments, place);
        self.log.record(|| Event::Leave(instance));
        instance
    }

    fn apply_types(
        &mut self,
        mut scheme: TypeId,
        arguments: &mut &[TermId],
        place: Place,
    ) -> TypeId {
        while let [first, later @ ..] = arguments
            && let Term::TypeArgument(written) = self.terms[*first].value
        {
            let Some(quantifier) = self.store.as_forall(scheme) else {
                if self.store.view(scheme) != Node::Error {
                    let fault = TermFault::SurplusTypeArgument(self.store.export(scheme));
                    self.log.fault(self.terms[*first].span, fault);
                }
                (scheme, *arguments) = (Store::ERROR, later);
                continue;
            };
            let Some(&variable) = quantifier.variables.first() else {
                self.solver().want_all(&quantifier.context, place, Need::Use);
                scheme = quantifier.body;
                continue;
            };
            let binder = self.store.bound_binder(variable);
            let image = if binder.visibility == Visibility::Inferred {
                self.store.meta_of_kind(binder.kind)
            } else {
                *arguments = later;
                self.kinds().check_argument(written, binder.kind)
            };
            scheme = self.store.instantiate_first(quantifier, image);
        }
        self.solver().instantiate(scheme, place)
    }

    /// The parameter and result of something that has had `count` arguments and gets one more.
    fn take_argument(&mut self, function: TypeId, count: u32, place: Place) -> (TypeId, TypeId) {
        self.store.as_function(function).unwrap_or_else(|| {
            let (from, to) = (self.store.meta(), self.store.meta());
            let arrow = self.store.function(from, to);
            if self.equate(Expected::new(arrow, Reason::Applied { count }), function, place) {
                (from, to)
            } else {
                (from, Store::ERROR)
            }
        })
    }

    pub(super) fn right_section(
        &mut self,
        term: TermId,
        operator: TermId,
        operand: TermId,
        expected: Expected,
    ) {
        let place = self.terms.place(term);
        let whole = self.infer(operator);
        let (left, rest) = self.take_argument(whole, 0, place);
        let rest = if self.store.as_forall(rest).is_some() {
            self.solver().instantiate(rest, place)
        } else {
            rest
        };
        let (right, result) = self.take_argument(rest, 1, place);
        let section = self.store.function(left, result);
        self.fit(expected, section, place);
        self.check_polymorphic(
            operand,
            Expected::new(right, Reason::Argument { function: operator, index: 1 }),
        );
    }
}
