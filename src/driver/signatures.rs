//! Printing the types that a check found.

use super::Analysis;
use super::pipeline::Typed;
use super::report::{self, Signature};
use crate::source::{Diagnostic, SourceFile, Span};
use crate::types::{self, Synonyms, TooLarge, Type};
use crate::wording::too_large_to_print;

/// A type with the user's synonyms, and without.
pub fn printed(typed: &Typed<'_>, scheme: &Type) -> Result<[String; 2], TooLarge> {
    let print = |synonyms| types::print(scheme, &typed.scope, synonyms);
    Ok([print(Synonyms::Keep)?, print(Synonyms::Expand)?])
}

/// The type of the query if there is one, or else of each top-level value that has one.
/// `notes` gets a diagnostic for each that is too large to print.
pub fn signatures(analysis: &Analysis<'_>, notes: &mut Vec<Diagnostic>) -> Vec<Signature> {
    let Typed { program, checked, .. } = analysis.typed;
    // `shift` is where `file` starts in the analysed text.
    let mut describe =
        |name: &str, scheme: &Type, declared, file: &SourceFile, span: Span, shift| {
            if scheme.has_error() {
                return None;
            }
            let Ok([written, expanded]) = printed(analysis.typed, scheme) else {
                let place = Span::new(span.range().start + shift, span.range().end + shift);
                notes.push(too_large_to_print(name, place));
                return None;
            };
            let span = report::Span::new(file, span);
            Some(Signature { name: name.to_owned(), written, expanded, declared, span })
        };
    if let Some(query) = analysis.pipeline.query {
        let is_sound = !checked.diagnostics.iter().any(|found| {
            super::outcome::is_fault(found) && found.span.range().start >= query.start
        });
        let (text, scheme) = (&query.file.text, checked.query.as_ref().filter(|_| is_sound));
        let whole = Span::new(0, text.len());
        let found =
            scheme.and_then(|s| describe(text.trim(), s, false, &query.file, whole, query.start));
        return found.into_iter().collect();
    }
    let found = checked.signatures.iter().filter_map(|inferred| {
        let variable = &program[inferred.variable];
        let (name, scheme) = (variable.name.as_str(), &inferred.scheme);
        describe(name, scheme, inferred.declared, analysis.file, variable.span, 0)
    });
    found.collect()
}
