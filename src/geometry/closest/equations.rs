//! A minimum that doubles have enclosed, as an exact point: the one root of its equations in its enclosure.

use std::sync::Arc;

use rug::Rational;
use smallvec::SmallVec;

use super::cell::{Hold, LEAST_RADIUS, Minimum};
use super::target::Target;
use crate::algebraic::point::{Formulas, Jets, System};
use crate::arith::{Interval, Jet};
use crate::bernstein::PreciseNet;
use crate::context::Budget;
use crate::geometry::net::query::Query;
use crate::geometry::net::{Net, WEIGHT};
use crate::geometry::spline::numbers::exactly;
use crate::isolate::filter::Cell;
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{Domain, Point, Polynomial, Result, SolveOptions};

/// For each parameter of a span, that it has its fixed value or that the derivative of the distance by it vanishes.
struct Conditions {
    net: Arc<Net>,
    target: Target,
    fixed: [Option<f64>; 2],
}

/// The derivatives of the squared distance, each times the cube of the weight and a positive constant.
fn derivatives(net: &Arc<Net>, target: &Target, budget: &Budget) -> Result<Vec<Polynomial>> {
    Ok(Query::Stationary(net.clone(), target.to_net()).exact(budget)?.into_vec())
}

impl Formulas for Conditions {
    fn exact(&self, budget: &Budget) -> Result<Vec<Polynomial>> {
        let mut equations = derivatives(&self.net, &self.target, budget)?;
        let vars = equations.len();
        for var in 0..vars {
            let Some(value) = self.fixed[var].map(exactly) else { continue };
            for equation in &mut equations {
                *equation = Polynomial::from_integral(equation.numerator().fix(var, &value, budget)?);
            }
            equations[var] = Polynomial::from_integral(MPoly::variable(vars, var)) - Polynomial::constant(vars, value);
        }
        Ok(equations)
    }

    fn jets(&self, at: &[Jet]) -> Option<Jets> {
        if !(self.net.is_exact() && self.target.is_exact()) {
            return None;
        }
        let mut equations = Jets::new();
        for (direction, variable) in at.iter().enumerate() {
            equations.push(match self.fixed[direction] {
                Some(value) => *variable - value.into(),
                None => self.derivative(direction, at)?,
            });
        }
        Some(equations)
    }
}

impl Conditions {
    /// The span is (1 - t) A + t B, where A lacks the last line of control points in a direction and B the first. With
    /// a and b their vectors from the target, its derivative is a multiple of b A.weight - a B.weight.
    fn derivative(&self, direction: usize, at: &[Jet]) -> Option<Jet> {
        let (net, mut degrees) = (&*self.net, self.net.basis.degrees());
        let columns = degrees[1] + 1;
        degrees[direction] -= 1;
        let part = |first: usize| -> Option<([Jet; 3], Jet)> {
            let rows = net.points[first..].chunks(columns).take(degrees[0] + 1);
            let points: SmallVec<[[f64; 4]; 12]> = rows.flat_map(|row| &row[..=degrees[1]]).copied().collect();
            let part = PreciseNet::new(&points, net.rational);
            let [x, y, z, weight] = match at {
                [t] => part.curve(t).map(|value| [0, 1, 2, WEIGHT].map(|lane| value.lane(lane))),
                _ => part.tensor(degrees, &at[0], &at[1]).map(|value| [0, 1, 2, WEIGHT].map(|lane| value.lane(lane))),
            }?;
            let target = |axis: usize| self.weighted(self.target.doubles[axis].into(), weight);
            Some(([x - target(0), y - target(1), z - target(2)], weight))
        };
        let ((a, a_weight), (b, b_weight)) = (part(0)?, part(if direction == 0 { columns } else { 1 })?);
        let term = |axis: usize| {
            let step = b[axis] - a[axis];
            let tangent = if net.rational { b[axis] * a_weight - a[axis] * b_weight } else { step };
            (a[axis] + at[direction] * step) * tangent
        };
        Some((1..net.dimension).fold(term(0), |sum, axis| sum + term(axis)))
    }

    #[inline]
    fn weighted(&self, value: Jet, weight: Jet) -> Jet {
        if self.net.rational { value * weight } else { value }
    }
}

