//! Making a declaration parse, so that the names in it have types.
//!
//! Drafts are tried from the gentlest to the harshest: finish a line, drop a word, drop a line,
//! drop all that follows the cursor, drop more and more before it. What is dropped becomes blanks
//! and what is missing becomes a hole, so no type is made up and offsets are easy to map.

use std::ops::Range;

use super::semantics::{Semantics, semantics_of_parsed, with_semantics};
use super::words::{Kind, Word, words};
use super::{FileContext, touches};
use crate::driver::is_fault;
use crate::source::{Extensions, Lines, SourceFile, Span};
use crate::syntax::tree::{Declaration, Module};
use crate::trs::Binding;
use crate::{habits, syntax};

/// How many broken declarations are mended, the nearest to the cursor first.
const DECLARATIONS: usize = 8;
/// The bytes that may be parsed for one of them.
const EFFORT: usize = 400_000;
/// How many words are tried in one kind of draft.
const WORDS: usize = 40;
/// What an unfinished line may lack, before the brackets and keywords that are still open.
const TAILS: [&str; 7] = ["", " _", " = _", " -> _", " _ -> _", " _ = _", "\""];

/// Where text was inserted, by offsets in the original, in order, and how much.
#[derive(Default)]
pub struct Shifts {
    insertions: Vec<(usize, usize)>,
    /// Whether the text was changed at all.
    pub is_mended: bool,
}

impl Shifts {
    pub fn forward(&self, offset: usize) -> usize {
        let passed = self.insertions.iter().filter(|&&(at, _)| at < offset);
        offset + passed.map(|(_, length)| length).sum::<usize>()
    }

    pub fn back(&self, span: Span) -> Span {
        let back = |offset| {
            self.insertions.iter().fold(offset, |offset: usize, &(at, length)| {
                offset - length.min(offset.saturating_sub(at))
            })
        };
        Span::new(back(span.range().start), back(span.range().end))
    }

    /// A word of the original, at its new place.
    pub fn word<'t>(&self, word: Word<'t>) -> Word<'t> {
        let end = self.forward(word.span.range().end);
        Word { span: Span::new(end - word.text.len(), end), ..word }
    }
}

/// Types a file, mended if a syntax error hides the types at `cursor`.
pub fn semantics_around<R>(
    context: &FileContext<'_>,
    cursor: Span,
    look: impl Fn(&mut Semantics<'_, '_>, &Shifts) -> R,
) -> R {
    let (pipeline, offset) = (context.pipeline, cursor.range().end);
    let parsed = pipeline.dialect.parse(&context.file.text);
    let (broken, extensions) = (nearest_broken(&parsed.module, offset), parsed.module.extensions);
    if !broken.iter().any(|&span| touches(span, offset)) {
        let answer = semantics_of_parsed(pipeline, &context.file.text, parsed, |semantics| {
            let is_hidden = !broken.is_empty() && is_untyped(semantics, offset);
            (!is_hidden).then(|| look(semantics, &Shifts::default()))
        });
        if let Some(answer) = answer {
            return answer;
        }
    }
    let (text, shifts) = mend(context.file, &broken, extensions, cursor);
    with_semantics(pipeline, &text, |semantics| look(semantics, &shifts))
}

/// One broken equation keeps all those of its function from being typed.
fn is_untyped(semantics: &Semantics<'_, '_>, offset: usize) -> bool {
    let mut definitions = semantics.program[semantics.program.top].definitions.iter();
    definitions.any(|it| matches!(it.binding, Binding::Broken(_)) && touches(it.span, offset))
}

/// The declarations to mend, in order.
fn nearest_broken(module: &Module, offset: usize) -> Vec<Span> {
    let declarations = module.top.iter().map(|&id| &module.nodes.declarations[id]);
    let broken = declarations.filter(|it| matches!(it.value, Declaration::Broken(_)));
    let mut broken: Vec<_> = broken.map(|declaration| declaration.span).collect();
    broken.sort_by_key(|span| offset.clamp(span.range().start, span.range().end).abs_diff(offset));
    broken.truncate(DECLARATIONS);
    broken.sort();
    broken
}

fn mend(
    file: &SourceFile,
    broken: &[Span],
    extensions: Extensions,
    cursor: Span,
) -> (String, Shifts) {
    let (mut text, mut done) = (String::new(), 0);
    let mut shifts = Shifts { insertions: Vec::new(), is_mended: true };
    for span in broken {
        let Range { start, end } = span.range();
        let margin = file.position(start).1;
        let is_bird =
            margin > 0 && file.text[file.line(file.lines().line_of(start))].starts_with('>');
        let own = &file.text[start..end];
        let code = if is_bird { own.replace("\n>", "\n ") } else { own.to_owned() };
        let within = |offset: u32| (offset as usize).clamp(start, end) - start;
        let cursor =
            touches(*span, cursor.range().end).then(|| within(cursor.start)..within(cursor.end));
        let mut search = Search { code: &code, margin, extensions, effort: EFFORT };
        let draft = search.run(cursor).unwrap_or(Draft::without(0..code.len()));
        text += &file.text[done..start];
        text += &draft.apply(own);
        shifts.insertions.push((start + draft.at, draft.insertion.len()));
        done = end;
    }
    (text + &file.text[done..], shifts)
}

/// A change to one declaration.
#[derive(Clone, Default)]
struct Draft {
    blank: [Range<usize>; 2],
    at: usize,
    insertion: String,
}

