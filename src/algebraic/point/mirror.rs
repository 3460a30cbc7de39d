//! Roots that are mirror images of each other, as symmetric solids give them.
//!
//! If every equation is even or odd about the plane x_j = c, the mirror image of a root is a root. Should that image lie
//! in the box that isolates another root, it is that root, and the two share their other coordinates.

use std::sync::Arc;

use rug::ops::Pow;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::{Point, Source};
use crate::arith::float::bits;
use crate::context::Budget;
use crate::poly::{Exponents, MPoly};
use crate::{Polynomial, Result};

/// The test of symmetry takes time with the square of the degree, and is not made beyond this.
const HIGHEST_DEGREE: usize = 200;

impl Point {
    /// Whether reflections that leave `axis` alone are seen to take this point to the other.
    pub(super) fn is_mirror_image(&self, other: &Self, axis: usize, budget: &Budget) -> Result<bool> {
        let (Source::Regular(own, _), Source::Regular(system, isolating)) = (&self.0.source, &other.0.source) else {
            return Ok(false);
        };
        if !Arc::ptr_eq(own, system) && own.equations(budget)? != system.equations(budget)? {
            return Ok(false);
        }
        // The other's box is reflected, and then it must hold this point.
        let mut sides = Vec::with_capacity(self.dimension());
        for (var, side) in isolating.iter().enumerate() {
            let (lo, hi) = side.rational_ends();
            if var == axis || self.enclosure()[var].meets(other.enclosure()[var]) {
                sides.push((lo, hi));
            } else if let Some(centre) = system.mirror(var, budget)? {
                let twice = Rational::from(centre * 2u32);
                sides.push((&twice - hi, twice - lo));
            } else {
                return Ok(false);
            }
        }
        self.is_within(sides, budget)
    }
}

/// A c such that every equation is even or odd about the plane on which `var` is c, if `var` occurs and there is one.
pub(super) fn find_mirror(equations: &[Polynomial], var: usize, budget: &Budget) -> Result<Option<Rational>> {
    let mut involved = equations.iter().map(Polynomial::numerator).filter(|poly| poly.degree_in(var) > 0).peekable();
    let Some(centre) = involved.peek().map(|poly| only_candidate(poly, var)) else { return Ok(None) };
    for poly in involved {
        if !is_even_or_odd(poly, var, &centre, budget)? {
            return Ok(None);
        }
    }
    Ok(Some(centre))
}

/// The centre about which the second highest power of `var` drops out, beside one monomial in the other variables.
fn only_candidate(poly: &MPoly, var: usize) -> Rational {
    let (exponents, lead) = poly.terms().max_by_key(|(exponents, _)| exponents[var]).expect("the variable occurs");
    let mut lower = Exponents::from_slice(exponents);
    lower[var] -= 1;
    -Rational::from((poly.coefficient(&lower).cloned().unwrap_or_default(), Integer::from(lead * exponents[var])))
}

fn is_even_or_odd(poly: &MPoly, var: usize, centre: &Rational, budget: &Budget) -> Result<bool> {
    let degree = poly.degree_in(var);
    if degree > HIGHEST_DEGREE {
        return Ok(false);
    }
    let size = poly.height() as f64 + degree as f64 * (bits(centre.numer()) + bits(centre.denom()) + 1) as f64;
    budget.reserve((poly.len() + 2 * degree) as f64 * (size / 8.0 + 32.0), "testing a system for symmetry")?;
    // For each monomial in the other variables, its terms in `var`.
    let mut rows: FxHashMap<Exponents, Vec<(usize, &Integer)>> = FxHashMap::default();
    for (exponents, c) in poly.terms() {
        let mut rest = Exponents::from_slice(exponents);
        let power = std::mem::take(&mut rest[var]) as usize;
        rows.entry(rest).or_default().push((power, c));
    }
    for terms in rows.into_values() {
        // With the centre p / q, put (u + p) / q for the variable, and clear the denominators.
        let mut row = vec![Integer::new(); degree + 1];
        for (power, c) in terms {
            row[power] = Integer::from(centre.denom().pow((degree - power) as u32)) * c;
        }
        for done in 0..degree {
            budget.check()?;
            for power in (done..degree).rev() {
                let (low, high) = row.split_at_mut(power + 1);
                low[power] += &high[0] * centre.numer();
            }
            if (degree - done) % 2 == 1 && !row[done].is_zero() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
