//! A regular root to about 100 bits, by one step of Newton's method in double-doubles and its certificate.
//!
//! The root x is already known to lie in a box with centre c. By the mean value theorem f(c) + J (x - c) = 0, for a
//! matrix J whose rows are gradients somewhere in the box. So for any matrix A,
//!
//! x - c = -A f(c) + (I - A J) (x - c).
//!
//! With A near the inverse of J, the first term is Newton's step. The second is the product of two small numbers, so
//! plain doubles bound it well enough. Only f(c) is needed to more than 53 bits.

use smallvec::{SmallVec, smallvec};

use super::evaluate::precise_values;
use super::formulas::cached;
use super::{Jets, Point, Source};
use crate::arith::rounding::{power_of_two, safe, sum_error};
use crate::arith::{DoubleDouble, Interval, JET_WIDTH, Jet};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Polynomial, Result};

pub(super) type Polished = Box<[DoubleDouble]>;

/// Dense linear algebra serves up to this many variables. Larger systems are taken to be sparse.
pub(super) const MOST_DENSE_VARIABLES: usize = 8;

/// A step that leaves more than this, times the larger of 1 and a coordinate, started from a wide box and is repeated.
const ACCURATE: f64 = power_of_two(-72);
const MOST_STEPS: usize = 3;

impl Point {
    /// The coordinates to about 100 bits, if doubles can give them. Each comes with its own bound, which may be poor.
    #[inline]
    pub(super) fn polished(&self, budget: &Budget) -> Result<Option<&[DoubleDouble]>> {
        let polish = || match &self.0.source {
            Source::Regular(system, _) if self.dimension() <= MOST_DENSE_VARIABLES => {
                if let Some(root) = self.polish_by_formulas() {
                    return Ok(Some(root));
                }
                let equations: SmallVec<[&MPoly; 4]> =
                    system.equations(budget)?.iter().map(Polynomial::numerator).collect();
                Ok(polish(self.enclosure(), &|at| precise_values(&equations, MPoly::height, at)))
            }
            Source::Mapped(mapped) => mapped.polish(budget),
            Source::Deferred(_) => Ok(self.built(budget)?.polished(budget)?.map(Polished::from)),
            _ => Ok(None),
        };
        cached(&self.0.polished, polish).map(Option::as_deref)
    }

    /// Whether [`polished`](Self::polished) would have to build exact equations. If it would not, this does its work.
    #[inline]
    pub(super) fn is_costly_to_polish(&self) -> bool {
        let is_deferred = matches!(&self.0.source, Source::Regular(system, _) if system.formulas().is_some());
        if !is_deferred || self.0.polished.get().is_some() {
            return false;
        }
        self.polish_by_formulas().map(|root| self.0.polished.get_or_init(|| Some(root))).is_none()
    }

    #[inline]
    fn polish_by_formulas(&self) -> Option<Polished> {
        let Source::Regular(system, _) = &self.0.source else { return None };
        // A jet has room for all the variables, so that no step mixes different multiples of the equations.
        let formulas = system.formulas().filter(|_| self.dimension() <= JET_WIDTH)?;
        polish(self.enclosure(), &|at| formulas.jets(at))
    }
}

/// The equations of a square system, as functions of jets.
type Equations<'a> = &'a dyn Fn(&[Jet]) -> Option<Jets>;

/// Encloses a root that lies in `enclosure`.
fn polish(enclosure: &[Interval], equations: Equations) -> Option<Polished> {
    match enclosure.len() {
        1 => iterate::<1>(enclosure, equations),
        2 => iterate::<2>(enclosure, equations),
        3 => iterate::<3>(enclosure, equations),
        _ => iterate::<MOST_DENSE_VARIABLES>(enclosure, equations),
    }
}

/// The system on a box of at most `N` variables: its values at the centre, and its Jacobian with error bounds.
struct Linearization<const N: usize> {
    values: [DoubleDouble; N],
    slopes: [[f64; N]; N],
    errors: [[f64; N]; N],
}

fn iterate<const N: usize>(enclosure: &[Interval], equations: Equations) -> Option<Polished> {
    let (n, mut centre, mut radii) = (if N <= 3 { N } else { enclosure.len() }, [0.0; N], [0.0; N]);
    for (i, side) in enclosure.iter().enumerate() {
        (centre[i], radii[i]) = (side.midpoint(), side.radius());
    }
    for steps in 1.. {
        let root = Linearization::<N>::new(equations, &centre[..n], &radii)?.step(n, &centre, radii);
        if !root[..n].iter().all(|x| x.radius().is_finite()) {
            break;
        }
        if steps == MOST_STEPS || root[..n].iter().all(|x| x.error <= ACCURATE * x.hi.abs().max(1.0)) {
            return Some(root[..n].into());
        }
        (centre, radii) = (root.map(|x| x.hi), root.map(DoubleDouble::radius));
    }
    None
}

