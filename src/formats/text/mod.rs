//! Polynomials and systems as text.
