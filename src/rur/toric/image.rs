//! The whole route modulo one prime.

use std::collections::BTreeMap;

use super::limit::limit;
use super::local::Scheme;
use super::pencil::Echelon;
use super::points::{Points, Poly, eigenvalues};
use super::square::{Choices, Layout, Square};
use crate::Result;
use crate::arith::{Field, Residue};
use crate::context::Budget;
use crate::poly::modular;

/// The discrete facts about a run. A special prime, perturbation or form gives other ones than generic choices do.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Shape {
    /// See [`Limit::valuation`](super::limit::Limit::valuation).
    pub(super) valuation: usize,
    /// The roots of the perturbed system that stay finite.
    pub(super) finite_roots: usize,
    /// Their distinct limits.
    pub(super) limits: usize,
    /// The multiplicity and the number of points of each part; multiplicity 0 is for points that are not isolated.
    pub(super) parts: Vec<(u32, usize)>,
}

/// The result modulo one prime.
pub(super) struct Image {
    pub(super) shape: Shape,
    /// For each part the monic h and the coordinates' numerators over h', as that many coefficients each as it has
    /// points, highest power first, without the leading 1.
    pub(super) coefficients: Vec<Residue>,
    pub(super) trace: Trace,
}

/// What one prime teaches the next.
#[derive(Clone, Debug)]
pub(super) struct Trace {
    /// The rows of the matrix to try.
    pub(super) rows: Vec<usize>,
    /// The length of power series to start with.
    pub(super) terms: usize,
    /// A run is given up beyond this valuation. With 0 the system is not perturbed.
    pub(super) max_valuation: usize,
}

/// A matrix for a square system, and what is known of the system.
pub(super) struct Route<'a> {
    pub(super) square: &'a Square<'a>,
    pub(super) scheme: &'a Scheme<'a>,
    pub(super) layout: &'a Layout,
    /// Whether the square system has finitely many solutions, if the run succeeds at all.
    pub(super) is_finite: bool,
}

impl Route<'_> {
    /// `None` if the matrix is more singular than the trace allows.
    pub(super) fn image(
        &self,
        field: &Field,
        choices: Choices,
        form: &[i64],
        trace: &Trace,
        budget: &Budget,
    ) -> Result<Option<Image>> {
        let Trace { ref rows, terms, max_valuation } = *trace;
        let row = self.layout.specialize(self.square, choices, max_valuation > 0, field);
        let size = (self.layout.columns, self.layout.rank());
        let Some(echelon) = Echelon::new(field, size, rows, row, max_valuation, budget)? else { return Ok(None) };
        let (mut shape, mut coefficients) = (Shape { valuation: echelon.valuation, ..Shape::default() }, Vec::new());
        let mut trace = Trace { rows: echelon.used.clone(), terms, max_valuation };
        if self.layout.volume > 0 {
            let Some(limit) = limit(field, self.layout, &echelon, terms, max_valuation, budget)? else {
                return Ok(None);
            };
            (shape.valuation, shape.finite_roots, trace.terms) =
                (limit.valuation, limit.matrices[0].height(), limit.terms);
            if shape.finite_roots > 0 {
                let form: Vec<Residue> = form.iter().map(|&u| field.signed(u)).collect();
                let (points, clusters) = eigenvalues(field, &limit.matrices, &form, budget)?;
                shape.limits = points.count();
                for (multiplicity, h) in self.classify(field, &points, clusters, budget)? {
                    shape.parts.push((multiplicity, h.len() - 1));
                    push_coefficients(field, &points.restricted(field, h), &mut coefficients);
                }
            }
        }
        trace.max_valuation = shape.valuation;
        Ok(Some(Image { shape, coefficients, trace }))
    }

    /// Drops false solutions and groups the others by their multiplicity in the input.
    fn classify(
        &self,
        field: &Field,
        points: &Points,
        clusters: Vec<(Poly, usize)>,
        budget: &Budget,
    ) -> Result<BTreeMap<u32, Poly>> {
        let (equations, vars) = (self.square.polys.len(), self.square.vars);
        let mut parts = BTreeMap::new();
        for (h, size) in clusters {
            let solutions = self.scheme.solutions(field, vars, points.restricted(field, h), budget)?;
            let classes = if solutions.count() == 0 {
                continue;
            } else if equations < vars {
                vec![(solutions.h, 0)]
            } else if self.is_finite && (equations == vars || size == 1) {
                vec![(solutions.h, size as u32)]
            } else {
                self.scheme.classify(field, solutions, size, budget)?
            };
            for (factor, multiplicity) in classes {
                let h = parts.entry(multiplicity).or_insert_with(|| vec![field.one()]);
                *h = modular::mul(field, h, &factor);
            }
        }
        Ok(parts)
    }
}

fn push_coefficients(field: &Field, points: &Points, coefficients: &mut Vec<Residue>) {
    let derivative = modular::derivative(field, &points.h);
    let numerators = points.coordinates.iter().map(|x| modular::mul_mod(field, x, &derivative, &points.h));
    for mut poly in std::iter::once(points.h.clone()).chain(numerators) {
        poly.resize(points.count(), Residue::ZERO);
        coefficients.extend(poly.into_iter().rev());
    }
}
