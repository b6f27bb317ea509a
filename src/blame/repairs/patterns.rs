//! A pattern with the wrong brackets or quotes.

use super::notation::other_literals;
use super::{RepairGenerator, RepairKind, rebracket};
use crate::infer::Place;
use crate::source::{Edit, Span};
use crate::trs::{Construct, Pattern, PatternId, Term, TermId};
use crate::types::known;
use crate::wording::count;

impl RepairGenerator<'_, '_> {
    pub(super) fn repair_pattern(&mut self, pattern: PatternId) {
        let program = self.source.program;
        let span = program[pattern].span;
        match &program[pattern].value {
            &Pattern::Literal { literal, negative: false } => {
                for (_, text, kind) in other_literals(literal, self.source.slice(span)) {
                    self.offer(
                        RepairKind::Literal,
                        span,
                        format!("write it as {kind}"),
                        vec![Edit::replace(span, text)],
                    );
                }
            }
            Pattern::List(elements) if elements.len() == 1 => match &program[elements[0]].value {
                Pattern::Constructor { constructor, .. } if constructor.value == known::CONS => {
                    let diagnosis = format!(
                        "{} matches a list that holds one list; a pattern with `:` takes round brackets",
                        self.source.subject(Place::Pattern(pattern))
                    );
                    self.offer(
                        RepairKind::Punctuation,
                        span,
                        "use round brackets",
                        rebracket(span, "(", ")"),
                    )
                    .because(diagnosis);
                }
                Pattern::Variable(_) => drop(self.offer(
                    RepairKind::Brackets,
                    span,
                    "remove the square brackets",
                    rebracket(span, "", ""),
                )),
                _ => {}
            },
            Pattern::Tuple(parts) => {
                self.separate_parameters(pattern);
                if let [first, rest] = parts[..] {
                    self.split_list(pattern, first, rest);
                }
            }
            Pattern::Variable(_) => {
                if let Some((list, first)) = self.contents.list_ending_in(pattern) {
                    self.split_list(list, first, pattern);
                }
            }
            _ => {}
        }
    }

    /// `[x, xs]` or `(x, xs)` for `(x:xs)`.
    fn split_list(&mut self, whole: PatternId, first: PatternId, rest: PatternId) {
        let (source, program) = (self.source, self.source.program);
        let Pattern::Variable(variable) = program[rest].value else { return };
        let (span, name) = (program[whole].span, program[variable].name);
        let comma =
            Span { start: source.enclosed(program[first].span).end, end: program[rest].span.start };
        if source.slice(comma).trim() != "," {
            return;
        }
        let mut edits = rebracket(span, "(", ")");
        edits.insert(1, Edit::replace(comma, ":"));
        // A name in the plural, like `xs`, is probably meant as a list.
        let kind = if name.as_str().ends_with('s') {
            RepairKind::Punctuation
        } else {
            RepairKind::Brackets
        };
        let matched = match program[whole].value {
            Pattern::List(_) => "a list of just two elements",
            _ => "a pair",
        };
        let diagnosis = format!(
            "{} matches {matched}; for `{name}` to be the rest of a list it takes `:`",
            source.subject(Place::Pattern(whole))
        );
        self.offer(kind, span, "use `:` in round brackets", edits).because(diagnosis);
    }

    /// `\(x, y) -> ...` for `\x y -> ...`, and the reverse.
    pub(super) fn repair_lambda(&mut self, term: TermId) {
        let Term::Rules { construct: Construct::Lambda, rules, .. } = self.source.term(term) else {
            return;
        };
        let spans: Vec<Span> = rules[0]
            .patterns
            .iter()
            .map(|&it| self.source.enclosed(self.source.program[it].span))
            .collect();
        match rules[0].patterns[..] {
            [only] => self.separate_parameters(only),
            _ => {
                let whole = spans.iter().fold(spans[0], |whole, &span| whole.to(span));
                let texts: Vec<&str> = spans.iter().map(|&span| self.source.slice(span)).collect();
                let edits = vec![Edit::replace(whole, format!("({})", texts.join(", ")))];
                self.offer(RepairKind::Punctuation, whole, "put the parameters in a tuple", edits)
                    .because(format!(
                        "this lambda takes {}, but it is given one tuple",
                        count(spans.len(), "separate argument").in_words()
                    ));
            }
        }
    }

    /// `f (x, y) = ...` for `f x y = ...`, in all the equations at once.
    fn separate_parameters(&mut self, pattern: PatternId) {
        let program = self.source.program;
        let edits = self.contents.functions().iter().find_map(|rules| {
            let position =
                rules.iter().find_map(|rule| rule.patterns.iter().position(|&it| it == pattern))?;
            rules.iter().map(|rule| self.separated(*rule.patterns.get(position)?)).collect()
        });
        if let Some(edits) = edits {
            let message = "separate the parameters with spaces, without the parentheses and commas";
            self.offer(RepairKind::Punctuation, program[pattern].span, message, edits).because(
                "this function takes one tuple, but it must take its arguments one after another"
                    .to_owned(),
            );
        }
    }

    fn separated(&self, tuple: PatternId) -> Option<Edit> {
        let program = self.source.program;
        let Pattern::Tuple(parts) = &program[tuple].value else { return None };
        let text = |&part: &PatternId| {
            let text = self.source.slice(program[part].span);
            match &program[part].value {
                Pattern::Constructor { arguments, .. } if !arguments.is_empty() => {
                    format!("({text})")
                }
                Pattern::Literal { negative: true, .. } => format!("({text})"),
                _ => text.to_owned(),
            }
        };
        let span = program[tuple].span;
        let touches_name = self.source.text[..span.range().start].ends_with(char::is_alphanumeric);
        let texts: Vec<String> =
            touches_name.then(String::new).into_iter().chain(parts.iter().map(text)).collect();
        Some(Edit::replace(span, texts.join(" ")))
    }
}
