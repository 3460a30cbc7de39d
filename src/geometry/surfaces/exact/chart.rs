//! A piece of the carrier as an exact map from the unit square, with the same map in doubles.

use std::sync::Arc;

use rug::{Integer, Rational};

use super::super::Vector;
use super::super::fragment::{Site, around};
use super::super::operand::{Patch, Rectangle};
use super::super::task::Task;
use super::dense::DensePoly;
use super::surd::Surd;
use crate::arith::rounding::{relative, safe};
use crate::context::Budget;
use crate::geometry::net::Net;
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{Domain, Error, Interval, Point, Polynomial, Result, SolveOptions};

/// Something for the lower and the upper side in each parameter.
pub(super) type Sides<T> = [[T; 2]; 2];

pub(super) struct Chart {
    /// The number by which its neighbours know it. For a spline it is the span.
    pub(super) index: usize,
    pub(super) map: Arc<ChartMap>,
    /// Its parameters run from -1 to 1.
    pub(super) patch: Patch,
    /// The chart beyond each side. The two have the same parameter along it.
    pub(super) neighbours: Sides<Option<usize>>,
    /// The point that each collapsed side is, in coordinates that all the charts share.
    pub(super) poles: Sides<Option<[Rational; 3]>>,
}

pub(super) struct ChartMap {
    /// Three numerators and a positive denominator, in the two parameters and perhaps the root of `radicand`.
    pub(super) parts: Vec<MPoly>,
    pub(super) radicand: Integer,
    /// A multiple of the denominator's factors, which has no zero in the square.
    pub(super) weight: MPoly,
}

/// The control points along one side of a net.
pub(super) fn side_of(net: &Net, var: usize, side: usize) -> Vec<usize> {
    let degrees = net.basis.degrees();
    let place = |own: usize, k: usize| if var == 0 { own * (degrees[1] + 1) + k } else { k * (degrees[1] + 1) + own };
    (0..=degrees[1 - var]).map(|k| place(side * degrees[var], k)).collect()
}

pub(super) fn control_point(net: &Net, index: usize) -> [Rational; 3] {
    [0, 1, 2].map(|axis| net.value(index, axis))
}

pub(super) fn poles(net: &Net) -> Sides<Option<[Rational; 3]>> {
    let pole = |places: Vec<usize>| {
        Some(control_point(net, places[0]))
            .filter(|first| places.iter().all(|&index| control_point(net, index) == *first))
    };
    [0, 1].map(|var| [0, 1].map(|side| pole(side_of(net, var, side))))
}

/// The numerators and the denominator of a net, with integer coefficients.
pub(super) fn integer_map(net: &Net) -> Vec<MPoly> {
    Polynomial::over_common_denominator(&[net.numerators(), vec![net.weight()]].concat()).0
}

/// Fails unless a span's normal is nowhere zero within it. A span that folds or pinches is not its part of its implicit
/// surface in a way that signs could tell.
pub(super) fn check_regular(task: &Task, map: &[MPoly], patch: &Patch) -> Result<()> {
    const SMALLEST: f64 = 1.0 / 256.0;
    let budget = task.budget;
    let [along, across] = [0, 1].map(|var| map.iter().map(|part| part.derivative(var)).collect::<Vec<_>>());
    let mut normal = Vec::new();
    for (i, j) in [(1, 2), (2, 0), (0, 1)] {
        let term = |a: &[MPoly], b: &[MPoly], c: &[MPoly]| {
            (&a[i].times(&b[j], budget)? - &a[j].times(&b[i], budget)?).times(&c[3], budget)
        };
        normal.push(&(&term(&along, &across, map)? + &term(&across, map, &along)?) + &term(map, &along, &across)?);
    }
    let mut waiting = vec![[[0.0, 1.0]; 2]];
    while let Some(sides) = waiting.pop() {
        budget.check()?;
        let [point, along, across] = patch.jet(sides.map(|[lo, hi]| lo + hi - 1.0));
        let direction = along.cross(&across).try_normalize(0.0).unwrap_or_default() * 1024.0;
        let component =
            (0..3).fold(MPoly::zero(2), |sum, axis| &sum + &normal[axis].scaled(&(direction[axis] as i32).into()));
        let [origin, unit] = [sides.map(|[lo, _]| exactly(lo)), sides.map(|[lo, hi]| exactly(hi - lo))];
        if DensePoly::new(&component).moved(origin.each_ref(), unit.each_ref()).proves_positive_inside() {
            continue;
        }
        let var = usize::from(unit[1] > unit[0]);
        let ([lo, hi], mut halves) = (sides[var], [sides; 2]);
        if hi - lo < SMALLEST {
            return Err(task.beyond_algebra("a span has no normal", point));
        }
        // The halves overlap, so that the line between them is inside one.
        (halves[0][var][1], halves[1][var][0]) = (lo + 0.5625 * (hi - lo), lo + 0.5 * (hi - lo));
        waiting.extend(halves);
    }
    Ok(())
}

