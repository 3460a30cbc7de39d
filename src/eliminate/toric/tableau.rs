//! The simplex method in integers, for writing a point as a sum of one point from each of several polytopes.

use crate::context::Budget;
use crate::poly::Exponents;
use crate::{Error, Result};

/// The constraints "the weights of each polytope's points sum to one, and the weighted sum of all is the target",
/// solved for a basis. Entries are minors of the constraints, so pivots divide exactly (Edmonds' integer pivoting).
pub(super) struct Tableau {
    /// One row for each constraint: the points' columns, then the inverse of the basis. Rows of costs follow.
    rows: Vec<Vec<i64>>,
    /// The basic point of each row; `None` where the row depends on the others.
    basis: Vec<Option<usize>>,
    /// The positive common denominator.
    denominator: i64,
    points: usize,
    coordinates: usize,
}

impl Tableau {
    /// Numbers the points consecutively and looks only at their first `coordinates` coordinates. None is lifted.
    pub(super) fn new(polytopes: &[Vec<Exponents>], coordinates: usize, budget: &Budget) -> Result<Self> {
        let (points, constraints) = (polytopes.iter().map(Vec::len).sum::<usize>(), coordinates + polytopes.len());
        budget.reserve(8.0 * (constraints * (points + constraints)) as f64, "the tableau of the Newton polytopes")?;
        let mut rows = vec![vec![0; points + constraints]; constraints];
        let labelled = polytopes.iter().enumerate().flat_map(|(i, polytope)| polytope.iter().map(move |p| (i, p)));
        for (column, (polytope, point)) in labelled.enumerate() {
            rows.iter_mut().zip(&point[..coordinates]).for_each(|(row, &x)| row[column] = x.into());
            rows[coordinates + polytope][column] = 1;
        }
        rows.iter_mut().enumerate().for_each(|(i, row)| row[points + i] = 1);
        let mut tableau = Self { rows, basis: vec![None; constraints], denominator: 1, points, coordinates };
        // Taken greedily from the last polytope, the first basis is itself a cell of an incremental subdivision.
        for row in (0..constraints).rev() {
            if let Some(column) = tableau.rows[row][..points].iter().rposition(|&x| x != 0) {
                tableau.pivot(row, column, budget)?;
            }
        }
        Ok(tableau)
    }

    /// Whether the sum of the polytopes has an interior.
    pub(super) fn is_full_dimensional(&self) -> bool {
        self.basis.iter().all(Option::is_some)
    }

