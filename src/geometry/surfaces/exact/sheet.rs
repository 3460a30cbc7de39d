//! The other surface as implicit equations, and for a spline the borders at which its spans end on them.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use rug::{Integer, Rational};

use super::super::operand::Field;
use super::super::task::Task;
use super::chart::{Chart, Sides, check_regular, control_point, integer_map, side_of};
use crate::context::Budget;
use crate::geometry::net::{Basis, Net};
use crate::geometry::object::SurfaceForm;
use crate::geometry::spline::Bounds;
use crate::poly::MPoly;
use crate::{Interval, Polynomial, RationalMap, Result};

/// The most terms that a span's equation may have on a chart. Singular curves of that size take seconds.
const MOST_TERMS: usize = 1200;

/// Directions in no special position, for planes through a point and cylinders through a curve.
const ODD_DIRECTIONS: [[i32; 3]; 3] = [[7, -3, 11], [-5, 13, 2], [12, 5, -7]];

type ExactVector = [Rational; 3];

pub(super) struct Sheets<'a> {
    pub(super) task: &'a Task<'a>,
    /// Which operand the surface is.
    pub(super) operand: usize,
    /// Square-free. Spans of one sphere or cylinder share theirs.
    pub(super) equations: Vec<Equation>,
    /// The surface, and the box, are where none of these is negative.
    pub(super) conditions: Vec<MPoly>,
    pub(super) spans: BTreeMap<usize, Span>,
}

pub(super) struct Equation {
    pub(super) poly: MPoly,
    field: OnceLock<Field>,
}

impl Equation {
    fn new(poly: MPoly) -> Self {
        Self { poly, field: OnceLock::new() }
    }

    pub(super) fn field(&self) -> &Field {
        self.field.get_or_init(|| Field::implicit(&self.poly))
    }
}

pub(super) struct Span {
    pub(super) equation: usize,
    pub(super) map: RationalMap,
    net: Net,
}

/// A side or a corner of a span, as the common zeros of some surfaces.
pub(super) struct Border {
    /// The control points of a side, or the one point of a corner or a pole.
    net: Net,
    planes: Vec<MPoly>,
    /// The curve is swept along each of these to give a further surface.
    sweeps: Vec<ExactVector>,
}

impl<'a> Sheets<'a> {
    pub(super) fn new(task: &'a Task<'a>, operand: usize) -> Result<Self> {
        let mut conditions = task.options.domain().map_or_else(Vec::new, |domain| domain.constraints());
        let equations = match task.operands[operand].surface.form() {
            SurfaceForm::Spline(_) => None,
            SurfaceForm::Implicit(own) => Some(own.numerator().square_free(task.budget)?),
            SurfaceForm::Analytic(own) => {
                conditions.extend(own.side_condition());
                Some(own.equation())
            }
        };
        Ok(Self {
            task,
            operand,
            equations: equations.into_iter().map(Equation::new).collect(),
            conditions,
            spans: BTreeMap::new(),
        })
    }

    /// Finds the equations of the spans that a chart may meet.
    pub(super) fn prepare(&mut self, spans: &[usize], chart: &Chart) -> Result<()> {
        let (task, budget, operand) = (self.task, self.task.budget, &self.task.operands[self.operand]);
        let Some(spline) = operand.spline() else { return Ok(()) };
        let check_size = |degree: usize| {
            let length =
                |var: usize| degree * chart.map.parts.iter().map(|part| part.degree_in(var)).max().unwrap_or(0) + 1;
            match length(0) * length(1) <= MOST_TERMS && degree <= 18 {
                true => Ok(()),
                false => Err(task.beyond_algebra("the spans have too high a degree", chart.patch.jet([0.0; 2])[0])),
            }
        };
        for &index in spans {
            if !self.spans.contains_key(&index) {
                let net = spline.exact_span(index, budget)?;
                let (parts, map, mut known) = (integer_map(&net), net.to_map(), None);
                check_regular(task, &parts, operand.patch(index))?;
                let inside = [(3, 7), (5, 11)].map(Rational::from);
                let values = parts.iter().map(|part| part.evaluate(&inside, budget)).collect::<Result<Vec<_>>>()?;
                let inside: Vec<Rational> = values[..3].iter().map(|x| x.clone() / &values[3]).collect();
                for (place, Equation { poly, .. }) in self.equations.iter().enumerate() {
                    if poly.evaluate(&inside, budget)? == 0 && poly.compose(&parts[..3], &parts[3], budget)?.is_zero() {
                        known = Some(place);
                    }
                }
                if known.is_none() {
                    check_size(map.likely_degree(budget)?)?;
                    self.equations.push(Equation::new(map.equation(budget)?));
                }
                self.spans.insert(index, Span { equation: known.unwrap_or(self.equations.len() - 1), map, net });
            }
            check_size(self.equations[self.spans[&index].equation].poly.degree())?;
        }
        Ok(())
    }

