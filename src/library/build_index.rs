//! Part of the build script: indexes the bundled interfaces.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::Path;

#[path = "layout.rs"]
mod layout;

use super::limits::LARGEST_TUPLE;
use layout::{DEFINITION_WORDS, EMPTY, INSTANCE_WORDS, MODULE_WORDS, NOTHING, TAG, WEAK};

/// The files of `facts`, each with whether its exports are weak.
const FILES: [(&str, bool); 5] = [
    ("built_in.txt", false),
    ("definitions.txt", false),
    ("instances.txt", false),
    ("exports.txt", false),
    ("newer.txt", true),
];

type Failure = Box<dyn Error>;

/// Writes the text, its index, and the places of the index's sections as Rust constants.
pub fn write(output: &Path) -> Result<(), Failure> {
    for source in ["facts", "build_index.rs", "layout.rs"] {
        println!("cargo:rerun-if-changed=src/library/{source}");
    }
    let mut files = Vec::new();
    for (file, weak) in FILES {
        files.push((fs::read_to_string(Path::new("src/library/facts").join(file))?, weak));
    }
    files.push((tuples(), false));
    let mut facts = Facts::default();
    for (content, weak) in &files {
        for line in content.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            facts.read(line, *weak).map_err(|failure| format!("{failure} in `{line}`"))?;
        }
    }
    let (words, sections) = facts.index()?;
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    fs::write(output.join("library.index"), bytes)?;
    fs::write(output.join("library.text"), facts.text)?;
    Ok(fs::write(output.join("library.rs"), sections)?)
}

fn tuples() -> String {
    let mut text = String::from("from GHC.Tuple\n");
    for size in 2..=LARGEST_TUPLE {
        let name = format!("({})", ",".repeat(size - 1));
        let variables: Vec<String> = (0..size).map(tuple_variable).collect();
        let [bound, fields, parts] = [" ", " -> ", ", "].map(|between| variables.join(between));
        let (kind, lazy) = ("Type -> ".repeat(size), " _".repeat(size));
        text += &format!("data {name}; {kind}Type\n");
        text += &format!("constructor {name}; forall {bound} . {fields} -> ({parts});{lazy}\n");
    }
    text
}

fn tuple_variable(position: usize) -> String {
    let letter = char::from(b'a' + (position % 26) as u8);
    if position < 26 { letter.to_string() } else { format!("{letter}{}", position / 26) }
}

/// Whether it is a type, its name and its origin.
type Key<'a> = (bool, &'a str, &'a str);

struct Module<'a> {
    name: &'a str,
    place: u32,
    /// Each with whether it is weak.
    exports: Vec<(Key<'a>, bool)>,
}

#[derive(Default)]
struct Facts<'a> {
    /// The lines that are decoded on demand.
    text: String,
    definitions: Vec<[u32; DEFINITION_WORDS]>,
    numbers: BTreeMap<Key<'a>, usize>,
    /// Class, head and place.
    instances: Vec<(&'a str, &'a str, u32)>,
    modules: Vec<Module<'a>>,
    /// The latest `from`, type and `module`, which the lines after them belong to.
    origin: (&'a str, u32),
    parent: usize,
    module: usize,
}

impl<'a> Facts<'a> {
    fn read(&mut self, line: &'a str, weak: bool) -> Result<(), Failure> {
        let mut words = line.split(';').next().unwrap_or(line).split(' ');
        let (keyword, name) = words.next().zip(words.next()).ok_or("no name")?;
        match keyword {
            "from" => self.origin = (name, self.keep(name)),
            "module" => self.open_module(name),
            "types" | "values" => {
                let module = self.modules.get_mut(self.module).ok_or("no module")?;
                module.exports.extend(words.map(|word| ((keyword == "types", word, name), weak)));
            }
            "instance" => {
                let instance = (name, words.next().ok_or("no head")?, self.keep(line));
                self.instances.push(instance);
            }
            "data" | "newtype" | "synonym" | "class" => {
                self.parent = self.definitions.len();
                self.define(true, name, line, NOTHING)?;
            }
            "constructor" | "pattern" | "field" | "method" => {
                self.define(false, name, line, self.parent)?;
            }
            "function" => self.define(false, name, line, NOTHING)?,
            _ => return Err("an unknown keyword".into()),
        }
        Ok(())
    }

