//! Random programs keep their type at every step, and their value under `--disjoint`.

use std::collections::BTreeMap;

use super::generate::{Definitions, FOLDS, PREAMBLE};
use super::{ghc_values, normal_form, run};
use crate::ghc::Ghc;
use crate::program::Folder;
use crate::property::{check, check_together};

/// Rules have neither fields nor annotations, so the comparisons get their types here.
const FLAT_PREAMBLE: &str = "\
import Prelude hiding ((/=), (<=))
import qualified Prelude
data Box = Box Int Bool | Bag Int
infix 4 /=, <=
xs /= ys = xs Prelude./= (ys :: [Int])
m <= n = m Prelude.<= (n :: Maybe Int)
";

/// `TYRS_SEEDS` sets how many programs are tried.
fn cases() -> u32 {
    std::env::var("TYRS_SEEDS").map_or(60, |count| count.parse().unwrap())
}

fn program(definitions: &Definitions) -> String {
    [PREAMBLE, FOLDS, &definitions.named("it")].concat()
}

#[test]
fn types_are_preserved_and_values_are_those_of_ghc() {
    check_together(cases(), Definitions::any(), |programs| {
        let values: Vec<_> = programs.iter().map(|it| normal_form(&program(it), "it")).collect();
        let names: Vec<_> = (0..programs.len()).map(|number| format!("it{number}")).collect();
        let all = programs.iter().zip(&names).map(|(definitions, name)| definitions.named(name));
        let folder =
            Folder::with(&[("a.hs", &[PREAMBLE, FOLDS, &all.collect::<String>()].concat())]);
        let terms: Vec<_> = names.iter().map(String::as_str).collect();
        let Some(ghc) = Ghc::find("confirming the generated values") else { return };
        for (number, expected) in ghc_values(&ghc, &folder.path("a.hs"), &terms).iter().enumerate()
        {
            assert_eq!(&values[number], expected);
        }
    });
}

/// The listed rules are Haskell, and once they are disjoint their order is free.
#[test]
fn disjoint_rules_give_the_same_value_in_reverse_order() {
    check(cases(), Definitions::any(), |definitions| {
        let source = program(&definitions);
        let listing = run("trs", &source, &["--disjoint"]).stdout;
        assert!(listing.ends_with("No rules overlap.\n"), "{source}\n{listing}");
        let mut functions: BTreeMap<&str, String> = BTreeMap::new();
        let rules = listing.split_once("Rules R\n").unwrap().1.lines().rev();
        for (_, rule) in rules.filter_map(|line| line.trim_start().split_once("  ")) {
            let equations = functions.entry(rule.split(' ').next().unwrap()).or_default();
            *equations += &(rule.replacen(" -> ", " = ", 1) + "\n");
        }
        let pragma = PREAMBLE.lines().next().unwrap();
        let equations: String = functions.into_values().collect();
        let flat = format!("{pragma}\n{FLAT_PREAMBLE}{equations}");
        let result_type = source.split_once("itf :: ").unwrap().1.lines().next().unwrap();
        let term = format!("it :: {}", result_type.rsplit(" -> ").next().unwrap());
        assert_eq!(normal_form(&flat, &term), normal_form(&source, "it"), "{source}\n{flat}");
    });
}
