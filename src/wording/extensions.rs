//! The error for syntax whose extension is off.

use crate::source::{Code, Diagnostic, Extension, Span, Spanned};

/// The error, with the fix that adds the pragma. `what` is a singular phrase such as "a tuple
/// section". `place` is where a pragma goes, and what must precede it on its line.
pub fn extension_off(
    place: Spanned<&str>,
    extension: Extension,
    span: Span,
    what: &str,
) -> Diagnostic {
    let name = extension.name();
    let pragma = format!("{{-# LANGUAGE {name} #-}}");
    let message = format!("{what} needs the extension {name}, which is off");
    Diagnostic::new(Code::ExtensionOff, span, message).with_fix(
        format!("add `{pragma}`"),
        place.span,
        format!("{}{pragma}\n", place.value),
    )
}
