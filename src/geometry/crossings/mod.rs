//! Where a curve or a ray meets a curve or a surface in points, and where two curves overlap.
//!
//! The trees of the two objects give the pairs of spans that may meet. A search in doubles settles nearly all of them,
//! exact algebra takes the rest, and the answers are joined across the knots. A Bezier piece is an object of one span.

mod border;
mod composed;
mod exact;
mod formulas;
mod gather;
mod objects;
mod pole;
mod question;
mod quick;
mod search;

pub(in crate::geometry) use self::question::{Parametric, Question, Target};
pub(super) use self::quick::Scratch;
