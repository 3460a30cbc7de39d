//! Faugère's F4 in the graded reverse lexicographic order, modulo eight primes at once.
//!
//! A coefficient counts as zero only if it vanishes modulo all eight, so the run follows the one over the rationals
//! unless all of them divide one number. Its row operations are kept as a [`Trace`] that other primes repeat.

mod matrix;
mod monomials;
mod pairs;
mod trace;

use rustc_hash::FxHashSet;

pub(crate) use self::matrix::Multiple;
pub(crate) use self::monomials::Monomial;
use self::monomials::{MAX_DEGREE, Table};
use self::pairs::{Element, Pairs};
use self::trace::{Accumulator, Step};
pub(crate) use self::trace::{PolyId, Trace};
use crate::arith::{LaneField, Octet, Rng};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Error, Result};

/// A reduced Groebner basis, with every polynomial that led to it.
pub(crate) struct Groebner {
    vars: usize,
    field: LaneField,
    rng: Rng,
    table: Table,
    pairs: Pairs,
    trace: Trace,
    /// For each step of the trace, the monomials and the coefficients of its polynomial, falling.
    supports: Vec<Vec<Monomial>>,
    polys: Vec<Vec<Octet>>,
    terms: usize,
    /// The work of the sweeps that the budget has not been told of.
    work: u64,
    /// Whether a pivot vanished modulo only some of the primes.
    unlucky: bool,
    row: Accumulator,
    /// For each monomial, its place in the matrix being built.
    places: Vec<u32>,
}

impl Groebner {
    /// The basis of some polynomials, or `None` if one of the primes is unlucky.
    pub(crate) fn new(
        polys: &[MPoly],
        vars: usize,
        field: LaneField,
        rng: Rng,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        check_degree(polys.iter().map(MPoly::degree).max().unwrap_or(0))?;
        let mut run = Self {
            vars,
            field,
            rng,
            table: Table::new(vars),
            pairs: Pairs::default(),
            trace: Trace::default(),
            supports: Vec::new(),
            polys: Vec::new(),
            terms: 0,
            work: 0,
            unlucky: false,
            row: Accumulator::default(),
            places: Vec::new(),
        };
        let one = run.table.intern(|_, _| 0);
        let mut inputs: Vec<(usize, PolyId)> =
            polys.iter().filter(|poly| !poly.is_zero()).map(|poly| (poly.degree(), run.input(poly))).collect();
        while let Some(degree) = inputs.iter().map(|input| input.0).chain(run.pairs.least_degree(&run.table)).min() {
            budget.progress("computing a Groebner basis", run.pairs.basis.len(), 0)?;
            check_degree(degree)?;
            let (given, mut rows) = run.halves_of_pairs(degree);
            rows.extend(inputs.extract_if(.., |input| input.0 == degree).map(|(_, poly)| (poly, one)));
            let matrix = run.matrix(&given, &rows, budget)?;
            for row in run.echelon(matrix, budget)? {
                budget.spend((run.pairs.basis.len() * (100 + 4 * vars)) as u64)?;
                run.pairs.add(Element { poly: row.poly, lead: run.supports[row.poly as usize][0] }, &mut run.table);
            }
            if run.unlucky {
                return Ok(None);
            }
            if run.pairs.basis.iter().any(|element| element.lead == one) {
                return Ok(Some(run));
            }
        }
        let elements: Vec<Multiple> = run.pairs.basis.iter().map(|element| (element.poly, one)).collect();
        let mut matrix = run.matrix(&[], &elements, budget)?;
        let mut rows = std::mem::take(&mut matrix.rows);
        run.interreduce(&mut matrix, &mut rows, budget)?;
        run.pairs.basis = rows.iter().map(|row| Element { poly: row.poly, lead: run.support(row.poly)[0] }).collect();
        Ok(Some(run))
    }

