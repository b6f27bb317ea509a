//! Each file in `programs/` ends in examples: `-- >>> term`, and below it what GHC prints.

use rayon::prelude::*;

use super::{ghc_values, normal_form, programs};
use crate::ghc::Ghc;

fn examples(source: &str) -> (Vec<&str>, Vec<&str>) {
    let pairs = source.lines().zip(source.lines().skip(1));
    pairs.filter_map(|(term, value)| Some((term.strip_prefix("-- >>> ")?, &value[3..]))).unzip()
}

#[test]
fn rewriting_reaches_the_recorded_values() {
    let programs = programs();
    assert!(programs.len() >= 30);
    programs.par_iter().for_each(|(path, source)| {
        let (terms, values) = examples(source);
        assert!(!terms.is_empty(), "{} has no example", path.display());
        let found: Vec<_> = terms.iter().map(|term| normal_form(source, term)).collect();
        assert_eq!(found, values, "{}", path.display());
    });
}

#[test]
fn ghc_prints_the_recorded_values() {
    let Some(ghc) = Ghc::find("confirming the values") else { return };
    programs().par_iter().for_each(|(path, source)| {
        let (terms, values) = examples(source);
        assert_eq!(ghc_values(&ghc, path, &terms), values, "{}", path.display());
    });
}
