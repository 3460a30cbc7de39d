//! The toric route.
