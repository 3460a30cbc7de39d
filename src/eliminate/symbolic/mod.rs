//! Determinants and resultants whose entries are polynomials, by evaluation modulo primes.
//!
//! The methods follow Manocha and Canny, "Multipolynomial resultants and linear algebra".

pub(crate) mod dixon;
mod expansion;
pub(crate) mod linear;
mod macaulay;
mod matrix;
mod options;
pub(crate) mod resultants;
mod sparse;
pub(crate) mod sylvester;

pub(crate) use expansion::one_norm;
pub(crate) use matrix::PolyMatrix;
pub use matrix::determinant;
pub use options::{Elimination, EliminationOptions, Interpolation, ResultantMethod};
pub(crate) use sylvester::resultant;
