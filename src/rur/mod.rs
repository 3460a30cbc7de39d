//! The rational univariate representation: the routes to it, its verification and its counts.

pub(crate) mod bivariate;
pub(crate) mod direct;
mod parametrization;
pub(crate) mod toric;

pub use parametrization::Completeness;
pub(crate) use parametrization::{FiniteSet, Parametrization};
