//! Signatures, fixities and pragmas: each needs its definition beside it, and its proper place.

use rustc_hash::FxHashMap;

use super::Lowerer;
use crate::source::{Code, Diagnostic, Name, Span, Spanned};
use crate::syntax::tree::{Declaration, DeclarationId};

/// Something said about a name, which may be said only once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Remark {
    Signature,
    KindSignature,
    Fixity,
    Inline,
    Specialise,
    Warning,
}

pub(super) type Remarks = FxHashMap<(Remark, Name), Span>;

impl Remark {
    fn noun(self) -> &'static str {
        match self {
            Self::Signature => "type signature",
            Self::KindSignature => "kind signature",
            Self::Fixity => "fixity declaration",
            Self::Inline => "inlining pragma",
            Self::Specialise => "`SPECIALISE` pragma",
            Self::Warning => "warning pragma",
        }
    }
}

impl Lowerer<'_, '_> {
    /// Whether a remark is the first of its kind about a name that is `defined`; reports it if not.
    pub(super) fn remark(
        &mut self,
        remarks: &mut Remarks,
        remark: Remark,
        name: Spanned<Name>,
        defined: bool,
    ) -> bool {
        if !defined {
            if !self.broken.contains(&name.value) {
                self.report(lacks_definition(remark, name));
            }
            return false;
        }
        match remarks.insert((remark, name.value), name.span) {
            Some(earlier) if remark != Remark::Specialise => {
                self.repeated(remark, name, earlier);
                false
            }
            _ => true,
        }
    }

    pub(super) fn repeated(&mut self, remark: Remark, name: Spanned<Name>, earlier: Span) {
        let message = format!("`{}` has more than one {}", name.value, remark.noun());
        let diagnostic = Diagnostic::new(Code::DuplicateSignature, name.span, message);
        self.report(diagnostic.with_related(earlier, "another is here"));
    }

    /// Reports a declaration that `place` can't hold.
    pub(super) fn misplaced(&mut self, id: DeclarationId, place: &str) {
        let Spanned { value: ref declaration, span } = self.tree.declarations[id];
        let what = match declaration {
            Declaration::Broken(names) => return self.broken.extend(names),
            Declaration::Equation { .. } => "a pattern binding",
            Declaration::Signature { .. } => "a type signature",
            Declaration::Fixity { .. } => "a fixity declaration",
            Declaration::Pragma(_) => "this pragma",
            Declaration::Data(_) | Declaration::Synonym { .. } => "a type declaration",
            Declaration::KindSignature { .. } => "a kind signature",
            Declaration::Class(_) => "a class",
            Declaration::Instance { .. } | Declaration::StandaloneDeriving { .. } => "an instance",
            Declaration::Default(_) => "a `default` declaration",
            Declaration::Foreign(_) => "a `foreign` declaration",
        };
        self.error(Code::InvalidDeclaration, span, format!("{what} can't stand in {place}"));
    }
}

pub(super) fn lacks_definition(remark: Remark, name: Spanned<Name>) -> Diagnostic {
    let message = format!("the {} of `{}` has no definition beside it", remark.noun(), name.value);
    Diagnostic::new(Code::MissingBinding, name.span, message)
}
