//! The simplest fraction in an interval: the one with the least denominator, and among integers the least in size.
//!
//! Its continued fraction follows those of the two ends for as long as they agree, and then takes the least term that
//! lies between theirs.

use rug::{Integer, Rational};

use super::real::Real;
use crate::context::Budget;
use crate::{Context, Error, Number, Result};

/// The simplest fraction in the closed interval between two others, which may come in either order.
///
/// It has the least denominator there. Where that is 1, it is the integer nearest to zero.
///
/// ```
/// # use zeroset::{Context, Rational, simplest_between};
/// let (a, b) = (Rational::from((314, 100)), Rational::from((315, 100)));
/// assert_eq!(simplest_between(&a, &b, &Context::new())?, Rational::from((22, 7)));
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn simplest_between(a: &Rational, b: &Rational, ctx: &Context) -> Result<Rational> {
    simplest_within(a.min(b), a.max(b), &ctx.budget())
}

/// The simplest fraction in a closed interval.
pub(crate) fn simplest_within(lo: &Rational, hi: &Rational, budget: &Budget) -> Result<Rational> {
    if lo == hi {
        return Ok(lo.clone());
    }
    let inside = simplest_inside(lo, hi, budget)?;
    let by_simplicity = |a: &&Rational, b: &&Rational| a.denom().cmp(b.denom()).then(a.numer().cmp_abs(b.numer()));
    Ok([lo, hi, &inside].into_iter().min_by(by_simplicity).expect("there are three").clone())
}

/// The simplest fraction in an open interval that is not empty.
fn simplest_inside(lo: &Rational, hi: &Rational, budget: &Budget) -> Result<Rational> {
    if lo.is_negative() {
        return Ok(if hi.is_positive() {
            Rational::new()
        } else {
            -simplest_inside(&hi.as_neg(), &lo.as_neg(), budget)?
        });
    }
    // The interval runs from a / b to c / d, where d is 0 for an end at infinity.
    let ((mut a, mut b), (mut c, mut d)) = (lo.clone().into_numer_denom(), hi.clone().into_numer_denom());
    let (mut earlier, mut latest) = ([Integer::new(), Integer::from(1)], [Integer::from(1), Integer::new()]);
    loop {
        budget.check()?;
        let (whole, rest) = a.div_rem(b.clone());
        c -= &whole * &d;
        let is_last = c > d;
        let term = whole + u32::from(is_last);
        earlier.iter_mut().zip(&latest).for_each(|(earlier, latest)| *earlier += &term * latest);
        std::mem::swap(&mut earlier, &mut latest);
        if is_last {
            let [numerator, denominator] = latest;
            return Ok(Rational::from((numerator, denominator)));
        }
        (a, b, c, d) = (d, c, b, rest);
    }
}

/// The simplest fraction strictly between two numbers.
///
/// It takes the simplest in a slightly larger interval. If that lies outside the true one, it becomes an end of the
/// next. Only finitely many fractions are simpler than the answer, so this ends.
pub(super) fn simplest_separating(a: &Number, b: &Number, budget: &Budget) -> Result<Rational> {
    let (lower, upper) = match a.order(b, budget)? {
        order if order.is_eq() => return Err(Error::invalid("no fraction lies strictly between two equal numbers")),
        order if order.is_lt() => (a, b),
        _ => (b, a),
    };
    let outer_ends = |precision| {
        Ok((lower.ball(precision, budget)?.rational_ends().0, upper.ball(precision, budget)?.rational_ends().1))
    };
    let mut precision = 64;
    let (mut lo, mut hi) = outer_ends(precision)?;
    loop {
        let candidate = simplest_inside(&lo, &hi, budget)?;
        if lower.compare_to(&candidate, budget)?.is_ge() {
            lo = candidate;
        } else if upper.compare_to(&candidate, budget)?.is_le() {
            hi = candidate;
        } else {
            return Ok(candidate);
        }
        precision *= 2;
        let closer = outer_ends(precision)?;
        (lo, hi) = (lo.max(closer.0), hi.min(closer.1));
    }
}
