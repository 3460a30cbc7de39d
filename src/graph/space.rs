//! What only the intersection of two surfaces has: contacts, shared regions, and parameters on both surfaces.

use super::{Edge, Graph, Vertex};
use crate::macros::names;
use crate::{FatArc, Point};

/// How two surfaces meet along an edge of their intersection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EdgeContact {
    /// They cross or end at an angle.
    Transversal,
    /// Their normals are parallel all along the edge, even if they cross or end there.
    Tangent,
    /// The edge bounds a region that they share.
    Overlap,
}

names!(EdgeContact, "a contact along an edge", Transversal => "transversal", Tangent => "tangent", Overlap => "overlap");

/// A point of an intersection in doubles, with its parameters on each of the two surfaces that is a spline.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SurfacePoint {
    pub(crate) position: [f64; 3],
    pub(crate) parameters: [Option<[f64; 2]>; 2],
}

impl SurfacePoint {
    /// The coordinates in space.
    pub fn position(&self) -> [f64; 3] {
        self.position
    }

    /// The (u, v) at which the first surface is within the tolerance plus the gap of the point, if it is a spline.
    pub fn on_first(&self) -> Option<[f64; 2]> {
        self.parameters[0]
    }

    /// The same on the second surface.
    pub fn on_second(&self) -> Option<[f64; 2]> {
        self.parameters[1]
    }
}

/// A connected two-dimensional region that two surfaces share.
#[derive(Clone, Debug, PartialEq)]
pub struct SharedRegion {
    pub(crate) sample: SurfacePoint,
    pub(crate) edges: Vec<usize>,
}

impl SharedRegion {
    /// A point inside the region.
    pub fn sample(&self) -> &SurfacePoint {
        &self.sample
    }

    /// The indices of the edges that bound it, which form closed loops. A whole closed surface has none.
    pub fn edges(&self) -> &[usize] {
        &self.edges
    }
}

impl Graph {
    /// The intersection of two surfaces. A vertex is singular unless one or two edges end there.
    pub(crate) fn in_space(vertices: Vec<Vertex>, edges: Vec<Edge>, overlaps: Vec<SharedRegion>) -> Self {
        let mut graph = Self { overlaps, ..Self::new(3, vertices, edges) };
        graph.vertices.iter_mut().for_each(|vertex| vertex.is_singular |= !(1..=2).contains(&vertex.edges.len()));
        graph
    }

    /// In space, the regions that the two surfaces share.
    pub fn overlaps(&self) -> &[SharedRegion] {
        &self.overlaps
    }
}

impl Vertex {
    /// A vertex whose exact `point` is within `radius` of the place.
    pub(crate) fn in_space(point: Point, place: SurfacePoint, radius: f64) -> Self {
        Self { place: Some(place), radius, ..Self::new(point) }
    }

    /// In space, the vertex in doubles, where its edges' arcs start and end.
    pub fn place(&self) -> Option<&SurfacePoint> {
        self.place.as_ref()
    }

    /// In space, the distance from its place within which the vertex lies. With a positive gap, the ball of this
    /// radius also holds the nearby points at which the surfaces come within half the gap, unless an arc holds them.
    pub fn radius(&self) -> f64 {
        self.radius
    }
}

impl Edge {
    /// An edge through `places`, which are the start, the middle and the end of each arc in turn. Consecutive arcs
    /// share a place, so there is one width for each two places after the first.
    pub(crate) fn in_space(ends: [usize; 2], contact: EdgeContact, places: Vec<SurfacePoint>, widths: &[f64]) -> Self {
        let arc = |(index, &width): (usize, &f64)| {
            FatArc::from_points([0, 1, 2].map(|k| &places[2 * index + k].position[..]), width)
        };
        let arcs = widths.iter().enumerate().map(arc).collect();
        Self { arcs, contact: Some(contact), places, ..Self::new(ends[0], ends[1]) }
    }

    /// In space, how the two surfaces meet along the edge.
    pub fn contact(&self) -> Option<EdgeContact> {
        self.contact
    }

    /// In space, the points of the arcs with their parameters: arc i runs from place 2 i through 2 i + 1 to 2 i + 2.
    /// The parameters jump where the edge crosses a seam or a pole.
    pub fn places(&self) -> &[SurfacePoint] {
        &self.places
    }
}
