//! Exact real points.
