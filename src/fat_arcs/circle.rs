//! Circles and their arcs in a form that stays accurate as they straighten, and proved distances between them.
//!
//! Every formula here takes a few dozen roundings on lengths no larger than the domain, with no cancellation in a
//! divisor. Callers add a slack of hundreds of roundings at the domain's scale, which covers them all.

use nalgebra::SVector;

use crate::arith::rounding::relative;

pub(crate) type Vector<const N: usize> = SVector<f64, N>;

pub(super) fn on_axis<const N: usize>(axis: usize, x: f64) -> Vector<N> {
    Vector::from_fn(|var, _| if var == axis { x } else { 0.0 })
}

/// The cosine of half the largest angle of a [`Bow`], which is 150 degrees.
const LEAST_COSINE: f64 = 0.26;

/// The roundings, at the scale of the radius, of writing an arc by its centre, radius and angles in degrees and of
/// evaluating it from those.
const READING_ROUNDINGS: usize = 48;

/// How far a point of an arc may move when it is computed in doubles from the centre, the radius and an angle. The
/// slack covers what does not grow with the radius.
pub(super) fn reading_error(radius: f64) -> f64 {
    relative(READING_ROUNDINGS) * radius
}

/// The points `origin + (t tangent + t^2 bend / 2) / (1 + t^2 |bend|^2 / 4)`: a circle, or a line if `bend` is zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Circle<const N: usize> {
    pub(super) origin: Vector<N>,
    /// Of length 1.
    pub(super) tangent: Vector<N>,
    /// The curvature times the normal.
    pub(super) bend: Vector<N>,
}

impl<const N: usize> Circle<N> {
    /// The circle that osculates the parabola `middle + t slope + t^2 bulge` in its middle, and a bound on the distance
    /// to it for t from -1 to 1. `None` if the parabola turns by more than about 15 degrees on either side.
    ///
    /// With D the slope, E the bulge and E' its part across D, the offset is `-E' (2 D.E t^3 + E.E t^4) / D.D`.
    pub(super) fn along_parabola(middle: Vector<N>, slope: Vector<N>, bulge: Vector<N>) -> Option<(Self, f64)> {
        let (tangent, square) = (slope.try_normalize(1e-100)?, slope.norm_squared());
        if 64.0 * bulge.norm_squared() > square {
            return None;
        }
        let across = bulge - tangent * bulge.dot(&tangent);
        let circle = Self { origin: middle, tangent, bend: across * (2.0 / square) };
        let offset = across.norm() * (2.0 * slope.dot(&bulge).abs() + bulge.norm_squared()) / square;
        Some((circle, circle.distance_from_offset(offset)))
    }

    /// The [`reading_error`] of this circle. A line is given by its ends, and has none.
    #[inline]
    pub(super) fn reading_error(&self) -> f64 {
        let curvature = self.bend.norm();
        if curvature > 0.0 { reading_error(curvature.recip()) } else { 0.0 }
    }

    #[inline]
    pub(super) fn weight(&self, t: f64) -> f64 {
        1.0 + 0.25 * t * t * self.bend.norm_squared()
    }

    #[inline]
    pub(super) fn at(&self, t: f64) -> Vector<N> {
        self.origin + (self.tangent + self.bend * (0.5 * t)) * (t / self.weight(t))
    }

    /// The unit tangent at a parameter.
    #[inline]
    pub(super) fn direction(&self, t: f64) -> Vector<N> {
        let weight = self.weight(t);
        (self.tangent * (2.0 - weight) + self.bend * t) / weight
    }

    /// About the parameter of the nearest point, for a point close to the circle.
    #[inline]
    pub(super) fn parameter(&self, x: &Vector<N>) -> f64 {
        let v = x - self.origin;
        let (along, across) = (v.dot(&self.tangent), 1.0 - v.dot(&self.bend));
        2.0 * along / (across + (across * across + along * along * self.bend.norm_squared()).sqrt()).max(1e-9)
    }

    /// A vector that vanishes on the circle. Its length is the least distance to the circle times the greatest, over
    /// the diameter.
    #[inline]
    pub(super) fn offset(&self, x: &Vector<N>) -> Vector<N> {
        let v = x - self.origin;
        v - self.tangent * v.dot(&self.tangent) - self.bend * (0.5 * v.norm_squared())
    }

