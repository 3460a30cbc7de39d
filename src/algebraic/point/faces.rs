//! The faces of a domain on which a point lies.

use std::cmp::Ordering;

use super::Point;
use crate::context::Budget;
use crate::{Domain, Error, Result};

/// One face of a [`Domain`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum DomainFace {
    /// The face of a box on which the variable with this index has its lower bound.
    Lower(usize),
    /// The face of a box on which the variable with this index has its upper bound.
    Upper(usize),
    /// The face of a simplex that is opposite the vertex with this index.
    OppositeVertex(usize),
}

/// The faces in the order of the axes, the lower before the upper, or in the order of the vertices.
pub(super) fn touched_by(point: &Point, domain: &Domain, budget: &Budget) -> Result<Vec<DomainFace>> {
    if point.dimension() != domain.dimension() {
        let (own, theirs) = (point.dimension(), domain.dimension());
        return Err(Error::invalid(format_args!(
            "the point has {own} coordinates, and the domain {theirs} dimensions"
        )));
    }
    let mut faces = Vec::new();
    let mut note = |face: DomainFace, inward: Ordering| {
        faces.extend(inward.is_eq().then_some(face));
        if inward.is_lt() { Err(Error::invalid("the point lies outside the domain")) } else { Ok(()) }
    };
    if domain.vertices().is_some() {
        for (vertex, facet) in domain.slanted_facets().iter().enumerate() {
            note(DomainFace::OppositeVertex(vertex), point.sign_of(facet, budget)?)?;
        }
    } else {
        for (axis, (lo, hi)) in domain.sides().iter().enumerate() {
            if let Some(lo) = lo {
                note(DomainFace::Lower(axis), point.compare_with(axis, lo, budget)?)?;
            }
            if let Some(hi) = hi {
                note(DomainFace::Upper(axis), point.compare_with(axis, hi, budget)?.reverse())?;
            }
        }
    }
    Ok(faces)
}
