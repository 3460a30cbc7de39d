//! Bezier curves and patches, given by their control points.

mod arrays;
mod curve;
mod intersect;
mod overlap;
mod patch;
mod surface_curve;

pub use self::arrays::{CurveArray, PatchArray};
pub use self::curve::BezierCurve;
pub use self::intersect::{CurveIntersection, Ray};
pub use self::overlap::Overlap;
pub(in crate::geometry) use self::overlap::shared_pieces;
pub use self::patch::{BezierPatch, PatchShape};
pub use self::surface_curve::SurfaceCurve;
