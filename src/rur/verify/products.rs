//! Decides whether h divides some sums of products of polynomials with long coefficients.
//!
//! The sums are formed and divided modulo many primes. The first primes fix each quotient Q as a polynomial with integer
//! coefficients below their product. The others check that this same Q is their quotient too. Then R - Q h vanishes
//! modulo all primes, and its coefficients are smaller than their product, so it is zero. No long number is ever formed.

use rug::Integer;

use super::is_multiple;
use crate::arith::float::bits;
use crate::arith::{LANES, LaneField, LanePrimes, Octet, Rng, digit_weights};
use crate::context::Budget;
use crate::poly::{UPoly, lane_poly};
use crate::{ErrorKind, Result};

/// Each term is an operand times a combination of operands. An operand is named by its place.
pub(super) struct Products(pub(super) Vec<(usize, Vec<(usize, Integer)>)>);

/// Whether primes are quicker than long integers, for an h of this degree and products of so many bits. Short ones do not
/// repay finding the primes, and the work with primes grows with the square of both numbers.
pub(super) fn suits_primes(degree: usize, height: u64) -> bool {
    degree as u64 * height >= 5_000 && degree >= 8 && degree as u64 + height / 32 <= 4_000
}

/// For each sum, whether h divides it. h has no common factor in its coefficients.
pub(super) fn are_multiples(sums: &[Products], operands: &[&UPoly], h: &UPoly, budget: &Budget) -> Result<Vec<bool>> {
    let claims = Claims::new(sums, operands, h);
    if suits_primes(h.degree(), claims.height) && claims.length <= 4 * h.degree() {
        match claims.by_primes(budget) {
            // Long integers take one sum at a time, and so need less memory.
            Err(error) if error.kind() == ErrorKind::TooLarge => {}
            verdicts => return verdicts,
        }
    }
    claims.by_long_integers(budget)
}

struct Claims<'a> {
    sums: &'a [Products],
    operands: &'a [&'a UPoly],
    h: &'a UPoly,
    /// No sum has a coefficient of 2^height or more, nor more than `length` coefficients.
    height: u64,
    length: usize,
}

/// The quotient of each sum modulo one field, or `None` where there is a remainder.
type Quotients = Vec<Option<Vec<Octet>>>;

