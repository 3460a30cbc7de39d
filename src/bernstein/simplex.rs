//! The Bernstein form of a system on a simplex, in doubles with an error bound.
//!
//! With vertices v_0 .. v_n and degree N, the coefficient with powers (a_1 .. a_n) belongs to the point
//! (a_0 v_0 + .. + a_n v_n) / N, where a_0 makes the sum N. The system's values on the simplex lie in the convex hull
//! of its coefficients, taken as vectors with one entry for each polynomial.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::monomials::Monomials;
use super::rounded::{CoefficientRange, measure, round_exact};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Error, Result};

/// The coefficients on the lines parallel to one edge.
#[derive(Default)]
struct Lines {
    /// Line after line, each from the edge's lower-numbered vertex towards the other.
    places: Vec<u32>,
    lengths: Vec<u32>,
}

/// What all simplex forms of one dimension and degree share.
pub(crate) struct SimplexLattice {
    dimension: usize,
    degree: usize,
    monomials: Monomials,
    /// The edge from vertex i to vertex j > i is at j (j - 1) / 2 + i.
    edges: Vec<Lines>,
    corners: Vec<usize>,
}

impl SimplexLattice {
    /// The lattice for `dimension` polynomials. Both arguments must be at least 1.
    pub(crate) fn new(dimension: usize, degree: usize, budget: &Budget) -> Result<Self> {
        let count = Monomials::count(dimension, degree);
        let each = 4 * dimension * (dimension + 5) + 32 + degree * (1 + degree.ilog2() as usize) / 8;
        budget.reserve(count * each as f64, "the Bernstein form on a simplex")?;
        if count > f64::from(u32::MAX) {
            return Err(Error::too_large(format_args!("the Bernstein form on a simplex has {count} coefficients")));
        }
        let monomials = Monomials::new(dimension, degree, budget)?;
        let mut weights = vec![0; dimension + 1];
        let mut edges = Vec::new();
        for (i, j) in (1..=dimension).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let mut lines = Lines::default();
            for start in (0..monomials.len()).filter(|&start| monomials.powers(start)[j - 1] == 0) {
                budget.check()?;
                weights[1..].copy_from_slice(monomials.powers(start));
                weights[0] = degree as u32 - weights[1..].iter().sum::<u32>();
                let steps = weights[i];
                for step in 0..=steps {
                    (weights[i], weights[j]) = (steps - step, step);
                    lines.places.push(monomials.index(&weights[1..]) as u32);
                }
                lines.lengths.push(steps + 1);
            }
            edges.push(lines);
        }
        let corner = |k| (1..=dimension).map(|i| if i == k { degree as u32 } else { 0 }).collect::<Vec<_>>();
        let corners = (0..=dimension).map(|k| monomials.index(&corner(k))).collect();
        Ok(Self { dimension, degree, monomials, edges, corners })
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    /// The number of coefficients of each polynomial.
    pub(crate) fn len(&self) -> usize {
        self.monomials.len()
    }

    /// The weights of vertices 1 to n at a coefficient's point, times the degree.
    pub(crate) fn powers(&self, place: usize) -> &[u32] {
        self.monomials.powers(place)
    }

    /// The place of each vertex's coefficient, which is the value there.
    pub(crate) fn corners(&self) -> &[usize] {
        &self.corners
    }

    fn lines(&self, i: usize, j: usize) -> impl Iterator<Item = &[u32]> {
        let lines = &self.edges[j * (j - 1) / 2 + i];
        let mut rest = &lines.places[..];
        lines.lengths.iter().map(move |&length| {
            let line;
            (line, rest) = rest.split_at(length as usize);
            line
        })
    }

