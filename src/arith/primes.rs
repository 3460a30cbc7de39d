//! Streams of word-size primes.

use super::{Field, Rng};

/// The largest primes below 2^62, as their distances from it. Finding one takes microseconds, which is as long as a
/// small problem's whole modular computation.
const GAPS: [u16; 128] = [
    57, 87, 117, 143, 153, 167, 171, 195, 203, 273, 287, 317, 443, 483, 495, 575, 581, 603, 633, 663, 765, 773, 777,
    791, 813, 831, 923, 981, 993, 1001, 1007, 1017, 1197, 1241, 1293, 1353, 1433, 1515, 1553, 1575, 1581, 1595, 1617,
    1673, 1697, 1701, 1703, 1823, 1881, 1911, 1923, 2043, 2073, 2103, 2141, 2187, 2217, 2247, 2285, 2351, 2367, 2375,
    2397, 2421, 2511, 2541, 2583, 2661, 2675, 2753, 2777, 2793, 2861, 2891, 2927, 3023, 3041, 3221, 3251, 3255, 3257,
    3263, 3317, 3377, 3521, 3537, 3545, 3551, 3563, 3671, 3705, 3767, 3797, 3803, 3873, 3933, 4163, 4247, 4275, 4301,
    4377, 4403, 4485, 4557, 4595, 4641, 4661, 4707, 4781, 4815, 4821, 4857, 4881, 4917, 4941, 4971, 4991, 4997, 5003,
    5055, 5103, 5133, 5153, 5265, 5355, 5393, 5445, 5465,
];

/// An endless stream of fields of distinct primes between 2^61 and 2^62.
pub(crate) struct Primes {
    tabled: std::slice::Iter<'static, u16>,
    /// Every later prime is below this odd number.
    ceiling: u64,
}

impl Primes {
    /// Each prime exceeds 2^BITS.
    pub(crate) const BITS: u32 = 61;

    /// The same primes every time: for algorithms that detect an unlucky prime with certainty.
    pub(crate) fn fixed() -> Self {
        Self { tabled: GAPS.iter(), ceiling: (1 << 62) + 1 }
    }

    /// Consecutive primes from a random place: for checks that rest on chance.
    pub(crate) fn random(rng: &mut Rng) -> Self {
        Self { tabled: [].iter(), ceiling: ((1 << 62) - 1 - rng.below((1 << 61) - (1 << 50))) | 1 }
    }

    pub(crate) fn next_field(&mut self) -> Field {
        match self.tabled.next() {
            Some(&gap) => self.ceiling = (1 << 62) - u64::from(gap),
            None => loop {
                self.ceiling -= 2;
                if is_prime(self.ceiling) {
                    break;
                }
            },
        }
        Field::new(self.ceiling)
    }
}

impl Iterator for Primes {
    type Item = Field;
    fn next(&mut self) -> Option<Field> {
        Some(self.next_field())
    }
}

/// Whether `n`, below 2^62, is prime: Miller and Rabin's test with bases known to decide every number of its size.
pub(crate) fn is_prime(n: u64) -> bool {
    const SMALL: [u64; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];
    if n < 2 || SMALL.iter().any(|&p| n.is_multiple_of(p)) {
        return SMALL.contains(&n);
    }
    let field = Field::new(n);
    let (twos, minus_one) = ((n - 1).trailing_zeros(), field.signed(-1));
    let bases: &[u64] = if n < 1 << 32 { &[2, 7, 61] } else { &[2, 325, 9375, 28178, 450775, 9780504, 1795265022] };
    bases.iter().map(|&base| field.unsigned(base)).filter(|base| !base.is_zero()).all(|base| {
        let first = field.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(first), |&x| Some(field.mul(x, x)));
        first == field.one() || squares.take(twos as usize).any(|x| x == minus_one)
    })
}

#[cfg(test)]
mod tests {
    use rug::Integer;

    use super::*;

    #[test]
    fn the_fixed_stream_lists_consecutive_primes_past_its_table() {
        let mut expected = Integer::from(1u64 << 62);
        for field in Primes::fixed().take(GAPS.len() + 20) {
            expected.prev_prime_mut();
            assert_eq!(field.prime(), expected);
        }
    }

    #[test]
    fn small_numbers_agree_with_trial_division() {
        for n in 0..5000u64 {
            assert_eq!(is_prime(n), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
        }
    }
}
