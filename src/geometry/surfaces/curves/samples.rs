//! The points of an edge by their arc length, and the places where it may not be smooth.

use super::super::Vector;
use super::super::fragment::{Fragment, Site};
use super::super::sites::Footing;
use super::super::task::Task;
use crate::Result;

/// The position, and then the parameters on each surface.
pub(super) type Values = [f64; 7];

/// The nodes and weights of Gauss's rule of order 16, on the positive half of [-1, 1].
const GAUSS: [[f64; 2]; 4] = [
    [0.1834346424956498, 0.362683783378362],
    [0.525532409916329, 0.3137066458778873],
    [0.7966664774136267, 0.2223810344533745],
    [0.9602898564975363, 0.1012285362903763],
];

/// A place on an edge, and how many derivatives are continuous there.
#[derive(Clone, Copy)]
pub(super) struct Break {
    pub(super) at: f64,
    pub(super) continuity: usize,
}

pub(super) struct Samples<'a> {
    task: &'a Task<'a>,
    pub(super) pieces: &'a [Fragment],
    pub(super) ends: [Vector; 2],
    /// The length before each piece, and then the whole length.
    starts: Vec<f64>,
    /// If the pieces lack the parameters on the second surface, a site of each piece that has them.
    hints: Vec<Site>,
    /// In rising order.
    pub(super) breaks: Vec<Break>,
}

/// The length of a piece from its start to a parameter.
fn length_to(piece: &Fragment, t: f64) -> f64 {
    let (middle, half) = (0.5 * (t - 1.0), 0.5 * (t + 1.0));
    let speed = |node: f64| piece.jet(middle + half * node)[1].norm();
    half * GAUSS.iter().map(|&[node, weight]| weight * (speed(node) + speed(-node))).sum::<f64>()
}

impl<'a> Samples<'a> {
    pub(super) fn new(
        task: &'a Task<'a>,
        pieces: &'a [Fragment],
        ends: [[f64; 3]; 2],
        needs_footing: bool,
    ) -> Result<Self> {
        let (mut starts, mut hints) = (vec![0.0], Vec::new());
        for piece in pieces {
            starts.push(starts[starts.len() - 1] + length_to(piece, 1.0));
            if needs_footing {
                hints.push(task.with_footing(piece.site(0.0), hints.last())?);
            }
        }
        let mut samples = Self { task, pieces, ends: ends.map(Vector::from), starts, hints, breaks: Vec::new() };
        samples.breaks = samples.find_breaks()?;
        Ok(samples)
    }

    pub(super) fn length(&self) -> f64 {
        self.starts[self.pieces.len()]
    }

    /// The index of a piece and its parameter.
    pub(super) fn locate(&self, length: f64) -> (usize, f64) {
        let index = self.starts[1..self.pieces.len()].partition_point(|&start| start <= length);
        let (piece, wanted) = (&self.pieces[index], length - self.starts[index]);
        let mut t = (2.0 * wanted / (self.starts[index + 1] - self.starts[index]) - 1.0).clamp(-1.0, 1.0);
        for _ in 0..8 {
            let step = (wanted - length_to(piece, t)) / piece.jet(t)[1].norm();
            t = if step.is_finite() { (t + step).clamp(-1.0, 1.0) } else { t };
            if step.abs() < 1e-7 {
                break;
            }
        }
        (index, t)
    }

    fn site(&self, index: usize, t: f64) -> Result<Site> {
        let (mut site, operands) = (self.pieces[index].site(t), &self.task.operands);
        // A piece that was moved or bridged has parameters that are only near, and need not meet those of the next piece.
        let is_loose = self.hints.is_empty() && site.miss > self.task.lengths.reach() / 16.0;
        for which in (0..2).filter(|&which| is_loose && operands[which].spline().is_some()) {
            let span = site.spans[which];
            site.local[which] =
                Footing::in_span(operands[which].patch(span), span, site.local[which], &site.position).local;
        }
        self.hints.get(index).map_or(Ok(site), |hint| self.task.with_footing(site, Some(hint)))
    }

    /// The values at an arc length, and the radius of the edge's tube there.
    pub(super) fn at(&self, length: f64) -> Result<(Values, f64)> {
        let (index, t) = self.locate(length);
        let site = self.site(index, t)?;
        let [[u, v], [r, s]] = [0, 1]
            .map(|k| self.task.operands[k].continued_parameters(site.spans[k], site.local[k]).unwrap_or_default());
        Ok(([site.position.x, site.position.y, site.position.z, u, v, r, s], self.pieces[index].radius))
    }

    /// The knots that the edge crosses, and its corners.
    fn find_breaks(&self) -> Result<Vec<Break>> {
        let continuity =
            |a: &Site, b: &Site| (0..2).filter_map(|k| self.task.operands[k].continuity(a.spans[k], b.spans[k])).min();
        let (mut breaks, mut before) = (Vec::new(), None::<Site>);
        for (index, piece) in self.pieces.iter().enumerate() {
            self.task.budget.check()?;
            let [mut first, last] = [self.site(index, -0.999)?, self.site(index, 0.999)?];
            if let Some(before) = before {
                let is_corner = self.pieces[index - 1].direction(1.0).cross(&piece.direction(-1.0)).norm() > 1e-4;
                let continuity = if is_corner { Some(0) } else { continuity(&before, &first) };
                breaks.extend(continuity.map(|continuity| Break { at: self.starts[index], continuity }));
            }
            let mut from = -0.999;
            // Only a piece that lacks its parameters crosses knots. A few are enough to find, as the fit can do without.
            for _ in 0..8 {
                if first.spans == last.spans {
                    break;
                }
                let (mut to, mut beyond) = (0.999, last);
                for _ in 0..36 {
                    let (middle, site) = (0.5 * (from + to), self.site(index, 0.5 * (from + to))?);
                    if site.spans == first.spans { from = middle } else { (to, beyond) = (middle, site) }
                }
                let at = self.starts[index] + length_to(piece, to);
                breaks.extend(continuity(&first, &beyond).map(|continuity| Break { at, continuity }));
                (from, first) = (to, beyond);
            }
            before = Some(last);
        }
        Ok(breaks)
    }
}
