//! The C ABI: a thin shell over the Rust API. `include/zeroset.h` is generated from it.
//!
//! Every function has the same safety contract, which the header states once: a pointer is NULL or valid for what its
//! type and its count say, and a context is used by one thread at a time. NULL and every number are checked here.

#![allow(non_camel_case_types, unsafe_op_in_unsafe_fn, clippy::too_many_arguments)]

#[macro_use]
mod boundary;

mod arrays;
mod bezier;
mod complex;
mod contact;
mod context;
mod coordinates;
mod counted;
mod crossings;
mod curve;
mod distance;
mod domain;
mod drawing;
mod eliminate;
mod estimates;
mod float_state;
mod graph;
mod handles;
mod intersect;
mod number;
mod object;
mod options;
mod point;
mod poly;
mod poly_ops;
mod rational;
mod rur;
mod solve;
mod status;
mod surfaces;
