//! Subresultants of two polynomials in two variables, by evaluation and interpolation modulo primes.
//!
//! Each coefficient of a subresultant is a determinant of fixed size, so it commutes with reduction and evaluation:
//! no prime and no node gives a wrong value, and a bound on the determinant says how many primes are needed.

use rug::Integer;

use crate::arith::float::scaled_integer;
use crate::arith::{Field, LANES, LaneField, Octet, Residue, Rng, fixed_lane_fields, lift_integers};
use crate::context::Budget;
use crate::poly::lane_poly::{self, Interpolator};
use crate::poly::{MPoly, UPoly, modular};
use crate::{Error, Result};

/// Eight primes above the least one have a product above 2^`FIELD_BITS`.
const LEAST_PRIME: u32 = 247_000_000;
const FIELD_BITS: usize = 223;

/// So many nodes go through the chain together.
const GROUP: usize = 32;

/// A polynomial in y whose coefficients, lowest power first, are polynomials in t.
#[derive(Clone, Debug)]
pub(crate) struct Bivariate(pub(crate) Vec<UPoly>);

impl Bivariate {
    /// `poly(t - shear y, y)`, for a non-zero polynomial in two variables.
    pub(crate) fn sheared(poly: &MPoly, shear: i64, budget: &Budget) -> Result<Self> {
        let (degree, width) = (poly.degree(), poly.degree_in(0) + 1);
        let height = if shear == 0 { poly.degree_in(1) } else { degree } + 1;
        budget.reserve(
            (width * height) as f64 * (poly.height() + 4 * degree as u64 + 256) as f64 / 8.0,
            "a sheared polynomial",
        )?;
        let mut rows = vec![vec![Integer::new(); width]; height];
        for (e, c) in poly.terms() {
            budget.check()?;
            let (i, j) = (e[0] as usize, e[1] as usize);
            let mut term = c.clone();
            for k in 0..if shear == 0 { 0 } else { i } {
                rows[j + k][i - k] += &term;
                term *= -shear * (i - k) as i64;
                term.div_exact_u_mut(k as u32 + 1);
            }
            *if shear == 0 { &mut rows[j][i] } else { &mut rows[j + i][0] } += term;
        }
        let mut rows: Vec<UPoly> = rows.into_iter().map(UPoly::new).collect();
        rows.truncate(rows.iter().rposition(|row| !row.is_zero()).map_or(1, |top| top + 1));
        Ok(Self(rows))
    }

    /// The degree in y.
    pub(crate) fn degree(&self) -> usize {
        self.0.len() - 1
    }

    pub(crate) fn lead(&self) -> &UPoly {
        &self.0[self.degree()]
    }

    /// The degree in t, and the total degree.
    fn degrees(&self) -> (usize, usize) {
        let rows = self.0.iter().enumerate().filter(|(_, row)| !row.is_zero());
        rows.fold((0, 0), |(in_t, total), (j, row)| (in_t.max(row.degree()), total.max(row.degree() + j)))
    }

    /// Log base 2 of a bound on the Euclidean norm of the coefficients in y, for t on the unit circle.
    fn log_norm(&self) -> f64 {
        let top = self.0.iter().map(UPoly::height).max().unwrap_or(0) as i64;
        let size = |row: &UPoly| row.coefficients().iter().map(|c| scaled_integer(c, -top).abs()).sum::<f64>();
        top as f64 + 0.5 * self.0.iter().map(|row| size(row).powi(2)).sum::<f64>().log2() + 1e-6
    }
}

/// The first `count` subresultants in y of two polynomials, the first of degree at least that of the second, and
/// the second of degree at least `count`.
pub(crate) struct Subresultants<'a> {
    f: &'a Bivariate,
    g: &'a Bivariate,
    count: usize,
    /// How many coefficients in t there are, for the coefficient of y^i in subresultant k, by k and then i.
    lengths: Vec<usize>,
}

