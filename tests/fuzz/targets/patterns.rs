#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ll1_fuzz::patterns(bytes));
