//! The topology of plane curves, and walking a graph.
