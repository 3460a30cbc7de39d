//! Decides which of a search's certified roots solve the whole system and lie in the domain.

use std::cmp::Ordering;
use std::sync::Arc;

use super::automatic::FEW_VARIABLES;
use super::{Root, Solution, Stats, exact};
use crate::algebraic::point::System;
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::filter::{Certified, Findings};
use crate::poly::MPoly;
use crate::{Completeness, Domain, ErrorKind, Point, Polynomial, Result};

/// Finishes a search that did not stall. Its roots are those of `system`, and must also solve the `further` equations.
pub(crate) fn place_roots(
    mut findings: Findings,
    system: impl FnOnce() -> Arc<System>,
    further: &[&Polynomial],
    domain: &Domain,
    tolerance: f64,
    budget: &Budget,
) -> Result<Solution> {
    let mut placer = Placer { stats: Stats::of(&findings), completeness: Completeness::Proved, further, budget };
    findings.roots.retain(|root| locate(&root.enclosure, domain) != Some(false));
    let mut roots = Vec::with_capacity(findings.roots.len());
    if !findings.roots.is_empty() {
        let system = system();
        let mut facets = None;
        for Certified { enclosure, region } in findings.roots {
            let inside = domain.slanted_facets().is_empty() && locate(&enclosure, domain) == Some(true);
            let point = Point::from_regular(system.clone(), enclosure);
            if inside && further.is_empty() {
                roots.push(Root { point, multiplicity: Some(1), on_boundary: false });
            } else {
                let facets = if inside { &[][..] } else { facets.get_or_insert_with(|| domain.constraints()) };
                roots.extend(placer.decide(point, &system, &region, facets)?);
            }
        }
    }
    Solution::new(roots, None, placer.completeness, placer.stats, tolerance, budget)
}

/// Whether a box is in the interior of the domain's bounding box, or outside it, if doubles show either.
#[inline]
fn locate(cell: &[Interval], domain: &Domain) -> Option<bool> {
    let mut inside = Some(true);
    for (side, (lo, hi)) in cell.iter().zip(domain.sides()) {
        for (bound, wanted) in [(lo, Ordering::Greater), (hi, Ordering::Less)] {
            match bound.as_ref().map_or(Some(wanted), |bound| side.compare(Interval::from_rational(bound))) {
                Some(order) if order == wanted => {}
                Some(order) if order.is_ne() => return Some(false),
                _ => inside = None,
            }
        }
    }
    inside
}

struct Placer<'a> {
    stats: Stats,
    completeness: Completeness,
    further: &'a [&'a Polynomial],
    budget: &'a Budget<'a>,
}

impl Placer<'_> {
    /// The root, unless it fails a further equation or lies beyond a facet. It is the only one of `system` in `region`.
    fn decide(
        &mut self,
        mut point: Point,
        system: &System,
        region: &[Interval],
        facets: &[MPoly],
    ) -> Result<Option<Root>> {
        let mut further = self.further.iter().map(|poly| poly.numerator());
        if further.clone().any(|poly| point.clear_sign(poly).is_some())
            || facets.iter().any(|facet| point.clear_sign(facet) == Some(Ordering::Less))
        {
            return Ok(None);
        }
        // The exact form of a large system is out of reach, so a root that is rational is taken as such.
        if point.is_large_root()
            && let Some(coordinates) = point.short_fractions(self.budget)?
        {
            point = Point::from_rationals(coordinates);
        }
        let mut on_boundary = false;
        for facet in facets {
            let sign = match point.clear_sign(facet) {
                Some(sign) => sign,
                None if on_boundary || region.len() > FEW_VARIABLES => point.sign_of(facet, self.budget)?,
                None => match self.find_on_facet(system, region, facet) {
                    Ok(Some(exact)) => {
                        point = exact;
                        Ordering::Equal
                    }
                    Ok(None) => point.nonzero_sign(facet, self.budget)?,
                    // A complex curve elsewhere on the facet does not hinder the sign at a regular root.
                    Err(error) if error.kind() == ErrorKind::Undecided => point.sign_of(facet, self.budget)?,
                    Err(error) => return Err(error),
                },
            };
            if sign.is_lt() {
                return Ok(None);
            }
            on_boundary |= sign.is_eq();
        }
        self.stats.exact_engine |= !self.further.is_empty();
        let solves = further.try_fold(true, |all, poly| Ok(all && point.sign_of(poly, self.budget)?.is_eq()))?;
        Ok(solves.then_some(Root { point, multiplicity: Some(1), on_boundary }))
    }

    /// Solving on the facet has one variable fewer than the system itself, so it is much cheaper than an exact sign.
    fn find_on_facet(&mut self, system: &System, region: &[Interval], facet: &MPoly) -> Result<Option<Point>> {
        self.stats.exact_engine = true;
        let equations =
            system.equations(self.budget)?.iter().map(Polynomial::numerator).chain([facet]).cloned().collect();
        let region = Domain::from_f64_bounds(region.iter().map(|side| (side.lo, side.hi)))?;
        let mut solutions = exact::solve(equations, &region, false, self.budget)?;
        if solutions.roots.is_empty() {
            self.completeness = self.completeness.max(solutions.completeness);
        }
        Ok(solutions.roots.pop().map(|root| root.point))
    }
}
