//! Syntax of an extension that the file has not switched on, and that the grammar does not have.

use crate::habits::first_line::FirstLine;
use crate::source::{Diagnostic, Extension, Spanned};
use crate::syntax::fault::{Lacking, ParserState};
use crate::syntax::token::Kind;
use crate::wording::extensions::extension_off;
use crate::wording::syntax::{error, lacking, quoted};

/// A rejected token that belongs to such an extension.
pub fn lacking_syntax(state: &ParserState) -> Option<Diagnostic> {
    let (token, top) = (state.token(), state.tokens[state.start].kind);
    let starts_member = state.stack.len() == 1
        && state.item() == state.at
        && matches!(top, Kind::Class | Kind::Instance);
    let previous = state.previous().map_or("", |previous| state.source(previous));
    let syntax = match token.kind {
        Kind::Type | Kind::Data | Kind::Newtype if starts_member => Lacking::AssociatedType,
        Kind::Default if starts_member => Lacking::DefaultSignature,
        Kind::Variable if state.source(token) == "via" => Lacking::DerivingVia,
        Kind::String if top == Kind::Import => Lacking::PackageImport,
        Kind::Constructor if previous == "pattern" => Lacking::PatternSynonym,
        Kind::Bar if state.previous_is(Kind::OpenBracket) => Lacking::Quotation,
        Kind::Tilde if state.in_type() => Lacking::LazyField,
        Kind::Integer | Kind::String if state.in_type() => {
            let error = error(
                token.span,
                format!("this {} is a value, and cannot stand in a type", quoted(state, token)),
            );
            return Some(error.with_help(
                "values in types need the extension DataKinds, which tyrs does not support",
            ));
        }
        _ => return None,
    };
    Some(lacking(token.span, syntax))
}

/// A line whose first words belong to such an extension. `place` is where a new pragma goes.
pub fn lacking_declaration(start: &FirstLine, place: Spanned<&str>) -> Option<Diagnostic> {
    let (first, both) = (start.first, || start.first.to(start.tokens[1].span));
    Some(match start.words {
        ("#if" | "#ifdef" | "#ifndef" | "#else" | "#endif" | "#define" | "#include", _) => {
            lacking(first, Lacking::Preprocessor)
        }
        ("type" | "data" | "newtype", "family" | "instance") => {
            lacking(both(), Lacking::TypeFamily)
        }
        ("type", "role") => lacking(both(), Lacking::RoleAnnotation),
        ("foreign", "import" | "export") if start.tokens[0].kind == Kind::Variable => {
            let extension = Extension::ForeignFunctionInterface;
            extension_off(place, extension, first, "a `foreign` declaration")
        }
        _ => return None,
    })
}
