//! zeroset's own problem files: a statement on each line.

use super::divisors::Divisors;
use super::names::Variables;
use super::ranges::{self, Bounds};
use super::scanner::quoted;
use super::source::Part;
use super::statements::{self, Statement, declaration, first_word};
use super::{Problem, undeclared};
use crate::Result;
use crate::context::Budget;

/// The statements of a file, by kind.
#[derive(Default)]
struct Contents<'a> {
    declared: Option<Vec<&'a str>>,
    simplex: Option<Part<'a>>,
    ranges: Vec<Bounds<'a>>,
    equations: Vec<Statement<'a>>,
    /// For each equation, whether the statement before it is an equation too.
    follows_equation: Vec<bool>,
}

pub(super) fn read(file: Part, divisors: Divisors, budget: &Budget) -> Result<Problem> {
    let Contents { declared, simplex, ranges, equations, follows_equation } = sorted(file, budget)?;
    statements::check_not_layout(&equations)?;
    let parts: Vec<Part> = equations.iter().map(|equation| equation.part).collect();
    parts.iter().try_for_each(|part| part.check_not_definition())?;
    let names = match declared {
        Some(names) => names,
        None => {
            undeclared::inferred(&ranges.iter().map(|range| range.name.text()).collect::<Vec<_>>(), &parts, budget)?
        }
    };
    for index in (1..equations.len()).filter(|&index| follows_equation[index]) {
        equations[index].check_apart_from(&equations[index - 1], equations.len() > names.len())?;
    }
    let domain = match (simplex, ranges.first()) {
        (Some(_), Some(range)) => return Err(range.name.error("a file has ranges or a simplex, not both")),
        (Some(vertices), None) => ranges::read_simplex(vertices, names.len(), budget)?,
        (None, _) => ranges::read_box(&ranges, &Variables::new(&names)?, budget)?,
    };
    Problem::new(&names, &parts, domain, divisors, budget)
}

fn sorted<'a>(file: Part<'a>, budget: &Budget) -> Result<Contents<'a>> {
    let (mut contents, mut after_equation) = (Contents::default(), false);
    for statement in statements::read(file, budget)? {
        budget.check()?;
        let (word, rest) = first_word(statement.part);
        let was_equation = std::mem::take(&mut after_equation);
        let is_repeated = if let Some(list) = declaration(statement.part) {
            contents.declared.replace(list.names(budget)?).is_some()
        } else if word.text() == "simplex" && rest.text().starts_with('[') {
            contents.simplex.replace(rest).is_some()
        } else if let Some(bounds) = Bounds::read(statement.part)? {
            contents.add_range(bounds)?;
            false
        } else {
            contents.equations.push(statement);
            contents.follows_equation.push(was_equation);
            after_equation = true;
            false
        };
        if is_repeated {
            return Err(word.error(format_args!("{} has a line already", quoted(word.text()))));
        }
    }
    Ok(contents)
}

impl<'a> Contents<'a> {
    /// Refuses `x, y in [0, 1]` and `0 <= x, y <= 1`, where the comma may separate statements or names.
    fn add_range(&mut self, bounds: Bounds<'a>) -> Result<()> {
        let listed = self.equations.last().filter(|last| last.is_listed_name()).map(|last| last.part);
        let half = self.ranges.last().filter(|last| last.may_share_with(&bounds)).map(|last| last.name);
        if let Some(name) = listed.filter(|name| name.is_listed_before(bounds.name)).or(half) {
            let advice = "give each variable its own range, and separate the statements with `;`";
            return Err(name.error(format_args!("a range after a list of names is ambiguous; {advice}")));
        }
        self.ranges.push(bounds);
        Ok(())
    }
}
