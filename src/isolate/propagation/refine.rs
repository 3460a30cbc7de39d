//! Refines a regular root of a large sparse system to any precision.
//!
//! Only the values of the equations are computed in many digits. Each correction comes from the sparse factors of the
//! Jacobian in doubles, and gains as many bits as those have. Krawczyk's test on the final balls proves the result. To
//! keep doubles in range, each variable is measured in a unit that suits its enclosure, and each equation in a unit
//! that suits its slopes.

use smallvec::SmallVec;

use super::linearization::Linearization;
use crate::Result;
use crate::arith::float::exponent;
use crate::arith::{Ball, Interval, Magnitude};
use crate::context::Budget;
use crate::isolate::structure::Incidence;
use crate::poly::MPoly;

/// Bits beyond those wanted, for the cancellation in the equations. The second is tried if the first fails.
const GUARDS: [u32; 2] = [96, 1000];

/// The Jacobian is computed anew for this many steps. After them it is as good as doubles can hold.
const FRESH_STEPS: usize = 3;

/// A step must gain this many bits, and the last one must leave this many to spare.
const LEAST_GAIN: i64 = 4;

/// The variables of a monomial, each with its place among those of the equation and its power.
type Factors = SmallVec<[(usize, usize, u32); 3]>;

/// Balls of radius at most 2^-precision times the larger of 1 and the coordinate, around the only root of a square
/// system in `isolating`. Every matrix in the range of the Jacobian on the balls is regular.
///
/// `None` if the root is too ill-conditioned for doubles.
pub(crate) fn refine_root(
    polys: &[&MPoly],
    isolating: &[Interval],
    precision: u32,
    budget: &Budget,
) -> Result<Option<Vec<Ball>>> {
    let (incidence, precision) = (Incidence::new(polys.iter().copied(), isolating.len()), precision.max(64));
    let factors_of = |(index, poly): (usize, &&MPoly)| {
        let places = incidence.variables_of(index).iter().enumerate();
        let factors =
            |e: &[u32]| places.clone().map(|(place, &var)| (var, place, e[var])).filter(|f| f.2 > 0).collect();
        poly.terms().map(|(exponents, _)| factors(exponents)).collect()
    };
    let monomials = polys.iter().enumerate().map(factors_of).collect();
    // With these units, the final balls are far smaller than the sides of the enclosure.
    let units =
        isolating.iter().map(|side| exponent(side.magnitude().max((side.width() * 1e12).min(1.0))) - 3).collect();
    let (linearization, row_units) = (Linearization::default(), Vec::new());
    let mut refiner = Refiner { polys, incidence, monomials, units, row_units, linearization, budget };
    for guard in GUARDS {
        let working = precision.saturating_add(guard);
        budget.reserve(isolating.len() as f64 * f64::from(working), "refining a root")?;
        let mut point: Vec<Ball> = isolating.iter().map(|side| Ball::new(working, side.midpoint())).collect();
        if refiner.converge(&mut point, precision.into())?
            && let Some(balls) = refiner.prove(&point, precision.into())?
            && balls.iter().zip(isolating).all(|(ball, side)| side.encloses(ball.to_interval()))
        {
            return Ok(Some(balls));
        }
    }
    Ok(None)
}

struct Refiner<'a> {
    polys: &'a [&'a MPoly],
    incidence: Incidence,
    /// For each equation, the factors of each term.
    monomials: Vec<Vec<Factors>>,
    /// The units of the variables and of the equations, as powers of two.
    units: Vec<i64>,
    row_units: Vec<i64>,
    linearization: Linearization,
    budget: &'a Budget<'a>,
}

/// Encloses a ball times 2^shift.
fn shifted(ball: &Ball, shift: i64) -> Interval {
    let mut product = ball.clone();
    product *= &Ball::new(2, &Magnitude::power_of_two(shift).to_float());
    product.to_interval()
}

fn multiply_by_power(product: &mut Ball, base: &Ball, exponent: u32) {
    let mut square = base.clone();
    for bit in 0..u32::BITS - exponent.leading_zeros() {
        if bit > 0 {
            square *= &square.clone();
        }
        if exponent >> bit & 1 == 1 {
            *product *= &square;
        }
    }
}

