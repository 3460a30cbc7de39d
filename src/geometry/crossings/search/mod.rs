//! The search in doubles for the points where two Bezier pieces meet.
//!
//! The equation is F(s, u, v) = A(s) - B(u, v) = 0, in one to three variables. It is a difference, so a box of
//! parameters is just a smaller piece of A and a smaller piece of B, and each is halved on its own by de Casteljau's
//! algorithm. That only takes averages, so the search keeps its digits at any degree.
//!
//! On each box F is multiplied by an approximate inverse of its Jacobian, which measures both pieces across their
//! chords. The box is dropped if their control points are then apart. Otherwise the differences of the control points
//! bound the Jacobian, and [`certificate`] may prove that the box holds just one root. Otherwise it is halved. A root
//! that is not a clean crossing makes the search stall, and the caller turns to exact algebra.

mod certificate;
mod piece;
mod quarters;

use std::array::from_fn;

use self::certificate::{Slopes, Verdict};
pub(super) use self::piece::Source;
use self::piece::{Layout, Piece, Projection};
use self::quarters::Quarters;
use crate::Result;
use crate::arith::Lanes;
use crate::arith::rounding::power_of_two;
use crate::arith::simd::vectorized;
use crate::context::Budget;
use crate::isolate::filter::Findings;

/// A parameter's range is not halved below this. Pieces that short are straight to within rounding.
const LEAST_WIDTH: f64 = power_of_two(-28);

/// The search gives up after this many boxes for each pair of control points, which costs about as much as exact algebra.
const BOXES_PER_PAIR: u64 = 128;

/// A straight direction gains less from halving, so its length counts this much less.
const STRAIGHT_DISCOUNT: f64 = 0.25;

/// Two pieces, and how they are related.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub(super) first: Source<'a>,
    pub(super) second: Source<'a>,
    /// The first piece has one variable, and the second the others.
    pub(super) variables: usize,
    /// For two curves, a coordinate that is one constant on both. Without one, they have an equation too many.
    pub(super) flat_axis: Option<usize>,
    /// For two pieces of one curve, where the second starts in the parameter of the first: 0 or 1. Only roots with
    /// the second point later than the first are then wanted.
    pub(super) follows_at: Option<f64>,
}

/// A box of parameters. Its control points are at the same height in the workspace's stack of points.
#[derive(Clone, Copy)]
struct Cell {
    start: [f64; 3],
    width: [f64; 3],
    /// How many levels of averages led to the points of each piece.
    levels: [usize; 2],
    depth: u32,
}

/// Memory that is kept from one search to the next.
#[derive(Default)]
pub(super) struct Workspace {
    cells: Vec<Cell>,
    points: Vec<Lanes>,
}

impl Workspace {
    /// Adds to `findings` every root in the unit box, and perhaps some just outside it, or marks them stalled.
    pub(super) fn search(&mut self, problem: &Problem, findings: &mut Findings, budget: &Budget) -> Result<()> {
        let (first, second) = (problem.first.layout(), problem.second.layout());
        // Layouts that are known when compiling let the loops be unrolled.
        macro_rules! specialised {
            ($variables:literal, $layouts:expr) => {
                vectorized(
                    #[inline(always)]
                    || self.explore::<$variables>(problem, $layouts, findings, budget),
                )
            };
        }
        let settled = match (problem.variables, [first, second]) {
            (1, layouts) => specialised!(1, layouts),
            (2, [Layout::CUBIC, Layout::CUBIC]) => specialised!(2, [Layout::CUBIC; 2]),
            (2, layouts) => specialised!(2, layouts),
            (_, [Layout::SEGMENT, Layout::BICUBIC]) => specialised!(3, [Layout::SEGMENT, Layout::BICUBIC]),
            (_, layouts) => specialised!(3, layouts),
        }?;
        findings.stalled |= !settled;
        Ok(())
    }

