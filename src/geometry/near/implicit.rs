//! The distance from a curve to the real zeros of a polynomial.
//!
//! If the polynomial has opposite signs along two copies of a piece, each moved by at most d, then every point of the
//! piece is within d of a zero. And if its value along a piece exceeds d times its steepest slope within d of the piece,
//! then no zero is that near. Where the slope varies too much for that, the ball of offsets is divided into cubes.
//!
//! A zero at which the sign does not change, such as an isolated point, has no such proof, and the call is refused.

use rug::Rational;

use super::obstacle::{ACCURACY, COVERED, Levels, Obstacle, Sample, Steps, bisected, check_rounding, descend, within};
use super::piece::{Piece, Viewpoint};
use super::ratio::{Ratio, Ratios};
use super::vector::Vector;
use super::witness::GREATEST_OFFSET_DEGREE;
use crate::arith::Interval;
use crate::arith::float::scaled_integer;
use crate::arith::rounding::{SLACK, relative, safe};
use crate::context::Budget;
use crate::geometry::spline::Bounds;
use crate::geometry::spline::numbers::exactly;
use crate::poly::MPoly;
use crate::{Error, Polynomial, Result};

/// Beyond this degree, the powers of lengths that are measured in gaps leave the range of doubles.
const GREATEST_DEGREE: usize = 24;

const MOST_ITERATIONS: usize = 60;

/// A dense polynomial in x, y and z whose coefficients are enclosed. The power of z changes fastest.
#[derive(Clone, Debug)]
pub(super) struct ImplicitObstacle {
    degree: usize,
    coefficients: Vec<Interval>,
}

/// A range of the curve, and a cube of offsets from it.
#[derive(Clone, Copy)]
struct Neighbourhood {
    range: [f64; 2],
    centre: Vector,
    half_side: f64,
}

impl ImplicitObstacle {
    /// The polynomial is moved to the viewpoint exactly, since far from its origin doubles would lose its digits.
    pub(super) fn new(poly: &Polynomial, viewpoint: Viewpoint, curve_degree: usize, budget: &Budget) -> Result<Self> {
        let poly = poly.numerator().square_free(budget)?;
        let degree = poly.degree();
        if degree > GREATEST_DEGREE || degree * curve_degree > GREATEST_OFFSET_DEGREE {
            return Err(Error::too_large(format_args!(
                "the implicit surface has degree {degree} and the curve {curve_degree}; within a gap, the limits are \
                 {GREATEST_DEGREE} for the surface and {GREATEST_OFFSET_DEGREE} for their product"
            )));
        }
        let unit: Rational = exactly(viewpoint.scale).recip();
        let coordinate = |axis: usize| {
            Polynomial::from_integral(MPoly::variable(3, axis)).scale(&unit)
                + Polynomial::constant(3, exactly(viewpoint.origin.0[axis]))
        };
        let (coordinates, denominator) = Polynomial::over_common_denominator(&[0, 1, 2].map(coordinate));
        let moved = poly.compose(&coordinates, &MPoly::constant(3, denominator), budget)?;
        let mut dense = Self { degree, coefficients: vec![Interval::point(0.0); (degree + 1).pow(3)] };
        let height = moved.height() as i64;
        for (powers, c) in moved.terms() {
            let (place, c) = (dense.place([0, 1, 2].map(|k| powers[k] as usize)), scaled_integer(c, -height));
            dense.coefficients[place] = Interval::around(c, safe(relative(2) * c.abs()));
        }
        Ok(dense)
    }

    fn place(&self, [i, j, k]: [usize; 3]) -> usize {
        (i * (self.degree + 1) + j) * (self.degree + 1) + k
    }

    fn terms(&self) -> impl Iterator<Item = ([usize; 3], Interval)> {
        let n = self.degree;
        let powers = (0..=n).flat_map(move |i| (0..=n - i).flat_map(move |j| (0..=n - i - j).map(move |k| [i, j, k])));
        powers.map(|powers| (powers, self.coefficients[self.place(powers)]))
    }

