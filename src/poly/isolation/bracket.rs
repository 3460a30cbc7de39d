//! An interval around one root, and the ways to shrink it.
//!
//! Estimates only choose where to look. An end moves by a certain sign alone, so a poor estimate costs time and no more.

use rug::Integer;

use super::evaluator::Value;
use super::{Dyadic, Evaluator, Span};
use crate::Result;
use crate::arith::Interval;
use crate::arith::float::scale;

/// A search that steers in doubles tells this many bits of a root at a time.
const SEARCH_BITS: i64 = 48;

/// A secant step for fewer bits than this is not worth its integers.
const LEAST_GAIN: i64 = 32;

/// After so many estimates that have not halved the interval, it is halved.
const PATIENCE: u32 = 5;

/// An interval with one root of a polynomial, at which that changes its sign.
///
/// Either the ends are equal, and are the root, or the polynomial has opposite non-zero signs at them.
#[derive(Clone, Debug)]
pub(crate) struct Bracket {
    ends: Span,
    /// Whether the polynomial is positive at the upper end.
    pub(crate) is_rising: bool,
}

impl Bracket {
    pub(crate) fn new(ends: Span, is_rising: bool) -> Self {
        Self { ends, is_rising }
    }

    pub(super) fn point(x: Dyadic) -> Self {
        Self::new([x.clone(), x], true)
    }

    pub(crate) fn ends(&self) -> &Span {
        &self.ends
    }

    pub(super) fn into_ends(self) -> Span {
        self.ends
    }

    /// The root, if the ends have met.
    pub(crate) fn as_point(&self) -> Option<&Dyadic> {
        (self.ends[0] == self.ends[1]).then_some(&self.ends[0])
    }

    pub(crate) fn enclosure(&self) -> Interval {
        self.ends[0].enclosure().hull(self.ends[1].enclosure())
    }

    /// The width is at most 2 to this power.
    pub(crate) fn log_width(&self) -> i64 {
        self.ends[0].log_distance(&self.ends[1])
    }

    /// The bracket of the opposite root of p(-x), or of -p(-x) if `is_negated`.
    pub(super) fn mirrored(&self, is_negated: bool) -> Self {
        Self::new([self.ends[1].negated(), self.ends[0].negated()], self.is_rising == is_negated)
    }

    /// Shrinks a bracket that is not negative to 2^-accuracy of its lower end. `guess` is a fraction of the bracket.
    pub(super) fn narrow_relative(
        &mut self,
        poly: &mut Evaluator,
        accuracy: i64,
        mut guess: Option<f64>,
    ) -> Result<()> {
        // The octaves by which a root is supposed to lie below the upper end, while the lower one is zero.
        let mut reach = 8;
        while self.as_point().is_none() {
            let [low, high] = [self.ends[0].top(), self.ends[1].top()];
            if self.ends[0].is_zero() {
                self.narrow(poly, high - reach - 1 - accuracy, guess.take())?;
                reach *= 2;
            } else if high - low > 8 {
                self.probe(poly, &Dyadic::new(1.into(), (low + high) / 2))?;
                guess = None;
            } else {
                return self.narrow(poly, low - 1 - accuracy, guess);
            }
        }
        Ok(())
    }

    /// Shrinks the width to at most 2^unit.
    ///
    /// This is Abbott's quadratic interval refinement: the secant names one of 2^gain parts, and each success doubles
    /// the gain. A search on a grid starts it, and takes over where it keeps failing.
    pub(crate) fn narrow(&mut self, poly: &mut Evaluator, unit: i64, mut guess: Option<f64>) -> Result<()> {
        let mut width = self.log_width();
        let mut gain = self.ends[0].top().max(self.ends[1].top()) - width - 12;
        while width > unit {
            if gain < LEAST_GAIN || width - unit < 8 {
                let grid = unit.max(width - SEARCH_BITS);
                self.search(poly, grid, guess.take())?;
                gain = SEARCH_BITS - 4;
                if grid == unit {
                    break;
                }
                width = self.log_width();
            } else {
                let grid = unit.max(width - gain);
                self.follow_secant(poly, grid, width - grid)?;
                width = self.log_width();
                gain = if width <= grid { 2 * gain } else { gain / 2 };
            }
        }
        Ok(())
    }

