//! Exact real points. This file holds their public methods, and the files beside it do the work.
//!
//! A question climbs a ladder, and stops at the first rung that settles it:
//!
//! 1. the point's enclosure, a small box of doubles;
//! 2. its coordinates to about 100 bits, from one step of Newton's method ([`polish`]);
//! 3. multiprecision balls ([`approximate`]);
//! 4. exact algebra ([`exact`]), which alone can prove that a value is zero.
//!
//! Three methods need higher layers and stand there: `from_system` in `solve/points.rs`, and `save` and `load` in
//! `formats/store/mod.rs`.

mod approximate;
mod between;
mod compare;
mod contact;
mod coordinate;
mod evaluate;
mod exact;
mod faces;
mod formulas;
mod fractions;
mod krawczyk;
mod mapping;
mod memory;
mod mirror;
mod polish;
mod quadratics;
mod reparametrize;
mod sign;
mod source;
mod sparse;
mod system;

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use rug::Rational;

pub use self::approximate::Bounds;
use self::approximate::Coordinate;
pub(crate) use self::between::{rational_between, samples, simple_between};
pub(crate) use self::compare::merge_sort;
pub use self::contact::Contact;
pub use self::coordinate::ExactCoordinate;
pub(crate) use self::exact::{Family, Parametrized, Solutions};
pub use self::faces::DomainFace;
pub(crate) use self::formulas::{Formulas, Jets};
pub(super) use self::mapping::mapped_within_limits;
pub(super) use self::reparametrize::reparametrize;
pub(crate) use self::source::Definition;
use self::source::{PointData, Source};
pub(crate) use self::system::System;
use super::real::{Real, step_within};
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::filter::meets;
use crate::{Context, Domain, Error, Number, Polynomial, Result, Rur};

/// A point with real algebraic coordinates, known exactly.
///
/// Points come from [`solve`](crate::solve()), from rationals, and as images of other points. Cloning is cheap, and
/// many threads may ask questions of one point at once.
///
/// ```
/// use std::cmp::Ordering;
/// use zeroset::{Context, Domain, Point, Polynomial};
///
/// let ctx = Context::new();
/// let poly = |text| Polynomial::parse(text, &["x", "y"]);
/// let point = Point::from_system(&[poly("x^2 + y^2 - 1")?, poly("x - y")?], &Domain::unit_box(2), &ctx)?;
/// assert_eq!(point.sign(&poly("2*x*y - 1")?, &ctx)?, Ordering::Equal);
/// assert_eq!(point.nearest(&ctx)?, [0.5f64.sqrt(); 2]);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone)]
pub struct Point(Arc<PointData>);

impl Point {
    // Making points.

    /// The point with the given coordinates.
    pub fn from_rationals(coordinates: impl IntoIterator<Item = impl Into<Rational>>) -> Self {
        let coordinates: Vec<Rational> = coordinates.into_iter().map(Into::into).collect();
        Self::new(coordinates.iter().map(Interval::from_rational).collect(), Source::Rational(coordinates))
    }

    /// The image under the map with coordinates `numerators[i] / denominator`, which may be in another dimension.
    /// A denominator that vanishes at the point is an error.
    pub fn image(&self, numerators: &[Polynomial], denominator: &Polynomial, ctx: &Context) -> Result<Self> {
        let polys: Vec<Polynomial> = numerators.iter().chain([denominator]).cloned().collect();
        polys.iter().try_for_each(|poly| poly.check_count(self.dimension(), "coordinates"))?;
        self.mapped_exactly(&polys, &ctx.budget())
    }

    // Approximations.

