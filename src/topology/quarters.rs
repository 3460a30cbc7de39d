//! A curve's polynomial on the four quarters of a box, in Bernstein form, with one quarter in each vector lane.
//!
//! A polynomial lies between its least and its greatest Bernstein coefficient. The differences of neighbouring
//! coefficients do the same for its derivatives, so one form serves for them all. Each form is made afresh from the terms,
//! which costs no more than halving an old one, and inherits no error from larger boxes.

use crate::arith::rounding::{safe, sum_error};
use crate::arith::{Interval, Lanes};
use crate::graph::plane::{PlaneCurve, X, Y, underflow_within};

/// For each quarter, a sign that holds throughout it, if one is proved.
#[derive(Clone, Copy)]
pub(super) struct Signs {
    positive: u8,
    negative: u8,
}

impl Signs {
    /// 1 or -1.
    #[inline(always)]
    pub(super) fn of(self, quarter: usize) -> Option<f64> {
        ((self.positive | self.negative) >> quarter & 1 == 1).then_some(if self.positive >> quarter & 1 == 1 {
            1.0
        } else {
            -1.0
        })
    }

    #[inline(always)]
    pub(super) fn are_all_known(self) -> bool {
        self.positive | self.negative == 0b1111
    }
}

/// The least and the greatest of some numbers, in each lane.
struct Extremes(Lanes, Lanes);

impl Extremes {
    const NONE: Self = Self(Lanes::splat(f64::INFINITY), Lanes::splat(f64::NEG_INFINITY));

    #[inline(always)]
    fn include(&mut self, value: Lanes) {
        *self = Self(self.0.min(value), self.1.max(value));
    }

    #[inline(always)]
    fn signs(&self, error: f64) -> Signs {
        Signs { positive: (self.0 - error).positive(), negative: (-self.1 - error).positive() }
    }
}

#[derive(Default)]
pub(super) struct Quarters {
    /// For each axis, the box's lower end, its middle and its upper end.
    cuts: [[f64; 3]; 2],
    degrees: [usize; 2],
    /// Rows along x, from the bottom up.
    coefficients: Vec<Lanes>,
    /// A bound on the error of each coefficient. If it is not finite, no sign is proved.
    error: f64,
    /// Room for the coefficients as rows along y, and for one more row.
    spare: Vec<Lanes>,
}

/// Turns the coefficients of the powers of one variable, which are rows of the given width, into Bernstein coefficients.
///
/// It is Horner's rule, in which the variable is `lo (1 - t) + hi t`. Each step raises the degree by one. It puts a term
/// through six roundings, three of them in its weight, and the weights sum to at most the larger of |lo| and |hi|.
#[inline(always)]
fn convert(rows: &mut [Lanes], degree: usize, [lo, hi]: [Lanes; 2], constants: &mut [Lanes]) {
    let width = constants.len();
    for step in 1..=degree {
        // The new form starts one row before the old, in the place of the constants.
        let (mut row, mut later) = rows[(degree - step) * width..].split_at_mut(width);
        for ((own, constant), &next) in row.iter_mut().zip(&mut *constants).zip(&*later) {
            (*constant, *own) = (*own, *own + next * lo);
        }
        let share = 1.0 / step as f64;
        for i in 1..step {
            (row, later) = later.split_at_mut(width);
            let (up, down) = (hi * (i as f64 * share), lo * ((step - i) as f64 * share));
            for ((own, &constant), &next) in row.iter_mut().zip(&*constants).zip(&*later) {
                *own = constant + (*own * up + next * down);
            }
        }
        for (own, &constant) in later.iter_mut().zip(&*constants) {
            *own = constant + *own * hi;
        }
    }
}

