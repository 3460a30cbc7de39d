//! The quotient algebra as a vector space, and multiplication in it.

use rug::Integer;
use rustc_hash::FxHashMap;

use crate::Result;
use crate::arith::{LaneField, Octet};
use crate::context::Budget;
use crate::eliminate::groebner::{Groebner, Monomial, PolyId};
use crate::poly::MPoly;

/// An element of the algebra, as the trace gives it for any prime.
#[derive(Clone)]
pub(super) enum Element {
    Basis(usize),
    /// A polynomial of the trace, and the basis monomial of each of its terms.
    Combination(PolyId, Vec<u32>),
    Zero,
}

/// An element modulo eight primes. Its dense form ends at its last term.
pub(super) enum Vector {
    Unit(usize),
    Dense(Vec<Octet>),
    Sparse(Vec<u32>, Vec<Octet>),
}

impl Element {
    pub(super) fn poly(&self) -> Option<PolyId> {
        if let Self::Combination(poly, _) = self { Some(*poly) } else { None }
    }

    pub(super) fn vector(&self, polys: &[Vec<Octet>]) -> Vector {
        match self {
            Self::Basis(index) => Vector::Unit(*index),
            Self::Zero => Vector::Dense(Vec::new()),
            Self::Combination(poly, places) if is_sparse(places.len(), places[0] as usize + 1) => {
                Vector::Sparse(places.clone(), polys[*poly as usize].clone())
            }
            Self::Combination(poly, places) => {
                let mut dense = vec![Octet::ZERO; places[0] as usize + 1];
                places.iter().zip(&polys[*poly as usize]).for_each(|(&place, &c)| dense[place as usize] = c);
                Vector::Dense(dense)
            }
        }
    }
}

/// Looking a column up costs about half as much as the product.
fn is_sparse(terms: usize, length: usize) -> bool {
    3 * terms < 2 * length
}

impl Vector {
    pub(super) fn new(values: Vec<Octet>) -> Self {
        let terms = || (0..).zip(values.iter().copied()).filter(|(_, value)| !value.is_zero());
        if is_sparse(terms().count(), values.len()) {
            let (places, values) = terms().unzip();
            return Self::Sparse(places, values);
        }
        Self::Dense(values)
    }

    /// Subtracts `factor` times this vector from `sum`.
    pub(super) fn subtract_from(&self, field: &LaneField, factor: Octet, sum: &mut [Octet]) {
        match self {
            Self::Unit(index) => sum[*index] = field.sub(sum[*index], factor),
            Self::Dense(values) => field.subtract_multiple(sum, factor, values),
            Self::Sparse(places, values) => {
                for (&place, &value) in places.iter().zip(values) {
                    sum[place as usize] = field.sub(sum[place as usize], field.mul(value, factor));
                }
            }
        }
    }

    /// The value of the linear functional that has the given values on the basis.
    #[inline]
    pub(super) fn apply(&self, field: &LaneField, functional: &[Octet]) -> Octet {
        match self {
            Self::Unit(index) => functional[*index],
            Self::Dense(values) => field.dot(values, functional),
            Self::Sparse(places, values) => field.sparse_dot(places, values, functional),
        }
    }
}

pub(super) fn vectors(elements: &[Element], polys: &[Vec<Octet>], budget: &Budget) -> Result<Vec<Vector>> {
    elements.iter().map(|element| budget.check().map(|()| element.vector(polys))).collect()
}

pub(super) fn matrices(table: &[Vec<Element>], polys: &[Vec<Octet>], budget: &Budget) -> Result<Vec<Vec<Vector>>> {
    table.iter().map(|products| vectors(products, polys, budget)).collect()
}

/// The finite-dimensional quotient by a Groebner basis. Its basis is the staircase, with 1 first.
pub(super) struct Quotient {
    pub(super) groebner: Groebner,
    vars: usize,
    stairs: Vec<Monomial>,
    places: FxHashMap<Monomial, u32>,
}

impl Quotient {
    pub(super) fn new(groebner: Groebner, vars: usize, stairs: Vec<Monomial>) -> Self {
        Self { groebner, vars, places: stairs.iter().copied().zip(0..).collect(), stairs }
    }

