//! The turns of a smooth curve f = 0, found in doubles: its points where the derivative in x or in y vanishes.
//!
//! A box is quartered until each part is settled. It has no turn if f keeps its sign there, or if both derivatives do.
//! Now let only f_y be in doubt, and let f_x and f_yy be positive, which mirroring the box and negating f can arrange if
//! they keep their signs. The least value of f on a vertical line then rises strictly with x, and is taken once. A turn is
//! such a least value that is zero, so the part has at most one, and that is a regular solution of f = f_y = 0. It has
//! none if f is negative at a corner on the right. Otherwise Newton's method looks for it, and Krawczyk's test encloses it.
//!
//! The general filter would search the two systems apart, and hold two polynomials for each. Here one serves for all.

use smallvec::SmallVec;

use super::quarters::Quarters;
use super::zeros::elimination_steps;
use crate::Result;
use crate::arith::Interval;
use crate::arith::rounding::{UNIT, power_of_two, safe, sum_error};
use crate::arith::simd::vectorized;
use crate::context::Budget;
use crate::graph::plane::{Derivatives, Expansion, Order, PlaneCurve, X, Y};
use crate::isolate::filter::meets;

/// The fractions of its sides by which the box is widened at each end. They are unlike, so that no turn of a symmetric
/// figure is on a cut, and none on a wall is at the rim.
const MARGINS: [[f64; 2]; 2] = [[0.0137, 0.0291], [0.0213, 0.0089]];

/// Boxes this many quarterings deep are left to exact algebra.
const DEEPEST: u32 = 36;

/// A form of a higher degree has too many coefficients, since a curve of such a degree is likely to be sparse.
const HIGHEST_DEGREE: usize = 64;

type Cell = [Interval; 2];

/// Small boxes, each with one turn in its interior.
pub(super) type Turns = SmallVec<[Cell; 4]>;

/// Kept between searches for its memory alone.
#[derive(Default)]
struct Search {
    quarters: Quarters,
    pending: Vec<(Cell, u32)>,
}

/// For each variable, the turns where the derivative in it vanishes: all those in the bounds, and perhaps others. They
/// are missing if doubles cannot show them all.
pub(super) fn find_turns(curve: &PlaneCurve, bounds: Cell, budget: &Budget) -> Result<[Option<Turns>; 2]> {
    let widened = [X, Y].map(|axis| {
        let (side, [below, above]) = (bounds[axis], MARGINS[axis]);
        Interval::outward(side.lo - below * side.width(), side.hi + above * side.width())
    });
    if curve.degrees().iter().any(|&degree| degree > HIGHEST_DEGREE) || !widened.iter().all(|side| side.is_finite()) {
        return Ok([None, None]);
    }
    budget.with_scratch(|search: &mut Search| {
        search.pending.clear();
        search.pending.push((widened, 0));
        vectorized(
            #[inline(always)]
            || search.run(curve, &bounds, budget),
        )
    })
}

impl Search {
    #[inline(always)]
    fn run(&mut self, curve: &PlaneCurve, bounds: &Cell, budget: &Budget) -> Result<[Option<Turns>; 2]> {
        let (Self { quarters, pending }, [n, m]) = (self, curve.degrees());
        let mut turns = [Some(Turns::new()), Some(Turns::new())];
        // By then the search has cost about half as much as elimination will.
        for _ in 0..128 + 4 * elimination_steps([curve; 2]) {
            let Some((whole, depth)) = pending.pop() else { return Ok(turns) };
            budget.spend((50 + (n + 1) * (m + 1) * (n + m) / 2) as u64)?;
            quarters.load(curve, whole);
            let (signs, sharp) = quarters.signs();
            if signs.are_all_known() {
                continue;
            }
            let slopes = [quarters.derivative_signs::<1>(X), quarters.derivative_signs::<1>(Y)];
            let mut bends = [None; 2];
            for quarter in 0..4 {
                let (cell, slopes) = (quarters.cell(quarter), [slopes[X].of(quarter), slopes[Y].of(quarter)]);
                let is_open = |axis: usize| slopes[axis].is_none() && turns[axis].is_some();
                if signs.of(quarter).is_some() || !(is_open(X) || is_open(Y)) || !meets(&cell, bounds) {
                    continue;
                }
                if let Some(slope) = slopes[X].or(slopes[Y]) {
                    let axis = if slopes[X].is_none() { X } else { Y };
                    if bends[axis].is_none() {
                        bends[axis] = Some(quarters.derivative_signs::<2>(axis));
                    }
                    if let Some(bend) = bends[axis].and_then(|signs| signs.of(quarter)) {
                        if quarters.has_corner_of_sign(quarter, 1 - axis, slope == bend, -bend) {
                            continue;
                        }
                        if let (Some(turn), Some(found)) = (enclose_turn(curve, axis, &cell), &mut turns[axis]) {
                            found.push(turn);
                            continue;
                        }
                    }
                } else if depth % 3 == 2 && seems_singular(curve, &cell, bounds, quarters.error()) {
                    return Ok([None, None]);
                }
                if depth < DEEPEST && sharp >> quarter & 1 == 1 {
                    pending.push((cell, depth + 1));
                } else {
                    [X, Y].into_iter().filter(|&axis| slopes[axis].is_none()).for_each(|axis| turns[axis] = None);
                }
            }
        }
        Ok([None, None])
    }
}

