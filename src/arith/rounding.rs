//! The one account of rounding in doubles. Every error bound in the library is built from the rules here.
//!
//! **The model.** An addition, subtraction, multiplication, division or square root returns its exact result times
//! 1 + d, with |d| at most [`UNIT`]. Where the result underflows, it may instead be off by less than 2^-1073. Where it
//! overflows, it is infinite or NaN, and so is every bound computed from it. A test must therefore be written so that
//! it fails on a NaN, as `value.abs() > error` does.
//!
//! **Counting roundings.** Expand a computation into a sum of terms, each a product or quotient of its inputs. A term
//! that passes through n roundings is multiplied by n factors 1 + d or their inverses, and their product differs from
//! 1 by at most n u / (1 - n u), where u is the unit (Higham, "Accuracy and Stability of Numerical Algorithms", lemma
//! 3.1). [`relative`] bounds that. So if no term passes through more than n roundings, the result is off by at most
//! `relative(n)` times the *size*, which is the sum of the absolute values of the terms.
//!
//! **Bounds are rounded too.** A bound is computed from non-negative numbers by sums and products, so it is its own
//! size, and rounding makes it too small by a tiny fraction at most. [`safe`] adds more than that fraction.
//!
//! **Underflow.** [`safe`] also adds [`UNDERFLOW`], which covers all the underflows of the computation and of its
//! bound, provided that nothing multiplies them afterwards by a large number. Where something does, the caller bounds
//! that number and adds [`amplified_underflow`].
//!
//! A hot loop may keep its values and bounds in any layout. It counts its roundings in a comment and takes the rest
//! from here. All of these functions are inlined, and fold to constants where their arguments are constant.

/// The unit roundoff, 2^-53: rounding to nearest changes a normal double by at most this fraction of itself.
pub(crate) const UNIT: f64 = f64::EPSILON / 2.0;

/// 2^-1000, which covers 2^70 underflows. It is a normal double, so adding it never slows the processor.
pub(crate) const UNDERFLOW: f64 = power_of_two(-1000);

/// 1 + 2^-20, which exceeds 1 / (1 - n u) by a wide margin for every count n up to 2^31. No computation that fits in
/// memory puts one term through more roundings than that.
pub(crate) const SLACK: f64 = 1.0 + power_of_two(-20);

/// 2^exponent, for an exponent in the normal range, from -1022 to 1023.
#[inline(always)]
pub(crate) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// A bound on the relative error of a term that passes through so many roundings.
#[inline(always)]
pub(crate) const fn relative(roundings: usize) -> f64 {
    roundings as f64 * (UNIT * SLACK)
}

/// Makes a true bound of one that was computed in doubles, by sums and products of non-negative numbers.
#[inline(always)]
pub(crate) const fn safe(bound: f64) -> f64 {
    bound * SLACK + UNDERFLOW
}

/// Covers the underflows of a computation that goes on to multiply them by at most 2^`bits`, for `bits` up to 2000.
#[inline(always)]
pub(crate) const fn amplified_underflow(bits: u32) -> f64 {
    UNDERFLOW * power_of_two(bits as i64 / 2) * power_of_two((bits as i64 + 1) / 2)
}

/// The error of a sum of terms, each of which passes through at most so many roundings.
///
/// `size` is the sum of the absolute values of the terms, and `inherited` is the sum of the errors that they came
/// with. Both may be computed in doubles. A sum of n numbers has n - 1 roundings and an inner product of length n has
/// n, in any order of summation. For a single addition, the absolute value of the result may serve as the size.
///
/// The rule also bounds the sum of the errors of many results, given the sum of their sizes.
#[inline(always)]
pub(crate) const fn sum_error(inherited: f64, roundings: usize, size: f64) -> f64 {
    safe(inherited + roundings as f64 * UNIT * size)
}

/// The error of a product, given the absolute value of each factor as stored, and its error.
///
/// Two numbers take one rounding. For two polynomials, pass the sums of the absolute values and of the errors of their
/// coefficients, and the number of products that go into one coefficient. The result then bounds the sum of the errors
/// of the product's coefficients.
#[inline(always)]
pub(crate) const fn product_error((a, a_error): (f64, f64), (b, b_error): (f64, f64), roundings: usize) -> f64 {
    sum_error(a_error * (b + b_error) + a * b_error, roundings, a * b)
}

