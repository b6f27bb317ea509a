//! The explanation of one target: its sections in order, and what they all need.

use super::Refusal;
use super::derivation::shortened;
use super::record::Record;
use super::subject::Target;
use super::worksheet::Worksheet;
use crate::infer::{Checker, Failure};
use crate::proof::{Block, Document, Row};
use crate::source::{Span, limits};
use crate::trs::Renderer;
use crate::types::{Entity, Namespace, Node, TypeId};

pub struct Page<'p, 'a> {
    pub checker: &'p mut Checker<'a>,
    pub text: &'p str,
    pub renderer: Renderer<'p>,
    pub record: &'p Record,
    pub worksheet: Worksheet,
    pub target: &'p Target<'p>,
    /// The first thing that went wrong.
    pub failure: Option<&'p Failure>,
    /// There is no given equality and no type family, so unification alone solves the equations.
    pub is_first_order: bool,
    pub document: Document,
}

impl Page<'_, '_> {
    pub fn write(mut self, judgement: bool) -> Result<Vec<Block>, Refusal> {
        self.group();
        self.rules();
        let finished = judgement && self.failure.is_none();
        if finished {
            self.judgements();
        } else {
            if judgement {
                self.document.paragraph(
                    "There is no finished derivation, because the constraints below \
                     cannot all be met.",
                );
            }
            self.constraints();
            let refinements = self.refinements();
            self.write_refinements(&refinements, Self::show_solved);
            self.unification();
        }
        if self.record.failed() {
            self.conflict();
        } else {
            if !finished {
                self.class_constraints();
            }
            self.result(finished);
        }
        if self.worksheet.overflowed {
            let message = format!(
                "a type here has more than {} parts, the limit for an explanation",
                limits::EXPLAINED_TYPE_SIZE
            );
            return Err(Refusal::Limit(message));
        }
        Ok(self.document.blocks)
    }

    /// One of the checker's types, under the substitution found so far.
    pub fn show(&mut self, original: TypeId) -> String {
        let copy = self.worksheet.copy(self.checker, original);
        self.show_copy(copy)
    }

    /// One of the checker's types as it was finally solved.
    pub fn show_solved(&mut self, original: TypeId) -> String {
        let copy = self.worksheet.copy_solved(self.checker, original);
        self.show_copy(copy)
    }

    pub fn show_copy(&mut self, copy: TypeId) -> String {
        self.worksheet.show(copy, self.checker.naming)
    }

    /// An equation between two of the worksheet's types.
    pub fn show_equation(&mut self, (left, right): (TypeId, TypeId)) -> String {
        format!("{} ≈ {}", self.show_copy(left), self.show_copy(right))
    }

    pub fn source(&self, span: Span) -> String {
        shortened(&self.text[span.range()].split_whitespace().collect::<Vec<_>>().join(" "))
    }

    pub fn symbol(&self, entity: Entity) -> String {
        let name = self
            .checker
            .naming
            .spell(Namespace::Value, entity)
            .unwrap_or_else(|| entity.name.to_string());
        if entity.name.is_operator() { format!("({name})") } else { name }
    }

    /// Whether a name's type is a variable of this derivation, and no part of Γ.
    pub fn is_being_inferred(&mut self, scheme: TypeId) -> bool {
        let copy = self.worksheet.copy(self.checker, scheme);
        matches!(self.worksheet.store.node(copy), Node::Meta { .. })
    }

    pub fn table(&mut self, header: &[&str], rows: Vec<Row>) {
        self.document.blocks.push(Block::Table {
            header: header.iter().map(|&title| title.to_owned()).collect(),
            rows,
        });
    }
}