pub(super) fn exactly(x: f64) -> Rational {
    Rational::from_f64(x).expect("the number is finite")
}

impl Chart {
    pub(super) fn of_span(task: &Task, index: usize) -> Result<Self> {
        let operand = &task.operands[0];
        let net = operand.spline().expect("the carrier is a spline").exact_span(index, task.budget)?;
        let (parts, patch) = (integer_map(&net), operand.patch(index).clone());
        check_regular(task, &parts, &patch)?;
        let neighbours = [0, 1].map(|var| [-1.0, 1.0].map(|sign| operand.neighbour(index, var, sign)));
        let map = Arc::new(ChartMap { weight: parts[3].clone(), parts, radicand: Integer::from(1) });
        Ok(Self { index, map, patch, neighbours, poles: poles(&net) })
    }

    /// A polynomial in x, y and z on the chart, times a positive function.
    pub(super) fn pull_back(&self, poly: &MPoly, budget: &Budget) -> Result<Surd> {
        let ChartMap { parts, radicand, .. } = &*self.map;
        Ok(Surd::new(poly.compose(&parts[..3], &parts[3], budget)?, radicand))
    }

    /// The zeros of a non-zero polynomial's norm, less the factors that it has from the chart's denominator.
    pub(super) fn curve(&self, poly: &Surd, budget: &Budget) -> Result<MPoly> {
        let (mut curve, mut common) = (poly.norm(budget)?.primitive(), self.map.weight.clone());
        while !common.is_constant() {
            common = curve.gcd(&common, budget)?;
            curve = curve.quotient(&common, budget)?;
        }
        Ok(curve)
    }

    /// The rectangle of the patch's parameters that holds a box of the chart's.
    pub(super) fn rectangle(sides: &[Interval]) -> Rectangle {
        let half = |side: Interval| safe(2.0 * side.radius() + relative(2));
        Rectangle {
            centre: [0, 1].map(|var| 2.0 * sides[var].midpoint() - 1.0),
            half: [0, 1].map(|var| half(sides[var])),
        }
    }

    /// The image of the centre of a small box of parameters. Its `miss` bounds its distance from all of the box's image.
    pub(super) fn site(&self, sides: &[Interval]) -> Result<Site> {
        let rectangle = Self::rectangle(sides);
        let position =
            self.patch.expand(rectangle).map_err(|_| Error::undecided("a weight is too close to zero for doubles"))?;
        let miss = safe(Vector::from(position.map(|x| x.norm_from(1))).norm());
        Ok(Site {
            position: position.map(|x| x.get([0, 0])).into(),
            spans: [self.index, 0],
            local: [rectangle.centre, [0.0; 2]],
            miss,
        })
    }

    /// The exact point in space that has these parameters. It is computed only if a question needs it.
    pub(super) fn lift(&self, parameters: &Point) -> Result<Point> {
        let (site, map, parameters) = (self.site(parameters.enclosure())?, self.map.clone(), parameters.clone());
        Ok(Point::deferred(around(&site.position, site.miss).0.into_iter().collect(), move |budget| {
            map.at(&parameters, budget)
        }))
    }
}

impl ChartMap {
    fn at(&self, parameters: &Point, budget: &Budget) -> Result<Point> {
        let point =
            if self.parts[3].vars() == 2 { parameters.clone() } else { with_root(parameters, &self.radicand, budget)? };
        point.mapped(self.parts[..3].to_vec(), self.parts[3].clone(), budget)
    }
}

/// A point in the plane with the root of a number as its third coordinate.
fn with_root(point: &Point, radicand: &Integer, budget: &Budget) -> Result<Point> {
    let exact = point.parametrized(budget)?;
    let (lift, root) = (|poly| MPoly::from_univariate(2, 0, poly), MPoly::variable(2, 1));
    let system = [lift(&exact.points.h), &root.pow(2, budget)? - &MPoly::constant(2, radicand.clone())];
    let domain = Domain::from_bounds([exact.root.bounds(), (Rational::new(), radicand.into())])?;
    let solution = solve_within(&system.map(Polynomial::from_integral), &domain, &SolveOptions::new(), budget)?;
    let [only] = solution.roots() else {
        return Err(Error::internal("an isolating interval holds more than one root"));
    };
    let denominator = lift(&exact.points.denominator);
    let numerators = exact.points.numerators.iter().map(lift).chain([root.times(&denominator, budget)?]);
    only.point.mapped(numerators.collect(), denominator, budget)
}
