//! The connected pieces of a plane curve in the variables (s, t), within a convex domain.
//!
//! Cut the domain at each s where the curve turns, is singular or meets a facet. Between two cuts it is a stack of
//! monotone arcs, and each arc runs into the point of the next cut that no horizontal separator hides from it.

use rug::Rational;

use crate::algebraic::point::{merge_sort, rational_between};
use crate::context::Budget;
use crate::eliminate::symbolic::resultant;
use crate::poly::{MPoly, UPoly};
use crate::solve::solve_within;
use crate::{Domain, Point, Polynomial, Result, SolveOptions};

const S: usize = 0;
const T: usize = 1;

/// The solutions in lexicographic order. They are finitely many.
pub(crate) fn points(system: [&MPoly; 2], domain: &Domain, budget: &Budget) -> Result<Vec<Point>> {
    let solution =
        solve_within(&system.map(|p| Polynomial::from_integral(p.clone())), domain, &SolveOptions::new(), budget)?;
    merge_sort(solution.roots().iter().map(|root| root.point().clone()).collect(), |a, b| {
        a.lexicographic_order(b, budget)
    })
}

pub(crate) fn line(var: usize, value: &Rational) -> MPoly {
    MPoly::from_univariate(2, var, &UPoly::vanishing_at(value))
}

/// Points of a square-free curve with no factor in one variable alone, grouped by the connected piece that they are on.
pub(crate) fn components(curve: &MPoly, domain: &Domain, budget: &Budget) -> Result<Vec<Vec<Point>>> {
    Sweep { curve, domain, budget }.components()
}

struct Sweep<'a> {
    /// Square-free, with no factor in one variable alone.
    curve: &'a MPoly,
    domain: &'a Domain,
    budget: &'a Budget<'a>,
}

impl Sweep<'_> {
    /// The points of the cuts, grouped by the connected piece that they are on. Some groups are empty.
    fn components(&self) -> Result<Vec<Vec<Point>>> {
        let Self { curve, domain, budget } = *self;
        let mut cuts = MPoly::constant(2, 1);
        for other in domain.constraints().into_iter().chain([S, T].map(|var| curve.derivative(var))) {
            let values = if other.degree_in(T) == 0 { other } else { resultant(curve, &other, T, budget)? };
            if !values.is_zero() {
                cuts = cuts.times(&values, budget)?.square_free(budget)?;
            }
        }
        let nodes = points([curve, &cuts], domain, budget)?;
        let mut starts = Vec::new();
        for index in 0..nodes.len() {
            if index == 0 || nodes[index - 1].order(S, &nodes[index], S, budget)?.is_ne() {
                starts.push(index);
            }
        }
        starts.push(nodes.len());
        let mut groups: Vec<usize> = (0..nodes.len()).collect();
        for fibres in starts.windows(3) {
            let (left, right) = (&nodes[fibres[0]..fibres[1]], &nodes[fibres[1]..fibres[2]]);
            for (a, b) in
                self.attachments(left, &right[0], true)?.into_iter().zip(self.attachments(right, &left[0], false)?)
            {
                let (kept, dropped) = (groups[fibres[0] + a], groups[fibres[1] + b]);
                groups.iter_mut().filter(|group| **group == dropped).for_each(|group| *group = kept);
            }
        }
        let members = |group: usize| {
            nodes.iter().zip(&groups).filter(|node| *node.1 == group).map(|node| node.0.clone()).collect()
        };
        Ok((0..nodes.len()).map(members).collect())
    }

    /// For each arc between a cut and the next one, from the bottom up, the point of the cut at which it ends.
    fn attachments(&self, fibre: &[Point], beyond: &Point, is_left: bool) -> Result<Vec<usize>> {
        let Self { curve, domain, budget } = *self;
        let separators =
            fibre.windows(2).map(|pair| rational_between(&pair[0], &pair[1], T, budget)).collect::<Result<Vec<_>>>()?;
        let (mut limit, forward) =
            (beyond.clone(), if is_left { std::cmp::Ordering::Less } else { std::cmp::Ordering::Greater });
        for separator in &separators {
            for crossing in points([curve, &line(T, separator)], domain, budget)? {
                if fibre[0].order(S, &crossing, S, budget)? == forward
                    && crossing.order(S, &limit, S, budget)? == forward
                {
                    limit = crossing;
                }
            }
        }
        let (lo, hi) = if is_left { (&fibre[0], &limit) } else { (&limit, &fibre[0]) };
        let below = |arc: &Point| {
            separators.iter().try_fold(0, |count, t| Ok(count + usize::from(arc.compare_with(T, t, budget)?.is_gt())))
        };
        points([curve, &line(S, &rational_between(lo, hi, S, budget)?)], domain, budget)?.iter().map(below).collect()
    }
}
