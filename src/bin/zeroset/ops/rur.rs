//! The op `rur`.

use serde_json::{Value, json};
use zeroset::{Context, Polynomial, Result, Rur};

use crate::answer;
use crate::request::Request;

pub fn rur(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let polys = request.polynomials("polys", &vars)?;
    let method = request.method()?;
    let found = request.timed(|ctx| Summary::new(zeroset::rur(&polys, vars.len(), method, ctx)?, ctx))?;
    found.to_json()
}

/// A representation with everything that an answer says about it.
pub struct Summary {
    pub rur: Rur,
    pub real: usize,
    pub h: Polynomial,
    pub denominator: Polynomial,
    pub numerators: Vec<Polynomial>,
}

impl Summary {
    pub fn new(rur: Rur, ctx: &Context) -> Result<Self> {
        Ok(Self {
            real: rur.count_real(ctx)?,
            h: rur.h(),
            denominator: rur.denominator(),
            numerators: rur.numerators(),
            rur,
        })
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
        Ok(body)
    }
}

pub fn dense(poly: &Polynomial) -> Result<Value> {
    Ok(poly.dense_coefficients()?.iter().map(ToString::to_string).collect())
}
