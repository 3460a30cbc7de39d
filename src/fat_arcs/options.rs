//! What a caller chooses about the enclosure of a curve.

use super::precision::{FINEST, FINEST_INNER};
use crate::macros::names;
use crate::{Error, Result};

/// How the circle in each small box is found. Every method gives a proved enclosure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CurveMethod {
    /// The fastest method, which is the Taylor expansion.
    #[default]
    Auto,
    /// The quadratic Taylor expansion, after multiplying by linear functions that make it a sphere.
    Taylor,
    /// The spheres nearest to such multiples over the whole box. For two and three variables.
    LeastSquares,
    /// The circle through three points of the curve. For two variables.
    Interpolation,
}

/// What keeps the least-squares sphere away from zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Normalization {
    /// The multiplier is 1 at the centre of the box.
    #[default]
    Linear,
    /// The sphere's gradient has length 1 there.
    UnitGradient,
    /// The sphere's gradient is as long as the polynomial's there.
    MatchedGradient,
}

names!(CurveMethod, "a method of curve", Auto => "auto", Taylor => "taylor", LeastSquares => "least-squares",
    Interpolation => "interpolation");
names!(Normalization, "a normalization", Linear => "linear", UnitGradient => "unit-gradient",
    MatchedGradient => "matched-gradient");

/// The settings of [`enclose_curve`](crate::enclose_curve).
#[derive(Clone, Debug, PartialEq)]
pub struct CurveOptions {
    tolerance: f64,
    method: CurveMethod,
    normalization: Normalization,
    box_limit: usize,
    /// The least tolerance, as a fraction of the largest coordinate.
    finest: f64,
}

impl CurveOptions {
    /// No arc will be wider than the tolerance, and no box have a larger diameter. It must be at least 1e-11 times the
    /// largest coordinate in the domain.
    pub fn new(tolerance: f64) -> Self {
        let (method, normalization) = (CurveMethod::Auto, Normalization::Linear);
        Self { tolerance, method, normalization, box_limit: 50_000, finest: FINEST }
    }

    /// Sets the tolerance.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets the method.
    #[must_use]
    pub fn with_method(self, method: CurveMethod) -> Self {
        Self { method, ..self }
    }

    /// Sets the normalization of least squares. The other methods ignore it.
    #[must_use]
    pub fn with_normalization(self, normalization: Normalization) -> Self {
        Self { normalization, ..self }
    }

    /// Sets how many boxes may be left where no arc serves; 50,000 at first. Past that the call fails as too large.
    #[must_use]
    pub fn with_box_limit(self, box_limit: usize) -> Self {
        Self { box_limit, ..self }
    }

    /// The tolerance.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The method.
    pub fn method(&self) -> CurveMethod {
        self.method
    }

    /// The normalization of least squares.
    pub fn normalization(&self) -> Normalization {
        self.normalization
    }

    /// How many boxes may be left.
    pub fn box_limit(&self) -> usize {
        self.box_limit
    }

    /// Whether everything but the tolerance is left to the library.
    pub(crate) fn is_automatic(&self) -> bool {
        *self == Self::new(self.tolerance)
    }

    /// The options of an inner step, whose tolerance may be finer than a caller's.
    pub(super) fn inner(&self, tolerance: f64) -> Self {
        Self { tolerance, finest: FINEST_INNER, ..self.clone() }
    }

    pub(super) fn finest(&self) -> f64 {
        self.finest
    }

    pub(crate) fn check(&self, dimension: usize) -> Result<()> {
        if !(self.tolerance > 0.0 && self.tolerance.is_finite()) {
            return Err(Error::invalid(format_args!("the tolerance {} is not a positive number", self.tolerance)));
        }
        let most = match self.method {
            CurveMethod::LeastSquares => 3,
            CurveMethod::Interpolation => 2,
            _ => dimension,
        };
        if dimension > most {
            return Err(Error::invalid(format_args!(
                "the method {} takes up to {most} variables, not {dimension}",
                self.method
            )));
        }
        Ok(())
    }
}
