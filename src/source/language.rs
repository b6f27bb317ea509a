//! Language editions and the extensions that we support.

/// An edition of Haskell: a starting set of extensions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// The Haskell 98 Report, as GHC reads it.
    Haskell98,
    /// The Haskell 2010 Report, as GHC reads it.
    Haskell2010,
    /// What GHC 9.2 and later use for a plain file.
    #[default]
    Ghc2021,
}

impl Language {
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "Haskell98" => Some(Self::Haskell98),
            "Haskell2010" => Some(Self::Haskell2010),
            "GHC2021" => Some(Self::Ghc2021),
            _ => None,
        }
    }

    fn extensions(self) -> u128 {
        use Extension::*;
        let common =
            bits(&[ImplicitPrelude, MonomorphismRestriction, StarIsType, TraditionalRecordSyntax]);
        common
            | match self {
                Self::Haskell98 => bits(&[
                    CUSKs,
                    DatatypeContexts,
                    DeepSubsumption,
                    NPlusKPatterns,
                    NondecreasingIndentation,
                ]),
                Self::Haskell2010 => bits(&[
                    CUSKs,
                    DatatypeContexts,
                    DeepSubsumption,
                    DoAndIfThenElse,
                    EmptyDataDecls,
                    ForeignFunctionInterface,
                    PatternGuards,
                ]),
                Self::Ghc2021 => bits(&[
                    BangPatterns,
                    BinaryLiterals,
                    ConstrainedClassMethods,
                    ConstraintKinds,
                    DeriveDataTypeable,
                    DeriveFoldable,
                    DeriveFunctor,
                    DeriveGeneric,
                    DeriveLift,
                    DeriveTraversable,
                    DoAndIfThenElse,
                    EmptyCase,
                    EmptyDataDecls,
                    EmptyDataDeriving,
                    ExistentialQuantification,
                    ExplicitForAll,
                    ExplicitNamespaces,
                    FlexibleContexts,
                    FlexibleInstances,
                    ForeignFunctionInterface,
                    GADTSyntax,
                    GeneralisedNewtypeDeriving,
                    HexFloatLiterals,
                    ImportQualifiedPost,
                    InstanceSigs,
                    KindSignatures,
                    MultiParamTypeClasses,
                    NamedFieldPuns,
                    NamedWildCards,
                    NumericUnderscores,
                    PatternGuards,
                    PolyKinds,
                    PostfixOperators,
                    RankNTypes,
                    ScopedTypeVariables,
                    StandaloneDeriving,
                    StandaloneKindSignatures,
                    TupleSections,
                    TypeApplications,
                    TypeOperators,
                    TypeSynonymInstances,
                ]),
            }
    }
}

macro_rules! extensions {
    ($($name:ident,)*) => {
        /// An extension that can be switched on and off, spelled as in a pragma.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Extension {
            $($name,)*
        }

        impl Extension {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$name => stringify!($name),)*
                }
            }
        }
    };
}

extensions! {
    AllowAmbiguousTypes, BangPatterns, BinaryLiterals, BlockArguments, CUSKs,
    ConstrainedClassMethods, ConstraintKinds, DataKinds, DatatypeContexts, DeepSubsumption,
    DefaultSignatures, DeriveAnyClass, DeriveDataTypeable, DeriveFoldable, DeriveFunctor,
    DeriveGeneric, DeriveLift, DeriveTraversable, DerivingStrategies, DerivingVia,
    DisambiguateRecordFields, DoAndIfThenElse, EmptyCase, EmptyDataDecls, EmptyDataDeriving,
    ExistentialQuantification, ExplicitForAll, ExplicitNamespaces, ExtendedDefaultRules,
    FlexibleContexts, FlexibleInstances, ForeignFunctionInterface, FunctionalDependencies,
    GADTSyntax, GADTs, GeneralisedNewtypeDeriving, HexFloatLiterals, ImplicitParams,
    ImplicitPrelude, ImportQualifiedPost, IncoherentInstances, InstanceSigs, KindSignatures,
    LambdaCase, LiberalTypeSynonyms, MonoLocalBinds, MonomorphismRestriction, MultiParamTypeClasses,
    MultiWayIf, NPlusKPatterns, NamedFieldPuns, NamedWildCards, NondecreasingIndentation,
    NullaryTypeClasses, NumericUnderscores, OverlappingInstances, OverloadedStrings,
    ParallelListComp, PartialTypeSignatures, PatternGuards, PatternSynonyms, PolyKinds,
    PostfixOperators, QuantifiedConstraints, RankNTypes, RecordWildCards, RoleAnnotations,
    ScopedTypeVariables, StandaloneDeriving, StandaloneKindSignatures, StarIsType,
    TraditionalRecordSyntax, TupleSections, TypeApplications, TypeFamilies, TypeFamilyDependencies,
    TypeOperators, TypeSynonymInstances, UndecidableInstances, UndecidableSuperClasses,
    UnicodeSyntax, ViewPatterns,
}

