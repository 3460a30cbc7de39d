//! The joint eigenvalues of commuting matrices, as a univariate representation modulo a prime.

use super::dense::Matrix;
use crate::Result;
use crate::arith::{Field, Residue, Rng};
use crate::context::Budget;
use crate::poly::modular;

/// A polynomial in T, lowest power first.
pub(super) type Poly = Vec<Residue>;

/// One point for each root of the monic square-free `h`, whose coordinates are polynomials reduced modulo `h`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Points {
    pub(super) h: Poly,
    pub(super) coordinates: Vec<Poly>,
}

impl Points {
    /// The points at the roots of a monic factor.
    pub(super) fn restricted(&self, field: &Field, factor: Poly) -> Self {
        Self {
            coordinates: self.coordinates.iter().map(|x| modular::div_rem(field, x, &factor).1).collect(),
            h: factor,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.h.len() - 1
    }
}

/// The eigenvalues of non-empty matrices, with T = `form` . x, and the factors of `h` for each multiplicity.
///
/// Points that the form does not separate come out as one, at their centre of mass. The caller sees that in the count.
pub(super) fn eigenvalues(
    field: &Field,
    matrices: &[Matrix],
    form: &[Residue],
    budget: &Budget,
) -> Result<(Points, Vec<(Poly, usize)>)> {
    let operator = Matrix::combination(field, form, matrices);
    if let Some(all) = by_cyclic_vector(field, matrices, &operator, budget)? {
        let (h, factors) = split_multiplicities(field, &all.h, budget)?;
        return Ok((all.restricted(field, h), factors));
    }
    let powers = Powers::new(field, &operator, budget)?;
    let size = operator.height();
    let sums = powers.traces(field, &Matrix::identity(field, size), size + 1, budget)?;
    let (h, factors) = split_multiplicities(field, &from_power_sums(field, &sums), budget)?;
    // The sum over the points of multiplicity times v(point) h(T) / (T - t), from the traces of v T^k (Rouillier).
    let count = h.len() - 1;
    let weighted = |traces: &[Residue]| {
        let mut sum: Poly = (0..count).map(|k| field.dot(h[k + 1..].iter().zip(traces))).collect();
        modular::trim(&mut sum);
        sum
    };
    let inverse =
        modular::inverse_mod(field, &weighted(&sums), &h).expect("h is square-free, multiplicities are small");
    let coordinate = |x| Ok(modular::mul_mod(field, &weighted(&powers.traces(field, x, count, budget)?), &inverse, &h));
    let coordinates = matrices.iter().map(coordinate).collect::<Result<_>>()?;
    Ok((Points { h, coordinates }, factors))
}

/// Where the powers of the operator carry a random vector to a basis, every matrix is a polynomial in it, and one
/// linear solve gives them all with the characteristic polynomial. That takes the place of `h`, repeated roots and all.
fn by_cyclic_vector(field: &Field, matrices: &[Matrix], operator: &Matrix, budget: &Budget) -> Result<Option<Points>> {
    let (size, mut rng) = (operator.height(), Rng::new(!field.prime()));
    let mut orbit: Vec<Poly> = vec![(0..size).map(|_| field.unsigned(rng.word())).collect()];
    for k in 0..size {
        budget.check()?;
        orbit.push(operator.apply(field, &orbit[k]));
    }
    let targets: Vec<Poly> = matrices.iter().map(|x| x.apply(field, &orbit[0])).chain([orbit[size].clone()]).collect();
    let right = Matrix::from_fn(size, targets.len(), |i, j| targets[j][i]);
    let Some(solution) = Matrix::from_fn(size, size, |i, j| orbit[j][i]).solve(field, &right, budget)? else {
        return Ok(None);
    };
    let h = (0..size).map(|i| field.neg(solution[(i, matrices.len())])).chain([field.one()]).collect();
    let mut coordinates: Vec<Poly> =
        (0..matrices.len()).map(|j| (0..size).map(|i| solution[(i, j)]).collect()).collect();
    coordinates.iter_mut().for_each(modular::trim);
    Ok(Some(Points { h, coordinates }))
}

/// Baby and giant steps: the traces of n products with powers for about the square root of n matrix products.
struct Powers {
    /// The first few powers, transposed.
    low: Vec<Matrix>,
    /// The next power.
    stride: Matrix,
}

impl Powers {
    fn new(field: &Field, operator: &Matrix, budget: &Budget) -> Result<Self> {
        let size = operator.height();
        let steps = (2 * size.isqrt()).min(size);
        budget.reserve(8.0 * steps as f64 * (size as f64).powi(2), format_args!("the traces of {size} roots"))?;
        let (mut low, mut stride) = (vec![Matrix::identity(field, size)], operator.clone());
        while low.len() < steps {
            low.push(stride.transposed());
            stride = stride.times(field, operator, budget)?;
        }
        Ok(Self { low, stride })
    }

    /// The traces of `factor` times each of the first `count` powers.
    fn traces(&self, field: &Field, factor: &Matrix, count: usize, budget: &Budget) -> Result<Vec<Residue>> {
        let (mut traces, mut giant) = (Vec::new(), factor.clone());
        for k in 0..count {
            budget.check()?;
            if k > 0 && k % self.low.len() == 0 {
                giant = giant.times(field, &self.stride, budget)?;
            }
            traces.push(field.dot(giant.entries().iter().zip(self.low[k % self.low.len()].entries())));
        }
        Ok(traces)
    }
}

/// The monic polynomial of degree n whose roots have these power sums, from the 0th to the nth (Newton's identities).
fn from_power_sums(field: &Field, sums: &[Residue]) -> Poly {
    let mut inverses: Vec<Residue> = (0..sums.len() as u64).map(|k| field.unsigned(k)).collect();
    field.inv_all(&mut inverses);
    let mut descending = vec![field.one()];
    for &inverse in &inverses[1..] {
        descending.push(field.neg(field.mul(inverse, field.dot(descending.iter().rev().zip(&sums[1..])))));
    }
    descending.reverse();
    descending
}

/// The square-free part of a monic polynomial, and its non-constant factor for each multiplicity.
fn split_multiplicities(field: &Field, p: &[Residue], budget: &Budget) -> Result<(Poly, Vec<(Poly, usize)>)> {
    let mut repeated = modular::gcd(field, p.to_vec(), modular::derivative(field, p));
    let h = modular::div_rem(field, p, &repeated).0;
    let (mut factors, mut rest, mut multiplicity) = (Vec::new(), h.clone(), 1);
    while rest.len() > 1 {
        budget.check()?;
        let deeper = modular::gcd(field, repeated.clone(), rest.clone());
        if deeper.len() < rest.len() {
            factors.push((modular::div_rem(field, &rest, &deeper).0, multiplicity));
        }
        repeated = modular::div_rem(field, &repeated, &deeper).0;
        (rest, multiplicity) = (deeper, multiplicity + 1);
    }
    Ok((h, factors))
}
