//! Part of the build script: indexes the bundled interfaces.
//!
//! It runs unoptimised, so it reads only the header of each line, and never a type.

mod facts;
#[path = "../layout.rs"]
mod layout;
mod table;

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::Path;

use facts::{Facts, Key, Parent};
use layout::{CHANGE, NEWER, NOTHING, OLDER};
use layout::{DEFINITION_WORDS, FACT_WORDS, FILE_WORDS, MEMBER_WORDS, MODULE_WORDS};
use table::Table;

type Failure = Box<dyn Error>;

/// Writes the text, its index, and the places of the index's sections as Rust constants.
pub fn write(output: &Path) -> Result<(), Failure> {
    for source in ["facts", "packages.txt"] {
        println!("cargo:rerun-if-changed=src/library/{source}");
    }
    let list = fs::read_to_string("src/library/packages.txt")?;
    let packages = list.lines().filter(|line| !line.starts_with('#'));
    let mut files = Vec::new();
    for package in packages.filter_map(|line| line.split_whitespace().next()).chain(["older"]) {
        let path = format!("src/library/facts/{package}.txt");
        files.push(fs::read_to_string(&path).map_err(|failure| format!("{path}: {failure}"))?);
    }
    let mut facts = Facts::default();
    for content in &files {
        facts.read_file(content)?;
    }
    let (words, sections) = Indexer::new(&facts)?.index()?;
    let mut bytes = Vec::with_capacity(words.len() * 4);
    for word in words {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
    fs::write(output.join("library.index"), bytes)?;
    fs::write(output.join("library.text"), facts.text)?;
    Ok(fs::write(output.join("library.rs"), sections)?)
}

struct Indexer<'a> {
    facts: &'a Facts<'a>,
    definitions: Table,
    /// For each file, the names that it writes without their origins.
    short_names: Vec<Table>,
    /// The modules that have orphan instances, numbered.
    orphans: BTreeMap<&'a str, u32>,
}

impl<'a> Indexer<'a> {
    fn new(facts: &'a Facts<'a>) -> Result<Self, Failure> {
        let all = &facts.definitions[..];
        if all.len() >= NOTHING as usize {
            return Err("too many definitions".into());
        }
        let mut definitions = Table::with_room_for(all.len());
        for (number, definition) in all.iter().enumerate() {
            let key @ Key { is_type, origin, name } = definition.key;
            let hash = layout::entity_hash(is_type, origin, name);
            if !definitions.insert(hash, number as u32, |other| all[other].key == key) {
                return Err(format!("`{origin}.{name}` is defined twice").into());
            }
        }
        let orphans = facts.facts.iter().filter_map(|fact| fact.orphan).zip(0..).collect();
        let mut indexer = Self { facts, definitions, short_names: Vec::new(), orphans };
        for names in &facts.files {
            indexer.short_names.push(indexer.table_by_name(&[(names, 0)])?);
        }
        Ok(indexer)
    }

    fn number(&self, key: Key) -> Result<u32, Failure> {
        let Key { is_type, origin, name } = key;
        let hash = layout::entity_hash(is_type, origin, name);
        let found = self.definitions.find(hash, |it| self.facts.definitions[it].key == key);
        found.ok_or_else(|| format!("`{origin}.{name}` is not defined").into())
    }

    fn referred_to(&self, file: usize, is_type: bool, reference: &str) -> Result<u32, Failure> {
        let (origin, name) = layout::split_reference(reference);
        if let Some(origin) = origin {
            return self.number(Key { is_type, origin, name });
        }
        let is_named = |it: usize| self.facts.definitions[it].key.name == name;
        let found = self.short_names[file].find(layout::hash(is_type, name), is_named);
        found.ok_or_else(|| format!("`{name}` has no origin").into())
    }

    /// From lists of keys, each with its mark. Of several keys with one name, the first counts.
    fn table_by_name(&self, lists: &[(&[Key], u32)]) -> Result<Table, Failure> {
        let mut table = Table::with_room_for(lists.iter().map(|(keys, _)| keys.len()).sum());
        for &(keys, mark) in lists {
            for &key in keys {
                let is_named = |it: usize| self.facts.definitions[it].key.name == key.name;
                table.insert(
                    layout::hash(key.is_type, key.name),
                    self.number(key)? | mark,
                    is_named,
                );
            }
        }
        Ok(table)
    }

