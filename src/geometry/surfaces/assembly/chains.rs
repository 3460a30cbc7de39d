//! Links pieces that run end to end into chains.

use super::super::fragment::{Fragment, LEVEL, around};
use super::super::layout::{Corner, Layout, Path};
use super::super::task::Task;
use super::approach::neighbours;
use crate::{EdgeContact, Result};

/// Pieces in order, each of which starts about where the one before it ends. All have the same contact.
pub(crate) struct Chain {
    pub(crate) pieces: Vec<Fragment>,
    pub(crate) is_closed: bool,
}

impl Chain {
    pub(super) fn contact(&self) -> EdgeContact {
        self.pieces[0].contact
    }

    /// The piece at the start, for 0, or at the end, for 1, and its parameter there.
    pub(super) fn end(&self, end: usize) -> (&Fragment, f64) {
        if end == 0 { (&self.pieces[0], -1.0) } else { (&self.pieces[self.pieces.len() - 1], 1.0) }
    }

    /// The place of the piece that follows one.
    pub(super) fn after(&self, place: usize) -> Option<usize> {
        (self.is_closed || place + 1 < self.pieces.len()).then(|| (place + 1) % self.pieces.len())
    }

    /// Whether the chain is no more than the shape that the gap gives to a singular point.
    ///
    /// Its *slenderness* is its length in units of its thickness. Around a crossing or a touching point, that is a small
    /// number. Where the surfaces part more slowly one way than the other, as at a cusp, the near points form a tangent
    /// strip that *fades*: it ends because the distance grows, and not at a border.
    pub(super) fn is_minor(&self, task: &Task) -> bool {
        let (gap, ends) = (task.lengths.gap, [0, 1].map(|end| self.end(end)));
        let is_cut_off = [0, 1].map(|end| !self.is_closed && ends[end].0.is_cut_off[end]);
        let length: f64 = self.pieces.iter().map(Fragment::length).sum();
        let slenderness: f64 = self.pieces.iter().map(|piece| piece.length() / piece.thickness).sum();
        let fades = |end: usize| {
            !self.is_closed && !is_cut_off[end] && ends[end].0.tracks[LEVEL].at(ends[end].1).abs() >= gap / 32.0
        };
        let is_free = !self.is_closed && is_cut_off == [false; 2];
        let is_sloping = || {
            let is_off = |piece: &Fragment, t: f64, share: f64| piece.tracks[LEVEL].at(t).abs() >= share * gap;
            let off = |piece: &Fragment| {
                [-0.75, -0.25, 0.25, 0.75].iter().filter(|&&t| is_off(piece, t, 1.0 / 32.0)).count() as f64
            };
            let sloping: f64 = self.pieces.iter().map(|piece| 0.25 * off(piece) * piece.length()).sum();
            ends.iter().all(|&(piece, t)| is_off(piece, t, 0.2)) && sloping >= 0.3 * length
        };
        match self.contact() {
            _ if length <= 8.0 * gap => true,
            _ if is_cut_off == [true; 2] => false,
            // A curve that only touches a border from outside is near it for about this length.
            EdgeContact::Transversal if is_free && self.pieces.iter().all(|piece| piece.hugs_border) => {
                slenderness <= 16.0 || length * length <= 64.0 * gap * task.lengths.size
            }
            EdgeContact::Transversal => slenderness <= 16.0,
            // A true tangent edge is level along most of its length, and the strip about a tacnode is not.
            EdgeContact::Tangent if fades(0) && fades(1) && slenderness <= 1024.0 && is_sloping() => true,
            EdgeContact::Tangent if fades(0) || fades(1) => {
                slenderness <= 128.0 || length * length <= 64.0 * gap * task.lengths.size
            }
            _ => slenderness <= 3.0,
        }
    }

    /// Whether two crossing curves are so close that the surfaces hardly part between them. A thickness is half the gap
    /// over the slope, so the ridge between them is then at most about twice the gap.
    pub(super) fn runs_beside(&self, other: &Self) -> bool {
        let is_beside = |piece: &Fragment| {
            other.pieces.iter().any(|own| own.nearest(&piece.at(0.0)).1 <= 16.0 * piece.thickness.max(own.thickness))
        };
        [self, other].iter().all(|own| own.contact() == EdgeContact::Transversal) && self.pieces.iter().all(is_beside)
    }

