//! What `solve` can add about each root's coordinates, and the op `simplest_between`.

use serde_json::{Value, json};
use zeroset::{Context, Domain, DomainFace, Point, Rational, Result, Solution};

use crate::answer;
use crate::request::Request;

/// The forms in which a request asks for coordinates. Each flag has the name of the field that it adds to a root.
pub struct CoordinateForms {
    nearest: bool,
    exact: bool,
    faces: bool,
    axis_intervals: bool,
}

/// The index of a root, and the name and value of a field for it.
pub type RootField = (usize, &'static str, Value);

impl CoordinateForms {
    pub fn read(request: &mut Request) -> Result<Self> {
        Ok(Self {
            nearest: request.flag("nearest")?,
            exact: request.flag("exact")?,
            faces: request.flag("faces")?,
            axis_intervals: request.flag("axis_intervals")?,
        })
    }

    pub fn fields(
        &self,
        solution: &Solution,
        domain: &Domain,
        vars: &[String],
        ctx: &Context,
    ) -> Result<Vec<RootField>> {
        let axes = 0..if self.axis_intervals { vars.len() } else { 0 };
        let intervals = axes.map(|axis| solution.axis_intervals(axis, ctx)).collect::<Result<Vec<_>>>()?;
        let mut fields = Vec::new();
        for (index, point) in solution.roots().iter().map(|root| root.point()).enumerate() {
            if self.nearest {
                fields.push((index, "nearest", point.nearest(ctx)?.into_iter().map(answer::double).collect()));
            }
            if self.exact {
                let coordinates = (0..vars.len()).map(|axis| exact(point, axis, vars, ctx));
                fields.push((index, "exact", coordinates.collect::<Result<_>>()?));
            }
            if self.faces {
                fields.push((
                    index,
                    "faces",
                    point.faces(domain, ctx)?.into_iter().map(|own| face(own, vars)).collect(),
                ));
            }
            if self.axis_intervals {
                let sides = intervals.iter().map(|of_axis| interval(&of_axis[index].0, &of_axis[index].1));
                fields.push((index, "axis_intervals", sides.collect()));
            }
        }
        Ok(fields)
    }
}

fn interval(lo: &Rational, hi: &Rational) -> Value {
    json!([lo.to_string(), hi.to_string()])
}

fn exact(point: &Point, axis: usize, vars: &[String], ctx: &Context) -> Result<Value> {
    let coordinate = point.exact_coordinate(axis, ctx)?;
    let (lo, hi) = coordinate.interval();
    Ok(match coordinate.as_rational() {
        Some(value) => json!({"value": value.to_string()}),
        None => json!({"poly": coordinate.polynomial().to_text(&vars[axis..=axis])?, "interval": interval(lo, hi)}),
    })
}

fn face(face: DomainFace, vars: &[String]) -> Value {
    match face {
        DomainFace::Lower(axis) => json!({"lower": vars[axis]}),
        DomainFace::Upper(axis) => json!({"upper": vars[axis]}),
        DomainFace::OppositeVertex(vertex) => json!({"opposite_vertex": vertex}),
        _ => unreachable!("a box and a simplex have no other faces"),
    }
}

pub fn simplest_between(request: &mut Request) -> Result<Value> {
    let (a, b): (Rational, Rational) = (request.required("a")?, request.required("b")?);
    Ok(json!({"value": request.timed(|ctx| zeroset::simplest_between(&a, &b, ctx))?.to_string()}))
}