    fn definition_rows(&self) -> Result<Vec<[u32; DEFINITION_WORDS]>, Failure> {
        let mut rows = Vec::new();
        for it in &self.facts.definitions {
            let parent = match it.parent {
                Parent::None => NOTHING,
                Parent::Above(number) => number as u32,
                Parent::Named(reference) => self.referred_to(it.file, true, reference)?,
            };
            let length = |word: &str| u8::try_from(word.len());
            let lengths = [length(it.keyword)?, length(it.key.name)?, length(it.key.origin)?, 0];
            let lengths = u32::from_le_bytes(lengths);
            rows.push([it.place, it.origin_place, parent, lengths, it.file as u32]);
        }
        Ok(rows)
    }

    fn fact_rows(&self) -> Result<Vec<[u32; FACT_WORDS]>, Failure> {
        let mut rows = Vec::new();
        for fact in &self.facts.facts {
            let subject = self.referred_to(fact.file, fact.is_about_type, fact.subject)?;
            let head = fact.head.map_or(Ok(NOTHING), |it| self.referred_to(fact.file, true, it))?;
            let orphan = fact.orphan.map_or(NOTHING, |module| self.orphans[module]);
            let subject = if fact.is_change { subject | CHANGE } else { subject };
            rows.push([subject, head, fact.place, fact.file as u32, orphan]);
        }
        Ok(sorted(rows))
    }

    fn index(&self) -> Result<(Vec<u32>, String), Failure> {
        let mut words = Vec::new();
        let mut add = |section: &[u32]| {
            words.extend_from_slice(section);
            [(words.len() - section.len()) as u32, section.len() as u32]
        };
        let modules = &self.facts.modules;
        let mut module_rows = Vec::<[u32; MODULE_WORDS]>::new();
        let mut module_table = Table::with_room_for(modules.len());
        for (row, module) in modules.iter().enumerate() {
            let orphans = module.orphans.iter().filter_map(|&name| self.orphans.get(name).copied());
            let orphans = add(&orphans.collect::<Vec<_>>());
            let lists = [(&module.newer[..], NEWER), (&module.exports, 0), (&module.older, OLDER)];
            let (exports, is_older) = (add(&self.table_by_name(&lists)?.0), module.is_older.into());
            module_rows.push([
                module.place,
                exports[0],
                exports[1],
                orphans[0],
                orphans[1],
                is_older,
            ]);
            let is_named = |other: usize| modules[other].name == module.name;
            if !module_table.insert(layout::hash(false, module.name), row as u32, is_named) {
                return Err(format!("two packages expose `{}`", module.name).into());
            }
        }
        let files: Vec<[u32; FILE_WORDS]> = self.short_names.iter().map(|it| add(&it.0)).collect();
        let definitions = self.definition_rows()?;
        let members = definitions.iter().zip(0..).filter(|(row, _)| row[2] != NOTHING);
        let members: Vec<[u32; MEMBER_WORDS]> = members.map(|(row, it)| [row[2], it]).collect();
        let mut constants = String::new();
        for (name, section) in [
            ("MODULES", module_rows.as_flattened()),
            ("MODULE_TABLE", &module_table.0),
            ("FILES", files.as_flattened()),
            ("DEFINITIONS", definitions.as_flattened()),
            ("DEFINITION_TABLE", &self.definitions.0),
            ("MEMBERS", sorted(members).as_flattened()),
            ("FACTS", self.fact_rows()?.as_flattened()),
        ] {
            let [start, size] = add(section);
            constants +=
                &format!("const {name}: Section = Section {{ start: {start}, size: {size} }};\n");
        }
        Ok((words, constants))
    }
}

/// By their first two words, and otherwise in the order given.
fn sorted<const WORDS: usize>(mut rows: Vec<[u32; WORDS]>) -> Vec<[u32; WORDS]> {
    rows.sort_by_key(|row| (row[0] as u64) << 32 | row[1] as u64);
    rows
}
