//! Segments, circles and ellipses as exact rational splines.
//!
//! With s = q / p, the point `centre + ((1 - A s^2) first + 2 s second) / (1 + A s^2)` runs once around an ellipse as
//! (p, q) makes half a turn. That is a quadratic form in (p, q). So if (p, q) moves along a straight line, the Bezier
//! points of the arc are the values of its polar form at the line's two ends. Here (p, q) follows the sides of a
//! square, from (1, 0) by way of (1, 1), (0, 1) and (-1, 1) to (-1, 0).

use rug::Rational;

use crate::arith::float::bits;
use crate::geometry::spline::Spline;
use crate::geometry::spline::numbers::{NumberList, exactly, nearest};
use crate::{Context, ControlPoints, Error, Knots, Numbers, Result};

type Vector = [Rational; 3];

/// The number of coordinates of a point, if that is 2 or 3.
fn dimension_of(point: &Numbers, name: &str) -> Result<usize> {
    match point.len() {
        count @ (2 | 3) => Ok(count),
        count => Err(Error::invalid(format_args!("{name} has {count} coordinates; it needs 2 or 3"))),
    }
}

/// Up to three checked numbers, and zeros after them.
fn read(numbers: &Numbers, count: usize, name: &str) -> Result<Vector> {
    let mut list = NumberList::default();
    list.extend(numbers, count, name)?;
    Ok(std::array::from_fn(|i| if i < count { list.value(i) } else { Rational::new() }))
}

fn difference(a: &Vector, b: &Vector) -> Vector {
    std::array::from_fn(|i| Rational::from(&a[i] - &b[i]))
}

fn dot(a: &Vector, b: &Vector) -> Rational {
    a.iter().zip(b).map(|(x, y)| Rational::from(x * y)).sum()
}

fn cross(a: &Vector, b: &Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| Rational::from(&a[i] * &b[j]) - Rational::from(&a[j] * &b[i]))
}

fn is_zero(vector: &Vector) -> bool {
    vector.iter().all(Rational::is_zero)
}

/// The homogeneous point that is a sum of vectors times factors, with a weight.
fn weighted_sum(terms: [(&Rational, &Vector); 3], weight: Rational) -> [Rational; 4] {
    let [x, y, z] = [0, 1, 2].map(|i| terms.iter().map(|&(factor, vector)| Rational::from(factor * &vector[i])).sum());
    [x, y, z, weight]
}

/// These splines have a few points, so the default limits serve.
fn spline(knots: Knots, dimension: usize, points: Vec<[Rational; 4]>) -> Result<Spline> {
    Spline::from_homogeneous((knots, None), dimension, points, &Context::new().budget())
}

pub(super) fn segment(start: &Numbers, end: &Numbers) -> Result<Spline> {
    let (dimension, mut ends) = (dimension_of(start, "the start")?, NumberList::default());
    ends.extend(start, dimension, "the start")?;
    ends.extend(end, dimension, "the end")?;
    let numbers: Numbers = match ends.is_exact() {
        true => ends.doubles().into(),
        false => (0..2 * dimension).map(|i| ends.value(i)).collect::<Vec<_>>().into(),
    };
    Spline::new(Knots::bezier(1)?, None, &ControlPoints::new(dimension, numbers), &Context::new().budget())
}

/// The curve of the module comment, whose A is `stretch`.
struct Ellipse {
    dimension: usize,
    centre: Vector,
    first: Vector,
    second: Vector,
    stretch: Rational,
}

impl Ellipse {
    /// The pair (p, q) at a parameter. It changes sign with each full turn of the ellipse.
    fn pair(t: &Rational) -> [Rational; 2] {
        let half_turns: Rational = (Rational::from(t + 1u32) / 2u32).floor();
        let mut pair = [Rational::from(1), t - Rational::from(&half_turns * 2u32)];
        for _ in 0..half_turns.numer().mod_u(4) {
            let [p, q] = pair;
            pair = [-q, p];
        }
        pair
    }

    fn polar_form(&self, [p, q]: &[Rational; 2], [r, s]: &[Rational; 2]) -> [Rational; 4] {
        let (outer, inner) = (Rational::from(p * r), Rational::from(q * s) * &self.stretch);
        let (weight, cosine) = (Rational::from(&outer + &inner), outer - inner);
        let sine = Rational::from(p * s) + Rational::from(q * r);
        weighted_sum([(&weight, &self.centre), (&cosine, &self.first), (&sine, &self.second)], weight.clone())
    }

