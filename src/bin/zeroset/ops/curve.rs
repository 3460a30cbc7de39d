//! The ops that enclose curves.

use serde_json::{Value, json};
use zeroset::{BranchEnd, CurveEnclosure, CurveOptions, FatArc, Result};

use crate::answer;
use crate::request::Request;

pub fn curve(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let polys = request.polynomials("polys", &vars)?;
    let (domain, options) = (request.domain(vars.len())?, options(request)?);
    Ok(enclosure(&request.timed(|ctx| zeroset::enclose_curve(&polys, &domain, &options, ctx))?))
}

pub fn isophote(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let (surface, light, cosine) =
        (request.polynomial("surface", &vars)?, request.required("light")?, request.required("cosine")?);
    let (domain, options) = (request.domain(vars.len())?, options(request)?);
    Ok(enclosure(&request.timed(|ctx| zeroset::isophote(&surface, &light, &cosine, &domain, &options, ctx))?))
}

/// `tol`, `method`, `normalization` and `box_limit`.
pub fn options(request: &mut Request) -> Result<CurveOptions> {
    let options = CurveOptions::new(request.required("tol")?).with_method(request.method()?);
    let limit = request.optional("box_limit")?.unwrap_or(options.box_limit());
    Ok(options.with_normalization(request.choice("normalization")?).with_box_limit(limit))
}

pub fn arc(arc: &FatArc) -> Value {
    json!({"start": arc.start(), "mid": arc.mid(), "end": arc.end(), "width": arc.width(), "segment": arc.is_segment()})
}

pub fn enclosure(curve: &CurveEnclosure) -> Value {
    let end = |end| if let BranchEnd::Singular(index) = end { json!({"box": index}) } else { "boundary".into() };
    let branch = |branch: &zeroset::Branch| {
        let (arcs, ends) = (branch.arcs(), branch.ends().map(|ends| ends.map(end)));
        json!({"first": arcs.start, "count": arcs.len(), "closed": branch.is_closed(), "ends": ends})
    };
    answer::object([
        ("arcs", curve.arcs().iter().map(arc).collect()),
        ("boxes", curve.boxes().iter().map(|cell| answer::cell(cell)).collect()),
        ("branches", curve.branches().iter().map(branch).collect()),
        ("exact_branches", curve.has_exact_branches().into()),
    ])
}
