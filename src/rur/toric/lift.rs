//! From images modulo primes to a verified representation over the integers.

use rug::Integer;

use super::image::{Image, Shape};
use crate::Result;
use crate::arith::{Crt, Field, Primes, Residue, reconstruct_rational};
use crate::context::Budget;
use crate::rur::Parametrization;

/// Integers over a common positive denominator.
struct Fractions {
    numerators: Vec<Integer>,
    denominator: Integer,
}

/// Combines images until a candidate predicts the next one. It is `None` as soon as an image has another shape.
///
/// Each h is square-free, and the parts are disjoint, because that is so modulo the prime that confirmed them.
pub(super) fn lift(
    shape: &Shape,
    vars: usize,
    mut primes: Primes,
    image: impl Fn(&Field) -> Result<Option<Image>> + Sync,
    budget: &Budget,
) -> Result<Option<Vec<(Parametrization, u32)>>> {
    let length = shape.parts.iter().map(|(_, count)| count * (vars + 1)).sum();
    let (mut crt, mut used, mut next_attempt) = (Crt::new(length), 0, 1);
    let mut candidate: Option<Vec<Fractions>> = None;
    loop {
        budget.progress("lifting the toric representation", used, 0)?;
        let fields = primes.by_ref().take(budget.threads()).collect();
        for (field, image) in budget.map(fields, |field| Ok((field, image(&field)?)))? {
            budget.reserve(
                16.0 * length as f64 * used as f64,
                format_args!("a representation of {used} words a number"),
            )?;
            let Some(image) = image.filter(|image| image.shape == *shape) else { return Ok(None) };
            if let Some(parts) = candidate.take().filter(|parts| predicts(&field, parts, &image.coefficients)) {
                let parts = parts.into_iter().zip(&shape.parts);
                return Ok(Some(
                    parts
                        .map(|(part, &(multiplicity, count))| {
                            (Parametrization::over_derivative(part.numerators, part.denominator, count), multiplicity)
                        })
                        .collect(),
                ));
            }
            crt.push(&field, &image.coefficients);
            used += 1;
            if used >= next_attempt {
                next_attempt = used + 1 + used / 8;
                candidate = reconstruct(&crt, shape, vars, budget)?;
            }
        }
    }
}

fn reconstruct(crt: &Crt, shape: &Shape, vars: usize, budget: &Budget) -> Result<Option<Vec<Fractions>>> {
    let (mut values, mut parts) = (crt.values(), Vec::new());
    for (_, count) in &shape.parts {
        let own;
        (own, values) = values.split_at(count * (vars + 1));
        let Some(part) = Fractions::reconstruct(own, crt.modulus(), budget)? else { return Ok(None) };
        parts.push(part);
    }
    Ok(Some(parts))
}

fn predicts(field: &Field, parts: &[Fractions], coefficients: &[Residue]) -> bool {
    let mut coefficients = coefficients.iter();
    parts.iter().all(|part| {
        let denominator = field.integer(&part.denominator);
        let agrees = |(numerator, &c): (&Integer, &Residue)| field.integer(numerator) == field.mul(c, denominator);
        !denominator.is_zero() && part.numerators.iter().zip(coefficients.by_ref()).all(agrees)
    })
}

impl Fractions {
    /// The coefficients share most of their denominator, so few of them need Euclid's algorithm.
    fn reconstruct(values: &[Integer], modulus: &Integer, budget: &Budget) -> Result<Option<Self>> {
        let (bits, mut denominator) = (modulus.significant_bits(), Integer::from(1));
        let cleared = |value: &Integer, by: &Integer| Integer::from(value * by).div_rem_round(modulus.clone()).1;
        for value in values {
            budget.check()?;
            let numerator = cleared(value, &denominator);
            if numerator.significant_bits() + 30 > bits {
                let Some(fraction) = reconstruct_rational(&numerator, modulus) else { return Ok(None) };
                denominator *= fraction.denom();
                if denominator.significant_bits() > bits / 2 {
                    return Ok(None);
                }
            }
        }
        let numerators = values.iter().map(|value| budget.check().map(|()| cleared(value, &denominator)));
        Ok(Some(Self { numerators: numerators.collect::<Result<_>>()?, denominator }))
    }
}
