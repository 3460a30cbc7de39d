//! Carries an enclosure in a patch's parameters into space.
//!
//! A bound on the first derivative carries the widths, and one on the second says how far the image of a short stretch
//! of an arc is from its chord. Those chords are then merged like any other pieces.

use rug::Rational;

use super::chain::Chain;
use super::circle::{Bow, Piece, Vector};
use super::cover::PIECE_SHARE;
use super::region::slack_at;
use super::{Branch, CurveEnclosure, FatArc, merge};
use crate::arith::Interval;
use crate::arith::float::scaled_integer;
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Error, Result};

/// A rational map from the unit square or triangle into space, with bounds that hold a little beyond that domain.
pub(crate) struct Chart {
    /// The three numerators and the denominator, each as rows of coefficients by the two powers.
    parts: Vec<Vec<Vec<Interval>>>,
    /// How far beyond the domain the bounds hold.
    margin: f64,
    /// On the coordinates, and on the lengths of the first and second derivatives in a unit direction.
    size: f64,
    stretch: f64,
    bending: f64,
}

impl Chart {
    /// `parts` are the numerators and then the denominator, which has no zero in the domain.
    pub(crate) fn new(parts: &[MPoly], is_triangle: bool, budget: &Budget) -> Result<Self> {
        let (weight, mut levels) = (&parts[3], vec![parts[..3].to_vec()]);
        // Level k holds each k-th partial derivative, times the weight to the power k + 1.
        for k in 1..=2 {
            let quotient_rule = |p: &MPoly, var: usize| {
                Ok(&p.derivative(var).times(weight, budget)?
                    - &p.times(&weight.derivative(var), budget)?.scaled(&k.into()))
            };
            let next =
                levels[k - 1].iter().flat_map(|p| [0, 1].map(|var| quotient_rule(p, var))).collect::<Result<_>>()?;
            levels.push(next);
        }
        let dense = |p: &MPoly| {
            let mut rows = vec![vec![Interval::point(0.0); p.degree_in(1) + 1]; p.degree_in(0) + 1];
            for (e, c) in p.terms() {
                let c = scaled_integer(c, -(weight.height() as i64));
                rows[e[0] as usize][e[1] as usize] = Interval::around(c, c.abs() * f64::EPSILON + 1e-300);
            }
            rows
        };
        for shift in [6, 8, 12, 20] {
            if let Some([size, stretch, bending]) = bounds(&levels, weight, shift, is_triangle, budget)? {
                return Ok(Self {
                    parts: parts.iter().map(dense).collect(),
                    margin: 1.0 / f64::from(1 << shift),
                    size,
                    stretch,
                    bending,
                });
            }
        }
        Err(Error::too_large("the patch's denominator comes too close to zero to bound its derivatives"))
    }

    /// The tolerance in the parameters that leaves room for the rest within `tolerance` in space.
    pub(crate) fn parameter_tolerance(&self, tolerance: f64) -> f64 {
        (0.5 * PIECE_SHARE * tolerance / self.stretch).min(self.margin / 4.0)
    }

    /// A point near the image, and its distance from it.
    fn at(&self, uv: &[f64]) -> (Vector<3>, f64) {
        let horner = |c: &mut dyn DoubleEndedIterator<Item = Interval>, x: f64| {
            c.rev().reduce(|sum, c| sum * Interval::point(x) + c)
        };
        let value = |rows: &Vec<Vec<Interval>>| {
            horner(&mut rows.iter().filter_map(|row| horner(&mut row.iter().copied(), uv[1])), uv[0])
                .unwrap_or_default()
        };
        let weight = value(&self.parts[3]);
        let sides = [0, 1, 2].map(|axis| value(&self.parts[axis]) / weight);
        (sides.map(Interval::midpoint).into(), sides.iter().map(|side| side.radius()).sum())
    }

