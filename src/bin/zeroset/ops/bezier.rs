//! The ops that intersect curves, rays and patches, and the reading of Bezier control points.

use serde_json::{Value, json};
use zeroset::{
    BezierCurve, BezierPatch, Context, CurveIntersection, Number, PatchShape, Rational, Ray, Result, Solution,
    SurfaceCurve,
};

use super::eliminate::COORDINATES;
use super::objects::{CurveInput, SurfaceInput};
use super::{curve, solve};
use crate::answer;
use crate::failure::invalid;
use crate::request::Request;

/// Control points as they were written. Building a curve or patch from them is part of the timed work.
pub struct Points {
    coordinates: Coordinates,
    weights: Option<Vec<Rational>>,
}

enum Coordinates {
    Doubles(Vec<Vec<f64>>),
    Exact(Vec<Vec<Rational>>),
}

impl Points {
    fn new(rows: Vec<Vec<Rational>>, weights: Option<Vec<Rational>>) -> Self {
        let double = |q: &Rational| Some(q.to_f64()).filter(|x| q == x);
        let doubles: Option<Vec<Vec<f64>>> = rows.iter().map(|row| row.iter().map(double).collect()).collect();
        Self { coordinates: doubles.map_or(Coordinates::Exact(rows), Coordinates::Doubles), weights }
    }

    pub(super) fn read(request: &mut Request, name: &'static str, weights: &'static str) -> Result<Self> {
        Ok(Self::new(request.required(name)?, request.optional(weights)?))
    }

    pub(super) fn dimension(&self) -> usize {
        match &self.coordinates {
            Coordinates::Doubles(rows) => rows.first().map_or(0, Vec::len),
            Coordinates::Exact(rows) => rows.first().map_or(0, Vec::len),
        }
    }

    pub(super) fn curve(&self, ctx: &Context) -> Result<BezierCurve> {
        let curve = match &self.coordinates {
            Coordinates::Doubles(rows) => BezierCurve::from_f64(rows),
            Coordinates::Exact(rows) => BezierCurve::from_rationals(rows),
        }?;
        self.weights.iter().try_fold(curve, |curve, weights| curve.with_weights(weights, ctx))
    }
}

/// Rows of control points: all of one length for a tensor patch, or each one shorter for a triangular one.
pub struct Patch(PatchShape, Points);

impl Patch {
    fn new(rows: Vec<Vec<Vec<Rational>>>, weights: Option<Vec<Vec<Rational>>>) -> Result<Self> {
        let (count, lengths) = (rows.len(), rows.iter().map(Vec::len).collect::<Vec<_>>());
        let shape = match lengths[..] {
            [first, ..] if first > 0 && lengths.iter().all(|&length| length == first) => {
                PatchShape::Tensor(count - 1, first - 1)
            }
            [_, ..] if lengths.iter().copied().eq((1..=count).rev()) => PatchShape::Triangle(count - 1),
            _ => return Err(invalid("a patch's rows have one length, or fall in length to 1 for a triangle")),
        };
        if weights.as_ref().is_some_and(|weights| !weights.iter().map(Vec::len).eq(lengths)) {
            return Err(invalid("a patch's weights have the same rows as its points"));
        }
        Ok(Self(shape, Points::new(rows.concat(), weights.map(|weights| weights.concat()))))
    }

    pub(super) fn read(request: &mut Request, name: &'static str, weights: &'static str) -> Result<Self> {
        Self::new(request.required(name)?, request.optional(weights)?)
    }

    pub(super) fn build(&self, ctx: &Context) -> Result<BezierPatch> {
        let patch = match &self.1.coordinates {
            Coordinates::Doubles(rows) => BezierPatch::from_f64(self.0, rows),
            Coordinates::Exact(rows) => BezierPatch::from_rationals(self.0, rows),
        }?;
        self.1.weights.iter().try_fold(patch, |patch, weights| patch.with_weights(weights, ctx))
    }
}

/// `vars`, which are x, y and z unless given, and the polynomial `surface`.
fn surface(request: &mut Request, dimension: usize) -> Result<zeroset::Polynomial> {
    let vars = request
        .optional("vars")?
        .unwrap_or_else(|| COORDINATES.iter().take(dimension).map(ToString::to_string).collect::<Vec<_>>());
    request.polynomial("surface", &vars)
}

/// Times `find`, with the rounding of the ends of the overlaps.
fn with_overlaps(request: &mut Request, find: impl FnOnce(&Context) -> Result<CurveIntersection>) -> Result<Value> {
    let (found, overlaps) = request.timed(|ctx| {
        let found = find(ctx)?;
        let range = |[lo, hi]: &[Number; 2]| Ok([lo.nearest(ctx)?, hi.nearest(ctx)?]);
        let rounded = found
            .overlaps()
            .iter()
            .map(|overlap| Ok((range(overlap.first())?, range(overlap.second())?, overlap.is_reversed())));
        let rounded = rounded.collect::<Result<Vec<_>>>()?;
        Ok((found, rounded))
    })?;
    let mut body = answer::solution(found.solution());
    body["overlaps"] = overlaps.iter().map(|(a, b, reversed)| json!({"a": a, "b": b, "reversed": reversed})).collect();
    Ok(body)
}

