//! `zeroset curve`.

use zeroset::{BranchEnd, Context, CurveEnclosure, CurveMethod, CurveOptions, Normalization, Problem};

use super::picture::PictureArgs;
use crate::failure::CommandResult;
use crate::files::{Input, Report};
use crate::ops::curve::enclosure;
use crate::session::Session;
use crate::table::{counted, table};

/// Enclose a curve in circular arcs
#[derive(clap::Args)]
#[command(after_help = "\
The file has one equation fewer than variables, and a range for each variable.

Example:
  echo 'x in [-2, 2]; y in [-2, 2]; y^2 = x^3 + x^2' > node.txt
  zeroset curve node.txt --tol 1e-4 --svg node.svg --dxf node.dxf")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The largest width of an arc, and diameter of a box
    #[arg(long, value_name = "T")]
    tol: f64,
    /// auto, taylor, least-squares or interpolation
    #[arg(long, default_value = "auto")]
    method: CurveMethod,
    /// For least squares: linear, unit-gradient or matched-gradient
    #[arg(long, default_value = "linear")]
    normalization: Normalization,
    /// Boxes that may be left where no arc serves
    #[arg(long, value_name = "N", default_value_t = CurveOptions::new(1.0).box_limit())]
    box_limit: usize,
    #[command(flatten)]
    picture: PictureArgs,
}

pub fn run(args: Args, session: &Session) -> CommandResult {
    let options = CurveOptions::new(args.tol)
        .with_method(args.method)
        .with_normalization(args.normalization)
        .with_box_limit(args.box_limit);
    let work = |problem: &Problem, ctx: &Context| {
        zeroset::enclose_curve(problem.polynomials(), problem.domain(), &options, ctx)
    };
    args.input.answer(session, args.method.name(), work, |curve, problem, _| {
        let empty = || args.input.drawing(problem.variables(), problem.domain(), None);
        let files = args.picture.files(&curve, args.tol, empty)?;
        Ok(Report {
            text: describe(&curve),
            json: if args.input.json { enclosure(&curve) } else { Default::default() },
            files,
        })
    })
}

fn describe(curve: &CurveEnclosure) -> String {
    let (arcs, branches) =
        (counted(curve.arcs().len(), "arc", "arcs"), counted(curve.branches().len(), "branch", "branches"));
    let text = format!("{arcs} in {branches}, and {}\n", counted(curve.boxes().len(), "box", "boxes"));
    let mut rows = vec![["arcs", "width", "from", "to"].map(String::from).to_vec()];
    for branch in curve.branches() {
        let arcs = &curve.arcs()[branch.arcs()];
        let end = |which: usize, point: &[f64]| {
            let place = point.iter().map(|x| format!("{x:.6}")).collect::<Vec<_>>().join(", ");
            match branch.ends().map(|ends| ends[which]) {
                None if which == 1 => "closed".into(),
                None => format!("({place})"),
                Some(BranchEnd::Singular(_)) => format!("box at ({place})"),
                Some(_) => format!("boundary at ({place})"),
            }
        };
        let width = arcs.iter().map(|arc| arc.width()).fold(0.0, f64::max);
        rows.push(vec![
            arcs.len().to_string(),
            format!("{width:.2e}"),
            end(0, arcs[0].start()),
            end(1, arcs[arcs.len() - 1].end()),
        ]);
    }
    if curve.arcs().is_empty() { text } else { text + &table(&rows) }
}
