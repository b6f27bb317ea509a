//! The words for what `lower` finds wrong.

mod declarations;
mod fixity;
mod modules;
mod names;
mod older;
mod records;
mod terms;

use super::extensions::extension_off;
use crate::lower::fault::{Fault, Feature, Nearest};
use crate::source::{Diagnostic, Span, Spanned};
use crate::syntax::tree::Module;

/// The plain diagnostic for a fault of `module`. `habits` may know a better one.
pub fn word(module: &Module, &Spanned { value: ref fault, span }: &Spanned<Fault>) -> Diagnostic {
    match fault {
        &Fault::ExtensionOff(feature) => {
            extension_off(module.pragma_place, feature.extension(), span, feature_phrase(feature))
        }
        Fault::Name(fault) => names::name(span, fault),
        Fault::Type(fault) => names::written_type(span, fault),
        Fault::Import(fault) => modules::import(span, fault),
        Fault::Export(fault) => modules::export(span, fault),
        Fault::Declaration(fault) => declarations::declaration(&module.nodes, span, fault),
        Fault::Family(fault) => declarations::family(span, fault),
        Fault::Synonym(fault) => declarations::synonym(span, fault),
        Fault::Pragma(fault) => declarations::pragma(span, fault),
        Fault::Expression(fault) => terms::expression(span, fault),
        Fault::Pattern(fault) => terms::pattern(span, fault),
        Fault::Record(fault) => records::record(span, fault),
        Fault::Fixity(fault) => fixity::conflict(span, fault),
        Fault::Older(fault) => older::warning(span, fault),
    }
}

fn feature_phrase(feature: Feature) -> &'static str {
    match feature {
        Feature::InstanceSignature => "a type signature in an instance",
        Feature::KindVariable => "a variable in a kind",
        Feature::NPlusKPattern => "a pattern of the form `n + k`",
        Feature::PatternSignature => "a type signature in a pattern",
        Feature::Promotion => "a tick in a type",
        Feature::TypeLiteral => "a literal value in a type",
        Feature::TypeList => "a list of types",
        Feature::TypePattern => "a type argument in a pattern",
        Feature::ViewPattern => "a pattern with `->`",
    }
}

/// Suggests the nearest spelling, if there is one, in place of the diagnostic's help. A fix comes
/// with it if the span holds nothing but the `written` name.
fn did_you_mean(diagnostic: Diagnostic, written: &str, nearest: &Nearest) -> Diagnostic {
    let Some(nearest) = nearest else { return diagnostic };
    let diagnostic = diagnostic.with_help(format!("did you mean `{nearest}`?"));
    let span = bare(diagnostic.span, written);
    if span.range().len() != written.len() {
        return diagnostic;
    }
    diagnostic.with_fix(format!("change it to `{nearest}`"), span, nearest)
}

/// The span of the name `written`, without the parentheses or backquotes that `span` may include.
fn bare(span: Span, written: &str) -> Span {
    let enclosed = span.range().len() == written.len() + 2;
    if enclosed { Span { start: span.start + 1, end: span.end - 1 } } else { span }
}
