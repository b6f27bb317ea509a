//! The notation of other languages and of mathematics, where Haskell reads it as something else.

use super::connectives;
use crate::habits::type_errors::{Habit, Occurrence, region};
use crate::source::{Edit, Span, Spanned};
use crate::syntax::tree::Literal;
use crate::trs::{Form, Term, TermId, TypeTerm};
use crate::wording::program_text::{Call, ProgramText};

const TYPES: [&str; 7] = ["Int", "Integer", "Double", "Float", "Bool", "Char", "String"];

/// `f :: int -> int`.
pub fn lowercase_types(source: &ProgramText) -> Vec<Occurrence> {
    let program = source.program;
    let occurrence = |written: &Spanned<TypeTerm>| {
        let TypeTerm::Variable(variable) = written.value else { return None };
        let (name, span) = (program[variable].name, written.span);
        let meant = TYPES.into_iter().find(|it| it.eq_ignore_ascii_case(name.as_str()))?;
        let defined = program[source.signature_around(span)?.variable].span;
        let message = format!(
            "`{name}` starts with a small letter, so it stands for any type, not for `{meant}`"
        );
        let occurrence =
            Occurrence::new(Habit::LowercaseType, region(source, defined), span, message);
        Some(occurrence.fixed_by(format!("write `{meant}`"), vec![Edit::replace(span, meant)]))
    };
    program.nodes.type_terms.iter().filter_map(|(_, written)| occurrence(written)).collect()
}

/// The habits that show in how one application is written.
pub fn in_call(source: &ProgramText, call: Call) -> Vec<Occurrence> {
    match call.form {
        Form::Infix => dot(source, call).into_iter().collect(),
        Form::Prefix => {
            let before = std::iter::once(&call.function).chain(call.arguments);
            let pairs = before.zip(call.arguments);
            pairs
                .filter_map(|(&left, &right)| {
                    connectives::as_argument(source, call, right)
                        .or_else(|| neighbours(source, call, left, right))
                })
                .collect()
        }
        _ => Vec::new(),
    }
}

/// `xs[0]`, `xs(0)` and `2(x + 1)`.
fn neighbours(source: &ProgramText, call: Call, left: TermId, right: TermId) -> Option<Occurrence> {
    let reach = source.span(call.term);
    let (first, second) = (source.outer(left), source.outer(right));
    if first.end != second.start {
        return None;
    }
    let span = first.to(second);
    let (open, close) = if call.arguments.len() > 1 { ("(", ")") } else { ("", "") };
    let between = |operator: &str, operand: Span, text: &str| {
        let gap = Span { start: first.end, end: operand.start };
        let end = Span { start: operand.end, end: second.end };
        vec![
            Edit::insert(first.start, open),
            Edit::replace(gap, operator),
            Edit::replace(end, [text, close].concat()),
        ]
    };
    let index = match source.term(right) {
        Term::List(elements) if elements.len() == 1 => Some(elements[0]),
        _ => source.is_enclosed(right).then_some(right),
    };
    let is_number =
        matches!(source.term(left), Term::Literal(Literal::Integer(_) | Literal::Fractional(_)));
    if is_number || source.is_enclosed(left) {
        let message = "a product needs `*`: values side by side are read as a function call";
        let occurrence = Occurrence::new(Habit::Product, reach, span, message);
        return Some(occurrence.fixed_by("add `*`", between(" * ", second, "")));
    }
    let index = index.filter(|_| matches!(source.term(left), Term::Variable(_)))?;
    let (operator, end) = if source.is_atomic(index) { (" !! ", "") } else { (" !! (", ")") };
    let message = "an element of a list is taken with `!!`, not with brackets";
    let occurrence = Occurrence::new(Habit::Index, reach, span, message);
    Some(occurrence.fixed_by("write `!!`", between(operator, source.span(index), end)))
}

/// `p.name`, also as the last argument of a call.
fn dot(source: &ProgramText, call: Call) -> Option<Occurrence> {
    let (&[left, right], sign) = (call.arguments, source.span(call.function)) else { return None };
    let outer = source.call(left).filter(|it| it.form == Form::Prefix);
    let owner = *outer.map_or(Some(&left), |it| it.arguments.last())?;
    let (before, after) = (source.span(owner), source.span(right));
    let is_member = source.slice(sign) == "."
        && (before.end, sign.end) == (sign.start, after.start)
        && matches!(source.term(owner), Term::Variable(_))
        && source.name(right).is_some();
    is_member.then(|| {
        let (span, name) = (before.to(after), source.slice(after));
        let meant = format!("{name} {}", source.slice(before));
        let message =
            format!("`{name}` is a function, so it goes first; a `.` joins two functions");
        let text = if outer.is_some() { format!("({meant})") } else { meant.clone() };
        let occurrence = Occurrence::new(Habit::Dot, source.span(call.term), span, message);
        occurrence.fixed_by(format!("write `{meant}`"), vec![Edit::replace(span, text)])
    })
}
