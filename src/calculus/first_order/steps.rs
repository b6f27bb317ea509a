//! The two algorithms that rewrite a set of equations, always at its first unsolved one.

use std::collections::VecDeque;

use super::{Worked, decompose, occurs, variable};
use crate::calculus::limits::Limit;
use crate::calculus::pattern::Conflict;
use crate::calculus::substitution::Substitution;
use crate::calculus::term::{Equation, Terms};
use crate::proof::{Block, Row, Step};

struct Run<'a> {
    terms: &'a mut Terms,
    /// Only the solved-form algorithm keeps the equations that it has used.
    solved: Vec<Equation>,
    pending: VecDeque<Equation>,
    steps: Vec<Step>,
}

/// Hirokawa's rules: equations are unordered, and the unifier composes the steps' substitutions.
pub fn rules(terms: &mut Terms, equations: &[Equation]) -> Result<Worked, Limit> {
    let mut run = Run::start(terms, equations)?;
    let (mut unifier, mut factors) = (Substitution::default(), Vec::new());
    while let Some(mut equation) = run.pending.pop_front() {
        if variable(run.terms, equation.left).is_none()
            && variable(run.terms, equation.right).is_some()
        {
            std::mem::swap(&mut equation.left, &mut equation.right);
        }
        match variable(run.terms, equation.left) {
            Some(_) if equation.left == equation.right => run.record("Remove", equation)?,
            Some(unknown) if occurs(run.terms, unknown, equation.right) => {
                return run.fail("No rule applies to", equation, Conflict::Occurs(unknown));
            }
            Some(unknown) => {
                let binding = Substitution(vec![(unknown, equation.right)]);
                run.apply(&binding)?;
                unifier = unifier.then(run.terms, &binding)?;
                let shown = binding.show(run.terms)?;
                run.push("Substitute", shown.clone(), Some(equation))?;
                factors.push(shown);
            }
            None if run.decompose(equation)? => {}
            None => return run.fail("No rule applies to", equation, Conflict::Different),
        }
    }
    let mut blocks = vec![Block::Trace(run.steps)];
    if factors.len() > 1 {
        let row = |sign: &str, text| Row { cells: vec![sign.into(), text], span: None };
        let rows = vec![row("", factors.join(" ")), row("=", unifier.show(run.terms)?)];
        blocks.push(Block::Paragraph("The unifier composes the substitutions, left first:".into()));
        blocks.push(Block::Table { header: Vec::new(), rows });
    }
    Ok(Worked { blocks, unifier: Ok(unifier) })
}

/// Martelli and Montanari's rules, which end with the unifier as a set of equations.
pub fn solved_form(terms: &mut Terms, equations: &[Equation]) -> Result<Worked, Limit> {
    let mut run = Run::start(terms, equations)?;
    while let Some(equation) = run.pending.pop_front() {
        let Equation { left, right, .. } = equation;
        match (variable(run.terms, left), variable(run.terms, right)) {
            _ if left == right => run.record("Delete", equation)?,
            (Some(unknown), _) if occurs(run.terms, unknown, right) => {
                return run.fail("Occurs check", equation, Conflict::Occurs(unknown));
            }
            (Some(unknown), _) => {
                let changed = run.apply(&Substitution(vec![(unknown, right)]))?;
                run.solved.push(equation);
                if changed {
                    run.record("Eliminate", equation)?;
                }
            }
            (None, Some(_)) => {
                run.pending.push_front(Equation { left: right, right: left, ..equation });
                run.record("Swap", equation)?;
            }
            (None, None) if run.decompose(equation)? => {}
            (None, None) => return run.fail("Conflict", equation, Conflict::Different),
        }
    }
    let binding = |equation: &Equation| Some((variable(run.terms, equation.left)?, equation.right));
    let unifier = Substitution(run.solved.iter().filter_map(binding).collect());
    Ok(Worked { blocks: vec![Block::Trace(run.steps)], unifier: Ok(unifier) })
}

impl<'a> Run<'a> {
    fn start(terms: &'a mut Terms, equations: &[Equation]) -> Result<Self, Limit> {
        let pending = equations.iter().copied().collect();
        let mut run = Self { terms, solved: Vec::new(), pending, steps: Vec::new() };
        run.push("Start", String::new(), None)?;
        Ok(run)
    }

    fn push(&mut self, rule: &str, detail: String, used: Option<Equation>) -> Result<(), Limit> {
        let all = self.solved.iter().chain(&self.pending);
        let state = self.terms.show_equations(all.copied())?;
        self.steps.push(Step {
            rule: rule.into(),
            detail,
            state,
            span: used.map(|used| used.span),
        });
        Ok(())
    }

    fn record(&mut self, rule: &str, equation: Equation) -> Result<(), Limit> {
        let detail = self.terms.show_equation(equation)?;
        self.push(rule, detail, Some(equation))
    }

    fn fail(mut self, rule: &str, equation: Equation, conflict: Conflict) -> Result<Worked, Limit> {
        let (detail, span) = (self.terms.show_equation(equation)?, Some(equation.span));
        self.steps.push(Step { rule: rule.into(), detail, state: vec!["⊥".into()], span });
        Ok(Worked { blocks: vec![Block::Trace(self.steps)], unifier: Err((equation, conflict)) })
    }

    /// Says whether the rule applied.
    fn decompose(&mut self, equation: Equation) -> Result<bool, Limit> {
        let Some(parts) = decompose(self.terms, equation) else { return Ok(false) };
        parts.into_iter().rev().for_each(|part| self.pending.push_front(part));
        self.record("Decompose", equation).map(|()| true)
    }

    /// Says whether any equation changed.
    fn apply(&mut self, binding: &Substitution) -> Result<bool, Limit> {
        let mut changed = false;
        for equation in self.solved.iter_mut().chain(&mut self.pending) {
            for side in [&mut equation.left, &mut equation.right] {
                let after = binding.apply(self.terms, *side)?;
                changed |= std::mem::replace(side, after) != after;
            }
        }
        Ok(changed)
    }
}
