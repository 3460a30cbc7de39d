//! The enclosure of a curve. In the plane its branches are taken from its graph.
//!
//! A branch is a longest walk along edges that passes only through vertices where the curve is smooth. Every other
//! vertex gets a box, unless the curve just leaves the domain there. The slanted sides of a triangle join the graph as
//! further curves, and only what lies on their inner side is kept.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use smallvec::SmallVec;

use super::arcs::EdgeTracer;
use super::{TopologyOptions, plane_graph};
use crate::arith::Interval;
use crate::context::{Budget, Meter};
use crate::fat_arcs::{PiecePath, Precision, check_request, subdivide};
use crate::poly::MPoly;
use crate::{
    BranchEnd, Context, CurveEnclosure, CurveOptions, DirectedEdge, Domain, Edge, Error, ErrorKind, Graph, Polynomial,
    Result, Vertex,
};

/// The index in the graph of the curve to enclose. The slanted sides follow it.
const CURVE: usize = 0;

/// The work after which subdivision is tried instead of the graph: some seconds. Only the exact singular points of a
/// curve of high degree take that much.
const GRAPH_WORK: u64 = 1_000_000_000;

/// Arcs with widths, and small boxes, that provably hold the whole curve of n - 1 polynomials in n variables within a
/// bounded domain.
///
/// ```
/// use zeroset::{Context, CurveOptions, Domain, Polynomial, enclose_curve};
///
/// let ellipse = Polynomial::parse("x^2 + 4*y^2 - 1", &["x", "y"])?;
/// let domain = Domain::from_bounds([(-2, 2), (-2, 2)])?;
/// let curve = enclose_curve(&[ellipse], &domain, &CurveOptions::new(1e-4), &Context::new())?;
/// assert!(curve.branches().len() == 1 && curve.branches()[0].is_closed());
/// assert!(curve.arcs().iter().any(|arc| arc.distance(&[0.6, 0.4]) <= arc.width()));
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn enclose_curve(
    polys: &[Polynomial],
    domain: &Domain,
    options: &CurveOptions,
    ctx: &Context,
) -> Result<CurveEnclosure> {
    let budget = &ctx.budget();
    Polynomial::check_system(polys, domain.dimension(), budget)?;
    enclose(polys, domain, options, budget)
}

/// [`enclose_curve`] as a part of another call.
pub(crate) fn enclose(
    polys: &[Polynomial],
    domain: &Domain,
    options: &CurveOptions,
    budget: &Budget,
) -> Result<CurveEnclosure> {
    check_request(polys.len(), domain, options)?;
    let (polys, bounds): (Vec<&MPoly>, _) =
        (polys.iter().map(Polynomial::numerator).collect(), domain.bounds("a curve")?);
    let has_graph =
        matches!(polys[..], [curve] if (1..=TopologyOptions::new().degree_limit()).contains(&curve.degree()));
    if !has_graph || bounds.iter().any(|(lo, hi)| lo == hi) {
        return subdivide(&polys, domain, options, budget);
    }
    let precision = Precision::of(domain, options)?;
    let curves: Vec<MPoly> = polys.iter().copied().chain(domain.slanted_facets()).cloned().collect();
    let is_out_of_reach = |error: &Error| matches!(error.kind(), ErrorKind::TooLarge | ErrorKind::Undecided);
    let allowance = Allowance::default();
    let graph = match plane_graph(&curves, &bounds, &budget.metered(&allowance)) {
        Ok(graph) => graph,
        // Subdivision needs no exact points, so it reaches some curves whose graph is costly or out of reach.
        Err(error) if is_out_of_reach(&error) => match subdivide(&polys, domain, options, budget) {
            Err(error) if is_out_of_reach(&error) && allowance.is_spent() => plane_graph(&curves, &bounds, budget)?,
            numerical => return numerical,
        },
        Err(error) => return Err(error),
    };
    Branches::new(&graph, &curves, budget)?.enclose(options, precision, budget)
}

/// Counts the work on a graph, and ends it at [`GRAPH_WORK`].
#[derive(Default)]
struct Allowance(AtomicU64);

impl Allowance {
    fn is_spent(&self) -> bool {
        self.0.load(Relaxed) >= GRAPH_WORK
    }
}

impl Meter for Allowance {
    fn count(&self, work: u64) -> Result<()> {
        self.0.store(self.0.load(Relaxed).saturating_add(work), Relaxed);
        if self.is_spent() { Err(Error::too_large("the graph of the curve takes too long")) } else { Ok(()) }
    }

    fn is_counting(&self) -> bool {
        true
    }
}

/// What the curve does at a vertex of the graph.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// The vertex is not on it, or is outside the domain.
    Absent,
    /// It runs smoothly through.
    Passes,
    /// It leaves the domain.
    Leaves,
    /// It is singular, or touches the domain from outside.
    Stops,
}

/// The part of a graph that is the curve within the domain.
struct Branches<'a> {
    graph: &'a Graph,
    edges: Vec<usize>,
    /// For each vertex, those edges that leave it, and its role.
    exits: Vec<SmallVec<[DirectedEdge; 4]>>,
    roles: Vec<Role>,
}

