//! The `zeroset` command: a thin shell over the public Rust API.

mod answer;
mod commands;
mod failure;
mod files;
mod lines;
mod ops;
mod overwrite;
mod request;
mod session;
mod table;
mod watch;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::session::{Session, Settings};

const EXAMPLES: &str = "\
Examples:
  zeroset solve problem.txt                      a table of the real roots
  echo 'x^2 + y^2 = 1, y = x^2' | zeroset solve -
  zeroset solve --json --timeout 10 katsura.ms   msolve and PHCpack files too
  zeroset rur problem.txt --roots                all complex solutions
  zeroset curve oval.txt --tol 1e-4 --svg a.svg  a curve as circular arcs
  zeroset batch --threads 4 requests.jsonl       one JSON answer for each line

Exit codes:
    0  answered                 4  time or size limit
    1  bad input                5  undecided
    2  bad command line         6  internal error
    3  cannot read or write   130  interrupted";

/// Exact real roots of polynomial systems.
#[derive(Parser)]
#[command(name = "zeroset", version, after_help = EXAMPLES, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    settings: Settings,
}

fn main() -> ExitCode {
    let Arguments { command, settings } = Arguments::parse();
    // The panic hook has already said what went wrong.
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| command.run(&Session::start(settings))));
    outcome
        .unwrap_or_else(|panic| Err(zeroset::Error::from_panic(&*panic).into()))
        .map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}
