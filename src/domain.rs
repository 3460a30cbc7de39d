//! Where roots are wanted.

use rug::{Integer, Rational};

use crate::arith::Interval;
use crate::poly::MPoly;
use crate::{Error, Result};

/// The lower and upper bound of one variable; `None` where it has none.
pub type Side = (Option<Rational>, Option<Rational>);

/// A closed set in which to solve: a box, a simplex, or all of real space.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Domain {
    /// For a simplex, its bounding box.
    sides: Vec<Side>,
    vertices: Option<Vec<Vec<Rational>>>,
    /// Linear polynomials that are not negative in the domain: the facets of a simplex, or cuts across a box.
    slanted: Vec<MPoly>,
}

impl Domain {
    /// All of real space.
    pub fn space(dimension: usize) -> Self {
        Self { sides: vec![(None, None); dimension], vertices: None, slanted: Vec::new() }
    }

    /// The box from 0 to 1 in every variable.
    pub fn unit_box(dimension: usize) -> Self {
        Self { sides: vec![(Some(0.into()), Some(1.into())); dimension], vertices: None, slanted: Vec::new() }
    }

    /// The box with the given lower and upper bound for each variable. The two may be equal.
    pub fn from_bounds<T: Into<Rational>>(bounds: impl IntoIterator<Item = (T, T)>) -> Result<Self> {
        Self::from_sides(bounds.into_iter().map(|(lo, hi)| (Some(lo.into()), Some(hi.into()))))
    }

    /// A box from doubles, each taken exactly. An infinite bound leaves that side open.
    pub fn from_f64_bounds(bounds: impl IntoIterator<Item = (f64, f64)>) -> Result<Self> {
        let side = |(i, (lo, hi)): (usize, (f64, f64))| match lo < f64::INFINITY && hi > f64::NEG_INFINITY {
            true => Ok((Rational::from_f64(lo), Rational::from_f64(hi))),
            false => Err(Error::invalid(format_args!("[{lo}, {hi}] is not a range for variable {i}"))),
        };
        Self::from_sides(bounds.into_iter().enumerate().map(side).collect::<Result<Vec<_>>>()?)
    }

    /// A box in which some bounds may be missing.
    pub fn from_sides(sides: impl IntoIterator<Item = Side>) -> Result<Self> {
        let sides: Vec<Side> = sides.into_iter().collect();
        for (i, side) in sides.iter().enumerate() {
            if let (Some(lo), Some(hi)) = side
                && lo > hi
            {
                return Err(Error::invalid(format_args!("the box is reversed in variable {i}: {lo} is above {hi}")));
            }
        }
        Ok(Self { sides, vertices: None, slanted: Vec::new() })
    }

    /// The simplex with the given n + 1 vertices in n dimensions. It must not be flat.
    pub fn simplex(vertices: Vec<Vec<Rational>>) -> Result<Self> {
        let dimension = vertices.len().saturating_sub(1);
        if dimension == 0 || vertices.iter().any(|vertex| vertex.len() != dimension) {
            return Err(Error::invalid("a simplex in n dimensions needs n + 1 vertices of n coordinates each"));
        }
        let Some(slanted) = barycentric_forms(&vertices) else {
            return Err(Error::invalid("the simplex is flat: its vertices lie in one hyperplane"));
        };
        let column = |i: usize| vertices.iter().map(move |vertex| &vertex[i]);
        let sides = (0..dimension).map(|i| (column(i).min().cloned(), column(i).max().cloned())).collect();
        Ok(Self { sides, vertices: Some(vertices), slanted })
    }

    /// The part of a box where none of some linear polynomials is negative.
    pub(crate) fn cut_by(self, slanted: Vec<MPoly>) -> Self {
        Self { slanted, ..self }
    }

    /// The facets that the bounding box lacks.
    #[inline]
    pub(crate) fn slanted_facets(&self) -> &[MPoly] {
        &self.slanted
    }

