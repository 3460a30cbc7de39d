//! B-splines on common knots that follow an edge, found by least squares.

use super::super::Vector;
use super::super::series::Track;
use super::super::task::Task;
use super::band::{BAND, LeastSquares};
use super::distance::distance_from_surfaces;
use super::samples::{Samples, Values};
use crate::arith::rounding::{relative, sum_error};
use crate::context::Budget;
use crate::geometry::spline::Spline;
use crate::{ControlPoints, Curve, Knots, Result};

/// The error falls with the eighth power of the knots' spacing, and every kernel takes this degree.
const DEGREE: usize = BAND - 1;

/// Where each knot interval is sampled. There are more than a polynomial of the degree needs.
const FRACTIONS: [f64; 10] = [0.0062, 0.0545, 0.1464, 0.273, 0.4218, 0.5782, 0.727, 0.8536, 0.9455, 0.9938];

const MOST_INTERVALS: usize = 4000;

/// A knot interval with its samples: the arc length, the values and the tube's radius of each.
struct Stretch {
    range: [f64; 2],
    /// That of the knot at its start.
    multiplicity: usize,
    samples: Vec<(f64, Values, f64)>,
}

impl Stretch {
    fn new(range: [f64; 2], multiplicity: usize, edge: &Samples) -> Result<Self> {
        let sample = |fraction: &f64| {
            let length = range[0] + fraction * (range[1] - range[0]);
            edge.at(length).map(|(values, radius)| (length, values, radius))
        };
        Ok(Self { range, multiplicity, samples: FRACTIONS.iter().map(sample).collect::<Result<_>>()? })
    }

    /// Two stretches that meet at the most central break, or else in the middle.
    fn split(&self, edge: &Samples) -> Result<[Self; 2]> {
        let ([from, to], middle) = (self.range, 0.5 * (self.range[0] + self.range[1]));
        let inside = edge.breaks.iter().filter(|own| (own.at - middle).abs() < 0.4999 * (to - from));
        let central = inside.min_by(|a, b| (a.at - middle).abs().total_cmp(&(b.at - middle).abs()));
        let (at, multiplicity) =
            central.map_or((middle, 1), |own| (own.at, DEGREE.saturating_sub(own.continuity).max(1)));
        Ok([Self::new([from, at], self.multiplicity, edge)?, Self::new([at, to], multiplicity, edge)?])
    }
}

/// An error spreads to the stretches around its cause, so only the locally worst are split. A short stretch may owe its
/// error to a long neighbour, which is then split too.
fn to_split(stretches: &[Stretch], excess: &[f64]) -> Vec<bool> {
    let length = |index: usize| stretches[index].range[1] - stretches[index].range[0];
    let around = |index: usize, reach: usize| index.saturating_sub(reach)..stretches.len().min(index + reach + 1);
    let is_worst =
        |index: usize| !(excess[index] <= 1.0 || around(index, 2).any(|other| excess[other] > 4.0 * excess[index]));
    let pulls = |index: usize| around(index, 1).any(|other| is_worst(other) && length(index) > 32.0 * length(other));
    (0..stretches.len()).map(|index| is_worst(index) || pulls(index)).collect()
}

pub(super) struct Fit {
    degree: usize,
    knots: Vec<f64>,
    points: Vec<Values>,
    /// For each stretch, the first control point that bears on it.
    firsts: Vec<usize>,
}

impl Fit {
    /// A fit, and a bound on its distance from both surfaces that is within their reach.
    pub(super) fn within_reach(task: &Task, edge: &Samples, is_line: bool) -> Result<(Self, f64)> {
        let (reach, mut degree) = (task.lengths.reach(), if is_line { 1 } else { DEGREE });
        let mut stretches = vec![Stretch::new([0.0, edge.length()], 0, edge)?];
        loop {
            task.budget.check()?;
            let fit = Self::through(&stretches, degree, edge)?;
            // Samples are cheap, so the proof waits until they all agree.
            let mut excess: Vec<f64> =
                stretches.iter().zip(&fit.firsts).map(|(own, &first)| fit.excess(own, first, reach)).collect();
            if excess.iter().all(|&own| own <= 1.0) {
                let distances = fit.firsts.iter().map(|&first| distance_from_surfaces(task, &fit.tracks(first)));
                let distances = distances.collect::<Result<Vec<_>>>()?;
                if distances.iter().all(|&own| own <= reach) {
                    return Ok((fit, distances.into_iter().fold(0.0, f64::max)));
                }
                excess = distances.into_iter().map(|own| own / reach).collect();
            }
            if std::mem::replace(&mut degree, DEGREE) != DEGREE {
                continue;
            }
            let (is_split, mut finer) = (to_split(&stretches, &excess), Vec::new());
            for (stretch, is_split) in stretches.into_iter().zip(is_split) {
                if !is_split {
                    finer.push(stretch);
                } else if stretch.range[1] - stretch.range[0] > 1e-12 * edge.length() && excess.len() < MOST_INTERVALS {
                    finer.extend(stretch.split(edge)?);
                } else {
                    let [x, y, z, ..] = stretch.samples[0].1;
                    return Err(task.stalled("no spline follows the edge within the tolerance", Vector::new(x, y, z)));
                }
            }
            stretches = finer;
        }
    }

