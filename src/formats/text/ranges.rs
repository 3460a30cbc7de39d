//! The statements that give a problem its domain: `x in [0, 1]`, `0 <= x <= 1`, `x = 0..1` and `simplex`.

use rug::Rational;

use super::hints::{DECIMAL_COMMA, INEQUALITY};
use super::names::{Variables, is_name};
use super::scanner::{is_blank, is_minus, quoted};
use super::source::Part;
use super::statements::first_word;
use crate::context::Budget;
use crate::{Domain, Error, Result};

/// The signs of comparison that include equality, and whether each has the lesser side on its left.
const COMPARISONS: [(&str, bool); 6] =
    [("<=", true), ("≤", true), ("⩽", true), (">=", false), ("≥", false), ("⩾", false)];

/// One or both ends of a variable's range, as they were written.
#[derive(Clone, Copy)]
pub(super) struct Bounds<'a> {
    pub(super) name: Part<'a>,
    /// Where an error in the whole is reported.
    place: Part<'a>,
    ends: [Option<Part<'a>>; 2],
}

impl<'a> Bounds<'a> {
    /// `None` if the statement is not a range.
    pub(super) fn read(statement: Part<'a>) -> Result<Option<Self>> {
        let (name, rest) = first_word(statement);
        let after = |link: &&str| rest.text().starts_with(link).then(|| rest.skip(link.len()));
        let range = ["in", "∈", "="].iter().find_map(after).filter(|_| is_name(name.text()));
        let dots = range.and_then(|range| range.text().find("..").filter(|&at| !range.text()[at..].starts_with("...")));
        let ends = match (range, dots) {
            (Some(range), Some(at)) => [range.slice(0..at), range.skip(at + "..".len())],
            (Some(range), None) if !rest.text().starts_with('=') && range.text().starts_with(['[', '(']) => {
                let ends = bracketed(range, 2, "a range")?;
                [ends[0], ends[1]]
            }
            _ => return Self::from_comparisons(statement),
        };
        Ok(range.map(|place| Self { name, place, ends: ends.map(Some) }))
    }

    fn from_comparisons(statement: Part<'a>) -> Result<Option<Self>> {
        let Some((left, sign, rises, rest)) = split_at_comparison(statement) else { return Ok(None) };
        let is_variable = |part: Part| is_name(part.text()) && !is_infinite(part.text());
        let (name, mut ends) = match split_at_comparison(rest) {
            Some((middle, _, also_rises, right)) if also_rises == rises => (middle, [Some(left), Some(right)]),
            Some(_) => return Err(sign.error(INEQUALITY)),
            None if is_variable(left) => (left, [None, Some(rest)]),
            None => (rest, [Some(left), None]),
        };
        if !is_variable(name) || ends.iter().flatten().any(|&end| is_variable(end) && end.text().len() == 1) {
            return Err(sign.error(INEQUALITY));
        }
        if !rises {
            ends.reverse();
        }
        Ok(Some(Self { name, place: statement, ends }))
    }

    /// Whether this is one half of what could also be read as a common range, as in `0 <= x, y <= 1`.
    pub(super) fn may_share_with(&self, next: &Self) -> bool {
        let is_half = |bounds: &Self| bounds.ends.iter().any(Option::is_none);
        let meet = self.place.text().ends_with(self.name.text()) && next.place.text().starts_with(next.name.text());
        is_half(self)
            && is_half(next)
            && meet
            && self.name.text() != next.name.text()
            && self.name.is_listed_before(next.name)
    }
}

/// The left side, the first sign of comparison, whether the left side is the lesser, and the right side.
fn split_at_comparison(part: Part) -> Option<(Part, Part, bool, Part)> {
    let at = part.text().find(['<', '>', '≤', '≥', '⩽', '⩾'])?;
    let (sign, rises) = COMPARISONS.into_iter().find(|(sign, _)| part.text()[at..].starts_with(sign))?;
    Some((part.slice(0..at), part.skip(at), rises, part.skip(at + sign.len())))
}

fn is_infinite(text: &str) -> bool {
    ["inf", "infinity", "∞", "oo"].iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// The box that the ranges give. Each end of a variable is given at most once.
pub(super) fn read_box(ranges: &[Bounds], variables: &Variables, budget: &Budget) -> Result<Domain> {
    let (mut sides, mut is_given) = (vec![[None, None]; variables.len()], vec![[false; 2]; variables.len()]);
    for &Bounds { name, place, ends } in ranges {
        let unknown = || name.error(variables.explain_unknown(name.text(), false));
        let index = variables.position(name.text()).ok_or_else(unknown)?;
        for (which, end) in ends.into_iter().enumerate().filter_map(|(which, end)| Some((which, end?))) {
            if std::mem::replace(&mut is_given[index][which], true) {
                return Err(name.error(format_args!("{} has a range already", quoted(name.text()))));
            }
            let outward =
                if which == 0 { end.text().strip_prefix(is_minus) } else { Some(end.text().trim_start_matches('+')) };
            let is_open = outward.is_some_and(|word| is_infinite(word.trim_start_matches(is_blank)));
            sides[index][which] = (!is_open).then(|| end.number(budget)).transpose()?;
        }
        if matches!(&sides[index], [Some(lo), Some(hi)] if lo > hi) {
            return Err(place.blame(Error::invalid("the range is reversed: its lower end is above its upper one")));
        }
    }
    Domain::from_sides(sides.into_iter().map(Into::into))
}

/// The numbers between square brackets.
fn bracketed<'a>(list: Part<'a>, count: usize, what: &str) -> Result<Vec<Part<'a>>> {
    if !list.text().starts_with('[') || !list.text().ends_with(']') {
        let rule = "is written in square brackets with commas, as in `[0, 1]`, and includes its ends";
        return Err(list.error(format_args!("{what} {rule}")));
    }
    let items: Vec<Part> = list.slice(1..list.text().len() - 1).split(|c| c == ',').take(count + 1).collect();
    match items.len() {
        length if length == count => Ok(items),
        length if length > count && list.comma_between_digits().is_some() => Err(list.error(DECIMAL_COMMA)),
        _ => Err(list.error(format_args!("{what} needs {count} numbers with commas between them"))),
    }
}

pub(super) fn read_simplex(list: Part, dimension: usize, budget: &Budget) -> Result<Domain> {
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
