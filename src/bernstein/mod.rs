//! Tensor and simplex Bernstein forms with error bounds.

pub(crate) mod simplex;
pub(crate) mod tensor;

pub use simplex::*;
pub use tensor::*;
