//! Numbers as a caller gives them, doubles or exact, and as an object keeps them.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt::Display;

use rug::Rational;
use rug::float::Round;

use crate::arith::float::round_rational;
use crate::arith::rounding::{relative, safe};
use crate::arith::{DoubleDouble, Interval};
use crate::{Error, Result};

/// No number of an object is larger than this, so the product of two is still a double.
pub(crate) const LARGEST: f64 = 1e150;

/// One number or a list of them, for the constructors of [`Curve`](crate::Curve) and [`Surface`](crate::Surface).
///
/// A double, a [`Rational`], or an array, slice or vector of either converts into it. Each number means its exact
/// value, which must be at most 1e150 in size.
#[derive(Clone, Debug)]
pub struct Numbers<'a>(pub(crate) Given<'a>);

#[derive(Clone, Debug)]
pub(crate) enum Given<'a> {
    Doubles(Cow<'a, [f64]>),
    Exact(Cow<'a, [Rational]>),
}

macro_rules! conversions {
    ($variant:ident, $number:ty) => {
        impl<'a> From<&'a [$number]> for Numbers<'a> {
            fn from(list: &'a [$number]) -> Self {
                Self(Given::$variant(list.into()))
            }
        }
        impl From<Vec<$number>> for Numbers<'_> {
            fn from(list: Vec<$number>) -> Self {
                Self(Given::$variant(list.into()))
            }
        }
        impl<'a> From<&'a Vec<$number>> for Numbers<'a> {
            fn from(list: &'a Vec<$number>) -> Self {
                list.as_slice().into()
            }
        }
        impl<'a, const N: usize> From<&'a [$number; N]> for Numbers<'a> {
            fn from(list: &'a [$number; N]) -> Self {
                list.as_slice().into()
            }
        }
        impl<const N: usize> From<[$number; N]> for Numbers<'_> {
            fn from(list: [$number; N]) -> Self {
                Vec::from(list).into()
            }
        }
        impl<'a> From<&'a $number> for Numbers<'a> {
            fn from(number: &'a $number) -> Self {
                std::slice::from_ref(number).into()
            }
        }
        impl From<$number> for Numbers<'_> {
            fn from(number: $number) -> Self {
                vec![number].into()
            }
        }
    };
}

conversions!(Doubles, f64);
conversions!(Exact, Rational);

impl<'a> From<&'a Numbers<'_>> for Numbers<'a> {
    fn from(numbers: &'a Numbers<'_>) -> Self {
        match &numbers.0 {
            Given::Doubles(list) => list.as_ref().into(),
            Given::Exact(list) => list.as_ref().into(),
        }
    }
}

impl Numbers<'_> {
    pub(crate) fn len(&self) -> usize {
        match &self.0 {
            Given::Doubles(list) => list.len(),
            Given::Exact(list) => list.len(),
        }
    }

    /// The double nearest to a number, or an error that calls the number `name`.
    #[inline]
    pub(crate) fn double(&self, index: usize, name: impl Display) -> Result<f64> {
        let (x, is_exact) = match &self.0 {
            Given::Doubles(list) => (list[index], false),
            Given::Exact(list) => (nearest(&list[index]), true),
        };
        if x.abs() <= LARGEST {
            // Adding zero turns a negative zero into a positive one.
            Ok(x + 0.0)
        } else if x.is_finite() || is_exact {
            Err(Error::too_large(format_args!("{name} is larger than {LARGEST:e}")))
        } else {
            Err(Error::invalid(format_args!("{name} is {x}")))
        }
    }

    /// The value of a number that [`double`](Self::double) has accepted.
    pub(crate) fn value(&self, index: usize) -> Rational {
        match &self.0 {
            Given::Doubles(list) => exactly(list[index]),
            Given::Exact(list) => list[index].clone(),
        }
    }

    /// The number, unless `double` is exactly that.
    #[inline]
    pub(crate) fn unless_double(&self, index: usize, double: f64) -> Option<&Rational> {
        let Given::Exact(list) = &self.0 else { return None };
        Some(&list[index]).filter(|q| !is_double(q, double))
    }
}

