//! Certified complex roots of a polynomial in one variable.
