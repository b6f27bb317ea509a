//! What the build script, which writes the index, and the library, which reads it, agree on.
//!
//! The index is an array of little-endian 32-bit words that refer to places in one text. It holds
//! no pointers, so the loader has nothing to relocate.

/// A definition's row: where its line starts, where its origin starts, its parent or `NOTHING`, and
/// in a byte each the lengths of its keyword, name and origin.
pub const DEFINITION_WORDS: usize = 4;
/// A module's row: where its name starts, and the first word and size of its table of exports.
pub const MODULE_WORDS: usize = 3;
/// An instance's row: its [`instance_key`], by which the rows are sorted, and where its line starts.
pub const INSTANCE_WORDS: usize = 2;

/// In place of a definition's number. Every number is below it.
pub const NOTHING: usize = 0x7fff;

/// A slot of a hash table is `EMPTY`, or holds a row's number, `WEAK` for a weak export, and the
/// `TAG` bits of its key's hash, which spare most probes a look at the text.
pub const EMPTY: u32 = u32::MAX;
pub const WEAK: u32 = 0x8000;
pub const TAG: u32 = 0xffff_0000;

/// The hash of a name. Its lowest `TAG` bit is the namespace, so tags keep the two apart.
pub fn hash(is_type: bool, name: &str) -> u32 {
    let step = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let hash = name.bytes().fold(0x811c_9dc5, step);
    (hash ^ hash >> 15) & !0x1_0000 | u32::from(is_type) << 16
}

/// The slots to try for a hash, in a table whose size is a power of two.
pub fn probes(hash: u32, size: usize) -> impl Iterator<Item = usize> {
    (0..size).map(move |step| (hash as usize).wrapping_add(step) & (size - 1))
}

pub fn instance_key(class: usize, head: usize) -> u32 {
    (class << 16 | head) as u32
}

/// Splits the spelling of a type, `Name` or `Origin/Name`, into its origin and name.
pub fn split_reference(reference: &str) -> (Option<&str>, &str) {
    match reference.split_once('/') {
        Some((origin, name)) if !origin.is_empty() => (Some(origin), name),
        _ => (None, reference),
    }
}
