//! Faulty equations of type families and data families.

use super::Site;
use crate::infer::fault::FamilyFault;
use crate::source::{Code, Diagnostic};
use crate::types::print_whole;

impl Site<'_> {
    pub(super) fn family(&self, fault: &FamilyFault) -> Diagnostic {
        use FamilyFault::*;
        let message = match fault {
            Conflict { left, other } => {
                let message = format!(
                    "this instance for `{}` overlaps with another, and they do not agree",
                    self.show(left)
                );
                return self.with_other(self.error(Code::DuplicateInstance, message), other);
            }
            NotAFamily => {
                "an instance must be of a type family or data family, applied to types".to_owned()
            }
            OtherFamily(name) => format!(
                "this equation is for `{name}`, but it stands in the declaration of another family"
            ),
            WrongSort { family, is_data: true } => format!(
                "`{family}` is a data family, so its instances start with `data` or `newtype`"
            ),
            WrongSort { family, is_data: false } => {
                format!("`{family}` is a type family, so its instances start with `type`")
            }
            Closed(name) => {
                format!("`{name}` is a closed family: all its equations are in its declaration")
            }
            SurplusArguments(name) => {
                format!("this gives `{name}` more arguments than its declaration has parameters")
            }
            FamilyInPattern(argument) => {
                format!(
                    "`{}` has a type family in it, so the left side of an equation cannot match on it",
                    self.show(argument)
                )
            }
            Polymorphic(right) => format!(
                "`{}` has a `forall` or `=>`, so it cannot be the result of a type family",
                print_whole(right, self.naming).unwrap_or_else(|_| "...".to_owned())
            ),
            UnboundOnLeft(variable) => format!(
                "the left side of this equation does not determine `{}`",
                self.show(variable)
            ),
            NotInjective(name) => format!(
                "`{name}` promises that its result determines its arguments, but with this equation it does not"
            ),
            NoClassVariable(name) => {
                format!("the family `{name}` mentions none of its class's variables")
            }
            SpecificDefault(name) => {
                format!("the arguments in a default for `{name}` must be distinct variables")
            }
            OutsideInstance { family, class } => format!(
                "`{family}` belongs to the class `{class}`, so its instances go inside those of `{class}`"
            ),
            NotOfClass { family, class } => format!("the class `{class}` has no family `{family}`"),
            OtherArgument { actual, expected } => {
                format!(
                    "this has `{}` where the instance around it has `{}`",
                    self.show(actual),
                    self.show(expected)
                )
            }
        };
        self.error(Code::InvalidInstance, message)
    }
}
