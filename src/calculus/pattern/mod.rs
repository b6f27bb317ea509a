//! Dynamic pattern unification, after Abel and Pientka.
//!
//! Each rule keeps the set of solutions as it is. An equation that no rule applies to waits until
//! one of its variables is solved.

mod flexible;
mod invert;
mod reasons;
mod rules;
pub mod search;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::Limit;
use super::substitution::Substitution;
use super::term::{Equation, Term, Terms, Unknown};
use crate::proof::Step;
pub use reasons::{Conflict, Obstacle, Waiting};

pub enum Outcome {
    Solved,
    Failed(Equation, Conflict),
    Stuck(Vec<Waiting>),
}

/// What a rule does with an equation.
enum Action {
    /// Replaces the equation by these.
    Replace(&'static str, Vec<Equation>),
    /// Solves the equation by giving a variable this value.
    Solve(&'static str, Unknown, Term),
    /// Solves some variables in part. The equation is then tried again.
    Refine(&'static str, Vec<(Unknown, Term)>),
    /// Postpones the equation until nothing else can be done without splitting a variable.
    Postpone,
    Wait(Vec<Obstacle>),
    Fail(Conflict),
}

struct Solver<'a> {
    terms: &'a mut Terms,
    pending: VecDeque<Equation>,
    postponed: VecDeque<Equation>,
    /// An entry is taken out when its equation wakes.
    waiting: Vec<Option<Waiting>>,
    watchers: FxHashMap<Unknown, Vec<usize>>,
    /// Pairs that have been taken apart already. Shared and cyclic terms meet again and again.
    decomposed: FxHashSet<(Term, Term)>,
    /// Whether a variable was assumed to have a codata type.
    has_split: bool,
    trace: Option<&'a mut Vec<Step>>,
}

/// Solves what it can, and records the solutions in `terms`. Only a trace that grows too large is
/// an error: an equation that reaches another limit is left over.
pub fn solve(
    terms: &mut Terms,
    equations: &[Equation],
    trace: Option<&mut Vec<Step>>,
) -> Result<Outcome, Limit> {
    let (postponed, waiting, watchers, decomposed) = Default::default();
    let pending = equations.iter().copied().collect();
    Solver { terms, pending, postponed, waiting, watchers, decomposed, has_split: false, trace }
        .run()
}

impl Solver<'_> {
    fn run(mut self) -> Result<Outcome, Limit> {
        self.record("Start", None, |_| Ok(String::new()))?;
        let mut refuelled = false;
        loop {
            let may_split = self.pending.is_empty();
            let Some(mut equation) =
                self.pending.pop_front().or_else(|| self.postponed.pop_front())
            else {
                break;
            };
            let action = match self.step(&mut equation, may_split) {
                Ok(action) => action,
                Err(Limit::TraceSize) => return Err(Limit::TraceSize),
                Err(limit) => {
                    // An equation whose reduction does not terminate must not hide a plain conflict
                    // in another.
                    if !std::mem::replace(&mut refuelled, true) {
                        self.terms.refuel();
                    }
                    Action::Wait(vec![Obstacle::Limit(limit)])
                }
            };
            if let Some(conflict) = self.perform(equation, action)? {
                return Ok(Outcome::Failed(equation, conflict));
            }
        }
        let residue: Vec<_> = self.waiting.into_iter().flatten().collect();
        Ok(if residue.is_empty() { Outcome::Solved } else { Outcome::Stuck(residue) })
    }

    fn perform(&mut self, equation: Equation, action: Action) -> Result<Option<Conflict>, Limit> {
        match action {
            Action::Replace(rule, parts) => {
                // Breadth first where definitions unfold, so that no endless branch starves the rest.
                if self.terms.is_call(equation.left) || self.terms.is_call(equation.right) {
                    self.pending.extend(parts);
                } else {
                    parts.into_iter().rev().for_each(|part| self.pending.push_front(part));
                }
                self.record(rule, Some(equation), |terms| terms.show_equation(equation))?;
            }
            Action::Solve(rule, unknown, value) => {
                self.bind(rule, equation, vec![(unknown, value)])?
            }
            Action::Refine(rule, bindings) => {
                for &(unknown, value) in &bindings {
                    let origin = self.terms.variables[unknown].origin.or(Some(unknown));
                    for part in self.terms.unknowns(&[value]) {
                        self.terms.variables[part].origin = origin;
                    }
                }
                self.pending.push_front(equation);
                self.bind(rule, equation, bindings)?;
            }
            Action::Postpone => self.postponed.push_back(equation),
            Action::Wait(obstacles) => {
                let waiting = Waiting { equation, obstacles };
                if waiting.limit().is_none() {
                    for unknown in self.terms.unknowns(&[equation.left, equation.right]) {
                        self.watchers.entry(unknown).or_default().push(self.waiting.len());
                    }
                }
                self.waiting.push(Some(waiting.clone()));
                self.record("Wait", Some(equation), |terms| Ok(waiting.explain(terms)))?;
            }
            Action::Fail(conflict) => {
                self.record("Fail", Some(equation), |terms| terms.show_equation(equation))?;
                if let Some(step) = self.trace.as_mut().and_then(|trace| trace.last_mut()) {
                    step.state = vec!["⊥".into()];
                }
                return Ok(Some(conflict));
            }
        }
        Ok(None)
    }

    fn bind(
        &mut self,
        rule: &str,
        equation: Equation,
        bindings: Vec<(Unknown, Term)>,
    ) -> Result<(), Limit> {
        self.terms.solve(&bindings);
        let bindings = Substitution(bindings);
        self.record(rule, Some(equation), |terms| bindings.show(terms))?;
        for (unknown, _) in bindings.0 {
            for index in self.watchers.remove(&unknown).unwrap_or_default() {
                if let Some(Waiting { equation, .. }) = self.waiting[index].take() {
                    self.pending.push_back(equation);
                    self.record("Wake", Some(equation), |terms| terms.show_equation(equation))?;
                }
            }
        }
        Ok(())
    }

    fn record(
        &mut self,
        rule: &str,
        used: Option<Equation>,
        detail: impl FnOnce(&mut Terms) -> Result<String, Limit>,
    ) -> Result<(), Limit> {
        let Some(trace) = &mut self.trace else { return Ok(()) };
        let detail = detail(self.terms)?;
        let active = self.pending.iter().chain(&self.postponed).copied();
        let waiting = self.waiting.iter().flatten().map(|waiting| waiting.equation);
        let mut state = self.terms.show_equations(active.chain(waiting))?;
        let waiting = self.waiting.iter().flatten().count();
        state.iter_mut().rev().take(waiting).for_each(|line| line.push_str("   (waits)"));
        trace.push(Step { rule: rule.into(), detail, state, span: used.map(|used| used.span) });
        Ok(())
    }
}
