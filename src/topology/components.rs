//! From the given polynomials to components: curves that have finitely many points in common, and those points.
//!
//! Each polynomial is first taken as it is. Only when that fails, because infinitely many points solve one of its
//! systems, is it factored: into the walls of the box, other lines parallel to each axis, and the square-free rest.
//! Likewise two components are split by their gcd only when their common points turn out to be infinitely many.

use std::cmp::Ordering;
use std::sync::Arc;

use smallvec::SmallVec;

use super::connect::connect;
use super::events::{Event, Walls, corner_event, curve_events, line_events};
use super::zeros::{Equation, Zero, ZeroFinder};
use crate::arith::Interval;
use crate::context::Budget;
use crate::graph::plane::{Branch, Carrier, Line, PlaneCurve, Span, X, Y};
use crate::isolate::filter::meets;
use crate::poly::MPoly;
use crate::{Error, Polynomial, Result};

/// About what a vertex costs in the finished graph, with its share of edges and faces.
const BYTES_PER_VERTEX: f64 = 1500.0;

/// Indices of given polynomials, in rising order.
pub(super) type Owners = SmallVec<[usize; 2]>;

/// A side of the box: the axis that is constant along it, and 0 for its lower bound or 1 for its upper.
pub(super) type Wall = (usize, usize);

/// A factor of some of the given polynomials, cut into branches.
pub(super) struct Component {
    pub(super) carrier: Carrier,
    /// For each stop of the carrier, the walls that it is on, and whether the component is singular there.
    pub(super) stops: Vec<(Walls, bool)>,
    pub(super) owners: Owners,
    /// The wall that the component is, if any.
    pub(super) wall: Option<Wall>,
}

/// The common points of two components: all that are in the box, and perhaps others.
pub(super) struct Meeting {
    pub(super) components: [usize; 2],
    pub(super) zeros: Vec<Zero>,
}

pub(super) fn add_owners(owners: &mut Owners, others: &[usize]) {
    for other in others {
        if let Err(place) = owners.binary_search(other) {
            owners.insert(place, *other);
        }
    }
}

struct Decomposition<'a> {
    bounds: &'a Arc<[Span; 2]>,
    finder: ZeroFinder<'a>,
    budget: &'a Budget<'a>,
    /// A component that has been split leaves an empty place.
    components: Vec<Option<Component>>,
    /// For each axis and end, the polynomials that vanish on that wall.
    wall_owners: [[Owners; 2]; 2],
}

/// The components that have points in the box, and the meetings of those that are no walls.
pub(super) fn decompose(
    curves: &[Arc<PlaneCurve>],
    bounds: &Arc<[Span; 2]>,
    budget: &Budget,
) -> Result<(Vec<Component>, Vec<Meeting>)> {
    let (finder, components) = (ZeroFinder::new(bounds, budget), Vec::with_capacity(curves.len()));
    let mut decomposition = Decomposition { bounds, finder, budget, components, wall_owners: Default::default() };
    for (index, curve) in curves.iter().enumerate() {
        budget.progress("tracing curves", index, curves.len())?;
        decomposition.add(curve, &[index])?;
    }
    let mut meetings = decomposition.meet()?;
    decomposition.add_walls();

    let places = decomposition.components;
    meetings.retain(|meeting| meeting.components.iter().all(|&place| places[place].is_some()));
    if places.iter().any(Option::is_none) {
        let kept: Vec<usize> = (0..places.len()).filter(|&place| places[place].is_some()).collect();
        for meeting in &mut meetings {
            meeting.components = meeting.components.map(|place| kept.partition_point(|&other| other < place));
        }
    }
    Ok((places.into_iter().flatten().collect(), meetings))
}

