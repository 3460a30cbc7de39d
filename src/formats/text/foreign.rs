//! The input files of msolve and of PHCpack.

use super::divisors::Divisors;
use super::hints::DECIMAL_COMMA;
use super::names::Variables;
use super::scanner::{Token, is_blank, is_minus};
use super::source::Part;
use super::{Problem, names, undeclared};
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
    if let Some(comma) = body.comma_between_digits().filter(|_| body.bare().text().contains('\n')) {
        return Err(comma.error(DECIMAL_COMMA));
    }
    let names = header.names(budget)?;
    let equations = body.split(|c| c == ',' || c == ';').filter(|equation| !equation.is_empty());
    let equations: Vec<Part> = equations.take(budget.limits().terms.saturating_add(1)).collect();
    let problem = Problem::new(&names, &equations, Domain::space(names.len()), Divisors::Refuse, budget)?;
    // A line that starts with a minus sign goes on with the polynomial before it, unless a comma was forgotten.
    let breaks: Vec<Part> = equations.iter().flat_map(|&equation| lines_starting_with_minus(equation)).collect();
    if let Some(line) = breaks.first().filter(|_| equations.len() + breaks.len() == names.len()) {
        let advice = "end the line before with a comma to start an equation, or with the sign to continue one";
        return Err(line.error(format_args!("this line is ambiguous, as the system lacks an equation; {advice}")));
    }
    Ok(problem)
}

/// The lines, after the first, that would be polynomials of their own if the line before ended with a comma.
fn lines_starting_with_minus(equation: Part) -> impl Iterator<Item = Part> {
    let lines = move || equation.split(|c| c == '\n').filter(|line| !line.is_empty());
    let is_whole = |line: Part| line.text().ends_with(|c: char| c.is_alphanumeric() || c == ')');
    let pairs = lines().zip(lines().skip(1));
    pairs.filter(move |&(before, line)| is_whole(before) && line.text().starts_with(is_minus)).map(|(_, line)| line)
}

/// The number of equations and perhaps of variables, polynomials that each end with a semicolon, and then any text.
fn phcpack(counts: &[Part], mut rest: Part, budget: &Budget) -> Result<Problem> {
    let count = |index: usize| {
        counts[index].text().parse::<usize>().map_err(|_| counts[index].error("this count is too large"))
    };
    let (wanted, variables) = (count(0)?, count(counts.len() - 1)?);
    super::check_limit("number of equations", wanted, budget.limits().terms).map_err(|error| counts[0].blame(error))?;
    let mut equations = Vec::new();
    while equations.len() < wanted {
        let missing =
            || rest.error(format_args!("this PHCpack file announces {wanted} equations, but has {}", equations.len()));
        let equation;
        (equation, rest) = rest.split_once(';').ok_or_else(missing)?;
        let equation = equation.skip(usize::from(equation.text().starts_with(',')));
        budget.check()?;
        equations.extend(Some(equation).filter(|equation| !equation.is_empty()));
    }
    let found: Vec<Part> = undeclared::usages(&equations, budget)?.iter().map(|usage| usage.first).collect();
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
    let known = Variables::new(&names)?;
    if let Some((next, _)) = rest.split_once(';').filter(|&(next, _)| is_polynomial_in(next, &known)) {
        return Err(next.error(format_args!("this PHCpack file announces {wanted} equations, but has more")));
    }
    Problem::new(&names, &equations, Domain::space(names.len()), Divisors::Refuse, budget)
}

/// Whether the text has a variable, and nothing but variables, numbers and operators.
fn is_polynomial_in(text: Part, variables: &Variables) -> bool {
    let (mut scanner, mut has_variable) = (text.scanner(), false);
    loop {
        match scanner.next() {
            Token::End => return has_variable,
            Token::Name(name) if variables.position(name).is_some() => has_variable = true,
            Token::Name(_) | Token::Other(_) => return false,
            _ => {}
        }
    }
}
