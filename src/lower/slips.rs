//! Errors whose cause shows only when a function's equations are seen together.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowerer;
use super::equations::Group;
use crate::source::{Code, Diagnostic, Name, spelling_distance};
use crate::syntax::tree::Declaration;
use crate::trs::{Definition, Rule};

/// Whether two names are long enough, and alike enough, for one to be a slip for the other.
fn is_slip(written: Name, meant: Name) -> bool {
    let (written, meant) = (written.as_str(), meant.as_str());
    (3..100).contains(&meant.len())
        && written.len().abs_diff(meant.len()) <= 1
        && spelling_distance(written, meant) == 1
}

impl Lowerer<'_, '_> {
    /// Reports and drops the `fob` that parts two equations of `fib`.
    pub(super) fn drop_misspelt_equations(&mut self, groups: &mut Vec<Group>) {
        let (mut signed, mut dropped) = (None, FxHashSet::default());
        for three in groups.windows(3) {
            let [Group::Function(before), Group::Function(odd), Group::Function(after)] = three
            else {
                continue;
            };
            let (meant, written, span) = (before.name.value, odd.name.value, odd.name.span);
            if meant != after.name.value
                || dropped.contains(&before.span)
                || !is_slip(written, meant)
                || signed.get_or_insert_with(|| self.signed_names()).contains(&written)
            {
                continue;
            }
            let message = format!("`{written}` stands between two equations of `{meant}`");
            let error = Diagnostic::new(Code::DuplicateName, span, message).with_help(format!(
                "did you mean `{meant}`? A function's equations stand together"
            ));
            self.report(error.with_fix(format!("change it to `{meant}`"), span, meant.as_str()));
            self.broken.insert(written);
            self.unparsed.insert(meant);
            dropped.insert(odd.span);
        }
        if !dropped.is_empty() {
            groups.retain(|it| !matches!(it, Group::Function(it) if dropped.contains(&it.span)));
        }
    }

    fn signed_names(&self) -> FxHashSet<Name> {
        let names =
            self.module.top.iter().flat_map(|&id| match &self.tree.declarations[id].value {
                Declaration::Signature { names, .. } => &names[..],
                _ => &[],
            });
        names.map(|name| name.value).collect()
    }

    /// Explains the names, unbound since `mark`, that the `where` of another of `rules` defines.
    pub(super) fn blame_other_where(&mut self, rules: &[Rule], mark: usize) {
        let blocks = rules.iter().filter_map(|rule| rule.locals);
        let definitions = blocks.flat_map(|block| &self.nodes.blocks[block].definitions);
        let variables = definitions.flat_map(Definition::variables);
        let locals: FxHashMap<_, _> = (variables.map(|it| &self.nodes.variables[*it]))
            .map(|variable| (variable.name, variable))
            .collect();
        for (name, index) in self.unbound_values.drain(mark..) {
            let error = &mut self.diagnostics[index];
            if let Some(local) = locals.get(&name).filter(|it| !it.scope.contains(error.span)) {
                *error =
                    Diagnostic::new(error.code, error.span, std::mem::take(&mut error.message))
                        .with_related(local.span, "this one is local to another equation")
                        .with_help("a `where` belongs only to the one equation just above it");
            }
        }
    }
}