impl<'a> Branches<'a> {
    fn new(graph: &'a Graph, curves: &[MPoly], budget: &Budget) -> Result<Self> {
        let is_kept = |edge: &Edge| {
            let beside = edge.left_face().or(edge.right_face()).map(|face| graph.faces[face].signs());
            let is_inside =
                |side: usize| edge.curves.contains(&side) || beside.is_some_and(|signs| signs[side].is_gt());
            edge.curves.contains(&CURVE) && (1..curves.len()).all(is_inside)
        };
        let edges = (0..graph.edges.len()).filter(|&edge| is_kept(&graph.edges[edge])).collect();
        let (mut exits, mut roles, mut square_free) = (Vec::new(), Vec::new(), None);
        for vertex in &graph.vertices {
            budget.check()?;
            let own: SmallVec<_> =
                vertex.edges.iter().copied().filter(|way| is_kept(&graph.edges[way.edge()])).collect();
            roles.push(match own.len() {
                0 if !is_on_curve_within(vertex, curves, budget)? => Role::Absent,
                1 | 2 if is_singular(vertex, &curves[CURVE], &mut square_free, budget)? => Role::Stops,
                1 => Role::Leaves,
                2 => Role::Passes,
                _ => Role::Stops,
            });
            exits.push(own);
        }
        Ok(Self { graph, edges, exits, roles })
    }

    /// The vertices that a directed edge starts and ends at.
    fn ends(&self, way: DirectedEdge) -> [usize; 2] {
        let [from, to] = self.graph.edges[way.edge()].ends;
        if way.is_reversed() { [to, from] } else { [from, to] }
    }

    /// The edges of each branch. Open branches come first, so that no walk starts in the middle of one.
    fn walks(&self) -> Vec<Vec<DirectedEdge>> {
        let (mut is_used, mut walks) = (vec![false; self.graph.edges.len()], Vec::new());
        let (inner, outer): (Vec<usize>, Vec<usize>) =
            (0..self.roles.len()).partition(|&vertex| self.roles[vertex] == Role::Passes);
        for &first in outer.into_iter().chain(inner).flat_map(|vertex| &self.exits[vertex]) {
            let (mut walk, mut next) = (Vec::new(), Some(first));
            while let Some(way) = next.filter(|way| !is_used[way.edge()]) {
                is_used[way.edge()] = true;
                walk.push(way);
                let vertex = self.ends(way)[1];
                let onward = self.exits[vertex].iter().copied().find(|exit| *exit != way.reversed());
                next = onward.filter(|_| self.roles[vertex] == Role::Passes);
            }
            walks.extend((!walk.is_empty()).then_some(walk));
        }
        walks
    }

    fn enclose(&self, options: &CurveOptions, precision: Precision, budget: &Budget) -> Result<CurveEnclosure> {
        let tracer = EdgeTracer::new(self.graph, &self.edges, options, precision, budget)?;
        let (mut boxes, mut ends) = (Vec::new(), vec![BranchEnd::Boundary; self.roles.len()]);
        for vertex in (0..self.roles.len()).filter(|&vertex| self.roles[vertex] == Role::Stops) {
            ends[vertex] = BranchEnd::Singular(boxes.len());
            boxes.push(tracer.stations[vertex].to_vec());
        }
        let mut walks = Vec::new();
        for walk in self.walks() {
            let [first, last] = [self.ends(walk[0])[0], self.ends(walk[walk.len() - 1])[1]];
            let is_closed = self.roles[first] == Role::Passes;
            // The edges are monotone, so the box around their vertices holds them.
            let corners = walk.iter().map(|&way| tracer.stations[self.ends(way)[1]]);
            let hull = corners.fold(tracer.stations[first], |[x, y], at| [x.hull(at[0]), y.hull(at[1])]);
            if is_closed && hull.map(Interval::width).iter().all(|&width| width <= precision.speck()) {
                boxes.push(hull.to_vec());
            } else {
                walks.push((walk, (!is_closed).then_some([ends[first], ends[last]])));
            }
        }
        if boxes.len() > options.box_limit() {
            return Err(Error::too_large(format_args!("more than {} boxes hold no arc", options.box_limit())));
        }
        let mut enclosure = CurveEnclosure::with_boxes(2, boxes);
        enclosure.has_exact_branches = true;
        let arcs_of = |(walk, ends): (Vec<DirectedEdge>, _)| {
            Ok((path_of(walk, &tracer, budget)?.arcs(2, &precision, budget)?, ends))
        };
        budget.map(walks, arcs_of)?.into_iter().for_each(|(arcs, ends)| enclosure.push_branch(arcs, ends));
        Ok(enclosure)
    }
}

/// The pieces along a walk of one or more edges.
fn path_of(walk: Vec<DirectedEdge>, tracer: &EdgeTracer, budget: &Budget) -> Result<PiecePath<2>> {
    let directed = |way: DirectedEdge| {
        let mut path = tracer.path(way.edge(), budget)?;
        if way.is_reversed() {
            path.reverse();
        }
        Ok(path)
    };
    let mut parts = budget.map(walk, directed)?.into_iter();
    let mut path = parts.next().expect("a walk has an edge");
    for part in parts {
        path.reserve(part.len() as f64, budget)?;
        path.append(&part);
    }
    Ok(path)
}

fn is_on_curve_within(vertex: &Vertex, curves: &[MPoly], budget: &Budget) -> Result<bool> {
    if !vertex.curves.contains(&CURVE) {
        return Ok(false);
    }
    for side in (1..curves.len()).filter(|side| !vertex.curves.contains(side)) {
        if vertex.point.sign_of(&curves[side], budget)?.is_lt() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the curve itself is singular at one of its vertices. The graph also counts a meeting with a side as singular.
fn is_singular(vertex: &Vertex, curve: &MPoly, square_free: &mut Option<MPoly>, budget: &Budget) -> Result<bool> {
    if !vertex.is_singular || vertex.curves.len() == 1 {
        return Ok(vertex.is_singular);
    }
    let curve = match square_free {
        Some(known) => known,
        None => square_free.insert(curve.square_free(budget)?),
    };
    let is_flat = |var: usize| vertex.point.sign_of(&curve.derivative(var), budget).map(|sign| sign.is_eq());
    Ok(is_flat(0)? && is_flat(1)?)
}
