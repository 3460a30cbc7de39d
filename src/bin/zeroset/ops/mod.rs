//! The operations of `zeroset batch`.

pub mod bezier;
mod coordinates;
pub mod curve;
pub mod distance;
pub mod eliminate;
mod kernel;
pub mod objects;
pub mod rur;
pub mod solve;
pub mod surfaces;
pub mod topology;

use serde_json::Value;
use zeroset::Result;

use crate::failure::invalid;
use crate::request::Request;

/// Reads its fields, computes inside [`Request::timed`], and returns an object with the answer's own fields.
type Op = fn(&mut Request) -> Result<Value>;

#[rustfmt::skip]
const OPS: &[(&str, Op)] = &[
    ("solve", solve::solve),
    ("rur", rur::rur),
    ("curve", curve::curve),
    ("isophote", curve::isophote),
    ("approximate", solve::approximate),
    ("implicitize", eliminate::implicitize),
    ("invert", eliminate::invert),
    ("resultant", eliminate::resultant),
    ("determinant", eliminate::determinant),
    ("mixed_volume", eliminate::mixed_volume),
    ("intersect_curves", bezier::intersect_curves),
    ("self_intersections", bezier::self_intersections),
    ("intersect_curve_patch", bezier::intersect_curve_patch),
    ("intersect_curve_surface", bezier::intersect_curve_surface),
    ("intersect_ray_patch", bezier::intersect_ray_patch),
    ("intersect_ray_surface", bezier::intersect_ray_surface),
    ("intersect_patches", bezier::intersect_patches),
    ("intersect_patch_surface", bezier::intersect_patch_surface),
    ("singular_points", kernel::singular_points),
    ("turning_points", kernel::turning_points),
    ("overlap", kernel::overlap),
    ("contact", kernel::contact),
    ("range", kernel::range),
    ("gcd", kernel::gcd),
    ("simplest_between", coordinates::simplest_between),
];

/// Runs the op that a request names.
pub fn run(request: &mut Request) -> Result<Value> {
    let name: String = request.required("op")?;
    let ops = || [OPS, distance::OPS, topology::OPS, surfaces::OPS].into_iter().flatten();
    let Some((_, op)) = ops().find(|(known, _)| *known == name) else {
        let names: Vec<_> = ops().map(|(known, _)| *known).collect();
        return Err(invalid(format_args!("unknown op `{name}`; the ops are {}", names.join(", "))));
    };
    op(request)
}
