//! Curves and patches: intersections, implicit equations and degenerate contact.

pub(crate) mod bezier;
pub(crate) mod contact;
pub(crate) mod implicit;

pub use bezier::*;
pub use contact::*;
pub use implicit::*;
