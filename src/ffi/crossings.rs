//! Where curves meet each other, themselves and surfaces.
