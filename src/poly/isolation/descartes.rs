//! The search by Descartes' rule of signs.
//!
//! The roots inside a span, counted with their multiplicities, are as many as the sign changes of its Bernstein
//! coefficients, or fewer by an even number. So a span is halved until each piece has no change or one. The halving is
//! done in doubles. A piece on which they have run out is expanded again from the polynomial, in integers if need be.

use std::cmp::Ordering;

use rug::Integer;

use super::bernstein::{self, Coefficient};
use super::{Bracket, Dyadic, Evaluator, Harvest, Span, rolle};
use crate::Result;
use crate::arith::rounding::power_of_two;

/// A piece's place in its span fits a word up to this depth.
const DEEPEST: u32 = 60;

/// Doubles are not tried on a span at both of whose ends more bits than this cancel.
const MOST_CANCELLATION: i64 = 45;

/// Roots that have stayed together for so many halvings are taken for a cluster.
const CLUSTER_DEPTH: usize = 12;

/// A span that waits to be expanded.
struct Task {
    span: Span,
    /// The exact signs at its ends.
    signs: [Ordering; 2],
    needs_integers: bool,
    /// The halvings in a row that led here without parting any roots.
    idle: usize,
}

/// The `index`th of 2^depth equal parts of a task's span.
struct Piece {
    coefficients: Vec<Coefficient>,
    index: u64,
    depth: u32,
    signs: [Ordering; 2],
    idle: usize,
}

/// What the coefficients of a piece show.
#[derive(Clone, Copy)]
struct SignChanges {
    least: usize,
    most: usize,
    /// Whether every coefficient has a certain sign.
    is_certain: bool,
    /// Whether one lacks it because it is too small beside the largest, which a new expansion in doubles mends.
    is_out_of_range: bool,
}

/// Finds the roots in a closed span that is not negative, apart from one at zero.
pub(super) fn search(poly: &mut Evaluator, span: Span, harvest: &mut Harvest) -> Result<()> {
    let upper = poly.value(&span[1])?;
    if upper.rules_out_root(&span, poly.degree(), 1) {
        return Ok(());
    }
    let values = [poly.value(&span[0])?, upper];
    let on_ends = span.iter().zip(values).filter(|(end, value)| value.sign().is_eq() && !end.is_zero());
    harvest.roots.extend(on_ends.map(|(end, _)| Bracket::point(end.clone())));
    let needs_integers = values.iter().all(|v| v.sign().is_ne() && v.log_size - v.exponent > MOST_CANCELLATION);
    let mut tasks = vec![Task { span, signs: values.map(|value| value.sign()), needs_integers, idle: 0 }];
    while let Some(task) = tasks.pop() {
        let coefficients = match task.needs_integers {
            true if !harvest.is_square_free()? => break,
            true => bernstein::in_integers(poly, &task.span)?,
            false => bernstein::in_doubles(poly, &task.span)?,
        };
        let whole = Piece { coefficients, index: 0, depth: 0, signs: task.signs, idle: task.idle };
        if !(task.needs_integers && solve_as_cluster(poly, &task.span, &whole, harvest)?) {
            subdivide(poly, &task, whole, &mut tasks, harvest)?;
        }
    }
    Ok(())
}

/// Halving gains one bit at a time on a cluster of k roots. If the k-th derivative has no root in the span, the roots
/// of the derivatives part the cluster, and steps of Newton's kind reach those at twice the bits each time.
fn solve_as_cluster(poly: &mut Evaluator, span: &Span, whole: &Piece, harvest: &mut Harvest) -> Result<bool> {
    let count = whole.sign_changes().most + whole.signs.iter().filter(|sign| sign.is_eq()).count();
    if count < 2 || whole.idle < CLUSTER_DEPTH.max(2 * count) {
        return Ok(false);
    }
    let mut derivatives = rolle::derivatives(poly, |last, order| order == count || last.degree() == 0)?;
    let mut last = derivatives.pop().expect("the polynomial is not constant");
    let coefficients = bernstein::in_integers(&mut last, span)?;
    let keeps_sign = [1.0, -1.0].iter().any(|sign| coefficients.iter().all(|[value, error]| sign * value > *error));
    if keeps_sign {
        rolle::search(poly, &mut derivatives, span.clone(), harvest)?;
    }
    Ok(keeps_sign)
}