    /// The number of solutions, with multiplicities.
    pub(super) fn dimension(&self) -> usize {
        self.stairs.len()
    }

    fn element(&self, remainder: Option<PolyId>) -> Element {
        let places = |poly| self.groebner.support(poly).iter().map(|monomial| self.places[monomial]).collect();
        remainder.map_or(Element::Zero, |poly| Element::Combination(poly, places(poly)))
    }

    /// For each pair, that basis monomial times that variable.
    pub(super) fn shifts(
        &mut self,
        pairs: impl Iterator<Item = (usize, usize)>,
        budget: &Budget,
    ) -> Result<Vec<Element>> {
        let products: Vec<Monomial> =
            pairs.map(|(index, var)| self.groebner.shifted(self.stairs[index], var)).collect();
        let one = self.groebner.input(&MPoly::constant(self.vars, 1));
        let mut outside: Vec<_> = products.iter().filter(|m| !self.places.contains_key(m)).map(|&m| (one, m)).collect();
        outside.sort_unstable();
        outside.dedup();
        let remainders = self.groebner.normal_forms(&outside, budget)?;
        let element = |m: &Monomial| match outside.binary_search(&(one, *m)) {
            Ok(index) => self.element(remainders[index]),
            Err(_) => Element::Basis(self.places[m] as usize),
        };
        products.iter().map(|m| budget.check().map(|()| element(m))).collect()
    }

    /// Each basis monomial times a variable.
    pub(super) fn times_variable(&mut self, var: usize, budget: &Budget) -> Result<Vec<Element>> {
        self.shifts((0..self.dimension()).map(|index| (index, var)), budget)
    }

    /// Each basis monomial times a non-zero linear form in the first variables.
    pub(super) fn times_form(&mut self, form: &[Integer], budget: &Budget) -> Result<Vec<Element>> {
        let form = self.groebner.input(&MPoly::linear(form, Integer::new()).renamed(self.vars, |var| var));
        let multiples: Vec<_> = self.stairs.iter().map(|&m| (form, m)).collect();
        let remainders = self.groebner.normal_forms(&multiples, budget)?;
        remainders.into_iter().map(|rest| budget.check().map(|()| self.element(rest))).collect()
    }

    /// Multiplication by every variable.
    pub(super) fn table(&mut self, budget: &Budget) -> Result<Vec<Vec<Element>>> {
        let dimension = self.dimension();
        let bytes = (dimension as f64).powi(2) * (self.vars * size_of::<Octet>()) as f64;
        budget.reserve(bytes, format_args!("the multiplication table of {dimension} complex solutions"))?;
        let all = self.shifts((0..self.vars).flat_map(|var| (0..dimension).map(move |index| (index, var))), budget)?;
        Ok(all.chunks(dimension).map(<[Element]>::to_vec).collect())
    }
}

/// The trace of multiplication by each basis monomial, given multiplication by each variable.
///
/// The trace of g is the sum over the basis of the coefficient of b in b g. Horner's rule along the staircase, which
/// holds every divisor of its members, sums that with one product of a matrix and a vector for each monomial.
pub(super) fn trace_functional(field: &LaneField, table: &[Vec<Vector>], budget: &Budget) -> Result<Vec<Octet>> {
    let dimension = table[0].len();
    let mut parents = vec![(0, 0); dimension];
    for (var, products) in table.iter().enumerate() {
        for (index, product) in products.iter().enumerate() {
            if let Vector::Unit(child) = product {
                parents[*child] = (index, var);
            }
        }
    }
    // A sum gets its memory when it is first used, so that only a front through the staircase is ever held.
    let mut sums = vec![Vec::new(); dimension];
    loop {
        budget.check()?;
        let (mut own, index) = (sums.pop().expect("the monomial 1 comes last"), sums.len());
        own.resize(dimension, Octet::ZERO);
        own[index] = field.add(own[index], field.one());
        if index == 0 {
            return Ok(own);
        }
        let (parent, var) = parents[index];
        sums[parent].resize(dimension, Octet::ZERO);
        for (sum, product) in sums[parent].iter_mut().zip(&table[var]) {
            *sum = field.add(*sum, product.apply(field, &own));
        }
    }
}
