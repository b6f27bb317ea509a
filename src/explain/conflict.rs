//! Why a binding has no type: the constraint that fails, and a least set that conflicts.

use super::page::Page;
use super::worksheet::Worksheet;
use crate::infer::{Problem, Shortfall};
use crate::types::{Clash, Node, TypeId};

impl Page<'_, '_> {
    pub fn clash(&mut self, clash: Clash) -> String {
        match clash {
            Clash::Infinite { variable, within } => {
                format!("{} occurs in {}", self.show_copy(variable), self.show_copy(within))
            }
            Clash::Different(left, right) | Clash::Reduced { left, right, .. } => {
                format!("{} and {} are different", self.show_copy(left), self.show_copy(right))
            }
            Clash::Escape(part)
            | Clash::Polymorphic(part)
            | Clash::Untouchable(part)
            | Clash::Stuck(part)
            | Clash::Kinds { solution: part, .. } => {
                format!("no variable can stand for {}", self.show_copy(part))
            }
        }
    }

    /// For an equation that failed.
    pub fn conflict(&mut self) {
        let failed = self.record.equations.len();
        self.document.heading("Conflict");
        if let Some(least) = self.least(|_, consistent| !consistent) {
            self.document.paragraph(format!(
                "Constraint {failed} fails. These constraints cannot hold together, though they \
                 can if any one of them is left out, so the mistake is at one of their places:"
            ));
            return self.list(least);
        }
        let reason = self.reason();
        self.document.paragraph(format!("Constraint {failed} fails{reason}:"));
        self.list([failed - 1]);
    }

    /// Why the solver found that two types differ, as the end of a sentence.
    fn reason(&mut self) -> String {
        let Some(&Problem::Mismatch { clash, .. }) = self.failure.map(|it| &it.problem) else {
            return String::new();
        };
        // Only an untouchable variable can fail to equal a type.
        let mut is_variable = |side: &TypeId| {
            let copy = self.worksheet.copy_solved(self.checker, *side);
            matches!(self.worksheet.store.view(copy), Node::Meta { .. })
        };
        let clash = match clash {
            Clash::Different(left, right) | Clash::Reduced { left, right, .. }
                if !self.is_first_order =>
            {
                [left, right].into_iter().find(&mut is_variable).map_or(clash, Clash::Untouchable)
            }
            _ => clash,
        };
        let reason = match clash {
            Clash::Escape(hidden) => format!(
                "`{}` would be used outside the signature or pattern that introduces it",
                self.show(hidden)
            ),
            Clash::Polymorphic(_) => {
                "a variable would have to stand for a type with `forall`".to_owned()
            }
            Clash::Stuck(application) => {
                format!("`{}` does not reduce", self.show_solved(application))
            }
            Clash::Untouchable(variable) => format!(
                "`{}` belongs outside a match that teaches an equality, and cannot be decided within it",
                self.show_solved(variable)
            ),
            Clash::Kinds { solution, .. } => {
                format!("`{}` has the wrong kind", self.show_solved(solution))
            }
            _ if self.is_first_order => "the quantified types in it differ".to_owned(),
            Clash::Infinite { variable, within } => {
                format!("`{}` occurs in `{}`", self.show_solved(variable), self.show_solved(within))
            }
            Clash::Different(left, right) | Clash::Reduced { left, right, .. } => {
                format!(
                    "`{}` and `{}` are different",
                    self.show_solved(left),
                    self.show_solved(right)
                )
            }
        };
        format!(", because {reason}")
    }

    /// For an equation that was put off, and never solved.
    pub fn unsolved_equation(&mut self, expected: TypeId, actual: TypeId) {
        let [expected, actual] = [expected, actual].map(|side| self.show_solved(side));
        let reason = self.reason();
        self.document.heading("Conflict");
        self.document.paragraph(format!("`{expected} ≈ {actual}` cannot be solved{reason}."));
    }

    /// For a class constraint that failed, after the equations were solved.
    pub fn unmet_constraint(&mut self) {
        let Some(&Problem::Unsolved { constraint, original, shortfall, .. }) =
            self.failure.map(|failure| &failure.problem)
        else {
            return;
        };
        let shown = self.show(constraint);
        self.document.heading("Conflict");
        self.document.paragraph(match shortfall {
            Shortfall::Missing => format!("No instance or signature gives `{shown}`."),
            Shortfall::Overlapping => format!("More than one instance fits `{shown}`."),
            Shortfall::Ambiguous => {
                format!("No constraint decides the type in `{shown}`, and it cannot be defaulted.")
            }
        });
        if shortfall == Shortfall::Ambiguous {
            return;
        }
        let [unmet, wanted] =
            [constraint, original].map(|part| self.worksheet.copy(self.checker, part));
        let heads = |sheet: &mut Worksheet| -> Vec<Option<Node>> {
            let arguments = [unmet, wanted].map(|part| sheet.store.spine(part).1).concat();
            arguments
                .into_iter()
                .map(|part| {
                    Some(sheet.store.head(part)).filter(|head| !matches!(head, Node::Meta { .. }))
                })
                .collect()
        };
        let solved = heads(&mut self.worksheet);
        self.worksheet.forget();
        if let Some(least) =
            self.least(|sheet, _| heads(sheet) == solved).filter(|least| !least.is_empty())
        {
            let wanted = self.show_copy(wanted);
            self.document.paragraph(format!(
                "It comes from `{wanted}` and these constraints, none of which can be left out:"
            ));
            self.list(least);
        }
    }

    /// A set of equations that has the property, while no smaller part of it does. `has` is told
    /// whether they could all be solved, and must stay true as equations are added.
    fn least(&mut self, mut has: impl FnMut(&mut Worksheet, bool) -> bool) -> Option<Vec<usize>> {
        // Unification alone would find conflicts that a given or a reduction resolves.
        if !self.is_first_order {
            return None;
        }
        let mut suffices = |positions: &mut dyn Iterator<Item = usize>| {
            let sheet = &mut self.worksheet;
            let mut consistent = true;
            for position in positions {
                let (left, right) = sheet.equations[position];
                consistent &=
                    sheet.store.unify(left, right).is_ok() || sheet.is_quantified(position);
            }
            let verdict = has(sheet, consistent);
            sheet.forget();
            verdict
        };
        let (mut needed, mut end) = (Vec::new(), self.record.equations.len());
        if !suffices(&mut (0..end)) {
            return None;
        }
        // The last equation of the shortest prefix that suffices is needed. Find each by bisection.
        while !suffices(&mut needed.iter().copied()) {
            let lengths: Vec<usize> = (0..end).collect();
            end = lengths
                .partition_point(|&length| !suffices(&mut needed.iter().copied().chain(0..length)))
                .checked_sub(1)?;
            needed.push(end);
        }
        needed.reverse();
        Some(needed)
    }
}
