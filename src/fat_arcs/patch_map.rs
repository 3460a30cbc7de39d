//! Carries an enclosure in a patch's parameters into space.
//!
//! A bound on the first derivative carries the widths. Bounds on the second and third say how far the image of a short
//! stretch of an arc is from the parabola through three of its points. Those parabolas then form a [`PiecePath`].

use rug::Rational;

use super::circle::Vector;
use super::path::PiecePath;
use super::precision::{FINEST, Precision};
use super::{CurveEnclosure, CurveOptions, FatArc};
use crate::arith::Interval;
use crate::arith::float::scaled_integer;
use crate::arith::rounding::{relative, safe};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Error, Result};

/// The share of a piece's width that the images of the widths in the parameters take, and the share for interpolation.
const WIDTH_SHARE: f64 = 0.5;
const INTERPOLATION_SHARE: f64 = 0.1;

/// A curve strays from its parabola through -h, 0 and h by at most this times h^3 times its third derivative: the
/// greatest value of |t^3 - t| / 6, rounded up.
const CUBIC_ERROR: f64 = 0.0642;

/// That parabola moves by at most this multiple of the errors of its three points.
const LEBESGUE: f64 = 1.25;

/// How often a stretch is halved before the rounding of its points is taken for the obstacle.
const MOST_HALVINGS: usize = 30;

/// A rational map from the unit square or triangle into space, with bounds that hold a little beyond that domain.
pub(crate) struct PatchMap {
    /// The three numerators and the denominator, each as rows of coefficients by the two powers.
    parts: Vec<Vec<Vec<Interval>>>,
    /// How far beyond the domain the bounds hold.
    margin: f64,
    /// Bounds on the length of a point, and of the first three derivatives in unit directions.
    pub(super) derivatives: [f64; 4],
}

impl PatchMap {
    /// `parts` are the numerators and then the denominator, which has no zero in the domain.
    pub(crate) fn new(parts: &[MPoly], is_triangle: bool, budget: &Budget) -> Result<Self> {
        let (weight, mut levels) = (&parts[3], vec![parts[..3].to_vec()]);
        // Level k holds each k-th partial derivative, times the weight to the power k + 1.
        for k in 1..=2 {
            let quotient_rule = |p: &MPoly, var: usize| {
                Ok(&p.derivative(var).times(weight, budget)?
                    - &p.times(&weight.derivative(var), budget)?.scaled(&k.into()))
            };
            let next =
                levels[k - 1].iter().flat_map(|p| [0, 1].map(|var| quotient_rule(p, var))).collect::<Result<_>>()?;
            levels.push(next);
        }
        let dense = |p: &MPoly| {
            let mut rows = vec![vec![Interval::point(0.0); p.degree_in(1) + 1]; p.degree_in(0) + 1];
            for (e, c) in p.terms() {
                let c = scaled_integer(c, -(weight.height() as i64));
                rows[e[0] as usize][e[1] as usize] = Interval::around(c, safe(c.abs() * relative(2)));
            }
            rows
        };
        for shift in [6, 8, 12, 20] {
            if let Some((lower, least_weight)) = bounds(&levels, weight, shift, is_triangle, budget)? {
                let third = third_derivative(parts, lower, &least_weight, shift, budget)?;
                return Ok(Self {
                    parts: parts.iter().map(dense).collect(),
                    margin: 1.0 / f64::from(1 << shift),
                    derivatives: [lower[0], lower[1], lower[2], third],
                });
            }
        }
        Err(Error::too_large("the patch's denominator comes too close to zero to bound its derivatives"))
    }

    /// The precision in space. Rounding a parameter moves a point as rounding a coordinate as large as the first
    /// derivative would.
    fn precision(&self, tolerance: f64) -> Result<Precision> {
        let size = self.derivatives[0].max(self.derivatives[1]).max(1e-40);
        if tolerance < FINEST * size {
            return Err(Error::too_large(format_args!(
                "the tolerance {tolerance:e} is too fine for doubles; on this patch the least is {:.1e}",
                1.05 * FINEST * size
            )));
        }
        Precision::new(size, 3, tolerance)
    }

    /// The options for the parameters that leave room for the rest within the caller's tolerance in space. If that
    /// tolerance is not too fine, neither is theirs.
    pub(crate) fn parameter_options(&self, options: &CurveOptions) -> Result<CurveOptions> {
        let width = WIDTH_SHARE * self.precision(options.tolerance())?.piece_width();
        Ok(options.inner((width / self.derivatives[1]).min(self.margin / 4.0)))
    }

