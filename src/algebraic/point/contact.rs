//! How two curves or surfaces meet at a point, from the ranks of their gradients there.

use super::Point;
use crate::context::Budget;
use crate::macros::names;
use crate::poly::MPoly;
use crate::{Error, Polynomial, Result};

/// How two curves or surfaces meet at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Contact {
    /// The point is not on both.
    Apart,
    /// Their tangent spaces are in general position.
    Transversal,
    /// They share more tangent directions than they must.
    Tangent,
    /// The gradients of one of them are dependent there, so its equations give it no tangent space.
    Singular,
}

names!(Contact, "a contact", Apart => "apart", Transversal => "transversal", Tangent => "tangent", Singular => "singular");

pub(super) fn classify(point: &Point, a: &[Polynomial], b: &[Polynomial], budget: &Budget) -> Result<Contact> {
    let (n, both) = (point.dimension(), [a, b].concat());
    Polynomial::check_system(&both, n, budget)?;
    if [a, b].iter().any(|polys| polys.is_empty() || polys.len() >= n) {
        let most = n - 1;
        return Err(Error::invalid(format_args!(
            "a curve or surface in {n} dimensions has from 1 to {most} equations"
        )));
    }
    let rank = |polys| rank_of_gradients(point, polys, budget);
    Ok(if !point.is_zero_of(&both, budget)? {
        Contact::Apart
    } else if rank(a)? < a.len() || rank(b)? < b.len() {
        Contact::Singular
    } else if rank(&both)? < both.len().min(n) {
        Contact::Tangent
    } else {
        Contact::Transversal
    })
}

fn rank_of_gradients(point: &Point, polys: &[Polynomial], budget: &Budget) -> Result<usize> {
    let n = point.dimension();
    let gradient = |poly: &Polynomial| (0..n).map(|var| poly.numerator().derivative(var)).collect();
    let nonzero_here = |column: &[&MPoly]| {
        let mut found = column.iter().position(|entry| point.clear_sign(entry).is_some());
        for (index, entry) in column.iter().enumerate() {
            if found.is_none() && point.hard_sign(entry, budget)?.is_ne() {
                found = Some(index);
            }
        }
        Ok(found)
    };
    Ok(eliminate(polys.iter().map(gradient).collect(), n, nonzero_here, budget)?.0)
}

/// Bareiss's elimination on rows of `n` polynomials in `n` variables. `choose` picks each column's pivot, if it has one.
///
/// Returns the number of pivots and the last of them, which for a regular matrix is the determinant up to sign.
pub(super) fn eliminate(
    mut rows: Vec<Vec<MPoly>>,
    n: usize,
    choose: impl Fn(&[&MPoly]) -> Result<Option<usize>>,
    budget: &Budget,
) -> Result<(usize, MPoly)> {
    let (mut rank, mut previous) = (0, MPoly::constant(n, 1));
    for column in 0..n {
        let entries: Vec<&MPoly> = rows.iter().map(|row| &row[column]).collect();
        let Some(mut pivot) = choose(&entries)?.map(|index| rows.swap_remove(index)) else { continue };
        for row in &mut rows {
            budget.check()?;
            for j in column + 1..n {
                let minor = &row[j].times(&pivot[column], budget)? - &row[column].times(&pivot[j], budget)?;
                row[j] = minor.cofactor(&previous, budget)?;
            }
        }
        (rank, previous) = (rank + 1, pivot.swap_remove(column));
    }
    Ok((rank, previous))
}
