//! What a caller chooses about the graph of plane curves.

use crate::poly::check_size;
use crate::{Error, Polynomial, Result};

/// The settings of [`topology`](crate::topology()).
#[derive(Clone, Debug, PartialEq)]
pub struct TopologyOptions {
    tolerance: Option<f64>,
    curve_limit: usize,
    degree_limit: usize,
}

impl Default for TopologyOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl TopologyOptions {
    /// No arcs, and at most 1,000 curves of total degree up to 48.
    pub fn new() -> Self {
        Self { tolerance: None, curve_limit: 1000, degree_limit: 48 }
    }

    /// Asks for arcs along each edge, none wider than the tolerance.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Sets the most polynomials that a call accepts.
    #[must_use]
    pub fn with_curve_limit(self, curve_limit: usize) -> Self {
        Self { curve_limit, ..self }
    }

    /// Sets the highest total degree that a call accepts.
    #[must_use]
    pub fn with_degree_limit(self, degree_limit: usize) -> Self {
        Self { degree_limit, ..self }
    }

    /// The tolerance of the arcs, if they are wanted.
    pub fn tolerance(&self) -> Option<f64> {
        self.tolerance
    }

    /// The most polynomials that a call accepts.
    pub fn curve_limit(&self) -> usize {
        self.curve_limit
    }

    /// The highest total degree that a call accepts.
    pub fn degree_limit(&self) -> usize {
        self.degree_limit
    }

    /// Fails if the options make no sense, or the curves exceed their limits.
    pub(super) fn check(&self, curves: &[Polynomial]) -> Result<()> {
        if let Some(tolerance) = self.tolerance.filter(|tolerance| !(*tolerance > 0.0 && tolerance.is_finite())) {
            return Err(Error::invalid(format_args!("the tolerance {tolerance} is not a positive number")));
        }
        let naming = |limit: &'static str| move |error| Error::too_large(format_args!("{error} (`{limit}`)"));
        check_size("number of curves", curves.len(), self.curve_limit).map_err(naming("curve_limit"))?;
        let degree = curves.iter().map(Polynomial::degree).max().unwrap_or(0);
        check_size("degree of a curve", degree, self.degree_limit).map_err(naming("degree_limit"))
    }
}
