//! What readers make of the files that are drawn.