    /// A point near the image, and its distance from it.
    pub(super) fn at(&self, uv: &[f64]) -> (Vector<3>, f64) {
        let horner = |c: &mut dyn DoubleEndedIterator<Item = Interval>, x: f64| {
            c.rev().reduce(|sum, c| sum * Interval::point(x) + c)
        };
        let value = |rows: &Vec<Vec<Interval>>| {
            horner(&mut rows.iter().filter_map(|row| horner(&mut row.iter().copied(), uv[1])), uv[0])
                .unwrap_or_default()
        };
        let weight = value(&self.parts[3]);
        let sides = [0, 1, 2].map(|axis| value(&self.parts[axis]) / weight);
        (sides.map(Interval::midpoint).into(), sides.iter().map(|side| side.radius()).sum())
    }

    /// The image of an enclosure whose first two coordinates are this map's, made with the parameter options.
    pub(crate) fn carry(&self, curve: &CurveEnclosure, tolerance: f64, budget: &Budget) -> Result<CurveEnclosure> {
        let precision = &self.precision(tolerance)?;
        let too_fine = || {
            Error::too_large(format_args!("the tolerance {tolerance:e} is too fine to evaluate this patch in doubles"))
        };
        let mut boxes = Vec::new();
        for cell in curve.boxes() {
            let (centre, error) = self.at(&[cell[0].midpoint(), cell[1].midpoint()]);
            let radius = self.derivatives[1] * cell[0].radius().hypot(cell[1].radius()) + error + precision.slack;
            boxes.push(centre.iter().map(|&x| Interval::around(x, radius)).collect());
            (4.0 * radius <= tolerance).then_some(()).ok_or_else(too_fine)?;
        }
        let mut image = CurveEnclosure::with_boxes(3, boxes);
        image.has_exact_branches = curve.has_exact_branches;
        for branch in curve.branches() {
            let arcs = &curve.arcs()[branch.arcs()];
            let mut path = PiecePath::new(self.at(arcs[0].start()).0);
            for arc in arcs {
                self.extend(&mut path, arc, precision, budget)?.then_some(()).ok_or_else(too_fine)?;
            }
            // A side of the patch that is collapsed to a point gives a branch in the parameters, but none in space.
            let [lo, hi] = path.hull();
            if path.spread() <= precision.speck() && (hi - lo).norm() <= precision.arc_width() {
                image.push_box(lo.iter().zip(&hi).map(|(&lo, &hi)| Interval::new(lo, hi)).collect());
            } else {
                image.push_branch(path.arcs(3, precision, budget)?, branch.ends());
            }
        }
        Ok(image)
    }

    /// The length of an arc, and a bound on the distance between the image of a stretch of it and its parabola, over
    /// the cube of half the stretch's length.
    pub(super) fn interpolation_error(&self, arc: &FatArc) -> (f64, f64) {
        let chord = arc.start().iter().zip(arc.end()).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
        let (length, curvature) =
            arc.circle().map_or((chord, 0.0), |circle| (circle.radius * circle.angle, circle.radius.recip()));
        let [_, first, second, third] = self.derivatives;
        (length, CUBIC_ERROR * (third + 3.0 * second * curvature + first * curvature * curvature))
    }

    /// Adds the image of an arc to a path, unless doubles are too coarse for that. Each stretch is short enough that
    /// the bounds hold on all of it if it comes near the domain at all.
    fn extend(&self, path: &mut PiecePath<3>, arc: &FatArc, precision: &Precision, budget: &Budget) -> Result<bool> {
        let (length, cubic) = self.interpolation_error(arc);
        let interpolation = |share: f64| cubic * (0.5 * length * share).powi(3);
        let mut count = (2.0 * length / self.margin).ceil().max(1.0);
        while interpolation(count.recip()) > INTERPOLATION_SHARE * precision.piece_width() {
            count = (1.25 * count).ceil();
            path.reserve(count, budget)?;
        }
        let point = |fraction: f64| if fraction < 1.0 { self.at(&arc.at(fraction)) } else { self.at(arc.end()) };
        let (mut from, mut last_error, mut pending) = (0.0, self.at(arc.start()).1, Vec::new());
        for k in 1..=count as usize {
            pending.push(k as f64 / count);
            while let Some(&to) = pending.last() {
                budget.check()?;
                let (via, end) = (point(0.5 * (from + to)), point(to));
                let rounding = LEBESGUE * last_error.max(via.1).max(end.1) + precision.slack;
                let error = safe(self.derivatives[1] * arc.width() + interpolation(to - from) + rounding);
                if path.push_parabola(via.0, end.0, error, precision) {
                    (from, last_error) = (to, end.1);
                    pending.pop();
                } else if pending.len() > MOST_HALVINGS || rounding > 0.3 * precision.piece_width() {
                    return Ok(false);
                } else {
                    path.reserve(1.0, budget)?;
                    pending.push(0.5 * (from + to));
                }
            }
        }
        Ok(true)
    }
}

