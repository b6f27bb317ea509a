//! ARI and WST.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::{programs, run};

const AWKWARD: &str = r#"
import Prelude hiding ((||))
app rule x' = (rule, ())
app2 = "<script> ;\\%$_|'("
a || _ = a
orElse fun app = fun \\ app
x \\ _ = x || 1.5
"#;

fn export(source: &str, arguments: &[&str]) -> String {
    let run = run("trs", source, arguments);
    assert_eq!((run.code, &*run.stderr), (0, ""));
    run.stdout
}

/// Checks that a text is ARI whose rules are linear, and have no new variable on the right.
fn read_back(ari: &str) {
    let mut lines = ari.lines();
    assert_eq!(lines.next(), Some("(format TRS)"));
    let mut arities = HashMap::new();
    for line in lines {
        let spaced = line.replace('(', "( ").replace(')', " )");
        match spaced.split(' ').collect::<Vec<_>>()[..] {
            ["(", "fun", name, arity, ")"] => {
                assert_eq!(arities.insert(symbol(name).to_owned(), arity.parse().unwrap()), None);
            }
            ["(", "rule", ref sides @ .., ")"] => {
                let mut tokens = sides.iter().copied();
                let [left, right] = [(); 2].map(|()| variables(&mut tokens, &arities));
                let bound: HashSet<_> = left.iter().collect();
                assert!(tokens.next().is_none() && bound.len() == left.len(), "{line}");
                assert!(right.iter().all(|variable| bound.contains(variable)), "{line}");
            }
            _ => panic!("{line}"),
        }
    }
}

fn symbol(token: &str) -> &str {
    if let Some(quoted) = token.strip_prefix('|').and_then(|rest| rest.strip_suffix('|')) {
        assert!(!quoted.contains(['|', '\\', ';']), "{token}");
        return quoted;
    }
    assert!(token.chars().all(|it| it.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(it)));
    assert!(!token.starts_with(char::is_numeric), "{token}");
    assert!(!["fun", "rule", "format", "sort", "theory"].contains(&token));
    token
}

/// Reads one term.
fn variables<'a>(
    tokens: &mut dyn Iterator<Item = &'a str>,
    arities: &HashMap<String, usize>,
) -> Vec<&'a str> {
    let first = tokens.next().unwrap();
    if first != "(" {
        let arity = arities.get(symbol(first));
        assert!(arity.is_none_or(|&arity| arity == 0), "{first}");
        return arity.map_or(vec![symbol(first)], |_| Vec::new());
    }
    let arity = arities[symbol(tokens.next().unwrap())];
    let found = (0..arity).flat_map(|_| variables(tokens, arities)).collect();
    assert_eq!(tokens.next(), Some(")"));
    found
}

#[test]
fn every_program_reads_back_and_can_be_made_disjoint() {
    programs().par_iter().for_each(|(_, source)| {
        read_back(&export(source, &["--format", "ari"]));
        read_back(&export(source, &["--format", "ari", "--disjoint"]));
        assert!(export(source, &["--disjoint"]).ends_with("No rules overlap.\n"), "{source}");
    });
}

#[test]
fn awkward_names_are_quoted_or_renamed_without_a_clash() {
    let ari = export(AWKWARD, &["--format", "ari"]);
    read_back(&ari);
    insta::assert_snapshot!([AWKWARD, &ari, &export(AWKWARD, &["--format", "wst"])].join("\n"));
}

#[test]
fn a_variable_is_never_named_like_a_symbol() {
    let wst = export("x = ()\nf x = x\ng _ = x", &["--format", "wst"]);
    assert_eq!(wst, "(VAR x2 v)\n(RULES\n  x -> Unit\n  app(f, x2) -> x2\n  app(g, v) -> x\n)\n");
}
