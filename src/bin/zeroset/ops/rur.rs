//! The op `rur`.

use std::str::FromStr;

use serde_json::{Value, json};
use zeroset::{ComplexPoint, Context, Error, Polynomial, Result, Rur};

use crate::answer;
use crate::failure::invalid;
use crate::request::Request;

pub fn rur(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let (polys, method) = (request.polynomials("polys", &vars)?, request.method()?);
    let extras =
        RurExtras { over: request.choice("over")?, roots: request.flag("roots")?, save: request.flag("save")? };
    request.timed(|ctx| RurAnswer::new(zeroset::rur(&polys, vars.len(), method, ctx)?, &extras, ctx))?.to_json()
}

/// The denominator of the coordinates.
#[derive(Clone, Copy, Default)]
pub enum Denominator {
    #[default]
    Found,
    Derivative,
    One,
}

impl FromStr for Denominator {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "found" => Ok(Self::Found),
            "derivative" => Ok(Self::Derivative),
            "one" => Ok(Self::One),
            _ => Err(invalid(format_args!("`{name}` is not a denominator; use one of found, derivative, one"))),
        }
    }
}

#[derive(Default)]
pub struct RurExtras {
    pub over: Denominator,
    pub roots: bool,
    pub save: bool,
}

/// A representation with everything that an answer says about it.
pub struct RurAnswer {
    pub rur: Rur,
    pub real: usize,
    pub h: Polynomial,
    pub denominator: Polynomial,
    pub numerators: Vec<Polynomial>,
    pub points: Option<Vec<ComplexPoint>>,
    pub saved: Option<String>,
}

impl RurAnswer {
    pub fn new(rur: Rur, extras: &RurExtras, ctx: &Context) -> Result<Self> {
        let h = rur.h();
        let (denominator, numerators) = match extras.over {
            Denominator::Found => (rur.denominator(), rur.numerators()),
            Denominator::Derivative => (h.derivative(0)?, rur.numerators_over_derivative(ctx)?),
            Denominator::One => (Polynomial::constant(1, 1), rur.coordinates(ctx)?),
        };
        let (points, saved) =
            (extras.roots.then(|| rur.points(ctx)).transpose()?, extras.save.then(|| rur.save(ctx)).transpose()?);
        Ok(Self { real: rur.count_real(ctx)?, h, denominator, numerators, points, saved, rur })
    }

    pub fn to_json(&self) -> Result<Value> {
        let rur = &self.rur;
        let mut body = json!({"finite": rur.is_finite()});
        if rur.is_finite() {
            (body["count"], body["degree"], body["real"]) = (rur.count().into(), rur.degree().into(), self.real.into());
        }
        body["complete"] = answer::completeness(rur.completeness()).into();
        body["form"] = rur.form().iter().map(ToString::to_string).collect();
        body["h"] = dense(&self.h)?;
        body["denominator"] = dense(&self.denominator)?;
        body["numerators"] = self.numerators.iter().map(dense).collect::<Result<_>>()?;
        if let Some(points) = &self.points {
            body["roots"] = points.iter().map(complex_point).collect();
        }
        if let Some(text) = &self.saved {
            body["saved"] = text.as_str().into();
        }
        Ok(body)
    }
}

fn dense(poly: &Polynomial) -> Result<Value> {
    Ok(poly.dense_coefficients()?.iter().map(ToString::to_string).collect())
}

fn complex_point(point: &ComplexPoint) -> Value {
    let [re, im] =
        [0, 1].map(|part| point.enclosure().iter().map(|sides| answer::interval(sides[part])).collect::<Value>());
    json!({"re": re, "im": im, "real": point.as_real().is_some(), "multiplicity": point.multiplicity()})
}
