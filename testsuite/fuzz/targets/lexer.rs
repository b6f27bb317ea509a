//! Tokens lie in the text, in order, on character boundaries.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let spans = tyrs::internal::token_spans(text);
    assert!(spans.iter().all(|span| text.get(span.clone()).is_some()));
    assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start));
});
