//! The intersection of two surfaces.
