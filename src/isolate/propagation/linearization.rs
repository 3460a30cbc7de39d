//! A sparse matrix J of intervals, and the products with it that Krawczyk's test needs.
//!
//! Y stands for an approximate inverse of the middle of J. It is dense, so it is made and used one row at a time. The
//! products are computed in doubles, and their rounding is counted.

use super::sparse_lu::{Entry, SparseLu};
use crate::Result;
use crate::arith::Interval;
use crate::arith::rounding::{UNDERFLOW, relative, safe};
use crate::context::Budget;

/// The Jacobian of a block on a box, with the factors of its middle. Columns are places in the block's variables.
#[derive(Default)]
pub(super) struct Linearization {
    middles: Vec<Vec<Entry>>,
    /// For each entry, how far the true slope is from the middle, plus what rounding loses of the middle in Y J.
    radii: Vec<Vec<f64>>,
    lu: SparseLu,
    /// The current row of Y.
    pub(super) weights: Vec<Entry>,
    defects: Vec<f64>,
    products: u64,
}

impl Linearization {
    /// Multiplications so far.
    pub(super) fn operations(&self) -> u64 {
        self.products + self.lu.operations
    }

    /// Makes J a zero matrix of the given order.
    pub(super) fn clear(&mut self, order: usize) {
        self.middles.resize_with(order, Vec::new);
        self.radii.resize_with(order, Vec::new);
        self.middles.iter_mut().for_each(Vec::clear);
        self.radii.iter_mut().for_each(Vec::clear);
    }

    /// Sets an entry that was zero.
    pub(super) fn insert(&mut self, row: usize, column: usize, slope: Interval) {
        // An entry of Y J - I is a sum of one product for each row, and the 1.
        let rounding = relative(self.middles.len() + 1) * slope.magnitude();
        self.middles[row].push((column, slope.midpoint()));
        self.radii[row].push(slope.radius() + rounding);
    }

    /// Chooses Y. False if J is unbounded, or its middle is singular.
    pub(super) fn factor(&mut self, budget: &Budget) -> Result<bool> {
        Ok(self.radii.iter().flatten().all(|radius| radius.is_finite()) && self.lu.factor(&self.middles, budget)?)
    }

    /// Whether each row of J has a column of its own that outweighs the rest of the row, after the columns are scaled by
    /// positive weights. Then every matrix in J is regular, however wide its entries are. That is usual for a
    /// differential equation on a grid.
    pub(super) fn is_dominant(&mut self, budget: &Budget) -> Result<bool> {
        let order = self.middles.len();
        let (mut is_taken, mut leaders, mut comparison) = (vec![false; order], Vec::new(), Vec::new());
        for (middles, radii) in self.middles.iter().zip(&self.radii) {
            let least = |k: usize| middles[k].1.abs() - radii[k];
            let leader = (0..middles.len()).max_by(|&a, &b| least(a).total_cmp(&least(b)));
            let Some(leader) = leader.filter(|&k| least(k) > 0.0 && !is_taken[middles[k].0]) else { return Ok(false) };
            let entry = |k: usize| (middles[k].0, if k == leader { least(k) } else { -middles[k].1.abs() - radii[k] });
            comparison.push((0..middles.len()).map(entry).collect::<Vec<Entry>>());
            is_taken[middles[leader].0] = true;
            leaders.push(leader);
            self.products += 4 * middles.len() as u64;
        }
        // If any weights serve, then so do those at which every row has the same surplus.
        let (mut lu, mut weights) = (SparseLu::default(), vec![1.0; order]);
        let is_factored = lu.factor(&comparison, budget)?;
        if is_factored {
            lu.solve(&mut weights);
        }
        self.products += lu.operations;
        // The radii have room for the two roundings of the leader's term.
        let outweighs = |(row, leader): (&Vec<Entry>, usize)| {
            let size = |k: usize| row[k].1.abs() * weights[row[k].0];
            size(leader).is_finite() && size(leader) > safe((0..row.len()).filter(|&k| k != leader).map(size).sum())
        };
        Ok(is_factored && weights.iter().all(|&weight| weight > 0.0) && comparison.iter().zip(leaders).all(outweighs))
    }

    /// Multiplies a vector by about Y.
    pub(super) fn solve(&mut self, values: &mut [f64]) {
        self.lu.solve(values);
    }

    /// For each equation, a bound on the difference between J and its middle, applied to a vector within `widths`.
    pub(super) fn blurs(&self, widths: &[f64]) -> Vec<f64> {
        let blur = |(middles, radii): (&Vec<Entry>, &Vec<f64>)| {
            safe(middles.iter().zip(radii).map(|(&(column, _), radius)| radius * widths[column]).sum())
        };
        self.middles.iter().zip(&self.radii).map(blur).collect()
    }

    /// Makes `weights` a row of Y, and bounds that row of |I - Y J| times `widths`.
    pub(super) fn spread(&mut self, row: usize, widths: &[f64], blurs: &[f64]) -> f64 {
        self.lu.inverse_row(row, &mut self.weights);
        self.defects.clear();
        self.defects.resize(widths.len(), 0.0);
        self.defects[row] = -1.0;
        let mut spread = relative(widths.len() + 1) * widths[row];
        for &(equation, weight) in &self.weights {
            self.middles[equation].iter().for_each(|&(column, slope)| self.defects[column] += weight * slope);
            spread += weight.abs() * blurs[equation];
            self.products += 2 + self.middles[equation].len() as u64;
        }
        // A defect may have underflowed, and a width amplifies that.
        let (mut sum, mut widest) = (0.0, 1.0);
        for (defect, &width) in self.defects.iter().zip(widths) {
            (sum, widest) = (sum + defect.abs() * width, if width > widest { width } else { widest });
        }
        self.products += widths.len() as u64;
        safe(spread + sum + UNDERFLOW * widest)
    }

    /// Encloses the product of the current row of Y with the values of the equations.
    pub(super) fn step(&self, values: &[Interval]) -> Interval {
        let (mut step, mut error) = (0.0, 0.0);
        for &(equation, weight) in &self.weights {
            let value = values[equation];
            step += weight * value.midpoint();
            error += weight.abs() * (value.radius() + relative(values.len()) * value.magnitude() + UNDERFLOW);
        }
        Interval::around(step, safe(error))
    }

    /// How much of the equations' variation on the box each variable accounts for, by the Jacobian of the last step.
    pub(super) fn influences(&self, cell: &[Interval]) -> Vec<f64> {
        let mut influences = vec![0.0; cell.len()];
        for (middles, radii) in self.middles.iter().zip(&self.radii) {
            let shares = middles.iter().zip(radii).map(|(&(j, slope), r)| (j, (slope.abs() + r) * cell[j].width()));
            let total: f64 = shares.clone().map(|share| share.1).sum();
            if total.is_normal() {
                shares.for_each(|(column, share)| influences[column] += share / total);
            }
        }
        influences
    }
}
