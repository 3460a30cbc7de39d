//! `zeroset resultant`.

use zeroset::{Context, EliminationOptions, Interpolation, Problem, ResultantMethod};

use crate::failure::CommandResult;
use crate::files::{Input, Report};
use crate::ops::eliminate::{elimination, indices};
use crate::session::Session;

/// Eliminate n variables from n + 1 polynomials
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  echo 'a*x^2 + b*x + c; 2a*x + b' | zeroset resultant - --eliminate x")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The variables to eliminate
    #[arg(long, short, value_name = "NAMES", value_delimiter = ',', required = true)]
    eliminate: Vec<String>,
    /// auto, sylvester, bezout, dixon, dixon-minor, macaulay or sparse
    #[arg(long, default_value = "auto")]
    method: ResultantMethod,
    /// auto, dense or zippel
    #[arg(long, default_value = "auto")]
    interpolation: Interpolation,
    /// The acceptable chance of a wrong answer; 0 asks for a proof [default: 2^-64]
    #[arg(long, value_name = "P")]
    failure_bound: Option<f64>,
}

pub fn run(args: Args, session: &Session) -> CommandResult {
    let options = EliminationOptions::new().with_interpolation(args.interpolation);
    let options = args.failure_bound.into_iter().fold(options, EliminationOptions::with_failure_bound);
    let work = |problem: &Problem, ctx: &Context| {
        zeroset::resultant(
            problem.polynomials(),
            &indices(&args.eliminate, problem.variables())?,
            args.method,
            &options,
            ctx,
        )
    };
    args.input.answer(session, args.method.name(), work, |found, problem, _| {
        let text = found.polynomial().to_text(problem.variables())? + "\n";
        Ok(Report { text, json: elimination(&found, problem.variables())?, files: Vec::new() })
    })
}
