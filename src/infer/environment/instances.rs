//! The instances in scope, indexed by the constructors in their heads.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Environment;
use crate::source::{Name, NameTable, Span};
use crate::syntax::tree::Overlap;
use crate::types::{
    Entity, Instance, Quantifier, Store, Substitution, Type, TypeId, TypeIds, known,
};

#[derive(Default)]
pub(in crate::infer) struct Instances {
    pub entries: Vec<InstanceEntry>,
    /// This module's own, in source order.
    pub own: Vec<usize>,

    own_by_class: FxHashMap<Entity, OwnInstances>,

    /// The world's answers so far.
    imported: FxHashMap<(Entity, Option<Entity>), Range<usize>>,
}

/// This module's instances of one class.
#[derive(Default)]
struct OwnInstances {
    all: SmallVec<[usize; 2]>,
    /// Only for a class with several parameters.
    by_first: HeadIndex,
    by_last: HeadIndex,
}

/// Instances by the constructor that starts one of their arguments.
#[derive(Default)]
struct HeadIndex {
    by_head: NameTable<Entity, SmallVec<[usize; 2]>>,
    headless: Vec<usize>,
}

impl HeadIndex {
    fn add(&mut self, head: Option<Entity>, instance: usize) {
        match head {
            Some(head) => self.by_head.entry(head).or_default().push(instance),
            None => self.headless.push(instance),
        }
    }

    fn fitting(&self, head: Entity) -> [&[usize]; 2] {
        [self.by_head.get(&head).map_or(&[], |it| it), &self.headless]
    }
}

/// What the first of several arguments and the last argument are known to start with.
#[derive(Clone, Copy, Default)]
pub(in crate::infer) struct Heads {
    first: Option<Entity>,
    pub last: Option<Entity>,
}

impl Heads {
    /// The heads of those arguments whose positions `matter`.
    pub fn of(store: &mut Store, arguments: &[TypeId], matter: impl Fn(usize) -> bool) -> Self {
        let mut head = |at| matter(at).then(|| store.head_constructor(arguments[at]))?;
        match arguments.len() {
            0 => Self::default(),
            1 => Self { first: None, last: head(0) },
            count => Self { first: head(0), last: head(count - 1) },
        }
    }
}

#[derive(Clone)]
pub(in crate::infer) struct InstanceEntry {
    /// The class or the family.
    pub class: Entity,
    /// Its body is the head, or `left -> right` for a family's equation.
    pub scheme: Quantifier,
    /// Invisible ones too.
    pub arguments: TypeIds,
    pub overlap: Overlap,
    pub place: Option<(Name, Span)>,
}

impl InstanceEntry {
    /// For an instance's scheme, or for a family's equation.
    pub fn new(store: &mut Store, class: Entity, scheme: Quantifier) -> Self {
        let head = store.as_function(scheme.body).map_or(scheme.body, |(left, _)| left);
        let arguments = store.full_spine(head).1;
        Self { class, scheme, arguments, overlap: Overlap::None, place: None }
    }

    /// The types for its variables that make its arguments these, whatever their kinds.
    pub fn matches(&self, store: &mut Store, arguments: &[TypeId]) -> Option<Substitution> {
        let mut found = Substitution::default();
        let mut pairs = self.arguments.iter().zip(arguments);
        let fits = self.arguments.len() == arguments.len()
            && pairs.all(|(&pattern, &target)| {
                store.matches(&self.scheme.variables, pattern, target, &mut found)
            });
        fits.then_some(found)
    }

    pub fn whole(&self, store: &mut Store) -> TypeId {
        store.forall(self.scheme.variables.clone(), self.scheme.context.clone(), self.scheme.body)
    }

    pub fn export(&self, store: &mut Store) -> Type {
        let whole = self.whole(store);
        store.export(whole)
    }
}

const CANDIDATES_PER_STEP: usize = 4;

pub(in crate::infer) type Candidates = SmallVec<[usize; 4]>;

