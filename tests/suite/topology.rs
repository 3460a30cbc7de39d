//! The graphs of plane curves.
