//! Subresultants of two polynomials in two variables, by evaluation and interpolation modulo primes.
//!
//! Each coefficient of a subresultant is a determinant of fixed size, so it commutes with reduction and evaluation:
//! no prime and no node is unlucky, and a bound on the determinant says when remaindering is complete.

use rug::Integer;

use crate::Result;
use crate::arith::float::scaled_integer;
use crate::arith::{Crt, Field, Primes, Residue};
use crate::context::Budget;
use crate::poly::modular::{self, Interpolator};
use crate::poly::{MPoly, UPoly};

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
            total as f64 * (bits / 8.0 + 32.0),
            format_args!("a resultant of degree {}", self.lengths[0] - 1),
        )?;
        Ok(bits.ceil() as u64)
    }

    /// For each k, the coefficients of subresultant k, lowest power of y first.
    pub(crate) fn exact(&self, budget: &Budget) -> Result<Vec<Vec<UPoly>>> {
        let bits = self.check_size(budget)?;
        let (mut crt, mut primes) = (Crt::new(self.lengths.iter().sum()), Primes::fixed());
        while !crt.covers(bits) {
            let done = crt.modulus().significant_bits() as usize;
            budget.progress("computing a resultant", done, bits as usize + 2)?;
            let wanted = if budget.threads() > 1 && self.lengths[0] > 32 {
                (bits as usize + 2 - done).div_ceil(62).min(64)
            } else {
                1
            };
            let fields = primes.by_ref().take(wanted).collect();
            for (field, image) in budget.map(fields, |field: Field| Ok((field, self.modulo(&field, budget)?)))? {
                if let Some(image) = image {
                    budget.spend((image.len() * (30 + done / 32)) as u64)?;
                    crt.push(&field, &image);
                }
            }
        }
        let (mut values, mut lengths) = (crt.into_values().into_iter(), self.lengths.iter());
        let mut next = || UPoly::new(values.by_ref().take(lengths.next().copied().unwrap_or(0)).collect());
        Ok((0..self.count).map(|k| (0..=k).map(|_| next()).collect()).collect())
    }

    /// The resultant and the leading coefficient of the next subresultant, if asked for, modulo a prime.
    pub(crate) fn leading_images(&self, field: &Field, budget: &Budget) -> Result<Option<[Vec<Residue>; 2]>> {
        Ok(self.modulo(field, budget)?.map(|image| {
            let last = if self.count > 1 { self.lengths[0] + self.lengths[1] } else { image.len() };
            [&image[..self.lengths[0]], &image[last..]].map(|part| {
                let mut part = part.to_vec();
                modular::trim(&mut part);
                part
            })
        }))
    }

    /// All the coefficients modulo a prime, or `None` if the first polynomial loses its degree at a node.
    fn modulo(&self, field: &Field, budget: &Budget) -> Result<Option<Vec<Residue>>> {
        let nodes = self.lengths.iter().copied().max().unwrap_or(0);
        // The nodes differ from prime to prime, so no polynomial vanishes at one of them for every prime.
        let interpolator = Interpolator::new(
            field,
            field.unsigned(field.prime() / 7 * 3 + (field.prime() & 0xffff_ffff).pow(2) % 1_000_003),
            nodes,
        );
        let mut table = vec![Residue::ZERO; nodes * (self.f.0.len() + self.g.0.len())];
        for (row, values) in self.f.0.iter().chain(&self.g.0).zip(table.chunks_exact_mut(nodes)) {
            budget.spend((2 * nodes * row.coefficients().len()) as u64)?;
            for (step, c) in row.coefficients().iter().rev().map(|c| field.integer(c)).enumerate() {
                if step == 0 {
                    values.fill(c);
                } else {
                    values.iter_mut().zip(interpolator.nodes()).for_each(|(v, &t)| *v = field.add(field.mul(*v, t), c));
                }
            }
        }
        let mut numerators = vec![Residue::ZERO; nodes * self.lengths.len()];
        let mut denominators = vec![field.one(); nodes * self.count];
        let mut pair = vec![Residue::ZERO; self.f.0.len() + self.g.0.len()];
        for node in 0..nodes {
            budget.spend((40 + 3 * self.f.0.len() * self.g.0.len()) as u64)?;
            pair.iter_mut().zip(table[node..].iter().step_by(nodes)).for_each(|(c, &value)| *c = value);
            let (a, b) = pair.split_at_mut(self.f.0.len());
            if a[a.len() - 1].is_zero() {
                return Ok(None);
            }
            chain(field, a, b, self.count, |k, coefficients, factor, denominator| {
                denominators[k * nodes + node] = denominator;
                for (i, &c) in coefficients.iter().enumerate() {
                    numerators[(k * (k + 1) / 2 + i) * nodes + node] = field.mul(c, factor);
                }
            });
        }
        field.inv_all(&mut denominators);
        let mut image = Vec::with_capacity(self.lengths.iter().sum());
        let owners = (0..self.count).flat_map(|k| (0..=k).map(move |_| k));
        for ((values, &length), k) in numerators.chunks_exact(nodes).zip(&self.lengths).zip(owners) {
            budget.spend((2 * length * length) as u64)?;
            let start = image.len();
            image.extend(values[..length].iter().zip(&denominators[k * nodes..]).map(|(&v, &d)| field.mul(v, d)));
            interpolator.interpolate(&mut image[start..]);
        }
        Ok(Some(image))
    }
}

/// Reports each subresultant k below `count` as coefficients, times a factor, over a non-zero denominator.
///
/// `a` has a non-zero leading coefficient and is at least as long as `b`, whose degree is only formal. Each step
/// lowers that formal degree by one, using two identities of the determinants, where m and n are the degrees:
/// - if b's leading coefficient is zero, S_j(a, b) = lead(a) S_j(a, b shortened);
/// - else, with l = lead(b)^(m-n+1) and c = l a mod b, S_j(a, b) = (-1)^((m-j)(n-j)) S_j(b, c) / l^(n-j-1).
fn chain<'a>(
    field: &Field,
    mut a: &'a mut [Residue],
    mut b: &'a mut [Residue],
    count: usize,
    mut report: impl FnMut(usize, &[Residue], Residue, Residue),
) {
    let (mut factor, mut denominator, mut product) = (field.one(), field.one(), field.one());
    let mut negative = [false; 2];
    while b.len() > 1 {
        let (m, n) = (a.len() - 1, b.len() - 1);
        let (lead, mut power, mut own) = (b[n], field.one(), field.one());
        if lead.is_zero() {
            factor = field.mul(factor, a[m]);
            own = field.pow(b[n - 1], (m - n) as u64);
            b = &mut b[..n];
        } else {
            for top in (n..=m).rev() {
                let quotient = field.neg(a[top]);
                let (low, high) = a[..top].split_at_mut(top - n);
                modular::scale(field, low, lead);
                high.iter_mut().zip(&*b).for_each(|(x, &y)| *x = field.mul_add_mul(*x, lead, y, quotient));
                power = field.mul(power, lead);
            }
            negative[0] ^= m % 2 == 1 && n % 2 == 1;
            negative[1] ^= m % 2 == 0 && n % 2 == 0;
            (a, b) = (b, &mut a[..n]);
        }
        if n <= count {
            let scale = field.mul(factor, own);
            report(n - 1, b, if negative[(n - 1) % 2] { field.neg(scale) } else { scale }, denominator);
        }
        product = field.mul(product, power);
        denominator = field.mul(denominator, product);
    }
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
