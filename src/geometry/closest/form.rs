//! Polynomials in one or two parameters as Bernstein coefficients in doubles, with error bounds.
//!
//! The squared distance from the target to a span is a quotient N / V of two of these. With X the span's numerator less
//! the target times the weight W, N is X.X and V is the square of W. A span without weights has no V.
//!
//! Halving a cell leaves the errors of the coefficients as large as they were, but it halves their differences in that
//! direction. Those are bounded apart, so that a gradient is as accurate in a small cell as in the whole span.

use crate::arith::Interval;
use crate::arith::rounding::{product_error, relative, safe};
use crate::arith::simd::vectorized;
use crate::geometry::near::scaled_basis::{binomial_roundings, binomials};
use crate::geometry::net::WEIGHT;

/// The numbers of coefficients in the two directions. The second index changes fastest.
pub(super) type Sizes = [usize; 2];

/// Coefficients of these sizes can be multiplied in pairs with neither overflow nor underflow.
const TAME_SIZES: std::ops::Range<f64> = 1e-60..1e60;

/// Runs `kernel` with vector instructions, and with constant arguments for cubics and bicubics, whose loops then unroll.
#[inline(always)]
pub(super) fn specialized<T>(sizes: Sizes, is_rational: bool, kernel: impl FnOnce(Sizes, bool) -> T) -> T {
    vectorized(
        #[inline(always)]
        || match (sizes, is_rational) {
            ([7, 1], false) => kernel([7, 1], false),
            ([7, 7], false) => kernel([7, 7], false),
            _ => kernel(sizes, is_rational),
        },
    )
}

/// What is known of a form besides its coefficients.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Accuracy {
    /// No coefficient is larger than this.
    pub(super) size: f64,
    /// Each coefficient is within this of the true one.
    pub(super) error: f64,
    /// In each direction, the errors of two neighbours differ by at most this.
    pub(super) step_errors: [f64; 2],
}

impl Accuracy {
    #[inline(always)]
    pub(super) fn new(size: f64, error: f64) -> Self {
        Self { size, error, step_errors: [2.0 * error; 2] }
    }

    /// After each coefficient has been changed by at most `rounding`.
    #[inline(always)]
    fn rounded(self, rounding: f64) -> Self {
        let step_errors = [safe(self.step_errors[0] + 2.0 * rounding), safe(self.step_errors[1] + 2.0 * rounding)];
        Self { size: self.size, error: safe(self.error + rounding), step_errors }
    }

    /// That of either half, whose size is still to be measured. Each level of [`halve`] has one rounding.
    #[inline(always)]
    pub(super) fn halved(mut self, sizes: Sizes, direction: usize) -> Self {
        self.step_errors[direction] *= 0.5;
        self.rounded(relative(sizes[direction] - 1) * self.size)
    }
}

/// Appends N, and V if there are weights, to `out`. The points are those of X and W, and are used up. Those of X are
/// within `errors[0]` of the true ones apart from four roundings, and the weights within `errors[1]` apart from two.
#[inline(always)]
pub(super) fn squared_distance(
    points: &mut [[f64; 4]],
    errors: [f64; 2],
    sizes: Sizes,
    is_rational: bool,
    out: &mut Vec<f64>,
) -> Option<[Accuracy; 2]> {
    let ([m, n], length) = ([sizes[0] / 2, sizes[1] / 2], sizes[0] * sizes[1]);
    let (points, factors) = (&mut points[..(m + 1) * (n + 1)], [binomials(m), binomials(n)]);
    let (mut squares, mut total) = ([0.0; 2], 0.0);
    for (i, row) in points.chunks_exact_mut(n + 1).enumerate() {
        for (j, point) in row.iter_mut().enumerate() {
            let ([x, y, z, w], factor) = (*point, factors[0][i] * factors[1][j]);
            let square = x * x + y * y + z * z;
            (squares, total) = ([most(squares[0], square), most(squares[1], w * w)], total + square);
            *point = [x * factor, y * factor, z * factor, w * factor];
        }
    }

    let start = out.len();
    out.resize(start + if is_rational { 2 * length } else { length }, 0.0);
    let (numerator, denominator) = out[start..].split_at_mut(length);
    for i in 0..=m {
        for k in i..=m {
            let twice = if i == k { 1.0 } else { 2.0 };
            for (j, a) in points[i * (n + 1)..][..=n].iter().enumerate() {
                let (a, place) = ([twice * a[0], twice * a[1], twice * a[2], twice * a[3]], (i + k) * sizes[1] + j);
                let row = &points[k * (n + 1)..][..=n];
                for (sum, b) in numerator[place..][..=n].iter_mut().zip(row) {
                    *sum += a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
                }
                if is_rational {
                    for (sum, b) in denominator[place..][..=n].iter_mut().zip(row) {
                        *sum += a[WEIGHT] * b[WEIGHT];
                    }
                }
            }
        }
    }
    let divisors = [binomials(2 * m), binomials(2 * n)];
    for form in out[start..].chunks_exact_mut(length) {
        for (row, outer) in form.chunks_exact_mut(sizes[1]).zip(divisors[0].iter()) {
            for (value, inner) in row.iter_mut().zip(divisors[1].iter()) {
                *value /= outer * inner;
                total += 0.0 * *value;
            }
        }
    }

    // Each coefficient is a convex combination of products of two points. A term has two roundings in each scaled
    // point, three in its product, those of the sum, two in the division, and those of six binomials.
    let roundings = 9 + points.len() + 2 * (binomial_roundings(2 * m) + binomial_roundings(2 * n));
    let accuracy = |lane: usize, own_roundings: usize| {
        let longest = safe(squares[lane].sqrt());
        let factor = (longest, errors[lane] + relative(own_roundings) * longest);
        Accuracy::new(safe(longest * longest), product_error(factor, factor, roundings))
    };
    let is_tame = total.is_finite() && squares.iter().all(|square| TAME_SIZES.contains(square));
    is_tame.then(|| [accuracy(0, 4), accuracy(1, 2)])
}

