//! Packages: what a `.cabal` file or a `package.yaml` says about how each source file is read.

mod cabal;
mod condition;
mod hpack;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::files::{Files, reason};
use crate::source;
use crate::wording::{DescriptionFault, FileFault};

/// Levels of indentation, brackets or conditions in a description, far above any real one's.
const DEPTH: usize = 64;

/// Whether a file describes a package, to judge by its name.
pub fn is_description(path: &Path) -> bool {
    // Every name in every folder above a file comes here, so look at the bytes first.
    let bytes = path.as_os_str().as_encoded_bytes();
    bytes.ends_with(b".cabal") && path.extension().is_some()
        || bytes.ends_with(b".yaml") && path.ends_with("package.yaml")
}

/// The fields of a component that matter to us, whichever format they come from.
#[derive(Clone, Debug, Default)]
struct Fields {
    /// The name under which others depend on it, if it is a library.
    library: Option<String>,
    language: Option<String>,
    folders: Vec<String>,
    extensions: Vec<String>,
    /// Module names, and the path of a program's main file.
    modules: Vec<String>,
    dependencies: Vec<String>,
    /// A condition that we cannot decide, on which its language or folders depend.
    doubt: Option<String>,
}

impl Fields {
    /// Repeats are dropped, so that stanzas which import one another cannot multiply them.
    fn add(&mut self, other: Self) {
        fn extend(list: &mut Vec<String>, more: Vec<String>) {
            let repeated: FxHashSet<_> = more.iter().collect();
            list.retain(|item| !repeated.contains(item));
            list.extend(more);
        }
        self.language = other.language.or(self.language.take());
        self.doubt = self.doubt.take().or(other.doubt);
        extend(&mut self.folders, other.folders);
        extend(&mut self.extensions, other.extensions);
        extend(&mut self.modules, other.modules);
        extend(&mut self.dependencies, other.dependencies);
    }

    /// Adds the branch that a condition selects. Where that cannot be told, the files of both
    /// belong to the component, and it is in doubt if they would be read differently.
    fn add_branch(
        &mut self,
        condition: &str,
        flags: &condition::Flags,
        [then, otherwise]: [Self; 2],
    ) {
        match condition::decide(condition, flags) {
            Some(true) => self.add(then),
            Some(false) => self.add(otherwise),
            None => {
                if (&then.language, &then.folders, &then.extensions)
                    != (&otherwise.language, &otherwise.folders, &otherwise.extensions)
                {
                    self.doubt.get_or_insert_with(|| condition.to_owned());
                }
                self.add(then);
                self.add(otherwise);
            }
        }
    }

    fn add_options(&mut self, options: impl Iterator<Item = String>) {
        self.extensions.extend(options.filter_map(|option| match option.as_str() {
            "-cpp" => Some("CPP".to_owned()),
            _ => option.strip_prefix("-X").map(str::to_owned),
        }));
    }

    /// Adds the packages and libraries that a list such as `containers >= 0.6, shop:{a, b}` names.
    fn add_dependencies(&mut self, list: &str) {
        let is_name = |character: char| character.is_alphanumeric() || character == '-';
        let names = list.split([',', ':']).filter_map(|entry| {
            let entry = entry.trim_start().trim_start_matches('{').trim_start();
            entry.split(|character| !is_name(character)).next().filter(|name| !name.is_empty())
        });
        self.dependencies.extend(names.map(str::to_owned));
    }
}

#[derive(Debug)]
pub struct Package {
    /// Absolute, like every path in it.
    pub root: PathBuf,
    components: Vec<Arc<Component>>,
}

/// A library, program, test suite or benchmark.
#[derive(Debug, Default)]
pub struct Component {
    pub language: String,
    pub extensions: Vec<String>,
    /// Its source folders, then those of the package's libraries that it depends on.
    pub search: Vec<PathBuf>,
    /// Why its files cannot be judged.
    pub doubt: Option<FileFault>,
    folders: Vec<PathBuf>,
    /// The files that it lists, without their endings, relative to a source folder.
    listed: FxHashSet<PathBuf>,
    dependencies: Vec<String>,
}