/// The unit interval with a margin of 2^-`shift`.
fn widened(shift: usize) -> (Rational, Rational) {
    let margin = Rational::from(1) >> shift;
    (-margin.clone(), margin + 1)
}

/// A bound on the Euclidean norm of some polynomials on a cell, over a positive divisor.
fn norm(polys: &[MPoly], cell: &[(Rational, Rational)], divisor: &Rational, budget: &Budget) -> Result<f64> {
    let mut sum = Interval::point(0.0);
    for poly in polys.iter().filter(|poly| !poly.is_zero()) {
        let (lo, hi) = poly.range(cell, budget)?;
        sum = sum + Interval::from_rational(&(hi.max(-lo) / divisor)).square();
    }
    Ok(sum.sqrt().hi)
}

/// A bound on the third derivative of S = P / w from those on the `lower` ones, by Leibniz's rule:
/// `w S''' = P''' - 3 w' S'' - 3 w'' S' - w''' S`. It may be crude, since only its cube root matters.
fn third_derivative(
    parts: &[MPoly],
    lower: [f64; 3],
    least_weight: &Rational,
    shift: usize,
    budget: &Budget,
) -> Result<f64> {
    let derive = |polys: &[MPoly]| polys.iter().flat_map(|p| [0, 1].map(|var| p.derivative(var))).collect::<Vec<_>>();
    let cell = [widened(shift), widened(shift)];
    let (mut numerators, mut weights, mut sum) = (parts[..3].to_vec(), parts[3..].to_vec(), 0.0);
    for (binomial, bound) in [3.0, 3.0, 1.0].into_iter().zip(lower.into_iter().rev()) {
        (numerators, weights) = (derive(&numerators), derive(&weights));
        sum += binomial * norm(&weights, &cell, least_weight, budget)? * bound;
    }
    Ok(safe(sum + norm(&numerators, &cell, least_weight, budget)?))
}

/// The Euclidean norm of each level, over the domain and a margin of 2^-`shift`, and the least absolute value of the
/// weight there. `None` if the weight is not clear of zero.
///
/// The bounds divide by up to the cube of the least weight on a cell. So cells are halved until the weight is steady,
/// within a factor of two, and a margin is too wide if cells of its own size do not achieve that.
fn bounds(
    levels: &[Vec<MPoly>],
    weight: &MPoly,
    shift: usize,
    is_triangle: bool,
    budget: &Budget,
) -> Result<Option<([f64; 3], Rational)>> {
    /// Below this depth cells grow too many, and any weight that is not zero will do.
    const FINEST: usize = 16;
    let margin = Rational::from(1) >> shift;
    let (mut pending, mut largest) = (vec![([widened(shift), widened(shift)], 0)], [0.0f64; 3]);
    let mut least_weight: Option<Rational> = None;
    while let Some((cell, depth)) = pending.pop() {
        if is_triangle && cell[0].0.clone() + &cell[1].0 > margin.clone() * 2 + 1 {
            continue;
        }
        let (lo, hi) = weight.range(&cell, budget)?;
        let (least, most) = if lo > 0 { (lo, hi) } else { (-hi, -lo) };
        let steady = least > 0 && most <= least.clone() * 2;
        if !steady && depth == 2 * shift && depth <= FINEST || least <= 0 && depth == 48 {
            return Ok(None);
        }
        if !steady && depth < FINEST || least <= 0 {
            let (mut lower, mut upper, var) = (cell.clone(), cell, depth % 2);
            upper[var].0 = (lower[var].0.clone() + &lower[var].1) / 2;
            lower[var].1 = upper[var].0.clone();
            pending.extend([(lower, depth + 1), (upper, depth + 1)]);
            continue;
        }
        let mut divisor = least.clone();
        for (level, largest) in levels.iter().zip(&mut largest) {
            (*largest, divisor) = (largest.max(norm(level, &cell, &divisor, budget)?), divisor * &least);
        }
        least_weight = least_weight.into_iter().chain([least]).min();
    }
    Ok(least_weight.map(|least| (largest, least)))
}

