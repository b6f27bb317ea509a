//! Local variables and type variables.

use rustc_hash::FxHashMap;

use super::Lowerer;
use crate::source::{Name, Span, Spanned};
use crate::trs::{Term, Variable, VariableId};
use crate::types::Fixity;

/// Most scopes hold no more names than this, and so few are quicker to scan than to hash.
const SCANNED: usize = 16;

/// Nested scopes, in which binding, finding and leaving each take constant time for each name.
pub(super) struct Scoped<T> {
    entries: Vec<(Name, T)>,
    /// The last place of each name after the first `SCANNED` entries.
    innermost: FxHashMap<Name, usize>,
    /// What each of those entries replaced in `innermost`.
    shadowed: Vec<Option<usize>>,
}

impl<T> Default for Scoped<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), innermost: FxHashMap::default(), shadowed: Vec::new() }
    }
}

impl<T: Copy> Scoped<T> {
    pub fn mark(&self) -> usize {
        self.entries.len()
    }

    pub fn bind(&mut self, name: Name, value: T) {
        if self.mark() >= SCANNED {
            self.shadowed.push(self.innermost.insert(name, self.entries.len()));
        }
        self.entries.push((name, value));
    }

    pub fn get(&self, name: Name) -> Option<T> {
        self.get_since(0, name)
    }

    pub fn get_since(&self, mark: usize, name: Name) -> Option<T> {
        self.place(name).filter(|&place| place >= mark).map(|place| self.entries[place].1)
    }

    fn place(&self, name: Name) -> Option<usize> {
        if self.mark() > SCANNED
            && let Some(&place) = self.innermost.get(&name)
        {
            return Some(place);
        }
        self.entries[..self.mark().min(SCANNED)].iter().rposition(|entry| entry.0 == name)
    }

    /// The innermost bindings that are not shadowed, oldest first: enough for any message, and few
    /// enough to list for every one.
    pub fn nearby(&self) -> impl DoubleEndedIterator<Item = (Name, T)> {
        let places = self.mark().saturating_sub(100)..self.mark();
        let visible = places.filter(|&place| self.place(self.entries[place].0) == Some(place));
        visible.map(|place| self.entries[place])
    }

    /// Forgets what has been bound since `mark`.
    #[inline]
    pub fn restore(&mut self, mark: usize) {
        if self.mark() > SCANNED {
            self.unhash(mark);
        }
        self.entries.truncate(mark);
    }

    fn unhash(&mut self, mark: usize) {
        for place in (mark.max(SCANNED)..self.mark()).rev() {
            let name = self.entries[place].0;
            match self.shadowed.pop().flatten() {
                Some(earlier) => self.innermost.insert(name, earlier),
                None => self.innermost.remove(&name),
            };
        }
    }

    /// Forgets what has been bound since `mark`, and returns it.
    pub fn take(&mut self, mark: usize) -> Vec<T> {
        let values = self.entries[mark..].iter().map(|entry| entry.1).collect();
        self.restore(mark);
        values
    }
}

/// What is known of a variable only while its module is lowered.
#[derive(Clone, Copy, Default)]
pub(super) struct VariableFacts {
    /// The place in `Lowerer::uses` of the block that defines it, while that block is being read.
    pub block: Option<u32>,
    /// The place of its signature in that block.
    pub signature: Option<u32>,
    /// Unused at the top level.
    pub fixity: Fixity,
}

/// A state of both kinds of local scope.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub values: usize,
    pub types: usize,
}

impl Lowerer<'_, '_> {
    pub(super) fn mark(&self) -> Mark {
        Mark { values: self.locals.mark(), types: self.type_variables.mark() }
    }

    pub(super) fn restore(&mut self, mark: Mark) {
        self.locals.restore(mark.values);
        self.type_variables.restore(mark.types);
    }

    /// Runs `read` in a scope of its own.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.mark();
        let result = read(self);
        self.restore(mark);
        result
    }

    /// A variable that is not yet in scope.
    pub(super) fn new_variable(&mut self, name: Spanned<Name>, scope: Span) -> VariableId {
        self.facts.push(VariableFacts::default());
        self.nodes.variables.add(Variable { name: name.value, span: name.span, scope })
    }

    /// A use of `variable`, which the current definition of its block now depends on.
    pub(super) fn mention(&mut self, variable: VariableId) -> Term {
        if let Some(block) = self.facts[variable.index()].block {
            self.uses[block as usize].push(variable);
        }
        Term::Variable(variable)
    }
}
