//! Language editions and the extensions that we support.

use std::ops::BitOr;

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
    /// GHC2021 with GADTs, DataKinds, LambdaCase and a few more, since GHC 9.10.
    Ghc2024,
}

impl Language {
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "Haskell98" => Some(Self::Haskell98),
            "Haskell2010" => Some(Self::Haskell2010),
            "GHC2021" => Some(Self::Ghc2021),
            "GHC2024" => Some(Self::Ghc2024),
            _ => None,
        }
    }

    fn extensions(self) -> Set {
        use Extension::*;
        let common = Set::of(&[
            ImplicitPrelude,
            MonomorphismRestriction,
            StarIsType,
            TraditionalRecordSyntax,
        ]);
        common
            | match self {
                Self::Haskell98 => Set::of(&[
                    CUSKs,
                    DatatypeContexts,
                    DeepSubsumption,
                    NPlusKPatterns,
                    NondecreasingIndentation,
                ]),
                Self::Haskell2010 => Set::of(&[
                    CUSKs,
                    DatatypeContexts,
                    DeepSubsumption,
                    DoAndIfThenElse,
                    EmptyDataDecls,
                    ForeignFunctionInterface,
                    PatternGuards,
                ]),
                Self::Ghc2021 => Set::of(&[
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
                Self::Ghc2024 => {
                    Self::Ghc2021.extensions()
                        | Set::of(&[
                            DataKinds,
                            DerivingStrategies,
                            DisambiguateRecordFields,
                            ExplicitNamespaces,
                            GADTs,
                            LambdaCase,
                            MonoLocalBinds,
                            RoleAnnotations,
                        ])
                }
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
    AllowAmbiguousTypes, AutoDeriveTypeable, BangPatterns, BinaryLiterals, BlockArguments, CUSKs,
    ConstrainedClassMethods, ConstraintKinds, DataKinds, DatatypeContexts, DeepSubsumption,
    DefaultSignatures, DeriveAnyClass, DeriveDataTypeable, DeriveFoldable, DeriveFunctor,
    DeriveGeneric, DeriveLift, DeriveTraversable, DerivingStrategies, DerivingVia,
    DisambiguateRecordFields, DoAndIfThenElse, EmptyCase, EmptyDataDecls, EmptyDataDeriving,
    ExistentialQuantification, ExplicitForAll, ExplicitNamespaces, ExtendedDefaultRules,
    FlexibleContexts, FlexibleInstances, ForeignFunctionInterface, FunctionalDependencies,
    GADTSyntax, GADTs, GeneralisedNewtypeDeriving, HexFloatLiterals, ImplicitParams,
    ImplicitPrelude, ImportQualifiedPost, IncoherentInstances, InstanceSigs, KindSignatures,
    LambdaCase, LiberalTypeSynonyms, MonoLocalBinds, MonomorphismRestriction, MultiParamTypeClasses,
    MultiWayIf, NPlusKPatterns, NamedFieldPuns, NamedWildCards, NegativeLiterals,
    NondecreasingIndentation, NullaryTypeClasses, NumericUnderscores, OverlappingInstances,
    OverloadedStrings, ParallelListComp, PartialTypeSignatures, PatternGuards, PatternSynonyms,
    PolyKinds, PostfixOperators, QuantifiedConstraints, RankNTypes, RecordWildCards,
    RoleAnnotations, ScopedTypeVariables, StandaloneDeriving, StandaloneKindSignatures, StarIsType,
    Strict, StrictData, TraditionalRecordSyntax, TupleSections, TypeApplications, TypeFamilies,
    TypeFamilyDependencies, TypeInType, TypeOperators, TypeSynonymInstances, UndecidableInstances,
    UndecidableSuperClasses, UnicodeSyntax, ViewPatterns,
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
            TypeInType => &[DataKinds, PolyKinds],
            Strict => &[StrictData],
            AutoDeriveTypeable => &[DeriveDataTypeable],
            DerivingVia => &[DerivingStrategies],
            QuantifiedConstraints | LiberalTypeSynonyms => &[ExplicitForAll],
            DeriveTraversable => &[DeriveFunctor, DeriveFoldable],
            RecordWildCards => &[DisambiguateRecordFields],
            _ => &[],
        }
    }
}

/// A set of extensions, with room for all that GHC has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Set([u64; 3]);

impl Set {
    fn of(extensions: &[Extension]) -> Self {
        let mut set = Self::default();
        extensions.iter().for_each(|&extension| set.put(extension, true));
        set
    }

    fn has(&self, extension: Extension) -> bool {
        self.0[extension as usize / 64] >> (extension as usize % 64) & 1 == 1
    }

    fn put(&mut self, extension: Extension, is_member: bool) {
        let (word, bit) = (&mut self.0[extension as usize / 64], extension as usize % 64);
        *word = *word & !(1 << bit) | u64::from(is_member) << bit;
    }
}

impl BitOr for Set {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] | other.0[index]))
    }
}

/// An edition with extensions switched on and off. As in GHC, a switch outlasts a later change of edition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extensions {
    on: Set,
    /// Those that have been switched either way, and so no longer follow the edition.
    switched: Set,
}

/// A name that is no edition, and no extension that we support.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnknownExtension;

impl Extensions {
    pub fn new(language: Language) -> Self {
        Self { on: language.extensions(), switched: Set::default() }
    }

    pub fn has(self, extension: Extension) -> bool {
        self.on.has(extension)
    }

    /// Applies one word of a `LANGUAGE` pragma or `-X` flag: an edition, an extension or its `No` form.
    pub fn switch(&mut self, word: &str) -> Result<(), UnknownExtension> {
        if let Some(language) = Language::named(word) {
            let edition = language.extensions();
            for &extension in Extension::ALL.iter().filter(|&&it| !self.switched.has(it)) {
                self.on.put(extension, edition.has(extension));
            }
        } else if let Some(extension) = Extension::named(word) {
            self.enable(extension);
        } else {
            let extension = word.strip_prefix("No").and_then(Extension::named);
            self.set(extension.ok_or(UnknownExtension)?, false);
        }
        Ok(())
    }

    /// These extensions and one more.
    pub fn with(mut self, extension: Extension) -> Self {
        self.enable(extension);
        self
    }

    fn set(&mut self, extension: Extension, is_on: bool) {
        self.on.put(extension, is_on);
        self.switched.put(extension, true);
    }

    fn enable(&mut self, extension: Extension) {
        self.set(extension, true);
        if extension == Extension::StandaloneKindSignatures {
            self.set(Extension::CUSKs, false);
        }
        for &implied in extension.implies() {
            self.enable(implied);
        }
    }
}
