//! Finds lines of the bundled text through the index that the build script made.

use std::ops::Range;

use super::layout::{self, DEFINITION_WORDS, INSTANCE_WORDS, MODULE_WORDS};
use super::layout::{EMPTY, NOTHING, TAG, WEAK};
use crate::source::Name;
use crate::types::{Entity, Namespace};

static TEXT: &str = include_str!(concat!(env!("OUT_DIR"), "/library.text"));
static INDEX: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/library.index"));
include!(concat!(env!("OUT_DIR"), "/library.rs"));

pub const MODULE_COUNT: usize = MODULES.size / MODULE_WORDS;
pub const DEFINITION_COUNT: usize = DEFINITIONS.size / DEFINITION_WORDS;
pub const INSTANCE_COUNT: usize = INSTANCES.size / INSTANCE_WORDS;

/// A run of the index's words.
#[derive(Clone, Copy)]
struct Section {
    start: usize,
    size: usize,
}

impl Section {
    fn word(self, position: usize) -> u32 {
        u32::from_le_bytes(INDEX.as_chunks().0[self.start + position])
    }

    /// As a hash table, the slots that may be for this name.
    fn candidates(self, is_type: bool, name: &str) -> impl Iterator<Item = u32> {
        let hash = layout::hash(is_type, name);
        layout::probes(hash, self.size)
            .map(move |position| self.word(position))
            .take_while(|&slot| slot != EMPTY)
            .filter(move |slot| slot & TAG == hash & TAG)
    }
}

fn row(slot: u32) -> usize {
    slot as usize & NOTHING
}

fn line_at(place: u32) -> &'static str {
    let rest = &TEXT[place as usize..];
    rest.split_once('\n').map_or(rest, |(line, _)| line)
}

/// A value or a type, by its number. A type's members directly follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Definition(pub usize);

impl Definition {
    pub fn of(namespace: Namespace, entity: Entity) -> Option<Self> {
        Self::find(namespace, Some(entity.origin.as_str()), entity.name.as_str())
    }

    /// The type that the text spells as `Name` or `Origin/Name`.
    pub fn referred_to(reference: &str) -> Option<Self> {
        let (origin, name) = layout::split_reference(reference);
        Self::find(Namespace::Type, origin, name)
    }

    fn find(namespace: Namespace, origin: Option<&str>, name: &str) -> Option<Self> {
        DEFINITION_TABLE
            .candidates(namespace == Namespace::Type, name)
            .map(|slot| Self(row(slot)))
            .find(|found| origin.is_none_or(|it| it == found.origin()) && found.name() == name)
    }

    fn column(self, column: usize) -> u32 {
        DEFINITIONS.word(self.0 * DEFINITION_WORDS + column)
    }

    pub fn line(self) -> &'static str {
        line_at(self.column(0))
    }

    /// Of its keyword, name and origin.
    fn lengths(self) -> [usize; 4] {
        self.column(3).to_le_bytes().map(usize::from)
    }

    pub fn keyword(self) -> &'static str {
        &TEXT[self.column(0) as usize..][..self.lengths()[0]]
    }

    pub fn name(self) -> &'static str {
        let [keyword, name, ..] = self.lengths();
        &TEXT[self.column(0) as usize + keyword + 1..][..name]
    }

    fn origin(self) -> &'static str {
        &TEXT[self.column(1) as usize..][..self.lengths()[2]]
    }

    pub fn namespace(self) -> Namespace {
        match self.keyword() {
            "data" | "newtype" | "synonym" | "class" => Namespace::Type,
            _ => Namespace::Value,
        }
    }

    pub fn entity(self) -> Entity {
        Entity { origin: Name::new(self.origin()), name: Name::new(self.name()) }
    }

    pub fn parent(self) -> Option<Self> {
        Some(self.column(2) as usize).filter(|&number| number != NOTHING).map(Self)
    }

    pub fn members(self) -> impl Iterator<Item = Self> {
        (self.0 + 1..DEFINITION_COUNT).map(Self).take_while(move |it| it.parent() == Some(self))
    }
}

/// A bundled module, by its number.
#[derive(Clone, Copy)]
pub struct Module(pub u16);

/// A definition as one module exports it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exported {
    pub definition: Definition,
    pub weak: bool,
}

impl Exported {
    fn in_slot(slot: u32) -> Self {
        Self { definition: Definition(row(slot)), weak: slot & WEAK != 0 }
    }
}

impl Module {
    pub fn named(name: &str) -> Option<Self> {
        let mut found = MODULE_TABLE.candidates(false, name).map(|slot| Self(row(slot) as u16));
        found.find(|module| module.name() == name)
    }

    fn column(self, column: usize) -> u32 {
        MODULES.word(usize::from(self.0) * MODULE_WORDS + column)
    }

    pub fn name(self) -> &'static str {
        line_at(self.column(0))
    }

    fn table(self) -> Section {
        Section { start: self.column(1) as usize, size: self.column(2) as usize }
    }

    pub fn export(self, namespace: Namespace, name: &str) -> Option<Exported> {
        let slots = self.table().candidates(namespace == Namespace::Type, name);
        slots.map(Exported::in_slot).find(|export| export.definition.name() == name)
    }

    /// In the order of their definitions.
    pub fn exports(self) -> Vec<Exported> {
        let table = self.table();
        let slots = (0..table.size).map(|position| table.word(position));
        let mut all: Vec<_> = slots.filter(|&slot| slot != EMPTY).map(Exported::in_slot).collect();
        all.sort_unstable();
        all
    }
}

/// The numbers of all the instances of a class.
pub fn instances_of(class: Definition) -> Range<usize> {
    first_instance(class.0, 0)..first_instance(class.0 + 1, 0)
}

/// The numbers of the instances of a class whose last argument has this head, or is a variable.
pub fn instances_at(class: Definition, head: Option<Definition>) -> Range<usize> {
    let head = head.map_or(NOTHING, |head| head.0);
    let (start, key) = (first_instance(class.0, head), layout::instance_key(class.0, head));
    start..start + (start..INSTANCE_COUNT).take_while(|&it| instance_key(it) == key).count()
}

/// A binary search for the first instance that does not sort before this class and head.
fn first_instance(class: usize, head: usize) -> usize {
    let words = &INDEX.as_chunks().0[INSTANCES.start..][..INSTANCES.size];
    let rows = words.as_chunks::<INSTANCE_WORDS>().0;
    rows.partition_point(|row| u32::from_le_bytes(row[0]) < layout::instance_key(class, head))
}

fn instance_key(number: usize) -> u32 {
    INSTANCES.word(number * INSTANCE_WORDS)
}

pub fn instance_line(number: usize) -> &'static str {
    line_at(INSTANCES.word(number * INSTANCE_WORDS + 1))
}
