//! Finding the Haskell files in a folder.

use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};

use super::files::reason;
use super::input::is_haskell;
use super::package::is_description;
use super::{Content, Input, Locator};
use crate::wording::Unreadable;

/// The inputs that a path stands for: a folder's Haskell files in sorted order, or else itself.
pub fn find(locator: &Locator<'_>, path: &Path) -> Vec<Input> {
    if path.is_dir() { walk(locator, path) } else { vec![Input::file(path)] }
}

fn walk(locator: &Locator<'_>, path: &Path) -> Vec<Input> {
    let walk = WalkBuilder::new(path)
        .follow_links(true)
        .require_git(false)
        .git_global(false)
        .ignore(false)
        .filter_entry(|entry| !is_build_folder(entry))
        .build();
    let mut inputs: Vec<_> = walk
        .filter_map(|entry| entry.map_or_else(|error| failed(&error, None), found))
        .filter(|input| !locator.is_left_out(&input.path, path))
        .collect();
    inputs.sort_by(|left, right| left.path.cmp(&right.path));
    if path == Path::new(".") {
        for input in &mut inputs {
            input.path = input.path.components().skip(1).collect();
        }
    }
    inputs
}

fn is_build_folder(entry: &DirEntry) -> bool {
    let beside_package = || {
        let siblings = entry.path().parent().and_then(|parent| parent.read_dir().ok());
        siblings.into_iter().flatten().flatten().any(|sibling| is_description(&sibling.path()))
    };
    let name = entry.file_name();
    entry.depth() > 0 && (name == "dist-newstyle" || (name == "dist" && beside_package()))
}

fn unreadable(path: impl Into<PathBuf>, why: Unreadable) -> Option<Input> {
    Some(Input { path: path.into(), content: Content::Unreadable(why) })
}

fn found(entry: DirEntry) -> Option<Input> {
    let kind = entry.file_type().filter(|kind| !kind.is_dir() && is_haskell(entry.path()))?;
    if kind.is_file() {
        Some(Input::file(entry.path()))
    } else {
        // Opening a named pipe would wait for ever.
        unreadable(entry.path(), Unreadable::NotRegular)
    }
}

fn failed(error: &ignore::Error, path: Option<&Path>) -> Option<Input> {
    match error {
        ignore::Error::WithPath { path, err } => failed(err, Some(path)),
        ignore::Error::WithDepth { err, .. } => failed(err, path),
        ignore::Error::Loop { child, .. } => unreadable(child, Unreadable::LinkToAncestor),
        ignore::Error::Io(cause) => match path? {
            path if path.is_dir() => {
                unreadable(path, Unreadable::System(reason(&cause.kind().into())))
            }
            path => is_haskell(path).then(|| Input::file(path)),
        },
        // What is left are faulty lines of a `.gitignore`, which git passes over too.
        _ => None,
    }
}