    /// A bound on the distance from the circle of a point whose offset is at most `offset` long.
    ///
    /// The greatest distance is at least the radius, so the least is at most twice the offset. It is also at least the
    /// diameter less the least distance, which gives the bound.
    #[inline]
    pub(super) fn distance_from_offset(&self, offset: f64) -> f64 {
        offset / (1.0 - self.bend.norm() * offset).max(0.5)
    }
}

/// Part of the curve lies within `width` of a circle between two parameters, at most 60 degrees from its origin.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<const N: usize> {
    pub(super) circle: Circle<N>,
    pub(super) range: [f64; 2],
    pub(super) width: f64,
}

impl<const N: usize> Piece<N> {
    pub(super) fn segment(a: Vector<N>, b: Vector<N>, width: f64) -> Self {
        let half = 0.5 * (b - a).norm();
        Self { circle: Bow::segment(a, b).circle, range: [-half, half], width }
    }

    pub(super) fn middle(&self) -> Vector<N> {
        self.circle.at(0.5 * (self.range[0] + self.range[1]))
    }

    /// The corners of a box around the piece, with room for twice its width.
    pub(super) fn hull(&self) -> [Vector<N>; 2] {
        let (a, b) = (self.end(0), self.end(1));
        let margin = 0.125 * self.length().powi(2) * self.circle.bend.norm() + 2.0 * self.width;
        [a.inf(&b).add_scalar(-margin), a.sup(&b).add_scalar(margin)]
    }

    /// The arc or the segment between two points near the piece's ends that holds it more closely, and its width.
    pub(super) fn own_arc(&self, [a, b]: [Vector<N>; 2], slack: f64) -> (Bow<N>, f64) {
        let measured = |bow: Bow<N>| (bow, bow.width_for(self, slack));
        let straight = measured(Bow::segment(a, b));
        Bow::through(a, self.middle(), b, slack)
            .map(measured)
            .filter(|curved| curved.1 < straight.1)
            .unwrap_or(straight)
    }

    pub(super) fn length(&self) -> f64 {
        self.range[1] - self.range[0]
    }

    pub(super) fn end(&self, which: usize) -> Vector<N> {
        self.circle.at(self.range[which])
    }

    /// The parameter of about the nearest point, and the square of the distance to it.
    #[inline]
    pub(super) fn nearest(&self, x: &Vector<N>) -> (f64, f64) {
        let t = self.circle.parameter(x).max(self.range[0]).min(self.range[1]);
        (t, (self.circle.at(t) - x).norm_squared())
    }
}

/// An arc between two given points, whose circle has its origin in the middle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bow<const N: usize> {
    pub(super) circle: Circle<N>,
    pub(super) ends: [Vector<N>; 2],
    /// The unit tangent at each end, pointing away from the arc.
    outward: [Vector<N>; 2],
}

impl<const N: usize> Bow<N> {
    pub(super) fn segment(a: Vector<N>, b: Vector<N>) -> Self {
        let tangent = (b - a).try_normalize(1e-150).unwrap_or_else(|| on_axis(0, 1.0));
        Self {
            circle: Circle { origin: (a + b) * 0.5, tangent, bend: Vector::zeros() },
            ends: [a, b],
            outward: [-tangent, tangent],
        }
    }

    /// The arc from `a` through `via` to `b`, or the segment if that is within `flat` of it. `None` if it turns too far.
    pub(super) fn through(a: Vector<N>, via: Vector<N>, b: Vector<N>, flat: f64) -> Option<Self> {
        let (straight, first, second) = (Self::segment(a, b), via - a, b - via);
        let (tangent, half, legs) = (straight.circle.tangent, 0.5 * (b - a).norm(), first.norm() * second.norm());
        let across = |v: Vector<N>| v - tangent * v.dot(&tangent);
        let bulge = across(across(first));
        let height = bulge.norm();
        if height <= flat && first.dot(&second) >= -flat * flat {
            return Some(straight);
        }
        let sine = 2.0 * height / legs * half;
        let cosine = (1.0 - sine * sine).sqrt();
        if first.dot(&second) <= 0.0 || cosine < LEAST_COSINE || cosine.is_nan() {
            return None;
        }
        let normal = bulge / -height;
        let origin = straight.circle.origin - normal * (half * sine / (1.0 + cosine));
        let outward = [normal * sine - tangent * cosine, normal * sine + tangent * cosine];
        Some(Self { circle: Circle { origin, tangent, bend: normal * (sine / half) }, ends: [a, b], outward })
    }

