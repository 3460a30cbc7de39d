//! Nearby points of two pieces, by Gauss-Newton steps that keep within their parameters.
//!
//! Nothing here is proved. The results are guesses, on which the proofs elsewhere are built.

use super::piece::Piece;
use super::vector::Vector;

const MOST_EVALUATIONS: usize = 24;

/// A step that changes the offset by less than this fraction of itself ends the descent.
const SETTLED: f64 = 0.01;

/// A tangent whose square lies in the span of the earlier ones, up to this fraction, is left out of a step.
const DEPENDENT: f64 = 1e-14;

/// Parameters between 0 and 1, and about the vector there from the other object to the curve or point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Approach<const N: usize> {
    pub(crate) parameters: [f64; N],
    pub(crate) offset: Vector,
}

/// A point of the piece that is locally nearest to `point`, to about `accuracy` in space.
pub(crate) fn project(piece: &Piece, point: Vector, start: [f64; 2], accuracy: f64) -> Approach<2> {
    descend(start, accuracy, piece.degrees[0] + piece.degrees[1], |at| {
        let foot = piece.evaluate(at);
        (point - foot.point, foot.tangents.map(|tangent| -tangent))
    })
}

/// A locally nearest pair of points. The curve's parameter comes last.
pub(crate) fn approach(curve: &Piece, other: &Piece, accuracy: f64) -> Approach<3> {
    descend([0.5; 3], accuracy, curve.degrees[0] + other.degrees[0] + other.degrees[1], |[u, v, t]| {
        let (own, foot) = (curve.evaluate([t, 0.0]), other.evaluate([u, v]));
        (own.point - foot.point, [-foot.tangents[0], -foot.tangents[1], own.tangents[0]])
    })
}

/// Shortens an offset that `evaluate` gives with its derivatives. `degree` says how fast those can change.
#[inline(always)]
fn descend<const N: usize>(
    start: [f64; N],
    accuracy: f64,
    degree: usize,
    evaluate: impl Fn([f64; N]) -> (Vector, [Vector; N]),
) -> Approach<N> {
    let (mut best, mut least) = (Approach { parameters: start, offset: Vector([f64::INFINITY; 3]) }, f64::INFINITY);
    let mut trial = start;
    for _ in 0..MOST_EVALUATIONS {
        let (offset, tangents) = evaluate(trial);
        let distance = offset.length();
        if distance >= least || distance.is_nan() {
            trial = std::array::from_fn(|i| 0.5 * (trial[i] + best.parameters[i]));
            continue;
        }
        (best, least) = (Approach { parameters: trial, offset }, distance);
        trial = bounded_step(trial, offset, &tangents, accuracy);
        let (mut change, mut travel, mut stride) = (Vector::ZERO, 0.0, 0.0f64);
        for (i, &tangent) in tangents.iter().enumerate() {
            let step = trial[i] - best.parameters[i];
            (change, travel) = (change + tangent * step, travel + tangent.length() * step.abs());
            stride = stride.max(step.abs());
        }
        let (change_length, is_linear) = (change.length(), travel * stride * degree as f64 <= accuracy);
        // Far from the piece the steps converge only linearly, so a small one is not yet the last.
        if is_linear
            && (change_length <= SETTLED * distance || (offset + change).length() <= distance.max(1.0) * SETTLED)
        {
            return Approach { parameters: trial, offset: offset + change };
        }
        if change_length <= accuracy.max(SETTLED * distance) {
            break;
        }
    }
    best
}

/// The parameters at which the linear model of the offset is about least. Where a step meets a bound, that parameter is
/// held and the step is taken again in the others.
#[inline(always)]
fn bounded_step<const N: usize>(
    mut at: [f64; N],
    mut offset: Vector,
    tangents: &[Vector; N],
    accuracy: f64,
) -> [f64; N] {
    let mut is_free: [bool; N] = std::array::from_fn(|i| {
        let slope = offset.dot(tangents[i]);
        let is_held = at[i] == 0.0 && slope > 0.0 || at[i] == 1.0 && slope < 0.0;
        !is_held && tangents[i].dot(tangents[i]) > accuracy * accuracy
    });
    loop {
        let steps = least_squares(offset, tangents, is_free);
        let room = |i: usize| (if steps[i] < 0.0 { -at[i] } else { 1.0 - at[i] }) / steps[i];
        let blocked = (0..N).filter(|&i| steps[i] != 0.0 && room(i) < 1.0).min_by(|&i, &j| room(i).total_cmp(&room(j)));
        let fraction = blocked.map_or(1.0, room);
        for i in 0..N {
            at[i] = (at[i] + fraction * steps[i]).clamp(0.0, 1.0);
            offset = offset + tangents[i] * (fraction * steps[i]);
        }
        let Some(i) = blocked else { return at };
        (at[i], is_free[i]) = (if steps[i] < 0.0 { 0.0 } else { 1.0 }, false);
    }
}

/// The multiples of the free tangents that leave the least of the offset, by Gram-Schmidt.
#[inline(always)]
fn least_squares<const N: usize>(mut offset: Vector, tangents: &[Vector; N], is_free: [bool; N]) -> [f64; N] {
    let (mut basis, mut shares, mut steps) = (*tangents, [[0.0; N]; N], [0.0; N]);
    for i in 0..N {
        let square = basis[i].dot(basis[i]);
        if is_free[i] && square > DEPENDENT * tangents[i].dot(tangents[i]) {
            let dual = basis[i] * (1.0 / square);
            steps[i] = -offset.dot(dual);
            offset = offset + basis[i] * steps[i];
            for j in i + 1..N {
                shares[i][j] = basis[j].dot(dual);
                basis[j] = basis[j] - basis[i] * shares[i][j];
            }
        }
    }
    for i in (0..N).rev() {
        steps[i] -= (i + 1..N).map(|j| shares[i][j] * steps[j]).sum::<f64>();
    }
    steps
}
