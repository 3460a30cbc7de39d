//! The route for two variables.
