//! The stretches along which two curves coincide: the connected pieces of a plane curve in their parameters (s, t).

use crate::algebraic::point::merge_sort;
use crate::context::Budget;
use crate::poly::MPoly;
use crate::topology::sweep::{components, line, points};
use crate::{Domain, Number, Point, Polynomial, Result};

const S: usize = 0;
const T: usize = 1;

/// A connected stretch that two curves share, as a range of parameters on each.
#[derive(Clone, Debug)]
pub struct Overlap {
    ranges: [[Number; 2]; 2],
    reversed: bool,
}

impl Overlap {
    /// The least and the greatest parameter on the first curve.
    pub fn first(&self) -> &[Number; 2] {
        &self.ranges[S]
    }

    /// The least and the greatest parameter on the second curve.
    pub fn second(&self) -> &[Number; 2] {
        &self.ranges[T]
    }

    /// Whether the second curve's parameter is lower at the end of the first's range than at its start.
    pub fn is_reversed(&self) -> bool {
        self.reversed
    }

    /// The hull of points in lexicographic order.
    pub(crate) fn around(points: &[Point], budget: &Budget) -> Result<Self> {
        let (first, last) = (&points[0], &points[points.len() - 1]);
        let rising = merge_sort(points.to_vec(), |a, b| a.order(T, b, T, budget))?;
        let ranges = [
            [first.coordinate(S)?, last.coordinate(S)?],
            [rising[0].coordinate(T)?, rising[points.len() - 1].coordinate(T)?],
        ];
        Ok(Self { ranges, reversed: last.order(T, first, T, budget)?.is_lt() })
    }
}

/// The connected pieces of the curve of solutions, and its points that are isolated within the domain. A piece is a
/// list of points, among which are its ends and its extremes.
pub(crate) fn shared_pieces(
    equations: &[Polynomial],
    domain: &Domain,
    budget: &Budget,
) -> Result<(Vec<Vec<Point>>, Vec<Point>)> {
    let equations: Vec<MPoly> = equations.iter().map(|poly| poly.numerator().clone()).collect();
    let mut curve = MPoly::gcd_of(2, &equations, budget)?.square_free(budget)?;
    if curve.is_zero() {
        return Ok((vec![[[0, 0], [0, 1], [1, 0], [1, 1]].map(Point::from_rationals).into()], Vec::new()));
    }
    // A line of constant s means that the second curve has no length, and the other way round.
    let mut found = Vec::new();
    for free in [S, T] {
        let lines = curve.gcd(&curve.derivative(free), budget)?;
        curve = curve.cofactor(&lines, budget)?;
        let [starts, ends] = [0, 1].map(|end| points([&lines, &line(free, &end.into())], domain, budget));
        for (start, end) in starts?.into_iter().zip(ends?) {
            found.push(vec![start, end]);
        }
    }
    let mut isolated = Vec::new();
    for mut component in if curve.is_constant() { Vec::new() } else { components(&curve, domain, budget)? } {
        match component.len() {
            0 | 1 => isolated.append(&mut component),
            _ => found.push(component),
        }
    }
    Ok((found, isolated))
}
