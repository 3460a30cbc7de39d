//! Encloses an implicit curve in circular arcs with widths, after Béla.
//!
//! Subdivision finds boxes in which the curve is regular, and proves that it lies close to one circle in each. Those
//! pieces are then put in order and covered by long arcs. Ordering and fitting are guesses: every width is proved
//! afterwards, against every piece. `docs/curves.md` has the bounds.

mod arc;
mod chain;
mod circle;
mod cover;
mod enclosure;
mod form;
mod jet;
mod least_squares;
mod median;
mod merge;
mod options;
mod patch_map;
mod region;
mod shell;

use rug::Rational;

pub use self::arc::{ArcCircle, FatArc};
pub use self::enclosure::{Branch, BranchEnd, CurveEnclosure};
pub use self::options::{CurveMethod, CurveOptions, Normalization};
pub(crate) use self::patch_map::Chart;
use self::region::Region;
use crate::arith::Interval;
use crate::context::Budget;
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{Context, Domain, Error, Polynomial, Result, SolveOptions};

/// Subdivision in more dimensions than this is hopeless: a curve meets 2^n boxes at each corner.
const MAX_DIMENSION: usize = 16;

/// Arcs with widths, and small boxes, that provably hold the whole curve of n - 1 polynomials in n variables within a
/// bounded domain.
///
/// ```
/// use zeroset::{Context, CurveOptions, Domain, Polynomial, enclose_curve};
///
/// let ellipse = Polynomial::parse("x^2 + 4*y^2 - 1", &["x", "y"])?;
/// let domain = Domain::from_bounds([(-2, 2), (-2, 2)])?;
/// let curve = enclose_curve(&[ellipse], &domain, &CurveOptions::new(1e-4), &Context::new())?;
/// assert!(curve.branches().len() == 1 && curve.branches()[0].is_closed());
/// assert!(curve.arcs().iter().any(|arc| arc.distance(&[0.6, 0.4]) <= arc.width()));
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn enclose_curve(
    polys: &[Polynomial],
    domain: &Domain,
    options: &CurveOptions,
    ctx: &Context,
) -> Result<CurveEnclosure> {
    let budget = &ctx.budget();
    Polynomial::check_system(polys, domain.dimension(), budget)?;
    enclose(
        polys.iter().map(Polynomial::numerator),
        &domain.bounds("a curve")?,
        domain.slanted_facets(),
        options,
        budget,
    )
}

/// The curve on a surface in space along which its normal makes the angle with the given cosine, or the supplement of
/// that angle, with a direction of light.
pub fn isophote(
    surface: &Polynomial,
    light: &[Rational; 3],
    cosine: &Rational,
    domain: &Domain,
    options: &CurveOptions,
    ctx: &Context,
) -> Result<CurveEnclosure> {
    surface.check_count(3, "coordinates of the light")?;
    let length: Rational = light.iter().map(|x| x.clone().square()).sum();
    if length == 0 || *cosine.as_abs() > 1 {
        return Err(Error::invalid("an isophote needs a direction that is not zero, and a cosine from -1 to 1"));
    }
    let (mut along, mut norm) = (Polynomial::constant(3, 0), Polynomial::constant(3, 0));
    let surface = surface.square_free(ctx)?;
    for (var, component) in light.iter().enumerate() {
        let slope = surface.derivative(var)?;
        (along, norm) = (along + slope.scale(component), norm + slope.multiply(&slope, ctx)?);
    }
    let cone = along.multiply(&along, ctx)? - norm.scale(&(length * cosine.clone().square()));
    enclose_curve(&[surface, cone], domain, options, ctx)
}

