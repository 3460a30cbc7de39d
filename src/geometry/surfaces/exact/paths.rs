//! Joins the strands of all the charts into the edges of the intersection.

use std::collections::BTreeMap;

use super::super::Vector;
use super::super::assembly::{Chain, approaches};
use super::super::fragment::{Fragment, POSITION, Site};
use super::super::layout::{Corner, Layout, Path};
use super::super::series::{Track, WHOLE};
use super::super::task::Task;
use super::glue::{Glued, Part, Strand};
use super::trace::trace;
use super::trimmed::TrimmedGraph;
use crate::arith::rounding::{relative, safe};
use crate::{Interval, Result};

pub(super) fn lay_out(task: &Task, graphs: &[TrimmedGraph], glued: Glued) -> Result<Layout> {
    let Glued { strands, isolated, regions } = glued;
    let mut pieces = task
        .budget
        .map(strands.iter().collect(), |strand: &Strand| trace(task, &graphs[strand.edge.0], strand).map(Some))?;
    // End 2 k is the start of strand k, and end 2 k + 1 its end.
    let (vertex, mut ends_at) = (|end: usize| strands[end / 2].ends[end % 2], BTreeMap::<Part, Vec<usize>>::new());
    (0..2 * strands.len()).for_each(|end| ends_at.entry(vertex(end)).or_default().push(end));
    let outward = |end: usize| {
        let own = pieces[end / 2].as_ref().expect("none is taken yet");
        if end.is_multiple_of(2) { -own[0].direction(-1.0) } else { own[own.len() - 1].direction(1.0) }
    };
    let beside = |end: usize| {
        let own = pieces[end / 2].as_ref().expect("none is taken yet");
        task.with_footing(if end.is_multiple_of(2) { own[0].site(-0.99) } else { own[own.len() - 1].site(0.99) }, None)
    };
    // An edge runs on through a vertex that only the charts or the monotone pieces needed, unless its parameters jump.
    let mut partners = vec![None; 2 * strands.len()];
    for ends in ends_at.values() {
        if let [a, b] = ends[..]
            && strands[a / 2].contact == strands[b / 2].contact
            && !(outward(a).dot(&outward(b)) > -0.9)
            && !task.jumps(&beside(a)?, &beside(b)?)
        {
            (partners[a], partners[b]) = (Some(b), Some(a));
        }
    }

    let (mut layout, mut corners) = (Layout { needs_footing: true, ..Layout::default() }, BTreeMap::new());
    let mut corner = |layout: &mut Layout, (chart, index): Part| {
        if let std::collections::btree_map::Entry::Vacant(e) = corners.entry((chart, index)) {
            let (own, parameters) = (&graphs[chart].chart, &graphs[chart].graph.vertices[index].point);
            let site = own.site(parameters.enclosure())?;
            if !(site.miss <= 0.5 * task.lengths.tolerance) {
                return Err(task.stalled("doubles cannot place a vertex within the tolerance", site.position));
            }
            e.insert(layout.corners.len());
            layout.corners.push(Corner { site, radius: site.miss, point: own.lift(parameters)? });
        }
        Result::Ok(corners[&(chart, index)])
    };
    let mut bounding = BTreeMap::<Part, Vec<usize>>::new();
    for start in (0..partners.len()).filter(|&end| partners[end].is_none()).chain(0..partners.len()) {
        let (mut next, mut last, mut own) = (Some(start), start, Vec::new());
        while let Some(end) = next
            && let Some(strand) = pieces[end / 2].take()
        {
            if end % 2 == 0 {
                own.extend(strand)
            } else {
                own.extend(strand.iter().rev().map(Fragment::reversed))
            }
            (next, last) = (partners[end ^ 1], end ^ 1);
        }
        if !own.is_empty() {
            let ends = [corner(&mut layout, vertex(start))?, corner(&mut layout, vertex(last))?];
            strands[start / 2]
                .region
                .into_iter()
                .for_each(|region| bounding.entry(region).or_default().push(layout.paths.len()));
            layout.paths.push(Path { ends, contact: strands[start / 2].contact, pieces: visible(task, own) });
        }
    }
    isolated.into_iter().try_for_each(|vertex| corner(&mut layout, vertex).map(drop))?;
    for (root, faces) in regions {
        let sample = graphs[faces[0].0].graph.faces[faces[0].1].sample();
        let site = graphs[faces[0].0].chart.site(&sample.each_ref().map(Interval::from_rational))?;
        layout.regions.push((site, bounding.remove(&root).unwrap_or_default()));
    }
    if task.operands[0].spline().is_some() {
        check_embedded(task, graphs, &layout)?;
    }
    Ok(layout)
}

