//! Exact real points.
//!
//! A point keeps a small box of doubles, which answers most questions, and whatever defines it exactly. Tighter
//! balls and a parametrization are computed when a question needs them, and remembered.

mod approximate;
mod between;
mod compare;
mod evaluate;
mod exact;
mod krawczyk;
pub(crate) mod parts;
mod reparametrize;
mod sign;
mod system;

use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, Weak};

use rug::{Integer, Rational};

pub use self::approximate::Bounds;
pub(crate) use self::between::{rational_between, samples, simple_between};
pub(crate) use self::compare::merge_sort;
pub(crate) use self::exact::Solutions;
pub(super) use self::reparametrize::reparametrize;
pub(crate) use self::system::System;
use crate::arith::{Ball, Interval};
use crate::context::{Budget, lock};
use crate::isolate::filter::Cell;
use crate::poly::{MPoly, RealRoot};
use crate::rur::Parametrization;
use crate::{Context, Error, Polynomial, Result};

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
pub struct Point(Arc<Inner>);

struct Inner {
    enclosure: Cell,
    source: Source,
    /// Most points are never asked a hard question, so this starts empty.
    memory: OnceLock<Box<Mutex<Memory>>>,
}

#[derive(Clone)]
enum Source {
    Rational(Vec<Rational>),
    /// The only root of a square system in a box. It is regular, and in the box's interior.
    Regular(Arc<System>, Cell),
    Parametrized(Box<Parametrized>),
    Image(Box<Image>),
}

/// A parametrization at one real root of its `h`.
#[derive(Clone)]
pub(crate) struct Parametrized {
    pub(crate) points: Arc<Parametrization>,
    pub(crate) root: RealRoot,
    /// The linear form that gives the parameter from the point, if there is one.
    pub(crate) form: Option<Vec<Integer>>,
}

/// `numerators / denominator` at `base`, where the denominator is positive. The base is not itself an image.
#[derive(Clone)]
struct Image {
    base: Point,
    numerators: Vec<MPoly>,
    denominator: MPoly,
}

/// What earlier questions found out. The lock is never held during a computation.
#[derive(Default)]
struct Memory {
    /// The best balls so far, with their precision.
    balls: Option<(u32, Vec<Ball>)>,
    parametrized: Option<Parametrized>,
    coordinates: Vec<Option<RealRoot>>,
    signs: Recent<MPoly>,
    /// A weak reference keeps the other point's address from being used again.
    comparisons: Recent<(Weak<Inner>, Axes)>,
}

/// The coordinate of each of two points that was compared, or `None` for equality of the whole.
type Axes = Option<(usize, usize)>;

/// The latest answers to hard questions; older ones are dropped so that a point's size stays bounded.
struct Recent<K>(Vec<(K, Ordering)>);

impl<K> Default for Recent<K> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K> Recent<K> {
    const CAPACITY: usize = 32;

    fn find(&self, matches: impl Fn(&K) -> bool) -> Option<Ordering> {
        self.0.iter().rev().find(|(key, _)| matches(key)).map(|(_, answer)| *answer)
    }

    fn keep(&mut self, key: K, answer: Ordering) {
        if self.0.len() == Self::CAPACITY {
            self.0.remove(0);
        }
        self.0.push((key, answer));
    }
}

/// Bits to which a point's doubles are computed, where they come from exact data.
const ENCLOSURE_BITS: u32 = 56;

impl Point {
    #[inline]
    fn new(enclosure: Cell, source: Source) -> Self {
        Self(Arc::new(Inner { enclosure, source, memory: OnceLock::new() }))
    }

    /// A point whose enclosure is still to be found.
    fn enclose(source: Source, budget: &Budget) -> Result<Self> {
        let mut point = Self::new(Cell::new(), source);
        let enclosure = point.balls(ENCLOSURE_BITS, budget)?.iter().map(Ball::to_interval).collect();
        Arc::get_mut(&mut point.0).expect("the point is not yet shared").enclosure = enclosure;
        Ok(point)
    }

    /// The point with the given coordinates.
    pub fn from_rationals(coordinates: impl IntoIterator<Item = impl Into<Rational>>) -> Self {
        let coordinates: Vec<Rational> = coordinates.into_iter().map(Into::into).collect();
        Self::new(coordinates.iter().map(Interval::from_rational).collect(), Source::Rational(coordinates))
    }

