//! Puts the answers of all pairs of spans together.
//!
//! A root on a knot is found by the pairs on both sides of it. It belongs to the span that starts there. It is a root
//! of the whole only if it is isolated in each of those pairs, which needs a look only where one has infinitely many
//! solutions. Overlaps of neighbouring pairs are joined where they share a point.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::exact::{PairSolution, retained};
use super::question::{Parametric, Question, SpanPair};
use super::quick::{Attempt, Scratch};
use crate::algebraic::point::merge_sort;
use crate::context::Budget;
use crate::{Completeness, CurveIntersection, Method, Overlap, Point, Result, Root, Solution, SolveOptions, Stats};

impl Question {
    /// Every root, for a question whose answer has no overlaps.
    #[inline]
    pub(crate) fn roots(&self, options: &SolveOptions, budget: &Budget) -> Result<Solution> {
        self.answer(options, budget).map(|found| found.into_parts().0)
    }

    /// Every root and overlap, in the objects' own parameters.
    pub(crate) fn answer(&self, options: &SolveOptions, budget: &Budget) -> Result<CurveIntersection> {
        options.check()?;
        budget.check()?;
        let (mut roots, mut stats, mut hard) = (Vec::new(), Stats::default(), Vec::new());
        budget.with_scratch(|scratch: &mut Scratch| {
            self.for_each_pair(budget, |pair| {
                let attempt = match options.method() {
                    Method::Auto => self.try_in_doubles(pair, scratch, (&mut roots, &mut stats), budget)?,
                    _ => Attempt::Stalled,
                };
                if attempt != Attempt::Settled {
                    hard.push((pair, attempt));
                }
                if roots.len() + hard.len() > FEW {
                    budget
                        .reserve(((roots.len() + hard.len()) * BYTES_PER_ROOT) as f64, "the list of intersections")?;
                }
                Ok(())
            })
        })?;

        let (mut witness, mut overlaps, mut completeness) = (None, Vec::new(), Completeness::Proved);
        if !hard.is_empty() {
            let mut solved = ExactPairs { question: self, pairs: BTreeMap::new(), budget };
            for (done, &(pair, attempt)) in hard.iter().enumerate() {
                budget.progress("solving pairs of spans", done, hard.len())?;
                let found = self.solve_exactly(pair, attempt, options, budget)?;
                completeness = completeness.max(found.completeness);
                stats = added(stats, found.stats);
                solved.pairs.insert(pair, found);
            }
            solved.add_roots(&mut roots)?;
            (witness, overlaps) = (solved.witness()?, solved.overlaps()?);
        }
        roots.sort_by(|a, b| a.point.enclosure()[0].lo.total_cmp(&b.point.enclosure()[0].lo));
        let solution = Solution::new(roots, witness, completeness, stats, options.tolerance(), budget)?;
        Ok(CurveIntersection::new(solution, overlaps))
    }
}

/// So many roots need no look at the memory limit, and each takes about so much.
const FEW: usize = 64;
const BYTES_PER_ROOT: usize = 512;

fn added(a: Stats, b: Stats) -> Stats {
    Stats {
        boxes: a.boxes + b.boxes,
        depth: a.depth.max(b.depth),
        reductions: a.reductions + b.reductions,
        exact_engine: a.exact_engine || b.exact_engine,
    }
}

/// The pairs that doubles did not settle. Those include every pair with a solution on one of its edges.
struct ExactPairs<'a> {
    question: &'a Question,
    pairs: BTreeMap<SpanPair, PairSolution>,
    budget: &'a Budget<'a>,
}

/// Where a root that belongs to a pair lies among the knots.
struct Placement {
    /// This pair, and then all the others that have the root on an edge.
    pairs: SmallVec<[SpanPair; 8]>,
    on_boundary: bool,
    /// How many derivatives are continuous across all the knots that it lies on.
    smoothness: usize,
}

