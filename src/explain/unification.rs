//! The constraints solved one by one, and their most general unifier.

use rustc_hash::FxHashMap;

use super::page::Page;
use super::refinement::Detour;
use super::worksheet::Step;
use crate::proof::{self, Block};
use crate::source::limits;
use crate::types::TypeId;

/// A part of the constraint at some position.
type Part = (usize, (TypeId, TypeId));

impl Page<'_, '_> {
    pub fn unification(&mut self) {
        self.document.heading("Unification");
        self.document
            .paragraph("The constraints in order, each under the substitution found so far.");

        let mut steps = vec![proof::Step {
            rule: "start".to_owned(),
            detail: "the substitution is empty".to_owned(),
            ..Default::default()
        }];
        let mut waiting = Vec::new();
        for position in 0..self.record.equations.len() {
            let whole = (position, self.worksheet.equations[position]);
            steps.push(self.solve(whole, Some(&mut waiting)));
        }
        if !self.record.failed() {
            steps.extend(waiting.into_iter().map(|part| self.solve(part, None)));
        }
        self.document.blocks.push(Block::Trace(steps));
        if self.record.failed() { self.worksheet.forget() } else { self.unifier() }
    }

    /// Solves one constraint, and says how. What it cannot solve yet is added to `waiting`; without
    /// that, this is the second and last try.
    fn solve(
        &mut self,
        (position, sides): Part,
        mut waiting: Option<&mut Vec<Part>>,
    ) -> proof::Step {
        let (mut pending, mut lines) = (vec![sides], Vec::new());
        let (rule, equation) = (self.show_equation(sides), self.record.equations[position]);
        let (holds, is_last) = (equation.holds, waiting.is_none());
        while let Some((left, right)) = pending.pop().filter(|_| !self.worksheet.overflowed) {
            // Givens such as `a ~ [F a]` can be used without end.
            self.worksheet.overflowed |= lines.len() > limits::EXPLAINED_STEPS;
            let shown = self.show_equation((left, right));
            let step = match self.detour(equation, (left, right), is_last || !holds) {
                Some(Detour::Rewrite(line, sides)) => {
                    lines.push(line);
                    pending.push(sides);
                    continue;
                }
                Some(Detour::Wait) => Step::Wait,
                None => self.worksheet.step(left, right),
            };
            lines.push(match step {
                Step::Wait if is_last || !holds => format!("{shown} is beyond these rules"),
                Step::Wait => {
                    waiting.iter_mut().for_each(|all| all.push((position, (left, right))));
                    format!("put off {shown} until more is known")
                }
                Step::Delete => format!("delete {shown}"),
                Step::Eliminate(variable) => format!(
                    "eliminate {} ↦ {}",
                    self.worksheet.name(variable),
                    self.show_copy(variable)
                ),
                Step::Decompose(pairs) => {
                    let parts: Vec<_> =
                        pairs.iter().map(|&pair| self.show_equation(pair)).collect();
                    pending.extend(pairs.into_iter().rev());
                    format!("decompose into {}", parts.join(",  "))
                }
                Step::Fail(_)
                    if holds && (self.is_first_order || self.worksheet.is_quantified(position)) =>
                {
                    format!("delete {shown}, equal up to their quantified variables")
                }
                Step::Fail(_) if holds && self.failure.is_none() => {
                    format!("{shown} is beyond these rules")
                }
                Step::Fail(clash) => {
                    pending.clear();
                    format!("fail: {}", self.clash(clash))
                }
            });
        }
        let detail =
            if is_last { format!("put off from ({})", position + 1) } else { String::new() };
        let span = Some(equation.place.span(self.checker.program));
        proof::Step { rule, detail, state: lines, span }
    }

    fn unifier(&mut self) {
        self.document.heading(if self.is_first_order {
            "Most general unifier"
        } else {
            "Substitution"
        });
        let mut groups: Vec<(Vec<String>, String)> = Vec::new();
        let mut positions = FxHashMap::default();
        for variable in self.worksheet.variables.clone() {
            if self.worksheet.store.find(variable) != variable {
                let image = self.show_copy(variable);
                let at = *positions.entry(image.clone()).or_insert(groups.len());
                if at == groups.len() {
                    groups.push((Vec::new(), image));
                }
                groups[at].0.push(self.worksheet.name(variable));
            }
        }
        if groups.is_empty() {
            self.document.paragraph("It is empty.");
        } else {
            self.document.table(
                groups
                    .into_iter()
                    .map(|(names, image)| vec![names.join(", "), format!("↦ {image}")]),
            );
        }
    }
}