impl Quarters {
    /// Expands a curve on the quarters of a finite box. Quarter q is in the upper half of axis a if bit a of q is set.
    #[inline(always)]
    pub(super) fn load(&mut self, curve: &PlaneCurve, cell: [Interval; 2]) {
        let [n, m] = curve.degrees();
        let [[left, x, right], [bottom, y, top]] = cell.map(|side| [side.lo, side.midpoint(), side.hi]);
        (self.cuts, self.degrees) = ([[left, x, right], [bottom, y, top]], [n, m]);
        let count = (n + 1) * (m + 1);
        self.coefficients.resize(count, Lanes::ZERO);
        self.spare.clear();
        self.spare.resize(count + n.max(m) + 1, Lanes::ZERO);
        let (rows, constants) = self.spare.split_at_mut(count);

        // Until the conversion needs it, the last row holds the powers of the largest coordinates.
        let reach = cell.map(Interval::magnitude);
        let (mut power, mut size) = (Lanes::splat(1.0), 0.0);
        for place in &mut *constants {
            (*place, power) = (power, power * Lanes([reach[X], reach[Y], 0.0, 0.0]));
        }
        for &([i, j], coefficient) in curve.terms() {
            rows[i * (m + 1) + j] = Lanes::splat(coefficient.value);
            size += coefficient.value.abs() * constants[i].0[X] * constants[j].0[Y];
        }
        self.error = sum_error(underflow_within(curve, reach), 2 + 6 * (n + m), size);

        convert(rows, n, [Lanes([left, x, left, x]), Lanes([x, right, x, right])], &mut constants[..=m]);
        for i in 0..=n {
            for (j, &value) in rows[i * (m + 1)..][..=m].iter().enumerate() {
                self.coefficients[j * (n + 1) + i] = value;
            }
        }
        let heights = [Lanes([bottom, bottom, y, y]), Lanes([y, y, top, top])];
        convert(&mut self.coefficients, m, heights, &mut constants[..=n]);
    }

    #[inline(always)]
    pub(super) fn cell(&self, quarter: usize) -> [Interval; 2] {
        let side = |axis: usize, half: usize| Interval::new(self.cuts[axis][half], self.cuts[axis][half + 1]);
        [side(X, quarter & 1), side(Y, quarter >> 1 & 1)]
    }

    pub(super) fn error(&self) -> f64 {
        self.error
    }

    /// The signs of the polynomial; and a bit for each quarter in which it stands well clear of its error somewhere.
    #[inline(always)]
    pub(super) fn signs(&self) -> (Signs, u8) {
        let mut extremes = Extremes::NONE;
        self.coefficients.iter().for_each(|&value| extremes.include(value));
        (extremes.signs(self.error), (extremes.1.max(-extremes.0) - 16.0 * self.error).positive())
    }

    /// The signs of the first or the second derivative in one variable.
    #[inline(always)]
    pub(super) fn derivative_signs<const ORDER: usize>(&self, axis: usize) -> Signs {
        if self.degrees[axis] < ORDER {
            return Signs { positive: 0, negative: 0 };
        }
        let (width, all, mut extremes) = (self.degrees[X] + 1, &self.coefficients[..], Extremes::NONE);
        let (length, stride) = if axis == X { (width, 1) } else { (all.len(), width) };
        let mut start = 0;
        while let Some(run) = all.get(start..start + length) {
            for ((&a, &b), &c) in run.iter().zip(&run[stride..]).zip(&run[ORDER * stride..]) {
                extremes.include(if ORDER == 1 { b - a } else { (c - b) - (b - a) });
            }
            start += length;
        }
        // The last subtraction keeps its sign. The two before it are each rounded by far less than half an error.
        extremes.signs(safe(if ORDER == 1 { 2.0 } else { 5.0 } * self.error))
    }

