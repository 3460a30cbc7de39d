//! The parts of a track's range on which it may be, or must be, above a level.

use smallvec::{SmallVec, smallvec};

use super::Track;

/// The ends of a stretch of a variable.
pub(crate) type Range = [f64; 2];

pub(crate) const WHOLE: Range = [-1.0, 1.0];

/// A stretch is no longer halved below this length. Whatever is undecided on it counts as possible.
const SHORTEST: f64 = 1.0 / 4096.0;

/// Disjoint closed stretches, in rising order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ranges(SmallVec<[Range; 2]>);

impl Ranges {
    pub(crate) fn of(range: Range) -> Self {
        Self(smallvec![range])
    }

    pub(crate) fn parts(&self) -> &[Range] {
        &self.0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn hull(&self) -> Option<Range> {
        Some([self.0.first()?[0], self.0.last()?[1]])
    }

    /// Appends a stretch that starts at or after the end of the last.
    fn push(&mut self, [from, to]: Range) {
        match self.0.last_mut() {
            Some(last) if last[1] >= from => last[1] = to,
            _ => self.0.push([from, to]),
        }
    }

    /// The closure of what is left when `other` is taken away.
    pub(crate) fn without(&self, other: &Self) -> Self {
        let mut rest = Self::default();
        for &[mut from, to] in &self.0 {
            let mut is_whole = true;
            for cut in &other.0 {
                if cut[1] >= from && cut[0] <= to {
                    if cut[0] > from {
                        rest.push([from, cut[0]]);
                    }
                    (from, is_whole) = (cut[1], false);
                }
            }
            if from < to || is_whole {
                rest.push([from, to]);
            }
        }
        rest
    }

    /// Stretches on all of which the function is at least `level`.
    pub(crate) fn surely_above(&self, track: &Track, level: f64) -> Self {
        self.without(&self.possibly_above(&-*track, -level))
    }

    /// Stretches that hold every point of these at which the function is at least `level`.
    pub(crate) fn possibly_above(&self, track: &Track, level: f64) -> Self {
        let spread = track.norm() - track.terms[0].abs();
        if track.terms[0] - spread > level {
            return self.clone();
        }
        let mut kept = Self::default();
        if track.terms[0] + spread + track.value_error() < level {
            return kept;
        }
        let mut waiting: SmallVec<[Range; 16]> = self.0.iter().rev().copied().collect();
        while let Some([from, to]) = waiting.pop() {
            let part = track.part([from, to]);
            let values = part.range();
            if values.hi < level {
                continue;
            }
            if values.lo >= level || values.width() <= 4.0 * part.error || !values.is_finite() {
                kept.push([from, to]);
            } else if let Some(slope) = part.derivative().range().sign() {
                // The part's polynomial is monotone, and within its error of the function.
                let (high, low) = if slope.is_gt() { (to, from) } else { (from, to) };
                if let Some(end) = last_above(track, level - 2.0 * part.error, high, low) {
                    kept.push([high.min(end), high.max(end)]);
                }
            } else if to - from > SHORTEST {
                let middle = 0.5 * (from + to);
                waiting.extend([[middle, to], [from, middle]]);
            } else {
                kept.push([from, to]);
            }
        }
        kept
    }
}

/// For a track that falls from `high` to `low`: a point beyond which it is below the level, or `None` if all of it is.
fn last_above(track: &Track, level: f64, mut high: f64, mut low: f64) -> Option<f64> {
    let error = track.value_error();
    let is_below = |value: f64| value < level - 2.0 * error;
    if is_below(track.at(high)) {
        return None;
    }
    if !is_below(track.at(low)) {
        return Some(low);
    }
    // Newton's method aims a little below the level, so that it ends on the side that is proved.
    let (aim, mut t) = (level - 4.0 * error, 0.5 * (high + low));
    for _ in 0..60 {
        let (value, slope) = track.with_slope(t);
        *(if is_below(value) { &mut low } else { &mut high }) = t;
        if (value - aim).abs() < error {
            break;
        }
        let next = t - (value - aim) / slope;
        t = if (next - high) * (next - low) < 0.0 { next } else { 0.5 * (high + low) };
    }
    Some(low)
}