/// Halves a task's span for as long as its coefficients tell something, and makes tasks of the pieces that are left.
fn subdivide(
    poly: &mut Evaluator,
    task: &Task,
    whole: Piece,
    tasks: &mut Vec<Task>,
    harvest: &mut Harvest,
) -> Result<()> {
    let (start, end, unit) = task.span[0].aligned(&task.span[1]);
    let width = end - &start;
    let point = |index: u64, depth: u32| {
        let mut sum = Integer::from(&start << depth);
        sum += &width * index;
        Dyadic::new(sum, unit - i64::from(depth))
    };
    let (earlier_tasks, mut pieces) = (tasks.len(), vec![(whole.sign_changes(), whole)]);
    while let Some((changes, mut piece)) = pieces.pop() {
        let Piece { index, depth, signs, idle, .. } = piece;
        let span = || [point(index, depth), point(index + 1, depth)];
        if changes.most == 0 {
            continue;
        }
        if changes.most == 1 && signs.iter().all(|sign| sign.is_ne()) {
            harvest.accept(poly, Bracket::new(span(), signs[1].is_gt()), || {
                bernstein::estimate_root(&piece.coefficients)
            })?;
            continue;
        }
        let needs_integers = task.needs_integers || !changes.is_out_of_range && depth < DEEPEST;
        // A new task makes progress if it has more precision or at most half the span.
        let is_upgrade = needs_integers && !task.needs_integers;
        if depth < DEEPEST && (changes.least > 1 || changes.is_certain || depth == 0 && !is_upgrade) {
            let coefficients = bernstein::split(&mut piece.coefficients, poly.budget())?;
            let [value, error] = piece.coefficients[0];
            let middle = || point(2 * index + 1, depth + 1);
            let sign = if value.abs() > error { value.total_cmp(&0.0) } else { poly.value(&middle())?.sign() };
            if sign.is_eq() {
                harvest.roots.push(Bracket::point(middle()));
            }
            let mut left = Piece { coefficients, index: 2 * index, depth: depth + 1, signs: [signs[0], sign], idle };
            let mut right = Piece { index: 2 * index + 1, depth: depth + 1, signs: [sign, signs[1]], ..piece };
            let (on_left, on_right) = (left.sign_changes(), right.sign_changes());
            left.idle = if on_right.least == 0 { idle + 1 } else { 0 };
            right.idle = if on_left.least == 0 { idle + 1 } else { 0 };
            pieces.extend([(on_right, right), (on_left, left)]);
            continue;
        }
        // The pieces come from left to right, and neighbours share one expansion. A root between them is known
        // already, and inside a span it would be found again.
        let ([lo, hi], starts_half) = (span(), depth > 0 && index == 1 << (depth - 1));
        match tasks[earlier_tasks..].last_mut() {
            Some(last)
                if last.span[1] == lo
                    && signs[0].is_ne()
                    && last.needs_integers == needs_integers
                    && (is_upgrade || !starts_half) =>
            {
                (last.span[1], last.signs[1], last.idle) = (hi, signs[1], last.idle.max(idle));
            }
            _ => tasks.push(Task { span: [lo, hi], signs, needs_integers, idle }),
        }
    }
    Ok(())
}

impl Piece {
    /// The exact signs at the ends stand for the first and the last coefficient, and a zero among them is left out.
    fn sign_changes(&self) -> SignChanges {
        let mut changes = SignChanges { least: 0, most: 0, is_certain: true, is_out_of_range: false };
        // The latest certain sign, and the uncertain coefficients since.
        let (mut latest, mut unknown) = (self.signs[0], 0);
        let mut pass = |changes: &mut SignChanges, sign: Ordering, unknown: usize| {
            let differs = usize::from(sign.is_ne() && sign == latest.reverse());
            changes.least += differs;
            // Between two known signs, the number of changes has a known parity.
            changes.most += unknown + usize::from(sign.is_ne() && latest.is_ne() && unknown % 2 != differs);
            latest = sign;
        };
        for &[value, error] in &self.coefficients[1..self.coefficients.len() - 1] {
            if value.abs() > error {
                pass(&mut changes, if value < 0.0 { Ordering::Less } else { Ordering::Greater }, unknown);
                unknown = 0;
            } else {
                unknown += 1;
                changes.is_certain = false;
                changes.is_out_of_range |= error < power_of_two(-900);
            }
        }
        pass(&mut changes, self.signs[1], unknown);
        changes
    }
}