impl Decomposition<'_> {
    /// Adds a curve as one component if it can, and otherwise its factors.
    fn add(&mut self, curve: &Arc<PlaneCurve>, owners: &[usize]) -> Result<()> {
        if self.try_add(curve, owners, false)? {
            return Ok(());
        }
        for factor in self.reduce(curve.exact(), owners)? {
            if !self.try_add(&PlaneCurve::new(Polynomial::from_integral(factor)), owners, true)? {
                return Err(Error::internal("a square-free curve has infinitely many critical points"));
            }
        }
        Ok(())
    }

    /// Records the walls on which a polynomial vanishes, and returns its other vertical lines, its other horizontal
    /// lines and the rest, each square-free.
    fn reduce(&mut self, polynomial: &MPoly, owners: &[usize]) -> Result<[MPoly; 3]> {
        let (mut rest, budget) = (polynomial.clone(), self.budget);
        let mut lines = [X, Y].map(|_| MPoly::zero(2));
        for axis in [X, Y] {
            let content = MPoly::gcd_of(2, &rest.coefficients_in(1 - axis), budget)?;
            rest = rest.cofactor(&content, budget)?;
            lines[axis] = content.square_free(budget)?;
            for end in 0..2 {
                let wall = Line { axis, level: self.bounds[axis].end(end) }.equation();
                if let Some(others) = lines[axis].div_exact(&wall, budget)? {
                    lines[axis] = others;
                    add_owners(&mut self.wall_owners[axis][end], owners);
                }
            }
        }
        let [vertical, horizontal] = lines;
        Ok([vertical, horizontal, rest.square_free(budget)?])
    }

    /// Adds a curve as one component, if it has points in the box. Returns false if it has to be factored.
    fn try_add(&mut self, curve: &Arc<PlaneCurve>, owners: &[usize], is_reduced: bool) -> Result<bool> {
        let (bounds, budget) = (&**self.bounds, self.budget);
        let (events, branches) = match curve.degrees() {
            [0, 0] => return Ok(true),
            [_, 0] | [0, _] => {
                let axis = if curve.degrees()[Y] == 0 { X } else { Y };
                let Some(events) = line_events(curve, axis, is_reduced, bounds, budget)? else { return Ok(false) };
                let count = events.len() / 2;
                (events, (0..count).map(|line| straight_branch(axis, [line, count + line])).collect())
            }
            _ => {
                let Some(events) = curve_events(curve, bounds, &mut self.finder, budget)? else { return Ok(false) };
                let branches = connect(curve, &events, bounds, budget)?;
                (events, branches)
            }
        };
        if !events.is_empty() {
            self.push(curve.clone(), events, branches, owners, None);
        }
        Ok(true)
    }

    fn push(
        &mut self,
        curve: Arc<PlaneCurve>,
        events: Vec<Event>,
        branches: Vec<Branch>,
        owners: &[usize],
        wall: Option<Wall>,
    ) {
        let (points, stops) = events.into_iter().map(|event| (event.point, (event.walls, event.is_singular))).unzip();
        let carrier = Carrier { curve, bounds: self.bounds.clone(), stops: points, branches };
        self.components.push(Some(Component { carrier, stops, owners: owners.into(), wall }));
    }

    fn add_walls(&mut self) {
        for (axis, end) in [(X, 0), (X, 1), (Y, 0), (Y, 1)] {
            let owners = std::mem::take(&mut self.wall_owners[axis][end]);
            if !owners.is_empty() {
                let line = Line { axis, level: self.bounds[axis].end(end) };
                let corners = [0, 1].map(|other| corner_event(line.coordinates(end, other), self.bounds));
                let curve = PlaneCurve::new(Polynomial::from_integral(line.equation()));
                self.push(curve, corners.into(), vec![straight_branch(axis, [0, 1])], &owners, Some((axis, end)));
            }
        }
    }

    /// Intersects each two components where their branches come close, and splits those that share a factor.
    fn meet(&mut self) -> Result<Vec<Meeting>> {
        let (mut meetings, mut outlines, mut points) = (Vec::new(), Vec::<Outline>::new(), 0);
        while self.components.len() > outlines.len().max(1) {
            let second = outlines.len();
            self.budget.progress("intersecting curves", second, self.components.len())?;
            outlines.push(Outline::of(&self.components[second].as_ref().expect("it has met no other").carrier));
            for first in 0..second {
                let (Some(a), Some(b)) = (&self.components[first], &self.components[second]) else { continue };
                let Some(region) = outlines[first].overlap(&outlines[second]) else { continue };
                match self.finder.find([a, b].map(|component| Equation::of(&component.carrier.curve)), region)? {
                    Some(zeros) if zeros.is_empty() => {}
                    Some(zeros) => {
                        points += zeros.len();
                        meetings.push(Meeting { components: [first, second], zeros });
                    }
                    None => self.split([first, second])?,
                }
            }
            self.budget.reserve(points as f64 * BYTES_PER_VERTEX, format_args!("a graph of {points} crossings"))?;
        }
        Ok(meetings)
    }

    /// Replaces two components by their gcd and their quotients by it.
    fn split(&mut self, pair: [usize; 2]) -> Result<()> {
        let [a, b] = pair.map(|place| self.components[place].take().expect("both have just been intersected"));
        let common = a.carrier.curve.exact().gcd(b.carrier.curve.exact(), self.budget)?;
        let mut both = a.owners.clone();
        add_owners(&mut both, &b.owners);
        for component in [a, b] {
            let rest = component.carrier.curve.exact().cofactor(&common, self.budget)?;
            self.add(&PlaneCurve::new(Polynomial::from_integral(rest)), &component.owners)?;
        }
        self.add(&PlaneCurve::new(Polynomial::from_integral(common)), &both)
    }
}

/// A branch on which the coordinate `axis` is constant.
fn straight_branch(axis: usize, ends: [usize; 2]) -> Branch {
    let mut direction = [Ordering::Greater; 2];
    direction[axis] = Ordering::Equal;
    Branch { ends, direction }
}

type Extent = [Interval; 2];

fn hull(a: Extent, b: Extent) -> Extent {
    [X, Y].map(|axis| a[axis].hull(b[axis]))
}

/// Boxes that cover a component: one for each branch and for each isolated point.
struct Outline {
    whole: Extent,
    pieces: Vec<Extent>,
}

impl Outline {
    fn of(carrier: &Carrier) -> Self {
        let mut pieces: Vec<Extent> = (0..carrier.branches.len()).map(|branch| carrier.extent(branch)).collect();
        for (stop, point) in carrier.stops.iter().enumerate() {
            if !carrier.branches.iter().any(|branch| branch.ends.contains(&stop)) {
                pieces.push([X, Y].map(|axis| point.enclosure()[axis]));
            }
        }
        Self { whole: pieces.iter().copied().reduce(hull).expect("a component has a point"), pieces }
    }

    /// A box around all that is in a piece of each outline, if anything is.
    fn overlap(&self, other: &Self) -> Option<Extent> {
        if !meets(&self.whole, &other.whole) {
            return None;
        }
        let pairs = self.pieces.iter().flat_map(|a| other.pieces.iter().map(move |b| (a, b)));
        let common = |(a, b): (&Extent, &Extent)| {
            [X, Y].map(|axis| Interval::new(a[axis].lo.max(b[axis].lo), a[axis].hi.min(b[axis].hi)))
        };
        pairs.filter(|(a, b)| meets(*a, *b)).map(common).reduce(hull)
    }
}
