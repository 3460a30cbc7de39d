//! Expands a formula in polynomials, such as a determinant, from its values modulo primes.

use rug::Integer;

use super::linear::Pencil;
use super::{Elimination, EliminationOptions, Interpolation};
use crate::arith::float::bits;
use crate::arith::{Crt, Field, Primes, Residue, Rng};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::poly::interpolation::{BlackBox, Degrees, Grid, PolyList, Radial, Support, Unknown, random_point};
use crate::{Error, Polynomial, Result};

/// Coefficients this many bits below the modulus have probably settled, and are worth a check.
const SETTLED: i64 = 12;

/// A line of a pencil costs about as much as this many determinants.
const DETERMINANTS_PER_LINE: f64 = 3.0;

/// The value of a formula from the values of its inputs, which it may overwrite; `None` at an unlucky point.
pub(super) type Combine<'a> = dyn Fn(&Field, &mut [Residue]) -> Result<Option<Residue>> + Sync + 'a;

/// An integer polynomial that is a function of other polynomials.
pub(super) struct Formula<'a> {
    pub(super) inputs: &'a [MPoly],
    pub(super) combine: &'a Combine<'a>,
    pub(super) degrees: Degrees,
    /// Every coefficient is below 2^height in absolute value.
    pub(super) height: u64,
    /// Whether the formula is the determinant of its inputs, and they are all linear.
    pub(super) is_pencil: bool,
}

enum Plan {
    Points(Support),
    Lines(Radial),
}

impl Plan {
    fn is_dense(&self) -> bool {
        !matches!(self, Self::Points(Support::Sparse(_)))
    }

    fn len(&self) -> usize {
        match self {
            Self::Points(support) => support.len(),
            Self::Lines(radial) => radial.monomials().len(),
        }
    }

    fn monomial(&self, index: usize) -> &[u32] {
        match self {
            Self::Points(support) => support.monomial(index),
            Self::Lines(radial) => radial.monomials().monomial(index),
        }
    }
}

/// The sum of the absolute values of the coefficients. It bounds the polynomial where every variable has absolute
/// value 1, and by Cauchy's formula a bound there is a bound on each coefficient.
pub(crate) fn one_norm<'a>(polys: impl IntoIterator<Item = &'a MPoly>) -> Integer {
    polys.into_iter().flat_map(MPoly::coefficients).fold(Integer::new(), |sum, c| sum + &*c.as_abs())
}

/// Bounds for a resultant that has degree `weights[i]` in the coefficients `groups[i]`, and absolute value at most 1
/// when the absolute values in each group sum to at most 1.
pub(super) fn resultant_bounds(vars: usize, groups: &[&[MPoly]], weights: &[usize]) -> (Degrees, u64) {
    let (mut degrees, mut height) = (Degrees::simplex(vars, 0), 1u64);
    for (group, &weight) in groups.iter().zip(weights) {
        degrees.add(&Degrees::covering(vars, *group), weight);
        height = height.saturating_add((bits(&one_norm(*group)) as u64).saturating_mul(weight as u64));
    }
    (degrees, height)
}

impl Formula<'_> {
    pub(super) fn expand(&self, options: &EliminationOptions, budget: &Budget) -> Result<Elimination> {
        let list = PolyList::new(self.degrees.each.len(), self.inputs);
        let mut run = Run { formula: self, list: &list, options, budget, checks: 0 };
        let (mut rng, mut primes) = (Rng::seeded_by(self.inputs), Primes::fixed());
        loop {
            if let Some(plan) = run.plan(&primes.next_field(), &mut rng)?
                && let Some(result) = run.remainder(&plan, &mut rng)?
            {
                return Ok(result);
            }
        }
    }
}

struct Run<'a> {
    formula: &'a Formula<'a>,
    list: &'a PolyList<'a>,
    options: &'a EliminationOptions,
    budget: &'a Budget<'a>,
    /// The number of candidates checked so far.
    checks: u32,
}

