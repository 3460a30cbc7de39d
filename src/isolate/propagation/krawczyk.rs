//! Newton's method on a block of a sparse system, in doubles and on boxes.
//!
//! Let J enclose the Jacobian on a box X, let m be a point of X, and let Y be any matrix. By the mean value theorem every
//! root x in X lies in K = m - Y f(m) + (I - Y J)(X - m). If K is in the interior of X, then X holds a root (Krawczyk,
//! "Newton-Algorithmen zur Bestimmung von Nullstellen mit Fehlerschranken"). If |I - Y J| w < w for some positive
//! vector w, then every matrix in J is regular, and X holds at most one root. All this holds for every value of the
//! parameters, which are the variables outside the block.

use super::expression::intersection;
use super::linearization::Linearization;
use super::narrowing::Narrowing;
use crate::Result;
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::filter::{Cell, Certified, encloses};
use crate::isolate::structure::Block;

const MOST_NEWTON_STEPS: usize = 60;

/// How often a box or a vector of weights is enlarged in the hope that it then passes its test.
const ENLARGEMENTS: usize = 4;

/// A region of uniqueness reaches at least this many widths of the enclosure beyond it, so that two enclosures of one
/// root are known to be such.
const ROOM: f64 = 16.0;

/// Keeps the products of radii with each other clear of underflow, where a root has a coordinate 0.
const LEAST_RADIUS: f64 = 1e-100;

/// What a step of Krawczyk's method made of a box.
pub(super) enum Contraction {
    NoRoot,
    /// The box is narrowed as far as the step allows, which may be not at all.
    Narrowed {
        may_be_unique: bool,
    },
}

impl Linearization {
    /// Encloses the Jacobian on the current box. False if it is unbounded, or its middle is singular.
    fn update(&mut self, system: &mut Narrowing, block: &Block, budget: &Budget) -> Result<bool> {
        self.clear(block.variables.len());
        for (row, &index) in block.equations.iter().enumerate() {
            let equation = &system.equations[index];
            for (var, &slope) in equation.variables.iter().zip(equation.slopes(&system.bounds, &mut system.space)) {
                if let Ok(column) = block.variables.binary_search(var) {
                    self.insert(row, column, slope);
                }
            }
        }
        self.factor(budget)
    }

    /// Gives `take` each side of K for the current box, with its place, until it says to stop. The box is finite, and
    /// the Jacobian is that of the box.
    fn image(
        &mut self,
        system: &mut Narrowing,
        block: &Block,
        mut take: impl FnMut(usize, Interval) -> bool,
        budget: &Budget,
    ) -> Result<()> {
        let cell = system.sides(block);
        let (centre, radii): (Vec<f64>, Vec<f64>) = cell.iter().map(|side| (side.midpoint(), side.radius())).unzip();
        let (values, blurs) = (system.values_at(block, &centre), self.blurs(&radii));
        system.place(block, cell.iter().copied());
        for row in scattered(cell.len()) {
            budget.check_every(16, row + 1)?;
            let spread = self.spread(row, &radii, &blurs);
            if !take(row, Interval::around(centre[row], spread) - self.step(&values)) {
                break;
            }
        }
        Ok(())
    }

    /// Narrows the current box to its part in K.
    pub(super) fn contract(&mut self, system: &mut Narrowing, block: &Block, budget: &Budget) -> Result<Contraction> {
        /// The rows are given up once this many more of them have been useless than useful.
        const HOPELESS: i32 = 4;
        let is_factored = self.update(system, block, budget)?;
        let old = system.sides(block);
        if !is_factored || !old.iter().all(|side| side.is_finite()) {
            return Ok(Contraction::Narrowed { may_be_unique: is_factored });
        }
        let (mut new, mut is_empty, mut failures, mut growth) = (old.clone(), false, 0, 0.0);
        let take = |row: usize, side: Interval| {
            let common = intersection(old[row], side);
            (is_empty, new[row]) = (common.is_none(), common.unwrap_or(old[row]));
            failures += if side.width() > 4.0 * old[row].width() { 1 } else { -1 };
            growth += side.width() - old[row].width();
            !is_empty && failures < HOPELESS
        };
        self.image(system, block, take, budget)?;
        if is_empty {
            return Ok(Contraction::NoRoot);
        }
        block.variables.iter().zip(new).for_each(|(&var, side)| system.set(var, side));
        Ok(Contraction::Narrowed { may_be_unique: growth < 0.0 && failures < HOPELESS || self.is_dominant(budget)? })
    }

