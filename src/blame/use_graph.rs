//! Which unit defines each top-level name, and which units use it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::places::Contents;
use crate::infer::{Checker, Unit, UnitId};
use crate::trs::{Binding, Term, VariableId};

pub struct UseGraph<'a> {
    definers: FxHashMap<VariableId, UnitId>,
    defined: Vec<Vec<VariableId>>,
    /// For each unit, whether it defines something without parameters.
    values: Vec<bool>,
    /// For each unit, the others that mention it, in the order of checking.
    users: Vec<Vec<UnitId>>,
    contents: FxHashMap<UnitId, Rc<Contents<'a>>>,
}

impl<'a> UseGraph<'a> {
    pub fn new(checker: &Checker<'a>) -> Self {
        let program = checker.program;
        let definitions = |unit: &Unit| match unit {
            Unit::Group(group) => group
                .members
                .iter()
                .map(|&member| &program[program.top].definitions[member as usize])
                .collect(),
            _ => Vec::new(),
        };
        let (mut definers, mut defined, mut values) =
            (FxHashMap::default(), Vec::new(), Vec::new());
        for (id, unit) in checker.units() {
            let variables: Vec<_> =
                definitions(unit).iter().flat_map(|it| it.variables()).copied().collect();
            definers.extend(variables.iter().map(|&variable| (variable, id)));
            defined.push(variables);
            values.push(definitions(unit).iter().any(|it| match &it.binding {
                Binding::Function { rules, .. } => {
                    rules.iter().any(|rule| rule.patterns.is_empty())
                }
                _ => true,
            }));
        }
        let mut users = vec![Vec::new(); defined.len()];
        for (id, unit) in checker.units() {
            let in_method =
                unit.method(checker.program).into_iter().flat_map(|method| &method.uses);
            let main = match unit {
                Unit::Main(term) => match &program[*term].value {
                    Term::Variable(main) => Some(main),
                    _ => None,
                },
                _ => None,
            };
            let uses =
                definitions(unit).into_iter().flat_map(|it| &it.uses).chain(in_method).chain(main);
            for &definer in
                uses.filter_map(|used| definers.get(used)).filter(|&&definer| definer != id)
            {
                let users: &mut Vec<UnitId> = &mut users[definer.index()];
                if users.last() != Some(&id) {
                    users.push(id);
                }
            }
        }
        Self { definers, defined, values, users, contents: FxHashMap::default() }
    }

    /// The unit that defines a variable, if that is a top-level one.
    pub fn definer(&self, variable: VariableId) -> Option<UnitId> {
        self.definers.get(&variable).copied()
    }

    pub fn defined(&self, unit: UnitId) -> &[VariableId] {
        &self.defined[unit.index()]
    }

    pub fn is_value(&self, unit: UnitId) -> bool {
        self.values[unit.index()]
    }

    pub fn users(&self, unit: UnitId) -> &[UnitId] {
        &self.users[unit.index()]
    }

    pub fn contents(&mut self, checker: &Checker<'a>, unit: UnitId) -> Rc<Contents<'a>> {
        self.contents.entry(unit).or_insert_with(|| Rc::new(Contents::new(checker, unit))).clone()
    }
}
