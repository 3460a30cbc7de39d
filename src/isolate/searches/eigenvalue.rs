//! Roots as eigenvalues of the specialised u-resultant, after Manocha and Canny's paper on multipolynomial resultants.

use nalgebra::linalg::Schur;
use nalgebra::{DMatrix, DVector};

use super::affine_map::AffineMap;
use super::macaulay::{Rounded, multiplications};
use super::tableau::{Tableau, largest};
use crate::arith::float::{exponent, scale, scaled_integer};
use crate::arith::rounding::UNIT;
use crate::arith::{Interval, Rng};
use crate::bernstein::monomials::Monomials;
use crate::context::Budget;
use crate::isolate::filter::Cell;
use crate::poly::MPoly;
use crate::{Error, Result};

/// The largest eigenvalue problem. nalgebra's QR iteration cannot be interrupted, so it has to be short.
const LARGEST_ORDER: f64 = 256.0;

/// What is added to the coefficients, relative to the largest, in each attempt. Where a curve of solutions (often at
/// infinity) makes the resultant vanish, a generic perturbation revives it and moves the isolated roots but little.
const PERTURBATIONS: [f64; 5] = [0.0, 1e-8, 1e-6, 1e-4, 1e-2];

/// A pair of complex eigenvalues this close to the real line may be a multiple real root, split by rounding.
const NEARLY_REAL: f64 = 1e-2;

/// The real solutions that one eigenvalue problem gives.
pub(super) struct Spectrum {
    /// The number of eigenvalues.
    pub(super) order: usize,
    /// In the search's own coordinates: a box centred on each solution, as wide as its estimated error. One may repeat.
    pub(super) roots: Vec<Cell>,
}

/// Approximates the real solutions within `reach` times the unit cube's half-width of its centre.
pub(super) fn real_solutions(polys: &[&MPoly], to_domain: &AffineMap, reach: f64, budget: &Budget) -> Result<Spectrum> {
    let n = polys.len();
    if polys.iter().any(|p| p.is_constant() && !p.is_zero()) {
        return Ok(Spectrum { order: 0, roots: Vec::new() });
    }
    let order: f64 = polys.iter().map(|p| p.degree().max(1) as f64).product();
    if order > LARGEST_ORDER {
        return Err(Error::too_large(format_args!(
            "the degrees multiply to {order}, and the eigenvalue solver takes at most {LARGEST_ORDER}"
        )));
    }
    let system = polys.iter().map(|p| Ok(round(&to_domain.centred(p, budget)?))).collect::<Result<Vec<_>>>()?;
    let mut rng = Rng::seeded_by(polys);
    for size in PERTURBATIONS {
        let perturbed = system.iter().map(|p| perturb(p, n, size, &mut rng, budget)).collect::<Result<Vec<_>>>()?;
        // Within the cube h stays above a half, so its roots have small eigenvalues and those at infinity large ones.
        let h: Vec<f64> = [1.0].into_iter().chain((0..n).map(|_| generic(&mut rng) / (2 * n) as f64)).collect();
        let Some(matrices) = multiplications(&perturbed, &h, budget)? else { continue };
        let Some(guesses) = eigenpoints(&matrices, &mut rng, budget)? else { continue };
        let (mut roots, mut tableau) = (Vec::new(), Tableau::default());
        for guess in guesses.into_iter().filter(|guess| largest(guess) < (2.0 * reach).min(1e12)) {
            if let Some((u, error)) = polish(&system, guess, &mut tableau, budget)?
                && largest(&u) <= reach + error
            {
                roots.push(u.iter().map(|u| Interval::around(0.5 + 0.5 * u, 0.5 * error)).collect());
            }
        }
        return Ok(Spectrum { order: order as usize, roots });
    }
    Err(Error::undecided("the eigenvalue problem is singular, also after a perturbation"))
}

/// Rounds to doubles, with the largest between a half and 1.
fn round(poly: &MPoly) -> Rounded {
    let shift = -(poly.height() as i64);
    let terms = poly.terms().map(|(powers, c)| (powers.into(), scaled_integer(c, shift))).collect();
    Rounded { degree: poly.degree().max(1), terms }
}

/// A number of either sign between a half and 1.
fn generic(rng: &mut Rng) -> f64 {
    let word = rng.word();
    (0.5 + scale((word >> 12) as f64, -53)) * if word & 1 == 0 { 1.0 } else { -1.0 }
}

fn perturb(poly: &Rounded, n: usize, size: f64, rng: &mut Rng, budget: &Budget) -> Result<Rounded> {
    if size == 0.0 {
        return Ok(poly.clone());
    }
    let all = Monomials::new(n, poly.degree, budget)?;
    let mut terms: Vec<_> = (0..all.len()).map(|m| (all.powers(m).into(), size * generic(rng))).collect();
    poly.terms.iter().for_each(|(powers, c)| terms[all.index(powers)].1 += c);
    Ok(Rounded { degree: poly.degree, terms })
}