    /// A root of the block, with a region around it and around the current box that holds no other. The root may be
    /// outside the box, which is left as it was.
    pub(super) fn certify(
        &mut self,
        system: &mut Narrowing,
        block: &Block,
        budget: &Budget,
    ) -> Result<Option<Certified>> {
        let cell = system.sides(block);
        let mut certified = None;
        if let Some(guess) = self.newton(system, block, &cell, budget)?
            && let Some(enclosure) = self.enclose(system, block, &guess, budget)?
        {
            let padded = enclosure.iter().map(|&side| side + Interval::around(0.0, ROOM * side.width()));
            let region: Cell = padded.zip(&cell).map(|(padded, side)| padded.hull(*side)).collect();
            certified = self.is_injective(system, block, &region, budget)?.then_some(Certified { enclosure, region });
        }
        system.place(block, cell.iter().copied());
        Ok(certified)
    }

    /// The point at which Newton's method from the middle of a box comes to rest.
    fn newton(
        &mut self,
        system: &mut Narrowing,
        block: &Block,
        cell: &[Interval],
        budget: &Budget,
    ) -> Result<Option<Vec<f64>>> {
        let start = |side: &Interval| if side.is_finite() { side.midpoint() } else { 0f64.clamp(side.lo, side.hi) };
        let mut point: Vec<f64> = cell.iter().map(start).collect();
        let mut previous = f64::INFINITY;
        for _ in 0..MOST_NEWTON_STEPS {
            let values = system.values_at(block, &point);
            if values.iter().all(|value| value.contains(0.0)) {
                break;
            }
            if !self.update(system, block, budget)? {
                return Ok(None);
            }
            let mut steps: Vec<f64> = values.iter().map(|value| value.midpoint()).collect();
            self.solve(&mut steps);
            let length: f64 = steps.iter().map(|step| step.abs()).sum();
            if length.is_nan() || length >= previous {
                break;
            }
            point.iter_mut().zip(steps).for_each(|(x, step)| *x -= step);
            previous = length;
        }
        Ok(point.iter().all(|x| x.is_finite()).then_some(point))
    }

    /// A box near a guess that has a root in its interior. It starts as the guess, and is enlarged until it holds its K.
    fn enclose(
        &mut self,
        system: &mut Narrowing,
        block: &Block,
        guess: &[f64],
        budget: &Budget,
    ) -> Result<Option<Cell>> {
        let mut cell: Cell = guess.iter().map(|&x| Interval::point(x)).collect();
        for _ in 0..=ENLARGEMENTS {
            system.place(block, cell.iter().copied());
            if !cell.iter().all(|side| side.is_finite()) || !self.update(system, block, budget)? {
                break;
            }
            let mut image = cell.clone();
            let take = |row: usize, side: Interval| {
                image[row] = Interval::outward(side.lo, side.hi);
                true
            };
            self.image(system, block, take, budget)?;
            if encloses(&cell, &image) {
                return Ok(Some(image));
            }
            for ((side, image), &x) in cell.iter_mut().zip(image).zip(guess) {
                *side = side.hull(Interval::around(x, 2.0 * (image - Interval::point(x)).magnitude() + LEAST_RADIUS));
            }
        }
        Ok(None)
    }

    /// Whether a region, which may be unbounded, is proved to hold at most one root.
    fn is_injective(
        &mut self,
        system: &mut Narrowing,
        block: &Block,
        region: &[Interval],
        budget: &Budget,
    ) -> Result<bool> {
        system.place(block, region.iter().copied());
        if !self.update(system, block, budget)? {
            return Ok(false);
        }
        let mut widths: Vec<f64> =
            region.iter().map(|side| if side.is_finite() { side.width() } else { 1.0 }).collect();
        for _ in 0..ENLARGEMENTS {
            let (blurs, mut spreads) = (self.blurs(&widths), Vec::with_capacity(widths.len()));
            for row in 0..widths.len() {
                budget.check_every(16, row + 1)?;
                spreads.push(self.spread(row, &widths, &blurs));
            }
            if spreads.iter().zip(&widths).all(|(spread, width)| spread < width) {
                return Ok(true);
            }
            if spreads.iter().zip(&widths).all(|(spread, width)| spread > width) {
                break;
            }
            // A step of the power method, towards the weights that pass if any do.
            widths.iter_mut().zip(spreads).for_each(|(width, spread)| *width = spread + *width / 1024.0);
        }
        self.is_dominant(budget)
    }
}

/// The numbers below `count`, in an order whose first few are spread over the whole range.
fn scattered(count: usize) -> impl Iterator<Item = usize> {
    let size = count.next_power_of_two();
    let reversed = move |index: usize| index.reverse_bits().checked_shr(usize::BITS - size.ilog2()).unwrap_or(0);
    (0..size).map(reversed).filter(move |&index| index < count)
}
