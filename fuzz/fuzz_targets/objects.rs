//! Any bytes as knots, control points and analytic surfaces, with every question that they can be asked.
#![no_main]

#[path = "../../tests/suite/splines/arbitrary.rs"]
mod arbitrary;
#[expect(dead_code, reason = "the reader has its own test of errors")]
mod common;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    arbitrary::exercise(bytes, &common::context());
});
