//! The Haskell grammar and its recovery: every error and fix lies in the text.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let spans = tyrs::internal::syntax_error_spans(text, text.starts_with('>'));
    assert!(spans.into_iter().all(|span| text.get(span).is_some()));
});