    fn through(stretches: &[Stretch], degree: usize, edge: &Samples) -> Result<Self> {
        let (mut knots, mut firsts) = (vec![0.0; degree + 1], Vec::new());
        for stretch in stretches {
            knots.extend(std::iter::repeat_n(stretch.range[0], stretch.multiplicity));
            firsts.push(knots.len() - degree - 1);
        }
        let count = knots.len();
        knots.extend(std::iter::repeat_n(edge.length(), degree + 1));
        let mut ends = [edge.at(0.0)?.0, edge.at(edge.length())?.0];
        (0..2).for_each(|end| ends[end][..3].copy_from_slice(edge.ends[end].as_slice()));
        // The two ends are known. The others are measured from the first, so that a constant comes out exactly.
        let (mut fit, mut system) = (Self { degree, knots, points: Vec::new(), firsts }, LeastSquares::new(count - 2));
        for (stretch, &first) in stretches.iter().zip(&fit.firsts) {
            for (length, values, _) in &stretch.samples {
                let mut basis = fit.basis(first, *length);
                let last = if first + degree + 1 == count { std::mem::take(&mut basis[degree]) } else { 0.0 };
                if first == 0 {
                    basis[0] = 0.0;
                    basis.rotate_left(1);
                }
                let values = std::array::from_fn(|k| values[k] - ends[0][k] - last * (ends[1][k] - ends[0][k]));
                system.add(first.saturating_sub(1), basis, values);
            }
        }
        let inner = system.solve().into_iter().map(|point: Values| std::array::from_fn(|k| point[k] + ends[0][k]));
        fit.points = [ends[0]].into_iter().chain(inner).chain([ends[1]]).collect();
        Ok(fit)
    }

    /// The B-splines that bear on the interval whose first control point is given, by Cox and de Boor's recurrence.
    fn basis(&self, first: usize, at: f64) -> [f64; BAND] {
        let mut basis = [0.0; BAND];
        basis[0] = 1.0;
        for level in 1..=self.degree {
            let mut carried = 0.0;
            for (k, value) in basis[..level].iter_mut().enumerate() {
                let [from, to] =
                    [first + self.degree + 1 + k - level, first + self.degree + 1 + k].map(|index| self.knots[index]);
                let share = *value / (to - from);
                (*value, carried) = (carried + (to - at) * share, (at - from) * share);
            }
            basis[level] = carried;
        }
        basis
    }

    /// How far the curve in space is from a stretch's samples, over how far it may be.
    fn excess(&self, stretch: &Stretch, first: usize, reach: f64) -> f64 {
        let each = |(length, values, radius): &(f64, Values, f64)| {
            let terms = self.basis(first, *length).into_iter().zip(&self.points[first..]);
            let point: Vector = terms.map(|(factor, point)| Vector::from_column_slice(&point[..3]) * factor).sum();
            (point - Vector::from_column_slice(&values[..3])).norm() / (0.5 * (reach + radius))
        };
        stretch.samples.iter().map(each).fold(0.0, |most, own| if own <= most { most } else { own.min(f64::MAX) })
    }

    /// The polynomials on one interval, by de Boor's algorithm.
    fn tracks(&self, first: usize) -> [Track; 7] {
        let (knots, degree) = (&self.knots[first..], self.degree);
        let (start, half) = (knots[degree], 0.5 * (knots[degree + 1] - knots[degree]));
        std::array::from_fn(|lane| {
            let origin = self.points[first][lane];
            let offset = |point: &Values| Track {
                error: sum_error(0.0, 1, (point[lane] - origin).abs()),
                ..Track::line(point[lane] - origin, 0.0)
            };
            let mut points: Vec<Track> = self.points[first..=first + degree].iter().map(offset).collect();
            for level in 1..=degree {
                for k in (level..=degree).rev() {
                    // The share is at most 1, and each of its two terms has five roundings.
                    let width = knots[k + degree + 1 - level] - knots[k];
                    let share =
                        Track { error: relative(6), ..Track::line((start - knots[k] + half) / width, half / width) };
                    points[k] = points[k - 1] + share * (points[k] - points[k - 1]);
                }
            }
            points[degree] + origin
        })
    }

    /// The curve of some consecutive values.
    pub(super) fn curve(&self, first: usize, dimension: usize, budget: &Budget) -> Result<Curve> {
        let coordinates: Vec<f64> =
            self.points.iter().flat_map(|point| &point[first..first + dimension]).copied().collect();
        Spline::new(
            Knots::new(self.degree, &self.knots[..])?,
            None,
            &ControlPoints::new(dimension, coordinates),
            budget,
        )
        .map(Curve::new)
    }
}
