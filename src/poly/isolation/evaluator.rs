//! The value of a polynomial at a point, with a certain sign, at no more precision than that takes.
//!
//! Only the non-zero terms are kept, and a gap between powers is crossed by squaring. Errors are measured against the
//! *size*, which is the sum of the absolute values of the terms.

use std::borrow::Cow;
use std::cmp::Ordering;

use rug::{Assign, Integer};

use super::wide::Wide;
use super::{Dyadic, Span, bit_length};
use crate::Result;
use crate::arith::float::{bits, exponent, scale, scaled_integer};
use crate::arith::rounding::{UNIT, power_of_two, safe};
use crate::arith::{two_product, two_sum};
use crate::context::Budget;
use crate::poly::UPoly;

/// The bits of a value that is computed with integers. They steer the search for a root.
const STEERING_BITS: i64 = 24;

/// Horner's rule in integers carries up to this many needless bits, so that it seldom has to shift.
const SPARE_BITS: i64 = 128;

pub(super) struct Term<'a> {
    pub(super) power: usize,
    /// The distance to the next lower power, or to zero.
    pub(super) gap: usize,
    /// The coefficient, or its negative.
    pub(super) magnitude: Cow<'a, Integer>,
    pub(super) is_negated: bool,
    /// The coefficient, with its true sign.
    pub(super) rounded: Wide,
}

/// A non-zero polynomial, ready to be evaluated under a budget.
pub(crate) struct Evaluator<'a> {
    /// The highest power comes first.
    terms: Vec<Term<'a>>,
    budget: &'a Budget<'a>,
    /// The bits that cancelled in the latest value. The next point is usually near, and needs about as many.
    cancellation: i64,
    sum: Integer,
    addend: Integer,
}

/// A value of `mantissa` times 2^`exponent`, to within a quarter of that. It is zero only if the true value is.
#[derive(Clone, Copy)]
pub(crate) struct Value {
    /// Zero, or between 1/2 and 1 in absolute value.
    pub(super) mantissa: f64,
    pub(super) exponent: i64,
    /// The size is below 2 to this power.
    pub(super) log_size: i64,
}

/// A value, a bound on its error and the size, all times 2^`exponent`.
struct Estimate {
    value: f64,
    error: f64,
    size: f64,
    exponent: i64,
}

impl Term<'_> {
    pub(super) fn is_negative(&self) -> bool {
        self.rounded.hi < 0.0
    }
}

impl Value {
    pub(crate) fn sign(self) -> Ordering {
        self.mantissa.partial_cmp(&0.0).expect("a mantissa is finite")
    }

    /// Whether a polynomial with this value at the upper end of `span`, which is not negative, has no root in it.
    ///
    /// On the span the k-th derivative is at most (degree / hi)^k times the size at hi. The change of the value is
    /// bounded by the first derivative, or by the second if the first is known to vanish in the span (`order` 2).
    pub(super) fn rules_out_root(self, [lo, hi]: &Span, degree: usize, order: i64) -> bool {
        let reach = || lo.log_distance(hi) + bit_length(degree) - (hi.top() - 1);
        self.sign().is_ne() && (lo == hi || self.exponent - 2 >= self.log_size + order * reach())
    }
}

impl Estimate {
    fn log_size(&self) -> i64 {
        self.exponent + exponent(safe(self.size))
    }
}

