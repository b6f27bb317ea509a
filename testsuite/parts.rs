//! A type whose methods are spread over many files should be several types.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const MOST_FILES: usize = 12;

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|word| !word.is_empty())
}

/// The names of the types that have `impl` blocks in some formatted code.
fn implemented(code: &str) -> BTreeSet<String> {
    let headers = code.split("\nimpl").skip(1).filter_map(|rest| rest.split('{').next());
    let subject = |header: &str| {
        let mut depth = 0;
        let is_outside_brackets = |&letter: &char| {
            depth += i32::from(letter == '<') - i32::from(letter == '>');
            depth == 0
        };
        let bare: String = header.replace("->", "").chars().filter(is_outside_brackets).collect();
        words(&bare).take_while(|&word| word != "where").last().map(str::to_owned)
    };
    headers.filter_map(subject).collect()
}

/// The names of the structs and enums that some code defines.
fn defined(code: &str) -> impl Iterator<Item = String> {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let name = |line| words(line).skip_while(|word| !["struct", "enum"].contains(word)).nth(1);
    lines.filter_map(name).map(str::to_owned)
}

#[test]
fn no_type_has_impl_blocks_in_more_than_a_dozen_files() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut definitions, mut blocks) = (BTreeSet::new(), BTreeMap::<_, Vec<_>>::new());
    for entry in ignore::Walk::new(&root).map(Result::unwrap) {
        let path = entry.path().strip_prefix(&root).unwrap();
        if path.extension().is_some_and(|end| end == "rs") {
            let folder = path.iter().next().unwrap().to_owned();
            let code = fs::read_to_string(entry.path()).unwrap();
            definitions.extend(defined(&code).map(|name| (folder.clone(), name)));
            for name in implemented(&code) {
                blocks.entry(name).or_default().push(folder.clone());
            }
        }
    }
    // Two folders may each have a type of one name. A block then counts for its own folder's.
    let spread = definitions.iter().filter_map(|(home, name)| {
        let folders = blocks.get(name)?.iter();
        let files = folders
            .filter(|&it| it == home || !definitions.contains(&(it.clone(), name.clone())))
            .count();
        (files > MOST_FILES).then(|| format!("{}'s {name} is in {files} files", home.display()))
    });
    assert_eq!(spread.collect::<Vec<_>>(), Vec::<String>::new());
}

#[test]
fn the_subject_of_an_impl_block_is_found() {
    let code = "\nimpl<'a, F: Fn() -> u8> One<'a, F> {}\nimpl fmt::Debug for a::Two {}\n\
        impl<T> From<T> for Three<T>\nwhere\n    T: Copy,\n{}";
    assert_eq!(Vec::from_iter(implemented(code)), ["One", "Three", "Two"]);
}
