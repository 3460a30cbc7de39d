//! A polynomial in two variables, and its roots on lines parallel to an axis: in doubles where they can, else exactly.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Integer;
use smallvec::SmallVec;

use super::enclosure::{Enclosure, Estimate};
use super::level::{DOUBLES, Level, Span, finer};
use super::sign_rule::{self, Coefficients, NearRoots};
use super::{X, Y};
use crate::algebraic::point::{Family, System};
use crate::arith::float::exponent;
use crate::arith::rounding::UNIT;
use crate::arith::{Ball, Interval};
use crate::context::Budget;
use crate::poly::{MPoly, RealRoot, UPoly};
use crate::rur::Parametrization;
use crate::{Error, Point, Polynomial, Result};

/// An exact root is refined to at least this many bits, which is a few more than a double has.
const LEAST_BITS: u32 = 58;

/// The line on which one coordinate has a given value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'a> {
    pub(crate) axis: usize,
    pub(crate) level: &'a Level,
}

impl<'a> Line<'a> {
    pub(crate) fn vertical(level: &'a Level) -> Self {
        Self { axis: X, level }
    }

    pub(crate) fn horizontal(level: &'a Level) -> Self {
        Self { axis: Y, level }
    }

    pub(crate) fn equation(self) -> MPoly {
        MPoly::from_univariate(2, self.axis, &UPoly::vanishing_at(&self.level.to_rational()))
    }

    /// The point of the line whose other coordinate is a root.
    fn point_at(self, root: &RealRoot, budget: &Budget) -> Result<Point> {
        let (numerator, denominator) = self.level.to_rational().into_numer_denom();
        let along = UPoly::new(vec![Integer::new(), denominator.clone()]);
        let points = Arc::new(Parametrization {
            h: (**root.polynomial()).clone(),
            denominator: UPoly::constant(denominator),
            numerators: self.coordinates(UPoly::constant(numerator), along).into(),
        });
        let form = Some(self.coordinates(0, 1).map(Integer::from).into());
        Point::from_parametrized(Family::new(points, form).at(root.clone()), budget)
    }

    /// The coordinates of a point of the line, from the fixed one and the other.
    pub(crate) fn coordinates<T>(self, fixed: T, along: T) -> [T; 2] {
        if self.axis == X { [fixed, along] } else { [along, fixed] }
    }
}

/// The other coordinate of a point where a curve meets a line.
#[derive(Clone, Debug)]
pub(crate) enum LineRoot {
    /// The only root in an interval. It is simple, and in the interior.
    Near(Interval),
    Exact(Box<RealRoot>),
}

/// Roots in rising order.
pub(crate) type LineRoots = SmallVec<[LineRoot; 6]>;

impl LineRoot {
    pub(crate) fn span(&self) -> Span {
        match self {
            Self::Near(interval) => Span::from_interval(*interval),
            Self::Exact(root) => {
                let (lo, hi) = root.bounds();
                Span::from_rationals(&lo, &hi)
            }
        }
    }

    /// Which end of the range that it was found in this root is, if either.
    pub(crate) fn end_of(&self, range: &Span) -> Option<usize> {
        let Self::Exact(root) = self else { return None };
        (0..2).find(|&end| root.compare_rational(&range.end(end).to_rational()).is_eq())
    }
}

/// The powers of the two variables, and a coefficient.
pub(crate) type Term<T> = ([usize; 2], T);

/// A non-zero polynomial in two variables, with a positive multiple of it in doubles.
#[derive(Debug)]
pub(crate) struct PlaneCurve {
    polynomial: Polynomial,
    degrees: [usize; 2],
    degree: usize,
    /// The number of bits in the largest coefficient, by which the terms in doubles are shifted down.
    height: u64,
    terms: SmallVec<[Term<Estimate>; 6]>,
}

/// The powers of a number from 0 to `degree`.
pub(crate) fn powers<T: Enclosure>(base: &T, degree: usize) -> Coefficients<T> {
    let mut powers: Coefficients<T> = [base.constant(1.0), base.clone()].into_iter().collect();
    for k in 1..degree {
        powers.push(powers[k].times(base));
    }
    powers
}

