//! `tyrs unify`.

use serde_json::{Value, json};

use super::sharing::share;
use super::{Entries, object};
use crate::calculus::first_order::{self, Worked};
use crate::calculus::limits::Limit;
use crate::calculus::pattern::{self, Outcome, Waiting, search};
use crate::calculus::substitution::Substitution;
use crate::calculus::term::{Abbreviations, Equation, Solutions, Style, Terms, Unknown};
use crate::calculus::{Error, Reply, Verdict, Workbench};
use crate::proof::{Block, Document};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trace {
    Rules,
    SolvedForm,
    Tree,
    Pattern,
}

pub struct UnifyOptions {
    pub trace: Option<Trace>,
    /// How many solutions to look for if the problem is stuck.
    pub search: Option<usize>,
    /// The nodes in a solution, past which its repeated parts are written once.
    pub room: u64,
}

/// An answer, with all its terms written out.
#[derive(Default)]
struct Answer {
    solution: Entries,
    /// The made-up names in `solution`, if it is written with sharing.
    shared: Option<Entries>,
    /// The equations left over, each with the reason.
    residue: Entries,
    conflict: Option<String>,
    found: Vec<Entries>,
    search_limit: Option<Limit>,
}

impl Workbench<'_> {
    pub fn unify(mut self, options: &UnifyOptions) -> Result<Reply, Error> {
        let written = self.equations()?;
        if written.is_empty() {
            return Err(Error::input(Span::default(), "there is no equation to solve"));
        }
        // The equations are sorted first, so that the answer does not depend on the order in which
        // they were given.
        let mut sorted = written.clone();
        sorted.sort_by_key(|equation| {
            (equation.span.range().len(), &self.input.text[equation.span.range()])
        });
        let mut unknowns: Vec<Unknown> =
            self.terms.variables.iter().map(|variable| variable.0).collect();
        unknowns.sort_by_cached_key(|&unknown| self.terms.rank(unknown));
        self.begin();

        let mut outcome = solve(&mut self.terms, &sorted)?;
        let mut document = None;
        if let Some(trace) = options.trace {
            document = Some(self.trace(trace, [&written, &sorted], &mut outcome)?);
        }
        let terms = &mut self.terms;
        terms.set_style(Style::Answer);
        let mut answer = Answer::new(terms, &unknowns, &outcome, options.room)?;
        if let (Some(wanted), Outcome::Stuck(residue)) = (options.search, &outcome) {
            answer.search(terms, &unknowns, residue, wanted)?;
        }
        let lines = answer.lines(options.search.is_some());
        if let Some(document) = &mut document {
            document.heading("Answer");
            document.lines(&lines);
        }
        Ok(Reply {
            verdict: answer.verdict(),
            lines,
            json: answer.json(options.search.is_some()),
            document,
        })
    }

    /// Solves the problem again, in the way asked for, and makes that run's result the outcome.
    fn trace(
        &mut self,
        trace: Trace,
        [written, sorted]: [&[Equation]; 2],
        outcome: &mut Outcome,
    ) -> Result<Document, Limit> {
        let textbook = written.iter().all(|equation| first_order::applies(&self.terms, equation))
            && !matches!(outcome, Outcome::Stuck(_));
        type Algorithm = fn(&mut Terms, &[Equation]) -> Result<Worked, Limit>;
        let (title, algorithm): (_, Option<Algorithm>) = match trace {
            Trace::Rules if textbook => ("Unification by rules", Some(first_order::steps::rules)),
            Trace::SolvedForm if textbook => {
                ("Unification to solved form", Some(first_order::steps::solved_form))
            }
            Trace::Tree if textbook => ("Unification as a proof", Some(first_order::tree::derive)),
            _ => ("Pattern unification", None),
        };
        let mut document = self.document(title)?;
        let terms = &mut self.terms;
        terms.set_style(Style::Trace);
        terms.restore(Solutions::default());
        terms.refuel();
        if let Some(algorithm) = algorithm {
            let worked = algorithm(terms, written)?;
            document.blocks = worked.blocks;
            *outcome = match worked.unifier {
                Ok(unifier) => {
                    terms.solve(&unifier.0);
                    Outcome::Solved
                }
                Err((equation, conflict)) => Outcome::Failed(equation, conflict),
            };
        } else {
            if trace != Trace::Pattern {
                document.paragraph(
                    "The problem is not first-order, so these are the rules for patterns.",
                );
            }
            let mut steps = Vec::new();
            *outcome = pattern::solve(terms, sorted, Some(&mut steps))?;
            document.blocks.push(Block::Trace(steps));
        }
        Ok(document)
    }
}

