//! A net as a map of exact points. Its polynomials are built only if a question about an image needs them.

use std::sync::Arc;

use super::{Basis, Net, WEIGHT};
use crate::algebraic::point::{Formulas, Jets};
use crate::arith::Jet;
use crate::bernstein::{NetValue, PreciseNet};
use crate::context::Budget;
use crate::{Polynomial, Result};

/// A net whose parameters are those from `first` on, among `vars` variables.
pub(super) struct NetMap {
    pub(super) net: Arc<Net>,
    pub(super) vars: usize,
    pub(super) first: usize,
}

impl NetMap {
    /// The numerators and then the denominator.
    #[inline(always)]
    fn parts<const N: usize>(&self, value: NetValue<N>) -> Jets {
        let mut parts = Jets::new();
        (0..self.net.dimension).for_each(|lane| parts.push(value.lane(lane)));
        parts.push(if self.net.rational { value.lane(WEIGHT) } else { 1.0.into() });
        parts
    }
}

impl Formulas for NetMap {
    fn exact(&self, budget: &Budget) -> Result<Vec<Polynomial>> {
        budget.check()?;
        let placed = |part: Polynomial| {
            let numerator = part.numerator().renamed(self.vars, |var| var + self.first);
            Polynomial::from_parts(numerator, part.denominator().clone())
        };
        Ok(self.net.numerators().into_iter().chain([self.net.weight()]).map(placed).collect())
    }

    fn jets(&self, at: &[Jet]) -> Option<Jets> {
        let (precise, at) = (PreciseNet::new(&self.net.points, self.net.rational), &at[self.first..]);
        match self.net.basis {
            Basis::Curve(_) if self.net.is_exact() => Some(self.parts(precise.curve(&at[0])?)),
            Basis::Tensor(m, n) if self.net.is_exact() => Some(self.parts(precise.tensor([m, n], &at[0], &at[1])?)),
            _ => None,
        }
    }
}
