//! Whether two symmetric surfaces that look tangent in doubles are so exactly.
//!
//! Each surface is the set of points at some *offset* from a *core*: a plane, a point, a line or a circle. Two of them are
//! tangent if the distance between their cores is the sum or the difference of their offsets, and its square is rational.

use rug::Rational;

use crate::geometry::object::Analytic;

type Vector = [Rational; 3];

fn dot(a: &Vector, b: &Vector) -> Rational {
    a.iter().zip(b).map(|(x, y)| Rational::from(x * y)).sum()
}

/// The squares of the parts of a vector along an axis and across it.
fn parts(vector: &Vector, axis: &Vector) -> [Rational; 2] {
    let along = dot(vector, axis).square() / dot(axis, axis);
    [along.clone(), dot(vector, vector) - along]
}

struct Core {
    point: Vector,
    axis: Option<Vector>,
    /// For a turn, its distance from the axis. A plane has every distance.
    radial: Option<Rational>,
    /// For a turn, whether it has just one height.
    has_height: bool,
    offset: Rational,
}

impl Core {
    fn of(surface: Analytic<Rational>) -> Option<Self> {
        let (zero, core) = (Some(Rational::new()), |point, axis, radial, has_height, offset| Self {
            point,
            axis,
            radial,
            has_height,
            offset,
        });
        match surface {
            Analytic::Plane { point, axis } => Some(core(point, Some(axis), None, true, Rational::new())),
            Analytic::Sphere { point, radius } => Some(core(point, None, zero, true, radius)),
            Analytic::Cylinder { point, axis, radius } => Some(core(point, Some(axis), zero, false, radius)),
            Analytic::Torus { point, axis, major, minor } => Some(core(point, Some(axis), Some(major), true, minor)),
            Analytic::Cone { .. } => None,
        }
    }
}

/// The first surface is no plane. For a slide it is a cylinder.
pub(super) fn is_exact(surfaces: [Analytic<Rational>; 2], is_turn: bool) -> bool {
    let [Some(first), Some(second)] = surfaces.map(Core::of) else { return false };
    let between: Vector = std::array::from_fn(|k| second.point[k].clone() - &first.point[k]);
    let (axis, is_plane) = (first.axis.as_ref().or(second.axis.as_ref()).unwrap_or(&between), second.radial.is_none());
    let [along, across] = parts(&between, axis);
    let is_aligned = second.axis.as_ref().is_none_or(|own| parts(own, axis)[usize::from(is_turn || !is_plane)] == 0);
    if !is_aligned || is_turn && !is_plane && across != 0 {
        return false;
    }
    let square = match (&second.axis, first.radial.zip(second.radial)) {
        (Some(normal), None) => parts(&between, normal)[0].clone(),
        (_, Some((a, b))) if is_turn => {
            (a - b).square() + if first.has_height && second.has_height { along } else { 0.into() }
        }
        _ => across,
    };
    [first.offset.clone() + &second.offset, first.offset - second.offset].into_iter().any(|own| own.square() == square)
}
