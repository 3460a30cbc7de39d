//! Bezier curves and patches, given by their control points.

mod algebra;
mod closest;
mod curve;
mod intersect;
mod net;
mod overlap;
mod patch;
mod query;
mod section;

pub use self::curve::BezierCurve;
pub use self::intersect::{CurveIntersection, Ray};
pub use self::overlap::Overlap;
pub use self::patch::{BezierPatch, PatchShape};
pub use self::section::SurfaceCurve;
