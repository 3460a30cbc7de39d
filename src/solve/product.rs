//! Systems whose parts share no variable. Each part is solved alone, by whichever engine suits it, and a solution of
//! the whole is one solution of each part.
//!
//! A point of the product is again the only root of a square system in a box. A part's regular root brings its own
//! equations, and any other point brings, for each coordinate, a polynomial of which that is a simple root.

use std::sync::Arc;

use super::{Root, Solution, SolveOptions, Stats, solve_within};
use crate::algebraic::point::{Definition, System};
use crate::arith::Interval;
use crate::arith::rounding::relative;
use crate::context::Budget;
use crate::isolate::filter::Cell;
use crate::isolate::structure::{Block, Incidence};
use crate::poly::{MPoly, UPoly};
use crate::{Completeness, Domain, Error, Point, Polynomial, Result};

/// The least room that a box leaves around a coordinate that is zero.
const LEAST_ROOM: f64 = 1e-100;

/// A part with its solutions.
struct Factor {
    block: Block,
    polys: Vec<Polynomial>,
    solution: Solution,
}

/// A point of one part, ready to be joined with others.
struct Coordinates {
    /// Equations in all the variables of which it is a regular root, or `None` for the part's own.
    equations: Option<Vec<Polynomial>>,
    isolating: Cell,
    multiplicity: Option<u32>,
    on_boundary: bool,
}

/// Solves a system without constant equations in a box, part by part. `None` if it is all one part, or if some point
/// is so near another that no box of doubles isolates it.
pub(super) fn solve_by_parts(
    polys: &[&Polynomial],
    domain: &Domain,
    options: &SolveOptions,
    budget: &Budget,
) -> Result<Option<Solution>> {
    let n = domain.dimension();
    let mut blocks = Incidence::new(polys.iter().map(|poly| poly.numerator()), n).components();
    if blocks.len() == 1 {
        return Ok(None);
    }
    // A small part without a root spares the large ones.
    blocks.sort_by_key(|block| block.variables.len());
    let (mut factors, mut stats, mut completeness) = (Vec::new(), Stats::default(), Completeness::Proved);
    for block in blocks {
        let factor = Factor::solve(block, polys, domain, options, budget)?;
        stats = combined(stats, factor.solution.stats());
        completeness = completeness.max(factor.solution.completeness());
        if factor.solution.is_finite() && factor.solution.roots().is_empty() {
            let completeness = factor.solution.completeness();
            return Solution::new(Vec::new(), None, completeness, stats, options.tolerance(), budget).map(Some);
        }
        factors.push(factor);
    }
    factors.sort_by_key(|factor| factor.block.variables[0]);
    let is_finite = factors.iter().all(|factor| factor.solution.is_finite());
    let (mut choices, mut samples) = (Vec::new(), Vec::new());
    for factor in &factors {
        let Some(roots) = factor.listed_roots(is_finite, n, budget)? else { return Ok(None) };
        choices.push(roots);
        if !is_finite {
            let Some(sample) = factor.sample(n, budget)? else { return Ok(None) };
            samples.push(sample);
        }
    }
    let joiner = Joiner { factors: &factors, polys, shared: System::new(polys.iter().map(|&poly| poly.clone())) };
    let witness = (!is_finite).then(|| joiner.join(&samples.iter().collect::<Vec<_>>(), n));
    let roots = joiner.all_combinations(&choices, n, budget)?;
    Solution::new(roots, witness, completeness, stats, options.tolerance(), budget).map(Some)
}

/// The statistics of two solutions together.
fn combined(a: Stats, b: Stats) -> Stats {
    Stats {
        boxes: a.boxes + b.boxes,
        depth: a.depth.max(b.depth),
        reductions: a.reductions + b.reductions,
        exact_engine: a.exact_engine || b.exact_engine,
    }
}

impl Factor {
    fn solve(
        block: Block,
        all: &[&Polynomial],
        domain: &Domain,
        options: &SolveOptions,
        budget: &Budget,
    ) -> Result<Self> {
        let narrowed = |&index: &usize| block.own(all[index].numerator());
        let polys: Vec<Polynomial> = block.equations.iter().map(narrowed).map(Polynomial::from_integral).collect();
        let sides = Domain::from_sides(block.variables.iter().map(|&var| domain.sides()[var].clone()))?;
        let solution = solve_within(&polys, &sides, options, budget)?;
        Ok(Self { block, polys, solution })
    }

    /// The roots that go into roots of the product. If that is infinite, they must be isolated among complex solutions.
    fn listed_roots(&self, is_finite: bool, n: usize, budget: &Budget) -> Result<Option<Vec<Coordinates>>> {
        let listed = self.solution.roots().iter().filter(|root| is_finite || root.multiplicity.is_some());
        listed.map(|root| self.coordinates(root, n, budget)).collect()
    }

