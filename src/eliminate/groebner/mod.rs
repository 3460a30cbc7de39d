//! Groebner bases.
