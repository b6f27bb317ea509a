//! The habits behind faults that `lower` finds.

use super::other_languages::{connectives, names};
use super::slips::parentheses;
use crate::lower::fault::{
    Clue, DeclarationFault, ExpressionFault, Fault, Feature, FixityFault, NameFault, PatternFault,
    TypeFault,
};
use crate::lower::spelling;
use crate::source::{Diagnostic, Edit, Fix, Span, Spanned};
use crate::syntax::tree::{Module, Nodes};
use crate::wording;

/// The diagnostics for the faults that lowering found in `module`, in source order. Where a fault
/// looks like a habit, its diagnostic says so and offers the repair.
pub fn scope_errors(module: &Module, faults: &[Spanned<Fault>]) -> Vec<Diagnostic> {
    let diagnostic = |fault: &Spanned<Fault>| {
        with_habit(&module.nodes, &fault.value, wording::scope::word(module, fault))
    };
    let mut diagnostics: Vec<_> = faults.iter().map(diagnostic).collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    diagnostics.dedup();
    diagnostics
}

/// Improves on the `plain` diagnostic for a fault, if a habit explains it.
fn with_habit(tree: &Nodes, fault: &Fault, plain: Diagnostic) -> Diagnostic {
    let span = plain.span;
    match *fault {
        Fault::Name(NameFault::Unbound {
            namespace,
            path,
            clue: Clue::ExportedBy(_) | Clue::Spelling { .. },
        }) => names::explain(plain, namespace, &spelling(path)),
        // `List Int`
        Fault::Type(TypeFault::ListByName { element }) => {
            let open = Edit { span: Span { end: element.start, ..span }, text: "[".to_owned() };
            let close = Edit { span: Span { start: element.end, ..element }, text: "]".to_owned() };
            let fix = Fix { message: "write square brackets".to_owned(), edits: vec![open, close] };
            Diagnostic { fixes: vec![fix], ..plain }
                .with_help("a list type is written with square brackets, as in `[Int]`")
        }
        // `[Int, Bool]`
        Fault::ExtensionOff(Feature::TypeList) => {
            let message = "a list type holds one type; for pairs, write `[(a, b)]`";
            let insert =
                |at, text: &str| Edit { span: Span { start: at, end: at }, text: text.to_owned() };
            let edits = vec![insert(span.start + 1, "("), insert(span.end - 1, ")")];
            let fixes = vec![Fix { message: "add parentheses".to_owned(), edits }];
            Diagnostic { fixes, ..Diagnostic::new(plain.code, span, message) }
                .with_help(plain.message)
        }
        // `data Die = Die 6`
        Fault::ExtensionOff(Feature::TypeLiteral) => {
            let (message, help) =
                ("this is a value, and cannot stand in a type".to_owned(), plain.message.clone());
            Diagnostic { message, ..plain }.with_help(help)
        }
        // `Double x = x * 2`
        Fault::Declaration(DeclarationFault::CapitalisedFunction { meant, .. }) => plain
            .with_help(format!("only constructors and types start with one; call it `{meant}`"))
            .with_fix(format!("write `{meant}`"), span, meant.as_str()),
        // `fib 0 = 0; fob 1 = 1; fib n = ...`
        Fault::Declaration(DeclarationFault::MisspeltEquation { meant, .. }) => plain
            .with_help(format!("did you mean `{meant}`? A function's equations stand together"))
            .with_fix(format!("change it to `{meant}`"), span, meant.as_str()),
        // `(x -> x + 1)`
        Fault::Expression(ExpressionFault::ViewPattern) => {
            let error = Diagnostic::new(plain.code, span, "a lambda starts with `\\`");
            error.with_fix("add `\\`", Span { end: span.start, ..span }, "\\")
        }
        // `!done`
        Fault::Expression(ExpressionFault::BangPattern) => {
            let message = "`!` does not negate a condition: that is written `not`".to_owned();
            let bang = Span { end: span.start + 1, ..span };
            Diagnostic { message, ..plain }.with_fix("write `not`", bang, "not ")
        }
        // `f x:xs = ...`
        Fault::Pattern(PatternFault::UnbracketedParameter { left, .. }) => {
            parentheses::around_parameters(tree, plain, left)
        }
        // `a > 0 and b > 0`
        Fault::Fixity(FixityFault::Chain { second, expression: Some(chain), .. })
            if second.path.is_some() =>
        {
            connectives::in_chain(tree, chain).unwrap_or(plain)
        }
        _ => plain,
    }
}
