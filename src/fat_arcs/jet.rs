//! The equations on a box after orthogonalization, as quadratics with a remainder.
//!
//! Lengths here are measured from the centre of the box, in units of its largest radius.

use nalgebra::SMatrix;

use super::circle::{Vector, on_axis};
use super::taylor_form::{Monomials, TaylorForm};
use crate::poly::Exponents;

pub(super) type Matrix<const N: usize> = SMatrix<f64, N, N>;

/// On the box, a combination of the equations is within `rest` of `value + normal . v + v . hessian v / 2`.
#[derive(Clone)]
pub(super) struct Jet<const N: usize> {
    pub(super) value: f64,
    pub(super) normal: Vector<N>,
    pub(super) hessian: Matrix<N>,
    pub(super) rest: f64,
    /// A bound on the quadratic term.
    pub(super) bulge: f64,
}

/// What the jets show about a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Regularity {
    Empty,
    /// The gradients are independent all over the box, and the curve has no loop or turn in it.
    Regular,
    Unknown,
}

pub(super) struct Jets<const N: usize> {
    pub(super) unit: f64,
    pub(super) radii: Vector<N>,
    /// Their normals are orthonormal.
    pub(super) jets: Vec<Jet<N>>,
    /// The coefficients of the combinations, laid out as in a [`TaylorForm`].
    pub(super) coefficients: Vec<f64>,
    /// The largest part of a remainder that is due to rounding.
    pub(super) noise: f64,
}

impl<const N: usize> Jets<N> {
    pub(super) fn new() -> Self {
        Self { unit: 1.0, radii: Vector::zeros(), jets: Vec::new(), coefficients: Vec::new(), noise: 0.0 }
    }

    /// Combines the equations by the Gram-Schmidt process on their gradients at the centre, and tests the box.
    pub(super) fn assess(&mut self, monomials: &Monomials, form: &TaylorForm<N>) -> Regularity {
        let (n, terms) = (monomials.support.vars.min(N), monomials.support.len());
        self.unit = form.block.radii.max();
        self.radii = form.block.radii / self.unit;
        let inverse = Vector::<N>::from_fn(|var, _| if var < n { self.radii[var].recip() } else { 0.0 });
        let gradient = |c: &[f64]| Vector::<N>::from_fn(|var, _| if var < n { c[1 + var] * inverse[var] } else { 0.0 });
        self.coefficients.clone_from(&form.coefficients);
        self.jets.clear();
        let (mut noises, mut sizes, mut variation) = (form.errors, form.norms, 0.0);
        self.noise = 0.0;
        for i in 0..n - 1 {
            let (earlier, own) = self.coefficients.split_at_mut(i * terms);
            let own = &mut own[..terms];
            for (j, (jet, other)) in self.jets.iter().zip(earlier.chunks_exact(terms)).enumerate() {
                let share = gradient(own).dot(&jet.normal);
                own.iter_mut().zip(other).for_each(|(c, d)| *c -= share * d);
                sizes[i] += share.abs() * sizes[j];
                noises[i] += share.abs() * noises[j];
            }
            let factor = gradient(own).norm().recip();
            if !(factor < 1e100 && sizes[i] * factor < 1e30) {
                self.noise = f64::INFINITY;
                return Regularity::Unknown;
            }
            own.iter_mut().for_each(|c| *c *= factor);
            sizes[i] *= factor;
            noises[i] = noises[i] * factor + monomials.rounding * sizes[i];
            self.noise = self.noise.max(noises[i]);

            let mut jet =
                Jet { value: own[0], normal: gradient(own), hessian: Matrix::zeros(), rest: noises[i], bulge: 0.0 };
            let mut slopes = noises[i] * monomials.support.degree as f64;
            for &(term, degree) in &monomials.higher {
                jet.rest += own[term].abs();
                slopes += own[term].abs() * degree;
            }
            for &(term, a, b) in &monomials.quadratic {
                let entry = own[term] * inverse[a] * inverse[b];
                jet.hessian[(a, b)] += entry;
                jet.hessian[(b, a)] += entry;
                jet.bulge += own[term].abs();
            }
            if jet.value.abs() > jet.normal.abs().dot(&self.radii) + jet.bulge + jet.rest + noises[i] {
                return Regularity::Empty;
            }
            let steepness = |(c, powers): (&f64, &Exponents)| {
                c.abs() * powers.iter().zip(&inverse).map(|(&e, r)| f64::from(e) * r).sum::<f64>()
            };
            variation += match inverse.max() {
                ..=4.0 => (slopes + 2.0 * jet.bulge) * inverse.max(),
                // On a flat box each term has to be weighed by its own variables.
                most => {
                    own.iter().zip(&monomials.powers).skip(1 + n).map(steepness).sum::<f64>()
                        + noises[i] * monomials.support.degree as f64 * most
                }
            }
            .powi(2);
            self.jets.push(jet);
        }
        // Rows that differ from orthonormal ones by less than 1 in all are independent.
        if variation < 0.9 { Regularity::Regular } else { Regularity::Unknown }
    }

    /// The largest remainder: no shell is thinner.
    pub(super) fn least_thickness(&self) -> f64 {
        self.jets.iter().map(|jet| jet.rest).fold(0.0, f64::max)
    }
}

/// The unit vector at right angles to n - 1 orthonormal ones in the first n coordinates.
pub(super) fn complement<const N: usize>(normals: impl ExactSizeIterator<Item = Vector<N>> + Clone) -> Vector<N> {
    let shares = normals.clone().fold(Vector::<N>::zeros(), |sum, normal| sum + normal.component_mul(&normal));
    let axis = (0..=normals.len()).fold(0, |best, var| if shares[var] < shares[best] { var } else { best });
    normals.fold(on_axis::<N>(axis, 1.0), |rest, normal| rest - normal * rest.dot(&normal)).normalize()
}
