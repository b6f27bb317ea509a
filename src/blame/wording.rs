//! A failure in words.

use crate::infer::{Checker, Failure, Problem, Reason, Shortfall};
use crate::source::{Code, Diagnostic};
use crate::types::{Clash, Node, Printer, Synonyms, TypeId};

/// The plain conflict, at the place where it was met.
pub fn conflict(checker: &mut Checker, failure: &Failure) -> Diagnostic {
    let span = failure.place.span(checker.program);
    match failure.problem {
        Problem::Stated(ref diagnostic) => (**diagnostic).clone(),
        Problem::Hole { name, expected } => Diagnostic::new(
            Code::TypedHole,
            span,
            format!("the hole `{name}` needs a value of type `{}`", checker.show(expected)),
        ),
        Problem::Mismatch { expected, actual, clash, reason } => {
            let mut is_rigid = |part| matches!(checker.store.view(part), Node::Rigid(_));
            let code = match clash {
                Clash::Infinite { .. } => Code::InfiniteType,
                Clash::Escape(_) => Code::EscapingType,
                Clash::Different(left, right) if is_rigid(left) || is_rigid(right) => {
                    Code::SignatureTooGeneral
                }
                _ => Code::TypeMismatch,
            };
            let [expected, actual] = show_together(checker, [expected, actual]);
            let diagnostic = Diagnostic::new(
                code,
                span,
                format!("this has type `{actual}`, but `{expected}` is needed"),
            );
            match reason {
                Reason::Signature(signature) => {
                    diagnostic.with_related(signature, "because of this type")
                }
                _ => diagnostic,
            }
        }
        Problem::Unsolved { constraint, shortfall, .. } => {
            let variables = checker.store.variables(&[constraint]);
            let shown = checker.show(constraint);
            let (code, message) = match shortfall {
                Shortfall::Ambiguous => {
                    (Code::AmbiguousType, format!("nothing decides which type `{shown}` is about"))
                }
                Shortfall::Overlapping => {
                    (Code::OverlappingInstances, format!("more than one instance fits `{shown}`"))
                }
                Shortfall::Missing
                    if variables.is_empty() || checker.needs_flexible_contexts(constraint) =>
                {
                    (Code::MissingInstance, format!("there is no instance `{shown}`"))
                }
                Shortfall::Missing => {
                    (Code::MissingConstraint, format!("this needs the constraint `{shown}`"))
                }
            };
            Diagnostic::new(code, span, message)
        }
    }
}

fn show_together<const N: usize>(checker: &mut Checker, types: [TypeId; N]) -> [String; N] {
    let (graph, roots) = checker.store.export_all(&types);
    let mut printer = Printer::new(&graph, checker.naming, Synonyms::Keep);
    std::array::from_fn(|index| printer.print(roots[index]).unwrap_or_else(|_| "...".to_owned()))
}
