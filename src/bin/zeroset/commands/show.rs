//! `zeroset show`.

use std::path::PathBuf;

use zeroset::{ComplexNumber, Context, Number, Point, Result, Rur};

use crate::failure::{CommandResult, found_in};
use crate::ops::rur::{RurAnswer, RurExtras};
use crate::session::{self, Session};
use crate::{commands, files};

/// Check and print a saved point, number or representation
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  zeroset solve problem.txt --save root && zeroset show root1.zs --places 100")]
pub struct Args {
    /// The saved value, or - for standard input
    file: PathBuf,
    /// Decimal places, correctly rounded
    #[arg(long, value_name = "N", default_value_t = 20)]
    places: usize,
}

pub fn run(args: Args, session: &Session) -> CommandResult {
    let bytes = files::read(&args.file, session)?;
    let text = String::from_utf8_lossy(&bytes);
    session::print(
        session
            .compute(|ctx| describe(&text, args.places, ctx).map_err(|error| found_in(args.file.display(), &error)))?,
    )
}

fn describe(text: &str, places: usize, ctx: &Context) -> Result<String> {
    let numbers = match text.split_whitespace().nth(2) {
        Some("rur") => {
            let summary = RurAnswer::new(Rur::load(text, ctx)?, &RurExtras::default(), ctx)?;
            return commands::rur::describe(
                &summary,
                &(1..=summary.rur.dimension()).map(|k| format!("x{k}")).collect::<Vec<_>>(),
            );
        }
        Some("number") => vec![Number::load(text, ctx)?],
        Some("complex") => ComplexNumber::load(text, ctx).map(|z| vec![z.re().clone(), z.im().clone()])?,
        _ => Point::load(text, ctx)
            .and_then(|point| (0..point.dimension()).map(|axis| point.coordinate(axis)).collect())?,
    };
    numbers.iter().map(|number| Ok(number.to_decimal(places, ctx)? + "\n")).collect()
}
