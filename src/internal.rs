//! Doors to single phases, for the benchmark and the fuzzers. No part of the library's interface.

use std::time::{Duration, Instant};

use crate::calculus::{Input, Reading, Trace, UnifyOptions, Workbench};
use crate::explain::{self, Request};
use crate::infer::Checker;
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
