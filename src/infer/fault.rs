//! The failures that have only one possible cause. Their types are copied out of the store, so
//! that they stay as they were when the fault was found.

use crate::source::{Extension, Name, Span, Spanned};
use crate::types::{Entity, PartId, Role, Type};

/// How many of the values that no rule takes are shown.
pub const EXAMPLES: usize = 3;

#[derive(Clone, Debug)]
pub enum Fault {
    ExtensionOff { extension: Extension, feature: Feature },
    Kind(KindFault),
    Type(TypeFault),
    Declaration(DeclarationFault),
    Instance(InstanceFault),
    Family(FamilyFault),
    Deriving(DerivingFault),
    Role(RoleFault),
    Foreign(ForeignFault),
    Term(TermFault),
    Warning(Warning),
    Unsupported(Unsupported),
    Limit(Limit),
}

/// A use of something that needs an extension.
#[derive(Clone, Debug)]
pub enum Feature {
    QuantifiedConstraint,
    NestedQuantifier,
    PolymorphicSynonym,
    ConstraintSynonym,
    NestedConstraintTuple,
    FlexibleConstraint(Type),
    InferredFlexibleConstraint(Type),

    EmptyData,
    ExistentialConstructor,
    ClassArity,
    ConstrainedMethod,
    SynonymInstance,
    FlexibleInstance,
    InstanceArity,
    /// A constraint of an instance that is no smaller than its head.
    LargeConstraint(Type),
    /// A family application in an equation that is no smaller than the left side.
    LargeApplication(Type),
    LiberalCoverage,
    NewtypeDeriving(Name),
    StockDeriving(Name),
    AnyClassDeriving(Name),
    EmptyDeriving,
    /// `deriving instance _ =>`.
    InferredContext,
    ClassRoles,
}

#[derive(Clone, Debug)]
pub enum KindFault {
    /// A written type has another kind than its place needs.
    Mismatch {
        subject: Type,
        actual: Type,
        expected: Type,
        slip: Option<ArrowSlip>,
    },
    /// Two kinds that only families or given equalities could have made equal.
    Unequal {
        actual: Type,
        expected: Type,
    },
    SurplusKindArgument(Type),
    TooManyArguments {
        head: Type,
        accepted: usize,
        given: usize,
    },
    Unsaturated {
        head: Type,
        is_family: bool,
        arity: usize,
        given: usize,
    },
    AppliedQuantifier,
    TypeAsKind,
    /// The parameters of a declaration do not fit its standalone kind signature.
    Signature {
        name: Name,
        kind: Type,
    },
    DataResult(Name),
    /// A variable comes before one that its kind mentions.
    Telescope {
        name: Type,
        kind: Type,
    },
    /// Nothing decides a kind in this type, and no variable can stand for it.
    Uninferrable(Type),
    /// A kind variable of a declaration's head turned out to be this type, or another of its variables.
    NotAVariable {
        name: Name,
        meaning: Type,
    },
    /// A type or constructor stands in a kind within the recursive group that declares it.
    UsedInOwnGroup(Name),
    Unpromotable(Name),
    /// A constructor of one of the module's data instances stands in one of its type declarations.
    InstanceConstructor(Name),
}

/// One arrow written for the other. `gap` is the text between the two sides.
#[derive(Clone, Copy, Debug)]
pub enum ArrowSlip {
    /// `Eq a -> a`; with `parenthesised`, the gap starts with a closing parenthesis.
    ConstraintBeforeArrow { gap: Span, parenthesised: bool },
    /// `Int => Int`.
    TypeBeforeContextArrow { gap: Span },
}

/// A well-kinded type that is not valid.
#[derive(Clone, Debug)]
pub enum TypeFault {
    PolymorphicArgument(Type),
    /// `forall a ->` in the type of a value.
    VisibleQuantifier,
    ConstraintInKind,
    MisplacedImplicitParameter,
    /// The conclusion of a quantified constraint.
    QuantifiedHead(Type),
    /// A `TypeError`, by its message.
    Custom(Type),
    Ambiguous {
        scheme: Type,
        class: Option<Name>,
    },
}

