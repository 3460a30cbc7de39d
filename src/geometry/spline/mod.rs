//! Spline curves and surfaces: their knots, their spans, and a tree of boxes around those.
