//! One equation as a list of operations on intervals: its range, its slopes, and what it says about its variables.
//!
//! Going forward gives the range of every part. The whole must be zero, and going backward solves each operation for
//! its operands, which narrows them without losing a root (Benhamou, Goualard, Granvilliers and Puget, "Revising hull
//! and box consistency"). All rounding is that of [`Interval`].

use super::powers::{narrow_base, power};
use crate::arith::Interval;

const ZERO: Interval = Interval::point(0.0);

/// An operand is a place: first come the expression's variables, and then the results of its operations. Each result
/// but the last is the operand of just one later operation.
#[derive(Clone, Copy)]
pub(super) enum Operation {
    Constant(Interval),
    /// `sum + weight * term`, with the inverse of the weight at hand.
    Sum {
        sum: usize,
        term: usize,
        weight: Interval,
        inverse: Interval,
    },
    Product(usize, usize),
    Power(usize, u32),
}

pub(super) struct Expression {
    /// The system's index of each variable that occurs.
    pub(super) variables: Vec<usize>,
    operations: Vec<Operation>,
}

/// An interval or two for each place of an expression. Its memory is reused.
#[derive(Default)]
pub(super) struct Workspace {
    ranges: Vec<Interval>,
    /// The ranges once narrowed, or the slopes of the whole with respect to each place.
    backward: Vec<Interval>,
    /// Operations done so far, forward or backward.
    pub(super) operations: u64,
}

impl Expression {
    pub(super) fn new(variables: &[usize]) -> Self {
        Self { variables: variables.to_vec(), operations: Vec::new() }
    }

    /// Appends an operation, and gives the place of its result.
    pub(super) fn push(&mut self, operation: Operation) -> usize {
        self.operations.push(operation);
        self.variables.len() + self.operations.len() - 1
    }

    /// Encloses the values on a box, which has a side for every variable of the system.
    pub(super) fn range(&self, bounds: &[Interval], space: &mut Workspace) -> Interval {
        let ranges = &mut space.ranges;
        ranges.clear();
        ranges.extend(self.variables.iter().map(|&var| bounds[var]));
        for operation in &self.operations {
            ranges.push(match *operation {
                Operation::Constant(value) => value,
                Operation::Sum { sum, term, weight, .. } => ranges[sum] + weight * ranges[term],
                Operation::Product(a, b) => ranges[a] * ranges[b],
                Operation::Power(base, exponent) => power(ranges[base], exponent),
            });
        }
        space.operations += ranges.len() as u64;
        ranges[ranges.len() - 1]
    }

    fn backward(&self) -> impl Iterator<Item = (usize, &Operation)> {
        self.operations.iter().enumerate().rev().map(|(index, operation)| (self.variables.len() + index, operation))
    }

    /// For each of its variables, an interval that holds it at every zero in the box. `None` if there is no zero.
    pub(super) fn narrow<'a>(&self, bounds: &[Interval], space: &'a mut Workspace) -> Option<&'a [Interval]> {
        let range = self.range(bounds, space);
        let narrowed = &mut space.backward;
        narrowed.clone_from(&space.ranges);
        *narrowed.last_mut()? = intersection(range, ZERO)?;
        for (place, operation) in self.backward() {
            let result = narrowed[place];
            if result == space.ranges[place] {
                continue;
            }
            space.operations += 2;
            match *operation {
                Operation::Constant(_) => {}
                Operation::Sum { sum, term, weight, inverse } => {
                    narrowed[sum] = intersection(narrowed[sum], result - weight * narrowed[term])?;
                    narrowed[term] = intersection(narrowed[term], (result - narrowed[sum]) * inverse)?;
                }
                Operation::Product(a, b) => {
                    narrowed[a] = narrow_factor(narrowed[a], narrowed[b], result)?;
                    narrowed[b] = narrow_factor(narrowed[b], narrowed[a], result)?;
                }
                Operation::Power(base, exponent) => narrowed[base] = narrow_base(narrowed[base], exponent, result)?,
            }
        }
        Some(&narrowed[..self.variables.len()])
    }

    /// Encloses the partial derivative in each of its variables on a box, by the chain rule from the whole inward.
    pub(super) fn slopes<'a>(&self, bounds: &[Interval], space: &'a mut Workspace) -> &'a [Interval] {
        self.range(bounds, space);
        let (ranges, slopes) = (&space.ranges, &mut space.backward);
        slopes.clear();
        slopes.resize(ranges.len() - 1, ZERO);
        slopes.push(Interval::point(1.0));
        for (place, operation) in self.backward() {
            let outer = slopes[place];
            let mut add = |operand: usize, slope: Interval| {
                slopes[operand] = if slopes[operand] == ZERO { slope } else { slopes[operand] + slope };
            };
            match *operation {
                Operation::Constant(_) => {}
                Operation::Sum { sum, term, weight, .. } => {
                    add(sum, outer);
                    add(term, outer * weight);
                }
                Operation::Product(a, b) => {
                    add(a, outer * ranges[b]);
                    add(b, outer * ranges[a]);
                }
                Operation::Power(base, exponent) => {
                    add(base, outer * Interval::point(exponent.into()) * power(ranges[base], exponent - 1));
                }
            }
        }
        space.operations += ranges.len() as u64;
        &slopes[..self.variables.len()]
    }
}

#[inline]
pub(super) fn intersection(a: Interval, b: Interval) -> Option<Interval> {
    let (lo, hi) = (if b.lo > a.lo { b.lo } else { a.lo }, if b.hi < a.hi { b.hi } else { a.hi });
    (lo <= hi).then_some(Interval::new(lo, hi))
}

/// The least interval around the parts of `whole` that lie in either of two pieces.
#[inline]
pub(super) fn within_either(whole: Interval, first: Interval, second: Interval) -> Option<Interval> {
    match (intersection(whole, first), intersection(whole, second)) {
        (Some(a), Some(b)) => Some(a.hull(b)),
        (a, b) => a.or(b),
    }
}

/// The numbers of `factor` that give one of `product` when multiplied by one of `other`.
#[inline]
fn narrow_factor(factor: Interval, other: Interval, product: Interval) -> Option<Interval> {
    if !other.contains(0.0) {
        return intersection(factor, product / other);
    }
    if product.contains(0.0) {
        return Some(factor);
    }
    // The other factor may be near zero on either side, so this one is only kept away from zero.
    let least = product.lo.max(-product.hi);
    let (same_sign, opposite_sign) = if product.lo > 0.0 { (other.hi, other.lo) } else { (other.lo, other.hi) };
    let beyond = |reach: f64| Interval::new((least / reach.abs()).next_down(), f64::INFINITY);
    let (positive, negative) = (beyond(same_sign), -beyond(opposite_sign));
    match (same_sign == 0.0, opposite_sign == 0.0) {
        (true, true) => None,
        (true, false) => intersection(factor, negative),
        (false, true) => intersection(factor, positive),
        (false, false) => within_either(factor, negative, positive),
    }
}
