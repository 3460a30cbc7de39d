//! A box around all real roots of a system in which each unbounded variable dominates an equation.
//!
//! Let M be the largest absolute value of an unbounded variable at a root, and suppose that it is at least 1. Let that
//! variable have an equation with the term a x^d, in which no term has a higher degree in the unbounded variables. If
//! the other terms of that degree have coefficients of total size T < |a|, and the lower ones of total size S, then
//! (|a| - T) M^d is at most S M^(d-1). So M is at most S / (|a| - T).

use super::powers::power;
use crate::arith::Interval;
use crate::arith::float::dyadic;
use crate::isolate::structure::Incidence;
use crate::poly::MPoly;

/// A bound on the absolute value, at any root within `bounds`, of each variable whose side is unbounded. It is infinite
/// unless each of them dominates an equation.
pub(super) fn root_bound(polys: &[&MPoly], incidence: &Incidence, bounds: &[Interval]) -> f64 {
    let mut reaches: Vec<f64> = bounds.iter().map(|side| if side.is_finite() { 1.0 } else { f64::INFINITY }).collect();
    for (index, poly) in polys.iter().enumerate() {
        if let Some((var, reach)) = dominant_variable(poly, incidence.variables_of(index), bounds) {
            reaches[var] = reaches[var].min(reach);
        }
    }
    reaches.into_iter().fold(1.0, f64::max)
}

/// The unbounded variable that dominates an equation, and S / (|a| - T).
fn dominant_variable(poly: &MPoly, variables: &[usize], bounds: &[Interval]) -> Option<(usize, f64)> {
    let (bounded, open): (Vec<usize>, Vec<usize>) = variables.iter().partition(|&&var| bounds[var].is_finite());
    let degree_of = |exponents: &[u32]| open.iter().map(|&var| exponents[var]).sum::<u32>();
    let degree = poly.terms().map(|(exponents, _)| degree_of(exponents)).max().filter(|&degree| degree > 0)?;
    let pure_in = |exponents: &[u32]| {
        let is_alone = bounded.iter().all(|&var| exponents[var] == 0);
        open.iter().copied().find(|&var| is_alone && exponents[var] == degree)
    };
    let pure_terms = poly.terms().filter_map(|(exponents, c)| Some((pure_in(exponents)?, c)));
    let (leader, _) = pure_terms.max_by(|a, b| a.1.cmp_abs(b.1))?;
    let (mut margin, mut lower, shift) = (Interval::point(0.0), Interval::point(0.0), -(poly.height() as i64));
    for (exponents, c) in poly.terms() {
        let factors = bounded.iter().filter(|&&var| exponents[var] > 0);
        let size = factors.fold(Interval::from_rational(&dyadic(c, shift).abs()), |size, &var| {
            size * power(Interval::point(bounds[var].magnitude()), exponents[var])
        });
        if pure_in(exponents) == Some(leader) {
            margin = margin + size;
        } else if degree_of(exponents) == degree {
            margin = margin - size;
        } else {
            lower = lower + size;
        }
    }
    (margin.lo > 0.0).then(|| (leader, (lower / margin).hi))
}