    /// Whether the polynomial has the given sign at an end of one side of a quarter: the lower side across an axis, or
    /// the upper.
    #[inline(always)]
    pub(super) fn has_corner_of_sign(&self, quarter: usize, axis: usize, is_upper: bool, sign: f64) -> bool {
        let lasts = [self.degrees[X], self.degrees[Y] * (self.degrees[X] + 1)];
        let first = if is_upper { lasts[axis] } else { 0 };
        let has_sign = |corner: usize| sign * self.coefficients[corner].lane(quarter) > self.error;
        has_sign(first) || has_sign(first + lasts[1 - axis])
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;
    use rug::ops::Pow;

    use super::*;
    use crate::Polynomial;
    use crate::arith::Rng;
    use crate::arith::float::scale;
    use crate::arith::rounding::{exact, is_within};
    use crate::poly::MPoly;

    /// Coefficient k of x^power in the given degree: the mean of the products of `power` among k upper and the rest
    /// lower ends.
    fn coefficient(power: usize, degree: usize, k: usize, side: Interval) -> Rational {
        let choose = |n: usize, k: usize| rug::Integer::from(n).binomial(k as u32);
        let term = |uppers: usize| {
            let product = exact(side.hi).pow(uppers as u32) * exact(side.lo).pow((power - uppers) as u32);
            product * choose(k, uppers) * choose(degree - k, power - uppers)
        };
        (0..=power).map(term).sum::<Rational>() / choose(degree, power)
    }

    #[test]
    fn coefficients_are_within_their_bound_of_the_exact_ones() {
        let (mut rng, mut quarters, mut closest) = (Rng::new(1), Quarters::default(), 0.0f64);
        for round in 0..200usize {
            let poly = &MPoly::random(&mut rng, 2, 1 + round as u64 % 4, 1 + round % 3, 90) + &MPoly::variable(2, X);
            let curve = PlaneCurve::new(Polynomial::from_integral(poly.clone()));
            // The smallest boxes make terms underflow.
            let ends = [(); 4].map(|()| scale(rng.word() as i64 as f64, [-63, -55, -400][round % 7 % 3]));
            quarters.load(&curve, [0, 2].map(|k| Interval::new(ends[k].min(ends[k + 1]), ends[k].max(ends[k + 1]))));
            let [n, m] = curve.degrees();
            for (quarter, place) in (0..4).flat_map(|quarter| (0..(n + 1) * (m + 1)).map(move |place| (quarter, place)))
            {
                let cell = quarters.cell(quarter);
                let term = |(e, c): (&[u32], &rug::Integer)| {
                    let in_x = coefficient(e[X] as usize, n, place % (n + 1), cell[X]);
                    in_x * coefficient(e[Y] as usize, m, place / (n + 1), cell[Y]) * c
                };
                let truth = poly.terms().map(term).sum::<Rational>() >> poly.height() as u32;
                let value = quarters.coefficients[place].lane(quarter);
                assert!(is_within(value, quarters.error, &truth));
                closest = closest.max((truth - exact(value)).abs().to_f64() / quarters.error);
            }
        }
        assert!(closest > 0.03, "{closest}");
    }

    #[test]
    fn derivatives_that_rounding_blurs_get_no_wrong_sign() {
        // Both derivatives in x change sign at 1/3, and are all but lost beside the constant.
        let (mut rng, mut quarters) = (Rng::new(2), Quarters::default());
        for bits in 30..70 {
            for (text, order) in [("(3x - 1)^2", 1), ("(3x - 1)^3", 2)] {
                let text = format!("{text} + y + {}", rng.integer(bits));
                let curve = PlaneCurve::new(Polynomial::parse(&text, &["x", "y"]).unwrap());
                for _ in 0..50 {
                    let lo = 0.33 - rng.below(1000) as f64 / 1e4;
                    quarters.load(&curve, [Interval::new(lo, 1.5), Interval::new(0.0, 1.0)]);
                    let signs = [quarters.derivative_signs::<1>(X), quarters.derivative_signs::<2>(X)][order - 1];
                    assert!(signs.of(0).is_none() && signs.of(1) != Some(-1.0));
                    assert!(bits > 35 || signs.of(1) == Some(1.0));
                }
            }
        }
    }
}