    fn keep(&mut self, line: &str) -> u32 {
        let place = self.text.len() as u32;
        self.text.extend([line, "\n"]);
        place
    }

    fn open_module(&mut self, name: &'a str) {
        let known = self.modules.iter().position(|module| module.name == name);
        self.module = known.unwrap_or(self.modules.len());
        if known.is_none() {
            let place = self.keep(name);
            self.modules.push(Module { name, place, exports: Vec::new() });
        }
    }

    fn define(
        &mut self,
        is_type: bool,
        name: &'a str,
        line: &str,
        parent: usize,
    ) -> Result<(), Failure> {
        let number = self.definitions.len();
        if number >= NOTHING {
            return Err("too many definitions".into());
        }
        if self.numbers.insert((is_type, name, self.origin.0), number).is_some() {
            return Err("a second definition".into());
        }
        let keyword = line.split(' ').next().unwrap_or(line);
        let [keyword, name, origin] =
            [keyword, name, self.origin.0].map(|word| u8::try_from(word.len()));
        let lengths = u32::from_le_bytes([keyword?, name?, origin?, 0]);
        let row = [self.keep(line), self.origin.1, parent as u32, lengths];
        self.definitions.push(row);
        Ok(())
    }

    fn type_number(&self, reference: &str) -> Result<usize, Failure> {
        let (origin, name) = layout::split_reference(reference);
        let mut from_here = self.numbers.range((true, name, origin.unwrap_or(""))..);
        let found = from_here.next().filter(|(key, _)| key.1 == name);
        Ok(*found.ok_or_else(|| format!("the type `{reference}` is not defined"))?.1)
    }

    fn instance_rows(&self) -> Result<Vec<[u32; INSTANCE_WORDS]>, Failure> {
        let mut rows = Vec::new();
        for &(class, head, place) in &self.instances {
            let head = if head == "_" { NOTHING } else { self.type_number(head)? };
            rows.push([layout::instance_key(self.type_number(class)?, head), place]);
        }
        rows.sort_unstable();
        Ok(rows)
    }

    fn export_table(&self, module: &Module) -> Result<Vec<u32>, Failure> {
        let mut entries = BTreeMap::new();
        for &(key @ (is_type, name, origin), weak) in &module.exports {
            let number = self.numbers.get(&key);
            let number = number.ok_or_else(|| format!("`{origin}.{name}` is not defined"))?;
            let entry = (layout::hash(is_type, name), *number as u32 | if weak { WEAK } else { 0 });
            if entries.insert((is_type, name), entry).is_some() {
                return Err(format!("`{}` exports `{name}` twice", module.name).into());
            }
        }
        Ok(hash_table(entries.into_values()))
    }

    fn index(&self) -> Result<(Vec<u32>, String), Failure> {
        let (mut words, mut module_rows) = (Vec::new(), Vec::<[u32; MODULE_WORDS]>::new());
        for module in &self.modules {
            let table = self.export_table(module)?;
            module_rows.push([module.place, words.len() as u32, table.len() as u32]);
            words.extend(table);
        }
        let modules = self.modules.iter().enumerate();
        let modules = modules.map(|(row, module)| (layout::hash(false, module.name), row as u32));
        let names = self.numbers.iter();
        let names = names.map(|(key, &row)| (layout::hash(key.0, key.1), row as u32));
        let mut sections = String::new();
        for (name, section) in [
            ("MODULES", module_rows.concat()),
            ("MODULE_TABLE", hash_table(modules)),
            ("INSTANCES", self.instance_rows()?.concat()),
            ("DEFINITIONS", self.definitions.concat()),
            ("DEFINITION_TABLE", hash_table(names)),
        ] {
            let (start, size) = (words.len(), section.len());
            sections +=
                &format!("const {name}: Section = Section {{ start: {start}, size: {size} }};\n");
            words.extend(section);
        }
        Ok((words, sections))
    }
}

/// Open addressing, from pairs of a hash and what its slot holds.
fn hash_table(entries: impl ExactSizeIterator<Item = (u32, u32)>) -> Vec<u32> {
    let mut slots = vec![EMPTY; (entries.len() * 3 / 2 + 1).next_power_of_two()];
    for (hash, content) in entries {
        let free = layout::probes(hash, slots.len()).find(|&slot| slots[slot] == EMPTY);
        slots[free.expect("the table is larger than its entries")] = hash & TAG | content;
    }
    slots
}
