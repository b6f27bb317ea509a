//! Parameters that lack their parentheses.

use crate::lower::spine;
use crate::source::{Diagnostic, Edit, Fix, Span, Spanned};
use crate::syntax::tree::{Expression, ExpressionId, Link, Nodes};

/// Adds to `error` the repair of a left side such as `f x:xs y:ys`. The parentheses go around each
/// run of operators and the patterns next to them.
pub fn around_parameters(tree: &Nodes, error: Diagnostic, left: ExpressionId) -> Diagnostic {
    let Expression::Chain(links) = tree.expressions[left].value else {
        return error;
    };
    let links = &tree[links];
    let (mut edits, mut shown) = (Vec::new(), String::new());
    for (index, link) in links.iter().enumerate() {
        let (head, arguments) = match *link {
            Link::Operand(operand) => spine(tree, operand),
            Link::Operator(operator) => {
                shown += operator.path.name.as_str();
                continue;
            }
            Link::Negation(_) => return error,
        };
        let is_last = index + 1 == links.len();
        for (place, &part) in [head].iter().chain(&arguments).enumerate() {
            let Spanned { value: ref expression, span } = tree.expressions[part];
            let opens = !is_last && place > 0 && place == arguments.len();
            let closes = index > 0 && place == 0 && (is_last || !arguments.is_empty());
            shown += if place > 0 { " " } else { "" };
            let mut insert = |shown: &mut String, at, text: &str| {
                edits.push(Edit { span: Span { start: at, end: at }, text: text.to_owned() });
                shown.push_str(text);
            };
            if opens {
                insert(&mut shown, span.start, "(");
            }
            shown += match expression {
                Expression::Variable(path) | Expression::Constructor(path) => path.name.as_str(),
                _ => "_",
            };
            if closes {
                insert(&mut shown, span.end, ")");
            }
        }
    }
    let mut error = error.with_help(format!("write it as in `{shown} = ...`"));
    error.fixes.push(Fix { message: "add parentheses".to_owned(), edits });
    error
}