    /// For each side of a span, whether no curve on a chart can leave the surface there. `near` has the spans that the chart
    /// may meet. That is so if the next span is not among them, or goes on smoothly on the same equation.
    pub(super) fn inner_sides(&self, index: usize, near: &[usize]) -> Sides<bool> {
        let operand = &self.task.operands[self.operand];
        let is_inner = |var: usize, sign: f64| {
            let Some(next) = operand.neighbour(index, var, sign) else { return false };
            let outward = |span: usize, end: f64| {
                operand.patch(span).jet(if var == 0 { [end, 0.3] } else { [0.3, end] })[1 + var].normalize()
            };
            let is_smooth = || outward(index, sign).dot(&outward(next, -sign)) > 0.99;
            // Edges end at a seam, where the parameters jump.
            let is_seam = next == index || (next > index) != (sign > 0.0);
            !near.contains(&next)
                || !is_seam && self.spans[&next].equation == self.spans[&index].equation && is_smooth()
        };
        [0, 1].map(|var| [-1.0, 1.0].map(|sign| is_inner(var, sign)))
    }
}

impl Span {
    pub(super) fn side(&self, var: usize, side: usize) -> Border {
        Border::new(&self.net, side_of(&self.net, var, side))
    }

    /// The two ends of a side.
    pub(super) fn corners(&self, var: usize, side: usize) -> [Border; 2] {
        let places = side_of(&self.net, var, side);
        [places[0], places[places.len() - 1]].map(|place| Border::new(&self.net, vec![place, place]))
    }
}

fn cross(a: &ExactVector, b: &ExactVector) -> ExactVector {
    std::array::from_fn(|i| a[(i + 1) % 3].clone() * &b[(i + 2) % 3] - a[(i + 2) % 3].clone() * &b[(i + 1) % 3])
}

fn dot(a: &ExactVector, b: &ExactVector) -> Rational {
    a.iter().zip(b).map(|(x, y)| x.clone() * y).sum()
}

fn is_zero(vector: &ExactVector) -> bool {
    vector.iter().all(|x| *x == 0)
}

/// The axis of the largest component.
fn steepest(vector: &ExactVector) -> usize {
    (0..3).max_by_key(|&axis| vector[axis].clone().abs()).expect("there are three")
}

fn unit(axis: usize) -> ExactVector {
    std::array::from_fn(|k| u32::from(k == axis).into())
}

/// Two independent vectors at right angles to one.
fn normals(vector: &ExactVector) -> [ExactVector; 2] {
    [1, 2].map(|step| cross(vector, &unit((steepest(vector) + step) % 3)))
}

/// `normal . x - offset`.
fn linear(normal: &ExactVector, offset: Rational) -> Polynomial {
    let term = |axis: usize| Polynomial::from_integral(MPoly::variable(3, axis)).scale(&normal[axis]);
    (0..3).fold(Polynomial::constant(3, -offset), |sum, axis| sum + term(axis))
}

impl Border {
    fn new(whole: &Net, places: Vec<usize>) -> Self {
        let first = control_point(whole, places[0]);
        let offset =
            |&place: &usize| -> ExactVector { std::array::from_fn(|axis| whole.value(place, axis) - &first[axis]) };
        let (offsets, odd) =
            (places.iter().map(offset).collect::<Vec<_>>(), ODD_DIRECTIONS.map(|own| own.map(Rational::from)));
        let along = offsets.iter().find(|offset| !is_zero(offset));
        let normal =
            along.and_then(|along| offsets.iter().map(|offset| cross(along, offset)).find(|normal| !is_zero(normal)));
        let (normals, sweeps) = match (along, normal) {
            (None, _) => (odd.to_vec(), Vec::new()),
            (Some(along), None) => (normals(along).to_vec(), Vec::new()),
            (_, Some(normal)) if offsets.iter().all(|offset| dot(offset, &normal) == 0) => {
                (vec![normal.clone()], vec![unit(steepest(&normal))])
            }
            _ => (Vec::new(), odd.to_vec()),
        };
        let planes =
            normals.iter().map(|normal| linear(normal, dot(normal, &first)).numerator().clone().primitive()).collect();
        Self { net: whole.part(Basis::Curve(places.len() - 1), places), planes, sweeps }
    }

    pub(super) fn is_point(&self) -> bool {
        self.planes.len() == 3
    }

    /// A box around it, which is all of space unless every weight is positive.
    pub(super) fn bounds(&self) -> Bounds {
        let count = self.net.points.len();
        if (0..count).any(|index| self.net.homogeneous(index)[3] <= 0) {
            return Bounds([Interval::ENTIRE; 3]);
        }
        let boxes =
            (0..count).map(|index| Bounds(control_point(&self.net, index).each_ref().map(Interval::from_rational)));
        boxes.reduce(|a, b| a.hull(&b)).expect("it has a point")
    }

    /// The surfaces, simplest first. Each is computed when it is reached.
    pub(super) fn surfaces<'a>(&'a self, budget: &'a Budget<'a>) -> impl Iterator<Item = Result<MPoly>> + 'a {
        let swept = move |direction: &ExactVector| {
            let (across, numerators) = (normals(direction), self.net.numerators());
            let shadow = |normal: &ExactVector| {
                (1..3).fold(numerators[0].scale(&normal[0]), |sum, k| sum + numerators[k].scale(&normal[k]))
            };
            let equation = RationalMap::new(&across.each_ref().map(shadow), &self.net.weight())?.equation(budget)?;
            let (coordinates, scale): (_, Integer) =
                Polynomial::over_common_denominator(&across.each_ref().map(|own| linear(own, Rational::new())));
            Ok(equation.compose(&coordinates, &MPoly::constant(3, scale), budget)?.primitive())
        };
        self.planes.iter().cloned().map(Ok).chain(self.sweeps.iter().map(swept))
    }
}
