//! Turns the parser's faults into diagnostics, and decides in which order habits are tried.

use rustc_hash::FxHashSet;

use super::first_line::FirstLine;
use super::indentation::{blocks, columns, continuation, statements};
use super::other_languages::keywords;
use super::pasted;
use super::slips::{declarations, extensions, signs, stray, unfinished};
use crate::source::{Code, Diagnostic, Span, Spanned};
use crate::syntax::fault::{Cause, Fault, Faults, Habit, ParserState};
use crate::syntax::token::Kind;
use crate::wording::syntax as wording;

/// One diagnostic for each mistake, in source order.
pub fn syntax_errors(faults: &Faults) -> Vec<Diagnostic> {
    let mut errors: Vec<_> = faults.list.iter().map(|fault| diagnose(faults, fault)).collect();
    errors.sort_by_key(|error| error.span.start);
    errors.dedup_by_key(|error| error.span);
    // One renaming mends every use of `forall` as a name.
    let mut is_first = true;
    errors.retain(|error| error.code != Code::OlderGhcOnly || std::mem::take(&mut is_first));
    // One pragma mends every use of an extension, so it is one mistake.
    let mut pragmas = FxHashSet::default();
    errors.retain(|error| {
        let fix = error.fixes.last().filter(|_| error.code == Code::ExtensionOff);
        fix.and_then(|fix| fix.edits.first()).is_none_or(|edit| pragmas.insert(edit.text.clone()))
    });
    errors
}

fn diagnose(faults: &Faults, fault: &Fault) -> Diagnostic {
    let by_first_line = fault.broken_item.and_then(|start| first_line(faults, start));
    by_first_line.unwrap_or_else(|| match &fault.cause {
        Cause::Problem(problem) => wording::problem(faults, fault.span, problem),
        Cause::Habit(habit) => recognised(faults, fault.span, habit),
        Cause::Rejection(rejection) => rejected(&rejection.state(faults), faults.pragma_place),
    })
}

/// The error for a broken item whose first words say more than the place where parsing stopped.
fn first_line(faults: &Faults, start: usize) -> Option<Diagnostic> {
    let line = FirstLine::new(&faults.text, &faults.tokens[start..])?;
    pasted::interpreter_line(&line)
        .or_else(|| extensions::lacking_declaration(&line, faults.pragma_place))
        .or_else(|| keywords::foreign_line(&line))
}

/// The error for a habit that the parser has recognised itself.
fn recognised(faults: &Faults, span: Span, habit: &Habit) -> Diagnostic {
    let (text, tokens) = (&*faults.text, &faults.tokens[..]);
    match *habit {
        Habit::Prompt => pasted::prompt(text, span),
        Habit::MarkdownFence => pasted::fence(span),
        Habit::Lookalike { symbol, ref uses } => {
            pasted::lookalike(faults.pragma_place, span, symbol, uses)
        }
        Habit::CurlyQuotes { closer } => pasted::curly_quotes(text, span, closer),
        Habit::OutdentedDeclaration { first, line } => {
            blocks::outdented_declaration(text, first, line)
        }
        Habit::IndentedEquation { signature } => blocks::indented_equation(text, span, signature),
        Habit::OutdentedStatement(statement) => statements::outdented(text, tokens, statement),
        Habit::IndentedStatement(statement) => statements::indented(text, tokens, statement),
    }
}

/// The first habit or slip that fits a rejected token, or else the plain message.
fn rejected(state: &ParserState, place: Spanned<&str>) -> Diagnostic {
    let error = other_notation(state)
        .or_else(
            || if state.is_unfinished() { ended_early(state) } else { misplaced(state, place) },
        )
        .unwrap_or_else(|| wording::rejection(state));
    columns::noting_tabs(error, state.text, &state.tokens[state.start..=state.at])
}

/// What is right in another language, or nearly right in Haskell.
fn other_notation(state: &ParserState) -> Option<Diagnostic> {
    keywords::else_if(state).or_else(|| match state.token().kind {
        _ if !state.written => None,
        Kind::Else => keywords::else_as_guard(state),
        Kind::In => keywords::membership(state),
        Kind::Equals => signs::guard_without_bar(state),
        Kind::Comma => signs::comma_in_signature(state),
        Kind::Operator => signs::tight_range(state),
        _ => None,
    })
}

/// Something ended too early: at a line that is not indented, or at the end of the file.
fn ended_early(state: &ParserState) -> Option<Diagnostic> {
    state.previous()?;
    continuation::not_indented(state)
        .or_else(|| unfinished::missing_operand(state))
        .or_else(|| unfinished::missing_in(state))
        .or_else(|| unfinished::unclosed(state))
        .or_else(|| unfinished::incomplete(state))
}

/// A token cannot stand where it does.
fn misplaced(state: &ParserState, place: Spanned<&str>) -> Option<Diagnostic> {
    let kind = state.token().kind;
    extensions::lacking_syntax(state, place)
        .or_else(|| stray::keyword_as_name(state))
        .or_else(|| continuation::left_margin(state))
        .or_else(|| unfinished::missing_in(state))
        .or_else(|| declarations::in_declaration(state))
        .or_else(|| blocks::outdented_item(state))
        .or_else(|| blocks::indented_item(state))
        .or_else(|| stray::stray_token(state))
        .or_else(|| {
            unfinished::missing_operand(state)
                .filter(|_| kind.only_continues() || kind.is_keyword())
        })
        .or_else(|| unfinished::unclosed(state).filter(|_| kind.is_keyword() || kind.is_closer()))
        .or_else(|| unfinished::incomplete(state).filter(|_| !state.written))
}
