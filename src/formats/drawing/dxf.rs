//! Arcs as DXF, release 12, which every CAD program reads.
//!
//! An ARC is given by its centre, radius and angles. What a reader loses in evaluating those grows with the radius. Where
//! an arc's width does not allow for that, a nearly straight arc is written as LINEs.

use std::fmt::{Display, Write};

use nalgebra::Vector3;

use super::sketch::{SINGULAR_LAYER, Sketch, chord_count, chord_ends, lifted};
use crate::fat_arcs::DRAWING_SHARE;
use crate::{CurveEnclosure, FatArc, Graph, Result};

/// The format's numbers for a style of points and for a colour.
const POINTS_AS_CROSSES: u8 = 3;
const RED: u8 = 1;

/// The most LINEs that stand in for one arc.
const MOST_LINES: f64 = 1024.0;

struct Dxf(String);

impl Dxf {
    fn pair(&mut self, code: usize, value: impl Display) -> &mut Self {
        writeln!(self.0, "{code:3}\n{value}").expect("a string accepts any text");
        self
    }

    fn real(&mut self, code: usize, value: f64) -> &mut Self {
        self.pair(code, format_args!("{value:?}"))
    }

    fn point(&mut self, code: usize, x: Vector3<f64>) -> &mut Self {
        (0..3).fold(self, |dxf, axis| dxf.real(code + 10 * axis, x[axis]))
    }

    fn lines(&mut self, arc: &FatArc, count: f64, layer: &str) {
        let mut from = lifted(arc.start());
        for to in chord_ends(arc, count) {
            self.pair(0, "LINE").pair(8, layer).point(10, from).point(11, to);
            from = to;
        }
    }

    fn arc(&mut self, arc: &FatArc, layer: &str) {
        let Some(circle) = arc.circle() else { return self.lines(arc, 1.0, layer) };
        // An arc that would need more lines has a radius of at most 5,000 times its length, and is read well enough.
        let (error, allowed) = (arc.uncovered_circle_error(), DRAWING_SHARE * arc.width());
        if error > allowed && chord_count(arc, error) < MOST_LINES {
            return self.lines(arc, chord_count(arc, allowed).min(MOST_LINES), layer);
        }
        let [mut first, second] = circle.axes.each_ref().map(|axis| lifted(axis));
        let mut normal = first.cross(&second).normalize();
        // An arc runs anticlockwise around its normal. In the plane that is kept pointing up, which 2D programs expect.
        if normal.z < 0.0 {
            (normal, first) = (-normal, first * circle.angle.cos() + second * circle.angle.sin());
        }
        // The format derives the other axes of the arc's own frame from its normal, by this rule.
        let across = if normal.x.abs().max(normal.y.abs()) < 1.0 / 64.0 { Vector3::y() } else { Vector3::z() }
            .cross(&normal)
            .normalize();
        let local = |x: Vector3<f64>| Vector3::new(x.dot(&across), x.dot(&normal.cross(&across)), x.dot(&normal));
        let start = local(first).y.atan2(local(first).x);
        self.pair(0, "ARC")
            .pair(8, layer)
            .point(10, local(lifted(&circle.centre)))
            .real(40, circle.radius)
            .point(210, normal);
        self.real(50, start.to_degrees().rem_euclid(360.0))
            .real(51, (start + circle.angle).to_degrees().rem_euclid(360.0));
    }
}

fn write(sketch: &Sketch) -> String {
    let mut dxf = Dxf(String::new());
    dxf.pair(0, "SECTION").pair(2, "HEADER").pair(9, "$ACADVER").pair(1, "AC1009");
    dxf.pair(9, "$PDMODE").pair(70, POINTS_AS_CROSSES).pair(0, "ENDSEC");
    dxf.pair(0, "SECTION").pair(2, "ENTITIES");
    for (layer, arcs) in &sketch.chains {
        arcs.iter().for_each(|arc| dxf.arc(arc, layer));
    }
    for (layer, points) in &sketch.points {
        for &point in points {
            dxf.pair(0, "POINT").pair(8, layer).point(10, point);
            if *layer == SINGULAR_LAYER {
                dxf.pair(62, RED);
            }
        }
    }
    dxf.pair(0, "ENDSEC").pair(0, "EOF");
    dxf.0
}

impl CurveEnclosure {
    /// A DXF file with an ARC or LINE for each arc on the layer `BRANCH_k`, and a POINT for each box on the layer
    /// `BOXES`. The curve must be in the plane or in space.
    pub fn to_dxf(&self) -> Result<String> {
        Sketch::of_curve(self, "DXF").map(|sketch| write(&sketch))
    }
}

impl Graph {
    /// A DXF file with the edge of index k as ARCs and LINEs on the layer `EDGE_k`. Singular points are red POINTs on
    /// the layer `SINGULAR`, other vertices are on `VERTICES`, and a point of each overlap is on `OVERLAPS`. The edges
    /// must have arcs.
    pub fn to_dxf(&self) -> Result<String> {
        Sketch::of_graph(self).map(|sketch| write(&sketch))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arc_whose_width_leaves_out_a_far_centre_is_written_as_lines() {
        for (sag, arcs, lines) in [(1e-2, 1, 0..=0), (1e-10, 0, 2..=200)] {
            let arc = FatArc::from_points([&[-1.0, 0.0, 0.0], &[0.0, sag, 0.0], &[1.0, 0.0, 0.0]], 1e-9);
            let text =
                write(&Sketch { chains: vec![("EDGE_0".into(), std::slice::from_ref(&arc))], points: Vec::new() });
            assert!(
                text.matches("\nARC\n").count() == arcs && lines.contains(&text.matches("\nLINE\n").count()),
                "{text}"
            );
        }
    }
}
