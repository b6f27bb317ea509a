//! Signatures, fixity declarations and pragmas that are about a name defined beside them.

use rustc_hash::FxHashMap;

use super::fault::DeclarationFault;
use super::resolver::Resolver;
use crate::source::{Name, Span, Spanned};

/// A declaration that says something about a name, but does not define it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Attribute {
    Signature,
    KindSignature,
    PatternSignature,
    DefaultSignature,
    Roles,
    Fixity,
    Inline,
    CostCentre,
    Specialise,
    Warning,
}

/// The attributes that one block, class or instance has declared so far.
#[derive(Default)]
pub struct Attributes(FxHashMap<(Attribute, Name), Span>);

impl Attributes {
    /// Notes an attribute, and returns whether it counts. It is reported instead if its name is not
    /// `defined` beside it, or if it is a repetition. Only `SPECIALISE` may be repeated.
    pub fn declare(
        &mut self,
        names: &mut Resolver,
        attribute: Attribute,
        Spanned { value: name, span }: Spanned<Name>,
        defined: bool,
    ) -> bool {
        if !defined {
            if !names.recovery.suppressed.contains(&name) {
                names.report(
                    span,
                    DeclarationFault::LacksBinding { attribute, name, nearest: None },
                );
            }
            return false;
        }
        match self.0.insert((attribute, name), span) {
            Some(earlier) if attribute != Attribute::Specialise => {
                names
                    .report(span, DeclarationFault::RepeatedAttribute { attribute, name, earlier });
                false
            }
            _ => true,
        }
    }
}
