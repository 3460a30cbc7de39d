//! The global subdivision: every box is empty, holds one piece, or is left as it is when it is small enough.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::circle::{Circle, Piece};
use super::form::{Basis, Form};
use super::jet::{Jets, Verdict};
use super::least_squares::Quadrature;
use super::median::{self, Sphere};
use super::options::{CurveMethod, CurveOptions};
use super::region::{Block, Region};
use super::shell::median_circle;
use crate::arith::Interval;
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Error, Result};

/// The share of the tolerance that a piece may use. The rest is for merging.
pub(super) const PIECE_SHARE: f64 = 0.3;

/// A piece is at most this fraction of its box's radius wide, so that it cannot be taken for another branch.
const SLENDER: f64 = 1.0 / 24.0;

/// A box is left only if arcs fail on parts of it this much smaller, so that boxes stay near singular points.
const PERSISTENCE: f64 = 8.0;

/// The subtrees that threads share. The number is fixed, so that the answer is the same on any number of threads.
const TASKS: usize = 96;

type Cover<const N: usize> = (Vec<Piece<N>>, Vec<Vec<Interval>>);

/// Pieces and boxes that together hold the curve.
pub(super) fn cover<const N: usize>(
    polys: &[MPoly],
    region: &Region<N>,
    options: &CurveOptions,
    budget: &Budget,
) -> Result<Cover<N>> {
    let basis = &Basis::new(polys)?;
    let quadrature =
        (options.method() == CurveMethod::LeastSquares).then(|| Quadrature::new(basis, budget)).transpose()?;
    let counts = [AtomicUsize::new(0), AtomicUsize::new(0)];
    let shared = &Shared { basis, region, options, quadrature, counts, budget };
    let mut top = Worker::new(shared);
    let mut open = std::collections::VecDeque::from([basis.expand(region.root(), budget)?]);
    while open.len() < TASKS
        && open.front().is_some_and(|form| diameter(&form.block) > region.tolerance)
        && let Some(mut form) = open.pop_front()
    {
        if !top.settle(&mut form)? {
            let mut lower = form.clone();
            basis.split(&mut form, &mut lower);
            open.extend([lower, form]);
        }
    }
    let parts = budget.map(open.into(), |form| Worker::new(shared).explore(form))?;
    top.found.0.reserve_exact(parts.iter().map(|part| part.0.len()).sum());
    for (pieces, boxes) in parts {
        top.found.0.extend(pieces);
        top.found.1.extend(boxes);
    }
    Ok(top.found)
}

fn diameter<const N: usize>(block: &Block<N>) -> f64 {
    2.0001 * block.radii.norm()
}

struct Shared<'a, const N: usize> {
    basis: &'a Basis<'a>,
    region: &'a Region<N>,
    options: &'a CurveOptions,
    quadrature: Option<Quadrature<N>>,
    /// The pieces and the boxes so far, on all threads.
    counts: [AtomicUsize; 2],
    budget: &'a Budget<'a>,
}

struct Worker<'a, const N: usize> {
    shared: &'a Shared<'a, N>,
    jets: Jets<N>,
    spheres: Vec<Sphere<N>>,
    found: Cover<N>,
}

impl<'a, const N: usize> Worker<'a, N> {
    fn new(shared: &'a Shared<'a, N>) -> Self {
        Self { shared, jets: Jets::new(), spheres: Vec::new(), found: Default::default() }
    }

    fn explore(mut self, form: Form<N>) -> Result<Cover<N>> {
        let Shared { basis, region, .. } = self.shared;
        let (mut stack, mut height) = (vec![form], 1);
        // The first box on the way down that is within the tolerance, with the stack and the pieces before it.
        let mut small: Option<(Block<N>, usize, usize)> = None;
        while height > 0 {
            let (form, size) = (&mut stack[height - 1], region.tolerance);
            small = small.filter(|small| height > small.1);
            if small.is_none() && diameter(&form.block) <= size {
                small = Some((form.block, height - 1, self.found.0.len()));
            }
            if self.settle(form)? {
                height -= 1;
            } else if let Some((block, below, pieces)) = small.filter(|_| PERSISTENCE * diameter(&form.block) <= size) {
                self.found.0.truncate(pieces);
                self.leave(&block)?;
                height = below;
            } else {
                if height == stack.len() {
                    stack.push(stack[0].clone());
                }
                let (lower, upper) = stack.split_at_mut(height);
                basis.split(&mut lower[height - 1], &mut upper[0]);
                height += 1;
            }
        }
        Ok(self.found)
    }

    fn leave(&mut self, block: &Block<N>) -> Result<()> {
        let Shared { region, options, counts, .. } = self.shared;
        if counts[1].fetch_add(1, Relaxed) >= options.box_limit() {
            return Err(Error::too_large(format_args!(
                "more than {} boxes hold no arc: the solutions are a surface, or the equations touch along a curve",
                options.box_limit()
            )));
        }
        let [lo, hi] = region.part(block);
        self.found.1.push((0..region.dimension).map(|var| Interval::new(lo[var], hi[var])).collect());
        Ok(())
    }