    /// The number of coordinates.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.0.enclosure.len()
    }

    /// Doubles around each coordinate. They never change, and reading them costs nothing.
    #[inline]
    pub fn enclosure(&self) -> &[Interval] {
        &self.0.enclosure
    }

    /// Each coordinate rounded to the nearest double, ties to even; infinite beyond the range of doubles.
    pub fn nearest(&self, ctx: &Context) -> Result<Vec<f64>> {
        self.all_rounded(&ctx.budget())
    }

    pub(crate) fn all_rounded(&self, budget: &Budget) -> Result<Vec<f64>> {
        (0..self.dimension()).map(|axis| self.rounded(axis, budget)).collect()
    }

    /// One coordinate, rounded as by [`nearest`](Self::nearest).
    pub fn nearest_coordinate(&self, axis: usize, ctx: &Context) -> Result<f64> {
        self.check_axis(axis)?;
        self.rounded(axis, &ctx.budget())
    }

    /// Rational bounds on each coordinate, at most `width` apart.
    ///
    /// They are neighbouring multiples of the largest power of two that is at most `width`, or are both the
    /// coordinate if that is such a multiple. So they do not depend on what was asked before.
    pub fn bounds(&self, width: &Rational, ctx: &Context) -> Result<Bounds> {
        self.grid_cell(&step_within(width)?, &ctx.budget())
    }

    /// Rational bounds on one coordinate, chosen as by [`bounds`](Self::bounds).
    pub fn coordinate_bounds(&self, axis: usize, width: &Rational, ctx: &Context) -> Result<(Rational, Rational)> {
        self.check_axis(axis)?;
        Coordinate(self, axis).between_multiples(&step_within(width)?, &ctx.budget())
    }

    /// Disjoint closed boxes around this point and `other`, or `None` if they are the same point.
    pub fn separate(&self, other: &Self, ctx: &Context) -> Result<Option<(Bounds, Bounds)>> {
        self.disjoint_cells(other, &ctx.budget())
    }

    /// A closed interval around each point's coordinate on one axis. Two of the intervals are identical if the
    /// coordinates are equal, and disjoint otherwise, so comparing the intervals compares the coordinates exactly.
    pub fn axis_intervals(points: &[Self], axis: usize, ctx: &Context) -> Result<Vec<(Rational, Rational)>> {
        points.iter().try_for_each(|point| point.check_axis(axis))?;
        between::axis_intervals(points, axis, &ctx.budget())
    }

    // Exact forms.

    /// One coordinate, as a number.
    pub fn coordinate(&self, axis: usize) -> Result<Number> {
        self.check_axis(axis)?;
        Ok(Number::from_coordinate(self, axis))
    }

    /// One coordinate as a fraction if it is rational, and otherwise as a root of a square-free polynomial.
    ///
    /// ```
    /// # use zeroset::{Context, Domain, Point, Polynomial, Rational};
    /// let (ctx, poly) = (Context::new(), |text| Polynomial::parse(text, &["x", "y"]));
    /// let point = Point::from_system(&[poly("2x^2 - 1")?, poly("3y - 2x^2")?], &Domain::unit_box(2), &ctx)?;
    /// assert_eq!(point.exact_coordinate(0, &ctx)?.polynomial(), &Polynomial::parse("2x^2 - 1", &["x"])?);
    /// assert_eq!(point.exact_coordinate(1, &ctx)?.as_rational(), Some(&Rational::from((1, 3))));
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn exact_coordinate(&self, axis: usize, ctx: &Context) -> Result<ExactCoordinate> {
        self.check_axis(axis)?;
        ExactCoordinate::of(self, axis, &ctx.budget())
    }

    /// A representation that holds this point, with its conjugates and perhaps others, and the value of T that gives it.
    pub fn rur(&self, ctx: &Context) -> Result<(Rur, Number)> {
        self.representation(&ctx.budget())
    }

    // Signs and positions.

    /// The exact sign of `poly` here, as its order relative to zero.
    #[inline]
    pub fn sign(&self, poly: &Polynomial, ctx: &Context) -> Result<Ordering> {
        poly.check_count(self.dimension(), "coordinates")?;
        match self.clear_sign(poly.numerator()) {
            Some(sign) => Ok(sign),
            None => self.hard_sign(poly.numerator(), &ctx.budget()),
        }
    }

    /// The exact sign of a rational function here. A denominator that vanishes is an error.
    pub fn sign_of_ratio(&self, numerator: &Polynomial, denominator: &Polynomial, ctx: &Context) -> Result<Ordering> {
        [numerator, denominator].iter().try_for_each(|poly| poly.check_count(self.dimension(), "coordinates"))?;
        let budget = ctx.budget();
        match self.sign_of(denominator.numerator(), &budget)? {
            Ordering::Equal => Err(Error::division_by_zero("the denominator vanishes at the point")),
            Ordering::Less => self.sign_of(numerator.numerator(), &budget).map(Ordering::reverse),
            Ordering::Greater => self.sign_of(numerator.numerator(), &budget),
        }
    }

    /// Whether the point is on the curve or surface where all the polynomials vanish.
    pub fn lies_on(&self, polys: &[Polynomial], ctx: &Context) -> Result<bool> {
        let budget = &ctx.budget();
        Polynomial::check_system(polys, self.dimension(), budget)?;
        self.is_zero_of(polys, budget)
    }

    /// How two sets meet here, each given by its equations: one for a plane curve or a surface, two for a space curve.
    ///
    /// ```
    /// use zeroset::{Contact, Context, Point, Polynomial};
    ///
    /// let poly = |text| Polynomial::parse(text, &["x", "y", "z"]);
    /// let (sphere, plane) = (poly("x^2 + y^2 + z^2 - 1")?, poly("z - 1")?);
    /// assert_eq!(Point::from_rationals([0, 0, 1]).contact(&[sphere], &[plane], &Context::new())?, Contact::Tangent);
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn contact(&self, a: &[Polynomial], b: &[Polynomial], ctx: &Context) -> Result<Contact> {
        contact::classify(self, a, b, &ctx.budget())
    }

    /// The faces of a domain on which the point lies; none if it is in the interior. A point outside is an error.
    pub fn faces(&self, domain: &Domain, ctx: &Context) -> Result<Vec<DomainFace>> {
        faces::touched_by(self, domain, &ctx.budget())
    }

    // Comparison.

    /// How one coordinate compares with a rational.
    pub fn compare_rational(&self, axis: usize, value: &Rational, ctx: &Context) -> Result<Ordering> {
        self.check_axis(axis)?;
        self.compare_with(axis, value, &ctx.budget())
    }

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

    // Checks of arguments.

    #[inline]
    fn check_axis(&self, axis: usize) -> Result<()> {
        if axis < self.dimension() {
            return Ok(());
        }
        Err(Error::invalid(format_args!("a point with {} coordinates has no axis {axis}", self.dimension())))
    }

    #[inline]
    fn check_dimensions(&self, other: &Self) -> Result<()> {
        match (self.dimension(), other.dimension()) {
            (a, b) if a == b => Ok(()),
            (a, b) => Err(Error::invalid(format_args!("points with {a} and {b} coordinates cannot be compared"))),
        }
    }
}

impl fmt::Debug for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.enclosure().iter().map(|side| side.lo..=side.hi)).finish()
    }
}
