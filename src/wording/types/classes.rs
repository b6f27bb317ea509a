//! A class constraint that is not met.

use super::phrases::{class_phrase, is_fractional, is_whole};
use super::{TypeWording, is_numeric, related};
use crate::infer::{Need, Place, Shortfall};
use crate::source::{Code, Diagnostic, Span};
use crate::types::{Entity, TypeId, known};

/// As in `Problem::Unsolved`.
#[derive(Clone, Copy)]
pub(super) struct Unsolved {
    pub constraint: TypeId,
    pub original: TypeId,
    pub need: Need,
    pub shortfall: Shortfall,
    pub enclosing: Option<Span>,
}

impl TypeWording<'_, '_> {
    pub(super) fn unsolved(&mut self, place: Place, unsolved: Unsolved) -> Diagnostic {
        let Unsolved { constraint, original, need, shortfall, enclosing } = unsolved;
        let (span, user) = (place.span(self.source.program), self.user(place, need));
        if let Some(error) = self.custom_error(place, constraint) {
            return error;
        }
        if let Some(error) = self.uncoercible(span, &user, unsolved) {
            return error;
        }
        let [shown, first] = self.show([constraint, original]);
        let message = match self.checker.types().head_constructor(constraint) {
            Some(known::EQUALITY | known::HETEROGENEOUS_EQUALITY) => Some((
                Code::TypeMismatch,
                format!("{user} needs `{shown}`, but the two types are not known to be equal"),
            )),
            Some(known::IMPLICIT_PARAMETER) => Some((
                Code::MissingConstraint,
                format!("{user} needs the implicit parameter `{shown}`, and nothing binds it"),
            )),
            _ => None,
        };
        if let Some((code, message)) = message {
            return Diagnostic::new(code, span, message);
        }
        let single = match self.checker.types().spine(constraint).1[..] {
            [argument] => {
                self.checker.types().head_constructor(constraint).map(|class| (class, argument))
            }
            _ => None,
        };
        let is_about_variables = !self.checker.types().variables(&[constraint]).is_empty()
            && !self.checker.types().needs_flexible_contexts(constraint);
        let mut diagnostic = match (shortfall, single) {
            (Shortfall::Ambiguous, _) => return self.ambiguous(span, &user, &shown, single),
            (Shortfall::Overlapping, _) => Diagnostic::new(
                Code::OverlappingInstances,
                span,
                format!("{user} needs `{shown}`, and more than one instance fits"),
            )
            .with_help(
                "remove one of the instances, or mark the more specific one `{-# OVERLAPPING #-}`",
            ),
            (Shortfall::Missing, _) if is_about_variables && self.has_skolem(constraint) => {
                let diagnostic = Diagnostic::new(
                    Code::MissingConstraint,
                    span,
                    format!("{user} needs the constraint `{shown}`"),
                );
                match enclosing {
                    Some(enclosing) => diagnostic
                        .with_related(enclosing, format!("this does not promise `{shown}`")),
                    None => diagnostic,
                }
            }
            (Shortfall::Missing, Some((class, argument)))
                if is_numeric(class) && matches!(need, Need::Use | Need::Literal) =>
            {
                self.not_a_number(place, &user, need, class, argument)
            }
            (Shortfall::Missing, _) => {
                let phrase = single
                    .and_then(|(class, argument)| Some((class, argument, class_phrase(class)?)));
                let message = match phrase.filter(|_| need == Need::Use) {
                    Some((class, argument, phrase)) => {
                        format!(
                            "{user} needs {phrase}, but {}",
                            uncapitalised(&self.no_instance(class, argument))
                        )
                    }
                    None => format!("{user} needs an instance `{shown}`, and there is none"),
                };
                Diagnostic::new(Code::MissingInstance, span, message)
            }
        };
        if shown != first {
            diagnostic.message += &format!("\n`{shown}` is needed for `{first}`");
        }
        if let Some((class, argument)) = single.filter(|_| diagnostic.code == Code::MissingInstance)
        {
            self.add_declaration(&mut diagnostic, class, argument, need);
        }
        diagnostic
    }

