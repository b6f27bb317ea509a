//! Blocks that bind implicit parameters.

use super::TermLowerer;
use crate::lower::fault::ExpressionFault;
use crate::source::{Name, Spanned};
use crate::syntax::tree::{Body, Declaration, DeclarationId, Expression, ExpressionId};
use crate::trs::Block;

impl TermLowerer<'_, '_, '_> {
    /// A `let` or `where` block that starts with `?name = value`.
    pub(super) fn implicit_block(&mut self, declarations: &[DeclarationId]) -> Option<Block> {
        self.implicit_binding(*declarations.first()?)?;
        let mut block = Block::default();
        for &id in declarations {
            let Some((name, value)) = self.implicit_binding(id) else {
                let span = self.tree.declarations[id].span;
                self.names.report(span, ExpressionFault::MixedImplicitBindings);
                self.names.recovery.suppresses_all = true;
                continue;
            };
            block.implicit_parameters.push((name, self.term(value)));
        }
        Some(block)
    }

    fn implicit_binding(&self, id: DeclarationId) -> Option<(Spanned<Name>, ExpressionId)> {
        if let Declaration::Equation { left, right } = self.tree.declarations[id].value
            && let Spanned { value: Expression::ImplicitParameter(name), span } =
                self.tree.expressions[left]
            && let [Body { guards, value }] = self.tree[right.bodies]
            && guards.is_empty()
            && right.locals.is_empty()
        {
            return Some((Spanned { value: name, span }, value));
        }
        None
    }
}
