//! Bernstein form on a box.
