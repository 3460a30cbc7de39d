//! Real algebraic numbers as graphs of operations, evaluated only as precisely as a question needs.

mod complex;
mod evaluate;
mod root_bound;

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::{Arc, Mutex, OnceLock};

use rug::Rational;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

pub use self::complex::ComplexNumber;
use super::real::{Real, step_within};
use crate::arith::float::bits;
use crate::arith::{Ball, Interval};
use crate::context::Budget;
use crate::{Context, Error, Point, Result};

/// Rational operands up to this many bits are combined at once, which keeps root bounds small.
const FOLDED_BITS: i64 = 4096;

/// An exact real algebraic number: rationals and coordinates of points under `+ - * /` and roots.
///
/// An operation only records itself and updates an interval of doubles. Cloning is cheap, many threads may share a
/// number, and no operation recurses, however deep the expression.
///
/// ```
/// use zeroset::{Context, Number};
///
/// let ctx = Context::new();
/// let root = |n: i32| Number::from_rational(n).root(2, &ctx);
/// let nested = (Number::from_rational(5) + Number::from_rational(2) * root(6)?).root(2, &ctx)?;
/// assert!(nested.compare(&(root(2)? + root(3)?), &ctx)?.is_eq());
/// assert_eq!(nested.to_decimal(10, &ctx)?, "3.1462643699");
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone)]
pub struct Number(Arc<Node>);

struct Node {
    operation: Operation,
    operands: SmallVec<[Number; 2]>,
    enclosure: Interval,
    sign: OnceLock<Ordering>,
    /// The latest evaluation, with the working precision that gave it.
    ball: Mutex<Option<(u32, Ball)>>,
}

#[derive(Clone)]
pub(crate) enum Operation {
    Rational(Rational),
    Coordinate(Point, usize),
    Neg,
    Add,
    Sub,
    Mul,
    /// The divisor is not zero.
    Div,
    /// The operand is positive.
    Root(u32),
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.operands);
        while let Some(Number(node)) = pending.pop() {
            if let Some(mut last) = Arc::into_inner(node) {
                pending.append(&mut last.operands);
            }
        }
    }
}

impl Number {
    fn new(operation: Operation, operands: SmallVec<[Self; 2]>, enclosure: Interval) -> Self {
        Self(Arc::new(Node { operation, operands, enclosure, sign: OnceLock::new(), ball: Mutex::new(None) }))
    }

    /// An integer or a fraction.
    pub fn from_rational(value: impl Into<Rational>) -> Self {
        let value = value.into();
        let enclosure = Interval::from_rational(&value);
        Self::new(Operation::Rational(value), SmallVec::new(), enclosure)
    }

    /// The exact value of a finite double.
    pub fn from_f64(value: f64) -> Result<Self> {
        let exact = Rational::from_f64(value).map(Self::from_rational);
        exact.ok_or_else(|| Error::invalid(format_args!("{value} is not a finite number")))
    }

    pub(super) fn from_coordinate(point: &Point, axis: usize) -> Self {
        match point.as_rationals() {
            Some(values) => Self::from_rational(&values[axis]),
            None => Self::new(Operation::Coordinate(point.clone(), axis), SmallVec::new(), point.enclosure()[axis]),
        }
    }

    pub(crate) fn operation(&self) -> (&Operation, &[Self]) {
        (&self.0.operation, &self.0.operands)
    }

    /// The same for every clone, and different for every other number that is alive.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// Each node once, operands first, leaving out those for which `skip` holds and all that only they need.
    pub(crate) fn nodes(&self, skip: impl Fn(&Self) -> bool, budget: &Budget) -> Result<Vec<&Self>> {
        let (mut pending, mut seen, mut order) = (vec![(self, false)], FxHashSet::default(), Vec::new());
        while let Some((number, expanded)) = pending.pop() {
            budget.check()?;
            if expanded {
                order.push(number);
            } else if seen.insert(number.identity()) && !skip(number) {
                pending.push((number, true));
                pending.extend(number.0.operands.iter().map(|operand| (operand, false)));
            }
        }
        Ok(order)
    }

    fn short_rational(&self) -> Option<&Rational> {
        match &self.0.operation {
            Operation::Rational(q) if bits(q.numer()) + bits(q.denom()) <= FOLDED_BITS => Some(q),
            _ => None,
        }
    }

    fn binary(&self, other: &Self, operation: Operation) -> Self {
        let (a, b) = (self.enclosure(), other.enclosure());
        let exact = self.short_rational().zip(other.short_rational());
        let (enclosure, folded) = match operation {
            Operation::Add => (a + b, exact.map(|(a, b)| Rational::from(a + b))),
            Operation::Sub if self.identity() == other.identity() => (a, Some(Rational::new())),
            Operation::Sub => (a - b, exact.map(|(a, b)| Rational::from(a - b))),
            Operation::Mul => (a * b, exact.map(|(a, b)| Rational::from(a * b))),
            _ => (a / b, exact.map(|(a, b)| Rational::from(a / b))),
        };
        folded.map_or_else(
            || Self::new(operation, smallvec![self.clone(), other.clone()], enclosure),
            Self::from_rational,
        )
    }

