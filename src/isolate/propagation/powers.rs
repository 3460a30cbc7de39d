//! Powers of an interval, and the way back from a power to its base.

use super::expression::{intersection, within_either};
use crate::arith::Interval;
use crate::arith::rounding::relative;

/// Encloses the powers of all numbers in `base`. The exponent is at least 1.
#[inline]
pub(super) fn power(base: Interval, exponent: u32) -> Interval {
    let of_end = |end: f64| power_of_magnitude(end.abs(), exponent);
    match exponent {
        1 => base,
        2 => base.square(),
        _ if exponent.is_multiple_of(2) => {
            Interval::new(of_end(base.lo.max(-base.hi).max(0.0)).lo, of_end(base.magnitude()).hi)
        }
        _ => {
            let signed = |end: f64| if end < 0.0 { -of_end(end) } else { of_end(end) };
            Interval::new(signed(base.lo).lo, signed(base.hi).hi)
        }
    }
}

/// Encloses the power of a number that is not negative, by repeated squaring.
fn power_of_magnitude(x: f64, exponent: u32) -> Interval {
    let (mut lo, mut hi) = (x, x);
    for bit in (0..exponent.ilog2()).rev() {
        (lo, hi) = ((lo * lo).next_down().max(0.0), (hi * hi).next_up());
        if exponent >> bit & 1 == 1 {
            (lo, hi) = ((lo * x).next_down().max(0.0), (hi * x).next_up());
        }
    }
    Interval::new(lo, hi)
}

/// The numbers of `base` whose power lies in `result`.
#[inline]
pub(super) fn narrow_base(base: Interval, exponent: u32, result: Interval) -> Option<Interval> {
    let of_end = |end: f64| root_of_magnitude(end.abs(), exponent);
    if exponent.is_multiple_of(2) {
        let result = intersection(result, Interval::new(0.0, f64::INFINITY))?;
        let roots =
            if exponent == 2 { result.sqrt() } else { Interval::new(of_end(result.lo).lo, of_end(result.hi).hi) };
        return within_either(base, -roots, roots);
    }
    let signed = |end: f64| if end < 0.0 { -of_end(end) } else { of_end(end) };
    intersection(base, Interval::new(signed(result.lo).lo, signed(result.hi).hi))
}

/// Encloses the root of a number that is not negative. Each end is a guess that is checked by taking its power.
fn root_of_magnitude(x: f64, index: u32) -> Interval {
    /// Roots of smaller numbers are not told apart, since their powers would underflow.
    const LEAST: f64 = 1e-280;
    if x == f64::INFINITY {
        return Interval::new(1.0, x);
    }
    let guess = guess_root(x.max(LEAST), index);
    let (lo, hi) = (guess * (1.0 - relative(16)), guess * (1.0 + relative(16)));
    Interval::new(
        if power_of_magnitude(lo, index).hi <= x { lo } else { 0.0 },
        if hi > 0.0 && power_of_magnitude(hi, index).lo >= x { hi } else { f64::INFINITY },
    )
}

/// The root to a few units in the last place, with the same bits on every processor: repeated square roots for the
/// binary digits of 1 / index, and then Newton's method.
fn guess_root(x: f64, index: u32) -> f64 {
    let (mut guess, mut repeated, mut remainder) = (1.0, x, 1u64);
    while (repeated - 1.0).abs() * f64::from(index) > 0.01 {
        (repeated, remainder) = (repeated.sqrt(), 2 * remainder);
        if remainder >= u64::from(index) {
            (guess, remainder) = (guess * repeated, remainder - u64::from(index));
        }
    }
    for _ in 0..3 {
        guess += guess * (x / power_of_magnitude(guess, index).hi - 1.0) / f64::from(index);
    }
    guess
}
