//! The workbench's grammar, solvers and typing end without a panic.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    tyrs::internal::workbench(text);
});
