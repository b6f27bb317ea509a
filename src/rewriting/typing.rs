//! Types for lifted symbols and for rewritten terms, both from the one checker.

use rustc_hash::{FxHashMap, FxHashSet};

use super::world::Surroundings;
use crate::infer::{Checker, Failure, Problem, Shortfall, Unit};

use crate::trs::Program;
use crate::trs::flat::{Node, NodeId, Role, SymbolId, System, program_of};
use crate::types::{Fixity, Naming, Type, Value, ValueRole, World};

/// Rules carry no annotations, so they can leave open a type that does not show in the result:
/// `[] == []` is a `Bool` at whichever type it came from.
fn is_harmless(failure: &Failure) -> bool {
    match &failure.problem {
        Problem::Unsolved { shortfall, .. } => *shortfall == Shortfall::Ambiguous,
        _ => failure.is_warning(),
    }
}

/// Infers the types of the lifted symbols from their rules, as if these were a module that imports
/// the user's. A symbol whose rules need a signature gets none, nor does any that uses it.
pub fn type_lifted_symbols(system: &System, world: &mut Surroundings, naming: &dyn Naming) {
    let is_lifted = |id: &SymbolId| system.symbols[*id].role == Role::Lifted;
    let symbols: Vec<_> = system.order.iter().copied().filter(is_lifted).collect();
    let program = program_of(system, &symbols);
    let mut checker = Checker::run(&program, world, naming);
    let inferred = checker.inferred();
    let mut untyped: Vec<usize> =
        (0..inferred.len()).filter(|&position| inferred[position].scheme.has_error()).collect();
    for failure in checker.failures().iter().filter(|failure| !is_harmless(failure)) {
        match failure.unit.map(|unit| checker.unit(unit)) {
            Some(Unit::Group(group)) => untyped.extend(group.members.iter().map(|&it| it as usize)),
            _ => return,
        }
    }
    let untyped = with_users(&program, untyped);
    for (position, (id, found)) in symbols.into_iter().zip(inferred).enumerate() {
        if !untyped.contains(&position) {
            let (fixity, role) = (Fixity::default(), ValueRole::Function);
            let value = Value { scheme: found.scheme, fixity, role, span: None };
            world.lifted.insert(system.symbols[id].entity.name, value);
        }
    }
}

/// Some definitions, by position, and all those that use them, directly or not.
fn with_users(program: &Program, mut pending: Vec<usize>) -> FxHashSet<usize> {
    let definitions = &program[program.top].definitions;
    let mut users: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (position, definition) in definitions.iter().enumerate() {
        definition.uses.iter().for_each(|&used| users.entry(used).or_default().push(position));
    }
    let mut reached = FxHashSet::default();
    while let Some(position) = pending.pop() {
        if reached.insert(position) {
            pending.extend(users.remove(&definitions[position].variables()[0]).unwrap_or_default());
        }
    }
    reached
}

/// A lifted symbol in a term that has no type.
pub fn untyped_symbol(system: &System, world: &dyn World, term: NodeId) -> Option<SymbolId> {
    system.leaves(&[term]).find_map(|leaf| {
        let Node::Symbol(occurrence) = leaf else { return None };
        let symbol = &system.symbols[occurrence.symbol];
        (symbol.role == Role::Lifted && world.value(symbol.entity).is_none())
            .then_some(occurrence.symbol)
    })
}

/// The most general type of a program's query, and the steps that finding it took.
pub fn fresh_type(query: &Program, world: &dyn World, naming: &dyn Naming) -> (Option<Type>, u64) {
    let mut checker = Checker::run(query, world, naming);
    let found = checker.query_type().filter(|found| !found.has_error());
    (found.filter(|_| checker.failures().iter().all(is_harmless)), checker.steps())
}
