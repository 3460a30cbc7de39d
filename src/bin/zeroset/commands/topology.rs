//! `zeroset topology`.

use zeroset::{Context, Graph, Problem, Result, TopologyOptions, Vertex};

use super::picture::{self, PictureArgs};
use crate::failure::CommandResult;
use crate::files::{Input, Report};
use crate::ops::topology::graph as graph_fields;
use crate::session::Session;
use crate::table::{counted, double, listed, table};

/// Find the exact graph of plane curves: vertices, edges and faces
#[derive(clap::Args)]
#[command(after_help = "\
The file has two variables with a range for each, and one equation for each curve.

Example:
  echo 'x in [-2, 2]; y in [-2, 2]; y^2 = x^3 + x^2; x^2 + y^2 = 1' | zeroset topology - --svg graph.svg")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Give each edge arcs of at most this width [default for drawing: 1/4000 of the box]
    #[arg(long, value_name = "T")]
    tol: Option<f64>,
    /// The most curves to accept
    #[arg(long, value_name = "N", default_value_t = TopologyOptions::new().curve_limit())]
    curve_limit: usize,
    /// The highest total degree of a curve to accept
    #[arg(long, value_name = "N", default_value_t = TopologyOptions::new().degree_limit())]
    degree_limit: usize,
    #[command(flatten)]
    picture: PictureArgs,
}

pub fn run(args: Args, session: &Session) -> CommandResult {
    let work = |problem: &Problem, ctx: &Context| {
        let tolerance = match args.tol {
            None if args.picture.is_wanted() => Some(picture::tolerance(problem.domain())?),
            given => given,
        };
        let options = TopologyOptions::new().with_curve_limit(args.curve_limit).with_degree_limit(args.degree_limit);
        let options = tolerance.into_iter().fold(options, TopologyOptions::with_tolerance);
        Ok((zeroset::topology(problem.polynomials(), problem.domain(), &options, ctx)?, tolerance))
    };
    args.input.answer(session, "auto", work, |(graph, tolerance), problem, ctx| {
        let empty = || args.input.drawing(problem.variables(), problem.domain(), None);
        let files = tolerance.map(|tolerance| args.picture.files(&graph, tolerance, empty)).transpose()?;
        let (text, json) = match args.input.json {
            true => (String::new(), graph_fields(&graph)),
            false => (describe(&graph, problem.variables(), ctx)?, Default::default()),
        };
        Ok(Report { text, json, files: files.unwrap_or_default() })
    })
}

fn kind(vertex: &Vertex) -> &'static str {
    match (vertex.is_singular(), vertex.is_on_boundary()) {
        (true, true) => "singular, boundary",
        (true, false) if vertex.edges().is_empty() => "singular, isolated",
        (true, false) => "singular",
        (false, true) => "boundary",
        (false, false) => "smooth",
    }
}

/// A table of the vertices, one of the edges and one of the faces. Indices count from 0, as in the batch answer.
fn describe(graph: &Graph, names: &[String], ctx: &Context) -> Result<String> {
    let heading = |columns: &[&str]| vec![columns.iter().map(ToString::to_string).collect::<Vec<_>>()];
    let mut vertices = heading(&["vertex", &names[0], &names[1], "kind", "curves", "edges"]);
    for (index, vertex) in graph.vertices().iter().enumerate() {
        let (at, edges) = (vertex.point().nearest(ctx)?, listed(vertex.edges().iter().map(|way| way.edge())));
        let curves = listed(vertex.curves().iter().copied());
        vertices.push(vec![index.to_string(), double(at[0]), double(at[1]), kind(vertex).into(), curves, edges]);
    }
    let has_arcs = graph.edges().iter().any(|edge| !edge.arcs().is_empty());
    let mut edges = heading(&["edge", "from", "to", "curves", "left", "right", "arcs"][..6 + usize::from(has_arcs)]);
    for (index, edge) in graph.edges().iter().enumerate() {
        let mut row = [index, edge.from(), edge.to()].map(|number| number.to_string()).to_vec();
        row.push(listed(edge.curves().iter().copied()));
        row.extend([edge.left_face(), edge.right_face()].map(|face| listed(face.into_iter())));
        row.extend(has_arcs.then(|| edge.arcs().len().to_string()));
        edges.push(row);
    }
    let mut faces = heading(&["face", &names[0], &names[1], "signs", "holes"]);
    for (index, face) in graph.faces().iter().enumerate() {
        let [x, y] = face.sample().map(|coordinate| coordinate.to_string());
        let signs = face.signs().iter().map(|sign| if sign.is_gt() { '+' } else { '-' }).collect();
        faces.push(vec![index.to_string(), x, y, signs, (face.loops().len() - 1).to_string()]);
    }
    let singular = graph.vertices().iter().filter(|vertex| vertex.is_singular()).count();
    let summary = format!(
        "{}, {} and {}, with {}\n",
        counted(graph.vertices().len(), "vertex", "vertices"),
        counted(graph.edges().len(), "edge", "edges"),
        counted(graph.faces().len(), "face", "faces"),
        counted(singular, "singular point", "singular points")
    );
    let tables = [vertices, edges, faces].into_iter().filter(|rows| rows.len() > 1);
    Ok(tables.fold(summary, |text, rows| text + "\n" + &table(&rows)))
}
