//! The monomials that a system's equations can have after any translation.

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Result;
use crate::arith::float::bits;
use crate::context::Budget;
use crate::poly::Exponents;

/// Grids up to this size index a table; larger ones use a hash map.
const TABLE_SIZE: u64 = 2048;

/// Beyond these the error bounds or the memory would be of no use, and the filter declines.
const MAX_DEGREE: usize = 500;
const MAX_TERMS: usize = 200_000;

/// A monomial that is `lower` times one variable, which has the given power in it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Step {
    pub(crate) term: u32,
    pub(crate) lower: u32,
    pub(crate) power: u32,
}

/// A monomial of degree two or more.
#[derive(Clone, Copy)]
pub(crate) struct Nonlinear {
    pub(crate) term: usize,
    pub(crate) degree: f64,
}

/// A set of monomials that holds every divisor of each member.
///
/// Term 0 is the constant, term 1 + j is variable j, and every term comes after its divisors.
#[derive(Default)]
pub(crate) struct Support {
    pub(crate) vars: usize,
    /// The highest total degree.
    pub(crate) degree: usize,
    /// For each term after the constant: an earlier term, and the variable that it lacks.
    pub(crate) links: Vec<(u32, u32)>,
    /// For each variable, a step for every term in which it occurs, by falling power.
    pub(crate) steps: Vec<Vec<Step>>,
    /// The nonlinear terms with only even powers, which are never negative, and the others.
    pub(crate) even: Vec<Nonlinear>,
    pub(crate) odd: Vec<Nonlinear>,
    /// For each variable, the term of its square, or 0.
    pub(crate) squares: SmallVec<[usize; 4]>,
    strides: SmallVec<[u64; 4]>,
    /// From a monomial's place in the grid to its term plus one; empty if `map` is in use.
    table: Vec<u32>,
    map: FxHashMap<u64, u32>,
    spare: Vec<Step>,
}

impl Support {
    /// Starts again with the constant and the variables, for powers up to `degrees`. False if that is too large.
    #[inline(always)]
    pub(crate) fn reset(&mut self, degrees: &[u32]) -> bool {
        let vars = degrees.len();
        let mut grid = 1u64;
        self.strides.clear();
        for &degree in degrees {
            self.strides.push(grid);
            match grid.checked_mul(u64::from(degree.max(1)) + 1) {
                Some(larger) if degree as usize <= MAX_DEGREE => grid = larger,
                _ => return false,
            }
        }
        self.table.clear();
        if grid <= TABLE_SIZE {
            self.table.resize(grid as usize, 0)
        } else {
            self.map.clear()
        }
        (self.vars, self.degree) = (vars, 1);
        if self.steps.len() < vars {
            self.steps.resize_with(vars, Vec::new);
        }
        self.links.clear();
        self.even.clear();
        self.odd.clear();
        self.squares.clear();
        self.remember(0, 0);
        for var in 0..vars {
            let term = var as u32 + 1;
            self.remember(self.strides[var], term);
            self.links.push((0, var as u32));
            self.squares.push(0);
            self.steps[var].clear();
            self.steps[var].push(Step { term, lower: 0, power: 1 });
        }
        true
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.links.len() + 1
    }

    #[inline(always)]
    fn remember(&mut self, key: u64, term: u32) {
        match self.table.get_mut(key as usize) {
            Some(entry) => *entry = term + 1,
            None => drop(self.map.insert(key, term)),
        }
    }

    #[inline(always)]
    fn find(&self, key: u64) -> Option<u32> {
        match self.table.get(key as usize) {
            Some(entry) => entry.checked_sub(1),
            None => self.map.get(&key).copied(),
        }
    }

    /// The term of a monomial, which is added with its divisors if it is new. `None` if that is too many.
    /// It is fastest when monomials come in rising order.
    #[inline(always)]
    pub(crate) fn insert(&mut self, exponents: &[u32]) -> Option<u32> {
        let key = exponents.iter().zip(&self.strides).map(|(&e, stride)| u64::from(e) * stride).sum();
        if let Some(term) = self.find(key) {
            return Some(term);
        }
        if self.missing_divisor(exponents, key).is_some() {
            self.add_divisors(exponents, key)?;
        }
        self.add(exponents, key)
    }

    #[inline(always)]
    fn missing_divisor(&self, exponents: &[u32], key: u64) -> Option<usize> {
        exponents.iter().zip(&self.strides).position(|(&e, stride)| e > 0 && self.find(key - stride).is_none())
    }

    fn add_divisors(&mut self, exponents: &[u32], mut key: u64) -> Option<()> {
        let mut current = Exponents::from_slice(exponents);
        let mut path = SmallVec::<[u32; 16]>::new();
        loop {
            if let Some(var) = self.missing_divisor(&current, key) {
                path.push(var as u32);
                current[var] -= 1;
                key -= self.strides[var];
                continue;
            }
            let Some(var) = path.pop() else { return Some(()) };
            self.add(&current, key)?;
            current[var as usize] += 1;
            key += self.strides[var as usize];
        }
    }

