//! Control points and weights, as doubles and exactly.

pub(crate) mod algebra;
mod precise;
pub(crate) mod query;

use std::sync::Arc;

use rug::{Integer, Rational};
use smallvec::SmallVec;

use crate::context::Budget;
use crate::poly::{Exponents, MPoly};
use crate::solve::solve_within;
use crate::{Context, Domain, Error, Interval, Point, Polynomial, RationalMap, Result, SolveOptions};

/// These keep the conversion to the power basis, which cannot be cancelled, short.
const MAX_CURVE_DEGREE: usize = 500;
const MAX_PATCH_DEGREE: usize = 60;

/// The Bernstein basis that a net's points belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    Curve(usize),
    Tensor(usize, usize),
    Triangle(usize),
}

impl Basis {
    pub(crate) fn parameters(self) -> usize {
        if matches!(self, Self::Curve(_)) { 1 } else { 2 }
    }

    /// The highest power of each parameter.
    pub(crate) fn degrees(self) -> [usize; 2] {
        match self {
            Self::Curve(n) => [n, 0],
            Self::Tensor(m, n) => [m, n],
            Self::Triangle(n) => [n, n],
        }
    }

    /// The last second index that goes with the first index `i`.
    pub(crate) fn row_end(self, i: usize) -> usize {
        self.degrees()[1] - if matches!(self, Self::Triangle(_)) { i } else { 0 }
    }

    /// The index pairs, in the order of the control points.
    pub(crate) fn indices(self) -> impl Iterator<Item = (usize, usize)> {
        (0..=self.degrees()[0]).flat_map(move |i| (0..=self.row_end(i)).map(move |j| (i, j)))
    }

    pub(crate) fn domain(self) -> Domain {
        match self {
            Self::Triangle(_) => {
                let corners = [[0, 0], [1, 0], [0, 1]].map(|corner| corner.map(Rational::from).to_vec());
                Domain::simplex(corners.to_vec()).expect("the unit triangle is not flat")
            }
            _ => Domain::unit_box(self.parameters()),
        }
    }

    #[inline]
    pub(crate) fn check_degree(self) -> Result<()> {
        let limit = if self.parameters() == 1 { MAX_CURVE_DEGREE } else { MAX_PATCH_DEGREE };
        let [m, n] = self.degrees();
        if m.max(n) > limit {
            return Err(Error::too_large(format_args!("the degree is {}; the limit is {limit}", m.max(n))));
        }
        Ok(())
    }

    #[inline]
    fn check(self, points: usize) -> Result<()> {
        self.check_degree()?;
        let [m, n] = self.degrees();
        let wanted = if matches!(self, Self::Triangle(_)) { (n + 1) * (n + 2) / 2 } else { (m + 1) * (n + 1) };
        if points != wanted {
            return Err(Error::invalid(format_args!("the patch needs {wanted} control points, not {points}")));
        }
        Ok(())
    }

    /// Refuses weights whose polynomial has a zero in the domain. The error places it in the given ranges.
    pub(crate) fn check_denominator(self, weights: &[Rational], ranges: [[f64; 2]; 2], budget: &Budget) -> Result<()> {
        let zeros = solve_within(&[self.expand(weights)], &self.domain(), &SolveOptions::new(), budget)?;
        let Some(zero) = zeros.roots().first().map(|root| root.point()).or(zeros.witnesses().first()) else {
            return Ok(());
        };
        let sides = zero.enclosure().iter().zip(ranges);
        let place: Vec<String> = sides.map(|(t, [lo, hi])| format!("{:.6}", lo + (hi - lo) * t.midpoint())).collect();
        Err(Error::division_by_zero(format_args!(
            "the weights make the denominator vanish in the domain, at about ({})",
            place.join(", ")
        )))
    }

