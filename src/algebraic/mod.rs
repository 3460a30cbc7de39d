//! Exact points and numbers: signs, comparison, refinement and expressions.

pub(crate) mod complex;
pub(crate) mod number;
pub(crate) mod point;
mod real;
mod relation;
mod simplest;

pub use complex::ComplexPoint;
pub use number::{ComplexNumber, Number};
pub use point::{Bounds, Contact, DomainFace, ExactCoordinate, Point};
pub use simplest::simplest_between;
pub(crate) use simplest::simplest_within;
