//! The tensor-product Bernstein form of a square system on a box, in doubles with an error bound.

use rug::Rational;
use smallvec::{SmallVec, smallvec};

use super::rounded::{CoefficientRange, measure, round_exact};
use crate::Result;
use crate::arith::Interval;
use crate::arith::rounding::sum_error;
use crate::arith::simd::vectorized;
use crate::context::Budget;
use crate::poly::MPoly;

/// What all forms of one system share. Functions of a box are in the variables u, which run from -1 to 1 on it.
pub(crate) struct BoxLattice {
    /// The degree in each variable, at least 1. The last variable's index changes fastest.
    degrees: Vec<usize>,
    /// For each variable, each basis function's value and first two derivatives at u = 0.
    centre: Vec<Vec<[f64; 3]>>,
    len: usize,
}

impl BoxLattice {
    pub(crate) fn new(polys: &[&MPoly], budget: &Budget) -> Result<Self> {
        let n = polys.len();
        let degrees: Vec<usize> = (0..n).map(|var| polys.iter().fold(1, |d, p| d.max(p.degree_in(var)))).collect();
        let raised: f64 = degrees.iter().map(|&d| d as f64 + 2.0).product();
        budget.reserve(raised * 40.0 * n as f64, "the Bernstein form on a box")?;
        let at_centre = |&d: &usize| {
            let mut values = vec![1.0];
            for _ in 0..d {
                budget.check()?;
                values.push(0.0);
                (1..values.len()).rev().for_each(|j| values[j] = 0.5 * (values[j] + values[j - 1]));
                values[0] *= 0.5;
            }
            let slopes = (0..=d).map(|j| 2.0 * j as f64 - d as f64);
            Ok(slopes.zip(values).map(|(s, value)| [value, value * s, value * (s * s - d as f64)]).collect())
        };
        let centre = degrees.iter().map(at_centre).collect::<Result<_>>()?;
        Ok(Self { len: degrees.iter().map(|d| d + 1).product(), degrees, centre })
    }

    /// The number of coefficients of each polynomial.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The distance between coefficients of one polynomial that are neighbours along `var`.
    fn stride(&self, var: usize) -> usize {
        self.degrees[var + 1..].iter().map(|d| d + 1).product()
    }
}

/// The Bernstein coefficients of a square system, each polynomial scaled by a power of two.
#[derive(Default)]
pub(crate) struct BoxForm {
    /// For each place of the lattice, the coefficient of each polynomial.
    coefficients: Vec<f64>,
    ranges: Vec<CoefficientRange>,
}

/// Scratch for [`BoxForm::derivatives`] and [`BoxForm::range_of_combinations`].
#[derive(Default)]
pub(crate) struct BoxScratch([Vec<f64>; 5]);

impl BoxForm {
    /// Converts exactly and then rounds; see [`round_exact`] for `scales`.
    pub(crate) fn new(
        lattice: &BoxLattice,
        polys: &[&MPoly],
        bounds: &[(Rational, Rational)],
        scales: &mut Vec<i64>,
        budget: &Budget,
    ) -> Result<Self> {
        let (coefficients, ranges) = round_exact(polys, lattice.len, scales, |p| {
            super::tensor::coefficients(p, &lattice.degrees, bounds, budget)
        })?;
        Ok(Self { coefficients, ranges })
    }

    pub(crate) fn ranges(&self) -> &[CoefficientRange] {
        &self.ranges
    }

    /// Cuts the box across `var` at the fraction `t` of its width, which may be off by one rounding. `self` becomes
    /// the upper part and `lower` the other.
    pub(crate) fn cut(
        &mut self,
        lattice: &BoxLattice,
        var: usize,
        t: f64,
        lower: &mut Self,
        budget: &Budget,
    ) -> Result<()> {
        let (d, inner) = (lattice.degrees[var], lattice.stride(var) * self.ranges.len());
        lower.coefficients.resize(self.coefficients.len(), 0.0);
        let blocks = self.coefficients.chunks_exact_mut(inner * (d + 1));
        for (block, copy) in blocks.zip(lower.coefficients.chunks_exact_mut(inner * (d + 1))) {
            for (level, row) in copy.chunks_exact_mut(inner).enumerate() {
                if d > 8 || inner > 256 {
                    budget.check()?;
                }
                row.copy_from_slice(&block[..inner]);
                for j in 0..d - level {
                    let (near, far) = block[j * inner..][..2 * inner].split_at_mut(inner);
                    near.iter_mut().zip(far).for_each(|(a, b)| *a = (1.0 - t) * *a + t * *b);
                }
            }
        }
        // Each level is a convex combination with three roundings, and the error of t moves it by two more units.
        self.ranges.iter_mut().for_each(|range| range.add_roundings(5 * d));
        lower.ranges.clone_from(&self.ranges);
        measure(&self.coefficients, &mut self.ranges);
        measure(&lower.coefficients, &mut lower.ranges);
        Ok(())
    }

