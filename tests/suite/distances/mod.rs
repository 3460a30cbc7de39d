//! Closest points, and stretches within a gap.

mod closest;
mod model;
mod near;