    /// Whether every box was settled.
    #[inline(always)]
    fn explore<const N: usize>(
        &mut self,
        problem: &Problem,
        layouts: [Layout; 2],
        findings: &mut Findings,
        budget: &Budget,
    ) -> Result<bool> {
        let (counts, both) = ([layouts[0].len(), layouts[1].len()], layouts[0].len() + layouts[1].len());
        // The first rows of the stack are for intermediate results: the points in space, projected, and evaluated.
        let scratch = 3 * both;
        self.reserve(scratch + both);
        let Some(errors) = load(problem, layouts, &mut self.points[scratch..scratch + both]) else { return Ok(false) };
        self.cells.clear();
        let whole = Cell { start: [0.0; 3], width: [1.0; 3], levels: [0; 2], depth: 0 };
        let by_quarters = layouts == [Layout::CUBIC; 2] && problem.flat_axis == Some(2) && problem.follows_at.is_none();
        if by_quarters {
            findings.boxes += 1;
            self.quarter(whole, scratch, &errors);
        } else {
            self.cells.push(whole);
        }
        let limit = findings.boxes + BOXES_PER_PAIR * (counts[0] * counts[1]) as u64;
        let poll_period = if both > 32 { 1 } else { 64 };

        while let Some(mut cell) = self.cells.pop() {
            findings.boxes += 1;
            findings.depth = findings.depth.max(cell.depth);
            if findings.boxes & (poll_period - 1) == 0 {
                budget.progress("searching", findings.boxes as usize, 0)?;
            }
            let base = scratch + self.cells.len() * both;
            self.reserve(base + 2 * both);
            let (room, stack) = self.points.split_at_mut(scratch);
            let (own, next) = stack[base - scratch..][..2 * both].split_at_mut(both);
            let (in_space, room) = room.split_at_mut(both);
            let (first_room, second_room) = in_space.split_at_mut(counts[0]);
            let first = Piece::new(layouts[0], &own[..counts[0]], errors[0].after(cell.levels[0]), first_room);
            let second = Piece::new(layouts[1], &own[counts[0]..], errors[1].after(cell.levels[1]), second_room);
            let (Some(first), Some(second)) = (first, second) else { return Ok(false) };
            let pieces = [first, second];
            match assess::<N>(problem, &cell, &pieces, room, findings) {
                Verdict::Settled => continue,
                Verdict::Stalled => return Ok(false),
                Verdict::Open => {}
            }

            // Pieces of very different lengths are first brought to one size.
            let variable = longest::<N>(&pieces);
            if by_quarters
                && 4.0 * pieces[1 - variable].length(0) > pieces[variable].length(0)
                && cell.width[0].min(cell.width[1]) >= 4.0 * LEAST_WIDTH
                && findings.boxes <= limit
            {
                self.quarter(cell, base, &errors);
                continue;
            }
            cell.width[variable] *= 0.5;
            cell.depth += 1;
            if cell.width[variable] < LEAST_WIDTH || findings.boxes > limit {
                return Ok(false);
            }
            let (own, next) = (own.split_at_mut(counts[0]), next.split_at_mut(counts[0]));
            if variable == 0 {
                cell.levels[0] += layouts[0].halve(0, own.0, next.0);
                next.1.copy_from_slice(own.1);
            } else {
                cell.levels[1] += match variable {
                    1 => layouts[1].halve(0, own.1, next.1),
                    _ => layouts[1].halve(1, own.1, next.1),
                };
                next.0.copy_from_slice(own.0);
            }
            let mut second_half = cell;
            second_half.start[variable] += cell.width[variable];
            self.cells.extend([second_half, cell]);
        }
        Ok(true)
    }

    /// Replaces a box of two plane cubics, whose points start at `base`, by those of its sixteenths that may hold a root.
    #[inline(always)]
    fn quarter(&mut self, mut cell: Cell, mut base: usize, errors: &[piece::Rounding; 2]) {
        let both = [Quarters::new(&self.points[base..base + 4]), Quarters::new(&self.points[base + 4..base + 8])];
        cell.levels = [cell.levels[0] + quarters::LEVELS, cell.levels[1] + quarters::LEVELS];
        (cell.width[0], cell.width[1], cell.depth) = (0.25 * cell.width[0], 0.25 * cell.width[1], cell.depth + 4);
        let mut pairs = quarters::may_meet(&both, [errors[0].after(cell.levels[0]), errors[1].after(cell.levels[1])]);
        self.reserve(base + 16 * 8);
        while pairs != 0 {
            let (pair, mut part) = (pairs.trailing_zeros() as usize, cell);
            for (k, quarter) in [pair % 4, pair / 4].into_iter().enumerate() {
                both[k].write(quarter, &mut self.points[base + 4 * k..]);
                part.start[k] += cell.width[k] * quarter as f64;
            }
            self.cells.push(part);
            (pairs, base) = (pairs & (pairs - 1), base + 8);
        }
    }

    #[inline(always)]
    fn reserve(&mut self, points: usize) {
        if self.points.len() < points {
            self.points.resize(points, Lanes::ZERO);
        }
    }
}