/// The point of each real or nearly real eigenvalue of a generic combination of the matrices, or `None` if the QR
/// iteration does not converge. A point at infinity has huge or infinite coordinates.
///
/// The paper solves 2n - 1 eigenvalue problems and matches their sums. One eigenvector gives all the coordinates.
fn eigenpoints(matrices: &[DMatrix<f64>], rng: &mut Rng, budget: &Budget) -> Result<Option<Vec<Vec<f64>>>> {
    let order = matrices[0].nrows();
    let combined = matrices[1..].iter().fold(DMatrix::zeros(order, order), |sum, m| sum + m * generic(rng));
    budget.progress("finding eigenvalues", 0, order)?;
    if !largest(combined.as_slice()).is_finite() {
        return Ok(None);
    }
    let Some(schur) = Schur::try_new(combined, 8.0 * UNIT, 50 + 6 * order) else { return Ok(None) };
    let (q, t) = schur.unpack();
    let mut blocks = Vec::new();
    while let Some(start) = Some(blocks.last().map_or(0, |&(start, size)| start + size)).filter(|&k| k < order) {
        blocks.push((start, 1 + usize::from(start + 1 < order && t[(start + 1, start)] != 0.0)));
    }
    let mut points = Vec::new();
    for end in 1..=blocks.len() {
        budget.check()?;
        let Some(vector) = eigenvector(&t, &blocks[..end]) else { continue };
        let vector = &q * vector;
        let row = vector.iamax();
        let image = |matrix: &DMatrix<f64>| matrix.row(row).tr_dot(&vector);
        let weight = image(&matrices[0]);
        points.push(matrices[1..].iter().map(|matrix| image(matrix) / weight).collect());
    }
    Ok(Some(points))
}

/// By back substitution, the eigenvector of the real Schur form `t` that belongs to the last of the diagonal `blocks`,
/// each a start and a size. `None` if that block's eigenvalues are far from real.
fn eigenvector(t: &DMatrix<f64>, blocks: &[(usize, usize)]) -> Option<DVector<f64>> {
    let (&(k, size), above) = blocks.split_last()?;
    let block = |k: usize| (t[(k, k)], t[(k, k + 1)], t[(k + 1, k)], t[(k + 1, k + 1)]);
    let mut vector = DVector::zeros(t.nrows());
    let mut value = t[(k, k)];
    vector[k] = 1.0;
    if size == 2 {
        let (a, b, c, d) = block(k);
        value = 0.5 * (a + d);
        if (-0.25 * (a - d) * (a - d) - b * c).sqrt() > NEARLY_REAL * (1.0 + value.abs()) {
            return None;
        }
        (vector[k], vector[k + 1]) = if b.abs() > c.abs() { (b, value - a) } else { (value - d, c) };
    }
    let nonzero = |x: f64| if x.abs() < 1e-20 { 1e-20 } else { x };
    for &(i, height) in above.iter().rev() {
        let rest = |row: usize| -(i + height..k + size).map(|j| t[(row, j)] * vector[j]).sum::<f64>();
        if height == 1 {
            vector[i] = rest(i) / nonzero(t[(i, i)] - value);
        } else {
            let ((a, b, c, d), r, s) = (block(i), rest(i), rest(i + 1));
            let determinant = nonzero((a - value) * (d - value) - b * c);
            vector[i] = ((d - value) * r - b * s) / determinant;
            vector[i + 1] = ((a - value) * s - c * r) / determinant;
        }
        vector *= scale(1.0, -exponent(largest(vector.as_slice())));
    }
    Some(vector)
}

/// Substitutes a guess into the system and improves it by Newton's method. Returns the point and an estimate of its
/// error, or `None` for an extraneous root: one that solves nothing, or that Newton's method drives off to infinity.
fn polish(
    system: &[Rounded],
    mut u: Vec<f64>,
    tableau: &mut Tableau,
    budget: &Budget,
) -> Result<Option<(Vec<f64>, f64)>> {
    let n = u.len();
    let (mut best, mut least_error) = (None, f64::INFINITY);
    let (mut powers, mut noise) = (vec![Vec::new(); n], vec![0.0; n]);
    let top = system.iter().map(|poly| poly.degree).max().unwrap_or(0);
    for _ in 0..60 {
        budget.check()?;
        for (list, &x) in powers.iter_mut().zip(&u) {
            list.clear();
            list.extend(std::iter::successors(Some(1.0), |power| Some(power * x)).take(top + 1));
        }
        tableau.reset(n, 2 * n);
        let mut values = vec![0.0; n];
        for (i, poly) in system.iter().enumerate() {
            let row = tableau.row_mut(i);
            (noise[i], row[n + i]) = (0.0, 1.0);
            for (e, c) in &poly.terms {
                // With `lowered` = n no power is lowered.
                let term = |lowered| (0..n).fold(*c, |x, k| x * powers[k][e[k] as usize - usize::from(k == lowered)]);
                values[i] += term(n);
                noise[i] += 8.0 * UNIT * term(n).abs();
                (0..n).filter(|&k| e[k] > 0).for_each(|k| row[k] += f64::from(e[k]) * term(k));
            }
        }
        let size = 1.0 + largest(&u);
        let solves = values.iter().zip(&noise).all(|(value, noise)| value.abs() <= *noise && noise.is_finite());
        if !tableau.solve(n, budget)? {
            // Rounding blurs a double root by its square root.
            return Ok(if solves { Some((u, (2.0 * UNIT).sqrt() * size)) } else { best });
        }
        let step: Vec<f64> = (0..n).map(|k| super::tableau::dot(tableau.solution(k), &values)).collect();
        let blur = |k: usize| tableau.solution(k).iter().zip(&noise).map(|(x, noise)| x.abs() * noise).sum::<f64>();
        let error = 4.0 * largest(&step) + (0..n).map(blur).fold(2.0 * UNIT * size, f64::max);
        if solves && size < 1e3 {
            return Ok(Some((u, error.min(1e-4 * size))));
        }
        if error < least_error.min(1e-7 * size) {
            (best, least_error) = (Some((u.clone(), error)), error);
        } else if best.is_some() || !error.is_finite() {
            break;
        }
        u.iter_mut().zip(&step).for_each(|(x, step)| *x -= step);
    }
    Ok(best)
}
