//! The constraints solved one by one, and their most general unifier.

use rustc_hash::FxHashMap;

use super::page::Page;
use super::worksheet::Step;
use crate::proof::{self, Block};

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
        for position in 0..self.record.equations.len() {
            let rule = self.show_equation(self.worksheet.equations[position]);
            let span = Some(self.record.equations[position].place.span(self.checker.program));
            let state = self.solve(position);
            steps.push(proof::Step { rule, detail: String::new(), state, span });
        }
        self.document.blocks.push(Block::Trace(steps));
        if self.record.failed() { self.worksheet.forget() } else { self.unifier() }
    }

    /// Solves one constraint, and says how.
    fn solve(&mut self, position: usize) -> Vec<String> {
        let (mut pending, mut lines) = (vec![self.worksheet.equations[position]], Vec::new());
        let holds = self.record.equations[position].holds;
        while let Some((left, right)) = pending.pop().filter(|_| !self.worksheet.overflowed) {
            let shown = self.show_equation((left, right));
            lines.push(match self.worksheet.step(left, right) {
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
                Step::Fail(_) if holds => {
                    format!("delete {shown}, equal up to their quantified variables")
                }
                Step::Fail(clash) => {
                    pending.clear();
                    format!("fail: {}", self.clash(clash))
                }
            });
        }
        lines
    }

    fn unifier(&mut self) {
        self.document.heading("Most general unifier");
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
