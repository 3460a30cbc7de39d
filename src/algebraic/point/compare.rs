//! Equality and order of points that may come from different systems.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use super::memory::Axes;
use super::{Point, Source, System};
use crate::Result;
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::filter::meets;

impl Point {
    pub(crate) fn lexicographic_order(&self, other: &Self, budget: &Budget) -> Result<Ordering> {
        // Equality of whole points is cheaper to prove than equality of each coordinate.
        for axis in 0..if self.is_same(other, budget)? { 0 } else { self.dimension() } {
            let order = self.order(axis, other, axis, budget)?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(Ordering::Equal)
    }

    /// Answers from either point's memory, or else by `decide`, and remembers.
    fn remembered(&self, other: &Self, axes: Axes, decide: impl FnOnce() -> Result<Ordering>) -> Result<Ordering> {
        let reversed = axes.map(|(a, b)| (b, a));
        let recall = |a: &Self, b: &Self, axes| {
            a.memory().comparisons.find(|key| key.0.as_ptr() == Arc::as_ptr(&b.0) && key.1 == axes)
        };
        if let Some(order) = recall(self, other, axes).or_else(|| recall(other, self, reversed).map(Ordering::reverse))
        {
            return Ok(order);
        }
        let order = decide()?;
        self.memory().comparisons.keep((Arc::downgrade(&other.0), axes), order);
        other.memory().comparisons.keep((Arc::downgrade(&self.0), reversed), order.reverse());
        Ok(order)
    }

    pub(crate) fn is_same(&self, other: &Self, budget: &Budget) -> Result<bool> {
        self.check_dimensions(other)?;
        if Arc::ptr_eq(&self.0, &other.0) || !meets(self.enclosure(), other.enclosure()) {
            return Ok(Arc::ptr_eq(&self.0, &other.0));
        }
        if let (Source::Deferred(_), _) | (_, Source::Deferred(_)) = (&self.0.source, &other.0.source) {
            return self.built(budget)?.is_same(other.built(budget)?, budget);
        }
        for axis in 0..self.dimension() {
            if self.polished_order(axis, other, axis, budget)?.is_some() {
                return Ok(false);
            }
        }
        let decide = || match (&self.0.source, &other.0.source) {
            (_, Source::Regular(system, isolating)) if !self.is_harder_than(other, budget)? => {
                self.solves(system, isolating, budget)
            }
            (Source::Regular(system, isolating), _) => other.solves(system, isolating, budget),
            _ => (0..self.dimension())
                .try_fold(true, |same, axis| Ok(same && self.order(axis, other, axis, budget)?.is_eq())),
        };
        self.remembered(other, None, || decide().map(|same| if same { Ordering::Equal } else { Ordering::Less }))
            .map(Ordering::is_eq)
    }

    /// Whether this is a regular root too, of a system that costs more to solve exactly.
    fn is_harder_than(&self, other: &Self, budget: &Budget) -> Result<bool> {
        Ok(matches!(self.0.source, Source::Regular(..))
            && self.worthwhile_precision(budget)? > other.worthwhile_precision(budget)?)
    }

    /// Whether this is the only root of `system` in `isolating`.
    fn solves(&self, system: &System, isolating: &[Interval], budget: &Budget) -> Result<bool> {
        if let Source::Regular(own, cell) = &self.0.source
            && own.equations(budget)? == system.equations(budget)?
            && **cell == *isolating
        {
            return Ok(true);
        }
        for poly in system.equations(budget)? {
            if self.sign_of(poly.numerator(), budget)?.is_ne() {
                return Ok(false);
            }
        }
        self.is_within(isolating.iter().map(|side| side.rational_ends()), budget)
    }

    /// Whether the point is in the closed box with the given sides.
    pub(super) fn is_within(
        &self,
        sides: impl IntoIterator<Item = (Rational, Rational)>,
        budget: &Budget,
    ) -> Result<bool> {
        for (axis, (lo, hi)) in sides.into_iter().enumerate() {
            if self.compare_with(axis, &lo, budget)?.is_lt() || self.compare_with(axis, &hi, budget)?.is_gt() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(crate) fn order(&self, axis: usize, other: &Self, other_axis: usize, budget: &Budget) -> Result<Ordering> {
        if let Some(order) = self.enclosure()[axis].compare(other.enclosure()[other_axis]) {
            return Ok(order);
        }
        match (&self.0.source, &other.0.source) {
            _ if Arc::ptr_eq(&self.0, &other.0) && axis == other_axis => Ok(Ordering::Equal),
            (Source::Deferred(_), _) | (_, Source::Deferred(_)) => {
                self.built(budget)?.order(axis, other.built(budget)?, other_axis, budget)
            }
            (_, Source::Rational(values)) => self.compare_with(axis, &values[other_axis], budget),
            (Source::Rational(values), _) => {
                other.compare_with(other_axis, &values[axis], budget).map(Ordering::reverse)
            }
            _ => match self.polished_order(axis, other, other_axis, budget)? {
                Some(order) => Ok(order),
                None => self
                    .remembered(other, Some((axis, other_axis)), || self.hard_order(axis, other, other_axis, budget)),
            },
        }
    }

    /// The order, if the coordinates differ in their first 100 bits or so.
    fn polished_order(
        &self,
        axis: usize,
        other: &Self,
        other_axis: usize,
        budget: &Budget,
    ) -> Result<Option<Ordering>> {
        let both = self.polished(budget)?.zip(other.polished(budget)?);
        Ok(both.and_then(|(own, theirs)| (own[axis] - theirs[other_axis]).clear_sign()))
    }

    /// The precision at which refining has cost about as much as the polynomial of one coordinate.
    fn precision_before_projecting(&self, budget: &Budget) -> Result<u32> {
        let share = match self.0.source {
            Source::Regular(..) if self.dimension() <= 2 => 16,
            Source::Parametrized(_) => 4,
            _ => 1,
        };
        Ok(self.worthwhile_precision(budget)? / share)
    }

    /// The order of coordinates that are very close, and so are likely to be equal. The cheapest proofs come first.
    fn hard_order(&self, axis: usize, other: &Self, other_axis: usize, budget: &Budget) -> Result<Ordering> {
        if let Some(order) = self.order_of_simpler(axis, other, other_axis, budget)? {
            return Ok(order);
        }
        if axis == other_axis && self.is_mirror_image(other, axis, budget)? {
            return Ok(Ordering::Equal);
        }
        if let Some(value) = self.short_fraction(axis, budget)? {
            return other.compare_with(other_axis, &value, budget).map(Ordering::reverse);
        }
        let limit = self.precision_before_projecting(budget)?.max(other.precision_before_projecting(budget)?).max(128);
        let were_polished = self.polished(budget)?.is_some() && other.polished(budget)?.is_some();
        let mut precision = if were_polished { 256 } else { 128 };
        while precision <= limit {
            let mut difference = self.balls(precision, budget)?.swap_remove(axis);
            difference -= &other.balls(precision, budget)?[other_axis];
            if let Some(order) = difference.sign() {
                return Ok(order);
            }
            precision *= 2;
        }
        self.coordinate_root(axis, budget)?.compare(&mut other.coordinate_root(other_axis, budget)?, budget)
    }
}

/// A stable sort whose comparison may fail, and need not be transitive.
pub(crate) fn merge_sort<T>(items: Vec<T>, mut order: impl FnMut(&T, &T) -> Result<Ordering>) -> Result<Vec<T>> {
    let mut runs: Vec<Vec<T>> = items.into_iter().map(|item| vec![item]).collect();
    while runs.len() > 1 {
        let mut pairs = std::mem::take(&mut runs).into_iter();
        while let Some(left) = pairs.next() {
            let mut right = pairs.next().unwrap_or_default().into_iter().peekable();
            let mut merged = Vec::with_capacity(left.len() + right.len());
            for item in left {
                while let Some(next) = right.peek()
                    && order(next, &item)?.is_lt()
                {
                    merged.extend(right.next());
                }
                merged.push(item);
            }
            merged.extend(right);
            runs.push(merged);
        }
    }
    Ok(runs.pop().unwrap_or_default())
}
