//! What needs an extension, as the subject of a sentence.

use super::Site;
use crate::infer::fault::Feature;

impl Site<'_> {
    pub(super) fn feature(&self, feature: &Feature) -> String {
        let constraint = |constraint, which| {
            format!("the constraint `{}`, which {which},", self.show(constraint))
        };
        let phrase = match feature {
            Feature::FlexibleConstraint(it) => return constraint(it, "is not on a type variable"),
            Feature::LargeApplication(it) => {
                return format!(
                    "`{}`, which is no simpler than the left side of its equation,",
                    self.show(it)
                );
            }
            Feature::LargeConstraint(it) => {
                return constraint(it, "is no smaller than the instance's head");
            }
            Feature::InferredFlexibleConstraint(it) => {
                return format!("the inferred constraint `{}`", self.show(it));
            }
            Feature::NewtypeDeriving(class) => {
                return format!("deriving `{class}` from a newtype's field");
            }
            Feature::StockDeriving(class) => return format!("deriving `{class}`"),
            Feature::QuantifiedConstraint => "a constraint with `forall` or `=>` inside it",
            Feature::NestedQuantifier => "a `forall` or `=>` inside a type",
            Feature::PolymorphicSynonym => "a synonym for a type with `forall` or `=>`",
            Feature::ConstraintSynonym => "a synonym for a constraint",
            Feature::NestedConstraintTuple => "a tuple inside a context",
            Feature::EmptyData => "a data type without constructors",
            Feature::ExistentialConstructor => {
                "a constructor with a hidden type, a context or a result of its own"
            }
            Feature::ClassArity => "a class that does not have exactly one parameter",
            Feature::ConstrainedMethod => "a method's constraint on only the class's own variables",
            Feature::SynonymInstance => "an instance for a type synonym",
            Feature::FlexibleInstance => {
                "an instance for anything but a type constructor applied to distinct variables"
            }
            Feature::InstanceArity => {
                "an instance of a class that does not have exactly one parameter"
            }
            Feature::LiberalCoverage => {
                "an instance that meets a functional dependency only through its context"
            }
            Feature::AnyClassDeriving(class) => {
                return format!("deriving `{class}` from its defaults");
            }
            Feature::InferredContext => "a `_` for the context of an instance",
            Feature::ClassRoles => "a role other than nominal for a class",
            Feature::EmptyDeriving => "deriving for a type without constructors",
        };
        phrase.to_owned()
    }
}
