//! Options.
//!
//! One handle holds the settings of every call that has any. A call reads those that apply to it, and NULL gives the
//! defaults.

use std::ffi::c_int;
use std::str::FromStr;

use super::boundary::{call, free, give, mutable, peek, zs_context};
use super::status::zs_status;
use crate::{
    Combination, CurveOptions, EliminationOptions, EndCondition, Error, Interpolation, Normalization, Result,
    SearchOptions, SolveOptions, TopologyOptions,
};

/// The best method for the input. Every call that reads the method has it, except `zs_approximate_roots`.
pub const ZS_METHOD_AUTO: c_int = 0;
/// For solving: the exact engine alone.
pub const ZS_METHOD_EXACT: c_int = 1;
/// For solving and representations: the toric resultant.
pub const ZS_METHOD_TORIC: c_int = 2;
/// For solving and estimates: reduction by fat spheres.
pub const ZS_METHOD_FAT_SPHERES: c_int = 3;
/// For solving and estimates: bisection of simplices.
pub const ZS_METHOD_BISECTION: c_int = 4;
/// For solving and estimates: eigenvalues of a resultant matrix.
pub const ZS_METHOD_EIGENVALUE: c_int = 5;
/// For representations of finite sets: a Groebner basis.
pub const ZS_METHOD_GROEBNER: c_int = 6;
/// For representations of finite sets in two variables: subresultants.
pub const ZS_METHOD_RESULTANT: c_int = 7;
/// For curves: the modified Taylor expansion.
pub const ZS_METHOD_TAYLOR: c_int = 8;
/// For curves in two or three variables: least squares.
pub const ZS_METHOD_LEAST_SQUARES: c_int = 9;
/// For plane curves: circles through three points.
pub const ZS_METHOD_INTERPOLATION: c_int = 10;
/// For resultants in one variable: Sylvester's matrix.
pub const ZS_METHOD_SYLVESTER: c_int = 11;
/// For resultants in one variable: Bezout's matrix.
pub const ZS_METHOD_BEZOUT: c_int = 12;
/// For resultants in any number of variables, of polynomials that share a degree in each: Dixon's matrix.
pub const ZS_METHOD_DIXON: c_int = 13;
/// For a multiple of a resultant: a largest non-zero minor of Dixon's matrix.
pub const ZS_METHOD_DIXON_MINOR: c_int = 14;
/// For resultants: Macaulay's quotient.
pub const ZS_METHOD_MACAULAY: c_int = 15;
/// For resultants: the sparse resultant.
pub const ZS_METHOD_SPARSE: c_int = 16;

const METHODS: [(c_int, &str); 17] = [
    (ZS_METHOD_AUTO, "auto"),
    (ZS_METHOD_EXACT, "exact"),
    (ZS_METHOD_TORIC, "toric"),
    (ZS_METHOD_FAT_SPHERES, "fat-spheres"),
    (ZS_METHOD_BISECTION, "bisection"),
    (ZS_METHOD_EIGENVALUE, "eigenvalue"),
    (ZS_METHOD_GROEBNER, "groebner"),
    (ZS_METHOD_RESULTANT, "resultant"),
    (ZS_METHOD_TAYLOR, "taylor"),
    (ZS_METHOD_LEAST_SQUARES, "least-squares"),
    (ZS_METHOD_INTERPOLATION, "interpolation"),
    (ZS_METHOD_SYLVESTER, "sylvester"),
    (ZS_METHOD_BEZOUT, "bezout"),
    (ZS_METHOD_DIXON, "dixon"),
    (ZS_METHOD_DIXON_MINOR, "dixon-minor"),
    (ZS_METHOD_MACAULAY, "macaulay"),
    (ZS_METHOD_SPARSE, "sparse"),
];

/// The multiplier is 1 at the centre of the box.
pub const ZS_NORMALIZATION_LINEAR: c_int = 0;
/// The sphere's gradient has length 1 there.
pub const ZS_NORMALIZATION_UNIT_GRADIENT: c_int = 1;
/// The sphere's gradient is as long as the polynomial's there.
pub const ZS_NORMALIZATION_MATCHED_GRADIENT: c_int = 2;

/// Dense or sparse, whichever seems cheaper.
pub const ZS_INTERPOLATION_AUTO: c_int = 0;
/// Every monomial within the degree bounds.
pub const ZS_INTERPOLATION_DENSE: c_int = 1;
/// Zippel's sparse interpolation.
pub const ZS_INTERPOLATION_ZIPPEL: c_int = 2;

