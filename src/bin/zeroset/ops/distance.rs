//! The ops on distances.

use serde_json::{Value, json};
use zeroset::{Context, Point, Rational, Result};

use super::bezier::{Patch, Points};
use crate::answer;
use crate::request::Request;

pub(super) const OPS: &[(&str, super::Op)] = &[("closest_point", closest_point)];

fn closest_point(request: &mut Request) -> Result<Value> {
    let target: Vec<Rational> = request.required("point")?;
    type Find<'a> = dyn Fn(&Context) -> Result<[Point; 2]> + 'a;
    let find: Box<Find> = if request.has("patch") {
        let patch = Patch::read(request, "patch", "patch_weights")?;
        Box::new(move |ctx| {
            let patch = patch.build(ctx)?;
            patch.closest_point(&target, ctx).and_then(|at| Ok([patch.point_at(&at, 0, ctx)?, at]))
        })
    } else {
        let curve = Points::read(request, "curve", "curve_weights")?;
        Box::new(move |ctx| {
            let curve = curve.curve(ctx)?;
            curve.closest_point(&target, ctx).and_then(|at| Ok([curve.point_at(&at, 0, ctx)?, at]))
        })
    };
    let [point, parameters] = request.timed(find)?;
    Ok(json!({"parameters": answer::enclosure(&parameters), "point": answer::enclosure(&point)}))
}
