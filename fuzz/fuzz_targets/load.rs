//! Any text as a saved value. It gets a true checksum first, so that the checks behind that one are reached.
#![no_main]

mod common;

use common::{answered, context};
use zeroset::{ComplexNumber, Number, Point, Rur};

libfuzzer_sys::fuzz_target!(|body: &str| {
    let ctx = context();
    let words: String = body
        .split_ascii_whitespace()
        .take_while(|word| *word != "end")
        .chain(["end"])
        .flat_map(|word| [word, " "])
        .collect();
    let sum =
        words.bytes().fold(0xcbf29ce484222325u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100000001b3));
    let text = format!("{words}{sum:016x}");
    answered(Point::load(body, &ctx));
    answered(Point::load(&text, &ctx).and_then(|point| point.nearest(&ctx)));
    answered(Number::load(&text, &ctx).and_then(|number| number.nearest(&ctx)));
    answered(ComplexNumber::load(&text, &ctx));
    answered(Rur::load(&text, &ctx).and_then(|rur| rur.points(&ctx)));
});
