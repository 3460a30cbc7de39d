//! Making curves and surfaces, and their points.
