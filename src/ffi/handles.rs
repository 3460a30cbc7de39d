//! Handles.
//!
//! A handle is a pointer to a value that only the library can see into. Each type has a function that frees it.

use std::ffi::{CString, c_char, c_void};

use rug::Rational;

use super::boundary::{IntoC, peek};
use super::counted::retain;
use crate::{
    ApproximateRoots, BezierCurve, BezierPatch, CancelToken, ComplexNumber, ComplexPoint, CurveEnclosure,
    CurveIntersection, Domain, Drawing, Graph, Number, Overlap, Point, Polynomial, Problem, Ray, Rur, Solution,
};

/// Stops the calls of the contexts that obey it, from any thread.
pub struct zs_token(CancelToken);
/// An exact fraction.
pub struct zs_rational(Rational);
/// A polynomial with rational coefficients. Its variables are known by their index.
pub struct zs_poly(Polynomial);
/// A closed box, a simplex, or all of real space.
pub struct zs_domain(Domain);
/// The names, polynomials and domain from a problem file.
pub struct zs_problem(Problem);
/// The real solutions of a system in a domain.
pub struct zs_solution(Found);
/// Where a numerical solver believes roots to be. Nothing about it is proved.
pub struct zs_estimates(ApproximateRoots);
/// A point with real algebraic coordinates, known exactly.
pub struct zs_point(Point);
/// An exact real algebraic number.
pub struct zs_number(Number);
/// An exact complex algebraic number.
pub struct zs_complex(ComplexNumber);
/// A rational univariate representation: the complex solutions of a system, as the roots of one polynomial.
pub struct zs_rur(Rur);
/// A point of a representation, real or not.
pub struct zs_complex_point(ComplexPoint);
/// Arcs with widths, and boxes, that hold a whole curve.
pub struct zs_enclosure(CurveEnclosure);
/// Vertices and edges, with faces in the plane and overlaps in space.
pub struct zs_graph(Graph);
/// A picture of curves and points.
pub struct zs_drawing(pub(super) Drawing);
/// A polynomial or rational Bezier curve, in the plane or in space.
pub struct zs_bezier(BezierCurve);
/// A polynomial or rational Bezier patch, tensor or triangular.
pub struct zs_patch(BezierPatch);
/// A half-line, in the plane or in space.
pub struct zs_ray(Ray);

/// A solution, with the overlaps if it came from two curves.
pub(super) struct Found {
    pub(super) solution: Solution,
    pub(super) overlaps: Vec<Overlap>,
}

impl IntoC<*mut zs_solution> for Solution {
    fn into_c(self) -> *mut zs_solution {
        Found { solution: self, overlaps: Vec::new() }.into_c()
    }
}

impl IntoC<*mut zs_solution> for CurveIntersection {
    fn into_c(self) -> *mut zs_solution {
        let (solution, overlaps) = self.into_parts();
        Found { solution, overlaps }.into_c()
    }
}

handles! {
    zs_token: CancelToken, zs_rational: Rational, zs_poly: Polynomial, zs_domain: Domain,
    zs_problem: Problem, zs_solution: Found, zs_estimates: ApproximateRoots, zs_point: Point, zs_number: Number,
    zs_complex: ComplexNumber, zs_rur: Rur, zs_complex_point: ComplexPoint, zs_enclosure: CurveEnclosure,
    zs_graph: Graph,
    zs_drawing: Drawing, zs_bezier: BezierCurve, zs_patch: BezierPatch, zs_ray: Ray,
}

/// A denominator for which NULL means 1.
pub(super) unsafe fn or_one(denominator: *const zs_poly, variables: usize) -> Polynomial {
    peek(denominator, |poly| Some(poly.clone())).unwrap_or_else(|| Polynomial::constant(variables, 1))
}

/// Adds an owner to a handle of any type. Each owner calls the type's _free once, and the last call frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_retain(handle: *const c_void) {
    retain(handle);
}

/// Frees a string that a call wrote to an output.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_string_free(text: *mut c_char) {
    if !text.is_null() {
        drop(CString::from_raw(text));
    }
}
