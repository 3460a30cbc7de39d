//! A box around the intersection of n spherical shells and a box, with every rounding error included.
//!
//! The thesis enumerates the extremal points of the intersection, each as the meeting of a line and a sphere. There
//! are exponentially many, and rounding can lose one. Here the same line and sphere are computed once, with the
//! thickness of the shells carried in intervals, and the step is repeated around the new centre.

use super::tableau::Tableau;
use crate::Result;
use crate::arith::Interval;
use crate::arith::rounding::{UNDERFLOW, relative, safe};
use crate::context::Budget;

const ZERO: Interval = Interval::point(0.0);

/// Shells in n variables. Each has n + 2 entries b_1 .. b_n, a, c, and holds the y with 0 in b . y + a |y|^2 + c.
#[derive(Default)]
pub(super) struct Shells {
    pub(super) entries: Vec<Interval>,
    /// The same around the centre of the current box.
    moved: Vec<Interval>,
    /// The offsets z from that centre, and last s = |z|^2. Every shell is linear in (z, s).
    ranges: Vec<Interval>,
    /// Each of z and s as offset + slope * t along the line that the shells leave free.
    line: Vec<(Interval, Interval)>,
    terms: Vec<Interval>,
    tableau: Tableau,
}

impl Shells {
    /// Shrinks `bounds` without losing a point of the intersection. False if there is none.
    pub(super) fn contract(&mut self, bounds: &mut [Interval], budget: &Budget) -> Result<bool> {
        for _ in 0..8 {
            self.centre(bounds);
            if !self.follow_line(budget)? || !self.clip() {
                return Ok(false);
            }
            let mut shrank = false;
            for (side, &offset) in bounds.iter_mut().zip(&self.ranges) {
                let Some(new) = common(*side, offset + Interval::point(side.midpoint())) else { return Ok(false) };
                shrank |= new.width() < 0.8 * side.width();
                *side = new;
            }
            if !shrank {
                break;
            }
        }
        Ok(true)
    }

    fn centre(&mut self, bounds: &[Interval]) {
        let n = bounds.len();
        let middles = || bounds.iter().map(|side| Interval::point(side.midpoint()));
        self.moved.clone_from(&self.entries);
        for shell in self.moved.chunks_exact_mut(n + 2) {
            for (k, middle) in middles().enumerate() {
                let bend = shell[n] * middle;
                let mean_slope = shell[k] + bend;
                (shell[k], shell[n + 1]) = (mean_slope + bend, shell[n + 1] + mean_slope * middle);
            }
        }
        self.ranges.clear();
        self.ranges.extend(bounds.iter().zip(middles()).map(|(&side, middle)| side - middle));
        self.ranges.push(self.ranges.iter().fold(ZERO, |sum, z| sum + z.square()));
    }

