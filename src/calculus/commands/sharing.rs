//! Writes a solution's repeated parts once, since in full it can be exponentially long.

use rustc_hash::FxHashMap;

use crate::calculus::substitution::Substitution;
use crate::calculus::term::{Abbreviations, Head, Term, Terms};

/// A repeated part smaller than this is not worth a made-up name.
const WORTH_NAMING: u32 = 8;

/// Names for the repeated parts of a solution.
#[derive(Default)]
pub struct Sharing {
    pub abbreviations: Abbreviations,
    /// The values of the names that are no variables of the problem.
    pub extra: Substitution,
}

/// Shares nothing if the solution has at most `room` nodes when written out, or few repeats.
pub fn share(terms: &mut Terms, solution: &Substitution, room: u64) -> Sharing {
    let mut sharing = Sharing::default();
    let values = solution.values();
    let written: u64 = values.iter().map(|&value| u64::from(terms[value].size)).sum();
    if written <= room {
        return sharing;
    }
    let mut parts = terms.subterms(&values, |_, _| true);
    if room > 0 && written <= 4 * (parts.len() + values.len()) as u64 {
        return sharing;
    }
    // A clause can't stand alone, so each use of it counts as a use of its body.
    let is_clause = |term: Term| matches!(terms[term].head, Head::Clause { .. });
    parts.retain(|&part| !is_clause(part));
    let mut uses: FxHashMap<Term, usize> = FxHashMap::default();
    for &used in values.iter().chain(parts.iter().flat_map(|&part| &terms[part].children)) {
        let used = if is_clause(used) { terms[used].children[0] } else { used };
        *uses.entry(terms[used].canonical).or_default() += 1;
    }
    for &(unknown, value) in &solution.0 {
        let node = &terms[value];
        if node.size > 1 && node.loose as usize == terms.variables[unknown].arity {
            sharing.abbreviations.entry(node.canonical).or_insert(unknown);
        }
    }
    for part in parts {
        let (canonical, loose) = (terms[part].canonical, terms[part].loose as usize);
        if terms[part].size >= WORTH_NAMING
            && uses[&canonical] > 1
            && !sharing.abbreviations.contains_key(&canonical)
        {
            let unknown = terms.new_unknown(loose);
            sharing.abbreviations.insert(canonical, unknown);
            sharing.extra.0.push((unknown, part));
        }
    }
    sharing
}
