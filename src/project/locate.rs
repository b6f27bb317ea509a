//! What a file's place says about it: its package, its language and where its imports are.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::files::Files;
use super::input::is_haskell;
use super::package::{self, Component, Package};
use crate::habits;
use crate::source::{Diagnostic, Extensions, Language, Name};
use crate::syntax;
use crate::wording::{AskedBy, FileFault};

/// The options that bear on how Haskell is read.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// `None` for the enclosing package's, or else the default.
    pub language: Option<Language>,
    /// Words as in a `LANGUAGE` pragma.
    pub extensions: Vec<String>,
    /// Further folders in which to look for imports.
    pub search: Vec<PathBuf>,
}

/// Answers questions about paths, and remembers what it learns about each folder.
pub struct Locator<'f> {
    pub files: &'f dyn Files,
    pub settings: Settings,
    canonical: Cache<Option<Arc<Path>>>,
    packages: Cache<Option<Arc<Package>>>,
}

type Cache<T> = Mutex<FxHashMap<PathBuf, T>>;

fn cached<T: Clone>(cache: &Cache<T>, folder: &Path, find: impl FnOnce() -> T) -> T {
    let lock = || cache.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = lock().get(folder) {
        return known.clone();
    }
    let found = find();
    lock().insert(folder.to_owned(), found.clone());
    found
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// Where one module's imports are looked up.
pub struct SearchPath {
    /// Its own folder, if that is not a source root: there `Types.hs` may well hold `Shop.Types`.
    doubtful: Option<PathBuf>,
    roots: Vec<PathBuf>,
}

impl<'f> Locator<'f> {
    pub fn new(files: &'f dyn Files, settings: Settings) -> Self {
        Self { files, settings, canonical: Cache::default(), packages: Cache::default() }
    }

    fn canonical(&self, folder: &Path) -> Option<Arc<Path>> {
        cached(&self.canonical, folder, || self.files.canonical(folder).map(Arc::from))
    }

    /// A link to a file is not followed, because its imports are looked up beside the link.
    fn absolute(&self, path: &Path) -> PathBuf {
        match (self.canonical(folder_of(path)), path.file_name()) {
            (Some(folder), Some(name)) => folder.join(name),
            _ => path.to_owned(),
        }
    }

    /// The key of a file, however its path is spelled. The quotes keep it from being a module name.
    pub fn origin(&self, path: &Path) -> Name {
        Name::new(&format!("{:?}", self.absolute(path)))
    }

    /// The nearest package around an absolute folder, within the same repository.
    fn package_at(&self, folder: &Path) -> Option<Arc<Package>> {
        cached(&self.packages, folder, || {
            let wanted = |name: &Path| name.as_os_str() == ".git" || package::is_description(name);
            let entries = self.files.entries(folder, wanted);
            match Package::read(self.files, folder, &entries) {
                Some(package) => Some(Arc::new(package)),
                None if entries.iter().any(|entry| entry.ends_with(".git")) => None,
                None => self.package_at(folder.parent()?),
            }
        })
    }

    /// The package around a file, if there is one.
    pub fn package(&self, path: &Path) -> Option<Arc<Package>> {
        self.package_at(&self.canonical(folder_of(path))?)
    }

    pub fn component(&self, path: &Path) -> Option<Arc<Component>> {
        self.package(path)?.component_of(&self.absolute(path))
    }

    /// Whether a file lies in a package within `walked` that does not build it.
    pub fn is_left_out(&self, path: &Path, walked: &Path) -> bool {
        let (Some(package), Some(walked)) = (self.package(path), self.canonical(walked)) else {
            return false;
        };
        is_haskell(path) && package.root.starts_with(walked) && self.component(path).is_none()
    }

    /// The extensions that a file starts with, or what keeps us from reading it.
    pub fn extensions(&self, path: &Path) -> Result<Extensions, FileFault> {
        let mut extensions = Extensions::new(self.settings.language.unwrap_or_default());
        let component = self.component(path);
        let mut words = Vec::new();
        if let Some(component) = &component {
            if let Some(doubt) = &component.doubt {
                return Err(doubt.clone());
            }
            let language = self.settings.language.is_none().then_some(&component.language);
            let listed = language.into_iter().chain(&component.extensions);
            words.extend(listed.map(|word| (word, AskedBy::Package)));
        }
        words.extend(self.settings.extensions.iter().map(|word| (word, AskedBy::Option)));
        for (word, asked_by) in words {
            if extensions.switch(word).is_err() && extension_fault(word).is_some() {
                return Err(FileFault::UnsupportedExtension { extension: word.clone(), asked_by });
            }
        }
        Ok(extensions)
    }

    pub fn search_path(&self, path: &Path, module: Name) -> SearchPath {
        let beside = folder_of(path);
        let mut roots: Vec<_> = self.implied_root(beside, module).into_iter().collect();
        if let Some(component) = self.component(path) {
            roots.extend(component.search.iter().map(|folder| self.shortened(folder)));
        }
        let is_beside = |root: &PathBuf| self.canonical(root) == self.canonical(beside);
        let doubtful = !roots.is_empty() && !roots.iter().any(is_beside);
        if !doubtful {
            roots.retain(|root| !is_beside(root));
            roots.insert(0, beside.to_owned());
        }
        roots.extend(self.settings.search.iter().cloned());
        SearchPath { doubtful: doubtful.then(|| beside.to_owned()), roots }
    }

    /// `src` for the module `Shop.Cart` in `src/Shop`.
    fn implied_root(&self, folder: &Path, module: Name) -> Option<PathBuf> {
        let parents: PathBuf = module.as_str().rsplit_once('.')?.0.split('.').collect();
        let depth = parents.components().count();
        if folder.ends_with(&parents) {
            return folder.ancestors().nth(depth).map(Path::to_owned);
        }
        let above = || folder.join(std::iter::repeat_n("..", depth).collect::<PathBuf>());
        self.canonical(folder)?.ends_with(&parents).then(above)
    }

    /// Relative to the current folder, if it lies within it.
    fn shortened(&self, absolute: &Path) -> PathBuf {
        let current = self.canonical(Path::new(""));
        current.and_then(|base| absolute.strip_prefix(base).ok()).unwrap_or(absolute).to_owned()
    }

    /// The user's file for an imported module. Where the place of a file does not tell whether it
    /// holds that module, `holds_it` is asked.
    pub fn find(
        &self,
        search: &SearchPath,
        module: Name,
        holds_it: impl Fn(&Path) -> bool,
    ) -> Option<PathBuf> {
        let beside = search.doubtful.as_ref().and_then(|folder| self.file_in(folder, module));
        beside
            .filter(|path| holds_it(path))
            .or_else(|| search.roots.iter().find_map(|root| self.file_in(root, module)))
    }

    fn file_in(&self, root: &Path, module: Name) -> Option<PathBuf> {
        let mut path = root.to_owned();
        path.extend(module.as_str().split('.'));
        self.canonical(folder_of(&path))?;
        let mut paths = ["hs", "lhs", "HS", "LHS"].into_iter().map(|end| path.with_extension(end));
        paths.find(|path| self.files.size(path).is_some())
    }

    /// The user's modules whose names differ from `module` in the last part only.
    pub fn neighbours(&self, search: &SearchPath, module: Name) -> Vec<String> {
        let prefix = module.as_str().trim_end_matches(|character| character != '.');
        let folders = search.roots.iter().map(|root| root.join(prefix.replace('.', "/")));
        let files = folders
            .filter_map(|folder| self.canonical(&folder))
            .flat_map(|folder| self.files.entries(&folder, is_haskell));
        files.filter_map(|file| Some(format!("{prefix}{}", file.file_stem()?.to_str()?))).collect()
    }
}

/// What the parser would have against a word in a `LANGUAGE` pragma.
pub fn extension_fault(word: &str) -> Option<Diagnostic> {
    if word.is_empty() || !word.chars().all(char::is_alphanumeric) {
        return Some(FileFault::UnknownExtension(word.to_owned()).diagnostic());
    }
    let pragma = format!("{{-# LANGUAGE {word} #-}}");
    let parsed = syntax::parse(&pragma, false, Extensions::new(Language::default()));
    habits::syntax_errors(&parsed.faults).pop()
}
