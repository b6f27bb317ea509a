//! Imports run one way, as the map in `docs/architecture.md` says.

use std::fs;
use std::path::Path;

/// The first name of each path from the crate's root, also in `crate::{a, b}`.
fn used_folders(code: &str) -> impl Iterator<Item = &str> {
    let paths = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(|path| path.trim_start().split(|it: char| !it.is_alphanumeric()).next())
}

#[test]
fn a_folder_uses_only_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let map = page.split("\n## ").find(|section| section.starts_with("The map")).unwrap();
    let layers: Vec<&str> =
        map.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    let mut faults = Vec::new();
    for entry in ignore::Walk::new(root.join("src")).map(Result::unwrap) {
        let path = entry.path().strip_prefix(root.join("src")).unwrap();
        if entry.depth() < 2
            || path.extension().is_none_or(|end| end != "rs")
            || path.ends_with("tests.rs")
        {
            continue;
        }
        let folder = path.iter().next().unwrap().to_str().unwrap();
        let rank = layers
            .iter()
            .position(|&layer| layer == folder)
            .unwrap_or_else(|| panic!("{folder} is not on the map"));
        let text = fs::read_to_string(entry.path()).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let below = used_folders(code).filter(|used| layers[rank + 1..].contains(used));
        faults.extend(below.map(|layer| format!("{} uses {layer}", path.display())));
    }
    assert_eq!(faults, Vec::<String>::new());
}
