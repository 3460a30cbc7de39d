//! The leading monomials of a growing basis, and the pairs that Gebauer and Möller's criteria leave.

use super::monomials::{Monomial, Table};
use super::trace::PolyId;

#[derive(Clone, Copy)]
pub(super) struct Element {
    pub(super) poly: PolyId,
    pub(super) lead: Monomial,
}

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) lcm: Monomial,
    pub(super) members: [Element; 2],
}

#[derive(Default)]
pub(super) struct Pairs {
    /// No leading monomial here divides another.
    pub(super) basis: Vec<Element>,
    pending: Vec<Pair>,
}

impl Pairs {
    /// Adds an element whose leading monomial is no multiple of one in the basis.
    pub(super) fn add(&mut self, new: Element, table: &mut Table) {
        self.pending.retain(|pair| {
            !table.divides(new.lead, pair.lcm)
                || pair.members.iter().any(|member| table.lcm(member.lead, new.lead) == pair.lcm)
        });
        let pair = |&old: &Element| Pair { lcm: table.lcm(old.lead, new.lead), members: [old, new] };
        let mut fresh: Vec<Pair> = self.basis.iter().map(pair).collect();
        let is_coprime =
            |pair: &Pair| table.degree(pair.lcm) == table.degree(pair.members[0].lead) + table.degree(new.lead);
        // A coprime pair needs no reduction, and comes first so that it stands for all with its lcm.
        fresh.sort_by_key(|pair| (table.degree(pair.lcm), !is_coprime(pair)));
        let mut minimal: Vec<Pair> = Vec::new();
        for pair in fresh {
            if !minimal.iter().any(|kept| table.divides(kept.lcm, pair.lcm)) {
                minimal.push(pair);
            }
        }
        self.pending.extend(minimal.into_iter().filter(|pair| !is_coprime(pair)));
        self.basis.retain(|old| !table.divides(new.lead, old.lead));
        self.basis.push(new);
    }

    pub(super) fn least_degree(&self, table: &Table) -> Option<usize> {
        self.pending.iter().map(|pair| table.degree(pair.lcm)).min()
    }

    pub(super) fn take_degree(&mut self, degree: usize, table: &Table) -> Vec<Pair> {
        self.pending.extract_if(.., |pair| table.degree(pair.lcm) == degree).collect()
    }
}
