//! Types of the wrong kind.

use super::Site;
use crate::infer::fault::KindFault;
use crate::source::{Code, Diagnostic};
use crate::types::{Part, Type, known};

impl Site<'_> {
    pub(super) fn kind(&self, fault: &KindFault) -> Diagnostic {
        let message = match fault {
            KindFault::Mismatch { subject, actual, expected, .. } => self.kind_mismatch(subject, actual, expected),
            KindFault::Unequal { actual, expected } => {
                format!("this has the kind `{}`, but `{}` is needed here", self.show(actual), self.show(expected))
            }
            KindFault::SurplusKindArgument(applied) => format!("`{}` has no kind variable for this `@` to fill in", self.show(applied)),
            KindFault::Telescope { name, kind } => format!(
                "the variables around `{}` are in an order that cannot work\nEach must come after those that its kind mentions, here in `{}`",
                self.show(name),
                self.show(kind)
            ),
            KindFault::Uninferrable(within) => format!("nothing decides one of the kinds in `{}`\nGive it with an annotation or with `@`", self.show(within)),
            KindFault::NotAVariable { name, meaning } => {
                format!("`{name}` has to stand for any kind, whatever the other variables are, but here it is `{}`", self.show(meaning))
            }
            KindFault::UsedInOwnGroup(name) => format!("`{name}` cannot be used in a kind here, because its own declaration depends on this one"),
            KindFault::InstanceConstructor(name) => format!("`{name}` belongs to a data instance, so only another module's type declarations can use it as a type"),
KindFault::Unpromotable(name) => format!("`{name}` cannot be used as a type: only a data constructor without a context can"),
            KindFault::TooManyArguments { head, accepted, given } => {
                format!("`{}` takes {}, but here it has {given}", self.show(head), type_arguments(*accepted))
            }
            KindFault::Unsaturated { head, is_family, arity, given } => {
let what = if *is_family { "family" } else { "synonym" };
                let (head, needed) = (self.show(head), type_arguments(*arity));
                let message = format!("the type {what} `{head}` needs {needed}, but here it has {given}");
                return self.error(Code::SynonymArity, message);
            }
            KindFault::AppliedQuantifier => "a type with `forall` or `=>` cannot take type arguments".to_owned(),
            KindFault::TypeAsKind => "a list or tuple cannot be used as a kind without the extension DataKinds\nA kind is built from `Type`, `Constraint` and `->`".to_owned(),
            KindFault::Signature { name, kind } => {
                format!("the parameters of `{name}` do not fit its kind `{}`", self.show(kind))
            }
            KindFault::DataResult(name) => format!("`{name}` must have the kind `Type` once it has its parameters"),
        };
        self.error(Code::KindMismatch, message)
    }

    fn kind_mismatch(&self, subject: &Type, actual: &Type, expected: &Type) -> String {
        let (shown, (given, result), (wanted, goal)) =
            (self.show(subject), arity(actual), arity(expected));
        match (result, goal) {
            (Part::Constructor(known::CONSTRAINT), Part::Constructor(known::TYPE)) => format!(
                "`{shown}` is a class or constraint, but a type is needed here\nA class belongs before `=>`, as in `Eq a => a -> Bool`"
            ),
            (Part::Constructor(known::TYPE), Part::Constructor(known::CONSTRAINT)) => {
                format!("`{shown}` is a type, but a class is needed here")
            }
            _ if given > wanted && !matches!(goal, Part::Variable { .. }) => match given - wanted {
                1 => format!("`{shown}` needs one more type argument here"),
                missing => format!("`{shown}` needs {missing} more type arguments here"),
            },
            _ => format!(
                "`{shown}` has the kind `{}`, but `{}` is needed here",
                self.show(actual),
                self.show(expected)
            ),
        }
    }
}

/// How many arguments a kind takes, and what it then gives.
fn arity(kind: &Type) -> (usize, &Part) {
    let (mut count, mut rest) = (0, kind.expanded(kind.root));
    while let Part::Function(_, result) = kind[rest] {
        (count, rest) = (count + 1, kind.expanded(result));
    }
    (count, &kind[rest])
}

fn type_arguments(count: usize) -> String {
    match count {
        0 => "no type arguments".to_owned(),
        1 => "one type argument".to_owned(),
        _ => format!("{count} type arguments"),
    }
}
