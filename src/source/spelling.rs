//! How alike two spellings are.

/// The number of typing slips between two texts. A slip adds, drops or replaces one letter, or swaps
/// two neighbours. The time it takes is the product of the two lengths.
pub fn spelling_distance(first: &str, second: &str) -> usize {
    strsim::osa_distance(first, second)
}
