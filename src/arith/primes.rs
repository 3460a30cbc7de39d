//! Streams of word-size primes.

use super::{Field, LANES, LaneField, Rng};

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

/// The same for 2^28.
const LANE_GAPS: [u16; 128] = [
    57, 89, 95, 119, 125, 143, 165, 183, 213, 273, 285, 299, 309, 323, 327, 335, 347, 365, 389, 413, 417, 423, 437,
    447, 449, 459, 477, 479, 495, 507, 515, 519, 599, 615, 629, 635, 669, 675, 677, 683, 725, 735, 743, 749, 753, 759,
    797, 833, 837, 875, 879, 893, 899, 909, 945, 957, 977, 995, 1055, 1065, 1067, 1083, 1167, 1175, 1179, 1187, 1193,
    1253, 1263, 1275, 1293, 1295, 1299, 1317, 1349, 1365, 1413, 1419, 1473, 1475, 1517, 1523, 1539, 1545, 1547, 1557,
    1623, 1637, 1643, 1673, 1685, 1695, 1707, 1725, 1737, 1739, 1793, 1817, 1847, 1859, 1887, 1905, 1923, 1925, 1929,
    1935, 1943, 1947, 1965, 2009, 2013, 2015, 2055, 2079, 2087, 2099, 2103, 2127, 2133, 2163, 2199, 2217, 2279, 2285,
    2349, 2385, 2399, 2405,
];

/// The primes of 28 bits from the largest down, eight at a time: for algorithms that detect an unlucky one with certainty.
pub(crate) fn fixed_lane_fields() -> impl Iterator<Item = LaneField> {
    let tabled = LANE_GAPS.iter().map(|&gap| (1 << 28) - u32::from(gap));
    let lower = (1 << 27..(1 << 28) - u32::from(LANE_GAPS[127])).rev().filter(|&n| is_prime(n.into()));
    let mut primes = tabled.chain(lower);
    std::iter::from_fn(move || {
        let mut eight = [0; LANES];
        for prime in &mut eight {
            *prime = primes.next()?;
        }
        Some(LaneField::new(eight))
    })
}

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
    fn the_fixed_streams_list_consecutive_primes_past_their_tables() {
        let mut expected = Integer::from(1u64 << 62);
        for field in Primes::fixed().take(GAPS.len() + 20) {
            expected.prev_prime_mut();
            assert_eq!(field.prime(), expected);
        }
        expected = Integer::from(1 << 28);
        for prime in fixed_lane_fields().take(20).flat_map(|field| (0..LANES).map(move |lane| field.prime(lane))) {
            expected.prev_prime_mut();
            assert_eq!(prime, expected);
        }
    }

    #[test]
    fn small_numbers_agree_with_trial_division() {
        for n in 0..5000u64 {
            assert_eq!(is_prime(n), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
        }
    }
}
