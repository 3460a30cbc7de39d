//! Points that are defined by solving a system.

use rug::Rational;

use super::{Solution, SolveOptions, solve};
use crate::{Context, Domain, Error, Point, Polynomial, Result};

impl Point {
    /// The only real solution of a system in a domain. Any other number of solutions is an error.
    pub fn from_system(polys: &[Polynomial], isolating: &Domain, ctx: &Context) -> Result<Self> {
        let solution = solve(polys, isolating, &SolveOptions::new(), ctx)?;
        match (solution.is_finite(), solution.roots()) {
            (true, [root]) => Ok(root.point().clone()),
            (true, roots) => Err(Error::invalid(format_args!("the domain holds {} solutions, not one", roots.len()))),
            (false, _) => Err(Error::invalid("the domain holds infinitely many solutions, not one")),
        }
    }
}

/// Solves on the line along `axis` on which the other coordinates, in order, have the values `fixed`.
///
/// The roots are points in the whole space, and their multiplicities are those along the line. A line on which every
/// polynomial vanishes gives a solution that is not finite.
pub fn solve_on_line(
    polys: &[Polynomial],
    axis: usize,
    fixed: &[Rational],
    domain: &Domain,
    ctx: &Context,
) -> Result<Solution> {
    let n = domain.dimension();
    if axis >= n || fixed.len() + 1 != n {
        return Err(Error::invalid(format_args!(
            "a line in {n} dimensions needs an axis below {n} and a value for each other coordinate, not axis {axis} and {} values",
            fixed.len()
        )));
    }
    let mut system = Vec::new();
    for (var, value) in (0..n).filter(|&var| var != axis).zip(fixed) {
        system.push(Polynomial::variable(n, var)? - Polynomial::constant(n, value));
    }
    system.extend_from_slice(polys);
    solve(&system, domain, &SolveOptions::new(), ctx)
}
