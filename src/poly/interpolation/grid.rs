//! Dense interpolation on all monomials within degree bounds.

use rug::Integer;

use super::{BlackBox, Unknown, random_point};
use crate::Result;
use crate::arith::{Field, Residue, Rng};
use crate::context::Budget;
use crate::poly::MPoly;

/// Bounds on the power of each variable and on their sum.
#[derive(Clone, Debug)]
pub(crate) struct Degrees {
    pub(crate) each: Vec<usize>,
    pub(crate) total: usize,
}

impl Degrees {
    pub(crate) fn simplex(vars: usize, total: usize) -> Self {
        Self { each: vec![total; vars], total }
    }

    /// The least bounds that hold for all of `polys`.
    pub(crate) fn covering<'a>(vars: usize, polys: impl IntoIterator<Item = &'a MPoly>) -> Self {
        let mut degrees = Self::simplex(vars, 0);
        for (monomial, _) in polys.into_iter().flat_map(MPoly::terms) {
            degrees.each.iter_mut().zip(monomial).for_each(|(bound, &power)| *bound = (*bound).max(power as usize));
            degrees.total = degrees.total.max(monomial.iter().map(|&power| power as usize).sum());
        }
        degrees
    }

    /// The bounds after multiplying `times` times by a polynomial within `other`.
    pub(crate) fn add(&mut self, other: &Self, times: usize) {
        let pairs = self.each.iter_mut().zip(&other.each).chain([(&mut self.total, &other.total)]);
        pairs.for_each(|(bound, more)| *bound = bound.saturating_add(more.saturating_mul(times)));
    }

    /// Keeps the lesser of each two bounds.
    pub(crate) fn tighten(&mut self, other: &Self) {
        self.total = self.total.min(other.total);
        self.each.iter_mut().zip(&other.each).for_each(|(bound, &second)| *bound = second.min(*bound).min(self.total));
    }

    /// How many monomials are within the bounds; an overestimate for huge degrees.
    pub(crate) fn monomials(&self) -> f64 {
        let total = self.total.min(self.each.iter().fold(0, |sum, &bound| bound.saturating_add(sum)));
        if total.saturating_mul(self.each.len()) > 1 << 20 {
            return self.each.iter().map(|&bound| bound as f64 + 1.0).product();
        }
        // within[d] counts the monomials of degree at most d in the variables so far.
        let mut within = vec![1.0f64; total + 1];
        for &bound in self.each.iter().filter(|&&bound| bound > 0) {
            (1..=total).for_each(|d| within[d] += within[d - 1]);
            (bound.saturating_add(1)..=total).rev().for_each(|d| within[d] -= within[d - bound - 1]);
        }
        if within[total].is_nan() { f64::INFINITY } else { within[total] }
    }
}

/// The monomials within some [`Degrees`], in falling lexicographic order. Each also names a node: an origin plus its
/// powers. With a monomial the set holds all its divisors, so Newton's method works along one axis at a time.
pub(crate) struct Grid {
    vars: usize,
    len: usize,
    exponents: Vec<u32>,
    /// For each axis, the runs of two or more monomials that differ in that power alone, lowest first.
    lines: Vec<Vec<Vec<usize>>>,
}

impl Grid {
    pub(crate) fn new(degrees: &Degrees, budget: &Budget) -> Result<Self> {
        let vars = degrees.each.len();
        budget.reserve(degrees.monomials() * (24 * vars + 32) as f64, "dense interpolation")?;
        let mut grid = Self { vars, len: 0, exponents: Vec::new(), lines: vec![Vec::new(); vars] };
        let (mut monomial, mut settled) = (vec![0u32; vars], 0);
        loop {
            budget.check_every(1024, grid.len)?;
            let mut left = degrees.total - monomial[..settled].iter().map(|&power| power as usize).sum::<usize>();
            for (power, &bound) in monomial.iter_mut().zip(&degrees.each).skip(settled) {
                *power = bound.min(left) as u32;
                left -= *power as usize;
            }
            grid.exponents.extend_from_slice(&monomial);
            grid.len += 1;
            let Some(axis) = monomial.iter().rposition(|&power| power > 0) else { break };
            monomial[axis] -= 1;
            settled = axis + 1;
        }
        for axis in (0..vars).filter(|&axis| degrees.each[axis] > 0) {
            grid.lines[axis] = grid.lines_along(axis, budget)?;
        }
        Ok(grid)
    }