#[derive(Clone, Debug)]
pub enum DeclarationFault {
    /// `as_data` is the span of the declaration, if it reads like that of a data type.
    SynonymCycle {
        names: Vec<Spanned<Name>>,
        as_data: Option<Span>,
    },
    SuperclassCycle(Vec<Spanned<Name>>),
    VariableSuperclass(Name),
    DatatypeContextInGadtSyntax,
    ExistentialNewtype,
    ConstructorResult {
        owner: Name,
        result: Type,
    },
    FieldTypesDiffer {
        label: Name,
        other: Span,
    },
    DefaultNotNumeric(Type),
    DefaultWithoutEquations(Name),
    DefaultSignatureDiffers(Name),
    RecursivePattern(Name),
    /// The signature of a pattern synonym has fewer arrows than its definition has parameters.
    PatternArity(usize),
    PolymorphicPattern,
    ExistentialInResult,
}

#[derive(Clone, Debug)]
pub enum InstanceFault {
    BuiltIn(Name),
    FamilyInHead(Type),
    OfTypeable,
    NotAClass,
    /// The coverage condition of a functional dependency fails.
    Undetermined {
        class: Name,
        variable: Type,
    },
    /// It repeats another, or else contradicts it on a functional dependency.
    Conflict {
        head: Type,
        is_duplicate: bool,
        other: OtherInstance,
    },
}

#[derive(Clone, Debug)]
pub enum FamilyFault {
    NotAFamily,
    /// An equation in one family's declaration is for this other one.
    OtherFamily(Name),
    /// `type instance` for a data family, or the reverse.
    WrongSort {
        family: Name,
        is_data: bool,
    },
    Closed(Name),
    SurplusArguments(Name),
    FamilyInPattern(Type),
    Polymorphic(Type),
    UnboundOnLeft(Type),
    Conflict {
        left: Type,
        other: OtherInstance,
    },
    NotInjective(Name),
    NoClassVariable(Name),
    SpecificDefault(Name),
    OutsideInstance {
        family: Name,
        class: Name,
    },
    NotOfClass {
        family: Name,
        class: Name,
    },
    /// An argument of an associated family is not the class instance's.
    OtherArgument {
        actual: Type,
        expected: Type,
    },
}

#[derive(Clone, Debug)]
pub enum OtherInstance {
    /// In this module, or in the one with this origin.
    Written {
        origin: Option<Name>,
        span: Span,
    },
    Bundled(Type),
}

#[derive(Clone, Debug)]
pub enum DerivingFault {
    NotUnaryClass(Type),
    Kind {
        class: Name,
        owner: Name,
        kind: Type,
    },
    MentionsDroppedParameter,
    /// `Traversable`, where only deriving it would decide the kind of a parameter.
    OpenContainerKind,
    Underivable {
        head: Type,
        obstacle: Obstacle,
    },
}

/// Why an instance with a valid head cannot be derived.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle {
    NotData,
    Abstract,
    NotNewtype,
    /// The field of a newtype cannot be eta-reduced as far as the instance needs.
    EtaReduction,
    /// The class has this associated data family.
    DataFamily(Name),
    /// This associated family lacks the class's last parameter, or has it in a kind.
    FamilyParameter(Name),
    /// The right side of its equation would have a `forall`, or a variable that the left lacks.
    FamilyEquation(Name),
    /// A constructor has a hidden type or a context, which `Rep` cannot show.
    Unrepresentable,
    NotEnumeration,
    NotEnumerationOrProduct,
    NotStock,
    ExistentialConstructor,
    PolymorphicField,
    ConstrainedParameter,
    FunctionField,
    ContravariantField,
    ParameterNotLast,
}

#[derive(Clone, Debug)]
pub enum RoleFault {
    /// An annotation for a synonym or a family.
    Misplaced(Name),
    Count {
        owner: Name,
        expected: usize,
        given: usize,
    },
    TooPermissive {
        owner: Name,
        parameter: Type,
        written: Role,
        needed: Role,
    },
}

