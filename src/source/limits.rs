//! The limits past which the answer is `unsupported`.

/// Bytes in one file.
pub const FILE_SIZE: usize = 32 << 20;
/// Brackets and blocks inside one another.
pub const NESTING: usize = 2_000;
/// Parts in one tuple. GHC rejects a larger one, so here the answer is an error.
pub const LARGEST_TUPLE: usize = 64;
/// Distinct nodes in one type, shared parts counted once.
pub const TYPE_SIZE: usize = 250_000;
/// Nodes in one type when it is written out, shared parts counted each time.
pub const PRINTED_TYPE_SIZE: usize = 100_000;
/// Instances used inside one another for one constraint. GHC rejects a program past the same depth.
pub const INSTANCE_DEPTH: u32 = 200;
/// Reductions of type families inside one another. GHC rejects a program past the same depth.
pub const REDUCTION_DEPTH: u32 = 200;
/// Bits in a number that a type computes.
pub const TYPE_NUMBER_BITS: u64 = 100_000;
/// Steps of unification and solving for one module, beyond [`STEPS_PER_NODE`] for each of its nodes.
pub const STEPS: u64 = 10_000_000;
/// Steps allowed for each term, pattern and type that a module writes.
pub const STEPS_PER_NODE: u64 = 100;
/// Errors reported for one file.
pub const ERRORS: usize = 20_000;
/// Subterms and constraints in one explanation.
pub const EXPLAINED_STEPS: usize = 3_000;
/// Nodes in one type of an explanation, written out.
pub const EXPLAINED_TYPE_SIZE: usize = 500;
