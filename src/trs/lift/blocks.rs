//! Local definitions, pattern bindings and lazy patterns.

use super::matching::Fallback;
use super::{Lifter, Meaning};
use crate::source::{Extension, deeper};
use crate::trs::flat::{NodeId, SymbolId, Tags, stem};
use crate::trs::{Binding, BlockId, Definition, Pattern, PatternId, Rule, VariableId};
use crate::types::known;

impl Lifter<'_> {
    /// Lifts a block. Gives the hole for its body, which comes after its strict bindings.
    pub(super) fn block(&mut self, mut hole: NodeId, block: BlockId) -> NodeId {
        if self.is_stopped() {
            return hole;
        }
        let program = self.program;
        let definitions = &program[block].definitions;
        for &variable in definitions.iter().flat_map(Definition::variables) {
            let symbol = self.helper(&stem(program[variable].name), 0, program[variable].span);
            self.meanings[variable.index()] = Some(Meaning::Symbol(symbol));
        }
        for definition in definitions {
            if let Some(strict) = deeper(|| self.definition(definition)) {
                hole = self.force(hole, strict);
            }
        }
        hole
    }

    pub(super) fn symbol_of(&self, variable: VariableId) -> SymbolId {
        match self.meanings[variable.index()] {
            Some(Meaning::Symbol(symbol)) => symbol,
            _ => unreachable!("a block's variables are declared before its definitions"),
        }
    }

    /// Lifts a definition. For a strict binding, it returns the term that has to be evaluated
    /// first.
    pub(super) fn definition(&mut self, definition: &Definition) -> Option<NodeId> {
        match &definition.binding {
            Binding::Function { variable, rules } => {
                self.function(self.symbol_of(*variable), rules);
                None
            }
            Binding::Pattern { pattern, variables, right } => {
                self.pattern_binding(*pattern, variables, right)
            }
            Binding::Broken(_) => None,
        }
    }

    fn pattern_binding(
        &mut self,
        mut pattern: PatternId,
        variables: &[VariableId],
        right: &Rule,
    ) -> Option<NodeId> {
        let mut is_strict = false;
        while let Pattern::Bang(inner) | Pattern::Annotated { pattern: inner, .. } =
            self.program[pattern].value
        {
            is_strict |= matches!(self.program[pattern].value, Pattern::Bang(_));
            pattern = inner;
        }
        let (span, tag) = (self.program[pattern].span, self.pattern_tag(pattern));
        if let Pattern::Variable(variable) = self.program[pattern].value {
            let symbol = self.symbol_of(variable);
            self.function(symbol, std::slice::from_ref(right));
            return is_strict.then(|| self.system.mention(symbol, tag));
        }
        let symbol = self.helper("pattern", 0, span);
        self.equations(symbol, std::slice::from_ref(right));
        let whole = self.call(symbol, &[]);
        for &variable in variables {
            let selector = self.selector(pattern, variables, Some(variable));
            let value = self.call(selector, &[whole]);
            self.complete_rule(self.symbol_of(variable), Vec::new(), value);
        }
        is_strict.then(|| {
            let check = self.selector(pattern, variables, None);
            let checked = self.call(check, &[whole]);
            self.seq(whole, checked)
        })
    }

    /// Makes each variable of a pattern stand for the match of `whole` that would give it.
    pub(super) fn match_lazily(&mut self, whole: NodeId, pattern: PatternId) {
        let variables = self.variables_of(pattern);
        // In a selector, only a view pattern or a synonym can use a variable other than the
        // selected one.
        let has_views =
            self.program.extensions.has(Extension::ViewPatterns) || !self.synonyms.is_empty();
        let selected = self.selected.filter(|_| !has_views);
        for &variable in variables.iter().filter(|&&it| selected.is_none_or(|only| only == it)) {
            let selector = self.selector(pattern, &variables, Some(variable));
            self.meanings[variable.index()] = Some(Meaning::Term(self.call(selector, &[whole])));
        }
    }

    /// A symbol that matches a pattern with these variables, and gives one of them or else `()`.
    fn selector(
        &mut self,
        pattern: PatternId,
        variables: &[VariableId],
        wanted: Option<VariableId>,
    ) -> SymbolId {
        if self.is_stopped() {
            return self.owner;
        }
        let word = wanted.map(|it| format!("select_{}", stem(self.program[it].name)));
        let symbol = self.helper(word.as_deref().unwrap_or("check"), 1, self.program[pattern].span);
        let outside: Vec<_> = variables.iter().map(|it| self.meanings[it.index()]).collect();
        let around = std::mem::replace(&mut self.selected, wanted);
        let hole = self.branch(symbol, pattern, &mut Fallback::none());
        self.selected = around;
        let value = match wanted {
            Some(variable) => self.meaning(variable, Tags::UNKNOWN),
            None => self.construct(known::UNIT, &[]),
        };
        self.fill(hole, value);
        for (variable, meaning) in variables.iter().zip(outside) {
            self.meanings[variable.index()] = meaning;
        }
        symbol
    }
}