    /// The polynomial with these Bernstein coefficients: forward differences times multinomial coefficients.
    fn expand(self, values: &[Rational]) -> Polynomial {
        let denominator = values.iter().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
        let [m, _] = self.degrees();
        let mut rows = vec![Vec::new(); m + 1];
        for ((i, _), x) in self.indices().zip(values) {
            rows[i].push(Integer::from(&denominator / x.denom()) * x.numer());
        }
        for i in difference_steps(m) {
            let (before, after) = rows.split_at_mut(i);
            after[0].iter_mut().zip(&before[i - 1]).for_each(|(x, y)| *x -= y);
        }
        let mut terms = Vec::with_capacity(values.len());
        for (i, mut row) in rows.into_iter().enumerate() {
            let end = row.len() - 1;
            for j in difference_steps(end) {
                let (before, after) = row.split_at_mut(j);
                after[0] -= &before[j - 1];
            }
            let binomial = |n: usize, k: usize| Integer::from(Integer::binomial_u(n as u32, k as u32));
            for (j, difference) in row.into_iter().enumerate() {
                let exponents = Exponents::from_slice(&[i as u32, j as u32][..self.parameters()]);
                terms.push((exponents, difference * binomial(m, i) * binomial(end, j)));
            }
        }
        Polynomial::from_parts(MPoly::from_terms(self.parameters(), terms), denominator)
    }
}

/// The order in which to subtract each entry's predecessor, so that entry k ends as the kth forward difference.
pub(crate) fn difference_steps(last: usize) -> impl Iterator<Item = usize> {
    (1..=last).flat_map(move |order| (order..=last).rev())
}

/// The lane of a control point that holds its weight. A point in the plane has 0 in lane 2.
pub(crate) const WEIGHT: usize = 3;

/// Points in the plane or in space, each with a weight.
#[derive(Clone, Debug)]
pub(crate) struct Net {
    pub(crate) basis: Basis,
    pub(crate) dimension: usize,
    /// Rounded toward zero, which keeps order; infinite beyond the range of doubles.
    pub(crate) points: SmallVec<[[f64; 4]; 8]>,
    /// `None` if the doubles are exact.
    exact: Option<Vec<[Rational; 4]>>,
    /// Whether some weight is not 1.
    pub(crate) rational: bool,
    /// Whether the weights have one strict sign, so that the image lies in the convex hull of the points.
    pub(crate) convex: bool,
}

impl Default for Net {
    /// A net that has no points yet.
    #[inline]
    fn default() -> Self {
        let points = SmallVec::new();
        Self { basis: Basis::Curve(0), dimension: 0, points, exact: None, rational: false, convex: true }
    }
}

impl Net {
    /// `basis` gets the number of points, which is not zero.
    #[inline]
    pub(crate) fn from_f64(
        points: impl IntoIterator<Item = impl AsRef<[f64]>>,
        basis: impl FnOnce(usize) -> Basis,
    ) -> Result<Self> {
        let mut net = Self::default();
        for point in points {
            let point = point.as_ref();
            net.admit(point.len())?;
            if let Some(x) = point.iter().find(|x| !x.is_finite()) {
                return Err(Error::invalid(format_args!("point {} has the coordinate {x}", net.points.len())));
            }
            net.points.push([point[0], point[1], point.get(2).copied().unwrap_or(0.0), 1.0]);
        }
        net.finish(basis).map(|()| net)
    }

    pub(crate) fn from_rationals(
        points: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Rational>>>,
        basis: impl FnOnce(usize) -> Basis,
    ) -> Result<Self> {
        let (mut net, mut exact) = (Self::default(), Vec::new());
        for point in points {
            let mut point: SmallVec<[Rational; 4]> = point.into_iter().map(Into::into).collect();
            net.admit(point.len())?;
            point.resize_with(WEIGHT, Rational::new);
            point.push(Rational::from(1));
            let point = point.into_inner().expect("a control point has four lanes");
            net.points.push(point.each_ref().map(Rational::to_f64));
            exact.push(point);
        }
        net.keep(exact);
        net.finish(basis).map(|()| net)
    }

