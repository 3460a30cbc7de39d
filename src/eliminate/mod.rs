//! Resultants, symbolic determinants and Groebner bases.

pub(crate) mod bivariate;
pub(crate) mod groebner;
pub(crate) mod symbolic;
pub(crate) mod toric;

pub use symbolic::resultants::resultant;
pub use symbolic::*;
pub use toric::*;
