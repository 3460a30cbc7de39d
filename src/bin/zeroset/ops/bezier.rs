//! The ops on control points.

use serde_json::{Value, json};
use zeroset::{
    BezierCurve, BezierPatch, Context, CurveIntersection, Number, PatchShape, Rational, Ray, Result, Solution,
    SurfaceCurve,
};

use super::eliminate::COORDINATES;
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

pub fn intersect_curves(request: &mut Request) -> Result<Value> {
    let (a, b) = (Points::read(request, "a", "a_weights")?, Points::read(request, "b", "b_weights")?);
    let options = solve::options(request)?;
    with_overlaps(request, |ctx| a.curve(ctx)?.intersect(&b.curve(ctx)?, &options, ctx))
}

pub fn self_intersections(request: &mut Request) -> Result<Value> {
    let (curve, options) = (Points::read(request, "curve", "curve_weights")?, solve::options(request)?);
    with_overlaps(request, |ctx| curve.curve(ctx)?.self_intersections(&options, ctx))
}

pub fn intersect_curve_patch(request: &mut Request) -> Result<Value> {
    let (curve, patch) =
        (Points::read(request, "curve", "curve_weights")?, Patch::read(request, "patch", "patch_weights")?);
    roots(request, |options, ctx| curve.curve(ctx)?.intersect_patch(&patch.build(ctx)?, options, ctx))
}

pub fn intersect_curve_surface(request: &mut Request) -> Result<Value> {
    let curve = Points::read(request, "curve", "curve_weights")?;
    let surface = surface(request, curve.dimension())?;
    roots(request, |options, ctx| curve.curve(ctx)?.intersect_surface(&surface, options, ctx))
}

fn ray(request: &mut Request) -> Result<[Vec<Rational>; 2]> {
    Ok([request.required("origin")?, request.required("direction")?])
}

pub fn intersect_ray_patch(request: &mut Request) -> Result<Value> {
    let ([origin, direction], patch) = (ray(request)?, Patch::read(request, "patch", "patch_weights")?);
    roots(request, |options, ctx| {
        Ray::from_rationals(&origin, &direction)?.intersect_patch(&patch.build(ctx)?, options, ctx)
    })
}

pub fn intersect_ray_surface(request: &mut Request) -> Result<Value> {
    let [origin, direction] = ray(request)?;
    let surface = surface(request, origin.len())?;
    roots(request, |options, ctx| Ray::from_rationals(&origin, &direction)?.intersect_surface(&surface, options, ctx))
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
