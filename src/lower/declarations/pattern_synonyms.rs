//! Pattern synonyms with their signatures, and `COMPLETE` pragmas.

use std::iter;

use rustc_hash::FxHashMap;

use super::DeclarationLowerer;
use crate::lower::attributes::Attribute;
use crate::lower::fault::PragmaFault;
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{Declaration, Path};
use crate::trs::PatternSynonym;
use crate::types::{Entity, Namespace};

impl DeclarationLowerer<'_, '_> {
    /// All the pattern synonyms of the module.
    pub fn pattern_synonyms(&mut self) -> Vec<PatternSynonym> {
        let (module, mut signatures) = (self.module, FxHashMap::default());
        let declarations = || module.top.iter().map(|&id| &module.nodes.declarations[id]);
        for declaration in declarations() {
            let Declaration::PatternSignature { ref names, signature: written } = declaration.value
            else {
                continue;
            };
            for &name in names {
                let signature = self.types().signature(written);
                if self.declare_of_synonym(Attribute::PatternSignature, name) {
                    signatures.insert(name.value, (written, signature));
                }
            }
        }
        let mut synonyms = Vec::new();
        for &Spanned { value: ref declaration, span } in declarations() {
            let Declaration::PatternSynonym(written) = declaration else { continue };
            let (name, mark) = (written.head.name, self.type_variables.in_scope.mark());
            let signature = signatures.remove(&name.value).map(|(written, signature)| {
                self.types().bind_scoped(written, &signature);
                signature
            });
            let synonym =
                PatternSynonym { signature, ..self.terms().pattern_synonym(span, written) };
            self.type_variables.in_scope.restore(mark);
            if self.is_first_definition(Namespace::Value, name) {
                synonyms.push(synonym);
            }
        }
        synonyms
    }

    /// Declares an attribute that only a pattern synonym of this module can have.
    pub fn declare_of_synonym(&mut self, attribute: Attribute, name: Spanned<Name>) -> bool {
        let found = self.names.constructors.get(self.names.scope.own_entity(name.value));
        let defined = found.is_some_and(|constructor| constructor.synonym);
        self.attributes.declare(&mut self.names, attribute, name, defined)
    }

    pub fn complete_set(
        &mut self,
        span: Span,
        members: &[Spanned<Path>],
        owner: Option<Spanned<Path>>,
    ) {
        let mut find =
            |namespace, path| Some(self.names.global(namespace, path, iter::empty())?.entity);
        if let Some(owner) = owner {
            find(Namespace::Type, owner);
        }
        let found: Vec<_> = members.iter().map(|&member| find(Namespace::Value, member)).collect();
        let Some(set) = found.into_iter().collect::<Option<Vec<Entity>>>() else { return };
        if set.iter().all(|member| member.origin != self.names.scope.origin) {
            self.names.report(span, PragmaFault::OrphanCompleteSet);
        }
        self.lowered.complete_sets.push(set);
    }
}
