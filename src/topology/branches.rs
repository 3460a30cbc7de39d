//! The branches of a plane curve, taken from its graph.
