//! Decides whether an infinite complex set has infinitely many real points within the constraints.
//!
//! Let the set project finitely onto its first few variables, the base. Call a real solution special if it is on a
//! facet, or if the projection is not a local isomorphism there. Any other solution lies on a real sheet over the
//! base, which goes on until it meets a special one. So if the special solutions are finitely many, it is enough to
//! look above one point in each piece into which they cut the base.

use rug::Rational;

use super::problem::{Problem, Substitution, is_monic};
use super::{RealSolutions, classify};
use crate::algebraic::point::{samples, simple_between};
use crate::arith::{Interval, Rng};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{ErrorKind, Point, Result};

/// Looks on a few slices, which each leave `free` variables, for a regular solution strictly within the constraints.
/// If there are `free` equations it lies on a real curve or more, which spares the sweep.
pub(super) fn probe(problem: &Problem, free: usize, budget: &Budget) -> Result<Option<Point>> {
    let n = problem.vars();
    let mut rng = Rng::seeded_by(&problem.equations);
    // Above three variables there is no sweep to fall back on.
    for attempt in 0..if n > 3 && free == problem.equations.len() { 16 * n } else { 2 * n } {
        let mut vars: Vec<usize> = (0..n).collect();
        vars.rotate_left(attempt % n);
        if attempt >= n {
            (1..n).for_each(|i| vars.swap(i, rng.below(i as u64 + 1) as usize));
        }
        let mut value = |side: Interval| {
            let fraction = if attempt < n { 0.53125 } else { (2 * rng.below(32) + 1) as f64 / 64.0 };
            let (lo, hi) = (side.lo.max(side.hi.min(1.0) - 2.0), side.hi.min(side.lo.max(-1.0) + 2.0));
            let (lo, hi) = if side.is_finite() { (side.lo, side.hi) } else { (lo, hi) };
            let end = |fraction: f64| Rational::from_f64(lo * (1.0 - fraction) + hi * fraction).unwrap_or_default();
            simple_between(&end(fraction - 0.01), &end(fraction + 0.01))
        };
        let slice = problem.slice(vars[free..].iter().map(|&var| (var, value(problem.bounds[var]))));
        let solutions = match classify(slice, budget) {
            Err(error) if error.kind() == ErrorKind::Undecided => continue,
            solutions => solutions?,
        };
        let regular = solutions.roots.into_iter().find(|root| root.multiplicity == Some(1) && !root.on_boundary);
        if let Some(witness) = solutions.witness.or(regular.map(|root| root.point)) {
            return Ok(Some(witness));
        }
    }
    Ok(None)
}

/// The real points of one square-free equation in two or more variables.
pub(super) fn hypersurface(problem: &Problem, budget: &Budget) -> Result<RealSolutions> {
    if let Some(witness) = probe(problem, 1, budget)? {
        return Ok(RealSolutions::new(Vec::new(), Some(witness)));
    }
    let last = problem.vars() - 1;
    for attempt in 0.. {
        let shear = Substitution::shear(problem, attempt);
        let sheared = shear.apply(problem, budget)?;
        if is_monic(&sheared.equations[0], last) {
            let silhouette = [sheared.equations[0].derivative(last)];
            return shear
                .lift(sweep(&sheared, last, &silhouette, RealSolutions::new(Vec::new(), None), budget)?, budget);
        }
    }
    unreachable!("the attempts are endless")
}

/// Completes `found`, which holds every real solution that is isolated among the complex ones. The rest of the set
/// projects finitely onto the first `base` variables, and unramified wherever none of `ramification` vanishes.
pub(super) fn sweep(
    problem: &Problem,
    base: usize,
    ramification: &[MPoly],
    mut found: RealSolutions,
    budget: &Budget,
) -> Result<RealSolutions> {
    // Where the domain is flat, one facet holds every solution.
    let flat = problem.constraints.iter().position(|facet| problem.constraints.contains(&-facet.clone()));
    for facet in flat.map_or(0..problem.constraints.len(), |facet| facet..facet + 1) {
        if found.witness.is_none() {
            let mut part = problem.clone();
            part.equations.push(part.constraints.remove(facet));
            found.absorb(classify(part, budget)?.on_boundary(true), budget)?;
        }
    }
    if flat.is_some() {
        return Ok(found);
    }
    for poly in ramification {
        if found.witness.is_none() {
            found.absorb(classify(problem.and([poly.clone()]), budget)?, budget)?;
        }
    }
    let special = found.roots.iter().map(|root| root.point.clone()).collect();
    // Finitely many points do not cut a base of two or more dimensions.
    for sample in samples(special, budget)?.into_iter().take(if base == 1 { usize::MAX } else { 1 }) {
        if found.witness.is_none() {
            let values = [sample].into_iter().chain(std::iter::repeat(Rational::new()));
            let mut fibre = classify(problem.slice((0..base).zip(values)), budget)?;
            fibre.witness = fibre.roots.pop().map(|root| root.point);
            found.absorb(fibre, budget)?;
        }
    }
    Ok(found)
}
