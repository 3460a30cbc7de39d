//! A face of a graph in the plane, and the steps of its boundary.

use std::cmp::Ordering;

use rug::Rational;
use smallvec::SmallVec;

use super::DirectedEdge;
use super::plane::Level;

/// A connected part of the open box that no curve meets.
#[derive(Clone, Debug)]
pub struct Face {
    pub(crate) sample: [Level; 2],
    pub(crate) signs: SmallVec<[Ordering; 16]>,
    pub(crate) loops: Vec<Vec<LoopStep>>,
    pub(crate) isolated_vertices: Vec<usize>,
}

impl Face {
    /// A point inside the face.
    pub fn sample(&self) -> [Rational; 2] {
        self.sample.each_ref().map(Level::to_rational)
    }

    /// The sign of each polynomial throughout the face, as its order relative to zero. None is zero.
    pub fn signs(&self) -> &[Ordering] {
        &self.signs
    }

    /// The closed loops that bound the face, each with the face on its left. The first is the outer one, which runs
    /// counterclockwise, and the others go clockwise around holes.
    pub fn loops(&self) -> &[Vec<LoopStep>] {
        &self.loops
    }

    /// The vertices without edges that the face surrounds.
    pub fn isolated_vertices(&self) -> &[usize] {
        &self.isolated_vertices
    }
}

/// One step along the boundary of a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LoopStep {
    /// Along an edge.
    Edge(DirectedEdge),
    /// Counterclockwise along a side of the box, where no curve runs.
    Border {
        /// The side.
        side: BoxSide,
        /// The vertex at which the step starts; `None` for a corner of the box that is no vertex.
        from: Option<usize>,
        /// The vertex at which it ends, or `None` likewise.
        to: Option<usize>,
    },
}

/// A side of a box in the plane. The sides are listed counterclockwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BoxSide {
    /// Where the second coordinate is least.
    Bottom,
    /// Where the first coordinate is greatest.
    Right,
    /// Where the second coordinate is greatest.
    Top,
    /// Where the first coordinate is least.
    Left,
}

crate::macros::names!(BoxSide, "a side of a box", Bottom => "bottom", Right => "right", Top => "top", Left => "left");
