//! The equation of any patch, from its sections with lines modulo primes.
//!
//! The answer G is proved. It vanishes on the patch, so the true equation F divides it. And F has no lower degree:
//! modulo a prime it would have more roots than its degree on each of a set of lines that determines it, and so be zero.

use rug::Integer;
use rug::ops::RemRounding;

use super::line_hits::Sections;
use crate::Result;
use crate::arith::float::bits;
use crate::arith::{Crt, Field, Primes, Residue, Rng, reconstruct_rational};
use crate::context::Budget;
use crate::eliminate::symbolic::one_norm;
use crate::poly::interpolation::{Degrees, Grid, PolyList, Radial};
use crate::poly::{MPoly, modular};

/// A fraction this many bits shorter than the modulus is probably no accident.
const MARGIN: i64 = 24;

/// The images of one degree and first monomial. An unlucky prime lowers the first or puts the second later.
struct Lift {
    radial: Radial,
    first: usize,
    crt: Crt,
}

/// For a map whose image is a surface.
pub(super) fn equation(map: &[MPoly], rng: &mut Rng, budget: &Budget) -> Result<MPoly> {
    let (mut primes, seed) = (Primes::fixed(), rng.word());
    let mut lift = Lift { radial: Radial::new(3, 0, budget)?, first: 0, crt: Crt::new(1) };
    let mut next_attempt = 0;
    loop {
        budget.progress("interpolating modulo primes", (bits(lift.crt.modulus()) / 62) as usize, 0)?;
        let prepare = |field: Field| {
            let mut rng = Rng::new(seed ^ field.prime());
            Ok(Sections::new(map, &field, &mut rng, budget)?.map(|sections| (field, sections, rng)))
        };
        let mut batch: Vec<_> =
            budget.map(primes.by_ref().take(budget.threads()).collect(), prepare)?.into_iter().flatten().collect();
        let degree = batch.iter().map(|item| item.1.degree()).fold(lift.radial.degree(), usize::max);
        if degree > lift.radial.degree() {
            lift = Lift { radial: Radial::new(3, degree, budget)?, first: usize::MAX, crt: Crt::new(0) };
        }
        batch.retain(|item| item.1.degree() == degree);
        let work = |(field, sections, mut rng): (Field, Sections, Rng)| {
            Ok(image(&field, &sections, &lift.radial, &mut rng, budget)?.map(|image| (field, image)))
        };
        for (field, mut image) in budget.map(batch, work)?.into_iter().flatten() {
            let Some(first) = image.iter().position(|c| !c.is_zero()).filter(|&first| first <= lift.first) else {
                continue;
            };
            if first < lift.first {
                (lift.first, lift.crt, next_attempt) = (first, Crt::new(image.len()), 0);
            }
            let inverse = field.inv(image[first]);
            modular::scale(&field, &mut image, inverse);
            let length = bits(lift.crt.modulus()) + 62;
            budget.reserve(image.len() as f64 * (length / 8 + 32) as f64, "the implicit equation")?;
            lift.crt.push(&field, &image);
            // Reconstruction is quadratic in the length, so long ones are tried at growing intervals.
            if length >= next_attempt {
                next_attempt = length + length / 32;
                if let Some(candidate) = clear_denominators(&lift, budget)?
                    && vanishes(&candidate, map, budget)?
                {
                    return Ok(candidate);
                }
            }
        }
    }
}

