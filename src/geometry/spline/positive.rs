//! Rewrites a spline whose weights have mixed signs as the same spline with positive weights.
//!
//! The solver first shows that the denominator has no zero. The Bezier weights of ever smaller pieces approach the
//! denominator's values, so halving the pieces then ends with weights of one sign on each. All of this is exact, and
//! the parameter is kept.

use rug::Rational;

use super::control::{EXACT_POINT_BYTES, Grid};
use super::knots::Knots;
use super::span::{Definition, Lines, between};
use crate::context::Budget;
use crate::geometry::net::{Basis, WEIGHT};
use crate::{Error, Result};

/// A denominator that needs more halvings than this is within rounding of a zero.
const MAX_HALVINGS: usize = 64;

type Piece = Vec<[Rational; 4]>;

/// Bezier pieces in rows, between breakpoints in each direction.
struct Pieces {
    degrees: [usize; 2],
    breakpoints: [Vec<Rational>; 2],
    pieces: Vec<Piece>,
}

pub(super) fn with_positive_weights(spline: &Definition, basis: Basis, budget: &Budget) -> Result<Definition> {
    let breakpoints =
        spline.knots.each_ref().map(|knots| (0..=knots.span_count()).map(|i| knots.exact_breakpoint(i)).collect());
    let mut all = Pieces { degrees: spline.degrees(), breakpoints, pieces: Vec::new() };
    all.reserve(1, budget)?;
    for position in all.positions() {
        let mut piece = spline.extract_exactly(position, budget)?;
        if piece[0][WEIGHT].is_negative() {
            piece.iter_mut().flatten().for_each(rug::ops::NegAssign::neg_assign);
        }
        if !is_positive(&piece) {
            let weights: Vec<Rational> = piece.iter().map(|point| point[WEIGHT].clone()).collect();
            let ranges = [0, 1].map(|k| [0, 1].map(|end| spline.knots[k].breakpoints()[position[k] + end]));
            basis.check_denominator(&weights, ranges, budget)?;
        }
        all.pieces.push(piece);
    }
    for direction in (0..basis.parameters()).cycle().take(MAX_HALVINGS * basis.parameters()) {
        if all.pieces.iter().all(is_positive) {
            return all.joined(spline);
        }
        all.reserve(2, budget)?;
        all = all.halved(direction, budget)?;
    }
    Err(Error::too_large("the weights make the denominator come too close to zero"))
}

fn is_positive(piece: &Piece) -> bool {
    piece.iter().all(|point| point[WEIGHT].is_positive())
}

impl Pieces {
    fn counts(&self) -> [usize; 2] {
        self.breakpoints.each_ref().map(|breakpoints| breakpoints.len() - 1)
    }

    fn positions(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let [rows, columns] = self.counts();
        (0..rows).flat_map(move |i| (0..columns).map(move |j| [i, j]))
    }

    fn reserve(&self, copies: usize, budget: &Budget) -> Result<()> {
        let ([rows, columns], [p, q]) = (self.counts(), self.degrees);
        let bytes = (rows * columns) as f64 * (copies * (p + 1) * (q + 1) * EXACT_POINT_BYTES) as f64;
        budget.reserve(bytes, "making the weights positive")
    }

    /// Halves each row or column of pieces that has a weight of the wrong sign.
    fn halved(self, direction: usize, budget: &Budget) -> Result<Self> {
        let mut is_cut = vec![false; self.counts()[direction]];
        for (position, piece) in self.positions().zip(&self.pieces) {
            is_cut[position[direction]] |= !is_positive(piece);
        }
        let (old, mut breakpoints) = (&self.breakpoints[direction], self.breakpoints.clone());
        breakpoints[direction].truncate(1);
        for (ends, &is_cut) in old.windows(2).zip(&is_cut) {
            breakpoints[direction].extend(is_cut.then(|| Rational::from(&ends[0] + &ends[1]) / 2));
            breakpoints[direction].push(ends[1].clone());
        }
        // Sorting by these keys restores the order of rows.
        let mut keyed = Vec::new();
        for (position, mut piece) in self.positions().zip(self.pieces) {
            budget.check()?;
            let mut key = position.map(|index| 2 * index);
            if is_cut[position[direction]] {
                keyed.push((key, split_off_first_half(&mut piece, self.degrees, direction)));
                key[direction] += 1;
            }
            keyed.push((key, piece));
        }
        keyed.sort_by_key(|(key, _)| *key);
        Ok(Self { degrees: self.degrees, breakpoints, pieces: keyed.into_iter().map(|(_, piece)| piece).collect() })
    }

    /// The spline of the pieces. Neighbours share their points, unless the original's pieces did not.
    fn joined(self, original: &Definition) -> Result<Definition> {
        let is_apart = |knots: &Knots| (1..knots.span_count()).any(|i| knots.multiplicity(i) > knots.degree());
        let is_apart = original.knots.iter().any(is_apart);
        let steps = self.degrees.map(|degree| if is_apart { degree + 1 } else { degree.max(1) });
        let [along_u, along_v] = [0, 1].map(|k| {
            let mut multiplicities = vec![self.degrees[k] + 1; self.breakpoints[k].len()];
            multiplicities[1..self.counts()[k]].fill(steps[k]);
            Knots::with_multiplicities(self.degrees[k], &self.breakpoints[k], &multiplicities)
        });
        let (knots, width) = ([along_u?, along_v?], self.degrees[1] + 1);
        let columns = knots[1].point_count();
        let mut points = vec![<[Rational; 4]>::default(); knots[0].point_count() * columns];
        for ([i, j], piece) in self.positions().zip(self.pieces) {
            for (place, point) in piece.into_iter().enumerate() {
                points[(i * steps[0] + place / width) * columns + j * steps[1] + place % width] = point;
            }
        }
        Ok(Definition { knots, grid: Grid::from_homogeneous(points) })
    }
}

/// De Casteljau's algorithm at one half. The piece becomes its second half.
fn split_off_first_half(piece: &mut Piece, degrees: [usize; 2], direction: usize) -> Piece {
    let (lines, degree, half) = (Lines::new(degrees, direction), degrees[direction], Rational::from((1, 2)));
    let mut first = piece.clone();
    for line in 0..lines.count {
        for level in 1..=degree {
            for i in 0..=degree - level {
                let [here, next] = [i, i + 1].map(|index| lines.place(line, index));
                piece[here] = between(&piece[here], &piece[next], &half);
            }
            first[lines.place(line, level)] = piece[lines.place(line, 0)].clone();
        }
    }
    first
}
