//! Exact questions about a regular root of a large system, whose exact form is mostly out of reach.
//!
//! A question about a few coordinates needs only the equations that determine those, and a root whose coordinates are
//! short fractions can be guessed and checked. Either gives a simpler point that has the same answer.

use std::cmp::Ordering;

use super::polish::MOST_DENSE_VARIABLES;
use super::{Point, Source, System};
use crate::arith::{Ball, Interval};
use crate::context::Budget;
use crate::isolate::filter::Cell;
use crate::isolate::propagation::{Propagation, refine_root};
use crate::isolate::structure::Incidence;
use crate::isolate::{Advance, Resumable};
use crate::poly::MPoly;
use crate::{Polynomial, Result};

/// A point with some of another's coordinates, and the axes that they have there, in rising order.
pub(super) struct Simpler {
    pub(super) point: Point,
    axes: Vec<usize>,
}

impl Simpler {
    /// The simpler point's axis for one of those that it keeps.
    pub(super) fn axis(&self, original: usize) -> usize {
        self.axes.binary_search(&original).expect("the axis was asked for")
    }
}

/// Refines a root of a large system through sparse factors in doubles. Those gain a fixed number of bits at each step,
/// so `None` also leaves to Newton's method a precision that pays for its dense matrices.
pub(super) fn refine(
    system: &System,
    isolating: &[Interval],
    precision: u32,
    budget: &Budget,
) -> Result<Option<Vec<Ball>>> {
    let n = isolating.len();
    if n <= MOST_DENSE_VARIABLES || precision as usize / (2 * n) > n.saturating_mul(n) {
        return Ok(None);
    }
    let polys: Vec<&MPoly> = system.equations(budget)?.iter().map(Polynomial::numerator).collect();
    refine_root(&polys, isolating, precision, budget)
}

impl Point {
    /// The system and the isolating box, if this is a regular root in many variables.
    fn as_large_root(&self) -> Option<(&System, &Cell)> {
        match &self.0.source {
            Source::Regular(system, isolating) if isolating.len() > MOST_DENSE_VARIABLES => Some((system, isolating)),
            _ => None,
        }
    }

    pub(crate) fn is_large_root(&self) -> bool {
        self.as_large_root().is_some()
    }

    /// A simpler point that keeps the `wanted` coordinates, if this is a root of a large system and there is one.
    pub(super) fn simpler(&self, wanted: &[usize], budget: &Budget) -> Result<Option<Simpler>> {
        let Some((system, isolating)) = self.as_large_root() else { return Ok(None) };
        let (equations, n) = (system.equations(budget)?, isolating.len());
        let closure = Incidence::new(equations.iter().map(Polynomial::numerator), n).closure(wanted);
        if let Some(block) = closure.filter(|block| (1..n).contains(&block.variables.len())) {
            let polys: Vec<MPoly> =
                block.equations.iter().map(|&index| block.own(equations[index].numerator())).collect();
            // The box is known to isolate the root only among those of the whole system.
            let (listed, cell): (Vec<_>, Cell) =
                (polys.iter().collect(), block.variables.iter().map(|&var| isolating[var]).collect());
            let mut search = Propagation::new(&listed, &cell);
            if search.advance(u64::MAX, budget)? == Advance::Settled
                && let Ok([root]) = <[_; 1]>::try_from(search.take_findings().roots)
            {
                let system = System::new(polys.iter().cloned().map(Polynomial::from_integral));
                return Ok(Some(Simpler { point: Self::from_regular(system, root.enclosure), axes: block.variables }));
            }
        }
        Ok(self.short_fractions(budget)?.map(|at| Simpler { point: Self::from_rationals(at), axes: (0..n).collect() }))
    }

    /// The sign of a polynomial, if this is a root of a large system and a simpler point has it.
    pub(super) fn sign_at_simpler(&self, poly: &MPoly, budget: &Budget) -> Result<Option<Ordering>> {
        let Some((system, _)) = self.as_large_root() else { return Ok(None) };
        if system.has_multiple_of(poly, budget)? {
            return Ok(Some(Ordering::Equal));
        }
        let incidence = Incidence::new([poly], self.dimension());
        let Some(simpler) = self.simpler(incidence.variables_of(0), budget)? else { return Ok(None) };
        simpler.point.sign_of(&poly.renamed(simpler.axes.len(), |var| simpler.axis(var)), budget).map(Some)
    }

    /// The order of two coordinates, if a simpler point can stand for either.
    pub(super) fn order_of_simpler(
        &self,
        axis: usize,
        other: &Self,
        other_axis: usize,
        budget: &Budget,
    ) -> Result<Option<Ordering>> {
        let found = [self.simpler(&[axis], budget)?, other.simpler(&[other_axis], budget)?];
        if found.iter().all(Option::is_none) {
            return Ok(None);
        }
        let (a, i) = found[0].as_ref().map_or((self, axis), |simpler| (&simpler.point, simpler.axis(axis)));
        let (b, j) =
            found[1].as_ref().map_or((other, other_axis), |simpler| (&simpler.point, simpler.axis(other_axis)));
        // Two roots of one system often share their first blocks, and that is cheaper to prove than any one coordinate.
        if i == j && a.dimension() == b.dimension() && a.is_same(b, budget)? {
            return Ok(Some(Ordering::Equal));
        }
        a.order(i, b, j, budget).map(Some)
    }
}
