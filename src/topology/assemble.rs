//! Runs the stages, and puts their results together as a graph.

use std::sync::Arc;

use super::columns::Columns;
use super::components::{Component, add_owners, decompose};
use super::faces::{Faces, Layout};
use super::nodes::{Node, merge};
use super::rings::departures;
use super::segments::Segments;
use crate::context::Budget;
use crate::graph::plane::{Plane, PlaneCurve, Span, Y};
use crate::{Edge, Error, Graph, Result, Vertex};

/// The graph of the curves. The doubles around its vertices may still be wide.
pub(super) fn assemble(curves: &[Arc<PlaneCurve>], bounds: Arc<[Span; 2]>, budget: &Budget) -> Result<Graph> {
    let (components, meetings) = decompose(curves, &bounds, budget)?;
    let nodes = merge(&components, &meetings, &bounds, budget)?;
    let segments = Segments::cut(&components, &nodes, budget)?;
    let columns = Columns::new(&components, &nodes, &segments, &bounds, budget)?;
    let departures = departures(&components, &nodes, &segments, &columns)?;
    let (node_count, columns) = (nodes.len(), &columns);
    let layout =
        Layout { curves, components: &components, node_count, segments: &segments, columns, bounds: &bounds, budget };
    let faces = Faces::find(&layout, &departures)?;

    let edge = |(index, &[component, _]): (usize, &[usize; 2])| {
        let [from, to] = segments.all[index].ends;
        Edge { curves: components[component].owners.clone(), faces: faces.beside(index), ..Edge::new(from, to) }
    };
    let mut graph = Graph::new(2, nodes.into_iter().map(|node| vertex(node, &components)).collect(), Vec::new());
    graph.edges = segments.branches.iter().enumerate().map(edge).collect();
    for departure in departures.iter().filter(|departure| segments.is_edge(departure.directed().edge())) {
        graph.vertices[departure.node].edges.push(departure.directed());
    }

    let stretch = |segment: usize| {
        let start = Some(segments.all[segment].ends[0]).filter(|&node| node < node_count);
        Ok((start, faces.beside(segment)[0].ok_or_else(|| Error::internal("the box's bottom has no face above it"))?))
    };
    let floor = segments.walls[Y][0].clone().map(stretch).collect::<Result<_>>()?;
    let carriers = components.into_iter().map(|component| component.carrier).collect();
    graph.plane = Some(Plane { bounds, carriers, branches: segments.branches, floor });
    graph.faces = faces.all;
    place_isolated_vertices(&mut graph, budget)?;
    Ok(graph)
}

fn vertex(node: Node, components: &[Component]) -> Vertex {
    let mut vertex = Vertex::new(node.point);
    vertex.is_singular = node.is_singular || node.components.len() > 1;
    vertex.is_on_boundary = node.walls != [None; 2];
    for &(component, _) in &node.components {
        add_owners(&mut vertex.curves, &components[component].owners);
    }
    vertex
}

fn place_isolated_vertices(graph: &mut Graph, budget: &Budget) -> Result<()> {
    for index in 0..graph.vertices.len() {
        let vertex = &graph.vertices[index];
        if vertex.edges.is_empty() && !vertex.is_on_boundary {
            let face = graph.face_around(&vertex.point, budget)?;
            graph.faces[face].isolated_vertices.push(index);
        }
    }
    Ok(())
}
