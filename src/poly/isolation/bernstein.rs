//! The Bernstein coefficients of a polynomial on a span of numbers that are not negative, as doubles with error bounds.
//!
//! The coefficients are scaled by a power of two that puts the largest near the top of the range of doubles. One that
//! is too small for that range is left with the error of an underflow, which is never multiplied by more than 1.

use rug::{Assign, Integer};

use super::evaluator::Term;
use super::wide::Wide;
use super::{Dyadic, Evaluator, Span, bit_length};
use crate::Result;
use crate::arith::float::{bits, exponent, scale, scaled_integer};
use crate::arith::rounding::sum_error;
use crate::arith::simd::vectorized;
use crate::context::Budget;

/// A value, and a bound on its error.
pub(super) type Coefficient = [f64; 2];

/// The exponent of the largest coefficient.
const TOP: i64 = 900;

/// The octaves from there down to an underflow.
const RANGE: i64 = 1900;

/// An expansion in integers is accurate to this many bits of the values at the ends of its span.
const GUARD_BITS: i64 = 80;

/// Work that takes degree^2 steps tells the budget after so many rows.
const ROWS_BETWEEN_POLLS: usize = 64;

/// Expands in doubles alone. The errors are relative to the size of the terms, so cancellation leaves only noise.
/// The lower end of the span is zero, or far enough above it that its ratio to the upper one does not underflow.
pub(super) fn in_doubles(poly: &Evaluator, [lo, hi]: &Span) -> Result<Vec<Coefficient>> {
    let (lo, hi) = (Wide::from_dyadic(lo), Wide::from_dyadic(hi));
    let (mut power, mut terms) = (Wide::ONE, vec![(0.0, i64::MIN / 4); poly.degree() + 1]);
    for term in poly.terms().iter().rev() {
        power = power.times(hi.raised(term.gap));
        terms[term.power] = (term.rounded.hi * power.hi, term.rounded.exponent + power.exponent);
    }
    let top = terms.iter().map(|term| term.1).max().unwrap_or(0);
    let powers: Vec<f64> = terms.iter().map(|&(mantissa, exponent)| scale(mantissa, exponent + TOP - top)).collect();
    from_powers(&powers, poly.degree(), scale(lo.hi / hi.hi, lo.exponent - hi.exponent), 0.0, poly.budget())
}

/// The coefficients of the given degree on the span from `start` to 1, by Horner's rule in the Bernstein basis.
///
/// The coefficients of the `powers`, and `start`, come with four roundings each, and the former with errors whose sum
/// is `inherited`. Each level adds ten: four from `start`, four from its weight and the product, and two from sums.
fn from_powers(powers: &[f64], degree: usize, start: f64, inherited: f64, budget: &Budget) -> Result<Vec<Coefficient>> {
    /// Multiplies by x, which raises the degree by one, and adds a constant. Both rows start with a spare zero.
    #[inline(always)]
    fn step(old: &[f64], new: &mut [f64], counts: &[f64], start: f64, constant: f64) {
        let (length, level) = (counts.len(), counts[counts.len() - 1]);
        let share = 1.0 / level.max(1.0);
        let (left, before, same, new) = (start * share, &old[..length], &old[1..=length], &mut new[1..=length]);
        for k in 0..length {
            new[k] = constant + (left * (level - counts[k]) * same[k] + share * counts[k] * before[k]);
        }
    }
    let mut memory = vec![0.0; 5 * (degree + 2)];
    let mut rows = memory.chunks_exact_mut(degree + 2);
    let [counts, mut values, mut next_values, mut sizes, mut next_sizes] =
        std::array::from_fn(|_| rows.next().expect("there are five rows"));
    counts.iter_mut().zip(0u32..).for_each(|(count, k)| *count = k.into());
    vectorized(
        #[inline(always)]
        || -> Result<()> {
            for (power, &constant) in powers.iter().enumerate().rev() {
                if power % ROWS_BETWEEN_POLLS == 0 {
                    budget.spend(((degree - power + 20) * ROWS_BETWEEN_POLLS.min(powers.len()) / 2) as u64)?;
                }
                let counts = &counts[..=degree - power];
                step(values, next_values, counts, start, constant);
                step(sizes, next_sizes, counts, start, constant.abs());
                std::mem::swap(&mut values, &mut next_values);
                std::mem::swap(&mut sizes, &mut next_sizes);
            }
            Ok(())
        },
    )?;
    let bounded = |(&value, &size): (&f64, &f64)| [value, sum_error(inherited, 10 * powers.len() + 4, size)];
    Ok(values[1..].iter().zip(&sizes[1..]).map(bounded).collect())
}

