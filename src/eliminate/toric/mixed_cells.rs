//! Mixed volumes by Jensen's tropical homotopy ("Tropical homotopy continuation").
//!
//! Each polytope is put inside a simplex, and the simplices have one mixed cell. Stage i raises the corners of simplex
//! i from far below the lifted polytope to far above it. On the way a cell splits, merges or moves whenever another
//! point touches its supporting hyperplane. Cells that still use a corner at the end of the stage are dropped.

use std::cmp::Ordering;

use rug::Integer;

use super::tableau::ExactDivisor;
use crate::Result;
use crate::arith::Rng;
use crate::context::Budget;
use crate::poly::Exponents;

/// The mixed volume of n polytopes in n dimensions, or `None` if it takes more than `max_cells` cells.
pub(crate) fn volume(polytopes: &[Vec<Exponents>], max_cells: u64, budget: &Budget) -> Result<Option<Integer>> {
    if polytopes.iter().any(|polytope| polytope.len() < 2) {
        return Ok(Some(Integer::new()));
    }
    let mut rng = Rng::seeded_by(polytopes);
    let mut outcome = Homotopy::new(polytopes, 30, &mut rng).run::<i64>(max_cells, budget)?;
    loop {
        match outcome {
            Outcome::Volume(volume) => return Ok(Some(volume)),
            Outcome::TooManyCells => return Ok(None),
            Outcome::TieOrOverflow => {
                outcome = Homotopy::new(polytopes, 61, &mut rng).run::<Integer>(max_cells, budget)?
            }
        }
    }
}

enum Outcome {
    Volume(Integer),
    TooManyCells,
    TieOrOverflow,
}

/// Integers whose operations are exact or fail.
trait Exact: Clone + Ord + From<i64> + Into<Integer> {
    /// `self + a b`.
    fn plus_product(self, a: &Self, b: i64) -> Option<Self>;
    /// The function `(a b - c d) / divisor`, for quotients that are known to be whole.
    fn cross(divisor: Self) -> impl Fn([&Self; 4]) -> Option<Self>;
    /// Compares `a b` with `c d`.
    fn compare_products(products: [&Self; 4]) -> Ordering;
}

impl Exact for i64 {
    #[inline]
    fn plus_product(self, a: &Self, b: i64) -> Option<Self> {
        self.checked_add(a.checked_mul(b)?)
    }

    #[inline]
    fn cross(divisor: Self) -> impl Fn([&Self; 4]) -> Option<Self> {
        let divisor = ExactDivisor::new(divisor);
        move |[a, b, c, d]| divisor.cross(*a, *b, *c, *d)
    }

    #[inline]
    fn compare_products([a, b, c, d]: [&Self; 4]) -> Ordering {
        (i128::from(*a) * i128::from(*b)).cmp(&(i128::from(*c) * i128::from(*d)))
    }
}

impl Exact for Integer {
    fn plus_product(self, a: &Self, b: i64) -> Option<Self> {
        Some(self + a * b)
    }

    fn cross(divisor: Self) -> impl Fn([&Self; 4]) -> Option<Self> {
        move |[a, b, c, d]| Some((Self::from(a * b) - c * d).div_exact(&divisor))
    }

    fn compare_products([a, b, c, d]: [&Self; 4]) -> Ordering {
        Self::from(a * b).cmp(&Self::from(c * d))
    }
}

struct LiftedPoint {
    /// The non-zero coordinates, with their axes.
    coordinates: Vec<(usize, i64)>,
    height: i64,
}

impl LiftedPoint {
    /// `start` plus `sign` times the scalar product with `vector`.
    #[inline]
    fn dot<N: Exact>(&self, start: N, sign: i64, vector: &[N]) -> Option<N> {
        self.coordinates.iter().try_fold(start, |sum, &(axis, x)| sum.plus_product(&vector[axis], sign * x))
    }
}

/// One edge from each set of points.
#[derive(Clone)]
struct Cell<N> {
    stage: usize,
    edges: Vec<[usize; 2]>,
    /// The positive determinant of the edge vectors.
    volume: N,
    /// n vectors in a row. The kth has scalar product `volume` with the vector of edge k, and 0 with the others.
    duals: Vec<N>,
}

struct Homotopy {
    /// For each polytope, the n + 1 corners of its simplex and then its own vertices.
    sets: Vec<Vec<LiftedPoint>>,
    /// The edge length of each simplex.
    sizes: Vec<i64>,
}

