//! The domain of a curve in doubles, and the part of a circle that lies in a box of it.

use super::circle::{Circle, Vector};
use super::precision::Precision;
use crate::arith::float::{exponent, scale, scaled_integer};
use crate::poly::MPoly;
use crate::{CurveOptions, Domain, Result};

/// A box, by its centre and half its sides.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block<const N: usize> {
    pub(super) centre: Vector<N>,
    pub(super) radii: Vector<N>,
}

impl<const N: usize> Block<N> {
    /// A box around two corners whose numbers are so short that halving it, down to the finest tolerance, is exact.
    pub(super) fn around(corners: [Vector<N>; 2], dimension: usize, tolerance: f64) -> Self {
        let mut block = Self { centre: Vector::zeros(), radii: Vector::zeros() };
        for var in 0..dimension {
            let [lo, hi] = corners.map(|corner| corner[var]);
            let unit = exponent((hi - lo).max(tolerance / 4.0)) - 6;
            let lo = scale(lo, -unit).floor();
            let hi = scale(hi, -unit).ceil().max(lo + 1.0);
            (block.centre[var], block.radii[var]) = (scale(lo + hi, unit - 1), scale(hi - lo, unit - 1));
        }
        block
    }

    /// A little more than the diameter.
    pub(super) fn diameter(&self) -> f64 {
        2.0001 * self.radii.norm()
    }
}

impl Precision {
    /// For the coordinates of a bounded domain.
    pub(crate) fn of(domain: &Domain, options: &CurveOptions) -> Result<Self> {
        let size = domain.enclosure().fold(0.0f64, |size, side| size.max(side.magnitude()));
        let size = if size > 0.0 { size } else { options.tolerance() };
        Self::down_to(options.finest(), size, domain.dimension(), options.tolerance())
    }
}

pub(super) struct RoundedDomain<const N: usize> {
    pub(super) dimension: usize,
    /// The corners of a box around the domain.
    pub(super) corners: [Vector<N>; 2],
    /// Unit normals and levels: within the slack, the domain is where no `normal . x` exceeds its level.
    facets: Vec<(Vector<N>, f64)>,
    slack: f64,
}

impl<const N: usize> RoundedDomain<N> {
    pub(super) fn new(domain: &Domain, precision: &Precision) -> Self {
        let mut corners = [Vector::zeros(); 2];
        for (var, side) in domain.enclosure().enumerate() {
            (corners[0][var], corners[1][var]) = (side.lo, side.hi);
        }
        let facets = domain.slanted_facets().iter().map(Self::half_space).collect();
        Self { dimension: domain.dimension(), corners, facets, slack: precision.slack }
    }

    /// The outward unit normal and the level of the side on which a linear polynomial is not negative.
    fn half_space(form: &MPoly) -> (Vector<N>, f64) {
        let top = form.terms().filter(|(e, _)| e.contains(&1)).map(|(_, c)| c.significant_bits()).max().unwrap_or(0);
        let (mut normal, mut level) = (Vector::<N>::zeros(), 0.0);
        for (e, c) in form.terms() {
            let c = scaled_integer(c, -i64::from(top));
            match e.iter().position(|&power| power > 0) {
                Some(var) => normal[var] = -c,
                None => level = c,
            }
        }
        (normal / normal.norm(), level / normal.norm())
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

    /// How far inside the domain a point is, within the slack.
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

#[cfg(test)]
mod tests {
    use super::super::circle::Piece;
    use super::super::exact::{Shares, distance_to_piece, exact_point, uniform};
    use super::*;
    use crate::arith::Rng;

    #[test]
    fn clipping_keeps_what_is_within_a_width_of_the_box() {
        let (mut rng, mut shares, domain) = (Rng::new(1), Shares::default(), Domain::unit_box(2));
        let region = RoundedDomain::<2>::new(&domain, &Precision::new(1.0, 2, 1.0).unwrap());
        let block = Block { centre: [0.5; 2].into(), radii: [0.25; 2].into() };
        // Each circle passes a point on the box's side at nearly the full width.
        for width in [1e-2, 1e-6, 1e-11].into_iter().cycle().take(150) {
            let x = Vector::from([0.5 + 0.25 * uniform(&mut rng), 0.75]);
            let normal = Vector::from([uniform(&mut rng).powi(5), 1.0]).normalize();
            let (origin, tangent) = (x + normal * (0.999 * width), [normal.y, -normal.x].into());
            let circle = Circle { origin, tangent, bend: normal * uniform(&mut rng) };
            let range = region.clip(&circle, &block, width, [-1.0, 1.0]).unwrap();
            shares.check(distance_to_piece(&Piece { circle, range, width }, &exact_point(x.as_slice())), width);
        }
        shares.reached(0.99);
    }
}
