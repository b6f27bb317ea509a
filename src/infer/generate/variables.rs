//! What is known of the variables that equations and patterns bind.

use std::ops::Index;

use crate::trs::{DeclaredType, Program, VariableId};
use crate::types::{Store, TypeId};

pub(in crate::infer) struct Variables<'a> {
    states: Vec<Variable<'a>>,
    /// While a checkpoint is open, what each change overwrote.
    trail: Vec<(VariableId, Variable<'a>)>,
    checkpoints: usize,
}

#[derive(Clone, Copy)]
pub(in crate::infer) struct Variable<'a> {
    /// The error type until its binding has been checked.
    pub scheme: TypeId,
    pub declared: Option<&'a DeclaredType>,
    /// Its signature if that has wildcards, in which case it counts as not declared.
    pub partial: Option<&'a DeclaredType>,
    /// The position of its definition in its block.
    pub definition: u32,
}

pub(in crate::infer) struct Checkpoint(usize);

impl<'a> Variables<'a> {
    pub fn new(program: &Program) -> Self {
        let unchecked =
            Variable { scheme: Store::ERROR, declared: None, partial: None, definition: 0 };
        let states = vec![unchecked; program.nodes.variables.len()];
        Self { states, trail: Vec::new(), checkpoints: 0 }
    }

    pub fn get_mut(&mut self, variable: VariableId) -> &mut Variable<'a> {
        let state = &mut self.states[variable.index()];
        if self.checkpoints > 0 {
            self.trail.push((variable, *state));
        }
        state
    }

    pub fn checkpoint(&mut self) -> Checkpoint {
        self.checkpoints += 1;
        Checkpoint(self.trail.len())
    }

    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.checkpoints -= 1;
        for (variable, before) in self.trail.drain(checkpoint.0..).rev() {
            self.states[variable.index()] = before;
        }
    }
}

impl<'a> Index<VariableId> for Variables<'a> {
    type Output = Variable<'a>;

    fn index(&self, variable: VariableId) -> &Variable<'a> {
        &self.states[variable.index()]
    }
}
