//! Proves that a box holds exactly one root, and encloses it.
//!
//! Let g be the projected equations. Suppose that on the *region*, which is the box with a small margin, each
//! dg_i/dx_i is at least d_i and each other |dg_i/dx_j| is at most c_ij. Suppose too that at some point x there are
//! positive radii r with d_i r_i - sum c_ij r_j > |g_i(x)| for each i, and that x plus or minus r lies in the region.
//! Then g_i has opposite signs on the two faces across x_i, so that small box holds a root (Miranda's theorem). And
//! every matrix within those bounds is regular, because scaling its columns by r makes its diagonal dominant. So by the
//! mean value theorem the region holds no second root.
//!
//! The margin lets a root on the edge of a box be certified there. Just outside the unit interval the Bernstein
//! polynomials still sum to 1 but are not all positive, so every bound from convexity is widened by [`OVERHANG`].

use std::array::from_fn;

use super::Cell;
use super::piece::{Image, safe, weight_of};
use crate::arith::rounding::{self, power_of_two, relative};
use crate::arith::{Interval, Lanes};
use crate::isolate::filter::{Certified, Findings, encloses};

/// Within a margin m, the absolute values of the Bernstein polynomials of total degree n sum to at most (1 + 2m)^n.
/// That is below this number for every [`margin`].
pub(super) const OVERHANG: f64 = 1.01;

/// Newton's method is abandoned once it is this far from the middle of the box.
const FARTHEST_GUESS: f64 = 0.75;

const MOST_NEWTON_STEPS: usize = 12;

/// What is known of a box.
pub(super) enum Verdict {
    /// It holds no root but one that is in the findings.
    Settled,
    Open,
    /// Doubles cannot settle it.
    Stalled,
}

/// The margin of a box, as a share of its width. It is a power of two, so that the ends of a region are doubles.
#[inline(always)]
pub(super) fn margin(degree: usize) -> f64 {
    power_of_two(-8 - i64::from(degree.next_power_of_two().trailing_zeros()))
}

/// In each lane, a number within `radius` of `middle`.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) middle: Lanes,
    pub(super) radius: Lanes,
}

impl Image<'_> {
    /// Bounds the derivative in a direction on the region. The radius is infinite if a weight may vanish there.
    #[inline(always)]
    pub(super) fn slope(&self, direction: usize) -> Estimate {
        let (steps, degree) = (self.layout.differences(self.points, direction), self.layout.degrees[direction] as f64);
        // A difference is rounded once, and its product with the degree once more.
        let spread = steps.radius() + self.hull.error * 2.0 + steps.magnitude() * relative(2);
        let (middle, radius) = (steps.middle() * degree, spread * (degree * OVERHANG));
        if !self.layout.is_rational {
            return Estimate { middle, radius: safe(radius) };
        }
        // The derivative of h / w is (h' - (h / w) w') / w.
        let (centre, reach) = (self.hull.range.middle(), safe((self.hull.range.radius() + self.hull.error) * OVERHANG));
        let (weight, lightest) = (weight_of(centre), weight_of(centre - reach));
        let bend = (centre.abs() + reach) / lightest * weight_of(middle.abs() + radius);
        let middle = middle / weight;
        let radius = safe((radius + bend + middle.abs() * weight_of(reach)) / lightest + middle.abs() * relative(1));
        Estimate { middle, radius: lightest.select_positive(radius, Lanes::splat(f64::INFINITY)) }
    }

    /// The value at a point, and roughly the two derivatives there.
    #[inline(always)]
    pub(super) fn evaluate(&self, [u, v]: [f64; 2], room: &mut [Lanes]) -> (Estimate, [Lanes; 2]) {
        let ([m, n], room) = (self.layout.degrees, &mut room[..self.layout.len()]);
        room.copy_from_slice(&self.points[..self.layout.len()]);
        // The first two rows are reduced to the two whose difference is the derivative along u.
        for level in 1..m {
            for i in 0..(m + 1 - level) * (n + 1) {
                room[i] = room[i] * (1.0 - u) + room[i + n + 1] * u;
            }
        }
        let (before, before_slope) = de_casteljau(&mut room[..n + 1], v);
        let (after, after_slope) =
            if m == 0 { (before, before_slope) } else { de_casteljau(&mut room[n + 1..][..n + 1], v) };
        let value = if m == 0 { before } else { before * (1.0 - u) + after * u };
        let slopes = [(after - before) * m as f64, before_slope * (1.0 - u) + after_slope * u];

        let rounding = self.hull.range.magnitude() * relative(3 * self.layout.levels());
        let error = safe((self.hull.error + rounding) * OVERHANG);
        if !self.layout.is_rational {
            return (Estimate { middle: value, radius: error }, slopes);
        }
        let (weight, lightest) = (weight_of(value), weight_of(value - error));
        let quotient = value / weight;
        let middle = self.offset + quotient;
        let radius =
            (error + quotient.abs() * weight_of(error)) / lightest + (quotient.abs() + middle.abs()) * relative(1);
        let radius = lightest.select_positive(safe(radius), Lanes::splat(f64::INFINITY));
        let along = |slope: Lanes| (slope - quotient * weight_of(slope)) / weight;
        (Estimate { middle, radius }, [along(slopes[0]), along(slopes[1])])
    }
}