    /// The only root of `system` in `enclosure`, which has it in its interior. The root is regular.
    #[inline]
    pub(crate) fn from_regular(system: Arc<System>, enclosure: Cell) -> Self {
        Self::new(enclosure.clone(), Source::Regular(system, enclosure))
    }

    /// The point of a parametrization at a real root of its `h`.
    pub(crate) fn from_exact(points: Arc<Parametrization>, root: RealRoot, budget: &Budget) -> Result<Self> {
        Self::from_parametrized(Parametrized { points, root, form: None }, budget)
    }

    pub(crate) fn from_parametrized(exact: Parametrized, budget: &Budget) -> Result<Self> {
        match exact.as_rationals() {
            Some(coordinates) => Ok(Self::from_rationals(coordinates)),
            None => Self::enclose(Source::Parametrized(Box::new(exact)), budget),
        }
    }

    /// The image under the map with coordinates `numerators[i] / denominator`, which may be in another dimension.
    /// A denominator that vanishes at the point is an error.
    pub fn image(&self, numerators: &[Polynomial], denominator: &Polynomial, ctx: &Context) -> Result<Self> {
        let polys: Vec<Polynomial> = numerators.iter().chain([denominator]).cloned().collect();
        polys.iter().try_for_each(|poly| poly.check_count(self.dimension(), "coordinates"))?;
        let (mut numerators, _) = Polynomial::over_common_denominator(&polys);
        let denominator = numerators.pop().expect("the denominator is last");
        self.mapped(numerators, denominator, &ctx.budget())
    }

    pub(crate) fn mapped(&self, mut numerators: Vec<MPoly>, mut denominator: MPoly, budget: &Budget) -> Result<Self> {
        match self.sign_of(&denominator, budget)? {
            Ordering::Equal => return Err(Error::division_by_zero("the map's denominator vanishes at the point")),
            Ordering::Less => (numerators, denominator) = (numerators.into_iter().map(|p| -p).collect(), -denominator),
            Ordering::Greater => {}
        }
        let image = match &self.0.source {
            Source::Rational(at) => {
                let weight = denominator.evaluate(at, budget)?;
                let coordinates = numerators.iter().map(|p| Ok(p.evaluate(at, budget)? / &weight));
                return coordinates.collect::<Result<Vec<_>>>().map(Self::from_rationals);
            }
            Source::Image(inner) => {
                let degree = numerators.iter().map(MPoly::degree).fold(denominator.degree(), usize::max);
                let pull_back = |p: &MPoly| {
                    let padding = inner.denominator.pow((degree - p.degree()) as u32, budget)?;
                    p.compose(&inner.numerators, &inner.denominator, budget)?.times(&padding, budget)
                };
                let numerators = numerators.iter().map(pull_back).collect::<Result<_>>()?;
                Image { base: inner.base.clone(), numerators, denominator: pull_back(&denominator)? }
            }
            _ => Image { base: self.clone(), numerators, denominator },
        };
        Self::enclose(Source::Image(Box::new(image)), budget)
    }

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

    /// Makes each side of the enclosure at most `tolerance` times the larger of 1 and the coordinate. The tolerance is
    /// at least four units in the last place.
    #[inline]
    pub(crate) fn tighten(&mut self, tolerance: f64, budget: &Budget) -> Result<()> {
        let fits = |side: &Interval| side.width() <= 0.99 * tolerance * side.lo.max(-side.hi).max(1.0);
        if !self.enclosure().iter().all(fits) {
            *self = Self::enclose(self.0.source.clone(), budget)?;
        }
        Ok(())
    }

    fn memory(&self) -> MutexGuard<'_, Memory> {
        lock(self.0.memory.get_or_init(Box::default))
    }

    #[inline]
    pub(super) fn check_axis(&self, axis: usize) -> Result<()> {
        if axis < self.dimension() {
            return Ok(());
        }
        Err(Error::invalid(format_args!("a point with {} coordinates has no axis {axis}", self.dimension())))
    }
}

impl fmt::Debug for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.enclosure().iter().map(|side| side.lo..=side.hi)).finish()
    }
}
