//! Closest points, and stretches within a gap.