/// The inverse of a matrix with two rows, without bounds.
fn inverse([[a, b], [c, d]]: [[f64; 2]; 2]) -> [[f64; 2]; 2] {
    let scale = 1.0 / (a * d - b * c);
    [[d * scale, -b * scale], [-c * scale, a * scale]]
}

/// Newton's step towards a common zero of two derivatives, which is to be subtracted.
fn newton_step(values: &Derivatives, orders: [Order; 2]) -> [f64; 2] {
    let residuals = orders.map(|order| values.get(order));
    inverse(orders.map(|order| values.gradient(order))).map(|row| row[0] * residuals[0] + row[1] * residuals[1])
}

/// Whether a point is in a box that is grown by a fraction of its sides at each end.
fn is_about(cell: &Cell, point: [f64; 2], growth: f64) -> bool {
    let fits = |axis: usize| (point[axis] - cell[axis].midpoint()).abs() <= (0.5 + growth) * cell[axis].width();
    fits(X) && fits(Y)
}

/// A small box inside the given one, around a point where the polynomial and its derivative in one variable vanish.
#[inline(never)]
fn enclose_turn(curve: &PlaneCurve, axis: usize, cell: &Cell) -> Option<Cell> {
    let orders = [[0, 0], if axis == X { [1, 0] } else { [0, 1] }];
    let (mut point, sides) = (cell.map(Interval::midpoint), cell.map(Interval::width));
    for _ in 0..10 {
        let step = newton_step(&Derivatives::at(curve, point), orders);
        point = [point[X] - step[X], point[Y] - step[Y]];
        if !is_about(cell, point, 0.5) {
            return None;
        }
        // The step after one this small would be lost in rounding.
        if [X, Y].iter().all(|&k| step[k].abs() <= power_of_two(-26) * sides[k]) {
            let turn = confirm(curve, orders, point, sides.map(|side| side / 64.0))?;
            return [X, Y].iter().all(|&k| cell[k].lo < turn[k].lo && turn[k].hi < cell[k].hi).then_some(turn);
        }
    }
    None
}

/// Krawczyk's test. With F the two derivatives and A about the inverse of their Jacobian, if p - A F(p) maps a box into its
/// interior, then A is regular and F has a zero there. The box is around the given point, and within the room.
fn confirm(curve: &PlaneCurve, orders: [Order; 2], point: [f64; 2], room: [f64; 2]) -> Option<Cell> {
    let expansion = Expansion::new(curve, point, room);
    let jacobian = orders.map(|order| expansion.values.gradient(order));
    let inverse = inverse(jacobian);
    let weighted = |row: [f64; 2], bounds: [f64; 2]| safe(row[0].abs() * bounds[0] + row[1].abs() * bounds[1]);
    let residuals = orders.map(|order| expansion.values.get(order).abs() + expansion.error(order));
    let moves = inverse.map(|row| weighted(row, residuals));
    // A point needs some room in its box to be refined in.
    let radii = [X, Y].map(|k| 1.5 * moves[k] + 2.0 * UNIT * (point[k].abs() + room[k]));
    for i in [X, Y] {
        let mut reach = moves[i];
        for j in [X, Y] {
            let errors = orders.map(|mut order| {
                order[j] += 1;
                expansion.error_within(order, radii)
            });
            let (identity, terms) = (f64::from(u8::from(i == j)), [0, 1].map(|k| inverse[i][k] * jacobian[k][j]));
            let rounding = sum_error(weighted(inverse[i], errors), 3, identity + terms[0].abs() + terms[1].abs());
            reach += ((identity - terms[0] - terms[1]).abs() + rounding) * radii[j];
        }
        if !(safe(reach) < radii[i] && radii[i] <= room[i]) {
            return None;
        }
    }
    Some([X, Y].map(|k| Interval::around(point[k], radii[k])))
}

