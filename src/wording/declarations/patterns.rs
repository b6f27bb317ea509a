//! Missing and unreachable patterns.

use super::Site;
use crate::infer::fault::{EXAMPLES, Head, Matcher, Uncovered, Unreachable};
use crate::source::{Code, Diagnostic, deeper};
use crate::types::{Namespace, known};

impl Site<'_> {
    pub(super) fn unreachable(&self, matcher: Matcher, reason: Unreachable) -> Diagnostic {
        let what = match matcher {
            Matcher::Function(name) => format!("equation of `{name}`"),
            _ => "alternative".to_owned(),
        };
        let message = match reason {
            Unreachable::Covered => {
                format!(
                    "this {what} is never used: the ones before it match everything that it does"
                )
            }
            Unreachable::Excluded => {
                format!("this {what} is never used: the value is already known not to match")
            }
            Unreachable::Inaccessible => {
                format!("this {what} is inaccessible: the types leave no value that matches it")
            }
            Unreachable::AfterGuard => {
                "this guard is never tried: one of those before it always holds".to_owned()
            }
            Unreachable::Guard => "this guard never holds where it is tried".to_owned(),
        };
        self.error(Code::UnreachablePattern, message)
    }

    pub(super) fn uncovered(
        &self,
        matcher: Matcher,
        patterns: usize,
        gaps: &[Uncovered],
    ) -> Diagnostic {
        let example = |gap: &Uncovered| {
            let (mut heads, is_function) =
                (gap.heads.iter(), matches!(matcher, Matcher::Function(_) | Matcher::Cases));
            let patterns: Vec<_> =
                (0..patterns).map(|_| self.write(&mut heads, is_function)).collect();
            let text = match matcher {
                Matcher::Function(name) => applied(name.as_str(), name.is_operator(), &patterns),
                _ => patterns.join(" "),
            };
            format!("`{text}`{}", if gap.guarded { " when no guard holds" } else { "" })
        };
        let mut examples = gaps.iter().take(EXAMPLES).map(example).collect::<Vec<_>>().join(", ");
        if gaps.len() > EXAMPLES {
            examples += " and more";
        }
        let message = match matcher {
            Matcher::Function(name) => format!("`{name}` has no equation for {examples}"),
            Matcher::If => "this `if` has no value when no guard holds".to_owned(),
            Matcher::Binding => "this pattern has no value when no guard holds".to_owned(),
            Matcher::Cases if patterns == 0 => {
                "this `\\cases` has no value when no guard holds".to_owned()
            }
            Matcher::Cases => format!("this `\\cases` has no alternative for {examples}"),
            Matcher::Case => format!("this `case` has no alternative for {examples}"),
        };
        let help = gaps
            .iter()
            .all(|gap| gap.guarded)
            .then(|| "end the guards with `otherwise`".to_owned());
        Diagnostic { help, ..self.error(Code::MissingPatterns, message) }
    }

    /// Writes the first pattern of `choices`, which lists heads in prefix order.
    fn write(
        &self,
        choices: &mut std::slice::Iter<Option<(Head, usize)>>,
        is_argument: bool,
    ) -> String {
        let Some(&Some((head, arity))) = choices.next() else { return "_".to_owned() };
        let mut arguments = |is_argument| {
            (0..arity).map(|_| deeper(|| self.write(choices, is_argument))).collect::<Vec<_>>()
        };
        let (text, compound) = match head {
            Head::Tuple => (format!("({})", arguments(false).join(", ")), false),
            Head::Character(code) => (
                char::from_u32(code).map_or("_".to_owned(), |character| format!("{character:?}")),
                false,
            ),
            Head::Literal(text, negative) => {
                (format!("{}{text}", if negative { "-" } else { "" }), negative)
            }
            Head::Constructor(known::CONS) => {
                let [first, rest] =
                    [true, false].map(|is_argument| deeper(|| self.write(choices, is_argument)));
                match rest.strip_prefix('[') {
                    Some("]") => (format!("[{first}]"), false),
                    Some(rest) if !rest.contains(" : ") => (format!("[{first}, {rest}"), false),
                    _ => (format!("{first} : {rest}"), true),
                }
            }
            Head::Constructor(entity) => {
                let name = self
                    .naming
                    .spell(Namespace::Value, entity)
                    .unwrap_or_else(|| entity.name.to_string());
                (applied(&name, entity.name.is_operator(), &arguments(true)), arity > 0)
            }
        };
        if compound && is_argument { format!("({text})") } else { text }
    }
}

/// A name with its arguments, as a pattern or left side has it.
fn applied(name: &str, is_operator: bool, arguments: &[String]) -> String {
    match arguments {
        [left, right] if is_operator => format!("{left} {name} {right}"),
        _ => arguments.iter().fold(
            if is_operator { format!("({name})") } else { name.to_owned() },
            |text, argument| text + " " + argument,
        ),
    }
}
