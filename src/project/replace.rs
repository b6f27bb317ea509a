//! Rewriting a file safely.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::files::reason;

/// Replaces a file's contents in one step, provided that they are still `old`. A link stays a
/// link, and the file keeps its permissions. The error says why nothing was changed.
pub fn replace(path: &Path, old: &[u8], new: &[u8]) -> Result<(), String> {
    let attempt = || {
        let target = fs::canonicalize(path)?;
        let metadata = fs::metadata(&target)?;
        if !metadata.is_file() || metadata.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        match fs::read(&target)? {
            // Another link to the same file came first.
            current if current == new => return Ok(()),
            current if current != old => return Err(io::Error::other("it has just been changed")),
            _ => {}
        }
        let folder = target.parent().unwrap_or(&target);
        let mut draft = tempfile::Builder::new()
            .prefix(".tyrs")
            .tempfile_in(folder)
            .map_err(|error| io::Error::from(error.kind()))?;
        draft.write_all(new)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only a privileged user may give a file away; for others it becomes their own.
            let _ = fchown(draft.as_file(), Some(metadata.uid()), Some(metadata.gid()));
        }
        draft.as_file().set_permissions(metadata.permissions())?;
        draft.as_file().sync_all()?;
        draft.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| reason(&error))
}
