//! The points of a representation, real or not, and exact signs at them.

use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, Mutex};

use rug::{Integer, Rational};

use super::point::{Family, mapped_within_limits, reparametrize};
use super::real::{MOST_BITS, step_within, until_precise};
use crate::arith::float::bits;
use crate::arith::{Ball, ComplexBall, Interval};
use crate::context::{Budget, lock};
use crate::poly::complex_roots::ComplexRoot;
use crate::poly::{MPoly, UPoly};
use crate::rur::Parametrization;
use crate::{Bounds, Context, Error, Point, Polynomial, Result, Rur};

/// A point of a [`Rur`], with complex algebraic coordinates. Cloning is cheap, and many threads may share one.
#[derive(Clone)]
pub struct ComplexPoint {
    value: RealOrNot,
    multiplicity: Option<u32>,
}

#[derive(Clone)]
enum RealOrNot {
    Real(Point),
    NonReal(Arc<NonReal>),
}

pub(crate) struct NonReal {
    pub(crate) points: Arc<Parametrization>,
    /// Replaced by better enclosures of the same root. The lock is never held during a computation.
    root: Mutex<ComplexRoot>,
    /// The real and then the imaginary part of each coordinate.
    enclosure: Vec<[Interval; 2]>,
}

impl Rur {
    /// The real points in lexicographic order, then the others in conjugate pairs.
    pub fn points(&self, ctx: &Context) -> Result<Vec<ComplexPoint>> {
        let budget = &ctx.budget();
        let real = self.real_with_multiplicity(budget)?;
        let mut points: Vec<_> = real
            .iter()
            .map(|(point, part)| ComplexPoint::new(RealOrNot::Real(point.clone()), self.parts()[*part].1))
            .collect();
        for (index, (part, multiplicity)) in self.parts().iter().enumerate() {
            let pairs = (part.h.degree() - real.iter().filter(|point| point.1 == index).count()) / 2;
            for upper in Arc::new(part.h.clone()).upper_roots(pairs, budget)? {
                let mut point = NonReal { points: part.clone(), root: Mutex::new(upper), enclosure: Vec::new() };
                let balls = point.balls(56, budget)?;
                point.enclosure = balls.chunks(2).map(|pair| [pair[0].to_interval(), pair[1].to_interval()]).collect();
                let mirror = NonReal {
                    points: part.clone(),
                    root: Mutex::new(lock(&point.root).conjugate()),
                    enclosure: point.enclosure.iter().map(|&[re, im]| [re, -im]).collect(),
                };
                points.extend(
                    [point, mirror].map(|point| ComplexPoint::new(RealOrNot::NonReal(Arc::new(point)), *multiplicity)),
                );
            }
        }
        Ok(points)
    }

    /// The real points, in lexicographic order.
    pub fn real_points(&self, ctx: &Context) -> Result<Vec<Point>> {
        Ok(self.real_with_multiplicity(&ctx.budget())?.into_iter().map(|(point, _)| point).collect())
    }

    /// Each real point with the index of its part.
    fn real_with_multiplicity(&self, budget: &Budget) -> Result<Vec<(Point, usize)>> {
        let mut points = Vec::new();
        for (index, (part, _)) in self.parts().iter().enumerate() {
            let family = Family::new(part.clone(), Some(self.form().to_vec()));
            for root in Arc::new(part.h.clone()).real_roots(Interval::ENTIRE, budget)? {
                points.push((Point::from_parametrized(family.at(root), budget)?, index));
            }
        }
        super::point::merge_sort(points, |a, b| a.0.lexicographic_order(&b.0, budget))
    }
}

impl ComplexPoint {
    fn new(value: RealOrNot, multiplicity: u32) -> Self {
        Self { value, multiplicity: Some(multiplicity).filter(|&times| times > 0) }
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        match &self.value {
            RealOrNot::Real(point) => point.dimension(),
            RealOrNot::NonReal(point) => point.enclosure.len(),
        }
    }

    /// The point, if every coordinate is real. This is exact.
    pub fn as_real(&self) -> Option<&Point> {
        if let RealOrNot::Real(point) = &self.value { Some(point) } else { None }
    }

    pub(crate) fn as_non_real(&self) -> Option<&NonReal> {
        if let RealOrNot::NonReal(point) = &self.value { Some(point) } else { None }
    }

    /// The dimension of the local ring; `None` on a curve or surface of solutions.
    pub fn multiplicity(&self) -> Option<u32> {
        self.multiplicity
    }

    /// Doubles around the real and the imaginary part of each coordinate.
    pub fn enclosure(&self) -> Vec<[Interval; 2]> {
        match &self.value {
            RealOrNot::Real(point) => point.enclosure().iter().map(|&side| [side, Interval::point(0.0)]).collect(),
            RealOrNot::NonReal(point) => point.enclosure.clone(),
        }
    }

    /// Rational bounds, at most `width` apart, on the real parts and on the imaginary parts of the coordinates.
    pub fn bounds(&self, width: &Rational, ctx: &Context) -> Result<[Bounds; 2]> {
        let point = match &self.value {
            RealOrNot::Real(point) => {
                return Ok([point.bounds(width, ctx)?, vec![Default::default(); point.dimension()]]);
            }
            RealOrNot::NonReal(point) => point,
        };
        let (step, budget) = (step_within(width)? >> 2u32, &ctx.budget());
        let size = point.balls(8, budget)?.iter().map(|ball| ball.magnitude().bits()).fold(0, i64::max);
        let precision = (bits(step.denom()) - bits(step.numer()) + size + 4).clamp(8, u32::MAX.into()) as u32;
        let outward = |ball: &Ball| {
            let (lo, hi) = ball.rational_ends();
            ((lo / &step).floor() * &step, (hi / &step).ceil() * &step)
        };
        let balls = point.balls(precision, budget)?;
        Ok([0, 1].map(|part| balls[part..].iter().step_by(2).map(outward).collect()))
    }