/// Gives the first-order equations to the fast algorithm, and the rest to pattern unification.
fn solve(terms: &mut Terms, equations: &[Equation]) -> Result<Outcome, Limit> {
    // With recursive definitions, a cycle is not always a failure.
    let fast =
        |equation: &Equation| terms.endless.is_empty() && first_order::applies(terms, equation);
    let (first, rest): (Vec<Equation>, Vec<Equation>) = equations.iter().copied().partition(fast);
    match first_order::fast::solve(terms, &first) {
        Ok(()) => pattern::solve(terms, &rest, None),
        Err((equation, conflict)) => Ok(Outcome::Failed(equation, conflict)),
    }
}

impl Answer {
    fn new(
        terms: &mut Terms,
        unknowns: &[Unknown],
        outcome: &Outcome,
        room: u64,
    ) -> Result<Self, Limit> {
        let mut answer = Self::default();
        if let Outcome::Failed(equation, conflict) = outcome {
            answer.conflict = Some(conflict.explain(terms, *equation));
            return Ok(answer);
        }
        terms.refuel();
        let solution = Substitution::solved(terms, unknowns)?;
        let sharing = share(terms, &solution, room);
        answer.solution = solution.entries(terms, &sharing.abbreviations)?;
        if !sharing.abbreviations.is_empty() {
            answer.shared = Some(sharing.extra.entries(terms, &sharing.abbreviations)?);
        }
        if let Outcome::Stuck(residue) = outcome {
            for waiting in residue {
                // What reached a limit may be far too large to write out.
                let shown = terms.show_equation(waiting.equation);
                let shown = shown.map_err(|limit| waiting.limit().unwrap_or(limit))?;
                answer.residue.push((shown, waiting.explain(terms)));
            }
        }
        Ok(answer)
    }

    fn search(
        &mut self,
        terms: &mut Terms,
        unknowns: &[Unknown],
        residue: &[Waiting],
        wanted: usize,
    ) -> Result<(), Limit> {
        if residue.iter().any(|waiting| waiting.limit().is_some()) {
            return Ok(());
        }
        terms.refuel();
        let found = search::search(terms, unknowns, residue, wanted);
        for solution in &found.solutions {
            let range = solution.range(terms);
            terms.forget_names(&range);
            self.found.push(solution.entries(terms, &Abbreviations::default())?);
        }
        self.search_limit = found.limit;
        if let Some(first) = self.found.first() {
            (self.solution, self.shared, self.residue) = (first.clone(), None, Vec::new());
        }
        Ok(())
    }

    fn verdict(&self) -> Verdict {
        match (&self.conflict, self.residue.is_empty()) {
            (Some(_), _) => Verdict::No,
            (None, true) => Verdict::Yes,
            (None, false) => Verdict::Undecided,
        }
    }

    fn lines(&self, searched: bool) -> Vec<String> {
        let bindings = |entries: &Entries| -> Vec<String> {
            entries.iter().map(|(key, value)| format!("  {key} = {value}")).collect()
        };
        if let Some(reason) = &self.conflict {
            return vec![format!("no solution: {reason}")];
        }
        let mut lines = Vec::new();
        for (solution, number) in self.found.iter().zip(1..) {
            lines.push(format!("solution {number}"));
            lines.extend(bindings(solution));
        }
        if self.found.is_empty() {
            let result = if self.residue.is_empty() { "solved" } else { "stuck" };
            let note =
                if self.shared.is_some() { ", with repeated parts written once" } else { "" };
            lines.push(format!("{result}{note}"));
            lines.extend([&self.solution].into_iter().chain(&self.shared).flat_map(bindings));
        }
        if !self.residue.is_empty() {
            lines.push("left over".into());
            for (equation, reason) in &self.residue {
                lines.extend([format!("  {equation}"), format!("    {reason}")]);
            }
            lines.extend(searched.then(|| "the search found no solution".into()));
        }
        lines.extend(self.search_limit.map(|limit| limit.to_string()));
        lines
    }

    fn json(&self, searched: bool) -> Value {
        let (residual, reasons): (Vec<_>, Vec<_>) = self.residue.iter().cloned().unzip();
        let mut json = match self.verdict() {
            Verdict::Yes => json!({"result": "solved"}),
            Verdict::No => json!({"result": "failed", "reason": self.conflict}),
            Verdict::Undecided => {
                json!({"result": "stuck", "residual": residual, "reasons": reasons})
            }
        };
        json["solution"] = object(&self.solution);
        if let Some(shared) = &self.shared {
            json["shared"] = object(shared);
        }
        if searched {
            let only =
                (self.found.is_empty() && self.verdict() == Verdict::Yes).then_some(&self.solution);
            json["solutions"] =
                self.found.iter().chain(only).map(|solution| object(solution)).collect();
        }
        if let Some(limit) = self.search_limit {
            json["limit"] = limit.to_string().into();
        }
        json
    }
}
