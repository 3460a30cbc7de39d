//! Rational coordinates of lines and samples, which stay in machine words unless they are long.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use crate::arith::Interval;

/// An exact rational number, with doubles around it.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    near: Interval,
    exact: Exact,
}

#[derive(Clone, Debug)]
enum Exact {
    /// Both ends of the enclosure are the number.
    Double,
    Fraction(i32, u32),
    Long(Arc<Rational>),
}

impl Level {
    /// A finite double.
    pub(crate) fn from_f64(value: f64) -> Self {
        Self { near: Interval::point(value), exact: Exact::Double }
    }

    pub(crate) fn from_rational(value: &Rational) -> Self {
        let near = Interval::from_rational(value);
        let exact = match (value.numer().to_i32(), value.denom().to_u32()) {
            _ if near.lo == near.hi => Exact::Double,
            (Some(numerator), Some(denominator)) => Exact::Fraction(numerator, denominator),
            _ => Exact::Long(Arc::new(value.clone())),
        };
        Self { near, exact }
    }

    pub(crate) fn near(&self) -> Interval {
        self.near
    }

    pub(crate) fn to_rational(&self) -> Rational {
        match &self.exact {
            Exact::Double => Rational::from_f64(self.near.lo).expect("a level is finite"),
            Exact::Fraction(numerator, denominator) => Rational::from((*numerator, *denominator)),
            Exact::Long(value) => (**value).clone(),
        }
    }

    pub(crate) fn order(&self, other: &Self) -> Ordering {
        self.near.compare(other.near).unwrap_or_else(|| self.to_rational().cmp(&other.to_rational()))
    }
}
