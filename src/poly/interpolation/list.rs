//! Many polynomials, evaluated together at many points of a prime field.

use rug::Integer;
use rustc_hash::FxHashMap;

use super::Degrees;
use crate::Result;
use crate::arith::{Field, Residue};
use crate::context::Budget;
use crate::poly::MPoly;

/// Integer polynomials laid out so that each distinct monomial is evaluated once for all of them.
pub(crate) struct PolyList<'a> {
    degrees: Vec<usize>,
    /// For each distinct monomial, the places of its factors in the table of powers.
    monomials: Vec<smallvec::SmallVec<[usize; 3]>>,
    /// The monomial and the coefficient of every term, and where each polynomial's terms end.
    places: Vec<usize>,
    coefficients: Vec<&'a Integer>,
    ends: Vec<usize>,
}

impl<'a> PolyList<'a> {
    pub(crate) fn new(vars: usize, polys: impl IntoIterator<Item = &'a MPoly> + Clone) -> Self {
        let degrees = Degrees::covering(vars, polys.clone()).each;
        let mut list = Self { degrees, monomials: vec![], places: vec![], coefficients: vec![], ends: vec![] };
        let mut known = FxHashMap::default();
        for poly in polys {
            for (monomial, c) in poly.terms() {
                list.places.push(*known.entry(monomial).or_insert_with(|| {
                    let starts = list.degrees.iter().scan(0, |next, d| Some(std::mem::replace(next, *next + d)));
                    let factors = starts.zip(monomial).filter(|(_, power)| **power > 0);
                    list.monomials.push(factors.map(|(start, &power)| start + power as usize - 1).collect());
                    list.monomials.len() - 1
                }));
                list.coefficients.push(c);
            }
            list.ends.push(list.places.len());
        }
        list
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn reduce(&self, field: &Field) -> ReducedList<'_> {
        let coefficients = self.coefficients.iter().map(|c| field.integer(c)).collect();
        ReducedList { list: self, field: *field, coefficients, powers: Vec::new(), monomials: Vec::new() }
    }
}

/// A [`PolyList`] modulo one prime.
pub(crate) struct ReducedList<'a> {
    list: &'a PolyList<'a>,
    field: Field,
    coefficients: Vec<Residue>,
    powers: Vec<Residue>,
    monomials: Vec<Residue>,
}

impl ReducedList<'_> {
    /// Writes the value of each polynomial.
    pub(crate) fn evaluate(&mut self, point: &[Residue], out: &mut [Residue], budget: &Budget) -> Result<()> {
        let (field, list) = (&self.field, self.list);
        budget.check()?;
        self.powers.clear();
        for (&x, &degree) in point.iter().zip(&list.degrees) {
            self.powers.extend(std::iter::successors(Some(x), |&power| Some(field.mul(power, x))).take(degree));
        }
        self.monomials.clear();
        self.monomials.extend(list.monomials.iter().map(|factors| {
            factors.iter().map(|&place| self.powers[place]).reduce(|a, b| field.mul(a, b)).unwrap_or(field.one())
        }));
        let mut start = 0;
        for (value, &end) in out.iter_mut().zip(&list.ends) {
            let monomials = list.places[start..end].iter().map(|&place| &self.monomials[place]);
            *value = field.dot(self.coefficients[start..end].iter().zip(monomials));
            start = end;
        }
        Ok(())
    }
}
