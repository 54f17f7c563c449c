#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| firelint::fuzz::design_file(input));