    /// The multiples in the pairs of a degree: one for each lcm to serve as its pivot, and the others.
    fn halves_of_pairs(&mut self, degree: usize) -> (Vec<Multiple>, Vec<Multiple>) {
        let pairs = self.pairs.take_degree(degree, &self.table);
        let mut halves: Vec<_> = pairs.iter().flat_map(|pair| pair.members.map(|member| (pair.lcm, member))).collect();
        halves.sort_unstable_by_key(|(lcm, member)| (*lcm, self.polys[member.poly as usize].len(), member.poly));
        halves.dedup_by_key(|(lcm, member)| (*lcm, member.poly));
        let (mut given, mut rows, mut previous) = (Vec::new(), Vec::new(), None);
        for (lcm, member) in halves {
            let list = if previous.replace(lcm) == Some(lcm) { &mut rows } else { &mut given };
            list.push((member.poly, self.table.quotient(lcm, member.lead)));
        }
        (given, rows)
    }

    fn push(&mut self, step: Step, support: Vec<Monomial>, values: Vec<Octet>) -> PolyId {
        self.terms += values.len();
        self.trace.steps.push(step);
        self.supports.push(support);
        self.polys.push(values);
        self.polys.len() as PolyId - 1
    }

    /// Makes a non-zero polynomial known, without adding it to the ideal.
    pub(crate) fn input(&mut self, poly: &MPoly) -> PolyId {
        let mut terms: Vec<_> = poly.terms().map(|(e, c)| (self.table.intern(|_, var| e[var] as u16), c)).collect();
        terms.sort_unstable_by(|a, b| self.table.compare(b.0, a.0));
        let (support, values) = terms.iter().map(|&(monomial, c)| (monomial, self.field.integer(c))).unzip();
        self.push(Step::Input(terms.iter().map(|term| term.1.clone()).collect()), support, values)
    }

    /// The monomials that no leading one divides, rising, or `None` if they are infinitely many.
    pub(crate) fn staircase(&mut self, budget: &Budget) -> Result<Option<Vec<Monomial>>> {
        let (table, basis) = (&mut self.table, &self.pairs.basis);
        let is_power = |m: Monomial, var: usize| table.degree(m) == usize::from(table.powers(m)[var]);
        if !(0..self.vars).all(|var| basis.iter().any(|element| is_power(element.lead, var))) {
            return Ok(None);
        }
        let variables: Vec<Monomial> = (0..self.vars).map(|var| table.intern(|_, i| (i == var).into())).collect();
        let (mut pending, mut seen, mut stairs) = (vec![table.intern(|_, _| 0)], FxHashSet::default(), Vec::new());
        while let Some(m) = pending.pop() {
            if seen.insert(m) && !basis.iter().any(|element| table.divides(element.lead, m)) {
                budget.spend((self.vars * (40 + 2 * self.vars + basis.len())) as u64)?;
                check_degree(table.degree(m))?;
                stairs.push(m);
                let bytes = (stairs.len() as f64).powi(2) * size_of::<Octet>() as f64;
                budget.reserve(bytes, format_args!("a system with at least {} complex solutions", stairs.len()))?;
                pending.extend(variables.iter().map(|&x| table.product(m, x)));
            }
        }
        stairs.sort_unstable_by(|&a, &b| table.compare(a, b));
        Ok(Some(stairs))
    }

    /// The remainder of each multiple by the basis; `None` for zero.
    pub(crate) fn normal_forms(&mut self, multiples: &[Multiple], budget: &Budget) -> Result<Vec<Option<PolyId>>> {
        let matrix = self.matrix(&[], multiples, budget)?;
        let reduce = |&row| self.report(budget).map(|()| self.reduce(&matrix, row, false, false).map(|rest| rest.poly));
        matrix.rows.iter().map(reduce).collect()
    }

    /// A monomial times one variable.
    pub(crate) fn shifted(&mut self, m: Monomial, var: usize) -> Monomial {
        self.table.intern(|table, i| table.powers(m)[i] + u16::from(i == var))
    }

    pub(crate) fn support(&self, poly: PolyId) -> &[Monomial] {
        &self.supports[poly as usize]
    }

    /// The coefficients of every polynomial, as [`Trace::replay`] gives them for other primes.
    pub(crate) fn coefficients(&self) -> &[Vec<Octet>] {
        &self.polys
    }

    pub(crate) fn into_trace(self) -> Trace {
        self.trace
    }
}

fn check_degree(degree: usize) -> Result<()> {
    if degree < MAX_DEGREE {
        return Ok(());
    }
    Err(Error::too_large(format_args!("a Groebner basis reaches degree {degree}; the limit is {MAX_DEGREE}")))
}
