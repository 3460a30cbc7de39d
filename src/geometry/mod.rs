//! Curves and patches: intersections, implicit equations and degenerate contact.

pub(crate) mod bezier;
pub(crate) mod closest;
pub(crate) mod contact;
pub(crate) mod implicit;
pub(crate) mod net;

pub use bezier::*;
pub use contact::*;
pub use implicit::*;
