//! Proves by substitution that the points of a parametrization solve a system.
//!
//! Putting the coordinates into f and clearing the denominator gives a polynomial R, which h must divide. Both are
//! evaluated at one power of two, so the whole proof is a few products of long integers and one division. If the
//! quotient's digits spell a polynomial Q for which Q h and R have coefficients below half the base, then Q h = R.
//! That is quickest for a small representation. A large one is split into products of two, and divided modulo primes.

mod products;
mod split;

use rug::Integer;

use super::Parametrization;
use crate::Result;
use crate::arith::{LanePrimes, Octet, Rng};
use crate::context::Budget;
use crate::poly::{MPoly, UPoly, lane_poly};

/// The bits in R from which splitting the polynomials pays.
const SPLIT_FROM: usize = 50_000;

/// Whether the points solve the system, and the parameter is the value of `form` on each.
pub(crate) fn is_representation(
    polys: &[MPoly],
    form: &[Integer],
    part: &Parametrization,
    budget: &Budget,
) -> Result<bool> {
    let terms = part.numerators.iter().zip(form).map(|(numerator, u)| numerator.scaled(u));
    let difference = terms.fold(&UPoly::from_i64(&[0, -1]) * &part.denominator, |sum, term| &sum + &term);
    Ok(difference.div_exact(&part.h).is_some() && vanishes(polys, part, budget)?)
}

/// Whether every polynomial vanishes at every point. The denominator is coprime to h.
pub(crate) fn vanishes(polys: &[MPoly], points: &Parametrization, budget: &Budget) -> Result<bool> {
    let polys: Vec<&MPoly> = polys.iter().filter(|poly| !poly.is_zero()).collect();
    let (degree, size) = (
        polys.iter().map(|poly| poly.degree()).max().unwrap_or(0),
        points.h.degree() * points.denominator.height() as usize,
    );
    let splits = match degree {
        0 | 1 => false,
        2 => products::suits_primes(points.h.degree(), 2 * points.denominator.height()),
        _ => {
            size.saturating_mul(degree * degree) > SPLIT_FROM
                && points.denominator.clone().primitive() == points.h.derivative().primitive()
        }
    };
    if splits {
        return split::vanishes(&polys, points, budget);
    }
    Ok(budget.map(polys, |poly| vanishes_at(poly, points, budget))?.into_iter().all(|zero| zero))
}

fn vanishes_at(poly: &MPoly, points: &Parametrization, budget: &Budget) -> Result<bool> {
    let Parametrization { h, denominator, numerators } = points;
    let (degree, norms) = (poly.degree(), numerators.iter().map(UPoly::norm_bits).collect::<Vec<_>>());
    let size = |(e, c): (&[u32], &Integer)| {
        let deficit = (degree - e.iter().sum::<u32>() as usize) as u64;
        let powers = e.iter().zip(&norms).map(|(&power, norm)| u64::from(power) * norm).sum::<u64>();
        u64::from(c.significant_bits()) + powers + deficit * denominator.norm_bits()
    };
    let height = poly.terms().map(size).max().unwrap_or(0) + u64::from(poly.len().ilog2()) + 1;
    let length = degree * numerators.iter().map(UPoly::degree).fold(denominator.degree(), usize::max) + 1;
    let value = |limbs| {
        let pack = |(var, p): (usize, &UPoly)| if poly.degree_in(var) > 0 { p.pack(limbs) } else { Integer::new() };
        let at: Vec<Integer> = numerators.iter().enumerate().map(pack).collect();
        poly.evaluate_homogeneous(&at, &denominator.pack(limbs), budget)
    };
    is_multiple(h, height.max(denominator.norm_bits()), length, value, budget)
}

/// Whether h divides a polynomial with at most `length` coefficients below 2^height, given its value at the base of so
/// many limbs.
fn is_multiple(
    h: &UPoly,
    height: u64,
    length: usize,
    value: impl Fn(usize) -> Result<Integer>,
    budget: &Budget,
) -> Result<bool> {
    // A true quotient seldom needs more room than R. By Mignotte's bound it needs at most a bit for each degree.
    for room in [8, length as u64 + 40] {
        let limbs = (height.max(h.norm_bits()) + room).div_ceil(64) as usize;
        budget.reserve(limbs as f64 * 128.0 * length as f64, "verifying a representation")?;
        budget.spend(1000 + (limbs * length) as u64 * 10 * u64::from((limbs * length).ilog2().pow(2)) / 4)?;
        let (quotient, remainder) = value(limbs)?.div_rem(h.pack(limbs));
        if !remainder.is_zero() {
            return Ok(false);
        }
        if UPoly::unpack(&quotient, limbs).height() + h.norm_bits() < 64 * limbs as u64 {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The same substitution modulo eight random primes: a quick check, not a proof.
pub(super) fn vanishes_modulo_primes(
    polys: &[MPoly],
    points: &Parametrization,
    rng: Rng,
    budget: &Budget,
) -> Result<bool> {
    let mut primes = LanePrimes::new(rng);
    let (field, h) = loop {
        let field = primes.next_field()?;
        let h = lane_poly::monic(&field, lane_poly::reduce(&field, &points.h));
        if let Some(h) = h.filter(|h| h.len() > points.h.degree()) {
            break (field, h);
        }
    };
    let image = |p: &UPoly| lane_poly::rem(&field, lane_poly::reduce(&field, p), &h, budget);
    let (at, weight) = (points.numerators.iter().map(image).collect::<Result<Vec<_>>>()?, image(&points.denominator)?);
    for poly in polys {
        let scale = |c: &Integer, power: &Vec<Octet>| {
            let mut term = power.clone();
            field.scale(&mut term, field.integer(c));
            term
        };
        let plus = |a: Vec<Octet>, b: Vec<Octet>| {
            let (mut long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
            field.subtract_multiple(&mut long, field.neg(field.one()), &short);
            long
        };
        let times =
            |a: &Vec<Octet>, b: &Vec<Octet>| budget.check().and_then(|()| lane_poly::mul_mod(&field, a, b, &h, budget));
        let value = poly.horner(&at, &weight, image(&UPoly::constant(1))?, scale, plus, times)?;
        if !value.iter().all(|c| c.is_zero()) {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;

    #[test]
    fn both_proofs_accept_a_representation_and_reject_the_least_change() {
        let (ctx, mut rng) = (Context::new(), Rng::new(7));
        for _ in 0..4 {
            let polys = [0; 3].map(|_| &MPoly::random(&mut rng, 3, 2, 5, 12) + &MPoly::constant(3, 1));
            let points = crate::rur::groebner::solve(&polys, 3, 3, &ctx.budget()).unwrap().unwrap().parts.remove(0).0;
            let verdicts = |poly: &MPoly| {
                [vanishes_at(poly, &points, &ctx.budget()), split::vanishes(&[poly], &points, &ctx.budget())]
                    .map(Result::unwrap)
            };
            let member = &(&polys[0] * &polys[1]) + &polys[2];
            assert_eq!((verdicts(&member), verdicts(&(&member + &MPoly::constant(3, 1)))), ([true; 2], [false; 2]));
        }
    }
}
