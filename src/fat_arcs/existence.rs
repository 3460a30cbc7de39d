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
//! **Exactly.** If no such ball is found, the curve is on the boundary or nearer to it than doubles can tell. Take the
//! part of a piece's box that is in the domain. The curve is smooth there and has no loop, so any stretch of it in that
//! part runs along a facet, or from one point of the facets to another. A plane between those two points then meets it.
//! So the exact solver is only asked about square systems, which are far cheaper than the curve's own equations.

use std::cmp::Ordering;

use rug::Rational;

use super::circle::{Piece, Vector};
use super::cover::Cover;
use super::jet::{Jets, Regularity};
use super::local_circle::{CircleFinder, CurveEquations};
use super::rounded_domain::{Block, RoundedDomain};
use super::taylor_form::TaylorForm;
use crate::algebraic::point::rational_between;
use crate::context::Budget;
use crate::poly::{MPoly, UPoly};
use crate::solve::solve_within;
use crate::{Domain, Error, Point, Polynomial, Result, SolveOptions};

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
        // The longest piece is the likeliest to end the search.
        let (mut members, mut points) = (members.to_vec(), Vec::new());
        members.sort_by(|&a, &b| self.cover.pieces[b].length().total_cmp(&self.cover.pieces[a].length()));
        for index in members {
            match self.content_of_box(&self.cover.blocks[index])? {
                RunContent::Curve => return Ok(RunContent::Curve),
                RunContent::Points(own) => own.iter().try_for_each(|point| self.add_once(point, &mut points))?,
            }
        }
        Ok(RunContent::Points(points))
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

    /// The exact test of the module's comment, for a box in which the curve is regular.
    fn content_of_box(&self, block: &Block<N>) -> Result<RunContent> {
        let (n, [lo, hi], mut points) = (self.region.dimension, self.region.part(block), Vec::new());
        let sides: Vec<[f64; 2]> = (0..n).map(|var| [lo[var], hi[var]]).collect();
        let Some(part) = part_of(self.domain, &sides)? else { return Ok(RunContent::Points(points)) };
        let cut = |plane: MPoly| {
            let equations = self.curve.monomials.polys.iter().cloned().chain([plane]).map(Polynomial::from_integral);
            solve_within(&equations.collect::<Vec<_>>(), &part, &SolveOptions::new(), self.budget)
        };
        // A curve that runs along the boundary does so on one of the domain's own facets.
        let (own, mut facets) = (self.domain.constraints(), part.constraints());
        facets.sort_by_key(|facet| !own.contains(facet));
        for facet in facets {
            let solution = cut(facet)?;
            if !solution.is_finite() {
                return Ok(RunContent::Curve);
            }
            solution.roots().iter().try_for_each(|root| self.add_once(root.point(), &mut points))?;
        }
        for (a, b) in (1..points.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let solution = cut(self.plane_between(&points[a], &points[b])?)?;
            if !solution.is_finite() || solution.roots().iter().any(|root| !root.is_on_boundary()) {
                return Ok(RunContent::Curve);
            }
        }
        Ok(RunContent::Points(points))
    }

    fn add_once(&self, point: &Point, points: &mut Vec<Point>) -> Result<()> {
        for known in points.iter() {
            if known.is_same(point, self.budget)? {
                return Ok(());
            }
        }
        points.push(point.clone());
        Ok(())
    }

    /// A plane that has two different points strictly on its two sides.
    fn plane_between(&self, a: &Point, b: &Point) -> Result<MPoly> {
        let n = self.region.dimension;
        // Axes on which doubles tell the points apart come first, since the others take an exact comparison.
        let mut axes: Vec<usize> = (0..n).collect();
        axes.sort_by_key(|&axis| a.enclosure()[axis].meets(b.enclosure()[axis]));
        for axis in axes {
            let level = match a.order(axis, b, axis, self.budget)? {
                Ordering::Less => rational_between(a, b, axis, self.budget)?,
                Ordering::Greater => rational_between(b, a, axis, self.budget)?,
                Ordering::Equal => continue,
            };
            return Ok(MPoly::from_univariate(n, axis, &UPoly::vanishing_at(&level)));
        }
        Err(Error::internal("two different points have the same coordinates"))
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
fn has_fixed_points<const N: usize>(jets: &Jets<N>) -> bool {
    let (mut remainder, mut skew) = (0.0, 0.0);
    for (i, jet) in jets.jets.iter().enumerate() {
        remainder += (jet.value.abs() + jet.bulge + jet.rest).powi(2);
        for (j, other) in jets.jets.iter().enumerate() {
            skew += (jet.normal.dot(&other.normal) - f64::from(u8::from(i == j))).abs();
        }
    }
    remainder.sqrt() <= 0.25 && skew <= 0.01
}
