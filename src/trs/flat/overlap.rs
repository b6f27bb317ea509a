//! Which rules match a common term. Patterns hold constructors alone, so only the rules of one
//! symbol can overlap, and only at the root.

use rustc_hash::FxHashMap;

use super::{ConstantId, Limit, Node, NodeId, SymbolId, System};

/// One part of a list of patterns written in prefix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Any,
    /// With its number of arguments.
    Constructor(SymbolId, u32),
    Literal(ConstantId),
}

impl Key {
    pub fn arity(self) -> usize {
        match self {
            Self::Constructor(_, arity) => arity as usize,
            _ => 0,
        }
    }
}

pub(super) fn keys(system: &System, patterns: &[NodeId]) -> Vec<Key> {
    let (mut keys, mut stack) = (Vec::new(), patterns.iter().rev().copied().collect::<Vec<_>>());
    while let Some(pattern) = stack.pop() {
        let (head, arguments) = system.spine(pattern);
        keys.push(match head {
            Node::Symbol(it) => Key::Constructor(it.symbol, arguments.len() as u32),
            Node::Literal(constant, _) => Key::Literal(constant),
            _ => Key::Any,
        });
        stack.extend(arguments.into_iter().rev());
    }
    keys
}

/// Where the pattern that starts at `start` ends.
pub(super) fn end_of(keys: &[Key], start: usize) -> usize {
    let (mut at, mut open) = (start, 1);
    while open > 0 {
        open = open + keys[at].arity() - 1;
        at += 1;
    }
    at
}

/// Finds overlaps, within one budget for a whole system.
pub struct Overlaps {
    comparisons: usize,
}

/// The patterns of earlier rules as a tree of keys, so that many distinct rules cost little.
#[derive(Default)]
struct Branch {
    children: Vec<(Key, usize)>,
    rules: Vec<usize>,
}

impl Default for Overlaps {
    fn default() -> Self {
        Self { comparisons: Limit::COMPARISONS }
    }
}

impl Overlaps {
    pub(super) fn spend(&mut self, comparisons: usize) -> Result<(), Limit> {
        self.comparisons = self.comparisons.checked_sub(comparisons).ok_or(Limit::Overlaps)?;
        Ok(())
    }

    /// For each rule of a symbol, the positions of the earlier ones that it overlaps, ascending.
    pub fn of(&mut self, system: &System, symbol: SymbolId) -> Result<Vec<Vec<usize>>, Limit> {
        let (mut tree, mut edges) = (vec![Branch::default()], FxHashMap::default());
        let mut all = Vec::new();
        for (position, rule) in system.symbols[symbol].rules.iter().enumerate() {
            let keys = keys(system, &rule.patterns);
            all.push(self.search(&tree, &edges, &keys)?);
            let leaf = keys.into_iter().fold(0, |at, key| {
                *edges.entry((at, key)).or_insert_with(|| {
                    let child = tree.len();
                    tree[at].children.push((key, child));
                    tree.push(Branch::default());
                    child
                })
            });
            tree[leaf].rules.push(position);
        }
        Ok(all)
    }

    fn search(
        &mut self,
        tree: &[Branch],
        edges: &FxHashMap<(usize, Key), usize>,
        keys: &[Key],
    ) -> Result<Vec<usize>, Limit> {
        // A branch, a position in `keys`, and how many of the tree's patterns a variable still covers.
        let (mut states, mut found) = (vec![(0, 0, 0)], Vec::new());
        while let Some((at, next, covered)) = states.pop() {
            self.spend(1)?;
            match keys.get(next) {
                _ if covered > 0 => {
                    let step = |&(key, child): &(Key, _)| (child, next, covered + key.arity() - 1);
                    states.extend(tree[at].children.iter().map(step));
                }
                None => {
                    self.spend(tree[at].rules.len())?;
                    found.extend(&tree[at].rules);
                }
                Some(Key::Any) => states.push((at, next + 1, 1)),
                Some(&key) => {
                    states.extend(edges.get(&(at, key)).map(|&child| (child, next + 1, 0)));
                    if let Some(&child) = edges.get(&(at, Key::Any)) {
                        let end = end_of(keys, next);
                        self.spend(end - next)?;
                        states.push((child, end, 0));
                    }
                }
            }
        }
        found.sort_unstable();
        Ok(found)
    }
}
