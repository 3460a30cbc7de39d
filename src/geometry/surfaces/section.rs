//! The intersection of two Bezier patches as two enclosures: one in space, and one in their four parameters.
//!
//! A path on a patch is longer than its path in the parameters by at least the patch's least rate of stretching. So a
//! tube in space about a fragment gives a tube about the fragment's parameters.

use super::arcs::{cover, point_at};
use super::fragment::{Fragment, PARAMETERS};
use super::layout::{Layout, joined};
use super::operand::{Patch, Rectangle};
use super::series::{INNER, TAIL_SLOPE, Track};
use super::task::Task;
use super::{SurfaceOptions, Vector, assembly, survey};
use crate::arith::rounding::safe;
use crate::context::Budget;
use crate::{BranchEnd, CurveEnclosure, Error, FatArc, Result, Surface};

/// The survey works to this share of the tolerance, which leaves its tubes thin in the parameters too.
const SURVEY_SHARE: f64 = 1.0 / 8.0;

/// The enclosure in the parameters, and that in space. It is undecided unless the patches are regular and cross cleanly.
pub(crate) fn enclose_section(patches: [&Surface; 2], tolerance: f64, budget: &Budget) -> Result<[CurveEnclosure; 2]> {
    let (options, mut found) = (SurfaceOptions::new(SURVEY_SHARE * tolerance), [4, 3].map(CurveEnclosure::of_graph));
    let Some(mut task) = Task::new(patches, &options, budget)? else { return Ok(found) };
    // No exact engine waits for small features here, so the survey need not part them as finely.
    task.lengths.grain = options.tolerance().min(1e-3 * task.lengths.size) / 32.0;
    let Layout { corners, paths, .. } = assembly::assemble(&task, survey::survey(&task)?)?;
    for path in paths {
        let ends = path.ends.map(|end| corners[end].site);
        let pieces = joined(&task, path.pieces, ends)?;
        let kinds = (path.ends[0] != path.ends[1]).then_some([BranchEnd::Boundary; 2]);
        let in_space = |piece: &Fragment| Ok((*piece.position(), piece.radius, tolerance));
        found[1].push_branch(arcs(&task, &pieces, kinds.is_none(), in_space)?, kinds);
        found[0]
            .push_branch(arcs(&task, &pieces, kinds.is_none(), |piece| in_parameters(&task, piece, tolerance))?, kinds);
    }
    Ok(found)
}

/// Arcs along some pieces. `view` gives the curve of a piece, the radius of its tube, and the greatest width.
fn arcs<const N: usize>(
    task: &Task,
    pieces: &[Fragment],
    is_closed: bool,
    view: impl Fn(&Fragment) -> Result<([Track; N], f64, f64)>,
) -> Result<Vec<FatArc>> {
    let (views, mut arcs) = (pieces.iter().map(view).collect::<Result<Vec<_>>>()?, Vec::new());
    for (index, &(mut curve, radius, most)) in views.iter().enumerate() {
        let (mut start, own_end) = (point_at(&curve, -1.0), point_at(&curve, 1.0));
        let next = views.get(index + 1).or(views.first().filter(|_| is_closed));
        let end = next.map_or(own_end, |next| point_at(&next.0, -1.0));
        for (track, shift) in curve.iter_mut().zip(&(end - own_end)) {
            *track = *track + Track::line(0.5 * shift, 0.5 * shift);
        }
        let (radius, first) = (safe(radius + (end - own_end).norm()), arcs.len());
        if !(radius <= 0.5 * most) {
            return Err(unsettled());
        }
        cover(task, &curve, [start, end], 0.97 * (most - radius), |arc| {
            let points = [&start, &arc.points[0], &arc.points[1]].map(|point| point.as_slice());
            arcs.push(FatArc::from_points(points, safe(radius + arc.distance)).allowing_for_circle());
            start = arc.points[1];
        })?;
        if arcs[first..].iter().any(|arc| arc.width() > most) {
            return Err(unsettled());
        }
        task.budget.reserve(256.0 * arcs.len() as f64, "the arcs of a curve")?;
    }
    Ok(arcs)
}

fn unsettled() -> Error {
    Error::undecided("a patch is too nearly singular along the curve")
}

/// The caller's parameters along a piece, which run from 0 to 1.
fn in_parameters(task: &Task, piece: &Fragment, tolerance: f64) -> Result<([Track; 4], f64, f64)> {
    let order = [usize::from(task.is_swapped), usize::from(!task.is_swapped)];
    let tracks = order.map(|which| [0, 1].map(|var| piece.tracks[PARAMETERS[which] + var]));
    // A path within the tube is less than twice as long as its chord.
    let length = 2.0 * (piece.radius + piece.miss);
    let rates = [0, 1].map(|k| rates_along(task.operands[order[k]].patch(0), tracks[k], length, 8));
    let [Some(first), Some(second)] = rates else { return Err(unsettled()) };
    let curve = std::array::from_fn(|k| tracks[k / 2][k % 2] * 0.5 + 0.5);
    Ok((curve, safe(0.5 * (length / first[0] + length / second[0])), 0.5 * tolerance / first[1]))
}

/// The least and the greatest rate at which a patch stretches, within a `length` in space of a curve on it.
fn rates_along(patch: &Patch, curve: [Track; 2], length: f64, halvings: u32) -> Option<[f64; 2]> {
    let sides = curve.map(|track| track.range());
    let margin = (0.125 * sides[0].radius().max(sides[1].radius())).max(1.0 / 256.0);
    let half = sides.map(|side| (side.radius() + margin) / INNER);
    let whole = patch.expand(Rectangle { centre: sides.map(|side| side.midpoint()), half }).ok().and_then(|position| {
        let tangents = [0, 1].map(|var| Vector::from(position.each_ref().map(|x| x.get([1 - var, var]))) / half[var]);
        let change = |var: usize| {
            Vector::from(position.each_ref().map(|x| x.variation(2)[var] + TAIL_SLOPE * x.error)).norm() / half[var]
        };
        let (change, greatest) = (safe((change(0).powi(2) + change(1).powi(2)).sqrt()), safe(largest_rate(tangents)));
        let least = tangents[0].cross(&tangents[1]).norm() / safe(greatest);
        (change <= 0.5 * least && length <= 0.5 * least * margin).then_some([least - change, greatest + change])
    });
    whole.or_else(|| {
        let on = |range| rates_along(patch, curve.map(|track| track.part(range)), length, halvings.checked_sub(1)?);
        let (lower, upper) = (on([-1.0, 0.0])?, on([0.0, 1.0])?);
        Some([lower[0].min(upper[0]), lower[1].max(upper[1])])
    })
}

/// The greater singular value of two columns.
fn largest_rate([a, b]: [Vector; 2]) -> f64 {
    let (mean, skew) = (0.5 * (a.norm_squared() + b.norm_squared()), 0.5 * (a.norm_squared() - b.norm_squared()));
    (mean + (skew * skew + a.dot(&b).powi(2)).sqrt()).sqrt()
}