/// Copies both pieces, moved so that one point is at the origin and scaled by a power of two to a size near 1.
#[inline(always)]
fn load(problem: &Problem, layouts: [Layout; 2], points: &mut [Lanes]) -> Option<[piece::Rounding; 2]> {
    let origin = problem.second.first_point();
    let (first, second) = points.split_at_mut(layouts[0].len());
    let errors = [problem.first.moved(layouts[0], origin, first), problem.second.moved(layouts[1], origin, second)];
    let factor = piece::normalizing_factor(&errors)?;
    points.iter_mut().for_each(|point| *point = *point * factor);
    Some([errors[0].scaled(factor), errors[1].scaled(factor)])
}

#[inline(always)]
fn assess<const N: usize>(
    problem: &Problem,
    cell: &Cell,
    pieces: &[Piece; 2],
    room: &mut [Lanes],
    findings: &mut Findings,
) -> Verdict {
    let [first, second] = pieces;
    let (projected, room) = room.split_at_mut(first.layout.len() + second.layout.len());
    let (first_room, second_room) = projected.split_at_mut(first.layout.len());
    let mut is_joined = false;
    if N == 2
        && let Some(offset) = problem.follows_at
    {
        if cell.start[0] >= cell.start[1] + cell.width[1] + offset {
            return Verdict::Settled;
        }
        is_joined = cell.start[0] + cell.width[0] >= cell.start[1] + offset;
    }
    if first.hull().is_apart_from(&second.hull()) {
        return Verdict::Settled;
    }

    let projection = match is_joined {
        true => Projection::onto(bisector(first.chord(0), second.chord(0))),
        false => Projection::inverting(chords::<N>(pieces, problem.flat_axis)),
    };
    let (first_hull, second_hull) = (first.project(&projection, first_room), second.project(&projection, second_room));
    if first_hull.is_apart_from(&second_hull) {
        return Verdict::Settled;
    }
    let margin = certificate::margin(first.layout.levels().max(second.layout.levels()));
    let images = [first.image(first_hull, first_room), second.image(second_hull, second_room)];
    let slopes = Slopes::<N>::new(&images);
    if is_joined {
        // The two pieces together are one stretch of the curve. If it keeps advancing, it cannot meet itself.
        return if slopes.both_advance() { Verdict::Settled } else { Verdict::Open };
    }
    certificate::settle(&images, &slopes, (cell, margin), N == 2 && problem.flat_axis.is_none(), room, findings)
}

/// The columns of an approximate Jacobian, completed to a square matrix.
#[inline(always)]
fn chords<const N: usize>([first, second]: &[Piece; 2], flat_axis: Option<usize>) -> [Lanes; 3] {
    let axis = |k: usize| Lanes(from_fn(|lane| f64::from(u8::from(lane == k))));
    let along = first.chord(0);
    match (N, flat_axis) {
        (1, _) => [along, axis(1), axis(2)],
        (2, Some(flat)) => [along, -second.chord(0), axis(flat)],
        (2, None) => {
            // Where the chords are parallel, the plane of the two pieces serves as well to tell them apart.
            const PARALLEL: f64 = 1e-12;
            let (other, normal) = (second.chord(0), piece::cross(along, second.chord(0)));
            let is_parallel = piece::square(normal) <= PARALLEL * piece::square(along) * piece::square(other);
            let between = piece::cross(along, second.start() - first.start());
            [along, -other, if is_parallel { between } else { normal }]
        }
        _ => [along, -second.chord(0), -second.chord(1)],
    }
}

/// A direction that halves the angle between two others.
#[inline(always)]
fn bisector(a: Lanes, b: Lanes) -> Lanes {
    a * piece::square(b).sqrt() + b * piece::square(a).sqrt()
}

/// The variable along which its piece is longest.
#[inline(always)]
fn longest<const N: usize>([first, second]: &[Piece; 2]) -> usize {
    #[inline(always)]
    fn length(piece: &Piece, direction: usize) -> f64 {
        let is_straight = piece.layout.is_straight() && piece.layout.degrees[1] == 0;
        piece.length(direction) * if is_straight { STRAIGHT_DISCOUNT } else { 1.0 }
    }
    if N == 1 {
        return 0;
    }
    let (along_s, along_u, along_v) =
        (length(first, 0), length(second, 0), if N == 3 { length(second, 1) } else { 0.0 });
    if along_v > along_s && along_v > along_u { 2 } else { usize::from(along_u > along_s) }
}
