//! Scopes, imports, exports and fixity: from the syntax tree to rules. It knows nothing of types
//! beyond their names, and reports what is wrong as [`Fault`]s, which others put into words.
//!
//! There are four parts, and each uses only those before it.
//!
//! | Part | Its state | Its job |
//! | --- | --- | --- |
//! | `resolver` | The top-level [`Scope`], fixities, constructors' fields, the faults so far | Imports, exports, and what a top-level name means |
//! | `types` | The type variables in scope | Written types and kinds |
//! | `terms` | The local variables in scope, and who uses which | Expressions, patterns and blocks of definitions |
//! | `declarations` | The declarations lowered so far | The top level: data types, classes and instances |

mod attributes;
mod declarations;
mod equations;
pub mod fault;
mod fixity;
mod resolver;
mod scope;
mod scoped;
mod terms;
#[cfg(test)]
mod tests;
mod types;

use smallvec::SmallVec;

use crate::source::{Name, Spanned};
use crate::syntax::tree::{self, Expression, ExpressionId, Link, Path, Specifier};
use crate::trs;
use crate::types::{Namespace, World};
use declarations::DeclarationLowerer;
pub use fault::Fault;
use resolver::Resolver;
pub use scope::Scope;

/// A module as rules, with what was wrong in it.
pub struct Lowered<'w> {
    pub program: trs::Program,
    pub scope: Scope<'w>,
    /// In the order in which they were found. A type that several names share is read once for
    /// each, so its faults are repeated.
    pub faults: Vec<Spanned<Fault>>,
}

/// Resolves every name of `module`, whose own entities get `origin`.
pub fn lower<'w>(module: &tree::Module, origin: Name, world: &'w dyn World) -> Lowered<'w> {
    DeclarationLowerer::new(module, Resolver::new(module, origin, world)).lower_module()
}

fn unqualified(name: Name) -> Path {
    Path { qualifier: None, name }
}

fn bare_name(path: Spanned<Path>) -> Spanned<Name> {
    Spanned { value: path.value.name, span: path.span }
}

/// The namespaces that a fixity declaration or a warning is about.
fn namespaces(specifier: Option<Specifier>) -> &'static [Namespace] {
    match specifier {
        None => &[Namespace::Value, Namespace::Type],
        Some(Specifier::Data) => &[Namespace::Value],
        Some(Specifier::Type) => &[Namespace::Type],
    }
}

/// The namespaces in which a member of an import or export is looked for, in order.
fn member_namespaces(member: &tree::Member) -> impl Iterator<Item = Namespace> + use<> {
    namespaces(member.is_type.then_some(Specifier::Type)).iter().copied()
}

/// A path as it is written.
pub fn spelling(path: Path) -> String {
    match path.qualifier {
        Some(qualifier) => format!("{qualifier}.{}", path.name),
        None => path.name.to_string(),
    }
}

pub fn is_constructor(name: Name) -> bool {
    name.as_str().starts_with(|first: char| first.is_uppercase() || ":([".contains(first))
}

type Arguments = SmallVec<[ExpressionId; 4]>;

/// The head of an application, and its arguments in order.
pub fn spine(tree: &tree::Nodes, mut head: ExpressionId) -> (ExpressionId, Arguments) {
    let mut arguments = Arguments::new();
    while let Expression::Apply(function, argument) = tree.expressions[head].value {
        arguments.push(argument);
        head = function;
    }
    arguments.reverse();
    (head, arguments)
}

pub fn operands(links: &[Link]) -> impl Iterator<Item = ExpressionId> {
    links.iter().filter_map(|link| match *link {
        Link::Operand(id) => Some(id),
        _ => None,
    })
}
