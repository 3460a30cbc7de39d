//! A degree with its knots, and the steps that turn the control points of a span into Bezier points.
//!
//! The steps insert the two ends of the span as knots until each is repeated `degree` times (Boehm, "Inserting new
//! knots into B-spline curves"). Each replaces one point by a convex combination of two neighbours.

use rug::Rational;

use super::numbers::{NumberList, Numbers};
use crate::arith::{DoubleDouble, Interval};
use crate::{Error, Result};

/// The limit of a Bezier curve, so that each of those is a spline too.
const MAX_DEGREE: usize = 500;

/// The most control points of a curve or a surface.
pub(super) const MAX_POINTS: usize = 10_000_000;

/// The degree and the knots of a spline curve, or of one direction of a spline surface.
///
/// Knots never decrease. They may repeat, and the ends need not be clamped. The stretch between two neighbouring
/// distinct knots is a *span*, on which the spline is one polynomial or rational piece.
#[derive(Clone, Debug)]
pub struct Knots {
    degree: usize,
    list: NumberList,
    /// The distinct knots in the range, as nearest doubles.
    breakpoints: Vec<f64>,
    /// For each breakpoint, the first and the last place in the list that has its value.
    runs: Vec<[usize; 2]>,
    /// How many control points the caller gives. A periodic spline repeats its first ones after these.
    given_points: usize,
}

/// Replaces point `target` of a span by a combination of the points `first` and `first + 1`.
#[derive(Clone, Copy)]
pub(super) struct Insertion {
    pub(super) target: usize,
    pub(super) first: usize,
    /// The places of three knots in order. The combination divides the points as the middle one divides the others.
    knots: [usize; 3],
}

