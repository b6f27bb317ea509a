use crate::project::report::Report;
use crate::project::{Analysis, Content, Input, Isolated, Session, Settings, Task};

#[test]
fn a_panic_costs_only_its_own_file() {
    let input = |(name, text): (&str, &str)| Input {
        path: name.into(),
        content: Content::Given(text.into()),
    };
    let inputs = [("a.hs", "a = 'a'"), ("b.hs", "boom = 'b'"), ("c.hs", "c = not 'c'")].map(input);
    let visit =
        |analysis: &Analysis<'_>, _: &mut Vec<_>| assert!(!analysis.text().contains("boom"));
    let settings = Settings { language: None, extensions: Vec::new(), search: Vec::new() };
    let mut codes = Vec::new();
    let finished = Session::new(&Isolated, settings).run(
        inputs.into(),
        &Task { query: None, visit: &visit },
        |outcome| {
            codes.push(
                Report::new(&outcome, Vec::new()).diagnostics.first().map(|found| found.code),
            );
            Ok::<(), ()>(())
        },
    );
    assert_eq!(
        (finished, codes),
        (Ok(()), vec![None, Some("internal-error"), Some("type-mismatch")])
    );
}