/// Expands in fixed point, with as many bits as cancel at the ends of the span.
///
/// With d the degree, h the upper end and r the width over h, it forms p(h y), moves it to y = 1 + s by additions, and
/// puts s = -r t. Each coefficient of p(h y) is off by less than 2 units. The additions make that 2 C(d + 1, k + 1) in
/// the k-th, and those times r^k sum to at most 2 (d + 1) (1 + r)^d. The later cuts, the rounded powers of r and the
/// terms that are left out add less than as much again. A Bernstein coefficient is a sum of the coefficients in t with
/// weights between 0 and 1, so that sum bounds its error too. A span from zero needs only the first step.
pub(super) fn in_integers(poly: &mut Evaluator, [lo, hi]: &Span) -> Result<Vec<Coefficient>> {
    let (degree, budget, ends) = (poly.degree(), poly.budget(), [poly.value(lo)?, poly.value(hi)?]);
    let (log_size, log_degree) = (ends[1].log_size, bit_length(degree));
    let heights = ends.iter().filter(|end| end.sign().is_ne()).map(|end| end.exponent);
    let lowest = heights.clone().min().zip(heights.max()).map(|(low, high)| low.max(high - RANGE));

    let (start, end, _) = lo.aligned(hi);
    let width = Integer::from(&end - &start);
    // log2(1 + r) is below both 1 and 1.5 r.
    let ratio = scaled_integer(&width, -bits(&end)) / scaled_integer(&end, -bits(&end));
    let growth = if lo.is_zero() { 0 } else { (degree as f64 * (1.5 * ratio).min(1.0)) as i64 + 1 };
    let noise = growth + log_degree + 3;
    let unit = lowest.unwrap_or(log_size - 2 * degree as i64) - GUARD_BITS - noise;
    let precision = log_size - unit + log_degree + 4;
    let room = precision as usize + 2 * degree;
    budget.reserve(room as f64 * degree as f64 / 8.0, "isolating the real roots of a polynomial")?;

    let mut list = stretched(poly.terms(), hi, unit, precision, room, budget)?;
    if lo.is_zero() {
        return from_integer_powers(list, noise, budget);
    }
    // The k-th term is at most the size times (d r)^k, so on a narrow span a few terms do.
    let decay = bits(&end) - bits(&width) - 1 - log_degree;
    let count = if decay > 0 { (((log_size - unit + 1) / decay) as usize + 1).min(degree + 1) } else { degree + 1 };
    translate(&mut list, count, budget)?;
    list.truncate(count);
    let places = precision + bits(&end);
    let (ratio, mut power) = (Dyadic::new(-((width << places as usize) / &end), -places), Dyadic::new(1.into(), 0));
    for c in &mut list[1..] {
        budget.spend(100 + (precision as u64 / 64).pow(2))?;
        power.multiply(&ratio, precision);
        *c *= power.mantissa();
        *c <<= power.exponent() as isize;
    }
    let mut coefficients = if 4 * count <= degree {
        let shift = TOP - list.iter().map(bits).fold(noise, i64::max);
        let powers: Vec<f64> = list.iter().map(|c| scaled_integer(c, shift)).collect();
        from_powers(&powers, degree, 0.0, scale(1.0, noise + shift), budget)?
    } else {
        list.resize(degree + 1, Integer::new());
        from_integer_powers(list, noise, budget)?
    };
    coefficients.reverse();
    Ok(coefficients)
}

