//! The point of a curve or surface that is closest to a given one.

mod bezier;
