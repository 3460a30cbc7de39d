//! The options by which a command draws a curve or a graph, and the files that they ask for.

use std::path::PathBuf;

use zeroset::{CurveEnclosure, Domain, Drawing, Graph, Result};

use crate::failure::invalid;

/// A picture is 600 pixels wide, and its arcs are within about a seventh of a pixel.
const PICTURE_SHARE: f64 = 1.0 / 4000.0;

/// The library's least tolerance, as a fraction of the largest coordinate, with a margin for rounding.
const FINEST: f64 = 1.001e-11;

#[derive(clap::Args)]
pub struct PictureArgs {
    /// Draw the arcs; a curve in space is projected
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Also draw each arc's width and ends, and mark the boxes
    #[arg(long, requires = "svg")]
    tubes: bool,
    /// The heading of the picture [default: the file's name]
    #[arg(long, requires = "svg")]
    title: Option<String>,
    /// Write the arcs for CAD programs
    #[arg(long, value_name = "FILE")]
    dxf: Option<PathBuf>,
    /// Write polylines for 3D viewers
    #[arg(long, value_name = "FILE")]
    obj: Option<PathBuf>,
}

/// What has arcs to draw.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Curve(&'a CurveEnclosure),
    Graph(&'a Graph),
}

impl<'a> From<&'a CurveEnclosure> for Subject<'a> {
    fn from(curve: &'a CurveEnclosure) -> Self {
        Self::Curve(curve)
    }
}

impl<'a> From<&'a Graph> for Subject<'a> {
    fn from(graph: &'a Graph) -> Self {
        Self::Graph(graph)
    }
}

impl PictureArgs {
    /// Whether any file is asked for.
    pub fn is_wanted(&self) -> bool {
        self.svg.is_some() || self.dxf.is_some() || self.obj.is_some()
    }

    /// The name and the text of each file. `empty` makes the picture to draw in, and polylines keep within `tolerance`
    /// of the arcs.
    pub fn files<'a>(
        &self,
        subject: impl Into<Subject<'a>>,
        tolerance: f64,
        empty: impl FnOnce() -> Result<Drawing>,
    ) -> Result<Vec<(PathBuf, String)>> {
        let (subject, mut files) = (subject.into(), Vec::new());
        if let Some(path) = &self.svg {
            let mut drawing = empty()?;
            self.title.iter().for_each(|title| drawing.set_title(title));
            match subject {
                Subject::Curve(curve) => drawing.add_curve(curve, self.tubes)?,
                Subject::Graph(graph) => drawing.add_graph(graph, self.tubes)?,
            }
            files.push((path.clone(), drawing.to_svg()));
        }
        if let Some(path) = &self.dxf {
            let text = match subject {
                Subject::Curve(curve) => curve.to_dxf()?,
                Subject::Graph(graph) => graph.to_dxf()?,
            };
            files.push((path.clone(), text));
        }
        if let Some(path) = &self.obj {
            let text = match subject {
                Subject::Curve(curve) => curve.to_obj(tolerance)?,
                Subject::Graph(graph) => graph.to_obj(tolerance)?,
            };
            files.push((path.clone(), text));
        }
        Ok(files)
    }
}

/// A tolerance for a picture of a box, where the user gave none. A refusal therefore speaks of the box.
pub fn tolerance(domain: &Domain) -> Result<f64> {
    let (mut size, mut magnitude) = (0.0f64, 0.0f64);
    for side in domain.sides() {
        let (Some(lo), Some(hi)) = side else { return Err(invalid("a picture needs a range for each variable")) };
        size = size.max((hi.clone() - lo).to_f64());
        magnitude = magnitude.max(lo.to_f64().abs()).max(hi.to_f64().abs());
    }
    if size == 0.0 || PICTURE_SHARE * size < FINEST * magnitude {
        return Err(invalid(format_args!(
            "a box of size {size:e} with coordinates up to {magnitude:e} is too small to draw in doubles; \
             widen it, or move it nearer to the origin"
        )));
    }
    Ok(PICTURE_SHARE * size)
}