    /// The quotient. A divisor that is exactly zero is an error.
    pub fn divide(&self, divisor: &Self, ctx: &Context) -> Result<Self> {
        self.over(divisor, &ctx.budget())
    }

    pub(crate) fn over(&self, divisor: &Self, budget: &Budget) -> Result<Self> {
        if divisor.exact_sign(budget)?.is_eq() {
            return Err(Error::division_by_zero("the divisor is zero"));
        }
        Ok(self.binary(divisor, Operation::Div))
    }

    /// The real root of the given index: the one that is not negative if the index is even. An even root of a
    /// negative number is an error.
    pub fn root(&self, index: u32, ctx: &Context) -> Result<Self> {
        self.real_root(index, &ctx.budget())
    }

    pub(crate) fn real_root(&self, index: u32, budget: &Budget) -> Result<Self> {
        if index == 0 {
            return Err(Error::invalid("a root needs an index of at least 1"));
        }
        match self.exact_sign(budget)? {
            Ordering::Equal => Ok(Self::from_rational(0)),
            Ordering::Greater => Ok(self.positive_root(index)),
            Ordering::Less if index % 2 == 1 => Ok(-(-self).positive_root(index)),
            Ordering::Less => Err(Error::invalid(format_args!("a negative number has no real root of index {index}"))),
        }
    }

    fn positive_root(&self, index: u32) -> Self {
        if let Some(q) = self.short_rational() {
            let [top, bottom] = [q.numer(), q.denom()].map(|n| n.clone().root_rem(0.into(), index));
            if top.1.is_zero() && bottom.1.is_zero() {
                return Self::from_rational((top.0, bottom.0));
            }
        }
        Self::new(Operation::Root(index), smallvec![self.clone()], self.enclosure().root(index))
    }

    /// Doubles around the number. Reading them costs nothing, but after many operations they may be far apart.
    #[inline]
    pub fn enclosure(&self) -> Interval {
        self.0.enclosure
    }

    /// The exact sign, as the order relative to zero.
    #[inline]
    pub fn sign(&self, ctx: &Context) -> Result<Ordering> {
        self.enclosure().sign().map_or_else(|| self.exact_sign(&ctx.budget()), Ok)
    }

    /// The exact order of two numbers.
    #[inline]
    pub fn compare(&self, other: &Self, ctx: &Context) -> Result<Ordering> {
        self.enclosure().compare(other.enclosure()).map_or_else(|| self.order(other, &ctx.budget()), Ok)
    }

    pub(super) fn order(&self, other: &Self, budget: &Budget) -> Result<Ordering> {
        match (&self.0.operation, &other.0.operation) {
            (Operation::Coordinate(a, i), Operation::Coordinate(b, j)) => a.order(*i, b, *j, budget),
            (Operation::Coordinate(point, axis), Operation::Rational(q)) => point.compare_with(*axis, q, budget),
            (Operation::Rational(a), Operation::Rational(b)) => Ok(a.cmp(b)),
            _ => (self - other).exact_sign(budget),
        }
    }

    /// The fraction with the least denominator strictly between this number and another, which may be the lower or the
    /// higher. Where that is an integer, it is the one nearest to zero. Equal numbers are an error.
    pub fn simplest_strictly_between(&self, other: &Self, ctx: &Context) -> Result<Rational> {
        super::simplest::simplest_separating(self, other, &ctx.budget())
    }

    /// The nearest double, ties to even; infinite beyond the range of doubles.
    pub fn nearest(&self, ctx: &Context) -> Result<f64> {
        Real::nearest(self, &ctx.budget())
    }

    /// Rational bounds that are at most `width` apart, chosen as by [`Point::bounds`].
    pub fn bounds(&self, width: &Rational, ctx: &Context) -> Result<(Rational, Rational)> {
        self.between_multiples(&step_within(width)?, &ctx.budget())
    }

    /// The number rounded correctly to so many places after the point, ties to even.
    pub fn to_decimal(&self, places: usize, ctx: &Context) -> Result<String> {
        self.decimal(places, &ctx.budget())
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Number({:?}..={:?})", self.enclosure().lo, self.enclosure().hi)
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        match self.short_rational() {
            Some(q) => Number::from_rational(-q.clone()),
            None => Number::new(Operation::Neg, smallvec![self.clone()], -self.enclosure()),
        }
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        self.binary(other, Operation::Add)
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        self.binary(other, Operation::Sub)
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        self.binary(other, Operation::Mul)
    }
}

crate::macros::owned_operands!(Number);
