//! The library inside a C program.