impl PlaneCurve {
    pub(crate) fn new(polynomial: Polynomial) -> Arc<Self> {
        let exact = polynomial.numerator();
        let height = exact.height();
        let (mut terms, mut degrees, mut degree) = (SmallVec::with_capacity(exact.len()), [0; 2], 0);
        for (exponents, coefficient) in exact.terms() {
            let exponents = [X, Y].map(|axis| exponents[axis] as usize);
            degrees = [X, Y].map(|axis| degrees[axis].max(exponents[axis]));
            degree = degree.max(exponents[X] + exponents[Y]);
            terms.push((exponents, Estimate::from_integer(coefficient, -(height as i64))));
        }
        Arc::new(Self { polynomial, degrees, degree, height, terms })
    }

    pub(crate) fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    pub(crate) fn exact(&self) -> &MPoly {
        self.polynomial.numerator()
    }

    /// The degree in each variable.
    pub(crate) fn degrees(&self) -> [usize; 2] {
        self.degrees
    }

    /// The total degree.
    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    pub(crate) fn height(&self) -> u64 {
        self.height
    }

    pub(crate) fn terms(&self) -> &[Term<Estimate>] {
        &self.terms
    }

    /// The polynomial in the other variable that is left when one has a value.
    fn restrict<T: Enclosure>(&self, terms: &[Term<T>], axis: usize, value: &T) -> Coefficients<T> {
        let powers = powers(value, self.degrees[axis]);
        let mut rest = Coefficients::from_elem(value.constant(0.0), self.degrees[1 - axis] + 1);
        let (sums, powers) = (&mut rest[..], &powers[..]);
        for (exponents, coefficient) in terms {
            sums[exponents[1 - axis]].add_product(coefficient, &powers[exponents[axis]]);
        }
        rest
    }

    fn on(&self, line: Line) -> Coefficients<Estimate> {
        self.restrict(&self.terms, line.axis, &Estimate::from_interval(line.level.near()))
    }

    /// Whether doubles leave it open that the curve holds a whole line, on which a coordinate is within an interval.
    pub(crate) fn may_hold_line(&self, axis: usize, level: Interval) -> bool {
        let rest = self.restrict(&self.terms, axis, &Estimate::from_interval(level));
        rest.iter().all(|coefficient| coefficient.clear_sign().is_none())
    }

    pub(crate) fn sign_at(&self, [x, y]: &[Level; 2], budget: &Budget) -> Result<Ordering> {
        match sign_rule::value_at(&self.on(Line::vertical(x)), Estimate::from_interval(y.near())).clear_sign() {
            Some(sign) => Ok(sign),
            None => Ok(self.exact().evaluate(&[x.to_rational(), y.to_rational()], budget)?.cmp0()),
        }
    }

    /// All the roots on a line between two ends, if doubles show them. They are then simple, and none is an end.
    pub(crate) fn near_roots(&self, line: Line, ends: [Interval; 2], budget: &Budget) -> Result<Option<NearRoots>> {
        sign_rule::near_roots(&self.on(line), ends, budget)
    }

    fn exact_roots(&self, line: Line, range: &Span, budget: &Budget) -> Result<Vec<RealRoot>> {
        let rest = self.exact().fix(line.axis, &line.level.to_rational(), budget)?;
        if rest.is_zero() {
            return Err(Error::internal("a curve holds a line that should have been split off"));
        }
        let distinct = Arc::new(rest.to_univariate(1 - line.axis).square_free(budget)?);
        let (lo, hi) = (range.lo.to_rational(), range.hi.to_rational());
        let mut roots = distinct.real_roots(range.near(), budget)?;
        roots.retain(|root| root.compare_rational(&lo).is_ge() && root.compare_rational(&hi).is_le());
        Ok(roots)
    }

    /// The distinct roots, within a closed range, on a line that is not part of the curve.
    pub(crate) fn roots(&self, line: Line, range: &Span, precision: u32, budget: &Budget) -> Result<LineRoots> {
        if precision == DOUBLES
            && let Some(roots) = self.near_roots(line, [range.lo.near(), range.hi.near()], budget)?
        {
            return Ok(roots.into_iter().map(LineRoot::Near).collect());
        }
        let accuracy = i64::from(precision.max(LEAST_BITS)) - exponent(range.near().magnitude()).min(0);
        let refined = |mut root: RealRoot| root.refine(accuracy, budget).map(|()| LineRoot::Exact(Box::new(root)));
        self.exact_roots(line, range, budget)?.into_iter().map(refined).collect()
    }

