//! Local variables and type variables.

use rustc_hash::FxHashMap;

use super::Lowerer;
use crate::source::{Name, Span, Spanned};
use crate::trs::{Term, Variable, VariableId};
use crate::types::Fixity;

/// Nested scopes, in which binding, finding and leaving each take constant time for each name.
pub(super) struct Scoped<T> {
    entries: Vec<Entry<T>>,
    innermost: FxHashMap<Name, u32>,
}

struct Entry<T> {
    name: Name,
    value: T,
    shadowed: Option<u32>,
}

impl<T> Default for Scoped<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), innermost: FxHashMap::default() }
    }
}

impl<T: Copy> Scoped<T> {
    pub fn mark(&self) -> usize {
        self.entries.len()
    }

    pub fn bind(&mut self, name: Name, value: T) {
        let shadowed = self.innermost.insert(name, self.entries.len() as u32);
        self.entries.push(Entry { name, value, shadowed });
    }

    pub fn get(&self, name: Name) -> Option<T> {
        self.get_since(0, name)
    }

    pub fn get_since(&self, mark: usize, name: Name) -> Option<T> {
        let index = *self.innermost.get(&name)? as usize;
        (index >= mark).then(|| self.entries[index].value)
    }

    /// The innermost bindings that are not shadowed, oldest first: enough for any message, and few
    /// enough to list for every one.
    pub fn nearby(&self) -> impl DoubleEndedIterator<Item = (Name, T)> {
        let entries = self.entries.iter().enumerate().skip(self.mark().saturating_sub(100));
        entries
            .filter(|(index, entry)| self.innermost[&entry.name] as usize == *index)
            .map(|(_, entry)| (entry.name, entry.value))
    }

    /// Forgets what has been bound since `mark`.
    pub fn restore(&mut self, mark: usize) {
        for entry in self.entries.drain(mark..).rev() {
            match entry.shadowed {
                Some(index) => self.innermost.insert(entry.name, index),
                None => self.innermost.remove(&entry.name),
            };
        }
    }

    /// Forgets what has been bound since `mark`, and returns it.
    pub fn take(&mut self, mark: usize) -> Vec<T> {
        let values = self.entries[mark..].iter().map(|entry| entry.value).collect();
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
