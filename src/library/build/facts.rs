//! Sorts the lines of the facts by what they say. Names are resolved later.

use super::{Failure, layout};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key<'a> {
    pub is_type: bool,
    pub origin: &'a str,
    pub name: &'a str,
}

pub struct Definition<'a> {
    pub key: Key<'a>,
    pub keyword: &'a str,
    pub place: u32,
    pub origin_place: u32,
    pub parent: Parent<'a>,
    pub file: usize,
}

#[derive(Clone, Copy)]
pub enum Parent<'a> {
    None,
    /// The definition with this number, whose lines it is among.
    Above(usize),
    Named(&'a str),
}

#[derive(Default)]
pub struct Module<'a> {
    pub name: &'a str,
    pub place: u32,
    pub exports: Vec<Key<'a>>,
    /// Those of `exports` that the older GHC lacks, and those that only it has.
    pub newer: Vec<Key<'a>>,
    pub older: Vec<Key<'a>>,
    pub is_older: bool,
    pub orphans: Vec<&'a str>,
}

/// An instance, which is about its class or family, or a `COMPLETE` set as one member has it.
pub struct Fact<'a> {
    pub subject: &'a str,
    pub is_about_type: bool,
    /// Whether it says how the older GHC differs.
    pub is_change: bool,
    pub head: Option<&'a str>,
    pub place: u32,
    pub file: usize,
    /// Its module, if it is an orphan.
    pub orphan: Option<&'a str>,
}

#[derive(Default)]
pub struct Facts<'a> {
    /// The lines that are decoded on demand.
    pub text: String,
    pub definitions: Vec<Definition<'a>>,
    pub facts: Vec<Fact<'a>>,
    pub modules: Vec<Module<'a>>,
    /// For each file, the names that it writes without their origins.
    pub files: Vec<Vec<Key<'a>>>,
    /// The latest `from`, type and `module`, which the lines after them belong to.
    origin: (&'a str, u32),
    owner: usize,
    module: Option<usize>,
}

impl<'a> Facts<'a> {
    pub fn read_file(&mut self, content: &'a str) -> Result<(), Failure> {
        self.files.push(Vec::new());
        self.module = None;
        for line in content.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            self.read(line).map_err(|failure| format!("{failure} in `{line}`"))?;
        }
        Ok(())
    }

    fn read(&mut self, line: &'a str) -> Result<(), Failure> {
        let [keyword, name, rest @ ..] = &header(line)[..] else { return Err("no name".into()) };
        let (keyword, name, file) = (*keyword, *name, self.files.len() - 1);
        match keyword {
            "package" => {}
            "from" => self.origin = (name, self.keep(name)),
            "module" | "older-module" => self.open_module(name, keyword == "older-module"),
            "changed-module" => {
                let known = self.modules.iter().position(|module| module.name == name);
                self.module = Some(known.ok_or("an unknown module")?);
            }
            "orphans" => {
                let module = &mut self.modules[self.module.ok_or("no module")?];
                module.orphans.extend([&[name], rest].concat());
            }
            "types" | "values" | "newer-types" | "newer-values" | "older-types"
            | "older-values" => {
                let (is_type, origin) = (keyword.ends_with("types"), name);
                let names = match self.module.map(|module| &mut self.modules[module]) {
                    Some(module) if keyword.starts_with("newer") => &mut module.newer,
                    Some(module) if keyword.starts_with("older") => &mut module.older,
                    Some(module) => &mut module.exports,
                    None => &mut self.files[file],
                };
                names.extend(rest.iter().map(|&name| Key { is_type, origin, name }));
            }
            "instance" | "equation" | "older" | "newer" | "superclasses" => {
                let is_change = !matches!(keyword, "instance" | "equation");
                let head = Some(*rest.first().ok_or("no head")?).filter(|&head| head != "_");
                let (place, orphan) =
                    (self.keep(line), rest.contains(&"orphan").then_some(self.origin.0));
                let fact = Fact {
                    subject: name,
                    is_about_type: true,
                    is_change,
                    head,
                    place,
                    file,
                    orphan,
                };
                self.facts.push(fact);
            }
            "complete" => {
                let (place, head, orphan) = (self.keep(line), None, None);
                for subject in [&[name], rest].concat() {
                    let fact = Fact {
                        subject,
                        is_about_type: false,
                        is_change: false,
                        head,
                        place,
                        file,
                        orphan,
                    };
                    self.facts.push(fact);
                }
            }
            _ => return self.define(keyword, name, rest, line),
        }
        Ok(())
    }

    fn define(
        &mut self,
        keyword: &'a str,
        name: &'a str,
        rest: &[&'a str],
        line: &str,
    ) -> Result<(), Failure> {
        let is_type = layout::defines_type(keyword);
        let mut parent = match keyword {
            "constructor" | "field" | "method" => Parent::Above(self.owner),
            "function" | "pattern" | "matcher" | "selector" => Parent::None,
            _ if is_type => Parent::None,
            _ => return Err("an unknown keyword".into()),
        };
        if let [.., "in", named] = rest {
            parent = Parent::Named(named);
        }
        if is_type {
            self.owner = self.definitions.len();
        }
        let (key, origin_place) = (Key { is_type, origin: self.origin.0, name }, self.origin.1);
        let (place, file) = (self.keep(line), self.files.len() - 1);
        self.definitions.push(Definition { key, keyword, place, origin_place, parent, file });
        Ok(())
    }

    fn keep(&mut self, line: &str) -> u32 {
        let place = self.text.len() as u32;
        self.text.push_str(line);
        self.text.push('\n');
        place
    }

    fn open_module(&mut self, name: &'a str, is_older: bool) {
        self.module = Some(self.modules.len());
        let place = self.keep(name);
        self.modules.push(Module { name, place, is_older, ..Module::default() });
    }
}

/// The words before the first semicolon. Unoptimised, this loop is far quicker than `split`.
fn header(line: &str) -> Vec<&str> {
    let (bytes, mut words) = (line.as_bytes(), Vec::with_capacity(16));
    let (mut start, mut end, length) = (0, 0, bytes.len());
    while end < length && bytes[end] != b';' {
        if bytes[end] == b' ' {
            words.push(&line[start..end]);
            start = end + 1;
        }
        end += 1;
    }
    words.push(&line[start..end]);
    words
}
