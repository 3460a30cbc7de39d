//! Closed forms for the pairs of analytic surfaces that meet in lines, circles and ellipses.
//!
//! Most neighbouring faces of a machined part share a [`symmetry`]: a turn about an axis, or a slide along one. Their
//! [`profile`]s are then lines and circles in a plane, and each point at which those meet sweeps out a curve, which is
//! [`clip`]ped to the box. Every step answers only where it is clear by a wide margin, and leaves the rest to the survey.

mod clip;
mod profile;
mod symmetry;
mod tangency;

use self::profile::{Meeting, meetings};
use self::symmetry::{Solid, Symmetry};
use super::Vector;
use super::layout::Layout;
use super::task::Task;
use crate::EdgeContact;
use crate::arith::rounding::safe;
use crate::geometry::object::{Analytic, SurfaceForm};

/// The points `origin + cos(a) axes[0] + sin(a) axes[1]`, or the line through the origin along a unit vector.
#[derive(Clone, Copy)]
enum Locus {
    Point,
    Line(Vector),
    Oval([Vector; 2]),
}

/// One component of the intersection, before it is clipped.
struct Component {
    origin: Vector,
    locus: Locus,
    contact: EdgeContact,
    /// The near points are within this of it.
    radius: f64,
    /// It is within this of both surfaces.
    miss: f64,
}

/// `None` if the pair has no closed form, or is close to the limit of one.
pub(super) fn lay_out(task: &Task) -> Option<Layout> {
    let analytic = |which: usize| match task.operands[which].surface.form() {
        SurfaceForm::Analytic(own) => Some(own),
        _ => None,
    };
    let surfaces = [analytic(0)?, analytic(1)?];
    let solids = [Solid::new(surfaces[0].doubles(), task)?, Solid::new(surfaces[1].doubles(), task)?];
    let components = match Symmetry::of(&solids, task) {
        Some(symmetry) => {
            let found = meetings(&symmetry, &solids, task)?;
            let is_tangent = |meeting: &Meeting| meeting.contact == EdgeContact::Tangent;
            if task.lengths.is_exact() && found.iter().any(is_tangent) {
                tangency::is_exact(surfaces.map(|own| own.exact()), symmetry.is_turn).then_some(())?;
            }
            found.iter().map(|meeting| symmetry.swept(meeting)).collect()
        }
        None => vec![slanted_section(&solids, task)?],
    };
    let mut layout = Layout::default();
    for component in components {
        let allowed = if task.lengths.is_exact() { task.lengths.grain } else { f64::INFINITY };
        (component.miss <= 0.5 * task.lengths.grain && component.radius <= allowed).then_some(())?;
        component.clip(task, &mut layout)?;
    }
    Some(layout)
}

/// The ellipse in which a plane cuts a cylinder. A near point of either reaches it by sliding along the axis.
fn slanted_section([cylinder, plane]: &[Solid; 2], task: &Task) -> Option<Component> {
    let (Analytic::Cylinder { radius, .. }, Analytic::Plane { .. }) = (cylinder.surface, plane.surface) else {
        return None;
    };
    let (axis, normal) = (cylinder.axis?, plane.axis?);
    let cosine = Some(axis.dot(&normal)).filter(|cosine| cosine.abs() >= 0.125)?;
    let slid = |offset: Vector| offset - axis * (offset.dot(&normal) / cosine);
    let axes = symmetry::across(&axis).map(|way| slid(way * radius));
    let miss = safe((cylinder.noise + plane.noise) / cosine.abs());
    let reach = safe((task.lengths.near() + miss) * (1.0 + 1.0 / cosine.abs()));
    let origin = plane.pivot + slid(cylinder.pivot - plane.pivot);
    let component =
        Component { origin, locus: Locus::Oval(axes), contact: EdgeContact::Transversal, radius: reach, miss };
    (1e3 * reach.max(task.lengths.gap) < radius.min(task.lengths.size)).then_some(component)
}
