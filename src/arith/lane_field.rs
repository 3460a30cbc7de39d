//! Arithmetic modulo eight primes at once, one in each lane of a vector register.
//!
//! The primes have 28 bits, so that 64-bit sums hold hundreds of products before they need reducing.

use rug::Integer;
use rustc_hash::FxHashSet;

use super::{Rng, is_prime};

/// The number of primes in a [`LaneField`].
pub(crate) const LANES: usize = 8;

/// Products that may be added to a [`Sum`] between two folds. A folded sum is below 16 times 2^56.
pub(crate) const SUM_CAPACITY: usize = 232;

const LOW: u64 = u32::MAX as u64;

/// One residue for each prime, in Montgomery form with radix 2^32. Each word holds an even lane below an odd one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(32))]
pub(crate) struct Octet([u64; 4]);

/// Unreduced sums of products, for the even and for the odd lanes.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Sum([Octet; 2]);

impl Octet {
    pub(crate) const ZERO: Self = Self([0; 4]);

    fn from_fn(lane: impl Fn(usize) -> u32) -> Self {
        Self(std::array::from_fn(|i| u64::from(lane(2 * i)) | u64::from(lane(2 * i + 1)) << 32))
    }

    #[inline(always)]
    pub(crate) fn lane(self, index: usize) -> u32 {
        (self.0[index / 2] >> (32 * (index % 2))) as u32
    }

    /// Whether no lane is zero.
    #[inline(always)]
    pub(crate) fn is_unit(self) -> bool {
        (0..LANES).fold(true, |all, lane| all & (self.lane(lane) != 0))
    }

    /// The lanes two to a word, as [`LaneField::weigh`] takes digits.
    pub(crate) fn words(self) -> [u64; 4] {
        self.0
    }

    /// Whether every lane is zero.
    #[inline(always)]
    pub(crate) fn is_zero(self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }
}

impl Sum {
    pub(crate) const ZERO: Self = Self([Octet::ZERO; 2]);

    /// Whether nothing was added. A sum that is not empty may still reduce to zero.
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.0[0].is_zero() && self.0[1].is_zero()
    }
}

/// Defines instructions on whole registers, each as an AVX2 intrinsic and as what it does to one word.
macro_rules! instructions {
    ($($name:ident($a:ident, $b:ident) = $vector:expr, $word:expr;)*) => {$(
        #[inline(always)]
        fn $name<const AVX2: bool>(a: Octet, b: Octet) -> Octet {
            #[cfg(target_arch = "x86_64")]
            if AVX2 {
                use std::arch::x86_64::*;
                use std::mem::transmute;
                // SAFETY: only `kernels!` sets `AVX2`, after detecting it. Both types are 32 plain bytes.
                return unsafe {
                    let ($a, $b) = (transmute::<Octet, __m256i>(a), transmute::<Octet, __m256i>(b));
                    transmute::<__m256i, Octet>($vector)
                };
            }
            let word = |$a: u64, $b: u64| $word;
            Octet([word(a.0[0], b.0[0]), word(a.0[1], b.0[1]), word(a.0[2], b.0[2]), word(a.0[3], b.0[3])])
        }
    )*};
}

#[inline(always)]
fn by_halves(a: u64, b: u64, apply: impl Fn(u32, u32) -> u32) -> u64 {
    u64::from(apply(a as u32, b as u32)) | u64::from(apply((a >> 32) as u32, (b >> 32) as u32)) << 32
}

instructions! {
    mul_low(a, b) = _mm256_mul_epu32(a, b), (a & LOW) * (b & LOW);
    add_words(a, b) = _mm256_add_epi64(a, b), a + b;
    and(a, b) = _mm256_and_si256(a, b), a & b;
    high_halves(a, b) = _mm256_blend_epi32::<0xaa>(_mm256_srli_epi64::<32>(a), b), a >> 32 | b & !LOW;
    add_halves(a, b) = _mm256_add_epi32(a, b), by_halves(a, b, u32::wrapping_add);
    sub_halves(a, b) = _mm256_sub_epi32(a, b), by_halves(a, b, u32::wrapping_sub);
    min_halves(a, b) = _mm256_min_epu32(a, b), by_halves(a, b, u32::min);
    lower(a, _b) = _mm256_castps_si256(_mm256_movehdup_ps(_mm256_castsi256_ps(a))), a >> 32;
}