impl Knots {
    /// From the complete list, which has `degree + 1` more entries than there are control points. The parameter runs
    /// from `knots[degree]` to `knots[points]`. The degree is at most 500 for a curve and 60 for a surface.
    pub fn new<'a>(degree: usize, knots: impl Into<Numbers<'a>>) -> Result<Self> {
        let knots = knots.into();
        check_size(degree, knots.len())?;
        let mut list = NumberList::with_capacity(knots.len());
        (0..knots.len()).try_for_each(|i| list.push(&knots, i, format_args!("knot {i}")))?;
        Self::from_list(degree, list)
    }

    /// From the distinct knots and the number of times that each is repeated, as STEP files hold them.
    pub fn with_multiplicities<'a>(
        degree: usize,
        knots: impl Into<Numbers<'a>>,
        multiplicities: &[usize],
    ) -> Result<Self> {
        Self::from_list(degree, repeated(degree, &knots.into(), multiplicities)?)
    }

    /// The knots of one period of a closed spline, as Open CASCADE holds them. The parameter runs from the first knot
    /// to the last, and those two have the same multiplicity. The control points are not repeated: there are as many
    /// as the multiplicities add up to without the last.
    pub fn periodic<'a>(degree: usize, knots: impl Into<Numbers<'a>>, multiplicities: &[usize]) -> Result<Self> {
        let period = repeated(degree, &knots.into(), multiplicities)?;
        let seam = match *multiplicities {
            [first, .., last] if first == last && first <= degree => first,
            _ => {
                return Err(Error::invalid(
                    "periodic knots need a first and a last knot of one multiplicity, which is at most the degree",
                ));
            }
        };
        let (count, extra) = (period.doubles().len(), degree + 1 - seam);
        let (given_points, length) = (count - seam, period.value(count - 1) - period.value(0));
        let mut list = NumberList::with_capacity(count + 2 * extra);
        for place in -(extra as isize)..(count + extra) as isize {
            let turns = place.div_euclid(given_points as isize);
            let knot = period.value(place.rem_euclid(given_points as isize) as usize) + length.clone() * turns;
            list.push(&Numbers::from(&knot), 0, "a knot of the next period")?;
        }
        Ok(Self { given_points, ..Self::from_list(degree, list)? })
    }

    /// The same list for control points whose repetitions are written out, as they are when a spline is read back.
    pub(super) fn written_out(self) -> Self {
        Self { given_points: self.point_count(), ..self }
    }

    /// One span from 0 to 1, on which the control points are Bezier points.
    pub(crate) fn bezier(degree: usize) -> Result<Self> {
        Self::with_multiplicities(degree, [0.0, 1.0], &[degree + 1; 2])
    }

    fn from_list(degree: usize, list: NumberList) -> Result<Self> {
        let (doubles, count) = (list.doubles(), list.doubles().len());
        if count < 2 * degree + 2 {
            let least = 2 * degree + 2;
            return Err(Error::invalid(format_args!("degree {degree} needs at least {least} knots, not {count}")));
        }
        let points = count - degree - 1;
        let (mut runs, mut first) = (Vec::with_capacity(points - degree + 1), 0);
        for last in 0..count {
            let order = if last + 1 < count { list.order(last, last + 1) } else { std::cmp::Ordering::Less };
            if order.is_gt() {
                let (next, [before, after]) = (last + 1, [doubles[last], doubles[last + 1]]);
                return Err(Error::invalid(format_args!("the knots decrease from {before} to {after} at knot {next}")));
            }
            if order.is_lt() {
                if last >= degree && first <= points {
                    runs.push([first, last]);
                }
                first = last + 1;
            }
        }
        if runs.len() < 2 {
            return Err(Error::invalid(format_args!("knots {degree} and {points} are equal, so the range is empty")));
        }
        let breakpoints = runs.iter().map(|run| doubles[run[0]]).collect();
        Ok(Self { degree, list, breakpoints, runs, given_points: points })
    }

    /// The degree of the pieces.
    #[inline]
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The complete list, each knot as its nearest double.
    pub fn as_doubles(&self) -> &[f64] {
        self.list.doubles()
    }

    /// The distinct knots from the start of the range to its end, each as its nearest double.
    #[inline]
    pub fn breakpoints(&self) -> &[f64] {
        &self.breakpoints
    }

    /// The first and the last parameter, each as its nearest double.
    pub fn range(&self) -> [f64; 2] {
        [self.breakpoints[0], self.breakpoints[self.span_count()]]
    }

    /// The number of control points that go with the complete list.
    #[inline]
    pub fn point_count(&self) -> usize {
        self.as_doubles().len() - self.degree - 1
    }

    pub(super) fn given_points(&self) -> usize {
        self.given_points
    }

    #[inline]
    pub(crate) fn span_count(&self) -> usize {
        self.runs.len() - 1
    }

    #[inline]
    pub(crate) fn breakpoint_enclosure(&self, index: usize) -> Interval {
        self.list.enclosure(self.runs[index][0])
    }

    /// An entry of the complete list, to about 100 bits.
    #[inline]
    pub(super) fn precise(&self, place: usize) -> DoubleDouble {
        self.list.precise(place)
    }

    pub(crate) fn exact_breakpoint(&self, index: usize) -> Rational {
        self.list.value(self.runs[index][0])
    }

    #[inline]
    pub(crate) fn multiplicity(&self, index: usize) -> usize {
        self.runs[index][1] - self.runs[index][0] + 1
    }

    /// The last span whose rounded start is at most `t`, or else the first.
    pub(crate) fn span_at(&self, t: f64) -> usize {
        self.breakpoints[1..self.span_count()].partition_point(|&start| start <= t)
    }

    /// The first of the `degree + 1` control points that shape a span.
    #[inline]
    pub(super) fn first_point(&self, span: usize) -> usize {
        self.runs[span][1] - self.degree
    }

    /// How many insertions at most lead to one Bezier point of a span.
    #[inline]
    pub(super) fn insertion_depth(&self, span: usize) -> usize {
        self.degree.saturating_sub(self.multiplicity(span)) + self.degree.saturating_sub(self.multiplicity(span + 1))
    }

    /// Calls `apply` with the insertions of a span, in order.
    #[inline]
    pub(super) fn insertions(&self, span: usize, mut apply: impl FnMut(Insertion)) {
        let (degree, start) = (self.degree, self.runs[span][1]);
        let missing = degree.saturating_sub(self.multiplicity(span));
        for round in 1..=missing {
            for i in 0..=missing - round {
                apply(Insertion { target: i, first: i, knots: [start - degree + i + round, start, start + i + 1] });
            }
        }
        let repeats = self.multiplicity(span + 1);
        for round in 1..=degree.saturating_sub(repeats) {
            for i in (repeats + round..=degree).rev() {
                apply(Insertion { target: i, first: i - 1, knots: [start, start + 1, start + i + 1 - round] });
            }
        }
    }

    /// The two shares of an insertion, each after at most three roundings.
    #[inline]
    pub(super) fn shares(&self, insertion: Insertion) -> [f64; 2] {
        if !self.list.is_exact() && !insertion.knots.iter().all(|&place| self.list.is_double(place)) {
            return self.exact_shares(insertion).map(|share| share.to_f64());
        }
        let [lo, at, hi] = insertion.knots.map(|place| self.as_doubles()[place]);
        [(hi - at) / (hi - lo), (at - lo) / (hi - lo)]
    }

    pub(super) fn exact_shares(&self, insertion: Insertion) -> [Rational; 2] {
        let [lo, at, hi] = insertion.knots.map(|place| self.list.value(place));
        let second = (at - &lo) / (hi - lo);
        [1 - second.clone(), second]
    }
}

fn check_size(degree: usize, knots: usize) -> Result<()> {
    if degree > MAX_DEGREE {
        return Err(Error::too_large(format_args!("the degree is {degree}; the limit is {MAX_DEGREE}")));
    }
    if knots > MAX_POINTS + degree + 1 {
        return Err(Error::too_large(format_args!("{knots} knots pass the limit of {MAX_POINTS} control points")));
    }
    Ok(())
}

/// Each knot as often as its multiplicity says.
fn repeated(degree: usize, knots: &Numbers, multiplicities: &[usize]) -> Result<NumberList> {
    if knots.len() != multiplicities.len() {
        let (given, wanted) = (multiplicities.len(), knots.len());
        return Err(Error::invalid(format_args!("there are {given} multiplicities for {wanted} knots")));
    }
    let count = multiplicities.iter().fold(0usize, |sum, &multiplicity| sum.saturating_add(multiplicity));
    check_size(degree, count)?;
    let mut list = NumberList::with_capacity(count);
    for (i, &multiplicity) in multiplicities.iter().enumerate() {
        if multiplicity == 0 {
            return Err(Error::invalid(format_args!("knot {i} has the multiplicity 0")));
        }
        let place = list.doubles().len();
        (0..multiplicity).try_for_each(|_| list.push(knots, i, format_args!("knot {i}")))?;
        if i > 0 && list.order(place - 1, place).is_gt() {
            return Err(Error::invalid(format_args!("the knots decrease at knot {i}")));
        }
    }
    Ok(list)
}