    pub(super) fn basic_points(&self) -> impl Iterator<Item = usize> + '_ {
        self.basis.iter().flatten().copied()
    }

    /// Lifts each polytope infinitely higher than the next, with one row of costs for each. The basis stays at height
    /// zero and `height` must be positive, so the basis is a lower face to start from.
    pub(super) fn lift(&mut self, polytopes: &[Vec<Exponents>], mut height: impl FnMut() -> i64) -> Result<()> {
        self.rows.truncate(self.basis.len());
        let mut points = 0..self.points;
        for polytope in polytopes {
            let mut costs = vec![0; self.points];
            for point in points.by_ref().take(polytope.len()).filter(|&point| !self.basis.contains(&Some(point))) {
                costs[point] = height().checked_mul(self.denominator).ok_or_else(overflow)?;
            }
            self.rows.push(costs);
        }
        Ok(())
    }

    /// Whether the lower face of the basis holds no other point, as is so for every face of a generic lifting.
    pub(super) fn is_fine(&self) -> bool {
        let costs = &self.rows[self.basis.len()..];
        (0..self.points).filter(|&point| costs.iter().all(|row| row[point] == 0)).count() == self.basis.len()
    }

    /// Moves to the cell that holds `target` less (e, e^2, e^3, ...) for an infinitesimal e, and says whether there is
    /// one. That point is on no hyperplane with rational coefficients, so its cell is never in doubt.
    pub(super) fn locate(&mut self, target: &[u32], budget: &Budget) -> Result<bool> {
        let (points, coordinates) = (self.points, self.coordinates);
        let is_negative = |row: &[i64]| {
            let (slopes, constants) = row[points..].split_at(coordinates);
            let products = slopes.iter().zip(target).map(|(&a, &x)| i128::from(a) * i128::from(x));
            let weight: i128 = products.chain(constants.iter().map(|&a| a.into())).sum();
            weight < 0 || weight == 0 && slopes.iter().find(|&&a| a != 0).is_some_and(|&a| a > 0)
        };
        self.make_feasible(is_negative, None, budget)
    }

    /// Whether a point lies outside the hull of the others, for a tableau of one polytope.
    pub(super) fn is_vertex(&mut self, point: usize, budget: &Budget) -> Result<bool> {
        if let Some(row) = self.basis.iter().position(|&basic| basic == Some(point)) {
            match (0..self.points).find(|&other| other != point && self.rows[row][other] != 0) {
                Some(other) => self.pivot(row, other, budget)?,
                None => return Ok(true),
            }
        }
        Ok(!self.make_feasible(|row| row[point] < 0, Some(point), budget)?)
    }

    /// The dual simplex method, with Bland's rule against cycling. It fails if no weights are all non-negative.
    fn make_feasible(
        &mut self,
        is_negative: impl Fn(&[i64]) -> bool,
        barred: Option<usize>,
        budget: &Budget,
    ) -> Result<bool> {
        loop {
            let negative = (0..self.basis.len()).filter(|&row| is_negative(&self.rows[row]));
            let Some(leaving) = negative.min_by_key(|&row| self.basis[row]) else { return Ok(true) };
            let (row, costs) = (&self.rows[leaving], &self.rows[self.basis.len()..]);
            let cross = |a: usize, b: usize| costs.iter().map(move |cost| i128::from(cost[a]) * -i128::from(row[b]));
            let candidates = (0..self.points).filter(|&point| row[point] < 0 && Some(point) != barred);
            let Some(entering) = candidates.min_by(|&a, &b| cross(a, b).cmp(cross(b, a))) else { return Ok(false) };
            self.pivot(leaving, entering, budget)?;
        }
    }

    fn pivot(&mut self, row: usize, column: usize, budget: &Budget) -> Result<()> {
        budget.check()?;
        let mut source = std::mem::take(&mut self.rows[row]);
        if source[column] < 0 {
            source.iter_mut().for_each(|x| *x = -*x);
        }
        let (pivot, denominator) = (source[column], self.denominator);
        let divisor = ExactDivisor::new(denominator);
        for target in self.rows.iter_mut().filter(|target| !target.is_empty()) {
            let factor = target[column];
            if factor == 0 && pivot == denominator {
                continue;
            }
            for (x, &y) in target.iter_mut().zip(&source) {
                *x = divisor.cross(*x, pivot, y, factor).ok_or_else(overflow)?;
            }
        }
        (self.rows[row], self.basis[row], self.denominator) = (source, Some(column), pivot);
        Ok(())
    }
}

/// A positive divisor of numbers that it is known to divide, which takes a shift and a product instead of a division.
pub(super) struct ExactDivisor {
    value: i64,
    /// The inverse of the odd part modulo 2^64.
    inverse: i64,
}

impl ExactDivisor {
    pub(super) fn new(value: i64) -> Self {
        // Newton's iteration doubles the correct bits, and an odd number is its own inverse modulo 8.
        let odd = value >> value.trailing_zeros();
        Self { value, inverse: (0..5).fold(odd, |x, _| x.wrapping_mul(2i64.wrapping_sub(odd.wrapping_mul(x)))) }
    }

    /// The quotient of `a b - c d`, if it and its negative fit in a word.
    #[inline]
    pub(super) fn cross(&self, a: i64, b: i64, c: i64, d: i64) -> Option<i64> {
        let wide = i128::from(a) * i128::from(b) - i128::from(c) * i128::from(d);
        let quotient = match i64::try_from(wide) {
            Ok(narrow) => (narrow >> self.value.trailing_zeros()).wrapping_mul(self.inverse),
            Err(_) => i64::try_from(wide / i128::from(self.value)).ok()?,
        };
        (quotient != i64::MIN).then_some(quotient)
    }
}

fn overflow() -> Error {
    Error::too_large("a cell of the Newton polytopes has a volume above 2^30")
}
