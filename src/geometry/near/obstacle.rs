//! What the sweep along a curve asks of the other object, and the distances at which it asks.
//!
//! All lengths here are in gaps. The promises leave the distances between 1/2 and 1 free, and each level below has room
//! on both sides. So every question has an answer that doubles can prove, as long as rounding is well below that room.

use super::piece::Piece;
use super::vector::Vector;
use crate::context::Budget;
use crate::{Error, Result};

/// A point that is left out of every stretch is proved farther than `clear`, and one within `seed` starts a stretch.
pub(super) const SEARCH_LEVELS: Levels = Levels { clear: 0.66, seed: 0.79 };

/// A stretch ends where the distance is about in this range.
pub(super) const RIM: [f64; 2] = [0.84, 0.9];

/// Every point of a stretch is proved to be within this. The rest covers the rounding of the unit of length.
pub(super) const COVERED: f64 = 0.999;

/// How accurately guesses are made.
pub(super) const ACCURACY: f64 = 1.0 / 512.0;

/// Where a proof fails and rounding is above this, smaller pieces would not help.
const MOST_ROUNDING: f64 = 0.03;

/// How many pieces one search, or the growth of one stretch, may look at.
const MOST_STEPS: usize = 200_000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Levels {
    pub(super) clear: f64,
    pub(super) seed: f64,
}

/// A parameter of a span, and a guess of the nearest point of the other object.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample<Foot> {
    pub(super) t: f64,
    pub(super) distance: f64,
    pub(super) foot: Foot,
}

/// The object whose distance from the curve is asked for. A `span` is a whole span of the curve.
pub(super) trait Obstacle {
    /// Says where a point of this object is.
    type Foot: Copy;

    /// A guess of the nearest point, found from a `start` nearby, and the vector from it to `point`.
    fn project(&mut self, point: Vector, start: Self::Foot) -> (Self::Foot, Vector);

    /// Finds a sample at most about `levels.seed` away, or proves that the whole range is beyond `levels.clear`.
    fn search(
        &mut self,
        span: &Piece,
        range: [f64; 2],
        levels: Levels,
        budget: &Budget,
    ) -> Result<Option<Sample<Self::Foot>>>;

    /// Tries to prove that a whole piece is within [`COVERED`], given the feet of its ends.
    fn covers(&mut self, piece: &Piece, feet: [Self::Foot; 2]) -> Result<bool>;

    /// An upper bound on the distance of a tiny piece, given its foot.
    fn farthest(&mut self, piece: &Piece, foot: Self::Foot) -> f64;
}

/// Counts the steps of a loop that subdivides.
#[derive(Default)]
pub(super) struct Steps(usize);

impl Steps {
    pub(super) fn take(&mut self, budget: &Budget) -> Result<()> {
        self.0 += 1;
        if self.0 > MOST_STEPS {
            return Err(Error::undecided(
                "doubles could not settle where the curve is within the gap; the gap may be too small for these objects",
            ));
        }
        budget.check()
    }
}

/// Refuses to go on subdividing where rounding is what stands in the way.
pub(super) fn check_rounding(error: f64) -> Result<()> {
    if error <= MOST_ROUNDING { Ok(()) } else { Err(gap_too_small()) }
}

#[cold]
pub(super) fn gap_too_small() -> Error {
    Error::undecided("the gap is too small for doubles at the size of these coordinates and parameters")
}

/// The two halves of a range, unless doubles cannot divide it.
pub(super) fn bisected([start, end]: [f64; 2]) -> Result<[[f64; 2]; 2]> {
    let middle = 0.5 * (start + end);
    if start < middle && middle < end { Ok([[start, middle], [middle, end]]) } else { Err(gap_too_small()) }
}

/// The parameter at a fraction of a range.
pub(super) fn within([start, end]: [f64; 2], fraction: f64) -> f64 {
    ((1.0 - fraction) * start + fraction * end).clamp(start, end)
}

/// A guess of the nearest point in a range, by Newton's method for a zero of the distance, from a parameter `t`.
pub(super) fn descend<O: Obstacle>(
    obstacle: &mut O,
    span: &Piece,
    [start, end]: [f64; 2],
    mut t: f64,
    foot: O::Foot,
) -> Sample<O::Foot> {
    const MOST_ITERATIONS: usize = 12;
    let mut best = Sample { t, distance: f64::INFINITY, foot };
    for _ in 0..MOST_ITERATIONS {
        let here = span.evaluate([t, 0.0]);
        let (foot, offset) = obstacle.project(here.point, best.foot);
        let distance = offset.length();
        if distance >= best.distance || distance.is_nan() {
            break;
        }
        best = Sample { t, distance, foot };
        t = (t - distance * distance / offset.dot(here.tangents[0])).clamp(start, end);
        if distance <= ACCURACY || t == best.t || t.is_nan() {
            break;
        }
    }
    best
}
