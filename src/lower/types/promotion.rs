//! The values that DataKinds lets stand in types.

use std::iter;

use super::TypeLowerer;
use crate::lower::fault::{Feature, TypeFault};
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{Literal, Path};
use crate::syntax::{integer_value, string_value};
use crate::trs::TypeTerm;
use crate::types::{Namespace, TypeLiteral};

impl TypeLowerer<'_, '_> {
    /// `term`, unless the extension is off. Then its kind would only raise a second error.
    pub(super) fn promoting(&mut self, feature: Feature, span: Span, term: TypeTerm) -> TypeTerm {
        self.names.require(feature, span);
        if self.names.has(feature.extension()) { term } else { TypeTerm::Error }
    }

    pub(super) fn ticked(&mut self, path: Spanned<Path>) -> TypeTerm {
        let term = self.promoted(path);
        self.promoting(Feature::Promotion, path.span, term)
    }

    pub(super) fn promoted(&mut self, path: Spanned<Path>) -> TypeTerm {
        let Some(global) = self.names.global(Namespace::Value, path, iter::empty()) else {
            return TypeTerm::Error;
        };
        if self.names.constructors.get(global.entity).is_some_and(|it| it.synonym) {
            self.names.report(path.span, TypeFault::PromotedPatternSynonym(path.value.name));
            return TypeTerm::Error;
        }
        TypeTerm::Promoted(global.entity)
    }

    pub(super) fn literal(&mut self, span: Span, literal: Literal) -> TypeTerm {
        let character = |point| char::from_u32(point).unwrap_or(char::REPLACEMENT_CHARACTER);
        let literal = match literal {
            Literal::Integer(text) | Literal::Fractional(text) => {
                TypeLiteral::Natural(Name::new(&integer_value(text).to_string()))
            }
            Literal::String(text) => {
                let text: String = string_value(text).into_iter().map(character).collect();
                TypeLiteral::Symbol(Name::new(&text))
            }
            Literal::Character(point) => TypeLiteral::Character(character(point)),
        };
        self.promoting(Feature::TypeLiteral, span, TypeTerm::Literal(literal))
    }
}
