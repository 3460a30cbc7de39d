//! Zippel's sparse interpolation.
//!
//! Variables enter one at a time while the later ones stay at random values. A monomial whose coefficient is zero
//! there is taken to be absent for good, which can be wrong, so callers check what they build on it.

use super::{BlackBox, Degrees, Grid, Unknown, monomial_value, random_point};
use crate::Result;
use crate::arith::{Field, Residue, Rng};
use crate::context::Budget;
use crate::poly::{Exponents, modular};

/// Roughly how many products in the field one evaluation of a black box is worth.
const PRODUCTS_PER_EVALUATION: f64 = 1000.0;

pub(super) enum Search {
    Found(Vec<Exponents>),
    /// The search would pass its allowance.
    TooDense,
    Unlucky,
}

/// The monomials that occur in any of the polynomials, for the price of at most `allowance` evaluations.
pub(super) fn find_support(
    degrees: &Degrees,
    mut allowance: f64,
    unknown: &mut Unknown<impl BlackBox>,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Search> {
    let (field, width, vars) = (unknown.field, unknown.width, degrees.each.len());
    let (anchor, ratios) = (random_point(field, vars, rng), random_point(field, vars, rng));
    let mut support = vec![Exponents::from_elem(0, vars)];
    for axis in (0..vars).filter(|&axis| degrees.each[axis] > 0) {
        // A bound is often far above the degree, and one line through the anchor shows the degree itself.
        let bound = degrees.each[axis].min(degrees.total);
        let line = Grid::new(&Degrees::simplex(1, bound), budget)?;
        let mut point = anchor.clone();
        let values = |x: &[Residue], out: &mut [Residue]| {
            point[axis] = x[0];
            (unknown.values)(&point, out)
        };
        let Some(along) = line.coefficients(&mut Unknown { field, width, values }, rng, budget)? else {
            return Ok(Search::Unlucky);
        };
        let Some(first) = along.iter().position(|c| !c.is_zero()) else { return Ok(Search::Found(Vec::new())) };
        let degree = bound - first / width;

        let (count, nodes) = (support.len() as f64, degree as f64 + 1.0);
        allowance -= count * nodes * (1.0 + count * width as f64 / PRODUCTS_PER_EVALUATION);
        if allowance < 0.0 {
            return Ok(Search::TooDense);
        }
        budget.reserve(count * nodes * (16 * width + 4 * vars + 32) as f64, "sparse interpolation")?;
        let line = Grid::new(&Degrees::simplex(1, degree), budget)?;
        let mut point = anchor.clone();
        let mut table = Vec::new();
        for power in (0..=degree as u64).rev() {
            point[axis] = field.add(anchor[axis], field.unsigned(power));
            let Some(values) = sample(&ratios[..axis], &mut point, support.len(), unknown, budget)? else {
                return Ok(Search::Unlucky);
            };
            table.push(values);
        }
        if !solve_vandermonde(field, &support, &ratios, width, &mut table, budget)? {
            return Ok(Search::Unlucky);
        }
        let mut table = table.concat();
        line.interpolate(field, &anchor[axis..=axis], &mut table, budget)?;
        let mut grown = Vec::new();
        for (index, monomial) in support.iter().enumerate() {
            for row in 0..=degree {
                if table[(row * support.len() + index) * width..][..width].iter().any(|c| !c.is_zero()) {
                    grown.push(monomial.clone());
                    grown.last_mut().expect("just pushed")[axis] = (degree - row) as u32;
                }
            }
        }
        if grown.is_empty() {
            return Ok(Search::Unlucky);
        }
        support = grown;
    }
    Ok(Search::Found(support))
}

/// The coefficients on a known support, from as many values as it has monomials, and one more as a check.
pub(super) fn coefficients(
    support: &[Exponents],
    vars: usize,
    unknown: &mut Unknown<impl BlackBox>,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Option<Vec<Residue>>> {
    let (field, width) = (unknown.field, unknown.width);
    let (ratios, mut point) = (random_point(field, vars, rng), random_point(field, vars, rng));
    let mut rest = vec![Residue::ZERO; width];
    if !(unknown.values)(&point, &mut rest)? {
        return Ok(None);
    }
    let at_check: Vec<_> = support.iter().map(|monomial| monomial_value(field, monomial, &point)).collect();
    let Some(values) = sample(&ratios, &mut point, support.len(), unknown, budget)? else { return Ok(None) };
    let mut table = [values];
    if !solve_vandermonde(field, support, &ratios, width, &mut table, budget)? {
        return Ok(None);
    }
    let [found] = table;
    let agrees = |slot| field.dot(found.iter().skip(slot).step_by(width).zip(&at_check)) == rest[slot];
    Ok((0..width).all(agrees).then_some(found))
}

/// The values where the first coordinates of `point` are the first, second and further powers of `ratios`.
fn sample(
    ratios: &[Residue],
    point: &mut [Residue],
    count: usize,
    unknown: &mut Unknown<impl BlackBox>,
    budget: &Budget,
) -> Result<Option<Vec<Residue>>> {
    let mut values = vec![Residue::ZERO; count * unknown.width];
    point[..ratios.len()].copy_from_slice(ratios);
    for out in values.chunks_exact_mut(unknown.width) {
        budget.check()?;
        if !(unknown.values)(point, out)? {
            return Ok(None);
        }
        point.iter_mut().zip(ratios).for_each(|(x, &ratio)| *x = unknown.field.mul(*x, ratio));
    }
    Ok(Some(values))
}

/// Replaces each list from [`sample`] by the coefficients; `false` if two monomials agree at `ratios`.
///
/// Value j is the sum of c_i m_i^(j + 1). The polynomial q that vanishes at every m but m_i, applied to the values as
/// a linear form, leaves c_i m_i q(m_i).
fn solve_vandermonde(
    field: &Field,
    support: &[Exponents],
    ratios: &[Residue],
    width: usize,
    table: &mut [Vec<Residue>],
    budget: &Budget,
) -> Result<bool> {
    let nodes: Vec<_> = support.iter().map(|monomial| monomial_value(field, monomial, ratios)).collect();
    let mut master = vec![field.one()];
    for &node in &nodes {
        budget.check()?;
        master.insert(0, Residue::ZERO);
        (0..master.len() - 1).for_each(|k| master[k] = field.sub(master[k], field.mul(master[k + 1], node)));
    }
    let values = table.to_vec();
    let mut others = vec![Residue::ZERO; nodes.len()];
    for (index, &node) in nodes.iter().enumerate() {
        let mut carry = Residue::ZERO;
        for (c, &above) in others.iter_mut().zip(&master[1..]).rev() {
            carry = field.add(field.mul(carry, node), above);
            *c = carry;
        }
        let weight = field.mul(node, modular::evaluate(field, &others, node));
        if weight.is_zero() {
            return Ok(false);
        }
        let inverse = field.inv(weight);
        for (out, values) in table.iter_mut().zip(&values) {
            budget.check()?;
            for slot in 0..width {
                let sum = field.dot(values[slot..].iter().step_by(width).zip(&others));
                out[index * width + slot] = field.mul(sum, inverse);
            }
        }
    }
    Ok(true)
}
