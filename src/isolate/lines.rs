//! Two lines in the plane, whose crossing Cramer's rule encloses with no search.

use super::filter::{Cell, Certified, Findings, linear_form};
use crate::arith::Interval;
use crate::arith::rounding::power_of_two;
use crate::poly::MPoly;

/// A crossing that is known less well than this, for its size, is left to the filter.
const ACCURATE: f64 = power_of_two(-44);

/// The only root, if the equations are two lines in the plane that doubles show to cross cleanly.
#[inline]
pub(crate) fn crossing(polys: &[&MPoly]) -> Option<Findings> {
    let is_line = |poly: &&MPoly| poly.vars() == 2 && poly.len() <= 3 && poly.degree() == 1 && poly.height() <= 300;
    let [first, second] = polys else { return None };
    if !polys.iter().all(is_line) {
        return None;
    }
    let [[a, b, c], [d, e, f]] = [first, second].map(|line| {
        let form = linear_form(line);
        [form[0], form[1], form[2]]
    });
    let determinant = Some(a * e - b * d).filter(|determinant| !determinant.contains(0.0))?;
    let root = [(b * f - c * e) / determinant, (c * d - a * f) / determinant];
    let size = root[0].magnitude().max(root[1].magnitude()).max(power_of_two(-20));
    if !root.iter().all(|side| side.is_finite() && side.width() <= ACCURATE * size) {
        return None;
    }
    // The margin puts the root in the interior, where later refinement needs it.
    let enclosure: Cell = root.iter().map(|&side| side + Interval::around(0.0, f64::EPSILON * size)).collect();
    Some(Findings { roots: vec![Certified { region: enclosure.clone(), enclosure }], boxes: 1, ..Findings::default() })
}

#[cfg(test)]
mod tests {
    use rug::{Integer, Rational};

    use super::*;
    use crate::arith::Rng;

    #[test]
    fn a_planted_crossing_is_strictly_inside_and_parallel_lines_are_declined() {
        let (mut rng, mut accepted) = (Rng::new(1), 0);
        for round in 0..400 {
            let size = [2, 20, 70, 140][round % 4];
            let (x, y, w) = (rng.integer(size), rng.integer(size), rng.integer(size).abs() + 1u32);
            let [first, second] = [0; 2].map(|_| {
                let (a, b) = (rng.integer(size), rng.integer(size));
                MPoly::linear(&[a.clone() * &w, b.clone() * &w], -(a * &x + b * &y))
            });
            assert!(
                crossing(&[&first, &(&(&first + &first) + &MPoly::constant(2, Integer::from(round % 2)))]).is_none()
            );
            let Some(findings) = crossing(&[&first, &second]) else { continue };
            for (side, numerator) in findings.roots[0].enclosure.iter().zip([x, y]) {
                let exact = Rational::from((numerator, &w));
                assert!(side.lo < exact && exact < side.hi);
            }
            accepted += 1;
        }
        assert!(accepted > 300);
    }
}