impl<'a> Claims<'a> {
    fn new(sums: &'a [Products], operands: &'a [&'a UPoly], h: &'a UPoly) -> Self {
        let norms: Vec<u64> = operands.iter().map(|operand| operand.norm_bits()).collect();
        let heights: Vec<u64> = operands.iter().map(|operand| operand.height()).collect();
        let height_of = |Products(terms): &Products| {
            let products = terms.iter().flat_map(|(outer, inner)| inner.iter().map(move |(own, c)| (*outer, *own, c)));
            let largest = products.clone().map(|(outer, own, c)| norms[outer] + heights[own] + bits(c) as u64).max();
            largest.unwrap_or(0) + u64::from(products.count().next_power_of_two().ilog2())
        };
        let degree = operands.iter().map(|operand| operand.degree()).max().unwrap_or(0);
        let height = sums.iter().map(height_of).max().unwrap_or(0);
        Self { sums, operands, h, height, length: 2 * degree + 1 }
    }

    fn by_long_integers(&self, budget: &Budget) -> Result<Vec<bool>> {
        let check = |Products(terms): &Products| {
            let value = |limbs| {
                terms.iter().try_fold(Integer::new(), |sum, (outer, inner)| {
                    budget.check()?;
                    let add = |sum: UPoly, (own, c): &(usize, Integer)| &sum + &self.operands[*own].scaled(c);
                    Ok(sum + self.operands[*outer].pack(limbs) * inner.iter().fold(UPoly::default(), add).pack(limbs))
                })
            };
            let widest = self.operands.iter().map(|operand| operand.height()).fold(self.height, u64::max);
            is_multiple(self.h, widest, self.length, value, budget)
        };
        budget.map(self.sums.iter().collect(), check)
    }

    fn by_primes(&self, budget: &Budget) -> Result<Vec<bool>> {
        // A true quotient seldom needs more room than the first. By Mignotte's bound it never needs more than the second.
        let (verdicts, is_final) = self.with_room(8, budget)?;
        if is_final { Ok(verdicts) } else { Ok(self.with_room(self.length as u64 + 40, budget)?.0) }
    }

    /// The verdicts if no quotient is longer than expected by more than `room` bits, and whether they hold in any case.
    fn with_room(&self, room: u64, budget: &Budget) -> Result<(Vec<bool>, bool)> {
        let mut primes = LanePrimes::new(Rng::new(room));
        let mut fields_for = |wanted: u64| -> Result<(Vec<LaneField>, u64)> {
            let (mut fields, mut product) = (Vec::new(), Integer::from(1));
            while fields.is_empty() || bits(&product) as u64 <= wanted {
                budget.check()?;
                let field = primes.next_field()?;
                let lead = field.integer(self.h.lead());
                if lead.is_unit() {
                    (0..LANES).for_each(|lane| product *= field.prime(lane));
                    fields.push(field);
                }
            }
            Ok((fields, bits(&product) as u64))
        };
        let (base, base_bits) = fields_for(self.height.saturating_sub(self.h.height()) + room)?;
        // All primes together reach 2^(base_bits - 1) times this, which is twice the bounds on both R and Q h.
        let (others, _) = fields_for(self.h.norm_bits().max(self.height.saturating_sub(base_bits)) + 2)?;
        let bytes = (base.len() * self.sums.len() * self.length) as f64 * 2.0 * size_of::<Octet>() as f64;
        budget.reserve(bytes, "verifying a representation")?;

        let images = budget.map(base.clone(), |field| self.quotients(&field, budget))?;
        let basis = Basis::new(base, budget)?;
        let lifted = budget.map((0..self.sums.len()).collect(), |sum| {
            let own: Option<Vec<&[Octet]>> = images.iter().map(|image| image[sum].as_deref()).collect();
            Ok(own.map(|own| basis.digits(&own)))
        })?;
        let agreements = budget.map(others, |field| {
            let (cofactors, quotients) = (basis.cofactors(&field), self.quotients(&field, budget)?);
            let agrees = |(digits, quotient): (&Option<Vec<u64>>, Option<Vec<Octet>>)| {
                let (Some(digits), Some(quotient)) = (digits, quotient) else { return Ok(None) };
                budget.spend(digits.len() as u64)?;
                let values = digits.chunks_exact(cofactors.len()).map(|digits| field.weigh(digits, &cofactors));
                Ok(Some(values.eq(quotient)))
            };
            lifted.iter().zip(quotients).map(agrees).collect::<Result<Vec<_>>>()
        })?;
        let all = |sum: usize| agreements.iter().try_fold(true, |all, field| Some(all & field[sum]?));
        let verdicts: Vec<Option<bool>> = (0..self.sums.len()).map(all).collect();
        Ok((verdicts.iter().map(|&verdict| verdict == Some(true)).collect(), !verdicts.contains(&Some(false))))
    }

    /// Each quotient has the same number of coefficients in every field.
    fn quotients(&self, field: &LaneField, budget: &Budget) -> Result<Quotients> {
        let longest = self.operands.iter().map(|operand| operand.height()).fold(self.h.height(), u64::max);
        let weights = digit_weights(field, longest.max(self.height));
        let reduce = |p: &UPoly| {
            budget.spend((p.degree() as u64 + 1) * (10 + longest / 64))?;
            Ok(p.coefficients().iter().map(|c| field.long_integer(c, &weights)).collect::<Vec<_>>())
        };
        let operands = self.operands.iter().map(|operand| reduce(operand)).collect::<Result<Vec<_>>>()?;
        let (mut h, degree) = (reduce(self.h)?, self.h.degree());
        let inverse = field.inv(h[degree]).expect("no prime divides the leading coefficient");
        field.scale(&mut h, inverse);
        let quotient = |Products(terms): &Products| {
            let mut sum = vec![Octet::ZERO; self.length.max(degree)];
            for (outer, inner) in terms {
                budget.spend((self.length * (10 + inner.len() + self.length / 8)) as u64)?;
                let longest = inner.iter().map(|(own, _)| operands[*own].len()).max().unwrap_or(0);
                let mut negated = vec![Octet::ZERO; longest];
                for (own, c) in inner {
                    field.subtract_multiple(&mut negated, field.long_integer(c, &weights), &operands[*own]);
                }
                let product = lane_poly::mul(field, &operands[*outer], &negated, budget)?;
                field.subtract_multiple(&mut sum, field.one(), &product);
            }
            lane_poly::divide(field, &mut sum, &h, budget)?;
            let mut quotient = sum.split_off(degree);
            field.scale(&mut quotient, inverse);
            Ok(sum.iter().all(|c| c.is_zero()).then_some(quotient))
        };
        self.sums.iter().map(quotient).collect()
    }
}

/// Primes p with the product M. Residues become an integer as the sum of a digit times M / p for each p, less a multiple
/// of M that leaves it below M in size. From those digits its residue modulo any other prime follows.
struct Basis {
    fields: Vec<LaneField>,
    /// The inverse of M / p modulo each p, as plain values.
    inverses: Vec<Octet>,
}

impl Basis {
    fn new(fields: Vec<LaneField>, budget: &Budget) -> Result<Self> {
        let mut basis = Self { fields, inverses: Vec::new() };
        let inverse = |field: &LaneField| {
            budget.check()?;
            // Modulo p every M / q but one vanishes, so their sum is M / p.
            let step = |(product, sum), p| (field.mul(product, p), field.add(field.mul(sum, p), product));
            let (_, sum) = basis.primes_in(field).fold((field.one(), Octet::ZERO), step);
            Ok(field.value(field.inv(sum).expect("the primes are distinct")))
        };
        basis.inverses = basis.fields.iter().map(inverse).collect::<Result<_>>()?;
        Ok(basis)
    }

