//! Solves a pair of spans by exact algebra, in their local parameters.

use rug::Rational;

use super::border::shared_sides;
use super::pole::{Pole, poles_hit};
use super::question::{Question, SpanPair, Target};
use super::quick::Attempt;
use crate::algebraic::point::samples;
use crate::context::Budget;
use crate::geometry::bezier::shared_pieces;
use crate::geometry::net::query::Query;
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{Completeness, Domain, Error, Point, Polynomial, Result, Root, Solution, SolveOptions, Stats};

/// All that a pair of spans has in common.
pub(super) struct PairSolution {
    /// The solutions that have no others beside them in these two spans.
    pub(super) roots: Vec<Root>,
    /// A point of the infinite part, if there is one.
    pub(super) witness: Option<Point>,
    /// For two curves, the connected pieces of the infinite part. Each has its ends and extremes among its points.
    pub(super) overlaps: Vec<Vec<Point>>,
    /// The collapsed sides that the curve passes through. Their points are in neither the roots nor the infinite part.
    pub(super) poles: Vec<Pole>,
    pub(super) completeness: Completeness,
    pub(super) stats: Stats,
}

impl From<Solution> for PairSolution {
    fn from(solution: Solution) -> Self {
        Self {
            roots: solution.roots().to_vec(),
            witness: solution.witnesses().first().cloned(),
            overlaps: Vec::new(),
            poles: Vec::new(),
            completeness: solution.completeness(),
            stats: solution.stats(),
        }
    }
}

/// The items for which a test that may fail holds.
pub(super) fn retained<T>(items: Vec<T>, mut keep: impl FnMut(&T) -> Result<bool>) -> Result<Vec<T>> {
    items.into_iter().filter_map(|item| keep(&item).map(|is_kept| is_kept.then_some(item)).transpose()).collect()
}

impl Question {
    pub(super) fn solve_exactly(
        &self,
        pair: SpanPair,
        attempt: Attempt,
        options: &SolveOptions,
        budget: &Budget,
    ) -> Result<PairSolution> {
        let (query, domain) = (self.query(pair, budget)?, self.domain(pair)?);
        let (poles, mut further) = poles_hit(self, pair, &query, &domain, budget)?;
        // A search in doubles comes first where none was made, and it needs no big numbers.
        let is_untried = matches!(attempt, Attempt::NotMade) && poles.is_empty();
        let (sides, mut off_sides) = if is_untried { Default::default() } else { shared_sides(&query, budget)? };
        further.append(&mut off_sides);
        let mut found = PairSolution::from(match is_untried {
            true => query.solve(&domain, options, budget)?,
            false => query.solve_exactly(further, &domain, options, budget)?,
        });
        sides.iter().try_for_each(|side| side.add_to(&mut found, &domain, budget))?;
        if found.witness.is_some() && !sides.is_empty() {
            found.roots.retain(|root| root.multiplicity.is_some());
        }
        if found.witness.is_some() && self.variables() == 2 {
            found.add_overlaps(&query, &domain, budget)?;
        }
        if matches!(self.target, Target::Itself) && pair[0] == pair[1] {
            // On the diagonal the equations give the cusps, where the curve does not pass twice.
            let is_a_pair = |root: &Root| Ok(!root.on_boundary || root.point.order(0, &root.point, 1, budget)?.is_ne());
            found.roots = retained(found.roots, is_a_pair)?;
        }
        if let Some(side) = self.target.analytic().and_then(|surface| surface.side_condition()) {
            let along = Query::OnSurface(self.first_operand(pair, budget)?, Polynomial::from_integral(side));
            found.keep_outer_sheet(&along.exact(budget)?[0], &domain, budget)?;
        }
        found.set_poles_aside(poles, budget)
    }
}

impl PairSolution {
    fn add_overlaps(&mut self, query: &Query, domain: &Domain, budget: &Budget) -> Result<()> {
        let (overlaps, isolated) = shared_pieces(&query.exact(budget)?, domain, budget)?;
        self.overlaps = overlaps;
        for point in isolated {
            let is_on = |on: bool, facet: &MPoly| Ok(on || point.sign_of(facet, budget)?.is_eq());
            let on_boundary = domain.constraints().iter().try_fold(false, is_on)?;
            self.roots.push(Root { point, multiplicity: None, on_boundary });
        }
        Ok(())
    }

    /// Keeps the solutions at which `side`, a polynomial in the one variable, is not negative.
    fn keep_outer_sheet(&mut self, side: &Polynomial, domain: &Domain, budget: &Budget) -> Result<()> {
        let is_outer = |point: &Point| Ok(point.sign_of(side.numerator(), budget)?.is_ge());
        self.roots = retained(std::mem::take(&mut self.roots), |root| is_outer(&root.point))?;
        if self.witness.is_none() || side.is_zero() {
            return Ok(());
        }
        // The whole span lies on the two sheets, and can pass from one to the other only where they meet.
        let mut changes =
            solve_within(std::slice::from_ref(side), domain, &SolveOptions::new(), budget)?.roots().to_vec();
        let ends = [0, 1].map(|end| Point::from_rationals([end]));
        let cuts = changes.iter().map(|root| root.point.clone()).chain(ends).collect();
        let inside = samples(cuts, budget)?.into_iter().filter(|t| *t > 0 && *t < 1);
        self.witness = retained(inside.map(|t| Point::from_rationals([t])).collect(), is_outer)?.pop();
        if self.witness.is_none() {
            changes.iter_mut().for_each(|root| root.multiplicity = None);
            self.roots = changes;
        }
        Ok(())
    }

    fn set_poles_aside(mut self, poles: Vec<Pole>, budget: &Budget) -> Result<Self> {
        for pole in &poles {
            let is_off =
                |point: &Point| Ok(point.compare_with(pole.across, &Rational::from(pole.end), budget)?.is_ne());
            self.roots = retained(self.roots, |root| is_off(&root.point))?;
            if pole.is_needle && self.witness.as_ref().map(is_off).transpose()? == Some(false) {
                return Err(Error::undecided("the curve enters a pole at which the surface ends in a needle along it"));
            }
        }
        Ok(Self { poles, ..self })
    }
}