    /// Approximates at the centre each polynomial's gradient (n entries) and Hessian (n by n) in the variables u, and
    /// returns its value.
    pub(crate) fn derivatives(
        &self,
        lattice: &BoxLattice,
        gradients: &mut Vec<f64>,
        hessians: &mut Vec<f64>,
        BoxScratch([blocks, next, ..]): &mut BoxScratch,
    ) -> SmallVec<[f64; 6]> {
        let n = self.ranges.len();
        // Each block has been differentiated by the variables of its tag and evaluated in all before `var`.
        let mut tags: SmallVec<[(usize, [usize; 2]); 32]> = smallvec![(0, [0; 2])];
        blocks.clone_from(&self.coefficients);
        for var in 0..n {
            let inner = lattice.stride(var) * n;
            next.clear();
            let sources = blocks.chunks_exact(inner * (lattice.degrees[var] + 1));
            for ((order, mut tag), block) in std::mem::take(&mut tags).into_iter().zip(sources) {
                tag[order..].fill(var);
                for more in 0..=2 - order {
                    let start = next.len();
                    next.resize(start + inner, 0.0);
                    for (row, weights) in block.chunks_exact(inner).zip(&lattice.centre[var]) {
                        next[start..].iter_mut().zip(row).for_each(|(sum, c)| *sum += weights[more] * c);
                    }
                    tags.push((order + more, tag));
                }
            }
            std::mem::swap(blocks, next);
        }
        gradients.resize(n * n, 0.0);
        hessians.resize(n * n * n, 0.0);
        for ((order, [p, q]), values) in tags.into_iter().zip(blocks.chunks_exact(n)) {
            for (i, &value) in values.iter().enumerate() {
                match order {
                    0 => {}
                    1 => gradients[i * n + p] = value,
                    _ => (hessians[(i * n + p) * n + q], hessians[(i * n + q) * n + p]) = (value, value),
                }
            }
        }
        blocks[..n].into()
    }

    /// For each i, encloses the values on the box of f_i plus the sum over k of
    ///
    /// u_k (sum over j of `multipliers[(k n + j) n + i]` f_j) - b u_k - a u_k^2, with (b, a) = `parabolas[k n + i]`,
    ///
    /// by its Bernstein coefficients of one degree more. Each of `parabolas` may be off by three roundings.
    pub(crate) fn range_of_combinations(
        &self,
        lattice: &BoxLattice,
        multipliers: &[f64],
        parabolas: &[(f64, f64)],
        scratch: &mut BoxScratch,
        budget: &Budget,
    ) -> Result<SmallVec<[Interval; 6]>> {
        let n = self.ranges.len();
        macro_rules! specialised {
            ($n:literal) => {
                vectorized(
                    #[inline(always)]
                    || self.combine::<$n>(lattice, multipliers, parabolas, scratch, budget),
                )
            };
        }
        match n {
            2 => specialised!(2),
            3 => specialised!(3),
            4 => specialised!(4),
            6 => specialised!(6),
            _ => specialised!(0),
        }?;
        let mut ranges = SmallVec::<[_; 6]>::from_slice(&self.ranges);
        measure(&scratch.0[0], &mut ranges);
        let enclose = |(i, range): (usize, &CoefficientRange)| {
            // `size` bounds every intermediate value. A pass rounds the sum at most 8 times and the copy of f 4 times;
            // a multiplier's product adds n roundings and a parabola 9, each on its own share of the size.
            let (mut size, mut inherited) = (self.ranges[i].magnitude(), self.ranges[i].error);
            for (weight, source) in multipliers[i..].iter().step_by(n).zip(self.ranges.iter().cycle()) {
                size += weight.abs() * source.magnitude();
                inherited += weight.abs() * source.error;
            }
            size += parabolas[i..].iter().step_by(n).map(|(b, a)| b.abs() + a.abs()).sum::<f64>();
            let error = sum_error(inherited, 16 * n + 16, size);
            if size < 1e280 { Interval::outward(range.least - error, range.most + error) } else { Interval::ENTIRE }
        };
        Ok(ranges.iter().enumerate().map(enclose).collect())
    }

