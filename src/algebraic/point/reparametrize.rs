//! Describes the points of a parametrization by the values of a linear form.
//!
//! Modulo each prime, traces of powers of the form give its characteristic polynomial and the numerators. The
//! result is guessed by rational reconstruction and then proved by substitution, so unlucky primes only cost time.

use rug::Integer;

use crate::Result;
use crate::arith::{Crt, Field, Primes, Residue, reconstruct_rational};
use crate::context::Budget;
use crate::poly::{MPoly, UPoly, modular};
use crate::rur::{Parametrization, verify};

/// A parametrization of the same points whose parameter is the form, or `None` if the form seems not to tell them
/// apart. Without `coordinates` it has only `h`, which vanishes at the form's values, and is never `None`.
pub(crate) fn reparametrize(
    points: &Parametrization,
    form: &[Integer],
    coordinates: bool,
    budget: &Budget,
) -> Result<Option<Parametrization>> {
    let value = form.iter().zip(&points.numerators).fold(UPoly::default(), |sum, (u, p)| &sum + &p.scaled(u));
    let wanted = if coordinates { &points.numerators[..] } else { &[] };
    let (mut crt, mut count, mut next_attempt) = (Crt::new(0), 0usize, 1);
    for field in Primes::fixed() {
        budget.progress("eliminating", count, 0)?;
        let Some(image) = image_modulo(&field, points, &value, wanted, budget)? else { continue };
        // An unlucky prime merges values, and so gives a shorter image.
        if image.len() > crt.values().len() {
            (crt, count, next_attempt) = (Crt::new(image.len()), 0, 1);
        } else if image.len() < crt.values().len() {
            continue;
        }
        crt.push(&field, &image);
        count += 1;
        if count < next_attempt {
            continue;
        }
        next_attempt = count + count.div_ceil(3);
        let Some(guess) = reconstruct(&crt, wanted.len(), budget)? else { continue };
        // The point (value, x) must satisfy h(value) = 0 and denominator(value) x_i = numerator_i(value).
        let vars = wanted.len() + 1;
        let lift = |p: &UPoly| MPoly::from_univariate(vars, 0, p);
        let coordinate =
            |(i, p): (usize, &UPoly)| &(&lift(&guess.denominator) * &MPoly::variable(vars, i + 1)) - &lift(p);
        let numerators = [&value].into_iter().chain(wanted).cloned().collect();
        let graph = Parametrization { numerators, ..points.clone() };
        if guess.h.gcd(&guess.h.derivative(), budget)?.degree() == 0
            && verify::vanishes(&[lift(&guess.h)], &graph, budget)?
        {
            let conditions: Vec<MPoly> = guess.numerators.iter().enumerate().map(coordinate).collect();
            return Ok(verify::vanishes(&conditions, &graph, budget)?.then_some(guess));
        }
    }
    unreachable!("the primes are endless")
}

/// The monic square-free polynomial of the values less its leading 1, then the numerators over its derivative.
fn image_modulo(
    field: &Field,
    points: &Parametrization,
    value: &UPoly,
    wanted: &[UPoly],
    budget: &Budget,
) -> Result<Option<Vec<Residue>>> {
    let (mut h, degree) = (points.h.reduce(field), points.h.degree());
    modular::make_monic(field, &mut h);
    let inverse = (h.len() > degree).then(|| modular::inverse_mod(field, &points.denominator.reduce(field), &h));
    let Some(inverse) = inverse.flatten() else { return Ok(None) };
    let element = |p: &UPoly| modular::mul_mod(field, &p.reduce(field), &inverse, &h);
    let (value, coordinates): (_, Vec<_>) = (element(value), wanted.iter().map(element).collect());

    // The trace of T^k is the kth power sum of the roots of h; both conversions below are Newton's identities.
    let mut sums = vec![field.unsigned(degree as u64)];
    for k in 1..degree {
        let earlier = field.dot(h[degree - k + 1..degree].iter().zip(&sums[1..]));
        sums.push(field.neg(field.add(earlier, field.mul(field.unsigned(k as u64), h[degree - k]))));
    }
    let mut traces = vec![Vec::new(); wanted.len() + 1];
    let mut power = vec![field.one()];
    for _ in 0..=degree {
        budget.check()?;
        traces[0].push(field.dot(power.iter().zip(&sums)));
        for (list, x) in traces[1..].iter_mut().zip(&coordinates) {
            list.push(field.dot(modular::mul_mod(field, &power, x, &h).iter().zip(&sums)));
        }
        power = modular::mul_mod(field, &power, &value, &h);
    }
    let mut reciprocals: Vec<Residue> = (1..=degree as i64).map(|k| field.signed(-k)).collect();
    field.inv_all(&mut reciprocals);
    let mut characteristic = vec![field.one()];
    for reciprocal in reciprocals {
        characteristic.push(field.mul(field.dot(characteristic.iter().rev().zip(&traces[0][1..])), reciprocal));
    }
    characteristic.reverse();

    // With each value counted as often as it occurs, the traces of x value^k give the sum of x / (T - value).
    let repeated = modular::gcd(field, characteristic.clone(), modular::derivative(field, &characteristic));
    let distinct = modular::div_rem(field, &characteristic, &repeated).0;
    let count = distinct.len() - 1;
    let numerator = |list: &[Residue]| {
        let mut sum = (0..count).map(|k| field.dot(distinct[k + 1..].iter().zip(list))).collect();
        modular::trim(&mut sum);
        sum
    };
    let Some(weight) = modular::inverse_mod(field, &numerator(&traces[0]), &distinct) else { return Ok(None) };
    let weight = modular::mul_mod(field, &weight, &modular::derivative(field, &distinct), &distinct);
    let mut image = distinct[..count].to_vec();
    for list in &traces[1..] {
        let end = image.len() + count;
        image.extend(modular::mul_mod(field, &numerator(list), &weight, &distinct));
        image.resize(end, Residue::ZERO);
    }
    Ok(Some(image))
}

/// Fractions with a shared denominator, if the modulus is comfortably large enough for them.
fn reconstruct(crt: &Crt, coordinates: usize, budget: &Budget) -> Result<Option<Parametrization>> {
    let (mut common, mut fractions) = (Integer::from(1), Vec::new());
    for value in crt.values() {
        budget.check()?;
        let Some(fraction) = reconstruct_rational(&Integer::from(value * &common), crt.modulus()) else {
            return Ok(None);
        };
        let fraction = fraction / &common;
        common.lcm_mut(fraction.denom());
        if fraction.numer().significant_bits() + common.significant_bits() + 20 > crt.modulus().significant_bits() {
            return Ok(None);
        }
        fractions.push(fraction);
    }
    let whole: Vec<Integer> = fractions.into_iter().map(|q| (q * &common).into_numer_denom().0).collect();
    let mut chunks = whole.chunks(whole.len() / (coordinates + 1));
    let h = UPoly::new(chunks.next().into_iter().flatten().cloned().chain([common]).collect());
    let numerators = chunks.map(|chunk| UPoly::new(chunk.to_vec())).collect();
    Ok(Some(Parametrization { denominator: h.derivative(), h: h.primitive(), numerators }))
}
