//! How the tolerance is shared out, and the one length that covers all rounding in the geometry of arcs.

use crate::arith::rounding::relative;
use crate::{Error, Result};

/// The least tolerance that a caller may ask for, as a fraction of the largest coordinate.
pub(super) const FINEST: f64 = 1e-11;

/// The least tolerance of an inner step. The slack is then up to a tenth of it.
pub(super) const FINEST_INNER: f64 = 1e-12;

/// The share of the tolerance that a piece may use. The rest is for merging pieces into long arcs.
pub(super) const PIECE_SHARE: f64 = 0.3;

/// A drawing may stray from an arc by this fraction of its width. Widths leave that much of the tolerance unused.
pub(crate) const DRAWING_SHARE: f64 = 1.0 / 1024.0;

/// The roundings for each coordinate that the slack covers. No formula on circles takes a quarter of them.
const SLACK_ROUNDINGS: usize = 256;

/// A tolerance that doubles can keep, at some scale of the coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precision {
    /// The tolerance, cut down to the size of the coordinates.
    pub(super) tolerance: f64,
    /// A length that covers all rounding in the geometry of arcs.
    pub(super) slack: f64,
}

impl Precision {
    /// For coordinates up to `size`. It is an error if doubles cannot keep to the tolerance there.
    pub(crate) fn new(size: f64, dimension: usize, tolerance: f64) -> Result<Self> {
        Self::down_to(FINEST, size, dimension, tolerance)
    }

    /// Likewise, where the least tolerance is the fraction `finest` of the size.
    pub(super) fn down_to(finest: f64, size: f64, dimension: usize, tolerance: f64) -> Result<Self> {
        if !(1e-50..1e50).contains(&size) {
            return Err(Error::invalid(format_args!(
                "arcs are given in doubles, so the domain's size {size:e} must be from 1e-50 to 1e50"
            )));
        }
        if tolerance < finest * size {
            return Err(Error::too_large(format_args!(
                "the tolerance {tolerance:e} is too fine for doubles; with coordinates up to {size:e} the least is {:e}",
                finest * size
            )));
        }
        Ok(Self { tolerance: tolerance.min(size), slack: relative(SLACK_ROUNDINGS * dimension) * size })
    }

    /// The largest width of a piece.
    pub(super) fn piece_width(&self) -> f64 {
        PIECE_SHARE * self.tolerance
    }

    /// The largest width of an arc.
    pub(super) fn arc_width(&self) -> f64 {
        (1.0 - 2.0 * DRAWING_SHARE) * self.tolerance
    }

    /// The size of a feature that is better shown as a box than as arcs.
    pub(crate) fn speck(&self) -> f64 {
        self.tolerance / 8.0
    }

    /// How well a point must be known for an arc to end at it.
    pub(crate) fn point_width(&self) -> f64 {
        self.tolerance / 256.0
    }
}
