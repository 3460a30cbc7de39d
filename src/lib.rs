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

pub use self::algebraic::{
    Bounds, ComplexNumber, ComplexPoint, Contact, DomainFace, ExactCoordinate, Number, Point, simplest_between,
};
pub use self::arith::Interval;
pub use self::context::{CancelToken, Context, Limits, Progress};
pub use self::domain::{Domain, Side};
pub use self::eliminate::{
    Elimination, EliminationOptions, Interpolation, ResultantMethod, determinant, mixed_volume, resultant,
};
pub use self::error::{Error, ErrorKind, Result};
pub use self::fat_arcs::{
    ArcCircle, Branch, BranchEnd, CurveEnclosure, CurveMethod, CurveOptions, FatArc, Normalization, isophote,
};
pub use self::formats::{Drawing, Problem, parse_number, parse_number_with};
pub use self::geometry::{
    BezierCurve, BezierPatch, ClosestPoint, ControlPoints, Curve, CurveArray, CurveIntersection, EdgeCurves, EdgeShape,
    Knots, Numbers, Overlap, PatchArray, PatchShape, RationalMap, Ray, Stretch, Surface, SurfaceCurve, SurfaceKind,
    SurfaceOptions, curve_on_surface, intersect_surfaces, overlap, singular_points, turning_points,
};
pub use self::graph::{
    BoxSide, DirectedEdge, Edge, EdgeContact, Face, Graph, Location, LoopStep, SharedRegion, SurfacePoint, Vertex,
};
pub use self::isolate::{
    ApproximateRoot, ApproximateRoots, Combination, EndCondition, Search, SearchOptions, approximate_roots,
};
pub use self::poly::Polynomial;
pub use self::rur::{Completeness, Rur, RurMethod, rur};
pub use self::solve::{Method, Root, Solution, SolveOptions, Stats, solve, solve_many, solve_on_line};
pub use self::topology::{TopologyOptions, enclose_curve, topology};
