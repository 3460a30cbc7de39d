//! `zeroset solve`.

use std::path::PathBuf;

use zeroset::{
    Context, CurveOptions, Domain, Method, Point, Polynomial, Problem, Result, SearchOptions, Solution, SolveOptions,
};

use crate::failure::{CommandResult, found_in, invalid, without_first_line};
use crate::files::{Input, Report};
use crate::ops::solve::{RootDetails, RootExtras, estimates, with_details};
use crate::session::Session;
use crate::table::{caveat, counted, double, table};

/// Find the real roots of a system, exactly
#[derive(clap::Args)]
#[command(after_help = "\
A problem file (`vars` and the ranges are optional):
  # a circle and a parabola
  vars x, y
  x in [0, 1]
  y in [-1/2, 2]
  x^2 + y^2 = 1
  y - x^2

Examples:
  zeroset solve problem.txt
  zeroset solve problem.txt --places 50 --sign 'x - y'
  zeroset solve problem.txt --svg picture.svg")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// auto, exact, toric, fat-spheres, bisection or eigenvalue
    #[arg(long, default_value = "auto")]
    method: Method,
    /// The relative size of the boxes around roots [default: 1e-9, or 1e-6 with --approximate]
    #[arg(long, value_name = "T")]
    tol: Option<f64>,
    /// Print each coordinate correctly rounded to this many decimal places
    #[arg(long, value_name = "N")]
    places: Option<usize>,
    /// Print the exact sign of a polynomial at each root; may be repeated
    #[arg(long, value_name = "POLY", allow_hyphen_values = true)]
    sign: Vec<String>,
    /// Save root k, exactly, as PREFIXk.zs; `zeroset show` reads it
    #[arg(long, value_name = "PREFIX")]
    save: Option<String>,
    /// Draw the curves of a system in two variables, and its roots
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Run a numerical method raw, as its paper does; nothing is proved
    #[arg(long, conflicts_with_all = ["places", "sign", "save", "svg"], requires = "method")]
    approximate: bool,
}

pub fn run(args: Args, session: &Session) -> CommandResult {
    if args.approximate {
        return approximate(&args, session);
    }
    let work = |problem: &Problem, ctx: &Context| {
        let query = |text| {
            Polynomial::parse_with(text, problem.variables(), ctx)
                .map_err(|error| found_in("--sign", &without_first_line(error)))
        };
        let queries: Vec<Polynomial> = args.sign.iter().map(String::as_str).map(query).collect::<Result<_>>()?;
        let extras = RootExtras {
            queries: Some(queries).filter(|all| !all.is_empty()),
            places: args.places,
            save: args.save.is_some(),
        };
        let options = SolveOptions::new().with_method(args.method);
        let options = options.clone().with_tolerance(args.tol.unwrap_or(options.tolerance()));
        let solution = zeroset::solve(problem.polynomials(), problem.domain(), &options, ctx)?;
        extras.details(&solution, ctx).map(|details| (solution, details))
    };
    args.input.answer(session, args.method.name(), work, |(solution, details), problem, ctx| {
        let saved = details
            .iter()
            .zip(1..)
            .filter_map(|(root, k)| Some((format!("{}{k}.zs", args.save.as_ref()?).into(), root.saved.clone()?)));
        let mut files: Vec<(PathBuf, String)> = saved.collect();
        if let Some(path) = &args.svg {
            files.push((path.clone(), picture(&args.input, problem, &solution, ctx)?));
        }
        let text =
            if args.input.json { String::new() } else { describe(&solution, &details, problem, &args.sign, ctx)? };
        Ok(Report { text, json: with_details(&solution, details), files })
    })
}

fn coordinates(point: &Point, ctx: &Context) -> Result<Vec<String>> {
    Ok(point.nearest(ctx)?.into_iter().map(double).collect())
}