    /// The exact signs of the real and of the imaginary part of a polynomial here.
    pub fn signs(&self, poly: &Polynomial, ctx: &Context) -> Result<[Ordering; 2]> {
        self.signs_of_ratio(poly, &Polynomial::constant(self.dimension(), 1), ctx)
    }

    /// The same for a rational function. A denominator that vanishes is an error.
    pub fn signs_of_ratio(
        &self,
        numerator: &Polynomial,
        denominator: &Polynomial,
        ctx: &Context,
    ) -> Result<[Ordering; 2]> {
        match &self.value {
            RealOrNot::Real(point) => Ok([point.sign_of_ratio(numerator, denominator, ctx)?, Ordering::Equal]),
            RealOrNot::NonReal(point) => {
                let budget = &ctx.budget();
                Polynomial::check_system(&[numerator.clone(), denominator.clone()], self.dimension(), budget)?;
                point.value_of(numerator.numerator(), denominator.numerator(), budget)?.signs(budget)
            }
        }
    }
}

impl fmt::Debug for ComplexPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.enclosure().iter().map(|[re, im]| (re.midpoint(), im.midpoint()))).finish()
    }
}

/// Refuses values that have left MPFR's range, or whose squares would. No precision can bring them back.
fn check_range(values: &[&ComplexBall]) -> Result<()> {
    if values.iter().all(|value| value.magnitude().bits() < i64::from(MOST_BITS) - 1) {
        return Ok(());
    }
    Err(Error::too_large(format_args!("a value at a complex point is beyond 2^{MOST_BITS}")))
}

impl NonReal {
    fn parameter(&self, working: u32, budget: &Budget) -> Result<ComplexBall> {
        budget.reserve(f64::from(working) * (self.points.numerators.len() + 16) as f64 / 4.0, "a complex point")?;
        let mut root = lock(&self.root).clone();
        let ball = root.ball(working, budget)?;
        *lock(&self.root) = root;
        Ok(ball)
    }

    /// The real and the imaginary part of each coordinate in turn, as precise as [`Point::balls`] makes them.
    pub(crate) fn balls(&self, precision: u32, budget: &Budget) -> Result<Vec<Ball>> {
        until_precise(precision, |working| {
            let t = self.parameter(working, budget)?;
            let denominator = self.points.denominator.evaluate_complex(&t);
            check_range(&[&denominator])?;
            let quotients = self.points.numerators.iter().map(|p| p.evaluate_complex(&t).divided_by(&denominator));
            Ok(quotients.map(|z| z.map(|z| [z.re, z.im])).collect::<Option<Vec<_>>>().map(Vec::into_flattened))
        })
    }

    /// The value of a rational function, as a point with one coordinate.
    pub(crate) fn value_of(&self, numerator: &MPoly, denominator: &MPoly, budget: &Budget) -> Result<Self> {
        let (points, dropped) =
            mapped_within_limits(&self.points, std::slice::from_ref(numerator), denominator, budget)?;
        // The parameter is a root of just one of two coprime polynomials, so in time the other excludes it.
        let mut working = 64u32;
        while dropped.degree() > 0 {
            let t = self.parameter(working, budget)?;
            let [kept, dropped] = [&points.h, &dropped].map(|factor| factor.evaluate_complex(&t));
            check_range(&[&kept, &dropped])?;
            if kept.excludes_zero() {
                return Err(Error::division_by_zero("the denominator vanishes at the point"));
            }
            if dropped.excludes_zero() {
                break;
            }
            working = working.saturating_mul(2);
        }
        Ok(Self { points: Arc::new(points), root: Mutex::new(lock(&self.root).clone()), enclosure: Vec::new() })
    }

    /// A square-free polynomial that vanishes at the only coordinate.
    pub(crate) fn polynomial(&self, budget: &Budget) -> Result<UPoly> {
        Ok(reparametrize(&self.points, &[Integer::from(1)], false, budget)?.expect("values need no separation").h)
    }

    /// The signs of the parts of the only coordinate, v.
    ///
    /// Take a real polynomial that vanishes at v and -v, and so at the mirror images of v in both axes. If its
    /// derivative keeps to a half-plane on a rectangle that holds v and an image, it is injective there: they are equal.
    fn signs(&self, budget: &Budget) -> Result<[Ordering; 2]> {
        let (mut signs, mut slope, mut precision) = ([None; 2], None, 64u32);
        loop {
            let parts = self.balls(precision, budget)?;
            for part in 0..2 {
                signs[part] = signs[part].or(parts[part].sign());
                if signs[part].is_none() && precision > 64 {
                    if slope.is_none() {
                        let poly = self.polynomial(budget)?;
                        slope = Some((&poly * &poly.mirrored()).square_free(budget)?.derivative());
                    }
                    let mut hull = [parts[0].clone(), parts[1].clone()];
                    hull[part] = Ball { radius: hull[part].magnitude(), ..Ball::new(precision, 0) };
                    let [re, im] = hull;
                    let slopes = slope.as_ref().expect("it was just made").evaluate_complex(&ComplexBall { re, im });
                    check_range(&[&slopes])?;
                    signs[part] = slopes.excludes_zero().then_some(Ordering::Equal);
                }
            }
            if let [Some(re), Some(im)] = signs {
                return Ok([re, im]);
            }
            precision = precision.saturating_mul(2);
        }
    }
}