#[cfg(test)]
mod tests {
    use super::super::exact::{Shares, distance, distance_to_arc, exact_point, minus, moved, parsed, spaced};
    use super::*;
    use crate::Context;
    use crate::arith::rounding::exact;

    /// A patch by its numerators and its denominator.
    struct Patch(Vec<MPoly>, PatchMap);

    impl Patch {
        fn new(texts: [&str; 4]) -> Self {
            let parts = parsed(2, &texts);
            let map = PatchMap::new(&parts, false, &Context::new().budget()).unwrap();
            Self(parts, map)
        }

        fn at(&self, uv: &[f64]) -> Vec<Rational> {
            let value = |part: &MPoly| part.evaluate(&exact_point(uv), &Context::new().budget()).unwrap();
            self.0[..3].iter().map(|part| value(part) / value(&self.0[3])).collect()
        }
    }

    fn segment(from: f64, to: f64, width: f64) -> FatArc {
        FatArc::from_points([&[from, 0.5], &[0.5 * (from + to), 0.5], &[to, 0.5]], width)
    }

    #[test]
    fn a_point_of_a_patch_whose_terms_cancel_is_within_its_error() {
        let (patch, mut shares) = (Patch::new(["(7x - 5)^6", "(7y - 3)^2", "x", "3"]), Shares::default());
        for u in spaced(0.6, 0.8, 50) {
            let (point, error) = patch.1.at(&[u, 0.4]);
            shares.check(distance(&exact_point(point.as_slice()), &patch.at(&[u, 0.4])), error);
        }
        shares.reached(0.01);
    }

    #[test]
    fn the_image_of_an_arc_is_within_its_bound_of_a_parabola() {
        let bent = FatArc::from_points([&[0.2, 0.5], &[0.25, 0.5125], &[0.3, 0.5]], 0.0);
        let cases = [
            (["x", "y", "x^3", "1"], segment(0.25, 0.75, 0.0), 0.99),
            (["0", "0", "1", "x + 4"], segment(0.0, 0.0625, 0.0), 0.9),
            (["x", "y", "0", "1"], bent, 0.6),
        ];
        for (texts, arc, share) in cases {
            let (patch, mut shares) = (Patch::new(texts), Shares::default());
            let (length, cubic) = patch.1.interpolation_error(&arc);
            let [start, via, end] = [arc.start(), arc.mid(), arc.end()].map(|uv| patch.at(uv));
            let (chord, bulge) = (minus(&end, &start), minus(&minus(&end, &via), &minus(&via, &start)));
            // The error of a cubic is greatest at 1 / sqrt(3) from the middle.
            for t in [-37.0 / 64.0, 37.0 / 64.0] {
                let parabola = moved(&via, &exact(0.5 * t), &moved(&chord, &exact(t), &bulge));
                shares.check(distance(&parabola, &patch.at(&arc.at(0.5 + 0.5 * t))), cubic * (0.5 * length).powi(3));
            }
            shares.reached(share);
        }
    }

    #[test]
    fn the_image_of_all_that_an_arc_holds_is_within_the_widths_in_space() {
        // First the width in the parameters is all of the width in space. Then it is the cubic term.
        for (texts, width, tolerance, share) in
            [(["x", "100y", "0", "1"], 1e-6, 1e-3, 0.99), (["x", "y", "(64x - 33)^3", "4096"], 0.0, 1e-6, 0.9)]
        {
            let (patch, mut shares) = (Patch::new(texts), Shares::default());
            let (mut curve, (from, to)) = (CurveEnclosure::with_boxes(2, Vec::new()), (0.5146, 0.5166));
            curve.push_branch([segment(from, to, width)], Some([crate::BranchEnd::Boundary; 2]));
            let image = patch.1.carry(&curve, tolerance, &Context::new().budget()).unwrap();
            let [arc] = image.arcs() else { panic!("{image:?}") };
            for u in spaced(from, to, 10) {
                shares.check(distance_to_arc(arc, &patch.at(&[u, 0.5 + width])), arc.width());
            }
            shares.reached(share);
        }
    }
}
