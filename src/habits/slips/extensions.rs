//! Syntax of an extension that the file has not switched on, and that the grammar does not have.

use crate::habits::first_line::FirstLine;
use crate::source::{Diagnostic, Extension, Spanned};
use crate::syntax::fault::{Lacking, ParserState};
use crate::syntax::token::Kind;
use crate::wording::extensions::extension_off;
use crate::wording::syntax::lacking;

/// A rejected token that belongs to such an extension.
pub fn lacking_syntax(state: &ParserState, place: Spanned<&str>) -> Option<Diagnostic> {
    let (token, top) = (state.token(), state.tokens[state.start].kind);

    let previous = state.previous().map_or("", |previous| state.source(previous));
    let syntax = match token.kind {
        Kind::String if top == Kind::Import => Lacking::PackageImport,
        Kind::Constructor if previous == "pattern" => {
            return Some(extension_off(
                place,
                Extension::PatternSynonyms,
                token.span,
                "a pattern synonym",
            ));
        }

        Kind::Bar if state.previous_is(Kind::OpenBracket) => Lacking::Quotation,

        _ => return None,
    };
    Some(lacking(token.span, syntax))
}

/// A line whose first words belong to such an extension. `place` is where a new pragma goes.
pub fn lacking_declaration(start: &FirstLine, place: Spanned<&str>) -> Option<Diagnostic> {
    let first = start.first;
    Some(match start.words {
        ("#if" | "#ifdef" | "#ifndef" | "#else" | "#endif" | "#define" | "#include", _) => {
            lacking(first, Lacking::Preprocessor)
        }

        ("foreign", "import" | "export") if start.tokens[0].kind == Kind::Variable => {
            let extension = Extension::ForeignFunctionInterface;
            extension_off(place, extension, first, "a `foreign` declaration")
        }
        _ => return None,
    })
}
