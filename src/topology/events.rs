//! The points of one curve between which it is monotone: where it meets the walls of the box, and where a derivative
//! vanishes on it. The second kind takes in every singular point.

use std::sync::Arc;

use super::turns::find_turns;
use super::zeros::{Equation, Zero, eliminate, exact_zeros, is_inside, is_zero_at, regular_zeros};
use crate::arith::Interval;
use crate::context::Budget;
use crate::graph::plane::{DOUBLES, Line, LineRoot, NearRoots, PlaneCurve, Span, X, Y};
use crate::isolate::filter::{Cell, meets};
use crate::{Point, Result};

/// For each coordinate, whether a point is at its lower bound, 0, or at its upper bound, 1.
pub(super) type Walls = [Option<usize>; 2];

/// A point of a curve at which its branches end.
#[derive(Clone, Debug)]
pub(super) struct Event {
    pub(super) point: Point,
    pub(super) walls: Walls,
    /// Its multiplicity as a root on the vertical line through it.
    pub(super) contact: usize,
    pub(super) is_singular: bool,
}

impl Event {
    pub(super) fn regular(point: Point, walls: Walls) -> Self {
        Self { point, walls, contact: 1, is_singular: false }
    }

    /// Takes note that the curve meets the zeros of its derivative in y here, with the given multiplicity.
    ///
    /// That multiplicity is the contact less one, plus the Milnor number (Teissier's lemma). The Milnor number is zero
    /// just at a regular point.
    fn set_contact(&mut self, curve: &PlaneCurve, multiplicity: usize, budget: &Budget) -> Result<()> {
        self.contact = 2;
        if multiplicity > 1 {
            let mut derivative = curve.exact().derivative(Y).derivative(Y);
            while self.contact <= multiplicity && self.point.sign_of(&derivative, budget)?.is_eq() {
                derivative = derivative.derivative(Y);
                self.contact += 1;
            }
        }
        self.is_singular = multiplicity >= self.contact;
        Ok(())
    }
}

/// For each axis and end, the roots of a curve on that wall, if doubles show them.
pub(super) struct WallRoots([[Option<NearRoots>; 2]; 2]);

impl WallRoots {
    pub(super) fn in_doubles(curve: &PlaneCurve, bounds: &[Span; 2], budget: &Budget) -> Result<Self> {
        let on = |axis: usize, end: usize| {
            let range = &bounds[1 - axis];
            curve.near_roots(Line { axis, level: bounds[axis].end(end) }, [range.lo.near(), range.hi.near()], budget)
        };
        Ok(Self([[on(X, 0)?, on(X, 1)?], [on(Y, 0)?, on(Y, 1)?]]))
    }

    /// Whether the curve may hold a line that is parallel to an axis and meets the box.
    pub(super) fn suggest_line(&self, curve: &PlaneCurve, bounds: &[Span; 2]) -> bool {
        [X, Y].into_iter().any(|axis| match &self.0[axis] {
            [Some(first), Some(second)] => {
                let is_opposite = |root: &Interval| second.iter().any(|other| other.meets(*root));
                first.iter().any(|root| is_opposite(root) && curve.may_hold_line(1 - axis, *root))
            }
            _ => {
                let may_be_wall = (0..2).any(|end| curve.may_hold_line(axis, bounds[axis].end(end).near()));
                // A repeated line leaves the roots unclear on both of the walls that it crosses.
                may_be_wall || matches!(self.0[axis], [None, None])
            }
        })
    }

    /// The points where the curve meets the walls, none of which it holds.
    pub(super) fn events(&self, curve: &PlaneCurve, bounds: &[Span; 2], budget: &Budget) -> Result<Vec<Event>> {
        let mut events = Vec::new();
        for (axis, end) in [(X, 0), (X, 1), (Y, 0), (Y, 1)] {
            let (line, range) = (Line { axis, level: bounds[axis].end(end) }, &bounds[1 - axis]);
            let on_wall = |root| wall_event(curve, line, end, root, budget);
            let Some(roots) = &self.0[axis][end] else {
                for root in curve.roots(line, range, DOUBLES, budget)? {
                    // Corners count as parts of the vertical walls.
                    match root.end_of(range) {
                        None => events.push(on_wall(root)?),
                        Some(other_end) if axis == X => events.push(corner_event([end, other_end], bounds)),
                        Some(_) => {}
                    }
                }
                continue;
            };
            for &root in roots {
                events.push(on_wall(LineRoot::Near(root))?);
            }
        }
        Ok(events)
    }
}

