//! Points that are defined by solving a system.

use rug::Rational;

use super::{Solution, SolveOptions, solve, solve_within};
use crate::arith::Ball;
use crate::poly::MPoly;
use crate::{ComplexNumber, ComplexPoint, Context, Domain, Error, Point, Polynomial, Result};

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

impl ComplexPoint {
    /// One coordinate, as a number.
    pub fn coordinate(&self, axis: usize, ctx: &Context) -> Result<ComplexNumber> {
        let budget = &ctx.budget();
        let variable = Polynomial::variable(self.dimension(), axis)?;
        let Some(point) = self.as_non_real() else {
            return self.as_real().expect("a point is real or not").coordinate(axis).map(ComplexNumber::from);
        };
        let value = point.value_of(variable.numerator(), &MPoly::constant(self.dimension(), 1), budget)?;
        let poly = value.polynomial(budget)?;
        // With z = a + i b, the two parts of the polynomial are a real system whose Jacobian is |p'(z)|^2.
        let (a, b) = (MPoly::variable(2, 0), MPoly::variable(2, 1));
        let (mut re, mut im) = (MPoly::zero(2), MPoly::zero(2));
        for c in poly.coefficients().iter().rev() {
            let product = &re.times(&a, budget)? - &im.times(&b, budget)?;
            (re, im) = (&product + &MPoly::constant(2, c), &re.times(&b, budget)? + &im.times(&a, budget)?);
        }
        let system = [re, im].map(Polynomial::from_integral);
        let mut precision = 40;
        loop {
            let pad = |ball: &Ball| {
                let ((lo, hi), margin) = (ball.rational_ends(), Rational::from(1) >> precision);
                (lo - &margin, hi + margin)
            };
            let around = Domain::from_bounds(value.balls(precision, budget)?.iter().map(pad))?;
            if let [root] = solve_within(&system, &around, &SolveOptions::new(), budget)?.roots() {
                return Ok(ComplexNumber::new(root.point().coordinate(0)?, root.point().coordinate(1)?));
            }
            precision *= 2;
        }
    }
}