impl Package {
    /// The package that one of a folder's entries describes. A `package.yaml` comes first, because
    /// the `.cabal` file beside it is generated and may be stale.
    pub fn read(files: &dyn Files, root: &Path, entries: &[PathBuf]) -> Option<Self> {
        let is_file = |path: &&PathBuf| is_description(path) && files.size(path).is_some();
        let mut descriptions: Vec<_> = entries.iter().filter(is_file).collect();
        descriptions.sort_by_key(|path| !path.ends_with("package.yaml"));
        let mut doubt = None;
        for path in descriptions {
            let name = path.file_name()?.display().to_string();
            match read_fields(files, path) {
                Ok(all) => {
                    let build = |fields| Arc::new(Component::new(files, root, &name, fields, &all));
                    let components = all.iter().map(build).collect();
                    return Some(Self { root: root.to_owned(), components });
                }
                Err(fault) => doubt = Some(FileFault::Description { name, fault }),
            }
        }
        let folders = vec![root.to_owned()];
        let whole = Component { doubt: Some(doubt?), folders, ..Component::default() };
        Some(Self { root: root.to_owned(), components: vec![Arc::new(whole)] })
    }

    /// The first component that lists a file, or else the one whose source folder is closest to it.
    pub fn component_of(&self, path: &Path) -> Option<Arc<Component>> {
        let bare = path.with_extension("");
        let claims = self.components.iter().rev().flat_map(|component| {
            component.folders.iter().filter_map(|folder| {
                let is_listed = component.listed.contains(bare.strip_prefix(folder).ok()?);
                Some((is_listed, folder.as_os_str().len(), component.clone()))
            })
        });
        let (is_listed, _, component) =
            claims.max_by_key(|&(listed, length, _)| (listed, length))?;
        (is_listed || bare != self.root.join("Setup")).then_some(component)
    }
}

fn read_fields(files: &dyn Files, path: &Path) -> Result<Vec<Fields>, DescriptionFault> {
    let bytes = files.read(path).map_err(|error| DescriptionFault::Unreadable(reason(&error)))?;
    let (text, _) = source::decode(bytes).map_err(DescriptionFault::Undecodable)?;
    let all = if path.ends_with("package.yaml") { hpack::read(&text) } else { cabal::read(&text) }?;
    if all.is_empty() { Err(DescriptionFault::NoComponent) } else { Ok(all) }
}

impl Component {
    fn new(files: &dyn Files, root: &Path, name: &str, fields: &Fields, all: &[Fields]) -> Self {
        let folders_of = |fields: &Fields| -> Vec<PathBuf> {
            if fields.folders.is_empty() {
                return vec![root.to_owned()];
            }
            fields.folders.iter().filter_map(|folder| files.canonical(&root.join(folder))).collect()
        };
        let is_used = |other: &&Fields| {
            other.library.as_ref().is_some_and(|library| fields.dependencies.contains(library))
        };
        let search = std::iter::once(fields).chain(all.iter().filter(is_used)).flat_map(folders_of);
        let listed = fields.modules.iter().map(|module| match Path::new(module) {
            main if super::input::is_haskell(main) => main.with_extension(""),
            _ => module.split('.').collect(),
        });
        let doubt = fields.doubt.as_ref().map(|condition| FileFault::UndecidedCondition {
            description: name.to_owned(),
            condition: condition.clone(),
        });
        Self {
            // Cabal's default, which is older than GHC's.
            language: fields.language.clone().unwrap_or_else(|| "Haskell98".to_owned()),
            extensions: fields.extensions.clone(),
            search: search.collect(),
            doubt,
            folders: folders_of(fields),
            listed: listed.collect(),
            dependencies: fields.dependencies.clone(),
        }
    }

    /// The dependency whose name a module's name spells out, as `Data.Aeson` does `aeson`.
    pub fn likely_provider(&self, module: &str) -> Option<&str> {
        let module = module.to_lowercase();
        let is_spelled = |package: &&String| {
            package.to_lowercase().split('-').all(|word| module.split('.').any(|part| part == word))
        };
        let spelled = self.dependencies.iter().filter(is_spelled);
        spelled.max_by_key(|package| package.len()).map(String::as_str)
    }
}
