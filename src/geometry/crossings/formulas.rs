//! The equations of a pair of spans in the objects' own parameters, of which the search in doubles has isolated a root.

use std::array::from_fn;

use rug::Integer;

use super::question::{Parametric, Question, SpanPair, Target};
use crate::algebraic::point::{Formulas, Jets};
use crate::arith::{DoubleDouble, Jet};
use crate::bernstein::PreciseNet;
use crate::context::Budget;
use crate::geometry::net::{Basis, WEIGHT};
use crate::geometry::spline::substituted;
use crate::poly::MPoly;
use crate::{Polynomial, Result};

/// A square system: for two curves, it leaves out the coordinate that is one constant on both.
pub(super) struct PairEquations {
    pub(super) question: Question,
    pub(super) pair: SpanPair,
}

impl Formulas for PairEquations {
    fn exact(&self, budget: &Budget) -> Result<Vec<Polynomial>> {
        let Self { question, pair } = self;
        let (vars, flat) = (question.variables(), question.flat_axis());
        let all = question.query(*pair, budget)?.exact(budget)?.into_iter().enumerate();
        let equations = all.filter(|&(axis, _)| Some(axis) != flat).map(|(_, equation)| equation);
        if !question.has_knots() {
            return Ok(equations.collect());
        }
        let local = |var| match question.knot_span(*pair, var) {
            Some((knots, span)) => knots.local_parameter(span, vars, var),
            None => Polynomial::from_integral(MPoly::variable(vars, var)),
        };
        let local: Vec<Polynomial> = (0..vars).map(local).collect();
        let own = |equation: Polynomial| Ok(substituted(&equation, &local, budget)?.numerator().clone().primitive());
        equations.map(|equation| own(equation).map(Polynomial::from_integral)).collect()
    }

    /// For a span with itself, these have the further factor t - s, which does not vanish at the root.
    fn jets(&self, at: &[Jet]) -> Option<Jets> {
        let Self { question, pair } = self;
        let (a, a_is_weighted) = question.first.jets(pair[0], &at[..1])?;
        let Some(second) = question.second() else { return Some([question.target.jet(&a)?].into_iter().collect()) };
        let (b, b_is_weighted) = second.jets(pair[1], &at[1..])?;
        let flat = question.flat_axis();
        let difference = |axis: usize| {
            let left = if b_is_weighted { a[axis] * b[WEIGHT] } else { a[axis] };
            left - if a_is_weighted { b[axis] * a[WEIGHT] } else { b[axis] }
        };
        Some((0..WEIGHT).filter(|&axis| Some(axis) != flat).map(difference).collect())
    }
}

impl Parametric {
    /// The homogeneous point of a span at the object's own parameters, and whether its weight may differ from 1.
    #[inline]
    fn jets(&self, span: usize, at: &[Jet]) -> Option<([Jet; 4], bool)> {
        match self {
            Self::Spline(spline) => Some((spline.jets(span, at)?, true)),
            Self::Bezier(net) | Self::Ray(net) if !net.is_exact() => None,
            Self::Ray(ray) => {
                let along = |axis: usize| Jet::from(ray.points[0][axis]) + at[0] * Jet::from(ray.points[1][axis]);
                Some(([along(0), along(1), along(2), 1.0.into()], false))
            }
            Self::Bezier(net) => {
                let precise = PreciseNet::new(&net.points, net.rational);
                let lanes = match net.basis {
                    Basis::Curve(_) => precise.curve(&at[0]).map(|value| from_fn(|lane| value.lane(lane))),
                    Basis::Tensor(m, n) => {
                        precise.tensor([m, n], &at[0], &at[1]).map(|value| from_fn(|lane| value.lane(lane)))
                    }
                    Basis::Triangle(_) => None,
                };
                Some((lanes?, net.rational))
            }
        }
    }
}

impl Target {
    /// A multiple of the target's equation at a homogeneous point.
    fn jet(&self, at: &[Jet; 4]) -> Option<Jet> {
        let Self::Implicit(equation) = self else { return Some(self.analytic()?.precise().value(at)) };
        let (equation, shift) = (equation.numerator(), -(equation.numerator().height() as i64));
        let lift = |c: &Integer, power: &Jet| Jet::from(DoubleDouble::from_scaled_integer(c, shift)) * *power;
        equation.horner(&at[..equation.vars()], &at[WEIGHT], 1.0.into(), lift, |a, b| a + b, |a, b| Ok(*a * *b)).ok()
    }
}
