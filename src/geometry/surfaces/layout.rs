//! The shape of an intersection, and its way into a [`Graph`].

use super::arcs::cover;
use super::curves::Traces;
use super::fragment::{Fragment, Site};
use super::task::Task;
use crate::arith::rounding::safe;
use crate::{Edge, EdgeContact, Graph, Point, Result, SharedRegion, SurfacePoint, Vertex};

#[derive(Default)]
pub(super) struct Layout {
    pub(super) corners: Vec<Corner>,
    pub(super) paths: Vec<Path>,
    /// A point of each shared region, and the paths that bound it.
    pub(super) regions: Vec<(Site, Vec<usize>)>,
    /// Whether the parameters on the second surface are still to be found.
    pub(super) needs_footing: bool,
}

/// What becomes a vertex.
pub(super) struct Corner {
    pub(super) site: Site,
    pub(super) radius: f64,
    pub(super) point: Point,
}

/// What becomes an edge. Its pieces are in order, but need not quite meet each other or its corners.
pub(super) struct Path {
    pub(super) ends: [usize; 2],
    pub(super) contact: EdgeContact,
    pub(super) pieces: Vec<Fragment>,
}

impl Layout {
    pub(super) fn into_graph(self, task: &Task) -> Result<Graph> {
        let Self { mut corners, paths, mut regions, needs_footing } = self;
        if needs_footing {
            for site in
                corners.iter_mut().map(|corner| &mut corner.site).chain(regions.iter_mut().map(|region| &mut region.0))
            {
                *site = task.with_footing(*site, None)?;
            }
        }
        let finish = |path: Path| {
            let ends = path.ends.map(|end| corners[end].site);
            let path = Path { pieces: joined(task, path.pieces, ends)?, ..path };
            Ok((edge(task, &path, ends, needs_footing)?, path.pieces))
        };
        let (edges, pieces) = task.budget.map(paths, finish)?.into_iter().unzip();
        let vertex = |Corner { site, radius, point }| Vertex::in_space(point, task.place(&site), radius);
        let region = |(site, edges)| SharedRegion { sample: task.place(&site), edges };
        let graph = Graph::in_space(
            corners.into_iter().map(vertex).collect(),
            edges,
            regions.into_iter().map(region).collect(),
        );
        let surfaces =
            [task.is_swapped, !task.is_swapped].map(|which| task.operands[usize::from(which)].surface.clone());
        let traces = Traces { surfaces, options: task.options.clone(), edges: pieces, needs_footing };
        Ok(Graph { traces: Some(std::sync::Arc::new(traces)), ..graph })
    }
}

/// Pieces that run end to end between two sites. A piece is moved across a small gap, and a larger one is bridged.
pub(super) fn joined(task: &Task, pieces: Vec<Fragment>, [mut cursor, last]: [Site; 2]) -> Result<Vec<Fragment>> {
    let (mut joined, count) = (Vec::with_capacity(pieces.len()), pieces.len());
    for (index, mut piece) in pieces.into_iter().enumerate() {
        let room = 0.3 * (task.lengths.reach() - piece.miss).min(piece.length());
        let own = [-1.0, 1.0].map(|t| piece.site(t));
        let wanted = [cursor, if index + 1 == count { last } else { own[1] }];
        let is_close = [0, 1].map(|end| (wanted[end].position - own[end].position).norm() <= room);
        let contact = piece.contact;
        if !is_close[0] {
            task.bridge(cursor, own[0], contact, &mut joined)?;
        }
        piece.move_ends([0, 1].map(|end| if is_close[end] { wanted[end] } else { own[end] }.position));
        joined.push(piece);
        if !is_close[1] {
            task.bridge(own[1], last, contact, &mut joined)?;
        }
        cursor = own[1];
    }
    Ok(joined)
}

fn edge(task: &Task, path: &Path, [first, last]: [Site; 2], needs_footing: bool) -> Result<Edge> {
    let (mut sites, mut widths, lengths) = (vec![first], Vec::new(), &task.lengths);
    for (index, piece) in path.pieces.iter().enumerate() {
        let ends = [
            sites[sites.len() - 1].position,
            if index + 1 == path.pieces.len() { last.position } else { piece.at(1.0) },
        ];
        let room = 0.98 * (lengths.reach() - piece.miss).min((lengths.tolerance - piece.radius).max(lengths.gap));
        cover(task, piece.position(), ends, room, |arc| {
            sites.extend([0, 1].map(|k| Site { position: arc.points[k], ..piece.parameters_at(arc.at[k]) }));
            widths.push(safe(piece.radius + arc.distance));
        })?;
        task.budget.reserve(512.0 * sites.len() as f64, "the arcs of an edge")?;
    }
    for index in (1..sites.len()).filter(|_| needs_footing) {
        sites[index] = task.with_footing(sites[index], Some(&sites[index - 1]))?;
    }
    Ok(Edge::in_space(path.ends, path.contact, sites.iter().map(|site| task.place(site)).collect(), &widths))
}

impl Task<'_> {
    /// A site as the caller sees it.
    fn place(&self, site: &Site) -> SurfacePoint {
        let mut parameters = [0, 1].map(|which| self.operands[which].parameters(site.spans[which], site.local[which]));
        if self.is_swapped {
            parameters.reverse();
        }
        SurfacePoint { position: site.position.into(), parameters }
    }
}
