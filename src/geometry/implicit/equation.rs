//! The choice of route to an implicit equation, and the routes by resultants.
//!
//! A map is given by its numerators and then its denominator W, which have no common factor. Without base points, the
//! resultant of the polynomials X_i - x_i W vanishes on the image and nowhere else. The image is irreducible, so the
//! resultant is a power of its equation.

use super::lifting;
use super::line_hits::Sections;
use crate::arith::{Primes, Residue, Rng};
use crate::context::Budget;
use crate::eliminate::symbolic::{PolyMatrix, dixon, linear, sylvester};
use crate::poly::MPoly;
use crate::poly::interpolation::{Degrees, PolyList, random_point};
use crate::{EliminationOptions, Error, Result};

/// The polynomials X_i - x_i W, in the coordinates followed by the parameters.
fn graph(map: &[MPoly]) -> Vec<MPoly> {
    let dimension = map.len() - 1;
    let vars = dimension + map[0].vars();
    let moved: Vec<_> = map.iter().map(|part| part.renamed(vars, |i| dimension + i)).collect();
    (0..dimension).map(|i| &moved[i] - &(&MPoly::variable(vars, i) * &moved[dimension])).collect()
}

/// The square-free part of the determinant, in the first `dimension` variables.
fn reduced_determinant(matrix: PolyMatrix, dimension: usize, budget: &Budget) -> Result<MPoly> {
    let entries = matrix.entries.iter().map(|entry| entry.renamed(dimension, |i| i)).collect();
    let matrix = PolyMatrix { vars: dimension, size: matrix.size, entries };
    let power = matrix.determinant(&EliminationOptions::proved(), budget)?;
    if power.polynomial().degree() == 0 {
        return Err(Error::internal("the resultant of a map without base points is constant"));
    }
    power.polynomial().numerator().square_free(budget)
}

pub(super) fn of_curve(map: &[MPoly], budget: &Budget) -> Result<MPoly> {
    let degree = Degrees::covering(1, map).total;
    if degree == 0 {
        return Err(Error::invalid("the image has too low a dimension: it is a point, not a curve"));
    }
    // Equal lengths make the entries linear. A polynomial needs padding only if the other's first coefficient is constant.
    let padded = |poly: &MPoly| {
        let mut coefficients = poly.coefficients_in(2);
        coefficients.resize(degree + 1, MPoly::zero(3));
        coefficients
    };
    let graph = graph(map);
    reduced_determinant(sylvester::bezout_matrix(&padded(&graph[0]), &padded(&graph[1]), budget)?, 2, budget)
}

pub(super) fn of_patch(map: &[MPoly], budget: &Budget) -> Result<MPoly> {
    let mut rng = Rng::seeded_by(map);
    if !covers_a_surface(map, &mut rng, budget)? {
        let image = if map.iter().all(MPoly::is_constant) { "point" } else { "curve" };
        return Err(Error::invalid(format_args!("the image has too low a dimension: it is a {image}, not a surface")));
    }
    // Each base point lowers the degree, so a line that meets the patch 2 m n times shows that it has none.
    let full = 2 * Degrees::covering(2, map).each.iter().product::<usize>();
    let probe = Sections::new(map, &Primes::fixed().next_field(), &mut rng, budget)?;
    if probe.is_some_and(|sections| sections.degree() == full) {
        return reduced_determinant(dixon::matrix(&graph(map), &[3, 4], budget)?, 3, budget);
    }
    lifting::equation(map, &mut rng, budget)
}

pub(super) fn likely_degree(map: &[MPoly], budget: &Budget) -> Result<usize> {
    let probe = Sections::new(map, &Primes::fixed().next_field(), &mut Rng::seeded_by(map), budget)?;
    Ok(probe.map_or(2 * Degrees::covering(2, map).each.iter().product::<usize>(), |sections| sections.degree()))
}

/// Whether the map and its two derivatives are independent. One point can show that they are; only exact minors show
/// that they are not. As W is not zero, the minors with its column suffice.
fn covers_a_surface(map: &[MPoly], rng: &mut Rng, budget: &Budget) -> Result<bool> {
    let slopes = (0..2).flat_map(|var| map.iter().map(move |part| part.derivative(var)));
    let rows: Vec<_> = map.iter().cloned().chain(slopes).collect();
    let (field, mut values) = (&Primes::fixed().next_field(), [Residue::ZERO; 12]);
    PolyList::new(2, &rows).reduce(field).evaluate(&random_point(field, 2, rng), &mut values, budget)?;
    if linear::echelon(field, &mut values, 4, budget)?.len() == 3 {
        return Ok(true);
    }
    for omitted in 0..3 {
        let entries = (0..12).filter(|i| i % 4 != omitted).map(|i| rows[i].clone()).collect();
        let minor = PolyMatrix { vars: 2, size: 3, entries }.determinant(&EliminationOptions::proved(), budget)?;
        if !minor.polynomial().is_zero() {
            return Ok(true);
        }
    }
    Ok(false)
}
