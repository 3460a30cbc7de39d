//! The papers' numerical solvers.
