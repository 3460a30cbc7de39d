//! The square system that the filter's roots share.

use std::sync::{Arc, LazyLock, OnceLock};

use smallvec::SmallVec;

use super::exact::Solutions;
use crate::context::Budget;
use crate::poly::MPoly;
use crate::rur::{self, FiniteSet};
use crate::{Error, Polynomial, Result};

type Builder = Box<dyn FnOnce() -> Vec<Polynomial> + Send>;

enum Equations {
    Given(SmallVec<[Polynomial; 3]>),
    Deferred(LazyLock<Vec<Polynomial>, Builder>),
}

/// As many polynomials as variables, and what is computed from them once for all their roots.
pub(crate) struct System {
    equations: Equations,
    jacobian: OnceLock<Vec<Vec<MPoly>>>,
    solutions: OnceLock<Arc<Solutions>>,
}

impl System {
    fn with(equations: Equations) -> Arc<Self> {
        Arc::new(Self { equations, jacobian: OnceLock::new(), solutions: OnceLock::new() })
    }

    #[inline]
    pub(crate) fn new(polys: impl IntoIterator<Item = Polynomial>) -> Arc<Self> {
        Self::with(Equations::Given(polys.into_iter().collect()))
    }

    /// A system whose exact polynomials are built only if a question needs them.
    pub(crate) fn deferred(build: impl FnOnce() -> Vec<Polynomial> + Send + 'static) -> Arc<Self> {
        Self::with(Equations::Deferred(LazyLock::new(Box::new(build))))
    }

    pub(crate) fn polynomials(&self) -> &[Polynomial] {
        match &self.equations {
            Equations::Given(polys) => polys,
            Equations::Deferred(polys) => polys,
        }
    }

    pub(super) fn jacobian(&self) -> &[Vec<MPoly>] {
        let gradient = |poly: &Polynomial| (0..poly.variables()).map(|var| poly.numerator().derivative(var)).collect();
        self.jacobian.get_or_init(|| self.polynomials().iter().map(gradient).collect())
    }

    /// Finitely many solutions, among them every regular one. Threads that race here each compute the same value,
    /// so that none waits beyond its own time limit.
    pub(super) fn solutions(&self, budget: &Budget) -> Result<&Solutions> {
        if let Some(solutions) = self.solutions.get() {
            return Ok(solutions);
        }
        let solutions = Arc::new(Solutions::new(self.solve(budget)?));
        Ok(self.solutions.get_or_init(|| solutions))
    }

    fn solve(&self, budget: &Budget) -> Result<FiniteSet> {
        let mut polys: Vec<MPoly> = self.polynomials().iter().map(|poly| poly.numerator().clone()).collect();
        let n = polys.len();
        if let Some(set) = rur::direct::solve(&polys, n, budget)? {
            return Ok(set);
        }
        // A regular root lies on no curve of solutions, so those may be removed.
        let set = if n == 2 {
            let common = polys[0].gcd(&polys[1], budget)?;
            let cofactors = polys.iter().map(|poly| poly.cofactor(&common, budget)).collect::<Result<Vec<_>>>()?;
            rur::bivariate::solve(&cofactors, budget)?
        } else {
            polys.push(determinant(self.jacobian().to_vec(), budget)?);
            let (nonzero, equations) = polys.split_last().expect("the determinant is last");
            rur::direct::solve_away_from(equations, nonzero, budget)?
        };
        set.ok_or_else(|| Error::internal("a system has infinitely many regular roots"))
    }
}

/// The determinant up to sign, by Bareiss's elimination.
fn determinant(mut rows: Vec<Vec<MPoly>>, budget: &Budget) -> Result<MPoly> {
    let n = rows.len();
    let mut previous = MPoly::constant(n, 1);
    for k in 0..n {
        let found = (0..rows.len()).filter(|&i| !rows[i][k].is_zero()).min_by_key(|&i| rows[i][k].len());
        let Some(mut pivot) = found.map(|i| rows.swap_remove(i)) else { return Ok(MPoly::zero(n)) };
        for row in &mut rows {
            for j in k + 1..n {
                row[j] = (&row[j].times(&pivot[k], budget)? - &row[k].times(&pivot[j], budget)?)
                    .cofactor(&previous, budget)?;
            }
        }
        previous = pivot.swap_remove(k);
    }
    Ok(previous)
}
