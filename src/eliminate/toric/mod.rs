//! Sparse elimination: Newton polytopes, mixed volumes and the Canny-Emiris matrix.
//!
//! Every polyhedral decision is made in integers, so nothing here depends on a tolerance.

mod canny_emiris;
mod mixed_cells;
mod polytope;
mod tableau;

use rug::Integer;

pub(crate) use canny_emiris::{CannyEmiris, Multiple};
pub(crate) use mixed_cells::volume as polytope_mixed_volume;
pub(crate) use polytope::{Padding, newton_polytope};

use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Context, Error, Polynomial, Result};

/// The mixed volume of the Newton polytopes of n polynomials in n variables, scaled so that n unit simplices give 1.
///
/// By Bernstein's theorem it bounds the number of isolated complex solutions with no zero coordinate, counted with
/// multiplicity, and generic coefficients attain it. It is 0 if a polynomial is zero.
///
/// ```
/// use zeroset::{Context, Polynomial, mixed_volume};
///
/// // Two hyperbolas with the same asymptotic directions meet twice, where Bezout's bound is 4.
/// let f = Polynomial::from_terms(2, [([1, 1], 1), ([1, 0], 2), ([0, 1], 3), ([0, 0], 4)])?;
/// let g = Polynomial::from_terms(2, [([1, 1], 5), ([1, 0], 7), ([0, 1], 1), ([0, 0], 1)])?;
/// assert_eq!(mixed_volume(&[f, g], &Context::new())?, 2);
/// # Ok::<(), zeroset::Error>(())
/// ```
///
/// # Errors
///
/// The input is invalid unless each polynomial has as many variables as there are polynomials.
pub fn mixed_volume(polys: &[Polynomial], ctx: &Context) -> Result<Integer> {
    let budget = ctx.budget();
    for poly in polys {
        if poly.variables() != polys.len() {
            return Err(Error::invalid(format_args!(
                "a mixed volume needs as many polynomials as variables, not {} in {}",
                polys.len(),
                poly.variables()
            )));
        }
        poly.check_limits(budget.limits())?;
    }
    let volume = padded_mixed_volume(polys.iter().map(Polynomial::numerator), Padding::None, u64::MAX, &budget)?;
    volume.ok_or_else(|| Error::too_large("the mixed volume has too many cells to count"))
}

/// The mixed volume of a square system's padded Newton polytopes; [`Padding`] says what each choice bounds.
/// It is `None` if it takes more than `max_cells` cells, at about a microsecond each.
pub(crate) fn padded_mixed_volume<'a>(
    polys: impl IntoIterator<Item = &'a MPoly>,
    padding: Padding,
    max_cells: u64,
    budget: &Budget,
) -> Result<Option<Integer>> {
    let polytope = |f: &MPoly| newton_polytope(f.terms().map(|(powers, _)| powers), f.vars(), padding, budget);
    let polytopes = polys.into_iter().map(polytope).collect::<Result<Vec<_>>>()?;
    polytope_mixed_volume(&polytopes, max_cells, budget)
}
