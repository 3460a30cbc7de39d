//! Determinants and resultants with polynomial coefficients.
