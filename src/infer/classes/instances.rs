//! The instances in scope, indexed by the constructors in their heads.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::choice::Outcome;
use crate::infer::Checker;
use crate::source::{Name, NameTable, Span};
use crate::syntax::tree::Overlap;
use crate::types::{Entity, Instance, Quantifier, TypeId, TypeIds, known};

#[derive(Default)]
pub(in crate::infer) struct Instances {
    pub entries: Vec<InstanceEntry>,
    /// This module's own, in source order.
    pub own: Vec<usize>,
    /// While derived contexts are inferred: the instances that were just chosen.
    pub chosen: Option<Vec<usize>>,
    own_by_class: FxHashMap<Entity, OwnInstances>,
    /// What came of a class with a lone constructor, or with `known::ANY` for an unknown.
    pub(super) outcomes: FxHashMap<(Entity, Entity), Outcome>,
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
            Some(head) => self.by_head.get_or_insert_with(head, SmallVec::new).push(instance),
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

#[derive(Clone)]
pub(in crate::infer) struct InstanceEntry {
    pub class: Entity,
    /// Its body is the head.
    pub scheme: Quantifier,
    pub arguments: TypeIds,
    pub overlap: Overlap,
    pub place: Option<(Name, Span)>,
}

const CANDIDATES_PER_STEP: usize = 4;

pub(super) type Candidates = SmallVec<[usize; 4]>;

impl Checker<'_> {
    pub(in crate::infer) fn add_instance(&mut self, entry: InstanceEntry) -> usize {
        let heads = self.heads(&entry.arguments, |_| true);
        let instances = &mut self.solver.instances;
        let index = instances.entries.len();
        if !instances.outcomes.is_empty() {
            instances.outcomes = FxHashMap::default();
        }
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

    /// The heads of those arguments whose positions `matter`.
    pub(in crate::infer) fn heads(
        &mut self,
        arguments: &[TypeId],
        matter: impl Fn(usize) -> bool,
    ) -> Heads {
        let mut head = |at| matter(at).then(|| self.store.head_constructor(arguments[at]))?;
        match arguments.len() {
            0 => Heads::default(),
            1 => Heads { first: None, last: head(0) },
            count => Heads { first: head(0), last: head(count - 1) },
        }
    }

    /// Instances of a class, among them all that can have these heads.
    pub(in crate::infer) fn candidates(&mut self, class: Entity, heads: Heads) -> Candidates {
        let mut found = Candidates::new();
        if self.store.exhausted().is_some() {
            return found;
        }
        for index in self.imported_candidates(class, heads.last) {
            found.push(index);
        }
        let instances = &self.solver.instances;
        if let Some(own) = instances.own_by_class.get(&class) {
            let count = |lists: [&[usize]; 2]| lists[0].len() + lists[1].len();
            let by_last = heads.last.map_or([&own.all[..], &[]], |head| own.by_last.fitting(head));
            let by_first = heads.first.map(|head| own.by_first.fitting(head));
            for list in by_first.filter(|&it| count(it) < count(by_last)).unwrap_or(by_last) {
                list.iter().for_each(|&index| found.push(index));
            }
        }
        // Telling two constructors apart takes no step, so thousands of instances would be free.
        self.store.spend(found.len() / CANDIDATES_PER_STEP);
        found
    }

    fn imported_candidates(&mut self, class: Entity, head: Option<Entity>) -> Range<usize> {
        // No import has an instance for this module's own class, or for its own type in particular.
        let head =
            head.map(|head| if head.origin == self.program.origin { known::ANY } else { head });
        if class.origin == self.program.origin {
            return 0..0;
        }
        if let Some(known) = self.solver.instances.imported.get(&(class, head)) {
            return known.clone();
        }
        let mut found = Vec::new();
        self.world.instances(class, head, &mut found);
        let start = self.solver.instances.entries.len();
        for instance in found {
            let scheme = self.store.import(&instance.scheme);
            let scheme = self.store.quantifier(scheme);
            let arguments = self.store.spine(scheme.body).1;
            self.solver.instances.entries.push(InstanceEntry {
                class,
                scheme,
                arguments,
                overlap: instance.overlap,
                place: instance.place,
            });
        }
        let range = start..self.solver.instances.entries.len();
        if !self.store.is_tentative() {
            self.solver.instances.imported.insert((class, head), range.clone());
        }
        range
    }

    /// The candidates that can match, as they stand, arguments with these heads.
    pub(super) fn matching_candidates(&mut self, class: Entity, heads: Heads) -> Candidates {
        // No instance is for `Any`, so that finds just the ones for a variable.
        self.candidates(class, Heads { last: heads.last.or(Some(known::ANY)), ..heads })
    }

    pub(in crate::infer) fn export_instances(&mut self) {
        for index in std::mem::take(&mut self.solver.instances.own) {
            let InstanceEntry { class, scheme, arguments, overlap, place } =
                self.solver.instances.entries[index].clone();
            let scheme = self.store.forall(scheme.variables, scheme.context, scheme.body);
            let (head, scheme) = (self.heads(&arguments, |_| true).last, self.store.export(scheme));
            self.own.instances.push(Instance { class, head, scheme, overlap, place });
        }
    }
}
