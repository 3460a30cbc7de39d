//! What defines a point, for saving it.
