//! Glues the charts' graphs along the sides that they share, and at their poles.
//!
//! Two charts have the same parameter along a common side, so its points are compared there and not in space. Each chart
//! has its own vertices on the side. An edge along the side is cut at all of them, and comes out once.

use std::collections::BTreeMap;

use rug::Rational;
use smallvec::SmallVec;

use super::super::sets::Sets;
use super::super::task::Task;
use super::trace::Station;
use super::trimmed::TrimmedGraph;
use crate::algebraic::point::merge_sort;
use crate::{EdgeContact, Interval, Result};

/// A chart's place in the list, and a vertex, edge or face of its graph.
pub(super) type Part = (usize, usize);

/// A piece of an edge of the intersection, within one chart.
pub(super) struct Strand {
    /// Each stands for all the vertices that are glued to it.
    pub(super) ends: [Part; 2],
    /// The edge that it is, or that it is a straight part of.
    pub(super) edge: Part,
    pub(super) stations: [Station; 2],
    pub(super) contact: EdgeContact,
    /// The shared region that it bounds, by one of its faces.
    pub(super) region: Option<Part>,
}

pub(super) struct Glued {
    pub(super) strands: Vec<Strand>,
    pub(super) isolated: Vec<Part>,
    /// The faces of each shared region, by the one that stands for it.
    pub(super) regions: BTreeMap<Part, Vec<Part>>,
}

/// Disjoint sets of the vertices, or of the faces, of all the charts.
struct Classes {
    firsts: Vec<usize>,
    sets: Sets,
}

impl Classes {
    fn new(counts: impl Iterator<Item = usize>) -> Self {
        let mut total = 0;
        let firsts = counts.map(|count| (total, total += count).0).collect();
        Self { firsts, sets: Sets::new(total) }
    }

    fn join(&mut self, a: Part, b: Part) {
        self.sets.join(self.firsts[a.0] + a.1, self.firsts[b.0] + b.1);
    }

    fn root(&mut self, part: Part) -> Part {
        let root = self.sets.root(self.firsts[part.0] + part.1);
        let chart = self.firsts.partition_point(|&first| first <= root) - 1;
        (chart, root - self.firsts[chart])
    }
}

/// A strand before it is known whether it is inside a shared region.
struct Candidate {
    ends: [Part; 2],
    edge: Part,
    stations: [Station; 2],
    contact: Option<EdgeContact>,
    shared: SmallVec<[Part; 2]>,
}

struct Gluing<'a> {
    task: &'a Task<'a>,
    graphs: &'a [TrimmedGraph<'a>],
    /// For each vertex of each chart, the side that it is on in each parameter.
    sides: Vec<Vec<[Option<usize>; 2]>>,
    vertices: Classes,
    candidates: Vec<Candidate>,
}

pub(super) fn glue<'a>(task: &'a Task<'a>, graphs: &'a [TrimmedGraph<'a>]) -> Result<Glued> {
    let sides = graphs.iter().map(|own| own.graph.vertices.iter().map(|vertex| sides_of(vertex, task)).collect());
    let (sides, vertices) =
        (sides.collect::<Result<_>>()?, Classes::new(graphs.iter().map(|own| own.graph.vertices.len())));
    let mut gluing = Gluing { task, graphs, sides, vertices, candidates: Vec::new() };
    let (places, mut poles): (BTreeMap<_, _>, BTreeMap<&[Rational; 3], Part>) =
        (graphs.iter().enumerate().map(|(place, own)| (own.chart.index, place)).collect(), BTreeMap::new());
    for (place, own) in graphs.iter().enumerate() {
        for index in 0..own.graph.edges.len() {
            if (0..2).all(|var| gluing.side_of_edge((place, index), var).is_none()) {
                let candidate = gluing.candidate((place, index))?;
                gluing.candidates.push(candidate);
            }
        }
        for (var, side) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            match (&own.chart.poles[var][side], own.chart.neighbours[var][side].and_then(|next| places.get(&next))) {
                (Some(pole), _) => {
                    for vertex in gluing.on_side(place, var, side) {
                        gluing.vertices.join(*poles.entry(pole).or_insert(vertex), vertex);
                    }
                }
                (_, Some(&next)) if side == 1 => gluing.join_sides(var, &[(place, 1), (next, 0)])?,
                (_, Some(_)) => {}
                (_, None) => gluing.join_sides(var, &[(place, side)])?,
            }
        }
    }
    gluing.finish()
}

fn sides_of(vertex: &crate::Vertex, task: &Task) -> Result<[Option<usize>; 2]> {
    let enclosure = vertex.point.enclosure();
    let mut sides =
        [0, 1].map(|var| (0..2).find(|&side| vertex.is_on_boundary && enclosure[var].contains(side as f64)));
    if let [Some(first), Some(second)] = sides {
        for (var, side) in [first, second].into_iter().enumerate() {
            sides[var] = vertex.point.compare_with(var, &side.into(), task.budget)?.is_eq().then_some(side);
        }
    }
    Ok(sides)
}

