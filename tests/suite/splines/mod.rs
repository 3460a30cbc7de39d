//! Spline curves and surfaces: their construction, their points, and where they meet.

mod arbitrary;
mod curves;
mod model;
mod objects;
mod reported;
mod surfaces;
