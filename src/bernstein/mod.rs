//! Tensor and simplex Bernstein forms with error bounds.

pub(crate) mod box_form;
pub(crate) mod monomials;
mod precise;
pub(crate) mod rounded;
pub(crate) mod simplex;
pub(crate) mod tensor;

pub(crate) use precise::{NetValue, PreciseNet};
