//! The points of one curve between which it is monotone: where it meets the walls of the box, and where a derivative
//! vanishes on it. The second kind takes in every singular point.

use std::sync::Arc;

use super::zeros::{Equation, Zero, ZeroFinder, eliminate, is_inside, is_zero_at};
use crate::context::Budget;
use crate::graph::plane::{DOUBLES, Line, LineRoot, PlaneCurve, Span, X, Y};
use crate::isolate::filter::meets;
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

/// Adds the points where a curve meets the two walls across an axis, in order along each wall. Corners count as parts
/// of the vertical walls. Returns false if the curve holds a whole wall.
pub(super) fn add_wall_events(
    curve: &PlaneCurve,
    axis: usize,
    bounds: &[Span; 2],
    events: &mut Vec<Event>,
    budget: &Budget,
) -> Result<bool> {
    let range = &bounds[1 - axis];
    for end in 0..2 {
        let line = Line { axis, level: bounds[axis].end(end) };
        let Some(roots) = curve.try_roots(line, range, DOUBLES, budget)? else { return Ok(false) };
        for root in roots {
            let corner = root.end_of(range);
            let walls = line.coordinates(Some(end), corner);
            match corner {
                None => events.push(Event::regular(curve.point(line, root, budget)?, walls)),
                Some(other_end) if axis == X => events.push(corner_event([end, other_end], bounds)),
                Some(_) => {}
            }
        }
    }
    Ok(true)
}

/// A corner of the box, given by the end of each coordinate's range.
pub(super) fn corner_event(ends: [usize; 2], bounds: &[Span; 2]) -> Event {
    let point = Point::from_rationals([X, Y].map(|axis| bounds[axis].end(ends[axis]).to_rational()));
    Event::regular(point, ends.map(Some))
}

/// The ends of the lines of a polynomial in the variable `axis` alone: first all the lower or left ones, in order, and
/// then all the others. Unless the polynomial is known to be reduced, there is no answer if doubles cannot show that its
/// roots are simple and off the walls.
pub(super) fn line_events(
    curve: &PlaneCurve,
    axis: usize,
    is_reduced: bool,
    bounds: &[Span; 2],
    budget: &Budget,
) -> Result<Option<Vec<Event>>> {
    let walls = [0, 1].map(|end| Line { axis: 1 - axis, level: bounds[1 - axis].end(end) });
    let range = &bounds[axis];
    let roots = match curve.near_roots(walls[0], [range.lo.near(), range.hi.near()], budget)? {
        Some(roots) => roots.into_iter().map(LineRoot::Near).collect(),
        None if is_reduced => curve.roots(walls[0], range, DOUBLES, budget)?,
        None => return Ok(None),
    };
    let mut events = Vec::with_capacity(2 * roots.len());
    for (end, wall) in walls.into_iter().enumerate() {
        for root in &roots {
            events.push(Event::regular(curve.point(wall, root.clone(), budget)?, wall.coordinates(Some(end), None)));
        }
    }
    Ok(Some(events))
}

/// All the events of a curve in which both variables occur. There is no answer if a repeated factor or a line parallel to
/// an axis gets in the way.
pub(super) fn curve_events(
    curve: &Arc<PlaneCurve>,
    bounds: &[Span; 2],
    finder: &mut ZeroFinder,
    budget: &Budget,
) -> Result<Option<Vec<Event>>> {
    let mut events = Vec::with_capacity(8);
    for axis in [X, Y] {
        if !add_wall_events(curve, axis, bounds, &mut events, budget)? {
            return Ok(None);
        }
    }
    if curve.terms().iter().all(|([i, j], _)| i + j < 2) {
        return Ok(Some(events));
    }
    for variable in [Y, X] {
        let equations = [Equation::of(curve), Equation::derivative(curve, variable)];
        let region = bounds.each_ref().map(Span::near);
        // The filter is sure to stall at a singular point.
        let is_singular = events.iter().any(|event| event.is_singular);
        let zeros = if is_singular { eliminate(&equations, region, budget) } else { finder.find(equations, region) };
        let Some(zeros) = zeros? else { return Ok(None) };
        add_critical_events(curve, variable, &zeros, bounds, &mut events, budget)?;
        // A curve that keeps off the walls has a leftmost point.
        if events.is_empty() {
            break;
        }
    }
    Ok(Some(events))
}

/// Adds the zeros in the box of the derivative in one variable, unless they are events already.
fn add_critical_events(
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
