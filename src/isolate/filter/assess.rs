//! The vector kernel that tests four boxes at once.
//!
//! First each equation's range may exclude zero. Then the equations are multiplied by an approximate inverse of the
//! Jacobian at the centre, which makes the ith one `c + u_i + rest(u)`. A root has `u_i` within `-c` plus or minus
//! the range of `rest`, and if `rest` is a contraction there is at most one root.

use super::lanes::Lanes;
use super::siblings::{Rounding, Siblings};
use super::support::Support;

/// Any matrix is a valid preconditioner, so a huge or undefined entry is cut down to keep every product finite.
const LARGEST_ENTRY: f64 = 1e100;

/// Marks the boxes that survive as pending and narrows their ranges. Leaves the preconditioner, by rows, at the start
/// of `matrix`, which has room for twice that.
#[inline(always)]
pub(super) fn assess<const N: usize>(
    support: &Support,
    rounding: &Rounding,
    boxes: &mut Siblings,
    matrix: &mut [Lanes],
) {
    let n = if N > 0 { N } else { support.vars };
    let (rows, coefficients) = (&mut boxes.rows[..n], &boxes.coefficients[..n * support.len()]);
    // Positive in the lanes that are proved to hold no root.
    let mut clearance = Lanes::splat(-1.0);
    for (i, row) in rows.iter_mut().enumerate() {
        let (mut spread, mut even_sum, mut even_size) = (Lanes::ZERO, Lanes::ZERO, Lanes::ZERO);
        for odd in &support.odd {
            spread += coefficients[odd.term * n + i].abs();
        }
        for even in &support.even {
            let c = coefficients[even.term * n + i];
            even_sum += c;
            even_size += c.abs();
        }
        // a u + b u^2 is at least -|a| + min(b, |a| / 2), which beats bounding the two terms apart.
        let (mut lift, mut drop) = (Lanes::ZERO, Lanes::ZERO);
        for (var, &square) in support.squares[..n].iter().enumerate() {
            let slope = coefficients[(var + 1) * n + i].abs();
            spread += slope;
            if square != 0 {
                let b = coefficients[square * n + i];
                lift += b.max(Lanes::ZERO).min(slope * 0.5);
                drop += (-b).max(Lanes::ZERO).min(slope * 0.5);
            }
        }
        row.norm = coefficients[i].abs() + spread + even_size;
        let (middle, reach) = (coefficients[i] + even_sum * 0.5, spread + even_size * 0.5 + row.error);
        clearance = clearance.max((middle + lift).max(drop - middle) - reach);
    }
    if clearance.positive() == 0b1111 {
        boxes.pending = 0;
        return;
    }

    let (inverse, work) = matrix[..2 * n * n].split_at_mut(n * n);
    invert::<N>(n, &coefficients[n..n + n * n], inverse, work);
    for (i, weights) in inverse.chunks_exact(n).enumerate() {
        let combined = |term: usize| {
            let c = &coefficients[term * n..][..n];
            (1..n).fold(weights[0] * c[0], |sum, k| sum + weights[k] * c[k])
        };
        let noise = (0..n).fold(Lanes::ZERO, |sum, k| sum + weights[k].abs() * rows[k].error);
        let mut spread = Lanes::ZERO;
        for var in 0..n {
            spread += (combined(var + 1) - f64::from(u8::from(var == i))).abs();
        }
        let mut slope = spread + noise * support.degree as f64;
        for odd in &support.odd {
            let size = combined(odd.term).abs();
            spread += size;
            slope += size * odd.degree;
        }
        let (mut even_sum, mut even_size) = (Lanes::ZERO, Lanes::ZERO);
        for even in &support.even {
            let c = combined(even.term);
            even_sum += c;
            even_size += c.abs();
            slope += c.abs() * even.degree;
        }
        // The last term covers the rounding that comes from the 1 subtracted above, which no norm includes.
        let (middle, reach) = (-(combined(0) + even_sum * 0.5), spread + even_size * 0.5 + noise + rounding.relative);
        let row = &mut rows[i];
        (row.lo, row.hi) = ((middle - reach).max(Lanes::splat(-1.0)), (middle + reach).min(Lanes::splat(1.0)));
        (row.noise, row.slope) = (noise, slope * rounding.growth);
        clearance = clearance.max(row.lo - row.hi);
    }
    boxes.pending = !clearance.positive() & 0b1111;
}

/// Approximately inverts the Jacobian, whose entry for equation i and variable j is `linear[j n + i]`.
#[inline(always)]
fn invert<const N: usize>(n: usize, linear: &[Lanes], inverse: &mut [Lanes], work: &mut [Lanes]) {
    let entry = |i: usize, j: usize| linear[j % n * n + i % n];
    match N {
        2 => {
            let scale = Lanes::splat(1.0) / (entry(0, 0) * entry(1, 1) - entry(0, 1) * entry(1, 0));
            inverse.copy_from_slice(&[entry(1, 1), -entry(0, 1), -entry(1, 0), entry(0, 0)]);
            inverse.iter_mut().for_each(|x| *x = *x * scale);
        }
        3 => {
            for j in 0..3 {
                for i in 0..3 {
                    inverse[3 * j + i] =
                        entry(i + 1, j + 1) * entry(i + 2, j + 2) - entry(i + 1, j + 2) * entry(i + 2, j + 1);
                }
            }
            let scale =
                Lanes::splat(1.0) / (inverse[0] * entry(0, 0) + inverse[1] * entry(1, 0) + inverse[2] * entry(2, 0));
            inverse.iter_mut().for_each(|x| *x = *x * scale);
        }
        _ => {
            for i in 0..n {
                for j in 0..n {
                    work[i * n + j] = linear[j * n + i];
                    inverse[i * n + j] = Lanes::splat(f64::from(u8::from(i == j)));
                }
            }
            gauss_jordan(n, work, inverse);
        }
    }
    inverse.iter_mut().for_each(|x| *x = x.min(Lanes::splat(LARGEST_ENTRY)).max(Lanes::splat(-LARGEST_ENTRY)));
}

/// Applies to `right` the row operations that make `left` the identity. Each lane has its own pivots.
#[inline(always)]
fn gauss_jordan(n: usize, left: &mut [Lanes], right: &mut [Lanes]) {
    for k in 0..n {
        for i in k + 1..n {
            // Exchanging only for a much better pivot skips most exchanges and is stable enough for a preconditioner.
            let better = left[i * n + k].abs() - left[k * n + k].abs() * 1024.0;
            if better.positive() != 0 {
                for half in [&mut *left, &mut *right] {
                    for j in 0..n {
                        let (a, b) = (half[k * n + j], half[i * n + j]);
                        (half[k * n + j], half[i * n + j]) =
                            (better.select_positive(b, a), better.select_positive(a, b));
                    }
                }
            }
        }
        let scale = Lanes::splat(1.0) / left[k * n + k];
        left[k * n + k + 1..(k + 1) * n].iter_mut().for_each(|x| *x = *x * scale);
        right[k * n..(k + 1) * n].iter_mut().for_each(|x| *x = *x * scale);
        for i in (0..n).filter(|&i| i != k) {
            let factor = -left[i * n + k];
            for j in k + 1..n {
                left[i * n + j] += factor * left[k * n + j];
            }
            for j in 0..n {
                right[i * n + j] += factor * right[k * n + j];
            }
        }
    }
}
