//! Exact polynomials in one and in many variables, and their roots.

pub(crate) mod complex_roots;
mod gcd;
pub(crate) mod interpolation;
pub(crate) mod isolation;
pub(crate) mod lane_poly;
pub(crate) mod modular;
mod mpoly;
mod polynomial;
mod polynomial_ops;
mod real_root;
mod upoly;
mod upoly_gcd;

pub(crate) use mpoly::{Exponents, MPoly};
pub use polynomial::Polynomial;
pub(crate) use polynomial::check_size;
pub(crate) use real_root::RealRoot;
pub(crate) use upoly::UPoly;
