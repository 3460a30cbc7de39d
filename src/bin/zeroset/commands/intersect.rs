//! `zeroset intersect`.

use std::io::Cursor;

use serde_json::Value;
use zeroset::{Context, Domain, EdgeCurves, EdgeShape, Error, ErrorKind, Graph, Result, SurfacePoint};

use super::picture::{self, PictureArgs};
use crate::failure::{CommandResult, invalid};
use crate::files::{Input, Report};
use crate::lines::Lines;
use crate::ops::surfaces::{SurfacePair, graph as graph_fields};
use crate::request::Request;
use crate::session::Session;
use crate::table::{counted, double, listed, table};

/// The tolerance of most modellers.
const TOLERANCE: f64 = 1e-7;

/// Intersect two surfaces: vertices, edges and shared regions
#[derive(clap::Args)]
#[command(
    after_help = r#"The file is a JSON object with the fields of the batch op intersect_surfaces: the surfaces a and b, and perhaps a box, tol and gap.

Example:
  echo '{"a": {"type": "torus", "point": [0,0,0], "axis": [0,0,1], "major": 5, "minor": 3},
         "b": {"type": "plane", "point": [0,0,0], "axis": [3,0,4]}}' |
    zeroset intersect - --svg circles.svg --obj circles.obj"#
)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Keep the answer within this distance of both surfaces [default: the file's, or 1e-7]
    #[arg(long, value_name = "T")]
    tol: Option<f64>,
    /// Count surfaces as meeting where they come this close [default: the file's, or 0]
    #[arg(long, value_name = "G")]
    gap: Option<f64>,
    /// Also fit B-splines to each edge, and name lines, circles and ellipses
    #[arg(long)]
    splines: bool,
    #[command(flatten)]
    picture: PictureArgs,
}

pub fn run(args: Args, session: &Session) -> CommandResult {
    let read = |bytes: &[u8], ctx: &Context| args.read(bytes, ctx);
    args.input.answer_parsed_by(read, session, "auto", SurfacePair::intersect, |(graph, curves), pair, _| {
        let mut files = Vec::new();
        if args.picture.is_wanted() {
            let frame = frame(&graph, pair)?;
            let empty = || args.input.drawing(&["x", "y", "z"].map(String::from), &frame, None);
            files = args.picture.files(&graph, picture::tolerance(&frame)?, empty)?;
        }
        let (text, json) = match args.input.json {
            true => (String::new(), graph_fields(&graph, &curves)),
            false => (describe(&graph, &curves), Value::Null),
        };
        Ok(Report { text, json, files })
    })
}

impl Args {
    /// The flags take the place of the file's fields.
    fn read(&self, bytes: &[u8], ctx: &Context) -> Result<SurfacePair> {
        let text = decoded(bytes, ctx.limits().file_size)?;
        let mut fields: serde_json::Map<String, Value> =
            serde_json::from_slice(text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text))
                .map_err(|error| invalid(format_args!("it is not a JSON object: {error}")))?;
        // A line of a batch serves as it is.
        fields.retain(|name, _| name != "id" && name != "op");
        fields.entry("tol").or_insert(TOLERANCE.into());
        for (name, value) in [("tol", self.tol), ("gap", self.gap)] {
            fields.extend(value.map(|value| (name.to_owned(), value.into())));
        }
        fields.extend(self.splines.then(|| ("splines".to_owned(), true.into())));
        Request::nested(fields.into(), ctx, SurfacePair::read)
    }
}

/// A file as UTF-8, from any encoding that a batch may have.
fn decoded(bytes: &[u8], limit: usize) -> Result<Vec<u8>> {
    if bytes.len() > limit {
        return Err(Error::new(ErrorKind::TooLarge, format_args!("it is above the limit of {limit} bytes")));
    }
    let (mut lines, mut line, mut text) =
        (Lines::new(Box::new(Cursor::new(bytes.to_vec())), usize::MAX / 2), Vec::new(), Vec::new());
    while lines.read(&mut line).map_err(invalid)?.is_some() {
        text.extend(line.iter().chain(b"\n"));
    }
    Ok(text)
}

