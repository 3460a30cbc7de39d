//! Systems in three variables without a common factor, whose complex solutions are a curve and some points.

use rug::Integer;

use super::problem::{Problem, Substitution, is_monic};
use super::sweep::sweep;
use super::{RealSolutions, classify, is_among, real_points};
use crate::context::Budget;
use crate::eliminate::symbolic::resultant;
use crate::poly::MPoly;
use crate::{Error, Result, rur};

const Y: usize = 1;
const Z: usize = 2;

pub(super) fn classify_curve(problem: &Problem, budget: &Budget) -> Result<RealSolutions> {
    let mut problem = problem.clone();
    problem.equations.sort_by_cached_key(MPoly::degree);
    for attempt in 0.. {
        let shear = Substitution::shear(&problem, attempt);
        let sheared = shear.apply(&problem, budget)?;
        // A pure power of z in the leading form keeps the equation monic under all but finitely many tilts.
        let first = &sheared.equations[0];
        if !is_monic(first, Y) || first.degree_in(Z) < first.degree() {
            continue;
        }
        let along_z = Projection::new(&sheared.equations, Z, budget)?;
        if along_z.curve.is_constant() {
            return Err(Error::internal("a system with infinitely many solutions has no curve"));
        }
        // With z integral over x and y, and y over x, the curve projects finitely onto x.
        if !is_monic(&along_z.curve, Y) {
            continue;
        }
        let along_y = Projection::new(&sheared.equations, Y, budget)?;
        let fibre = along_z.curve.degree_in(Y) * along_y.curve.degree_in(Z);
        let isolated = isolated_roots(&sheared, along_z.rest, fibre, budget)?;
        // The curve is part of the intersection of the two cylinders, which is smooth over x where neither is ramified.
        let ramification = [along_z.curve.derivative(Y), along_y.curve.derivative(Z)];
        return shear.lift(sweep(&sheared, 1, &ramification, isolated, budget)?, budget);
    }
    unreachable!("the attempts are endless")
}

/// The solutions seen along one variable, in which the first equation is monic.
struct Projection {
    /// The square-free equation of the curve's image.
    curve: MPoly,
    /// Polynomials without a common factor that vanish at the image of every isolated solution.
    rest: Vec<MPoly>,
}

impl Projection {
    /// The resultant of the first equation with the mixture of the others is a polynomial in the mixture's weight,
    /// which vanishes identically just above the solutions. Enough values of the weight span its coefficients.
    fn new(equations: &[MPoly], var: usize, budget: &Budget) -> Result<Self> {
        let (first, others) = (&equations[0], &equations[1..]);
        let (mut resultants, mut common) = (Vec::new(), MPoly::zero(3));
        for weight in 0..=(others.len() - 1) * first.degree_in(var) {
            let mixture = others.iter().rev().fold(MPoly::zero(3), |sum, poly| &sum.scaled(&weight.into()) + poly);
            if !mixture.is_zero() {
                let value = resultant(first, &mixture, var, budget)?;
                common = common.gcd(&value, budget)?;
                resultants.push(value);
            }
        }
        let rest = resultants.iter().map(|poly| poly.cofactor(&common, budget)).collect::<Result<_>>()?;
        Ok(Self { curve: common.square_free(budget)?, rest })
    }
}

/// The real solutions that are isolated among the complex ones, with their multiplicities.
///
/// A plane of constant x holds at most `fibre` points of the curve. A solution off the curve is therefore off its
/// cylinder in one of any `fibre` + 1 directions within that plane, and away from a cylinder the system is finite.
fn isolated_roots(problem: &Problem, conditions: Vec<MPoly>, fibre: usize, budget: &Budget) -> Result<RealSolutions> {
    let mut isolated = classify(problem.and(conditions), budget)?;
    let mut candidates = std::mem::take(&mut isolated.roots);
    let one = MPoly::constant(3, 1);
    let tilt = |poly: &MPoly, slope: i64| {
        let y = MPoly::linear(&[0, 1, slope].map(Integer::from), Integer::new());
        poly.compose(&[MPoly::variable(3, 0), y, MPoly::variable(3, Z)], &one, budget)
    };
    let (mut slope, mut directions) = (-1, 0);
    while !candidates.is_empty() && directions <= fibre {
        slope += 1;
        let tilted = problem.equations.iter().map(|poly| tilt(poly, slope)).collect::<Result<Vec<_>>>()?;
        if !is_monic(&tilted[0], Z) {
            continue;
        }
        directions += 1;
        let cylinder = tilt(&Projection::new(&tilted, Z, budget)?.curve, -slope)?;
        let mut off = Vec::new();
        for candidate in std::mem::take(&mut candidates) {
            if candidate.point.sign_of(&cylinder, budget)?.is_eq() { &mut candidates } else { &mut off }
                .push(candidate);
        }
        if off.is_empty() {
            continue;
        }
        let set = rur::direct::solve_away_from(&problem.equations, &cylinder, budget)?;
        let away =
            real_points(set.ok_or_else(|| Error::internal("a curve leaves its own cylinder"))?, problem, budget)?;
        isolated.completeness = isolated.completeness.max(away.completeness);
        for root in away.roots {
            if is_among(&root.point, &off, budget)? {
                isolated.roots.push(root);
            }
        }
    }
    Ok(isolated)
}
