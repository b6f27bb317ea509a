//! Trying a fix for real: the edited text goes through every phase again.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::{Code, Diagnostic, Edit, Fix, Severity, Span};

/// The bytes that may be checked again for one file, beyond [`ROUNDS`] times its own.
const BYTES: usize = 600_000;
const ROUNDS: usize = 3;
/// What a check costs however short the text, in bytes.
const OVERHEAD: usize = 1_000;
/// What each unbound name adds to that, because a similar one is looked for.
const PER_UNBOUND_NAME: usize = 1_000;

/// Where the errors are that an edit leaves, or `None` if it brings a new one.
type Survivors = Option<Rc<FxHashSet<Span>>>;

pub struct Verifier<'a> {
    text: &'a str,
    recheck: &'a dyn Fn(&str) -> Vec<Diagnostic>,
    /// Where the unedited text has errors.
    known: FxHashSet<Span>,
    /// What one check costs.
    price: usize,
    bytes_left: usize,
    tried: FxHashMap<Vec<(Span, String)>, Survivors>,
}

/// Whether a fix must not bring this about. A constraint that nothing can meet only puts the error off.
fn is_fault(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() != Severity::Warning || diagnostic.code == Code::UnsatisfiableConstraint
}

impl<'a> Verifier<'a> {
    pub fn new<'d>(
        text: &'a str,
        recheck: &'a dyn Fn(&str) -> Vec<Diagnostic>,
        diagnostics: impl Iterator<Item = &'d Diagnostic>,
    ) -> Self {
        let faults: Vec<_> = diagnostics.filter(|it| is_fault(it)).collect();
        let unbound = faults.iter().filter(|it| it.code == Code::UnboundName).count();
        let price = text.len() + OVERHEAD + (PER_UNBOUND_NAME * unbound).min(BYTES / 2);
        Self {
            text,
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
        self.bytes_left -= self.price;
        let found = (self.recheck)(&edited(self.text, &fix.edits)?);
        let spans = found.iter().filter(|it| is_fault(it)).map(|it| Span {
            start: original(it.span.start, &fix.edits, false),
            end: original(it.span.end, &fix.edits, true),
        });
        let survivors: Option<_> =
            spans.map(|span| self.known.contains(&span).then_some(span)).collect();
        self.tried.entry(key).or_insert(survivors.map(Rc::new)).clone()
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