/// Whether Newton's method on the gradient leads from a box to a point that doubles cannot tell from a singular one. The
/// search would fail there, but only after many boxes. Values above `noise` are surely not lost in rounding.
#[inline(never)]
fn seems_singular(curve: &PlaneCurve, cell: &Cell, bounds: &Cell, noise: f64) -> bool {
    let (mut point, room) = (cell.map(Interval::midpoint), cell.map(|side| side.width() / 64.0));
    for _ in 0..48 {
        let values = Derivatives::at(curve, point);
        let value = values.get([0, 0]).abs();
        if value <= noise && value <= Expansion::new(curve, point, room).error([0, 0]) {
            return is_about(bounds, point, 1e-6);
        }
        let (step, gradient) = (newton_step(&values, [[1, 0], [0, 1]]), values.gradient([0, 0]));
        point = [point[X] - step[X], point[Y] - step[Y]];
        // On the way to a singular point the value falls by a good part at each step.
        if value > 4.0 * ((gradient[X] * step[X]).abs() + (gradient[Y] * step[Y]).abs()) || !is_about(cell, point, 1.0)
        {
            return false;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::arith::Rng;
    use crate::{Context, Polynomial};

    #[test]
    fn planted_turns_are_all_enclosed_however_small_the_oval() {
        let (ctx, mut rng, mut settled) = (Context::new(), Rng::new(1), 0);
        for round in 0..600 {
            let [x, y] = [(); 2].map(|()| Rational::from((rng.integer(9), 1031)));
            let radius = Rational::from((1, 3)) >> (round % 30) as u32;
            let text = format!("((x - ({x}))^2 + 4(y - ({y}))^2 - 4({radius})^2)(x*y + x^2 + 3)");
            let curve = PlaneCurve::new(Polynomial::parse(&text, &["x", "y"]).unwrap());
            let found = find_turns(&curve, [Interval::new(-1.25, 1.25); 2], &ctx.budget()).unwrap();
            for (axis, turns) in found.iter().enumerate().filter_map(|(axis, turns)| Some((axis, turns.as_ref()?))) {
                assert_eq!(turns.len(), 2, "{text}");
                for side in [-1, 1] {
                    let offset = radius.clone() * side;
                    let turn: [Rational; 2] =
                        if axis == X { [x.clone(), offset + &y] } else { [offset * 2 + &x, y.clone()] };
                    let holds = |cell: &Cell| [X, Y].iter().all(|&k| cell[k].lo < turn[k] && turn[k] < cell[k].hi);
                    assert!(turns.iter().any(holds), "{text}");
                }
                settled += 1;
            }
        }
        assert!(settled > 300, "{settled}");
    }

    #[test]
    fn a_poor_guess_is_confirmed_only_with_its_zero() {
        // The first curve turns at (1/3, 0). The second has no point, though its linear part promises one.
        let curve = PlaneCurve::new(Polynomial::parse("1 - 9x^2 + y^2", &["x", "y"]).unwrap());
        let none = PlaneCurve::new(Polynomial::parse("1 + 9x^2 + y^2", &["x", "y"]).unwrap());
        let guesses = (1..2000).map(|k| [f64::from(k) / 1000.0, 0.0]);
        assert!(guesses.clone().all(|guess| confirm(&none, [[0, 0], [0, 1]], guess, [4.0; 2]).is_none()));
        let cells: Vec<_> = guesses.filter_map(|guess| confirm(&curve, [[0, 0], [0, 1]], guess, [0.1; 2])).collect();
        assert!(!cells.is_empty() && cells.iter().all(|cell| cell[X].contains(1.0 / 3.0)));
    }
}