impl Extension {
    fn named(name: &str) -> Option<Self> {
        match name {
            "GeneralizedNewtypeDeriving" => Some(Self::GeneralisedNewtypeDeriving),
            "Rank2Types" | "PolymorphicComponents" => Some(Self::RankNTypes),
            "PatternSignatures" => Some(Self::ScopedTypeVariables),
            "RecordPuns" => Some(Self::NamedFieldPuns),
            _ => Self::ALL.iter().copied().find(|extension| extension.name() == name),
        }
    }

    fn implies(self) -> &'static [Self] {
        use Extension::*;
        match self {
            RankNTypes | ScopedTypeVariables | ExistentialQuantification => &[ExplicitForAll],
            FlexibleInstances => &[TypeSynonymInstances],
            FunctionalDependencies => &[MultiParamTypeClasses],
            MultiParamTypeClasses => &[ConstrainedClassMethods],
            TypeOperators => &[ExplicitNamespaces],
            GADTs => &[GADTSyntax, MonoLocalBinds],
            PolyKinds => &[KindSignatures],
            TypeFamilies => &[ExplicitNamespaces, KindSignatures, MonoLocalBinds],
            TypeFamilyDependencies => &[TypeFamilies],
            DerivingVia => &[DerivingStrategies],
            QuantifiedConstraints | LiberalTypeSynonyms => &[ExplicitForAll],
            DeriveTraversable => &[DeriveFunctor, DeriveFoldable],
            RecordWildCards => &[DisambiguateRecordFields],
            _ => &[],
        }
    }
}

fn bits(extensions: &[Extension]) -> u128 {
    extensions.iter().fold(0, |all, &extension| all | 1 << extension as u32)
}

/// An edition with extensions switched on and off. As in GHC, a switch outlasts a later change of edition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extensions {
    edition: u128,
    on: u128,
    off: u128,
}

/// A name that is no edition, and no extension that we support.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnknownExtension;

impl Extensions {
    pub fn new(language: Language) -> Self {
        Self { edition: language.extensions(), on: 0, off: 0 }
    }

    pub fn has(self, extension: Extension) -> bool {
        (self.edition | self.on) & !self.off & bits(&[extension]) != 0
    }

    /// Applies one word of a `LANGUAGE` pragma or `-X` flag: an edition, an extension or its `No` form.
    pub fn switch(&mut self, word: &str) -> Result<(), UnknownExtension> {
        if let Some(language) = Language::named(word) {
            self.edition = language.extensions();
        } else if let Some(extension) = Extension::named(word) {
            self.enable(extension);
        } else {
            let extension = word.strip_prefix("No").and_then(Extension::named);
            self.off |= bits(&[extension.ok_or(UnknownExtension)?]);
        }
        Ok(())
    }

    /// These extensions and one more.
    pub fn with(mut self, extension: Extension) -> Self {
        self.enable(extension);
        self
    }

    fn enable(&mut self, extension: Extension) {
        self.on |= bits(&[extension]);
        self.off &= !bits(&[extension]);
        if extension == Extension::StandaloneKindSignatures {
            self.off |= bits(&[Extension::CUSKs]);
        }
        for &implied in extension.implies() {
            self.enable(implied);
        }
    }
}
