//! Taking a representational equality apart, whether it is given or wanted.

use super::rewrite::Rewriter;
use crate::infer::environment::Environment;
use crate::source::limits;
use crate::types::{Node, Role, Store, TypeId, known};

pub(super) type Pair = (TypeId, TypeId);

/// What some given `Coercible` constraints come to.
#[derive(Default)]
pub(super) struct Coercions {
    /// Each left side is a variable or a family application, and no rewriting leads back to it.
    rules: Vec<Pair>,
    /// Those that neither rewrite nor come apart, like `Coercible (m a) (m b)`.
    irreducible: Vec<Pair>,
    /// The arguments with a nominal role, which are equal.
    pub equalities: Vec<Pair>,
}

/// One step on a pair of types.
pub(super) enum Step {
    Holds,
    /// One side was a newtype, or was rewritten by a given.
    Replaced(Pair),
    /// Both apply one type constructor. It is `injective` if no other way could relate them.
    Arguments {
        pairs: Vec<(Role, Pair)>,
        injective: bool,
    },
    /// Both start with a `forall` or a context.
    Quantified,
    /// Neither side will ever be a newtype, and they differ.
    Apart,
    Stuck,
}

pub(super) struct Decomposer<'c, 'a> {
    pub store: &'c mut Store,
    pub environment: &'c mut Environment<'a>,
    /// The given nominal equalities.
    pub equalities: &'c [Pair],
}

impl Decomposer<'_, '_> {
    /// The `Coercible` constraints among givens, in a form to rewrite with.
    pub fn coercions(&mut self, givens: impl IntoIterator<Item = TypeId>) -> Coercions {
        let (mut known, mut pending) = (Coercions::default(), Vec::new());
        for given in givens {
            if let Some((known::COERCIBLE, arguments)) = self.store.as_named(given)
                && let [_, left, right] = arguments[..]
            {
                pending.push(((left, right), 0));
            }
        }
        while let Some((pair, depth)) = pending.pop().filter(|_| self.store.step()) {
            match self.step(&known, pair) {
                Step::Holds => {}
                _ if depth > limits::REDUCTION_DEPTH => known.irreducible.push(pair),
                Step::Replaced(next) => pending.push((next, depth + 1)),
                Step::Arguments { pairs, injective: true } => {
                    for (role, pair) in pairs {
                        match role {
                            Role::Nominal => known.equalities.push(pair),
                            _ => pending.push((pair, depth)),
                        }
                    }
                }
                _ => match self.orient(&known, pair) {
                    Some(rule) => {
                        known.rules.push(rule);
                        pending.extend(known.irreducible.drain(..).map(|pair| (pair, depth)));
                    }
                    None => known.irreducible.push(pair),
                },
            }
        }
        known
    }

    fn orient(&mut self, known: &Coercions, (left, right): Pair) -> Option<Pair> {
        [(left, right), (right, left)].into_iter().find(|&(from, to)| {
            let is_family = matches!(self.store.view(from), Node::Family(_));
            (is_family || self.store.is_variable(from)) && !self.leads_to(known, to, from)
        })
    }

    /// Whether `part` stands in `whole`, or in what the rules make of it.
    fn leads_to(&mut self, known: &Coercions, whole: TypeId, part: TypeId) -> bool {
        let mut pending = vec![whole];
        while let Some(next) = pending.pop().filter(|_| self.store.step()) {
            let mut leaves = self.store.variables(&[next]);
            leaves.extend(self.store.family_applications(next));
            for leaf in leaves {
                if self.store.equal(leaf, part) {
                    return true;
                }
                pending.extend(self.by_rule(known, leaf));
            }
        }
        false
    }

    fn by_rule(&mut self, known: &Coercions, id: TypeId) -> Option<TypeId> {
        known.rules.iter().find(|&&(left, _)| self.store.equal(left, id)).map(|rule| rule.1)
    }

    /// A type with its outermost newtype unwrapped, or its head rewritten by a given.
    fn replace(&mut self, known: &Coercions, id: TypeId) -> Option<TypeId> {
        let replaced = self.environment.unwrap_newtype(self.store, id).or_else(|| {
            let (head, arguments) = self.store.spine(id);
            let head = self.by_rule(known, head)?;
            Some(self.store.apply_all(head, &arguments))
        })?;
        Some(Rewriter::new(self.store, self.environment, self.equalities).normalise(replaced))
    }

    /// Both types are in normal form.
    pub fn step(&mut self, known: &Coercions, (left, right): Pair) -> Step {
        let heads = [left, right].map(|side| self.store.head(side));
        let mut is_it = |a, b| self.store.equal(a, left) && self.store.equal(b, right);
        if heads.contains(&Node::Error)
            || is_it(left, left)
            || known.irreducible.iter().any(|&(a, b)| is_it(a, b) || is_it(b, a))
        {
            return Step::Holds;
        }
        let pairs = self.arguments(left, right);
        // Unwrapping a recursive newtype might never show that only phantom arguments differ.
        if pairs.as_ref().is_some_and(Vec::is_empty) {
            return Step::Holds;
        }
        if let Some(left) = self.replace(known, left) {
            return Step::Replaced((left, right));
        }
        if let Some(right) = self.replace(known, right) {
            return Step::Replaced((left, right));
        }
        let is_generative = heads.iter().all(|&head| match head {
            Node::Constructor(entity) => !self.environment.may_be_newtype(entity),
            _ => matches!(head, Node::Promoted(_) | Node::Literal(_) | Node::Forall(_)),
        });
        match (pairs, heads) {
            (Some(pairs), _) => Step::Arguments { pairs, injective: is_generative },
            (_, [Node::Forall(_), Node::Forall(_)]) => Step::Quantified,
            _ if is_generative => Step::Apart,
            _ => Step::Stuck,
        }
    }

    /// The arguments that differ and matter, if both types apply one constructor.
    fn arguments(&mut self, left: TypeId, right: TypeId) -> Option<Vec<(Role, Pair)>> {
        let [(head, own), (other_head, others)] = [left, right].map(|it| self.store.full_spine(it));
        let entity = match self.store.node(head) {
            node if node != self.store.node(other_head) || own.len() != others.len() => {
                return None;
            }
            Node::Constructor(entity) => Some(entity),
            Node::Promoted(_) => None,
            _ => return None,
        };
        let role =
            |at| entity.map_or(Role::Nominal, |it| self.environment.role_of_argument(it, at));
        let mut pairs: Vec<_> = (0..own.len()).map(role).zip(own.into_iter().zip(others)).collect();
        pairs.retain(|&(role, (a, b))| role != Role::Phantom && !self.store.equal(a, b));
        Some(pairs)
    }
}
