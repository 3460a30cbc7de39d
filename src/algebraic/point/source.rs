//! What a point is made of: a box of doubles, whatever defines it exactly, and what earlier questions found out.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use rug::Rational;

use super::formulas::cached;
use super::mapping::MappedPoint;
use super::memory::Memory;
use super::polish::Polished;
use super::{Family, Parametrized, Point, System};
use crate::arith::{Ball, Interval};
use crate::context::{Budget, lock};
use crate::isolate::filter::Cell;
use crate::poly::{MPoly, RealRoot};
use crate::rur::Parametrization;
use crate::{Polynomial, Result};

/// Bits to which a point's doubles are computed, where they come from exact data.
const ENCLOSURE_BITS: u32 = 56;

pub(super) struct PointData {
    pub(super) enclosure: Cell,
    pub(super) source: Source,
    /// The coordinates to about 100 bits, or `None` if they were sought and doubles could not give them.
    pub(super) polished: OnceLock<Option<Polished>>,
    /// Most points are never asked a hard question, so this starts empty.
    memory: OnceLock<Box<Mutex<Memory>>>,
}

#[derive(Clone)]
pub(super) enum Source {
    Rational(Vec<Rational>),
    /// The only root of a square system in a box. It is regular, and in the box's interior.
    Regular(Arc<System>, Cell),
    Parametrized(Box<Parametrized>),
    Mapped(Arc<MappedPoint>),
    Deferred(Arc<DeferredPoint<PointBuilder>>),
}

type PointBuilder = dyn Fn(&Budget) -> Result<Point> + Send + Sync;

/// A point that is built only when a question needs more than its enclosure. What is built is not itself deferred.
pub(super) struct DeferredPoint<F: ?Sized> {
    built: OnceLock<Point>,
    /// Whether it is the image of another point, which `build` holds.
    is_image: bool,
    build: F,
}

/// A view of a point's definition, for saving it and for building it again.
pub(crate) enum Definition<'a> {
    Rational(&'a [Rational]),
    /// The only root of a square system in a box. It is regular, and in the box's interior.
    Root(&'a [Polynomial], &'a [Interval]),
    Parametrized(&'a Parametrized),
    /// A point that is not itself mapped, the numerators of a map, and its denominator.
    Mapped(&'a Point, &'a [MPoly], &'a MPoly),
}

impl Point {
    #[inline]
    pub(super) fn new(enclosure: Cell, source: Source) -> Self {
        Self(Arc::new(PointData { enclosure, source, polished: OnceLock::new(), memory: OnceLock::new() }))
    }

    /// A point whose coordinates are already known to about 100 bits.
    #[inline]
    pub(super) fn from_polished(coordinates: Polished, source: Source) -> Self {
        let enclosure = coordinates.iter().map(|x| x.to_interval()).collect();
        Self(Arc::new(PointData { enclosure, source, polished: Some(coordinates).into(), memory: OnceLock::new() }))
    }

    /// A point whose enclosure is still to be found.
    pub(super) fn enclose(source: Source, budget: &Budget) -> Result<Self> {
        let mut point = Self::new(Cell::new(), source);
        let enclosure = point.balls(ENCLOSURE_BITS, budget)?.iter().map(Ball::to_interval).collect();
        Arc::get_mut(&mut point.0).expect("the point is not yet shared").enclosure = enclosure;
        Ok(point)
    }

    /// The only root of `system` in `enclosure`, which has it in its interior. The root is regular.
    #[inline]
    pub(crate) fn from_regular(system: Arc<System>, enclosure: Cell) -> Self {
        Self::new(enclosure.clone(), Source::Regular(system, enclosure))
    }

    /// A point within `enclosure`, which `build` makes when a question first needs it, under that question's budget.
    #[inline]
    pub(crate) fn deferred(enclosure: Cell, build: impl Fn(&Budget) -> Result<Self> + Send + Sync + 'static) -> Self {
        Self::new(
            enclosure,
            Source::Deferred(Arc::new(DeferredPoint { built: OnceLock::new(), is_image: false, build })),
        )
    }

    /// The same for the image of another point.
    pub(super) fn deferred_image(
        enclosure: Cell,
        build: impl Fn(&Budget) -> Result<Self> + Send + Sync + 'static,
    ) -> Self {
        Self::new(
            enclosure,
            Source::Deferred(Arc::new(DeferredPoint { built: OnceLock::new(), is_image: true, build })),
        )
    }

    /// Whether the point is deferred, and is not the image of another.
    pub(super) fn is_deferred_original(&self) -> bool {
        matches!(&self.0.source, Source::Deferred(deferred) if !deferred.is_image)
    }

    /// The same point, built if it was deferred.
    #[inline]
    pub(crate) fn built(&self, budget: &Budget) -> Result<&Self> {
        let Source::Deferred(deferred) = &self.0.source else { return Ok(self) };
        cached(&deferred.built, || (deferred.build)(budget)?.built(budget).cloned())
    }

    /// The point of a parametrization at a real root of its `h`.
    pub(crate) fn from_exact(points: Arc<Parametrization>, root: RealRoot, budget: &Budget) -> Result<Self> {
        Self::from_parametrized(Family::new(points, None).at(root), budget)
    }

    pub(crate) fn from_parametrized(exact: Parametrized, budget: &Budget) -> Result<Self> {
        match exact.as_rationals(budget)? {
            Some(coordinates) => Ok(Self::from_rationals(coordinates)),
            None => Self::enclose(Source::Parametrized(Box::new(exact)), budget),
        }
    }

    /// Makes each side of the enclosure at most `tolerance` times the larger of 1 and the coordinate. The tolerance is
    /// at least four units in the last place.
    #[inline]
    pub(crate) fn tighten(&mut self, tolerance: f64, budget: &Budget) -> Result<()> {
        if self.enclosure().iter().all(|&side| is_narrow(side, tolerance)) {
            return Ok(());
        }
        let source = self.built(budget)?.0.source.clone();
        *self = match self.polished(budget)? {
            Some(coordinates) if coordinates.iter().all(|x| is_narrow(x.to_interval(), tolerance)) => {
                Self::from_polished(coordinates.into(), source)
            }
            _ => Self::enclose(source, budget)?,
        };
        Ok(())
    }

    pub(super) fn memory(&self) -> MutexGuard<'_, Memory> {
        lock(self.0.memory.get_or_init(Box::default))
    }

    pub(crate) fn definition(&self, budget: &Budget) -> Result<Definition<'_>> {
        Ok(match &self.0.source {
            Source::Rational(values) => Definition::Rational(values),
            Source::Regular(system, isolating) => Definition::Root(system.equations(budget)?, isolating),
            Source::Parametrized(exact) => Definition::Parametrized(exact),
            Source::Deferred(_) => self.built(budget)?.definition(budget)?,
            Source::Mapped(mapped) => {
                let map = mapped.map(budget)?;
                Definition::Mapped(&mapped.base, &map.numerators, &map.denominator)
            }
        })
    }

    /// The coordinates, if the point was made from rationals or is plainly rational.
    pub(crate) fn as_rationals(&self) -> Option<&[Rational]> {
        if let Source::Rational(values) = &self.0.source { Some(values) } else { None }
    }

    /// The same for every clone, and different for every other point that is alive.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }
}