    /// The distance to the arc of a point with at most this offset, at most `overhang` beyond the planes at its ends,
    /// and on the near side of the circle. Infinite where the simple bound does not hold.
    ///
    /// Beyond an end by the angle a, at the radius r, the squared distance grows by overhang^2 R / (r cos^2(a / 2)).
    #[inline]
    fn distance(&self, offset: f64, overhang: f64) -> f64 {
        let across = self.circle.distance_from_offset(offset);
        let is_close = self.circle.bend.norm() * (across + overhang) <= 0.2;
        if is_close { (across * across + 1.3 * overhang * overhang).sqrt() } else { f64::INFINITY }
    }

    /// An estimate of the distance to a point.
    #[inline]
    pub(super) fn distance_to(&self, x: &Vector<N>) -> f64 {
        let overhang = (0..2).map(|end| (x - self.ends[end]).dot(&self.outward[end])).fold(0.0, f64::max);
        if self.is_near_side(x) { self.distance(self.circle.offset(x).norm(), overhang) } else { f64::INFINITY }
    }

    /// A short arc has a second region of small overhang, opposite its middle.
    #[inline]
    fn is_near_side(&self, x: &Vector<N>) -> bool {
        (x - self.circle.origin).norm_squared() * self.circle.bend.norm_squared() < 2.25
    }

    /// The width with which this arc holds a piece, also for one who reads it by its centre and radius.
    #[inline]
    pub(super) fn width_for(&self, piece: &Piece<N>, slack: f64) -> f64 {
        piece.width + self.reach(&piece.circle, piece.range) + self.circle.reading_error() + slack
    }

