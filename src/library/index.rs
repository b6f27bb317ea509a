//! Finds lines of the bundled text through the index that the build script made.

use std::ops::Range;

use super::layout::{self, CHANGE, EMPTY, NEWER, NOTHING, OLDER, TAG};
use super::layout::{DEFINITION_WORDS, FACT_WORDS, FILE_WORDS, MEMBER_WORDS, MODULE_WORDS};
use crate::source::Name;
use crate::types::{Entity, Era, Namespace};

static TEXT: &str = include_str!(concat!(env!("OUT_DIR"), "/library.text"));
static INDEX: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/library.index"));
include!(concat!(env!("OUT_DIR"), "/library.rs"));

pub const MODULE_COUNT: usize = MODULES.size / MODULE_WORDS;
pub const DEFINITION_COUNT: usize = DEFINITIONS.size / DEFINITION_WORDS;
pub const FACT_COUNT: usize = FACTS.size / FACT_WORDS;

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

    fn words(self) -> impl Iterator<Item = u32> {
        (0..self.size).map(move |position| self.word(position))
    }

    /// The section whose first word and size stand here.
    fn section_at(self, position: usize) -> Self {
        Self { start: self.word(position) as usize, size: self.word(position + 1) as usize }
    }

    /// As a hash table, the slots that may be for this hash.
    fn candidates(self, hash: u32) -> impl Iterator<Item = u32> {
        (0..self.size)
            .map(move |step| self.word((hash as usize).wrapping_add(step) & (self.size - 1)))
            .take_while(|&slot| slot != EMPTY)
            .filter(move |slot| slot & TAG == hash & TAG)
    }

    /// As a hash table of definitions by their names alone, the slot for this name.
    fn slot_for(self, namespace: Namespace, name: &str) -> Option<u32> {
        let mut slots = self.candidates(layout::hash(namespace == Namespace::Type, name));
        slots.find(|&slot| Definition(row(slot)).name() == name)
    }

    /// As sorted rows, those that start with `first`, and go on with `second` if there is one.
    fn rows<const WORDS: usize>(self, first: usize, second: Option<u32>) -> Range<usize> {
        let rows = INDEX.as_chunks().0[self.start..][..self.size].as_chunks::<WORDS>().0;
        let key = |row: &[[u8; 4]; WORDS]| {
            (u32::from_le_bytes(row[0]) as usize, second.map(|_| u32::from_le_bytes(row[1])))
        };
        let start = rows.partition_point(|row| key(row) < (first, second));
        start..start + rows[start..].iter().take_while(|row| key(row) == (first, second)).count()
    }
}

fn row(slot: u32) -> usize {
    (slot & NOTHING) as usize
}

fn line_at(place: u32) -> &'static str {
    let rest = &TEXT[place as usize..];
    rest.split_once('\n').map_or(rest, |(line, _)| line)
}

/// A file of facts, by its number.
#[derive(Clone, Copy)]
pub struct File(usize);

impl File {
    /// What this file means by `Name` or `Origin/Name`.
    pub fn resolve(self, namespace: Namespace, reference: &str) -> Option<Definition> {
        match layout::split_reference(reference) {
            (Some(origin), name) => Definition::find(namespace, origin, name),
            (None, name) => {
                let slot = FILES.section_at(self.0 * FILE_WORDS).slot_for(namespace, name)?;
                Some(Definition(row(slot)))
            }
        }
    }
}

/// A value or a type, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Definition(pub usize);

impl Definition {
    pub fn of(namespace: Namespace, entity: Entity) -> Option<Self> {
        Self::find(namespace, entity.origin.as_str(), entity.name.as_str())
    }

    fn find(namespace: Namespace, origin: &str, name: &str) -> Option<Self> {
        DEFINITION_TABLE
            .candidates(layout::entity_hash(namespace == Namespace::Type, origin, name))
            .map(|slot| Self(row(slot)))
            .find(|found| found.origin() == origin && found.name() == name)
    }

    fn column(self, column: usize) -> u32 {
        DEFINITIONS.word(self.0 * DEFINITION_WORDS + column)
    }

