//! The exact affine map from a search's own coordinates to the domain's.
//!
//! Searching the unit cube or simplex keeps doubles well scaled however small or remote the domain is.

use rug::{Integer, Rational};

use super::tableau::length;
use crate::Result;
use crate::arith::Interval;
use crate::arith::float::dyadic;
use crate::context::Budget;
use crate::isolate::filter::{Cell, HalfSpace};
use crate::poly::MPoly;

/// The map t -> origin + sum of t_k times axis k.
pub(super) struct AffineMap {
    /// For each coordinate of the domain, its slope in each t_k and then its value at the origin.
    exact: Vec<Vec<Rational>>,
    rounded: Vec<Vec<Interval>>,
    simplex: bool,
}

impl AffineMap {
    /// Maps the unit cube to a box.
    pub(super) fn of_box(bounds: &[(Rational, Rational)]) -> Self {
        let row = |(var, (lo, hi)): (usize, &(Rational, Rational))| {
            let mut row = vec![Rational::new(); bounds.len()];
            row[var] = Rational::from(hi - lo);
            row.push(lo.clone());
            row
        };
        Self::new(bounds.iter().enumerate().map(row).collect(), false)
    }

    /// Maps the unit simplex to a simplex.
    pub(super) fn of_simplex(vertices: &[Vec<Rational>]) -> Self {
        let row = |(var, origin): (usize, &Rational)| {
            vertices[1..].iter().map(|vertex| Rational::from(&vertex[var] - origin)).chain([origin.clone()]).collect()
        };
        Self::new(vertices[0].iter().enumerate().map(row).collect(), true)
    }

    fn new(exact: Vec<Vec<Rational>>, simplex: bool) -> Self {
        let round = |x: &Rational| if x.is_zero() { Interval::point(0.0) } else { Interval::from_rational(x) };
        let rounded = exact.iter().map(|row| row.iter().map(round).collect()).collect();
        Self { exact, rounded, simplex }
    }

    pub(super) fn dimension(&self) -> usize {
        self.exact.len()
    }

    pub(super) fn is_simplex(&self) -> bool {
        self.simplex
    }

    /// Encloses the image of a box.
    pub(super) fn enclose(&self, local: &[Interval]) -> Cell {
        let n = local.len();
        let side = |row: &Vec<Interval>| {
            let terms = row.iter().zip(local).filter(|(slope, _)| **slope != Interval::point(0.0));
            terms.fold(row[n], |sum, (&slope, &t)| sum + slope * t)
        };
        self.rounded.iter().map(side).collect()
    }

    /// About the image of a point.
    pub(super) fn point(&self, local: &[f64]) -> Vec<f64> {
        let origin = self.rounded.iter().map(|row| row[local.len()].midpoint());
        self.vector(local.iter().copied()).zip(origin).map(|(x, origin)| origin + x).collect()
    }

    /// About the image of a difference of points.
    pub(super) fn vector(&self, local: impl Iterator<Item = f64> + Clone) -> impl Iterator<Item = f64> + Clone {
        self.rounded.iter().map(move |row| local.clone().zip(row).map(|(t, slope)| t * slope.midpoint()).sum())
    }

    /// About the length of the image of a box's diagonal.
    pub(super) fn diameter(&self, local: &[Interval]) -> f64 {
        length(self.vector(local.iter().map(|side| side.width())))
    }

    /// The image of a point with finite coordinates.
    pub(super) fn exact_point(&self, local: &[f64]) -> Vec<Rational> {
        let local: Vec<Rational> = local.iter().map(|&t| Rational::from_f64(t).unwrap_or_default()).collect();
        let image = |row: &Vec<Rational>| {
            local.iter().zip(row).fold(row[local.len()].clone(), |sum, (t, slope)| sum + Rational::from(t * slope))
        };
        self.exact.iter().map(image).collect()
    }

    /// A positive multiple of a polynomial in the variables u = 2 t - 1, in which the cube is centred.
    pub(super) fn centred(&self, poly: &MPoly, budget: &Budget) -> Result<MPoly> {
        let n = self.dimension();
        let common = self.exact.iter().flatten().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
        let form = |row: &Vec<Rational>| {
            let row: Vec<Integer> = row.iter().map(|x| Integer::from(&common / x.denom()) * x.numer()).collect();
            MPoly::linear(&row[..n], row.iter().sum::<Integer>() + &row[n])
        };
        let map: Vec<MPoly> = self.exact.iter().map(form).collect();
        poly.compose(&map, &MPoly::constant(n, common * 2), budget)
    }
}

/// Encloses a positive multiple of a linear polynomial.
pub(super) fn half_space(facet: &MPoly) -> HalfSpace {
    let n = facet.vars();
    let mut form = HalfSpace::from_elem(Interval::point(0.0), n + 1);
    for (powers, c) in facet.terms() {
        let place = powers.iter().position(|&power| power > 0).unwrap_or(n);
        form[place] = Interval::from_rational(&dyadic(c, -(facet.height() as i64)));
    }
    form
}

/// Whether a box lies outside one of the half-spaces.
pub(super) fn is_outside(half_spaces: &[HalfSpace], cell: &[Interval]) -> bool {
    let value = |form: &HalfSpace| form.iter().zip(cell).fold(form[cell.len()], |sum, (&slope, &x)| sum + slope * x);
    half_spaces.iter().any(|form| value(form).hi < 0.0)
}
