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

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use serde_json::Value;
use zeroset::{Context, Error, Result};

use crate::answer;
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

/// The answer to one line of a batch, whatever the line holds. `explain` sees an error before it is written.
pub fn respond(line: &str, ctx: &Context, explain: impl FnOnce(Error) -> Error) -> String {
    let mut fields = match serde_json::from_str(line) {
        Ok(Value::Object(fields)) => fields,
        Ok(_) => return refuse(invalid("a request is a JSON object")),
        Err(error) => return refuse(invalid(format_args!("the line is not JSON: {error}"))),
    };
    let id = fields.shift_remove("id").unwrap_or_default();
    let method = fields.get("method").and_then(Value::as_str).unwrap_or("auto").to_owned();
    let mut request = Request::new(fields, ctx);
    let body =
        catch_unwind(AssertUnwindSafe(|| run(&mut request))).unwrap_or_else(|panic| Err(Error::from_panic(&*panic)));
    answer::line(id, &method, request.elapsed(), body.map_err(explain))
}

/// The answer to a line from which not even an `id` can be read.
pub fn refuse(error: Error) -> String {
    answer::line(Value::Null, "auto", Duration::ZERO, Err(error))
}

pub fn run(request: &mut Request) -> Result<Value> {
    let name: String = request.required("op")?;
    let ops = || [OPS, distance::OPS, topology::OPS, surfaces::OPS].into_iter().flatten();
    let Some((_, op)) = ops().find(|(known, _)| *known == name) else {
        let names: Vec<_> = ops().map(|(known, _)| *known).collect();
        return Err(invalid(format_args!("unknown op `{name}`; the ops are {}", names.join(", "))));
    };
    op(request)
}