/// Bisection stops when each polynomial is within the tolerance of a hyperplane.
pub const ZS_END_CONDITION_THICKNESS: c_int = 0;
/// Bisection stops when no edge is longer than the tolerance.
pub const ZS_END_CONDITION_DIAMETER: c_int = 1;

/// Each fat sphere combines all equations.
pub const ZS_COMBINATION_ALL: c_int = 0;
/// Each fat sphere leaves one out.
pub const ZS_COMBINATION_ALL_BUT_ONE: c_int = 1;

const NORMALIZATIONS: [(c_int, Normalization); 3] = [
    (ZS_NORMALIZATION_LINEAR, Normalization::Linear),
    (ZS_NORMALIZATION_UNIT_GRADIENT, Normalization::UnitGradient),
    (ZS_NORMALIZATION_MATCHED_GRADIENT, Normalization::MatchedGradient),
];

const INTERPOLATIONS: [(c_int, Interpolation); 3] = [
    (ZS_INTERPOLATION_AUTO, Interpolation::Auto),
    (ZS_INTERPOLATION_DENSE, Interpolation::Dense),
    (ZS_INTERPOLATION_ZIPPEL, Interpolation::Zippel),
];

const END_CONDITIONS: [(c_int, EndCondition); 2] =
    [(ZS_END_CONDITION_THICKNESS, EndCondition::Thickness), (ZS_END_CONDITION_DIAMETER, EndCondition::Diameter)];

const COMBINATIONS: [(c_int, Combination); 2] =
    [(ZS_COMBINATION_ALL, Combination::All), (ZS_COMBINATION_ALL_BUT_ONE, Combination::AllButOne)];

/// A method and its settings. Wherever one is asked for, NULL means the defaults.
pub struct zs_options(Options);

handles! { zs_options: Options }

#[derive(Clone, Default)]
pub(super) struct Options {
    pub(super) gap: f64,
    method: Option<&'static str>,
    tolerance: Option<f64>,
    box_limit: Option<usize>,
    failure_bound: Option<f64>,
    normalization: Normalization,
    interpolation: Interpolation,
    end_condition: EndCondition,
    combination: Combination,
    pub(super) topology: TopologyOptions,
}

impl Options {
    pub(super) unsafe fn of(options: *const zs_options) -> Self {
        peek(options, Self::clone)
    }

    pub(super) fn method<M: FromStr<Err = Error>>(&self) -> Result<M> {
        self.method.unwrap_or("auto").parse()
    }

    pub(super) fn solve(&self) -> Result<SolveOptions> {
        Ok(self
            .tolerance
            .into_iter()
            .fold(SolveOptions::new().with_method(self.method()?), SolveOptions::with_tolerance))
    }

    pub(super) fn search(&self) -> Result<SearchOptions> {
        let options = SearchOptions::new(self.method()?)
            .with_end_condition(self.end_condition)
            .with_combination(self.combination);
        let options = self.tolerance.into_iter().fold(options, SearchOptions::with_tolerance);
        Ok(self.box_limit.into_iter().fold(options, |options, limit| options.with_box_limit(limit as u64)))
    }

    pub(super) fn curve(&self, tolerance: f64) -> Result<CurveOptions> {
        let options = CurveOptions::new(tolerance).with_method(self.method()?).with_normalization(self.normalization);
        Ok(self.box_limit.into_iter().fold(options, CurveOptions::with_box_limit))
    }

    pub(super) fn elimination(&self) -> EliminationOptions {
        let options = EliminationOptions::new().with_interpolation(self.interpolation);
        self.failure_bound.into_iter().fold(options, EliminationOptions::with_failure_bound)
    }
}

fn constant<T: Copy>(values: &[(c_int, T)], code: c_int, family: &str) -> Result<T> {
    let found = values.iter().find(|(known, _)| *known == code);
    found.map(|(_, value)| *value).ok_or_else(|| Error::invalid(format_args!("{code} is no {family} constant")))
}

unsafe fn change<T>(
    ctx: *mut zs_context,
    options: *mut zs_options,
    new: impl FnOnce() -> Result<T>,
    place: fn(&mut Options) -> &mut T,
) -> zs_status {
    call(ctx, |_| {
        *place(&mut mutable(options, "options")?.0) = new()?;
        Ok(())
    })
}

/// Options with every default.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_new(ctx: *mut zs_context, out: *mut *mut zs_options) -> zs_status {
    give(ctx, out, |_| Ok(Options::default()))
}