impl Run<'_> {
    fn vars(&self) -> usize {
        self.formula.degrees.each.len()
    }

    fn unknown<'a>(&'a self, field: &'a Field) -> Unknown<'a, impl BlackBox + 'a> {
        let (mut reduced, mut inputs) = (self.list.reduce(field), vec![Residue::ZERO; self.list.len()]);
        let values = move |point: &[Residue], out: &mut [Residue]| {
            reduced.evaluate(point, &mut inputs, self.budget)?;
            Ok((self.formula.combine)(field, &mut inputs)?.map(|value| out[0] = value).is_some())
        };
        Unknown { field, width: 1, values }
    }

    fn value_at(&self, field: &Field, point: &[Residue]) -> Result<Option<Residue>> {
        let mut value = [Residue::ZERO];
        Ok((self.unknown(field).values)(point, &mut value)?.then_some(value[0]))
    }

    /// `None` after an unlucky choice.
    fn plan(&self, field: &Field, rng: &mut Rng) -> Result<Option<Plan>> {
        let (degrees, vars, budget) = (&self.formula.degrees, self.vars(), self.budget);
        let interpolation = match self.options.interpolation() {
            Interpolation::Auto if self.options.failure_bound() == 0.0 => Interpolation::Dense,
            chosen => chosen,
        };
        // In a few variables lines are so cheap that sparsity cannot pay.
        let dense = interpolation == Interpolation::Dense || interpolation == Interpolation::Auto && vars <= 4;
        if dense
            && self.formula.is_pencil
            && vars > 0
            && DETERMINANTS_PER_LINE * (Degrees::simplex(vars - 1, degrees.total).monomials() + 1.0)
                < degrees.monomials()
            && self.value_at(field, &random_point(field, vars, rng))?.is_some_and(|value| !value.is_zero())
        {
            return Ok(Some(Plan::Lines(Radial::new(vars, degrees.total, budget)?)));
        }
        let support = match interpolation {
            Interpolation::Dense => Some(Support::Dense(Grid::new(degrees, budget)?)),
            Interpolation::Zippel => Support::sparse(degrees, &mut self.unknown(field), rng, budget)?,
            Interpolation::Auto => Support::cheapest(degrees, &mut self.unknown(field), rng, budget)?,
        };
        Ok(support.map(Plan::Points))
    }

    /// The coefficients modulo one prime.
    fn image(&self, plan: &Plan, field: &Field, rng: &mut Rng) -> Result<Option<Vec<Residue>>> {
        let radial = match plan {
            Plan::Points(support) => {
                return support.coefficients(self.vars(), &mut self.unknown(field), rng, self.budget);
            }
            Plan::Lines(radial) => radial,
        };
        let base = random_point(field, self.vars(), rng);
        let Some(pencil) = pencil_at(field, self.list, &base, self.budget)? else { return Ok(None) };
        let line = |u: &[Residue], out: &mut [Residue]| {
            out.copy_from_slice(&pencil.along(field, u, self.budget)?[..out.len()]);
            Ok(true)
        };
        radial.coefficients(field, &base, line, rng, self.budget)
    }

    /// Takes primes until the bound is reached or the coefficients settle; `None` if a sparse support is wrong.
    fn remainder(&mut self, plan: &Plan, rng: &mut Rng) -> Result<Option<Elimination>> {
        let (height, budget) = (self.formula.height, self.budget);
        let enough = ((height.saturating_add(2)).div_ceil(Primes::BITS.into())) as usize;
        let (mut crt, mut used) = (Crt::new(plan.len()), 0);
        // A sparse plan that fails starts over, and must then meet other primes.
        let mut primes = if plan.is_dense() { Primes::fixed() } else { Primes::random(rng) };
        // Each prime has its own generator, so that batches of any size give the same answer.
        let seed = rng.word();
        let reserve = |primes: usize| {
            budget.reserve(plan.len() as f64 * (8 * primes + 32) as f64, "the coefficients of the result")
        };
        reserve(1)?;
        loop {
            budget.progress("interpolating modulo primes", used, enough)?;
            let batch = budget.threads().min(enough.saturating_sub(used).max(1));
            let work = |field: Field| Ok((field, self.image(plan, &field, &mut Rng::new(seed ^ field.prime()))?));
            for (field, image) in budget.map(primes.by_ref().take(batch).collect(), work)? {
                reserve(used + 1)?;
                match image {
                    Some(image) => drop(crt.push(&field, &image)),
                    None if plan.is_dense() => continue,
                    None => return Ok(None),
                }
                used += 1;
                let covered = crt.covers(height);
                let proved = covered && plan.is_dense();
                let settled = || crt.values().iter().all(|c| bits(c) + SETTLED < bits(crt.modulus()));
                // One more prime is a fair price for a proof.
                let may_stop = self.options.failure_bound() > 0.0 && !(plan.is_dense() && used + 1 >= enough);
                if !(covered || may_stop && settled()) {
                    continue;
                }
                let mut candidate = MPoly::zero(self.vars());
                crt.values().iter().enumerate().for_each(|(i, c)| candidate.push(plan.monomial(i), c.clone()));
                if self.check(&candidate, proved, rng)? {
                    let interpolation = if plan.is_dense() { Interpolation::Dense } else { Interpolation::Zippel };
                    let polynomial = Polynomial::from_integral(candidate);
                    return Ok(Some(Elimination { polynomial, proved, primes: used, interpolation, method: None }));
                } else if proved {
                    return Err(Error::internal("an interpolated determinant fails its check"));
                } else if covered {
                    return Ok(None);
                }
            }
        }
    }

    /// Compares the candidate with the formula at random points modulo random primes.
    ///
    /// A wrong candidate differs from the truth in a coefficient of at most height + 64 bits. One round misses that
    /// if the prime divides it or the point is a zero of the difference. Gaps between primes of this size are below
    /// 2^11, so each is drawn with chance under 2^-50. The kth candidate may use 2^-(k + 1) of the failure bound;
    /// half is left for the random choices that built the formula.
    fn check(&mut self, candidate: &MPoly, proved: bool, rng: &mut Rng) -> Result<bool> {
        self.checks += 1;
        let divisors = self.formula.height as f64 / f64::from(Primes::BITS) + 2.0;
        let miss = divisors / (1u64 << 50) as f64 + self.formula.degrees.total as f64 / (1u64 << Primes::BITS) as f64;
        // One bit of each round pays for redrawing unlucky points.
        let bits_per_round = (-miss.log2() - 1.0).max(1.0);
        let wanted = f64::from(self.checks + 1) - self.options.failure_bound().log2();
        let mut rounds = if proved { 1 } else { (wanted / bits_per_round).ceil() as usize };
        let list = PolyList::new(self.vars(), [candidate]);
        while rounds > 0 {
            let field = &Primes::random(rng).next_field();
            let point = random_point(field, self.vars(), rng);
            let Some(truth) = self.value_at(field, &point)? else { continue };
            let mut value = [Residue::ZERO];
            list.reduce(field).evaluate(&point, &mut value, self.budget)?;
            if value[0] != truth {
                return Ok(false);
            }
            rounds -= 1;
        }
        Ok(true)
    }
}

/// A square matrix of linear polynomials as a pencil around `base`; `None` if it is singular there.
fn pencil_at(field: &Field, entries: &PolyList, base: &[Residue], budget: &Budget) -> Result<Option<Pencil>> {
    let mut reduced = entries.reduce(field);
    let mut matrices = vec![vec![Residue::ZERO; entries.len()]; base.len() + 1];
    let (at_base, slopes) = matrices.split_first_mut().expect("there is a matrix for the base");
    reduced.evaluate(base, at_base, budget)?;
    for (var, slope) in slopes.iter_mut().enumerate() {
        let mut point = base.to_vec();
        point[var] = field.add(point[var], field.one());
        reduced.evaluate(&point, slope, budget)?;
        slope.iter_mut().zip(&*at_base).for_each(|(x, &y)| *x = field.sub(*x, y));
    }
    Pencil::new(field, &matrices, entries.len().isqrt(), budget)
}
