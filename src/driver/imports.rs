//! The discovery of imports: those of one module, and all that some modules reach.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::dialect::Dialect;
use super::summary::{MAIN, Summary, Target};
use crate::library::{self, Orphans};
use crate::project::{self, Component, Content, Input, Locator};
use crate::source::{Diagnostic, Extension, Name, Spanned, spelling_distance};
use crate::syntax::tree;
use crate::wording::ImportFault;

const PRELUDE: Name = Name::known("Prelude");
/// Each suggestion reads a folder, so a file with countless unknown imports gets only so many.
const SUGGESTIONS: usize = 20;

/// An import of one of the user's files.
#[derive(Clone)]
pub struct Dependency {
    pub module: Spanned<Name>,
    pub origin: Name,
    pub path: PathBuf,
}

/// Where the imports of one module lead.
#[derive(Default)]
pub struct Resolved {
    pub dependencies: Vec<Dependency>,
    /// Those that its imports of bundled modules bring.
    pub orphans: Orphans,
    /// An error for each module that is nowhere.
    pub unknown: Vec<Diagnostic>,
    /// If the importer is part of a package, the packages that such modules come from.
    pub missing_packages: BTreeSet<String>,
}

/// Summarises `roots` and all that they reach, breadth first. `load` gets the new files of each
/// level together, so that it can read them in parallel. It leaves out those that are checked
/// already, and their imports are then not followed.
pub fn downsweep(
    roots: Vec<Target>,
    mut load: impl FnMut(Vec<Target>) -> Vec<Summary>,
) -> Vec<Summary> {
    let mut seen: FxHashSet<_> = roots.iter().map(|root| root.origin).collect();
    let (mut summaries, mut level) = (Vec::new(), roots);
    while !level.is_empty() {
        let loaded = load(level);
        let imports = loaded.iter().flat_map(|summary| &summary.dependencies);
        let target = |import: &Dependency| Target {
            origin: import.origin,
            input: Input::file(&import.path),
            number: None,
        };
        level = imports.filter(|import| seen.insert(import.origin)).map(target).collect();
        summaries.extend(loaded);
    }
    summaries
}

/// Looks for each module that the file at `path` imports.
pub fn resolve(locator: &Locator<'_>, path: &Path, module: &tree::Module) -> Resolved {
    let own = module.name.map_or(MAIN, |name| name.value);
    let search = locator.search_path(path, own);
    let implicit = (module.extensions.has(Extension::ImplicitPrelude) && own != PRELUDE)
        .then(|| Spanned { value: PRELUDE, span: module.name.map(|n| n.span).unwrap_or_default() });
    let (mut resolved, mut seen) = (Resolved::default(), FxHashSet::default());
    let imports = module.imports.iter().map(|import| import.module).chain(implicit);
    for import in imports.filter(|import| seen.insert(import.value)) {
        let name = import.value;
        let itself = (name == own).then(|| path.to_owned());
        let holds_it = |file: &Path| declared_name(locator, file) == Some(name);
        if let Some(path) = itself.or_else(|| locator.find(&search, name, holds_it)) {
            let origin = locator.origin(&path);
            resolved.dependencies.push(Dependency { module: import, origin, path });
        } else if !resolved.orphans.import(name) {
            let component = locator.component(path);
            let is_worth_it = resolved.unknown.len() < SUGGESTIONS;
            let neighbours = is_worth_it.then(|| locator.neighbours(&search, name));
            let fault = unknown_module(name.as_str(), component.as_deref(), neighbours.as_deref());
            if let (ImportFault::NotBundled { package }, Some(_)) = (fault, &component) {
                resolved.missing_packages.insert(package.to_owned());
            }
            resolved.unknown.push(fault.diagnostic(import));
        }
    }
    resolved
}

fn declared_name(locator: &Locator<'_>, path: &Path) -> Option<Name> {
    let file = project::read(locator.files, path, Content::Stored).ok()?;
    Some(Dialect::of(locator, path).ok()?.parse(&file.text).module.name?.value)
}

/// What we can tell of a module that is neither the user's nor bundled. `neighbours` are the
/// user's modules to suggest; without them, no spelling is suggested.
fn unknown_module<'a>(
    name: &str,
    component: Option<&'a Component>,
    neighbours: Option<&'a [String]>,
) -> ImportFault<'a> {
    let is_longer = |bundled: &&str| bundled.rsplit_once('.').is_some_and(|(_, last)| last == name);
    let package = library::package_of(name).or_else(|| component?.likely_provider(name));
    match (package, library::module_names().find(is_longer)) {
        (Some("haskell98"), Some(today)) => ImportFault::Renamed { today },
        (Some(package), _) => ImportFault::NotBundled { package },
        (None, _) if name.starts_with("Paths_") || name.starts_with("PackageInfo_") => {
            ImportFault::GeneratedByCabal
        }
        (None, longer) => {
            ImportFault::Unknown { similar: neighbours.and_then(|it| nearest(name, it)).or(longer) }
        }
    }
}

/// The module with the closest spelling, if it is close.
fn nearest<'n>(wanted: &str, neighbours: &'n [String]) -> Option<&'n str> {
    let lowered = wanted.to_lowercase();
    let own = neighbours.iter().map(String::as_str).filter(|n| n.starts_with(char::is_uppercase));
    let known = own.chain(library::module_names().map(|name| -> &str { name }));
    let distances = known
        .filter(|name| name.len().abs_diff(wanted.len()) <= 2)
        .map(|name| (spelling_distance(&name.to_lowercase(), &lowered), name));
    let (distance, name) = distances.min_by_key(|&(distance, _)| distance)?;
    (distance <= (wanted.len() / 4).clamp(1, 2)).then_some(name)
}