    /// The image of an enclosure whose first two coordinates are this chart's, made with the parameter tolerance.
    pub(crate) fn image(&self, curve: &CurveEnclosure, tolerance: f64, budget: &Budget) -> Result<CurveEnclosure> {
        let slack = slack_at(self.size.max(self.stretch).max(1e-40), 3, tolerance)?;
        let too_fine = || {
            Error::too_large(format_args!("the tolerance {tolerance:e} is too fine to evaluate this patch in doubles"))
        };
        let mut image = CurveEnclosure { dimension: 3, arcs: Vec::new(), branches: Vec::new(), boxes: Vec::new() };
        for cell in curve.boxes() {
            let (centre, error) = self.at(&[cell[0].midpoint(), cell[1].midpoint()]);
            let radius = self.stretch * cell[0].radius().hypot(cell[1].radius()) + error + slack;
            image.boxes.push(centre.iter().map(|&x| Interval::around(x, radius)).collect());
            (4.0 * radius <= tolerance).then_some(()).ok_or_else(too_fine)?;
        }
        for branch in curve.branches() {
            let mut pieces = Vec::new();
            for arc in &curve.arcs()[branch.arcs()] {
                self.chords(arc, 0.4 * PIECE_SHARE * tolerance, slack, &mut pieces, budget)?;
            }
            pieces.iter().all(|piece| piece.width <= 0.5 * tolerance).then_some(()).ok_or_else(too_fine)?;
            let chain = Chain {
                steps: (0..pieces.len()).map(|index| (index, 1)).collect(),
                riders: Vec::new(),
                closed: branch.is_closed(),
            };
            for (index, run) in merge::merge(&pieces, &[chain], tolerance, slack, budget)?.into_iter().enumerate() {
                // A stretch that had to stand alone, as at a cusp of the image, keeps the ends of its branch.
                let ends = if index == 0 { branch.ends } else { branch.ends.or(Some([super::BranchEnd::Boundary; 2])) };
                image.branches.push(Branch { arcs: image.arcs.len()..image.arcs.len() + run.arcs.len(), ends });
                image.arcs.extend(run.arcs.iter().map(|(bow, width)| FatArc::new(bow, *width, 3)));
            }
        }
        Ok(image)
    }

    /// Adds segments that are within `sag` of the image of an arc. Each is short enough that the bounds hold on all of
    /// it if it comes near the domain at all.
    fn chords(&self, arc: &FatArc, sag: f64, slack: f64, pieces: &mut Vec<Piece<3>>, budget: &Budget) -> Result<()> {
        let straight = arc.start().iter().zip(arc.end()).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
        let (length, curvature) =
            arc.circle().map_or((straight, 0.0), |circle| (circle.radius * circle.angle, circle.radius.recip()));
        let second = 1.001 * (self.bending + self.stretch * curvature);
        let count = (length / (8.0 * sag / second).sqrt().min(self.margin / 2.0)).ceil().max(1.0);
        budget.reserve((pieces.len() as f64 + count) * 4.0 * size_of::<Piece<3>>() as f64, "the image of a curve")?;
        let width = self.stretch * arc.width() + second * (length / count).powi(2) / 8.0 + 2.0 * slack;
        let mut previous = self.at(arc.start());
        for k in 1..=count as usize {
            budget.check()?;
            let next = self.at(&arc.at(k as f64 / count));
            let half = 0.5 * (next.0 - previous.0).norm();
            pieces.push(Piece {
                circle: Bow::segment(previous.0, next.0).circle,
                range: [-half, half],
                width: width + previous.1 + next.1,
            });
            previous = next;
        }
        Ok(())
    }
}

/// The Euclidean norm of each level, over the domain and a margin of 2^-`shift`. `None` if the weight is not clear of
/// zero there.
///
/// The bounds divide by up to the cube of the least weight on a cell. So cells are halved until the weight is steady,
/// within a factor of two, and a margin is too wide if cells of its own size do not achieve that.
fn bounds(
    levels: &[Vec<MPoly>],
    weight: &MPoly,
    shift: usize,
    is_triangle: bool,
    budget: &Budget,
) -> Result<Option<[f64; 3]>> {
    /// Below this depth cells grow too many, and any weight that is not zero will do.
    const FINEST: usize = 16;
    let margin = Rational::from(1) >> shift;
    let side = (-margin.clone(), margin.clone() + 1);
    let (mut pending, mut largest) = (vec![([side.clone(), side], 0)], [0.0f64; 3]);
    while let Some((cell, depth)) = pending.pop() {
        if is_triangle && cell[0].0.clone() + &cell[1].0 > margin.clone() * 2 + 1 {
            continue;
        }
        let (lo, hi) = weight.range(&cell, budget)?;
        let (least, most) = if lo > 0 { (lo, hi) } else { (-hi, -lo) };
        let steady = least > 0 && most <= least.clone() * 2;
        if !steady && depth == 2 * shift && depth <= FINEST || least <= 0 && depth == 48 {
            return Ok(None);
        }
        if !steady && depth < FINEST || least <= 0 {
            let (mut lower, mut upper, var) = (cell.clone(), cell, depth % 2);
            upper[var].0 = (lower[var].0.clone() + &lower[var].1) / 2;
            lower[var].1 = upper[var].0.clone();
            pending.extend([(lower, depth + 1), (upper, depth + 1)]);
            continue;
        }
        let mut divisor = least.clone();
        for (level, largest) in levels.iter().zip(&mut largest) {
            let mut sum = Interval::point(0.0);
            for poly in level {
                let (lo, hi) = poly.range(&cell, budget)?;
                sum = sum + Interval::from_rational(&(hi.max(-lo) / &divisor)).square();
            }
            (*largest, divisor) = (largest.max(sum.sqrt().hi), divisor * &least);
        }
    }
    Ok(Some(largest))
}
