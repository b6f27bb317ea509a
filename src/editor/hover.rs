//! The type of the name, pattern or subexpression under the cursor.

use super::meaning::{Meaning, meaning};
use super::mend::{Shifts, semantics_around};
use super::semantics::{Semantics, Visited};
use super::words::{Kind, Word, word_at};
use super::{FileContext, excerpt};
use crate::infer::Place;
use crate::source::Span;
use crate::trs::{Pattern, Term};

#[derive(Debug, Default)]
pub struct Hover {
    pub span: Span,
    /// The text there, on one short line.
    pub label: String,
    /// Its type as it is used there; for a type or class, its kind.
    pub here: String,
    /// Its most general type, if that differs.
    pub general: Option<String>,
    /// The type that its context wants, if it does not have that.
    pub expected: Option<String>,
    /// An error nearby means that the type rests on only a part of the code.
    pub is_partial: bool,
}

pub fn hover(context: &FileContext<'_>, offset: usize) -> Option<Hover> {
    let text = &context.file.text;
    let word = word_at(text, offset);
    if word.is_some_and(|word| word.kind == Kind::Comment) {
        return None;
    }
    let cursor = word.map_or(Span::new(offset, offset), |word| word.span);
    // The blank after a function is the only way to point at its application.
    let rest = text[offset..].lines().next().unwrap_or_default();
    let is_on_blank = rest.starts_with(' ') && !rest.trim().is_empty();
    semantics_around(context, cursor, |semantics, shifts| {
        let word = word.map(|word| shifts.word(word));
        let at = shifts.forward(offset);
        let blank = Span::new(at, at + 1);
        let around = is_on_blank.then(|| of_part(semantics, blank, text, shifts)).flatten();
        let name = word.filter(|word| word.is_name());
        let mut hover =
            around.or_else(|| match name.and_then(|it| Some((it, meaning(semantics, it)?))) {
                Some((name, meaning)) => of_name(semantics, name, meaning),
                None => of_part(semantics, word.map_or(blank, |word| word.span), text, shifts),
            })?;
        hover.span = shifts.back(hover.span);
        hover.is_partial |= shifts.is_mended;
        Some(hover)
    })
}

/// The types of a part as it is used, and as it is expected to be where that differs.
fn as_used(semantics: &mut Semantics<'_, '_>, part: Visited) -> [Option<String>; 2] {
    let (expected, actual) = semantics.typing.clashes.get(&part.place).copied().unzip();
    let here = actual.or(part.instance).unwrap_or(part.expected);
    [Some(here), expected].map(|id| {
        let is_refined = semantics.checker.refines(part.givens);
        let id = if is_refined { semantics.checker.normal_form(id?, part.givens) } else { id? };
        semantics.show(id, part.frame_id)
    })
}

fn describe([here, expected]: [Option<String>; 2], general: Option<String>) -> Option<Hover> {
    let here = here.or(general.clone())?;
    let general = general.filter(|general| *general != here);
    Some(Hover { here, general, expected, ..Hover::default() })
}

fn of_name(semantics: &mut Semantics<'_, '_>, name: Word<'_>, meaning: Meaning) -> Option<Hover> {
    let is_operator = name.kind == Kind::Operator;
    let mut label = if is_operator { format!("({})", name.text) } else { name.text.to_owned() };
    let mut is_partial = false;
    let general = match meaning {
        Meaning::Variable(variable) => {
            is_partial = semantics.is_doubtful(variable);
            semantics.show_variable(variable)
        }
        Meaning::Value(entity) => {
            // A minus sign may stand for `negate`.
            if entity.name.as_str() != name.split().1 {
                label = entity.name.to_string();
            }
            semantics.show_symbol(entity)
        }
        Meaning::Type(entity) => {
            semantics.show_closed(&semantics.checker.type_constructor(entity)?.kind)
        }
        Meaning::TypeVariable(_) | Meaning::Module(_) => return None,
    };
    let program = semantics.program;
    let is_use = |part: &&Visited| {
        part.place.span(program).contains(name.span)
            && match part.place {
                Place::Term(term) => match program[term].value {
                    Term::Variable(variable) => meaning == Meaning::Variable(variable),
                    Term::Symbol(entity) => meaning == Meaning::Value(entity),
                    _ => false,
                },
                // Only a match can make its type there differ from the one that it is bound with.
                Place::Pattern(pattern) => {
                    matches!(program[pattern].value, Pattern::Variable(it) if meaning == Meaning::Variable(it))
                        && semantics.checker.refines(part.givens)
                }
                place => matches!(place, Place::Constructor(_)),
            }
    };
    let used = semantics.typing.parts.iter().find(is_use).copied();
    let used = used.map(|part| as_used(semantics, part)).unwrap_or_default();
    Some(Hover { span: name.span, label, is_partial, ..describe(used, general)? })
}

/// The smallest term or pattern around a place. `original` is the text before it was mended.
fn of_part(
    semantics: &mut Semantics<'_, '_>,
    cursor: Span,
    original: &str,
    shifts: &Shifts,
) -> Option<Hover> {
    let program = semantics.program;
    let parts = semantics.typing.parts.iter().map(|&part| (part, part.place.span(program)));
    let around = parts.filter(|&(_, span)| with_parentheses(semantics.text, span).contains(cursor));
    let (part, span) = around.min_by_key(|(_, span)| span.range().len())?;
    let used = as_used(semantics, Visited { instance: None, ..part });
    let says_nothing = match part.place {
        Place::Term(term) => matches!(program[term].value, Term::Hole { .. } | Term::Error),
        Place::Pattern(it) => matches!(program[it].value, Pattern::Wildcard | Pattern::Variable(_)),
        _ => true,
    };
    let general = if says_nothing { None } else { semantics.checker.type_alone(part.place) };
    let general = general.and_then(|scheme| semantics.show(scheme, part.frame_id));
    let label = excerpt(original.get(shifts.back(span).range())?);
    Some(Hover { span, label, ..describe(used, general)? }).filter(|it| !it.label.is_empty())
}

fn with_parentheses(text: &str, mut span: Span) -> Span {
    while let Some(before) = text.get(..span.range().start)
        && let Some(after) = text.get(span.range().end..)
        && let Some(before) = before.trim_end().strip_suffix('(')
        && let Some(after) = after.trim_start().strip_prefix(')')
    {
        span = Span::new(before.len(), text.len() - after.len());
    }
    span
}
