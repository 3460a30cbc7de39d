//! From the input to the first box, and from the exact input to a fresh one where rounding has worn a box out.

use rug::Integer;
use smallvec::{SmallVec, smallvec};

use super::Equations;
use super::lanes::Lanes;
use super::siblings::{Rounding, Siblings};
use super::support::Support;
use crate::Result;
use crate::arith::Interval;
use crate::arith::float::{bits, exponent, scale, scaled_integer};
use crate::arith::rounding::{UNIT, amplified_underflow, sum_error};
use crate::context::Budget;
use crate::poly::MPoly;

/// A square system known only in doubles.
#[derive(Clone, Debug, Default)]
pub(crate) struct Approximation {
    /// One power for each variable, for each of some distinct monomials.
    pub(crate) exponents: Vec<u32>,
    /// For each monomial, its coefficient in each equation.
    pub(crate) coefficients: Vec<f64>,
    /// For each equation, a bound on the sum of the errors of its coefficients.
    pub(crate) errors: SmallVec<[f64; 3]>,
}

/// Covers every underflow, since norms start above 2^-400 and no underflow is amplified to more than 2^-300 of that.
const UNDERFLOWS: f64 = amplified_underflow(800);

/// The input's layout in a [`Support`].
#[derive(Default)]
pub(super) struct Layout {
    pub(super) support: Support,
    pub(super) rounding: Rounding,
    /// The term of each monomial of the input, each polynomial's in rising order.
    places: Vec<u32>,
    monomials: Vec<f64>,
}

impl Layout {
    /// False if the system is too large for the filter.
    #[inline(always)]
    pub(super) fn arrange(&mut self, equations: Equations, n: usize) -> bool {
        match equations {
            Equations::Exact(polys) => self.place(n, polys.iter().map(|p| p.terms().rev().map(|term| term.0))),
            Equations::Approximate(system) => self.place(n, [system.exponents.chunks_exact(n)].into_iter()),
        }
    }

    #[inline(always)]
    fn place<'a>(&mut self, n: usize, lists: impl Iterator<Item = impl Iterator<Item = &'a [u32]>> + Clone) -> bool {
        let mut degrees: SmallVec<[u32; 8]> = smallvec![0; n];
        let highest = &mut degrees[..n];
        for list in lists.clone() {
            list.for_each(|exponents| highest.iter_mut().zip(&exponents[..n]).for_each(|(d, &e)| *d = e.max(*d)));
        }
        if !self.support.reset(highest) {
            return false;
        }
        self.places.clear();
        for list in lists {
            for exponents in list {
                let Some(term) = self.support.insert(&exponents[..n]) else { return false };
                self.places.push(term);
            }
        }
        self.support.finish();
        self.rounding = Rounding::new(n, self.support.len(), self.support.degree);
        true
    }

    /// Fills the first lane of `boxes` with the equations on a box around the origin, and its range with `bounds`.
    /// False if doubles cannot hold them.
    #[inline(always)]
    pub(super) fn load(&mut self, equations: Equations, bounds: &[Interval], boxes: &mut Siblings) -> bool {
        let (n, terms) = (bounds.len(), self.support.len());
        boxes.prepare(n, terms);
        let mut radii = SmallVec::<[f64; 8]>::new();
        for (row, side) in boxes.rows.iter_mut().zip(bounds) {
            let exact = matches!(equations, Equations::Exact(_));
            row.radius = if exact && side.magnitude() != 0.0 { side.magnitude() } else { 1.0 };
            if !side.is_finite() || (exponent(row.radius).unsigned_abs() as usize + 1) * self.support.degree > 600 {
                return false;
            }
            row.centre = Lanes::ZERO;
            row.lo = Lanes::splat((side.lo / row.radius - 2.0 * UNIT).max(-1.0));
            row.hi = Lanes::splat((side.hi / row.radius + 2.0 * UNIT).min(1.0));
            radii.push(row.radius);
        }
        let coefficients = &mut boxes.coefficients[..n * terms];
        coefficients.iter_mut().for_each(|c| c.0[0] = 0.0);
        let mut places = self.places.iter().map(|&term| term as usize);
        match equations {
            Equations::Exact(polys) => {
                self.monomials.resize(terms, 0.0);
                self.support.monomials(&radii, &mut self.monomials);
                for (i, poly) in polys.iter().enumerate() {
                    let top = poly.height() as i64;
                    for (c, term) in poly.coefficients().iter().rev().zip(places.by_ref()) {
                        // The shift keeps the products with the monomials, which lie within 2^600 of 1, from underflow.
                        coefficients[term * n + i].0[0] = scaled_integer(c, 300 - top) * self.monomials[term];
                    }
                }
                self.normalize(boxes, |_| 0.0)
            }
            Equations::Approximate(system) => {
                for (row, term) in system.coefficients.chunks_exact(n).zip(places) {
                    coefficients[term * n..].iter_mut().zip(row).for_each(|(c, &value)| c.0[0] = value);
                }
                self.normalize(boxes, |i| system.errors[i])
            }
        }
    }

    /// Scales each equation in the first lane to a norm near 1 and sets its error, given the error it came with.
    #[inline(always)]
    fn normalize(&self, boxes: &mut Siblings, given: impl Fn(usize) -> f64) -> bool {
        let n = self.support.vars;
        let coefficients = &mut boxes.coefficients[..n * self.support.len()];
        for (i, row) in boxes.rows[..n].iter_mut().enumerate() {
            let norm = coefficients.chunks_exact(n).fold(given(i), |sum, c| sum + c[i].0[0].abs());
            if !(norm == 0.0 || (1e-120..1e300).contains(&norm)) {
                return false;
            }
            let factor = if norm == 0.0 { 1.0 } else { scale(1.0, -exponent(norm)) };
            coefficients.chunks_exact_mut(n).for_each(|c| c[i].0[0] *= factor);
            row.norm = Lanes::splat(norm * factor);
            // A coefficient is rounded twice as it is read, and once for each factor of its monomial.
            row.error = sum_error(given(i) * factor, self.support.degree + 4, norm * factor) + UNDERFLOWS;
            row.noise = Lanes::ZERO;
        }
        true
    }

    /// Fills the first lane of `fresh` with a box of `worn`, expanded in exact arithmetic.
    pub(super) fn reload(
        &self,
        polys: &[&MPoly],
        (worn, lane): (&Siblings, usize),
        fresh: &mut Siblings,
        budget: &Budget,
    ) -> Result<bool> {
        let (n, terms) = (self.support.vars, self.support.len());
        fresh.prepare(n, terms);
        let mut values = vec![vec![Integer::new(); terms]; n];
        let mut places = self.places.iter();
        for (row, poly) in values.iter_mut().zip(polys) {
            poly.coefficients()
                .iter()
                .rev()
                .zip(places.by_ref())
                .for_each(|(c, &term)| row[term as usize].clone_from(c));
        }
        for (var, (row, old)) in fresh.rows.iter_mut().zip(&worn.rows[..n]).enumerate() {
            *row = *old;
            for field in [&mut row.centre, &mut row.lo, &mut row.hi] {
                *field = Lanes::splat(field.lane(lane));
            }
            for equation in &mut values {
                self.support.substitute(equation, var, row.centre.lane(0), row.radius, budget)?;
            }
        }
        for (i, equation) in values.iter().enumerate() {
            let top = equation.iter().map(bits).max().unwrap_or(0);
            equation
                .iter()
                .enumerate()
                .for_each(|(term, c)| fresh.coefficients[term * n + i].0[0] = scaled_integer(c, -top));
        }
        Ok(self.normalize(fresh, |_| 0.0))
    }
}
