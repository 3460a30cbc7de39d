//! The ops of the algebraic kernel: degenerate positions, and exact numbers.

use serde_json::{Value, json};
use zeroset::{Point, Rational, Result};

use super::eliminate::indices;
use crate::answer;
use crate::request::Request;

pub fn singular_points(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let (poly, domain) = (request.polynomial("poly", &vars)?, request.domain(vars.len())?);
    Ok(answer::solution(&request.timed(|ctx| zeroset::singular_points(&poly, &domain, ctx))?))
}

pub fn turning_points(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let (poly, domain) = (request.polynomial("poly", &vars)?, request.domain(vars.len())?);
    let axis = indices(&[request.required("axis")?], &vars)?[0];
    Ok(answer::solution(&request.timed(|ctx| zeroset::turning_points(&poly, axis, &domain, ctx))?))
}

pub fn overlap(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let (a, b, domain) =
        (request.polynomial("a", &vars)?, request.polynomial("b", &vars)?, request.domain(vars.len())?);
    let factor = request.timed(|ctx| zeroset::overlap(&a, &b, &domain, ctx))?;
    Ok(json!({"overlap": factor.is_some(), "factor": factor.map(|factor| factor.to_text(&vars)).transpose()?}))
}

/// The point is given by its coordinates, as saved text, or as the only root of `polys` in a domain.
pub fn contact(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let (a, b) = (request.polynomials("a", &vars)?, request.polynomials("b", &vars)?);
    let (coordinates, saved) = (request.optional::<Vec<Rational>>("point")?, request.optional::<String>("saved")?);
    let (system, domain) = (request.optional_polynomials("polys", &vars)?, request.domain(vars.len())?);
    let contact = request.timed(|ctx| {
        let point = match (coordinates, saved, system) {
            (Some(coordinates), None, None) => Point::from_rationals(coordinates),
            (None, Some(text), None) => Point::load(&text, ctx)?,
            (None, None, Some(system)) => Point::from_system(&system, &domain, ctx)?,
            _ => return Err(crate::failure::invalid("give the point by just one of `point`, `saved` and `polys`")),
        };
        point.contact(&a, &b, ctx)
    })?;
    Ok(json!({"contact": contact.name()}))
}

pub fn range(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let (poly, domain) = (request.polynomial("poly", &vars)?, request.domain(vars.len())?);
    let (lo, hi) = request.timed(|ctx| poly.range(&domain, ctx))?;
    Ok(json!({"range": [lo.to_string(), hi.to_string()]}))
}

pub fn gcd(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let (polys, square_free) = (request.polynomials("polys", &vars)?, request.flag("square_free")?);
    let gcd = request.timed(|ctx| {
        let gcd =
            polys.iter().try_fold(zeroset::Polynomial::constant(vars.len(), 0), |gcd, poly| gcd.gcd(poly, ctx))?;
        if square_free { gcd.square_free(ctx) } else { Ok(gcd) }
    })?;
    Ok(json!({"poly": gcd.to_text(&vars)?}))
}
