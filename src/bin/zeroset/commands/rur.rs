//! `zeroset rur`.

use std::path::PathBuf;

use zeroset::{Context, Polynomial, Problem, Result, RurMethod};

use crate::failure::CommandResult;
use crate::files::{Input, Report};
use crate::ops::rur::{Denominator, RurAnswer, RurExtras};
use crate::session::Session;
use crate::table::{caveat, complex, counted, table};

/// Describe all complex solutions by one polynomial
#[derive(clap::Args)]
#[command(after_help = "\
Each root T of h gives one solution. Ranges in the file are ignored.

Examples:
  zeroset rur problem.txt --roots
  zeroset rur katsura.ms --over derivative --save katsura.zs")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// auto, toric, groebner or resultant
    #[arg(long, default_value = "auto")]
    method: RurMethod,
    /// The denominator of the coordinates: found, derivative (h') or one
    #[arg(long, default_value = "found")]
    over: Denominator,
    /// List every complex solution
    #[arg(long)]
    roots: bool,
    /// Save the representation; `zeroset show` reads it
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
}

pub fn run(args: Args, session: &Session) -> CommandResult {
    let extras = RurExtras { over: args.over, roots: args.roots, save: args.save.is_some() };
    let work = |problem: &Problem, ctx: &Context| {
        RurAnswer::new(zeroset::rur(problem.polynomials(), problem.variables().len(), args.method, ctx)?, &extras, ctx)
    };
    args.input.answer(session, args.method.name(), work, |mut found, problem, _| {
        let files = args.save.clone().zip(found.saved.take()).into_iter().collect();
        Ok(match args.input.json {
            true => Report { text: String::new(), json: found.to_json()?, files },
            false => Report { text: describe(&found, problem.variables())?, json: Default::default(), files },
        })
    })
}

pub fn describe(found: &RurAnswer, names: &[String]) -> Result<String> {
    let (rur, count) = (&found.rur, found.rur.count());
    let mut text = match (rur.is_finite(), rur.degree()) {
        (true, _) if count == 0 => return Ok(format!("no complex solutions\n{}", caveat(rur.completeness()))),
        (true, Some(degree)) if degree > count => {
            format!("{} ({degree} with multiplicity)", counted(count, "complex solution", "complex solutions"))
        }
        (true, _) => counted(count, "complex solution", "complex solutions"),
        (false, _) => format!(
            "infinitely many complex solutions; {} that meet every component",
            counted(count, "point", "points")
        ),
    };
    text += &format!(", {} real\n{}", found.real, caveat(rur.completeness()));
    let parameter = &["T".to_owned()
        + &"_"
            .repeat(names.iter().filter(|name| name.trim_end_matches('_') == "T").map(String::len).max().unwrap_or(0))];
    let t = &parameter[0];
    let unit = |var: usize| (0..names.len()).map(|i| u32::from(i == var)).collect::<Vec<_>>();
    let form =
        Polynomial::from_terms(names.len(), rur.form().iter().enumerate().map(|(var, weight)| (unit(var), weight)))?;
    text += &format!(
        "{t} = {}\nh({t}) = {}\nd({t}) = {}\n",
        form.to_text(names)?,
        found.h.to_text(parameter)?,
        found.denominator.to_text(parameter)?
    );
    for (name, numerator) in names.iter().zip(&found.numerators) {
        text += &format!("{name} = ({}) / d({t})\n", numerator.to_text(parameter)?);
    }
    if let Some(points) = &found.points {
        let row = |point: &zeroset::ComplexPoint| {
            let multiplicity = point.multiplicity().map_or_else(|| "-".into(), |times| times.to_string());
            point.enclosure().into_iter().map(complex).chain([multiplicity]).collect()
        };
        let rows: Vec<Vec<String>> =
            [[names, &["multiplicity".into()]].concat()].into_iter().chain(points.iter().map(row)).collect();
        text += &format!("\n{}", table(&rows));
    }
    Ok(text)
}
