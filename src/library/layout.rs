//! What the build script, which writes the index, and the library, which reads it, agree on.
//!
//! The index is an array of little-endian 32-bit words that refer to places in one text. It holds
//! no pointers, so the loader has nothing to relocate.

/// A definition's row: where its line starts, where its origin starts, its parent or `NOTHING`, in
/// a byte each the lengths of its keyword, name and origin, and its file.
pub const DEFINITION_WORDS: usize = 5;
/// A module's row: where its name starts, then the first word and the size of its table of
/// exports, the same of its list of orphan modules, and 1 if only the older GHC has it.
pub const MODULE_WORDS: usize = 6;
/// A file's row: the first word and the size of the table of the names that it writes without their
/// origins.
pub const FILE_WORDS: usize = 2;
/// A member's row: its parent and itself. The rows are sorted.
pub const MEMBER_WORDS: usize = 2;
/// The row of a fact about a definition, such as an instance of a class: that definition, the head
/// or `NOTHING`, where the line starts, its file, and its orphan module or `NOTHING`. The rows are
/// sorted.
pub const FACT_WORDS: usize = 5;
/// Added to the first word of a fact that says how the older GHC differs, which keeps it out of the
/// way of the usual searches.
pub const CHANGE: u32 = 1 << 31;

/// In place of a row's number. Every number is below it.
pub const NOTHING: u32 = (1 << 22) - 1;

/// A slot of a hash table is `EMPTY`, or holds a row's number, perhaps a mark, and the `TAG` bits of
/// its key's hash, which spare most probes a look at the text.
pub const EMPTY: u32 = u32::MAX;
pub const TAG: u32 = 0xff << 24;
/// The marks of an export that only today's GHC has, and of one that only the older GHC has.
pub const NEWER: u32 = 1 << 22;
pub const OLDER: u32 = 1 << 23;

/// The hash of a name. Its lowest `TAG` bit is the namespace, so tags keep the two apart.
pub fn hash(is_type: bool, name: &str) -> u32 {
    // The build script runs this unoptimised, where a slice pattern is far quicker than an iterator.
    let (mut hash, mut bytes) = (0x811c_9dc5_u32, name.as_bytes());
    while let [first, rest @ ..] = bytes {
        (hash, bytes) = ((hash ^ *first as u32).wrapping_mul(0x0100_0193), rest);
    }
    (hash ^ hash >> 15) & !(1 << 24) | (is_type as u32) << 24
}

/// Many modules define an `empty` or a `fromList`, so the origin has a part in the hash.
pub fn entity_hash(is_type: bool, origin: &str, name: &str) -> u32 {
    hash(is_type, name) ^ (origin.len() as u32).wrapping_mul(0x9e37_79b1) >> 8
}

/// Splits a reference, `Name` or `Origin/Name`, into its origin and name.
pub fn split_reference(reference: &str) -> (Option<&str>, &str) {
    let is_qualified = |_: &_| reference.starts_with(char::is_uppercase);
    match reference.split_once('/').filter(is_qualified) {
        Some((origin, name)) => (Some(origin), name),
        None => (None, reference),
    }
}

pub fn defines_type(keyword: &str) -> bool {
    matches!(keyword, "data" | "newtype" | "synonym" | "class") || is_family(keyword)
}

pub fn is_family(keyword: &str) -> bool {
    matches!(keyword, "family" | "closed-family" | "data-family")
}
