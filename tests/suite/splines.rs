//! Splines and analytic objects, and where they meet.
