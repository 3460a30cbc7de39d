//! The statuses and the handles.

use std::ffi::{c_char, c_int};

use rug::Rational;

use super::boundary::IntoC;
use super::options::Options;
use crate::*;

/// What a call that can fail returns. Later releases may add statuses.
pub type zs_status = c_int;

/// The call succeeded, and wrote its outputs.
pub const ZS_OK: zs_status = 0;
/// An argument is NULL, out of range or malformed, or the request does not apply to it.
pub const ZS_INVALID: zs_status = 1;
/// Text could not be read; `zs_context_position` says where.
pub const ZS_SYNTAX: zs_status = 2;
/// A denominator is exactly zero.
pub const ZS_DIVISION_BY_ZERO: zs_status = 3;
/// The problem exceeds a limit.
pub const ZS_TOO_LARGE: zs_status = 4;
/// The context's time limit ran out.
pub const ZS_TIME_LIMIT: zs_status = 5;
/// A token or the progress callback stopped the call.
pub const ZS_CANCELLED: zs_status = 6;
/// The answer is beyond what the library can prove.
pub const ZS_UNDECIDED: zs_status = 7;
/// A check inside the library failed. The context stays usable.
pub const ZS_INTERNAL: zs_status = 8;

pub(super) fn status_of(error: &Error) -> zs_status {
    match error.kind() {
        ErrorKind::Invalid => ZS_INVALID,
        ErrorKind::Syntax => ZS_SYNTAX,
        ErrorKind::DivisionByZero => ZS_DIVISION_BY_ZERO,
        ErrorKind::TooLarge => ZS_TOO_LARGE,
        ErrorKind::TimeLimit => ZS_TIME_LIMIT,
        ErrorKind::Cancelled => ZS_CANCELLED,
        ErrorKind::Undecided => ZS_UNDECIDED,
        ErrorKind::Internal => ZS_INTERNAL,
    }
}

/// A word or two for a status. The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn zs_status_name(status: zs_status) -> *const c_char {
    let names = [
        c"ok",
        c"invalid",
        c"syntax",
        c"division by zero",
        c"too large",
        c"time limit",
        c"cancelled",
        c"undecided",
        c"internal",
    ];
    names.get(status as usize).unwrap_or(&c"unknown").as_ptr()
}

/// Stops the calls of the contexts that obey it, from any thread.
pub struct zs_token(CancelToken);
/// A method and its settings. Wherever one is asked for, NULL means the defaults.
pub struct zs_options(pub(super) Options);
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
/// A rational univariate representation: each root T of h gives the point with coordinates numerator_i(T) / denominator(T).
pub struct zs_rur(Rur);
/// A point of a representation, real or not.
pub struct zs_complex_point(ComplexPoint);
/// Arcs with widths, and boxes, that hold a whole curve.
pub struct zs_enclosure(CurveEnclosure);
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
        Found { solution: self.solution().clone(), overlaps: self.overlaps().to_vec() }.into_c()
    }
}

macro_rules! handles {
    ($($handle:ident: $value:ty),* $(,)?) => {$(
        impl $crate::ffi::boundary::Handle for $handle {
            type Value = $value;

            fn value(&self) -> &$value {
                &self.0
            }
        }

        impl $crate::ffi::boundary::IntoC<*mut $handle> for $value {
            fn into_c(self) -> *mut $handle {
                // C may read a handle from many threads at once.
                fn shared<T: Send + Sync>(value: T) -> T {
                    value
                }
                Box::into_raw(Box::new($handle(shared(self))))
            }
        }
    )*};
}

handles! {
    zs_token: CancelToken, zs_options: Options, zs_rational: Rational, zs_poly: Polynomial, zs_domain: Domain,
    zs_problem: Problem, zs_solution: Found, zs_estimates: ApproximateRoots, zs_point: Point, zs_number: Number,
    zs_complex: ComplexNumber, zs_rur: Rur, zs_complex_point: ComplexPoint, zs_enclosure: CurveEnclosure,
    zs_drawing: Drawing, zs_bezier: BezierCurve, zs_patch: BezierPatch, zs_ray: Ray,
}
