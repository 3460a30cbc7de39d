//! The exact topology of plane curves.

pub(crate) mod sweep;