    /// Whether the box is empty or has got its piece.
    fn settle(&mut self, form: &mut Form<N>) -> Result<bool> {
        let Shared { basis, region, budget, counts, .. } = self.shared;
        budget.check()?;
        if basis.excludes(form) || region.misses(&form.block) {
            return Ok(true);
        }
        let mut verdict = self.jets.assess(basis, form);
        let wanted = ((PIECE_SHARE * region.tolerance - region.slack) / self.jets.unit).min(SLENDER);
        if verdict != Verdict::Empty && self.jets.noise > 0.1 * wanted && basis.is_worn(form) {
            *form = basis.expand(form.block, budget)?;
            verdict = if basis.excludes(form) { Verdict::Empty } else { self.jets.assess(basis, form) };
        }
        if verdict != Verdict::Regular || self.jets.least_thickness() > wanted {
            return Ok(verdict == Verdict::Empty);
        }
        let Some((local, width)) = self.median().filter(|(_, width)| *width <= wanted) else { return Ok(false) };
        // Whatever is near the box is within this distance of the origin, and so within 60 degrees on the circle.
        let (reach, unit) = (local.origin.norm() + self.jets.radii.norm() + width, self.jets.unit);
        if reach * local.bend.norm() > 0.99 {
            return Ok(false);
        }
        let circle = Circle { origin: form.block.centre + local.origin * unit, bend: local.bend / unit, ..local };
        let (width, limit) = (width * unit + region.slack, 1.16 * reach * unit);
        if let Some(range) = region.clip(&circle, &form.block, width, [-limit, limit]) {
            self.found.0.push(Piece { circle, range, width });
            if self.found.0.len().is_multiple_of(256) {
                let count = counts[0].fetch_add(256, Relaxed);
                budget.reserve(count as f64 * 4.0 * size_of::<Piece<N>>() as f64, "the pieces of a curve")?;
                budget.progress("enclosing the curve", count, 0)?;
            }
        }
        Ok(true)
    }

    fn median(&mut self) -> Option<(Circle<N>, f64)> {
        let Shared { basis, options, quadrature, .. } = self.shared;
        match (options.method(), quadrature) {
            (_, Some(quadrature)) => quadrature.fit(&self.jets, options.normalization(), &mut self.spheres)?,
            (CurveMethod::Interpolation, _) => median::interpolation(basis, &self.jets, &mut self.spheres)?,
            _ => median::taylor(&self.jets, &mut self.spheres),
        }
        median_circle(&self.jets, &mut self.spheres)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fat_arcs::Normalization;
    use crate::fat_arcs::circle::Vector;
    use crate::{Context, Polynomial};

    /// The thesis's polynomials (2.17).
    const THESIS: [&str; 3] = [
        "x^4 + x^3*y^2 + 2x^2*y - 6x*y + y^4 - 8y^2 - 12y",
        "-x^3 - x^2*y + x*y - y^3 + y^2 - 2y",
        "-4x^3 - 5x^2 + 2y",
    ];

    /// The slope of the width against the size of a box around a point of the curve, on logarithmic scales.
    fn order<const N: usize>(texts: &[&str], centre: [f64; N], options: CurveOptions) -> f64 {
        let (ctx, names) = (Context::new(), &["x", "y", "z"][..N]);
        let polys: Vec<MPoly> =
            texts.iter().map(|text| Polynomial::parse(text, names).unwrap().numerator().clone()).collect();
        let (basis, budget) = (&Basis::new(&polys).unwrap(), &ctx.budget());
        let region = &Region::new(&vec![((-1).into(), 1.into()); N], &[], 1.0).unwrap();
        let quadrature =
            (options.method() == CurveMethod::LeastSquares).then(|| Quadrature::new(basis, budget).unwrap());
        let shared = Shared { basis, region, options: &options, quadrature, counts: Default::default(), budget };
        let width = |radius: f64| {
            let mut worker = Worker::new(&shared);
            let form = basis.expand(Block { centre: centre.into(), radii: Vector::repeat(radius) }, budget).unwrap();
            assert_eq!(worker.jets.assess(basis, &form), Verdict::Regular);
            worker.median().unwrap().1 * radius
        };
        (width(1e-2) / width(1e-4)).log10() / 2.0
    }

    #[test]
    fn widths_shrink_with_the_third_power_of_the_box() {
        let methods = [CurveMethod::Taylor, CurveMethod::LeastSquares, CurveMethod::Interpolation];
        for (method, &normalization) in methods.iter().flat_map(|&m| Normalization::ALL.iter().map(move |n| (m, n))) {
            let options = CurveOptions::new(1.0).with_method(method).with_normalization(normalization);
            for text in THESIS {
                let order = order(&[text], [0.0; 2], options.clone());
                assert!(order > 2.9, "{method} {normalization} {text}: {order}");
            }
            if method != CurveMethod::Interpolation {
                let order = order(&["y^2 + 2x - y*z + x^3", "z + x^2 - 3x*y + y^2"], [0.0; 3], options);
                assert!(order > 2.9, "{method} {normalization} in space: {order}");
            }
        }
    }
}