fn describe(
    solution: &Solution,
    details: &[RootDetails],
    problem: &Problem,
    queries: &[String],
    ctx: &Context,
) -> Result<String> {
    let roots = solution.roots();
    let mut text = match solution.witnesses() {
        [] => counted(roots.len(), "real root", "real roots") + "\n",
        [witness, ..] => format!(
            "infinitely many real solutions, one of them ({}) = ({}); {}\n",
            problem.variables().join(", "),
            coordinates(witness, ctx)?.join(", "),
            counted(roots.len(), "isolated root", "isolated roots")
        ),
    };
    let signs = queries.iter().map(|query| format!("sign({query})"));
    let mut rows = vec![
        problem.variables().iter().cloned().chain(["multiplicity".into(), "boundary".into()]).chain(signs).collect(),
    ];
    for (index, root) in roots.iter().enumerate() {
        let details = details.get(index);
        let mut row =
            details.and_then(|details| details.decimals.clone()).map_or_else(|| coordinates(root.point(), ctx), Ok)?;
        row.push(root.multiplicity().map_or_else(|| "-".into(), |times| times.to_string()));
        row.push(if root.is_on_boundary() { "yes" } else { "no" }.into());
        row.extend(details.iter().flat_map(|details| details.signs.iter().flatten()).map(ToString::to_string));
        rows.push(row);
    }
    if !roots.is_empty() {
        text += &table(&rows);
    }
    Ok(text + caveat(solution.completeness()))
}

/// The domain, with each open side closed a little beyond the roots.
fn view(problem: &Problem, points: &[Vec<f64>]) -> Result<Domain> {
    let extent = |axis: usize| {
        let (lo, hi) = &problem.domain().sides()[axis];
        let known = points.iter().map(move |point| point[axis]).chain(lo.iter().chain(hi).map(|end| end.to_f64()));
        (known.clone().reduce(f64::min).unwrap_or(0.0), known.reduce(f64::max).unwrap_or(0.0))
    };
    let size = Some((0..2).map(|axis| extent(axis).1 - extent(axis).0).fold(0.0, f64::max))
        .filter(|&size| size > 1e-6)
        .unwrap_or(2.0);
    let side = |axis: usize| {
        let ((lo, hi), (least, most)) = (&problem.domain().sides()[axis], extent(axis));
        let margin = size - 0.5 * (most - least);
        (lo.as_ref().map_or(least - margin, |end| end.to_f64()), hi.as_ref().map_or(most + margin, |end| end.to_f64()))
    };
    Domain::from_f64_bounds((0..2).map(side))
}

fn picture(input: &Input, problem: &Problem, solution: &Solution, ctx: &Context) -> Result<String> {
    if problem.variables().len() != 2 {
        return Err(invalid(format_args!("--svg draws systems in 2 variables, not {}", problem.variables().len())));
    }
    let points = solution.roots().iter().map(|root| root.point().nearest(ctx)).collect::<Result<Vec<_>>>()?;
    let domain = if problem.domain().is_bounded() { problem.domain().clone() } else { view(problem, &points)? };
    let mut drawing = input.drawing(problem.variables(), &domain, None)?;
    let options = CurveOptions::new(super::picture::tolerance(&domain)?);
    for poly in problem.polynomials().iter().filter(|poly| !poly.is_zero()) {
        drawing.add_curve(&zeroset::enclose_curve(std::slice::from_ref(poly), &domain, &options, ctx)?, false)?;
    }
    points
        .iter()
        .try_for_each(|point| drawing.add_point(point, &format!("({}, {})", double(point[0]), double(point[1]))))?;
    Ok(drawing.to_svg())
}

fn approximate(args: &Args, session: &Session) -> CommandResult {
    let options = SearchOptions::new(args.method.name().parse()?);
    let options = args.tol.into_iter().fold(options, SearchOptions::with_tolerance);
    let work = |problem: &Problem, ctx: &Context| {
        zeroset::approximate_roots(problem.polynomials(), problem.domain(), &options, ctx)
    };
    args.input.answer(session, args.method.name(), work, |found, problem, _| {
        let rows = found.roots().iter().map(|root| root.point().iter().copied().map(double).collect());
        let rows: Vec<Vec<String>> = [problem.variables().to_vec()].into_iter().chain(rows).collect();
        let (count, boxes, depth) =
            (counted(found.roots().len(), "estimate", "estimates"), found.boxes(), found.depth());
        let text =
            format!("{count}, approximate and not proved, from {boxes} boxes at depth up to {depth}\n{}", table(&rows));
        Ok(Report { text, json: estimates(&found), files: Vec::new() })
    })
}
