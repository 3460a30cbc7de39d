//! Spheres nearest to multiples of the equations, in the mean square over the box.
//!
//! The thesis multiplies each equation in space by itself only. Here its multiple may hold the other equation too, with
//! a multiplier that vanishes at the centre, which is what gives third order there.

use nalgebra::{DMatrix, DVector};

use super::circle::{Vector, on_axis};
use super::jet::{Jets, Matrix};
use super::options::Normalization;
use super::spheres::Sphere;
use super::taylor_form::Monomials;
use crate::Result;
use crate::context::Budget;

/// Gauss-Legendre nodes and weights on the interval from -1 to 1, as the spectrum of the Jacobi matrix.
fn gauss_rule(count: usize) -> Vec<(f64, f64)> {
    let link = |i: usize, j: usize| {
        if i.abs_diff(j) == 1 { i.max(j) as f64 / ((4 * i.max(j).pow(2) - 1) as f64).sqrt() } else { 0.0 }
    };
    let spectrum = DMatrix::from_fn(count, count, link).symmetric_eigen();
    (0..count).map(|i| (spectrum.eigenvalues[i], spectrum.eigenvectors[(0, i)].powi(2))).collect()
}

/// A product rule over the box, exact up to degree 6 in each variable of the equations.
pub(super) struct Quadrature<const N: usize> {
    /// Each node, the root of its weight, and the monomials there.
    nodes: Vec<(Vector<N>, f64, Vec<f64>)>,
}

impl<const N: usize> Quadrature<N> {
    pub(super) fn new(monomials: &Monomials, budget: &Budget) -> Result<Self> {
        let mut grid = vec![(Vector::<N>::zeros(), 1.0)];
        for var in 0..monomials.support.vars {
            let rule = gauss_rule(monomials.powers.iter().map(|e| e[var] as usize).max().unwrap_or(0).min(6) + 2);
            let extend =
                |&(u, weight): &(Vector<N>, f64)| rule.iter().map(move |&(x, w)| (u + on_axis(var, x), weight * w));
            grid = grid.iter().flat_map(extend).collect();
        }
        budget.reserve((8 * grid.len() * monomials.support.len()) as f64, "the nodes of least squares")?;
        let node = |(u, weight): (Vector<N>, f64)| {
            budget.check()?;
            let mut at_point = vec![0.0; monomials.support.len()];
            monomials.support.monomials(u.as_slice(), &mut at_point);
            Ok((u, weight.sqrt(), at_point))
        };
        Ok(Self { nodes: grid.into_iter().map(node).collect::<Result<_>>()? })
    }

    pub(super) fn fit(&self, jets: &Jets<N>, normalization: Normalization, spheres: &mut Vec<Sphere<N>>) -> Option<()> {
        let (m, n) = (jets.jets.len(), jets.jets.len() + 1);
        spheres.clear();
        for i in 0..m {
            // The unknowns: the sphere's slope; its own equation's constant; its square and value; the gradients.
            let mut design = DMatrix::zeros(self.nodes.len(), n + 3 + m * n);
            for (row, (u, weight, at_point)) in self.nodes.iter().enumerate() {
                let v = u.component_mul(&jets.radii);
                let values =
                    jets.coefficients.chunks(at_point.len()).map(|c| c.iter().zip(at_point).map(|(c, x)| c * x).sum());
                let values: Vec<f64> = values.collect();
                let multiples = values.iter().flat_map(|value| (0..n).map(move |var| value * v[var]));
                let entries = (0..n).map(|var| -v[var]).chain([values[i], -v.norm_squared(), -1.0]).chain(multiples);
                entries.enumerate().for_each(|(column, entry)| design[(row, column)] = entry * weight);
            }
            let mut gram = design.tr_mul(&design);
            // In space, f times g less g times f nearly vanishes, so small multipliers are preferred.
            let damping = jets.least_thickness().max(1e-13);
            (n + 3..gram.nrows()).for_each(|k| gram[(k, k)] += damping * f64::from(u8::from(m > 1)));
            let x = match normalization {
                Normalization::Linear => with_one_at(gram, n)?,
                // The equations have been scaled to gradients of length 1, so these two are one problem.
                Normalization::UnitGradient | Normalization::MatchedGradient => with_unit_start(&gram, n)?,
            };
            spheres.push(Sphere {
                square: x[n + 1],
                slope: Vector::from_fn(|var, _| if var < n { x[var] } else { 0.0 }),
                value: x[n + 2],
                constants: on_axis(i, x[n]),
                gradients: Matrix::from_fn(|var, j| if var < n && j < m { x[n + 3 + j * n + var] } else { 0.0 }),
            });
        }
        Some(())
    }
}

/// Minimises a quadratic form where one unknown is 1.
fn with_one_at(gram: DMatrix<f64>, index: usize) -> Option<DVector<f64>> {
    let right = -gram.column(index).into_owned().remove_row(index);
    Some(gram.remove_row(index).remove_column(index).cholesky()?.solve(&right).insert_row(index, 1.0))
}

/// Minimises a quadratic form where the first n unknowns have length 1: the least eigenvector of a Schur complement.
fn with_unit_start(gram: &DMatrix<f64>, n: usize) -> Option<DVector<f64>> {
    let coupling = gram.view_range(n.., ..n).into_owned();
    let response = -gram.view_range(n.., n..).into_owned().cholesky()?.solve(&coupling);
    let spectrum = (gram.view_range(..n, ..n) + coupling.tr_mul(&response)).try_symmetric_eigen(f64::EPSILON, 200)?;
    let start = spectrum.eigenvectors.column(spectrum.eigenvalues.imin());
    Some(DVector::from_iterator(gram.nrows(), start.iter().chain(&(response * start)).copied()))
}