    /// The polynomial in the offset from a point, by repeated synthetic division.
    fn about(&self, point: Vector) -> Self {
        let mut moved = self.clone();
        for axis in 0..3 {
            for (start, _) in self.terms().filter(|(powers, _)| powers[axis] == 0) {
                let (first, last) = (self.place(start), self.degree - start.iter().sum::<usize>());
                let step = (self.degree + 1).pow(2 - axis as u32);
                for place in (0..last).flat_map(|pass| (pass..last).rev()).map(|i| first + i * step) {
                    let carried = moved.coefficients[place + step] * Interval::point(point.0[axis]);
                    moved.coefficients[place] = moved.coefficients[place] + carried;
                }
            }
        }
        moved
    }

    /// About the value and the gradient at a point.
    fn evaluate(&self, point: Vector) -> (f64, Vector) {
        let powers = powers(point, self.degree);
        let (mut value, mut gradient) = (0.0, Vector::ZERO);
        for (exponents, c) in self.terms() {
            value += c.midpoint() * monomial(&powers, exponents);
            gradient = gradient + monomial_gradient(&powers, exponents) * c.midpoint();
        }
        (value, gradient)
    }

    /// An upper bound on the gradient's length where each coordinate is at most `reach` in size.
    fn steepest(&self, reach: Vector) -> f64 {
        let powers = powers(reach, self.degree);
        let terms = self.terms().map(|(exponents, c)| monomial_gradient(&powers, exponents) * c.magnitude());
        safe(Vector::longest([terms.fold(Vector::ZERO, |sum, term| sum + term)]))
    }

    /// Encloses the values along the true piece, less a vector.
    fn range_along(&self, piece: &Piece, origin: Vector) -> Interval {
        let ratios = Ratios::new(piece, self.degree);
        let error = safe(piece.blur() + relative(1) * (piece.radius + Vector::longest([origin])));
        let [x, y, z] = [0, 1, 2].map(|k| ratios.linear(piece.positions().map(|p| p.0[k] - origin.0[k]), error));
        let horner = |variable: &Ratio, last: usize, term: &dyn Fn(usize) -> Ratio| {
            (0..last).rev().fold(term(last), |sum, i| ratios.sum(&ratios.product(&sum, variable), &term(i)))
        };
        let n = self.degree;
        let coefficient = |powers: [usize; 3]| ratios.constant(self.coefficients[self.place(powers)]);
        ratios.range(&horner(&x, n, &|i| horner(&y, n - i, &|j| horner(&z, n - i - j, &|k| coefficient([i, j, k])))))
    }

    /// The polynomial about the middle of a piece that is moved by an offset, and the values along that piece. The offset
    /// is changed by one rounding of the sum.
    fn along(&self, piece: &Piece, bounds: &Bounds, offset: Vector) -> (Self, Interval) {
        let middle = Vector(bounds.0.map(Interval::midpoint));
        let local = self.about(middle + offset);
        let range = local.range_along(piece, middle);
        (local, range)
    }

    fn is_clear(&self, piece: &Piece, near: &Neighbourhood, clear: f64) -> bool {
        let (bounds, rounding) = (piece.bounds(), piece.drift(1));
        let (local, range) = self.along(piece, &bounds, near.centre);
        let reach = Vector(bounds.0.map(|side| safe(side.radius() + near.half_side + rounding)));
        let radius = if near.centre == Vector::ZERO { clear } else { Vector::longest([Vector([near.half_side; 3])]) };
        range.lo.max(-range.hi) > safe(local.steepest(reach) * (radius + rounding))
    }