/// The value and the derivative of a Bezier curve. Its points are used up.
#[inline(always)]
fn de_casteljau(points: &mut [Lanes], t: f64) -> (Lanes, Lanes) {
    let degree = points.len() - 1;
    if degree == 0 {
        return (points[0], Lanes::ZERO);
    }
    for level in 1..degree {
        for i in 0..degree + 1 - level {
            points[i] = points[i] * (1.0 - t) + points[i + 1] * t;
        }
    }
    (points[0] * (1.0 - t) + points[1] * t, (points[1] - points[0]) * degree as f64)
}

/// Bounds on the derivatives of the equations by each of `N` variables, on the region.
pub(super) struct Slopes<const N: usize>([Estimate; 3]);

impl<const N: usize> Slopes<N> {
    #[inline(always)]
    pub(super) fn new([first, second]: &[Image; 2]) -> Self {
        let mut columns = [first.slope(0); 3];
        if N > 1 {
            columns[1] = second.slope(0);
            columns[1].middle = -columns[1].middle;
        }
        if N > 2 {
            columns[2] = second.slope(1);
            columns[2].middle = -columns[2].middle;
        }
        Self(columns)
    }

    /// Whether the first function rises along both curves.
    #[inline(always)]
    pub(super) fn both_advance(&self) -> bool {
        let [first, second, _] = &self.0;
        first.middle.0[0] > first.radius.0[0] && -second.middle.0[0] > second.radius.0[0]
    }

    /// The columns of the matrix with each d_i on its diagonal and each -c_ij off it, after one rounding.
    #[inline(always)]
    fn comparison(&self) -> [[f64; 4]; 3] {
        from_fn(|j| {
            let Estimate { middle, radius } = self.0[j];
            let mut column = (-middle.abs() - radius).0;
            column[j] = middle.0[j] - radius.0[j];
            column
        })
    }
}

/// Whether the leading minors of a matrix are positive. For a comparison matrix, that is when radii exist.
#[inline(always)]
fn is_dominant<const N: usize>([a, b, c]: &[[f64; 4]; 3]) -> bool {
    let minor = a[0] * b[1] - a[1] * b[0];
    let determinant = || a[2] * (b[0] * c[1] - b[1] * c[0]) + b[2] * (a[1] * c[0] - a[0] * c[1]) + c[2] * minor;
    a[0] > 0.0 && (N < 2 || minor > 0.0) && (N < 3 || determinant() > 0.0)
}

/// About the solution of the `N` linear equations with these columns, by Cramer's rule.
#[inline(always)]
fn solve<const N: usize>([a, b, c]: &[[f64; 4]; 3], y: [f64; 4]) -> [f64; 3] {
    match N {
        1 => [y[0] / a[0], 0.0, 0.0],
        2 => {
            let factor = 1.0 / (a[0] * b[1] - a[1] * b[0]);
            [(y[0] * b[1] - y[1] * b[0]) * factor, (a[0] * y[1] - a[1] * y[0]) * factor, 0.0]
        }
        _ => {
            let cross = |p: &[f64; 4], q: &[f64; 4]| super::piece::cross(Lanes(*p), Lanes(*q)).0;
            let dot = |p: [f64; 4], q: &[f64; 4]| p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
            let rows = [cross(b, c), cross(c, a), cross(a, b)];
            let factor = 1.0 / dot(rows[0], a);
            [dot(rows[0], &y) * factor, dot(rows[1], &y) * factor, dot(rows[2], &y) * factor]
        }
    }
}

