//! The real roots of a polynomial in one variable whose coefficients are known only within bounds.
//!
//! The roots in an interval are at most as many as the changes of sign among the Bernstein coefficients there, and have
//! the same parity. So the interval is split until each part has no change or one. The count then holds for every
//! polynomial within the bounds, and all its roots there are simple. Where the signs are not clear there is no answer.

use smallvec::SmallVec;

use super::enclosure::{Enclosure, Estimate};
use crate::Result;
use crate::arith::Interval;
use crate::arith::rounding::UNIT;
use crate::context::Budget;

/// Coefficients, lowest power first.
pub(crate) type Coefficients<T> = SmallVec<[T; 13]>;

/// Disjoint intervals in rising order, each with one simple root in its interior.
pub(crate) type NearRoots = SmallVec<[Interval; 6]>;

/// Newton's method with bisection has reached the last bit of a double by then, unless the root is tiny.
const MOST_STEPS: usize = 70;

/// A positive multiple of the Bernstein coefficients between two ends.
///
/// It is Horner's rule, in which the variable is `lo (1 - t) + hi t`. Unlike a Taylor shift, this never forms terms
/// larger than those of the polynomial's values. Step m also multiplies by m, which saves all divisions.
fn bernstein<T: Enclosure>(poly: &[T], [lo, hi]: [&T; 2]) -> Coefficients<T> {
    let multiples = |end: &T| (1..poly.len()).map(|k| end.times(&end.constant(k as f64))).collect();
    let (lows, highs): (Coefficients<T>, Coefficients<T>) = (multiples(lo), multiples(hi));
    let mut form: Coefficients<T> = poly.last().cloned().into_iter().collect();
    let mut factorial = lo.constant(1.0);
    for (m, coefficient) in poly.iter().rev().enumerate().skip(1) {
        factorial = factorial.times(&lo.constant(m as f64));
        let constant = coefficient.times(&factorial);
        form.push(constant.clone());
        let form = &mut form[..];
        for i in (0..=m).rev() {
            let mut next = constant.clone();
            if i < m {
                next.add_product(&form[i], &lows[m - i - 1]);
            }
            if i > 0 {
                next.add_product(&form[i - 1], &highs[i - 1]);
            }
            form[i] = next;
        }
    }
    form
}

/// The number of changes of sign, if all signs are clear.
fn sign_changes<T: Enclosure>(form: &[T]) -> Option<usize> {
    let (mut changes, mut previous) = (0, form[0].clear_sign()?);
    for coefficient in &form[1..] {
        let sign = coefficient.clear_sign()?;
        changes += usize::from(sign != previous);
        previous = sign;
    }
    Some(changes)
}

/// Reports, in rising order, the rough fractions of the interval between which each root lies. Returns whether that
/// succeeded, which it does not if a root is at an end or multiple, or if `precision` bits are too few.
fn isolate<T: Enclosure>(
    poly: &[T],
    ends: [&T; 2],
    precision: u32,
    budget: &Budget,
    mut report: impl FnMut([f64; 2]),
) -> Result<bool> {
    // Roots like to sit in the middle, so the cut is a little off it, and elsewhere at each precision.
    let cut = 0.5 - f64::from(2 * precision.ilog2() + 1) / 4096.0;
    let length = poly.len();
    let mut forms: SmallVec<[T; 48]> = bernstein(poly, ends).into_iter().collect();
    let mut parts: SmallVec<[([f64; 2], u32); 8]> = [([0.0, 1.0], 0)].into_iter().collect();
    while let Some(([lo, hi], depth)) = parts.pop() {
        let start = forms.len() - length;
        let form = &forms[start..];
        if let Some(changes @ (0 | 1)) = sign_changes(form) {
            if changes == 1 {
                report([lo, hi]);
            }
            forms.truncate(start);
            continue;
        }
        if depth > precision || form[0].clear_sign().is_none() || form[length - 1].clear_sign().is_none() {
            return Ok(false);
        }
        budget.check()?;
        // De Casteljau's algorithm leaves the upper part in place, and the lower part goes on top of it.
        for level in (0..length).rev() {
            forms.push(forms[start].clone());
            let row = &mut forms[start..=start + level];
            for i in 0..level {
                let (own, later) = row.split_at_mut(i + 1);
                own[i].blend(&later[0], cut);
            }
        }
        let middle = lo + cut * (hi - lo);
        parts.extend([([middle, hi], depth + 1), ([lo, middle], depth + 1)]);
    }
    Ok(true)
}

/// The number of roots between two ends, if numbers of this precision show it.
pub(crate) fn count<T: Enclosure>(poly: &[T], ends: [&T; 2], precision: u32, budget: &Budget) -> Result<Option<usize>> {
    let mut found = 0;
    Ok(isolate(poly, ends, precision, budget, |_| found += 1)?.then_some(found))
}

