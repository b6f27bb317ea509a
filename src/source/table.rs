//! A map for the top-level names of a module, of which there may be 100,000.
//!
//! Names are numbered as they are first met, and later phases meet them in much the same order. So
//! neighbouring numbers share one bucket here, and the entries lie in the order of insertion. A
//! plain hash table misses the cache at nearly every step once it is large.

use std::hash::Hash;
use std::num::NonZeroU32;
use std::ops::Index;

use rustc_hash::FxHashMap;

use super::Name;

const NEIGHBOURS: usize = 8;

/// A name, perhaps with more to it.
pub trait Key: Copy + Eq + Hash {
    fn name(&mut self) -> &mut Name;
}

impl Key for Name {
    fn name(&mut self) -> &mut Name {
        self
    }
}

impl<First: Copy + Eq + Hash, Second: Key> Key for (First, Second) {
    fn name(&mut self) -> &mut Name {
        self.1.name()
    }
}

#[derive(Debug)]
pub struct NameTable<K, V> {
    /// Places in `entries`, counted from 1.
    buckets: FxHashMap<K, [Option<NonZeroU32>; NEIGHBOURS]>,
    entries: Vec<(K, V)>,
}

impl<K, V> Default for NameTable<K, V> {
    fn default() -> Self {
        Self { buckets: FxHashMap::default(), entries: Vec::new() }
    }
}

/// The key of its bucket, and its slot there.
#[inline]
fn locate<K: Key>(mut key: K) -> (K, usize) {
    let slot;
    (*key.name(), slot) = key.name().among::<NEIGHBOURS>();
    (key, slot)
}

impl<K: Key, V> NameTable<K, V> {
    pub fn reserve(&mut self, more: usize) {
        self.buckets.reserve(more / 4);
        self.entries.reserve_exact(more);
    }

    #[inline]
    fn place(&self, key: K) -> Option<usize> {
        let (bucket, slot) = locate(key);
        Some(self.buckets.get(&bucket)?[slot]?.get() as usize - 1)
    }

    pub fn contains_key(&self, key: &K) -> bool {
        self.place(*key).is_some()
    }

    #[inline]
    pub fn get(&self, key: &K) -> Option<&V> {
        self.place(*key).map(|place| &self.entries[place].1)
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        self.place(*key).map(|place| &mut self.entries[place].1)
    }

    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let (bucket, slot) = locate(key);
        let place = self.buckets.entry(bucket).or_default()[slot].get_or_insert_with(|| {
            self.entries.push((key, make()));
            NonZeroU32::MIN.saturating_add(self.entries.len() as u32 - 1)
        });
        &mut self.entries[place.get() as usize - 1].1
    }

    pub fn insert(&mut self, key: K, value: V) {
        let mut unused = Some(value);
        let stored = self.get_or_insert_with(key, || unused.take().expect("it is asked for once"));
        if let Some(value) = unused {
            *stored = value;
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn clear(&mut self) {
        self.buckets.clear();
        self.entries.clear();
    }

    /// In the order of insertion.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.entries.iter().map(|(key, value)| (key, value))
    }
}

impl<K: Key, V> Index<&K> for NameTable<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("a key that was inserted")
    }
}

impl<K: Key, V: PartialEq> PartialEq for NameTable<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl<K: Key, V: Eq> Eq for NameTable<K, V> {}

#[test]
fn it_keeps_neighbours_apart_and_replaces_a_value() {
    let names: Vec<_> = (0..40).map(|number| Name::new(&format!("neighbour{number}"))).collect();
    let mut table = NameTable::default();
    names.iter().zip(0..).step_by(2).for_each(|(&name, number)| table.insert((true, name), number));
    table.insert((true, names[4]), 99);
    let found = |first| names[..6].iter().map(|&name| table.get(&(first, name)).copied()).collect();
    assert_eq!(
        [true, false].map::<_, Vec<_>>(found),
        [[Some(0), None, Some(2), None, Some(99), None], [None; 6]]
    );
    assert_eq!(table.iter().count(), 20);
}
