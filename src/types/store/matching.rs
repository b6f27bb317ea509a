//! Comparisons that change no type: equality, one-way matching and unifiability.

use smallvec::SmallVec;

use super::{Node, Store, TypeId};
use crate::source::deeper;

/// Variables with the types that a comparison gave them.
#[derive(Clone, Debug, Default)]
pub struct Substitution(SmallVec<[(TypeId, TypeId); 4]>);

impl Substitution {
    pub fn get(&self, variable: TypeId) -> Option<TypeId> {
        self.0.iter().find(|(key, _)| *key == variable).map(|&(_, image)| image)
    }

    pub fn insert(&mut self, variable: TypeId, image: TypeId) {
        self.0.push((variable, image));
    }
}

/// Which variables a comparison may assign.
#[derive(Clone, Copy)]
enum Flexible<'a> {
    /// These, on the left only.
    Pattern(&'a [TypeId]),
    /// Those that pass the test, on both sides. A family application may be anything.
    Either(fn(&Store, Node) -> bool),
    /// Metavariables, and the family applications that have some in them.
    Metas,
    /// Any variable, even so that a type is infinite, as a family's reduction could make it.
    Infinitely,
    /// None, but those that are assigned already stand for their types.
    Assigned,
}

impl Store {
    pub fn equal(&mut self, left: TypeId, right: TypeId) -> bool {
        self.matches(&[], left, right, &mut Substitution::default())
    }

    /// Whether `pattern` becomes `target` by assigning `variables`, in agreement with `found`.
    pub fn matches(
        &mut self,
        variables: &[TypeId],
        pattern: TypeId,
        target: TypeId,
        found: &mut Substitution,
    ) -> bool {
        self.begin_comparison();
        self.compare(Flexible::Pattern(variables), pattern, target, found)
    }

    /// Whether solving metavariables could make the types equal.
    pub fn might_become_equal(&mut self, left: TypeId, right: TypeId) -> bool {
        self.begin_comparison();
        let flexible = Flexible::Metas;
        self.compare(flexible, left, right, &mut Substitution::default())
    }

    /// Whether some use of the two types, with a choice for any variable that a caller can choose,
    /// makes them equal, in agreement with `found`.
    pub fn overlaps(&mut self, left: TypeId, right: TypeId, found: &mut Substitution) -> bool {
        self.begin_comparison();
        let flexible = Flexible::Either(|store, node| match node {
            Node::Skolem(binder) => !store.binders[binder].opaque,
            _ => matches!(node, Node::Meta { .. } | Node::Bound(_)),
        });
        self.compare(flexible, left, right, found)
    }

    /// Whether no choice of variables and no reduction of families could make the types equal, in
    /// agreement with `found`. If there is such a choice, `found` has it.
    pub fn are_apart(&mut self, left: TypeId, right: TypeId, found: &mut Substitution) -> bool {
        self.begin_comparison();
        !self.compare(Flexible::Infinitely, left, right, found)
    }

    /// Whether the types are equal once the variables of `found` have their types.
    pub fn equal_under(&mut self, left: TypeId, right: TypeId, found: &Substitution) -> bool {
        self.begin_comparison();
        self.compare(Flexible::Assigned, left, right, &mut found.clone())
    }

    /// A type with the variables of `found` replaced by their types.
    pub fn under(&mut self, id: TypeId, found: &Substitution) -> TypeId {
        self.map(id, &mut |store, part| found.get(part).map(|image| store.under(image, found)))
    }

    fn occurs(&mut self, variable: TypeId, within: TypeId, found: &Substitution) -> bool {
        let inner = self.variables(&[within]);
        inner.into_iter().any(|inner| {
            inner == variable
                || found.get(inner).is_some_and(|image| self.occurs(variable, image, found))
        })
    }

    fn through(&mut self, id: TypeId, found: &Substitution) -> TypeId {
        let mut id = self.expand(id);
        while let Some(image) = found.get(id) {
            id = image;
        }
        id
    }

    fn compare(
        &mut self,
        flexible: Flexible,
        written_left: TypeId,
        written_right: TypeId,
        found: &mut Substitution,
    ) -> bool {
        let (mut left, mut right) = (self.expand(written_left), self.expand(written_right));
        match flexible {
            Flexible::Pattern(variables) if variables.contains(&left) => {
                return match found.get(left) {
                    Some(earlier) => self.compare(Flexible::Pattern(&[]), earlier, right, found),
                    None => {
                        found.0.push((left, written_right));
                        true
                    }
                };
            }
            Flexible::Pattern(variables) if left == right && variables.is_empty() => return true,
            Flexible::Pattern(_) => {}
            Flexible::Either(_) | Flexible::Metas | Flexible::Infinitely | Flexible::Assigned => {
                (left, right) = (self.through(left, found), self.through(right, found));
                if left == right {
                    return true;
                }
                for (variable, image) in [(left, right), (right, left)] {
                    let node = self.cells[variable].node;
                    let may_assign = match flexible {
                        Flexible::Either(may_assign) => may_assign(self, node),
                        Flexible::Metas
                            if matches!(node, Node::Family(_))
                                && self.metas(&[variable], 0).is_empty() =>
                        {
                            continue;
                        }
                        Flexible::Metas => matches!(node, Node::Meta { .. }),
                        Flexible::Infinitely => self.is_variable(variable),
                        _ => continue,
                    };
                    if matches!(node, Node::Family(_)) {
                        return true;
                    }
                    if may_assign {
                        if self.occurs(variable, image, found) {
                            return matches!(flexible, Flexible::Infinitely)
                                || self.has_family(image);
                        }
                        found.0.push((variable, image));
                        return true;
                    }
                }
            }
        }
        let (a, b, c, d) = match (self.cells[left].node, self.cells[right].node) {
            (first @ (Node::Constructor(_) | Node::Promoted(_) | Node::Literal(_)), second) => {
                return first == second;
            }
            (Node::Family(first), Node::Family(second)) => {
                return deeper(|| self.compare(flexible, first, second, found));
            }
            (Node::Function(a, b), Node::Function(c, d))
            | (Node::KindApply(a, b), Node::KindApply(c, d))
            | (Node::Apply(a, b), Node::Apply(c, d)) => (a, b, c, d),
            (Node::Forall(_), Node::Forall(_)) => {
                return self.compare_quantified(flexible, left, right, found);
            }
            _ => match self.as_apply(left).zip(self.as_apply(right)) {
                Some(((a, b), (c, d))) => (a, b, c, d),
                None => return left == right,
            },
        };
        !self.is_new_pair(left, right)
            || deeper(|| self.compare(flexible, a, c, found) && self.compare(flexible, b, d, found))
    }

    fn compare_quantified(
        &mut self,
        flexible: Flexible,
        left: TypeId,
        right: TypeId,
        found: &mut Substitution,
    ) -> bool {
        let (left, right) = (self.quantifier(left), self.quantifier(right));
        if left.variables.len() != right.variables.len()
            || left.context.len() != right.context.len()
        {
            return false;
        }
        let left = self.open(left, |_, position, _| right.variables[position]);
        let mut pairs =
            left.context.into_iter().zip(right.context).chain([(left.body, right.body)]);
        deeper(|| pairs.all(|(left, right)| self.compare(flexible, left, right, found)))
    }
}