/// The equation modulo a prime, scaled to be 1 at the lines' common point.
fn image(
    field: &Field,
    sections: &Sections,
    radial: &Radial,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Option<Vec<Residue>>> {
    let line = |direction: &[Residue], out: &mut [Residue]| {
        let places = sections.places(direction, budget)?.filter(|places| places.len() == out.len());
        Ok(places.map(|places| out.iter_mut().zip(places.iter().rev()).for_each(|(out, &c)| *out = c)).is_some())
    };
    radial.coefficients(field, sections.base(), line, rng, budget)
}

/// The primitive polynomial that the images are multiples of, if the modulus seems to be large enough.
fn clear_denominators(lift: &Lift, budget: &Budget) -> Result<Option<MPoly>> {
    let modulus = lift.crt.modulus();
    let balanced = |value: &Integer, factor: &Integer| {
        let product = Integer::from(value * factor).rem_euc(modulus);
        if Integer::from(&product << 1) > *modulus { product - modulus } else { product }
    };
    let mut denominator = Integer::from(1);
    for value in lift.crt.values() {
        budget.check()?;
        let scaled = balanced(value, &denominator);
        if bits(&scaled) + MARGIN > bits(modulus) {
            match reconstruct_rational(&scaled, modulus) {
                Some(q) if bits(q.numer()) + bits(q.denom()) + MARGIN <= bits(modulus) => denominator *= q.denom(),
                _ => return Ok(None),
            }
        }
        if bits(&denominator) + MARGIN > bits(modulus) {
            return Ok(None);
        }
    }
    let coefficients = lift.crt.values().iter().map(|value| budget.check().map(|()| balanced(value, &denominator)));
    Ok(Some(lift.radial.monomials().polynomial(coefficients.collect::<Result<Vec<_>>>()?).primitive()))
}

/// Whether the homogenized `equation` is zero on the map. The composition is zero modulo a prime if it is zero at
/// the nodes of a grid for its degrees, and it is zero if that holds for primes whose product passes its coefficients.
fn vanishes(equation: &MPoly, map: &[MPoly], budget: &Budget) -> Result<bool> {
    let degree = equation.degree();
    let largest = map.iter().map(|part| one_norm([part])).max().unwrap_or_default();
    let height = bits(&one_norm([equation])) + degree as i64 * bits(&largest);
    let mut degrees = Degrees::simplex(2, 0);
    degrees.add(&Degrees::covering(2, map), degree);
    let (grid, list) = (Grid::new(&degrees, budget)?, PolyList::new(2, map));
    let holds = |field: Field| {
        let (mut reduced, mut point) = (list.reduce(&field), [Residue::ZERO; 4]);
        let mut form = Form::new(equation, &field);
        for index in 0..grid.len() {
            reduced.evaluate(&[0, 1].map(|i| field.unsigned(grid.monomial(index)[i].into())), &mut point, budget)?;
            if !form.evaluate(&field, point).is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    };
    // Random primes, because a wrong candidate is right modulo those that it was made from.
    let mut primes = Primes::random(&mut Rng::seeded_by(equation));
    let count = height as usize / Primes::BITS as usize;
    Ok(holds(primes.next_field())? && budget.map(primes.take(count).collect(), holds)?.into_iter().all(|holds| holds))
}

/// A homogeneous polynomial in x, y, z and w modulo a prime.
struct Form {
    /// Entry (a, b) has the coefficients of the terms of degree a without x and b without x and y, by the power of w.
    coefficients: Vec<Vec<Vec<Residue>>>,
    /// Row b has the monomials of degree b in z and w.
    monomials: Vec<Vec<Residue>>,
}

impl Form {
    fn new(poly: &MPoly, field: &Field) -> Self {
        let triangle = |degree: usize| (0..=degree).map(|b| vec![Residue::ZERO; b + 1]).collect::<Vec<_>>();
        let degree = poly.degree();
        let mut coefficients: Vec<_> = (0..=degree).map(triangle).collect();
        for (e, c) in poly.terms() {
            let (a, b) = (degree - e[0] as usize, degree - (e[0] + e[1]) as usize);
            coefficients[a][b][b - e[2] as usize] = field.integer(c);
        }
        Self { coefficients, monomials: triangle(degree) }
    }

    fn evaluate(&mut self, field: &Field, [x, y, z, w]: [Residue; 4]) -> Residue {
        self.monomials[0][0] = field.one();
        for b in 1..self.monomials.len() {
            let (lower, upper) = self.monomials.split_at_mut(b);
            upper[0].iter_mut().zip(&lower[b - 1]).for_each(|(next, &last)| *next = field.mul(last, z));
            upper[0][b] = field.mul(lower[b - 1][b - 1], w);
        }
        self.coefficients.iter().fold(Residue::ZERO, |sum, rows| {
            let parts = rows.iter().zip(&self.monomials).map(|(row, monomials)| field.dot(row.iter().zip(monomials)));
            field.add(field.mul(sum, x), parts.fold(Residue::ZERO, |sum, part| field.add(field.mul(sum, y), part)))
        })
    }
}
