//! The filter as a search that can pause, on a bounded domain or through the charts of an unbounded one.

use super::charts::Atlas;
use super::subdivide::{Subdivision, Task};
use super::{Cell, Equations, Findings, HalfSpace};
use crate::Result;
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::{Advance, Resumable};
use crate::poly::MPoly;

/// The work of carrying one term to a chart and loading it there.
const TERM_WORK: u64 = 150;

/// A search of exact equations by the filter. When it has settled, its findings may list boxes that it set aside.
pub(crate) struct FilterSearch<'a> {
    subdivision: &'a mut Subdivision,
    polys: &'a [&'a MPoly],
    bounds: &'a [Interval],
    half_spaces: &'a [HalfSpace],
    findings: Findings,
    /// Empty on a bounded domain.
    tour: Option<Box<Tour>>,
    /// The work on the charts before the current one.
    earlier_work: u64,
}

/// The way through an atlas: the number of the current chart, its equations and box, and what was found in it.
struct Tour {
    atlas: Atlas,
    index: usize,
    chart: Option<(Vec<MPoly>, Cell)>,
    local: Findings,
}

impl<'a> FilterSearch<'a> {
    #[inline]
    pub(crate) fn new(
        polys: &'a [&'a MPoly],
        bounds: &'a [Interval],
        half_spaces: &'a [HalfSpace],
        subdivision: &'a mut Subdivision,
    ) -> Self {
        subdivision.reset();
        // Without an atlas, the filter stalls as it loads an unbounded box.
        let atlas = if bounds.iter().all(|side| side.is_finite()) { None } else { Atlas::new(polys, bounds) };
        let tour = atlas
            .map(|atlas| Box::new(Tour { chart: atlas.chart(0, polys), atlas, index: 0, local: Findings::default() }));
        Self { subdivision, polys, bounds, half_spaces, findings: Findings::default(), tour, earlier_work: 0 }
    }

    /// About the work up to the first pause. A form has a term for every divisor of every monomial.
    pub(crate) fn first_step(polys: &[&MPoly], n: usize) -> u64 {
        let divisors = |(exponents, _): (&[u32], _)| exponents.iter().map(|&e| f64::from(e) + 1.0).product::<f64>();
        let most = polys.iter().flat_map(|poly| poly.terms()).map(divisors).fold(0.0, f64::max);
        // The filter declines long before the count could overflow.
        (most.min(1e6) * (n * (n + 30)) as f64) as u64
    }
}

impl Resumable for FilterSearch<'_> {
    fn work(&self) -> u64 {
        self.earlier_work + self.subdivision.work
    }

    #[inline]
    fn advance(&mut self, until: u64, budget: &Budget) -> Result<Advance> {
        let Self { subdivision, polys, bounds, half_spaces, findings, earlier_work, .. } = self;
        let Some(tour) = &mut self.tour else {
            let task = Task {
                equations: Equations::Exact(polys),
                bounds,
                half_spaces,
                most_splits: u64::MAX,
                may_set_aside: true,
            };
            return subdivision.run(&task, until, findings, budget);
        };
        while let Some((images, bounds)) = &tour.chart {
            let images: Vec<&MPoly> = images.iter().collect();
            let task = Task {
                equations: Equations::Exact(&images),
                bounds,
                half_spaces: &[],
                most_splits: u64::MAX,
                may_set_aside: true,
            };
            if subdivision.run(&task, until.saturating_sub(*earlier_work), &mut tour.local, budget)? == Advance::Paused
            {
                return Ok(Advance::Paused);
            }
            tour.atlas.merge(tour.index, std::mem::take(&mut tour.local), findings);
            if findings.stalled {
                return Ok(Advance::Stalled);
            }
            *earlier_work += subdivision.work + polys.iter().map(|poly| TERM_WORK * poly.len() as u64).sum::<u64>();
            subdivision.reset();
            tour.index += 1;
            tour.chart = tour.atlas.chart(tour.index, polys);
        }
        Ok(Advance::Settled)
    }

    #[inline]
    fn take_findings(&mut self) -> Findings {
        if let Some(tour) = &self.tour {
            self.findings.add_work_of(&tour.local);
        }
        std::mem::take(&mut self.findings)
    }
}
