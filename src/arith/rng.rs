//! Reproducible random choices.

use std::hash::{Hash, Hasher};

use rug::Integer;
use rug::integer::Order;

/// The SplitMix64 generator. Its stream is part of our answers (it picks forms and liftings), so it is fixed here
/// rather than left to a dependency's version.
#[derive(Clone, Debug)]
pub(crate) struct Rng(u64);

impl Rng {
    pub(crate) fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// Seeds from the input, so that the same input gets the same answer and no fixed choice is always unlucky.
    /// Error bounds treat the hash as random, so it must not be one whose collisions can be built.
    pub(crate) fn seeded_by(input: &(impl Hash + ?Sized)) -> Self {
        let mut hasher = siphasher::sip::SipHasher13::new();
        input.hash(&mut hasher);
        Self(hasher.finish())
    }

    pub(crate) fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// A number from 0 to `bound` less one.
    pub(crate) fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    /// An integer of either sign whose absolute value is below 2^bits.
    pub(crate) fn integer(&mut self, bits: u32) -> Integer {
        let words: Vec<u64> = (0..bits.div_ceil(64)).map(|_| self.word()).collect();
        let magnitude = Integer::from_digits(&words, Order::Lsf).keep_bits(bits);
        if self.word() & 1 == 0 { magnitude } else { -magnitude }
    }
}
