//! What defines a point, for saving it and for building it again.

use std::sync::Arc;

use rug::Rational;

use super::{Parametrized, Point, Source};
use crate::Polynomial;
use crate::arith::Interval;
use crate::poly::MPoly;

/// A view of a point's definition.
pub(crate) enum Definition<'a> {
    Rational(&'a [Rational]),
    /// The only root of a square system in a box. It is regular, and in the box's interior.
    Root(&'a [Polynomial], &'a [Interval]),
    Parametrized(&'a Parametrized),
    /// A point that is no image, the numerators of a map, and its denominator.
    Image(&'a Point, &'a [MPoly], &'a MPoly),
}

impl Point {
    pub(crate) fn definition(&self) -> Definition<'_> {
        match &self.0.source {
            Source::Rational(values) => Definition::Rational(values),
            Source::Regular(system, isolating) => Definition::Root(system.polynomials(), isolating),
            Source::Parametrized(exact) => Definition::Parametrized(exact),
            Source::Image(image) => Definition::Image(&image.base, &image.numerators, &image.denominator),
        }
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
