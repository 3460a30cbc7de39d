//! Curves and surfaces: their intersections, distances, implicit equations and degenerate contact.

pub(crate) mod bezier;
pub(crate) mod closest;
pub(crate) mod contact;
pub(crate) mod crossings;
pub(crate) mod implicit;
pub(crate) mod near;
pub(crate) mod net;
pub(crate) mod object;
pub(crate) mod spline;
pub(crate) mod surfaces;

#[allow(unused_imports)]
pub use self::{
    bezier::*, closest::*, contact::*, crossings::*, implicit::*, near::*, object::*, spline::*, surfaces::*,
};
