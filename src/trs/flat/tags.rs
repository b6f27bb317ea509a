//! The types at which symbols and literals are used, as the checker found them.
//!
//! Rewriting passes them along, since a term alone does not say whether `+` wraps or which
//! instance `return` belongs to. They steer evaluation only, and are never shown as a term's type.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::{Arena, Id, deeper};
use crate::types::{Entity, Part, PartId, Type, known};

pub type TagId = Id<Tag>;
/// From variables to tags without variables.
pub type Bindings = FxHashMap<TagId, TagId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    Unknown,
    /// A type variable, identified by its own index in the arena of tags.
    Variable(usize),
    Constructor(Entity),
    Apply(TagId, TagId),
}

/// The tags are hash-consed, so two tags are equal exactly if their ids are.
pub struct Tags {
    tags: Arena<Tag>,
    ids: FxHashMap<Tag, TagId>,
}

impl Default for Tags {
    fn default() -> Self {
        let mut tags = Self { tags: Arena::default(), ids: FxHashMap::default() };
        tags.add(Tag::Unknown);
        tags
    }
}

impl Tags {
    pub const UNKNOWN: TagId = Id::new(0);

    pub fn add(&mut self, tag: Tag) -> TagId {
        *self.ids.entry(tag).or_insert_with(|| self.tags.add(tag))
    }

    pub fn variable(&mut self) -> TagId {
        self.add(Tag::Variable(self.tags.len()))
    }

    pub fn named(&mut self, entity: Entity, arguments: &[TagId]) -> TagId {
        let head = self.add(Tag::Constructor(entity));
        arguments.iter().fold(head, |left, &right| self.add(Tag::Apply(left, right)))
    }

    pub fn function(&mut self, parameters: &[TagId], result: TagId) -> TagId {
        parameters.iter().rev().fold(result, |to, &from| self.named(known::ARROW, &[from, to]))
    }

    /// The parameter and result of a function.
    pub fn split(&self, function: TagId) -> (TagId, TagId) {
        match self.tags[function] {
            Tag::Apply(arrow, result) => (self.last_argument(arrow), result),
            _ => (Self::UNKNOWN, Self::UNKNOWN),
        }
    }

    pub fn last_argument(&self, tag: TagId) -> TagId {
        match self.tags[tag] {
            Tag::Apply(_, argument) => argument,
            _ => Self::UNKNOWN,
        }
    }

    pub fn head(&self, mut tag: TagId) -> Option<Entity> {
        loop {
            match self.tags[tag] {
                Tag::Apply(function, _) => tag = function,
                Tag::Constructor(entity) => return Some(entity),
                _ => return None,
            }
        }
    }

    /// The tag of each part of a type, by the part's number. Quantifiers are dropped.
    pub fn import(&mut self, portable: &Type) -> Vec<TagId> {
        let mut tags: Vec<TagId> = Vec::with_capacity(portable.parts.len());
        for (_, part) in portable.parts.iter() {
            let of = |part: &PartId| tags[part.index()];
            tags.push(match part {
                Part::Variable { .. } => self.variable(),
                Part::Constructor(entity) => self.named(*entity, &[]),
                Part::Apply(left, right) => self.add(Tag::Apply(of(left), of(right))),
                Part::Function(from, to) => self.function(&[of(from)], of(to)),
                Part::Forall(quantified) => of(&quantified.body),
                Part::Alias { expansion, .. } => of(expansion),
                Part::KindApply(function, _) => of(function),
                Part::Promoted(_) | Part::Literal(_) | Part::Family(_) | Part::Error => {
                    Self::UNKNOWN
                }
            });
        }
        tags
    }

    /// Binds the unbound variables of `pattern` to their counterparts in `actual`, and says whether
    /// the two could be the same.
    pub fn bind(&self, pattern: TagId, actual: TagId, bindings: &mut Bindings) -> bool {
        let (mut pairs, mut seen) = (vec![(pattern, actual)], FxHashSet::default());
        let mut fits = true;
        while let Some((pattern, actual)) = pairs.pop() {
            match (self.tags[pattern], self.tags[actual]) {
                _ if pattern == actual => {}
                (Tag::Unknown, _) | (_, Tag::Unknown) => {}
                (Tag::Variable(_), _) => _ = bindings.entry(pattern).or_insert(actual),
                (Tag::Apply(left, right), Tag::Apply(actual_left, actual_right)) => {
                    if seen.insert(pattern) {
                        pairs.extend([(right, actual_right), (left, actual_left)]);
                    }
                }
                _ => fits = false,
            }
        }
        fits
    }

    /// Replaces each variable; an unbound one becomes unknown. `known` starts as the bindings, and
    /// remembers what was found.
    pub fn substitute(&mut self, tag: TagId, known: &mut Bindings) -> TagId {
        if let Some(&found) = known.get(&tag) {
            return found;
        }
        let found = match self.tags[tag] {
            Tag::Variable(_) => Self::UNKNOWN,
            Tag::Apply(left, right) => deeper(|| {
                let both = Tag::Apply(self.substitute(left, known), self.substitute(right, known));
                self.add(both)
            }),
            _ => return tag,
        };
        known.insert(tag, found);
        found
    }
}
