//! Any bytes as a problem file. What is read must print and read back, and then be solved or refused.
#![no_main]

mod common;

use common::{answered, context};
use zeroset::{Polynomial, Problem, SolveOptions, solve};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let ctx = context();
    let Some(problem) = answered(Problem::parse(bytes, &ctx)) else { return };
    for poly in problem.polynomials() {
        let text = poly.to_text(problem.variables()).expect("the names were read");
        assert_eq!(&Polynomial::parse(&text, problem.variables()).expect("printed text is valid"), poly);
    }
    if problem.variables().len() <= 3 {
        answered(solve(problem.polynomials(), problem.domain(), &SolveOptions::new(), &ctx));
    }
});
