//! One name written for another.

use super::{Repair, RepairGenerator, RepairKind};
use crate::infer::Sketch;
use crate::source::{Edit, Name, spelling_distance};
use crate::trs::{Term, TermId, VariableId};
use crate::types::Store;

/// Library names that are easily taken for one another.
const SIBLINGS: &str = ": ++, . $, / div, + ++, ^ **, >> >>=, <$> <*>, $ <$>, && and, || or, \
    ++ concat, + sum, * product, max maximum, min minimum, and all, or any, elem any, \
    map concatMap, map mapM_, map mapM, map fmap, map zipWith, map filter, \
    concat concatMap, mapM mapM_, zip zipWith, zip unzip, \
    foldr foldl, foldr foldr1, foldl foldl1, take takeWhile, drop dropWhile, splitAt span, \
    head tail, last init, last tail, head fst, fst snd, repeat replicate, sort sortBy, \
    words unwords, lines unlines, putStrLn print, putStr print, putStr putChar, show print, \
    show read, getLine getChar, getLine readLn, ord chr, fromEnum toEnum, curry uncurry, \
    fromInteger fromIntegral, Left Right";

/// The siblings that take one argument, and so cannot replace an operator.
const OF_ONE_LIST: [&str; 7] = ["sum", "product", "concat", "and", "or", "maximum", "minimum"];

/// The most top-level names among which a similar one is looked for.
const NEIGHBOURS: usize = 200;

fn siblings(name: &str) -> impl Iterator<Item = &'static str> {
    let pairs = SIBLINGS.split(", ").filter_map(|pair| pair.split_once(' '));
    pairs
        .flat_map(|(one, other)| [(one, other), (other, one)])
        .filter(move |&(own, _)| own == name)
        .map(|(_, other)| other)
}

/// What is wrong with one sibling where the other fits.
fn confusion(written: &str, meant: &str) -> String {
    let difference = match (written, meant) {
        ("++", ":") => "joins two lists, but its left side is one element",
        (":", "++") => "puts one element in front of a list, but here it stands between two lists",
        (".", "$") => "joins two functions, but its right side is an argument",
        ("$", ".") => "gives a function its argument, but here it stands between two functions",
        ("/", "div") => "divides fractional numbers, but these are whole numbers",
        ("div", "/") => "divides whole numbers, but these are fractional numbers",
        ("+", "++") => "adds numbers, but here it stands between two lists",
        _ => return format!("`{written}` does not fit here, but `{meant}` would"),
    };
    format!("`{written}` {difference}")
}

/// Whether one slip of the finger turns one name into the other.
fn are_similar(first: Name, second: Name) -> bool {
    let (first, second) = (first.as_str(), second.as_str());
    let is_plural = |one: &str, many: &str| many.strip_suffix('s') == Some(one);
    is_plural(first, second)
        || is_plural(second, first)
        || first.len().abs_diff(second.len()) <= 1
            && (3..100).contains(&first.len().max(second.len()))
            && spelling_distance(first, second) == 1
}

impl RepairGenerator<'_, '_> {
    pub(super) fn repair_name(&mut self, term: TermId) {
        match *self.source.term(term) {
            Term::Symbol(entity) if entity.origin != self.source.program.origin => {
                let is_infix = self.source.is_infix(term);
                let suits = |name: &&str| !(is_infix && OF_ONE_LIST.contains(name));
                for sibling in siblings(entity.name.as_str()).filter(suits) {
                    if let Some(other) = self.imported(sibling) {
                        let kind = if entity.name.is_operator() {
                            RepairKind::SiblingOperator
                        } else {
                            RepairKind::Sibling
                        };
                        let diagnosis = confusion(entity.name.as_str(), sibling);
                        self.rename(term, kind, other.name, Sketch::Symbol(other))
                            .because(diagnosis);
                    }
                }
            }
            Term::Variable(written) => self.repair_variable(term, written),
            _ => {}
        }
    }

    fn repair_variable(&mut self, term: TermId, written: VariableId) {
        let (program, span) = (self.source.program, self.source.span(term));
        let is_similar =
            |other: VariableId| are_similar(program[written].name, program[other].name);
        let top = &program[program.top].definitions;
        let first =
            top.partition_point(|it| it.span.start < span.start).saturating_sub(NEIGHBOURS / 2);
        let neighbours = top[first..]
            .iter()
            .take(NEIGHBOURS)
            .flat_map(|it| it.variables().iter().take(1))
            .copied();
        let mut others = self.contents.locals_at(span);
        others.retain(|&other| is_similar(other) || self.is_unused(other));
        let locals = others.len();
        others.extend(neighbours.filter(|&other| is_similar(other)));
        for (position, other) in others.into_iter().enumerate() {
            if other != written && self.checker.scheme(other) != Store::ERROR {
                let kind =
                    if is_similar(other) { RepairKind::SimilarName } else { RepairKind::OtherName };
                let gained = i32::from(position < locals && self.is_unused(other))
                    - i32::from(self.is_only_use(term));
                self.rename(term, kind, program[other].name, Sketch::Variable(other))
                    .names_gained = gained;
            }
        }
    }

    fn rename(
        &mut self,
        term: TermId,
        kind: RepairKind,
        name: Name,
        sketch: Sketch,
    ) -> &mut Repair {
        let span = self.source.span(term);
        let text = match (self.source.is_infix(term), name.is_operator()) {
            (true, false) => format!("`{name}`"),
            (true, true) => name.to_string(),
            (false, _) => name.prefix_form(),
        };
        let message = format!("use `{name}` in place of {}", self.subject(term));
        self.offer(kind, span, message, vec![Edit::replace(span, text)]).replacing(term, sketch)
    }
}
