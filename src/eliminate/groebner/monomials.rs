//! A table that numbers monomials, in the graded reverse lexicographic order.

use std::cmp::Ordering;

use crate::arith::Rng;

/// A monomial's number in its [`Table`].
pub(crate) type Monomial = u32;

/// No product of two monomials of this degree overflows.
pub(super) const MAX_DEGREE: usize = u16::MAX as usize / 2;

const EMPTY: Monomial = Monomial::MAX;

pub(super) struct Table {
    /// Entries for each monomial: its degree, then its powers.
    stride: usize,
    powers: Vec<u16>,
    /// A hash is linear in the powers, so that of a product is a sum.
    hashes: Vec<u32>,
    weights: Vec<u32>,
    /// A divisor's mask is a subset of its multiple's.
    masks: Vec<u64>,
    slots: Vec<Monomial>,
    spare: Vec<u16>,
}

impl Table {
    pub(super) fn new(vars: usize) -> Self {
        let mut rng = Rng::new(0);
        Self {
            stride: vars + 1,
            powers: Vec::with_capacity(128 * (vars + 1)),
            hashes: Vec::with_capacity(128),
            weights: (0..vars).map(|_| rng.word() as u32).collect(),
            masks: Vec::with_capacity(128),
            slots: vec![EMPTY; 256],
            spare: vec![0; vars + 1],
        }
    }

    pub(super) fn len(&self) -> usize {
        self.hashes.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.len() * (2 * self.stride + 32)
    }

    #[inline]
    fn entry(&self, m: Monomial) -> &[u16] {
        &self.powers[m as usize * self.stride..][..self.stride]
    }

    pub(super) fn powers(&self, m: Monomial) -> &[u16] {
        &self.entry(m)[1..]
    }

    pub(super) fn degree(&self, m: Monomial) -> usize {
        self.entry(m)[0].into()
    }

    /// The monomial whose power of each variable is given by `power`.
    #[inline]
    pub(super) fn intern(&mut self, power: impl Fn(&Self, usize) -> u16) -> Monomial {
        let (mut degree, mut hash) = (0, 0u32);
        for var in 0..self.stride - 1 {
            let e = power(self, var);
            self.spare[var + 1] = e;
            (degree, hash) = (degree + e, hash.wrapping_add(self.weights[var].wrapping_mul(e.into())));
        }
        self.spare[0] = degree;
        self.place(hash)
    }

    #[inline]
    pub(super) fn product(&mut self, a: Monomial, b: Monomial) -> Monomial {
        let [x, y] = [a, b].map(|m| &self.powers[m as usize * self.stride..][..self.stride]);
        self.spare.iter_mut().zip(x.iter().zip(y)).for_each(|(sum, (x, y))| *sum = x + y);
        self.place(self.hashes[a as usize].wrapping_add(self.hashes[b as usize]))
    }

    pub(super) fn quotient(&mut self, a: Monomial, divisor: Monomial) -> Monomial {
        let [x, y] = [a, divisor].map(|m| &self.powers[m as usize * self.stride..][..self.stride]);
        self.spare.iter_mut().zip(x.iter().zip(y)).for_each(|(rest, (x, y))| *rest = x - y);
        self.place(self.hashes[a as usize].wrapping_sub(self.hashes[divisor as usize]))
    }

    pub(super) fn lcm(&mut self, a: Monomial, b: Monomial) -> Monomial {
        self.intern(|table, var| table.powers(a)[var].max(table.powers(b)[var]))
    }

    #[inline]
    pub(super) fn divides(&self, divisor: Monomial, m: Monomial) -> bool {
        self.masks[divisor as usize] & !self.masks[m as usize] == 0
            && self.entry(divisor).iter().zip(self.entry(m)).all(|(a, b)| a <= b)
    }

    #[inline]
    pub(super) fn compare(&self, a: Monomial, b: Monomial) -> Ordering {
        let (a, b) = (self.entry(a), self.entry(b));
        a[0].cmp(&b[0]).then_with(|| b.iter().rev().cmp(a.iter().rev()))
    }

    #[inline]
    fn first_slot(&self, hash: u32) -> usize {
        (hash.wrapping_mul(0x9e37_79b1) >> (32 - self.slots.len().trailing_zeros())) as usize
    }

    /// The number of the monomial in `spare`.
    #[inline]
    fn place(&mut self, hash: u32) -> Monomial {
        let mut slot = self.first_slot(hash);
        loop {
            match self.slots[slot] {
                EMPTY => return self.insert(hash, slot),
                m if self.hashes[m as usize] == hash && self.entry(m).iter().eq(&self.spare) => return m,
                _ => slot = (slot + 1) & (self.slots.len() - 1),
            }
        }
    }

    fn insert(&mut self, hash: u32, slot: usize) -> Monomial {
        let (m, share) = (self.len() as Monomial, (64 / (self.stride - 1)).clamp(1, 32));
        let unary = |(var, &e): (usize, &u16)| ((1u64 << share.min(e.into())) - 1) << (var * share % 64);
        self.masks.push(self.spare[1..].iter().enumerate().map(unary).fold(0, |mask, bits| mask | bits));
        self.powers.extend_from_slice(&self.spare);
        self.hashes.push(hash);
        self.slots[slot] = m;
        if 2 * self.len() > self.slots.len() {
            self.slots = vec![EMPTY; 4 * self.slots.len()];
            for m in 0..self.len() {
                let mut slot = self.first_slot(self.hashes[m]);
                while self.slots[slot] != EMPTY {
                    slot = (slot + 1) & (self.slots.len() - 1);
                }
                self.slots[slot] = m as Monomial;
            }
        }
        m
    }
}
