//! Where a curve runs along a side of a span of a surface, as an edge does along its face.
//!
//! The equations E(t, u, v) then have a whole curve of solutions, which is costly to take apart in three variables. With
//! the side at u = 0, write E = g(t, v) R(t, v) + u Q(t, u, v), where g is the common factor of the equations on the side.
//! At any solution off the curve g = u = 0, the vectors R and Q are parallel. So the equations R x Q = 0 remove that curve
//! and change nothing elsewhere, and the curve itself is a problem in two variables.

use rug::Rational;

use super::exact::{PairSolution, retained};
use super::pole::{collapsed_side, cross};
use crate::context::Budget;
use crate::geometry::net::Basis;
use crate::geometry::net::query::Query;
use crate::poly::{MPoly, UPoly};
use crate::solve::solve_within;
use crate::{Domain, Point, Polynomial, Result, Root, SolveOptions};

/// The variables of a curve and a surface.
const VARIABLES: usize = 3;

/// A side of a span that is part of the same algebraic curve as the curve's span.
pub(super) struct SharedSide {
    /// The variable that is constant on the side, and its local value there: 0 or 1.
    across: usize,
    end: usize,
    /// Vanishes where the curve's parameter and the one along the side give the same point.
    factor: MPoly,
}

/// The shared sides of a pair of spans, and the equations that remove their curves of solutions.
pub(super) fn shared_sides(query: &Query, budget: &Budget) -> Result<(Vec<SharedSide>, Vec<Polynomial>)> {
    let (mut sides, mut further) = (Vec::new(), Vec::new());
    let Query::Meet(_, patch) = query else { return Ok((sides, further)) };
    if !matches!(patch.basis, Basis::Tensor(..)) {
        return Ok((sides, further));
    }
    let (equations, _) = Polynomial::over_common_denominator(&query.exact(budget)?);
    if equations.len() != VARIABLES || equations[0].vars() != VARIABLES {
        return Ok((sides, further));
    }
    for (across, end) in [(1, 0), (1, 1), (2, 0), (2, 1)] {
        // The value is an integer, so it scales no equation.
        let value = Rational::from(end);
        let on_side = equations.iter().map(|own| own.fix(across, &value, budget)).collect::<Result<Vec<_>>>()?;
        let factor = MPoly::gcd_of(VARIABLES, &on_side, budget)?;
        if factor.degree_in(0) == 0
            || factor.degree_in(VARIABLES - across) == 0
            || collapsed_side(patch, across - 1, end).is_some()
        {
            continue;
        }
        let offset = MPoly::from_univariate(VARIABLES, across, &UPoly::vanishing_at(&value));
        let along = on_side.iter().map(|own| own.cofactor(&factor, budget)).collect::<Result<Vec<_>>>()?;
        let away = equations.iter().zip(&on_side).map(|(whole, own)| (whole - own).cofactor(&offset, budget));
        further.extend(
            cross(&along, &away.collect::<Result<Vec<_>>>()?, budget)?.into_iter().map(Polynomial::from_integral),
        );
        sides.push(SharedSide { across, end, factor });
    }
    Ok((sides, further))
}

impl SharedSide {
    fn holds(&self, point: &Point, budget: &Budget) -> Result<bool> {
        Ok(point.compare_with(self.across, &self.end.into(), budget)?.is_eq()
            && point.sign_of(&self.factor, budget)?.is_eq())
    }

    /// Puts the solutions on the side in the place of those that were left there.
    pub(super) fn add_to(&self, found: &mut PairSolution, domain: &Domain, budget: &Budget) -> Result<()> {
        found.roots = retained(std::mem::take(&mut found.roots), |root| Ok(!self.holds(&root.point, budget)?))?;
        let square = Domain::from_sides([0, VARIABLES - self.across].map(|var| domain.sides()[var].clone()))?;
        let equation = Polynomial::from_integral(self.factor.renamed(2, |var| var.min(1)));
        let solution = solve_within(&[equation], &square, &SolveOptions::new(), budget)?;
        let mut place = vec![MPoly::variable(2, 0), MPoly::variable(2, 1), MPoly::variable(2, 1)];
        place[self.across] = MPoly::constant(2, self.end);
        let lifted = |point: &Point| point.mapped(place.clone(), MPoly::constant(2, 1), budget);
        for root in solution.roots() {
            found.roots.push(Root { point: lifted(&root.point)?, multiplicity: None, on_boundary: true });
        }
        found.witness = solution.witnesses().first().map(lifted).transpose()?.or(found.witness.take());
        found.completeness = found.completeness.max(solution.completeness());
        Ok(())
    }
}
