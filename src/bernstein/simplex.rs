//! Bernstein form on a simplex.
