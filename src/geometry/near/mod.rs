//! The stretches of a curve that come within a gap of another object.
