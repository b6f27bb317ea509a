//! Error recovery for top-level equations whose name is wrong. Each is reported and dropped, because
//! taking it at its word would raise several errors that all miss the cause.

use rustc_hash::FxHashSet;

use crate::lower::equations::WrittenBinding;
use crate::lower::fault::DeclarationFault;
use crate::lower::resolver::Resolver;
use crate::lower::spine;
use crate::source::{Name, Spanned, spelling_distance};
use crate::syntax::tree::{Declaration, Expression, Module, Nodes};
use crate::types::Namespace;

pub fn drop_misnamed_equations(
    module: &Module,
    names: &mut Resolver,
    bindings: &mut Vec<WrittenBinding>,
) {
    bindings.retain(|binding| !is_capitalised_function(&module.nodes, names, binding));
    drop_misspelt_equations(module, names, bindings);
}

/// Reports `Double x = x * 2`, which to Haskell matches a constructor that does not exist.
fn is_capitalised_function(tree: &Nodes, names: &mut Resolver, binding: &WrittenBinding) -> bool {
    let &WrittenBinding::Pattern { left, .. } = binding else { return false };
    let (head, _) = spine(tree, left);
    let Spanned { value: Expression::Constructor(path), span } = tree.expressions[head] else {
        return false;
    };
    let name = path.name;
    if names.recovery.suppresses_all
        || path.qualifier.is_some()
        || name.is_operator()
        || !names.scope.meanings(Namespace::Value, path).is_empty()
    {
        return false;
    }
    let mut letters = name.as_str().chars();
    let first = letters.next().into_iter().flat_map(char::to_lowercase);
    let meant = Name::new(&first.chain(letters).collect::<String>());
    if names.recovery.suppressed.insert(name) {
        names.report(span, DeclarationFault::CapitalisedFunction { written: name, meant });
    }
    names.recovery.suppressed.insert(meant);
    names.recovery.incomplete.insert(meant);
    true
}

/// Reports and drops an equation of `fob` that stands between two of `fib`.
fn drop_misspelt_equations(
    module: &Module,
    names: &mut Resolver,
    bindings: &mut Vec<WrittenBinding>,
) {
    let (mut signed, mut dropped) = (None, FxHashSet::default());
    for three in bindings.windows(3) {
        let [
            WrittenBinding::Function(before),
            WrittenBinding::Function(odd),
            WrittenBinding::Function(after),
        ] = three
        else {
            continue;
        };
        let (meant, written, span) = (before.name.value, odd.name.value, odd.name.span);
        if meant != after.name.value
            || dropped.contains(&before.span)
            || !is_misspelling(written, meant)
            || signed.get_or_insert_with(|| signed_names(module)).contains(&written)
        {
            continue;
        }
        names.report(span, DeclarationFault::MisspeltEquation { written, meant });
        names.recovery.suppressed.insert(written);
        names.recovery.incomplete.insert(meant);
        dropped.insert(odd.span);
    }
    if !dropped.is_empty() {
        bindings
            .retain(|it| !matches!(it, WrittenBinding::Function(it) if dropped.contains(&it.span)));
    }
}

/// Whether two names are long enough, and alike enough, for one to be a misspelling of the other.
fn is_misspelling(written: Name, meant: Name) -> bool {
    let (written, meant) = (written.as_str(), meant.as_str());
    (3..100).contains(&meant.len())
        && written.len().abs_diff(meant.len()) <= 1
        && spelling_distance(written, meant) == 1
}

/// The top-level names that have a type signature.
fn signed_names(module: &Module) -> FxHashSet<Name> {
    let names = module.top.iter().flat_map(|&id| match &module.nodes.declarations[id].value {
        Declaration::Signature { names, .. } => &names[..],
        _ => &[],
    });
    names.map(|name| name.value).collect()
}
