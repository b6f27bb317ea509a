//! `a and b` and `a or b`, which show as a fixity conflict or as a type error.

use crate::habits::type_errors::{Habit, Occurrence};
use crate::lower::{operands, spine};
use crate::source::{Code, Diagnostic, Name, Span, Spanned};
use crate::syntax::tree::{Expression, ExpressionId, Nodes, Path};
use crate::trs::TermId;
use crate::wording::program_text::{Call, ProgramText};

/// The error for an `and` or an `or` that stands as an argument in a chain of operators.
pub fn in_chain(tree: &Nodes, chain: ExpressionId) -> Option<Diagnostic> {
    let Expression::Chain(links) = tree.expressions[chain].value else { return None };
    operands(&tree[links]).flat_map(|operand| spine(tree, operand).1).find_map(
        |argument| match tree.expressions[argument] {
            Spanned { value: Expression::Variable(Path { name, .. }), span } => {
                error(Code::FixityConflict, span, name)
            }
            _ => None,
        },
    )
}

/// An `argument` of a call that is `and` or `or`, and has a further argument after it.
pub fn as_argument(source: &ProgramText, call: Call, argument: TermId) -> Option<Occurrence> {
    let word = source.name(argument).filter(|_| call.arguments.last() != Some(&argument))?;
    let error = error(Code::TypeMismatch, source.span(argument), word)?;
    Some(Occurrence { habit: Habit::Connective, reach: source.span(call.term), error })
}

fn error(code: Code, span: Span, word: Name) -> Option<Diagnostic> {
    let sign = match word.as_str() {
        "and" => "&&",
        "or" => "||",
        _ => return None,
    };
    let message = format!("two conditions are joined with `{sign}`, not with `{word}`");
    Some(Diagnostic::new(code, span, message).with_fix(format!("write `{sign}`"), span, sign))
}
