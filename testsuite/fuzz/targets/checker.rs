//! From bytes to a report, and on to an explanation, without a panic.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let report = tyrs::infer(bytes, &tyrs::Options::default());
    assert!(report.diagnostics.iter().all(|found| found.code != "internal-error"));
    if let Ok(text) = str::from_utf8(bytes)
        && report.verdict != tyrs::Verdict::Unsupported
        && let Some(name) = text.lines().last().and_then(|line| line.split(' ').next())
    {
        tyrs::internal::explanation(text, name, bytes.len() % 2 == 0);
    }
});
