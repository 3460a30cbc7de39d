//! Resultants, symbolic determinants and Groebner bases.

pub(crate) mod bivariate;
pub(crate) mod groebner;
pub(crate) mod symbolic;
pub(crate) mod toric;

pub use self::symbolic::resultants::resultant;
pub use self::symbolic::{Elimination, EliminationOptions, Interpolation, ResultantMethod, determinant};
pub use self::toric::mixed_volume;
