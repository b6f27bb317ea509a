//! Doors to single phases, for the benchmark and the fuzzers. No part of the library's interface.

use std::time::{Duration, Instant};

use crate::calculus::{Input, Reading, Trace, UnifyOptions, Workbench};
use crate::explain::{self, Request};
use crate::infer::{Checker, Failure, Replay, Rules};
use crate::library::Bundled;
use crate::proof::Format;
use crate::source::{Extensions, Language, Name};
use crate::{lower, syntax};

pub use crate::syntax::stages::{laid_out_spans, token_spans};

fn parsed(text: &str, literate: bool) -> syntax::Parsed<'_> {
    syntax::parse(text, literate, Extensions::new(Language::Ghc2021))
}

/// The byte ranges of a file's syntax errors and of their fixes.
pub fn syntax_error_spans(text: &str, literate: bool) -> Vec<std::ops::Range<usize>> {
    let diagnostics = crate::habits::syntax_errors(&parsed(text, literate).faults);
    let edits = diagnostics.iter().flat_map(|found| &found.fixes).flat_map(|fix| &fix.edits);
    diagnostics
        .iter()
        .map(|found| found.span)
        .chain(edits.map(|edit| edit.span))
        .map(|span| span.range())
        .collect()
}

/// Runs each of the workbench's solvers on a text, and gives the number that answered.
pub fn workbench(text: &str) -> usize {
    let mut input = Input { steps: Some(2_000), ..Input::default() };
    input.add_argument(text);
    let traces = [
        None,
        Some(Trace::Rules),
        Some(Trace::SolvedForm),
        Some(Trace::Tree),
        Some(Trace::Pattern),
    ];
    let unify = |trace| {
        Workbench::new(&input, Reading::Equations)?.unify(&UnifyOptions {
            trace,
            search: None,
            room: 2_000,
        })
    };
    let term = || Workbench::new(&input, Reading::Terms);
    let others =
        [term().and_then(Workbench::normalize), term().and_then(|term| term.principal_type(true))];
    traces.into_iter().map(unify).chain(others).flatten().count()
}

/// The explanation of a name in a module that imports only bundled ones.
pub fn explanation(text: &str, name: &str, judgement: bool) -> Option<String> {
    let lowered = lower::lower(&parsed(text, false).module, Name::new("./Main.hs"), &Bundled);
    let request = Request { text, name: Some(name), judgement };
    let document = explain::explain(&lowered.program, &Bundled, &lowered.scope, &request).ok()?;
    Some(document.render(Format::Html))
}

/// What one way of checking finds in a module.
#[derive(Debug, PartialEq, Eq)]
pub struct Typing {
    /// Of the top-level variables, in source order.
    pub types: Vec<String>,
    /// Each conflict, as the number of its unit and the range of its place.
    pub conflicts: Vec<(Option<usize>, std::ops::Range<usize>)>,
}

/// A module that imports only bundled ones: checked, replayed, replayed with its events recorded,
/// and replayed by the rules that `explain` shows.
pub fn typings(text: &str) -> [Typing; 4] {
    fn typing(checker: &mut Checker, failures: &[Failure]) -> Typing {
        let program = checker.program;
        let variables = program[program.top].definitions.iter().flat_map(|it| it.variables());
        let conflict =
            |it: &Failure| (it.unit.map(|unit| unit.index()), it.place.span(program).range());
        Typing {
            types: variables.map(|&variable| checker.show(checker.scheme(variable))).collect(),
            conflicts: failures.iter().filter(|it| it.is_conflict()).map(conflict).collect(),
        }
    }
    let lowered = lower::lower(&parsed(text, false).module, Name::new("./Main.hs"), &Bundled);
    let mut checker = Checker::run(&lowered.program, &Bundled, &lowered.scope);
    let units: Vec<_> = checker.units().map(|(id, _)| id).collect();
    let failures = checker.failures().to_vec();
    let checked = typing(&mut checker, &failures);
    let mut again = |records, rules| {
        let replay = Replay { units: &units, records, rules, ..Replay::default() };
        checker.replay(replay, |checker, replayed| typing(checker, &replayed.failures))
    };
    [
        checked,
        again(false, Rules::Bidirectional),
        again(true, Rules::Bidirectional),
        again(true, Rules::Textbook),
    ]
}

/// How long each phase takes on a module that imports only bundled ones.
pub fn phase_times(text: &str) -> [(&'static str, Duration); 5] {
    fn timed<R>(phase: impl FnOnce() -> R) -> (R, Duration) {
        let start = Instant::now();
        (phase(), start.elapsed())
    }
    let (_, lexing) = timed(|| syntax::stages::tokens(text));
    let (parsed, parsing) = timed(|| parsed(text, false));
    let (lowered, lowering) =
        timed(|| lower::lower(&parsed.module, Name::new("./Main.hs"), &Bundled));
    let (mut checker, typing) = timed(|| Checker::run(&lowered.program, &Bundled, &lowered.scope));
    let (_, exporting) = timed(|| {
        let inferred = checker.inferred();
        checker.take_interface(inferred)
    });
    [
        ("lex", lexing),
        ("layout, parse", parsing.saturating_sub(lexing)),
        ("lower", lowering),
        ("infer, warn", typing),
        ("interface", exporting),
    ]
}
