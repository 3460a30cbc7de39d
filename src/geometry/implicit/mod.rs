//! Rational curves and patches: their implicit equations, and the parameters of their points.

mod equation;
mod inversion;
mod lifting;
mod map;
mod section;

pub use map::RationalMap;
