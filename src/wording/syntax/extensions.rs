//! Syntax that needs an extension, and syntax that tyrs does not support.

use super::error;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::fault::{Feature, Lacking, Unsupported};

/// A singular phrase for a feature, which is `written` so in the text.
pub(super) fn feature(feature: Feature, written: &str) -> String {
    let phrase = match feature {
        Feature::NumericUnderscore => "a `_` in a number",
        Feature::LambdaCase => "`\\case`",
        Feature::EmptyCase => "a `case` without alternatives",
        Feature::MultiWayIf => "an `if` with guards",
        Feature::UnindentedBranch => "a `then` or `else` that is not indented past its `if`",
        Feature::TypeArgument => "a type argument",
        Feature::KindArgument => "a kind argument",
        Feature::BangPattern => "a pattern with `!`",
        Feature::TupleSection => "a tuple with a part left out",
        Feature::ParallelComprehension => "a second `|` in a list comprehension",
        Feature::Record => "a record",
        Feature::FieldPun => "a field without `=` and a value",
        Feature::RecordWildcard => "`..` in a record",
        Feature::PostpositiveQualified => "`qualified` after the module's name",
        Feature::TypeNamespace => "`type` in an import or export list",
        Feature::DatatypeContext => "a context on a data type",
        Feature::GadtSyntax => "a data type with `where`",
        Feature::Forall => "`forall`",
        Feature::KindOfData => "a kind for a data type",
        Feature::KindOfVariable => "a kind for a type variable",
        Feature::KindInType => "a `::` inside a type",
        Feature::StandaloneKindSignature => "a `type` line with `::`",
        Feature::FunctionalDependency => "a `|` in the head of a class",
        Feature::StandaloneDeriving => "`deriving instance`",
        Feature::DerivingStrategy => "a way of deriving",
        Feature::SecondDerivingClause => "a second `deriving` clause",
        Feature::OperatorAsTypeName => "an operator as the name of a type",
        Feature::Family => "a type family",
        Feature::FamilyInstance => "an instance of a type family",
        Feature::NamedResult => "a name for the result of a family",
        Feature::RoleAnnotation => "a role annotation",
        Feature::DerivingVia => "`deriving via`",
        Feature::DefaultSignature => "a default signature",
        Feature::PatternSynonym => "a pattern synonym",
        Feature::Bundling => "`..` beside names in an export",
        Feature::NamespaceSpecifier => &format!("`{written}` before these names"),
        Feature::LazyField => "a `~` before a type",
        Feature::OperatorInType => {
            return format!("the operator `{}` in a type", written.trim_matches('`'));
        }
    };
    phrase.to_owned()
}

pub fn lacking(span: Span, syntax: Lacking) -> Diagnostic {
    let (what, extension) = match syntax {
        Lacking::CApi => ("`capi`", "CApiFFI"),
        Lacking::Interruptible => ("`interruptible`", "InterruptibleFFI"),
        Lacking::InvisibleBinder => ("a parameter with `@`", "TypeAbstractions"),
        Lacking::PackageImport => ("a package name in an import", "PackageImports"),
        Lacking::Preprocessor => ("a preprocessor line", "CPP"),
        Lacking::Quotation => ("a quotation", "TemplateHaskell"),
    };
    error(span, format!("{what} needs the extension {extension}, which is off"))
        .with_help(format!("GHC can switch {extension} on, but tyrs does not support it"))
}

pub(super) fn unsupported(span: Span, syntax: &Unsupported) -> Diagnostic {
    let what = match syntax {
        Unsupported::Extension(name) => &format!("the extension {name}"),
        Unsupported::Flag(flag) => &format!("the flag `{flag}`"),
        Unsupported::Pragma(word) => &format!("the `{word}` pragma"),
        Unsupported::SafeImport => "`import safe`",
        Unsupported::CallingConvention => "this calling convention",
        Unsupported::RuleTypeVariables => {
            "a rule that binds type variables, but gives no variable a type,"
        }
    };
    let code = match syntax {
        Unsupported::Extension(_) | Unsupported::Flag(_) => Code::UnsupportedExtension,
        _ => Code::UnsupportedConstruct,
    };
    Diagnostic::new(code, span, format!("{what} is not supported"))
}