impl Homotopy {
    /// Corners 0 and i + 1 of simplex i are at height zero and the others above, so those edges form the first cell.
    fn new(polytopes: &[Vec<Exponents>], height_bits: u32, rng: &mut Rng) -> Self {
        let n = polytopes.len();
        let (mut sets, mut sizes) = (Vec::new(), Vec::new());
        for (i, polytope) in polytopes.iter().enumerate() {
            let lowest: Vec<u32> = (0..n).map(|axis| polytope.iter().map(|p| p[axis]).min().unwrap_or(0)).collect();
            let moved = |p: &Exponents| -> Vec<(usize, i64)> {
                (0..n).map(|axis| (axis, i64::from(p[axis] - lowest[axis]))).filter(|&(_, x)| x != 0).collect()
            };
            let vertices: Vec<_> = polytope.iter().map(moved).collect();
            let size = vertices.iter().map(|p| p.iter().map(|&(_, x)| x).sum()).max().unwrap_or(1);
            let corners = std::iter::once(Vec::new()).chain((0..n).map(|axis| vec![(axis, size)]));
            let lift = |(index, coordinates)| {
                let height = if index == 0 || index == i + 1 { 0 } else { 1 + rng.below(1 << height_bits) as i64 };
                LiftedPoint { coordinates, height }
            };
            sets.push(corners.chain(vertices).enumerate().map(lift).collect());
            sizes.push(size);
        }
        Self { sets, sizes }
    }

    fn run<N: Exact>(&self, max_cells: u64, budget: &Budget) -> Result<Outcome> {
        let Some(first) = self.first_cell::<N>() else { return Ok(Outcome::TieOrOverflow) };
        let (mut cells, mut total, mut visited) = (vec![first], Integer::new(), 0);
        let mut normal = Vec::new();
        while let Some(cell) = cells.pop() {
            budget.progress("enumerating mixed cells", visited as usize, 0)?;
            visited += 1;
            if visited > max_cells {
                return Ok(Outcome::TooManyCells);
            } else if cell.stage == self.sets.len() {
                total += cell.volume.into();
            } else if self.advance(cell, &mut cells, &mut normal).is_none() {
                return Ok(Outcome::TieOrOverflow);
            }
        }
        Ok(Outcome::Volume(total))
    }

    fn first_cell<N: Exact>(&self) -> Option<Cell<N>> {
        let n = self.sets.len();
        let product_without = |skipped: usize| {
            let mut others = self.sizes.iter().enumerate().filter(|&(i, _)| i != skipped);
            others.try_fold(N::from(1), |product, (_, &size)| N::from(0).plus_product(&product, size))
        };
        let mut duals = vec![N::from(0); n * n];
        for i in 0..n {
            duals[i * n + i] = product_without(i)?;
        }
        Some(Cell { stage: 0, edges: (0..n).map(|i| [0, i + 1]).collect(), volume: product_without(n)?, duals })
    }

    /// Follows a cell to its next change and lists what it becomes.
    fn advance<N: Exact>(&self, mut cell: Cell<N>, cells: &mut Vec<Cell<N>>, normal: &mut Vec<N>) -> Option<()> {
        let n = self.sets.len();
        let Some((set, point)) = self.next_contact(&cell, normal)? else {
            if cell.edges[cell.stage].iter().all(|&end| end > n) {
                cell.stage += 1;
                cells.push(cell);
            }
            return Some(());
        };
        // The point's position along the edge, as a fraction of `volume`. Within the edge it splits the cell. Beyond
        // an end the cell merges with a neighbour, and of the two only that which lacks the later point goes on.
        let [a, b] = cell.edges[set];
        let along = self.component(&cell, set, point, set)?;
        let (after_start, before_end) = (along.cmp(&N::from(0)), cell.volume.cmp(&along));
        if after_start.is_gt() && (before_end.is_ge() || point > a) {
            if before_end.is_le() {
                cells.push(self.replace_end(cell, set, point)?);
                return Some(());
            }
            cells.push(self.replace_end(cell.clone(), set, point)?);
        }
        if before_end.is_gt() && (after_start.is_ge() || point > b) {
            cell.edges[set] = [b, a];
            for x in &mut cell.duals[set * n..][..n] {
                *x = N::from(0).plus_product(x, -1)?;
            }
            cells.push(self.replace_end(cell, set, point)?);
        }
        Some(())
    }