    /// A point of the infinite part if there is one, and else a root.
    fn sample(&self, n: usize, budget: &Budget) -> Result<Option<Coordinates>> {
        match self.solution.witnesses().first() {
            Some(point) => {
                self.coordinates(&Root { point: point.clone(), multiplicity: None, on_boundary: false }, n, budget)
            }
            None => self.coordinates(&self.solution.roots()[0], n, budget),
        }
    }

    fn coordinates(&self, root: &Root, n: usize, budget: &Budget) -> Result<Option<Coordinates>> {
        let Root { point, multiplicity, on_boundary } = root;
        let with = |equations, isolating| {
            Some(Coordinates { equations, isolating, multiplicity: *multiplicity, on_boundary: *on_boundary })
        };
        let widened = |poly: &MPoly| Polynomial::from_integral(poly.renamed(n, |place| self.block.variables[place]));
        if let Definition::Root(own, isolating) = point.definition(budget)? {
            let equations = (*own != self.polys).then(|| own.iter().map(|poly| widened(poly.numerator())).collect());
            return Ok(with(equations, Cell::from_slice(isolating)));
        }
        let (mut equations, mut isolating) = (Vec::new(), Cell::new());
        for (axis, side) in point.enclosure().iter().enumerate() {
            // The room on both sides lets the joined point be refined inside its box.
            let side = *side + Interval::around(0.0, side.width().max(relative(2) * side.magnitude()).max(LEAST_ROOM));
            let poly = Arc::clone(point.coordinate_root(axis, budget)?.polynomial());
            if !side.is_finite() || poly.degree() > 1 && roots_within(&poly, side, budget)? > 1 {
                return Ok(None);
            }
            equations.push(Polynomial::from_integral(MPoly::from_univariate(n, self.block.variables[axis], &poly)));
            isolating.push(side);
        }
        Ok(with(Some(equations), isolating))
    }
}

/// The number of roots of a square-free polynomial in a finite interval.
fn roots_within(poly: &Arc<UPoly>, side: Interval, budget: &Budget) -> Result<usize> {
    let [lo, hi] = [side.lo, side.hi].map(|end| rug::Rational::from_f64(end).expect("the interval is finite"));
    let near = poly.real_roots(side, budget)?;
    Ok(near.iter().filter(|root| root.compare_rational(&lo).is_ge() && root.compare_rational(&hi).is_le()).count())
}

struct Joiner<'a> {
    factors: &'a [Factor],
    polys: &'a [&'a Polynomial],
    /// The given system, for the points that are regular roots of it.
    shared: Arc<System>,
}

impl Joiner<'_> {
    fn all_combinations(&self, choices: &[Vec<Coordinates>], n: usize, budget: &Budget) -> Result<Vec<Root>> {
        let count: f64 = choices.iter().map(|roots| roots.len() as f64).product();
        if choices.iter().any(Vec::is_empty) {
            return Ok(Vec::new());
        }
        let bytes = size_of::<Root>() + n * (2 * size_of::<Interval>() + size_of::<Polynomial>()) + 256;
        budget.reserve(count * bytes as f64, format_args!("a list of {count:.3e} roots"))?;
        let count = count as usize;
        let root = |index: usize| {
            budget.progress("listing roots", index, count)?;
            let mut digits = index;
            let mut pick = |length: usize| {
                let digit = digits % length;
                digits /= length;
                digit
            };
            // The last part varies fastest, which is close to the order in which roots are listed.
            let mut chosen: Vec<&Coordinates> = choices.iter().rev().map(|roots| &roots[pick(roots.len())]).collect();
            chosen.reverse();
            let on_boundary = chosen.iter().any(|part| part.on_boundary);
            Ok(Root { point: self.join(&chosen, n), multiplicity: multiplicity(&chosen)?, on_boundary })
        };
        (0..count).map(root).collect()
    }

    /// The point with the given coordinates in each part.
    fn join(&self, chosen: &[&Coordinates], n: usize) -> Point {
        let mut isolating = Cell::from_elem(Interval::ENTIRE, n);
        for (factor, part) in self.factors.iter().zip(chosen) {
            factor.block.variables.iter().zip(&part.isolating).for_each(|(&var, &side)| isolating[var] = side);
        }
        let system = if chosen.iter().all(|part| part.equations.is_none()) {
            self.shared.clone()
        } else {
            let own = |factor: &Factor| factor.block.equations.iter().map(|&index| self.polys[index].clone()).collect();
            let parts = self.factors.iter().zip(chosen);
            System::new(parts.flat_map(|(factor, part)| part.equations.clone().unwrap_or_else(|| own(factor))))
        };
        Point::from_regular(system, isolating)
    }
}

/// The local ring of a product is the tensor product of the local rings, so their dimensions multiply.
fn multiplicity(chosen: &[&Coordinates]) -> Result<Option<u32>> {
    let Some(factors) = chosen.iter().map(|part| part.multiplicity).collect::<Option<Vec<u32>>>() else {
        return Ok(None);
    };
    let product = factors.into_iter().try_fold(1, u32::checked_mul);
    product.map(Some).ok_or_else(|| Error::too_large(format_args!("a root has a multiplicity above {}", u32::MAX)))
}
