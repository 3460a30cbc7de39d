//! Exact real roots of polynomial systems at floating-point speed.
//!
//! A call returns the true answer or an [`Error`] that says why not. Input is exact: integers, fractions,
//! decimals and doubles each mean their exact value.

#![warn(missing_docs)]
#![deny(unsafe_code)]

// Layers, lowest first: a module uses only those listed before it.
mod error;

mod macros;

mod context;

mod arith;

mod poly;

mod domain;

mod bernstein;

mod eliminate;

mod rur;

mod isolate;

mod algebraic;

mod solve;

mod fat_arcs;

mod graph;

mod topology;

mod geometry;

mod formats;

#[allow(unsafe_code)]
mod ffi;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use rug::{Integer, Rational};

#[allow(unused_imports)]
pub use self::{
    algebraic::*, arith::*, context::*, domain::*, eliminate::*, error::*, fat_arcs::*, formats::*, geometry::*,
    graph::*, isolate::*, poly::*, rur::*, solve::*, topology::*,
};