/// Leaves the upper half in `values`, and puts the lower one into `lower`.
#[inline(always)]
pub(super) fn halve(values: &mut [f64], lower: &mut [f64], [rows, columns]: Sizes, direction: usize) {
    let (values, lower) = (&mut values[..rows * columns], &mut lower[..rows * columns]);
    if direction == 0 {
        for level in 0..rows {
            lower[level * columns..][..columns].copy_from_slice(&values[..columns]);
            for place in 0..(rows - 1 - level) * columns {
                values[place] = 0.5 * (values[place] + values[place + columns]);
            }
        }
        return;
    }
    for (row, lower) in values.chunks_exact_mut(columns).zip(lower.chunks_exact_mut(columns)) {
        for (level, kept) in lower[..columns].iter_mut().enumerate() {
            *kept = row[0];
            for place in 0..columns - 1 - level {
                row[place] = 0.5 * (row[place] + row[place + 1]);
            }
        }
    }
}

#[inline(always)]
pub(super) fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn most(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The least and the greatest of some finite numbers.
#[inline(always)]
pub(super) fn extremes(values: &[f64]) -> Interval {
    let Some(&last) = values.last_chunk::<4>() else {
        let [a, b, c] = [values[0], values[values.len() / 2], values[values.len() - 1]];
        return Interval::new(least(a, least(b, c)), most(a, most(b, c)));
    };
    let (mut lo, mut hi) = (last, last);
    for chunk in values.as_chunks::<4>().0 {
        for lane in 0..4 {
            (lo[lane], hi[lane]) = (least(lo[lane], chunk[lane]), most(hi[lane], chunk[lane]));
        }
    }
    Interval::new(least(least(lo[0], lo[2]), least(lo[1], lo[3])), most(most(hi[0], hi[2]), most(hi[1], hi[3])))
}

/// Writes the differences of neighbours in a direction to `out`, and gives their sizes and extremes.
#[inline(always)]
fn differences(values: &[f64], mut sizes: Sizes, direction: usize, out: &mut [f64]) -> (Sizes, Interval) {
    let (values, columns) = (&values[..sizes[0] * sizes[1]], sizes[1]);
    sizes[direction] -= 1;
    let out = &mut out[..sizes[0] * sizes[1]];
    if direction == 0 {
        for (place, difference) in out.iter_mut().enumerate() {
            *difference = values[place + columns] - values[place];
        }
    } else {
        for (out, row) in out.chunks_exact_mut(columns - 1).zip(values.chunks_exact(columns)) {
            for (place, difference) in out.iter_mut().enumerate() {
                *difference = row[place + 1] - row[place];
            }
        }
    }
    (sizes, extremes(out))
}

/// The true Bernstein coefficients of a derivative lie within `radius` of `centre`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Band {
    pub(super) centre: f64,
    pub(super) radius: f64,
}

impl Band {
    /// `factor` times the numbers within `error` of a range of rounded differences.
    #[inline(always)]
    fn new(range: Interval, error: f64, factor: usize) -> Self {
        // One rounding in each difference, one in the middle and one in its product.
        let radius = 0.5 * range.width() + error + relative(3) * most(-range.lo, range.hi);
        Self { centre: factor as f64 * range.midpoint(), radius: safe(factor as f64 * radius) }
    }

    #[inline(always)]
    pub(super) fn magnitude(self) -> f64 {
        safe(self.centre.abs() + self.radius)
    }
}

/// Bounds on the derivatives of a form in its cell. Those in a direction with one coefficient are zero.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Derivatives {
    pub(super) first: [Band; 2],
    pub(super) second: [Band; 2],
    pub(super) mixed: Band,
    /// The largest second derivatives as computed, without the allowance for errors.
    pub(super) bends: [f64; 2],
}

/// A form at a point.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Expansion {
    pub(super) value: f64,
    pub(super) first: [f64; 2],
    pub(super) second: [f64; 2],
    pub(super) mixed: f64,
}

/// A polynomial on the unit square. In each direction it has one coefficient, or at least three.
#[derive(Clone, Copy)]
pub(super) struct Form<'a> {
    pub(super) sizes: Sizes,
    pub(super) values: &'a [f64],
    pub(super) accuracy: Accuracy,
}

