//! Refines a regular root to any precision: Newton's method proposes, and Krawczyk's test confirms.

use rug::Float;

use super::evaluate::Evaluator;
use super::{System, sparse};
use crate::arith::float::exponent;
use crate::arith::{Ball, Interval, Magnitude};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Polynomial, Result};

/// Balls of radius at most 2^-precision times the larger of 1 and the coordinate, around the only root in
/// `isolating`. `start` is a guess and its precision. `None` if the root is too ill-conditioned for a few attempts.
pub(super) fn refine(
    system: &System,
    isolating: &[Interval],
    start: Option<(u32, Vec<Ball>)>,
    precision: u32,
    budget: &Budget,
) -> Result<Option<Vec<Ball>>> {
    if let Some(balls) = sparse::refine(system, isolating, precision, budget)? {
        return Ok(Some(balls));
    }
    // Each variable is measured in a unit that suits its enclosure, so that the final balls fit inside that.
    let unit = |side: &Interval| exponent(side.magnitude().max((side.width() * 1e12).min(1.0))) - 2;
    let units: Vec<i64> = isolating.iter().map(unit).collect();
    let (known, mut x) =
        start.unwrap_or_else(|| (40, isolating.iter().map(|side| Ball::new(53, side.midpoint())).collect()));
    let mut known = i64::from(known);
    let (equations, jacobian) = (system.equations(budget)?, system.jacobian(budget)?);
    for guard in [32, 160, 800] {
        let full = precision.saturating_add(guard);
        let entries = 4.0 * (x.len() * x.len()) as f64;
        budget.reserve(entries * (f64::from(full) / 8.0 + 64.0), "refining a root")?;
        for _ in 0..full.ilog2() + 4 {
            budget.check()?;
            let working = (2 * known.max(16) + i64::from(guard)).min(full.into()) as u32;
            x = x.iter().map(|x| Ball::new(working, &x.mid)).collect();
            let mut evaluator = Evaluator::new(&x, working, budget);
            let Some(inverse) = invert(evaluate_matrix(jacobian, &mut evaluator)?, budget)? else { break };
            let steps = newton_steps(equations, &inverse, &mut evaluator)?;
            known = steps
                .iter()
                .zip(&units)
                .map(|(step, unit)| unit - step.magnitude().bits())
                .min()
                .unwrap_or(0)
                .min(full.into());
            x.iter_mut().zip(&steps).for_each(|(x, step)| *x -= step);
            known = (2 * known - 8).min(i64::from(working - guard / 2));
            if known >= i64::from(precision) + 4 {
                let radius = |unit: &i64| Magnitude::power_of_two(unit - i64::from(precision));
                let balls: Vec<Ball> =
                    x.iter().zip(&units).map(|(x, unit)| Ball { mid: x.mid.clone(), radius: radius(unit) }).collect();
                let inside = balls.iter().zip(isolating).all(|(ball, side)| side.encloses(ball.to_interval()));
                if inside && holds_root(system, &inverse, &balls, full, budget)? {
                    return Ok(Some(balls));
                }
            }
        }
    }
    Ok(None)
}

fn evaluate_matrix(matrix: &[Vec<MPoly>], evaluator: &mut Evaluator) -> Result<Vec<Vec<Ball>>> {
    matrix.iter().map(|row| row.iter().map(|entry| evaluator.value(entry)).collect()).collect()
}

fn dot<'a>(weights: &[Ball], values: impl Iterator<Item = &'a Ball>) -> Ball {
    let mut sum = Ball::new(weights[0].precision(), 0);
    for (weight, value) in weights.iter().zip(values) {
        let mut product = weight.clone();
        product *= value;
        sum += &product;
    }
    sum
}

fn newton_steps(equations: &[Polynomial], inverse: &[Vec<Ball>], evaluator: &mut Evaluator) -> Result<Vec<Ball>> {
    let values = equations.iter().map(|poly| evaluator.value(poly.numerator())).collect::<Result<Vec<_>>>()?;
    Ok(inverse.iter().map(|row| dot(row, values.iter())).collect())
}

/// Whether x - A f(x) maps the balls strictly into themselves. Then A and the Jacobian are regular throughout them, and
/// they hold a root.
fn holds_root(system: &System, inverse: &[Vec<Ball>], balls: &[Ball], precision: u32, budget: &Budget) -> Result<bool> {
    let centre: Vec<Ball> = balls.iter().map(|ball| Ball { mid: ball.mid.clone(), radius: Magnitude::ZERO }).collect();
    let steps = newton_steps(system.equations(budget)?, inverse, &mut Evaluator::new(&centre, precision, budget))?;
    let slopes = evaluate_matrix(system.jacobian(budget)?, &mut Evaluator::new(balls, precision, budget))?;
    for (i, step) in steps.iter().enumerate() {
        let mut reach = step.magnitude();
        for (j, ball) in balls.iter().enumerate() {
            budget.check()?;
            let mut defect = dot(&inverse[i], slopes.iter().map(|row| &row[j]));
            defect -= &Ball::new(2, u8::from(i == j));
            reach = reach + defect.magnitude() * ball.radius;
        }
        if reach >= balls[i].radius {
            return Ok(false);
        }
    }
    Ok(true)
}

/// An approximate inverse of the matrix of midpoints, as exact balls.
fn invert(matrix: Vec<Vec<Ball>>, budget: &Budget) -> Result<Option<Vec<Vec<Ball>>>> {
    let (n, precision) = (matrix.len(), matrix[0][0].precision());
    let identity = |i: usize| (0..n).map(move |j| Float::with_val(precision, u8::from(i == j)));
    let mut rows: Vec<Vec<Float>> = matrix
        .into_iter()
        .enumerate()
        .map(|(i, row)| row.into_iter().map(|x| x.mid).chain(identity(i)).collect())
        .collect();
    for k in 0..n {
        let best = (k..n).max_by(|&a, &b| rows[a][k].as_abs().total_cmp(&rows[b][k].as_abs())).unwrap_or(k);
        rows.swap(k, best);
        let mut pivot = std::mem::take(&mut rows[k]);
        let (head, tail) = pivot.split_at_mut(k + 1);
        if !head[k].is_normal() {
            return Ok(None);
        }
        tail.iter_mut().for_each(|x| *x /= &head[k]);
        for row in rows.iter_mut().filter(|row| row.get(k).is_some_and(|entry| !entry.is_zero())) {
            budget.check()?;
            let (factor, rest) = row.split_at_mut(k + 1);
            rest.iter_mut().zip(&*tail).for_each(|(x, y)| *x -= &factor[k] * y);
        }
        rows[k] = pivot;
    }
    let exact = |mid: Float| mid.is_finite().then_some(Ball { mid, radius: Magnitude::ZERO });
    Ok(rows.into_iter().map(|row| row.into_iter().skip(n).map(exact).collect()).collect())
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::Context;

    #[test]
    fn a_ball_that_just_misses_the_root_fails_the_test_even_with_a_poor_inverse() {
        let system = System::new([Polynomial::parse("9x^2 - 1", &["x"]).unwrap()]);
        let passes = |inverse: f64, thousandths: u32| {
            let centre = Rational::from((1, 3)) + (Rational::from((thousandths, 1000)) >> 100u32);
            let ball = Ball { radius: Magnitude::power_of_two(-100), ..Ball::new(200, &centre) };
            holds_root(&system, &[vec![Ball::new(200, inverse)]], &[ball], 200, &Context::new().budget()).unwrap()
        };
        for inverse in [1.0 / 6.0, 1.0 / 12.0] {
            assert!(passes(inverse, 999) && !passes(inverse, 1001));
        }
    }
}