    /// Adds the chain to a layout, between two corners unless it is closed. It becomes several paths if parameters jump
    /// along it, so that each has continuous ones. `corner` makes a corner at the start of a piece.
    pub(super) fn lay_out(
        mut self,
        ends: [usize; 2],
        task: &Task,
        layout: &mut Layout,
        corner: impl Fn(&Fragment) -> Corner,
    ) {
        let jumps = |a: &Fragment, b: &Fragment| task.jumps(&a.site(1.0), &b.site(-1.0));
        let add_corner = |layout: &mut Layout, piece: &Fragment| {
            layout.corners.push(corner(piece));
            layout.corners.len() - 1
        };
        let [mut from, mut last] = ends;
        if self.is_closed {
            let count = self.pieces.len();
            match (0..count).find(|&place| jumps(&self.pieces[(place + count - 1) % count], &self.pieces[place])) {
                Some(place) => self.pieces.rotate_left(place),
                None => {
                    // The middle of the longest piece is clear of the knots that end pieces.
                    let lengths = self.pieces.iter().map(Fragment::length).enumerate();
                    self.cut(lengths.max_by(|a, b| a.1.total_cmp(&b.1)).expect("a chain has pieces").0, 0.0, task);
                }
            }
            from = add_corner(layout, &self.pieces[0]);
            last = from;
        }
        while !self.pieces.is_empty() {
            let count = 1 + self.pieces.windows(2).take_while(|pair| !jumps(&pair[0], &pair[1])).count();
            let (contact, rest) = (self.contact(), self.pieces.split_off(count));
            let to = rest.first().map_or(last, |piece| add_corner(layout, piece));
            layout.paths.push(Path { ends: [from, to], contact, pieces: std::mem::replace(&mut self.pieces, rest) });
            from = to;
        }
    }

    /// Cuts the chain at a parameter of one of its pieces. A closed chain opens, and an open one gives up its tail.
    pub(super) fn cut(&mut self, place: usize, t: f64, task: &Task) -> Option<Self> {
        let halves = [[-1.0, t], [t, 1.0]].map(|range| self.pieces[place].part(range));
        let is_stub = halves.each_ref().map(|half| super::weld::is_crumb(task, half));
        let mut tail = match is_stub {
            [false, false] => {
                self.pieces.splice(place..=place, halves);
                self.pieces.split_off(place + 1)
            }
            _ => self.pieces.split_off(place + usize::from(is_stub[1])),
        };
        if self.is_closed || self.pieces.is_empty() {
            tail.append(&mut self.pieces);
            (self.pieces, self.is_closed) = (tail, false);
            return None;
        }
        (!tail.is_empty()).then_some(Self { pieces: tail, is_closed: false })
    }
}

/// Two ends are linked if each is the other's nearest among those that lead on from it.
pub(super) fn link(task: &Task, pieces: Vec<Fragment>) -> Result<Vec<Chain>> {
    let lengths = &task.lengths;
    // End 2 k is the start of piece k, and end 2 k + 1 its end.
    let (piece, parameter) =
        (|end: usize| &pieces[end / 2], |end: usize| if end.is_multiple_of(2) { -1.0 } else { 1.0 });
    let ends: Vec<_> = (0..2 * pieces.len())
        .map(|end| (piece(end).at(parameter(end)), piece(end).direction(parameter(end)) * parameter(end)))
        .collect();
    let reach =
        |end: usize| if lengths.is_exact() { 6.0 * lengths.grain } else { piece(end).thickness.max(6.0 * lengths.gap) };
    let leads_on = |a: usize, b: usize| {
        let (distance, turn) = ((ends[a].0 - ends[b].0).norm(), -ends[a].1.dot(&ends[b].1));
        let fits = match lengths.is_exact() {
            // The curve may turn sharply at a crease.
            true => {
                a % 2 != b % 2
                    && turn > -0.9
                    && task.are_neighbours(&piece(a).site(parameter(a)), &piece(b).site(parameter(b)))
            }
            false => turn > 0.5 && piece(a).contact == piece(b).contact,
        };
        (fits && a / 2 != b / 2 && distance <= reach(a).max(reach(b))).then_some(distance)
    };
    let beside = neighbours(task, ends.iter().enumerate().map(|(end, own)| around(&own.0, reach(end))))?;
    let mut pairs = Vec::new();
    for (a, others) in beside.iter().enumerate() {
        pairs.extend(others.iter().filter(|&&b| b > a).filter_map(|&b| Some((leads_on(a, b)?, a, b))));
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut partner = vec![None; ends.len()];
    for (_, a, b) in pairs {
        if partner[a].is_none() && partner[b].is_none() {
            (partner[a], partner[b]) = (Some(b), Some(a));
        }
    }
    // Open chains come first, and from a piece's start if they can, so that pieces keep their direction.
    let free = |parity: usize| (parity..ends.len()).step_by(2).filter(|&end| partner[end].is_none());
    let starts: Vec<usize> = free(0).chain(free(1)).chain((0..ends.len()).step_by(2)).collect();
    let mut pieces: Vec<_> = pieces.into_iter().map(Some).collect();
    let mut chains = Vec::new();
    for start in starts {
        let (mut next, mut own) = (Some(start), Vec::new());
        while let Some(end) = next
            && let Some(piece) = pieces[end / 2].take()
        {
            own.push(if end % 2 == 0 { piece } else { piece.reversed() });
            next = partner[end ^ 1];
        }
        if !own.is_empty() {
            chains.push(Chain { pieces: own, is_closed: next.is_some() });
        }
    }
    Ok(chains)
}