impl Minimum {
    /// The part of the enclosure that lies in the span.
    #[inline]
    pub(super) fn clipped(&self) -> [Interval; 2] {
        self.enclosure.map(|side| Interval::new(side.lo.max(0.0), side.hi.min(1.0)))
    }

    /// The parameters of a minimum that is not in doubt.
    #[inline]
    pub(super) fn to_point(self, net: &Arc<Net>, target: &Target) -> Point {
        let (vars, clipped) = (net.basis.parameters(), self.clipped());
        if self.holds == [Hold::Fixed; 2] {
            return Point::from_rationals(self.enclosure[..vars].iter().map(|side| exactly(side.lo)));
        }
        let fixed = [0, 1].map(|k| (self.holds[k] == Hold::Fixed).then_some(self.enclosure[k].lo));
        let isolating = [0, 1].map(|k| fixed[k].map_or(self.enclosure[k], |end| Interval::around(end, LEAST_RADIUS)));
        let system = System::from_formulas(Conditions { net: net.clone(), target: target.clone(), fixed });
        let root = Point::from_regular(system, Cell::from_slice(&isolating[..vars]));
        if isolating[..vars] == clipped[..vars] {
            return root;
        }
        Point::deferred(Cell::from_slice(&clipped[..vars]), move |_| Ok(root.clone()))
    }

    /// Decides exactly which of the doubtful parameters are fixed. By convexity the minimum is on some sides just if
    /// the distance does not fall inward from the least point along them, which takes only one variable.
    pub(super) fn without_doubt(self, net: &Arc<Net>, target: &Target, budget: &Budget) -> Result<Self> {
        let (derivatives, is_negated) = (derivatives(net, target, budget)?, net.value(0, WEIGHT).is_negative());
        let decided = |fixed: [bool; 2]| {
            let mut minimum = self;
            for k in (0..2).filter(|&k| self.holds[k] == Hold::Doubtful) {
                (minimum.holds[k], minimum.enclosure[k]) = match fixed[k] {
                    true => (Hold::Fixed, Interval::point(f64::from(self.enclosure[k].contains(1.0)))),
                    false => (Hold::Free, self.enclosure[k]),
                };
            }
            minimum
        };
        'choices: for fixed in [[true, true], [true, false], [false, true]] {
            if (0..2).any(|k| fixed[k] && self.holds[k] != Hold::Doubtful) {
                continue;
            }
            let trial = decided(fixed);
            let Some(point) = trial.stationary_point(&derivatives, budget)? else { continue };
            for k in (0..2).filter(|&k| fixed[k]) {
                let sign = point.sign_of(&trial.restricted(&derivatives[k], budget)?, budget)?;
                if sign.is_ne() && sign.is_lt() == (is_negated == (trial.enclosure[k].lo == 1.0)) {
                    continue 'choices;
                }
            }
            return Ok(trial);
        }
        Ok(decided([false; 2]))
    }

    /// The value of the one free parameter at which its derivative vanishes, if there is one; or 0 if none is free.
    fn stationary_point(&self, derivatives: &[Polynomial], budget: &Budget) -> Result<Option<Point>> {
        let Some(free) = self.holds.iter().position(|&hold| hold == Hold::Free) else {
            return Ok(Some(Point::from_rationals([Rational::new()])));
        };
        let (equation, side) = (self.restricted(&derivatives[free], budget)?, self.clipped()[free]);
        let domain = Domain::from_f64_bounds([(side.lo, side.hi)])?;
        let solution = solve_within(&[Polynomial::from_integral(equation)], &domain, &SolveOptions::new(), budget)?;
        Ok(solution.roots().first().map(|root| root.point().clone()))
    }

    /// A positive multiple of a polynomial at the fixed parameters, in the one variable that may be left.
    fn restricted(&self, poly: &Polynomial, budget: &Budget) -> Result<MPoly> {
        let mut poly = poly.numerator().clone();
        for var in (0..poly.vars()).filter(|&var| self.holds[var] == Hold::Fixed) {
            poly = poly.fix(var, &exactly(self.enclosure[var].lo), budget)?;
        }
        Ok(poly.renamed(1, |_| 0))
    }
}
