//! Searches an unbounded domain through finitely many boxes.
//!
//! Beyond a central box, each chart divides some variables by one of them, the pivot, and inverts the pivot. That map
//! is its own inverse. A real solution at infinity stalls the search, so the charts follow the system's degrees: those
//! of projective space where the total degrees are attained by pure powers, and else those of a product of lines.

use super::{Cell, Certified, Findings, encloses};
use crate::Result;
use crate::arith::Interval;
use crate::poly::{Exponents, MPoly};

/// Half the side of the central box. It is no round number, so that few roots of real input lie on a seam.
const CENTRAL: f64 = 1.6180339887;

/// A product of more lines than this has too many charts.
const MOST_LINES: usize = 8;

/// Variables that share the pivot's denominator.
struct Group {
    pivot: usize,
    members: std::ops::Range<usize>,
}

struct Chart(Vec<Group>);

impl Chart {
    fn transform(&self, poly: &MPoly) -> MPoly {
        let degree_in = |group: &Group, e: &[u32]| e[group.members.clone()].iter().sum::<u32>();
        let degrees: Vec<u32> =
            self.0.iter().map(|g| poly.terms().map(|(e, _)| degree_in(g, e)).max().unwrap_or(0)).collect();
        let moved = poly.terms().map(|(e, c)| {
            let mut image = Exponents::from_slice(e);
            self.0.iter().zip(&degrees).for_each(|(group, degree)| image[group.pivot] = degree - degree_in(group, e));
            (image, c.clone())
        });
        MPoly::from_terms(poly.vars(), moved)
    }

    fn map(&self, cell: &[Interval]) -> Cell {
        let mut image = Cell::from_slice(cell);
        for group in &self.0 {
            image[group.members.clone()].iter_mut().for_each(|side| *side = *side / cell[group.pivot]);
            image[group.pivot] = Interval::point(1.0) / cell[group.pivot];
        }
        image
    }

    fn bounds(&self, central: &[Interval]) -> Cell {
        let mut bounds = Cell::from_slice(central);
        for group in &self.0 {
            bounds[group.members.clone()].fill(Interval::new(-1.0, 1.0));
            bounds[group.pivot] = Interval::around(0.0, 1.0 / CENTRAL);
        }
        bounds
    }

    /// The root in the original variables, unless it may be at infinity.
    fn pull_back(&self, root: &Certified) -> Option<Certified> {
        let enclosure = self.map(&root.enclosure);
        let widened = |factor: f64| -> Cell {
            enclosure.iter().map(|side| side.hull(Interval::around(side.midpoint(), factor * side.width()))).collect()
        };
        let isolates =
            |cell: &Cell| cell.iter().all(|side| side.is_finite()) && encloses(&root.region, &self.map(cell));
        let region = [1e6, 1e3, 0.0].into_iter().map(widened).find(isolates)?;
        Some(Certified { enclosure, region })
    }
}

/// The boxes that cover an unbounded domain. They are numbered, and the central one comes last.
pub(super) struct Atlas {
    charts: Vec<Chart>,
    central: Cell,
}

impl Atlas {
    /// `None` if too many charts are needed.
    pub(super) fn new(polys: &[&MPoly], bounds: &[Interval]) -> Option<Self> {
        let n = bounds.len();
        let open: Vec<usize> = (0..n).filter(|&var| !bounds[var].is_finite()).collect();
        let has_pure_powers = |p: &&MPoly| (0..n).all(|var| p.degree_in(var) == p.degree() || p.degree_in(var) == 0);
        let mut charts: Vec<Chart> = if open.len() == n && (n > MOST_LINES || polys.iter().all(has_pure_powers)) {
            (0..n).map(|pivot| Chart(vec![Group { pivot, members: 0..n }])).collect()
        } else if open.len() <= MOST_LINES {
            let chosen = |subset: usize| open.iter().enumerate().filter(move |(bit, _)| subset >> bit & 1 == 1);
            let chart =
                |subset| Chart(chosen(subset).map(|(_, &pivot)| Group { pivot, members: pivot..pivot + 1 }).collect());
            (1..1 << open.len()).map(chart).collect()
        } else {
            return None;
        };
        charts.push(Chart(Vec::new()));
        let central =
            bounds.iter().map(|&side| if side.is_finite() { side } else { Interval::new(-CENTRAL, CENTRAL) }).collect();
        Some(Self { charts, central })
    }

    /// The equations and the box of a chart, unless the number is past the last one.
    pub(super) fn chart(&self, index: usize, polys: &[&MPoly]) -> Option<(Vec<MPoly>, Cell)> {
        let chart = self.charts.get(index)?;
        Some((polys.iter().map(|poly| chart.transform(poly)).collect(), chart.bounds(&self.central)))
    }

    /// Adds what was found in a chart to the findings in the original variables.
    pub(super) fn merge(&self, index: usize, local: Findings, findings: &mut Findings) {
        findings.add_work_of(&local);
        findings.stalled |= local.stalled;
        let chart = &self.charts[index];
        for cell in local.set_aside {
            let image = chart.map(&cell);
            findings.stalled |= !image.iter().all(|side| side.is_finite());
            findings.set_aside.push(image);
        }
        for root in local.roots {
            match if chart.0.is_empty() { Some(root) } else { chart.pull_back(&root) } {
                Some(root) => findings.add(root),
                None => findings.stalled = true,
            }
        }
    }
}

/// Adds to `findings` every root within `bounds`, of which some ends are infinite, or marks them stalled. `search_box`
/// does that for one bounded box and the polynomials that it is given.
pub(crate) fn search_unbounded(
    polys: &[&MPoly],
    bounds: &[Interval],
    search_box: impl Fn(&[&MPoly], &[Interval], &mut Findings) -> Result<()>,
    findings: &mut Findings,
) -> Result<()> {
    let Some(atlas) = Atlas::new(polys, bounds) else {
        findings.stalled = true;
        return Ok(());
    };
    let mut index = 0;
    while !findings.stalled
        && let Some((images, cell)) = atlas.chart(index, polys)
    {
        let mut local = Findings::default();
        search_box(&images.iter().collect::<Vec<_>>(), &cell, &mut local)?;
        atlas.merge(index, local, findings);
        index += 1;
    }
    Ok(())
}
