//! Exact points and numbers: signs, comparison, refinement and expressions.

pub(crate) mod complex;
pub(crate) mod number;
pub(crate) mod point;
mod rounding;

pub use complex::*;
pub use number::*;
pub use point::*;
