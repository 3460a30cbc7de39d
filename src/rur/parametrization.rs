//! What every route to a rational univariate representation returns.

use rug::Integer;

use crate::Result;
use crate::context::Budget;
use crate::poly::{MPoly, UPoly};

/// How sure it is that no solution is missing. Every solution that is listed has been verified.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Completeness {
    /// A bound or a count shows it.
    Proved,
    /// It rests on random primes, with a chance of error below 2^-64.
    Probable,
}

/// One point for each root T of `h`, with coordinates `numerators[i](T) / denominator(T)`.
///
/// `h` is square-free and primitive, with a positive leading coefficient, and coprime to the denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parametrization {
    pub(crate) h: UPoly,
    pub(crate) denominator: UPoly,
    pub(crate) numerators: Vec<UPoly>,
}

impl Parametrization {
    /// The images under a rational map, and the factor of h whose points are left out because its denominator vanishes.
    pub(crate) fn mapped(&self, numerators: &[MPoly], denominator: &MPoly, budget: &Budget) -> Result<(Self, UPoly)> {
        let degree = numerators.iter().map(MPoly::degree).fold(denominator.degree(), usize::max);
        let pull_back = |p: &MPoly| -> Result<UPoly> {
            let composed = p.compose_univariate(&self.numerators, &self.denominator, budget)?;
            (p.degree()..degree).try_fold(composed, |product, _| budget.check().map(|()| &product * &self.denominator))
        };
        let denominator = pull_back(denominator)?;
        let dropped = self.h.gcd(&denominator, budget)?;
        let h = self.h.div_exact(&dropped).expect("a gcd divides");
        Ok((Self { h, denominator, numerators: numerators.iter().map(pull_back).collect::<Result<_>>()? }, dropped))
    }

    /// From `count` falling coefficients of a monic h, and as many of each coordinate times h', all over `denominator`.
    pub(super) fn over_derivative(coefficients: Vec<Integer>, denominator: Integer, count: usize) -> Self {
        let mut polys = coefficients.chunks(count).map(|chunk| chunk.iter().rev().cloned());
        let h = UPoly::new(polys.next().into_iter().flatten().chain([denominator]).collect());
        let numerators = polys.map(|poly| UPoly::new(poly.collect())).collect();
        Self { denominator: h.derivative(), h: h.primitive(), numerators }
    }
}

/// Finitely many complex points, which the linear form T = `form` . x tells apart.
#[derive(Clone, Debug)]
pub(crate) struct FiniteSet {
    pub(crate) form: Vec<Integer>,
    /// Groups of points with their common multiplicity, which is 0 where it is not known. No group is empty.
    pub(crate) parts: Vec<(Parametrization, u32)>,
    pub(crate) completeness: Completeness,
}