    /// Whether two copies of the piece, each moved by at most `distance`, have opposite signs.
    fn straddles(&self, piece: &Piece, distance: f64) -> bool {
        let (middle, bounds) = (piece.evaluate([0.5, 0.0]).point, piece.bounds());
        let length = distance / SLACK - piece.drift(1);
        let has_sign = |direction: Vector, sign: f64| {
            let (_, range) = self.along(piece, &bounds, direction * length);
            if sign > 0.0 { range.lo >= 0.0 } else { range.hi <= 0.0 }
        };
        // Near a singular point the gradient is no guide, so the directions to a cube's corners and faces compete.
        let normal = self.evaluate(middle).1.direction();
        let lattice = (0..27).map(|k| Vector([k / 9, k / 3 % 3, k % 3].map(|digit| f64::from(digit - 1))).direction());
        length > 0.0
            && [1.0, -1.0].into_iter().all(|sign| {
                let value = |direction: Vector| sign * self.evaluate(middle + direction * length).0;
                let best = || lattice.clone().map(|d| (value(d), d)).max_by(|a, b| a.0.total_cmp(&b.0));
                value(normal * sign) > 0.0 && has_sign(normal * sign, sign)
                    || best().is_some_and(|(value, direction)| value > 0.0 && has_sign(direction, sign))
            })
    }

    /// A zero near a point, by Newton's steps along the gradient.
    fn settle(&self, mut point: Vector) -> Option<(Vector, Vector)> {
        for _ in 0..MOST_ITERATIONS {
            let (value, gradient) = self.evaluate(point);
            let (normal, step) = (gradient.direction(), if value == 0.0 { 0.0 } else { value / gradient.length() });
            point = point - normal * step;
            if step.abs() <= ACCURACY / 16.0 + relative(64) * point.length() {
                return Some((point, normal));
            }
        }
        None
    }

    /// A zero that is locally nearest to `point`, by steps along the surface from a start.
    fn foot_from(&self, point: Vector, start: Vector) -> Option<Vector> {
        let ((mut foot, mut normal), mut damping) = (self.settle(start)?, 1.0);
        for _ in 0..MOST_ITERATIONS {
            let offset = point - foot;
            let slide = (offset - normal * offset.dot(normal)) * damping;
            if slide.length() <= ACCURACY.max(0.01 * offset.length()) {
                break;
            }
            match self.settle(foot + slide) {
                Some(next) if (point - next.0).length() < offset.length() => (foot, normal) = next,
                _ => damping *= 0.5,
            }
        }
        Some(foot)
    }
}

fn powers(point: Vector, degree: usize) -> Vec<[f64; 3]> {
    let next = |powers: &[f64; 3]| Some([0, 1, 2].map(|k| powers[k] * point.0[k]));
    std::iter::successors(Some([1.0; 3]), next).take(degree + 1).collect()
}

fn monomial(powers: &[[f64; 3]], [i, j, k]: [usize; 3]) -> f64 {
    powers[i][0] * powers[j][1] * powers[k][2]
}

fn monomial_gradient(powers: &[[f64; 3]], exponents: [usize; 3]) -> Vector {
    Vector([0, 1, 2].map(|axis| {
        let mut lowered = exponents;
        lowered[axis] = lowered[axis].saturating_sub(1);
        exponents[axis] as f64 * monomial(powers, lowered)
    }))
}

impl Obstacle for ImplicitObstacle {
    /// The point itself. One that is not finite stands for none.
    type Foot = Vector;

    fn project(&mut self, point: Vector, start: Vector) -> (Vector, Vector) {
        let starts = [point, start].into_iter().filter(|start| start.length().is_finite());
        let feet = starts.filter_map(|start| self.foot_from(point, start));
        let nearest = feet.min_by(|a, b| (point - *a).length().total_cmp(&(point - *b).length()));
        let foot = nearest.unwrap_or(Vector([f64::INFINITY; 3]));
        (foot, point - foot)
    }