/// Whether a side is finite, and at most `tolerance` times the larger of 1 and every number in it.
#[inline]
pub(super) fn is_narrow(side: Interval, tolerance: f64) -> bool {
    side.width() <= 0.99 * tolerance * side.lo.max(-side.hi).max(1.0)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::*;
    use crate::{Context, Domain, ErrorKind};

    #[test]
    fn a_deferred_point_is_built_once_when_needed_and_a_failure_is_not_kept() {
        let (ctx, builds) = (Context::new(), Arc::new(AtomicUsize::new(0)));
        let poly = |text| Polynomial::parse(text, &["x"]).unwrap();
        let root = Point::from_system(&[poly("2x^2 - 1")], &Domain::unit_box(1), &ctx).unwrap();
        let (counter, own) = (builds.clone(), root.clone());
        let point = Point::deferred(Cell::from_elem(Interval::new(0.7, 0.71), 1), move |budget| {
            budget.check()?;
            counter.fetch_add(1, Relaxed);
            Ok(own.clone())
        });
        assert!(point.sign(&poly("2x - 1"), &ctx).unwrap().is_gt() && builds.load(Relaxed) == 0);
        ctx.cancel_token().cancel();
        assert_eq!(point.sign(&poly("4x^4 - 1"), &ctx).unwrap_err().kind(), ErrorKind::Cancelled);
        ctx.cancel_token().reset();
        assert!(point.sign(&poly("4x^4 - 1"), &ctx).unwrap().is_eq() && point.equals(&root, &ctx).unwrap());
        assert_eq!(point.nearest(&ctx).unwrap(), [0.5f64.sqrt()]);
        assert_eq!(point.exact_coordinate(0, &ctx).unwrap().polynomial(), &poly("2x^2 - 1"));
        assert!(Point::load(&point.save(&ctx).unwrap(), &ctx).unwrap().equals(&point, &ctx).unwrap());
        assert_eq!(builds.load(Relaxed), 1);
    }
}
