//! Cuts a proof tree into pieces that each fit a page, and that refer to one another by number.

use super::layout::{Measure, width, wrap};
use super::{Inference, Tree};
use crate::source::Id;

/// The columns between two premises.
pub const GAP: usize = 3;
/// The columns kept for the name of a piece.
const REFERENCE: usize = 6;

/// The room for one piece, in characters and lines.
#[derive(Clone, Copy)]
pub struct Page {
    pub columns: usize,
    pub lines: usize,
    pub measure: Measure,
}

/// What stands above a bar.
pub enum Premise {
    Here(Id<Inference>),
    /// The pieces with these numbers, both included.
    Elsewhere(usize, usize),
}

pub struct Pieces<'a> {
    tree: &'a Tree,
    page: Page,
    /// The root of each piece, the whole tree's first.
    pub roots: Vec<Id<Inference>>,
    /// For each inference, the number of the piece that it starts, or else 0.
    numbers: Vec<usize>,
}

impl<'a> Pieces<'a> {
    pub fn new(tree: &'a Tree, page: Page) -> Self {
        let roots = tree.root().into_iter().collect();
        let mut pieces = Self { tree, page, roots, numbers: vec![0; tree.0.len()] };
        let cut = pieces.choose_cuts();
        // Breadth first, so that the premises of one inference get consecutive numbers.
        let mut queue: std::collections::VecDeque<_> = tree.root().into_iter().collect();
        while let Some(id) = queue.pop_front() {
            if cut[id.index()] {
                pieces.numbers[id.index()] = pieces.roots.len();
                pieces.roots.push(id);
            }
            queue.extend(&tree.0[id].premises);
        }
        pieces
    }

    /// From the leaves down, cuts off the largest premises of whatever has outgrown the page.
    fn choose_cuts(&self) -> Vec<bool> {
        let mut cut = vec![false; self.tree.0.len()];
        let mut sizes: Vec<(usize, usize)> = Vec::new();
        for (_, inference) in self.tree.0.iter() {
            let lines = self.conclusion(inference);
            let own = lines.iter().map(|line| width(line, self.page.measure)).max().unwrap_or(0);
            let label = self.label_width(inference);
            let mut premises = inference.premises.clone();
            premises.sort_by_key(|premise| std::cmp::Reverse(sizes[premise.index()].0));
            let mut across: usize = premises.iter().map(|id| sizes[id.index()].0 + GAP).sum();
            let mut above = 1;
            for premise in premises {
                let (columns, height) = sizes[premise.index()];
                if across + label > self.page.columns + GAP
                    || height + lines.len() >= self.page.lines
                {
                    cut[premise.index()] = true;
                    across = across - columns + REFERENCE;
                } else {
                    above = above.max(height);
                }
            }
            let columns = own.max(across.saturating_sub(GAP)) + label;
            sizes.push((columns, above + 1 + lines.len()));
        }
        cut
    }

    fn label_width(&self, inference: &Inference) -> usize {
        width(&super::visible(&inference.rule), self.page.measure) + 1
    }

    pub fn inference(&self, id: Id<Inference>) -> &'a Inference {
        &self.tree.0[id]
    }

    /// The conclusion, wrapped so that its rule's name fits beside it.
    pub fn conclusion(&self, inference: &Inference) -> Vec<String> {
        let room = self.page.columns.saturating_sub(self.label_width(inference));
        wrap(&inference.conclusion, room.max(self.page.columns / 2), self.page.measure)
    }

    pub fn premises(&self, inference: &Inference) -> Vec<Premise> {
        let mut premises = Vec::new();
        let crowded = inference.premises.len() * (REFERENCE + GAP) > self.page.columns / 2;
        for &id in &inference.premises {
            match (self.numbers[id.index()], premises.last_mut()) {
                (0, _) => premises.push(Premise::Here(id)),
                (number, Some(Premise::Elsewhere(_, last))) if crowded => *last = number,
                (number, _) => premises.push(Premise::Elsewhere(number, number)),
            }
        }
        premises
    }
}

/// How a piece, or a run of them, is named.
pub fn name(first: usize, last: usize) -> String {
    if first == last { format!("D{first}") } else { format!("D{first} … D{last}") }
}
