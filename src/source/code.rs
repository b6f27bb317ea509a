//! The stable name of each kind of diagnostic.

use super::Severity;

macro_rules! codes {
    ($($variant:ident $text:literal $severity:ident,)*) => {
        /// Programs match on a code's text: add to these, and never rename one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }

            pub fn severity(self) -> Severity {
                match self {
                    $(Self::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    // Reading files
    UnreadableFile "unreadable-file" Error,
    BinaryFile "binary-file" Error,
    InvalidEncoding "invalid-encoding" Error,
    InternalError "internal-error" Error,
    // Syntax
    SyntaxError "syntax-error" Error,
    InvalidCharacter "invalid-character" Error,
    InvalidLiteral "invalid-literal" Error,
    InvalidPragma "invalid-pragma" Error,
    LiterateError "literate-error" Error,
    ExtensionOff "extension-off" Error,
    FixityConflict "fixity-conflict" Error,
    InvalidPattern "invalid-pattern" Error,
    // Scopes and modules
    UnboundName "unbound-name" Error,
    AmbiguousName "ambiguous-name" Error,
    DuplicateName "duplicate-name" Error,
    DuplicateSignature "duplicate-signature" Error,
    MissingBinding "missing-binding" Error,
    ConstructorArity "constructor-arity" Error,
    EquationArity "equation-arity" Error,
    InvalidDeclaration "invalid-declaration" Error,
    InvalidRecord "invalid-record" Error,
    UnknownMethod "unknown-method" Error,
    InvalidImport "invalid-import" Error,
    InvalidExport "invalid-export" Error,
    ImportCycle "import-cycle" Error,
    ModuleNameMismatch "module-name-mismatch" Error,
    FailedImport "failed-import" Error,
    MissingMain "missing-main" Error,
    // Kinds and declarations
    KindMismatch "kind-mismatch" Error,
    CyclicSynonym "cyclic-synonym" Error,
    CyclicClass "cyclic-class" Error,
    SynonymArity "synonym-arity" Error,
    InvalidType "invalid-type" Error,
    InvalidInstance "invalid-instance" Error,
    DuplicateInstance "duplicate-instance" Error,
    CannotDerive "cannot-derive" Error,
    InvalidDefault "invalid-default" Error,
    InvalidForeign "invalid-foreign" Error,
    // Types
    TypeMismatch "type-mismatch" Error,
    InfiniteType "infinite-type" Error,
    SignatureTooGeneral "signature-too-general" Error,
    EscapingType "escaping-type" Error,
    MissingInstance "missing-instance" Error,
    MissingConstraint "missing-constraint" Error,
    OverlappingInstances "overlapping-instances" Error,
    AmbiguousType "ambiguous-type" Error,
    TypedHole "typed-hole" Error,
    CustomTypeError "custom-type-error" Error,
    // Warnings
    MissingPatterns "missing-patterns" Warning,
    UnreachablePattern "unreachable-pattern" Warning,
    MissingMethod "missing-method" Warning,
    MissingField "missing-field" Warning,
    UnsatisfiableConstraint "unsatisfiable-constraint" Warning,
    NonstandardEncoding "nonstandard-encoding" Warning,
    SkippedSignature "skipped-signature" Warning,
    OlderGhcOnly "older-ghc-only" Warning,
    // What we cannot judge
    UnsupportedExtension "unsupported-extension" Unsupported,
    UnsupportedConstruct "unsupported-construct" Unsupported,
    UnknownModule "unknown-module" Unsupported,
    LimitExceeded "limit-exceeded" Unsupported,
}
