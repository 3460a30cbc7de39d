//! The result that plane topology and surface intersection share: vertices, edges and faces.
//!
//! Parts refer to each other by their indices in the graph's three lists. What only a graph in the plane can answer is
//! kept apart, in [`plane`], and what only a graph in space has is in [`space`].

mod face;
pub(crate) mod plane;
mod space;

use std::any::Any;
use std::sync::Arc;

use smallvec::SmallVec;

pub use self::face::{BoxSide, Face, LoopStep};
pub use self::plane::Location;
use self::plane::Plane;
pub use self::space::{EdgeContact, SharedRegion, SurfacePoint};
use crate::{FatArc, Point};

/// Vertices, the edges between them, and the faces that these bound.
///
/// [`topology`](crate::topology()) makes one from plane curves, and
/// [`intersect_surfaces`](crate::intersect_surfaces()) one in space. Many threads may read a graph at once.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(crate) dimension: usize,
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) faces: Vec<Face>,
    pub(crate) plane: Option<Plane>,
    pub(crate) overlaps: Vec<SharedRegion>,
    /// In space, what the layer that made the graph needs in order to fit splines to its edges.
    pub(crate) traces: Option<Arc<dyn Any + Send + Sync>>,
}

impl Graph {
    /// A graph without faces, in which each vertex learns of its edges in the order of `edges`.
    pub(crate) fn new(dimension: usize, mut vertices: Vec<Vertex>, edges: Vec<Edge>) -> Self {
        for (index, edge) in edges.iter().enumerate() {
            vertices[edge.from()].edges.push(DirectedEdge::new(index, false));
            vertices[edge.to()].edges.push(DirectedEdge::new(index, true));
        }
        Self { dimension, vertices, edges, faces: Vec::new(), plane: None, overlaps: Vec::new(), traces: None }
    }

    /// The number of coordinates of a point.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The vertices, which are distinct points.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The edges. None has a vertex between its ends.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// In the plane, the connected parts of the open box that the curves leave.
    pub fn faces(&self) -> &[Face] {
        &self.faces
    }
}

/// A point where edges end, or a point of a curve that has no other near it.
#[derive(Clone, Debug)]
pub struct Vertex {
    pub(crate) point: Point,
    pub(crate) edges: SmallVec<[DirectedEdge; 4]>,
    pub(crate) curves: SmallVec<[usize; 2]>,
    pub(crate) is_singular: bool,
    pub(crate) is_on_boundary: bool,
    pub(crate) place: Option<SurfacePoint>,
    pub(crate) radius: f64,
}

impl Vertex {
    /// A regular vertex inside the box, with no edges and no curves yet.
    pub(crate) fn new(point: Point) -> Self {
        Self {
            point,
            edges: SmallVec::new(),
            curves: SmallVec::new(),
            is_singular: false,
            is_on_boundary: false,
            place: None,
            radius: 0.0,
        }
    }

    /// The exact point.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// The edges that end here, each directed away from the vertex. In the plane they are in counterclockwise order,
    /// starting from straight down. An isolated point has none.
    pub fn edges(&self) -> &[DirectedEdge] {
        &self.edges
    }

    /// In the plane, the indices of the polynomials that vanish here, in rising order.
    pub fn curves(&self) -> &[usize] {
        &self.curves
    }

    /// Whether the union of the curves fails to be one smooth curve here: at a crossing, a contact, a cusp or an
    /// isolated point. A repeated factor counts once.
    pub fn is_singular(&self) -> bool {
        self.is_singular
    }

    /// Whether the vertex lies on the boundary of the box.
    pub fn is_on_boundary(&self) -> bool {
        self.is_on_boundary
    }
}

/// A smooth piece of curve between two vertices.
///
/// In the plane each coordinate is monotone or constant along it, and it runs to the right, or else straight up.
#[derive(Clone, Debug)]
pub struct Edge {
    pub(crate) ends: [usize; 2],
    pub(crate) curves: SmallVec<[usize; 2]>,
    /// On the left and on the right.
    pub(crate) faces: [Option<usize>; 2],
    pub(crate) arcs: Vec<FatArc>,
    pub(crate) contact: Option<EdgeContact>,
    pub(crate) places: Vec<SurfacePoint>,
}

impl Edge {
    /// An edge with no curves, faces or arcs yet.
    pub(crate) fn new(from: usize, to: usize) -> Self {
        Self {
            ends: [from, to],
            curves: SmallVec::new(),
            faces: [None; 2],
            arcs: Vec::new(),
            contact: None,
            places: Vec::new(),
        }
    }

    /// The vertex at which it starts.
    pub fn from(&self) -> usize {
        self.ends[0]
    }

    /// The vertex at which it ends.
    pub fn to(&self) -> usize {
        self.ends[1]
    }

    /// In the plane, the indices of the polynomials that vanish on it, in rising order.
    pub fn curves(&self) -> &[usize] {
        &self.curves
    }

    /// The face on the left of one who walks from its start to its end; `None` outside the box.
    pub fn left_face(&self) -> Option<usize> {
        self.faces[0]
    }

    /// The face on the right; `None` outside the box.
    pub fn right_face(&self) -> Option<usize> {
        self.faces[1]
    }

    /// Arcs that hold the edge and run end to end from its start to its end. There are none unless a tolerance was set.
    pub fn arcs(&self) -> &[FatArc] {
        &self.arcs
    }
}

/// An edge, and the direction in which it is walked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DirectedEdge(usize);

impl DirectedEdge {
    pub(crate) fn new(edge: usize, is_reversed: bool) -> Self {
        Self(2 * edge + usize::from(is_reversed))
    }

    /// The index of the edge.
    pub fn edge(self) -> usize {
        self.0 / 2
    }

    /// Whether it is walked from its end to its start.
    pub fn is_reversed(self) -> bool {
        self.0 % 2 == 1
    }

    /// The same edge, walked the other way.
    #[must_use]
    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }
}
