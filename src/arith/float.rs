//! Conversions between big numbers and doubles, without overflow and with known error.

use rug::float::Round;
use rug::{Float, Integer, Rational};

use super::rounding::power_of_two;

/// `x` times 2^exponent. It is exact unless it overflows to infinity or underflows, with error below 2^-1073.
#[inline]
pub(crate) fn scale(x: f64, exponent: i64) -> f64 {
    if (-1022..=1023).contains(&exponent) {
        return x * power_of_two(exponent);
    }
    let exponent = exponent.clamp(-3000, 3000);
    let third = exponent / 3;
    x * power_of_two(third) * power_of_two(third) * power_of_two(exponent - 2 * third)
}

/// The `e` with 2^(e-1) <= |x| < 2^e, for a normal `x`.
#[inline]
pub(crate) fn exponent(x: f64) -> i64 {
    ((x.to_bits() >> 52) & 0x7ff) as i64 - 1022
}

/// The number of bits in |n|.
#[inline]
pub(crate) fn bits(n: &Integer) -> i64 {
    let limbs = n.as_limbs();
    limbs.last().map_or(0, |top| 64 * limbs.len() as i64 - i64::from(top.leading_zeros()))
}

/// `n` times 2^exponent, with relative error below 2 [`UNIT`](super::rounding::UNIT) apart from what [`scale`] loses.
#[inline]
pub(crate) fn scaled_integer(n: &Integer, exponent: i64) -> f64 {
    let magnitude = match *n.as_limbs() {
        [] => 0.0,
        [only] => scale(only as f64, exponent),
        ref limbs @ [.., low, top] => {
            let spare = top.leading_zeros();
            let leading = (((u128::from(top) << 64 | u128::from(low)) << spare) >> 65) as i64;
            scale(leading as f64, exponent + 64 * (limbs.len() as i64 - 1) - i64::from(spare) + 1)
        }
    };
    if n.is_negative() { -magnitude } else { magnitude }
}

/// Rounds `q` to a double in the given direction, also where the result is subnormal or infinite.
pub(crate) fn round_rational(q: &Rational, round: Round) -> f64 {
    let (mut rounded, direction) = Float::with_val_round(53, q, round);
    rounded.subnormalize_ieee_round(direction, round);
    rounded.to_f64_round(round)
}

/// `n` times 2^exponent, exactly.
pub(crate) fn dyadic(n: &Integer, exponent: i64) -> Rational {
    Rational::from(n) << exponent as isize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;

    #[test]
    fn scaled_integers_meet_their_error_bound() {
        let mut rng = Rng::new(1);
        for size in 1..3000 {
            let n = rng.integer(size);
            let shift = 17 - bits(&n);
            let exact = dyadic(&n, shift);
            let error = (Rational::from_f64(scaled_integer(&n, shift)).unwrap() - &exact).abs();
            assert!(error <= exact.abs() * Rational::from_f64(2.0 * crate::arith::rounding::UNIT).unwrap());
        }
    }

    #[test]
    fn rounding_handles_the_ends_of_the_range() {
        let tiny = dyadic(&Integer::from(3), -1076);
        assert_eq!(round_rational(&tiny, Round::Down), 0.0);
        assert_eq!(round_rational(&tiny, Round::Nearest), 5e-324);
        let huge = dyadic(&Integer::from(1), 5000);
        assert_eq!(round_rational(&huge, Round::Down), f64::MAX);
        assert_eq!(round_rational(&huge, Round::Up), f64::INFINITY);
    }
}
