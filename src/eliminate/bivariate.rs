//! Subresultants of two polynomials in two variables.