    /// What a sentence calls the thing that wants a constraint.
    fn user(&self, place: Place, need: Need) -> String {
        let call = match place {
            Place::Term(term) => self.source.call(term),
            _ => None,
        };
        match (need, call) {
            (Need::Do, _) => "this `do` block".to_owned(),
            (Need::FailablePattern, _) => {
                format!("{} can fail to match, so the `do` block", self.source.subject(place))
            }
            (Need::Superclass(class), _) => format!("this instance of `{}`", class.name),
            (Need::Deriving(class), _) => format!("deriving `{}`", class.name),
            (_, Some(call)) => self
                .built_in(call.function)
                .map_or_else(|| self.source.subject(Place::Term(call.function)), str::to_owned),
            _ => self.source.subject(place),
        }
    }

    fn has_skolem(&mut self, constraint: TypeId) -> bool {
        self.checker
            .types()
            .variables(&[constraint])
            .into_iter()
            .any(|variable| !self.is_metavariable(variable))
    }

    /// A sentence that says that a type is not in a class.
    pub(super) fn no_instance(&mut self, class: Entity, argument: TypeId) -> String {
        let [shown] = self.show([argument]);
        match self.checker.types().as_function(argument) {
            Some(_) => format!("A function (here `{shown}`) has no `{}` instance", class.name),
            None => format!("There is no `{}` instance for `{shown}`", class.name),
        }
    }

    fn add_declaration(
        &mut self,
        diagnostic: &mut Diagnostic,
        class: Entity,
        argument: TypeId,
        need: Need,
    ) {
        let own = self
            .checker
            .types()
            .head_constructor(argument)
            .filter(|it| it.origin == self.source.program.origin);
        if let Some((own, span)) =
            own.and_then(|own| Some((own, self.checker.type_constructor(own)?.span?)))
        {
            let message = format!("`{}` is declared here", own.name);
            diagnostic.related.push(related(span, message));
        }
        diagnostic.help = match need {
            Need::Superclass(subclass) => Some(format!(
                "every type in the class `{}` must also be in `{}`",
                subclass.name, class.name
            )),
            Need::Use if self.checker.types().as_function(argument).is_some() => {
                Some("a function may be missing an argument".to_owned())
            }
            _ => None,
        };
    }

    fn not_a_number(
        &mut self,
        place: Place,
        user: &str,
        need: Need,
        class: Entity,
        argument: TypeId,
    ) -> Diagnostic {
        let ([shown], number) = (self.show([argument]), class_phrase(class).unwrap_or_default());
        let other = match self.noun(argument) {
            _ if self.is_string(argument) => "a string".to_owned(),
            noun => noun.unwrap_or(format!("`{shown}`")),
        };
        let message = match (need, place) {
            (Need::Literal, Place::Pattern(_)) => format!(
                "{user} matches {number}, but the value that it is matched against is {other}"
            ),
            (Need::Literal, _) => format!("{user} is {number}, but {other} is needed here"),
            _ => format!("{user} works on {number}, but here it is used with {other}"),
        };
        Diagnostic::new(Code::TypeMismatch, place.span(self.source.program), message)
    }

    fn ambiguous(
        &mut self,
        span: Span,
        user: &str,
        shown: &str,
        single: Option<(Entity, TypeId)>,
    ) -> Diagnostic {
        let classes = single.map(|(_, argument)| self.classes_of(argument)).unwrap_or_default();
        if classes.iter().copied().any(is_whole) && classes.iter().copied().any(is_fractional) {
            let message =
                format!("{user} works on a number that would have to be both whole and fractional");
            return Diagnostic::new(Code::TypeMismatch, span, message);
        }
        let message = format!(
            "nothing says which type {user} works on here\nIt needs `{shown}`, so the choice matters"
        );
        Diagnostic::new(Code::AmbiguousType, span, message)
            .with_help("say which type you mean, with a signature or an annotation")
    }
}

fn uncapitalised(sentence: &str) -> String {
    sentence[..1].to_lowercase() + &sentence[1..]
}