impl ExactPairs<'_> {
    fn add_roots(&self, roots: &mut Vec<Root>) -> Result<()> {
        for (&pair, found) in &self.pairs {
            for root in &found.roots {
                let Some(placement) = self.place(pair, root)? else { continue };
                let point = self.own(pair, &root.point)?;
                if self.is_isolated_in_all(&point, &placement.pairs[1..])? {
                    // A multiplicity m depends on m derivatives, so with fewer the two sides of a knot may disagree.
                    let multiplicity = root.multiplicity.filter(|&m| m as usize <= placement.smoothness);
                    roots.push(Root { point, multiplicity, on_boundary: placement.on_boundary });
                }
            }
            self.add_poles(pair, found, roots)?;
        }
        Ok(())
    }

    /// Adds the passages through poles that belong to a pair, unless the curve lies on the surface beside them.
    fn add_poles(&self, pair: SpanPair, found: &PairSolution, roots: &mut Vec<Root>) -> Result<()> {
        let first_added = roots.len();
        for pole in &found.poles {
            let Some((knots, 0)) = self.question.knot_span(pair, pole.along()) else { continue };
            for hit in &pole.hits {
                let root = Root { point: hit.clone(), multiplicity: None, on_boundary: true };
                let Some(placement) = self.place(pair, &root)? else { continue };
                let around =
                    |&pair| (0..knots.span_count()).map(move |k| self.question.with_span(pair, pole.along(), k));
                if placement.pairs.iter().flat_map(around).any(|pair| self.infinite(pair).is_some()) {
                    continue;
                }
                // Two collapsed sides that meet in a corner may give the same root.
                let point = self.own(pair, hit)?;
                if !self.is_among(&point, roots[first_added..].iter().map(|root| Ok(root.point.clone())))? {
                    roots.push(Root { point, ..root });
                }
            }
        }
        Ok(())
    }

    fn own(&self, pair: SpanPair, point: &Point) -> Result<Point> {
        self.question.to_own_parameters(pair, point, self.budget)
    }

    fn infinite(&self, pair: SpanPair) -> Option<&PairSolution> {
        self.pairs.get(&pair).filter(|found| found.witness.is_some())
    }

    /// `None` if the root belongs to a later span.
    fn place(&self, pair: SpanPair, root: &Root) -> Result<Option<Placement>> {
        let mut placement =
            Placement { pairs: [pair][..].into(), on_boundary: root.on_boundary, smoothness: usize::MAX };
        if !root.on_boundary || !self.question.has_knots() {
            return Ok(Some(placement));
        }
        placement.on_boundary = false;
        for variable in 0..self.question.variables() {
            let is_at = |end: u32| Ok(root.point.compare_with(variable, &end.into(), self.budget)?.is_eq());
            let Some((knots, span)) = self.question.knot_span(pair, variable) else {
                placement.on_boundary |= is_at(0)? || !matches!(self.question.first, Parametric::Ray(_)) && is_at(1)?;
                continue;
            };
            match (is_at(0)?, is_at(1)?) {
                (_, true) if span + 1 < knots.span_count() => return Ok(None),
                (true, _) if span > 0 => {
                    let before = placement.pairs.clone().into_iter();
                    placement.pairs.extend(before.map(|pair| self.question.with_span(pair, variable, span - 1)));
                    placement.smoothness =
                        placement.smoothness.min(knots.degree().saturating_sub(knots.multiplicity(span)));
                }
                (at_start, at_end) => placement.on_boundary |= at_start || at_end,
            }
        }
        Ok(Some(placement))
    }

    fn is_among(&self, point: &Point, others: impl IntoIterator<Item = Result<Point>>) -> Result<bool> {
        for other in others {
            if point.is_same(&other?, self.budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_isolated_in_all(&self, point: &Point, pairs: &[SpanPair]) -> Result<bool> {
        for &pair in pairs {
            if let Some(found) = self.infinite(pair)
                && !self.is_among(point, found.roots.iter().map(|root| self.own(pair, &root.point)))?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn witness(&self) -> Result<Option<Point>> {
        let first = self.pairs.iter().find_map(|(&pair, found)| Some((pair, found.witness.as_ref()?)));
        first.map(|(pair, point)| self.own(pair, point)).transpose()
    }

    /// Follows each overlap of two curves from pair to pair.
    fn overlaps(&self) -> Result<Vec<Overlap>> {
        let mut unused = BTreeMap::new();
        for (&pair, found) in self.pairs.iter().filter(|(_, found)| !found.overlaps.is_empty()) {
            let own = |piece: &Vec<Point>| piece.iter().map(|point| self.own(pair, point)).collect::<Result<Vec<_>>>();
            unused.insert(pair, found.overlaps.iter().rev().map(own).collect::<Result<Vec<_>>>()?);
        }
        let mut overlaps = Vec::new();
        while let Some(mut entry) = unused.first_entry() {
            let Some(start) = entry.get_mut().pop() else {
                entry.remove();
                continue;
            };
            let (mut waiting, mut points) = (vec![(*entry.key(), start)], Vec::new());
            while let Some(([i, j], piece)) = waiting.pop() {
                self.budget.check()?;
                let around =
                    (i.saturating_sub(1)..=i + 1).flat_map(|k| (j.saturating_sub(1)..=j + 1).map(move |l| [k, l]));
                for pair in around.filter(|&pair| pair != [i, j]) {
                    let Some(others) = unused.get_mut(&pair) else { continue };
                    *others = retained(std::mem::take(others), |other| {
                        let is_joined = self.share_a_point(&piece, other)?;
                        waiting.extend(is_joined.then(|| (pair, other.clone())));
                        Ok(!is_joined)
                    })?;
                }
                points.extend(piece);
            }
            let points = merge_sort(points, |a, b| a.lexicographic_order(b, self.budget))?;
            overlaps.push(Overlap::around(&points, self.budget)?);
        }
        Ok(overlaps)
    }

    fn share_a_point(&self, piece: &[Point], other: &[Point]) -> Result<bool> {
        piece.iter().try_fold(false, |shared, point| Ok(shared || self.is_among(point, other.iter().cloned().map(Ok))?))
    }
}