    /// Eliminates all but one of (z, s), and solves s = |z|^2 for that one.
    fn follow_line(&mut self, budget: &Budget) -> Result<bool> {
        let n = self.ranges.len() - 1;
        self.tableau.reset(n, 2 * n + 1);
        for (i, shell) in self.moved.chunks_exact(n + 2).enumerate() {
            let row = self.tableau.row_mut(i);
            (0..=n).for_each(|k| row[k] = shell[k].midpoint() * self.ranges[k].width());
            row[n + 1 + i] = 1.0;
        }
        if !self.tableau.reduce(n, n + 1, budget)? {
            return Ok(true);
        }
        // Any weights give true consequences of the shells. These leave the other pivots with tiny coefficients.
        let free = (0..n).find(|k| !self.tableau.pivots.contains(k)).unwrap_or(n);
        let mut t = self.ranges[free];
        self.line.clear();
        self.line.resize(n + 1, (ZERO, Interval::point(1.0)));
        for (i, &pivot) in self.tableau.pivots.iter().enumerate() {
            budget.check()?;
            let weighted = self.moved.chunks_exact(n + 2).zip(&self.tableau.row(i)[n + 1..]);
            let entry = |k: usize| weighted.clone().fold(ZERO, |sum, (shell, &w)| sum + shell[k] * Interval::point(w));
            let others = (0..=n).filter(|&k| k != pivot && k != free);
            let (rest, lead) = (others.fold(entry(n + 1), |sum, k| sum + entry(k) * self.ranges[k]), -entry(pivot));
            let (offset, slope) = (rest / lead, entry(free) / lead);
            let Some(allowed) = common(t, (self.ranges[pivot] - offset) / slope) else { return Ok(false) };
            (self.line[pivot], t) = ((offset, slope), allowed);
        }
        let (mut a, mut b, mut c) = (ZERO, -self.line[n].1, -self.line[n].0);
        for &(offset, slope) in &self.line[..n] {
            (a, b, c) = (a + slope.square(), b + offset * (slope + slope), c + offset.square());
        }
        let Some(t) = Parabola::new(a, b, t).solve(c) else { return Ok(false) };
        for (range, &(offset, slope)) in self.ranges.iter_mut().zip(&self.line) {
            let Some(new) = common(*range, offset + slope * t) else { return Ok(false) };
            *range = new;
        }
        Ok(true)
    }

    /// Shrinks the box to its intersection with each shell in turn. A shell is a sum of one parabola in each variable.
    fn clip(&mut self) -> bool {
        let n = self.ranges.len() - 1;
        for shell in self.moved.chunks_exact(n + 2) {
            self.terms.clear();
            self.terms.extend((0..n).map(|k| Parabola::new(shell[n], shell[k], self.ranges[k]).range()));
            for k in 0..n {
                let rest = (0..n).filter(|&j| j != k).fold(shell[n + 1], |sum, j| sum + self.terms[j]);
                let Some(new) = Parabola::new(shell[n], shell[k], self.ranges[k]).solve(rest) else { return false };
                self.ranges[k] = new;
            }
        }
        true
    }
}

fn common(a: Interval, b: Interval) -> Option<Interval> {
    let both = Interval::new(a.lo.max(b.lo), a.hi.min(b.hi));
    (both.lo <= both.hi).then_some(both)
}

/// a t^2 + b t on an interval.
struct Parabola {
    a: f64,
    b: f64,
    span: Interval,
    /// Bounds the error of a computed value: the width of the coefficients, and rounding.
    slack: f64,
}

impl Parabola {
    fn new(a: Interval, b: Interval, span: Interval) -> Self {
        let reach = span.magnitude();
        let spread = |c: Interval| c.radius() + relative(8) * c.magnitude();
        let slack = safe((spread(a) * reach + spread(b)) * reach + reach * UNDERFLOW);
        Self { a: a.midpoint(), b: b.midpoint(), span, slack }
    }

    fn range(&self) -> Interval {
        self.range_on(self.span.lo, self.span.hi)
    }

    /// Misplacing the vertex by one rounding changes the extreme value by far less than the slack.
    fn range_on(&self, from: f64, to: f64) -> Interval {
        if self.slack < 1e280 {
            let vertex = (-0.5 * self.b / self.a).max(from).min(to);
            let [x, y, z] = [from, vertex, to].map(|t| (self.a * t + self.b) * t);
            Interval::outward(x.min(y).min(z) - self.slack, x.max(y).max(z) + self.slack)
        } else {
            Interval::ENTIRE
        }
    }