    /// Moves one end, or both, to a point strictly between them, and returns the value there.
    fn probe(&mut self, poly: &mut Evaluator, x: &Dyadic) -> Result<Value> {
        let value = poly.value(x)?;
        let [lo, hi] = &mut self.ends;
        if value.sign().is_eq() || value.sign().is_gt() != self.is_rising {
            lo.copy(x);
        }
        if value.sign().is_eq() || value.sign().is_gt() == self.is_rising {
            hi.copy(x);
        }
        Ok(value)
    }

    /// Shrinks the bracket to one cell of the grid of multiples of 2^grid. A root on the grid is found exactly.
    fn search(&mut self, poly: &mut Evaluator, grid: i64, guess: Option<f64>) -> Result<()> {
        let base = self.ends[0].floor(grid);
        let (mut below, mut above) = (0, (self.ends[1].ceil(grid) - &base).to_i64().expect("the cells are few"));
        let (mut x, mut samples) = (Dyadic::default(), Samples::default());
        let mut estimate = guess.map(|fraction| fraction * above as f64);
        let (mut halved_at, mut tries) = (above, 0);
        while above - below > 1 {
            let usable =
                estimate.filter(|&at| (below - 1) as f64 <= at && at <= (above + 1) as f64 && tries < PATIENCE);
            let at = usable.map_or(below + (above - below) / 2, |at| ((at + 0.5) as i64).clamp(below + 1, above - 1));
            x.set_sum(&base, at, grid);
            let value = self.probe(poly, &x)?;
            if value.sign().is_eq() {
                break;
            }
            *if value.sign().is_gt() == self.is_rising { &mut above } else { &mut below } = at;
            (halved_at, tries) =
                if 2 * (above - below) <= halved_at + 1 { (above - below, 0) } else { (halved_at, tries + 1) };

            // An estimate that did not cut the value to a quarter is not converging, unless it only stepped next door.
            let is_converging = samples.count < 2 || value.exponent <= samples.least_exponent() - 2;
            samples.add(at as f64, value);
            estimate = match samples.count {
                1 => usable.map(|_| at as f64),
                _ => samples.root().filter(|_| usable.is_none() || is_converging),
            };
        }
        Ok(())
    }

    /// Tries the cell of the grid of multiples of 2^grid in which the secant meets the axis.
    fn follow_secant(&mut self, poly: &mut Evaluator, grid: i64, gain: i64) -> Result<()> {
        let [lo, hi] = &self.ends;
        let (low, high) = (poly.magnitude(lo, gain + 6)?, poly.magnitude(hi, gain + 6)?);
        let unit = low.top().max(high.top()) - gain - 8;
        let (low, high) = (low.floor(unit), high.floor(unit));
        let start = lo.floor(grid - 4);
        let offset: Integer = (hi.floor(grid - 4) - &start) * &low / (high + &low);
        let nearest: Integer = (start + offset + 8u8) >> 4u32;
        let mut x = Dyadic::default();
        // Whichever end the first point moves, only the neighbour on the other side is still inside.
        for step in [0, 1, -1] {
            x.set_sum(&nearest, step, grid);
            if self.ends[0] < x && x < self.ends[1] {
                self.probe(poly, &x)?;
            }
        }
        Ok(())
    }
}

/// The three points with the smallest values that a search has seen, the smallest first.
#[derive(Default)]
struct Samples {
    count: usize,
    /// The place, and the mantissa and the exponent of the value.
    points: [(f64, f64, i64); 3],
}

impl Samples {
    fn least_exponent(&self) -> i64 {
        self.points[0].2
    }

    /// The latest point is always kept, so that each estimate differs from the one before.
    fn add(&mut self, at: f64, value: Value) {
        self.count = (self.count + 1).min(3);
        let mut place = self.count - 1;
        while place > 0 && self.points[place - 1].2 >= value.exponent {
            self.points[place] = self.points[place - 1];
            place -= 1;
        }
        self.points[place] = (at, value.mantissa, value.exponent);
    }

    /// The root of the line through two points, or of the hyperbola through three. It may be NaN.
    fn root(&self) -> Option<f64> {
        let [(x0, f0), (x1, f1), (x2, f2)] =
            self.points.map(|(at, mantissa, exponent)| (at, scale(mantissa, exponent - self.least_exponent())));
        // On a hyperbola, the slope of a chord from the first point is linear in the value at its other end.
        let (slope1, slope2) = ((f1 - f0) / (x1 - x0), (f2 - f0) / (x2 - x0));
        match self.count {
            2 => Some(x0 - f0 / slope1),
            3 => Some(x0 - f0 / (slope1 - (slope2 - slope1) * (f1 / (f2 - f1)))),
            _ => None,
        }
    }
}
