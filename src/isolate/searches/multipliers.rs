//! Linear multipliers that give a combination of the equations a special Hessian: a multiple of the identity.
//!
//! Sphere i comes from the sum over j of (u_j + k_j . y) f_j, where u is the i-th unit vector. Its Hessian at y = 0 is
//! that of f_i plus the sum of k_j g_j' + g_j k_j', with g_j the gradient of f_j. Asking for zeros off the diagonal and
//! equal entries on it gives n (n + 1) / 2 - 1 linear equations A k = b, of whose solutions the shortest is taken.

use super::Combination;
use super::tableau::{Tableau, dot};
use crate::Result;
use crate::context::Budget;

/// The derivatives of a system at the centre of a box, and the multipliers that they give.
#[derive(Default)]
pub(super) struct Multipliers {
    /// For each equation, n entries.
    pub(super) gradients: Vec<f64>,
    /// For each equation, n by n entries.
    pub(super) hessians: Vec<f64>,
    /// For each sphere and each equation, the n entries of k.
    pub(super) slopes: Vec<f64>,
    matrix: Vec<f64>,
    tableau: Tableau,
}

/// The conditions on a Hessian: (p, q) with p < q asks for a zero, and (p, p) for equality with (p + 1, p + 1).
fn conditions(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n - 1).flat_map(move |p| (p..n).map(move |q| (p, q)))
}

impl Multipliers {
    /// Fills `slopes`. Any multipliers are sound, so where the equations are singular they are left at zero.
    pub(super) fn solve(&mut self, n: usize, combination: Combination, budget: &Budget) -> Result<()> {
        self.slopes.clear();
        self.slopes.resize(n * n * n, 0.0);
        match combination {
            _ if n == 1 => Ok(()),
            Combination::All => self.shortest(n, 0..n, None, budget),
            Combination::AllButOne => (0..n).try_for_each(|i| self.shortest(n, i..i + 1, Some((i + 1) % n), budget)),
        }
    }

    /// k = A' (A A')^-1 b for spheres that leave out the same equation, and so share A.
    fn shortest(
        &mut self,
        n: usize,
        spheres: std::ops::Range<usize>,
        omitted: Option<usize>,
        budget: &Budget,
    ) -> Result<()> {
        let (count, width) = (n * (n + 1) / 2 - 1, n * n);
        self.matrix.clear();
        self.matrix.resize(count * width, 0.0);
        for (row, (p, q)) in self.matrix.chunks_exact_mut(width).zip(conditions(n)) {
            for j in (0..n).filter(|&j| Some(j) != omitted) {
                let (k, g) = (&mut row[j * n..][..n], &self.gradients[j * n..][..n]);
                if p == q {
                    (k[p], k[p + 1]) = (2.0 * g[p], -2.0 * g[p + 1]);
                } else {
                    (k[p], k[q]) = (g[q], g[p]);
                }
            }
        }
        self.tableau.reset(count, count + spheres.len());
        for (r, (p, q)) in conditions(n).enumerate() {
            budget.check()?;
            let (gram, right) = self.tableau.row_mut(r).split_at_mut(count);
            for (entry, other) in gram.iter_mut().zip(self.matrix.chunks_exact(width)) {
                *entry = dot(&self.matrix[r * width..][..width], other);
            }
            for (entry, i) in right.iter_mut().zip(spheres.clone()) {
                let h = |p: usize, q: usize| self.hessians[i * width + p * n + q];
                *entry = if p == q { h(p + 1, p + 1) - h(p, p) } else { -h(p, q) };
            }
        }
        if self.tableau.solve(count, budget)? {
            for (column, i) in spheres.enumerate() {
                for (r, row) in self.matrix.chunks_exact(width).enumerate() {
                    let weight = self.tableau.solution(r)[column];
                    self.slopes[i * width..][..width].iter_mut().zip(row).for_each(|(k, a)| *k += weight * a);
                }
            }
        }
        Ok(())
    }

    /// An entry of the Hessian of a sphere's combination.
    pub(super) fn hessian(&self, n: usize, sphere: usize, p: usize, q: usize) -> f64 {
        let pairs = self.slopes[sphere * n * n..].chunks_exact(n).zip(self.gradients.chunks_exact(n));
        pairs.fold(self.hessians[(sphere * n + p) * n + q], |sum, (k, g)| sum + k[p] * g[q] + k[q] * g[p])
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;
    use crate::Context;
    use crate::arith::Rng;

    #[test]
    fn the_hessian_is_special_and_the_multipliers_are_the_shortest() {
        let (ctx, mut rng, mut m) = (Context::new(), Rng::new(5), Multipliers::default());
        for (n, combination) in (2..=5).flat_map(|n| [(n, Combination::All), (n, Combination::AllButOne)]) {
            let mut square = || DMatrix::from_fn(n, n, |_, _| rng.below(2001) as f64 / 1000.0 - 1.0);
            m.gradients = square().as_slice().to_vec();
            m.hessians = (0..n).map(|_| square()).flat_map(|h| (h.transpose() + h).as_slice().to_vec()).collect();
            m.solve(n, combination, &ctx.budget()).unwrap();
            for (i, p, q) in (0..n * n * n).map(|k| (k / n / n, k / n % n, k % n)) {
                let expected = if p == q { m.hessian(n, i, 0, 0) } else { 0.0 };
                assert!((m.hessian(n, i, p, q) - expected).abs() < 1e-8);
            }
            // The last sphere's matrix is still there. The shortest solution is its own projection on the rows.
            let a = DMatrix::from_row_slice(m.matrix.len() / (n * n), n * n, &m.matrix);
            let k = DVector::from_column_slice(&m.slopes[(n - 1) * n * n..]);
            assert!((a.clone().pseudo_inverse(1e-12).unwrap() * (a * &k) - &k).norm() < 1e-8);
            assert_eq!(k.rows(0, n).norm() == 0.0, combination == Combination::AllButOne);
        }
    }
}
