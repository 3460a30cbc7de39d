//! The op `solve`.

use serde_json::Value;
use zeroset::{Context, Polynomial, Result, Solution, SolveOptions};

use crate::answer;
use crate::request::Request;

pub fn solve(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let polys = request.polynomials("polys", &vars)?;
    let domain = request.domain(vars.len())?;
    let options = options(request)?;
    answer_with_signs(request, &vars, |ctx| zeroset::solve(&polys, &domain, &options, ctx))
}

/// `method` and `tol`.
pub fn options(request: &mut Request) -> Result<SolveOptions> {
    let options = SolveOptions::new().with_method(request.method()?);
    let tolerance = request.optional("tol")?.unwrap_or(options.tolerance());
    Ok(options.with_tolerance(tolerance))
}

/// Reads `queries`, and times `find` together with their signs at its roots.
pub fn answer_with_signs(
    request: &mut Request,
    vars: &[String],
    find: impl FnOnce(&Context) -> Result<Solution>,
) -> Result<Value> {
    let queries = request.optional_polynomials("queries", vars)?;
    let (solution, signs) = request.timed(|ctx| {
        let solution = find(ctx)?;
        let signs = queries.as_deref().map(|queries| signs(&solution, queries, ctx)).transpose()?;
        Ok((solution, signs))
    })?;
    let mut body = answer::solution(&solution);
    for (index, signs) in signs.into_iter().flatten().enumerate() {
        body["roots"][index]["signs"] = signs.into();
    }
    Ok(body)
}

fn signs(solution: &Solution, queries: &[Polynomial], ctx: &Context) -> Result<Vec<Vec<i8>>> {
    let at = |root: &zeroset::Root| queries.iter().map(|query| Ok(root.point().sign(query, ctx)? as i8)).collect();
    solution.roots().iter().map(at).collect()
}
