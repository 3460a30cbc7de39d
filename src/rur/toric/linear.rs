//! Linear equations solved by substitution. The resultant matrix grows exponentially with the number of variables, so
//! each one saved counts for more than anything done later.

use rug::Integer;

use super::square::Square;
use crate::Result;
use crate::arith::Rng;
use crate::context::Budget;
use crate::poly::{MPoly, UPoly};
use crate::rur::{Completeness, FiniteSet};

/// The most terms that a substitution may be expected to make, and the most cells spent on judging it.
const MAX_TERMS: f64 = 50_000.0;
const MAX_CELLS: u64 = 50_000;

/// From this size of Macaulay's matrix on, hyperplanes are cheaper substituted than kept as equations.
const LARGE_MATRIX: f64 = 1500.0;

/// A system restricted to an affine subspace that meets every component of its solutions.
pub(super) struct Subspace {
    /// In the free variables.
    polys: Vec<MPoly>,
    /// The original index of each free variable.
    free: Vec<usize>,
    /// Every original variable as a linear polynomial in the free ones, over the positive `denominator`.
    numerators: Vec<MPoly>,
    denominator: Integer,
    /// Whether random hyperplanes took part. If not, the subspace holds all solutions.
    is_slice: bool,
}

impl Subspace {
    pub(super) fn new(polys: &[MPoly], vars: usize, budget: &Budget) -> Result<Self> {
        let mut subspace = Self {
            polys: polys.iter().filter(|f| !f.is_zero()).cloned().collect(),
            free: (0..vars).collect(),
            numerators: (0..vars).map(|var| MPoly::variable(vars, var)).collect(),
            denominator: Integer::from(1),
            is_slice: false,
        };
        while let Some(smaller) = subspace.without_one_variable(budget)? {
            subspace = smaller;
        }
        Ok(subspace.sliced(budget)?.unwrap_or(subspace))
    }

    pub(super) fn polys(&self) -> &[MPoly] {
        &self.polys
    }

    pub(super) fn dimension(&self) -> usize {
        self.free.len()
    }

    /// Solves a linear equation for the variable that spreads least, unless that adds to the mixed volume.
    fn without_one_variable(&self, budget: &Budget) -> Result<Option<Self>> {
        let vars = self.dimension();
        for equation in self.polys.iter().filter(|f| f.degree() == 1) {
            let spread = |var: usize| {
                let terms = self.polys.iter().flat_map(MPoly::terms);
                terms.map(|(powers, _)| monomials(powers[var] as usize, equation.len().saturating_sub(2))).sum::<f64>()
            };
            let options = (0..vars).filter(|&var| equation.degree_in(var) == 1).map(|var| (spread(var), var));
            let Some((_, var)) = options.filter(|&(terms, _)| terms <= MAX_TERMS).min_by(|a, b| a.0.total_cmp(&b.0))
            else {
                continue;
            };
            let [rest, slope] = &equation.coefficients_in(var)[..] else { continue };
            let (slope, place) = (&slope.coefficients()[0], |i: usize| i - usize::from(i > var));
            let value = |i: usize| match i == var {
                true => rest.renamed(vars - 1, place).scaled(&-slope.clone().signum()),
                false => MPoly::variable(vars - 1, place(i)).scaled(&slope.clone().abs()),
            };
            let free = (0..vars).filter(|&i| i != var).map(|i| self.free[i]).collect();
            let smaller =
                self.restricted(free, &(0..vars).map(value).collect::<Vec<_>>(), slope.clone().abs(), budget)?;
            let bound =
                |subspace: &Self| Square::new(&subspace.polys, subspace.dimension()).root_bound(MAX_CELLS, budget);
            if bound(self)?.zip(bound(&smaller)?).is_some_and(|(before, after)| after <= before) {
                return Ok(Some(smaller));
            }
        }
        Ok(None)
    }

