//! The public rational univariate representation.

use std::sync::Arc;

use rug::{Integer, Rational};

use super::{Completeness, FiniteSet, Parametrization, bivariate, convert, direct, groebner, toric, verify};
use crate::arith::{Interval, Rng};
use crate::context::Budget;
use crate::macros::names;
use crate::poly::{MPoly, UPoly};
use crate::{Context, Error, Polynomial, Result};

/// The route by which [`rur`] finds a representation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RurMethod {
    /// Resultants in two variables, a Groebner basis in more, and the toric route for infinite sets.
    #[default]
    Auto,
    /// The toric resultant with a perturbation. It takes any system.
    Toric,
    /// A Groebner basis modulo primes. The solutions must be finitely many.
    Groebner,
    /// Subresultants. There must be two variables, and finitely many solutions.
    Resultant,
}

names!(RurMethod, "a method of rur", Auto => "auto", Toric => "toric", Groebner => "groebner", Resultant => "resultant");

/// Complex points as the roots of one polynomial: each root T of [`h`](Self::h) gives the point whose coordinate i is
/// `numerators[i](T) / denominator(T)`.
///
/// It is immutable, and cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Rur(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    system: Vec<Polynomial>,
    form: Vec<Integer>,
    parts: Vec<(Arc<Parametrization>, u32)>,
    whole: Arc<Parametrization>,
    finite: bool,
    completeness: Completeness,
}

/// The complex solutions of any number of polynomials, each in the given number of variables. If the solutions are
/// infinitely many, the answer holds every isolated one and at least one point on every other irreducible component.
///
/// ```
/// use zeroset::{Context, Polynomial, RurMethod, rur};
///
/// let ctx = Context::new();
/// let poly = |text| Polynomial::parse(text, &["x", "y"]);
/// let found = rur(&[poly("x^2 + y^2 - 1")?, poly("y - x^2")?], 2, RurMethod::Auto, &ctx)?;
/// assert_eq!((found.is_finite(), found.count(), found.count_real(&ctx)?), (true, 4, 2));
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn rur(polys: &[Polynomial], variables: usize, method: RurMethod, ctx: &Context) -> Result<Rur> {
    let budget = &ctx.budget();
    Polynomial::check_system(polys, variables, budget)?;
    let equations: Vec<MPoly> = polys.iter().filter(|p| !p.is_zero()).map(|p| p.numerator().clone()).collect();
    let found = match method {
        RurMethod::Toric => None,
        RurMethod::Auto => direct::solve(&equations, variables, budget)?,
        RurMethod::Groebner => groebner::solve(&equations, variables, variables, budget)?,
        RurMethod::Resultant if variables == 2 => bivariate::solve(&equations, budget)?,
        RurMethod::Resultant => {
            return Err(Error::invalid(format_args!("the method resultant needs 2 variables, not {variables}")));
        }
    };
    let (set, finite) = match (found, method) {
        (Some(set), _) => (set, true),
        (None, RurMethod::Auto | RurMethod::Toric) => toric::solve(&equations, variables, budget)?,
        (None, _) => {
            return Err(Error::invalid(format_args!(
                "the solutions are infinitely many, which the method {method} does not cover; use auto or toric"
            )));
        }
    };
    let rur = Rur::new(polys.to_vec(), set, finite, budget)?;
    // Each route has proved its parts. This guards the subresultant identities and the joining against defects.
    if !verify::vanishes_modulo_primes(&equations, &rur.0.whole, Rng::seeded_by(&equations), budget)? {
        return Err(Error::internal("a representation does not solve its system"));
    }
    Ok(rur)
}

impl Rur {
    pub(crate) fn new(system: Vec<Polynomial>, set: FiniteSet, finite: bool, budget: &Budget) -> Result<Self> {
        let parts: Vec<_> = set.parts.into_iter().map(|(part, multiplicity)| (Arc::new(part), multiplicity)).collect();
        let whole = match &parts[..] {
            [(only, _)] => only.clone(),
            _ => Arc::new(convert::join(parts.iter().map(|part| &*part.0), set.form.len(), budget)?),
        };
        Ok(Self(Arc::new(Inner { system, form: set.form, parts, whole, finite, completeness: set.completeness })))
    }

