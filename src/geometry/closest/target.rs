//! The point from which distances are measured.

use std::sync::Arc;

use rug::Rational;

use crate::arith::Interval;
use crate::geometry::net::{Basis, Net, check_dimensions};
use crate::geometry::spline::Bounds;
use crate::geometry::spline::numbers::{Given, exactly};
use crate::{Error, Numbers, Result};

#[derive(Clone, Debug)]
pub(super) struct Target {
    pub(super) dimension: usize,
    /// Each coordinate is within `error` of its double. In the plane, z is 0.
    pub(super) doubles: [f64; 3],
    pub(super) error: f64,
    /// `None` if the doubles are exact.
    exact: Option<Arc<[Rational]>>,
}

impl Target {
    /// It must have the dimension of the object. Exact numbers may have any size.
    #[inline]
    pub(super) fn new(numbers: &Numbers, dimension: usize) -> Result<Self> {
        check_dimensions(dimension, numbers.len())?;
        let mut target = Self { dimension, doubles: [0.0; 3], error: 0.0, exact: None };
        match &numbers.0 {
            Given::Doubles(list) => {
                if let Some(x) = list.iter().find(|x| !x.is_finite()) {
                    return Err(Error::invalid(format_args!("the point has the coordinate {x}")));
                }
                target.doubles[..dimension].copy_from_slice(list);
            }
            Given::Exact(list) => {
                for (double, exact) in target.doubles.iter_mut().zip(list.iter()) {
                    let side = Interval::from_rational(exact);
                    (*double, target.error) = (side.lo.max(f64::MIN), target.error.max(side.width()));
                }
                target.exact = (target.error > 0.0).then(|| list.as_ref().into());
            }
        }
        Ok(target)
    }

    #[inline]
    pub(super) fn is_exact(&self) -> bool {
        self.exact.is_none()
    }

    pub(super) fn bounds(&self) -> Bounds {
        let doubles = Bounds(self.doubles.map(Interval::point));
        if self.is_exact() { doubles } else { doubles.widened(self.error) }
    }

    /// The exact coordinates. In the plane, z is 0.
    pub(super) fn coordinates(&self) -> [Rational; 3] {
        let given = |axis: usize| self.exact.as_ref().and_then(|exact| exact.get(axis).cloned());
        std::array::from_fn(|axis| given(axis).unwrap_or_else(|| exactly(self.doubles[axis])))
    }

    /// As a net of one point.
    pub(super) fn to_net(&self) -> Arc<Net> {
        let [x, y, z] = self.coordinates();
        Arc::new(Net::from_exact(Basis::Curve(0), self.dimension, vec![[x, y, z, 1.into()]]))
    }
}