fn roots(
    request: &mut Request,
    find: impl FnOnce(&zeroset::SolveOptions, &Context) -> Result<Solution>,
) -> Result<Value> {
    let options = solve::options(request)?;
    Ok(answer::solution(&request.timed(|ctx| find(&options, ctx))?))
}

fn curve_input(request: &mut Request) -> Result<CurveInput> {
    CurveInput::read(request, "curve", "curve_weights")
}

pub fn intersect_curves(request: &mut Request) -> Result<Value> {
    let (a, b) = (CurveInput::read(request, "a", "a_weights")?, CurveInput::read(request, "b", "b_weights")?);
    let options = solve::options(request)?;
    with_overlaps(request, |ctx| match a.bezier().zip(b.bezier()) {
        Some((a, b)) => a.curve(ctx)?.intersect(&b.curve(ctx)?, &options, ctx),
        None => a.build(ctx)?.intersect(&b.build(ctx)?, &options, ctx),
    })
}

pub fn self_intersections(request: &mut Request) -> Result<Value> {
    let (curve, options) = (curve_input(request)?, solve::options(request)?);
    with_overlaps(request, |ctx| match curve.bezier() {
        Some(points) => points.curve(ctx)?.self_intersections(&options, ctx),
        None => curve.build(ctx)?.self_intersections(&options, ctx),
    })
}

fn curve_with(request: &mut Request, curve: &CurveInput, surface: &SurfaceInput) -> Result<Value> {
    roots(request, |options, ctx| match curve.bezier().zip(surface.bezier()) {
        Some((points, patch)) => points.curve(ctx)?.intersect_patch(&patch.build(ctx)?, options, ctx),
        None => curve.build(ctx)?.intersect_surface(&surface.build(ctx)?, options, ctx),
    })
}

pub fn intersect_curve_patch(request: &mut Request) -> Result<Value> {
    let (curve, patch) = (curve_input(request)?, SurfaceInput::read(request, "patch", "patch_weights")?);
    curve_with(request, &curve, &patch)
}

/// The field `surface`, if it is an object and not a polynomial.
fn surface_object(request: &mut Request) -> Result<Option<SurfaceInput>> {
    let is_object = request.peek("surface").is_some_and(Value::is_object);
    is_object.then(|| SurfaceInput::read(request, "surface", "surface_weights")).transpose()
}

pub fn intersect_curve_surface(request: &mut Request) -> Result<Value> {
    let curve = curve_input(request)?;
    if let Some(surface) = surface_object(request)? {
        return curve_with(request, &curve, &surface);
    }
    let equation = surface(request, curve.dimension())?;
    roots(request, |options, ctx| match curve.bezier() {
        Some(points) => points.curve(ctx)?.intersect_surface(&equation, options, ctx),
        None => curve.build(ctx)?.intersect_implicit(&equation, options, ctx),
    })
}

/// The origin and the direction.
struct RayInput([Vec<Rational>; 2]);

impl RayInput {
    fn read(request: &mut Request) -> Result<Self> {
        Ok(Self([request.required("origin")?, request.required("direction")?]))
    }

    fn build(&self) -> Result<Ray> {
        Ray::from_rationals(&self.0[0], &self.0[1])
    }

    fn cast_at(&self, request: &mut Request, surface: &SurfaceInput) -> Result<Value> {
        roots(request, |options, ctx| match surface.bezier() {
            Some(patch) => self.build()?.intersect_patch(&patch.build(ctx)?, options, ctx),
            None => surface.build(ctx)?.intersect_ray(&self.build()?, options, ctx),
        })
    }
}

pub fn intersect_ray_patch(request: &mut Request) -> Result<Value> {
    let (ray, patch) = (RayInput::read(request)?, SurfaceInput::read(request, "patch", "patch_weights")?);
    ray.cast_at(request, &patch)
}

pub fn intersect_ray_surface(request: &mut Request) -> Result<Value> {
    let ray = RayInput::read(request)?;
    if let Some(surface) = surface_object(request)? {
        return ray.cast_at(request, &surface);
    }
    let equation = surface(request, ray.0[0].len())?;
    roots(request, |options, ctx| ray.build()?.intersect_surface(&equation, options, ctx))
}

fn surface_curve(found: &SurfaceCurve) -> Value {
    let mut body = curve::enclosure(found.space());
    body["parameters"] = curve::enclosure(found.parameters());
    body
}

pub fn intersect_patches(request: &mut Request) -> Result<Value> {
    let (a, b) = (Patch::read(request, "a", "a_weights")?, Patch::read(request, "b", "b_weights")?);
    let options = curve::options(request)?;
    Ok(surface_curve(&request.timed(|ctx| a.build(ctx)?.intersect(&b.build(ctx)?, &options, ctx))?))
}

pub fn intersect_patch_surface(request: &mut Request) -> Result<Value> {
    let (patch, surface) = (Patch::read(request, "patch", "patch_weights")?, surface(request, 3)?);
    let options = curve::options(request)?;
    Ok(surface_curve(&request.timed(|ctx| patch.build(ctx)?.intersect_surface(&surface, &options, ctx))?))
}
