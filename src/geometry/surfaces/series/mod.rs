//! Short polynomials in doubles that stand for analytic functions, each with a bound on what it leaves out.
//!
//! A [`Series`] has two variables and describes a piece of a surface. A [`Track`] has one and describes a curve on it.
//! Each variable runs from -1 to 1.

mod bivariate;
mod inverse;
mod ranges;
mod track;

pub(super) use self::bivariate::{DEGREE, INNER, Series, TAIL_SLOPE};
pub(super) use self::inverse::InverseMap;
pub(super) use self::ranges::{Range, Ranges, WHOLE};
pub(super) use self::track::{NODES, Powers, Track};