    /// The exact coefficients on the simplex with the given vertices, and their common denominator.
    fn exact(&self, poly: &MPoly, vertices: &[Vec<Rational>], budget: &Budget) -> Result<(Vec<Integer>, Integer)> {
        let n = self.dimension;
        let common = vertices.iter().flatten().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
        let whole = |x: &Rational| Integer::from(&common / x.denom()) * x.numer();
        let coordinate = |var: usize| {
            let origin = whole(&vertices[0][var]);
            let slopes: Vec<Integer> = vertices[1..].iter().map(|vertex| whole(&vertex[var]) - &origin).collect();
            MPoly::linear(&slopes, origin)
        };
        let map: Vec<MPoly> = (0..n).map(coordinate).collect();
        let size = poly.height() + self.degree as u64 * map.iter().map(MPoly::height).max().unwrap_or(0);
        budget.reserve(self.len() as f64 * size as f64 / 8.0, "the Bernstein form on a simplex")?;
        let local = poly.compose(&map, &MPoly::constant(n, common.clone()), budget)?;

        // The monomial t^b has the coefficient C(a, b) b! (N - |b|)! / N! at a. Pascal's rule supplies the binomials.
        let mut factorials = vec![Integer::from(1)];
        (1..=self.degree).for_each(|k| factorials.push(Integer::from(&factorials[k - 1] * k)));
        let mut values = vec![Integer::new(); self.len()];
        for (powers, c) in local.terms() {
            budget.check()?;
            let rest = Integer::from(c * &factorials[self.degree - powers.iter().sum::<u32>() as usize]);
            values[self.monomials.index(powers)] = powers.iter().fold(rest, |x, &k| x * &factorials[k as usize]);
        }
        for line in (1..=n).flat_map(|j| self.lines(0, j)) {
            for pass in 1..line.len() {
                budget.check()?;
                for pair in line[pass - 1..].windows(2).rev() {
                    let (lower, upper) = values.split_at_mut(pair[1] as usize);
                    upper[0] += &lower[pair[0] as usize];
                }
            }
        }
        Ok((values, common.pow(poly.degree() as u32) * &factorials[self.degree]))
    }
}

/// The Bernstein coefficients of a square system, each polynomial scaled by a power of two.
#[derive(Clone, Default)]
pub(crate) struct SimplexForm {
    /// For each place of the lattice, the coefficient of each polynomial.
    coefficients: Vec<f64>,
    ranges: Vec<CoefficientRange>,
}

impl SimplexForm {
    /// Converts exactly and then rounds; see [`round_exact`] for `scales`.
    pub(crate) fn new(
        lattice: &SimplexLattice,
        polys: &[&MPoly],
        vertices: &[Vec<Rational>],
        scales: &mut Vec<i64>,
        budget: &Budget,
    ) -> Result<Self> {
        let (coefficients, ranges) = round_exact(polys, lattice.len(), scales, |p| lattice.exact(p, vertices, budget))?;
        Ok(Self { coefficients, ranges })
    }

