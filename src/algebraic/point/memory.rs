//! What earlier questions found out about a point. It makes later ones quicker, and never changes an answer.

use std::cmp::Ordering;
use std::sync::Weak;

use super::Parametrized;
use super::source::PointData;
use crate::arith::Ball;
use crate::poly::{MPoly, RealRoot};

/// The lock around this is never held during a computation.
#[derive(Default)]
pub(super) struct Memory {
    /// The best balls so far, with their precision.
    pub(super) balls: Option<(u32, Vec<Ball>)>,
    pub(super) parametrized: Option<Parametrized>,
    pub(super) coordinates: Vec<Option<RealRoot>>,
    pub(super) signs: Recent<MPoly>,
    /// A weak reference keeps the other point's address from being used again.
    pub(super) comparisons: Recent<(Weak<PointData>, Axes)>,
}

/// The coordinate of each of two points that was compared, or `None` for equality of the whole.
pub(super) type Axes = Option<(usize, usize)>;

/// The latest answers to hard questions; older ones are dropped so that a point's size stays bounded.
pub(super) struct Recent<K>(Vec<(K, Ordering)>);

impl<K> Default for Recent<K> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K> Recent<K> {
    const CAPACITY: usize = 32;

    pub(super) fn find(&self, matches: impl Fn(&K) -> bool) -> Option<Ordering> {
        self.0.iter().rev().find(|(key, _)| matches(key)).map(|(_, answer)| *answer)
    }

    pub(super) fn keep(&mut self, key: K, answer: Ordering) {
        if self.0.len() == Self::CAPACITY {
            self.0.remove(0);
        }
        self.0.push((key, answer));
    }
}
