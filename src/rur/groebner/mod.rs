//! The route for finite sets in any number of variables: a Groebner basis, and linear algebra in its quotient.
//!
//! The first eight primes find the basis and a form that tells the solutions apart. Later ones repeat that trace until
//! the coefficients can be rebuilt, and substitution then proves them. `docs/rur.md` has the error bounds.

mod image;
mod quotient;

use rug::Integer;

use self::image::{Sequences, Shape};
use self::quotient::{Element, Quotient, Vector, matrices, trace_functional, vectors};
use super::{Completeness, FiniteSet, Parametrization, verify};
use crate::arith::{LaneField, LanePrimes, Lifting, Octet, Rng};
use crate::context::Budget;
use crate::eliminate::groebner::{Groebner, PolyId, Trace};
use crate::poly::MPoly;
use crate::{Error, Result};

/// Even in the largest systems few draws of primes are unlucky, so this many failures in a row is a defect.
const ATTEMPTS: usize = 12;

/// All complex solutions, or `None` if they are infinitely many. Only the first `keep` of the `vars` coordinates are
/// returned, and those must determine the others.
pub(crate) fn solve(polys: &[MPoly], vars: usize, keep: usize, budget: &Budget) -> Result<Option<FiniteSet>> {
    let mut rng = Rng::seeded_by(&(polys, vars));
    let primes = LanePrimes::new(Rng::new(rng.word()));
    solve_with(polys, vars, keep, primes, rng, budget)
}

fn solve_with(
    polys: &[MPoly],
    vars: usize,
    keep: usize,
    mut primes: LanePrimes,
    mut rng: Rng,
    budget: &Budget,
) -> Result<Option<FiniteSet>> {
    for _ in 0..ATTEMPTS {
        let field = primes.next_field()?;
        let Some(mut groebner) = Groebner::new(polys, vars, field, Rng::new(rng.word()), budget)? else { continue };
        let Some(stairs) = groebner.staircase(budget)? else { return Ok(None) };
        if stairs.is_empty() {
            let is_plain = polys.iter().any(|poly| poly.is_constant() && !poly.is_zero());
            let completeness = if is_plain { Completeness::Proved } else { Completeness::Probable };
            return Ok(Some(FiniteSet { form: vec![1.into(); keep], parts: Vec::new(), completeness }));
        }
        let mut quotient = Quotient::new(groebner, vars, stairs);
        let Some((plan, first)) = Plan::learn(&mut quotient, vars, keep, &field, &mut rng, budget)? else { continue };
        let trace = quotient.groebner.into_trace();
        let Some(mut parts) = plan.lift(&trace, (field, first), &mut primes, polys, budget)? else { continue };
        parts.iter_mut().for_each(|(part, _)| part.numerators.truncate(keep));
        // As many distinct points as the quotient has dimensions are simple modulo a prime, and so isolated. If they
        // meet Bezout's bound there is no other component.
        let degrees: Vec<f64> = polys.iter().filter(|poly| !poly.is_zero()).map(|poly| poly.degree() as f64).collect();
        let is_full =
            plan.table.is_none() && degrees.len() == vars && plan.count as f64 == degrees.iter().product::<f64>();
        let completeness = if is_full { Completeness::Proved } else { Completeness::Probable };
        return Ok(Some(FiniteSet { form: plan.form, parts, completeness }));
    }
    Err(Error::internal("the Groebner route found no lucky primes"))
}

/// What the first primes found out, for the others to follow.
struct Plan {
    form: Vec<Integer>,
    /// The form times each basis monomial.
    matrix: Vec<Element>,
    coordinates: Vec<Element>,
    /// Multiplication by each variable, if some solution is multiple. Then the functional is the trace.
    table: Option<Vec<Vec<Element>>>,
    /// The number of distinct solutions.
    count: usize,
    /// Empty while it is being learned.
    shape: Shape,
}

/// The coefficients of each part of a representation, modulo eight primes.
type Image = Vec<Vec<Octet>>;

