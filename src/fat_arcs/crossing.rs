//! Where a plane curve crosses the middle of a box, found from its form on that box.
//!
//! On the line through the centre, the form is a polynomial p(u) for u from -1 to 1. If its slope is at least m all
//! along, it has at most one zero, and that is within |p(u)| / m of any u. This is cheaper than isolating all roots on
//! the line, and stays accurate where the terms of the curve's own polynomial cancel.

use smallvec::{SmallVec, smallvec};

use super::taylor_form::{Monomials, TaylorForm};
use crate::arith::Interval;
use crate::arith::rounding::{UNIT, safe, sum_error};

/// The share of the linear term that the rest of the slope may take. It keeps the subtraction of the two accurate.
const MOST_SWAY: f64 = 0.9;

/// Newton's method has converged long before this, unless the box is hardly regular.
const NEWTON_STEPS: usize = 8;

/// The other coordinate of the curve's point in the box at which `axis` has the value of the centre. The caller knows
/// that there is such a point. `None` if there may be several.
pub(super) fn middle_crossing(monomials: &Monomials, form: &TaylorForm<2>, axis: usize) -> Option<Interval> {
    let (other, degree) = (1 - axis, monomials.degrees[1 - axis].max(1) as usize);
    let mut line: SmallVec<[f64; 32]> = smallvec![0.0; degree + 1];
    for (c, powers) in form.coefficients.iter().zip(&monomials.powers).filter(|(_, powers)| powers[axis] == 0) {
        line[powers[other] as usize] = *c;
    }
    // Differentiating multiplies the sum of the errors by at most the degree.
    let bending: f64 = (2..=degree).map(|power| power as f64 * line[power].abs()).sum();
    let sway = safe(bending + degree as f64 * form.errors[0]);
    let least_slope = (sway <= MOST_SWAY * line[1].abs()).then(|| line[1].abs() - sway)?;
    let at = |u: f64| line.iter().rev().fold((0.0, 0.0), |(value, slope), c| (value * u + c, slope * u + value));
    let (mut u, mut value, mut slope) = (0.0, line[0], line[1]);
    for _ in 0..NEWTON_STEPS {
        if value.abs() <= UNIT * least_slope {
            break;
        }
        u = (u - value / slope).clamp(-1.0, 1.0);
        (value, slope) = at(u);
    }
    // Horner's rule takes a term through a product and a sum for each degree.
    let size: f64 = line.iter().map(|c| c.abs()).sum();
    let doubt = safe(sum_error(value.abs() + form.errors[0], 2 * degree, size) / least_slope);
    let [centre, radius] = [form.block.centre[other], form.block.radii[other]].map(Interval::point);
    doubt.is_finite().then(|| centre + radius * Interval::around(u, doubt))
}

#[cfg(test)]
mod tests {
    use super::super::exact::{Shares, parsed, spaced};
    use super::super::rounded_domain::Block;
    use super::*;
    use crate::Context;
    use crate::arith::rounding::exact;

    #[test]
    fn a_crossing_is_within_its_interval() {
        let (polys, ctx) = (parsed(2, &["(7y - x)*(y - 4)"]), Context::new());
        let monomials = Monomials::new(&polys).unwrap();
        let block = |x: f64, radius: f64| Block { centre: [x, 0.0].into(), radii: [1.0, radius].into() };
        // First only the rounding of this search counts, since the forms are exact. Then the constant term is wrong.
        for (planted, share) in [(0.0, 0.01), (1e-9, 0.6)] {
            let mut shares = Shares::default();
            for x in spaced(1.0, 5.0, 64) {
                let mut form = monomials.expand(block(x, 1.0), &ctx.budget()).unwrap();
                (form.coefficients[0], form.errors[0]) = (form.coefficients[0] + planted, 1.001 * planted);
                let found = middle_crossing(&monomials, &form, 0).unwrap();
                shares.check((exact(found.midpoint()) * 7u32 - exact(x)).to_f64() / 7.0, found.radius());
            }
            shares.reached(share);
        }
        let across_both = monomials.expand(block(1.0, 5.0), &ctx.budget()).unwrap();
        assert!(middle_crossing(&monomials, &across_both, 0).is_none());
    }
}
