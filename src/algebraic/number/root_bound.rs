//! How close to zero a number can be without being zero.
//!
//! This is the bound of Burnikel, Funke, Mehlhorn, Schirra and Schmitt. The number is a quotient of algebraic integers
//! whose conjugates are at most U and L, in a field of degree at most D. The norm of a non-zero algebraic integer is at
//! least 1, so a number that is not zero is at least 1 / (U^(D - 1) L).

use rug::{Integer, Rational};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Number, Operation};
use crate::Result;
use crate::arith::float::{bits, scaled_integer};
use crate::arith::rounding::relative;
use crate::context::Budget;

/// Nodes that are sure to have the same value, and so extend the field only once.
#[derive(PartialEq, Eq, Hash)]
enum Extension<'a> {
    RootOfRational(u32, &'a Rational),
    Root(u32, usize),
    Coordinate(usize, usize),
}

/// Covers the rounding of a few operations on logarithms that are not negative.
fn above(logarithm: f64) -> f64 {
    logarithm + relative(128) * (logarithm + 64.0)
}

fn log_of(n: &Integer) -> f64 {
    if n.is_zero() { 0.0 } else { bits(n) as f64 + scaled_integer(n, -bits(n)).abs().log2() }
}

fn log_of_sum(a: f64, b: f64) -> f64 {
    a.max(b) + (1.0 + (a.min(b) - a.max(b)).min(0.0).exp2()).log2()
}

/// A b such that the number is zero if its absolute value is below 2^-b. It may be infinite.
pub(super) fn bits_to_zero(number: &Number, budget: &Budget) -> Result<f64> {
    let (mut sizes, mut extensions) = (FxHashMap::<usize, (f64, f64)>::default(), FxHashSet::default());
    let mut degree = 1.0;
    for node in number.nodes(|_| false, budget)? {
        budget.check()?;
        let (operation, operands) = node.operation();
        let operand = |index: usize| operands.get(index).map_or((0.0, 0.0), |operand| sizes[&operand.identity()]);
        let ((u, l), (v, m)) = (operand(0), operand(1));
        let (upper, lower) = match operation {
            Operation::Rational(q) => (log_of(q.numer()), log_of(q.denom())),
            Operation::Neg => (u, l),
            Operation::Add | Operation::Sub => (log_of_sum(u + m, v + l), l + m),
            Operation::Mul => (u + v, l + m),
            Operation::Div => (u + m, l + v),
            Operation::Root(index) => {
                let extension = match operands[0].operation().0 {
                    Operation::Rational(q) => Extension::RootOfRational(*index, q),
                    _ => Extension::Root(*index, operands[0].identity()),
                };
                let k = f64::from(*index);
                degree *= if extensions.insert(extension) { k } else { 1.0 };
                // Always this one of the two ways to write the root, so that its numerator lies in the field.
                ((u + (k - 1.0) * l) / k, l)
            }
            Operation::Coordinate(point, axis) => {
                let root = point.coordinate_root(*axis, budget)?;
                let poly = root.polynomial();
                if extensions.insert(Extension::Coordinate(point.identity(), *axis)) {
                    degree *= poly.degree() as f64;
                }
                ((log_of(poly.lead()) + poly.root_bound() as f64).max(0.0), log_of(poly.lead()))
            }
        };
        sizes.insert(node.identity(), (above(upper), above(lower)));
    }
    let (upper, lower) = sizes[&number.identity()];
    let bound = above(above((degree - 1.0) * upper) + lower) + 1.0;
    Ok(if bound.is_nan() { f64::INFINITY } else { bound })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;

    #[test]
    fn the_bound_is_within_a_few_bits_of_the_nearest_miss() {
        // The difference of the square root of n^2 + 1 and n is just below 1 / 2n. Dividing by m takes it m times nearer.
        let ctx = Context::new();
        for (n_bits, m_bits) in [(5u32, 0u32), (300, 0), (40, 200)] {
            let (n, m) = (Integer::from(1) << n_bits, Integer::from(1) << m_bits);
            let root = Number::from_rational(n.clone().square() + 1u32).root(2, &ctx).unwrap();
            let miss = (root - Number::from_rational(n)).divide(&Number::from_rational(m), &ctx).unwrap();
            let spare = bits_to_zero(&miss, &ctx.budget()).unwrap() - f64::from(n_bits + m_bits + 1);
            assert!(0.01 < spare && spare < 2.0, "{spare}");
        }
    }
}
