//! Domain reduction by fat spheres, after chapter 5 of Béla's thesis on fat arcs.
//!
//! On a box, n combinations of the equations are each a sphere plus a remainder of third order. Bounding the remainder
//! by its Bernstein coefficients thickens the sphere to a shell that holds every root. The box shrinks to the
//! intersection of the shells, and is subdivided where that does not halve it.

use super::affine_map::AffineMap;
use super::multipliers::Multipliers;
use super::shells::Shells;
use super::tableau::length;
use super::{Combination, SearchWork, Verdict};
use crate::Result;
use crate::arith::Interval;
use crate::bernstein::box_form::{BoxForm, BoxLattice, BoxScratch};
use crate::context::Budget;
use crate::isolate::filter::Cell;
use crate::poly::MPoly;

/// The ends of every box are multiples of this in the unit cube, so that their sums and differences are exact.
const GRID: f64 = 1.0 / (1u64 << 52) as f64;

/// A side is kept at this fraction of the longest, since derivatives across a thinner one drown in rounding.
const THINNEST: f64 = 1.0 / 32.0;

#[derive(Default)]
struct Node {
    bounds: Cell,
    form: BoxForm,
    depth: u32,
    /// Its diameter over its parent's, if it comes from a reduction.
    ratio: Option<f64>,
    /// A subdivision halves one side after another, so that the signs can exclude many of its 2^n parts at once.
    /// It has yet to halve the sides longer than this.
    longest: f64,
}

/// A box that may hold a root.
pub(super) struct Candidate<'a> {
    /// In the search's own coordinates.
    pub(super) bounds: &'a [Interval],
    pub(super) depth: u32,
    /// Its diameter over its parent's, if it comes from a reduction.
    pub(super) ratio: Option<f64>,
    /// False once doubles cannot divide it.
    pub(super) can_split: bool,
}

/// Searches the unit cube depth first, and asks `judge` about each box that may hold a root. Returns false if the
/// judge stopped the search, or wanted a split that doubles cannot make.
pub(super) fn reduce(
    polys: &[&MPoly],
    to_domain: &AffineMap,
    combination: Combination,
    work: &mut SearchWork,
    mut judge: impl FnMut(&Candidate, &SearchWork) -> Result<Verdict>,
    budget: &Budget,
) -> Result<bool> {
    let (n, lattice) = (to_domain.dimension(), BoxLattice::new(polys, budget)?);
    let mut scales = Vec::new();
    let mut convert = |bounds: &[Interval]| {
        let corner =
            |end: fn(Interval) -> f64| to_domain.exact_point(&bounds.iter().map(|&s| end(s)).collect::<Vec<_>>());
        let bounds: Vec<_> = corner(Interval::lo).into_iter().zip(corner(Interval::hi)).collect();
        BoxForm::new(&lattice, polys, &bounds, &mut scales, budget)
    };
    let bounds = Cell::from_elem(Interval::new(0.0, 1.0), n);
    let mut stack = vec![Node { form: convert(&bounds)?, bounds, depth: 0, ratio: None, longest: 1.0 }];
    let (mut spare, mut reducer) = (Vec::<BoxForm>::new(), Reducer::default());
    while let Some(mut node) = stack.pop() {
        budget.progress("reducing", work.boxes as usize, 0)?;
        work.visit(node.depth);
        let excluded = |form: &BoxForm| form.ranges().iter().any(|range| range.has_one_sign());
        if excluded(&node.form) {
            spare.push(node.form);
            continue;
        }
        if let Some(var) = node.bounds.iter().position(|side| side.width() > node.longest) {
            budget.reserve((8 * n * lattice.len() * (stack.len() + 2)) as f64, "the stack of boxes")?;
            let Interval { lo, hi } = node.bounds[var];
            let middle = (0.5 * (lo + hi) / GRID).floor() * GRID;
            let mut lower = Node { bounds: node.bounds.clone(), form: spare.pop().unwrap_or_default(), ..node };
            node.form.cut(&lattice, var, (middle - lo) / (hi - lo), &mut lower.form, budget)?;
            (lower.bounds[var].hi, node.bounds[var].lo) = (middle, middle);
            stack.extend([node, lower]);
            continue;
        }
        let mut ask = |node: &Node, work: &SearchWork| {
            let can_split = widest(&node.bounds) > 8.0 * GRID;
            let verdict =
                judge(&Candidate { bounds: &node.bounds, depth: node.depth, ratio: node.ratio, can_split }, work);
            verdict.map(|verdict| if verdict == Verdict::Open && !can_split { Verdict::Stop } else { verdict })
        };
        // A reduced box is judged at once. A part of a subdivision is judged only if its shells meet.
        let mut verdict = if node.ratio.is_some() { ask(&node, work)? } else { Verdict::Open };
        let mut smaller = None;
        if verdict == Verdict::Open {
            if node.form.ranges().iter().any(|range| range.is_worn()) {
                node.form = convert(&node.bounds)?;
            }
            smaller = reducer.shrink(&lattice, &node, combination, budget)?;
        }
        if smaller.is_some() && node.ratio.is_none() {
            verdict = ask(&node, work)?;
        }
        match (verdict, smaller) {
            (Verdict::Stop, _) => return Ok(false),
            (Verdict::Open, Some(smaller)) => {
                let diameter = |bounds: &[Interval]| length(bounds.iter().map(|side| side.width()));
                node.ratio = Some(diameter(&smaller) / diameter(&node.bounds)).filter(|&ratio| ratio <= 0.5);
                let mut other = spare.pop().unwrap_or_default();
                restrict(&lattice, &mut node, &smaller, &mut other, budget)?;
                spare.push(other);
                work.reductions += u64::from(node.ratio.is_some());
                node.longest = if node.ratio.is_some() { 1.0 } else { (0.6 * widest(&node.bounds)).max(2.0 * GRID) };
                node.depth += 1;
                stack.push(node);
            }
            _ => spare.push(node.form),
        }
    }
    Ok(true)
}

