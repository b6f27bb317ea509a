//! Layout ends, keeps the tokens in order, and adds only a few for each.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let tokens = tyrs::internal::token_spans(text).len();
    for nondecreasing in [false, true] {
        let mut spans = tyrs::internal::laid_out_spans(text, nondecreasing);
        assert!(spans.len() <= 4 * tokens + 4);
        spans.retain(|span| !span.is_empty());
        assert!(spans.is_sorted_by_key(|span| span.start));
    }
});