    fn search(
        &mut self,
        span: &Piece,
        range: [f64; 2],
        levels: Levels,
        budget: &Budget,
    ) -> Result<Option<Sample<Vector>>> {
        let mut waiting = vec![Neighbourhood { range, centre: Vector::ZERO, half_side: levels.clear }];
        let mut steps = Steps::default();
        while let Some(near) = waiting.pop() {
            steps.take(budget)?;
            let piece = span.part(near.range);
            if self.is_clear(&piece, &near, levels.clear) {
                continue;
            }
            let t = within(near.range, 0.5);
            let nearest = descend(self, span, near.range, t, span.evaluate([t, 0.0]).point + near.centre);
            if nearest.distance <= levels.seed {
                return Ok(Some(nearest));
            }
            check_rounding(piece.blur())?;
            if piece.bounds().extent() > 2.0 * near.half_side {
                waiting.extend(bisected(near.range)?.into_iter().rev().map(|range| Neighbourhood { range, ..near }));
                continue;
            }
            // The cubes overlap a little, which covers the rounding of their centres.
            let half_side = 0.5 * near.half_side * SLACK + relative(2);
            for corner in 0..8 {
                let signs = Vector([4, 2, 1].map(|bit| if corner & bit == 0 { -0.5 } else { 0.5 }));
                let centre = near.centre + signs * near.half_side;
                if Bounds(centre.0.map(Interval::point)).widened(half_side).distance_to([0.0; 3]) <= levels.clear {
                    waiting.push(Neighbourhood { centre, half_side, ..near });
                }
            }
        }
        Ok(None)
    }

    fn covers(&mut self, piece: &Piece, feet: [Vector; 2]) -> Result<bool> {
        let is_short = || piece.bounds().extent() <= 2.0 * COVERED;
        if self.straddles(piece, COVERED) || is_short() && self.farthest(piece, feet[0]) <= COVERED {
            return Ok(true);
        }
        if piece.bounds().extent() < ACCURACY {
            return Err(Error::undecided(
                "the curve comes near a point of the implicit surface where doubles show no change of sign",
            ));
        }
        check_rounding(piece.blur()).map(|()| false)
    }

    fn farthest(&mut self, piece: &Piece, foot: Vector) -> f64 {
        let [x, y, z] = foot.0;
        let point =
            Piece { degrees: [0; 2], points: vec![[x, y, z, 1.0]], radius: Vector::longest([foot]), deviation: 0.0 };
        let to_zero = [1.0, 4.0, 16.0].map(|factor| factor * ACCURACY).into_iter().find(|&d| self.straddles(&point, d));
        let to_foot = Vector::longest(piece.positions().map(|position| position - foot));
        safe(to_foot + piece.blur() + to_zero.unwrap_or(f64::INFINITY))
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::{draw, exact_piece};
    use super::*;
    use crate::Context;
    use crate::arith::Rng;

    #[test]
    fn a_point_beside_a_huge_plane_is_neither_nearer_nor_farther_than_it_is() {
        let (mut rng, ctx) = (Rng::new(1), Context::new());
        let plane = Polynomial::parse("(x + 2y + 2z) * 3^40 + 1", &["x", "y", "z"]).unwrap();
        let obstacle = ImplicitObstacle::new(&plane, Viewpoint { origin: Vector::ZERO, scale: 1.0 }, 1, &ctx.budget());
        let obstacle = obstacle.unwrap();
        for _ in 0..300 {
            let [y, z, w] = [1e13, 1e13, 1.0].map(|size| size * draw(&mut rng));
            let point = [3.0 * w - 2.0 * (y + z), y, z, w];
            let [x, y, z, w] = point.map(exactly);
            let distance = (((y + z) * 2u32 + x) / w / 3u32).to_f64();
            let (piece, near) = (
                exact_piece([0, 0], vec![point]),
                Neighbourhood { range: [0.0; 2], centre: Vector::ZERO, half_side: 2.0 },
            );
            assert!(obstacle.is_clear(&piece, &near, 0.5) && !obstacle.is_clear(&piece, &near, 1.00001 * distance));
            assert!(obstacle.straddles(&piece, 1.5) && !obstacle.straddles(&piece, 0.99999 * distance));
        }
    }
}
