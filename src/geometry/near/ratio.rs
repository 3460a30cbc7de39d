//! Polynomials in the coordinates of a piece of a curve, with error bounds.
//!
//! Along a rational curve with the weight W, a polynomial of degree k is a polynomial in the parameter over W^k. The
//! quotients of their coefficients enclose its values, and they are all small if the curve keeps near its zero set.

use smallvec::smallvec;

use super::piece::Piece;
use super::scaled_basis::{Coefficients, binomial_roundings, convolution, scaled};
use super::vector::{Vector, greater, lesser};
use crate::arith::Interval;
use crate::arith::rounding::{UNDERFLOW, product_error, relative, safe, sum_error};
use crate::geometry::net::WEIGHT;

/// A function along a curve, as a numerator in the scaled basis over a power of the weight.
#[derive(Clone, Debug)]
pub(crate) struct Ratio {
    numerator: Coefficients,
    power: usize,
    /// No coefficient is larger than this times that of the denominator.
    size: f64,
    /// The function that is meant is within this of the quotient, at every parameter.
    error: f64,
}

/// The arithmetic of the ratios of one piece.
pub(crate) struct Ratios<'a> {
    piece: &'a Piece,
    /// The constant 1 over each power of the weight, from the power 0 on.
    ones: Vec<Ratio>,
    /// What an operation's underflows amount to, relative to the least coefficient of a denominator.
    underflow: f64,
}

impl<'a> Ratios<'a> {
    /// For polynomials of at most this degree in the coordinates.
    pub(crate) fn new(piece: &'a Piece, degree: usize) -> Self {
        let lightest = piece.points.iter().map(|point| point[WEIGHT]).fold(1.0, lesser);
        let underflow = (0..degree).fold(UNDERFLOW, |bound, _| bound / lightest);
        let mut ratios = Self { piece, ones: Vec::with_capacity(degree + 1), underflow };
        ratios.ones.push(Ratio { numerator: smallvec![1.0], power: 0, size: 1.0, error: 0.0 });
        ratios.ones.push(ratios.linear(piece.points.iter().map(|_| 1.0), 0.0));
        for power in 2..=degree {
            ratios.ones.push(ratios.product(&ratios.ones[power - 1], &ratios.ones[1]));
        }
        ratios
    }

    /// The function with these values at the control points. It is off by `error` from what is meant.
    pub(crate) fn linear(&self, values: impl ExactSizeIterator<Item = f64> + Clone, error: f64) -> Ratio {
        let size = safe(values.clone().map(f64::abs).fold(0.0, greater));
        let numerator = scaled(values.zip(&self.piece.points).map(|(value, point)| value * point[WEIGHT]));
        let roundings = 2 + binomial_roundings(self.piece.degrees[0]);
        Ratio { numerator, power: 1, size, error: sum_error(error + self.underflow, roundings, size) }
    }

    /// The squared length of the vector function with these values at the control points.
    pub(crate) fn squared_length(&self, vectors: &[Vector]) -> Ratio {
        let [x, y, z] = [0, 1, 2].map(|axis| {
            let coordinate = self.linear(vectors.iter().map(|vector| vector.0[axis]), 0.0);
            self.product(&coordinate, &coordinate)
        });
        self.sum(&self.sum(&x, &y), &z)
    }

    pub(crate) fn constant(&self, value: Interval) -> Ratio {
        let middle = value.midpoint();
        Ratio { numerator: smallvec![middle], power: 0, size: middle.abs(), error: value.radius() }
    }

    pub(crate) fn product(&self, a: &Ratio, b: &Ratio) -> Ratio {
        let roundings = a.numerator.len().min(b.numerator.len());
        Ratio {
            numerator: convolution(&a.numerator, &b.numerator),
            power: a.power + b.power,
            size: safe(a.size * b.size + self.underflow),
            error: product_error((a.size, a.error), (b.size, b.error), roundings) + self.underflow,
        }
    }

    pub(crate) fn times(&self, a: &Ratio, factor: Interval) -> Ratio {
        self.product(&self.constant(factor), a)
    }

    pub(crate) fn plus(&self, a: &Ratio, term: Interval) -> Ratio {
        self.sum(a, &self.constant(term))
    }

    pub(crate) fn sum(&self, a: &Ratio, b: &Ratio) -> Ratio {
        let (high, low) = if a.power >= b.power { (a, b) } else { (b, a) };
        let mut sum = match high.power - low.power {
            0 => low.clone(),
            missing => self.product(low, &self.ones[missing]),
        };
        sum.numerator.iter_mut().zip(&high.numerator).for_each(|(sum, term)| *sum += term);
        sum.size = safe(sum.size + high.size);
        sum.error = sum_error(sum.error + high.error, 1, sum.size);
        sum
    }

    /// Measures the size afresh. After a sum that cancels, that keeps the errors of later products small.
    pub(crate) fn remeasured(&self, a: Ratio) -> Ratio {
        Ratio { size: safe(self.quotients(&a).magnitude()), ..a }
    }

    /// Encloses the values along the whole piece.
    pub(crate) fn range(&self, a: &Ratio) -> Interval {
        let (quotients, one) = (self.quotients(a), &self.ones[a.power]);
        let error = safe(a.error + (one.error + relative(1)) * quotients.magnitude());
        Interval::outward(quotients.lo - error, quotients.hi + error)
    }

    fn quotients(&self, a: &Ratio) -> Interval {
        let quotients = a.numerator.iter().zip(&self.ones[a.power].numerator).map(|(top, bottom)| top / bottom);
        let (least, most) =
            quotients.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), x| (lesser(least, x), greater(most, x)));
        if least <= most { Interval::new(least, most) } else { Interval::ENTIRE }
    }
}