/// The coefficients of p(factor y) in units of 2^unit, lowest power first, each with memory for `room` bits.
fn stretched(
    terms: &[Term],
    factor: &Dyadic,
    unit: i64,
    precision: i64,
    room: usize,
    budget: &Budget,
) -> Result<Vec<Integer>> {
    let mut list: Vec<Integer> = (0..=terms[0].power).map(|_| Integer::with_capacity(room)).collect();
    let (mut power, mut product) = (Dyadic::new(1.into(), 0), Integer::new());
    for term in terms.iter().rev() {
        budget.spend(100 + (precision / 64) as u64 * (1 + term.rounded.exponent as u64 / 64))?;
        match term.gap {
            1 => power.multiply(factor, precision),
            gap => power.multiply(&factor.raised(gap, precision).0, precision),
        };
        product.assign(&*term.magnitude * power.mantissa());
        if term.is_negated {
            product = -product;
        }
        list[term.power].assign(&product << (power.exponent() - unit) as isize);
    }
    Ok(list)
}

/// Makes the first `count` coefficients of p(x) those of p(x + 1).
fn translate(list: &mut [Integer], count: usize, budget: &Budget) -> Result<()> {
    for start in 0..count {
        budget.spend((list.len() - start) as u64 * (8 + bits(&list[(start + list.len()) / 2]) as u64 / 128))?;
        for i in (start + 1..list.len()).rev() {
            let (low, high) = list.split_at_mut(i);
            low[i - 1] += &high[0];
        }
    }
    Ok(())
}

/// The coefficients on the span from 0 to 1, from those of the powers, whose errors sum to at most 2^noise.
fn from_integer_powers(mut list: Vec<Integer>, noise: i64, budget: &Budget) -> Result<Vec<Coefficient>> {
    let degree = list.len() - 1;
    // This gives each Bernstein coefficient times its binomial coefficient, the last first.
    list.reverse();
    translate(&mut list, degree, budget)?;
    let (mut binomial, mut shift, mut quotients) = (1.0, 0, Vec::with_capacity(degree + 1));
    for (k, c) in list.iter().rev().enumerate() {
        quotients.push((scaled_integer(c, -bits(c)) / binomial, bits(c) - shift));
        binomial = binomial * (degree - k).max(1) as f64 / (k + 1) as f64;
        (binomial, shift) = (scale(binomial, -exponent(binomial)), shift + exponent(binomial));
    }
    let shift = TOP - quotients.iter().map(|quotient| quotient.1).fold(noise, i64::max);
    // Two roundings for each step to the binomial coefficient, and three for the quotient.
    let bounded = |value: f64| [value, sum_error(scale(1.0, noise + shift), 2 * degree + 3, value.abs())];
    Ok(quotients.iter().map(|&(mantissa, exponent)| bounded(scale(mantissa, exponent + shift))).collect())
}

/// Halves the span by de Casteljau's algorithm. It leaves the right half in `coefficients`, and returns the left.
pub(super) fn split(coefficients: &mut [Coefficient], budget: &Budget) -> Result<Vec<Coefficient>> {
    let length = coefficients.len();
    // Each level rounds once. Averaging the absolute values along with the errors bounds that.
    for [value, error] in coefficients.iter_mut() {
        *error = sum_error(*error, length, value.abs());
    }
    let mut left = Vec::with_capacity(length);
    vectorized(
        #[inline(always)]
        || -> Result<()> {
            for level in (0..length).rev() {
                if level % ROWS_BETWEEN_POLLS == 0 {
                    budget.spend(((level + 40) * ROWS_BETWEEN_POLLS.min(length) / 4) as u64)?;
                }
                left.push(coefficients[0]);
                let row = coefficients[..=level].as_flattened_mut();
                for i in 0..row.len() - 2 {
                    row[i] = 0.5 * (row[i] + row[i + 2]);
                }
            }
            Ok(())
        },
    )?;
    Ok(left)
}

