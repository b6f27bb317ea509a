//! Trying a fix for real: the part of the edited text that it can affect goes through every phase
//! again.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::excerpt::Excerpts;
use super::source::Source;
use crate::source::{Code, Diagnostic, Edit, Fix, Severity, Span};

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
type Survivors = Option<Rc<FxHashSet<Span>>>;

pub struct Verifier<'s, 'a> {
    source: &'s Source<'a>,
    excerpts: OnceCell<Excerpts<'a>>,
    recheck: &'a dyn Fn(&str) -> Vec<Diagnostic>,
    /// Where the unedited text has errors.
    known: FxHashSet<Span>,
    /// What a check of the whole text costs.
    price: usize,
    bytes_left: usize,
    tried: FxHashMap<Vec<(Span, String)>, Survivors>,
}

/// Whether a fix must not bring this about. A constraint that nothing can meet only puts the error off.
fn is_fault(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() != Severity::Warning || diagnostic.code == Code::UnsatisfiableConstraint
}

impl<'s, 'a> Verifier<'s, 'a> {
    pub fn new<'d>(
        source: &'s Source<'a>,
        recheck: &'a dyn Fn(&str) -> Vec<Diagnostic>,
        diagnostics: impl Iterator<Item = &'d Diagnostic>,
    ) -> Self {
        let text = source.text;
        let faults: Vec<_> = diagnostics.filter(|it| is_fault(it)).collect();
        let unbound = faults.iter().filter(|it| it.code == Code::UnboundName).count();
        let price = text.len() + OVERHEAD + (PER_UNBOUND_NAME * unbound).min(BYTES / 2);
        Self {
            source,
            excerpts: OnceCell::new(),
            recheck,
            known: faults.iter().map(|it| it.span).collect(),
            price,
            bytes_left: BYTES + ROUNDS * text.len(),
            tried: FxHashMap::default(),
        }
    }

    /// Adds errors that are there, though the checker reports only the first of their kind.
    pub fn expect(&mut self, spans: impl Iterator<Item = Span>) {
        self.known.extend(spans);
    }

    pub fn is_spent(&self) -> bool {
        self.bytes_left < self.price
    }

    /// Whether the fix removes the error at a span and brings no new one.
    pub fn confirms(&mut self, fix: &Fix, error: Span) -> bool {
        self.survivors(fix).is_some_and(|left| !left.contains(&error))
    }

    pub fn survivors(&mut self, fix: &Fix) -> Survivors {
        let key: Vec<_> = fix.edits.iter().map(|edit| (edit.span, edit.text.clone())).collect();
        if let Some(survivors) = self.tried.get(&key) {
            return survivors.clone();
        }
        if self.is_spent() {
            return None;
        }
        let survivors = self.check(&fix.edits).map(Rc::new);
        self.tried.entry(key).or_insert(survivors).clone()
    }

    fn check(&mut self, edits: &[Edit]) -> Option<FxHashSet<Span>> {
        let excerpts = self.excerpts.get_or_init(|| Excerpts::new(self.source));
        let mut cuts = excerpts.cuts(edits);
        cuts.sort_by_key(|cut| cut.span.start);
        let saved: usize = cuts.iter().map(|cut| cut.span.range().len()).sum();
        self.bytes_left -= self.price - saved.saturating_sub(excerpts.size() + self.known.len());
        if self.source.text.len() - saved > LONGEST {
            return None;
        }
        let is_cut = |span: &Span| {
            let before = &cuts[..cuts.partition_point(|cut| cut.span.start <= span.start)];
            before.last().is_some_and(|cut| cut.span.contains(*span))
        };
        let mut left: FxHashSet<Span> = self.known.iter().copied().filter(is_cut).collect();
        let mut edits = [edits, &cuts].concat();
        edits.sort_by_key(|edit| edit.span.start);
        for fault in (self.recheck)(&edited(self.source.text, &edits)?).into_iter().filter(is_fault)
        {
            let span = Span {
                start: original(fault.span.start, &edits, false),
                end: original(fault.span.end, &edits, true),
            };
            // The `f = f` of an excerpt is ambiguous if an `f` is imported too.
            if !(fault.code == Code::AmbiguousName && is_cut(&span)) {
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

/// Where an offset of the edited text was before. One in new text goes to the edge of what that replaced.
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
