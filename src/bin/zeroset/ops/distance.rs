//! The ops on distances.

use serde_json::{Value, json};
use zeroset::{ClosestPoint, Result, Stretch};

use super::objects::{CurveInput, ObjectInput, SurfaceInput, numbers};
use crate::answer;
use crate::request::{Request, Scalar};

pub(super) const OPS: &[(&str, super::Op)] = &[("closest_point", closest_point), ("near", near)];

fn closest_point(request: &mut Request) -> Result<Value> {
    let scalars: Vec<Scalar> = request.required("point")?;
    let object = if request.has("patch") {
        ObjectInput::Surface(SurfaceInput::read(request, "patch", "patch_weights")?)
    } else if request.has("surface") {
        ObjectInput::Surface(SurfaceInput::read(request, "surface", "surface_weights")?)
    } else {
        ObjectInput::Curve(CurveInput::read(request, "curve", "curve_weights")?)
    };
    let (target, exact) = (numbers(&scalars), scalars.iter().map(Scalar::to_rational).collect::<Vec<_>>());
    let parts = |closest: ClosestPoint| (closest.point().clone(), closest.parameters().cloned());
    let (point, parameters) = request.timed(|ctx| match &object {
        ObjectInput::Curve(CurveInput::Bezier(points)) => {
            let curve = points.curve(ctx)?;
            curve.closest_point(&exact, ctx).and_then(|at| Ok((curve.point_at(&at, 0, ctx)?, Some(at))))
        }
        ObjectInput::Surface(SurfaceInput::Bezier(patch)) => {
            let patch = patch.build(ctx)?;
            patch.closest_point(&exact, ctx).and_then(|at| Ok((patch.point_at(&at, 0, ctx)?, Some(at))))
        }
        ObjectInput::Curve(curve) => curve.build(ctx)?.closest_point(&target, ctx).map(parts),
        ObjectInput::Surface(surface) => surface.build(ctx)?.closest_point(&target, ctx).map(parts),
    })?;
    let point = answer::enclosure(&point);
    Ok(match parameters {
        Some(parameters) => json!({"parameters": answer::enclosure(&parameters), "point": point}),
        None => json!({"point": point}),
    })
}

fn near(request: &mut Request) -> Result<Value> {
    let curve = CurveInput::read(request, "curve", "curve_weights")?;
    let other = ObjectInput::read(request, "other", "other_weights")?;
    let gap: f64 = request.required("gap")?;
    let stretches = request.timed(|ctx| match &other {
        ObjectInput::Curve(other) => curve.build(ctx)?.near_curve(&other.build(ctx)?, gap, ctx),
        ObjectInput::Surface(other) => curve.build(ctx)?.near_surface(&other.build(ctx)?, gap, ctx),
    })?;
    let describe = |stretch: &Stretch| {
        let distance = [stretch.distance().lo(), stretch.distance().hi()];
        json!({"range": stretch.range(), "distance": distance, "closest": stretch.closest()})
    };
    Ok(json!({"stretches": stretches.iter().map(describe).collect::<Value>()}))
}
