//! The op on pairs of surfaces.

pub(super) const OPS: &[(&str, super::Op)] = &[];