/// Encloses the curve within a box and where no linear `facet` is negative.
pub(crate) fn enclose<'a>(
    polys: impl ExactSizeIterator<Item = &'a MPoly>,
    bounds: &[(Rational, Rational)],
    facets: &[MPoly],
    options: &CurveOptions,
    budget: &Budget,
) -> Result<CurveEnclosure> {
    let n = bounds.len();
    if n < 2 || polys.len() + 1 != n {
        let count = polys.len();
        return Err(Error::invalid(format_args!(
            "a curve needs at least 2 variables and one polynomial fewer, not {n} and {count}"
        )));
    }
    options.check(n)?;
    let polys: Vec<MPoly> = polys.map(|poly| poly.square_free(budget)).collect::<Result<_>>()?;
    refuse_surface(&polys, bounds, facets, budget)?;
    match n {
        2 => enclose_in::<2>(&polys, bounds, facets, options, budget),
        3 => enclose_in::<3>(&polys, bounds, facets, options, budget),
        4 => enclose_in::<4>(&polys, bounds, facets, options, budget),
        5..=MAX_DIMENSION => enclose_in::<MAX_DIMENSION>(&polys, bounds, facets, options, budget),
        _ => Err(Error::too_large(format_args!("a curve has {n} variables; the limit is {MAX_DIMENSION}"))),
    }
}

/// `N` is at least the number of variables. Coordinates beyond those are zero.
fn enclose_in<const N: usize>(
    polys: &[MPoly],
    bounds: &[(Rational, Rational)],
    facets: &[MPoly],
    options: &CurveOptions,
    budget: &Budget,
) -> Result<CurveEnclosure> {
    let region = Region::<N>::new(bounds, facets, options.tolerance())?;
    let (pieces, mut boxes) = cover::cover(polys, &region, options, budget)?;
    if let [curve] = polys {
        let tested = budget.map(boxes, |cell| Ok(holds_point(curve, &cell, bounds, budget)?.then_some(cell)))?;
        boxes = tested.into_iter().flatten().collect();
    }
    let chains = chain::chain(&pieces, budget)?;
    let runs = merge::merge(&pieces, &chains, options.tolerance(), region.slack, budget)?;
    CurveEnclosure::assemble(bounds.len(), runs, boxes, |point| region.depth(point), budget)
}

/// Whether a plane curve has a point in the part of a box that is within the bounds.
fn holds_point(curve: &MPoly, cell: &[Interval], bounds: &[(Rational, Rational)], budget: &Budget) -> Result<bool> {
    let exact = |x: f64| Rational::from_f64(x).expect("boxes are finite");
    let side =
        |var: usize| [exact(cell[var].lo).max(bounds[var].0.clone()), exact(cell[var].hi).min(bounds[var].1.clone())];
    let (across, up) = (side(0), side(1));
    if across[0] > across[1] || up[0] > up[1] {
        return Ok(false);
    }
    let sign =
        |corner: usize| Ok(curve.evaluate(&[across[corner / 2].clone(), up[corner % 2].clone()], budget)?.cmp0());
    let signs = (0..4).map(sign).collect::<Result<Vec<_>>>()?;
    if signs.iter().any(|&sign| sign.is_eq() || sign != signs[0]) {
        return Ok(true);
    }
    let part = Domain::from_bounds([across, up].map(<(Rational, Rational)>::from))?;
    let found = solve_within(&[Polynomial::from_integral(curve.clone())], &part, &SolveOptions::new(), budget)?;
    Ok(!found.is_finite() || !found.roots().is_empty())
}

/// Fails if the equations are too few, or share a factor that has a smooth real point in the domain. Other sets of more
/// than one dimension run into the limit on boxes.
fn refuse_surface(polys: &[MPoly], bounds: &[(Rational, Rational)], facets: &[MPoly], budget: &Budget) -> Result<()> {
    let refusal =
        |reason| Err(Error::invalid(format_args!("the solutions are a surface or more, not a curve: {reason}")));
    if polys.iter().any(MPoly::is_zero) {
        return refusal("a polynomial is zero");
    }
    let n = bounds.len();
    let shared = if n > 2 { MPoly::gcd_of(n, polys, budget)? } else { return Ok(()) };
    if shared.is_constant() {
        return Ok(());
    }
    let system = [Polynomial::from_integral(shared.clone())];
    for witness in solve_within(
        &system,
        &Domain::from_bounds(bounds.to_vec())?.cut_by(facets.to_vec()),
        &SolveOptions::new(),
        budget,
    )?
    .witnesses()
    {
        for var in 0..n {
            if witness.sign_of(&shared.derivative(var), budget)?.is_ne() {
                return refusal("the polynomials have a common factor");
            }
        }
    }
    Ok(())
}