impl Gluing<'_> {
    fn on_side(&self, chart: usize, var: usize, side: usize) -> Vec<Part> {
        let all = self.sides[chart].iter().enumerate();
        all.filter(|(_, sides)| sides[var] == Some(side)).map(|(index, _)| (chart, index)).collect()
    }

    /// An edge is monotone, so it runs along a side if both its ends are on it.
    fn side_of_edge(&self, (chart, edge): Part, var: usize) -> Option<usize> {
        let [from, to] = self.graphs[chart].graph.edges[edge].ends.map(|end| self.sides[chart][end][var]);
        from.filter(|_| from == to)
    }

    fn station(&self, (chart, vertex): Part) -> Station {
        let enclosure = self.graphs[chart].graph.vertices[vertex].point.enclosure();
        [0, 1].map(|var| self.sides[chart][vertex][var].map_or(enclosure[var], |side| Interval::point(side as f64)))
    }

    fn candidate(&self, (chart, index): Part) -> Result<Candidate> {
        let (own, edge) = (&self.graphs[chart], &self.graphs[chart].graph.edges[index]);
        let shared: SmallVec<_> =
            edge.faces.into_iter().flatten().filter(|&face| own.shared[face]).map(|face| (chart, face)).collect();
        let (ends, contact) =
            (edge.ends.map(|end| (chart, end)), if shared.is_empty() { own.contact(index)? } else { None });
        Ok(Candidate { ends, edge: (chart, index), stations: ends.map(|end| self.station(end)), contact, shared })
    }

    /// Joins one or two sides, each of which is a chart and 0 for its lower side or 1 for its upper.
    fn join_sides(&mut self, var: usize, sides: &[(usize, usize)]) -> Result<()> {
        let (graphs, budget, along) = (self.graphs, self.task.budget, 1 - var);
        let point = |(chart, vertex): Part| &graphs[chart].graph.vertices[vertex].point;
        let order = |a: &Part, b: &Part| point(*a).order(along, point(*b), along, budget);
        let all = sides.iter().flat_map(|&(chart, side)| self.on_side(chart, var, side)).collect();
        let (mut stops, mut ranks) = (Vec::<Part>::new(), BTreeMap::new());
        for vertex in merge_sort(all, order)? {
            match stops.last() {
                Some(last) if order(last, &vertex)?.is_eq() => self.vertices.join(*last, vertex),
                _ => stops.push(vertex),
            }
            ranks.insert(vertex, stops.len() - 1);
        }
        let mut pieces = BTreeMap::<usize, Candidate>::new();
        for &(chart, side) in sides {
            for index in (0..graphs[chart].graph.edges.len())
                .filter(|&index| self.side_of_edge((chart, index), var) == Some(side))
            {
                let whole = self.candidate((chart, index))?;
                for rank in ranks[&whole.ends[0]]..ranks[&whole.ends[1]] {
                    let (ends, mut stations) = ([stops[rank], stops[rank + 1]], whole.stations);
                    (0..2).for_each(|end| stations[end][along] = self.station(ends[end])[along]);
                    let piece =
                        pieces.entry(rank).or_insert(Candidate { ends, stations, shared: SmallVec::new(), ..whole });
                    piece.shared.extend_from_slice(&whole.shared);
                    // At a crease, the surfaces count as tangent if they are so on either side.
                    if piece.contact != Some(EdgeContact::Tangent) {
                        piece.contact = whole.contact.or(piece.contact);
                    }
                }
            }
        }
        self.candidates.extend(pieces.into_values());
        Ok(())
    }

    fn finish(mut self) -> Result<Glued> {
        let mut faces = Classes::new(self.graphs.iter().map(|own| own.shared.len()));
        let (mut strands, mut settled) = (Vec::new(), std::collections::BTreeSet::new());
        self.candidates.iter().for_each(|own| own.shared.windows(2).for_each(|pair| faces.join(pair[0], pair[1])));
        for Candidate { ends, edge, stations, contact, shared } in self.candidates {
            let (ends, region) =
                (ends.map(|end| self.vertices.root(end)), shared.first().map(|&face| faces.root(face)));
            let Some(contact) = region.map(|_| EdgeContact::Overlap).or(contact) else { continue };
            settled.extend(ends);
            if shared.len() < 2 {
                strands.push(Strand { ends, edge, stations, contact, region });
            }
        }
        let (mut regions, mut isolated) = (BTreeMap::<Part, Vec<Part>>::new(), Vec::new());
        for (chart, own) in self.graphs.iter().enumerate() {
            for face in (0..own.shared.len()).filter(|&face| own.shared[face]) {
                regions.entry(faces.root((chart, face))).or_default().push((chart, face));
                settled.extend(
                    own.graph.faces[face].isolated_vertices.iter().map(|&vertex| self.vertices.root((chart, vertex))),
                );
            }
        }
        for (chart, own) in self.graphs.iter().enumerate() {
            for (index, vertex) in own.graph.vertices.iter().enumerate() {
                let root = self.vertices.root((chart, index));
                if !settled.contains(&root) && own.is_met(&vertex.point, &vertex.curves)? {
                    settled.insert(root);
                    isolated.push(root);
                }
            }
        }
        Ok(Glued { strands, isolated, regions })
    }
}