/// An unproved estimate of the only root, between 0 and 1: the control polygon's, improved by Newton's method.
pub(super) fn estimate_root(coefficients: &[Coefficient]) -> Option<f64> {
    let degree = coefficients.len() - 1;
    let crossing = coefficients.windows(2).position(|pair| (pair[0][0] < 0.0) != (pair[1][0] < 0.0))?;
    // Horner's rule below grows with t / (1 - t), so it starts from the nearer end, and from a small scale.
    let is_reversed = 2 * crossing >= degree;
    let (before, after) = (coefficients[crossing][0], coefficients[crossing + 1][0]);
    let weight = scale(1.0, (-100 - exponent(before - after)).clamp(-1000, 900));
    let oriented = |t: f64| if is_reversed { 1.0 - t } else { t };
    let at = |k: usize| weight * coefficients[if is_reversed { degree - k } else { k }][0];
    let mut t = oriented((crossing as f64 + before / (before - after)) / degree as f64);
    for _ in 0..5 {
        // A common multiple of the two values that de Casteljau's last level combines.
        let (odds, mut left, mut right) = (t / (1.0 - t), 0.0, 0.0);
        for k in (0..degree).rev() {
            let factor = odds * (degree - 1 - k) as f64 / (k + 1) as f64;
            (left, right) = (left * factor + at(k), right * factor + at(k + 1));
        }
        let step = (t + left / (right - left)) / degree as f64;
        if !(0.0..1.0).contains(&(t - step)) {
            break;
        }
        t -= step;
        if step.abs() < 1e-5 {
            break;
        }
    }
    Some(oriented(t))
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::super::evaluator::tests::near_root;
    use super::*;
    use crate::Context;
    use crate::arith::Rng;
    use crate::arith::rounding::exact;
    use crate::poly::UPoly;

    fn exact_coefficients(poly: &UPoly, lo: &Rational, hi: &Rational) -> Vec<Rational> {
        let mut row: Vec<Rational> = Vec::new();
        for c in poly.coefficients().iter().rev() {
            let level = row.len();
            let share = |k: usize, end: &Rational, count: usize| {
                row.get(k).map_or(Rational::new(), |old| Rational::from((count, level)) * end * old)
            };
            row = (0..=level).map(|k| share(k, lo, level - k) + share(k.wrapping_sub(1), hi, k) + c).collect();
        }
        row
    }

    /// The largest ratio of an error to its bound, for the power of two that fits best.
    fn worst_ratio(found: &[Coefficient], truths: &[Rational]) -> Option<f64> {
        let pairs = || found.iter().zip(truths);
        let ([value, _], truth) = pairs().find(|([value, error], _)| value.abs() > 100.0 * error)?;
        let factor = exact(*value) / truth * exact(1.5);
        let rough = bits(factor.numer()) - bits(factor.denom());
        let shift = (rough - i64::from((factor >> rough as isize) < 1)) as isize;
        let ratio = |([value, error], truth): (&Coefficient, &Rational)| {
            ((exact(*value) - (truth.clone() << shift)).abs() / exact(*error)).to_f64()
        };
        pairs().map(ratio).reduce(f64::max)
    }

    #[test]
    fn expansions_and_their_halves_keep_their_bounds_and_come_near_them() {
        let (ctx, mut rng) = (Context::new(), Rng::new(2));
        let (budget, mut nearest) = (ctx.budget(), [0.0f64; 3]);
        for round in 0..90 {
            let (poly, hi) = near_root(&mut rng);
            let depth = [0u32, 1, 3, 30, 140][round % 5];
            let lo = Dyadic::new(hi.mantissa() * ((Integer::from(1) << depth) - 1u8), hi.exponent() - i64::from(depth));
            let (low, high) = (lo.to_rational(), hi.to_rational());
            let (truths, span, mut evaluator) =
                (exact_coefficients(&poly, &low, &high), [lo, hi], Evaluator::of(&poly, &budget));
            let mut precise = in_integers(&mut evaluator, &span).unwrap();
            let ratios = [
                worst_ratio(&in_doubles(&evaluator, &span).unwrap(), &truths),
                Some(worst_ratio(&precise, &truths).expect("the integers resolve a coefficient")),
                worst_ratio(
                    &split(&mut precise, &budget).unwrap(),
                    &exact_coefficients(&poly, &low, &((high + &low) / 2u8)),
                ),
            ];
            for (nearest, ratio) in nearest.iter_mut().zip(ratios) {
                *nearest = nearest.max(ratio.unwrap_or(0.0));
            }
        }
        assert!(nearest.iter().all(|ratio| (0.01..=1.0).contains(ratio)), "{nearest:?}");
    }
}