    /// Makes a large system with several equations too few square, on a random subspace.
    ///
    /// The subspaces that miss a component, or meet one only on another, lie on a hypersurface whose degree is below
    /// the number of variables times the square of Bezout's bound. The coefficients are 2^66 times that large.
    fn sliced(&self, budget: &Budget) -> Result<Option<Self>> {
        let (vars, equations) = (self.dimension(), self.polys.len());
        let degrees = || self.polys.iter().map(MPoly::degree);
        let matrix_size = monomials(1 + degrees().sum::<usize>().saturating_sub(equations), vars);
        if equations + 2 > vars || matrix_size < LARGE_MATRIX || degrees().any(|d| monomials(d, equations) > MAX_TERMS)
        {
            return Ok(None);
        }
        let bits = 67 + vars.ilog2() + degrees().map(|degree| 2 * degree.next_power_of_two().ilog2()).sum::<u32>();
        let mut rng = Rng::seeded_by(&self.polys);
        let mut random =
            || MPoly::linear(&(0..equations).map(|_| rng.integer(bits)).collect::<Vec<_>>(), rng.integer(bits));
        let values: Vec<MPoly> =
            (0..vars).map(|i| if i < equations { MPoly::variable(equations, i) } else { random() }).collect();
        let slice = self.restricted(self.free[..equations].to_vec(), &values, Integer::from(1), budget)?;
        Ok(Some(Self { is_slice: true, ..slice }))
    }

    /// Puts `values[i] / scale` for free variable i, where the values are linear in the variables that stay free.
    fn restricted(&self, free: Vec<usize>, values: &[MPoly], scale: Integer, budget: &Budget) -> Result<Self> {
        let weight = MPoly::constant(free.len(), &scale);
        let substitute = |f: &MPoly| f.compose(values, &weight, budget);
        let mut polys = self.polys.iter().map(|f| Ok(substitute(f)?.primitive())).collect::<Result<Vec<_>>>()?;
        polys.retain(|f| !f.is_zero());
        let linear = |x: &MPoly| substitute(x).map(|image| if x.is_constant() { image.scaled(&scale) } else { image });
        let numerators = self.numerators.iter().map(linear).collect::<Result<Vec<_>>>()?;
        // Without the common factor, the sizes would double with each variable.
        let denominator = Integer::from(&self.denominator * &scale);
        let common = numerators.iter().fold(denominator.clone(), |common, x| common.gcd(&x.content()));
        let numerators = numerators.into_iter().map(|x| x.unscaled(&common)).collect();
        Ok(Self { polys, free, numerators, denominator: denominator.div_exact(&common), is_slice: self.is_slice })
    }

    /// The restricted system's answer in the original variables.
    pub(super) fn embed(&self, set: FiniteSet, finite: bool) -> (FiniteSet, bool) {
        let mut form = vec![Integer::new(); self.numerators.len()];
        self.free.iter().zip(set.form).for_each(|(&var, u)| form[var] = u);
        let mut parts = set.parts;
        for (part, multiplicity) in &mut parts {
            let value = |x: &MPoly| {
                x.terms().fold(UPoly::default(), |sum, (powers, c)| {
                    let var = powers.iter().position(|&power| power > 0);
                    &sum + &var.map_or(&part.denominator, |var| &part.numerators[var]).scaled(c)
                })
            };
            part.numerators = self.numerators.iter().map(value).collect();
            part.denominator = part.denominator.scaled(&self.denominator);
            *multiplicity = if self.is_slice { 0 } else { *multiplicity };
        }
        let (completeness, finite) =
            if self.is_slice { (Completeness::Probable, parts.is_empty()) } else { (set.completeness, finite) };
        (FiniteSet { form, parts, completeness }, finite)
    }
}

/// The number of monomials of at most this degree.
fn monomials(degree: usize, vars: usize) -> f64 {
    (1..=vars).map(|i| (degree + i) as f64 / i as f64).product()
}
