//! The op on plane curves' graphs.

pub(super) const OPS: &[(&str, super::Op)] = &[];
