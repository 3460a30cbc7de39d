//! From residues in [`LaneField`]s to fractions with one denominator.
//!
//! A value is accepted once it is well shorter than the modulus. That is only evidence, so callers prove the result.

use rug::{Assign, Integer};

use super::float::bits;
use super::{LANES, LaneField, Octet};
use crate::Result;
use crate::context::Budget;

/// Bits by which an accepted value is shorter than the modulus.
const SLACK: i64 = 32;

/// Rebuilds a vector of fractions, in order. Each is first multiplied by the denominators before it, so that the
/// modulus need only cover its numerator and what is new in its denominator.
pub(crate) struct Lifting {
    images: Vec<(LaneField, Vec<Octet>)>,
    /// The numerators so far, each over the denominator as it was then.
    numerators: Vec<Integer>,
    /// At which value the denominator grew, and by what factor.
    growth: Vec<(usize, Integer)>,
    denominator: Integer,
}

impl Lifting {
    pub(crate) fn new() -> Self {
        Self { images: Vec::new(), numerators: Vec::new(), growth: Vec::new(), denominator: Integer::from(1) }
    }

    pub(crate) fn push(&mut self, field: LaneField, values: Vec<Octet>) {
        self.images.push((field, values));
    }

    /// The number of fields taken in.
    pub(crate) fn len(&self) -> usize {
        self.images.len()
    }

    /// The numerators and their positive denominator, if the primes so far suffice. None of them divides the
    /// denominator. After a success the next call starts afresh.
    pub(crate) fn attempt(&mut self, budget: &Budget) -> Result<Option<(Vec<Integer>, Integer)>> {
        let count = self.images[0].1.len();
        budget.reserve(count as f64 * self.len() as f64 * 64.0, "the exact coefficients")?;
        let mut tree = Tree::new(self.images.iter().map(|image| &image.0), budget)?;
        tree.scale_by(&self.images, &self.denominator);
        while self.numerators.len() < count {
            budget.spend((self.len() * (150 + 4 * self.len())) as u64)?;
            let mut value = tree.combine(&self.images, self.numerators.len());
            if bits(&value) + SLACK > bits(tree.modulus()) {
                let Some((numerator, factor)) = short_fraction(value, tree.modulus(), budget)? else { return Ok(None) };
                if !tree.scale_by(&self.images, &factor) {
                    return Ok(None);
                }
                self.denominator *= &factor;
                self.growth.push((self.numerators.len(), factor));
                value = numerator;
            }
            self.numerators.push(value);
        }
        let (mut numerators, mut later) = (std::mem::take(&mut self.numerators), Integer::from(1));
        for (index, numerator) in numerators.iter_mut().enumerate().rev() {
            if later != 1 {
                *numerator *= &later;
            }
            if let Some((_, factor)) = self.growth.pop_if(|(at, _)| *at == index) {
                later *= factor;
            }
        }
        let denominator = std::mem::replace(&mut self.denominator, Integer::from(1));
        let is_unit = self.images.iter().all(|(field, _)| field.inv(field.integer(&denominator)).is_some());
        Ok(is_unit.then_some((numerators, denominator)))
    }
}

/// The integers with the given residues. Each must be below a quarter of the product of all primes in absolute value.
pub(crate) fn lift_integers(images: &[(LaneField, Vec<Octet>)], budget: &Budget) -> Result<Vec<Integer>> {
    let mut tree = Tree::new(images.iter().map(|image| &image.0), budget)?;
    let work = (images.len() * (100 + 4 * images.len())) as u64;
    (0..images[0].1.len()).map(|index| budget.spend(work).map(|()| tree.combine(images, index))).collect()
}

/// Chinese remaindering by a tree of products whose leaves hold four primes each.
struct Tree {
    levels: Vec<Vec<Integer>>,
    /// For each prime, the inverse of the product of the others, times the scale; as plain values.
    weights: Vec<Octet>,
    work: Vec<Integer>,
    spare: Integer,
}

