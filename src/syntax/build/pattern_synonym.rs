//! Pattern synonyms, their signatures and `COMPLETE` pragmas.

use super::{Block, Builder};
use crate::source::{Name, Span, Spanned};
use crate::syntax::fault::{BadName, Defined, Feature};
use crate::syntax::tree::*;

impl Builder<'_> {
    fn synonym_name(&mut self, name: Operator) -> Spanned<Name> {
        let path = self.constructor_path(name);
        self.defined_name(Ok(path), Defined::Constructor)
    }

    pub fn synonym_head(&mut self, name: Operator, parameters: &[Span]) -> SynonymHead {
        let parameters = parameters.iter().map(|&it| self.unqualified(self.path(it), it)).collect();
        SynonymHead { name: self.synonym_name(name), parameters, is_record: false }
    }

    pub fn record_synonym_head(&mut self, name: Operator, fields: Vec<Operator>) -> SynonymHead {
        self.need(Feature::Record, name.span);
        let parameters = fields.into_iter().map(|field| self.variable_name(field)).collect();
        SynonymHead { name: self.synonym_name(name), parameters, is_record: true }
    }

    /// The direction of a synonym with `<-`.
    pub fn direction(&mut self, builder: Option<Block>) -> Direction {
        builder.map_or(Direction::Unidirectional, |_| Direction::Explicit(self.members_of(builder)))
    }

    pub fn pattern_synonym(
        &mut self,
        head: SynonymHead,
        pattern: ExpressionId,
        direction: Direction,
    ) -> DeclarationId {
        self.top(Declaration::PatternSynonym(Box::new(PatternSynonym { head, pattern, direction })))
    }

    pub fn pattern_signature(&mut self, names: Vec<Operator>, signature: TypeId) -> DeclarationId {
        let names = names.into_iter().map(|name| self.synonym_name(name)).collect();
        self.top(Declaration::PatternSignature { names, signature })
    }

    pub fn complete(&mut self, members: Vec<Operator>, owner: Option<TypeId>) -> DeclarationId {
        let members = members.into_iter().map(|member| self.constructor_path(member)).collect();
        let owner = owner.and_then(|owner| match self.nodes.types[owner] {
            Spanned { value: Type::Constructor(value), span } => Some(Spanned { value, span }),
            Spanned { span, .. } => {
                self.fail(span, BadName::Missing(Defined::TypeOrClass));
                None
            }
        });
        self.pragma(Span::default(), Pragma::Complete { members, owner })
    }
}
