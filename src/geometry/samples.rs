//! Numbers and nets for the tests of error bounds. Every bit of them is in use, so that each operation rounds.

use rug::Rational;

use super::net::{Basis, Net};
use crate::arith::Rng;

pub(super) fn exact(x: f64) -> Rational {
    Rational::from_f64(x).expect("the number is finite")
}

/// Between 1 and 2.
pub(super) fn draw(rng: &mut Rng) -> f64 {
    1.0 + rng.below(1 << 52) as f64 * f64::EPSILON
}

/// A net in space, whose numbers are no doubles if `divisor` is no power of two.
pub(super) fn net(rng: &mut Rng, basis: Basis, divisor: u32, is_rational: bool) -> Net {
    let mut point =
        |_| std::array::from_fn(|lane| if lane < 3 || is_rational { exact(draw(rng)) / divisor } else { 1.into() });
    Net::from_exact(basis, 3, basis.indices().map(&mut point).collect())
}

/// Whether a double is within an error of the truth.
pub(super) fn holds(value: f64, error: f64, truth: &Rational) -> bool {
    (exact(value) - truth).abs() <= error
}
