//! Syntax beyond the Haskell Report: what an extension allows, and what tyrs cannot read.

use crate::source::Extension;

/// Syntax that is allowed only while an extension is on.
#[derive(Clone, Copy, Debug)]
pub enum Feature {
    NumericUnderscore,
    LambdaCase,
    EmptyCase,
    MultiWayIf,
    UnindentedBranch,
    TypeArgument,
    KindArgument,
    BangPattern,
    TupleSection,
    ParallelComprehension,
    Record,
    FieldPun,
    RecordWildcard,
    PostpositiveQualified,
    TypeNamespace,
    DatatypeContext,
    GadtSyntax,
    Forall,
    KindOfData,
    KindOfVariable,
    KindInType,
    StandaloneKindSignature,
    FunctionalDependency,
    StandaloneDeriving,
    DerivingStrategy,
    SecondDerivingClause,
    OperatorAsTypeName,
    OperatorInType,
    Family,
    FamilyInstance,
    NamedResult,
    RoleAnnotation,
    DerivingVia,
    DefaultSignature,
    PatternSynonym,
    Bundling,
    NamespaceSpecifier,
    LazyField,
}

impl Feature {
    pub fn extension(self) -> Extension {
        match self {
            Self::NumericUnderscore => Extension::NumericUnderscores,
            Self::LambdaCase => Extension::LambdaCase,
            Self::EmptyCase => Extension::EmptyCase,
            Self::MultiWayIf => Extension::MultiWayIf,
            Self::UnindentedBranch => Extension::DoAndIfThenElse,
            Self::TypeArgument | Self::KindArgument => Extension::TypeApplications,
            Self::BangPattern => Extension::BangPatterns,
            Self::TupleSection => Extension::TupleSections,
            Self::ParallelComprehension => Extension::ParallelListComp,
            Self::Record => Extension::TraditionalRecordSyntax,
            Self::FieldPun => Extension::NamedFieldPuns,
            Self::RecordWildcard => Extension::RecordWildCards,
            Self::PostpositiveQualified => Extension::ImportQualifiedPost,
            Self::TypeNamespace | Self::NamespaceSpecifier => Extension::ExplicitNamespaces,
            Self::DatatypeContext => Extension::DatatypeContexts,
            Self::GadtSyntax => Extension::GADTSyntax,
            Self::Forall => Extension::ExplicitForAll,
            Self::KindOfData | Self::KindOfVariable | Self::KindInType => Extension::KindSignatures,
            Self::StandaloneKindSignature => Extension::StandaloneKindSignatures,
            Self::FunctionalDependency => Extension::FunctionalDependencies,
            Self::StandaloneDeriving => Extension::StandaloneDeriving,
            Self::DerivingStrategy | Self::SecondDerivingClause => Extension::DerivingStrategies,
            Self::OperatorAsTypeName | Self::OperatorInType => Extension::TypeOperators,
            Self::Family | Self::FamilyInstance => Extension::TypeFamilies,
            Self::NamedResult => Extension::TypeFamilyDependencies,
            Self::RoleAnnotation => Extension::RoleAnnotations,
            Self::DerivingVia => Extension::DerivingVia,
            Self::DefaultSignature => Extension::DefaultSignatures,
            Self::PatternSynonym | Self::Bundling => Extension::PatternSynonyms,
            Self::LazyField => Extension::StrictData,
        }
    }
}

/// An expression that needs parentheses in an application, unless `BlockArguments` is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockForm {
    Do,
    Case,
    Lambda,
    Let,
    If,
}

/// Syntax of an extension that tyrs lacks. The file has not switched it on, or it would have been
/// refused at the pragma, so GHC rejects the file too.
#[derive(Clone, Copy, Debug)]
pub enum Lacking {
    CApi,
    Interruptible,
    /// `data T @k`.
    InvisibleBinder,
    PackageImport,
    Preprocessor,
    Quotation,
}

/// What GHC may accept, but tyrs cannot judge.
#[derive(Debug)]
pub enum Unsupported {
    Extension(String),
    Flag(String),
    /// A pragma such as `SOURCE`, by its word in capitals.
    Pragma(String),
    SafeImport,
    CallingConvention,
    /// A rewrite rule that binds type variables, and gives none of its other variables a type.
    RuleTypeVariables,
}
