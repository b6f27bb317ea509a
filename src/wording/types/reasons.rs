//! Who needs a type, and where that can be seen.

use super::{TypeWording, ordinal, related};
use crate::infer::{Place, Reason};
use crate::source::{Related, Span};
use crate::trs::{Term, TermId};
use crate::types::{Store, known};

impl TypeWording<'_, '_> {
    /// A clause that says that something needs `what`.
    pub(super) fn demand(&self, reason: Reason, place: Place, what: &str) -> String {
        let program = self.source.program;
        match reason {
            Reason::Argument { function, index } => {
                self.argument_demand(function, index as usize, what)
            }
            Reason::Signature(span) => format!("{} asks for {what}", self.signature_name(span)),
            Reason::Definition(variable) => {
                format!("the rest of `{}` needs {what} here", program[variable].name)
            }
            Reason::Method(method) => format!("the class asks for {what} in `{}`", method.name),
            Reason::Subpattern { constructor, index } if constructor == known::CONS => {
                format!("the {} of this list is {what}", if index == 0 { "head" } else { "tail" })
            }
            Reason::Subpattern { constructor, index } => {
                format!(
                    "the {} field of `{}` is {what}",
                    ordinal(index as usize + 1),
                    constructor.name
                )
            }
            Reason::Field(field) => format!("the field `{}` holds {what}", field.name),
            Reason::Matched | Reason::Component | Reason::Element
                if matches!(place, Place::Pattern(_)) =>
            {
                format!("the value that it is matched against is {what}")
            }
            Reason::Matched => format!("the pattern needs {what}"),
            Reason::Condition => format!("the condition of an `if` must be {what}"),
            Reason::Guard => format!("a guard must be {what}"),
            Reason::Element => format!("each element of this list must be {what}"),
            Reason::Component => format!("this part of the tuple must be {what}"),
            Reason::Statement => format!("each step of this `do` block must be {what}"),
            Reason::Generator => {
                format!("the right side of `<-` in a list comprehension must be {what}")
            }
            Reason::Dependency(class) => {
                format!("a dependency of the class `{}` asks for {what}", class.name)
            }
            Reason::Main => format!("a program starts with an action: it must be {what}"),
            Reason::Applied { .. } | Reason::Open => format!("{what} is needed here"),
        }
    }

    fn argument_demand(&self, function: TermId, index: usize, what: &str) -> String {
        let (source, name) = (self.source, self.source.subject(Place::Term(function)));
        match self.built_in(function) {
            Some(construct) => format!("{construct} needs {what}"),
            None if source.is_infix(function) => {
                format!("{name} needs {what} on its {}", if index == 0 { "left" } else { "right" })
            }
            None => format!("{name} needs {what} as its {} argument", ordinal(index + 1)),
        }
    }

    /// The notation for which a library function stands.
    pub(super) fn built_in(&self, function: TermId) -> Option<&'static str> {
        let Term::Symbol(entity) = self.source.term(function) else { return None };
        match self.source.slice(self.source.span(function)).as_bytes() {
            [b'[', ..] if entity.name.as_str().starts_with("enumFrom") => Some("this range"),
            [b'-'] if *entity == known::NEGATE => Some("the minus sign"),
            _ => None,
        }
    }

    fn signature_name(&self, span: Span) -> String {
        match self.source.signature_around(span) {
            Some(declared) if !self.source.is_shared(declared) => {
                format!("the signature of `{}`", self.source.program[declared.variable].name)
            }
            Some(_) => "the signature".to_owned(),
            None => "the type annotation".to_owned(),
        }
    }

    /// Where the needed type comes from.
    pub(super) fn origin(&mut self, reason: Reason) -> Option<Related> {
        match reason {
            Reason::Argument { function, .. } => self.type_of(function),
            Reason::Signature(span) => Some(related(span, "the needed type comes from here")),
            _ => None,
        }
    }

    /// The type of a name, shown at its signature if the file has one.
    pub fn type_of(&mut self, name: TermId) -> Option<Related> {
        let (program, span) = (self.source.program, self.source.span(name));
        let (subject, scheme) = match *self.source.term(name) {
            Term::Variable(variable) => match self.checker.declared(variable) {
                Some(declared) => {
                    let span = program[declared.signature.body].span;
                    let message = format!("`{}` has this type", program[variable].name);
                    return Some(related(span, message));
                }
                None => (
                    program[variable].name,
                    Some(self.checker.scheme(variable)).filter(|&it| it != Store::ERROR)?,
                ),
            },
            Term::Symbol(entity) if self.built_in(name).is_none() => {
                let scheme = self.checker.portable_scheme(entity)?;
                (entity.name, self.checker.types().import(&scheme))
            }
            _ => return None,
        };
        let scheme = if self.checker.types().is_polymorphic(scheme) {
            scheme
        } else {
            self.with_context(scheme)
        };
        let [shown] = self.show([scheme]);
        Some(related(span, format!("`{subject}` has type `{shown}`")))
    }
}
