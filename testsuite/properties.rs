//! Properties of the checker as a whole.

mod generator;

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use tyrs::{Options, Report, Verdict};

use crate::property::check;
use generator::{Program, Style};

fn infer(source: &str) -> Report {
    let report = tyrs::infer(source, &Options::default());
    assert!(
        report.diagnostics.iter().all(|found| found.code != "internal-error"),
        "{source}\n{report:?}"
    );
    report
}

/// The verdict and, if that is `ok`, the types by name.
fn outcome(source: &str) -> (Verdict, Vec<(String, String)>) {
    let report = infer(source);
    let signatures = report.signatures.into_iter().filter(|_| report.verdict == Verdict::Ok);
    let mut types: Vec<_> = signatures.map(|found| (found.name, found.expanded)).collect();
    types.sort();
    (report.verdict, types)
}

/// Runs a property on random programs, of which a fair share are well typed and a fair share not.
fn for_programs(mut property: impl FnMut(&Program)) {
    let mut accepted = 0;
    check(300, generator::programs(), |program| {
        let report = infer(&program.text(Style::default()));
        let is_about_types =
            |code: &str| !["syntax-error", "unbound-name", "duplicate-name"].contains(&code);
        assert!(
            report.diagnostics.iter().all(|found| is_about_types(found.code)),
            "{}{report:?}",
            program.text(Style::default())
        );
        accepted += usize::from(report.verdict == Verdict::Ok);
        property(&program);
    });
    assert!((60..270).contains(&accepted), "{accepted} of 300 programs are well typed");
}

fn assert_same_outcome(plain: &str, changed: &str) {
    assert_eq!(outcome(plain), outcome(changed), "\n{plain}\n{changed}");
}

#[test]
fn explicit_braces_change_nothing() {
    for_programs(|program| {
        assert_same_outcome(
            &program.text(Style::default()),
            &program.text(Style { braces: true, ..Style::default() }),
        );
    });
}

#[test]
fn checking_replay_and_explain_find_the_same() {
    for_programs(|program| {
        let text = program.text(Style::default());
        let [checked, replayed, recorded, textbook] = tyrs::internal::typings(&text);
        assert_eq!(checked, replayed, "{text}");
        assert_eq!(checked, recorded, "{text}");
        // The textbook's rules meet a unit's conflicts in another order, and so at other places.
        let failing = |typing: &tyrs::internal::Typing| -> BTreeSet<_> {
            typing.conflicts.iter().map(|(unit, _)| *unit).collect()
        };
        assert_eq!(failing(&checked), failing(&textbook), "{text}");
        assert_eq!(checked.types, textbook.types, "{text}");
    });
}

#[test]
fn renaming_locals_changes_nothing() {
    for_programs(|program| {
        assert_same_outcome(
            &program.text(Style::default()),
            &program.text(Style { renamed: true, ..Style::default() }),
        );
    });
}

#[test]
fn reordering_declarations_changes_nothing() {
    for_programs(|program| {
        assert_same_outcome(
            &program.text(Style::default()),
            &program.text(Style { shuffled: true, ..Style::default() }),
        );
    });
}

#[test]
fn an_inferred_signature_pasted_in_checks() {
    for_programs(|program| {
        let plain = program.text(Style::default());
        let report = infer(&plain);
        // A signature makes a recursive use polymorphic, which can leave its constraints ambiguous.
        if report.verdict == Verdict::Ok && !program.may_recurse() {
            let signatures: String = report
                .signatures
                .iter()
                .map(|found| format!("{} :: {}\n", found.name, found.written))
                .collect();
            assert_same_outcome(&plain, &(plain.clone() + &signatures));
        }
    });
}

#[test]
fn a_printed_type_parses_back_to_itself() {
    let printed = |written: &str| {
        let source = format!("data a :+: b = L a | R b\nvalue :: {written}\nvalue = value\n");
        let report = infer(&source);
        assert_eq!(report.verdict, Verdict::Ok, "{source}{report:?}");
        report.signatures[0].written.clone()
    };
    check(300, generator::parenthesised_types(), |written| {
        let once = printed(&written);
        assert_eq!(printed(&once), once);
        // It is the same type too, and not just a stable text.
        let both =
            format!("data a :+: b = L a | R b\nsame :: ({written}) -> ({once})\nsame x = x\n");
        assert_eq!(infer(&both).verdict, Verdict::Ok, "{both}");
    });
}

#[test]
fn no_damaged_program_panics() {
    const PIECES: &str = "(¦)¦{¦}¦;¦\n¦\t¦\"¦'¦\\¦{-¦`¦@¦::¦=>¦where ¦let ¦in ¦do ¦class ¦instance ¦\
        forall ¦deriving ¦_¦,¦|¦=¦→¦\0¦\u{202e}¦\r";
    let samples = [
        include_str!("accept/typing/functional_dependencies.hs"),
        include_str!("accept/typing/rank_n.hs"),
        include_str!("accept/typing/derived_functors.hs"),
        include_str!("accept/typing/kind_polymorphism.hs"),
        include_str!("warn/missing_patterns.hs"),
    ];
    let excerpt =
        (0..samples.len(), any::<Index>(), 0..12_usize).prop_map(move |(sample, start, length)| {
            let bytes = samples[sample].as_bytes();
            bytes[start.index(bytes.len())..].iter().copied().take(length).collect()
        });
    let piece = prop_oneof![
        4 => select(Vec::from_iter(PIECES.split('¦'))).prop_map(|piece| piece.as_bytes().to_vec()),
        3 => excerpt,
        1 => vec(any::<u8>(), 1),
    ];
    let edits = vec((any::<Index>(), 0..6_usize, piece), 1..4);
    check(1000, (0..samples.len(), edits), |(sample, edits)| {
        let mut bytes = samples[sample].as_bytes().to_vec();
        for (start, length, piece) in edits {
            let start = start.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), piece);
        }
        let report = tyrs::infer(&bytes, &Options::default());
        assert!(
            report.diagnostics.iter().all(|found| found.code != "internal-error"),
            "{}\n{report:?}",
            String::from_utf8_lossy(&bytes)
        );
    });
}