impl Plan {
    /// Finds a form that separates: a single variable if that will do, else one with small coefficients.
    fn learn(
        quotient: &mut Quotient,
        vars: usize,
        keep: usize,
        field: &LaneField,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Option<(Self, Image)>> {
        let variable = |var: usize| (0..keep).map(|i| u8::from(i == var).into()).collect();
        let mut plan = Self {
            form: variable(keep - 1),
            matrix: quotient.times_variable(keep - 1, budget)?,
            coordinates: quotient.shifts((0..vars).map(|var| (0, var)), budget)?,
            table: None,
            count: quotient.dimension(),
            shape: Vec::new(),
        };
        // Small coefficients keep the answer short, and a wider range separates with ever greater chance.
        let mut range = (plan.count as f64).sqrt().max(2.0);
        let mut untried = 0..0;
        for attempt in 0..80 + keep {
            if let Some((shape, image)) = plan.image(field, quotient.groebner.coefficients(), budget)? {
                return Ok(Some((Self { shape, ..plan }, image)));
            }
            if attempt == 1 {
                let table = quotient.table(budget)?;
                let Some(count) = count_distinct(field, &table, quotient, rng, budget)? else { break };
                if count < plan.count {
                    (plan.count, plan.table, range) = (count, Some(table), (count as f64).sqrt().max(1.0));
                    untried = 0..keep;
                }
            }
            // The table has each variable's matrix ready, and a single variable gives the shortest answer.
            if let (Some(var), Some(table)) = (untried.next_back(), &plan.table) {
                (plan.form, plan.matrix) = (variable(var), table[var].clone());
                continue;
            }
            let mut draw = |_| Integer::from(rng.below(2 * range as u64 + 1) as i64 - range as i64);
            plan.form = (1..keep).map(&mut draw).chain([Integer::from(1)]).collect();
            plan.matrix = quotient.times_form(&plan.form, budget)?;
            range = (range * 2.0).min(1e15);
        }
        Ok(None)
    }

    /// `None` if the form does not tell `count` solutions apart modulo each of the primes.
    fn image(&self, field: &LaneField, polys: &[Vec<Octet>], budget: &Budget) -> Result<Option<(Shape, Image)>> {
        let functional = match &self.table {
            Some(table) => trace_functional(field, &matrices(table, polys, budget)?, budget)?,
            None => {
                let mut rng = Rng::new(field.prime(0).into());
                self.matrix.iter().map(|_| field.random(&mut rng)).collect()
            }
        };
        let (matrix, coordinates) = (vectors(&self.matrix, polys, budget)?, vectors(&self.coordinates, polys, budget)?);
        let sequences = Sequences::new(field, &matrix, &coordinates, functional, self.count, budget)?;
        let is_learning = self.shape.is_empty();
        let Some(recurrence) = sequences.recurrence(field, budget)? else { return Ok(None) };
        if recurrence.order() != self.count || is_learning && !recurrence.is_square_free(field, budget)? {
            return Ok(None);
        }
        let factors = match (&self.table, is_learning) {
            (None, _) => Some(vec![(1, recurrence.h.clone())]),
            (_, true) => recurrence.split(field, &sequences, 1..=matrix.len() as u32, budget)?,
            (_, false) => recurrence.split(field, &sequences, self.shape.iter().map(|part| part.0), budget)?,
        };
        let Some(factors) = factors else { return Ok(None) };
        let shape = factors.iter().map(|(multiplicity, factor)| (*multiplicity, factor.len() - 1)).collect();
        let image = factors.iter().map(|(_, factor)| recurrence.coefficients(field, &sequences, factor, budget));
        Ok(Some((shape, image.collect::<Result<_>>()?)))
    }

    /// The proved representation, or `None` if the first primes turn out to have misled.
    fn lift(
        &self,
        trace: &Trace,
        first: (LaneField, Image),
        primes: &mut LanePrimes,
        polys: &[MPoly],
        budget: &Budget,
    ) -> Result<Option<Vec<(Parametrization, u32)>>> {
        let elements = self.matrix.iter().chain(&self.coordinates).chain(self.table.iter().flatten().flatten());
        let steps: Vec<PolyId> = trace.steps_for(elements.filter_map(Element::poly));
        let replay = |field: LaneField| {
            let Some(polys) = trace.replay(&steps, &field, budget)? else { return Ok(None) };
            let image = self.image(&field, &polys, budget)?;
            Ok(image.filter(|(shape, _)| *shape == self.shape).map(|(_, image)| (field, image)))
        };
        let mut parts: Vec<(Lifting, Option<Parametrization>)> =
            self.shape.iter().map(|_| (Lifting::new(), None)).collect();
        // Threads may compute more images than are wanted. Those wait, so that no step depends on the thread count.
        let (mut images, mut wanted, mut failures) = (vec![Some(first)], 1, 0);
        loop {
            failures += images[..wanted].iter().filter(|image| image.is_none()).count();
            for (field, image) in images.drain(..wanted).flatten() {
                parts.iter_mut().zip(image).for_each(|((lifting, _), values)| lifting.push(field, values));
            }
            for ((lifting, proved), &(_, count)) in parts.iter_mut().zip(&self.shape).filter(|part| part.0.1.is_none())
            {
                if let Some((numerators, denominator)) = lifting.attempt(budget)? {
                    let part = Parametrization::over_derivative(numerators, denominator, count);
                    if verify::is_representation(polys, &self.form, &part, budget)? {
                        *proved = Some(part);
                    } else {
                        failures += ATTEMPTS / 3;
                    }
                }
            }
            let used = parts[0].0.len();
            if parts.iter().all(|part| part.1.is_some()) {
                return Ok(parts.into_iter().zip(&self.shape).map(|(part, shape)| Some((part.1?, shape.0))).collect());
            }
            if failures > ATTEMPTS + used / 4 {
                return Ok(None);
            }
            budget.progress("lifting the representation", used, 0)?;
            wanted = 1 + used / 12;
            let missing = wanted.saturating_sub(images.len()).next_multiple_of(budget.threads());
            images.extend(budget.map((0..missing).map(|_| primes.next_field()).collect::<Result<_>>()?, replay)?);
        }
    }
}

/// The number of distinct solutions: the number of values of a random form.
fn count_distinct(
    field: &LaneField,
    table: &[Vec<Element>],
    quotient: &Quotient,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Option<usize>> {
    let dimension = quotient.dimension();
    let table = matrices(table, quotient.groebner.coefficients(), budget)?;
    let trace = trace_functional(field, &table, budget)?;
    // In one lane a form merges two given solutions with a chance of 2^-27. An undercount that goes unnoticed needs
    // the same number of merges in every lane of every round.
    let bits = 8.0 * (28.0 - 2.0 * (dimension as f64).log2()).max(0.25);
    let mut count = None;
    for _ in 0..(72.0 / bits).ceil() as usize {
        let weights: Vec<Octet> = table.iter().map(|_| field.random(rng)).collect();
        let mut matrix = Vec::with_capacity(dimension);
        for index in 0..dimension {
            budget.check()?;
            let mut row = vec![Octet::ZERO; dimension];
            table
                .iter()
                .zip(&weights)
                .for_each(|(products, &weight)| products[index].subtract_from(field, weight, &mut row));
            matrix.push(Vector::new(row));
        }
        let sequences = Sequences::new(field, &matrix, &[], trace.clone(), dimension, budget)?;
        count = count.max(sequences.recurrence(field, budget)?.map(|recurrence| recurrence.order()));
    }
    Ok(count)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Context, Polynomial};

    #[test]
    fn a_prime_that_loses_or_merges_solutions_is_survived() {
        let (ctx, primes) = (Context::new(), || LanePrimes::new(Rng::new(5)));
        let mut draws = primes();
        // One prime of the run that learns, and one of each run that repeats it.
        for p in (0..4).map(|lane| draws.next_field().unwrap().prime(lane)) {
            for first in [format!("{p}*x^2 + x - 3^400"), format!("(x - 3^400)*(x - 3^400 - {p})")] {
                let parse = |text: &str| Polynomial::parse(text, &["x", "y", "z"]).unwrap().numerator().clone();
                let polys = [parse(&first), parse("y^2 - x - 5"), parse("z - x - y")];
                let set = solve_with(&polys, 3, 3, primes(), Rng::new(6), &ctx.budget()).unwrap().unwrap();
                assert_eq!(
                    set.parts.iter().map(|(part, times)| (part.h.degree(), *times)).collect::<Vec<_>>(),
                    [(4, 1)]
                );
            }
        }
    }
}
