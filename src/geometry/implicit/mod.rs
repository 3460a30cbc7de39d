//! Rational curves and patches: their implicit equations, and the parameters of their points.

mod equation;
mod inversion;
mod lifting;
mod line_hits;
mod map;

pub use map::RationalMap;
