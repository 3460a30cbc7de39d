//! Isolation of real roots by Descartes' rule of signs.
//!
//! An interval is expanded exactly into Bernstein coefficients, and then halved in doubles for as long as their
//! signs are certain. So big integers are touched once for every fifty bits of cancellation, not once a level.

use std::sync::Arc;

use rug::Integer;

use super::{RealRoot, UPoly};
use crate::Result;
use crate::arith::Interval;
use crate::arith::float::{UNIT, bits, exponent, scale, scaled_integer};
use crate::context::Budget;

/// The open interval from `lo` to `lo + width`, both times 2^exponent.
struct Span {
    lo: Integer,
    width: u64,
    exponent: i64,
}

impl Span {
    /// The `index`th of 2^depth equal parts.
    fn part(&self, index: u64, depth: u32) -> Self {
        let lo = Integer::from(&self.lo << depth) + u128::from(self.width) * u128::from(index);
        Self { lo, width: self.width, exponent: self.exponent - i64::from(depth) }
    }
}

/// Bernstein coefficients in doubles, each with a bound on its error, on a part of a [`Span`].
struct Approximation {
    terms: Vec<[f64; 2]>,
    index: u64,
    depth: u32,
}

impl Approximation {
    /// Halves the part by de Casteljau's algorithm, keeping the right half and returning the left.
    fn split(&mut self) -> Self {
        let length = self.terms.len();
        // Each of the `length` levels rounds once. Averaging the absolute values along with the errors bounds
        // that, and the factor covers the rounding of the bounds themselves.
        let rounding = 2.0 * UNIT * length as f64;
        for [value, error] in &mut self.terms {
            *error = (*error + rounding * value.abs()) * (1.0 + 2.0 * rounding) + 1e-300;
        }
        let mut left = Vec::with_capacity(length);
        for level in (0..length).rev() {
            left.push(self.terms[0]);
            let row = self.terms[..=level].as_flattened_mut();
            for i in 0..2 * level {
                row[i] = 0.5 * (row[i] + row[i + 2]);
            }
        }
        (self.index, self.depth) = (2 * self.index + 1, self.depth + 1);
        Self { terms: left, index: self.index - 1, depth: self.depth }
    }
}

fn is_certain(&[value, error]: &[f64; 2]) -> bool {
    value.abs() > error
}

fn sign_changes(negative: impl Iterator<Item = bool> + Clone) -> usize {
    negative.clone().zip(negative.skip(1)).filter(|(a, b)| a != b).count()
}

/// Replaces p(x) by p(x + by).
fn translate(p: &mut [Integer], by: &Integer, budget: &Budget) -> Result<()> {
    let unit = *by == 1;
    for start in 0..if by.is_zero() { 0 } else { p.len() } {
        budget.spend((p.len() - start) as u64 * (10 + bits(&p[(start + p.len()) / 2]) as u64 / 64))?;
        for i in (start + 1..p.len()).rev() {
            let (low, high) = p.split_at_mut(i);
            if unit { low[i - 1] += &high[0] } else { low[i - 1] += &high[0] * by }
        }
    }
    Ok(())
}

struct Isolation<'a> {
    poly: &'a Arc<UPoly>,
    pending: Vec<Span>,
    roots: Vec<RealRoot>,
}

impl Isolation<'_> {
    /// A positive multiple of the Bernstein coefficients on `span`, each times its binomial coefficient.
    fn expand(&self, span: &Span, budget: &Budget) -> Result<Vec<Integer>> {
        let degree = self.poly.degree();
        let growth = span.exponent.unsigned_abs() + bits(&span.lo) as u64 + u64::from(span.width.ilog2()) + 3;
        let room = self.poly.height() as f64 + growth as f64 * degree as f64;
        budget.reserve(room * degree as f64 / 8.0, "isolating the real roots of a polynomial")?;
        let shift = span.exponent.unsigned_abs() as usize;
        let stretch = |(i, c): (usize, &Integer)| {
            let mut stretched = Integer::with_capacity(room as usize);
            rug::Assign::assign(&mut stretched, c << (shift * if span.exponent >= 0 { i } else { degree - i }));
            stretched
        };
        let mut p: Vec<Integer> = self.poly.coefficients().iter().enumerate().map(stretch).collect();
        translate(&mut p, &span.lo, budget)?;
        if span.width != 1 {
            let mut power = Integer::from(1);
            for c in &mut p[1..] {
                power *= span.width;
                *c *= &power;
            }
        }
        p.reverse();
        translate(&mut p, Integer::ONE, budget)?;
        p.reverse();
        Ok(p)
    }

    fn accept(&mut self, span: Span, rising: bool) {
        let hi = Integer::from(&span.lo + span.width);
        self.roots.push(RealRoot::between(self.poly.clone(), span.lo, hi, span.exponent, rising));
    }

    fn test_lower_end(&mut self, span: Span) {
        let candidate = RealRoot::at(self.poly.clone(), span.lo, span.exponent);
        if candidate.sign_at_lower_end(self.poly).is_eq() {
            self.roots.push(candidate);
        }
    }

    fn settle(&mut self, span: Span, budget: &Budget) -> Result<()> {
        let exact = self.expand(&span, budget)?;
        match sign_changes(exact.iter().filter(|c| !c.is_zero()).map(Integer::is_negative)) {
            0 => {}
            1 if !exact[0].is_zero() && !exact[exact.len() - 1].is_zero() => self.accept(span, exact[0].is_negative()),
            _ => self.bisect(&span, approximate(&exact), budget)?,
        }
        Ok(())
    }

    fn bisect(&mut self, span: &Span, whole: Approximation, budget: &Budget) -> Result<()> {
        let mut undecided = vec![whole];
        while let Some(mut right) = undecided.pop() {
            budget.spend(100 + right.terms.len().pow(2) as u64 / 2)?;
            let left = right.split();
            if !is_certain(&right.terms[0]) {
                self.test_lower_end(span.part(right.index, right.depth));
            }
            for half in [left, right] {
                let certain = half.terms.iter().filter(|term| is_certain(term));
                let complete = certain.clone().count() == half.terms.len();
                match sign_changes(certain.map(|term| term[0] < 0.0)) {
                    0 if complete => {}
                    1 if complete => self.accept(span.part(half.index, half.depth), half.terms[0][0] < 0.0),
                    2.. if half.depth < 62 => undecided.push(half),
                    _ => self.pending.push(span.part(half.index, half.depth)),
                }
            }
        }
        Ok(())
    }
}