    /// Raises the degree in one variable after another, adding that variable's terms. The result is in `scratch.0[0]`.
    #[inline(always)]
    fn combine<const N: usize>(
        &self,
        lattice: &BoxLattice,
        multipliers: &[f64],
        parabolas: &[(f64, f64)],
        BoxScratch([sum, system, product, raised, shift]): &mut BoxScratch,
        budget: &Budget,
    ) -> Result<()> {
        let n = if N > 0 { N } else { self.ranges.len() };
        sum.clone_from(&self.coefficients);
        system.clone_from(&self.coefficients);
        shift.resize(n, 0.0);
        for (var, &d) in lattice.degrees.iter().enumerate() {
            let (inner, top) = (lattice.stride(var) * n, (d + 1) as f64);
            product.resize(system.len(), 0.0);
            let weights = &multipliers[var * n * n..][..n * n];
            for (products, values) in product.chunks_mut(n << 12).zip(system.chunks(n << 12)) {
                budget.check()?;
                for (out, f) in products.chunks_exact_mut(n).zip(values.chunks_exact(n)) {
                    (0..n).for_each(|i| out[i] = (1..n).fold(weights[i] * f[0], |x, j| x + weights[j * n + i] * f[j]));
                }
            }
            raised.resize(sum.len() / (d + 1) * (d + 2), 0.0);
            // Row j of the raised form has the share j / (d + 1) of row j - 1, where u counts as 1, and the rest of
            // row j, where it counts as -1.
            let rows =
                |j: usize| (j.saturating_sub(1) * inner, j.min(d) * inner, j as f64 / top, (top - j as f64) / top);
            for j in 0..=d + 1 {
                budget.check()?;
                let ((before, after, p, q), s) = (rows(j), 2.0 * j as f64 - top);
                for (shift, (b, a)) in shift.iter_mut().zip(&parabolas[var * n..]) {
                    *shift = b * (s / top) + a * ((s * s - top) / (top * d as f64));
                }
                let sources = sum.chunks_exact(inner * (d + 1)).zip(product.chunks_exact(inner * (d + 1)));
                for (out, (f, g)) in raised.chunks_exact_mut(inner * (d + 2)).zip(sources) {
                    let out = &mut out[j * inner..][..inner];
                    let (f0, g0, f1, g1) =
                        (&f[before..][..inner], &g[before..][..inner], &f[after..][..inner], &g[after..][..inner]);
                    (0..inner).for_each(|x| out[x] = p * (f0[x] + g0[x]) + q * (f1[x] - g1[x]));
                    out.chunks_exact_mut(n).for_each(|point| (0..n).for_each(|i| point[i] -= shift[i]));
                }
            }
            std::mem::swap(sum, raised);
            if var + 1 < n {
                raised.resize(sum.len(), 0.0);
                for (j, (before, after, p, q)) in (0..=d + 1).map(rows).enumerate() {
                    for (out, f) in raised.chunks_exact_mut(inner * (d + 2)).zip(system.chunks_exact(inner * (d + 1))) {
                        let pairs = f[before..][..inner].iter().zip(&f[after..][..inner]);
                        out[j * inner..][..inner].iter_mut().zip(pairs).for_each(|(x, (a, b))| *x = p * a + q * b);
                    }
                }
                std::mem::swap(system, raised);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::arith::rounding::{exact, is_within};
    use crate::arith::{DoubleDouble, Rng};

    #[test]
    fn cuts_and_combinations_stay_within_their_error_bounds() {
        let (ctx, mut rng, mut scratch) = (Context::new(), Rng::new(6), BoxScratch::default());
        let budget = ctx.budget();
        for n in 1..=5 {
            let polys: Vec<MPoly> = (0..n).map(|_| MPoly::random(&mut rng, n, 7 / n as u64, 12, 70)).collect();
            let polys: Vec<&MPoly> = polys.iter().collect();
            let (lattice, mut scales) = (BoxLattice::new(&polys, &budget).unwrap(), Vec::new());
            let mut bounds = vec![(Rational::from((-2, 3)), Rational::from((5, 7))); n];
            let mut form = BoxForm::new(&lattice, &polys, &bounds, &mut scales, &budget).unwrap();
            for _ in 0..12 {
                let (var, share, mut lower) = (rng.below(n as u64) as usize, 1 + rng.below(10), BoxForm::default());
                form.cut(&lattice, var, share as f64 / 11.0, &mut lower, &budget).unwrap();
                let (lo, hi) = &mut bounds[var];
                let at = (hi.clone() - &*lo) * Rational::from((share, 11)) + &*lo;
                if rng.below(2) == 0 {
                    *lo = at;
                } else {
                    (form, *hi) = (lower, at);
                }
                for (i, poly) in polys.iter().enumerate() {
                    let (values, denominator) =
                        crate::bernstein::tensor::coefficients(poly, &lattice.degrees, &bounds, &budget).unwrap();
                    for (value, &c) in values.iter().zip(form.coefficients[i..].iter().step_by(n)) {
                        let value = Rational::from((value, &denominator)) << scales[i] as i32;
                        assert!((value - exact(c)).abs() <= form.ranges[i].error);
                    }
                }
                // Corners are where the Bernstein bound is attained, and so where a missing error would show.
                let u: Vec<f64> = (0..n).map(|_| [-1.0, 1.0, -1.0, 1.0, 0.25][rng.below(5) as usize]).collect();
                let place =
                    |((lo, hi), &u): (&(Rational, Rational), &f64)| (hi.clone() - lo) * exact(0.5 + 0.5 * u) + lo;
                let x: Vec<Rational> = bounds.iter().zip(&u).map(place).collect();
                let f: Vec<Rational> = polys.iter().zip(&scales).map(|(p, &s)| p.value_at(&x) << s as i32).collect();
                let mut draw = || rng.below(2001) as f64 / 999.0 - 1.0;
                let multipliers: Vec<f64> = (0..n * n * n).map(|_| draw()).collect();
                let parabolas: Vec<_> = (0..n * n).map(|_| (draw() / 64.0, draw() / 64.0)).collect();
                let ranges = form.range_of_combinations(&lattice, &multipliers, &parabolas, &mut scratch, &budget);
                for (i, range) in ranges.unwrap().into_iter().enumerate() {
                    let term = |k: usize| {
                        let sum: Rational = (0..n).map(|j| exact(multipliers[(k * n + j) * n + i]) * &f[j]).sum();
                        let (b, a) = parabolas[k * n + i];
                        (sum - exact(b) - exact(a) * exact(u[k])) * exact(u[k])
                    };
                    let value = (0..n).map(term).sum::<Rational>() + &f[i];
                    assert!(range.lo <= value && value <= range.hi);
                }
            }
        }
    }

    /// A form of degree 1 in one variable, with its lattice.
    fn segment(ends: [f64; 2], error: f64, budget: &Budget) -> (BoxLattice, BoxForm) {
        let mut form =
            BoxForm { coefficients: ends.to_vec(), ranges: vec![CoefficientRange { error, ..Default::default() }] };
        measure(&form.coefficients, &mut form.ranges);
        (BoxLattice::new(&[&MPoly::variable(1, 0)], budget).unwrap(), form)
    }

    #[test]
    fn one_cut_of_exact_coefficients_is_within_its_own_bound() {
        let (ctx, mut rng) = (Context::new(), Rng::new(7));
        for _ in 0..300 {
            let [a, b] = [0; 2].map(|_| DoubleDouble::random(&mut rng, 0).hi);
            let ((lattice, mut form), share) = (segment([a, b], 0.0, &ctx.budget()), 1 + rng.below(10));
            form.cut(&lattice, 0, share as f64 / 11.0, &mut BoxForm::default(), &ctx.budget()).unwrap();
            let truth = (exact(b) - exact(a)) * Rational::from((share, 11)) + exact(a);
            assert!(is_within(form.coefficients[0], form.ranges[0].error, &truth));
        }
    }

    #[test]
    fn a_combination_that_cancels_at_a_corner_is_enclosed() {
        let (ctx, mut rng, mut scratch) = (Context::new(), Rng::new(8), BoxScratch::default());
        for round in 0..300 {
            let [start, end, multiplier, slope] = [0; 4].map(|_| DoubleDouble::random(&mut rng, 0).hi);
            let (error, bend) = ([0.0, 1e-9][round % 2], end * (1.0 + multiplier) - slope);
            let (lattice, form) = segment([start, end], error, &ctx.budget());
            let ranges =
                form.range_of_combinations(&lattice, &[multiplier], &[(slope, bend)], &mut scratch, &ctx.budget());
            let value = (exact(end) + exact(error)) * (exact(multiplier) + 1u32) - exact(slope) - exact(bend);
            assert!(ranges.unwrap().iter().all(|range| range.lo <= value && value <= range.hi));
        }
    }
}
