//! The choices that `solve` offers.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// How [`solve`](crate::solve()) searches. Every method gives the same exact answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The certified filter, and the exact engine where that stalls.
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

impl Method {
    /// Every method.
    pub const ALL: &[Self] =
        &[Self::Auto, Self::Exact, Self::Toric, Self::FatSpheres, Self::Bisection, Self::Eigenvalue];

    /// The name used by the command line and by batch requests.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Exact => "exact",
            Self::Toric => "toric",
            Self::FatSpheres => "fat-spheres",
            Self::Bisection => "bisection",
            Self::Eigenvalue => "eigenvalue",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|method| method.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|method| method.name()).collect();
            Error::invalid(format_args!("`{name}` is not a method of solve; those are {}", names.join(", ")))
        })
    }
}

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
