//! Faulty instances, written or derived.

use super::Site;
use crate::infer::fault::{DerivingFault, InstanceFault, Obstacle, OtherInstance};
use crate::source::{Code, Diagnostic, Name, Related};
use crate::trs::Binding;

/// The methods that people usually define, where a class leaves the choice.
const USUAL: [&str; 7] = ["==", "compare", "<>", "mempty", "<*>", "traverse", "readsPrec"];

impl Site<'_> {
    pub(super) fn instance(&self, fault: &InstanceFault) -> Diagnostic {
        let message = match fault {
            InstanceFault::BuiltIn(class) => format!(
                "the language itself decides where `{class}` holds, so this instance cannot be written"
            ),
            InstanceFault::FamilyInHead(family) => {
                format!(
                    "an instance cannot be for `{}`, because that is a type family, which is computed rather than matched",
                    self.show(family)
                )
            }
            InstanceFault::OfTypeable => {
                "every type is `Typeable` already, and no instance can be written".to_owned()
            }
            InstanceFault::NotAClass => {
                "an instance must be of a class applied to types, as in `instance Eq T`".to_owned()
            }
            InstanceFault::Undetermined { class, variable } => format!(
                "this instance breaks a functional dependency of `{class}`: nothing determines `{}`",
                self.show(variable)
            ),

            InstanceFault::Conflict { head, is_duplicate, other } => {
                let problem = if *is_duplicate {
                    "is declared twice"
                } else {
                    "contradicts another on a functional dependency"
                };
                let message = format!("the instance `{}` {problem}", self.show(head));
                return self.with_other(self.error(Code::DuplicateInstance, message), other);
            }
        };
        self.error(Code::InvalidInstance, message)
    }

    pub(super) fn with_other(&self, mut error: Diagnostic, other: &OtherInstance) -> Diagnostic {
        match *other {
            OtherInstance::Written { origin, span } => {
                error.related.push(Related {
                    origin,
                    span,
                    message: "the other instance".to_owned(),
                });
            }
            OtherInstance::Bundled(ref head) => {
                error.help = Some(format!("the library has `instance {}`", self.show(head)));
            }
        }
        error
    }

    /// Names the smallest of the sets that would complete an instance.
    pub(super) fn missing_methods(&self, class: Name, sets: &[Vec<Name>]) -> Diagnostic {
        let is_top_level = |&&name: &&Name| {
            self.program[self.program.top].definitions.iter().any(|it| {
                matches!(it.binding, Binding::Function { variable, .. } if self.program[variable].name == name)
            })
        };
        let missing = sets.iter().rev().min_by_key(|set| {
            let is_usual = set.iter().any(|name| USUAL.contains(&name.as_str()));
            (set.len(), !set.iter().any(|name| is_top_level(&name)), !is_usual)
        });
        let missing = || missing.into_iter().flatten();
        let names: Vec<_> = missing().map(|name| format!("`{name}`")).collect();
        let message = format!("this instance of `{class}` does not define {}", names.join(", "));
        let help = missing().find(is_top_level).map(|name| {
            format!("`{name}` is defined outside it: indent the equations to put them inside")
        });
        Diagnostic { help, ..self.error(Code::MissingMethod, message) }
    }

    pub(super) fn deriving(&self, fault: &DerivingFault) -> Diagnostic {
        let message = match fault {
            DerivingFault::NotUnaryClass(class) => {
                format!(
                    "`{}` cannot be derived: it is not a class that lacks just one argument",
                    self.show(class)
                )
            }
            DerivingFault::Kind { class, owner, kind } => format!(
                "`{class}` cannot be derived for `{owner}`: the class is for types of the kind `{}`",
                self.show(kind)
            ),
            DerivingFault::MentionsDroppedParameter => {
                "the last arguments, which this instance has to leave out, must be variables that it mentions nowhere else".to_owned()
            }
            DerivingFault::OpenContainerKind => {
                let message = "GHC cannot derive `Traversable` here, because the kind of a parameter is left open";
                return self.error(Code::CannotDerive, message).with_help(
                    "give the parameters that hold values their kind, as in `(f :: Type -> Type)`",
                );
            }
            DerivingFault::Underivable { head, obstacle } => {
                format!("`{}` cannot be derived: {}", self.show(head), reason(*obstacle))
            }
        };
        self.error(Code::CannotDerive, message)
    }
}

fn reason(obstacle: Obstacle) -> String {
    let reason = match obstacle {
        Obstacle::DataFamily(family) => {
            return format!("its data family `{family}` cannot be taken from another instance");
        }
        Obstacle::FamilyParameter(family) => {
            return format!(
                "its family `{family}` must have the class's last parameter as an argument, and in no kind"
            );
        }
        Obstacle::FamilyEquation(family) => {
            return format!(
                "the equation of `{family}` would have a `forall` or an unbound variable on its right"
            );
        }
        Obstacle::Unrepresentable => {
            "a constructor has a hidden type, a context or a result of its own"
        }
        Obstacle::NotData => "it is not for a data type, a newtype or an instance of a data family",
        Obstacle::Abstract => "not all of the type's constructors are in scope",
        Obstacle::NotNewtype => "the `newtype` strategy needs a newtype",
        Obstacle::EtaReduction => {
            "the field's type must end in the parameters that the instance leaves out, and not use them elsewhere"
        }
        Obstacle::NotEnumeration => "the type must have constructors, none of them with fields",
        Obstacle::NotEnumerationOrProduct => {
            "the type must have just one constructor, or only constructors without fields"
        }
        Obstacle::NotStock => "only the standard classes, such as `Eq`, `Ord` and `Show`, can be",
        Obstacle::ExistentialConstructor => {
            "a constructor has a hidden type or a context; a standalone `deriving instance` may work"
        }
        Obstacle::PolymorphicField => "a field has a polymorphic type",
        Obstacle::ConstrainedParameter => "a constraint mentions the last parameter",
        Obstacle::FunctionField => "a field is a function of the last parameter",
        Obstacle::ContravariantField => "a field takes the last parameter as a function's argument",
        Obstacle::ParameterNotLast => {
            "a field uses the last parameter other than as a type's last argument"
        }
    };
    reason.to_owned()
}
