//! The op `solve`.

use serde_json::{Value, json};
use zeroset::{
    ApproximateRoot, ApproximateRoots, Context, Polynomial, Result, Root, SearchOptions, Solution, SolveOptions,
};

use super::coordinates::CoordinateForms;
use crate::answer;
use crate::request::Request;

pub fn solve(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let polys = request.polynomials("polys", &vars)?;
    let domain = request.domain(vars.len())?;
    let options = options(request)?;
    let queries = request.optional_polynomials("queries", &vars)?;
    let (places, save) = (request.optional("places")?, request.flag("save")?);
    let extras = RootExtras { queries, places, save };
    let forms = CoordinateForms::read(request)?;
    let (details, fields, solution) = request.timed(|ctx| {
        let solution = zeroset::solve(&polys, &domain, &options, ctx)?;
        Ok((extras.details(&solution, ctx)?, forms.fields(&solution, &domain, &vars, ctx)?, solution))
    })?;
    let mut body = with_details(&solution, details);
    fields.into_iter().for_each(|(index, name, value)| body["roots"][index][name] = value);
    Ok(body)
}

/// What else to say about each root.
#[derive(Default)]
pub struct RootExtras {
    pub queries: Option<Vec<Polynomial>>,
    pub places: Option<usize>,
    pub save: bool,
}

pub struct RootDetails {
    pub signs: Option<Vec<i8>>,
    pub decimals: Option<Vec<String>>,
    pub saved: Option<String>,
}

impl RootExtras {
    /// One entry for each root, or none if nothing was asked.
    pub fn details(&self, solution: &Solution, ctx: &Context) -> Result<Vec<RootDetails>> {
        let at = |root: &Root| {
            let point = root.point();
            let signs = |queries: &Vec<Polynomial>| {
                queries.iter().map(|query| Ok(point.sign(query, ctx)? as i8)).collect::<Result<_>>()
            };
            let decimals = |places| {
                (0..point.dimension())
                    .map(|axis| point.coordinate(axis)?.to_decimal(places, ctx))
                    .collect::<Result<_>>()
            };
            Ok(RootDetails {
                signs: self.queries.as_ref().map(signs).transpose()?,
                decimals: self.places.map(decimals).transpose()?,
                saved: self.save.then(|| point.save(ctx)).transpose()?,
            })
        };
        let is_asked = self.queries.is_some() || self.places.is_some() || self.save;
        if is_asked { solution.roots().iter().map(at).collect() } else { Ok(Vec::new()) }
    }
}

pub fn with_details(solution: &Solution, details: Vec<RootDetails>) -> Value {
    let mut body = answer::solution(solution);
    for (index, RootDetails { signs, decimals, saved }) in details.into_iter().enumerate() {
        let fields = [("signs", signs.into()), ("decimals", decimals.into()), ("saved", Value::from(saved))];
        fields
            .into_iter()
            .filter(|(_, value)| !value.is_null())
            .for_each(|(name, value)| body["roots"][index][name] = value);
    }
    body
}

/// The raw numerical solvers, whose answers are not proved.
pub fn approximate(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let (polys, domain) = (request.polynomials("polys", &vars)?, request.domain(vars.len())?);
    let mut options = SearchOptions::new(request.method()?)
        .with_end_condition(request.choice("end_condition")?)
        .with_combination(request.choice("combination")?);
    if let Some(tolerance) = request.optional("tol")? {
        options = options.with_tolerance(tolerance);
    }
    if let Some(limit) = request.optional::<usize>("box_limit")? {
        options = options.with_box_limit(limit as u64);
    }
    Ok(estimates(&request.timed(|ctx| zeroset::approximate_roots(&polys, &domain, &options, ctx))?))
}

pub fn estimates(found: &ApproximateRoots) -> Value {
    let estimate = |root: &ApproximateRoot| json!({"point": root.point(), "box": answer::cell(root.bounds())});
    answer::object([
        ("approximate", true.into()),
        ("estimates", found.roots().iter().map(estimate).collect()),
        ("work", json!({"boxes": found.boxes(), "depth": found.depth(), "reductions": found.reductions()})),
    ])
}

/// `method` and `tol`.
pub fn options(request: &mut Request) -> Result<SolveOptions> {
    let options = SolveOptions::new().with_method(request.method()?);
    let tolerance = request.optional("tol")?.unwrap_or(options.tolerance());
    Ok(options.with_tolerance(tolerance))
}