impl Draft {
    fn without(range: Range<usize>) -> Self {
        Self { blank: [range, 0..0], ..Self::default() }
    }

    fn apply(&self, code: &str) -> String {
        let mut bytes = code.as_bytes().to_vec();
        for at in self.blank.iter().cloned().flatten() {
            let is_track = bytes[at] == b'>' && at > 0 && bytes[at - 1] == b'\n';
            if !bytes[at].is_ascii_whitespace() && !is_track {
                bytes[at] = b' ';
            }
        }
        bytes.splice(self.at..self.at, self.insertion.bytes());
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

struct Search<'c> {
    code: &'c str,
    /// The column at which it starts.
    margin: usize,
    extensions: Extensions,
    effort: usize,
}

impl Search<'_> {
    fn run(&mut self, cursor: Option<Range<usize>>) -> Option<Draft> {
        let (code, lines) = (self.code, Lines::new(self.code));
        let all = words(code).filter(|word| word.kind != Kind::Comment);
        let all: Vec<_> = all.map(|word| word.span.range()).collect();
        let line = |offset: usize| lines.content(code, lines.line_of(offset));
        let end_before = |offset| all.iter().rfind(|it| it.start < offset).map_or(0, |it| it.end);
        let error = self.error(code).unwrap_or(code.len());
        let kept = cursor.clone().unwrap_or_default();
        let is_free = |range: &Range<usize>| range.end <= kept.start || kept.end <= range.start;

        let mut ends = vec![line(error).end, line(error).start, line(kept.end).end, code.len()];
        ends.dedup();
        let mut found = ends.into_iter().find_map(|end| self.finish([0..0, 0..0], end_before(end)));
        let mut strays: Vec<_> =
            all.iter().filter(|it| line(it.start) == line(error)).take(WORDS).collect();
        strays.sort_by_key(|word| word.start.abs_diff(error));
        let dropped = strays.into_iter().cloned().chain([line(error)]).filter(is_free);
        for range in dropped {
            found = found.or_else(|| self.accept(Draft::without(range)));
        }
        let Some(cursor) = cursor else { return found };
        for at in [end_before(line(cursor.end).end).max(cursor.end), cursor.end] {
            found = found.or_else(|| self.finish([0..0, at..code.len()], at));
        }
        for word in all.iter().rev().filter(|word| word.start < cursor.start).take(WORDS) {
            let blank = [word.start..cursor.start, cursor.end..code.len()];
            found = found.or_else(|| self.finish(blank, cursor.end));
        }
        found
    }

    /// Tries the ways to finish what stands before `at`.
    fn finish(&mut self, blank: [Range<usize>; 2], at: usize) -> Option<Draft> {
        self.effort = self.effort.checked_sub(self.code.len())?;
        let draft = Draft { blank, at, insertion: String::new() };
        let before = &draft.apply(self.code)[..at];
        let line = &before[before.rfind('\n').unwrap_or(0)..];
        let mut endings = Vec::new();
        for open in [open_constructs(line), open_constructs(before)] {
            // A `let` among statements has no `in`.
            let without_in = open.iter().rev().filter(|&&it| it != LET).copied().collect();
            for ending in [without_in, open.into_iter().rev().collect::<String>()] {
                if !endings.contains(&ending) {
                    endings.push(ending);
                }
            }
        }
        let mut insertions =
            endings.iter().flat_map(|end| TAILS.map(|tail| format!("{tail}{end}")));
        insertions.find_map(|insertion| self.accept(Draft { insertion, ..draft.clone() }))
    }

    fn accept(&mut self, draft: Draft) -> Option<Draft> {
        self.effort = self.effort.checked_sub(self.code.len())?;
        self.error(&draft.apply(self.code)).is_none().then_some(draft)
    }

    /// Where a form of the declaration first goes wrong.
    fn error(&self, code: &str) -> Option<usize> {
        let text = " ".repeat(self.margin) + code;
        let errors = habits::syntax_errors(&syntax::parse(&text, false, self.extensions).faults);
        let first = errors.iter().find(|found| is_fault(found))?;
        Some(first.span.range().start.saturating_sub(self.margin).min(code.len()))
    }
}

const IF: &str = " then _ else _";
const THEN: &str = " else _";
const CASE: &str = " of {}";
const LAMBDA: &str = " -> _";
const LET: &str = " in _";

/// What would close each bracket and keyword that is open at the end of a text, outermost first.
fn open_constructs(text: &str) -> Vec<&'static str> {
    let (mut open, mut previous) = (Vec::new(), "");
    for word in words(text) {
        let (closes, opens) = match word.text {
            "(" => (None, Some(")")),
            "[" => (None, Some("]")),
            "{" => (None, Some("}")),
            "if" => (None, Some(IF)),
            "then" => (Some(IF), Some(THEN)),
            "else" => (Some(THEN), None),
            "case" if previous == "\\" => (Some(LAMBDA), None),
            "case" => (None, Some(CASE)),
            "of" => (Some(CASE), None),
            "\\" => (None, Some(LAMBDA)),
            "->" if open.last() == Some(&LAMBDA) => (Some(LAMBDA), None),
            "let" => (None, Some(LET)),
            "in" => (Some(LET), None),
            ")" | "]" | "}" => (Some(word.text), None),
            _ => (None, None),
        };
        if let Some(place) = closes.and_then(|closer| open.iter().rposition(|&it| it == closer)) {
            open.truncate(place);
        }
        open.extend(opens);
        previous = word.text;
    }
    open
}
