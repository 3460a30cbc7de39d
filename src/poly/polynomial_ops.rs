//! Divisibility and composition of public polynomials.
