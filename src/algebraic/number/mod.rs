//! Algebraic numbers.
