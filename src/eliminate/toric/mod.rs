//! Sparse elimination.