impl Form<'_> {
    /// This form less `level` times another, or less `level` itself.
    #[inline(always)]
    pub(super) fn lowered<'b>(&self, level: f64, other: Option<&Form>, room: &'b mut [f64]) -> Form<'b> {
        let (room, mut accuracy) = (&mut room[..self.sizes[0] * self.sizes[1]], self.accuracy);
        if let Some(other) = other {
            for ((out, own), other) in room.iter_mut().zip(self.values).zip(other.values) {
                *out = own - level * other;
            }
            accuracy.error += level.abs() * other.accuracy.error;
            accuracy.step_errors[0] += level.abs() * other.accuracy.step_errors[0];
            accuracy.step_errors[1] += level.abs() * other.accuracy.step_errors[1];
        } else {
            for (out, own) in room.iter_mut().zip(self.values) {
                *out = own - level;
            }
        }
        accuracy.size = extremes(room).magnitude();
        let product = other.map_or(0.0, |other| level.abs() * other.accuracy.size);
        Form { sizes: self.sizes, values: room, accuracy: accuracy.rounded(relative(1) * (accuracy.size + product)) }
    }

    /// `room` has twice as many places as there are coefficients.
    #[inline(always)]
    pub(super) fn derivatives(&self, room: &mut [f64]) -> Derivatives {
        let mut found = Derivatives::default();
        self.differentiate(0, room, &mut found);
        self.differentiate(1, room, &mut found);
        found
    }

    #[inline(always)]
    fn differentiate(&self, direction: usize, room: &mut [f64], found: &mut Derivatives) {
        let (degree, step_error) = (self.sizes[direction] - 1, self.accuracy.step_errors[direction]);
        if degree == 0 {
            return;
        }
        let (steps, room) = room.split_at_mut(self.sizes[0] * self.sizes[1]);
        let (sizes, range) = differences(self.values, self.sizes, direction, steps);
        found.first[direction] = Band::new(range, step_error, degree);
        let error = 2.0 * (step_error + relative(1) * most(-range.lo, range.hi));
        let (_, range) = differences(steps, sizes, direction, room);
        found.second[direction] = Band::new(range, error, degree * (degree - 1));
        found.bends[direction] = most(-range.lo, range.hi) * (degree * (degree - 1)) as f64;
        if direction == 1 && sizes[0] > 1 {
            found.mixed = Band::new(differences(steps, sizes, 0, room).1, error, degree * (sizes[0] - 1));
        }
    }

    /// At a point of the unit square. `room` has twice as many places as there are coefficients.
    #[inline(always)]
    pub(super) fn expand(&self, [u, v]: [f64; 2], room: &mut [f64]) -> Expansion {
        let [rows, columns] = self.sizes;
        if columns == 1 {
            let [value, first, second] = expand_line(&self.values[..rows], u);
            return Expansion { value, first: [first, 0.0], second: [second, 0.0], mixed: 0.0 };
        }
        let room = &mut room[..3 * rows];
        for (i, row) in self.values[..rows * columns].chunks_exact(columns).enumerate() {
            [room[i], room[rows + i], room[2 * rows + i]] = expand_line(row, v);
        }
        let [value, along_u, twice_u] = expand_line(&room[..rows], u);
        let [along_v, mixed, _] = expand_line(&room[rows..2 * rows], u);
        let [twice_v, ..] = expand_line(&room[2 * rows..], u);
        Expansion { value, first: [along_u, along_v], second: [twice_u, twice_v], mixed }
    }

    /// The errors of the value and of the first derivatives that [`expand`](Self::expand) gives.
    #[inline(always)]
    pub(super) fn expansion_errors(&self) -> (f64, [f64; 2]) {
        let ([m, n], Accuracy { size, error, step_errors }) = ([self.sizes[0] - 1, self.sizes[1] - 1], self.accuracy);
        // A term has three roundings for each degree, and one more for a long binomial. The last steps add to that.
        let rounding = relative(4 * (m + n) + 8) * size;
        let slope_error = |degree: usize, step_error: f64| safe(degree as f64 * (step_error + 2.0 * rounding));
        (safe(error + rounding), [slope_error(m, step_errors[0]), slope_error(n, step_errors[1])])
    }
}

/// The value and two derivatives, from the three points that de Casteljau's algorithm has two levels before its end.
#[inline(always)]
fn expand_line(values: &[f64], t: f64) -> [f64; 3] {
    let (degree, s) = (values.len() - 1, 1.0 - t);
    if degree == 0 {
        return [values[0], 0.0, 0.0];
    }
    let ([mut a, mut b, mut c], mut power) = ([0.0; 3], 1.0);
    for (window, binomial) in values.windows(3).zip(binomials(degree - 2).iter()) {
        let factor = binomial * power;
        [a, b, c] = [a * s + factor * window[0], b * s + factor * window[1], c * s + factor * window[2]];
        power *= t;
    }
    let (left, right) = (s * a + t * b, s * b + t * c);
    [s * left + t * right, degree as f64 * (right - left), (degree * (degree - 1)) as f64 * ((c - b) - (b - a))]
}