    /// Adds a nonlinear monomial whose divisors are all present.
    #[inline(always)]
    fn add(&mut self, exponents: &[u32], key: u64) -> Option<u32> {
        let term = self.len() as u32;
        let (mut degree, mut parity, mut link) = (0, 0, (0, 0));
        for (var, &power) in exponents.iter().enumerate().filter(|(_, power)| **power > 0) {
            link = (self.find(key - self.strides[var])?, var as u32);
            self.steps[var].push(Step { term, lower: link.0, power });
            (degree, parity) = (degree + power, parity | power);
        }
        let class = if parity & 1 == 0 { &mut self.even } else { &mut self.odd };
        class.push(Nonlinear { term: term as usize, degree: degree.into() });
        if degree == 2 && parity == 2 {
            self.squares[link.1 as usize] = term as usize;
        }
        self.degree = self.degree.max(degree as usize);
        self.links.push(link);
        self.remember(key, term);
        (self.degree <= MAX_DEGREE && self.len() <= MAX_TERMS).then_some(term)
    }

    /// Orders the steps, by counting. It comes after the last insertion.
    #[inline(always)]
    pub(crate) fn finish(&mut self) {
        let mut starts = SmallVec::<[u32; 20]>::new();
        for steps in self.steps[..self.vars].iter_mut().filter(|steps| steps.len() > 1) {
            starts.clear();
            starts.resize(self.degree + 2, 0);
            steps.iter().for_each(|step| starts[step.power as usize - 1] += 1);
            for power in (0..self.degree).rev() {
                starts[power] += starts[power + 1];
            }
            self.spare.clone_from(steps);
            for step in &self.spare {
                let place = &mut starts[step.power as usize];
                steps[*place as usize] = *step;
                *place += 1;
            }
        }
    }

    /// The value of each term's monomial at `point`.
    #[inline(always)]
    pub(crate) fn monomials(&self, point: &[f64], values: &mut [f64]) {
        values[0] = 1.0;
        for (term, &(lower, var)) in self.links.iter().enumerate() {
            values[term + 1] = values[lower as usize] * point[var as usize];
        }
    }

    /// Puts `centre + radius u` for a variable, and multiplies by a power of two that keeps the coefficients whole.
    pub(crate) fn substitute(
        &self,
        values: &mut [Integer],
        var: usize,
        centre: f64,
        radius: f64,
        budget: &Budget,
    ) -> Result<()> {
        let [centre, radius] = [centre, radius].map(|x| Rational::from_f64(x).expect("a box is finite"));
        let unit = centre.denom().max(radius.denom()).significant_bits() - 1;
        let [centre, radius] = [centre, radius].map(|x| (x << unit).into_numer_denom().0);
        let (steps, height) = (&self.steps[var], values.iter().map(bits).max().unwrap_or(0));
        let degree = steps[0].power;
        let growth =
            f64::from(degree) * f64::from(unit.max(centre.significant_bits()).max(radius.significant_bits()) + 1);
        budget.reserve(values.len() as f64 * (height as f64 + growth) / 8.0, "expanding a polynomial on a box")?;
        let mut powers = vec![0; values.len()];
        steps.iter().for_each(|step| powers[step.term as usize] = step.power);
        values.iter_mut().zip(&powers).for_each(|(c, power)| *c <<= unit * (degree - power));
        for pass in 1..=degree {
            budget.check()?;
            for step in steps.iter().take_while(|step| step.power >= pass) {
                let (before, after) = values.split_at_mut(step.term as usize);
                before[step.lower as usize] += &after[0] * &centre;
            }
        }
        let scales = std::iter::successors(Some(Integer::from(1)), |power| Some(Integer::from(power * &radius)));
        let scales: Vec<Integer> = scales.take(degree as usize + 1).collect();
        values
            .iter_mut()
            .zip(&powers)
            .try_for_each(|(c, &power)| budget.check().map(|()| *c *= &scales[power as usize]))
    }

    /// Calls `add(lower, term)` so that, if it adds `s` times the coefficient of `term` to that of `lower`, the
    /// polynomial p(x) becomes p(x + s) in the given variable: repeated synthetic division, all rows abreast.
    #[inline(always)]
    pub(crate) fn translate(&self, var: usize, mut add: impl FnMut(usize, usize)) {
        let mut steps = &self.steps[var][..];
        let mut pass = 0;
        while !steps.is_empty() {
            pass += 1;
            let mut remaining = 0;
            for step in steps {
                add(step.lower as usize, step.term as usize);
                remaining += usize::from(step.power > pass);
            }
            steps = &steps[..remaining];
        }
    }
}
