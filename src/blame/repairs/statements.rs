//! `let` for `<-` in a `do` block, and the reverse.

use super::{Diagnosis, RepairGenerator, RepairKind};
use crate::source::{Edit, Span};
use crate::trs::{Binding, BlockId, PatternId, Statement, TermId};

impl RepairGenerator<'_, '_> {
    pub(super) fn repair_statement(&mut self, term: TermId) {
        for &statement in self.contents.statements() {
            match statement {
                Statement::Bind { pattern, value } if value == term => self.use_let(pattern, value),
                Statement::Let(block) => drop(self.use_arrow(block, term)),
                _ => {}
            }
        }
    }

    /// The one place of a symbol between two spans.
    fn symbol_between(&self, before: Span, symbol: &str, after: TermId) -> Option<Span> {
        let gap = Span { start: before.end, end: self.source.span(after).start };
        let start = gap.range().start + self.source.slice(gap).find(symbol)?;
        Some(Span::new(start, start + symbol.len()))
    }

    fn use_let(&mut self, pattern: PatternId, value: TermId) {
        let left = self.source.enclosed(self.source.program[pattern].span);
        let Some(arrow) = self.symbol_between(left, "<-", value) else { return };
        let diagnosis =
            format!("`<-` runs an action, but {} is a plain value", self.subject(value));
        self.offer(
            RepairKind::Binding,
            self.source.span(value),
            "name it with `let`",
            vec![Edit::insert(left.start, "let "), Edit::replace(arrow, "=")],
        )
        .because(diagnosis);
    }

    fn use_arrow(&mut self, block: BlockId, value: TermId) -> Option<()> {
        let program = self.source.program;
        let [definition] = &program[block].definitions[..] else { return None };
        let (left, rule) = match &definition.binding {
            Binding::Function { rules, .. } => (rules.first()?.head, rules.first()?),
            Binding::Pattern { pattern, right, .. } => {
                (self.source.enclosed(program[*pattern].span), &**right)
            }
            Binding::Broken(_) => return None,
        };
        rule.bodies.first().filter(|body| body.value == value && rule.patterns.is_empty())?;
        let keyword = self
            .source
            .slice(Span { start: 0, end: left.start })
            .trim_end()
            .strip_suffix("let")?
            .len();
        let edits = vec![
            Edit::replace(Span::new(keyword, left.range().start), ""),
            Edit::replace(self.symbol_between(left, "=", value)?, "<-"),
        ];
        let diagnosis = Diagnosis::detailed(
            format!("{} is an action, and `let` only gives it a name", self.subject(value)),
            "it takes `<-` to run it and get its result",
        );
        self.offer(RepairKind::Binding, self.source.span(value), "run it with `<-`", edits)
            .because(diagnosis);
        Some(())
    }
}
