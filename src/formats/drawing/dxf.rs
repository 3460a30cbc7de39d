//! Arcs as DXF, release 12, which every CAD program reads.

use std::fmt::{Display, Write};

use nalgebra::Vector3;

use crate::{CurveEnclosure, Error, FatArc, Result};

fn lifted(x: &[f64]) -> Vector3<f64> {
    Vector3::from_fn(|axis, _| x.get(axis).copied().unwrap_or(0.0))
}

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

    fn arc(&mut self, arc: &FatArc, layer: &str) {
        let Some(circle) = arc.circle() else {
            self.pair(0, "LINE").pair(8, layer).point(10, lifted(arc.start())).point(11, lifted(arc.end()));
            return;
        };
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

impl CurveEnclosure {
    /// A DXF file with an ARC or LINE for each arc on the layer `BRANCH_k`, and a POINT for each box on the layer
    /// `BOXES`. The curve must be in the plane or in space.
    pub fn to_dxf(&self) -> Result<String> {
        if self.dimension() > 3 {
            return Err(Error::invalid(format_args!("DXF holds up to 3 coordinates, not {}", self.dimension())));
        }
        let mut dxf = Dxf(String::new());
        dxf.pair(0, "SECTION").pair(2, "HEADER").pair(9, "$ACADVER").pair(1, "AC1009").pair(0, "ENDSEC");
        dxf.pair(0, "SECTION").pair(2, "ENTITIES");
        for (index, branch) in self.branches().iter().enumerate() {
            self.arcs()[branch.arcs()].iter().for_each(|arc| dxf.arc(arc, &format!("BRANCH_{}", index + 1)));
        }
        for cell in self.boxes() {
            let centre: Vec<f64> = cell.iter().map(|side| side.midpoint()).collect();
            dxf.pair(0, "POINT").pair(8, "BOXES").point(10, lifted(&centre));
        }
        dxf.pair(0, "ENDSEC").pair(0, "EOF");
        Ok(dxf.0)
    }
}