    /// The number of variables.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.sides.len()
    }

    /// The bounds of each variable: for a simplex, those of its bounding box.
    pub fn sides(&self) -> &[Side] {
        &self.sides
    }

    /// The vertices, if this is a simplex.
    pub fn vertices(&self) -> Option<&[Vec<Rational>]> {
        self.vertices.as_deref()
    }

    /// Whether every variable has both bounds.
    pub fn is_bounded(&self) -> bool {
        self.sides.iter().all(|(lo, hi)| lo.is_some() && hi.is_some())
    }

    /// The bounding box, or an error saying that `purpose` needs one.
    pub(crate) fn bounds(&self, purpose: &str) -> Result<Vec<(Rational, Rational)>> {
        let bounds = self.sides.iter().map(|(lo, hi)| lo.clone().zip(hi.clone())).collect::<Option<_>>();
        bounds.ok_or_else(|| Error::invalid(format_args!("{purpose} needs bounds on every variable")))
    }

    /// Doubles around the bounding box.
    pub(crate) fn enclosure(&self) -> impl Iterator<Item = Interval> {
        let end = |bound: &Option<Rational>| bound.as_ref().map_or(Interval::ENTIRE, Interval::from_rational);
        self.sides.iter().map(move |(lo, hi)| Interval::new(end(lo).lo, end(hi).hi))
    }

    /// One linear polynomial for each facet. The domain is where none is negative, and its boundary where one is zero.
    pub(crate) fn constraints(&self) -> Vec<MPoly> {
        if self.vertices.is_some() {
            return self.slanted.clone();
        }
        let above = |var: usize, bound: &Rational| {
            MPoly::from_univariate(self.dimension(), var, &crate::poly::UPoly::vanishing_at(bound))
        };
        let mut constraints = self.slanted.clone();
        for (var, (lo, hi)) in self.sides.iter().enumerate() {
            constraints.extend(lo.iter().map(|lo| above(var, lo)).chain(hi.iter().map(|hi| -above(var, hi))));
        }
        constraints
    }
}

/// Positive multiples of the barycentric coordinates, or `None` for a flat simplex.
fn barycentric_forms(vertices: &[Vec<Rational>]) -> Option<Vec<MPoly>> {
    // Fraction-free Gauss-Jordan elimination of the matrix whose columns are the vertices in homogeneous
    // coordinates. It leaves the last pivot times the inverse in the right half.
    let size = vertices.len();
    let mut rows = vec![vec![Integer::new(); 2 * size]; size];
    for (j, vertex) in vertices.iter().enumerate() {
        let weight = vertex.iter().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
        for (row, x) in rows.iter_mut().zip(vertex) {
            row[j] = Integer::from(&weight / x.denom()) * x.numer();
        }
        rows[size - 1][j] = weight;
        rows[j][size + j] = Integer::from(1);
    }
    let mut previous = Integer::from(1);
    for k in 0..size {
        let found = (k..size).find(|&i| !rows[i][k].is_zero())?;
        rows.swap(k, found);
        let pivot = std::mem::take(&mut rows[k]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[k].clone();
            for (x, y) in row.iter_mut().zip(&pivot) {
                *x *= &pivot[k];
                *x -= &factor * y;
                x.div_exact_mut(&previous);
            }
        }
        previous.clone_from(&pivot[k]);
        rows[k] = pivot;
    }
    let form = |row: &Vec<Integer>| MPoly::linear(&row[size..2 * size - 1], row[2 * size - 1].clone());
    Some(rows.iter().map(form).map(|form| if previous.is_negative() { -form } else { form }).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;

    #[test]
    fn each_facet_holds_all_vertices_but_one() {
        let mut rng = Rng::new(11);
        for dimension in [1, 2, 2, 3, 3, 5] {
            let mut vertex = || (0..dimension).map(|_| Rational::from((rng.integer(9), 1 + rng.below(5)))).collect();
            let vertices: Vec<Vec<Rational>> = (0..=dimension).map(|_| vertex()).collect();
            for (i, facet) in Domain::simplex(vertices.clone()).unwrap().constraints().iter().enumerate() {
                assert!(vertices.iter().enumerate().all(|(j, v)| facet.value_at(v).cmp0() as i32 == i32::from(i == j)));
            }
        }
    }

    #[test]
    fn refuses_what_is_not_a_domain() {
        assert!(Domain::from_bounds([(1, 0)]).is_err());
        assert!(Domain::from_f64_bounds([(0.0, f64::NAN)]).is_err());
        assert!(Domain::simplex((0..3).map(|i| vec![i.into(), i.into()]).collect()).is_err());
    }
}
