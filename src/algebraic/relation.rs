//! Guesses the quadratic equation of a number from its digits.

use rug::{Integer, Rational};

use crate::arith::float::bits;
use crate::poly::UPoly;

/// The bits after the point that must be known.
pub(super) const PRECISION: u32 = 192;

/// Any number comes that close to solving an equation with a third of so many bits. This leaves room to spare.
const LONGEST_COEFFICIENT: i64 = 48;

/// The coefficients of a quadratic, and then its value at the number in units of the precision.
type Vector = [Integer; 4];

/// A polynomial of degree one or two with short coefficients that very nearly vanishes at `x`, if one is found.
///
/// It is a short vector in a lattice of rank three, which Semaev's greedy method reduces.
pub(super) fn guess(x: &Rational) -> Option<UPoly> {
    if bits(x.numer()) - bits(x.denom()) > LONGEST_COEFFICIENT {
        return None;
    }
    let mut power = Rational::from(1) << PRECISION;
    let mut basis: [Vector; 3] = std::array::from_fn(|k| {
        let value = Integer::from(power.round_ref());
        power *= x;
        [u8::from(k == 0).into(), u8::from(k == 1).into(), u8::from(k == 2).into(), value]
    });
    // Each round takes a bit or more from a vector that is not reduced. Stopping early only loses a guess.
    for _ in 0..2 * PRECISION {
        basis.sort_by_cached_key(|v| dot(v, v));
        let [a, b, c] = &mut basis;
        let aa = dot(a, a);
        if subtract(b, a, dot(a, b), &aa) {
            continue;
        }
        let (ab, bb, ac, bc) = (dot(a, b), dot(b, b), dot(a, c), dot(b, c));
        let area = &aa * bb - Integer::from(ab.square_ref());
        let is_moved = subtract(c, b, &aa * bc - ab * ac, &area);
        if !subtract(c, a, dot(a, c), &aa) && !is_moved {
            break;
        }
    }
    let [c, b, a, _] = basis.into_iter().min_by_key(|v| dot(v, v))?;
    Some(UPoly::new(vec![c, b, a])).filter(|poly| poly.degree() > 0 && poly.height() as i64 <= LONGEST_COEFFICIENT)
}

fn dot(a: &Vector, b: &Vector) -> Integer {
    Integer::dot(a.iter().zip(b)).into()
}

/// Subtracts `step` as often as the fraction says, to the nearest whole number and with halves towards zero. It says
/// whether that changed anything.
fn subtract(v: &mut Vector, step: &Vector, numerator: Integer, denominator: &Integer) -> bool {
    if Integer::from(&numerator << 1u32).cmp_abs(denominator).is_le() {
        return false;
    }
    let (times, _) = numerator.div_rem_round(denominator.clone());
    v.iter_mut().zip(step).for_each(|(x, step)| *x -= &times * step);
    true
}

#[cfg(test)]
mod tests {
    use rug::Float;

    use super::*;
    use crate::arith::Rng;

    #[test]
    fn a_planted_quadratic_is_found_and_a_cube_root_has_none() {
        let mut rng = Rng::new(1);
        for size in [2, 10, 25, 40].repeat(10) {
            let (a, b, c) = (rng.integer(size).abs() + 1u32, rng.integer(size), -rng.integer(size).abs() - 1u32);
            let discriminant = b.clone().square() - a.clone() * &c * 4u32;
            if !discriminant.is_perfect_square() {
                let root = (Float::with_val(300, discriminant).sqrt() - &b) / &a / 2u32;
                assert_eq!(
                    guess(&root.to_rational().unwrap()).unwrap().primitive(),
                    UPoly::new(vec![c, b, a]).primitive()
                );
            }
        }
        assert_eq!(guess(&Float::with_val(300, 2).cbrt().to_rational().unwrap()), None);
    }
}
