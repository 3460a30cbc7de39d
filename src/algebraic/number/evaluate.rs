//! Evaluates a graph in balls, raising the working precision by what the last pass lost.

use std::cmp::Ordering;

use rug::Rational;

use super::{Number, Operation, root_bound};
use crate::algebraic::rounding::{Real, until_precise};
use crate::arith::{Ball, Magnitude};
use crate::context::{Budget, lock};
use crate::{Error, Result};

/// Exponents stay far enough inside MPFR's range that no single operation overflows it.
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
            if Magnitude::above(&ball.mid).bits() > LARGEST_EXPONENT {
                return Err(Error::too_large(format_args!("a number in an expression exceeds 2^{LARGEST_EXPONENT}")));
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
            Operation::Root(index) => operand(0).root(*index),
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

impl Real for Number {
    fn ball(&self, precision: u32, budget: &Budget) -> Result<Ball> {
        let attempt = |working: u32| Ok(self.evaluate(working.next_multiple_of(64), budget)?.map(|ball| vec![ball]));
        Ok(until_precise(precision, attempt)?.swap_remove(0))
    }

    fn compare_to(&self, value: &Rational, budget: &Budget) -> Result<Ordering> {
        self.order(&Self::from_rational(value), budget)
    }
}