    /// From the right number of points (x, y, z, w), whose weights are positive.
    pub(crate) fn from_exact(basis: Basis, dimension: usize, exact: Vec<[Rational; 4]>) -> Self {
        let points = exact.iter().map(|point| point.each_ref().map(Rational::to_f64)).collect();
        let rational = exact.iter().any(|point| point[WEIGHT] != 1);
        let mut net = Self { basis, dimension, points, exact: None, rational, convex: true };
        net.keep(exact);
        net
    }

    /// Replaces the points of a net that has only ever held doubles without weights. The coordinates are checked.
    #[inline]
    pub(crate) fn refill(&mut self, basis: Basis, dimension: usize, coordinates: &[f64]) {
        (self.basis, self.dimension) = (basis, dimension);
        self.points.clear();
        match dimension {
            2 => self.points.extend(coordinates.as_chunks().0.iter().map(|&[x, y]| [x, y, 0.0, 1.0])),
            _ => self.points.extend(coordinates.as_chunks().0.iter().map(|&[x, y, z]| [x, y, z, 1.0])),
        }
    }

    #[inline]
    fn admit(&mut self, dimension: usize) -> Result<()> {
        let index = self.points.len();
        if !(2..=3).contains(&dimension) {
            return Err(Error::invalid(format_args!("point {index} has {dimension} coordinates; it needs 2 or 3")));
        }
        if index > 0 && dimension != self.dimension {
            let first = self.dimension;
            return Err(Error::invalid(format_args!(
                "point {index} has {dimension} coordinates, but point 0 has {first}"
            )));
        }
        self.dimension = dimension;
        Ok(())
    }

    #[inline]
    fn finish(&mut self, basis: impl FnOnce(usize) -> Basis) -> Result<()> {
        if self.points.is_empty() {
            return Err(Error::invalid("there must be at least one control point"));
        }
        self.basis = basis(self.points.len());
        self.basis.check(self.points.len())
    }

    /// The net of some of the points.
    pub(crate) fn part(&self, basis: Basis, places: impl IntoIterator<Item = usize> + Clone) -> Self {
        let exact =
            self.exact.as_ref().map(|exact| places.clone().into_iter().map(|place| exact[place].clone()).collect());
        Self { basis, points: places.into_iter().map(|place| self.points[place]).collect(), exact, ..*self }
    }

    /// Keeps the exact values, unless the doubles are those.
    fn keep(&mut self, exact: Vec<[Rational; 4]>) {
        let is_double = |(q, x): (&Rational, &f64)| q.denom().is_power_of_two() && q == x;
        let doubles = exact.iter().flatten().zip(self.points.iter().flatten()).all(is_double);
        self.exact = (!doubles).then_some(exact);
    }

    /// Whether the doubles are the exact values. If not, each is within 2 units of roundoff, or underflowed.
    #[inline]
    pub(crate) fn is_exact(&self) -> bool {
        self.exact.is_none()
    }

    /// A coordinate or the weight of a control point.
    pub(crate) fn value(&self, index: usize, lane: usize) -> Rational {
        match &self.exact {
            Some(exact) => exact[index][lane].clone(),
            None => Rational::from_f64(self.points[index][lane]).expect("exact doubles are finite"),
        }
    }

    pub(crate) fn set_weights_f64(&mut self, weights: &[f64], budget: &Budget) -> Result<()> {
        if let Some(index) = weights.iter().position(|w| !w.is_finite()) {
            return Err(Error::invalid(format_args!("weight {index} is {}", weights[index])));
        }
        if !self.is_exact() {
            return self.set_weights(weights.iter().filter_map(|&w| Rational::from_f64(w)).collect(), budget);
        }
        self.check_weight_count(weights.len())?;
        self.points.iter_mut().zip(weights).for_each(|(point, &w)| point[WEIGHT] = w);
        self.rational = weights.iter().any(|&w| w != 1.0);
        self.convex = weights.iter().all(|&w| w > 0.0) || weights.iter().all(|&w| w < 0.0);
        self.check_denominator(budget)
    }

