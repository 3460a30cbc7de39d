//! Arcs as polylines in Wavefront OBJ, which 3D viewers open. The format has no arcs that viewers read.

use std::fmt::Write;

use nalgebra::Vector3;

use super::sketch::{Sketch, chord_count, chord_ends, lifted};
use crate::{CurveEnclosure, Error, Graph, Result};

/// The most points in one file, which then takes some hundreds of megabytes.
const MOST_POINTS: f64 = 4e6;

#[derive(Default)]
struct Obj {
    text: String,
    points: usize,
}

impl Obj {
    /// Writes an object with one element, of the kind `l` for a polyline or `p` for separate points.
    fn object(&mut self, name: &str, kind: char, points: impl Iterator<Item = Vector3<f64>>) -> std::fmt::Result {
        let first = self.points + 1;
        writeln!(self.text, "o {name}")?;
        for point in points {
            writeln!(self.text, "v {:?} {:?} {:?}", point.x, point.y, point.z)?;
            self.points += 1;
        }
        self.text.push(kind);
        (first..=self.points).try_for_each(|index| write!(self.text, " {index}"))?;
        writeln!(self.text)
    }
}

fn write(sketch: &Sketch, deviation: f64) -> Result<String> {
    if deviation.is_nan() || deviation <= 0.0 {
        return Err(Error::invalid(format_args!("the deviation {deviation} is not a positive number")));
    }
    let count: f64 = sketch.chains.iter().flat_map(|chain| chain.1).map(|arc| chord_count(arc, deviation)).sum();
    if count > MOST_POINTS {
        return Err(Error::too_large(format_args!(
            "polylines within {deviation:e} need {count:.1e} points; the limit is {MOST_POINTS:e}"
        )));
    }
    let after_start = |arc| chord_ends(arc, chord_count(arc, deviation));
    let mut obj = Obj::default();
    for (name, arcs) in &sketch.chains {
        let points = [lifted(arcs[0].start())].into_iter().chain(arcs.iter().flat_map(after_start));
        obj.object(name, 'l', points).expect("a string accepts any text");
    }
    for (name, points) in sketch.points.iter().filter(|layer| !layer.1.is_empty()) {
        obj.object(name, 'p', points.iter().copied()).expect("a string accepts any text");
    }
    Ok(obj.text)
}

impl CurveEnclosure {
    /// A Wavefront OBJ file with a polyline `BRANCH_k` for each branch, counted from 1, and the centres of the boxes as
    /// the points `BOXES`. The polylines keep within `deviation` of the arcs. The curve must be in the plane or in space.
    pub fn to_obj(&self, deviation: f64) -> Result<String> {
        write(&Sketch::of_curve(self, "OBJ")?, deviation)
    }
}

impl Graph {
    /// A Wavefront OBJ file with a polyline `EDGE_k` for the edge with index k, the vertices as the points `SINGULAR`
    /// and `VERTICES`, and a point of each overlap in `OVERLAPS`. The polylines keep within `deviation` of the arcs,
    /// which the edges must have.
    pub fn to_obj(&self, deviation: f64) -> Result<String> {
        write(&Sketch::of_graph(self)?, deviation)
    }
}
