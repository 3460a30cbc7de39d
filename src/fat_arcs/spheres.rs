//! Spheres that approximate multiples of the equations, by Taylor expansion and by interpolation. Nothing here is
//! trusted: the shells measure how good they are.

use super::circle::{Bow, Vector, on_axis};
use super::jet::{Jets, Matrix, complement};
use super::taylor_form::Monomials;

/// The function `square |v|^2 + slope . v + value`, meant to be near the sum over j of jet j times the multiplier
/// `constants[j] + gradients.column(j) . v`.
#[derive(Clone)]
pub(super) struct Sphere<const N: usize> {
    pub(super) square: f64,
    pub(super) slope: Vector<N>,
    pub(super) value: f64,
    pub(super) constants: Vector<N>,
    pub(super) gradients: Matrix<N>,
}

impl<const N: usize> Sphere<N> {
    #[inline]
    pub(super) fn at(&self, v: &Vector<N>) -> f64 {
        self.square * v.norm_squared() + self.slope.dot(v) + self.value
    }

    #[inline]
    pub(super) fn gradient(&self, v: &Vector<N>) -> Vector<N> {
        self.slope + v * (2.0 * self.square)
    }

    pub(super) fn scale(&mut self, factor: f64) {
        (self.square, self.value) = (self.square * factor, self.value * factor);
        self.slope *= factor;
        self.constants *= factor;
        self.gradients *= factor;
    }

    pub(super) fn subtract(&mut self, factor: f64, other: &Self) {
        (self.square, self.value) = (self.square - factor * other.square, self.value - factor * other.value);
        self.slope -= other.slope * factor;
        self.constants -= other.constants * factor;
        self.gradients -= other.gradients * factor;
    }
}

/// The modified Taylor expansion: multipliers of least norm that make each Hessian a multiple of the identity.
///
/// Multipliers cannot change the second derivative along the tangent T, so that is the multiple. With S what the
/// Hessian lacks and E the normals, the gradient of multiplier j is (1 + T T') S E_j / 2.
pub(super) fn taylor<const N: usize>(jets: &Jets<N>, spheres: &mut Vec<Sphere<N>>) {
    let tangent = complement(jets.jets.iter().map(|jet| jet.normal));
    spheres.clear();
    for (i, jet) in jets.jets.iter().enumerate() {
        let second = tangent.dot(&(jet.hessian * tangent));
        let (mut slope, mut gradients) = (jet.normal, Matrix::<N>::zeros());
        for (j, other) in jets.jets.iter().enumerate() {
            let lack = other.normal * second - jet.hessian * other.normal;
            let gradient = (lack + tangent * lack.dot(&tangent)) * 0.5;
            gradients.set_column(j, &gradient);
            slope += gradient * other.value;
        }
        spheres.push(Sphere { square: 0.5 * second, slope, value: jet.value, constants: on_axis(i, 1.0), gradients });
    }
}

/// In the plane, the circle through the points of the curve on two opposite sides of the box, extended if need be, and
/// on their bisector. It keeps the multiplier of the Taylor expansion.
pub(super) fn interpolation<const N: usize>(
    monomials: &Monomials,
    jets: &Jets<N>,
    spheres: &mut Vec<Sphere<N>>,
) -> Option<()> {
    taylor(jets, spheres);
    let mut at_point = vec![0.0; monomials.support.len()];
    let mut value = |v: Vector<N>| {
        monomials.support.monomials(&[v[0] / jets.radii[0], v[1] / jets.radii[1]], &mut at_point);
        at_point.iter().zip(&jets.coefficients).map(|(m, c)| m * c).sum::<f64>()
    };
    let sphere = &mut spheres[0];
    let mut root = |start: Vector<N>, line: Vector<N>| {
        (0..8).fold(start, |v, _| v - line * (value(v) / sphere.gradient(&v).dot(&line)))
    };
    let along = usize::from(sphere.slope[0].abs() > sphere.slope[1].abs());
    let [a, b] = [-1.0, 1.0].map(|side| root(on_axis(along, side * jets.radii[along]), on_axis(1 - along, 1.0)));
    let bisector = complement([(b - a).normalize()].into_iter());
    let circle = Bow::through(a, root((a + b) * 0.5, bisector), b, 0.0)?.circle;
    let normal = bisector * sphere.gradient(&circle.origin).dot(&bisector);
    sphere.square = -0.5 * circle.bend.dot(&normal);
    sphere.slope = normal - circle.origin * (2.0 * sphere.square);
    sphere.value = sphere.square * circle.origin.norm_squared() - normal.dot(&circle.origin);
    Some(())
}
