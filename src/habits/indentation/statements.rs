//! A statement in the wrong column, which is read as a part of something else.

use super::blocks::out_of_line;
use super::columns::{moving, noting_tabs};
use crate::habits::type_errors::{Habit, Occurrence};
use crate::source::{Diagnostic, Edit, Span};
use crate::syntax::fault::MisplacedStatement;
use crate::syntax::token::Token;
use crate::trs::Form;
use crate::wording::program_text::{Call, ProgramText};
use crate::wording::syntax::error;

const INDENTED: &str = "this line is indented further, so it is read as part of the one above";

/// Bytes in the longest start of a line that is looked at.
const MARGIN: usize = 200;

/// A statement that has ended its block, and is read as the block's argument.
pub fn outdented(text: &str, tokens: &[Token], statement: MisplacedStatement) -> Diagnostic {
    let MisplacedStatement { keyword, line } = statement;
    let error = out_of_line(text, tokens[line], tokens[keyword], tokens[keyword + 1]);
    noting_tabs(error, text, &tokens[keyword..=line])
}

/// A last statement that is read as a part of the `<-` above it, so that the block has no result.
pub fn indented(text: &str, tokens: &[Token], statement: MisplacedStatement) -> Diagnostic {
    let MisplacedStatement { keyword, line } = statement;
    let first = tokens[keyword + 1];
    let error = error(tokens[line].span, INDENTED)
        .with_related(first.span, format!("the statements start in column {}", first.column));
    let error = moving(error, text, tokens[line], first.column);
    noting_tabs(error, text, &tokens[keyword..=line])
}

/// Statements that are read as further arguments of the call on the line above.
pub fn read_as_arguments(source: &ProgramText, call: Call) -> Vec<Occurrence> {
    let margin = |&argument| {
        let end = source.outer(argument).start;
        let before = line_before(source, end).filter(|before| before.trim().is_empty())?;
        Some(Span { start: end - before.len() as u32, end })
    };
    let margins: Vec<Span> = call.arguments.iter().filter_map(margin).collect();
    let reach = source.span(call.term);
    let (Form::Prefix, Some(first), Some(before)) =
        (call.form, margins.first(), line_before(source, reach.start))
    else {
        return Vec::new();
    };
    let line = source.slice(Span { start: first.end, ..reach }).lines().next().unwrap_or_default();
    let span = Span { start: first.end, end: first.end + line.trim_end().len() as u32 };
    let aligned = |margin: &str| {
        let moved = margins.iter().filter(|&&it| source.slice(it) != margin);
        moved.map(|&it| Edit::replace(it, margin)).collect::<Vec<_>>()
    };
    let mut occurrences = Vec::new();

    let statement = before.rsplit_once(" do ").map_or(before, |(_, rest)| rest).trim_start();
    let column = blanks(&before[..before.len() - statement.len()]);
    if !column.is_empty() && source.slice(*first) != column {
        let occurrence = Occurrence::new(Habit::Indented, reach, span, INDENTED);
        occurrences.push(occurrence.fixed_by("start it in the same column", aligned(&column)));
    }

    let leader = source.slice(Span { start: 0, end: reach.start }).trim_end();
    if ["then", "else", "=", "->"].iter().any(|word| leader.ends_with(word)) {
        let (opening, column) = match before.trim() {
            "" => (Edit::insert(leader.len() as u32, " do"), blanks(before)),
            _ => (Edit::insert(reach.start, "do "), blanks(before) + "   "),
        };
        let message = "this line is read as part of the one above, because there is no `do`";
        let occurrence = Occurrence::new(Habit::MissingDo, reach, span, message);
        let edits = [vec![opening], aligned(&column)].concat();
        occurrences.push(occurrence.fixed_by("put `do` before the statements", edits));
    }
    occurrences
}

/// What stands before `offset` on its line.
fn line_before<'a>(source: &ProgramText<'a>, offset: u32) -> Option<&'a str> {
    let before = source.slice(Span { start: 0, end: offset });
    match before.bytes().rev().take(MARGIN).position(|byte| byte == b'\n') {
        Some(length) => Some(&before[before.len() - length..]),
        None => (before.len() < MARGIN).then_some(before),
    }
}

/// Blanks as wide as `text`.
fn blanks(text: &str) -> String {
    text.chars().map(|character| if character == '\t' { '\t' } else { ' ' }).collect()
}
