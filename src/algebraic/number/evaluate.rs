//! Evaluates a graph in balls, raising the working precision by what the last pass lost.

use std::cmp::Ordering;

use rug::{Float, Rational};

use super::{Number, Operation, root_bound};
use crate::algebraic::real::{Real, until_precise};
use crate::arith::{Ball, Magnitude};
use crate::context::{Budget, lock};
use crate::{Error, Result};

/// Exponents stay far enough inside MPFR's range that no single operation overflows or underflows.
const LARGEST_EXPONENT: i64 = 1 << 28;

impl Number {
    /// The latest ball, if its working precision was at least that given.
    fn known(&self, working: u32) -> Option<Ball> {
        lock(&self.0.ball).as_ref().filter(|known| known.0 >= working).map(|known| known.1.with_precision(working))
    }

    /// A ball at a working precision, or `None` if that is too low to keep a divisor or a radicand clear of zero.
    fn evaluate(&self, working: u32, budget: &Budget) -> Result<Option<Ball>> {
        let nodes = self.nodes(|node| lock(&node.0.ball).as_ref().is_some_and(|known| known.0 >= working), budget)?;
        let bytes = (nodes.len() + 8) as f64 * f64::from(working) / 8.0;
        budget.reserve(bytes, format_args!("evaluating {} operations to {working} bits", nodes.len()))?;
        for (done, node) in nodes.iter().enumerate() {
            budget.progress("evaluating an expression", done, nodes.len())?;
            let Some(mut ball) = node.apply(working, budget)? else { return Ok(None) };
            let has_overflowed = ball.radius == Magnitude::UNBOUNDED;
            if has_overflowed || ball.mid.get_exp().is_some_and(|exponent| i64::from(exponent).abs() > LARGEST_EXPONENT)
            {
                return Err(Error::too_large(format_args!(
                    "a number in an expression is beyond 2^{LARGEST_EXPONENT} or its reciprocal"
                )));
            }
            match ball.radius.bits() {
                bits if bits > LARGEST_EXPONENT => return Ok(None),
                bits if bits < -8 * LARGEST_EXPONENT && !ball.radius.is_zero() => {
                    ball.radius = Magnitude::power_of_two(-8 * LARGEST_EXPONENT);
                }
                _ => {}
            }
            // Another thread may have got further, and counts on that staying.
            let mut known = lock(&node.0.ball);
            if known.as_ref().is_none_or(|known| known.0 < working) {
                *known = Some((working, ball));
            }
        }
        Ok(self.known(working))
    }

    /// This node's operation on the balls of its operands.
    fn apply(&self, working: u32, budget: &Budget) -> Result<Option<Ball>> {
        let operand = |index: usize| self.0.operands[index].known(working).expect("operands come first");
        let combine = |apply: fn(&mut Ball, &Ball)| {
            let mut ball = operand(0);
            apply(&mut ball, &operand(1));
            Some(ball)
        };
        Ok(match &self.0.operation {
            _ if self.0.sign.get() == Some(&Ordering::Equal) => Some(Ball::new(working, 0)),
            Operation::Rational(q) => Some(Ball::new(working, q)),
            Operation::Coordinate(point, axis) => Some(point.balls(working, budget)?[*axis].with_precision(working)),
            Operation::Neg => Some(-operand(0)),
            Operation::Add => combine(|a, b| *a += b),
            Operation::Sub => combine(|a, b| *a -= b),
            Operation::Mul => combine(|a, b| *a *= b),
            Operation::Div => operand(0).divided_by(&operand(1)),
            Operation::Root(index) => root(&operand(0), *index, budget)?,
        })
    }

    /// Evaluates until the ball leaves zero, or lies within the bound that every other value would exceed.
    pub(crate) fn exact_sign(&self, budget: &Budget) -> Result<Ordering> {
        if let Some(sign) = self.enclosure().sign().or(self.0.sign.get().copied()) {
            return Ok(sign);
        }
        let (mut working, mut bound) = (128u32, None);
        let sign = loop {
            match &self.0.operation {
                Operation::Rational(q) => break q.cmp0(),
                Operation::Coordinate(point, axis) => break point.compare_with(*axis, &Rational::new(), budget)?,
                _ => {}
            }
            let ball = self.evaluate(working, budget)?;
            if let Some(sign) = ball.as_ref().and_then(Ball::sign) {
                break sign;
            }
            // The bound needs the exact polynomials of coordinates, so a second precision is tried before it.
            if working > 128 && bound.is_none() {
                bound = Some(root_bound::bits_to_zero(self, budget)?);
            }
            if ball.zip(bound).is_some_and(|(ball, bound)| ball.magnitude().bits() as f64 <= -bound) {
                break Ordering::Equal;
            }
            if working >= 1 << 28 {
                let bound = bound.unwrap_or_default();
                return Err(Error::too_large(format_args!(
                    "deciding a sign may need {bound:.1e} bits; the limit is 2^28"
                )));
            }
            working *= 2;
        };
        Ok(*self.0.sign.get_or_init(|| sign))
    }
}

/// The positive root, or `None` if the ball is not clearly positive.
///
/// MPFR's own root works with numbers `index` times as long, in one step that cannot be stopped. So Newton's method
/// proposes y, and if the radicand over y^index is within d < 1 of 1, the root over y is too.
fn root(radicand: &Ball, index: u32, budget: &Budget) -> Result<Option<Ball>> {
    if radicand.sign() != Some(Ordering::Greater) {
        return Ok(None);
    }
    let full = radicand.precision() + 64;
    let mut y = Ball::new(192, Float::with_val(192, &radicand.mid).root(index));
    loop {
        y = Ball::new((2 * y.precision()).min(full + 128) - 64, &y.mid);
        let power = y.power(index, budget)?;
        let Some(mut excess) = radicand.with_precision(y.precision()).divided_by(&power) else { return Ok(None) };
        excess -= &Ball::new(2, 1);
        if y.precision() > full && Magnitude::above(&excess.mid).bits() < 32 - i64::from(full) {
            y.radius = y.magnitude() * excess.magnitude();
            return Ok((excess.magnitude().bits() <= 0).then(|| y.with_precision(radicand.precision())));
        }
        let step = excess.mid * &y.mid / index;
        y.mid += step;
    }
}

impl Real for Number {
    fn ball(&self, precision: u32, budget: &Budget) -> Result<Ball> {
        let attempt = |working: u32| Ok(self.evaluate(working.next_multiple_of(64), budget)?.map(|ball| vec![ball]));
        Ok(until_precise(precision, attempt)?.swap_remove(0))
    }

    fn compare_to(&self, value: &Rational, budget: &Budget) -> Result<Ordering> {
        self.order(&Self::from_rational(value), budget)
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;
    use crate::Context;

    #[test]
    fn the_root_of_a_ball_holds_the_roots_of_its_ends() {
        for (index, blur) in [2u32, 3, 7].into_iter().flat_map(|index| [-10, -60, -200].map(|blur| (index, blur))) {
            let radicand = Ball { radius: Magnitude::power_of_two(blur), ..Ball::new(128, 5) };
            let (lo, hi) = root(&radicand, index, &Context::new().budget()).unwrap().unwrap().rational_ends();
            let radius = Rational::from(1) << blur as isize;
            assert!(lo.pow(index) <= 5 - radius.clone() && 5 + radius <= hi.pow(index));
        }
    }
}
