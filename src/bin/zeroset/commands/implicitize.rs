//! `zeroset implicitize`.

use zeroset::{Context, Polynomial, Problem, RationalMap, Result};

use crate::failure::{CommandResult, invalid};
use crate::files::{Input, Report};
use crate::ops::eliminate::{COORDINATES, implicit_equation};
use crate::session::Session;

/// Find the equation of a rational curve or patch
#[derive(clap::Args)]
#[command(after_help = "\
The file gives x, y and for a patch z as rational functions of other variables.
If it gives w, that divides them all.

Examples:
  echo 'x = (1 - t^2)/(1 + t^2); y = 2t/(1 + t^2)' | zeroset implicitize -
  echo 'x = 1 - t^2; y = 2t; w = 1 + t^2' | zeroset implicitize -")]
pub struct Args {
    #[command(flatten)]
    input: Input,
}

pub fn run(args: Args, session: &Session) -> CommandResult {
    let work = |problem: &Problem, ctx: &Context| rational_map(problem, ctx)?.implicitize(ctx);
    let parse = |bytes: &[u8], ctx: &Context| Problem::parse_parametric(bytes, ctx);
    args.input.answer_parsed_by(parse, session, "auto", work, |poly, _, _| {
        let text = poly.to_text(&COORDINATES[..poly.variables()])? + "\n";
        Ok(Report { text, json: implicit_equation(&poly)?, files: Vec::new() })
    })
}

/// The names that a file gives values to: the coordinates, and the weight that divides them.
const OUTPUTS: [&str; 4] = ["x", "y", "z", "w"];

/// A rational function of the parameters.
struct Quotient {
    numerator: Polynomial,
    denominator: Polynomial,
}

fn rational_map(problem: &Problem, ctx: &Context) -> Result<RationalMap> {
    let [Some(x), Some(y), z, weight] = outputs(problem, ctx)? else {
        return Err(invalid("the file must give x and y, as in `x = t^2; y = t^3`"));
    };
    let coordinates: Vec<Quotient> = [x, y].into_iter().chain(z).collect();
    let mut denominators: Vec<&Polynomial> = Vec::new();
    for Quotient { denominator, .. } in &coordinates {
        if !denominators.contains(&denominator) {
            denominators.push(denominator);
        }
    }
    // The product of the distinct denominators is a common one, and the map later cancels what is spare.
    let times_denominators = |start: &Polynomial, except: Option<&Polynomial>| {
        let mut others = denominators.iter().filter(|&&other| Some(other) != except);
        others.try_fold(start.clone(), |product, other| product.multiply(other, ctx))
    };
    let one = Polynomial::constant(0, 1);
    let weight = weight.unwrap_or(Quotient { numerator: one.clone(), denominator: one });
    let numerator = |coordinate: &Quotient| {
        times_denominators(&coordinate.numerator.multiply(&weight.denominator, ctx)?, Some(&coordinate.denominator))
    };
    let numerators = coordinates.iter().map(numerator).collect::<Result<Vec<_>>>()?;
    RationalMap::new(&numerators, &times_denominators(&weight.numerator, None)?)
}

/// Solves each equation for the one output in it.
fn outputs(problem: &Problem, ctx: &Context) -> Result<[Option<Quotient>; 4]> {
    let names = problem.variables();
    let places = OUTPUTS.map(|output| names.iter().position(|name| name == output));
    let parameters: Vec<usize> = (0..names.len()).filter(|&var| !places.contains(&Some(var))).collect();
    // Putting in these values sets the outputs to zero, and leaves a polynomial in the parameters alone.
    let mut values = vec![Polynomial::constant(parameters.len(), 0); names.len()];
    for (index, &var) in parameters.iter().enumerate() {
        values[var] = Polynomial::variable(parameters.len(), index)?;
    }
    let mut found = [const { None }; OUTPUTS.len()];
    for (equation, number) in problem.polynomials().iter().zip(1..) {
        let occurring = |slot: usize| Some((slot, places[slot].filter(|&var| equation.degree_in(var) > 0)?));
        let [(slot, var)] = (0..OUTPUTS.len()).filter_map(occurring).collect::<Vec<_>>()[..] else {
            return Err(invalid(format_args!("equation {number} must give just one of x, y, z and w")));
        };
        if equation.degree_in(var) > 1 || found[slot].is_some() {
            let name = OUTPUTS[slot];
            return Err(invalid(format_args!("{name} needs one equation, of the form `{name} = rational function`")));
        }
        let denominator = equation.derivative(var)?.substitute(&values, ctx)?;
        found[slot] = Some(Quotient { numerator: -equation.substitute(&values, ctx)?, denominator });
    }
    Ok(found)
}
