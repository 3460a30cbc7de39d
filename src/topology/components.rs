//! From the given polynomials to components: curves that have finitely many points in common, and those points.
//!
//! Each polynomial is first taken as it is. Only if it seems to hold a line parallel to an axis, or if infinitely many
//! points solve one of its systems, is it factored: into the walls of the box, other such lines, and the square-free rest.
//! Likewise two components are split by their gcd only when their common points turn out to be infinitely many.

use std::cmp::Ordering;
use std::sync::Arc;

use smallvec::SmallVec;

use super::connect::connect;
use super::events::{Event, WallRoots, Walls, add_critical_events, corner_event, line_events};
use super::factors::{simpler_factors, split_off_lines};
use super::zeros::{Zero, ZeroFinder};
use crate::arith::Interval;
use crate::context::Budget;
use crate::graph::plane::{Branch, Carrier, DOUBLES, Line, LineRoot, PlaneCurve, Span, X, Y};
use crate::isolate::filter::meets;
use crate::poly::{MPoly, UPoly};
use crate::{Polynomial, Result};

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
        let mut factors = self.try_add(curve, owners)?;
        while let Some(factor) = factors.pop() {
            factors.extend(self.try_add(&PlaneCurve::new(Polynomial::from_integral(factor)), owners)?);
        }
        Ok(())
    }

    /// Adds a curve as one component, if it has points in the box; or returns the factors to add in its place.
    fn try_add(&mut self, curve: &Arc<PlaneCurve>, owners: &[usize]) -> Result<Vec<MPoly>> {
        let (bounds, budget) = (&**self.bounds, self.budget);
        match curve.degrees() {
            [0, 0] => {}
            [_, 0] => self.add_lines(curve.clone(), X, owners)?,
            [0, _] => self.add_lines(curve.clone(), Y, owners)?,
            _ => {
                let walls = WallRoots::in_doubles(curve, bounds, budget)?;
                if walls.suggest_line(curve, bounds)
                    && let Some(factors) = split_off_lines(curve, budget)?
                {
                    return Ok(factors);
                }
                let mut events = walls.events(curve, bounds, budget)?;
                if !add_critical_events(curve, bounds, &mut events, budget)? {
                    return simpler_factors(curve, budget);
                }
                let branches = connect(curve, &events, bounds, budget)?;
                self.push(curve.clone(), events, branches, owners, None);
            }
        }
        Ok(Vec::new())
    }

    /// Adds the lines of a polynomial in one variable. Those that are walls are only noted.
    fn add_lines(&mut self, mut curve: Arc<PlaneCurve>, axis: usize, owners: &[usize]) -> Result<()> {
        let (bounds, budget) = (&**self.bounds, self.budget);
        let (across, range) = (Line { axis: 1 - axis, level: &bounds[1 - axis].lo }, &bounds[axis]);
        let roots = match curve.near_roots(across, [range.lo.near(), range.hi.near()], budget)? {
            Some(roots) => roots.into_iter().map(LineRoot::Near).collect(),
            None => {
                let mut lines = curve.exact().to_univariate(axis).square_free(budget)?;
                for end in 0..2 {
                    if let Some(others) = lines.div_exact(&UPoly::vanishing_at(&range.end(end).to_rational())) {
                        lines = others;
                        add_owners(&mut self.wall_owners[axis][end], owners);
                    }
                }
                curve = PlaneCurve::new(Polynomial::from_integral(MPoly::from_univariate(2, axis, &lines)));
                curve.roots(across, range, DOUBLES, budget)?
            }
        };
        let events = line_events(&curve, axis, &roots, bounds, budget)?;
        let branches = (0..roots.len()).map(|line| straight_branch(axis, [line, roots.len() + line])).collect();
        self.push(curve, events, branches, owners, None);
        Ok(())
    }

    /// Adds a component, unless it has no point in the box.
    fn push(
        &mut self,
        curve: Arc<PlaneCurve>,
        events: Vec<Event>,
        branches: Vec<Branch>,
        owners: &[usize],
        wall: Option<Wall>,
    ) {
        if events.is_empty() {
            return;
        }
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
                match self.finder.find([a, b].map(|component| &component.carrier.curve), region)? {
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
