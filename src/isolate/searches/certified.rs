//! The three searches with uniqueness tests in place of their end conditions.
//!
//! Each search covers the domain by its own steps. Where it has closed in on a root, the filter's test settles a small
//! box around that place. A search that is not done before it has cost about as much as the exact engine stalls.

use rug::Rational;

use super::affine_map::{AffineMap, is_outside};
use super::bisection::{Suspect, bisect};
use super::eigenvalue::real_solutions;
use super::fat_spheres::{Candidate, reduce, widest};
use super::{Combination, Search, SearchWork, Verdict};
use crate::arith::Interval;
use crate::arith::float::scale;
use crate::context::Budget;
use crate::isolate::filter::{self, Cell, Equations, Findings, HalfSpace, encloses, meets};
use crate::poly::MPoly;
use crate::{ErrorKind, Result};

/// A box this small, relative to the domain, that still cannot be settled holds a singular root or nearly so.
const SMALLEST: f64 = 1e-8;

/// A bounded domain.
#[derive(Clone, Copy)]
pub(crate) struct Territory<'a> {
    /// A box around it.
    pub(crate) bounds: &'a [Interval],
    /// It lies within these too.
    pub(crate) half_spaces: &'a [HalfSpace],
    /// If it is a simplex.
    pub(crate) vertices: Option<&'a [Vec<Rational>]>,
}

/// Adds to `findings` every root of a square system in the territory, or marks them stalled.
pub(crate) fn search(
    method: Search,
    polys: &[&MPoly],
    territory: Territory,
    findings: &mut Findings,
    budget: &Budget,
) -> Result<()> {
    let exact = |side: &Interval| Rational::from_f64(side.lo).zip(Rational::from_f64(side.hi));
    let bounds: Option<Vec<_>> = territory.bounds.iter().map(exact).collect();
    let Some(bounds) = bounds.filter(|bounds| bounds.len() == polys.len() && !polys.is_empty()) else {
        findings.stalled = true;
        return Ok(());
    };
    let to_domain = match territory.vertices {
        Some(vertices) if method == Search::Bisection => AffineMap::of_simplex(vertices),
        _ => AffineMap::of_box(&bounds),
    };
    let n = polys.len();
    let bezout: f64 = polys.iter().map(|p| p.degree().max(1) as f64).product();
    let pieces = if method == Search::Bisection { (1..=n).map(|k| k as f64).product() } else { 1.0 };
    let patience = (64.0 + bezout * bezout) * scale(1.0, n as i64 + 1) * pieces;
    let mut judge = Judge { polys, territory, to_domain: &to_domain, patience, settled: Vec::new(), findings, budget };
    let mut work = SearchWork::default();
    let complete = match method {
        Search::FatSpheres => {
            reduce(polys, &to_domain, Combination::All, &mut work, |c, w| judge.reduced_box(c, w), budget)
        }
        Search::Bisection => bisect(polys, &to_domain, &mut work, |suspect, work| judge.simplex(suspect, work), budget),
        Search::Eigenvalue => judge.eigenvalues(&mut work),
    };
    findings.stalled |= match complete {
        Ok(complete) => !complete,
        // A form or matrix that is too large for this search need not be so for the exact engine.
        Err(error) if matches!(error.kind(), ErrorKind::TooLarge | ErrorKind::Undecided) => true,
        Err(error) => return Err(error),
    };
    findings.boxes += work.boxes;
    findings.depth = findings.depth.max(work.depth);
    findings.reductions += work.reductions;
    Ok(())
}

struct Judge<'a> {
    polys: &'a [&'a MPoly],
    territory: Territory<'a>,
    to_domain: &'a AffineMap,
    /// The number of boxes after which the search stalls.
    patience: f64,
    /// Boxes all of whose roots are in the findings.
    settled: Vec<Cell>,
    findings: &'a mut Findings,
    budget: &'a Budget<'a>,
}

impl Judge<'_> {
    fn is_settled(&self, local: &[Interval]) -> bool {
        let cell = self.to_domain.enclose(local);
        self.settled.iter().any(|done| encloses(done, &cell)) || is_outside(self.territory.half_spaces, &cell)
    }

    /// Tries to settle a box in the search's own coordinates, and `margin` around it.
    fn confirm(&mut self, local: &[Interval], margin: f64) -> Result<bool> {
        let padded: Cell = local.iter().map(|&side| side + Interval::new(-margin, margin)).collect();
        let cell = self.to_domain.enclose(&padded);
        let found = filter::confirm(self.polys, &cell, self.budget)?;
        if found.stalled {
            return Ok(false);
        }
        self.settled.push(cell);
        for root in found.roots {
            self.settled.push(root.region.clone());
            self.findings.add(root);
        }
        Ok(true)
    }

    fn verdict(&self, settled: bool, local: &[Interval], work: &SearchWork) -> Verdict {
        if self.findings.stalled || work.boxes as f64 > self.patience {
            Verdict::Stop
        } else if settled {
            Verdict::Settled
        } else if widest(local) < SMALLEST {
            Verdict::Stop
        } else {
            Verdict::Open
        }
    }

    /// A box that shrank far more than by half is converging to a regular root.
    fn reduced_box(&mut self, candidate: &Candidate, work: &SearchWork) -> Result<Verdict> {
        let bounds = candidate.bounds;
        let settled = match candidate.ratio {
            _ if self.is_settled(bounds) => true,
            Some(ratio) if ratio < 0.125 => self.confirm(bounds, widest(bounds) / (32.0 * ratio))?,
            _ => false,
        };
        Ok(self.verdict(settled, bounds, work))
    }

    /// A simplex is thin enough once the linear solve places its root within a fraction of its size.
    fn simplex(&mut self, suspect: &mut Suspect, work: &mut SearchWork) -> Result<Verdict> {
        let bounds = suspect.bounds();
        let mut settled = self.is_settled(&bounds);
        if !settled
            && let Some(root) = suspect.linear_root(&suspect.deviations(), self.budget)?
            && root.blur < 0.125
        {
            settled = self.confirm(&bounds, 0.125 * widest(&bounds))?;
            work.reductions += u64::from(settled);
        }
        Ok(self.verdict(settled, &bounds, work))
    }

    /// Confirms each real eigen-solution, and then lets the filter prove that the domain has no other root.
    fn eigenvalues(&mut self, work: &mut SearchWork) -> Result<bool> {
        let spectrum = real_solutions(self.polys, self.to_domain, 1.25, self.budget)?;
        work.boxes = spectrum.order as u64;
        let Territory { bounds, half_spaces, .. } = self.territory;
        let is_outside = |cell: &[Interval]| !meets(cell, bounds) || is_outside(half_spaces, cell);
        for root in &spectrum.roots {
            if is_outside(&self.to_domain.enclose(root)) || self.is_settled(root) {
                continue;
            }
            if !self.confirm(root, 1e-4)? && !self.confirm(root, 1e-7)? {
                return Ok(false);
            }
            work.reductions += 1;
        }
        let mut rest = Findings { roots: self.findings.roots.clone(), ..Findings::default() };
        filter::search(Equations::Exact(self.polys), bounds, half_spaces, &mut rest, self.budget)?;
        work.boxes += rest.boxes;
        work.depth = rest.depth;
        // A root that only the filter found is this method's failure, and is reported as a stall.
        Ok(!rest.stalled && rest.roots[self.findings.roots.len()..].iter().all(|root| is_outside(&root.enclosure)))
    }
}
