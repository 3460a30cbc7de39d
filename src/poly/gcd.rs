//! Greatest common divisors in many variables.
