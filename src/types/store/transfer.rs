//! Between the store and types that stand alone.

use smallvec::SmallVec;

use super::{Binder, Node, Quantifier, Store, TypeId};
use crate::source::{Arena, Id, Name, on_new_segment, stack_is_low};
use crate::types::{Part, PartId, Quantified, Type, Visibility, known};

impl Store {
    pub fn import(&mut self, portable: &Type) -> TypeId {
        let mut made: SmallVec<[TypeId; 32]> = SmallVec::new();
        for (_, part) in portable.parts.iter() {
            let get = |part: &PartId| made[part.index()];
            let id = match part {
                &Part::Variable { name, ref kind, visibility } => {
                    let kind = kind.as_ref().map_or(Self::TYPE, get);
                    self.bound(Binder { name, visibility, ..Binder::inferred(kind) })
                }
                Part::Constructor(entity) => self.constructor(*entity),
                Part::Promoted(entity) => self.promoted(*entity),
                Part::Literal(literal) => self.literal(*literal),
                Part::KindApply(function, argument) => {
                    self.kind_apply(get(function), get(argument))
                }
                Part::Family(application) => self.family(get(application)),
                Part::Apply(function, argument) => self.apply(get(function), get(argument)),
                Part::Function(from, to) => self.function(get(from), get(to)),
                Part::Alias { written, expansion } => self.alias(get(written), get(expansion)),
                Part::Forall(quantified) => self.forall(
                    quantified.variables.iter().map(get).collect(),
                    quantified.context.iter().map(get).collect(),
                    get(&quantified.body),
                ),
                Part::Error => Self::ERROR,
            };
            made.push(id);
        }
        made[portable.root.index()]
    }

    /// A type as solved so far. Metavariables become variables without names.
    pub fn export(&mut self, id: TypeId) -> Type {
        self.begin_walk();
        let mut parts = std::mem::take(&mut self.exported);
        let root = self.export_part(id, &mut parts);
        // One allocation of just the right size.
        let exact = parts.take_items();
        self.exported = parts;
        Type { parts: exact, root }
    }

    /// Several types in one graph, so that a variable they share prints alike in all of them.
    pub fn export_all(&mut self, types: &[TypeId]) -> (Type, Vec<PartId>) {
        self.begin_walk();
        let mut parts = Arena::default();
        let roots: Vec<PartId> = types.iter().map(|&id| self.export_part(id, &mut parts)).collect();
        let root = roots.first().copied().unwrap_or_else(|| parts.add(Part::Error));
        (Type { parts, root }, roots)
    }

    fn export_part(&mut self, id: TypeId, parts: &mut Arena<Part>) -> PartId {
        let id = self.find(id);
        let cell = self.cells[id];
        if cell.stamp == self.stamp {
            return Id::new(cell.image.index());
        }
        if stack_is_low() {
            return on_new_segment(|| self.export_part(id, parts));
        }
        self.step();
        let part = self.make_part(id, cell.node, parts);
        let part = parts.add(part);
        (self.cells[id].stamp, self.cells[id].image) = (self.stamp, Id::new(part.index()));
        part
    }

    fn make_part(&mut self, id: TypeId, node: Node, parts: &mut Arena<Part>) -> Part {
        match node {
            Node::Meta { kind } => Part::Variable {
                name: None,
                kind: self.export_kind(kind, parts),
                visibility: Visibility::Inferred,
            },
            node @ (Node::Skolem(binder) | Node::Bound(binder)) => {
                let Binder { name, kind, visibility, .. } = self.binders[binder];
                // A skolem that nobody wrote is a kind variable, and must not take a written one's letter.
                let name = name.or_else(|| matches!(node, Node::Skolem(_)).then(|| Name::new("k")));
                Part::Variable { name, kind: self.export_kind(kind, parts), visibility }
            }
            Node::Constructor(entity) => Part::Constructor(entity),
            Node::Promoted(entity) => Part::Promoted(entity),
            Node::Literal(literal) => Part::Literal(literal),
            Node::KindApply(function, argument) => Part::KindApply(
                self.export_part(function, parts),
                self.export_part(argument, parts),
            ),
            Node::Family(application) => Part::Family(self.export_part(application, parts)),
            Node::Function(from, to) => {
                Part::Function(self.export_part(from, parts), self.export_part(to, parts))
            }
            Node::Apply(left, right) => match self.as_function(id) {
                Some((from, to)) => {
                    Part::Function(self.export_part(from, parts), self.export_part(to, parts))
                }
                None => Part::Apply(self.export_part(left, parts), self.export_part(right, parts)),
            },
            Node::Alias { written, expansion } => Part::Alias {
                written: self.export_part(written, parts),
                expansion: self.export_part(expansion, parts),
            },
            Node::Forall(quantifier) => {
                let Quantifier { variables, context, body } = self.load(quantifier);
                let mut export = |id| self.export_part(id, parts);
                Part::Forall(Box::new(Quantified {
                    variables: variables.iter().copied().map(&mut export).collect(),
                    context: context.iter().copied().map(&mut export).collect(),
                    body: export(body),
                }))
            }
            Node::Link(_) | Node::Error => Part::Error,
        }
    }

    fn export_kind(&mut self, kind: TypeId, parts: &mut Arena<Part>) -> Option<PartId> {
        (self.view(kind) != Node::Constructor(known::TYPE)).then(|| self.export_part(kind, parts))
    }
}
