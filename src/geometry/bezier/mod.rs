//! Bezier curves and patches.