impl<'a> Evaluator<'a> {
    /// From the powers, falling, and the non-zero coefficients.
    pub(crate) fn new(terms: impl Iterator<Item = (usize, Cow<'a, Integer>)>, budget: &'a Budget<'a>) -> Self {
        let mut list: Vec<Term> = Vec::with_capacity(terms.size_hint().1.unwrap_or(0));
        for (power, magnitude) in terms {
            if let Some(higher) = list.last_mut() {
                higher.gap -= power;
            }
            let rounded = Wide::from_integer(&magnitude);
            list.push(Term { power, gap: power, magnitude, is_negated: false, rounded });
        }
        Self { terms: list, budget, cancellation: 0, sum: Integer::new(), addend: Integer::new() }
    }

    pub(crate) fn of(poly: &'a UPoly, budget: &'a Budget<'a>) -> Self {
        let terms = poly.coefficients().iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        Self::new(terms.map(|(power, c)| (power, Cow::Borrowed(c))), budget)
    }

    pub(super) fn budget(&self) -> &'a Budget<'a> {
        self.budget
    }

    pub(super) fn terms(&self) -> &[Term<'a>] {
        &self.terms
    }

    pub(super) fn degree(&self) -> usize {
        self.terms[0].power
    }

    pub(super) fn lowest_power(&self) -> usize {
        self.terms[self.terms.len() - 1].power
    }

    /// The sign changes of the coefficients, which bound the number of positive roots.
    pub(super) fn sign_changes(&self) -> usize {
        self.terms.windows(2).filter(|pair| pair[0].is_negative() != pair[1].is_negative()).count()
    }

    /// Replaces p(x) by p(-x).
    pub(super) fn mirror(&mut self) {
        for term in self.terms.iter_mut().filter(|term| term.power % 2 == 1) {
            term.is_negated = !term.is_negated;
            (term.rounded.hi, term.rounded.lo) = (-term.rounded.hi, -term.rounded.lo);
        }
    }

    /// The derivative of a polynomial that is not constant, divided by the highest power of x that divides it.
    pub(super) fn reduced_derivative(&self) -> Self {
        let kept = &self.terms[..self.terms.len() - usize::from(self.lowest_power() == 0)];
        let lowest = kept[kept.len() - 1].power;
        let terms = kept.iter().map(|term| {
            let factor = if term.is_negated { -(term.power as i64) } else { term.power as i64 };
            (term.power - lowest, Cow::Owned(Integer::from(&*term.magnitude * factor)))
        });
        Self::new(terms, self.budget)
    }

    pub(crate) fn value(&mut self, x: &Dyadic) -> Result<Value> {
        let estimate = self.in_doubles(x)?;
        let (value, log_size) = (estimate.value, estimate.log_size());
        if value.abs() > 4.0 * estimate.error {
            let (mantissa, exponent) = (scale(value, -exponent(value)), estimate.exponent + exponent(value));
            return Ok(Value { mantissa, exponent, log_size });
        }
        let (unit, length) = (self.resolve(x, log_size, STEERING_BITS)?, bits(&self.sum));
        Ok(Value { mantissa: scaled_integer(&self.sum, -length), exponent: unit + length, log_size })
    }

    /// The absolute value, with a relative error below 2^-accuracy.
    pub(super) fn magnitude(&mut self, x: &Dyadic, accuracy: i64) -> Result<Dyadic> {
        let log_size = self.in_doubles(x)?.log_size();
        let unit = self.resolve(x, log_size, accuracy)?;
        Ok(Dyadic::new(Integer::from(self.sum.abs_ref()), unit))
    }

    /// Horner's rule with the rounding errors carried along (Graillat, Langlois and Louvet, "Compensated Horner scheme").
    ///
    /// With M the size so far and u the unit, the carry is at most 4 k u M after k terms. The k-th step rounds it three
    /// times and drops its product with the low part of x, and the other errors of the step are within 7 u^2 M. Over n
    /// terms that sums to less than 8 (n + 1)^2 u^2 M, and the powers of x add 10 u^2 M times the degree. The size
    /// stays above 2^-301, so underflows and the floor on a coefficient's weight are far smaller.
    fn in_doubles(&self, x: &Dyadic) -> Result<Estimate> {
        let count = self.terms.len();
        self.budget.spend(60 + 4 * count as u64)?;
        if x.is_zero() {
            let Wide { hi, exponent, .. } = self.terms[count - 1].rounded;
            let value = if self.lowest_power() == 0 { hi } else { 0.0 };
            return Ok(Estimate { value, error: safe(2.0 * UNIT), size: hi.abs(), exponent });
        }
        let x = Wide::from_dyadic(x);
        let (mut sum, mut carry, mut size, mut unit) = (0.0, 0.0, 0.0, self.terms[0].rounded.exponent);
        let (mut gap, mut step) = (1, x);
        for term in &self.terms {
            let coefficient = term.rounded;
            if size < power_of_two(-300) || coefficient.exponent > unit + 300 {
                let shift = exponent(size).max(coefficient.exponent - unit);
                (sum, carry, size) = (scale(sum, -shift), scale(carry, -shift), scale(size, -shift));
                unit += shift;
            }
            let weight = power_of_two((coefficient.exponent - unit).max(-700));
            let (total, lost) = two_sum(sum, coefficient.hi * weight);
            (sum, carry) = (total, carry + (lost + coefficient.lo * weight));
            size += coefficient.hi.abs() * weight;
            if term.gap == 0 {
                break;
            }
            if term.gap != gap {
                (gap, step) = (term.gap, x.raised(term.gap));
            }
            let (product, lost) = two_product(sum, step.hi);
            (sum, carry) = (product, carry * step.hi + (lost + sum * step.lo));
            (size, unit) = (size * step.hi.abs(), unit + step.exponent);
        }
        let roundings = 8.0 * (count + 1) as f64 * (count + 1) as f64 + 10.0 * self.degree() as f64;
        let value: f64 = sum + carry;
        Ok(Estimate { value, error: safe(UNIT * (roundings * UNIT * size + value.abs())), size, exponent: unit })
    }

    /// Leaves the value in `sum`, with a relative error below 2^-accuracy, and returns the exponent of its unit.
    fn resolve(&mut self, x: &Dyadic, log_size: i64, accuracy: i64) -> Result<i64> {
        if x.is_zero() {
            let last = &self.terms[self.terms.len() - 1];
            self.sum.assign(&*last.magnitude * u8::from(last.power == 0));
            return Ok(0);
        }
        let noise = bit_length(2 * self.terms.len() + 1);
        let mut precision = self.cancellation.max(bits(x.mantissa())).max(64) + accuracy + noise + 48;
        loop {
            self.budget.reserve(precision as f64, "evaluating a polynomial near a root")?;
            let (unit, is_exact) = self.in_integers(x, log_size, precision)?;
            let cancellation = if self.sum.is_zero() { precision } else { log_size - bits(&self.sum) - unit };
            let reached = precision - cancellation - noise - 2;
            if is_exact || reached >= accuracy {
                self.cancellation = if self.sum.is_zero() { self.cancellation } else { cancellation };
                return Ok(unit);
            }
            precision += if reached > 0 { accuracy - reached + 8 } else { precision };
        }
    }

    /// Horner's rule on integers from which the bits that cannot matter are cut. It leaves the value in `sum`, and
    /// returns the exponent of its unit and whether nothing was lost.
    ///
    /// Each of the n terms makes at most two cuts, each worth less than 2^(log_size - precision) in the result, and
    /// all the powers of x together lose less than that. So the error is below 2 n + 1 times it.
    fn in_integers(&mut self, x: &Dyadic, log_size: i64, precision: i64) -> Result<(i64, bool)> {
        // An upper bound on 512 log2 |x|, which needs no logarithm.
        let leading = safe(scaled_integer(x.mantissa(), -bits(x.mantissa())).abs());
        let log_x = 512 * x.top() + exponent((0..9).fold(leading, |power, _| power * power));
        let power_precision = precision + bit_length(self.degree()) + 4;
        let work = 30 + (precision / 64) as u64 * (2 + bits(x.mantissa()).min(4096) as u64 / 64) / 2;
        let survives = |n: &Integer, cut: i64| n.find_one(0).is_none_or(|zeros| i64::from(zeros) >= cut);

        let (mut unit, mut is_exact, mut gap, mut step) = (0, true, 1, Cow::Borrowed(x));
        self.sum.assign(0);
        for (index, term) in self.terms.iter().enumerate() {
            if index % 16 == 0 {
                self.budget.spend(work * (self.terms.len() - index).min(16) as u64)?;
            }
            // An error made here is later multiplied by x^power.
            let allowed = log_size - precision - ((term.power as i64 * log_x + 511) >> 9);
            if unit < allowed - SPARE_BITS {
                is_exact = is_exact && survives(&self.sum, allowed - unit);
                self.sum >>= (allowed - unit) as usize;
                unit = allowed;
            } else if unit > allowed.max(0) {
                self.sum <<= (unit - allowed.max(0)) as usize;
                unit = allowed.max(0);
            }
            is_exact = is_exact && survives(&term.magnitude, unit);
            self.addend.assign(&*term.magnitude << -unit as isize);
            if term.is_negated {
                self.sum -= &self.addend;
            } else {
                self.sum += &self.addend;
            }
            if term.gap == 0 {
                break;
            }
            if term.gap != gap {
                let (power, is_whole) = x.raised(term.gap, power_precision);
                (gap, step, is_exact) = (term.gap, Cow::Owned(power), is_exact && is_whole);
            }
            self.sum *= step.mantissa();
            unit += step.exponent();
        }
        Ok((unit, is_exact))
    }
}

#[cfg(test)]
pub(super) mod tests {
    use rug::Rational;
    use rug::ops::Pow;

