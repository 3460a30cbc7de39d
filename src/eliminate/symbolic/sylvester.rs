//! Resultants that eliminate one variable from two polynomials.

use super::expansion::{Formula, resultant_bounds};
use super::{Elimination, EliminationOptions, PolyMatrix};
use crate::Result;
use crate::arith::{Field, Residue};
use crate::context::Budget;
use crate::poly::{MPoly, modular};

/// The determinant of the Sylvester matrix in `var`, proved. It is zero if a polynomial is, and else 1 if `var`
/// occurs in neither.
pub(crate) fn resultant(f: &MPoly, g: &MPoly, var: usize, budget: &Budget) -> Result<MPoly> {
    if f.is_zero() || g.is_zero() {
        return Ok(MPoly::zero(f.vars()));
    }
    Ok(sylvester(f, g, var, &EliminationOptions::proved(), budget)?.polynomial.numerator().clone())
}

/// The same for non-zero polynomials, with a choice of options.
pub(super) fn sylvester(
    f: &MPoly,
    g: &MPoly,
    var: usize,
    options: &EliminationOptions,
    budget: &Budget,
) -> Result<Elimination> {
    let (m, n) = (f.degree_in(var), g.degree_in(var));
    let mut inputs = f.coefficients_in(var);
    inputs.extend(g.coefficients_in(var));
    let (mut degrees, height) = resultant_bounds(f.vars(), &[&inputs[..=m], &inputs[m + 1..]], &[n, m]);
    // The coefficient of the kth power has degree at most the total less k, and in each product of the determinant
    // those k sum to m n.
    degrees.total = degrees.total.min(n * f.degree() + m * g.degree() - m * n);
    let combine = |field: &Field, values: &mut [Residue]| {
        let (a, b) = values.split_at_mut(m + 1);
        if a[m].is_zero() || b[n].is_zero() { Ok(None) } else { euclid(field, a, b, budget).map(Some) }
    };
    Formula { inputs: &inputs, combine: &combine, degrees, height, is_pencil: false }.expand(options, budget)
}

/// The resultant of polynomials with non-zero leading coefficients. Pseudo-division leaves one inversion in all.
fn euclid<'a>(field: &Field, mut a: &'a mut [Residue], mut b: &'a mut [Residue], budget: &Budget) -> Result<Residue> {
    let (mut above, mut below) = (field.one(), field.one());
    loop {
        let (m, n) = (a.len() - 1, b.len() - 1);
        let lead = b[n];
        if n == 0 {
            return Ok(field.mul(field.mul(above, field.pow(lead, m as u64)), field.inv(below)));
        }
        for top in (n..=m).rev() {
            budget.check_every(16, top + 1)?;
            let factor = field.neg(a[top]);
            modular::scale(field, &mut a[..top - n], lead);
            a[top - n..top].iter_mut().zip(&*b).for_each(|(x, &y)| *x = field.mul_add_mul(*x, lead, y, factor));
        }
        // Res(a, b) = (-1)^(m n) lead^(m - d) Res(b, r) for the remainder r of degree d, and r is now scaled.
        let Some(d) = a[..n.min(m + 1)].iter().rposition(|c| !c.is_zero()) else { return Ok(Residue::ZERO) };
        above = field.mul(if m * n % 2 == 1 { field.neg(above) } else { above }, field.pow(lead, (m - d) as u64));
        below = field.mul(below, field.pow(lead, ((m + 1).saturating_sub(n) * n) as u64));
        (a, b) = (b, &mut a[..=d]);
    }
}

/// A matrix with as many rows as the larger of the degrees, whose determinant is the resultant of the polynomials with
/// coefficients `f` and `g`, lowest first. It is Bezout's, with multiples of the shorter polynomial where they differ.
pub(crate) fn bezout_matrix(f: &[MPoly], g: &[MPoly], budget: &Budget) -> Result<PolyMatrix> {
    let flip = f.len() < g.len() && f.len().is_multiple_of(2) && g.len().is_multiple_of(2);
    let (f, g) = if f.len() < g.len() { (g, f) } else { (f, g) };
    let (vars, size, gap) = (f[0].vars(), f.len() - 1, f.len() - g.len());
    let mut matrix = PolyMatrix::zero(vars, size, budget)?;
    for row in 0..gap {
        matrix.entries[row * size + row..][..g.len()].clone_from_slice(g);
    }
    let raised = [&vec![MPoly::zero(vars); gap], g].concat();
    let mut bytes = 0.0;
    for row in gap..size {
        let top = size - (row - gap);
        for column in 0..size {
            let mut entry = &f[top].times(&raised[column], budget)? - &raised[top].times(&f[column], budget)?;
            if row > gap && column > 0 {
                entry = &entry + &matrix.entries[(row - 1) * size + column - 1];
            }
            bytes += entry.len() as f64 * (entry.height() as f64 / 8.0 + 48.0);
            matrix.entries[row * size + column] = entry;
        }
        budget.check()?;
        budget.reserve(bytes, "Bezout's matrix")?;
    }
    if flip {
        matrix.entries[..size].iter_mut().for_each(|entry| *entry = -entry.clone());
    }
    Ok(matrix)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::arith::Rng;

    #[test]
    fn is_the_product_over_planted_roots_and_agrees_with_bezout() {
        let (ctx, mut rng) = (Context::new(), Rng::new(1));
        let budget = &ctx.budget();
        let (x, y, z) = (MPoly::variable(3, 0), MPoly::variable(3, 1), MPoly::variable(3, 2));
        let one = MPoly::constant(3, 1);
        for round in 0..40 {
            let g = MPoly::random(&mut rng, 3, 3, 1 + round % 5, 40);
            let (mut f, mut expected) = (one.clone(), one.clone());
            for _ in 0..round % 4 {
                let root = MPoly::random(&mut rng, 2, 1, 2, 20).renamed(3, |i| 2 * i);
                f = &f * &(&y - &root);
                expected = &expected * &g.compose(&[x.clone(), root, z.clone()], &one, budget).unwrap();
            }
            assert_eq!(resultant(&f, &g, 1, budget).unwrap(), expected);
            let matrix = bezout_matrix(&f.coefficients_in(1), &g.coefficients_in(1), budget).unwrap();
            let found = matrix.determinant(&EliminationOptions::new(), budget).unwrap();
            assert_eq!(found.polynomial().numerator(), &expected);
        }
    }
}
