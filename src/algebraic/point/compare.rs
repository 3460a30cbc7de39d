//! Equality and order of points that may come from different systems.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use super::{Point, Source, System};
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::filter::meets;
use crate::{Context, Error, Result};

impl Point {
    /// Whether the two are exactly the same point. They must have the same dimension.
    #[inline]
    pub fn equals(&self, other: &Self, ctx: &Context) -> Result<bool> {
        self.check_dimensions(other)?;
        Ok(meets(self.enclosure(), other.enclosure()) && self.is_same(other, &ctx.budget())?)
    }

    /// How this point's coordinate on `axis` compares with the other's on `other_axis`.
    #[inline]
    pub fn compare(&self, axis: usize, other: &Self, other_axis: usize, ctx: &Context) -> Result<Ordering> {
        self.check_axis(axis)?;
        other.check_axis(other_axis)?;
        match self.enclosure()[axis].compare(other.enclosure()[other_axis]) {
            Some(order) => Ok(order),
            None => self.order(axis, other, other_axis, &ctx.budget()),
        }
    }

    /// The order by the first coordinate, then by the second, and so on.
    #[inline]
    pub fn compare_lexicographic(&self, other: &Self, ctx: &Context) -> Result<Ordering> {
        self.check_dimensions(other)?;
        match self.enclosure().iter().zip(other.enclosure()).next().and_then(|(a, b)| a.compare(*b)) {
            Some(order) if order.is_ne() => Ok(order),
            _ => self.lexicographic_order(other, &ctx.budget()),
        }
    }

    /// Sorts points of one dimension lexicographically, keeping the order of equal ones. After an error the points
    /// are as they were.
    pub fn sort(points: &mut [Self], ctx: &Context) -> Result<()> {
        let budget = ctx.budget();
        points.iter().try_for_each(|point| points[0].check_dimensions(point))?;
        let sorted =
            merge_sort(points.to_vec(), |a, b| budget.check().and_then(|()| a.lexicographic_order(b, &budget)))?;
        points.clone_from_slice(&sorted);
        Ok(())
    }

    #[inline]
    fn check_dimensions(&self, other: &Self) -> Result<()> {
        match (self.dimension(), other.dimension()) {
            (a, b) if a == b => Ok(()),
            (a, b) => Err(Error::invalid(format_args!("points with {a} and {b} coordinates cannot be compared"))),
        }
    }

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
    fn remembered(
        &self,
        other: &Self,
        axes: Option<(usize, usize)>,
        decide: impl FnOnce() -> Result<Ordering>,
    ) -> Result<Ordering> {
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
        let decide = || match (&self.0.source, &other.0.source) {
            (_, Source::Regular(system, isolating)) if !self.is_harder_than(other) => {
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
    fn is_harder_than(&self, other: &Self) -> bool {
        matches!(self.0.source, Source::Regular(..)) && self.worthwhile_precision() > other.worthwhile_precision()
    }

    /// Whether this is the only root of `system` in `isolating`.
    fn solves(&self, system: &System, isolating: &[Interval], budget: &Budget) -> Result<bool> {
        if let Source::Regular(own, cell) = &self.0.source
            && own.polynomials() == system.polynomials()
            && **cell == *isolating
        {
            return Ok(true);
        }
        for poly in system.polynomials() {
            if self.sign_of(poly.numerator(), budget)?.is_ne() {
                return Ok(false);
            }
        }
        for (axis, side) in isolating.iter().enumerate() {
            let order = |end: f64| {
                self.compare_with(axis, &Rational::from_f64(end).expect("isolating boxes are finite"), budget)
            };
            if order(side.lo)?.is_lt() || order(side.hi)?.is_gt() {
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
            (_, Source::Rational(values)) => self.compare_with(axis, &values[other_axis], budget),
            (Source::Rational(values), _) => {
                other.compare_with(other_axis, &values[axis], budget).map(Ordering::reverse)
            }
            _ => self.remembered(other, Some((axis, other_axis)), || {
                let mut precision = 128;
                while precision <= self.worthwhile_precision().max(other.worthwhile_precision()).max(128) {
                    let mut difference = self.balls(precision, budget)?.swap_remove(axis);
                    difference -= &other.balls(precision, budget)?[other_axis];
                    if let Some(order) = difference.sign() {
                        return Ok(order);
                    }
                    precision *= 2;
                }
                self.coordinate_root(axis, budget)?.compare(&mut other.coordinate_root(other_axis, budget)?, budget)
            }),
        }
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