    use super::*;
    use crate::Context;
    use crate::arith::Rng;
    use crate::arith::float::dyadic;
    use crate::arith::rounding::exact;

    /// A polynomial with gaps, and a point so near one of its roots that many bits cancel.
    pub(in super::super) fn near_root(rng: &mut Rng) -> (UPoly, Dyadic) {
        let (length, shift) = (1 + rng.below(130) as u32, rng.below(150) as i64 - 140);
        let x = Dyadic::new(rng.integer(length).abs() + 1u8, shift);
        let root = x.to_rational() * (1 + (Rational::from((1, 3)) >> rng.below(200) as u32));
        let spacing = 1 + rng.below(2) * rng.below(12);
        let term =
            |k: u64, rng: &mut Rng| if k.is_multiple_of(spacing) { rng.integer(150) | 1u8 } else { Integer::new() };
        let factor = UPoly::new((rng.below(2)..spacing + 1 + rng.below(24)).map(|k| term(k, rng)).collect());
        (&factor * &UPoly::vanishing_at(&root), x)
    }

    fn truth(poly: &UPoly, x: &Dyadic) -> Rational {
        let x = x.to_rational();
        Rational::from((poly.evaluate_homogeneous(x.numer(), x.denom()), x.denom().clone().pow(poly.degree() as u32)))
    }