impl<'a> Subresultants<'a> {
    pub(crate) fn new(f: &'a Bivariate, g: &'a Bivariate, count: usize) -> Self {
        let ((f_in_t, f_total), (g_in_t, g_total)) = (f.degrees(), g.degrees());
        let length = |k: usize, i: usize| {
            let (f_rows, g_rows) = (g.degree() - k, f.degree() - k);
            let by_total =
                (f_rows * f_total + g_rows * g_total).saturating_sub(f_rows * g_rows + (f_rows + g_rows - 1) * k + i);
            by_total.min(f_rows * f_in_t + g_rows * g_in_t) + 1
        };
        Self { f, g, count, lengths: (0..count).flat_map(|k| (0..=k).map(move |i| length(k, i))).collect() }
    }

    /// Refuses a computation that would not fit in memory, and otherwise returns a bound on the coefficients' bits
    /// (Hadamard's, applied on the unit circle).
    pub(crate) fn check_size(&self, budget: &Budget) -> Result<u64> {
        let bits = self.g.degree() as f64 * self.f.log_norm() + self.f.degree() as f64 * self.g.log_norm();
        let total: usize = self.lengths.iter().sum();
        budget.reserve(
            total as f64 * (bits / 3.0 + 96.0),
            format_args!("a resultant of degree {}", self.lengths[0] - 1),
        )?;
        Ok(bits.ceil() as u64)
    }

    /// For each k, the coefficients of subresultant k, lowest power of y first.
    pub(crate) fn exact(&self, budget: &Budget) -> Result<Vec<Vec<UPoly>>> {
        // Two more bits keep every coefficient below a quarter of the modulus.
        let bits = self.check_size(budget)? as usize + 2;
        let (needed, mut fields, mut images) = (bits.div_ceil(FIELD_BITS), fixed_lane_fields(), Vec::new());
        while images.len() < needed {
            budget.progress("computing a resultant", images.len(), needed)?;
            let wanted = if budget.threads() > 1 && self.lengths[0] > 32 { (needed - images.len()).min(16) } else { 1 };
            let next = |_| fields.next().filter(|field| field.prime(LANES - 1) > LEAST_PRIME);
            let Some(fields) = (0..wanted).map(next).collect::<Option<Vec<_>>>() else {
                return Err(Error::too_large("a resultant needs more primes than there are"));
            };
            let found = budget.map(fields, |field| Ok(self.modulo(&field, budget)?.map(|image| (field, image))))?;
            images.extend(found.into_iter().flatten());
        }
        let (mut values, mut lengths) = (lift_integers(&images, budget)?.into_iter(), self.lengths.iter());
        let mut next = || UPoly::new(values.by_ref().take(lengths.next().copied().unwrap_or(0)).collect());
        Ok((0..self.count).map(|k| (0..=k).map(|_| next()).collect()).collect())
    }

    /// A prime, and modulo that the resultant and the leading coefficient of the next subresultant, if asked for.
    pub(crate) fn leading_images(&self, budget: &Budget) -> Result<Option<(Field, [Vec<Residue>; 2])>> {
        let lanes = fixed_lane_fields().next().expect("there are eight primes");
        let field = Field::new(lanes.prime(0).into());
        Ok(self.modulo(&lanes, budget)?.map(|image| {
            let last = if self.count > 1 { self.lengths[0] + self.lengths[1] } else { image.len() };
            let parts = [&image[..self.lengths[0]], &image[last..]].map(|part| {
                let mut part = part.iter().map(|&c| field.unsigned(lanes.value(c).lane(0).into())).collect();
                modular::trim(&mut part);
                part
            });
            (field, parts)
        }))
    }