    pub fn line(self) -> &'static str {
        line_at(self.column(0))
    }

    pub fn file(self) -> File {
        File(self.column(4) as usize)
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
        if layout::defines_type(self.keyword()) { Namespace::Type } else { Namespace::Value }
    }

    pub fn entity(self) -> Entity {
        Entity { origin: Name::new(self.origin()), name: Name::new(self.name()) }
    }

    /// The type or class that it is exported under.
    pub fn parent(self) -> Option<Self> {
        Some(self.column(2)).filter(|&number| number != NOTHING).map(|it| Self(it as usize))
    }

    /// Those whose parent it is.
    pub fn members(self) -> impl Iterator<Item = Self> {
        let rows = MEMBERS.rows::<MEMBER_WORDS>(self.0, None);
        rows.map(|row| Self(MEMBERS.word(row * MEMBER_WORDS + 1) as usize))
    }

    /// The definitions on the lines before it, nearest first.
    pub fn above(self) -> impl Iterator<Item = Self> {
        (0..self.0).rev().map(Self)
    }

    /// The definitions on the lines after it.
    pub fn below(self) -> impl Iterator<Item = Self> {
        (self.0 + 1..DEFINITION_COUNT).map(Self)
    }

    /// The instances of a class or family, or the `COMPLETE` sets of a constructor.
    pub fn facts(self) -> impl Iterator<Item = Fact> {
        FACTS.rows::<FACT_WORDS>(self.0, None).map(Fact)
    }

    /// The instances whose last argument has this head, or none.
    pub fn facts_at(self, head: Option<Self>) -> impl Iterator<Item = Fact> {
        facts_at(self.0, head)
    }

    /// How the older GHC differs about a class, for this head or none.
    pub fn changes_at(self, head: Option<Self>) -> impl Iterator<Item = Fact> {
        facts_at(self.0 | CHANGE as usize, head)
    }
}

fn facts_at(subject: usize, head: Option<Definition>) -> impl Iterator<Item = Fact> {
    let head = head.map_or(NOTHING, |head| head.0 as u32);
    FACTS.rows::<FACT_WORDS>(subject, Some(head)).map(Fact)
}

/// An instance, a `COMPLETE` set or a change since the older GHC, by its number.
#[derive(Clone, Copy)]
pub struct Fact(pub usize);

/// A module that has orphan instances, by its number.
pub type OrphanModule = u32;

impl Fact {
    fn column(self, column: usize) -> u32 {
        FACTS.word(self.0 * FACT_WORDS + column)
    }

    pub fn subject(self) -> Definition {
        Definition(row(self.column(0)))
    }

    pub fn head(self) -> Option<Definition> {
        Some(self.column(1)).filter(|&it| it != NOTHING).map(|it| Definition(it as usize))
    }

    pub fn line(self) -> &'static str {
        line_at(self.column(2))
    }

    pub fn file(self) -> File {
        File(self.column(3) as usize)
    }

    /// Its module, if it is an orphan.
    pub fn orphan(self) -> Option<OrphanModule> {
        Some(self.column(4)).filter(|&module| module != NOTHING)
    }
}

/// A definition as one module exports it.
#[derive(Clone, Copy)]
pub struct Exported {
    pub definition: Definition,
    pub era: Era,
}

impl Exported {
    fn in_slot(slot: u32) -> Self {
        let era = match slot & (NEWER | OLDER) {
            NEWER => Era::Newer,
            OLDER => Era::Older,
            _ => Era::Both,
        };
        Self { definition: Definition(row(slot)), era }
    }
}

/// A bundled module, by its number.
#[derive(Clone, Copy)]
pub struct Module(pub usize);

impl Module {
    pub fn named(name: &str) -> Option<Self> {
        let slots = MODULE_TABLE.candidates(layout::hash(false, name));
        slots.map(|slot| Self(row(slot))).find(|module| module.name() == name)
    }

    pub fn name(self) -> &'static str {
        line_at(MODULES.word(self.0 * MODULE_WORDS))
    }

    fn table(self) -> Section {
        MODULES.section_at(self.0 * MODULE_WORDS + 1)
    }

    /// Those whose instances come with an import of it.
    pub fn orphans(self) -> impl Iterator<Item = OrphanModule> {
        MODULES.section_at(self.0 * MODULE_WORDS + 3).words()
    }

    /// Whether only the older GHC has it.
    pub fn is_gone(self) -> bool {
        MODULES.word(self.0 * MODULE_WORDS + 5) == 1
    }

    pub fn export(self, namespace: Namespace, name: &str) -> Option<Exported> {
        self.table().slot_for(namespace, name).map(Exported::in_slot)
    }

    /// In the order of their definitions.
    pub fn exports(self) -> Vec<Exported> {
        let slots = self.table().words().filter(|&slot| slot != EMPTY);
        let mut all: Vec<_> = slots.map(Exported::in_slot).collect();
        all.sort_unstable_by_key(|it| it.definition);
        all
    }
}
