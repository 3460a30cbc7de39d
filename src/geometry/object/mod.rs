//! Curves and surfaces as CAD programs hold them.

mod analytic;
mod conic;
mod curve;
mod surface;

pub(crate) use self::analytic::{Analytic, AnalyticSurface};
pub use self::curve::Curve;
pub(crate) use self::surface::SurfaceForm;
pub use self::surface::{Surface, SurfaceKind};
