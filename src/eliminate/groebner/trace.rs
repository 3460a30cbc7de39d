//! The row operations of a computation, to be repeated modulo other primes without any work on monomials.

use std::ops::Range;

use rug::Integer;

use crate::Result;
use crate::arith::{LaneField, Octet, SUM_CAPACITY, Sum};
use crate::context::Budget;

/// The work of making one row monic and storing it.
const ROW_WORK: u64 = 400;

/// The work of sweeping a row of so many columns with pivots of so many entries in all.
pub(super) fn elimination_work(width: usize, entries: usize) -> u64 {
    (2 * width + 3 * entries) as u64
}

/// The index of the step that gives a polynomial.
pub(crate) type PolyId = u32;

/// A multiple of a polynomial: its terms go to the columns that are listed from `columns` on.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) poly: PolyId,
    pub(super) columns: u32,
}

pub(super) enum Step {
    Input(Vec<Integer>),
    /// Cancels the first column of each reducer in turn, and keeps the columns in `support`.
    Reduce {
        source: Row,
        reducers: Range<usize>,
        support: Range<usize>,
        width: usize,
        monic: bool,
    },
}

#[derive(Default)]
pub(crate) struct Trace {
    pub(super) steps: Vec<Step>,
    pub(super) reducers: Vec<Row>,
    pub(super) columns: Vec<u32>,
}

/// One row in dense form, while it is being reduced.
#[derive(Default)]
pub(super) struct Accumulator {
    pub(super) sums: Vec<Sum>,
    /// Rows added since the sums were folded.
    load: usize,
}

impl Accumulator {
    pub(super) fn reset(&mut self, width: usize) {
        self.sums.clear();
        self.sums.resize(width, Sum::ZERO);
        self.load = 0;
    }

    #[inline]
    fn count_row(&mut self, field: &LaneField) {
        self.load += 1;
        if self.load == SUM_CAPACITY {
            field.fold_all(&mut self.sums);
            self.load = 0;
        }
    }

    pub(super) fn add(&mut self, field: &LaneField, factor: Octet, (columns, values): (&[u32], &[Octet])) {
        field.scatter(&mut self.sums, factor, columns, values);
        self.count_row(field);
    }

    /// Empties the first column of a monic row by subtracting a multiple of it, and says whether one was needed.
    #[inline]
    pub(super) fn cancel(&mut self, field: &LaneField, (columns, values): (&[u32], &[Octet])) -> bool {
        let needed = field.cancel(&mut self.sums, columns, values);
        if needed {
            self.count_row(field);
        }
        needed
    }
}

impl Trace {
    pub(super) fn bytes(&self) -> usize {
        4 * self.columns.len() + 8 * self.reducers.len()
    }

    #[inline]
    pub(super) fn entries<'a>(&'a self, row: Row, polys: &'a [Vec<Octet>]) -> (&'a [u32], &'a [Octet]) {
        let values = &polys[row.poly as usize];
        (&self.columns[row.columns as usize..][..values.len()], values)
    }

    /// The steps on which the wanted polynomials depend, in order.
    pub(crate) fn steps_for(&self, wanted: impl IntoIterator<Item = PolyId>) -> Vec<PolyId> {
        let mut needed = vec![false; self.steps.len()];
        wanted.into_iter().for_each(|poly| needed[poly as usize] = true);
        for (index, step) in self.steps.iter().enumerate().rev() {
            if let (true, Step::Reduce { source, reducers, .. }) = (needed[index], step) {
                self.reducers[reducers.clone()].iter().chain([source]).for_each(|row| needed[row.poly as usize] = true);
            }
        }
        (0..self.steps.len() as PolyId).filter(|&index| needed[index as usize]).collect()
    }

    /// The coefficients of each polynomial after the given steps, or `None` if a prime divides a pivot.
    pub(crate) fn replay(
        &self,
        steps: &[PolyId],
        field: &LaneField,
        budget: &Budget,
    ) -> Result<Option<Vec<Vec<Octet>>>> {
        let (mut polys, mut row) = (vec![Vec::new(); self.steps.len()], Accumulator::default());
        for &index in steps {
            budget.spend(ROW_WORK)?;
            polys[index as usize] = match &self.steps[index as usize] {
                Step::Input(coefficients) => coefficients.iter().map(|c| field.integer(c)).collect(),
                Step::Reduce { source, reducers, support, width, monic } => {
                    row.reset(*width);
                    row.add(field, field.one(), self.entries(*source, &polys));
                    let mut entries = 0;
                    for &reducer in &self.reducers[reducers.clone()] {
                        row.cancel(field, self.entries(reducer, &polys));
                        entries += polys[reducer.poly as usize].len();
                    }
                    budget.spend(elimination_work(*width, entries))?;
                    let take = |&column: &u32| field.take(&mut row.sums[column as usize]);
                    let mut values: Vec<Octet> = self.columns[support.clone()].iter().map(take).collect();
                    if *monic && make_monic(field, &mut values).is_none() {
                        return Ok(None);
                    }
                    values
                }
            };
        }
        Ok(Some(polys))
    }
}

pub(super) fn make_monic(field: &LaneField, values: &mut [Octet]) -> Option<()> {
    if values[0] != field.one() {
        field.scale(values, field.inv(values[0])?);
    }
    Some(())
}
