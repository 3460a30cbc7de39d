//! The toric route to a rational univariate representation, after Ouchi, Keyser and Rojas.
//!
//! A square system f is perturbed to f + s f*, whose roots are as many as the mixed volume. Their limits as s goes to
//! 0 are every isolated solution, as often as its multiplicity, and points on every other component. All the work is
//! done modulo primes, with one elimination in the Canny-Emiris matrix for each. `docs/rur.md` has the arguments.

mod dense;
mod image;
mod lift;
mod limit;
mod linear;
mod local;
mod pencil;
mod points;
mod square;
#[cfg(test)]
mod tests;

use rug::Integer;

use self::image::{Image, Route, Shape, Trace};
use self::linear::Subspace;
use self::local::Scheme;
use self::square::{Choices, Layout, Square};
use super::{Completeness, FiniteSet, Parametrization, verify};
use crate::arith::{Primes, Rng};
use crate::context::Budget;
use crate::eliminate::toric::Padding;
use crate::poly::{MPoly, UPoly};
use crate::{Error, Result};

/// Generic runs fail or disagree about once in 2^40, so this many without two alike is a defect.
const PROBES: usize = 8;

/// The solutions of any system, and whether they are finitely many. If not, the points include every isolated solution
/// and one on every other irreducible component, and exactly the latter kind have multiplicity 0.
pub(crate) fn solve(polys: &[MPoly], vars: usize, budget: &Budget) -> Result<(FiniteSet, bool)> {
    let subspace = Subspace::new(polys, vars, budget)?;
    let (set, finite) = solve_by_resultant(subspace.polys(), subspace.dimension(), budget)?;
    Ok(subspace.embed(set, finite))
}

fn solve_by_resultant(polys: &[MPoly], vars: usize, budget: &Budget) -> Result<(FiniteSet, bool)> {
    let square = &Square::new(polys, vars);
    let is_inconsistent = square.polys.iter().any(|f| f.is_constant());
    if is_inconsistent || vars == 0 {
        let point =
            Parametrization { h: UPoly::from_i64(&[0, 1]), denominator: UPoly::constant(1), numerators: vec![] };
        let parts = if is_inconsistent { Vec::new() } else { vec![(point, 1)] };
        return Ok((FiniteSet { form: vec![Integer::from(1); vars], parts, completeness: Completeness::Proved }, true));
    }
    let mut solver = Solver { polys, rng: Rng::seeded_by(&(polys, vars)), budget };
    let scheme = &Scheme::new(&square.polys, budget)?;

    // The origin alone is enough padding to find every isolated solution. If the matrix then has full rank, the toric
    // resultant does not vanish, and there are no others.
    let layout = &Layout::new(square, Padding::Origin, true, budget)?;
    let tight = Route { square, scheme, layout, is_finite: true };
    let unperturbed = Trace { rows: (0..layout.rows()).collect(), terms: 1, max_valuation: 0 };
    if let Some(first) = solver.probe(&tight, &unperturbed)? {
        // With every root simple and finite modulo the prime, there are no more solutions than the image has.
        if square.polys.len() >= vars && first.shape.limits == layout.volume {
            return solver.finish(&tight, &first, Completeness::Proved);
        }
        let generic = solver.confirm(&tight, first.trace.clone(), Some(first))?;
        return solver.finish(&tight, &generic, Completeness::Probable);
    }

    // Only with the whole simplex in each support does every component attract a root.
    let layout = &Layout::new(square, Padding::Simplex, false, budget)?;
    let mut route = Route { square, scheme, layout, is_finite: false };
    let mut generic = solver.confirm(&route, perturbed(layout), None)?;
    if is_finite(&generic.shape) && !generic.shape.parts.is_empty() {
        route = tight;
        generic = solver.confirm(&route, perturbed(route.layout), None)?;
    }
    solver.finish(&route, &generic, Completeness::Probable)
}

/// The determinant has degree at most the rank in s, so a higher valuation means that it is zero.
fn perturbed(layout: &Layout) -> Trace {
    Trace { rows: (0..layout.rank()).collect(), terms: 1, max_valuation: layout.rank() }
}

fn is_finite(shape: &Shape) -> bool {
    shape.parts.iter().all(|&(multiplicity, _)| multiplicity > 0)
}

fn out_of_luck() -> Error {
    Error::internal("the toric route found no generic choice of primes, perturbation and form")
}

struct Solver<'a> {
    polys: &'a [MPoly],
    rng: Rng,
    budget: &'a Budget<'a>,
}

impl Solver<'_> {
    /// A run with a random prime, and a perturbation and form that are random modulo it.
    fn probe(&mut self, route: &Route, trace: &Trace) -> Result<Option<Image>> {
        let field = Primes::random(&mut self.rng).next_field();
        let form: Vec<i64> =
            std::iter::repeat_with(Choices::generic(&mut self.rng).stream()).take(route.square.vars).collect();
        route.image(&field, Choices::generic(&mut self.rng), &form, trace, self.budget)
    }

    /// Probes until two independent runs have the same shape, which is then taken for the generic one.
    fn confirm(&mut self, route: &Route, mut trace: Trace, mut last: Option<Image>) -> Result<Image> {
        for _ in 0..PROBES {
            let Some(image) = self.probe(route, &trace)? else { continue };
            if last.is_some_and(|last| last.shape == image.shape) {
                return Ok(image);
            }
            trace.terms = image.trace.terms;
            last = Some(image);
        }
        Err(out_of_luck())
    }

    /// Tries ever larger integers for the form and the perturbation until they give the generic shape, and lifts that.
    /// Small ones keep the answer short. Equal shapes mean that the points are limits of the generic ones, none lost to
    /// infinity or merged, so they lie on the same components.
    fn finish(&mut self, route: &Route, generic: &Image, completeness: Completeness) -> Result<(FiniteSet, bool)> {
        let (vars, finite, budget) = (route.square.vars, is_finite(&generic.shape), self.budget);
        if generic.shape.parts.is_empty() {
            return Ok((FiniteSet { form: vec![Integer::from(1); vars], parts: Vec::new(), completeness }, true));
        }
        for bits in 0..48 {
            let mut draw = Choices { seed: self.rng.word(), bits: bits + 1 }.stream();
            let form: Vec<i64> = (1..=vars).map(|i| if bits == 0 { (i == vars).into() } else { draw() }).collect();
            // Isolated solutions do not depend on the perturbation, so there its size costs nothing.
            let choices = Choices { bits: if finite { 61 } else { bits + 3 }, ..Choices::generic(&mut self.rng) };
            let image = |field: &_| route.image(field, choices, &form, &generic.trace, budget);
            let Some(parts) = lift::lift(&generic.shape, vars, Primes::random(&mut self.rng), image, budget)? else {
                continue;
            };
            let form: Vec<Integer> = form.into_iter().map(Integer::from).collect();
            let check = |(part, _): &(Parametrization, u32)| verify::is_representation(self.polys, &form, part, budget);
            if budget.map(parts.iter().collect(), check)?.into_iter().all(|verified| verified) {
                return Ok((FiniteSet { form, parts, completeness }, finite));
            }
        }
        Err(out_of_luck())
    }
}