/// Takes the pieces that are too short for doubles into the others. An edge that has no others becomes a short way out
/// and back, so that its arcs still have three different points.
fn visible(task: &Task, pieces: Vec<Fragment>) -> Vec<Fragment> {
    let (mut first, mut kept, mut lost) = (pieces[0].clone(), Vec::<Fragment>::new(), 0.0);
    let shortest = relative(1024) * task.region.0.iter().fold(0.0f64, |most, side| most.max(side.magnitude()));
    let widen = |piece: &mut Fragment, radius: f64| piece.radius = piece.radius.max(radius);
    for mut piece in pieces {
        if piece.length() > shortest {
            widen(&mut piece, std::mem::take(&mut lost));
            kept.push(piece);
        } else {
            lost = safe(lost + 2.0 * (piece.to_ball().radius + piece.rounding()));
        }
    }
    if let Some(last) = kept.last_mut() {
        widen(last, lost);
        return kept;
    }
    let (start, step) = (first.at(-1.0), (task.lengths.tolerance / 32.0).min(64.0 * (shortest + lost)));
    (0..3).for_each(|axis| first.tracks[POSITION + axis] = Track::line(start[axis] + step, step));
    (first.radius, first.miss) = (safe(lost + 2.0 * shortest), safe(lost + 4.0 * step));
    vec![first.clone(), first.reversed()]
}

/// Fails if the intersection may pass twice through a point, at parameters of the carrier that were not glued. That
/// happens where a spline crosses itself, and at a seam that closes only up to rounding.
fn check_embedded(task: &Task, graphs: &[TrimmedGraph], layout: &Layout) -> Result<()> {
    let pole_side = |site: &Site| {
        let chart = &graphs[graphs.partition_point(|own| own.chart.index < site.spans[0])].chart;
        let is_beside = |&(var, side): &(usize, usize)| (site.local[0][var] - WHOLE[side]).abs() < 0.02;
        [(0, 0), (0, 1), (1, 0), (1, 1)]
            .into_iter()
            .filter(is_beside)
            .find_map(|(var, side)| chart.poles[var][side].as_ref())
    };
    let check = |a: &Site, b: &Site| {
        let are_neighbours = task.operands[0].are_neighbours((a.spans[0], a.local[0]), (b.spans[0], b.local[0]));
        match are_neighbours || pole_side(a).is_some() && pole_side(a) == pole_side(b) {
            true => Ok(()),
            false => Err(task.beyond_algebra("a surface comes within the tolerance of itself", a.position)),
        }
    };
    let on_piece = |piece: &Fragment, point: &Vector| piece.site(piece.nearest(point).0);
    let chains: Vec<_> = layout
        .paths
        .iter()
        .map(|path| Chain { pieces: path.pieces.clone(), is_closed: path.ends[0] == path.ends[1] })
        .collect();
    approaches(
        task,
        &chains,
        |a, b| a.radius + b.radius,
        |names, points| {
            let [a, b] = [0, 1].map(|k| on_piece(&chains[names[k].0].pieces[names[k].1], &points[k]));
            check(&a, &b)
        },
    )?;
    for (index, corner) in layout
        .corners
        .iter()
        .enumerate()
        .filter(|(index, _)| !layout.paths.iter().any(|path| path.ends.contains(index)))
    {
        task.budget.check()?;
        let on_paths =
            chains.iter().flat_map(|chain| &chain.pieces).map(|piece| on_piece(piece, &corner.site.position));
        for other in on_paths.chain(layout.corners[..index].iter().map(|own| own.site)) {
            if (other.position - corner.site.position).norm() <= other.miss + corner.radius {
                check(&corner.site, &other)?;
            }
        }
    }
    Ok(())
}
