//! Single coordinates of exact points.
