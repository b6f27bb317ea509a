//! Operators whose fixities conflict.

use crate::lower::fault::{FixityFault, Infix};
use crate::lower::spelling;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::tree::Associativity;
use crate::types::Fixity;

pub fn conflict(span: Span, fault: &FixityFault) -> Diagnostic {
    let error = |message| Diagnostic::new(Code::FixityConflict, span, message);
    match *fault {
        FixityFault::Chain { first, second, .. } => {
            let (message, help) = chain(first, second);
            error(message).with_help(help).with_related(first.span, "the other operator")
        }
        FixityFault::Section { operator, outer, inner } => {
            let [outer, inner] = [outer, inner].map(describe);
            error(format!("a section of {outer} can't have {inner} in its operand"))
                .with_help(format!("put the operand of `{}` in parentheses", spelling(operator)))
        }
        FixityFault::Parameter { inner, defined } => {
            let [inner, defined] = [inner, defined].map(describe);
            error(format!("a pattern with {inner} needs parentheses beside {defined}"))
        }
    }
}

/// The message and the help for two neighbours in a chain.
fn chain(first: Infix, second: Infix) -> (String, &'static str) {
    const GROUP: &str = "add parentheses to say which comes first";
    let [left, right] = [first, second].map(describe);
    if second.path.is_none() {
        let help = "put the negative value in parentheses, as in `(-1)`";
        (format!("a minus sign can't follow {left} directly"), help)
    } else if first.path == second.path {
        let compares = first.fixity.is_some_and(|fixity| fixity.precedence == 4);
        let help = if compares { "join two comparisons with `&&`" } else { GROUP };
        (format!("{left} can't be chained"), help)
    } else {
        (format!("{left} and {right} can't be mixed without parentheses"), GROUP)
    }
}

/// Such as "`+` (infixl 6)".
fn describe(operator: Infix) -> String {
    let Fixity { associativity, precedence } = operator.fixity.unwrap_or_default();
    let keyword = match associativity {
        Associativity::Left => "infixl",
        Associativity::Right => "infixr",
        Associativity::None => "infix",
    };
    match operator.path {
        Some(path) => format!("`{}` ({keyword} {precedence})", spelling(path)),
        None => format!("a minus sign ({keyword} {precedence})"),
    }
}
