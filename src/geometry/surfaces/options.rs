//! What a caller chooses about the intersection of two surfaces.

use crate::{Domain, Error, Result};

/// The settings of [`intersect_surfaces`](crate::intersect_surfaces()).
#[derive(Clone, Debug, PartialEq)]
pub struct SurfaceOptions {
    tolerance: f64,
    gap: f64,
    domain: Option<Domain>,
}

impl SurfaceOptions {
    /// Every point of the answer will be within the tolerance, plus the gap, of both surfaces. The tolerance must be at
    /// least 1e-11 times the largest coordinate that both surfaces reach. There is no gap and no box at first.
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, gap: 0.0, domain: None }
    }

    /// Sets the distance within which the surfaces count as meeting. With 0 the answer is the exact intersection. A
    /// positive gap must be at least 1e-11 times the largest coordinate too.
    #[must_use]
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// Keeps the answer within a closed box in space. One is needed if neither surface is bounded.
    #[must_use]
    pub fn with_box(self, domain: Domain) -> Self {
        Self { domain: Some(domain), ..self }
    }

    /// The tolerance.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The gap.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// The box, if one was set.
    pub fn domain(&self) -> Option<&Domain> {
        self.domain.as_ref()
    }

    pub(super) fn check(&self) -> Result<()> {
        if !(self.tolerance > 0.0 && self.tolerance.is_finite()) {
            return Err(Error::invalid(format_args!("the tolerance {} is not a positive number", self.tolerance)));
        }
        if !(self.gap >= 0.0 && self.gap.is_finite()) {
            return Err(Error::invalid(format_args!("the gap {} is neither zero nor a positive number", self.gap)));
        }
        match &self.domain {
            Some(domain) if domain.dimension() != 3 || domain.vertices().is_some() => {
                Err(Error::invalid("the domain of an intersection of surfaces is a box in x, y and z"))
            }
            _ => Ok(()),
        }
    }
}
