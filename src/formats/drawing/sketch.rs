//! What is written to a file of a curve or a graph: chains of arcs and marked points, in named layers.

use nalgebra::Vector3;

use crate::{CurveEnclosure, Error, FatArc, Graph, Interval, Result, Vertex};

pub(super) const SINGULAR_LAYER: &str = "SINGULAR";

/// A point of the plane or of space, in space.
pub(super) fn lifted(x: &[f64]) -> Vector3<f64> {
    Vector3::from_fn(|axis, _| x.get(axis).copied().unwrap_or(0.0))
}

fn centre(cell: &[Interval]) -> Vec<f64> {
    cell.iter().map(|side| side.midpoint()).collect()
}

/// A vertex in doubles.
pub(super) fn position(vertex: &Vertex) -> Vec<f64> {
    vertex.place().map_or_else(|| centre(vertex.point().enclosure()), |place| place.position().to_vec())
}

/// The number of equal chords that keep within `deviation` of an arc. One over the angle a is within r a^2 / 8 of it.
pub(super) fn chord_count(arc: &FatArc, deviation: f64) -> f64 {
    arc.circle().map_or(1.0, |circle| (circle.angle * (circle.radius / (8.0 * deviation)).sqrt()).ceil().max(1.0))
}

/// The ends of so many equal chords of an arc, without its start.
pub(super) fn chord_ends(arc: &FatArc, count: f64) -> impl Iterator<Item = Vector3<f64>> {
    (1..count as usize).map(move |k| lifted(&arc.at(k as f64 / count))).chain([lifted(arc.end())])
}

/// Fails for a graph that was made without arcs.
pub(super) fn check_arcs(graph: &Graph) -> Result<()> {
    if graph.edges().iter().any(|edge| edge.arcs().is_empty()) {
        return Err(Error::invalid("the graph has no arcs to draw; make it with a tolerance"));
    }
    Ok(())
}

pub(super) struct Sketch<'a> {
    /// Each chain has a layer of its own.
    pub(super) chains: Vec<(String, &'a [FatArc])>,
    pub(super) points: Vec<(&'static str, Vec<Vector3<f64>>)>,
}

impl<'a> Sketch<'a> {
    pub(super) fn of_curve(curve: &'a CurveEnclosure, format: &str) -> Result<Self> {
        if curve.dimension() > 3 {
            return Err(Error::invalid(format_args!("{format} holds up to 3 coordinates, not {}", curve.dimension())));
        }
        let branches = curve.branches().iter().zip(1..);
        Ok(Self {
            chains: branches.map(|(branch, k)| (format!("BRANCH_{k}"), &curve.arcs()[branch.arcs()])).collect(),
            points: vec![("BOXES", curve.boxes().iter().map(|cell| lifted(&centre(cell))).collect())],
        })
    }

    pub(super) fn of_graph(graph: &'a Graph) -> Result<Self> {
        check_arcs(graph)?;
        let points = |marked: bool| {
            let vertices = graph.vertices().iter().filter(|vertex| vertex.is_singular() == marked);
            vertices.map(|vertex| lifted(&position(vertex))).collect()
        };
        let overlaps = graph.overlaps().iter().map(|region| region.sample().position().into());
        Ok(Self {
            chains: graph.edges().iter().enumerate().map(|(k, edge)| (format!("EDGE_{k}"), edge.arcs())).collect(),
            points: vec![(SINGULAR_LAYER, points(true)), ("VERTICES", points(false)), ("OVERLAPS", overlaps.collect())],
        })
    }
}
