//! Implicitization.
