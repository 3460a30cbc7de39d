//! A curve or a patch in the power basis.

use rug::Integer;

use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Context, Error, Polynomial, Result};

/// A curve or a patch whose coordinates are polynomials in its parameters over one common denominator.
///
/// Tensor and triangular patches differ only in the terms that they have. A factor that divides all numerators and
/// the denominator is cancelled, so the map is defined where only that factor vanishes.
///
/// ```
/// use zeroset::{Context, Polynomial, RationalMap};
///
/// let ctx = Context::new();
/// let (t, one) = (Polynomial::variable(1, 0)?, Polynomial::constant(1, 1));
/// let circle = RationalMap::new(&[&one - &t * &t, &t + &t], &(&one + &t * &t))?;
/// let equation = Polynomial::from_terms(2, [([2, 0], 1), ([0, 2], 1), ([0, 0], -1)])?;
/// assert_eq!(circle.implicitize(&ctx)?, equation);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RationalMap {
    /// The numerators, then the denominator.
    parts: Vec<Polynomial>,
}

impl RationalMap {
    /// The map whose coordinate i is `numerators[i] / denominator`. Its parameters are the polynomials' variables.
    pub fn new(numerators: &[Polynomial], denominator: &Polynomial) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::division_by_zero("the denominator of the map is the zero polynomial"));
        }
        let map = Self { parts: [numerators, std::slice::from_ref(denominator)].concat() };
        if map.dimension() == 0 || map.parameters() == 0 {
            return Err(Error::invalid("a map needs at least one coordinate and one parameter"));
        }
        Ok(map)
    }

    /// The map with the denominator 1.
    pub fn polynomial(coordinates: &[Polynomial]) -> Result<Self> {
        Self::new(coordinates, &Polynomial::constant(0, 1))
    }

    /// The number of parameters: 1 for a curve, 2 for a patch.
    pub fn parameters(&self) -> usize {
        self.parts.iter().map(Polynomial::variables).max().unwrap_or(0)
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.parts.len() - 1
    }

    /// The numerators and then the denominator, with integer coefficients and no common factor.
    pub(super) fn reduced(&self, budget: &Budget) -> Result<Vec<MPoly>> {
        self.parts.iter().try_for_each(|part| part.check_limits(budget.limits()))?;
        let (parts, _) = Polynomial::over_common_denominator(&self.parts);
        let common = MPoly::gcd_of(self.parameters(), &parts, budget)?;
        let content = parts.iter().fold(Integer::new(), |gcd, part| gcd.gcd(&part.content()));
        parts.into_iter().map(|part| part.unscaled(&content).quotient(&common, budget)).collect()
    }

    /// The irreducible polynomial that vanishes on a plane curve or on a patch in space. Its coefficients are coprime
    /// integers, of which the first is positive. The answer is proved.
    ///
    /// Base points, collapsed edges and maps that cover their image several times are allowed. It is an error if a
    /// curve's image is a point, or a patch's image is a curve or a point.
    pub fn implicitize(&self, ctx: &Context) -> Result<Polynomial> {
        Polynomial::from_integral(self.equation(&ctx.budget())?).within(ctx.limits())
    }

    /// The number of times that a random line meets a patch, which is at least the degree of its equation if it is generic.
    pub(crate) fn likely_degree(&self, budget: &Budget) -> Result<usize> {
        super::equation::likely_degree(&self.reduced(budget)?, budget)
    }

    pub(crate) fn equation(&self, budget: &Budget) -> Result<MPoly> {
        let equation = match (self.parameters(), self.dimension()) {
            (1, 2) => super::equation::of_curve,
            (2, 3) => super::equation::of_patch,
            (parameters, dimension) => {
                return Err(Error::invalid(format_args!(
                    "implicitization takes 1 parameter and 2 coordinates, or 2 and 3; not {parameters} and {dimension}"
                )));
            }
        };
        equation(&self.reduced(budget)?, budget)
    }
}
