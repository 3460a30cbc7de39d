//! The square system that the filter's roots share.

use std::sync::{Arc, OnceLock};

use rug::Rational;
use smallvec::SmallVec;

use super::contact::eliminate;
use super::formulas::cached;
use super::mirror::find_mirror;
use super::{Formulas, Solutions};
use crate::context::Budget;
use crate::eliminate::bivariate::{Bivariate, Subresultants};
use crate::poly::{MPoly, UPoly};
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

struct Derived {
    jacobian: OnceLock<Vec<Vec<MPoly>>>,
    solutions: OnceLock<Solutions>,
    axes: Vec<AlongAxis>,
}

/// What is known of one variable. `None` is something that was sought and not found.
#[derive(Clone, Default)]
struct AlongAxis {
    projection: OnceLock<Option<Arc<UPoly>>>,
    mirror: OnceLock<Option<Rational>>,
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

    fn derived(&self, budget: &Budget) -> Result<&Derived> {
        let axes = || Ok(vec![AlongAxis::default(); self.equations(budget)?.len()]);
        let empty = || Ok(Box::new(Derived { jacobian: OnceLock::new(), solutions: OnceLock::new(), axes: axes()? }));
        cached(&self.derived, empty).map(|derived| &**derived)
    }

    /// The value of `var` on a plane about which the solutions are plainly symmetric.
    pub(super) fn mirror(&self, var: usize, budget: &Budget) -> Result<Option<&Rational>> {
        let find = || find_mirror(self.equations(budget)?, var, budget);
        cached(&self.derived(budget)?.axes[var].mirror, find).map(Option::as_ref)
    }

    /// A square-free polynomial that vanishes at one coordinate of every solution, if there is a quick way to one: an
    /// equation in that variable alone, or the resultant of two equations.
    pub(super) fn projection(&self, axis: usize, budget: &Budget) -> Result<Option<&Arc<UPoly>>> {
        let project = || {
            let polys: Vec<&MPoly> = self.equations(budget)?.iter().map(Polynomial::numerator).collect();
            let is_alone = |poly: &MPoly| {
                poly.terms().all(|(e, _)| e.iter().enumerate().all(|(var, &power)| var == axis || power == 0))
            };
            let multiple = match (polys.iter().find(|poly| is_alone(poly)), &polys[..]) {
                (Some(poly), _) => poly.to_univariate(axis),
                (None, [f, g]) => resultant_in(axis, f, g, budget)?,
                (None, _) => return Ok(None),
            };
            (!multiple.is_zero()).then(|| multiple.square_free(budget).map(Arc::new)).transpose()
        };
        cached(&self.derived(budget)?.axes[axis].projection, project).map(Option::as_ref)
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
        cached(&self.derived(budget)?.jacobian, differentiate).map(Vec::as_slice)
    }

    /// Finitely many solutions, among them every regular one.
    pub(super) fn solutions(&self, budget: &Budget) -> Result<&Solutions> {
        cached(&self.derived(budget)?.solutions, || self.solve(budget).map(Solutions::new))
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

/// The resultant of two polynomials in two variables, as a polynomial in `axis`. The other variable occurs in both.
fn resultant_in(axis: usize, f: &MPoly, g: &MPoly, budget: &Budget) -> Result<UPoly> {
    let in_other = |poly: &MPoly| Bivariate::sheared(&poly.renamed(2, |var| usize::from(var != axis)), 0, budget);
    let (f, g) = (in_other(f)?, in_other(g)?);
    let (high, low) = if f.degree() >= g.degree() { (&f, &g) } else { (&g, &f) };
    Ok(Subresultants::new(high, low, 1).exact(budget)?.swap_remove(0).swap_remove(0))
}