/// The box of the picture: a little more than the answer takes, or the given box if the answer has no extent.
fn frame(graph: &Graph, pair: &SurfacePair) -> Result<Domain> {
    let places = graph.vertices().iter().filter_map(|vertex| vertex.place());
    let places = places.chain(graph.edges().iter().flat_map(|edge| edge.places()));
    let mut sides = [[f64::INFINITY, f64::NEG_INFINITY]; 3];
    for position in places.map(SurfacePoint::position) {
        sides.iter_mut().zip(position).for_each(|(side, x)| *side = [side[0].min(x), side[1].max(x)]);
    }
    let size = sides.iter().map(|[lo, hi]| hi - lo).fold(0.0, f64::max);
    if let Some(domain) = pair.options.domain().filter(|domain| size == 0.0 && domain.is_bounded()) {
        return Ok(domain.clone());
    }
    let sides = sides.map(|side| if side[0] <= side[1] { side } else { [0.0; 2] });
    let margin = if size > 0.0 { size / 32.0 } else { sides.iter().map(|side| side[0].abs()).fold(1.0, f64::max) };
    Domain::from_f64_bounds(sides.map(|[lo, hi]| (lo - margin, hi + margin)))
}

fn shape_name(curves: &EdgeCurves) -> &'static str {
    match curves.shape() {
        Some(EdgeShape::Line { .. }) => "line",
        Some(EdgeShape::Circle { .. }) => "circle",
        Some(EdgeShape::Ellipse { .. }) => "ellipse",
        _ => "-",
    }
}

/// A table of the vertices, one of the edges and one of the overlaps. Indices count from 0, as in the batch answer.
fn describe(graph: &Graph, curves: &[EdgeCurves]) -> String {
    let heading = |columns: &[&str]| vec![columns.iter().map(ToString::to_string).collect::<Vec<_>>()];
    let placed =
        |index: usize, place: &SurfacePoint| [vec![index.to_string()], place.position().map(double).into()].concat();
    let mut vertices = heading(&["vertex", "x", "y", "z", "radius", "edges"]);
    for (index, vertex) in graph.vertices().iter().enumerate() {
        let rest = vec![format!("{:.1e}", vertex.radius()), vertex.edges().len().to_string()];
        vertices.push([placed(index, vertex.place().expect("the graph is in space")), rest].concat());
    }
    let columns = ["edge", "from", "to", "contact", "arcs", "shape", "control points", "distance"];
    let mut edges = heading(&columns[..if curves.is_empty() { 5 } else { 8 }]);
    for (index, edge) in graph.edges().iter().enumerate() {
        let mut row = [index, edge.from(), edge.to()].map(|number| number.to_string()).to_vec();
        row.extend([edge.contact().map_or("-", |contact| contact.name()).to_owned(), edge.arcs().len().to_string()]);
        if let Some(own) = curves.get(index) {
            let count = own.space().control_points().len();
            row.extend([shape_name(own).to_owned(), count.to_string(), format!("{:.1e}", own.distance())]);
        }
        edges.push(row);
    }
    let mut overlaps = heading(&["overlap", "x", "y", "z", "edges"]);
    for (index, region) in graph.overlaps().iter().enumerate() {
        overlaps.push([placed(index, region.sample()), vec![listed(region.edges().iter().copied())]].concat());
    }
    let summary = format!(
        "{}, {} and {}\n",
        counted(graph.vertices().len(), "vertex", "vertices"),
        counted(graph.edges().len(), "edge", "edges"),
        counted(graph.overlaps().len(), "overlap", "overlaps")
    );
    let tables = [vertices, edges, overlaps].into_iter().filter(|rows| rows.len() > 1);
    tables.fold(summary, |text, rows| text + "\n" + &table(&rows))
}