    /// All the coefficients modulo eight primes, or `None` if one of those or a node is unlucky.
    fn modulo(&self, field: &LaneField, budget: &Budget) -> Result<Option<Vec<Octet>>> {
        let nodes = self.lengths.iter().copied().max().unwrap_or(0);
        // The nodes differ from field to field, so no polynomial vanishes at one of them for every field.
        let first = field.random(&mut Rng::new(field.prime(0).into()));
        let Some(interpolator) = Interpolator::new(field, first, nodes) else { return Ok(None) };
        let reduce = |row| budget.check().map(|()| lane_poly::reduce(field, row));
        let rows = self.f.0.iter().chain(&self.g.0).map(reduce).collect::<Result<Vec<_>>>()?;
        let terms: usize = rows.iter().map(Vec::len).sum();
        let mut numerators = vec![Octet::ZERO; nodes * self.lengths.len()];
        let mut denominators = vec![field.one(); nodes * self.count];
        let mut table = Vec::new();
        for (start, group) in (0..).step_by(GROUP).zip(interpolator.nodes.chunks(GROUP)) {
            let width = group.len();
            budget.spend((width * (40 + 2 * terms + 3 * self.f.0.len() * self.g.0.len())) as u64)?;
            table.resize(width * rows.len(), Octet::ZERO);
            for (index, (row, values)) in rows.iter().zip(table.chunks_exact_mut(width)).enumerate() {
                budget.check_every(16, index + 1)?;
                values.fill(row.last().copied().unwrap_or_default());
                row.iter().rev().skip(1).for_each(|&c| field.multiply_each(values, group, c));
            }
            let (a, b) = table.split_at_mut(width * self.f.0.len());
            let report = |k: usize, coefficients: &[Octet], factor: &[Octet], denominator: &[Octet]| {
                denominators[k * nodes + start..][..width].copy_from_slice(denominator);
                for (i, values) in coefficients.chunks_exact(width).enumerate() {
                    let own = &mut numerators[(k * (k + 1) / 2 + i) * nodes + start..][..width];
                    own.copy_from_slice(values);
                    field.multiply_each(own, factor, Octet::ZERO);
                }
            };
            if !chain(field, width, [a, b], self.count, report, budget)? {
                return Ok(None);
            }
        }
        field.inv_all(&mut denominators).expect("the denominators are products of units");
        let mut image = Vec::with_capacity(self.lengths.iter().sum());
        let owners = (0..self.count).flat_map(|k| (0..=k).map(move |_| k));
        for ((values, &length), k) in numerators.chunks_exact(nodes).zip(&self.lengths).zip(owners) {
            budget.spend((length * length) as u64)?;
            let start = image.len();
            image.extend(&values[..length]);
            field.multiply_each(&mut image[start..], &denominators[k * nodes..], Octet::ZERO);
            interpolator.interpolate(&mut image[start..], budget)?;
        }
        Ok(Some(image))
    }
}

