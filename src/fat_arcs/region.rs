//! The domain of a curve in doubles, and the part of a circle that lies in a box of it.

use rug::Rational;

use super::circle::{Circle, Vector};
use crate::arith::Interval;
use crate::arith::float::{UNIT, exponent, scale, scaled_integer};
use crate::poly::MPoly;
use crate::{Error, Result};

/// The least tolerance, as a fraction of the largest coordinate. It leaves the slack a few per cent.
const FINEST: f64 = 1e-11;

/// A box, by its centre and half its sides.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block<const N: usize> {
    pub(super) centre: Vector<N>,
    pub(super) radii: Vector<N>,
}

pub(super) struct Region<const N: usize> {
    pub(super) dimension: usize,
    /// The corners of a box around the domain.
    corners: [Vector<N>; 2],
    /// Unit normals and levels: within the slack, the domain is where no `normal . x` exceeds its level.
    facets: Vec<(Vector<N>, f64)>,
    /// A length that covers all rounding in the geometry of arcs.
    pub(super) slack: f64,
    /// The tolerance, cut down to the size of the domain.
    pub(super) tolerance: f64,
}

/// The slack for coordinates up to `size`, or an error if doubles cannot keep to the tolerance there.
pub(super) fn slack_at(size: f64, dimension: usize, tolerance: f64) -> Result<f64> {
    if !(1e-50..1e50).contains(&size) {
        return Err(Error::invalid(format_args!(
            "arcs are given in doubles, so the domain's size {size:e} must be from 1e-50 to 1e50"
        )));
    }
    if tolerance < FINEST * size {
        return Err(Error::too_large(format_args!(
            "the tolerance {tolerance:e} is too fine for doubles; with coordinates up to {size:e} the least is {:e}",
            FINEST * size
        )));
    }
    Ok(256.0 * dimension as f64 * UNIT * size)
}

impl<const N: usize> Region<N> {
    pub(super) fn new(bounds: &[(Rational, Rational)], facets: &[MPoly], tolerance: f64) -> Result<Self> {
        let corner =
            |end: fn(&(Rational, Rational)) -> f64| Vector::<N>::from_fn(|var, _| bounds.get(var).map_or(0.0, end));
        let corners =
            [corner(|side| Interval::from_rational(&side.0).lo), corner(|side| Interval::from_rational(&side.1).hi)];
        let size = Some(corners[0].amax().max(corners[1].amax())).filter(|&size| size > 0.0).unwrap_or(tolerance);
        let facet = |form: &MPoly| {
            let top =
                form.terms().filter(|(e, _)| e.contains(&1)).map(|(_, c)| c.significant_bits()).max().unwrap_or(0);
            let (mut normal, mut level) = (Vector::<N>::zeros(), 0.0);
            for (e, c) in form.terms() {
                let c = scaled_integer(c, -i64::from(top));
                match e.iter().position(|&power| power > 0) {
                    Some(var) => normal[var] = -c,
                    None => level = c,
                }
            }
            (normal / normal.norm(), level / normal.norm())
        };
        let (dimension, facets) = (bounds.len(), facets.iter().map(facet).collect());
        Ok(Self {
            dimension,
            corners,
            facets,
            slack: slack_at(size, dimension, tolerance)?,
            tolerance: tolerance.min(size),
        })
    }

    /// A box around the domain whose numbers are so short that halving it, down to the finest tolerance, is exact.
    pub(super) fn root(&self) -> Block<N> {
        let mut root = Block { centre: Vector::zeros(), radii: Vector::zeros() };
        for var in 0..self.dimension {
            let [lo, hi] = self.corners.map(|corner| corner[var]);
            let unit = exponent((hi - lo).max(self.tolerance / 4.0)) - 6;
            let lo = scale(lo, -unit).floor();
            let hi = scale(hi, -unit).ceil().max(lo + 1.0);
            (root.centre[var], root.radii[var]) = (scale(lo + hi, unit - 1), scale(hi - lo, unit - 1));
        }
        root
    }

    /// The corners of the part of a block that is in the domain's box.
    #[inline]
    pub(super) fn part(&self, block: &Block<N>) -> [Vector<N>; 2] {
        [(block.centre - block.radii).sup(&self.corners[0]), (block.centre + block.radii).inf(&self.corners[1])]
    }

    #[inline]
    pub(super) fn misses(&self, block: &Block<N>) -> bool {
        let [lo, hi] = self.part(block);
        let beyond = |(normal, level): &(Vector<N>, f64)| {
            normal.dot(&block.centre) - normal.abs().dot(&block.radii) > level + self.slack
        };
        (hi - lo).min() < 0.0 || self.facets.iter().any(beyond)
    }

    /// About how far inside the domain a point is.
    pub(super) fn depth(&self, x: &Vector<N>) -> f64 {
        let sides = (0..self.dimension).map(|var| (x[var] - self.corners[0][var]).min(self.corners[1][var] - x[var]));
        sides.chain(self.facets.iter().map(|(normal, level)| level - normal.dot(x))).fold(f64::INFINITY, f64::min)
    }

    /// Narrows a range of parameters to those at which the circle may be within `width` of the block and the domain.
    pub(super) fn clip(
        &self,
        circle: &Circle<N>,
        block: &Block<N>,
        width: f64,
        mut range: [f64; 2],
    ) -> Option<[f64; 2]> {
        let ([lo, hi], margin, square) = (self.part(block), width + self.slack, 0.25 * circle.bend.norm_squared());
        // How far the circle is beyond a plane, times its weight, is a quadratic. Each end moves to that one's next root.
        let mut cut = |beyond: f64, slope: f64, bend: f64| {
            let (constant, quadratic) = (beyond - margin, 0.5 * bend + (beyond - margin) * square);
            let mut moved = false;
            for (t, sense) in range.iter_mut().zip([1.0, -1.0]) {
                let (value, fall) = (constant + *t * (slope + *t * quadratic), -sense * (slope + 2.0 * *t * quadratic));
                if value > 0.25 * self.slack {
                    let root = (fall * fall - 4.0 * quadratic * value).sqrt();
                    let step =
                        if fall > 0.0 { 2.0 * value / (fall + root) } else { (root - fall) / (-2.0 * quadratic) };
                    *t += sense * if step > 0.0 { step } else { f64::INFINITY };
                    moved = true;
                }
            }
            (range[0] <= range[1]).then_some(moved)
        };
        for _ in 0..3 {
            let mut moved = false;
            for var in 0..self.dimension {
                let (origin, slope, bend) = (circle.origin[var], circle.tangent[var], circle.bend[var]);
                moved |= cut(origin - hi[var], slope, bend)? | cut(lo[var] - origin, -slope, -bend)?;
            }
            for (normal, level) in &self.facets {
                moved |=
                    cut(normal.dot(&circle.origin) - level, normal.dot(&circle.tangent), normal.dot(&circle.bend))?;
            }
            if !moved {
                break;
            }
        }
        Some(range)
    }
}
