//! Trying a fix for real: the part of the edited text that it can affect goes through every phase
//! again.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::excerpt::Excerpts;
use crate::source::{Code, Diagnostic, Edit, Fix, Severity, Span};
use crate::wording::program_text::ProgramText;

/// The bytes that may be checked again for one file, beyond [`ROUNDS`] times its own.
const BYTES: usize = 600_000;
const ROUNDS: usize = 3;
/// The most bytes that are checked for one fix, while the whole module is in memory too.
const LONGEST: usize = 1 << 20;
/// What a check costs however short the text, in bytes.
const OVERHEAD: usize = 1_000;
/// What each unbound name adds to that, because a similar one is looked for.
const PER_UNBOUND_NAME: usize = 1_000;

/// Where the errors are that an edit leaves, or `None` if it brings a new one.
type RemainingErrors = Option<Rc<FxHashSet<Span>>>;

pub struct Verifier<'s, 'a> {
    source: &'s ProgramText<'a>,
    excerpts: OnceCell<Excerpts<'a>>,
    recheck: &'a dyn Fn(&str) -> Vec<Diagnostic>,
    /// Where the unedited text has errors.
    known: FxHashSet<Span>,
    /// What a check of the whole text costs.
    price: usize,
    bytes_left: usize,
    tried: FxHashMap<Vec<(Span, String)>, RemainingErrors>,
}

/// Whether a fix that causes this diagnostic is refused. The warning about an unsatisfiable
/// constraint counts, because it only moves the error to the callers.
fn is_blocking(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() != Severity::Warning || diagnostic.code == Code::UnsatisfiableConstraint
}

impl<'s, 'a> Verifier<'s, 'a> {
    pub fn new<'d>(
        source: &'s ProgramText<'a>,
        recheck: &'a dyn Fn(&str) -> Vec<Diagnostic>,
        diagnostics: impl Iterator<Item = &'d Diagnostic>,
    ) -> Self {
        let text = source.text;
        let errors: Vec<_> = diagnostics.filter(|it| is_blocking(it)).collect();
        let unbound = errors.iter().filter(|it| it.code == Code::UnboundName).count();
        let price = text.len() + OVERHEAD + (PER_UNBOUND_NAME * unbound).min(BYTES / 2);
        Self {
            source,
            excerpts: OnceCell::new(),
            recheck,
            known: errors.iter().map(|it| it.span).collect(),
            price,
            bytes_left: BYTES + ROUNDS * text.len(),
            tried: FxHashMap::default(),
        }
    }

    /// Marks more errors as present before the edit. The checker reports only the first of several
    /// equal constraints, so a fix for that one may reveal the others.
    pub fn expect(&mut self, spans: impl Iterator<Item = Span>) {
        self.known.extend(spans);
    }

    pub fn is_out_of_budget(&self) -> bool {
        self.bytes_left < self.price
    }

    /// Whether the fix removes the error at a span and brings no new one.
    pub fn confirms(&mut self, fix: &Fix, error: Span) -> bool {
        self.remaining_errors(fix).is_some_and(|left| !left.contains(&error))
    }

    pub fn remaining_errors(&mut self, fix: &Fix) -> RemainingErrors {
        let key: Vec<_> = fix.edits.iter().map(|edit| (edit.span, edit.text.clone())).collect();
        if let Some(remaining_errors) = self.tried.get(&key) {
            return remaining_errors.clone();
        }
        if self.is_out_of_budget() {
            return None;
        }
        let remaining_errors = self.check(&fix.edits).map(Rc::new);
        self.tried.entry(key).or_insert(remaining_errors).clone()
    }

    fn check(&mut self, edits: &[Edit]) -> Option<FxHashSet<Span>> {
        let excerpts = self.excerpts.get_or_init(|| Excerpts::new(self.source));
        let mut omissions = excerpts.omissions(edits);
        omissions.sort_by_key(|omission| omission.span.start);
        let saved: usize = omissions.iter().map(|omission| omission.span.range().len()).sum();
        self.bytes_left -= self.price - saved.saturating_sub(excerpts.size() + self.known.len());
        if self.source.text.len() - saved > LONGEST {
            return None;
        }
        let is_omitted = |span: &Span| {
            let before = &omissions
                [..omissions.partition_point(|omission| omission.span.start <= span.start)];
            before.last().is_some_and(|omission| omission.span.contains(*span))
        };
        let mut left: FxHashSet<Span> = self.known.iter().copied().filter(is_omitted).collect();
        let mut edits = [edits, &omissions].concat();
        edits.sort_by_key(|edit| edit.span.start);
        for error in
            (self.recheck)(&edited(self.source.text, &edits)?).into_iter().filter(is_blocking)
        {
            let span = Span {
                start: original(error.span.start, &edits, false),
                end: original(error.span.end, &edits, true),
            };
            // The `f = f` of an excerpt is ambiguous if an `f` is imported too.
            if !(error.code == Code::AmbiguousName && is_omitted(&span)) {
                left.insert(*self.known.get(&span)?);
            }
        }
        Some(left)
    }
}

fn edited(text: &str, edits: &[Edit]) -> Option<String> {
    let (mut result, mut done) = (String::with_capacity(text.len() + 64), 0);
    for edit in edits {
        result.extend([text.get(done..edit.span.range().start)?, &edit.text]);
        done = edit.span.range().end;
    }
    Some(result + text.get(done..)?)
}

/// Maps an offset of the edited text back to the original. An offset inside inserted text maps to
/// the start or the end of the span that was replaced.
fn original(offset: u32, edits: &[Edit], is_end: bool) -> u32 {
    // Where the unedited stretch before the next edit starts, before and after editing.
    let (mut old, mut new) = (0, 0);
    let is_before = |edge: u32| offset < edge || is_end && offset == edge;
    for edit in edits {
        let start = new + edit.span.start - old;
        if is_before(start) {
            break;
        }
        (old, new) = (edit.span.end, start + edit.text.len() as u32);
        if is_before(new) {
            return if is_end { edit.span.end } else { edit.span.start };
        }
    }
    old + offset - new
}

#[test]
fn offsets_go_back_through_edits() {
    let edit = |start, end, text: &str| Edit { span: Span::new(start, end), text: text.into() };
    let edits = [edit(2, 2, "["), edit(3, 3, "]"), edit(4, 7, "z")];
    assert_eq!(edited("f x yyy w", &edits).as_deref(), Some("f [x] z w"));
    let back = |start, end| (original(start, &edits, false), original(end, &edits, true));
    assert_eq!(
        [back(0, 1), back(2, 5), back(3, 4), back(6, 7), back(8, 9)],
        [(0, 1), (2, 3), (2, 3), (4, 7), (8, 9)]
    );
}
