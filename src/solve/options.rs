//! The choices that `solve` offers.

use crate::macros::names;
use crate::{Error, Result};

/// How [`solve`](crate::solve()) searches. Every method gives the same exact answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Certified searches in floating point and the exact engine, in turns until one has the answer.
    #[default]
    Auto,
    /// The exact engine alone.
    Exact,
    /// The exact engine alone, through the toric resultant.
    Toric,
    /// Reduction by fat spheres, and the exact engine where that stalls.
    FatSpheres,
    /// Bisection of simplices, and the exact engine where that stalls.
    Bisection,
    /// Eigenvalues of a resultant matrix, and the exact engine where those do not settle the system.
    Eigenvalue,
}

names!(Method, "a method of solve", Auto => "auto", Exact => "exact", Toric => "toric", FatSpheres => "fat-spheres",
    Bisection => "bisection", Eigenvalue => "eigenvalue");

/// The method of [`solve`](crate::solve()), and the size of the boxes it returns.
#[derive(Clone, Debug, PartialEq)]
pub struct SolveOptions {
    method: Method,
    tolerance: f64,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self { method: Method::Auto, tolerance: 1e-9 }
    }
}

impl SolveOptions {
    /// The method `auto` and a tolerance of 1e-9.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the tolerance, which must be at least 1e-15: each side of a root's enclosure is at most that times the
    /// larger of 1 and the coordinate. It does not affect which roots are found, or how exactly they are known.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The tolerance.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.tolerance >= 1e-15 {
            return Ok(());
        }
        Err(Error::invalid(format_args!(
            "the tolerance is {:e}, but doubles need at least 1e-15; a point's rational bounds go finer",
            self.tolerance
        )))
    }
}
