//! The ops that eliminate variables, and the inverse of implicitization.

use serde_json::{Value, json};
use zeroset::{Elimination, EliminationOptions, Point, Polynomial, Rational, RationalMap, Result};

use crate::answer;
use crate::failure::invalid;
use crate::request::Request;

pub const COORDINATES: [&str; 3] = ["x", "y", "z"];

/// `vars`, `coords` and `weight`.
fn map(request: &mut Request) -> Result<RationalMap> {
    let vars = request.vars()?;
    let (coordinates, weight) = (request.polynomials("coords", &vars)?, request.optional_polynomial("weight", &vars)?);
    RationalMap::new(&coordinates, &weight.unwrap_or_else(|| Polynomial::constant(vars.len(), 1)))
}

pub fn implicitize(request: &mut Request) -> Result<Value> {
    let map = map(request)?;
    implicit_equation(&request.timed(|ctx| map.implicitize(ctx))?)
}

pub fn implicit_equation(poly: &Polynomial) -> Result<Value> {
    Ok(
        json!({"poly": poly.to_text(&COORDINATES[..poly.variables()])?, "degree": poly.degree(), "terms": poly.terms().len()}),
    )
}

pub fn invert(request: &mut Request) -> Result<Value> {
    let map = map(request)?;
    let (point, domain) = (request.required::<Vec<Rational>>("point")?, request.domain(map.parameters())?);
    Ok(answer::solution(&request.timed(|ctx| map.invert(&Point::from_rationals(point), &domain, ctx))?))
}

fn options(request: &mut Request) -> Result<EliminationOptions> {
    let options = EliminationOptions::new().with_interpolation(request.choice("interpolation")?);
    let bound = request.optional("failure_bound")?.unwrap_or(options.failure_bound());
    Ok(options.with_failure_bound(bound))
}

/// The index of each name among the variables.
pub fn indices(names: &[String], vars: &[String]) -> Result<Vec<usize>> {
    let index = |name| {
        vars.iter().position(|var| var == name).ok_or_else(|| invalid(format_args!("`{name}` is not a variable")))
    };
    names.iter().map(index).collect()
}

pub fn elimination(found: &Elimination, vars: &[String]) -> Result<Value> {
    Ok(json!({
        "poly": found.polynomial().to_text(vars)?,
        "proved": found.is_proved(),
        "matrix": found.method().map(|method| method.name()),
        "interpolation": found.interpolation().name(),
        "primes": found.primes(),
    }))
}

pub fn resultant(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let (polys, eliminate) =
        (request.polynomials("polys", &vars)?, indices(&request.required::<Vec<String>>("eliminate")?, &vars)?);
    let (method, options) = (request.method()?, options(request)?);
    elimination(&request.timed(|ctx| zeroset::resultant(&polys, &eliminate, method, &options, ctx))?, &vars)
}

pub fn determinant(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let (rows, options) = (request.matrix("rows", &vars)?, options(request)?);
    elimination(&request.timed(|ctx| zeroset::determinant(&rows, &options, ctx))?, &vars)
}

pub fn mixed_volume(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let polys = request.polynomials("polys", &vars)?;
    Ok(json!({"mixed_volume": request.timed(|ctx| zeroset::mixed_volume(&polys, ctx))?.to_string()}))
}
