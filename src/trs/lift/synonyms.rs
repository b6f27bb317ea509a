//! The module's own pattern synonyms. In a term, one is a function by the rules of its builder. In a
//! pattern, it is replaced by the pattern that it stands for.

use super::Lifter;
use super::matching::Fallback;
use crate::trs::flat::{NodeId, Role, Tags};
use crate::trs::{Pattern, PatternSynonym};

impl<'a> Lifter<'a> {
    /// Adds a symbol for each builder and each field.
    pub(super) fn declare_synonyms(&mut self) {
        for synonym in &self.program.pattern_synonyms {
            let builder = synonym.builder.as_ref().map(|_| &synonym.name);
            for name in builder.into_iter().chain(&synonym.labels) {
                self.system.add_symbol(self.own(name.value), Role::Defined, 1, name.span);
            }
        }
    }

    pub(super) fn synonym_rules(&mut self, synonym: &PatternSynonym) {
        if let Some(builder) = &synonym.builder {
            self.owner = self.system.symbol(self.world, self.own(synonym.name.value));
            self.function(self.owner, &builder.rules);
        }
        for (label, &parameter) in synonym.labels.iter().zip(&synonym.parameters) {
            self.owner = self.system.symbol(self.world, self.own(label.value));
            let hole = self.branch(self.owner, synonym.pattern, &mut Fallback::none());
            let value = self.meaning(parameter, Tags::UNKNOWN);
            self.fill(hole, value);
        }
    }

    /// The synonym of this module that a pattern applies.
    pub(super) fn own_synonym(&self, pattern: &Pattern) -> Option<&'a PatternSynonym> {
        let (Pattern::Constructor { constructor, .. } | Pattern::Record { constructor, .. }) =
            pattern
        else {
            return None;
        };
        let entity = constructor.value;
        self.synonyms.get(&entity.name).copied().filter(|_| entity.origin == self.program.origin)
    }

    /// Matches the synonym's own pattern, and then the arguments of `pattern` against its parameters.
    pub(super) fn match_synonym(
        &mut self,
        hole: NodeId,
        value: NodeId,
        synonym: &PatternSynonym,
        pattern: &Pattern,
        fallback: &mut Fallback,
    ) -> NodeId {
        let hole = self.test(hole, (value, synonym.pattern), fallback);
        // The values are taken at once, since an argument may match the same synonym again.
        let values: Vec<_> =
            synonym.parameters.iter().map(|&it| self.meaning(it, Tags::UNKNOWN)).collect();
        let tests = match pattern {
            Pattern::Constructor { arguments, .. } => {
                values.into_iter().zip(arguments.iter().copied()).collect()
            }
            Pattern::Record { fields, .. } => {
                let position = |name| synonym.labels.iter().position(|label| label.value == name);
                fields
                    .iter()
                    .filter_map(|it| Some((values[position(it.field.value.name)?], it.value)))
                    .collect()
            }
            _ => Vec::new(),
        };
        self.tests(hole, tests, fallback)
    }
}