    pub(crate) fn set_weights(&mut self, weights: Vec<Rational>, budget: &Budget) -> Result<()> {
        self.check_weight_count(weights.len())?;
        self.rational = weights.iter().any(|w| *w != 1);
        self.convex = weights.iter().all(Rational::is_positive) || weights.iter().all(Rational::is_negative);
        self.points.iter_mut().zip(&weights).for_each(|(point, w)| point[WEIGHT] = w.to_f64());
        let exact = |(i, weight)| [self.value(i, 0), self.value(i, 1), self.value(i, 2), weight];
        self.keep(weights.into_iter().enumerate().map(exact).collect());
        self.check_denominator(budget)
    }

    fn check_weight_count(&self, count: usize) -> Result<()> {
        match self.points.len() {
            points if points == count => Ok(()),
            points => Err(Error::invalid(format_args!("there are {count} weights for {points} control points"))),
        }
    }

    fn check_denominator(&self, budget: &Budget) -> Result<()> {
        if self.convex {
            return Ok(());
        }
        let weights: Vec<Rational> = (0..self.points.len()).map(|i| self.value(i, WEIGHT)).collect();
        self.basis.check_denominator(&weights, [[0.0, 1.0]; 2], budget)
    }

    /// The exact (xw, yw, zw, w) of a control point.
    pub(crate) fn homogeneous(&self, index: usize) -> [Rational; 4] {
        let [x, y, z, weight] = std::array::from_fn(|lane| self.value(index, lane));
        [x * &weight, y * &weight, z * &weight, weight]
    }

    pub(crate) fn numerators(&self) -> Vec<Polynomial> {
        let weighted = |i, axis| match self.rational {
            true => self.value(i, axis) * self.value(i, WEIGHT),
            false => self.value(i, axis),
        };
        let values = |axis| (0..self.points.len()).map(|i| weighted(i, axis)).collect::<Vec<_>>();
        (0..self.dimension).map(|axis| self.basis.expand(&values(axis))).collect()
    }

    pub(crate) fn weight(&self) -> Polynomial {
        if !self.rational {
            return Polynomial::constant(self.basis.parameters(), 1);
        }
        self.basis.expand(&(0..self.points.len()).map(|i| self.value(i, WEIGHT)).collect::<Vec<_>>())
    }

    pub(crate) fn to_map(&self) -> RationalMap {
        RationalMap::new(&self.numerators(), &self.weight()).expect("a net has coordinates and a non-zero denominator")
    }

    /// The image of the coordinates of `parameters` from `first` on.
    pub(crate) fn point_at(self: &Arc<Self>, parameters: &Point, first: usize, ctx: &Context) -> Result<Point> {
        let (vars, own) = (parameters.dimension(), self.basis.parameters());
        if first >= vars || vars - first < own {
            return Err(Error::invalid(format_args!(
                "a point with {vars} coordinates does not have {own} from axis {first} on"
            )));
        }
        parameters.mapped_by(precise::NetMap { net: self.clone(), vars, first }, &ctx.budget())
    }
}

/// Changes a shared net, copying it only if another owner could see the change.
pub(crate) fn modified(mut net: Arc<Net>, change: impl FnOnce(&mut Net) -> Result<()>) -> Result<Arc<Net>> {
    change(Arc::make_mut(&mut net)).map(|()| net)
}

/// How near a parameter that is handed out as a plain double is to the exact one, in the sense of [`is_within`].
pub(crate) const DOUBLES_TOLERANCE: f64 = 1e-12;

/// Whether no side is wider than the tolerance times the larger of 1 and its coordinate.
#[inline]
pub(crate) fn is_within(enclosure: &[Interval], tolerance: f64) -> bool {
    enclosure.iter().all(|side| side.is_finite() && side.width() <= 0.99 * tolerance * side.lo.max(-side.hi).max(1.0))
}

pub(crate) fn check_dimensions(a: usize, b: usize) -> Result<()> {
    if a == b { Ok(()) } else { Err(Error::invalid(format_args!("one operand has {a} coordinates and the other {b}"))) }
}
