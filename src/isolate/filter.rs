//! The certified floating-point filter.