    fn arc(&self, from: Rational, to: Rational) -> Result<Spline> {
        let (mut breakpoints, mut points) = (vec![from], Vec::new());
        while let Some(start) = breakpoints.last().filter(|&start| *start < to) {
            let end = (start.clone().floor() + 1u32).min(to.clone());
            let (before, after) = (Self::pair(start), Self::pair(&end));
            points.extend([self.polar_form(&before, &before), self.polar_form(&before, &after)]);
            breakpoints.push(end);
        }
        points.push(self.polar_form(&Self::pair(&to), &Self::pair(&to)));
        let mut multiplicities = vec![3; breakpoints.len()];
        multiplicities[1..breakpoints.len() - 1].fill(2);
        spline(Knots::with_multiplicities(2, breakpoints, &multiplicities)?, self.dimension, points)
    }

    fn whole(&self) -> Result<Spline> {
        self.arc(0.into(), 4.into())
    }
}

pub(super) fn circle(centre: &Numbers, radius: &Numbers) -> Result<Spline> {
    let dimension = dimension_of(centre, "the centre")?;
    let (centre, first) = (read(centre, dimension, "the centre")?, read(radius, 1, "the radius")?);
    if !first[0].is_positive() {
        return Err(Error::invalid("the radius must be positive"));
    }
    let second = [Rational::new(), first[0].clone(), Rational::new()];
    Ellipse { dimension, centre, first, second, stretch: 1.into() }.whole()
}

pub(super) fn elliptic_arc(centre: &Numbers, [first, second]: [&Numbers; 2], range: &Numbers) -> Result<Spline> {
    let dimension = dimension_of(centre, "the centre")?;
    let (first, second) = (read(first, dimension, "the first vector")?, read(second, dimension, "the second vector")?);
    if is_zero(&cross(&first, &second)) {
        return Err(Error::invalid("the two vectors of an ellipse are parallel, or one is zero"));
    }
    let [from, to, _] = read(range, 2, "the range")?;
    if from < -8 || to > 8 || to <= from || Rational::from(&to - &from) > 4 {
        return Err(Error::invalid("the range of an arc lies between -8 and 8, and rises by at most 4"));
    }
    Ellipse { dimension, centre: read(centre, dimension, "the centre")?, first, second, stretch: 1.into() }
        .arc(from, to)
}

/// Turning `first` about an axis a by the quaternion (p, q a) gives the ellipse whose `second` is a x `first` and whose
/// A is the squared length of a. That is a circle for an axis of any length, and no square root is needed.
pub(super) fn circle_about(point: &Numbers, axis: &Numbers, start: &Numbers) -> Result<Spline> {
    let (point, axis, start) = (read(point, 3, "the point")?, read(axis, 3, "the axis")?, read(start, 3, "the start")?);
    if is_zero(&axis) {
        return Err(Error::invalid("the axis is zero"));
    }
    let axis = nearly_unit(axis);
    let (offset, stretch) = (difference(&start, &point), dot(&axis, &axis));
    let height = dot(&offset, &axis) / &stretch;
    let first = difference(&offset, &axis.each_ref().map(|x| Rational::from(x * &height)));
    if is_zero(&first) {
        return Err(Error::invalid("the start lies on the axis"));
    }
    Ellipse { dimension: 3, centre: difference(&start, &first), second: cross(&axis, &first), first, stretch }.whole()
}

/// A multiple of a vector whose length is 1 up to rounding.
fn nearly_unit(vector: Vector) -> Vector {
    let square = dot(&vector, &vector);
    let shift = ((bits(square.numer()) - bits(square.denom())) / 2) as isize;
    let length = exactly(nearest(&(square >> (2 * shift))).sqrt()) << shift;
    vector.map(|x| x / &length)
}

/// In barycentric coordinates the circle around a triangle with sides a, b and c is a^2 y z + b^2 z x + c^2 x y = 0.
/// It is traced by (a^2 (1 - 2t)(1 - t), b^2 t (1 - t), c^2 t (2t - 1)), which passes the corners at 0, 1/2 and 1.
pub(super) fn arc_through([start, mid, end]: [&Numbers; 3]) -> Result<Spline> {
    let dimension = dimension_of(start, "the start")?;
    let (start, mid) = (read(start, dimension, "the start")?, read(mid, dimension, "the middle point")?);
    let end = read(end, dimension, "the end")?;
    let (first_leg, second_leg) = (difference(&mid, &start), difference(&end, &mid));
    if is_zero(&cross(&first_leg, &second_leg)) && !dot(&first_leg, &second_leg).is_positive() {
        return Err(Error::invalid("no arc passes through the three points in this order"));
    }
    let [a, b, c] = [second_leg, difference(&end, &start), first_leg].map(|side| dot(&side, &side));
    let zero = Rational::new;
    let coefficients = [[a.clone(), zero(), zero()], [-a / 2, b / 2, -c.clone() / 2], [zero(), zero(), c]];
    let point = |k: &Vector| weighted_sum([(&k[0], &start), (&k[1], &mid), (&k[2], &end)], k.iter().sum());
    spline(Knots::bezier(2)?, dimension, coefficients.iter().map(point).collect())
}