    /// The set and the index of the first point to reach the cell's hyperplane as the corners rise, if any does.
    /// The outer `None` is an overflow, or a tie for first place, which only a non-generic lifting has.
    fn next_contact<N: Exact>(&self, cell: &Cell<N>, normal: &mut Vec<N>) -> Option<Option<(usize, usize)>> {
        let (n, stage, zero) = (self.sets.len(), cell.stage, N::from(0));
        normal.clear();
        normal.resize(n, zero.clone());
        for ((points, &[a, b]), dual) in self.sets.iter().zip(&cell.edges).zip(cell.duals.chunks_exact(n)) {
            for (x, y) in normal.iter_mut().zip(dual) {
                *x = std::mem::replace(x, N::from(0)).plus_product(y, points[a].height - points[b].height)?;
            }
        }
        let rises = |set: usize, point: usize| i64::from(set == stage && point <= n);
        // The normal turns along the stage's dual vector, and only if one end of the stage's edge rises.
        let turn = rises(stage, cell.edges[stage][0]) - rises(stage, cell.edges[stage][1]);
        let direction = &cell.duals[stage * n..][..n];
        let (mut first, mut tied): (Option<(usize, usize, N, N)>, bool) = (None, false);
        for set in if turn == 0 { stage..stage + 1 } else { 0..n } {
            let (points, start) = (&self.sets[set], cell.edges[set][0]);
            let base_speed = points[start].dot(zero.clone(), turn, direction)?;
            let base_gap = points[start].dot(zero.clone(), -1, normal)?;
            let active = match set.cmp(&stage) {
                Ordering::Less => n + 1..points.len(),
                Ordering::Equal => 0..points.len(),
                Ordering::Greater => 0..n + 1,
            };
            for index in active {
                // The point's height above the hyperplane, times the volume, is `gap - time * speed`.
                let point = &points[index];
                let speed = base_speed.clone().plus_product(&cell.volume, rises(set, start) - rises(set, index))?;
                let speed = point.dot(speed, -turn, direction)?;
                if speed <= zero {
                    continue;
                }
                let gap = base_gap.clone().plus_product(&cell.volume, point.height - points[start].height)?;
                let gap = point.dot(gap, 1, normal)?;
                match first.as_ref().map_or(Ordering::Less, |(.., g, s)| N::compare_products([&gap, s, g, &speed])) {
                    Ordering::Less => (first, tied) = (Some((set, index, gap, speed)), false),
                    Ordering::Equal => tied = true,
                    Ordering::Greater => {}
                }
            }
        }
        (!tied).then(|| first.map(|(set, index, ..)| (set, index)))
    }

    /// The coefficient of edge `k`, times the volume, in the vector from the start of the set's edge to `point`.
    fn component<N: Exact>(&self, cell: &Cell<N>, set: usize, point: usize, k: usize) -> Option<N> {
        let (n, points) = (self.sets.len(), &self.sets[set]);
        let dual = &cell.duals[k * n..][..n];
        points[cell.edges[set][0]].dot(points[point].dot(N::from(0), 1, dual)?, -1, dual)
    }

    /// Makes `point` the end of the set's edge.
    fn replace_end<N: Exact>(&self, mut cell: Cell<N>, set: usize, point: usize) -> Option<Cell<N>> {
        let n = self.sets.len();
        let (volume, cross) = (self.component(&cell, set, point, set)?, N::cross(cell.volume.clone()));
        for k in (0..n).filter(|&k| k != set) {
            let factor = self.component(&cell, set, point, k)?;
            for axis in 0..n {
                let products = [&volume, &cell.duals[k * n + axis], &factor, &cell.duals[set * n + axis]];
                cell.duals[k * n + axis] = cross(products)?;
            }
        }
        (cell.edges[set][1], cell.volume) = (point, volume);
        Some(cell)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;

    /// With heights of a few bits most liftings have ties. Each must be noticed or harmless.
    #[test]
    fn a_poor_lifting_never_gives_a_wrong_volume() {
        let (ctx, mut rng) = (Context::new(), Rng::new(3));
        let cube: Vec<Exponents> = (0..8).map(|bits| (0..3).map(|axis| bits >> axis & 1).collect()).collect();
        let (mut right, mut noticed) = (0, 0);
        for round in 0..2000 {
            let homotopy = Homotopy::new(&[cube.clone(), cube.clone(), cube.clone()], 2 + round % 7, &mut rng);
            match homotopy.run::<i64>(u64::MAX, &ctx.budget()).unwrap() {
                Outcome::Volume(volume) => {
                    assert_eq!(volume, 6);
                    right += 1;
                }
                _ => noticed += 1,
            }
        }
        assert!(right > 100 && noticed > 100);
    }
}
