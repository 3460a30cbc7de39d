//! Finishes a search in the plane that has set some small boxes aside, with exact work on those boxes alone.

use super::exact::{self, RealSolutions};
use super::{Root, Solution, Stats, place_roots, tangency};
use crate::algebraic::point::System;
use crate::context::Budget;
use crate::isolate::filter::{Cell, Findings, meets};
use crate::poly::MPoly;
use crate::{Completeness, Domain, Point, Polynomial, Result};

/// All solutions of `polys`, given the findings of a search with the first two.
pub(super) fn finish(
    mut findings: Findings,
    polys: &[&Polynomial],
    domain: &Domain,
    tolerance: f64,
    budget: &Budget,
) -> Result<Solution> {
    let stats = Stats { exact_engine: true, ..Stats::of(&findings) };
    let equations: Vec<&MPoly> = polys.iter().map(|poly| poly.numerator()).collect();
    let (mut roots, mut others, mut completeness) = (Vec::new(), Vec::new(), Completeness::Proved);
    for cell in take_disjoint_boxes(&mut findings) {
        match tangency::only_root_in(&cell, &equations, budget)? {
            Some((_, 0)) => {}
            Some((at, multiplicity)) => {
                roots.extend(in_domain(Point::from_rationals(at), multiplicity, domain, budget)?)
            }
            None => others.push(cell),
        }
    }
    if !others.is_empty() {
        let all = || equations.iter().map(|&poly| poly.clone()).collect();
        let Some(found) = exact::solve_in_boxes(all(), domain, &others, budget)? else {
            let RealSolutions { roots, witness, completeness } = exact::solve(all(), domain, false, budget)?;
            return Solution::new(roots, witness, completeness, stats, tolerance, budget);
        };
        roots.extend(found.roots);
        completeness = found.completeness;
    }
    let (square, further) = polys.split_at(2);
    let system = || System::new(square.iter().map(|&poly| poly.clone()));
    let regular = place_roots(findings, system, further, domain, tolerance, budget)?;
    roots.extend_from_slice(regular.roots());
    Solution::new(roots, None, completeness.max(regular.completeness()), stats, tolerance, budget)
}

/// The boxes that were set aside, joined with each other and with the roots that they meet. Those roots leave the
/// findings, so that every solution is either among the findings or in just one of the boxes.
fn take_disjoint_boxes(findings: &mut Findings) -> Vec<Cell> {
    let (mut pending, mut boxes) = (std::mem::take(&mut findings.set_aside), Vec::<Cell>::new());
    while let Some(cell) = pending.pop() {
        let neighbour = match findings.roots.iter().position(|root| meets(&root.enclosure, &cell)) {
            Some(place) => Some(findings.roots.remove(place).enclosure),
            None => boxes.iter().position(|other| meets(other, &cell)).map(|place| boxes.remove(place)),
        };
        match neighbour {
            Some(other) => pending.push(cell.iter().zip(other).map(|(side, other)| side.hull(other)).collect()),
            None => boxes.push(cell),
        }
    }
    boxes
}

fn in_domain(point: Point, multiplicity: u32, domain: &Domain, budget: &Budget) -> Result<Option<Root>> {
    let signs = domain.constraints().iter().map(|facet| point.sign_of(facet, budget)).collect::<Result<Vec<_>>>()?;
    let on_boundary = signs.iter().any(|sign| sign.is_eq());
    Ok(signs.iter().all(|sign| sign.is_ge()).then_some(Root { point, multiplicity: Some(multiplicity), on_boundary }))
}