impl Tree {
    fn new<'a>(fields: impl Iterator<Item = &'a LaneField> + Clone, budget: &Budget) -> Result<Self> {
        let quad =
            |field: &LaneField, first: usize| (first..first + 4).map(|i| u128::from(field.prime(i))).product::<u128>();
        let leaves = fields.clone().flat_map(|field| [0, 4].map(|first| Integer::from(quad(field, first))));
        let mut levels = vec![leaves.collect::<Vec<_>>()];
        while let Some(top) = levels.last().filter(|top| top.len() > 1) {
            levels.push(top.chunks(2).map(|pair| pair.iter().product()).collect());
        }
        let work = vec![Integer::new(); levels[0].len()];
        let mut tree = Self { levels, weights: Vec::new(), work, spare: Integer::new() };
        // The sum of the products of all primes but one is, modulo each prime, the product of the others.
        for (leaves, field) in tree.work.chunks_exact_mut(2).zip(fields.clone()) {
            Self::fill(leaves, field, |_| 1);
        }
        tree.ascend();
        for field in fields {
            budget.check()?;
            tree.weights.push(field.value(field.inv(field.integer(&tree.work[0])).expect("the primes are distinct")));
        }
        Ok(tree)
    }

    fn modulus(&self) -> &Integer {
        &self.levels[self.levels.len() - 1][0]
    }

    /// Makes later values `factor` times as large, and says whether the factor is a unit.
    fn scale_by(&mut self, images: &[(LaneField, Vec<Octet>)], factor: &Integer) -> bool {
        for (weight, (field, _)) in self.weights.iter_mut().zip(images) {
            *weight = field.mul(*weight, field.integer(factor));
        }
        self.weights.iter().all(|weight| weight.is_unit())
    }

    /// Each leaf becomes the sum of its digits, each times the leaf's other primes.
    #[inline]
    fn fill(leaves: &mut [Integer], field: &LaneField, digit: impl Fn(usize) -> u32) {
        let pair = |i: usize| {
            let (p, q) = (u64::from(field.prime(i)), u64::from(field.prime(i + 1)));
            (u128::from(u64::from(digit(i)) * q + u64::from(digit(i + 1)) * p), u128::from(p * q))
        };
        for (leaf, first) in leaves.iter_mut().zip([0, 4]) {
            let ((a, p), (b, q)) = (pair(first), pair(first + 2));
            leaf.assign(a * q + b * p);
        }
    }

    /// Sums the leaves into `work[0]`, each times the primes of all other leaves.
    fn ascend(&mut self) {
        for (height, level) in self.levels.iter().enumerate() {
            for (i, pair) in level.chunks_exact(2).enumerate() {
                let (left, right) = ((2 * i) << height, (2 * i + 1) << height);
                self.spare.assign(&self.work[left] * &pair[1]);
                self.spare += &self.work[right] * &pair[0];
                std::mem::swap(&mut self.work[left], &mut self.spare);
            }
        }
    }

    /// The scaled value with the given index, of least absolute value.
    fn combine(&mut self, images: &[(LaneField, Vec<Octet>)], index: usize) -> Integer {
        let mut turns = 0.0;
        for ((leaves, (field, values)), &weight) in self.work.chunks_exact_mut(2).zip(images).zip(&self.weights) {
            let digits = field.mul(values[index], weight);
            turns += (0..LANES).map(|i| f64::from(digits.lane(i)) / f64::from(field.prime(i))).sum::<f64>();
            Self::fill(leaves, field, |lane| digits.lane(lane));
        }
        self.ascend();
        // The rounding is right unless the value is near half the modulus, and then either choice serves.
        self.work[0].clone() - self.modulus() * (turns + 0.5) as u64
    }
}

/// The first fraction in Euclid's algorithm that is congruent to `value` and shorter than the modulus by
/// [`SLACK`] bits, which shows as a large quotient. Lehmer's method takes the small quotients a word at a time.
fn short_fraction(value: Integer, modulus: &Integer, budget: &Budget) -> Result<Option<(Integer, Integer)>> {
    let mut s = [Integer::new(), Integer::from(value.cmp0() as i32)];
    let (mut r, mut spare) = ([modulus.clone(), value.abs()], Integer::new());
    while !r[1].is_zero() {
        budget.check()?;
        if bits(&r[0]) - bits(&r[1]) > SLACK {
            let ([_, numerator], [_, denominator]) = (r, s);
            return Ok(Some(if denominator.is_negative() {
                (-numerator, -denominator)
            } else {
                (numerator, denominator)
            }));
        }
        let shift = (bits(&r[0]) - 62).max(0) as u32;
        let [mut x, mut y] = [&r[0], &r[1]].map(|r| {
            spare.assign(r >> shift);
            spare.to_i64_wrapping()
        });
        let (mut a, mut b, mut c, mut d) = (1i64, 0i64, 0i64, 1i64);
        // Jebelean's condition shows that a quotient of the leading words is the true one.
        while y > 0 && x / y < 1 << 30 && d.abs() < 1 << 31 {
            let (q, rest) = (x / y, x % y);
            let (e, f) = (a - q * c, b - q * d);
            if rest < f.abs() || y - rest < (f - d).abs() {
                break;
            }
            (x, y, a, b, c, d) = (y, rest, c, d, e, f);
        }
        if b == 0 {
            let quotient = Integer::from(&r[0] / &r[1]);
            for [first, second] in [&mut r, &mut s] {
                *first -= &quotient * &*second;
                std::mem::swap(first, second);
            }
            continue;
        }
        for [first, second] in [&mut r, &mut s] {
            spare.assign(&*first * a);
            spare += &*second * b;
            *second *= d;
            *second += &*first * c;
            std::mem::swap(first, &mut spare);
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::Context;
    use crate::arith::{LanePrimes, Rng};

    #[test]
    fn planted_fractions_come_back_from_few_primes() {
        let (ctx, mut rng) = (Context::new(), Rng::new(3));
        for size in [1, 20, 100, 700, 3000] {
            let mut planted = vec![Rational::new()];
            let mut denominator = Integer::from(1);
            for _ in 0..10 {
                denominator *= rng.integer(size / 10).abs() + 1;
                planted.push(Rational::from((rng.integer(size), denominator.clone())));
            }
            let (mut lifting, mut primes) = (Lifting::new(), LanePrimes::new(Rng::new(size.into())));
            let (numerators, denominator) = loop {
                let field = primes.next_field().unwrap();
                let image =
                    |q: &Rational| field.mul(field.integer(q.numer()), field.inv(field.integer(q.denom())).unwrap());
                lifting.push(field, planted.iter().map(image).collect());
                if let Some(found) = lifting.attempt(&ctx.budget()).unwrap() {
                    break found;
                }
            };
            assert!(lifting.len() <= 2 + size as usize / 180);
            assert!(numerators.into_iter().map(|n| Rational::from((n, &denominator))).eq(planted));
        }
    }
}