impl Refiner<'_> {
    fn values(&self, at: &[Ball]) -> Result<Vec<Ball>> {
        let value = |(poly, monomials): (&&MPoly, &Vec<Factors>)| {
            let mut sum = Ball::new(at[0].precision(), 0);
            for (c, factors) in poly.coefficients().iter().zip(monomials) {
                self.budget.check()?;
                let mut term = Ball::new(sum.precision(), c);
                factors.iter().for_each(|&(var, _, power)| multiply_by_power(&mut term, &at[var], power));
                sum += &term;
            }
            Ok(sum)
        };
        self.polys.iter().zip(&self.monomials).map(value).collect()
    }

    /// Encloses the Jacobian on some balls, and chooses the units of the equations. False if it seems singular.
    fn linearize(&mut self, at: &[Ball]) -> Result<bool> {
        let precision = at[0].precision();
        self.linearization.clear(at.len());
        self.row_units.clear();
        for (row, poly) in self.polys.iter().enumerate() {
            let variables = self.incidence.variables_of(row);
            let mut slopes = vec![Ball::new(precision, 0); variables.len()];
            for (c, factors) in poly.coefficients().iter().zip(&self.monomials[row]) {
                for &(derived, place, times) in factors {
                    self.budget.check()?;
                    let mut term = Ball::new(precision, &(c.clone() * times));
                    for &(var, _, power) in factors {
                        multiply_by_power(&mut term, &at[var], power - u32::from(var == derived));
                    }
                    slopes[place] += &term;
                }
            }
            let sizes = slopes.iter().zip(variables).filter(|(slope, _)| !slope.magnitude().is_zero());
            let unit = sizes.map(|(slope, &var)| slope.magnitude().bits() + self.units[var]).max().unwrap_or(0);
            for (slope, &var) in slopes.iter().zip(variables) {
                self.linearization.insert(row, var, shifted(slope, self.units[var] - unit));
            }
            self.row_units.push(unit);
        }
        self.linearization.factor(self.budget)
    }

    /// Corrects a point until the corrections are below 2^-precision units. False if they stop shrinking before.
    fn converge(&mut self, point: &mut [Ball], precision: i64) -> Result<bool> {
        let mut previous = i64::MAX;
        for round in 0.. {
            if round < FRESH_STEPS && !self.linearize(point)? {
                break;
            }
            let values = self.values(point)?;
            let sizes = values.iter().zip(&self.row_units).filter(|(value, _)| !value.mid.is_zero());
            let Some(size) = sizes.map(|(value, unit)| value.magnitude().bits() - unit).max() else { return Ok(true) };
            let scaled =
                values.iter().zip(&self.row_units).map(|(value, unit)| shifted(value, -unit - size).midpoint());
            let mut steps: Vec<f64> = scaled.collect();
            self.linearization.solve(&mut steps);
            let length: f64 = steps.iter().map(|step| step.abs()).sum();
            if !length.is_finite() {
                break;
            }
            for ((x, step), unit) in point.iter_mut().zip(steps).zip(&self.units) {
                x.mid -= Magnitude::power_of_two(unit + size).to_float() * rug::Float::with_val(53, step);
            }
            let reached = size + exponent(length);
            if reached < -precision - LEAST_GAIN {
                return Ok(true);
            }
            if reached > previous - LEAST_GAIN {
                break;
            }
            previous = reached;
        }
        Ok(false)
    }

    /// The balls of 2^-precision units around a point, if they pass Krawczyk's test.
    fn prove(&mut self, point: &[Ball], precision: i64) -> Result<Option<Vec<Ball>>> {
        let widened =
            |(x, unit): (&Ball, &i64)| Ball { mid: x.mid.clone(), radius: Magnitude::power_of_two(unit - precision) };
        let balls: Vec<Ball> = point.iter().zip(&self.units).map(widened).collect();
        if !self.linearize(&balls)? {
            return Ok(None);
        }
        let values = self.values(point)?;
        let values: Vec<Interval> =
            values.iter().zip(&self.row_units).map(|(value, unit)| shifted(value, precision - unit)).collect();
        let radii = vec![1.0; point.len()];
        let blurs = self.linearization.blurs(&radii);
        for row in 0..point.len() {
            self.budget.check()?;
            let spread = self.linearization.spread(row, &radii, &blurs);
            if (Interval::around(0.0, spread) - self.linearization.step(&values)).magnitude() >= 1.0 {
                return Ok(None);
            }
        }
        Ok(Some(balls))
    }
}
