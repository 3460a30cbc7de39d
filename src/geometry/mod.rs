//! Curves and surfaces: their intersections, distances, implicit equations and degenerate contact.

pub(crate) mod bezier;
pub(crate) mod closest;
pub(crate) mod contact;
pub(crate) mod crossings;
pub(crate) mod implicit;
pub(crate) mod near;
pub(crate) mod net;
pub(crate) mod object;
#[cfg(test)]
mod samples;
pub(crate) mod spline;
pub(crate) mod surfaces;

pub use self::bezier::{
    BezierCurve, BezierPatch, CurveArray, CurveIntersection, Overlap, PatchArray, PatchShape, Ray, SurfaceCurve,
};
pub use self::closest::ClosestPoint;
pub use self::contact::{curve_on_surface, overlap, singular_points, turning_points};
pub use self::implicit::RationalMap;
pub use self::near::Stretch;
pub use self::object::{Curve, Surface, SurfaceKind};
pub use self::spline::{ControlPoints, Knots, Numbers};
pub use self::surfaces::{EdgeCurves, EdgeShape, SurfaceOptions, intersect_surfaces};