fn wall_event(curve: &PlaneCurve, wall: Line, end: usize, root: LineRoot, budget: &Budget) -> Result<Event> {
    Ok(Event::regular(curve.point(wall, root, budget)?, wall.coordinates(Some(end), None)))
}

/// A corner of the box, given by the end of each coordinate's range.
pub(super) fn corner_event(ends: [usize; 2], bounds: &[Span; 2]) -> Event {
    let point = Point::from_rationals([X, Y].map(|axis| bounds[axis].end(ends[axis]).to_rational()));
    Event::regular(point, ends.map(Some))
}

/// The ends of the lines of a polynomial in the variable `axis` alone, given its roots between the walls: first all the
/// lower or left ends, in order, and then all the others.
pub(super) fn line_events(
    curve: &PlaneCurve,
    axis: usize,
    roots: &[LineRoot],
    bounds: &[Span; 2],
    budget: &Budget,
) -> Result<Vec<Event>> {
    let mut events = Vec::with_capacity(2 * roots.len());
    for end in 0..2 {
        let wall = Line { axis: 1 - axis, level: bounds[1 - axis].end(end) };
        for root in roots {
            events.push(wall_event(curve, wall, end, root.clone(), budget)?);
        }
    }
    Ok(events)
}

/// Adds to a curve's events on the walls those where a derivative vanishes. Both variables occur in the curve. Returns
/// false if a repeated factor or a line parallel to an axis gets in the way.
pub(super) fn add_critical_events(
    curve: &Arc<PlaneCurve>,
    bounds: &[Span; 2],
    events: &mut Vec<Event>,
    budget: &Budget,
) -> Result<bool> {
    if curve.degree() < 2 {
        return Ok(true);
    }
    let region = bounds.each_ref().map(Span::near);
    let [level, upright] = find_turns(curve, region, budget)?;
    for (variable, turns) in [(Y, upright), (X, level)] {
        let equations = || [Equation::of(curve), Equation::derivative(curve, variable)];
        let zeros = match turns {
            Some(cells) if cells.is_empty() => continue,
            Some(cells) => Some(regular_zeros(cells.iter().map(|cell| Cell::from_slice(cell)), equations())),
            // A curve that keeps off the walls has a leftmost point.
            None if variable == X && events.is_empty() => continue,
            None if events.iter().any(|event| event.is_singular) => eliminate(&equations(), region, budget)?,
            None => exact_zeros(equations(), region, budget)?,
        };
        let Some(zeros) = zeros else { return Ok(false) };
        add_zeros(curve, variable, &zeros, bounds, events, budget)?;
    }
    Ok(true)
}

/// Adds the zeros in the box of the derivative in one variable, unless they are events already.
fn add_zeros(
    curve: &PlaneCurve,
    variable: usize,
    zeros: &[Zero],
    bounds: &[Span; 2],
    events: &mut Vec<Event>,
    budget: &Budget,
) -> Result<()> {
    // The derivative in y comes first. After that, an event is singular just if both derivatives vanish there.
    let is_critical = |event: &Event| match variable {
        X if event.is_singular || event.contact > 1 => Ok(event.is_singular),
        _ => event.point.sign_of(&curve.exact().derivative(variable), budget).map(|sign| sign.is_eq()),
    };
    let earlier = events.len();
    for (index, zero) in zeros.iter().enumerate() {
        let mut place = None;
        for (known, event) in events[..earlier].iter().enumerate() {
            if meets(event.point.enclosure(), zero.point.enclosure())
                && is_critical(event)?
                && is_zero_at(zeros, index, &event.point, budget)?
            {
                place = Some(known);
                break;
            }
        }
        if place.is_none() && is_inside(&zero.point, bounds, budget)? {
            place = Some(events.len());
            events.push(Event::regular(zero.point.clone(), [None; 2]));
        }
        if let Some(place) = place.filter(|_| variable == Y) {
            events[place].set_contact(curve, zero.multiplicity, budget)?;
        }
    }
    Ok(())
}
