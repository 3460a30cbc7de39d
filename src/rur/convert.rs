//! Other forms of the same points: one parametrization for several, and coordinates over another denominator.

use rug::Integer;

use super::Parametrization;
use crate::Result;
use crate::arith::{LanePrimes, Lifting, Octet, Rng};
use crate::context::Budget;
use crate::poly::{UPoly, lane_poly};

/// One parametrization for disjoint parts. Each part's fractions are weighted by the others' h, which vanishes at
/// every point but its own.
pub(super) fn join<'a>(
    parts: impl Iterator<Item = &'a Parametrization>,
    vars: usize,
    budget: &Budget,
) -> Result<Parametrization> {
    let zero = UPoly::default();
    let mut whole = Parametrization { h: UPoly::constant(1), denominator: zero.clone(), numerators: vec![zero; vars] };
    for part in parts {
        let sums = whole.numerators.iter_mut().chain([&mut whole.denominator]);
        for (sum, own) in sums.zip(part.numerators.iter().chain([&part.denominator])) {
            budget.check()?;
            *sum = &(&*sum * &part.h) + &(own * &whole.h);
        }
        whole.h = &whole.h * &part.h;
    }
    if whole.h.degree() == 0 {
        whole.denominator = UPoly::constant(1);
    }
    Ok(whole)
}

/// Each coordinate times `target`, reduced modulo h, over a common positive integer.
pub(super) fn numerators_over(
    points: &Parametrization,
    target: &UPoly,
    budget: &Budget,
) -> Result<(Vec<UPoly>, Integer)> {
    let Parametrization { h, denominator, numerators } = points;
    let count = h.degree();
    if count == 0 {
        return Ok((vec![UPoly::default(); numerators.len()], Integer::from(1)));
    }
    let (mut primes, mut lifting) = (LanePrimes::new(Rng::seeded_by(h)), Lifting::new());
    let mut next_attempt = 1;
    loop {
        budget.progress("converting the coordinates", lifting.len(), 0)?;
        let field = &primes.next_field()?;
        let modulus = lane_poly::monic(field, lane_poly::reduce(field, h)).filter(|image| image.len() > count);
        let Some(modulus) = modulus else { continue };
        let Some(inverse) = lane_poly::inverse_mod(field, lane_poly::reduce(field, denominator), &modulus, budget)?
        else {
            continue;
        };
        let weight = lane_poly::mul_mod(field, &inverse, &lane_poly::reduce(field, target), &modulus, budget)?;
        let mut values = Vec::new();
        for (done, numerator) in numerators.iter().enumerate() {
            budget.check()?;
            values.extend(lane_poly::mul_mod(field, &lane_poly::reduce(field, numerator), &weight, &modulus, budget)?);
            values.resize((done + 1) * count, Octet::ZERO);
        }
        lifting.push(*field, values);
        if lifting.len() < next_attempt {
            continue;
        }
        next_attempt += 1 + next_attempt / 4;
        let Some((coefficients, scale)) = lifting.attempt(budget)? else { continue };
        let found: Vec<UPoly> = coefficients.chunks(count).map(|chunk| UPoly::new(chunk.to_vec())).collect();
        let scaled = target.scaled(&scale);
        let agrees =
            |(new, old): (&UPoly, &UPoly)| Ok((&(new * denominator) - &(old * &scaled)).div_exact(h).is_some());
        if budget.map(found.iter().zip(numerators).collect(), agrees)?.into_iter().all(|same| same) {
            return Ok((found, scale));
        }
    }
}
