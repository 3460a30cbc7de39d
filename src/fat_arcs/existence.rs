//! Proves that a run of arcs holds a real piece of the curve within the domain.
//!
//! A piece only says where the curve can be. The curve may pass just outside the domain, or touch it in one point.
//!
//! **In doubles.** Take a small ball that lies in the domain and within a piece's width. On it the orthogonalized
//! equations are `E v + r(v)`, where the rows of E are orthonormal and T is the unit vector at right angles to them. If
//! r is at most a quarter of the radius, then for each t up to half the radius, the map from s to `-r(E' s + t T)` takes
//! the ball of half the radius into itself. By Brouwer's theorem it has a fixed point, which is a solution. So there is
//! a solution for each such t.
//!
//! **Exactly.** If no such ball is found, the curve is on the boundary or nearer to it than doubles can tell. The exact
//! solver then says whether the pieces' boxes hold infinitely many solutions.

use rug::Rational;

use super::circle::{Piece, Vector};
use super::cover::Cover;
use super::jet::{Jets, Regularity};
use super::local_circle::{CircleFinder, CurveEquations};
use super::rounded_domain::{Block, RoundedDomain};
use super::taylor_form::TaylorForm;
use crate::context::Budget;
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{Domain, Point, Polynomial, Result, Solution, SolveOptions};

/// Balls that are tried around a piece, each centred by a step of Newton's method from the one before.
const NEWTON_STEPS: usize = 4;

/// What some pieces hold of the curve within the domain.
pub(super) enum RunContent {
    Curve,
    /// At most these points.
    Points(Vec<Point>),
}

pub(super) struct ExistenceProver<'a, const N: usize> {
    pub(super) curve: &'a CurveEquations<'a, N>,
    pub(super) root: &'a TaylorForm<N>,
    pub(super) region: &'a RoundedDomain<N>,
    pub(super) domain: &'a Domain,
    pub(super) cover: &'a Cover<N>,
    pub(super) budget: &'a Budget<'a>,
}

