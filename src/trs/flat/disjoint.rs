//! Splitting patterns until no rules overlap: each rule keeps what the earlier ones leave over.

use rustc_hash::{FxHashMap, FxHashSet};

use super::overlap::{Key, end_of, keys};
use super::{Limit, Node, NodeId, Overlaps, Rule, Slot, SymbolId, System, Tags, siblings_of};
use crate::source::deeper;
use crate::types::{Entity, World};

struct Splitter<'a> {
    system: &'a mut System,
    world: &'a dyn World,
    overlaps: Overlaps,
    /// How many more pattern nodes may be made before the limit is reached.
    room: usize,
}

impl System {
    /// The top-level definitions in which a literal pattern takes part in an overlap. No patterns
    /// stand for "every other literal", so these have to be lifted with tests instead.
    pub fn owners_of_overlapped_literals(&self) -> Result<FxHashSet<SymbolId>, Limit> {
        let (mut overlaps, mut owners) = (Overlaps::default(), FxHashSet::default());
        for &id in &self.order {
            let symbol = &self.symbols[id];
            let is_literal = |leaf| matches!(leaf, Node::Literal(..));
            let has_literal = |rule: &Rule| self.leaves(&rule.patterns).any(is_literal);
            let literals: Vec<bool> = symbol.rules.iter().map(has_literal).collect();
            if literals.contains(&true)
                && overlaps.of(self, id)?.iter().flatten().any(|&earlier| literals[earlier])
            {
                owners.insert(symbol.owner);
            }
        }
        Ok(owners)
    }

    /// No rule with a literal pattern may overlap a later one.
    pub fn make_disjoint(&mut self, world: &dyn World) -> Result<(), Limit> {
        let order = self.order.clone();
        let (overlaps, room) = (Overlaps::default(), Limit::SPLIT_SIZE);
        let mut splitter = Splitter { system: self, world, overlaps, room };
        order.into_iter().try_for_each(|symbol| splitter.split(symbol))?;
        self.check_size()
    }
}

impl Splitter<'_> {
    fn make(&mut self, size: usize) -> Result<(), Limit> {
        self.room = self.room.checked_sub(size).ok_or(Limit::Disjoint)?;
        Ok(())
    }

    fn split(&mut self, symbol: SymbolId) -> Result<(), Limit> {
        let overlaps = self.overlaps.of(self.system, symbol)?;
        let rules = std::mem::take(&mut self.system.symbols[symbol].rules);
        let lefts: Vec<_> = rules.iter().map(|rule| keys(self.system, &rule.patterns)).collect();
        let mut split = Vec::new();
        for ((rule, left), earlier) in rules.into_iter().zip(&lefts).zip(overlaps) {
            if earlier.is_empty() {
                split.push(rule);
                continue;
            }
            let mut pieces = vec![left.clone()];
            for position in earlier {
                for piece in std::mem::take(&mut pieces) {
                    self.subtract(piece, &lefts[position], &mut pieces)?;
                }
            }
            for piece in pieces {
                split.push(self.narrow(&rule, &piece)?);
            }
        }
        self.system.symbols[symbol].rules = split;
        Ok(())
    }

    /// Adds the instances of `piece` that `taken` does not match. They are split from left to
    /// right, so none looks at an argument that Haskell would have left alone.
    fn subtract(
        &mut self,
        mut piece: Vec<Key>,
        taken: &[Key],
        left_over: &mut Vec<Vec<Key>>,
    ) -> Result<(), Limit> {
        self.overlaps.spend(piece.len() + taken.len())?;
        if !have_common_instance(&piece, taken) {
            left_over.push(piece);
            return Ok(());
        }
        let mut at = 0;
        for &key in taken {
            if key == Key::Any {
                at = end_of(&piece, at);
                continue;
            }
            if piece[at] == Key::Any {
                for other in self.alternatives(key)? {
                    self.make(piece.len() + other.arity())?;
                    left_over.push(refined(&piece, at, other));
                }
                self.overlaps.spend(piece.len())?;
                piece = refined(&piece, at, key);
            }
            at += 1;
        }
        Ok(())
    }

    /// The other constructors of a constructor's type.
    fn alternatives(&mut self, key: Key) -> Result<Vec<Key>, Limit> {
        let Key::Constructor(symbol, _) = key else {
            unreachable!("an overlapped literal was lifted as a test")
        };
        let entity = self.system.symbols[symbol].entity;
        let siblings = siblings_of(self.world, entity);
        if siblings.is_empty() {
            return Err(Limit::Synonym);
        }
        let others = siblings.iter().filter(|&&name| name != entity.name).map(|&name| {
            let other = self.system.symbol(self.world, Entity { name, ..entity });
            Key::Constructor(other, self.system.symbols[other].arity as u32)
        });
        Ok(others.collect())
    }

    /// The instance of a rule whose left side is `piece`.
    fn narrow(&mut self, rule: &Rule, piece: &[Key]) -> Result<Rule, Limit> {
        let mut images = FxHashMap::default();
        let mut at = 0;
        for leaf in self.system.leaves(&rule.patterns).collect::<Vec<_>>() {
            match leaf {
                Node::Variable(slot) if piece[at] != Key::Any => {
                    images.insert(slot, self.pattern(piece, &mut at));
                }
                _ => at += 1,
            }
        }
        let size = self.system.size(&rule.sides(), self.room).ok_or(Limit::Disjoint)?;
        self.make(size)?;
        let patterns = rule.patterns.iter().map(|&it| self.substitute(it, &images)).collect();
        Ok(Rule { patterns, right: self.substitute(rule.right, &images) })
    }

    fn pattern(&mut self, piece: &[Key], at: &mut usize) -> NodeId {
        *at += 1;
        let Key::Constructor(symbol, arity) = piece[*at - 1] else { return self.system.wildcard() };
        let arguments: Vec<_> = deeper(|| (0..arity).map(|_| self.pattern(piece, at)).collect());
        let head = self.system.mention(symbol, Tags::UNKNOWN);
        self.system.apply(head, &arguments)
    }

    fn substitute(&mut self, node: NodeId, images: &FxHashMap<Slot, NodeId>) -> NodeId {
        match self.system.node(node) {
            Node::Variable(slot) => images.get(&slot).copied().unwrap_or(node),
            Node::Apply(left, right) => deeper(|| {
                let both = [self.substitute(left, images), self.substitute(right, images)];
                if both == [left, right] { node } else { self.system.apply(both[0], &both[1..]) }
            }),
            _ => node,
        }
    }
}

fn have_common_instance(one: &[Key], other: &[Key]) -> bool {
    let (mut here, mut there) = (0, 0);
    while here < one.len() {
        (here, there) = match (one[here], other[there]) {
            (Key::Any, _) | (_, Key::Any) => (end_of(one, here), end_of(other, there)),
            (left, right) if left == right => (here + 1, there + 1),
            _ => return false,
        };
    }
    true
}

/// `piece` with a constructor, applied to variables, for the variable at `at`.
fn refined(piece: &[Key], at: usize, key: Key) -> Vec<Key> {
    [&piece[..at], &[key], &vec![Key::Any; key.arity()], &piece[at + 1..]].concat()
}
