//! The JSON of answers.

use std::time::Duration;

use serde_json::{Map, Value, json};
use zeroset::{Completeness, ErrorKind, Interval, Point, Result, Root, Solution};

/// One whole answer, with its newline: the fields that every answer has, then those of `body`.
pub fn line(id: Value, method: &str, elapsed: Duration, body: Result<Value>) -> String {
    let (status, body) = match body {
        Ok(body) => ("ok", body),
        Err(error) => {
            let (status, kind) = match error.kind() {
                ErrorKind::Syntax => ("error", "syntax"),
                ErrorKind::DivisionByZero => ("error", "division-by-zero"),
                ErrorKind::Internal => ("error", "internal"),
                ErrorKind::TooLarge => ("limit", "too-large"),
                ErrorKind::TimeLimit => ("limit", "time-limit"),
                ErrorKind::Cancelled => ("limit", "cancelled"),
                ErrorKind::Undecided => ("undecided", "undecided"),
                _ => ("error", "invalid"),
            };
            (status, json!({"kind": kind, "message": error.to_string()}))
        }
    };
    let micros = elapsed.as_nanos() as f64 / 1e3;
    let head = [("id", id), ("status", status.into()), ("method", method.into()), ("micros", micros.into())];
    let mut fields: Map<_, _> = head.into_iter().map(|(name, value)| (name.into(), value)).collect();
    if let Value::Object(body) = body {
        fields.extend(body);
    }
    serde_json::to_string(&fields).expect("the keys are strings") + "\n"
}

/// A double. JSON has no infinity, so those are the strings `inf` and `-inf`.
pub fn double(x: f64) -> Value {
    if x.is_finite() { x.into() } else { x.to_string().into() }
}

/// `[lo, hi]`.
pub fn interval(side: Interval) -> Value {
    Value::Array(vec![double(side.lo()), double(side.hi())])
}

/// `[[lo, hi], ...]` around a point.
pub fn enclosure(point: &Point) -> Value {
    cell(point.enclosure())
}

pub fn cell(sides: &[Interval]) -> Value {
    sides.iter().copied().map(interval).collect()
}

/// An object that takes over its values, which `json!` would copy.
pub fn object(fields: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    fields.into_iter().collect()
}

pub fn completeness(completeness: Completeness) -> &'static str {
    if completeness == Completeness::Proved { "proved" } else { "probable" }
}

/// `box`, `multiplicity` and `boundary`.
pub fn root(root: &Root) -> Value {
    let mut fields = json!({"box": null, "multiplicity": root.multiplicity(), "boundary": root.is_on_boundary()});
    fields["box"] = enclosure(root.point());
    fields
}

/// The body of an answer to `solve`, without signs.
pub fn solution(solution: &Solution) -> Value {
    let stats = solution.stats();
    let mut body = json!({
        "finite": solution.is_finite(),
        "roots": null,
        "witnesses": solution.witnesses().iter().map(|point| json!({"box": enclosure(point)})).collect::<Value>(),
        "complete": completeness(solution.completeness()),
        "exact_engine": stats.exact_engine,
        "work": {"boxes": stats.boxes, "depth": stats.depth, "reductions": stats.reductions},
    });
    // `json!` would copy the whole tree.
    body["roots"] = solution.roots().iter().map(root).collect();
    body
}