/// Tight intervals around all the roots between two ends, if doubles show them.
///
/// The count is proved first. Then each root is guessed and confirmed by a change of sign, and as many disjoint
/// intervals with a change of sign as there are roots hold one each.
pub(crate) fn near_roots(poly: &[Estimate], [lo, hi]: [Interval; 2], budget: &Budget) -> Result<Option<NearRoots>> {
    if let Some(mut roots) = roots_by_formula(poly)
        && !roots.iter().any(|root| root.meets(lo) || root.meets(hi))
    {
        roots.retain(|root| lo.hi < root.lo && root.hi < hi.lo);
        return Ok(Some(roots));
    }
    let ends = [lo, hi].map(Estimate::from_interval);
    let mut brackets = SmallVec::<[[f64; 2]; 6]>::new();
    if !isolate(poly, ends.each_ref(), f64::MANTISSA_DIGITS, budget, |part| brackets.push(part))? {
        return Ok(None);
    }
    let (mut roots, mut floor) = (NearRoots::new(), lo.hi);
    for bracket in brackets {
        let bracket = bracket.map(|t| (1.0 - t) * ends[0].value + t * ends[1].value);
        match confirm(poly, guess(poly, bracket)) {
            Some(root) if floor < root.lo && root.hi < hi.lo => {
                floor = root.hi;
                roots.push(root);
            }
            _ => return Ok(None),
        }
    }
    Ok(Some(roots))
}

/// All the real roots of a polynomial of degree 1 or 2, if doubles show them. There are at most as many as the degree.
fn roots_by_formula(poly: &[Estimate]) -> Option<NearRoots> {
    let mut roots = NearRoots::new();
    match poly {
        [b, a] => roots.push(confirm(poly, -b.value / a.value)?),
        [c, b, a] => {
            let mut discriminant = b.times(b);
            discriminant.add_product(&a.times(c), &Estimate::exact(-4.0));
            if discriminant.clear_sign()?.is_gt() {
                let larger = -0.5 * (b.value + discriminant.value.sqrt().copysign(b.value));
                let (one, other) = (larger / a.value, c.value / larger);
                roots.push(confirm(poly, one.min(other))?);
                roots.push(confirm(poly, one.max(other)).filter(|upper| roots[0].hi < upper.lo)?);
            }
        }
        _ => return None,
    }
    Some(roots)
}

/// Horner's rule.
pub(crate) fn value_at(poly: &[Estimate], at: Estimate) -> Estimate {
    let (lead, lower) = poly.split_last().expect("a polynomial has a coefficient");
    lower.iter().rev().fold(*lead, |sum, &(mut next)| {
        next.add_product(&sum, &at);
        next
    })
}

/// The value and the slope, without bounds.
fn value_and_slope(poly: &[Estimate], x: f64) -> (f64, f64) {
    poly.iter().rev().fold((0.0, 0.0), |(value, slope), c| (value * x + c.value, slope * x + value))
}

/// An unproved root in a bracket, by Newton's method with bisection as a guard.
fn guess(poly: &[Estimate], [mut lo, mut hi]: [f64; 2]) -> f64 {
    let (low, high) = (value_and_slope(poly, lo).0, value_and_slope(poly, hi).0);
    // The step after one this small would be lost in rounding, unless the root is ill-conditioned.
    let small_step = (hi - lo) * UNIT.sqrt() / 16.0;
    let mut x = lo + (hi - lo) * (low / (low - high));
    for _ in 0..MOST_STEPS {
        let (value, slope) = value_and_slope(poly, x);
        let step = value / slope;
        if step.abs() <= small_step {
            return x - step;
        }
        *if (value < 0.0) == (low < 0.0) { &mut lo } else { &mut hi } = x;
        x = if lo < x - step && x - step < hi { x - step } else { 0.5 * (lo + hi) };
    }
    x
}

/// A small interval around a guess, at whose ends the signs differ.
fn confirm(poly: &[Estimate], guess: f64) -> Option<Interval> {
    let value_of = |x| value_at(poly, Estimate::exact(x));
    let (residual, slope) = (value_of(guess), value_and_slope(poly, guess).1);
    // Beside a root at zero the error vanishes too, but a point needs room in its box to be refined in.
    let least = UNIT * guess.abs().max(UNIT);
    let radius = 3.0 * ((residual.value.abs() + residual.error) / slope.abs() + least);
    let root = Interval::new(guess - radius, guess + radius);
    (value_of(root.lo).clear_sign()? != value_of(root.hi).clear_sign()?).then_some(root)
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::Context;
    use crate::arith::{Ball, Rng};
    use crate::poly::UPoly;

    #[test]
    fn planted_roots_are_counted_and_enclosed_or_given_up() {
        let (ctx, mut rng, mut settled) = (Context::new(), Rng::new(1), 0);
        let budget = &ctx.budget();
        for round in 0..400 {
            let mut roots: Vec<Rational> = (0..=round % 7).map(|_| Rational::from((rng.integer(11), 1531))).collect();
            roots.push(&roots[0] + (Rational::from(1) >> (1 + rng.below(70) as u32)));
            roots.sort();
            roots.dedup();
            let rest = UPoly::from_i64(if round % 2 == 0 { &[1, 1, 3] } else { &[1] });
            let poly = roots.iter().fold(rest, |p, root| &p * &UPoly::vanishing_at(root));
            roots.retain(|root| *root.as_abs() < 1);

            let balls: Vec<Ball> = poly.coefficients().iter().map(|c| Ball::new(300, c)).collect();
            let ends = [-1, 1].map(|end| Ball::new(300, end));
            assert_eq!(count(&balls, ends.each_ref(), 300, budget), Ok(Some(roots.len())));

            let top = poly.height() as i64;
            let doubles: Vec<_> = poly.coefficients().iter().map(|c| Estimate::from_integer(c, -top)).collect();
            if let Some(found) = near_roots(&doubles, [-1.0, 1.0].map(Interval::point), budget).unwrap() {
                assert_eq!(found.len(), roots.len());
                assert!(found.iter().zip(&roots).all(|(near, root)| near.lo < *root && *root < near.hi));
                settled += 1;
            }
        }
        assert!(settled > 80);
    }
}