    /// How many [`roots`](Self::roots) there are.
    pub(crate) fn count_roots(&self, line: Line, range: &Span, budget: &Budget) -> Result<usize> {
        let ends = [&range.lo, &range.hi].map(|end| Estimate::from_interval(end.near()));
        match sign_rule::count(&self.on(line), ends.each_ref(), f64::MANTISSA_DIGITS, budget)? {
            Some(count) => Ok(count),
            None => Ok(self.exact_roots(line, range, budget)?.len()),
        }
    }

    /// The number of roots on the vertical line through a point of the curve, between that point and a level.
    ///
    /// The point must be a root of the given multiplicity on the line, the others must be simple, and the level must not
    /// be one. Dividing the point out leaves a polynomial that is well-behaved however singular the point is.
    pub(crate) fn count_beside(
        &self,
        point: &Point,
        multiplicity: usize,
        level: &Level,
        budget: &Budget,
    ) -> Result<usize> {
        let [x, y, end] = [point.enclosure()[X], point.enclosure()[Y], level.near()].map(Estimate::from_interval);
        let mut precision = f64::MANTISSA_DIGITS;
        let rest = deflate(self.restrict(&self.terms, X, &x), &y, multiplicity);
        let mut found = sign_rule::count(&rest, [&y, &end], precision, budget)?;
        loop {
            if let Some(count) = found {
                return Ok(count);
            }
            precision = finer(precision);
            let at = point.balls(precision, budget)?;
            let [x, y] = [X, Y].map(|axis| at[axis].with_precision(precision));
            let exact = self.terms.iter().zip(self.exact().coefficients());
            let terms: Vec<_> = exact.map(|(term, coefficient)| (term.0, Ball::new(precision, coefficient))).collect();
            let rest = deflate(self.restrict(&terms, X, &x), &y, multiplicity);
            found = sign_rule::count(&rest, [&y, &Ball::new(precision, &level.to_rational())], precision, budget)?;
        }
    }

    /// The exact point of a root on a line.
    pub(crate) fn point(&self, line: Line, root: LineRoot, budget: &Budget) -> Result<Point> {
        match root {
            // No box of doubles isolates a point beyond their range.
            LineRoot::Near(along) if line.level.near().magnitude() > f64::MAX / 2.0 => {
                let mut roots = self.roots(line, &Span::from_interval(along), LEAST_BITS, budget)?;
                self.point(line, roots.swap_remove(0), budget)
            }
            LineRoot::Near(along) => {
                // Every solution is on the line, so the box may have any room across it.
                let level = line.level.near();
                let room = 4.0 * UNIT * level.magnitude() + along.width().min(UNIT);
                let across = Interval::outward(level.lo - room, level.hi + room);
                let (curve, axis, level) = (self.polynomial.clone(), line.axis, line.level.clone());
                let equation = move || Polynomial::from_integral(Line { axis, level: &level }.equation());
                let system = System::deferred(move |_| Ok(vec![curve.clone(), equation()]));
                Ok(Point::from_regular(system, line.coordinates(across, along).into_iter().collect()))
            }
            LineRoot::Exact(ref exact) => {
                if let Some(along) = exact.as_rational() {
                    return Ok(Point::from_rationals(line.coordinates(line.level.to_rational(), along)));
                }
                let enclosure = line.coordinates(line.level.near(), root.span().near()).into_iter().collect();
                let (axis, level, root) = (line.axis, line.level.clone(), (**exact).clone());
                Ok(Point::deferred(enclosure, move |budget| Line { axis, level: &level }.point_at(&root, budget)))
            }
        }
    }
}

/// The quotient by a power of the linear factor of a root. The remainders are known to be zero.
fn deflate<T: Enclosure>(mut poly: Coefficients<T>, root: &T, multiplicity: usize) -> Coefficients<T> {
    for _ in 0..multiplicity {
        poly.remove(0);
        for i in (1..poly.len()).rev() {
            let (lower, higher) = poly.split_at_mut(i);
            lower[i - 1].add_product(&higher[0], root);
        }
    }
    poly
}
