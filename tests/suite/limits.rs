//! Limits and extreme magnitudes.
