//! Refines a regular root to any precision: Newton's method proposes, and Krawczyk's test confirms.

use rug::Float;

use super::System;
use super::evaluate::Evaluator;
use crate::Result;
use crate::arith::float::exponent;
use crate::arith::{Ball, Interval, Magnitude};
use crate::context::Budget;

/// Balls of radius at most 2^-precision times the larger of 1 and the coordinate, around the only root in
/// `isolating`. `start` is a guess and its precision. `None` if the root is too ill-conditioned for a few attempts.
pub(super) fn refine(
    system: &System,
    isolating: &[Interval],
    start: Option<(u32, Vec<Ball>)>,
    precision: u32,
    budget: &Budget,
) -> Result<Option<Vec<Ball>>> {
    // Each variable is measured in a unit that suits its enclosure, so that the final balls fit inside that.
    let unit = |side: &Interval| exponent(side.magnitude().max((side.width() * 1e12).min(1.0))) - 2;
    let units: Vec<i64> = isolating.iter().map(unit).collect();
    let (known, mut x) =
        start.unwrap_or_else(|| (40, isolating.iter().map(|side| Ball::new(53, side.midpoint())).collect()));
    let mut known = i64::from(known);
    for guard in [32, 160, 800] {
        let full = precision.saturating_add(guard);
        for _ in 0..full.ilog2() + 4 {
            budget.check()?;
            let working = (2 * known.max(16) + i64::from(guard)).min(full.into()) as u32;
            x = x.iter().map(|x| Ball::new(working, &x.mid)).collect();
            let mut evaluator = Evaluator::new(&x, working);
            let Some(inverse) = invert(jacobian(system, &mut evaluator)) else { break };
            let steps = newton_steps(system, &inverse, &mut evaluator);
            known = steps
                .iter()
                .zip(&units)
                .map(|(step, unit)| unit - step.magnitude().bits())
                .min()
                .unwrap_or(0)
                .min(full.into());
            x.iter_mut().zip(&steps).for_each(|(x, step)| x.mid -= &step.mid);
            known = (2 * known - 8).min(i64::from(working - guard / 2));
            if known >= i64::from(precision) + 4 {
                let radius = |unit: &i64| Magnitude::power_of_two(unit - i64::from(precision));
                let balls: Vec<Ball> =
                    x.iter().zip(&units).map(|(x, unit)| Ball { mid: x.mid.clone(), radius: radius(unit) }).collect();
                let inside = balls.iter().zip(isolating).all(|(ball, side)| side.encloses(ball.to_interval()));
                if inside && holds_root(system, &inverse, &balls, full) {
                    return Ok(Some(balls));
                }
            }
        }
    }
    Ok(None)
}

fn jacobian(system: &System, evaluator: &mut Evaluator) -> Vec<Vec<Ball>> {
    system.jacobian().iter().map(|row| row.iter().map(|entry| evaluator.value(entry)).collect()).collect()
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

fn newton_steps(system: &System, inverse: &[Vec<Ball>], evaluator: &mut Evaluator) -> Vec<Ball> {
    let values: Vec<Ball> = system.polynomials().iter().map(|poly| evaluator.value(poly.numerator())).collect();
    inverse.iter().map(|row| dot(row, values.iter())).collect()
}

/// Whether x - A f(x) maps the balls strictly into themselves. Then A is regular, and they hold a root.
fn holds_root(system: &System, inverse: &[Vec<Ball>], balls: &[Ball], precision: u32) -> bool {
    let centre: Vec<Ball> = balls.iter().map(|ball| Ball { mid: ball.mid.clone(), radius: Magnitude::ZERO }).collect();
    let steps = newton_steps(system, inverse, &mut Evaluator::new(&centre, precision));
    let slopes = jacobian(system, &mut Evaluator::new(balls, precision));
    (0..balls.len()).all(|i| {
        let reach = balls.iter().enumerate().fold(steps[i].magnitude(), |reach, (j, ball)| {
            let mut defect = dot(&inverse[i], slopes.iter().map(|row| &row[j]));
            defect -= &Ball::new(2, u8::from(i == j));
            reach + defect.magnitude() * ball.radius
        });
        reach < balls[i].radius
    })
}

/// An approximate inverse of the matrix of midpoints, as exact balls.
fn invert(matrix: Vec<Vec<Ball>>) -> Option<Vec<Vec<Ball>>> {
    let (n, precision) = (matrix.len(), matrix[0][0].precision());
    let identity = |i: usize| (0..n).map(move |j| Float::with_val(precision, u8::from(i == j)));
    let mut rows: Vec<Vec<Float>> = matrix
        .into_iter()
        .enumerate()
        .map(|(i, row)| row.into_iter().map(|x| x.mid).chain(identity(i)).collect())
        .collect();
    for k in 0..n {
        let best = (k..n).max_by(|&a, &b| rows[a][k].as_abs().total_cmp(&rows[b][k].as_abs()))?;
        rows.swap(k, best);
        let mut pivot = std::mem::take(&mut rows[k]);
        let (head, tail) = pivot.split_at_mut(k + 1);
        if !head[k].is_normal() {
            return None;
        }
        tail.iter_mut().for_each(|x| *x /= &head[k]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let (factor, rest) = row.split_at_mut(k + 1);
            rest.iter_mut().zip(&*tail).for_each(|(x, y)| *x -= &factor[k] * y);
        }
        rows[k] = pivot;
    }
    let exact = |mid: Float| mid.is_finite().then_some(Ball { mid, radius: Magnitude::ZERO });
    rows.into_iter().map(|row| row.into_iter().skip(n).map(exact).collect()).collect()
}
