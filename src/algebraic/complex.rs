//! Complex points.