/// Reports each subresultant k below `count` as coefficients, times a factor, over a denominator. Every quantity is a row
/// of values at `width` nodes, and a polynomial is one row after another.
///
/// `a` is at least as long as `b`, whose degree is only formal. Each step lowers that formal degree by one, using two
/// identities of the determinants, where m and n are the degrees:
/// - if b's leading coefficient is zero, S_j(a, b) = lead(a) S_j(a, b shortened);
/// - else, with l = lead(b)^(m-n+1) and c = l a mod b, S_j(a, b) = (-1)^((m-j)(n-j)) S_j(b, c) / l^(n-j-1).
///
/// All nodes and primes must take the same step. False if they cannot, or if `a` loses its degree at one of them.
fn chain(
    field: &LaneField,
    width: usize,
    [mut a, mut b]: [&mut [Octet]; 2],
    count: usize,
    mut report: impl FnMut(usize, &[Octet], &[Octet], &[Octet]),
    budget: &Budget,
) -> Result<bool> {
    let is_unit = |row: &[Octet]| row.iter().all(|value| value.is_unit());
    if !is_unit(&a[a.len() - width..]) {
        return Ok(false);
    }
    let times = |values: &mut [Octet], factors: &[Octet]| field.multiply_each(values, factors, Octet::ZERO);
    let mut rows = [[field.one(); GROUP]; 4];
    let [factor, denominator, product, scale] = rows.each_mut().map(|row| &mut row[..width]);
    let mut negative = [false; 2];
    while b.len() > width {
        budget.check()?;
        let (m, n) = (a.len() / width - 1, b.len() / width - 1);
        let (tail, lead) = b.split_at(n * width);
        if lead.iter().all(|value| value.is_zero()) {
            times(factor, &a[m * width..]);
            scale.copy_from_slice(factor);
            (0..if n <= count { m - n } else { 0 }).for_each(|_| times(scale, &tail[(n - 1) * width..]));
            b = &mut b[..n * width];
        } else if !is_unit(lead) {
            return Ok(false);
        } else {
            for top in (n..=m).rev() {
                budget.check_every(16, top - n + 1)?;
                let (rest, quotient) = a.split_at_mut(top * width);
                let (low, high) = rest.split_at_mut((top - n) * width);
                low.chunks_exact_mut(width).for_each(|x| times(x, lead));
                for (x, y) in high.chunks_exact_mut(width).zip(tail.chunks_exact(width)) {
                    field.cross(x, lead, y, quotient);
                }
                times(product, lead);
            }
            negative[0] ^= m % 2 == 1 && n % 2 == 1;
            negative[1] ^= m % 2 == 0 && n % 2 == 0;
            scale.copy_from_slice(factor);
            (a, b) = (b, &mut a[..n * width]);
        }
        if n <= count {
            if negative[(n - 1) % 2] {
                field.scale(scale, field.neg(field.one()));
            }
            report(n - 1, b, scale, denominator);
        }
        times(denominator, product);
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::Context;
    use crate::arith::Rng;

    fn determinant(mut rows: Vec<Vec<Rational>>) -> Rational {
        let mut result = Rational::from(1);
        for k in 0..rows.len() {
            let Some(pivot) = (k..rows.len()).find(|&i| rows[i][k] != 0) else { return Rational::new() };
            rows.swap(k, pivot);
            result *= rows[k][k].clone() * if pivot == k { 1 } else { -1 };
            let top = rows[k].clone();
            for row in &mut rows[k + 1..] {
                let ratio = row[k].clone() / &top[k];
                row.iter_mut().zip(&top).for_each(|(x, y)| *x -= ratio.clone() * y);
            }
        }
        result
    }

    #[test]
    fn coefficients_that_the_first_primes_divide_do_not_change_a_resultant() {
        let ctx = Context::new();
        for p in fixed_lane_fields().take(2).flat_map(|field| [field.prime(0), field.prime(5)]).map(i64::from) {
            for (first, second) in [(p, 1), (1, p), (p, p)] {
                // The resultant of a y^2 + t and b y + t is a t^2 + b^2 t.
                let (t, zero) = (UPoly::from_i64(&[0, 1]), UPoly::default());
                let f = Bivariate(vec![t.clone(), zero, UPoly::constant(first)]);
                let g = Bivariate(vec![t, UPoly::constant(second)]);
                let found = Subresultants::new(&f, &g, 1).exact(&ctx.budget()).unwrap();
                assert_eq!(found[0][0], UPoly::from_i64(&[0, second * second, first]));
            }
        }
    }

    #[test]
    fn sparse_pairs_match_their_defining_determinants() {
        let (ctx, mut rng) = (Context::new(), Rng::new(12));
        for round in 0..150 {
            let mut pair = [0, 1].map(|_| {
                let poly = &MPoly::random(&mut rng, 2, 5, 1 + round % 5, 40) + &MPoly::variable(2, 1);
                Bivariate::sheared(&poly, (round % 7 / 6) as i64, &ctx.budget()).unwrap()
            });
            pair.sort_by_key(Bivariate::degree);
            let [g, f] = &pair;
            let (p, q, t) = (f.degree(), g.degree(), rng.integer(8));
            for (k, found) in Subresultants::new(f, g, q).exact(&ctx.budget()).unwrap().iter().enumerate() {
                for (i, coefficient) in found.iter().enumerate() {
                    let entry = |poly: &Bivariate, shift: usize, power: usize| {
                        let row = power.checked_sub(shift).and_then(|j| poly.0.get(j));
                        Rational::from(row.map_or(Integer::new(), |row| row.evaluate_homogeneous(&t, Integer::ONE)))
                    };
                    let shifts = (0..q - k).rev().map(|s| (f, s)).chain((0..p - k).rev().map(|s| (g, s)));
                    let row = |(poly, s)| (k + 1..p + q - k).rev().chain([i]).map(|c| entry(poly, s, c)).collect();
                    assert_eq!(
                        coefficient.evaluate_homogeneous(&t, Integer::ONE),
                        determinant(shifts.map(row).collect())
                    );
                }
            }
        }
    }
}
