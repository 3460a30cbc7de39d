//! Fat arcs along the edges of a graph in the plane.
//!
//! The graph says which edge is which, however close two of them come. [`MonotoneTracer`] follows each one between points
//! that the graph supplies.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rug::Rational;
use rustc_hash::FxHashMap;

use crate::arith::Interval;
use crate::context::Budget;
use crate::fat_arcs::{MonotoneTracer, PiecePath, Precision, Station, box_around, straight_path};
use crate::poly::MPoly;
use crate::{CurveOptions, Domain, Graph, Result};

/// A tolerance that doubles can keep in a box. It is checked before the graph is built, so that a refusal is quick.
pub(super) struct ArcRequest {
    options: CurveOptions,
    precision: Precision,
}

impl ArcRequest {
    pub(super) fn new(domain: &Domain, tolerance: f64) -> Result<Self> {
        let options = CurveOptions::new(tolerance);
        Ok(Self { precision: Precision::of(domain, &options)?, options })
    }

    /// Gives each edge of a graph in that box its arcs.
    pub(super) fn attach(&self, graph: &mut Graph, budget: &Budget) -> Result<()> {
        let (edges, count): (Vec<usize>, _) = ((0..graph.edges.len()).collect(), AtomicUsize::new(0));
        let tracer = EdgeTracer::new(graph, &edges, &self.options, self.precision, budget)?;
        let arcs = budget.map(edges, |edge| {
            let arcs = tracer.path(edge, budget)?.arcs(2, &self.precision, budget)?;
            let so_far = count.fetch_add(arcs.len(), Relaxed) + arcs.len();
            budget.reserve(so_far as f64 * BYTES_PER_ARC, "the arcs of a graph").map(|()| arcs)
        })?;
        graph.edges.iter_mut().zip(arcs).for_each(|(edge, arcs)| edge.arcs = arcs);
        Ok(())
    }
}

/// An arc and the coordinates of its three points.
const BYTES_PER_ARC: f64 = (size_of::<crate::FatArc>() + 6 * size_of::<f64>()) as f64;

/// Follows some of the edges of a graph.
pub(super) struct EdgeTracer<'a> {
    graph: &'a Graph,
    precision: Precision,
    /// A small box around each vertex.
    pub(super) stations: Vec<Station>,
    curves: Vec<MonotoneTracer<'a>>,
    /// For each edge to follow that is not straight, its place among the curves.
    carriers: FxHashMap<usize, usize>,
}

impl<'a> EdgeTracer<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        edges: &[usize],
        options: &'a CurveOptions,
        precision: Precision,
        budget: &Budget,
    ) -> Result<Self> {
        let station = |vertex: &crate::Vertex| box_around(vertex.point(), &precision, budget).map(|at| [at[0], at[1]]);
        let stations: Vec<Station> = budget.map(graph.vertices.iter().collect(), station)?;
        // Edges of one polynomial share its form on a box around them all.
        let mut groups: Vec<(&MPoly, [Interval; 2])> = Vec::new();
        let (mut places, mut carriers) = (FxHashMap::default(), FxHashMap::default());
        for &edge in edges {
            budget.check()?;
            let poly = graph.edge_polynomial(edge)?;
            if poly.degree() == 1 || graph.edge_direction(edge)?.iter().any(|direction| direction.is_eq()) {
                continue;
            }
            let [from, to] = graph.edges[edge].ends.map(|vertex| stations[vertex]);
            let place = *places.entry(std::ptr::from_ref(poly)).or_insert_with(|| {
                groups.push((poly, from));
                groups.len() - 1
            });
            groups[place].1 = [0, 1].map(|axis| groups[place].1[axis].hull(from[axis]).hull(to[axis]));
            carriers.insert(edge, place);
        }
        let curves = budget.map(groups, |(poly, hull)| MonotoneTracer::new(poly, hull, options, precision, budget))?;
        Ok(Self { graph, precision, stations, curves, carriers })
    }

    /// The pieces of an edge, from its start to its end.
    pub(super) fn path(&self, edge: usize, budget: &Budget) -> Result<PiecePath<2>> {
        let ends = self.graph.edges[edge].ends.map(|vertex| self.stations[vertex]);
        match self.carriers.get(&edge) {
            Some(&place) => self.curves[place].follow(ends, |axis, at| self.ordinate(edge, axis, at, budget), budget),
            None => straight_path(ends, &self.precision),
        }
    }

    /// The other coordinate of an edge's point, well enough for an arc to end there.
    fn ordinate(&self, edge: usize, axis: usize, value: f64, budget: &Budget) -> Result<Interval> {
        let quick = self.graph.edge_ordinate(edge, axis, value, budget)?;
        if quick.width() <= self.precision.point_width() {
            return Ok(quick);
        }
        let value = Rational::from_f64(value).expect("an edge is bounded");
        Ok(box_around(&self.graph.edge_point(edge, axis, &value, budget)?, &self.precision, budget)?[1 - axis])
    }
}
