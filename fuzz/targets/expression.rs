#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| firelint::fuzz::expression(input));
