//! The curves and surfaces that CAD programs hold.