impl Environment<'_> {
    pub(super) fn add_instance(&mut self, store: &mut Store, entry: InstanceEntry) -> usize {
        let heads = Heads::of(store, &entry.arguments, |_| true);
        let instances = &mut self.instances;
        let index = instances.entries.len();

        instances.own.push(index);
        let own = instances.own_by_class.entry(entry.class).or_default();
        own.all.push(index);
        own.by_last.add(heads.last, index);
        if entry.arguments.len() > 1 {
            own.by_first.add(heads.first, index);
        }
        instances.entries.push(entry);
        index
    }

    /// Instances of a class, among them all that can have these heads.
    pub fn candidates(&mut self, store: &mut Store, class: Entity, heads: Heads) -> Candidates {
        let mut found = Candidates::new();
        if store.exhausted().is_some() {
            return found;
        }
        for index in self.imported_candidates(store, class, heads.last) {
            found.push(index);
        }
        let instances = &self.instances;
        if let Some(own) = instances.own_by_class.get(&class) {
            let count = |lists: [&[usize]; 2]| lists[0].len() + lists[1].len();
            let by_last = heads.last.map_or([&own.all[..], &[]], |head| own.by_last.fitting(head));
            let by_first = heads.first.map(|head| own.by_first.fitting(head));
            for list in by_first.filter(|&it| count(it) < count(by_last)).unwrap_or(by_last) {
                list.iter().for_each(|&index| found.push(index));
            }
        }
        // Telling two constructors apart takes no step, so thousands of instances would be free.
        store.spend(found.len() / CANDIDATES_PER_STEP);
        found
    }

    fn imported_candidates(
        &mut self,
        store: &mut Store,
        class: Entity,
        head: Option<Entity>,
    ) -> Range<usize> {
        // No import has an instance for this module's own class, or for its own type in particular.
        let head = head.map(|head| if head.origin == self.origin { known::ANY } else { head });
        if class.origin == self.origin {
            return 0..0;
        }
        if let Some(known) = self.instances.imported.get(&(class, head)) {
            return known.clone();
        }
        let mut found = Vec::new();
        self.world.instances(class, head, &mut found);
        let start = self.instances.entries.len();
        for instance in found {
            let scheme = store.import(&instance.scheme);
            let scheme = store.quantifier(scheme);
            let (overlap, place) = (instance.overlap, instance.place);
            self.instances.entries.push(InstanceEntry {
                overlap,
                place,
                ..InstanceEntry::new(store, class, scheme)
            });
        }
        let range = start..self.instances.entries.len();
        if !store.is_tentative() {
            self.instances.imported.insert((class, head), range.clone());
        }
        range
    }

    /// The candidates that can match, as they stand, arguments with these heads.
    pub fn matching_candidates(
        &mut self,
        store: &mut Store,
        class: Entity,
        heads: Heads,
    ) -> Candidates {
        // No instance is for `Any`, so that finds just the ones for a variable.
        self.candidates(store, class, Heads { last: heads.last.or(Some(known::ANY)), ..heads })
    }

    /// The types for an instance's variables that make its head these arguments.
    pub fn match_instance(
        &mut self,
        store: &mut Store,
        index: usize,
        arguments: &[TypeId],
    ) -> Option<Substitution> {
        let entry = &self.instances.entries[index];
        let (mut found, variables) =
            (entry.matches(store, arguments)?, entry.scheme.variables.clone());
        self.match_kinds(store, &variables, &mut found).then_some(found)
    }

    pub fn export_instances(&mut self, store: &mut Store) {
        for index in std::mem::take(&mut self.instances.own) {
            let entry = &self.instances.entries[index];
            let InstanceEntry { class, overlap, place, .. } = *entry;
            let (head, scheme) =
                (Heads::of(store, &entry.arguments, |_| true).last, entry.export(store));
            self.own.instances.push(Instance { class, head, scheme, overlap, place });
        }
    }
}
