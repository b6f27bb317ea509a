//! What goes beyond unification: the givens that signatures and matches bring, and the reductions of
//! type families. The checker is asked for each rewriting, and each is held against its solution.

use rustc_hash::FxHashSet;

use super::page::Page;
use super::record::{Equation, Given};
use crate::infer::Givens;
use crate::proof::Row;
use crate::source::Span;
use crate::types::{Node, TypeId, known};

pub struct Refinements {
    givens: Vec<Given>,
    /// A family's application, its normal form, and where it is first needed.
    reductions: Vec<(TypeId, TypeId, Span)>,
}

/// What is done with an equation in place of a rule of unification.
pub enum Detour {
    /// The step in words, and the equation that it leaves.
    Rewrite(String, (TypeId, TypeId)),
    Wait,
}

impl Refinements {
    pub fn types(&self) -> impl Iterator<Item = TypeId> {
        let reductions = self.reductions.iter().flat_map(|&(from, to, _)| [from, to]);
        self.givens.iter().map(|given| given.constraint).chain(reductions)
    }
}

impl Page<'_, '_> {
    pub fn refinements(&mut self) -> Refinements {
        let (record, program) = (self.record, self.checker.program);
        // A signature's class constraints are shown where they are used.
        let is_shown = |given: &Given| {
            let class = self.checker.types().head_constructor(given.constraint);
            !given.declared
                || matches!(class, Some(known::EQUALITY | known::HETEROGENEOUS_EQUALITY))
        };
        let givens = record.given.iter().copied().filter(is_shown).collect();
        let sides = record.equations.iter().flat_map(|it| {
            [it.left, it.right].map(|side| (side, it.givens, it.place.span(program)))
        });
        let wanted = record.wanted.iter();
        let wanted = wanted.map(|it| (it.constraint, Givens::default(), it.place.span(program)));
        let mut reductions = Vec::new();
        for (whole, givens, span) in sides.chain(wanted) {
            // Within a quantifier, an application is about variables that mean nothing outside.
            if self.checker.types().is_polymorphic(whole) {
                continue;
            }
            for application in self.checker.types().family_applications(whole) {
                let normal = self.checker.normal_form(application, givens);
                if !self.checker.types().equal(application, normal) {
                    reductions.push((application, normal, span));
                }
            }
        }
        Refinements { givens, reductions }
    }

    pub fn write_refinements(
        &mut self,
        refinements: &Refinements,
        show: impl Fn(&mut Self, TypeId) -> String,
    ) {
        if !refinements.givens.is_empty() {
            self.document.heading("Givens");
            self.document.paragraph(
                "What a match teaches may be assumed in the rest of its rule, and only there. \
                 A signature's context holds in all of its rules.",
            );
            let row = |given: &Given| {
                Row::at(given.span, [self.source(given.span), show(self, given.constraint)])
            };
            let rows = refinements.givens.iter().map(row).collect();
            self.table(&["from", "given"], rows);
        }
        let (mut seen, mut rows) = (FxHashSet::default(), Vec::new());
        for &(from, to, span) in &refinements.reductions {
            let reduction = [show(self, from), show(self, to)];
            if seen.insert(reduction.clone()) {
                let [from, to] = reduction;
                rows.push(Row::at(span, [from, to, self.source(span)]));
            }
        }
        if !rows.is_empty() {
            self.document.heading("Reductions");
            self.document
                .paragraph("Each is by the families' equations and the givens at its place.");
            self.table(&["application", "reduces to", "at"], rows);
        }
    }

    /// Gives a variable in `side` the type that the solver found for it, and says so.
    fn take_solution(&mut self, side: TypeId) -> Option<String> {
        self.worksheet.store.metas(&[side], 0).into_iter().find_map(|variable| {
            let solution = self.worksheet.original(variable)?;
            let solution = self.worksheet.copy_solved(self.checker, solution);
            let store = &mut self.worksheet.store;
            let is_new = !store.variables(&[solution]).contains(&variable);
            (is_new && store.unify(variable, solution).is_ok() && store.find(variable) != variable)
                .then(|| (self.worksheet.name(variable), self.show_copy(solution)))
                .map(|(name, solution)| format!("take {name} ↦ {solution}, the solver's choice"))
        })
    }

    /// `None` if unification's own rule is right for these `sides`, which are a part of `equation`.
    pub fn detour(
        &mut self,
        equation: Equation,
        (left, right): (TypeId, TypeId),
        is_last: bool,
    ) -> Option<Detour> {
        if self.is_first_order || self.worksheet.store.equal(left, right) {
            return None;
        }
        let sides = [left, right].map(|side| self.worksheet.store.expand(side));
        let nodes = sides.map(|side| self.worksheet.store.node(side));
        let has_variable = nodes.iter().any(|node| matches!(node, Node::Meta { .. }));
        // A variable is eliminated only if that is what the solver made of it in the end.
        if has_variable
            && let [Some(left), Some(right)] = sides.map(|side| self.worksheet.original(side))
            && (!equation.holds || self.checker.types().equal(left, right))
        {
            return None;
        }
        for (position, side) in sides.into_iter().enumerate() {
            let is_family = matches!(nodes[position], Node::Family(_));
            let is_rewritable = is_family
                || matches!(nodes[position], Node::Skolem(_))
                || has_variable && !matches!(nodes[position], Node::Meta { .. });
            let Some(original) = self.worksheet.original(side).filter(|_| is_rewritable) else {
                continue;
            };
            let normal = self.checker.normal_form(original, equation.givens);
            let is_known = is_last || self.worksheet.store.metas(&[side], 0).is_empty();
            if is_known && !self.checker.types().equal(original, normal) {
                if let Some(line) = self.take_solution(side) {
                    return Some(Detour::Rewrite(line, (left, right)));
                }
                let without_givens = self.checker.normal_form(original, Givens::default());
                let needs_givens = !self.checker.types().equal(without_givens, normal);
                let [from, to] = [original, normal].map(|it| self.show_solved(it));
                let line = match needs_givens {
                    true => format!("rewrite {from} to {to}, by the givens"),
                    false => format!("reduce {from} to {to}"),
                };
                let normal = self.worksheet.copy_solved(self.checker, normal);
                let sides = if position == 0 { (normal, right) } else { (left, normal) };
                return Some(Detour::Rewrite(line, sides));
            }
        }
        if is_last
            && has_variable
            && let Some(line) = sides.into_iter().find_map(|side| self.take_solution(side))
        {
            return Some(Detour::Rewrite(line, (left, right)));
        }
        let has_family = nodes.iter().any(|node| matches!(node, Node::Family(_)));
        (has_variable || has_family).then_some(Detour::Wait)
    }
}