/// A point of the box at which the equations are about as small as rounding allows, and their values there.
#[inline(always)]
fn newton<const N: usize>([first, second]: &[Image; 2], room: &mut [Lanes]) -> Option<([f64; 3], Estimate)> {
    let mut at = [0.5; 3];
    for _ in 0..MOST_NEWTON_STEPS {
        let (a, [along_s, _]) = first.evaluate([at[0], 0.5], room);
        let (b, [along_u, along_v]) = second.evaluate([at[1], at[2]], room);
        let middle = a.middle - b.middle;
        let radius = safe(a.radius + b.radius + middle.abs() * relative(1));
        if (middle.abs() - radius).positive() & ((1 << N) - 1) == 0 {
            return Some((at, Estimate { middle, radius }));
        }
        let step = solve::<N>(&[along_s.0, (-along_u).0, (-along_v).0], middle.0);
        at = from_fn(|i| at[i] - step[i]);
        if !at[..N].iter().all(|x| (x - 0.5).abs() <= FARTHEST_GUESS) {
            return None;
        }
    }
    None
}

/// Radii that meet the inequalities of the module comment, given bounds on the |g_i(x)|.
#[inline(always)]
fn radii<const N: usize>(comparison: &[[f64; 4]; 3], residual: Lanes) -> Option<[f64; 3]> {
    const ROOM: f64 = 1.0625;
    let (mut target, largest) = (residual * ROOM, residual.0[..N].iter().sum::<f64>());
    // Each inequality gets some room even where its own residual is tiny.
    target = target + largest * power_of_two(-10);
    let radii = solve::<N>(comparison, target.0);
    let holds = |i: usize| {
        let others: f64 = (0..N).filter(|&j| j != i).map(|j| -comparison[j][i] * radii[j]).sum();
        radii[i] > 0.0 && comparison[i][i] * radii[i] > rounding::safe(others + residual.0[i])
    };
    (0..N).all(holds).then_some(radii)
}

/// Tries to prove that the region of a box holds one root at most, and to find it.
///
/// With a `further` equation, that root of the first two is a root of all only if the curves meet in space, which
/// doubles can disprove but never prove.
#[inline(always)]
pub(super) fn settle<const N: usize>(
    images: &[Image; 2],
    slopes: &Slopes<N>,
    (cell, margin): (&Cell, f64),
    further: bool,
    room: &mut [Lanes],
    findings: &mut Findings,
) -> Verdict {
    let comparison = slopes.comparison();
    if !is_dominant::<N>(&comparison) {
        return Verdict::Open;
    }
    let region: [Interval; N] = from_fn(|i| {
        let (start, width) = (cell.start[i], cell.width[i]);
        Interval::new(start - margin * width, start + width + margin * width)
    });
    if findings.roots.iter().any(|known| encloses(&region, &known.enclosure)) {
        return if radii::<N>(&comparison, Lanes::splat(1.0)).is_some() { Verdict::Settled } else { Verdict::Open };
    }
    let Some((at, value)) = newton::<N>(images, room) else { return Verdict::Open };
    let Some(radii) = radii::<N>(&comparison, value.middle.abs() + value.radius) else { return Verdict::Open };
    // A width is a power of two, so only the sum is rounded, and then each end.
    let enclosure: [Interval; N] = from_fn(|i| {
        let centre = cell.start[i] + cell.width[i] * at[i];
        let radius = rounding::safe(cell.width[i] * radii[i] + relative(2) * centre.abs());
        Interval::new(centre - radius, centre + radius)
    });
    if !encloses(&region, &enclosure) {
        return Verdict::Open;
    }
    if further {
        let change = |j: usize| (slopes.0[j].middle.0[N].abs() + slopes.0[j].radius.0[N]) * radii[j];
        let is_missed = value.middle.0[N].abs() > rounding::safe(value.radius.0[N] + (0..N).map(change).sum::<f64>());
        return if is_missed { Verdict::Settled } else { Verdict::Stalled };
    }
    findings.add(Certified { enclosure: enclosure[..].into(), region: region[..].into() });
    if findings.stalled { Verdict::Stalled } else { Verdict::Settled }
}