/// Moves the odd lanes to where [`mul_low`] reads.
#[inline(always)]
fn odd<const AVX2: bool>(a: Octet) -> Octet {
    lower::<AVX2>(a, a)
}

#[inline(always)]
fn add_product<const AVX2: bool>(sum: Sum, a: Octet, b: Octet) -> Sum {
    let even = add_words::<AVX2>(sum.0[0], mul_low::<AVX2>(a, b));
    Sum([even, add_words::<AVX2>(sum.0[1], mul_low::<AVX2>(odd::<AVX2>(a), odd::<AVX2>(b)))])
}

/// The product of eight prime fields.
#[derive(Clone, Copy)]
pub(crate) struct LaneField {
    primes: Octet,
    /// Minus the inverse of each prime modulo 2^32.
    inverses: Octet,
    /// 2^32 and 2^64 modulo each prime.
    radix: Octet,
    radix_squared: Octet,
}

/// Defines methods whose body is compiled twice, with `AVX2` true and false, and chosen at run time.
macro_rules! kernels {
    ($($(#[$doc:meta])* fn $name:ident($field:ident $(, $argument:ident: $type:ty)*) -> $result:ty $body:block)*) => {$(
        $(#[$doc])*
        #[inline]
        pub(crate) fn $name(&self $(, $argument: $type)*) -> $result {
            #[inline(always)]
            fn body<const AVX2: bool>($field: &LaneField $(, $argument: $type)*) -> $result $body
            #[cfg(target_arch = "x86_64")]
            if super::simd::has_avx2() {
                #[target_feature(enable = "avx2")]
                fn wide(field: &LaneField $(, $argument: $type)*) -> $result {
                    body::<true>(field $(, $argument)*)
                }
                // SAFETY: `has_avx2` has found the feature that `wide` enables.
                return unsafe { wide(self $(, $argument)*) };
            }
            body::<false>(self $(, $argument)*)
        }
    )*};
}

impl LaneField {
    /// The primes are distinct, and between 2^27 and 2^28.
    pub(crate) fn new(primes: [u32; LANES]) -> Self {
        let invert = |p: u32| (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        let radix = Octet::from_fn(|i| primes[i].wrapping_neg() % primes[i]);
        Self {
            primes: Octet::from_fn(|i| primes[i]),
            inverses: Octet::from_fn(|i| invert(primes[i]).wrapping_neg()),
            radix,
            radix_squared: Octet::from_fn(|i| (u64::from(radix.lane(i)).pow(2) % u64::from(primes[i])) as u32),
        }
    }

    pub(crate) fn prime(&self, lane: usize) -> u32 {
        self.primes.lane(lane)
    }

    pub(crate) fn one(&self) -> Octet {
        self.radix
    }

    pub(crate) fn neg(&self, a: Octet) -> Octet {
        self.sub(Octet::ZERO, a)
    }

    pub(crate) fn small(&self, n: u32) -> Octet {
        self.mul(Octet::from_fn(|_| n), self.radix_squared)
    }

    /// Inverts every value with one inversion, unless some lane of one is zero.
    pub(crate) fn inv_all(&self, values: &mut [Octet]) -> Option<()> {
        let mut product = self.one();
        let before: Vec<Octet> = values
            .iter()
            .map(|&x| {
                let next = self.mul(product, x);
                std::mem::replace(&mut product, next)
            })
            .collect();
        let mut inverse = self.inv(product)?;
        for (x, before) in values.iter_mut().zip(before).rev() {
            (*x, inverse) = (self.mul(inverse, before), self.mul(inverse, *x));
        }
        Some(())
    }

    /// As [`integer`](Self::integer), and far quicker for a long number, given [`digit_weights`] for all its bits.
    pub(crate) fn long_integer(&self, n: &Integer, weights: &[[Octet; 2]]) -> Octet {
        let size = self.weigh(n.as_limbs(), &weights[..n.as_limbs().len()]);
        if n.is_negative() { self.neg(size) } else { size }
    }

    /// The representatives from 0 to each prime less one, to be read with [`Octet::lane`].
    pub(crate) fn value(&self, a: Octet) -> Octet {
        self.mul(a, Octet::from_fn(|_| 1))
    }

    /// An element whose lanes are independent and nearly uniform.
    pub(crate) fn random(&self, rng: &mut Rng) -> Octet {
        self.mul(Octet(std::array::from_fn(|_| rng.word())), self.radix)
    }

    /// From below twice the prime to below the prime.
    #[inline(always)]
    fn settle<const AVX2: bool>(&self, a: Octet) -> Octet {
        min_halves::<AVX2>(a, sub_halves::<AVX2>(a, self.primes))
    }

    #[inline(always)]
    fn difference<const AVX2: bool>(&self, a: Octet, b: Octet) -> Octet {
        self.settle::<AVX2>(sub_halves::<AVX2>(add_halves::<AVX2>(a, self.primes), b))
    }

    /// Divides by 2^32 a sum that is below 2^32 times the prime.
    #[inline(always)]
    fn shrink<const AVX2: bool>(&self, Sum([a, b]): Sum) -> Octet {
        let a = add_words::<AVX2>(a, mul_low::<AVX2>(mul_low::<AVX2>(a, self.inverses), self.primes));
        let multiple = mul_low::<AVX2>(b, odd::<AVX2>(self.inverses));
        let b = add_words::<AVX2>(b, mul_low::<AVX2>(multiple, odd::<AVX2>(self.primes)));
        self.settle::<AVX2>(high_halves::<AVX2>(a, b))
    }

    /// A congruent sum that is below 2^32 times the prime.
    #[inline(always)]
    fn fold<const AVX2: bool>(&self, Sum([a, b]): Sum) -> Sum {
        let mask = Octet([LOW; 4]);
        Sum([
            add_words::<AVX2>(and::<AVX2>(a, mask), mul_low::<AVX2>(odd::<AVX2>(a), self.radix)),
            add_words::<AVX2>(and::<AVX2>(b, mask), mul_low::<AVX2>(odd::<AVX2>(b), odd::<AVX2>(self.radix))),
        ])
    }

    #[inline(always)]
    fn product<const AVX2: bool>(&self, a: Octet, b: Octet) -> Octet {
        self.shrink::<AVX2>(add_product::<AVX2>(Sum::ZERO, a, b))
    }

    kernels! {
        fn add(field, a: Octet, b: Octet) -> Octet {
            field.settle::<AVX2>(add_halves::<AVX2>(a, b))
        }

        fn sub(field, a: Octet, b: Octet) -> Octet {
            field.difference::<AVX2>(a, b)
        }

        /// One factor may have any 32 bits in its lanes.
        fn mul(field, a: Octet, b: Octet) -> Octet {
            field.product::<AVX2>(a, b)
        }

        /// The inverse, by Fermat's theorem, or `None` if some lane is zero.
        fn inv(field, a: Octet) -> Option<Octet> {
            let mut exponent = sub_halves::<AVX2>(field.primes, Octet([2 | 2 << 32; 4]));
            let (mut result, mut square) = (field.radix, a);
            for _ in 0..28 {
                let chosen = sub_halves::<AVX2>(Octet::ZERO, and::<AVX2>(exponent, Octet([1 | 1 << 32; 4])));
                let change = and::<AVX2>(chosen, sub_halves::<AVX2>(square, field.radix));
                result = field.product::<AVX2>(result, add_halves::<AVX2>(field.radix, change));
                square = field.product::<AVX2>(square, square);
                exponent = Octet(exponent.0.map(|word| word >> 1));
            }
            a.is_unit().then_some(result)
        }

        fn integer(field, n: &Integer) -> Octet {
            let mut sum = Octet::ZERO;
            for &limb in n.as_limbs().iter().rev() {
                for half in [limb >> 32, limb & LOW] {
                    let digit = field.product::<AVX2>(Octet([half | half << 32; 4]), field.radix_squared);
                    let shifted = field.product::<AVX2>(sum, field.radix_squared);
                    sum = field.settle::<AVX2>(add_halves::<AVX2>(shifted, digit));
                }
            }
            if n.is_negative() { field.difference::<AVX2>(Octet::ZERO, sum) } else { sum }
        }

        /// The sum of digits times weights. Each word holds two digits, and the lower one has the first weight.
        fn weigh(field, words: &[u64], weights: &[[Octet; 2]]) -> Octet {
            let mut sum = Sum::ZERO;
            // Fourteen products of 60 bits and a folded sum stay below 2^64.
            for (words, weights) in words.chunks(7).zip(weights.chunks(7)) {
                let mut own = Sum::ZERO;
                for (&word, pair) in words.iter().zip(weights) {
                    let low = Octet([word; 4]);
                    for (digit, weight) in [(low, pair[0]), (odd::<AVX2>(low), pair[1])] {
                        let even = add_words::<AVX2>(own.0[0], mul_low::<AVX2>(digit, weight));
                        own = Sum([even, add_words::<AVX2>(own.0[1], mul_low::<AVX2>(digit, odd::<AVX2>(weight)))]);
                    }
                }
                let both = [add_words::<AVX2>(sum.0[0], own.0[0]), add_words::<AVX2>(sum.0[1], own.0[1])];
                sum = field.fold::<AVX2>(Sum(both));
            }
            field.product::<AVX2>(field.shrink::<AVX2>(sum), field.radix_squared)
        }

        /// The sum of the products, over the length of the shorter slice.
        fn dot(field, a: &[Octet], b: &[Octet]) -> Octet {
            let mut sum = Sum::ZERO;
            for (a, b) in a.chunks(SUM_CAPACITY).zip(b.chunks(SUM_CAPACITY)) {
                for (&x, &y) in a.iter().zip(b) {
                    sum = add_product::<AVX2>(sum, x, y);
                }
                sum = field.fold::<AVX2>(sum);
            }
            field.shrink::<AVX2>(sum)
        }

        /// The sum of each value times the entry of `b` in its column.
        fn sparse_dot(field, columns: &[u32], values: &[Octet], b: &[Octet]) -> Octet {
            let mut sum = Sum::ZERO;
            for (columns, values) in columns.chunks(SUM_CAPACITY).zip(values.chunks(SUM_CAPACITY)) {
                for (&column, &value) in columns.iter().zip(values) {
                    sum = add_product::<AVX2>(sum, value, b[column as usize]);
                }
                sum = field.fold::<AVX2>(sum);
            }
            field.shrink::<AVX2>(sum)
        }

        fn scale(field, values: &mut [Octet], factor: Octet) -> () {
            for x in values {
                *x = field.product::<AVX2>(*x, factor);
            }
        }

        /// Multiplies each value by its own factor, and adds a constant.
        fn multiply_each(field, values: &mut [Octet], factors: &[Octet], constant: Octet) -> () {
            for (x, &factor) in values.iter_mut().zip(factors) {
                *x = field.settle::<AVX2>(add_halves::<AVX2>(field.product::<AVX2>(*x, factor), constant));
            }
        }

        /// Replaces each x by x a - y b.
        fn cross(field, x: &mut [Octet], a: &[Octet], y: &[Octet], b: &[Octet]) -> () {
            for (((x, &a), &y), &b) in x.iter_mut().zip(a).zip(y).zip(b) {
                let first = add_product::<AVX2>(Sum::ZERO, *x, a);
                *x = field.shrink::<AVX2>(add_product::<AVX2>(first, y, sub_halves::<AVX2>(field.primes, b)));
            }
        }

        /// Subtracts from each value but the first the one that was before it.
        fn differences(field, values: &mut [Octet]) -> () {
            let Some((&mut mut previous, rest)) = values.split_first_mut() else { return };
            for value in rest {
                (*value, previous) = (field.difference::<AVX2>(*value, previous), *value);
            }
        }

        /// Subtracts from each value but the last `factor` times the next.
        fn subtract_next(field, values: &mut [Octet], factor: Octet) -> () {
            for i in 1..values.len() {
                values[i - 1] = field.difference::<AVX2>(values[i - 1], field.product::<AVX2>(values[i], factor));
            }
        }

        /// Subtracts `factor` times `b` from the start of `a`.
        fn subtract_multiple(field, a: &mut [Octet], factor: Octet, b: &[Octet]) -> () {
            for (x, &y) in a.iter_mut().zip(b) {
                *x = field.difference::<AVX2>(*x, field.product::<AVX2>(y, factor));
            }
        }

        /// Adds `factor` times each value to the sum in its column.
        fn scatter(_field, sums: &mut [Sum], factor: Octet, columns: &[u32], values: &[Octet]) -> () {
            for (&column, &value) in columns.iter().zip(values) {
                let sum = &mut sums[column as usize];
                *sum = add_product::<AVX2>(*sum, value, factor);
            }
        }

        /// Subtracts the multiple of a monic row that empties its first column, and says whether that was not zero.
        fn cancel(field, sums: &mut [Sum], columns: &[u32], values: &[Octet]) -> bool {
            let lead = field.shrink::<AVX2>(field.fold::<AVX2>(std::mem::take(&mut sums[columns[0] as usize])));
            if lead.is_zero() {
                return false;
            }
            let factor = sub_halves::<AVX2>(field.primes, lead);
            for (&column, &value) in columns[1..].iter().zip(&values[1..]) {
                let sum = &mut sums[column as usize];
                *sum = add_product::<AVX2>(*sum, value, factor);
            }
            true
        }

        /// Makes room for [`SUM_CAPACITY`] more products in each sum.
        fn fold_all(field, sums: &mut [Sum]) -> () {
            for sum in sums {
                *sum = field.fold::<AVX2>(*sum);
            }
        }

        /// Reduces a sum and empties it.
        fn take(field, sum: &mut Sum) -> Octet {
            field.shrink::<AVX2>(field.fold::<AVX2>(std::mem::take(sum)))
        }
    }
}

/// The powers of 2^32 that a number of so many bits needs.
pub(crate) fn digit_weights(field: &LaneField, bits: u64) -> Vec<[Octet; 2]> {
    let (first, step) = ([field.radix, field.radix_squared], field.mul(field.radix_squared, field.radix_squared));
    let pairs = std::iter::successors(Some(first), |pair| Some(pair.map(|power| field.mul(power, step))));
    pairs.take(bits.div_ceil(64) as usize).collect()
}

/// A source of fields whose primes are drawn independently, and never repeat.
pub(crate) struct LanePrimes {
    rng: Rng,
    used: FxHashSet<u32>,
}

impl LanePrimes {
    /// The fields that may be drawn: a small part of the seven million primes of 28 bits.
    pub(crate) const SUPPLY: usize = 200_000;

    pub(crate) fn new(rng: Rng) -> Self {
        Self { rng, used: FxHashSet::with_capacity_and_hasher(4 * LANES, Default::default()) }
    }

    pub(crate) fn next_field(&mut self) -> crate::Result<LaneField> {
        if self.used.len() >= Self::SUPPLY * LANES {
            return Err(crate::Error::too_large("the answer needs numbers of more than 40 million bits"));
        }
        Ok(LaneField::new(std::array::from_fn(|_| {
            loop {
                let candidate = (self.rng.word() >> 37) as u32 | 1 << 27 | 1;
                if is_prime(candidate.into()) && self.used.insert(candidate) {
                    break candidate;
                }
            }
        })))
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::RemRounding;

    use super::*;

    #[test]
    fn every_lane_agrees_with_integer_arithmetic() {
        let (mut rng, mut primes) = (Rng::new(1), LanePrimes::new(Rng::new(2)));
        for round in 0..20 {
            let field = primes.next_field().unwrap();
            let is = |a: Octet, n: Integer| {
                (0..LANES).all(|i| field.value(a).lane(i) == n.clone().rem_euc(Integer::from(field.prime(i))))
            };
            // Minus one has the largest products, so long sums of it would overflow first.
            let mut draw = |_| if round % 2 == 0 { rng.integer(200) } else { Integer::from(-1) };
            let numbers: Vec<Integer> = (0..1000).map(&mut draw).collect();
            let images: Vec<Octet> = numbers.iter().map(|n| field.integer(n)).collect();
            assert!(is(field.sub(images[0], images[1]), numbers[0].clone() - &numbers[1]));
            assert!(is(field.mul(images[0], field.small(u32::MAX)), numbers[0].clone() * u32::MAX));
            assert!(is(field.dot(&images, &images), numbers.iter().map(|n| n.clone().square()).sum()));
            let (ones, weights) = ((Integer::from(1) << 5000u32) - 1u32, digit_weights(&field, 5000));
            for n in [ones, rng.integer(5000), rng.integer(64), Integer::new()] {
                assert!(is(field.long_integer(&n, &weights), n));
            }
            assert_eq!(field.mul(images[0], field.inv(images[0]).unwrap()), field.one());
            assert!(field.inv(field.small(field.prime(3))).is_none());
        }
    }
}
