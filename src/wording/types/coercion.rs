//! A `Coercible` constraint that does not hold.

use super::TypeWording;
use super::classes::Unsolved;
use crate::infer::{Need, Shortfall};
use crate::source::{Code, Diagnostic, Name, Span};
use crate::types::{Entity, Namespace, Node, Shape, TypeId, known};

impl TypeWording<'_, '_> {
    /// `None` unless the constraint is a `Coercible`, or an equality that one needs.
    pub(super) fn uncoercible(
        &mut self,
        span: Span,
        user: &str,
        unsolved: Unsolved,
    ) -> Option<Diagnostic> {
        let Unsolved { constraint, original, need, shortfall, .. } = unsolved;
        let inner = self.sides(constraint, known::COERCIBLE);
        let outer = self.sides(original, known::COERCIBLE).or(inner)?;
        let parts = inner.or_else(|| self.sides(constraint, known::EQUALITY))?;
        let [from, to, left, right] = self.show([outer[0], outer[1], parts[0], parts[1]]);
        if shortfall == Shortfall::Ambiguous {
            let message = format!(
                "nothing says which types {user} converts between here\nIt needs `{left}` and `{right}` to have the same representation"
            );
            let error = Diagnostic::new(Code::AmbiguousType, span, message);
            return Some(
                error.with_help("say which type you mean, with a signature or an annotation"),
            );
        }
        let (why, help) = match (inner, self.checker.types().head_constructor(outer[0])) {
            (Some(parts), _) => self.difference_in_representation(parts, &left, &right),
            (None, Some(Entity { name, .. })) => (
                format!(
                    "That argument of `{name}` has a nominal role, so `{left}` and `{right}` would have to be the very same type"
                ),
                None,
            ),
            (None, None) => {
                (format!("`{left}` and `{right}` would have to be the very same type"), None)
            }
        };
        let code =
            if matches!(need, Need::Deriving(_)) { Code::CannotDerive } else { Code::TypeMismatch };
        let message = format!("{user} needs to convert `{from}` to `{to}`, and cannot\n{why}");
        Some(Diagnostic { help, ..Diagnostic::new(code, span, message) })
    }

    fn sides(&mut self, constraint: TypeId, class: Entity) -> Option<[TypeId; 2]> {
        let mut types = self.checker.types();
        types.head_constructor(constraint).filter(|&head| head == class)?;
        types.spine(constraint).1[..].try_into().ok()
    }

    /// A sentence on why two types are not coercible, and perhaps what would help.
    fn difference_in_representation(
        &mut self,
        sides: [TypeId; 2],
        left: &str,
        right: &str,
    ) -> (String, Option<String>) {
        let newtypes: Vec<_> = sides.into_iter().filter_map(|side| self.newtype(side)).collect();
        let naming = self.checker.naming;
        let is_hidden = |it: &&(Name, Entity)| !naming.is_in_scope(Namespace::Value, it.1);
        if let Some((owner, constructor)) = newtypes.iter().find(is_hidden) {
            let why = format!(
                "`{owner}` is a newtype, but its constructor `{}` is not in scope",
                constructor.name
            );
            return (why, Some(format!("import it with `{owner}(..)`, if its module exports it")));
        }
        let mut types = self.checker.types();
        let heads = sides.map(|side| types.head(side));
        let is_variable =
            |head: &Node| matches!(head, Node::Skolem(_) | Node::Bound(_) | Node::Meta { .. });
        if heads[0] == heads[1] && is_variable(&heads[0]) {
            let why = format!(
                "`{left}` and `{right}` apply a type variable, whose arguments may have a nominal role"
            );
            return (why, None);
        }
        if heads.iter().any(is_variable) {
            let why =
                format!("Nothing says that `{left}` and `{right}` have the same representation");
            return (why, Some("a `Coercible` constraint in the context would say so".to_owned()));
        }
        if heads.iter().any(|head| matches!(head, Node::Family(_))) {
            return (format!("A type family in `{left}` or `{right}` does not reduce"), None);
        }
        match newtypes.first() {
            Some((owner, _)) => (
                format!(
                    "Unwrapping the newtype `{owner}` never makes `{left}` and `{right}` the same"
                ),
                None,
            ),
            None => (format!("`{left}` and `{right}` have different representations"), None),
        }
    }

    /// The name and the constructor of the newtype that a type applies.
    fn newtype(&mut self, id: TypeId) -> Option<(Name, Entity)> {
        let owner = self.checker.types().head_constructor(id)?;
        let Shape::Data { constructors, newtype: true } =
            &self.checker.type_constructor(owner)?.shape
        else {
            return None;
        };
        Some((owner.name, Entity { name: *constructors.first()?, ..owner }))
    }
}
