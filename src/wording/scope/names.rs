//! Names and type variables that are unbound, ambiguous or bound twice.

use super::{bare, did_you_mean};
use crate::lower::fault::{Clue, NameFault, NameSource, TypeFault};
use crate::lower::{is_constructor, spelling};
use crate::source::{Code, Diagnostic, Span, Suggestion};
use crate::syntax::tree::Path;
use crate::types::Namespace;

pub fn name(span: Span, fault: &NameFault) -> Diagnostic {
    let error = |code, message: String| Diagnostic::new(code, span, message);
    match *fault {
        NameFault::Unbound { namespace, path, ref clue } => unbound(span, namespace, path, clue),
        NameFault::Ambiguous { path, ref sources } => ambiguous(span, path, sources),
        NameFault::DefinedTwice { name, first, by_equations } => {
            let error = error(Code::DuplicateName, format!("`{name}` is defined more than once"))
                .with_related(first, "it is first defined here");
            let help = "a name has one value, and a function's equations must stand together";
            if by_equations { error.with_help(help) } else { error }
        }
        NameFault::BoundTwice { name, first, in_comprehension } => {
            let place =
                if in_comprehension { "this parallel comprehension" } else { "these patterns" };
            let message = format!("the variable `{name}` is bound more than once in {place}");
            error(Code::DuplicateName, message)
                .with_related(first, "it is first bound here")
                .with_help(
                    "give them different names; to require equal values, test them with `==`",
                )
        }
        NameFault::QualifiedBinder(path) => {
            let message = format!("the qualified name `{}` can't be defined", spelling(path));
            error(Code::InvalidDeclaration, message).with_help(format!("write `{}`", path.name))
        }
    }
}

fn unbound(span: Span, namespace: Namespace, path: Path, clue: &Clue) -> Diagnostic {
    let written = spelling(path);
    let (what, confusion) = match namespace {
        Namespace::Type => ("the type or class ", "a value, not a type"),
        Namespace::Value if is_constructor(path.name) => {
            ("the constructor ", "a type or class, not a value")
        }
        Namespace::Value => ("", "a type, not a value"),
    };
    let message = format!("{what}`{written}` is not in scope");
    let error = Diagnostic::new(Code::UnboundName, bare(span, &written), message);
    match clue {
        Clue::OtherNamespace => error.with_help(format!("`{written}` is {confusion}")),
        &Clue::OtherEquation(definition) => error
            .with_related(definition, "this one is local to another equation")
            .with_help("a `where` belongs only to the one equation just above it"),
        Clue::ExportedBy(module) => {
            error.with_help(format!("it is in `{module}`: give a file that has `import {module}`"))
        }
        Clue::Spelling { nearest, unknown_qualifier } => {
            let mut error = did_you_mean(error, &written, nearest);
            let qualifier = nearest.as_ref().and_then(|nearest| nearest.strip_suffix(&written));
            if qualifier.is_some_and(|qualifier| qualifier.ends_with('.')) {
                error.suggestion = Some(Suggestion::Qualified);
            }
            if let Some(qualifier) = unknown_qualifier {
                let rest = error.help.take().map(|help| format!("; {help}")).unwrap_or_default();
                error.help = Some(format!("no module is imported as `{qualifier}`{rest}"));
            }
            error
        }
    }
}

fn ambiguous(span: Span, path: Path, sources: &[NameSource]) -> Diagnostic {
    let phrase = |source: &NameSource| match source {
        NameSource::Defined(_) => "the one defined in this file".to_owned(),
        NameSource::Imported { module, .. } => format!("the one from `{module}`"),
    };
    let choices = sources.iter().map(phrase).collect::<Vec<_>>().join(" or ");
    let message = format!("`{}` is ambiguous: it could be {choices}", spelling(path));
    let mut error = Diagnostic::new(Code::AmbiguousName, span, message);
    for &source in sources {
        error = match source {
            NameSource::Defined(span) => error.with_related(span, "one is defined here"),
            NameSource::Imported { span: Some(span), .. } => {
                error.with_related(span, "one is imported here")
            }
            NameSource::Imported { span: None, .. } => error,
        };
    }
    let [first, .., NameSource::Imported { module, .. }] = sources else { return error };
    let hiding = format!("import {module} hiding ({})", path.name.prefix_form());
    error.with_help(match first {
        NameSource::Defined(_) => format!("rename yours, or hide the other with `{hiding}`"),
        NameSource::Imported { .. } => format!("qualify the name, or hide one with `{hiding}`"),
    })
}

pub fn written_type(span: Span, fault: &TypeFault) -> Diagnostic {
    let error = |code, message: &str| Diagnostic::new(code, span, message);
    let unbound =
        |name| error(Code::UnboundName, &format!("the type variable `{name}` is not in scope"));
    match *fault {
        TypeFault::UnboundVariable { name, ref nearest } => {
            let help = "here a type variable must first be named, as a parameter or after `forall`";
            did_you_mean(unbound(name).with_help(help), name.as_str(), nearest)
        }
        TypeFault::VariableInPatternBinding(name) => unbound(name).with_help(
            "a pattern binding can't introduce one; write the signature on its own line",
        ),
        TypeFault::UsedBeforeBound(name) => {
            let message = format!("the type variable `{name}` is used before it is bound");
            error(Code::UnboundName, &message)
        }
        TypeFault::BoundTwice { name, first } => {
            let message = format!("the type variable `{name}` is bound more than once");
            error(Code::DuplicateName, &message).with_related(first, "it is first bound here")
        }
        TypeFault::Wildcard => error(Code::InvalidType, "`_` leaves a gap in this type")
            .with_help("write a type or a type variable in its place"),
        TypeFault::InferredVariable(name) => {
            error(Code::InvalidType, &format!("`{name}` can't stand in braces here"))
        }
        TypeFault::PromotedPatternSynonym(name) => error(
            Code::InvalidType,
            &format!("`{name}` is a pattern synonym, so it can't be used as a type"),
        ),
        TypeFault::QuantifiedVia => error(
            Code::InvalidType,
            "the type after `via` can't have a context, or a `forall` inside it",
        ),
        TypeFault::ListByName { .. } => error(Code::UnboundName, "the type `List` is not in scope"),
    }
}