pub(super) fn widest(bounds: &[Interval]) -> f64 {
    bounds.iter().fold(0.0, |most, side| most.max(side.width()))
}

/// Moves each side of a node in to that of `smaller`, where the gain is worth a pass over the coefficients.
fn restrict(
    lattice: &BoxLattice,
    node: &mut Node,
    smaller: &[Interval],
    other: &mut BoxForm,
    budget: &Budget,
) -> Result<()> {
    for (var, (side, new)) in node.bounds.iter_mut().zip(smaller).enumerate() {
        if new.lo - side.lo > 0.05 * new.width() {
            node.form.cut(lattice, var, (new.lo - side.lo) / side.width(), other, budget)?;
            side.lo = new.lo;
        }
        if side.hi - new.hi > 0.05 * new.width() {
            node.form.cut(lattice, var, (new.hi - side.lo) / side.width(), other, budget)?;
            std::mem::swap(&mut node.form, other);
            side.hi = new.hi;
        }
    }
    Ok(())
}

/// The scratch of one reduction.
#[derive(Default)]
struct Reducer {
    multipliers: Multipliers,
    shells: Shells,
    weights: Vec<f64>,
    parabolas: Vec<(f64, f64)>,
    scratch: BoxScratch,
}

impl Reducer {
    /// A box within the node's that holds all its roots, or `None` if it has none.
    ///
    /// The form is in variables u from -1 to 1. Spheres are round in y_k = r_k u_k, which keeps the box's proportions.
    fn shrink(
        &mut self,
        lattice: &BoxLattice,
        node: &Node,
        combination: Combination,
        budget: &Budget,
    ) -> Result<Option<Cell>> {
        let (n, longest) = (node.bounds.len(), widest(&node.bounds));
        let r: smallvec::SmallVec<[f64; 6]> = node.bounds.iter().map(|side| side.width() / longest).collect();
        let Multipliers { gradients, hessians, .. } = &mut self.multipliers;
        let values = node.form.derivatives(lattice, gradients, hessians, &mut self.scratch);
        gradients.iter_mut().enumerate().for_each(|(x, g)| *g /= r[x % n]);
        hessians.iter_mut().enumerate().for_each(|(x, h)| *h /= r[x % n] * r[x / n % n]);
        self.multipliers.solve(n, combination, budget)?;

        let multipliers = &self.multipliers;
        self.shells.entries.clear();
        self.weights.resize(n * n * n, 0.0);
        self.parabolas.resize(n * n, (0.0, 0.0));
        for i in 0..n {
            let a = (0..n).map(|p| multipliers.hessian(n, i, p, p)).sum::<f64>() / (2 * n) as f64;
            for k in 0..n {
                let mut b = multipliers.gradients[i * n + k];
                for (j, value) in values.iter().enumerate() {
                    let slope = multipliers.slopes[(i * n + j) * n + k];
                    b += slope * value;
                    self.weights[(k * n + j) * n + i] = slope * r[k];
                }
                self.parabolas[k * n + i] = (b * r[k], a * r[k] * r[k]);
                self.shells.entries.push(Interval::point(b));
            }
            self.shells.entries.extend([Interval::point(a); 2]);
        }
        let rest =
            node.form.range_of_combinations(lattice, &self.weights, &self.parabolas, &mut self.scratch, budget)?;
        if !rest.iter().all(|range| range.is_finite()) {
            return Ok(Some(node.bounds.clone()));
        }
        self.shells.entries.chunks_exact_mut(n + 2).zip(rest).for_each(|(shell, range)| shell[n + 1] = range);

        let mut bounds: Cell = r.iter().map(|&r| Interval::new(-r, r)).collect();
        if !self.shells.contract(&mut bounds, budget)? {
            return Ok(None);
        }
        for ((y, side), &r) in bounds.iter_mut().zip(&node.bounds).zip(&r) {
            *y = *y / Interval::point(r) * Interval::point(0.5 * side.width()) + Interval::point(side.midpoint());
        }
        let least = (THINNEST * widest(&bounds)).max(4.0 * GRID);
        for (new, side) in bounds.iter_mut().zip(&node.bounds) {
            let padding = (least - new.width()).max(0.0) * 0.5;
            new.lo = (((new.lo - padding) / GRID).floor() * GRID).max(side.lo);
            new.hi = (((new.hi + padding) / GRID).ceil() * GRID).min(side.hi);
        }
        Ok(Some(bounds))
    }
}
