//! The input files of msolve and of PHCpack.

use super::parser::DECIMAL_COMMA;
use super::scanner::is_blank;
use super::source::Part;
use super::{Problem, names};
use crate::context::Budget;
use crate::{Domain, Error, Result};

fn is_whole_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `None` if the file starts like neither.
pub(super) fn read(file: Part, budget: &Budget) -> Result<Option<Problem>> {
    let Some((first, rest)) = file.split_once('\n') else { return Ok(None) };
    let counts: Vec<Part> = first.bare().split(is_blank).filter(|word| !word.is_empty()).take(3).collect();
    if matches!(counts.len(), 1 | 2)
        && counts.iter().all(|count| is_whole_number(count.text()))
        && rest.text().contains(';')
    {
        return phcpack(&counts, rest, budget).map(Some);
    }
    let has_names = first.bare().split(|c| c == ',').all(|name| names::is_name(name.text()));
    match rest.split_once('\n') {
        Some((second, body)) if has_names && is_whole_number(second.bare().text()) => {
            msolve(first.bare(), second.bare(), body, budget).map(Some)
        }
        _ => Ok(None),
    }
}

/// A line of names, a line with the characteristic, and polynomials with commas between them.
fn msolve(header: Part, characteristic: Part, body: Part, budget: &Budget) -> Result<Problem> {
    if characteristic.text().bytes().any(|digit| digit != b'0') {
        let message = "this msolve file is over a prime field; only characteristic 0, the rationals, is supported";
        return Err(characteristic.blame(Error::invalid(message)));
    }
    // Where other commas end their lines, one between digits is more likely a decimal comma than a separator.
    let inner = body.text().as_bytes().windows(3).position(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']));
    if let Some(at) = inner.filter(|_| body.bare().text().contains('\n')) {
        return Err(body.skip(at + 1).error(DECIMAL_COMMA));
    }
    let names = header.names(budget)?;
    let equations = body.split(|c| c == ',' || c == ';').filter(|equation| !equation.is_empty());
    let equations: Vec<Part> = equations.take(budget.limits().terms.saturating_add(1)).collect();
    Problem::new(&names, &equations, Domain::space(names.len()), budget)
}

/// The number of equations and perhaps of variables, polynomials that each end with a semicolon, and then any text.
fn phcpack(counts: &[Part], mut rest: Part, budget: &Budget) -> Result<Problem> {
    let count = |index: usize| {
        counts[index].text().parse::<usize>().map_err(|_| counts[index].error("this count is too large"))
    };
    let (wanted, variables) = (count(0)?, count(counts.len() - 1)?);
    super::check_limit("number of equations", wanted, budget.limits().terms).map_err(|error| counts[0].blame(error))?;
    let (mut equations, mut found) = (Vec::new(), Vec::new());
    while equations.len() < wanted {
        let missing =
            || rest.error(format_args!("this PHCpack file announces {wanted} equations, but has {}", equations.len()));
        let equation;
        (equation, rest) = rest.split_once(';').ok_or_else(missing)?;
        let equation = equation.skip(usize::from(equation.text().starts_with(',')));
        equation.gather_names(&mut found, budget)?;
        equations.extend(Some(equation).filter(|equation| !equation.is_empty()));
    }
    if let Some(unit) = found.iter().find(|name| name.text().eq_ignore_ascii_case("i")) {
        return Err(
            unit.blame(Error::invalid("this PHCpack file has complex coefficients; only real ones are supported"))
        );
    }
    if found.len() != variables {
        let message = format!("this PHCpack file announces {variables} variables, but has {}", found.len());
        return Err(counts[counts.len() - 1].error(message));
    }
    let names: Vec<&str> = found.iter().map(|name| name.text()).collect();
    Problem::new(&names, &equations, Domain::space(names.len()), budget)
}