/// The value of a finite double.
pub(crate) fn exactly(x: f64) -> Rational {
    Rational::from_f64(x).expect("an object's doubles are finite")
}

pub(crate) fn is_double(q: &Rational, x: f64) -> bool {
    q.denom().is_power_of_two() && *q == x
}

/// The double nearest to `q`.
pub(crate) fn nearest(q: &Rational) -> f64 {
    let fits = |n: &rug::Integer| n.significant_bits() <= f64::MANTISSA_DIGITS;
    match fits(q.numer()) && fits(q.denom()) {
        true => q.numer().to_f64() / q.denom().to_f64(),
        false => round_rational(q, Round::Nearest),
    }
}

/// A number to about 100 bits, given its nearest double.
pub(crate) fn precise(q: &Rational, double: f64) -> DoubleDouble {
    let rest = nearest(&(q - exactly(double)));
    DoubleDouble::new(double, rest, safe(relative(1) * rest.abs()))
}

/// Checked numbers, each kept as its nearest double, and exactly too if it is no double.
#[derive(Clone, Debug, Default)]
pub(crate) struct NumberList {
    doubles: Vec<f64>,
    /// It ends with the last number that is no double, so it is usually empty.
    others: Vec<Option<Rational>>,
}

impl NumberList {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self { doubles: Vec::with_capacity(capacity), others: Vec::new() }
    }

    /// Appends one of the caller's numbers, which an error calls `name`.
    #[inline]
    pub(crate) fn push(&mut self, numbers: &Numbers, index: usize, name: impl Display) -> Result<()> {
        let double = numbers.double(index, name)?;
        if let Some(other) = numbers.unless_double(index, double) {
            self.others.resize(self.doubles.len(), None);
            self.others.push(Some(other.clone()));
        }
        self.doubles.push(double);
        Ok(())
    }

    /// Appends all of the caller's numbers, of which there must be `count`.
    pub(crate) fn extend(&mut self, numbers: &Numbers, count: usize, name: &str) -> Result<()> {
        match (numbers.len(), count) {
            (1, 1) => self.push(numbers, 0, name),
            (given, _) if given == count => {
                (0..count).try_for_each(|i| self.push(numbers, i, format_args!("coordinate {i} of {name}")))
            }
            (given, _) => Err(Error::invalid(format_args!("{name} has {given} numbers; it needs {count}"))),
        }
    }

    #[inline]
    pub(crate) fn doubles(&self) -> &[f64] {
        &self.doubles
    }

    /// Whether every number is a double.
    #[inline]
    pub(crate) fn is_exact(&self) -> bool {
        self.others.is_empty()
    }

    #[inline]
    pub(crate) fn is_double(&self, index: usize) -> bool {
        self.others.get(index).is_none_or(Option::is_none)
    }

    pub(crate) fn value(&self, index: usize) -> Rational {
        self.others.get(index).cloned().flatten().unwrap_or_else(|| exactly(self.doubles[index]))
    }

    #[inline]
    pub(crate) fn enclosure(&self, index: usize) -> Interval {
        let x = self.doubles[index];
        if self.is_double(index) { Interval::point(x) } else { Interval::outward(x, x) }
    }

    #[inline]
    pub(crate) fn precise(&self, index: usize) -> DoubleDouble {
        let double = self.doubles[index];
        self.others.get(index).and_then(Option::as_ref).map_or(double.into(), |q| precise(q, double))
    }

    /// The exact order of two of the numbers. Rounding keeps order, so only equal doubles need a second look.
    #[inline]
    pub(crate) fn order(&self, i: usize, j: usize) -> Ordering {
        match self.doubles[i].total_cmp(&self.doubles[j]) {
            Ordering::Equal if !(self.is_double(i) && self.is_double(j)) => self.value(i).cmp(&self.value(j)),
            order => order,
        }
    }

    /// The exact sign of a number.
    pub(crate) fn sign(&self, index: usize) -> Ordering {
        if self.is_double(index) { self.doubles[index].total_cmp(&0.0) } else { self.value(index).cmp0() }
    }
}