    /// The coefficients at one place of the lattice.
    pub(crate) fn point(&self, place: usize) -> &[f64] {
        &self.coefficients[place * self.ranges.len()..][..self.ranges.len()]
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = &[f64]> {
        self.coefficients.chunks_exact(self.ranges.len())
    }

    pub(crate) fn ranges(&self) -> &[CoefficientRange] {
        &self.ranges
    }

    /// Halves the edge between vertices i < j by de Casteljau's algorithm. In `self` the midpoint replaces vertex i,
    /// and in `other` vertex j. `line` is scratch.
    pub(crate) fn bisect(
        &mut self,
        lattice: &SimplexLattice,
        (i, j): (usize, usize),
        other: &mut Self,
        line: &mut Vec<f64>,
        budget: &Budget,
    ) -> Result<()> {
        let n = self.ranges.len();
        other.coefficients.resize(self.coefficients.len(), 0.0);
        line.resize(2 * n * (lattice.degree + 1), 0.0);
        for places in lattice.lines(i, j) {
            if places.len() > 8 || n > 4 {
                budget.check()?;
            }
            match n {
                2 => self.bisect_line::<2>(places, other, line),
                3 => self.bisect_line::<3>(places, other, line),
                _ => self.bisect_line::<0>(places, other, line),
            }
        }
        // An average passes on at most the error of its terms, and each of the N levels rounds once.
        self.ranges.iter_mut().for_each(|range| range.add_roundings(lattice.degree));
        other.ranges.clone_from(&self.ranges);
        measure(&self.coefficients, &mut self.ranges);
        measure(&other.coefficients, &mut other.ranges);
        Ok(())
    }

    /// `N` is the number of polynomials, or 0 for any.
    fn bisect_line<const N: usize>(&mut self, places: &[u32], other: &mut Self, scratch: &mut [f64]) {
        let n = if N > 0 { N } else { self.ranges.len() };
        let (mut level, mut next) = scratch.split_at_mut(n * places.len());
        for (point, &place) in level.chunks_exact_mut(n).zip(places) {
            point.copy_from_slice(&self.coefficients[place as usize * n..][..n]);
        }
        for (last, &near) in (0..places.len()).rev().zip(places) {
            other.coefficients[near as usize * n..][..n].copy_from_slice(&level[..n]);
            self.coefficients[places[last] as usize * n..][..n].copy_from_slice(&level[last * n..][..n]);
            for ((mean, a), b) in next[..last * n].iter_mut().zip(&*level).zip(&level[n..]) {
                *mean = 0.5 * (a + b);
            }
            std::mem::swap(&mut level, &mut next);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::arith::Rng;
    use crate::arith::rounding::{UNIT, exact, is_within};

    fn random_simplex(rng: &mut Rng, n: usize) -> Vec<Vec<Rational>> {
        (0..=n).map(|_| (0..n).map(|_| Rational::from((rng.integer(6), 1 + rng.below(9)))).collect()).collect()
    }

    #[test]
    fn exact_coefficients_give_the_polynomial_back() {
        let (ctx, mut rng) = (Context::new(), Rng::new(1));
        for n in [1, 2, 2, 3, 4] {
            let (poly, vertices) = (MPoly::random(&mut rng, n, 2, 8, 20), random_simplex(&mut rng, n));
            let degree = poly.degree() + 1;
            let lattice = SimplexLattice::new(n, degree, &ctx.budget()).unwrap();
            let (values, denominator) = lattice.exact(&poly, &vertices, &ctx.budget()).unwrap();
            let mut weights: Vec<Rational> = (0..n).map(|_| Rational::from((rng.integer(8), 101))).collect();
            weights.insert(0, 1 - weights.iter().sum::<Rational>());
            let at = |var: usize| vertices.iter().zip(&weights).map(|(v, w)| v[var].clone() * w).sum();
            let term = |place: usize| {
                let powers = lattice.powers(place);
                let powers = [degree as u32 - powers.iter().sum::<u32>()].into_iter().chain(powers.iter().copied());
                let factors =
                    powers.zip(&weights).map(|(k, w)| w.clone().pow(k) / Integer::from(Integer::factorial(k)));
                factors.product::<Rational>() * Integer::from(Integer::factorial(degree as u32)) * &values[place]
            };
            let value = (0..lattice.len()).map(term).sum::<Rational>() / denominator;
            assert_eq!(value, poly.value_at(&(0..n).map(at).collect::<Vec<_>>()));
        }
    }

    #[test]
    fn bisection_stays_within_its_error_bound() {
        let (ctx, mut rng) = (Context::new(), Rng::new(2));
        let budget = ctx.budget();
        for n in 1..=4 {
            let polys: Vec<MPoly> = (0..n).map(|_| MPoly::random(&mut rng, n, 6 / n as u64, 12, 80)).collect();
            let polys: Vec<&MPoly> = polys.iter().collect();
            let lattice = SimplexLattice::new(n, polys.iter().map(|p| p.degree()).max().unwrap(), &budget).unwrap();
            let (mut vertices, mut scales) = (random_simplex(&mut rng, n), Vec::new());
            let mut form = SimplexForm::new(&lattice, &polys, &vertices, &mut scales, &budget).unwrap();
            assert!(form.ranges().iter().all(|range| (0.25..=1.0).contains(&range.magnitude())));
            for _ in 0..20 {
                let j = 1 + rng.below(n as u64) as usize;
                let (i, mut other) = (rng.below(j as u64) as usize, SimplexForm::default());
                form.bisect(&lattice, (i, j), &mut other, &mut Vec::new(), &budget).unwrap();
                let middle = vertices[i].iter().zip(&vertices[j]).map(|(a, b)| (a.clone() + b) / 2).collect();
                if rng.below(2) == 0 {
                    vertices[i] = middle;
                } else {
                    (form, vertices[j]) = (other, middle);
                }
                for (k, poly) in polys.iter().enumerate() {
                    let (values, denominator) = lattice.exact(poly, &vertices, &budget).unwrap();
                    for (value, point) in values.iter().zip(form.points()) {
                        let exact = Rational::from((value, &denominator)) << scales[k] as i32;
                        assert!((exact - Rational::from_f64(point[k]).unwrap()).abs() <= form.ranges()[k].error);
                    }
                }
            }
        }
    }

    #[test]
    fn one_bisection_of_exact_coefficients_is_within_its_own_bound() {
        // The sum 1 + 2^-53 is a tie, and so loses as much as a rounding can.
        let ctx = Context::new();
        let lattice = SimplexLattice::new(1, 1, &ctx.budget()).unwrap();
        let mut form = SimplexForm { coefficients: vec![1.0, UNIT], ranges: vec![CoefficientRange::default()] };
        measure(&form.coefficients, &mut form.ranges);
        form.bisect(&lattice, (0, 1), &mut SimplexForm::default(), &mut Vec::new(), &ctx.budget()).unwrap();
        assert!(is_within(form.coefficients[0], form.ranges[0].error, &((exact(1.0) + exact(UNIT)) / 2u32)));
    }
}