    /// Lowering one power keeps the order of monomials, so one cursor finds every predecessor.
    fn lines_along(&self, axis: usize, budget: &Budget) -> Result<Vec<Vec<usize>>> {
        let (mut lines, mut line_of) = (Vec::<Vec<usize>>::new(), vec![0; self.len]);
        let (mut cursor, mut lower) = (self.len - 1, vec![0; self.vars]);
        for index in (0..self.len).rev().filter(|&index| self.monomial(index)[axis] > 0) {
            budget.check_every(256, index)?;
            lower.copy_from_slice(self.monomial(index));
            lower[axis] -= 1;
            while self.monomial(cursor) != lower {
                cursor -= 1;
            }
            if lower[axis] == 0 {
                line_of[cursor] = lines.len();
                lines.push(vec![cursor]);
            }
            line_of[index] = line_of[cursor];
            lines[line_of[index]].push(index);
        }
        Ok(lines)
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn monomial(&self, index: usize) -> &[u32] {
        &self.exponents[index * self.vars..][..self.vars]
    }

    /// The polynomial with one coefficient for each monomial.
    pub(crate) fn polynomial(&self, coefficients: impl IntoIterator<Item = Integer>) -> MPoly {
        let mut result = MPoly::zero(self.vars);
        coefficients.into_iter().enumerate().for_each(|(index, c)| result.push(self.monomial(index), c));
        result
    }

    /// For each monomial its coefficient in each polynomial; `None` if a node was unlucky.
    pub(crate) fn coefficients(
        &self,
        unknown: &mut Unknown<impl BlackBox>,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Option<Vec<Residue>>> {
        let (field, width) = (unknown.field, unknown.width);
        budget.reserve(8.0 * self.len as f64 * width as f64, "dense interpolation")?;
        let origin = random_point(field, self.vars, rng);
        let (mut values, mut node) = (vec![Residue::ZERO; self.len * width], origin.clone());
        for (index, out) in values.chunks_exact_mut(width).enumerate() {
            budget.check()?;
            for ((x, &start), &power) in node.iter_mut().zip(&origin).zip(self.monomial(index)) {
                *x = field.add(start, field.unsigned(power.into()));
            }
            if !(unknown.values)(&node, out)? {
                return Ok(None);
            }
        }
        self.interpolate(field, &origin, &mut values, budget)?;
        Ok(Some(values))
    }

    /// Turns the values at the nodes into coefficients. Differences along all axes give Newton's form; only then
    /// may any axis be expanded.
    pub(super) fn interpolate(
        &self,
        field: &Field,
        origin: &[Residue],
        values: &mut [Residue],
        budget: &Budget,
    ) -> Result<()> {
        let longest = self.lines.iter().flatten().map(Vec::len).max().unwrap_or(0);
        let mut inverses: Vec<_> = (0..longest as u64).map(|k| field.unsigned(k)).collect();
        if longest > 0 {
            field.inv_all(&mut inverses);
        }
        self.sweep(values, budget, |_, line, level| {
            let (mut previous, inverse) = (line[level], inverses[level + 1]);
            for value in &mut line[level + 1..] {
                (*value, previous) = (field.mul(field.sub(*value, previous), inverse), *value);
            }
        })?;
        self.expand(field, origin, field.one(), values, budget)
    }

    /// Turns the coefficients of p(x) into those of p(x - origin).
    pub(crate) fn translate(
        &self,
        field: &Field,
        origin: &[Residue],
        coefficients: &mut [Residue],
        budget: &Budget,
    ) -> Result<()> {
        self.expand(field, origin, Residue::ZERO, coefficients, budget)
    }

    /// From Newton's form, on nodes that start at `origin` and are `step` apart, to powers.
    fn expand(
        &self,
        field: &Field,
        origin: &[Residue],
        step: Residue,
        values: &mut [Residue],
        budget: &Budget,
    ) -> Result<()> {
        self.sweep(values, budget, |axis, line, pass| {
            let level = line.len() - 2 - pass;
            let node = field.add(origin[axis], field.mul(step, field.unsigned(level as u64)));
            for i in level..line.len() - 1 {
                line[i] = field.sub(line[i], field.mul(line[i + 1], node));
            }
        })
    }

    /// Gives `apply` the axis, the values along each line, and in turn each number below the line's degree.
    fn sweep(
        &self,
        values: &mut [Residue],
        budget: &Budget,
        apply: impl Fn(usize, &mut [Residue], usize),
    ) -> Result<()> {
        let (width, mut gathered) = (values.len() / self.len, Vec::new());
        for (axis, lines) in self.lines.iter().enumerate() {
            for (line, slot) in lines.iter().flat_map(|line| (0..width).map(move |slot| (line, slot))) {
                gathered.clear();
                gathered.extend(line.iter().map(|index| values[index * width + slot]));
                for pass in 0..line.len() - 1 {
                    budget.check_every(64, pass)?;
                    apply(axis, &mut gathered, pass);
                }
                line.iter().zip(&gathered).for_each(|(index, &value)| values[index * width + slot] = value);
            }
        }
        Ok(())
    }
}