/// Divides out the binomial coefficients and scales to near the top of the range of doubles.
fn approximate(exact: &[Integer]) -> Approximation {
    let (degree, top) = (exact.len() - 1, exact.iter().map(bits).max().unwrap_or(0));
    // Two roundings for each step to the binomial coefficient, and three for the quotient.
    let relative = UNIT * (2 * degree + 8) as f64;
    let (mut binomial, mut shift) = (1.0, 0);
    let mut terms = Vec::with_capacity(exact.len());
    for (i, c) in exact.iter().enumerate() {
        let value = scaled_integer(c, 900 - top - shift) / binomial;
        terms.push([value, relative * value.abs() + 1e-300]);
        binomial = binomial * (degree - i).max(1) as f64 / (i + 1) as f64;
        (binomial, shift) = (scale(binomial, -exponent(binomial)), shift + exponent(binomial));
    }
    Approximation { terms, index: 0, depth: 0 }
}

impl UPoly {
    /// An `e` such that every complex root is below 2^e in absolute value (Fujiwara's bound).
    pub(crate) fn root_bound(&self) -> i64 {
        let lower = self.coefficients().iter().rev().zip(0i64..).skip(1).filter(|(c, _)| !c.is_zero());
        lower.map(|(c, k)| (bits(c) - bits(self.lead()) + k).div_euclid(k) + 1).max().unwrap_or(0)
    }

    /// The real roots of a square-free polynomial, in rising order: all those in `range`, and perhaps others near it.
    pub(crate) fn real_roots(self: &Arc<Self>, range: Interval, budget: &Budget) -> Result<Vec<RealRoot>> {
        if self.degree() == 0 {
            return Ok(Vec::new());
        }
        let mut isolation = Isolation { poly: self, pending: Vec::new(), roots: Vec::new() };
        let bound = self.root_bound();
        if range.is_finite() && exponent(range.magnitude()) < bound {
            // Ends with few bits keep the exact expansions small.
            let unit = (exponent(range.width()) - 4).max(exponent(range.magnitude()) - 50);
            let [lo, hi] = [scale(range.lo, -unit).ceil() as i64 - 2, scale(range.hi, -unit).floor() as i64 + 2];
            isolation.pending.push(Span { lo: lo.into(), width: (hi - lo) as u64, exponent: unit });
        } else {
            let sides = [(-1, range.lo < 0.0), (0, range.hi > 0.0)].into_iter().filter(|side| side.1);
            isolation.pending.extend(sides.map(|(lo, _)| Span { lo: lo.into(), width: 1, exponent: bound }));
            isolation.test_lower_end(Span { lo: Integer::new(), width: 1, exponent: 0 });
        }
        while let Some(span) = isolation.pending.pop() {
            budget.progress("isolating real roots", isolation.roots.len(), 0)?;
            isolation.settle(span, budget)?;
        }
        isolation.roots.sort_by(RealRoot::compare_lower_ends);
        Ok(isolation.roots)
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::Context;
    use crate::arith::Rng;

    #[test]
    fn finds_planted_roots_in_clusters_and_on_the_grid() {
        let (ctx, mut rng) = (Context::new(), Rng::new(9));
        for round in 0..200 {
            let mut planted = vec![Rational::from((rng.integer(4), 8))];
            for _ in 0..rng.below(12) {
                let step =
                    Rational::from((rng.integer(6), 1 + rng.below(4))) << (rng.below(3) as i32 * -150 + round % 9);
                planted.push(step + &planted[rng.below(planted.len() as u64) as usize]);
            }
            planted.sort();
            planted.dedup();
            let poly = Arc::new(planted.iter().fold(UPoly::from_i64(&[1, 1, 1]), |p, q| &p * &UPoly::vanishing_at(q)));
            let roots = poly.real_roots(Interval::ENTIRE, &ctx.budget()).unwrap();
            assert_eq!(roots.len(), planted.len());
            assert!(roots.iter().zip(&planted).all(|(root, q)| root.compare_rational(q).is_eq()));
            let near = poly.real_roots(Interval::new(-0.5, 0.25), &ctx.budget()).unwrap();
            for q in planted.iter().filter(|&q| (-0.5..=0.25).contains(q)) {
                assert_eq!(near.iter().filter(|root| root.compare_rational(q).is_eq()).count(), 1);
            }
        }
    }
}