    fn primes_in(&self, field: &LaneField) -> impl DoubleEndedIterator<Item = Octet> {
        self.fields.iter().flat_map(move |own| (0..LANES).map(move |lane| field.small(own.prime(lane))))
    }

    /// For each coefficient, its digits two to a word, and then the multiple of M. `images` has a list for each field.
    fn digits(&self, images: &[&[Octet]]) -> Vec<u64> {
        let shares: Vec<[f64; LANES]> =
            self.fields.iter().map(|field| std::array::from_fn(|lane| f64::from(field.prime(lane)).recip())).collect();
        let mut words = Vec::with_capacity(images[0].len() * (self.fields.len() * LANES / 2 + 1));
        for index in 0..images[0].len() {
            let mut turns = [0.0; LANES];
            for (((field, image), inverse), shares) in self.fields.iter().zip(images).zip(&self.inverses).zip(&shares) {
                let digits = field.mul(image[index], *inverse);
                (0..LANES).for_each(|lane| turns[lane] += f64::from(digits.lane(lane)) * shares[lane]);
                words.extend(digits.words());
            }
            // The sum is off by less than 2^-20, so the integer is at most a little over M / 2.
            words.push((turns.iter().sum::<f64>() + 0.5) as u64);
        }
        words
    }

    /// What each digit of a coefficient is worth in another field.
    fn cofactors(&self, field: &LaneField) -> Vec<[Octet; 2]> {
        let (mut before, mut after, mut cofactors) = (field.one(), field.one(), Vec::new());
        for p in self.primes_in(field) {
            cofactors.push(before);
            before = field.mul(before, p);
        }
        for (cofactor, p) in cofactors.iter_mut().rev().zip(self.primes_in(field).rev()) {
            (*cofactor, after) = (field.mul(*cofactor, after), field.mul(after, p));
        }
        cofactors.as_chunks().0.iter().copied().chain([[field.neg(before), Octet::ZERO]]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;

    /// What both methods say of a b - c 1, which they must agree on.
    fn divides(h: &UPoly, [a, b, c]: [&UPoly; 3]) -> bool {
        let (ctx, one) = (Context::new(), UPoly::constant(1));
        let (sums, operands) =
            ([Products(vec![(0, vec![(1, 1.into())]), (2, vec![(3, (-1).into())])])], [a, b, c, &one]);
        let claims = Claims::new(&sums, &operands, h);
        let verdicts = claims.by_primes(&ctx.budget()).unwrap();
        assert_eq!(verdicts, claims.by_long_integers(&ctx.budget()).unwrap());
        verdicts[0]
    }

    #[test]
    fn a_planted_multiple_is_accepted_and_the_least_change_is_not() {
        let mut rng = Rng::new(1);
        for (degree, size) in [(1, 3), (2, 900), (9, 40), (20, 500), (40, 3000)] {
            let [h, a, b, q] = [0; 4].map(|_| UPoly::new((0..=degree).map(|_| rng.integer(size) | 1).collect()));
            let h = h.primitive();
            let rest = &(&a * &b) - &(&q * &h);
            assert!(divides(&h, [&a, &b, &rest]) && divides(&h, [&a, &b, &(&a * &b)]));
            assert!(!divides(&h, [&a, &b, &(&rest + &UPoly::constant(1))]));
        }
    }

    #[test]
    fn a_quotient_much_longer_than_the_multiple_is_found() {
        let power = |base: UPoly| (0..100).fold(UPoly::constant(1), |power, _| &power * &base);
        let (h, multiple) = (power(UPoly::from_i64(&[-1, 1])), power(UPoly::from_i64(&[-1, 0, 0, 0, 0, 0, 0, 0, 1])));
        assert!(divides(&h, [&multiple, &UPoly::constant(1), &UPoly::default()]));
    }

    #[test]
    fn a_sum_that_divides_modulo_some_primes_is_rejected() {
        // The remainder is a multiple of the primes that are drawn first, but not of the later ones.
        let mut modulus = Integer::from(1);
        for room in [8, 81 + 40] {
            let mut primes = LanePrimes::new(Rng::new(room));
            let fields = (0..5).map(|_| primes.next_field().unwrap());
            fields.for_each(|field| (0..LANES).for_each(|lane| modulus *= field.prime(lane)));
        }
        let (h, mut power) = (UPoly::new(vec![-(Integer::from(1) << 640u32), 1.into()]), vec![Integer::new(); 41]);
        power[40] = 1.into();
        let rest = UPoly::constant((Integer::from(1) << (640 * 40u32)) % modulus);
        assert!(!divides(&h, [&UPoly::new(power), &UPoly::constant(1), &rest]));
    }

    #[test]
    fn a_sum_that_divides_modulo_every_prime_is_not_enough() {
        // The coefficients are the digits, to the base 2^64, of the product of all primes that either attempt draws. So
        // that product is the remainder by t - 2^64, and only the quotient can show the fault.
        let (mut product, rooms) = (Integer::from(1), [8, 27 + 40]);
        for room in rooms {
            let mut primes = LanePrimes::new(Rng::new(room));
            let fields = (0..2).map(|_| primes.next_field().unwrap());
            fields.for_each(|field| (0..LANES).for_each(|lane| product *= field.prime(lane)));
        }
        let digits = UPoly::new(product.as_limbs().iter().map(|&limb| limb.into()).collect());
        let (h, one) = (UPoly::new(vec![-(Integer::from(1) << 64u32), 1.into()]), UPoly::constant(1));
        let (sums, operands, ctx) = ([Products(vec![(0, vec![(1, 1.into())])])], [&digits, &one], Context::new());
        let claims = Claims::new(&sums, &operands, &h);
        assert_eq!(claims.length, 27);
        for room in rooms {
            assert_eq!(claims.with_room(room, &ctx.budget()).unwrap(), (vec![false], false));
        }
        assert_eq!(claims.by_primes(&ctx.budget()).unwrap(), [false]);
    }
}