/// The error of a convex combination, whose exact weights are non-negative and sum to 1.
///
/// It passes on no more than the `worst` error of its terms, and its size is at most the `largest` absolute value
/// among them. Each level of de Casteljau's or de Boor's algorithm adds one rounding if it is `0.5 * (a + b)`, and
/// three if it is `(1.0 - t) * a + t * b` for an exact t between 0 and 1.
#[inline(always)]
pub(crate) const fn convex_error(worst: f64, roundings: usize, largest: f64) -> f64 {
    sum_error(worst, roundings, largest)
}

/// The value of a finite double, for tests of error bounds.
#[cfg(test)]
pub(crate) fn exact(x: f64) -> rug::Rational {
    rug::Rational::from_f64(x).expect("a finite double")
}

/// Whether `value` is within `error` of `truth`, for tests of error bounds.
#[cfg(test)]
pub(crate) fn is_within(value: f64, error: f64, truth: &rug::Rational) -> bool {
    (exact(value) - truth).abs() <= error
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::arith::Rng;
    use crate::arith::float::scale;

    /// A double between 1 and 2, times a power of two.
    fn draw(rng: &mut Rng, exponent: i64) -> f64 {
        scale(f64::from_bits(1f64.to_bits() | rng.word() >> 12), exponent)
    }

    #[test]
    fn the_slack_covers_the_largest_count() {
        let count = 1usize << 31;
        let first_order = exact(UNIT) * count;
        let true_bound = first_order.clone() / (1 - first_order);
        assert!(true_bound <= relative(count));
        assert!((1 - true_bound) * exact(safe(1.0)) >= 1);
    }

    #[test]
    fn a_sum_that_loses_a_whole_unit_at_each_step_is_just_within_its_bound() {
        for count in [1, 2, 10, 1000] {
            let sum = (0..count).fold(1.0, |sum, _| sum + UNIT);
            let (truth, error) = (1 + exact(UNIT) * count, sum_error(0.0, count, sum));
            assert!(is_within(sum, error, &truth) && !is_within(sum, 0.999 * error, &truth));
        }
    }

    #[test]
    fn products_of_inexact_factors_are_within_their_bound_down_to_underflow() {
        let mut rng = Rng::new(1);
        for round in 0..4000 {
            let exponent = -(rng.below(560) as i64);
            let (a, b) = (draw(&mut rng, exponent), draw(&mut rng, exponent));
            let [a_error, b_error] =
                [a, b].map(|x| if round % 2 == 0 { 0.0 } else { scale(x, -(rng.below(60) as i64)) });
            let truth = (exact(a) + exact(a_error)) * (exact(b) + exact(b_error));
            assert!(is_within(a * b, product_error((a, a_error), (b, b_error), 1), &truth));
        }
    }

    #[test]
    fn de_casteljau_steps_are_within_their_bound() {
        let mut rng = Rng::new(2);
        for levels in (1..6).cycle().take(1000) {
            let t = draw(&mut rng, -3);
            let mut values: Vec<f64> = (0..=levels).map(|_| draw(&mut rng, 0)).collect();
            let mut truths: Vec<Rational> = values.iter().map(|&x| exact(x)).collect();
            let largest = values.iter().copied().fold(0.0, f64::max);
            for _ in 0..levels {
                values = values.windows(2).map(|pair| (1.0 - t) * pair[0] + t * pair[1]).collect();
                truths = truths.windows(2).map(|pair| (1 - exact(t)) * &pair[0] + exact(t) * &pair[1]).collect();
            }
            assert!(is_within(values[0], convex_error(0.0, 3 * levels, largest), &truths[0]));
        }
    }

    #[test]
    fn an_underflow_that_is_multiplied_afterwards_is_covered() {
        let (tiny, huge) = (power_of_two(-540), power_of_two(801));
        let (value, truth) = (tiny * tiny * huge, exact(tiny) * exact(tiny) * exact(huge));
        assert!(!is_within(value, safe(0.0), &truth) && is_within(value, amplified_underflow(801), &truth));
        assert_eq!(amplified_underflow(801), UNDERFLOW * huge);
    }
}