    #[test]
    fn values_in_doubles_and_in_integers_keep_their_bounds_and_come_near_them() {
        let (ctx, mut rng) = (Context::new(), Rng::new(1));
        let (budget, mut nearest) = (ctx.budget(), [0.0f64; 2]);
        for round in 0..600 {
            let (poly, x) = near_root(&mut rng);
            let (mut evaluator, truth) = (Evaluator::of(&poly, &budget), truth(&poly, &x));
            let x = if round % 2 == 0 { x } else { x.negated() };
            (0..round % 2).for_each(|_| evaluator.mirror());
            let estimate = evaluator.in_doubles(&x).unwrap();
            let error = (exact(estimate.value) - (truth.clone() >> estimate.exponent as isize)).abs();
            assert!(error <= estimate.error);
            if estimate.value.abs() < estimate.error {
                nearest[0] = nearest[0].max(error.to_f64() / estimate.error);
            }

            let precision = 40 + rng.below(300) as i64;
            let (unit, is_exact) = evaluator.in_integers(&x, estimate.log_size(), precision).unwrap();
            let error = (dyadic(&evaluator.sum, unit) - &truth).abs() << (precision - estimate.log_size()) as isize;
            let bound = 2 * evaluator.terms.len() + 1;
            assert!(error < bound && (error == 0 || !is_exact));
            nearest[1] = nearest[1].max(error.to_f64() / bound as f64);
            assert_eq!(evaluator.value(&x).unwrap().sign(), truth.cmp0());
        }
        assert!(nearest[0] > 1e-3 && nearest[1] > 0.03, "{nearest:?}");
    }

    #[test]
    fn a_span_is_ruled_out_only_if_it_holds_no_root() {
        let ctx = Context::new();
        let (budget, poly) = (ctx.budget(), UPoly::from_i64(&[-1, 0, 0, 0, 0, 0, 0, 1]));
        let rules_out = |lo: i64, hi: i64| {
            let span = [lo, hi].map(|end| Dyadic::new(((1i64 << 40) + end).into(), -40));
            Evaluator::of(&poly, &budget).value(&span[1]).unwrap().rules_out_root(&span, 7, 1)
        };
        assert!((1..5000).all(|hi| !rules_out(0, hi)) && rules_out(4000, 4100));
    }
}