    /// A bound on the distance to this arc from every point of a circle between two parameters.
    ///
    /// On a circle, an offset or an overhang times the circle's weight is a quadratic in the parameter. So three values
    /// give its rational Bezier form on each half of the range, whose control points bound it.
    pub(super) fn reach(&self, circle: &Circle<N>, [from, to]: [f64; 2]) -> f64 {
        let parameters = [from, 0.5 * (from + to), to];
        let (points, w) = (parameters.map(|t| circle.at(t)), parameters.map(|t| circle.weight(t)));
        let inner = |end: usize| (0.5 * (w[end] + w[1]) - 0.25 * (w[0] - 2.0 * w[1] + w[2])).recip();
        let [left, right] = [inner(0), inner(2)];
        let blends = [
            [0.25 * w[0] * left, w[1] * left, -0.25 * w[2] * left],
            [-0.25 * w[0] * right, w[1] * right, 0.25 * w[2] * right],
        ];
        let longest = |v: [Vector<N>; 3]| {
            let controls = blends.map(|blend| v[0] * blend[0] + v[1] * blend[1] + v[2] * blend[2]);
            v.iter().chain(&controls).map(Vector::norm_squared).fold(0.0, f64::max).sqrt()
        };
        let overhang = |end: usize| {
            let v = points.map(|x| (x - self.ends[end]).dot(&self.outward[end]));
            v.into_iter()
                .chain(blends.map(|blend| v[0] * blend[0] + v[1] * blend[1] + v[2] * blend[2]))
                .fold(0.0, f64::max)
        };
        let offset = longest(points.map(|x| self.circle.offset(&x)));
        match self.distance(offset, overhang(0).max(overhang(1))) {
            distance if distance.is_finite() && self.is_near_side(&points[1]) => distance,
            _ => longest(points.map(|x| x - self.circle.origin)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::FatArc;
    use super::super::exact::{
        Shares, distance_to_arc, distance_to_piece, exact_point, moved, on_circle, spaced, uniform,
    };
    use super::*;
    use crate::arith::Rng;
    use crate::arith::rounding::exact;

    #[test]
    fn a_parabola_is_within_its_distance_of_its_circle() {
        let (mut rng, mut shares) = (Rng::new(1), Shares::default());
        for _ in 0..60 {
            let [middle, slope, bulge] = [0; 3].map(|_| Vector::<3>::from_fn(|_, _| uniform(&mut rng)));
            let bulge = bulge * (slope.norm() / 14.0);
            let (circle, width) = Circle::along_parabola(middle, slope, bulge).unwrap();
            let [middle, slope, bulge] = [middle, slope, bulge].map(|v| exact_point(v.as_slice()));
            for t in spaced(-1.0, 1.0, 4).map(exact) {
                let x = moved(&middle, &t, &moved(&slope, &t, &bulge));
                shares.check(distance_to_piece(&Piece { circle, range: [-9.0, 9.0], width }, &x), width);
            }
        }
        shares.reached(0.99);
    }

    /// A piece that is `wobble` away from an arc, and that runs past its end in some rounds.
    fn piece_beside(bow: &Bow<3>, wobble: f64, rng: &mut Rng) -> Piece<3> {
        let end = bow.circle.parameter(&bow.ends[1]);
        let last = if rng.below(2) == 0 { end + 3.0 * wobble } else { 0.5 * end };
        let [a, via, b] = [-0.2 * end, 0.5 * last - 0.1 * end, last]
            .map(|t| bow.circle.at(t) + Vector::from_fn(|_, _| wobble * uniform(rng)));
        let circle = Bow::through(a, via, b, 0.0).unwrap().circle;
        Piece { circle, range: [circle.parameter(&a), circle.parameter(&b)], width: 0.0 }
    }

    #[test]
    fn a_piece_is_within_its_reach_of_an_arc() {
        let (mut rng, mut shares) = (Rng::new(2), Shares::default());
        for round in 0..90 {
            let via = [0.1 * uniform(&mut rng), 0.3 + 0.25 * uniform(&mut rng), 0.1].into();
            let bow = Bow::<3>::through([-1.0, 0.0, 0.0].into(), via, [1.0, 0.0, 0.0].into(), 0.0).unwrap();
            let piece = piece_beside(&bow, [3e-2, 1e-4, 1e-9][round % 3], &mut rng);
            let arc = FatArc::new(&bow, bow.reach(&piece.circle, piece.range) + relative(64), 3);
            for t in spaced(piece.range[0], piece.range[1], 6) {
                shares.check(distance_to_arc(&arc, &on_circle(&piece.circle, t)), arc.width());
            }
        }
        shares.reached(0.99);
    }

    #[test]
    fn a_point_inside_the_circle_is_further_away_than_its_offset_is_long() {
        let bow = Bow::<2>::through([-0.6, 0.8].into(), [0.0, 1.0].into(), [0.6, 0.8].into(), 0.0).unwrap();
        let mut shares = Shares::default();
        for y in [0.5, 0.9, 0.999] {
            let bound = bow.circle.distance_from_offset(bow.circle.offset(&[0.0, y].into()).norm());
            shares.check(distance_to_arc(&FatArc::new(&bow, bound, 2), &exact_point(&[0.0, y])), bound);
        }
        shares.reached(0.999);
    }

    #[test]
    fn an_arc_read_by_its_centre_and_angles_is_within_the_reading_error() {
        let (mut rng, mut shares) = (Rng::new(3), Shares::default());
        for sag in [1e-3, 1e-6, 1e-10].into_iter().cycle().take(90) {
            let [a, b, up] = [0; 3].map(|_| Vector::<2>::from_fn(|_, _| uniform(&mut rng)));
            let bow = Bow::through(a, (a + b) * 0.5 + up * sag, b, 0.0).unwrap();
            let arc = FatArc::new(&bow, bow.circle.reading_error() + relative(8), 2);
            let circle = arc.circle().unwrap();
            let sense = (circle.axes[0][0] * circle.axes[1][1] - circle.axes[0][1] * circle.axes[1][0]).signum();
            let start = circle.axes[0][1].atan2(circle.axes[0][0]);
            for angle in spaced(start, start + sense * circle.angle, 2) {
                let (sine, cosine) = angle.to_degrees().rem_euclid(360.0).to_radians().sin_cos();
                let read = [circle.centre[0] + circle.radius * cosine, circle.centre[1] + circle.radius * sine];
                shares.check(distance_to_arc(&arc, &exact_point(&read)), arc.width());
            }
        }
        shares.reached(0.1);
    }
}