    /// The system that was solved. It is empty for the representation of a single point.
    pub(crate) fn system(&self) -> &[Polynomial] {
        &self.0.system
    }

    /// Groups of points with their multiplicity, which is 0 where there is none.
    pub(crate) fn parts(&self) -> &[(Arc<Parametrization>, u32)] {
        &self.0.parts
    }

    /// The number of variables.
    pub fn dimension(&self) -> usize {
        self.0.form.len()
    }

    /// Whether the complex solutions are finitely many, so that the points are all of them.
    pub fn is_finite(&self) -> bool {
        self.0.finite
    }

    /// The number of distinct points: the degree of [`h`](Self::h).
    pub fn count(&self) -> usize {
        self.0.whole.h.degree()
    }

    /// The number of solutions counted with multiplicity; `None` if they are infinitely many, and for the
    /// representation of a single point.
    pub fn degree(&self) -> Option<usize> {
        let weigh =
            |(part, times): &(Arc<Parametrization>, u32)| (*times > 0).then(|| part.h.degree() * *times as usize);
        self.parts().iter().map(weigh).sum::<Option<usize>>().filter(|_| self.is_finite())
    }

    /// The number of distinct real points.
    pub fn count_real(&self, ctx: &Context) -> Result<usize> {
        let budget = &ctx.budget();
        let count = |(part, _): &(Arc<Parametrization>, u32)| {
            Ok(Arc::new(part.h.clone()).real_roots(Interval::ENTIRE, budget)?.len())
        };
        self.parts().iter().map(count).sum()
    }

    /// How sure it is that no solution or component is missing.
    pub fn completeness(&self) -> Completeness {
        self.0.completeness
    }

    /// The weights u with T = u . x at every point.
    pub fn form(&self) -> &[Integer] {
        &self.0.form
    }

    /// The square-free polynomial in T, with coprime integer coefficients. It is 1 if there is no solution.
    pub fn h(&self) -> Polynomial {
        in_one_variable(&self.0.whole.h, Integer::ONE)
    }

    /// The denominator that the route found. It has integer coefficients, and no root in common with h.
    pub fn denominator(&self) -> Polynomial {
        in_one_variable(&self.0.whole.denominator, Integer::ONE)
    }

    /// The numerators over [`denominator`](Self::denominator), with integer coefficients.
    pub fn numerators(&self) -> Vec<Polynomial> {
        self.0.whole.numerators.iter().map(|p| in_one_variable(p, Integer::ONE)).collect()
    }

    /// The numerators over the derivative of h. Their degrees are below that of h.
    pub fn numerators_over_derivative(&self, ctx: &Context) -> Result<Vec<Polynomial>> {
        self.numerators_over(&self.0.whole.h.derivative(), &ctx.budget())
    }

    /// The coordinates as plain polynomials in T, of degree below that of h. Their coefficients are about
    /// [`count`](Self::count) times as long as those of the numerators.
    pub fn coordinates(&self, ctx: &Context) -> Result<Vec<Polynomial>> {
        self.numerators_over(&UPoly::constant(1), &ctx.budget())
    }

    fn numerators_over(&self, denominator: &UPoly, budget: &Budget) -> Result<Vec<Polynomial>> {
        let (numerators, scale) = convert::numerators_over(&self.0.whole, denominator, budget)?;
        Ok(numerators.iter().map(|p| in_one_variable(p, &scale)).collect())
    }
}

fn in_one_variable(p: &UPoly, denominator: &Integer) -> Polynomial {
    Polynomial::from_parts(MPoly::from_univariate(1, 0, p), denominator.clone())
}

impl Polynomial {
    /// All coefficients of a polynomial in one variable, lowest power first. Zero has none.
    pub fn dense_coefficients(&self) -> Result<Vec<Rational>> {
        self.check_count(1, "variable")?;
        let mut dense = vec![Rational::new(); if self.is_zero() { 0 } else { self.degree() + 1 }];
        self.terms().for_each(|(powers, c)| dense[powers[0] as usize] = c);
        Ok(dense)
    }
}
