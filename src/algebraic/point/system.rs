//! The square system that the filter's roots share.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::contact::eliminate;
use super::formulas::cached;
use super::{Formulas, Solutions};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::rur::{self, FiniteSet};
use crate::{Error, Polynomial, Result};

/// As many polynomials as variables, and what is computed from them once for all their roots.
pub(crate) struct System {
    /// Empty only while `formulas` stand for them.
    equations: OnceLock<SmallVec<[Polynomial; 3]>>,
    formulas: Option<Box<dyn Formulas>>,
    /// Most systems are never asked a hard question, so this starts empty.
    derived: OnceLock<Box<Derived>>,
}

#[derive(Default)]
struct Derived {
    jacobian: OnceLock<Vec<Vec<MPoly>>>,
    solutions: OnceLock<Solutions>,
}

impl System {
    #[inline]
    pub(crate) fn new(polys: impl IntoIterator<Item = Polynomial>) -> Arc<Self> {
        let equations: SmallVec<_> = polys.into_iter().collect();
        Arc::new(Self { equations: equations.into(), formulas: None, derived: OnceLock::new() })
    }

    /// A system whose exact polynomials are built only if a question needs them.
    #[inline]
    pub(crate) fn from_formulas(formulas: impl Formulas) -> Arc<Self> {
        Arc::new(Self { equations: OnceLock::new(), formulas: Some(Box::new(formulas)), derived: OnceLock::new() })
    }

    /// The same for equations that have no form in doubles.
    #[inline]
    pub(crate) fn deferred(build: impl Fn(&Budget) -> Result<Vec<Polynomial>> + Send + Sync + 'static) -> Arc<Self> {
        Self::from_formulas(build)
    }

    pub(crate) fn equations(&self, budget: &Budget) -> Result<&[Polynomial]> {
        let build = || Ok(self.formulas().expect("a system that is not built has formulas").exact(budget)?.into());
        cached(&self.equations, build).map(|equations| &equations[..])
    }

    #[inline]
    pub(super) fn formulas(&self) -> Option<&dyn Formulas> {
        self.formulas.as_deref()
    }

    fn derived(&self) -> &Derived {
        self.derived.get_or_init(Box::default)
    }

    /// The product of the degrees, which bounds the number of isolated solutions.
    pub(super) fn bezout_number(&self, budget: &Budget) -> Result<usize> {
        Ok(self.equations(budget)?.iter().fold(1usize, |product, poly| product.saturating_mul(poly.degree())))
    }

    /// Whether `poly` is a constant times one of the equations.
    pub(super) fn has_multiple_of(&self, poly: &MPoly, budget: &Budget) -> Result<bool> {
        Ok(self.equations(budget)?.iter().any(|own| own.numerator().is_proportional_to(poly)))
    }

    pub(super) fn jacobian(&self, budget: &Budget) -> Result<&[Vec<MPoly>]> {
        let differentiate = || {
            let equations = self.equations(budget)?;
            let n = equations.len();
            let term_bytes =
                |poly: &MPoly| (poly.degree().min(n) * (4 * n + 32)) as f64 + poly.height() as f64 * n as f64 / 8.0;
            let terms: f64 =
                equations.iter().map(|poly| poly.numerator().len() as f64 * term_bytes(poly.numerator())).sum();
            budget.reserve(terms + (n * n * size_of::<MPoly>()) as f64, "the Jacobian of a system")?;
            let gradient = |poly: &Polynomial| {
                (0..n).map(|var| budget.check().map(|()| poly.numerator().derivative(var))).collect()
            };
            equations.iter().map(gradient).collect()
        };
        cached(&self.derived().jacobian, differentiate).map(Vec::as_slice)
    }

    /// Finitely many solutions, among them every regular one.
    pub(super) fn solutions(&self, budget: &Budget) -> Result<&Solutions> {
        cached(&self.derived().solutions, || self.solve(budget).map(Solutions::new))
    }

    fn solve(&self, budget: &Budget) -> Result<FiniteSet> {
        let mut polys: Vec<MPoly> = self.equations(budget)?.iter().map(|poly| poly.numerator().clone()).collect();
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
            let shortest = |column: &[&MPoly]| {
                Ok((0..column.len()).filter(|&i| !column[i].is_zero()).min_by_key(|&i| column[i].len()))
            };
            let (_, determinant) = eliminate(self.jacobian(budget)?.to_vec(), n, shortest, budget)?;
            polys.push(determinant);
            let (nonzero, equations) = polys.split_last().expect("the determinant is last");
            rur::direct::solve_away_from(equations, nonzero, budget)?
        };
        set.ok_or_else(|| Error::internal("a system has infinitely many regular roots"))
    }
}
