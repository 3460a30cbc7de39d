//! Numbers the monomials up to a total degree.

use crate::Result;
use crate::context::Budget;

/// The monomials of total degree at most `degree`, by rising degree. Those of a lower degree are a prefix.
pub(crate) struct Monomials {
    vars: usize,
    degree: usize,
    /// `vars` powers for each monomial.
    powers: Vec<u32>,
    /// At `k * (degree + 2) + d`, the number of monomials of degree below `d` in `k + 1` variables.
    below: Vec<usize>,
}

impl Monomials {
    /// The number of monomials, as a double so that it cannot overflow.
    pub(crate) fn count(vars: usize, degree: usize) -> f64 {
        (1..=vars).map(|k| (degree + k) as f64 / k as f64).product::<f64>().round()
    }

    /// There must be at least one variable.
    pub(crate) fn new(vars: usize, degree: usize, budget: &Budget) -> Result<Self> {
        budget.reserve(Self::count(vars, degree) * (4 * vars) as f64, "a table of monomials")?;
        let mut below: Vec<usize> = (0..degree + 2).collect();
        for k in 1..vars {
            below.push(0);
            for d in 1..degree + 2 {
                below.push(below[below.len() - 1] + below[(k - 1) * (degree + 2) + d]);
            }
        }
        let mut table = Self { vars, degree, powers: vec![0; below[below.len() - 1] * vars], below };
        let (mut powers, mut total) = (vec![0u32; vars], 0);
        loop {
            budget.check()?;
            let place = table.index(&powers) * vars;
            table.powers[place..][..vars].copy_from_slice(&powers);
            let mut var = 0;
            while total == degree {
                total -= std::mem::take(&mut powers[var]) as usize;
                var += 1;
                if var == vars {
                    return Ok(table);
                }
            }
            powers[var] += 1;
            total += 1;
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.up_to(self.degree)
    }

    /// How many have a degree of at most `degree`.
    pub(crate) fn up_to(&self, degree: usize) -> usize {
        self.below[(self.vars - 1) * (self.degree + 2) + degree + 1]
    }

    pub(crate) fn powers(&self, index: usize) -> &[u32] {
        &self.powers[index * self.vars..][..self.vars]
    }

    pub(crate) fn index(&self, powers: &[u32]) -> usize {
        let (mut tail, mut index) = (0, 0);
        for (k, &power) in powers.iter().rev().enumerate() {
            tail += power as usize;
            index += self.below[k * (self.degree + 2) + tail];
        }
        index
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;

    #[test]
    fn numbers_each_monomial_once_by_rising_degree() {
        for (vars, degree) in [(1, 0), (1, 5), (2, 0), (2, 7), (3, 4), (6, 2)] {
            let table = Monomials::new(vars, degree, &Context::new().budget()).unwrap();
            assert_eq!(table.len() as f64, Monomials::count(vars, degree));
            for i in 0..table.len() {
                let total = table.powers(i).iter().sum::<u32>() as usize;
                assert_eq!(table.index(table.powers(i)), i);
                assert!(i < table.up_to(total) && (total == 0 || i >= table.up_to(total - 1)));
            }
        }
    }
}
