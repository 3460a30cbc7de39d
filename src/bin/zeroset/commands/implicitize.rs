//! `zeroset implicitize`.

use zeroset::{Context, Polynomial, Problem, RationalMap, Result};

use crate::failure::{CommandResult, invalid};
use crate::files::{Input, Report};
use crate::ops::eliminate::{COORDINATES, implicit_equation};
use crate::session::Session;

/// Find the equation of a rational curve or patch
#[derive(clap::Args)]
#[command(after_help = "\
The file gives x, y and for a patch z as polynomials in other variables. If it gives w, that divides them all.

Example:
  echo 'x = 1 - t^2; y = 2t; w = 1 + t^2' | zeroset implicitize -")]
pub struct Args {
    #[command(flatten)]
    input: Input,
}

pub fn run(args: Args, session: &Session) -> CommandResult {
    let work = |problem: &Problem, ctx: &Context| map(problem, ctx)?.implicitize(ctx);
    args.input.answer(session, "auto", work, |poly, _, _| {
        let text = poly.to_text(&COORDINATES[..poly.variables()])? + "\n";
        Ok(Report { text, json: implicit_equation(&poly)?, files: Vec::new() })
    })
}

/// Solves each equation for the coordinate or the weight in it.
fn map(problem: &Problem, ctx: &Context) -> Result<RationalMap> {
    let names = problem.variables();
    let outputs = ["x", "y", "z", "w"].map(|output| names.iter().position(|name| name == output));
    let parameters: Vec<usize> = (0..names.len()).filter(|&var| !outputs.contains(&Some(var))).collect();
    let value = |var: usize| {
        parameters
            .iter()
            .position(|&parameter| parameter == var)
            .map(|index| Polynomial::variable(parameters.len(), index))
    };
    let values =
        (0..names.len()).map(|var| value(var).unwrap_or_else(|| Ok(Polynomial::constant(parameters.len(), 0))));
    let (values, mut parts) = (values.collect::<Result<Vec<_>>>()?, [const { None }; 4]);
    for (equation, number) in problem.polynomials().iter().zip(1..) {
        let given: Vec<_> =
            (0..4).filter_map(|slot| Some((slot, outputs[slot].filter(|&var| equation.degree_in(var) > 0)?))).collect();
        let [(slot, var)] = given[..] else {
            return Err(invalid(format_args!("equation {number} must give just one of x, y, z and w")));
        };
        let slope = equation.derivative(var)?;
        if slope.degree() > 0 || parts[slot].is_some() {
            return Err(invalid(format_args!("{} needs one equation, of the form `{0} = polynomial`", names[var])));
        }
        parts[slot] =
            Some(equation.substitute(&values, ctx)?.scale(&-slope.coefficient(&vec![0; names.len()])?.recip()));
    }
    let [Some(x), Some(y), z, weight] = parts else { return Err(invalid("the file must give x and y")) };
    let coordinates: Vec<Polynomial> = [x, y].into_iter().chain(z).collect();
    RationalMap::new(&coordinates, &weight.unwrap_or_else(|| Polynomial::constant(0, 1)))
}
