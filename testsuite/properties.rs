//! Seeded properties of the checker as a whole.

mod generator;

use fastrand::Rng;
use tyrs::{Options, Report, Verdict};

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
fn for_programs(seed: u64, mut property: impl FnMut(&Program, &mut Rng)) {
    let (mut random, mut accepted) = (Rng::with_seed(seed), 0);
    for _ in 0..300 {
        let program = Program::random(&mut random);
        let report = infer(&program.text(Style::default()));
        let is_about_types =
            |code: &str| !["syntax-error", "unbound-name", "duplicate-name"].contains(&code);
        assert!(
            report.diagnostics.iter().all(|found| is_about_types(found.code)),
            "{}{report:?}",
            program.text(Style::default())
        );
        accepted += usize::from(report.verdict == Verdict::Ok);
        property(&program, &mut random);
    }
    assert!((60..270).contains(&accepted), "{accepted} of 300 programs are well typed");
}

fn assert_same_outcome(plain: &str, changed: &str) {
    assert_eq!(outcome(plain), outcome(changed), "\n{plain}\n{changed}");
}

#[test]
fn explicit_braces_change_nothing() {
    for_programs(1, |program, _| {
        assert_same_outcome(
            &program.text(Style::default()),
            &program.text(Style { braces: true, ..Style::default() }),
        );
    });
}

#[test]
fn renaming_locals_changes_nothing() {
    for_programs(2, |program, _| {
        assert_same_outcome(
            &program.text(Style::default()),
            &program.text(Style { renamed: true, ..Style::default() }),
        );
    });
}

#[test]
fn reordering_declarations_changes_nothing() {
    for_programs(3, |program, random| {
        assert_same_outcome(
            &program.text(Style::default()),
            &program.shuffled(random).text(Style::default()),
        );
    });
}

#[test]
fn an_inferred_signature_pasted_in_checks() {
    for_programs(4, |program, _| {
        let plain = program.text(Style::default());
        let report = infer(&plain);
        // A signature makes a recursive use polymorphic, which can leave its constraints ambiguous.
        if report.verdict == Verdict::Ok && !program.may_recurse {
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
    let mut random = Rng::with_seed(5);
    let printed = |written: &str| {
        let source = format!("data a :+: b = L a | R b\nvalue :: {written}\nvalue = value\n");
        let report = infer(&source);
        assert_eq!(report.verdict, Verdict::Ok, "{source}{report:?}");
        report.signatures[0].written.clone()
    };
    for _ in 0..300 {
        let written = generator::parenthesised_type(&mut random, 4);
        let once = printed(&written);
        assert_eq!(printed(&once), once);
        // It is the same type too, and not just a stable text.
        let both =
            format!("data a :+: b = L a | R b\nsame :: ({written}) -> ({once})\nsame x = x\n");
        assert_eq!(infer(&both).verdict, Verdict::Ok, "{both}");
    }
}

#[test]
fn no_damaged_program_panics() {
    let pieces = [
        "(",
        ")",
        "{",
        "}",
        ";",
        "\n",
        "\t",
        "\"",
        "'",
        "\\",
        "{-",
        "`",
        "@",
        "::",
        "=>",
        "where ",
        "let ",
        "in ",
        "do ",
        "class ",
        "instance ",
        "forall ",
        "deriving ",
        "_",
        ",",
        "|",
        "=",
        "→",
        "\0",
        "\u{202e}",
        "\r",
    ];
    let samples = [
        include_str!("accept/typing/functional_dependencies.hs"),
        include_str!("accept/typing/rank_n.hs"),
        include_str!("accept/typing/derived_functors.hs"),
        include_str!("accept/typing/kind_polymorphism.hs"),
        include_str!("warn/missing_patterns.hs"),
    ];
    let mut random = Rng::with_seed(6);
    for _ in 0..1000 {
        let mut bytes = samples[random.usize(..samples.len())].as_bytes().to_vec();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..bytes.len());
            let end = (start + random.usize(..6)).min(bytes.len());
            let piece = match random.u8(..8) {
                0 => vec![random.u8(..)],
                1..4 => bytes[random.usize(..bytes.len())..]
                    .iter()
                    .copied()
                    .take(random.usize(..12))
                    .collect(),
                _ => pieces[random.usize(..pieces.len())].as_bytes().to_vec(),
            };
            bytes.splice(start..end, piece);
        }
        let report = tyrs::infer(&bytes, &Options::default());
        assert!(
            report.diagnostics.iter().all(|found| found.code != "internal-error"),
            "{}\n{report:?}",
            String::from_utf8_lossy(&bytes)
        );
    }
}
