//! Encloses an implicit curve in circular arcs with widths, after Béla.
//!
//! Subdivision finds boxes in which the curve is regular, and proves that it lies close to one circle in each. Those
//! pieces are then put in order and covered by long arcs. Ordering and fitting are guesses: every width is proved
//! afterwards, against every piece, and so is the existence of the curve in every branch. Where the order is known, as
//! along the edge of a graph, the pieces form a [`PiecePath`]. `docs/curves.md` has the bounds.

mod arc;
mod chain;
mod circle;
mod cover;
mod crossing;
mod dependent;
mod enclosure;
#[cfg(test)]
mod exact;
mod existence;
mod fit;
mod isophote;
mod jet;
mod least_squares;
mod local_circle;
mod merge;
mod monotone;
mod options;
mod patch_map;
mod path;
mod precision;
mod rounded_domain;
mod shell;
mod spheres;
mod taylor_form;
mod walls;

pub use self::arc::{ArcCircle, FatArc};
pub use self::enclosure::{Branch, BranchEnd, CurveEnclosure};
use self::existence::{ExistenceProver, RunContent, part_of};
pub use self::isophote::isophote;
use self::local_circle::CurveEquations;
pub(crate) use self::monotone::{MonotoneTracer, Station, straight_path};
pub use self::options::{CurveMethod, CurveOptions, Normalization};
pub(crate) use self::patch_map::PatchMap;
pub(crate) use self::path::PiecePath;
pub(crate) use self::precision::{DRAWING_SHARE, Precision};
use self::rounded_domain::{Block, RoundedDomain};
use crate::arith::{Ball, Interval};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{Domain, Error, Point, Polynomial, Result, SolveOptions};

/// Subdivision in more dimensions than this is hopeless: a curve meets 2^n boxes at each corner.
const MAX_DIMENSION: usize = 16;

/// Fails unless there are as many polynomials as a curve in the domain needs, and the options suit it.
pub(crate) fn check_request(count: usize, domain: &Domain, options: &CurveOptions) -> Result<()> {
    let n = domain.bounds("a curve")?.len();
    if n < 2 || count + 1 != n {
        return Err(Error::invalid(format_args!(
            "a curve needs at least 2 variables and one polynomial fewer, not {n} and {count}"
        )));
    }
    options.check(n)
}

/// Encloses a curve by subdivision alone. The request has been checked.
pub(crate) fn subdivide(
    polys: &[&MPoly],
    domain: &Domain,
    options: &CurveOptions,
    budget: &Budget,
) -> Result<CurveEnclosure> {
    let n = domain.dimension();
    if n > MAX_DIMENSION {
        return Err(Error::too_large(format_args!("a curve has {n} variables; the limit is {MAX_DIMENSION}")));
    }
    let polys: Vec<MPoly> = polys.iter().map(|poly| poly.square_free(budget)).collect::<Result<_>>()?;
    let (finite, precision) = (dependent::settle(&polys, domain, budget)?, Precision::of(domain, options)?);
    if let Some(points) = finite {
        let boxes = points.iter().map(|point| box_around(point, &precision, budget));
        return Ok(CurveEnclosure::with_boxes(n, boxes.collect::<Result<_>>()?));
    }
    match n {
        2 => subdivide_in::<2>(&polys, domain, options, precision, budget),
        3 => subdivide_in::<3>(&polys, domain, options, precision, budget),
        4 => subdivide_in::<4>(&polys, domain, options, precision, budget),
        _ => subdivide_in::<MAX_DIMENSION>(&polys, domain, options, precision, budget),
    }
}

/// `N` is at least the number of variables. Coordinates beyond those are zero.
fn subdivide_in<const N: usize>(
    polys: &[MPoly],
    domain: &Domain,
    options: &CurveOptions,
    precision: Precision,
    budget: &Budget,
) -> Result<CurveEnclosure> {
    let (curve, region) =
        (&CurveEquations::<N>::new(polys, options, precision, budget)?, &RoundedDomain::new(domain, &precision));
    let root = &curve.monomials.expand(Block::around(region.corners, region.dimension, precision.tolerance), budget)?;
    let mut cover = cover::cover(curve, root.clone(), region, budget)?;
    let mut boxes = std::mem::take(&mut cover.boxes);
    if let [poly] = polys {
        let tested = budget.map(boxes, |cell| Ok(holds_point(poly, &cell, domain, budget)?.then_some(cell)))?;
        boxes = tested.into_iter().flatten().collect();
    }
    let runs = merge::merge(&cover.pieces, &chain::chain(&cover.pieces, budget)?, precision, budget)?;
    let prover = ExistenceProver { curve, root, region, domain, cover: &cover, budget };
    let (mut enclosure, mut real) = (CurveEnclosure::with_boxes(region.dimension, boxes), Vec::new());
    for (content, run) in budget.map(runs, |run| Ok((prover.content(&run.pieces)?, run)))? {
        match content {
            RunContent::Curve => real.push(run),
            RunContent::Points(points) => {
                for point in &points {
                    enclosure.push_box(box_around(point, &precision, budget)?);
                }
            }
        }
    }
    enclosure.push_runs(real, |point| region.depth(point), budget)?;
    Ok(enclosure)
}

/// Doubles around an exact point of the domain, none wider than [`Precision::point_width`].
pub(crate) fn box_around(point: &Point, precision: &Precision, budget: &Budget) -> Result<Vec<Interval>> {
    let (mut cell, mut bits) = (point.enclosure().to_vec(), f64::MANTISSA_DIGITS);
    while cell.iter().any(|side| side.width() > precision.point_width()) {
        budget.check()?;
        bits *= 2;
        cell = point.balls(bits, budget)?.iter().map(Ball::to_interval).collect();
    }
    Ok(cell)
}

/// Whether a plane curve has a point in the part of a box that is in the domain.
fn holds_point(curve: &MPoly, cell: &[Interval], domain: &Domain, budget: &Budget) -> Result<bool> {
    let Some(part) = part_of(domain, &[0, 1].map(|var| [cell[var].lo, cell[var].hi]))? else { return Ok(false) };
    let (bounds, mut signs) = (part.bounds("a box")?, Vec::new());
    for (x, y) in [&bounds[0].0, &bounds[0].1].into_iter().flat_map(|x| [(x, &bounds[1].0), (x, &bounds[1].1)]) {
        let corner = [x.clone(), y.clone()];
        let sides = part.slanted_facets().iter().map(|facet| facet.evaluate(&corner, budget));
        if sides.collect::<Result<Vec<_>>>()?.iter().all(|side| *side >= 0) {
            signs.push(curve.evaluate(&corner, budget)?.cmp0());
        }
    }
    if signs.iter().any(|&sign| sign.is_eq() || sign != signs[0]) {
        return Ok(true);
    }
    let found = solve_within(&[Polynomial::from_integral(curve.clone())], &part, &SolveOptions::new(), budget)?;
    Ok(!found.is_finite() || !found.roots().is_empty())
}
