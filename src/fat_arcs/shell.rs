//! Proves how far the curve in a box can be from the circle in which some spheres meet.
//!
//! A sum of multiples of the equations vanishes on the curve. If it is within eps of a sphere's function all over the
//! box, the curve lies in the shell where that function is within eps of zero.

use super::circle::{Circle, Vector};
use super::jet::{Jets, Matrix, complement};
use super::spheres::Sphere;
use crate::arith::rounding::{safe, sum_error};

/// The circle of the spheres, and a bound on the distance to it from each point of the curve in the box; all in the
/// units of the jets.
pub(super) fn median_circle<const N: usize>(jets: &Jets<N>, spheres: &mut [Sphere<N>]) -> Option<(Circle<N>, f64)> {
    // Newton's method from the centre, with the gradients made orthonormal at each step.
    let mut origin = Vector::<N>::zeros();
    for round in 0.. {
        for i in 0..spheres.len() {
            let (earlier, rest) = spheres.split_at_mut(i);
            let own = &mut rest[0];
            let before = own.gradient(&origin).norm();
            earlier.iter().for_each(|other| own.subtract(own.gradient(&origin).dot(&other.gradient(&origin)), other));
            let after = own.gradient(&origin).norm();
            // Without cancellation the result is orthonormal to a few roundings.
            if !(after > 0.5 * before && after > 1e-3 && round < 8) {
                return None;
            }
            own.scale(after.recip());
        }
        let step =
            spheres.iter().fold(Vector::zeros(), |sum, sphere| sum + sphere.gradient(&origin) * sphere.at(&origin));
        if step.norm() <= 0.01 * jets.least_thickness() + 1e-15 {
            break;
        }
        origin -= step;
    }
    let (mut bend, mut offset) = (Vector::zeros(), 0.0);
    for sphere in spheres.iter_mut() {
        // Now the sphere passes through the origin, and is one component of the circle's offset.
        sphere.value -= sphere.at(&origin);
        bend -= sphere.gradient(&origin) * (2.0 * sphere.square);
        offset += thickness(jets, sphere, &origin).powi(2);
    }
    let circle = Circle { origin, tangent: complement(spheres.iter().map(|sphere| sphere.gradient(&origin))), bend };
    Some((circle, safe(circle.distance_from_offset(offset.sqrt())))).filter(|(_, width)| width.is_finite())
}

/// A bound on the sphere's function on the curve within the box.
fn thickness<const N: usize>(jets: &Jets<N>, sphere: &Sphere<N>, origin: &Vector<N>) -> f64 {
    let (radii, n) = (&jets.radii, jets.jets.len() + 1);
    let (mut value, mut slope) = (-sphere.value, -sphere.slope);
    let mut hessian = Matrix::<N>::from_diagonal_element(-2.0 * sphere.square);
    let (mut beyond, mut size) = (0.0, (1.0 + sphere.square.abs()) * (origin.norm() + radii.norm() + 1.0).powi(2));
    for (j, jet) in jets.jets.iter().enumerate() {
        let (constant, gradient) = (sphere.constants[j], sphere.gradients.column(j).into_owned());
        value += constant * jet.value;
        slope += jet.normal * constant + gradient * jet.value;
        let cross = gradient * jet.normal.transpose();
        hessian += jet.hessian * constant + cross + cross.transpose();
        let sway = gradient.abs().dot(radii);
        beyond += sway * jet.bulge + (constant.abs() + sway) * jet.rest;
        size += (constant.abs() + sway) * (jet.value.abs() + jet.normal.abs().dot(radii) + jet.bulge);
    }
    // `size` bounds every term above, and the error of taking the gradients for orthonormal.
    let difference = value.abs() + slope.abs().dot(radii) + 0.5 * radii.dot(&(hessian.abs() * radii));
    sum_error(difference + beyond, 32 * n, size)
}
