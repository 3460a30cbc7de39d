//! Bezier curves and patches, given by their control points.

mod curve;
mod net;
mod patch;

pub use self::curve::BezierCurve;
pub use self::patch::{BezierPatch, PatchShape};
