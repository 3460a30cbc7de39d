//! Fat arcs along the edges of a graph in the plane.
