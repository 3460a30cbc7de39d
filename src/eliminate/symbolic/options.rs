//! What callers choose for a determinant or a resultant, and what they get back.

use crate::macros::names;
use crate::{Error, Polynomial, Result};

/// How a result is recovered from its values modulo each prime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Interpolation {
    /// Zippel's method, unless the result is small or turns out to be dense.
    #[default]
    Auto,
    /// One value for every monomial within the degree bounds.
    Dense,
    /// Zippel's method, whose cost follows the number of terms that really occur.
    Zippel,
}

names!(Interpolation, "an interpolation", Auto => "auto", Dense => "dense", Zippel => "zippel");

/// Which resultant [`resultant`](crate::resultant) computes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ResultantMethod {
    /// Sylvester's for one variable. For more, Dixon's if every polynomial has the product of the highest powers of
    /// all eliminated variables as a term, and otherwise Macaulay's.
    #[default]
    Auto,
    /// The determinant of Sylvester's matrix, for one variable.
    Sylvester,
    /// The same value from Bezout's smaller matrix.
    Bezout,
    /// The determinant of Dixon's matrix: up to sign, the resultant of polynomials that share a degree in each variable.
    Dixon,
    /// A largest non-zero minor of Dixon's matrix, for systems whose Dixon resultant vanishes because terms are
    /// missing. It is zero wherever there is a common root, but may have other factors too.
    DixonMinor,
    /// The resultant for the polynomials' total degrees, as Macaulay's quotient of determinants.
    Macaulay,
    /// Up to sign, the resultant for the monomials that really occur. It speaks of roots with no zero coordinate.
    Sparse,
}

names!(ResultantMethod, "a resultant method", Auto => "auto", Sylvester => "sylvester", Bezout => "bezout",
    Dixon => "dixon", DixonMinor => "dixon-minor", Macaulay => "macaulay", Sparse => "sparse");

/// Settings for [`determinant`](crate::determinant) and [`resultant`](crate::resultant).
#[derive(Clone, Debug, PartialEq)]
pub struct EliminationOptions {
    interpolation: Interpolation,
    failure_bound: f64,
}

impl Default for EliminationOptions {
    fn default() -> Self {
        Self { interpolation: Interpolation::Auto, failure_bound: 1.0 / (1u128 << 64) as f64 }
    }
}

impl EliminationOptions {
    /// Automatic interpolation, and a failure bound of 2^-64.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the interpolation.
    #[must_use]
    pub fn with_interpolation(self, interpolation: Interpolation) -> Self {
        Self { interpolation, ..self }
    }

    /// Sets the chance of a wrong answer that is acceptable in exchange for stopping early, from 0 to below 1.
    /// With 0 the answer is proved: interpolation is dense, and primes are taken up to a bound on the coefficients.
    #[must_use]
    pub fn with_failure_bound(self, failure_bound: f64) -> Self {
        Self { failure_bound, ..self }
    }

    /// The chosen interpolation.
    pub fn interpolation(&self) -> Interpolation {
        self.interpolation
    }

    /// The acceptable chance of a wrong answer.
    pub fn failure_bound(&self) -> f64 {
        self.failure_bound
    }

    pub(crate) fn proved() -> Self {
        Self::new().with_failure_bound(0.0)
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let bound = self.failure_bound;
        if !(0.0..1.0).contains(&bound) {
            return Err(Error::invalid(format_args!("the failure bound is {bound}; it must be from 0 to below 1")));
        }
        if bound == 0.0 && self.interpolation == Interpolation::Zippel {
            return Err(Error::invalid("Zippel's interpolation cannot meet a failure bound of 0"));
        }
        Ok(())
    }
}

/// A determinant or a resultant, and how it was found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Elimination {
    pub(super) polynomial: Polynomial,
    pub(super) proved: bool,
    pub(super) primes: usize,
    pub(super) interpolation: Interpolation,
    pub(super) method: Option<ResultantMethod>,
}

impl Elimination {
    /// A result that needed no interpolation.
    pub(super) fn known(polynomial: Polynomial) -> Self {
        Self { polynomial, proved: true, primes: 0, interpolation: Interpolation::Dense, method: None }
    }

    /// The result, in the variables of the input. Eliminated variables keep their places but do not occur.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// Whether the result is proved. If not, the chance that it is wrong is below the failure bound.
    pub fn is_proved(&self) -> bool {
        self.proved
    }

    /// The number of primes that its coefficients were rebuilt from.
    pub fn primes(&self) -> usize {
        self.primes
    }

    /// The interpolation that was used; never `Auto`.
    pub fn interpolation(&self) -> Interpolation {
        self.interpolation
    }

    /// Which resultant this is, never `Auto`; `None` for a determinant.
    pub fn method(&self) -> Option<ResultantMethod> {
        self.method
    }
}
