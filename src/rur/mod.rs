//! The rational univariate representation: the routes to it, its verification and its counts.

pub(crate) mod bivariate;
mod convert;
pub(crate) mod direct;
pub(crate) mod groebner;
mod parametrization;
mod representation;
pub(crate) mod toric;
pub(crate) mod verify;

pub use parametrization::Completeness;
pub(crate) use parametrization::{FiniteSet, Parametrization};
pub use representation::{Rur, RurMethod, rur};
