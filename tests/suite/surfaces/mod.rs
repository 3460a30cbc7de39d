//! Intersections of surfaces.

mod model;
mod promises;
mod reported;
mod shapes;
mod splines;