/// Options with the same settings, which can then be changed apart.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_copy(
    ctx: *mut zs_context,
    options: *const zs_options,
    out: *mut *mut zs_options,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(options).clone()))
}

/// Frees options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_free(options: *mut zs_options) {
    free(options);
}

/// Sets a ZS_METHOD. A call that has a choice of methods fails if this is not one of them.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_set_method(
    ctx: *mut zs_context,
    options: *mut zs_options,
    method: c_int,
) -> zs_status {
    change(ctx, options, || constant(&METHODS, method, "ZS_METHOD").map(Some), |own| &mut own.method)
}

/// For solving, sets the size of each root's enclosure, relative to the larger of 1 and the coordinate: 1e-9 at first,
/// and at least 1e-15. For estimates, sets where subdivision stops: 1e-6 at first.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_set_tolerance(
    ctx: *mut zs_context,
    options: *mut zs_options,
    tolerance: f64,
) -> zs_status {
    let check = || {
        if tolerance > 0.0 {
            Ok(Some(tolerance))
        } else {
            Err(Error::invalid(format_args!("the tolerance {tolerance} is not positive")))
        }
    };
    change(ctx, options, check, |own| &mut own.tolerance)
}

/// Sets the gap: the distance in space below which two objects count as meeting. It is 0 at first, which asks for the
/// exact answer. Only the calls that say so read it.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_set_gap(ctx: *mut zs_context, options: *mut zs_options, gap: f64) -> zs_status {
    let checked = || {
        if gap >= 0.0 && gap.is_finite() {
            Ok(gap)
        } else {
            Err(Error::invalid(format_args!("the gap {gap} is not a finite distance")))
        }
    };
    change(ctx, options, checked, |own| &mut own.gap)
}

/// Sets how many boxes estimates may visit, and how many a curve may leave without an arc.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_set_box_limit(
    ctx: *mut zs_context,
    options: *mut zs_options,
    limit: usize,
) -> zs_status {
    change(ctx, options, || Ok(Some(limit)), |own| &mut own.box_limit)
}

/// Sets the most polynomials that `zs_topology` accepts: 1,000 at first.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_set_curve_limit(
    ctx: *mut zs_context,
    options: *mut zs_options,
    limit: usize,
) -> zs_status {
    change(ctx, options, || Ok(Options::of(options).topology.with_curve_limit(limit)), |own| &mut own.topology)
}

/// Sets the highest total degree that `zs_topology` accepts: 48 at first.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_set_degree_limit(
    ctx: *mut zs_context,
    options: *mut zs_options,
    limit: usize,
) -> zs_status {
    change(ctx, options, || Ok(Options::of(options).topology.with_degree_limit(limit)), |own| &mut own.topology)
}

/// Sets the acceptable chance that a determinant or resultant is wrong: 2^-64 at first; 0 asks for a proof.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_set_failure_bound(
    ctx: *mut zs_context,
    options: *mut zs_options,
    bound: f64,
) -> zs_status {
    change(
        ctx,
        options,
        || EliminationOptions::new().with_failure_bound(bound).validate().map(|()| Some(bound)),
        |own| &mut own.failure_bound,
    )
}

/// Sets a ZS_NORMALIZATION, for curves by least squares.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_set_normalization(
    ctx: *mut zs_context,
    options: *mut zs_options,
    normalization: c_int,
) -> zs_status {
    change(ctx, options, || constant(&NORMALIZATIONS, normalization, "ZS_NORMALIZATION"), |own| &mut own.normalization)
}

/// Sets a ZS_INTERPOLATION, for determinants and resultants.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_set_interpolation(
    ctx: *mut zs_context,
    options: *mut zs_options,
    interpolation: c_int,
) -> zs_status {
    change(ctx, options, || constant(&INTERPOLATIONS, interpolation, "ZS_INTERPOLATION"), |own| &mut own.interpolation)
}

/// Sets a ZS_END_CONDITION, for estimates by bisection.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_set_end_condition(
    ctx: *mut zs_context,
    options: *mut zs_options,
    condition: c_int,
) -> zs_status {
    change(ctx, options, || constant(&END_CONDITIONS, condition, "ZS_END_CONDITION"), |own| &mut own.end_condition)
}

/// Sets a ZS_COMBINATION, for estimates by fat spheres.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_options_set_combination(
    ctx: *mut zs_context,
    options: *mut zs_options,
    combination: c_int,
) -> zs_status {
    change(ctx, options, || constant(&COMBINATIONS, combination, "ZS_COMBINATION"), |own| &mut own.combination)
}