impl<const N: usize> ExistenceProver<'_, N> {
    /// Decides for the pieces with the given indices.
    pub(super) fn content(&self, members: &[usize]) -> Result<RunContent> {
        let mut finder = CircleFinder::new(self.curve);
        for &index in members {
            if self.holds_ball(&self.cover.pieces[index], &mut finder)? {
                return Ok(RunContent::Curve);
            }
        }
        let length = |index: &&usize| self.cover.pieces[**index].length();
        match members.iter().max_by(|a, b| length(a).total_cmp(&length(b))) {
            Some(&longest) if self.runs_along_facets(longest)? => Ok(RunContent::Curve),
            _ => self.solve_in_groups(members),
        }
    }

    /// Whether the test in doubles succeeds near the middle of a piece.
    fn holds_ball(&self, piece: &Piece<N>, finder: &mut CircleFinder<N>) -> Result<bool> {
        let (slack, mut centre) = (self.curve.precision.slack, piece.middle());
        if self.region.depth(&centre) + piece.width <= 2.0 * slack {
            return Ok(false);
        }
        for step in 0..NEWTON_STEPS {
            self.budget.check()?;
            let within_piece = piece.width - 0.5 * slack - piece.nearest(&centre).1.sqrt();
            let room = within_piece.min(self.region.depth(&centre) - slack);
            // The first ball only has to reach the curve.
            let radius = if step == 0 { 2.0 * piece.width } else { 0.5 * room };
            if radius.is_nan() || radius < slack / 8.0 {
                return Ok(false);
            }
            let radii = Vector::from_fn(|var, _| if var < self.region.dimension { radius } else { 0.0 });
            let mut form = self.curve.monomials.restrict(self.root, Block { centre, radii });
            if finder.assess(&mut form, 0.1 * radius, self.budget)? != Regularity::Regular {
                return Ok(false);
            }
            if step > 0 && has_fixed_points(&finder.jets) {
                return Ok(true);
            }
            centre -= finder.jets.jets.iter().map(|jet| jet.normal * (jet.value * radius)).sum::<Vector<N>>();
        }
        Ok(false)
    }

    /// Whether a piece holds infinitely many solutions on the facets that it is close to. That is the usual reason for
    /// the test in doubles to fail, and the facets take variables out of the exact problem.
    fn runs_along_facets(&self, index: usize) -> Result<bool> {
        let piece = &self.cover.pieces[index];
        let points = [piece.end(0), piece.middle(), piece.end(1)];
        let is_close = |facet: &MPoly| {
            let (normal, level) = RoundedDomain::<N>::half_space(facet);
            points.iter().all(|x| (normal.dot(x) - level).abs() <= 3.0 * piece.width)
        };
        let facets: Vec<MPoly> = self.domain.constraints().into_iter().filter(is_close).collect();
        if facets.is_empty() {
            return Ok(false);
        }
        Ok(self.solve(&[index], &facets)?.is_some_and(|solution| !solution.is_finite()))
    }

    /// Solves around groups of pieces. Infinitely many solutions may be another branch's, unless the group is one piece.
    fn solve_in_groups(&self, members: &[usize]) -> Result<RunContent> {
        let (mut pending, mut points) = (vec![members], Vec::new());
        while let Some(group) = pending.pop() {
            match self.solve(group, &[])? {
                None => {}
                Some(solution) if solution.is_finite() => {
                    points.extend(solution.roots().iter().map(|root| root.point().clone()));
                }
                Some(_) if group.len() == 1 => return Ok(RunContent::Curve),
                Some(_) => pending.extend(group.chunks(group.len().div_ceil(2))),
            }
        }
        Ok(RunContent::Points(points))
    }

    /// Solves with further equations in the hull of some pieces' boxes; `None` if that misses the domain.
    fn solve(&self, group: &[usize], further: &[MPoly]) -> Result<Option<Solution>> {
        let corners = group.iter().map(|&index| self.region.part(&self.cover.blocks[index]));
        let Some([lo, hi]) = corners.reduce(|[lo, hi], [a, b]| [lo.inf(&a), hi.sup(&b)]) else { return Ok(None) };
        let sides: Vec<[f64; 2]> = (0..self.region.dimension).map(|var| [lo[var], hi[var]]).collect();
        let Some(part) = part_of(self.domain, &sides)? else { return Ok(None) };
        let equations = self.curve.monomials.polys.iter().chain(further).cloned().map(Polynomial::from_integral);
        solve_within(&equations.collect::<Vec<_>>(), &part, &SolveOptions::new(), self.budget).map(Some)
    }
}

/// The part of a bounded domain in a box; `None` if the box misses its bounds.
pub(super) fn part_of(domain: &Domain, sides: &[[f64; 2]]) -> Result<Option<Domain>> {
    let exact = |x: f64| Rational::from_f64(x).expect("boxes are finite");
    let narrow = |((lo, hi), side): ((Rational, Rational), &[f64; 2])| (lo.max(exact(side[0])), hi.min(exact(side[1])));
    let bounds: Vec<(Rational, Rational)> = domain.bounds("a curve")?.into_iter().zip(sides).map(narrow).collect();
    if bounds.iter().any(|(lo, hi)| lo > hi) {
        return Ok(None);
    }
    Ok(Some(Domain::from_bounds(bounds)?.cut_by(domain.slanted_facets().to_vec())))
}

/// The test of the module's comment, for jets on a cube. A hundredth on the orthonormality is well within its margin.
pub(super) fn has_fixed_points<const N: usize>(jets: &Jets<N>) -> bool {
    let (mut remainder, mut skew) = (0.0, 0.0);
    for (i, jet) in jets.jets.iter().enumerate() {
        remainder += (jet.value.abs() + jet.bulge + jet.rest).powi(2);
        for (j, other) in jets.jets.iter().enumerate() {
            skew += (jet.normal.dot(&other.normal) - f64::from(u8::from(i == j))).abs();
        }
    }
    remainder.sqrt() <= 0.25 && skew <= 0.01
}