impl<const N: usize> Linearization<N> {
    #[inline(always)]
    fn new(equations: Equations, centre: &[f64], radii: &[f64; N]) -> Option<Self> {
        let mut own = Self { values: [DoubleDouble::default(); N], slopes: [[0.0; N]; N], errors: [[0.0; N]; N] };
        let mut at: SmallVec<[Jet; 4]> = smallvec![Jet::default(); centre.len()];
        for first in (0..centre.len()).step_by(JET_WIDTH) {
            for (var, jet) in at.iter_mut().enumerate() {
                *jet = Jet::variable(centre[var], radii[var], var.wrapping_sub(first));
            }
            for (i, jet) in equations(&at)?[..centre.len()].iter().enumerate() {
                own.values[i] = jet.value;
                for (place, var) in (first..centre.len()).take(JET_WIDTH).enumerate() {
                    (own.slopes[i][var], own.errors[i][var]) = (jet.slopes[place], jet.slope_errors[place]);
                }
            }
        }
        Some(own)
    }

    /// Encloses the root that lies within `radii` of `centre`. If the Jacobian is singular, the result is not finite.
    #[inline(always)]
    fn step(&self, n: usize, centre: &[f64; N], mut radii: [f64; N]) -> [DoubleDouble; N] {
        let inverse = invert(n, self.slopes);
        let (mut steps, mut step_errors, mut defects) = ([0.0; N], [0.0; N], [[0.0; N]; N]);
        for i in 0..n {
            // An inner product with row i of the inverse, and its error.
            let combine = |column: &dyn Fn(usize) -> (f64, f64)| {
                let (mut sum, mut size, mut inherited) = (0.0, 0.0, 0.0);
                for (k, weight) in inverse[i][..n].iter().enumerate() {
                    let (value, error) = column(k);
                    sum += weight * value;
                    size += (weight * value).abs();
                    inherited += weight.abs() * error;
                }
                (sum, sum_error(inherited, n, size))
            };
            (steps[i], step_errors[i]) = combine(&|k| (-self.values[k].hi, self.values[k].radius()));
            for (j, defect) in defects[i][..n].iter_mut().enumerate() {
                let (entry, error) = combine(&|k| (self.slopes[k][j], self.errors[k][j]));
                *defect = (f64::from(u8::from(i == j)) - entry).abs() + error;
            }
        }
        // The first pass shows that the root is about as near as the step is long, which sharpens the second.
        let error =
            |i: usize, radii: &[f64; N]| safe((0..n).fold(step_errors[i], |sum, j| sum + defects[i][j] * radii[j]));
        for i in 0..n {
            radii[i] = radii[i].min(safe(steps[i].abs() + error(i, &radii)));
        }
        std::array::from_fn(|i| DoubleDouble::new(centre[i], steps[i], error(i, &radii)))
    }
}

/// An approximate inverse of the leading n by n block, by Gauss and Jordan's elimination with row pivoting.
#[inline(always)]
fn invert<const N: usize>(n: usize, mut left: [[f64; N]; N]) -> [[f64; N]; N] {
    let mut right: [[f64; N]; N] = std::array::from_fn(|i| std::array::from_fn(|j| f64::from(u8::from(i == j))));
    for k in 0..n {
        let best = (k + 1..n).fold(k, |best, i| if left[i][k].abs() > left[best][k].abs() { i } else { best });
        left.swap(k, best);
        right.swap(k, best);
        let scale = 1.0 / left[k][k];
        (left[k], right[k]) = (left[k].map(|x| x * scale), right[k].map(|x| x * scale));
        for i in (0..n).filter(|&i| i != k) {
            let factor = left[i][k];
            for j in 0..n {
                left[i][j] -= factor * left[k][j];
                right[i][j] -= factor * right[k][j];
            }
        }
    }
    right
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::arith::Rng;
    use crate::arith::rounding::exact;

    #[test]
    fn a_planted_root_is_enclosed_wherever_it_lies_in_its_box() {
        let (mut rng, mut accurate) = (Rng::new(1), 0);
        for round in 0..240 {
            // The root is near a corner of the box, or else a hair from its centre, where only rounding is left.
            let (n, radius) = (1 + round % 5, power_of_two([-50, -30, -20][round / 5 % 3]));
            let share = if round % 2 == 0 { Rational::from((99, 100)) } else { Rational::from((1, 3)) >> 150u32 };
            let centre: Vec<f64> = (0..n).map(|_| DoubleDouble::random(&mut rng, 0).hi).collect();
            let root: Vec<Rational> = centre.iter().map(|&x| exact(radius) * &share + exact(x)).collect();
            let cell: Vec<Interval> = centre.iter().map(|&x| Interval::around(x, radius)).collect();
            let polys: Vec<MPoly> = (0..n).map(|_| MPoly::random(&mut rng, n, 3, 7, 70).levelled_at(&root)).collect();
            let polys: Vec<&MPoly> = polys.iter().collect();
            let found = polish(&cell, &|at| precise_values(&polys, MPoly::height, at)).unwrap();
            assert!(found.iter().zip(&root).all(|(x, truth)| x.holds(truth)));
            accurate += usize::from(found.iter().all(|x| x.error < 1e-21));
        }
        assert!(accurate > 220, "{accurate}");
    }
}