#[derive(Clone, Debug)]
pub enum ForeignFault {
    NotCName(Name),
    Constrained,
    WrapperForm,
    DynamicForm,
    AddressForm,
    Unmarshallable(Type),
}

#[derive(Clone, Debug)]
pub enum TermFault {
    ExistentialSelector(Name),
    UnidirectionalSynonym(Name),
    /// A signature has wildcards, and PartialTypeSignatures is off. This is the whole type.
    Wildcard(Type),
    /// A variable of a partial signature cannot be just any type.
    PartialVariable {
        name: Name,
        scheme: Type,
    },
    /// The root of `graph` is the inferred scheme, with a constraint that its partial signature lacks.
    PartialContext {
        graph: Type,
        constraint: PartId,
    },
    LazyExistential,
    /// A type argument for something of this type, which has no variable left.
    SurplusTypeArgument(Type),
    /// The monomorphism restriction forbids the context in this variable's signature.
    RestrictedSignature(Name),
}

#[derive(Clone, Debug)]
pub enum Warning {
    /// Each set would complete the instance.
    MissingMethods {
        class: Name,
        sets: Vec<Vec<Name>>,
    },
    /// `graph` holds the scheme of `name` and the constraint in it that no instance can meet.
    Unsatisfiable {
        name: Name,
        graph: Type,
        scheme: PartId,
        constraint: PartId,
    },
    /// Only the older GHC's libraries have an instance for this constraint.
    OlderInstance(Type),
    /// An instance has this superclass only through a constraint that is no smaller than its head.
    CircularSuperclass(Type),
    /// The head of an instance that today's libraries have too, and the older GHC's do not.
    NewerInstance(Type),
    /// An instance does not meet a superclass that the older GHC's `class` does not have.
    NewerSuperclass {
        class: Name,
        superclass: Type,
    },
    Unreachable(Matcher, Unreachable),
    /// `patterns` is the number of patterns in each rule. There is one more than [`EXAMPLES`] if some are left out.
    Uncovered {
        matcher: Matcher,
        patterns: usize,
        examples: Vec<Uncovered>,
    },
}

/// What a list of rules belongs to.
#[derive(Clone, Copy, Debug)]
pub enum Matcher {
    Function(Name),
    Case,
    /// `\cases`, or a lambda.
    Cases,
    If,
    /// The guards of a pattern binding.
    Binding,
}

/// Why a right side is never used.
#[derive(Clone, Copy, Debug)]
pub enum Unreachable {
    /// Earlier rules match all that its patterns do.
    Covered,
    /// What is known of the matched value rules its patterns out.
    Excluded,
    /// No value of the matched type has the form of its patterns.
    Inaccessible,
    /// One of the guards before it always holds.
    AfterGuard,
    /// Its guard never holds.
    Guard,
}

/// Arguments that no rule takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Uncovered {
    /// Heads with their arities, in prefix order. `None`, and whatever is not listed, is anything.
    pub heads: Vec<Option<(Head, usize)>>,
    /// A rule matches, but its guards may all fail.
    pub guarded: bool,
}

/// The outermost form of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Constructor(Entity),
    Tuple,
    Character(u32),
    /// A number or an overloaded string by its text, and whether it is negated.
    Literal(Name, bool),
}

#[derive(Clone, Copy, Debug)]
pub enum Unsupported {
    /// A bundled value or type that needs unboxed types.
    LibraryType(Name),
}

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    TypeSize,
    Steps,
    Reductions,
    /// For a constraint of this class.
    InstanceDepth(Option<Name>),
}

macro_rules! into_fault {
    ($($variant:ident($source:ty),)*) => {$(
        impl From<$source> for Fault {
            fn from(fault: $source) -> Self {
                Self::$variant(fault)
            }
        }
    )*};
}

into_fault! {
    Kind(KindFault),
    Type(TypeFault),
    Declaration(DeclarationFault),
    Instance(InstanceFault),
Family(FamilyFault),
    Deriving(DerivingFault),
    Role(RoleFault),
    Foreign(ForeignFault),
    Term(TermFault),
    Warning(Warning),
    Unsupported(Unsupported),
    Limit(Limit),
}