    /// Encloses the t at which adding some number in `c` gives zero, if there may be any.
    ///
    /// The quadratic formula only proposes cuts. A piece is dropped on the evidence of its range.
    fn solve(&self, c: Interval) -> Option<Interval> {
        let (mut cuts, mut count) = ([self.span.lo; 6], 1);
        for level in [c.lo - 3.0 * self.slack, c.hi + 3.0 * self.slack] {
            let q = -0.5 * (self.b + (self.b * self.b - 4.0 * self.a * level).sqrt().copysign(self.b));
            for root in [q / self.a, level / q].into_iter().filter(|&t| self.span.contains(t)) {
                (cuts[count], count) = (root, count + 1);
            }
        }
        cuts[count] = self.span.hi;
        cuts[1..count].sort_unstable_by(f64::total_cmp);
        let pieces = cuts[..=count].windows(2).map(|ends| Interval::new(ends[0], ends[1]));
        pieces.filter(|piece| self.range_on(piece.lo, piece.hi).meets(-c)).reduce(Interval::hull)
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::Context;
    use crate::arith::Rng;

    fn uniform(rng: &mut Rng) -> f64 {
        rng.below(1 << 53) as f64 / (1u64 << 52) as f64 - 1.0
    }

    #[test]
    fn a_point_of_all_shells_is_never_lost() {
        let (ctx, mut rng, mut shells) = (Context::new(), Rng::new(4), Shells::default());
        let exact = |x: f64| Rational::from_f64(x).unwrap();
        for round in 0..4000 {
            let n = 1 + round % 5;
            // Some points lie on the box's boundary, and some shells are flat, have no thickness, or nearly coincide.
            let point: Vec<f64> = (0..n).map(|_| (1.2 * uniform(&mut rng)).clamp(-1.0, 1.0)).collect();
            let shared: Vec<f64> = (0..=n).map(|_| uniform(&mut rng)).collect();
            let variety = [1.0, 1.0, 1e-7, 0.0][rng.below(4) as usize];
            let bend = [1.0, 1e-9, 0.0][rng.below(3) as usize];
            shells.entries.clear();
            for _ in 0..n {
                let mut row: Vec<f64> = shared.iter().map(|x| x + variety * uniform(&mut rng)).collect();
                row[n] *= bend;
                let terms = point.iter().zip(&row).map(|(&y, &b)| (exact(row[n]) * exact(y) + exact(b)) * exact(y));
                let mut c = Interval::from_rational(&-terms.sum::<Rational>());
                c.hi += [0.0, 1e-9, 0.05][rng.below(3) as usize];
                shells.entries.extend(row.into_iter().map(Interval::point).chain([c]));
            }
            let mut bounds = vec![Interval::new(-1.0, 1.0); n];
            assert!(shells.contract(&mut bounds, &ctx.budget()).unwrap());
            assert!(bounds.iter().zip(&point).all(|(side, &y)| side.contains(y)));
        }
    }

    #[test]
    fn a_parabolas_range_holds_its_exact_values_where_its_terms_cancel() {
        let (mut rng, exact) = (Rng::new(5), crate::arith::rounding::exact);
        for _ in 0..200 {
            let (a, t) = (uniform(&mut rng), uniform(&mut rng));
            let b = -a * t;
            let range = Parabola::new(Interval::point(a), Interval::point(b), Interval::point(t)).range();
            let truth = (exact(a) * exact(t) + exact(b)) * exact(t);
            assert!(range.lo <= truth && truth <= range.hi);
        }
    }

    #[test]
    fn the_box_is_close_to_the_smallest() {
        // |y - (5, 0)|^2 and |y - (0, 5)|^2 within e of 25 meet near the origin, with corners near (e / 10, e / 10).
        let (e, mut shells) = (1e-3, Shells::default());
        for slopes in [[-10.0, 0.0], [0.0, -10.0]] {
            shells.entries.extend([slopes[0], slopes[1], 1.0].map(Interval::point));
            shells.entries.push(Interval::new(-e, e));
        }
        let mut bounds = [Interval::new(-0.3, 1.0), Interval::new(-1.0, 0.6)];
        assert!(shells.contract(&mut bounds, &Context::new().budget()).unwrap());
        assert!(bounds.iter().all(|side| (side.width() / (0.2 * e) - 1.0).abs() < 1e-3), "{bounds:?}");
        let mut beside = [Interval::new(0.001, 1.0), Interval::new(-1.0, 1.0)];
        assert!(!shells.contract(&mut beside, &Context::new().budget()).unwrap());
    }
}
