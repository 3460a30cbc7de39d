//! zeroset's own problem files: a statement on each line.

use rug::Rational;

use super::parser::DECIMAL_COMMA;
use super::scanner::{continues_name, is_blank, is_minus, quoted};
use super::source::Part;
use super::{Problem, names};
use crate::context::Budget;
use crate::{Domain, Result, Side};

pub(super) fn read(file: Part, budget: &Budget) -> Result<Problem> {
    let (mut declared, mut simplex, mut ranges, mut equations) = (None, None, Vec::new(), Vec::new());
    for statement in statements(file, budget)? {
        let length = statement.text().find(|c| !continues_name(c)).unwrap_or(statement.text().len());
        let (word, rest) = (statement.slice(0..length), statement.skip(length));
        let range = ["in", "∈"].iter().find(|link| rest.text().starts_with(**link)).map(|link| rest.skip(link.len()));
        let is_repeated = match (word.text(), range) {
            ("vars", _) => {
                declared.replace(rest.skip(usize::from(rest.text().starts_with(':'))).names(budget)?).is_some()
            }
            ("simplex", _) if rest.text().starts_with('[') => simplex.replace(rest).is_some(),
            (_, Some(range)) if range.text().starts_with(['[', '(']) && names::is_name(word.text()) => {
                ranges.push((word, range));
                super::check_limit("number of ranges", ranges.len(), budget.limits().variables)
                    .map_err(|error| word.blame(error))?;
                ranges[..ranges.len() - 1].iter().any(|earlier| earlier.0.text() == word.text())
            }
            _ => {
                equations.push(statement);
                false
            }
        };
        if is_repeated {
            return Err(statement.error(format_args!("{} has a line already", quoted(word.text()))));
        }
    }
    let names = match declared {
        Some(names) => names,
        None => inferred(ranges.iter().map(|range| range.0).collect(), &equations, budget)?,
    };
    let mut sides = vec![(None, None); names.len()];
    for &(name, range) in &ranges {
        let index = names.iter().position(|known| *known == name.text());
        sides[index.ok_or_else(|| name.error(names::explain_unknown(name.text(), false, &names)))?] =
            side(range, budget)?;
    }
    let domain = match (simplex, ranges.first()) {
        (Some(_), Some(range)) => return Err(range.0.error("a file has ranges or a simplex, not both")),
        (Some(vertices), None) => read_simplex(vertices, names.len(), budget)?,
        (None, _) => Domain::from_sides(sides)?,
    };
    Problem::new(&names, &equations, domain, budget)
}

/// Cuts at semicolons and at the ends of lines. A line goes on if it ends with an operator or inside parentheses.
fn statements<'a>(file: Part<'a>, budget: &Budget) -> Result<Vec<Part<'a>>> {
    let (mut found, mut start, mut depth, mut last, mut ended) = (Vec::new(), 0, 0i64, ' ', true);
    for (at, c) in file.text().char_indices().chain([(file.text().len(), ';')]) {
        let goes_on = depth > 0 || is_minus(last) || "+*/^=×·⋅÷".contains(last);
        if c == ';' || c == '\n' && !goes_on {
            budget.check()?;
            let statement = file.slice(start..at).bare();
            if statement.text().starts_with('+') && !ended {
                return Err(statement.error(
                    "a line that starts with `+` is ambiguous; to continue an equation, end the line before with it",
                ));
            }
            if !statement.is_empty() {
                super::check_limit("number of lines", found.len(), budget.limits().terms)
                    .map_err(|error| statement.blame(error))?;
                found.push(statement);
                ended = last == ',' || last == ']' || statement.text().starts_with("vars");
            }
            (start, depth, last, ended) = (at + 1, 0, ' ', ended || c == ';');
        } else if !is_blank(c) {
            (depth, last) = (depth + i64::from(c == '(' || c == '[') - i64::from(c == ')' || c == ']'), c);
        }
    }
    Ok(found)
}

/// The names that occur, in alphabetical order, with trailing numbers in numerical order.
fn inferred<'a>(mut found: Vec<Part<'a>>, equations: &[Part<'a>], budget: &Budget) -> Result<Vec<&'a str>> {
    let with_range = found.len();
    equations.iter().try_for_each(|equation| equation.gather_names(&mut found, budget))?;
    if let Some((name, doubt)) =
        found[with_range..].iter().find_map(|name| Some((name, names::doubt_undeclared(name.text())?)))
    {
        return Err(name.error(doubt));
    }
    let mut names: Vec<&str> = found.iter().map(|name| name.text()).collect();
    names.sort_by_key(|name| (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), *name));
    Ok(names)
}

/// The numbers between square brackets.
fn bracketed<'a>(list: Part<'a>, count: usize, what: &str) -> Result<Vec<Part<'a>>> {
    if !list.text().starts_with('[') || !list.text().ends_with(']') {
        return Err(list.error(format_args!("{what} is written in square brackets, and includes its ends")));
    }
    let items: Vec<Part> = list.slice(1..list.text().len() - 1).split(|c| c == ',').take(count + 1).collect();
    let has_comma = list.text().as_bytes().windows(3).any(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']));
    match items.len() {
        length if length == count => Ok(items),
        length if length > count && has_comma => Err(list.error(DECIMAL_COMMA)),
        _ => Err(list.error(format_args!("{what} needs {count} numbers with commas between them"))),
    }
}

fn side(range: Part, budget: &Budget) -> Result<Side> {
    let ends = bracketed(range, 2, "a range")?;
    let is_infinite = |text: &str| ["inf", "infinity", "∞"].iter().any(|word| text.eq_ignore_ascii_case(word));
    let lo = (!ends[0].text().strip_prefix(is_minus).is_some_and(is_infinite))
        .then(|| ends[0].number(budget))
        .transpose()?;
    let hi = (!is_infinite(ends[1].text().trim_start_matches('+'))).then(|| ends[1].number(budget)).transpose()?;
    if lo.is_some() && hi.is_some() && lo > hi {
        return Err(range.blame(crate::Error::invalid("the range is reversed: its first end is above its second")));
    }
    Ok((lo, hi))
}

fn read_simplex(list: Part, dimension: usize, budget: &Budget) -> Result<Domain> {
    let (mut vertices, mut rest): (Vec<Vec<Rational>>, _) = (Vec::new(), list);
    while !rest.is_empty() && vertices.len() <= dimension + 1 {
        let end = rest.text().find(']').map_or(rest.text().len(), |at| at + 1);
        vertices.push(
            bracketed(rest.slice(0..end), dimension, "a vertex")?
                .iter()
                .map(|x| x.number(budget))
                .collect::<Result<_>>()?,
        );
        rest = rest.skip(end);
        rest = rest.skip(usize::from(rest.text().starts_with(',')));
    }
    Domain::simplex(vertices).map_err(|error| list.blame(error))
}
