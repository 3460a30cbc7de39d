//! The three tests that show a simplex to be free of roots: each looks for a hyperplane between the origin and the
//! convex hull of the Bernstein coefficients.

use super::tableau::{Tableau, dot};
use crate::Result;
use crate::arith::rounding::sum_error;
use crate::bernstein::simplex::{SimplexForm, SimplexLattice};
use crate::context::Budget;

/// The test of signs: some polynomial's coefficients all have one sign.
fn signs_exclude(form: &SimplexForm) -> bool {
    form.ranges().iter().any(|range| range.has_one_sign())
}

/// Scratch for the other two tests.
#[derive(Default)]
pub(super) struct Hull {
    normal: Vec<f64>,
    /// Each polynomial is divided by its size, so that all count alike in the choice of a hyperplane.
    weights: Vec<f64>,
    /// The coefficients at the corners of the current simplex in the space of values.
    basis: Vec<usize>,
    tableau: Tableau,
}

impl Hull {
    /// The tests from fastest to slowest.
    pub(super) fn excludes(&mut self, lattice: &SimplexLattice, form: &SimplexForm, budget: &Budget) -> Result<bool> {
        Ok(signs_exclude(form) || self.midpoint_excludes(form) || self.hyperplanes_exclude(lattice, form, budget)?)
    }

    /// The test of the midpoint: the normal is the mean of the coefficients.
    fn midpoint_excludes(&mut self, form: &SimplexForm) -> bool {
        self.weigh(form);
        self.normal.clear();
        self.normal.resize(self.weights.len(), 0.0);
        for point in form.points() {
            self.normal.iter_mut().zip(point).for_each(|(sum, c)| *sum += c);
        }
        self.normal.iter_mut().zip(&self.weights).for_each(|(sum, weight)| *sum = *sum * weight * weight);
        let margin = self.margin(form);
        form.points().all(|point| dot(&self.normal, point) > margin)
    }

    /// The test of hyperplanes: the normal is that of a hyperplane through n of the coefficients.
    ///
    /// Trying every choice of n would cost a power of their number. This starts from the n + 1 at the vertices. While
    /// the origin is beyond a facet of their simplex, the coefficient furthest in that direction either falls short of
    /// the origin, which excludes it, or replaces the opposite corner. Once the simplex holds the origin, no choice
    /// can succeed.
    fn hyperplanes_exclude(&mut self, lattice: &SimplexLattice, form: &SimplexForm, budget: &Budget) -> Result<bool> {
        self.weigh(form);
        let n = self.weights.len();
        self.basis.clear();
        self.basis.extend(lattice.corners());
        for _ in 0..3 * n + 3 {
            // Unknown k becomes the affine function that is 1 at corner k and 0 at the others.
            self.tableau.reset(n + 1, 2 * n + 2);
            for i in 0..=n {
                let row = self.tableau.row_mut(i);
                for (entry, &place) in row.iter_mut().zip(&self.basis) {
                    *entry = if i < n { form.point(place)[i] * self.weights[i] } else { 1.0 };
                }
                row[n + 1 + i] = 1.0;
            }
            if !self.tableau.solve(n + 1, budget)? {
                return Ok(false);
            }
            let at_origin = |k: usize| self.tableau.solution(k)[n];
            let corner = (0..=n).min_by(|&a, &b| at_origin(a).total_cmp(&at_origin(b))).unwrap_or(0);
            if at_origin(corner) >= 0.0 {
                return Ok(false);
            }
            self.normal.clear();
            self.normal.extend(self.tableau.solution(corner).iter().zip(&self.weights).map(|(x, weight)| x * weight));
            let (mut least, mut nearest) = (f64::INFINITY, 0);
            for (place, point) in form.points().enumerate() {
                let height = dot(&self.normal, point);
                if height < least {
                    (least, nearest) = (height, place);
                }
            }
            if least > self.margin(form) {
                return Ok(true);
            }
            if self.basis.contains(&nearest) {
                return Ok(false);
            }
            self.basis[corner] = nearest;
        }
        Ok(false)
    }

    fn weigh(&mut self, form: &SimplexForm) {
        self.weights.clear();
        self.weights.extend(form.ranges().iter().map(|range| 1.0 / (range.magnitude() + range.error)));
    }

    /// Bounds the error of the normal's product with a coefficient: the coefficient's own, and n roundings. It is
    /// infinite unless every product is far from overflow, so no test passes on a NaN.
    fn margin(&self, form: &SimplexForm) -> f64 {
        let (mut inherited, mut size) = (0.0, 0.0);
        for (x, range) in self.normal.iter().zip(form.ranges()) {
            inherited += x.abs() * range.error;
            size += x.abs() * range.magnitude();
        }
        if size < 1e300 { sum_error(inherited, self.normal.len(), size) } else { f64::INFINITY }
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::Context;
    use crate::arith::Rng;
    use crate::poly::MPoly;

    /// In the plane the paper's test is cheap enough to run in full: every line through two coefficients.
    fn some_line_separates(form: &SimplexForm) -> bool {
        let side = |a: &[f64], b: &[f64], c: &[f64]| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
        let separates = |a, b| side(a, b, &[0.0, 0.0]) < 0.0 && form.points().all(|c| side(a, b, c) >= -1e-15);
        form.points().any(|a| form.points().any(|b| separates(a, b)))
    }

    #[test]
    fn a_root_on_an_edge_is_not_excluded_although_rounding_moves_the_hull() {
        let (ctx, mut rng, mut hull) = (Context::new(), Rng::new(4), Hull::default());
        let (budget, thirds) = (ctx.budget(), [[-11, 0], [65, 0], [0, 11]]);
        let lattice = SimplexLattice::new(2, 1, &budget).unwrap();
        let vertices = thirds.map(|vertex| vertex.map(|x| Rational::from((x, 3))).to_vec());
        for _ in 0..200 {
            let polys = [0, 1].map(|_| MPoly::linear(&[rng.integer(70), rng.integer(70)], 0.into()));
            let form = SimplexForm::new(&lattice, &polys.each_ref(), &vertices, &mut Vec::new(), &budget).unwrap();
            assert!(!hull.excludes(&lattice, &form, &budget).unwrap());
        }
    }

    #[test]
    fn each_test_adds_to_the_one_before_and_the_last_equals_trying_every_line() {
        let (ctx, mut rng, mut hull) = (Context::new(), Rng::new(3), Hull::default());
        let (budget, mut first_to_exclude) = (ctx.budget(), [0; 4]);
        let lattice = SimplexLattice::new(2, 4, &budget).unwrap();
        for _ in 0..1000 {
            let polys = [0, 1].map(|_| MPoly::random(&mut rng, 2, 2, 30, 20));
            let vertices = [0; 3].map(|_| vec![Rational::from((rng.integer(10), 700)), (rng.integer(10), 700).into()]);
            let form = SimplexForm::new(&lattice, &polys.each_ref(), &vertices, &mut Vec::new(), &budget).unwrap();
            let walk = hull.hyperplanes_exclude(&lattice, &form, &budget).unwrap();
            let verdicts = [signs_exclude(&form), hull.midpoint_excludes(&form), walk, true];
            assert_eq!(walk, some_line_separates(&form));
            assert!(walk || !(verdicts[0] || verdicts[1]));
            first_to_exclude[verdicts.iter().position(|&verdict| verdict).unwrap()] += 1;
        }
        assert!(first_to_exclude.iter().all(|&count| count > 10), "{first_to_exclude:?}");
    }
}
