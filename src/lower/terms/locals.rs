//! The local variables in scope, and which definitions use which.

use std::ops::{Index, IndexMut};

use crate::lower::scoped::Scoped;
use crate::source::Name;
use crate::trs::{Term, Uses, VariableId};
use crate::types::Fixity;

#[derive(Default)]
pub struct Locals {
    pub in_scope: Scoped<VariableId>,
    /// One entry for each variable of the module.
    facts: Vec<VariableFacts>,
    /// One entry for each open block, outermost first. It lists the variables of that block which
    /// its current definition has mentioned, and so gives the edges of the dependency graph.
    uses: Vec<Uses>,
}

/// What is known of a variable only while its module is lowered.
#[derive(Clone, Copy, Default)]
pub struct VariableFacts {
    /// The index in `Locals::uses` of the block that defines it, while that block is open.
    block: Option<u32>,
    /// The index of its signature in that block.
    pub signature: Option<u32>,
    /// The resolver has the fixities of top-level variables, so this is only for local ones.
    pub fixity: Fixity,
}

impl Locals {
    /// Makes room for the facts of the next variable of the arena.
    pub fn add_variable(&mut self) {
        self.facts.push(VariableFacts::default());
    }

    pub fn open_block(&mut self) {
        self.uses.push(Uses::new());
    }

    /// Makes `variable` a member of the innermost block, so that its uses are recorded.
    pub fn add_to_block(&mut self, variable: VariableId) {
        self[variable].block = Some(self.uses.len() as u32 - 1);
    }

    /// Closes the innermost block, whose members are `variables`.
    pub fn close_block(&mut self, variables: impl Iterator<Item = VariableId>) {
        self.uses.pop();
        variables.for_each(|variable| self[variable].block = None);
    }

    /// A use of `variable`, on which the current definition of its block now depends.
    pub fn mention(&mut self, variable: VariableId) -> Term {
        if let Some(block) = self[variable].block {
            self.uses[block as usize].push(variable);
        }
        Term::Variable(variable)
    }

    /// The members of the innermost block that have been mentioned since the last call.
    pub fn take_uses(&mut self) -> Uses {
        self.uses.last_mut().map(std::mem::take).unwrap_or_default()
    }

    /// The names that may be suggested for a misspelt one, innermost first.
    pub fn nearby_names(&self) -> impl Iterator<Item = Name> {
        self.in_scope.nearby().rev().map(|(name, _)| name)
    }
}

impl Index<VariableId> for Locals {
    type Output = VariableFacts;

    fn index(&self, variable: VariableId) -> &VariableFacts {
        &self.facts[variable.index()]
    }
}

impl IndexMut<VariableId> for Locals {
    fn index_mut(&mut self, variable: VariableId) -> &mut VariableFacts {
        &mut self.facts[variable.index()]
    }
}
