//! Cuts a problem file into statements, and refuses a cut that the writer may not have meant.

use super::scanner::{CONTINUATION, ROW_END, continues_name, is_blank, is_minus, quoted};
use super::source::Part;
use super::{check_limit, labels, names};
use crate::Result;
use crate::context::Budget;

/// Programs wrap their output at about 80 columns, so a line of this many bytes may have been wrapped.
const LONG_LINE: usize = 60;

/// What ends a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Semicolon,
    Comma,
    Line,
    /// LaTeX's `\\`, which breaks a long equation as often as it ends one.
    Row,
    File,
}

#[derive(Clone, Copy)]
pub(super) struct Statement<'a> {
    pub(super) part: Part<'a>,
    ending: Ending,
    /// Whether it starts with a label, and so continues nothing.
    is_labelled: bool,
}

/// The first word of a statement, and what follows it.
pub(super) fn first_word(statement: Part) -> (Part, Part) {
    let length = statement.text().find(|c| !continues_name(c)).unwrap_or(statement.text().len());
    (statement.slice(0..length), statement.skip(length))
}

/// The names of a `vars` line, which MATLAB and others spell differently.
pub(super) fn declaration(statement: Part) -> Option<Part> {
    let (word, rest) = first_word(statement);
    let list = rest.skip(usize::from(rest.text().starts_with(':')));
    let is_synonym = ["syms", "var", "variables"].iter().any(|known| word.text().eq_ignore_ascii_case(known));
    let is_list = || list.text().chars().all(|c| continues_name(c) || is_blank(c) || c == ',') && !list.is_empty();
    (word.text() == "vars" || is_synonym && is_list()).then_some(list)
}

/// The statements without their labels.
pub(super) fn read<'a>(file: Part<'a>, budget: &Budget) -> Result<Vec<Statement<'a>>> {
    let mut statements = Vec::<Statement>::new();
    for mut statement in cut(file, budget)? {
        statement.part = labels::without_trailing(statement.part)?;
        match statements.last_mut() {
            Some(last) if statement.part.is_empty() => last.ending = Ending::Semicolon,
            _ => statements.push(statement),
        }
    }
    let mut parts: Vec<Part> = statements.iter().map(|statement| statement.part).collect();
    labels::remove_leading(&mut parts)?;
    for (statement, part) in statements.iter_mut().zip(parts) {
        (statement.is_labelled, statement.part) = (part.text().len() < statement.part.text().len(), part);
    }
    statements.retain(|statement| !statement.part.is_empty());
    Ok(statements)
}

/// Cuts at semicolons, at commas outside brackets, and at the ends of lines. A line goes on inside brackets, if it ends
/// with an operator or a mark of continuation, or if the next starts with `=`. Brackets around a list are dropped.
fn cut<'a>(file: Part<'a>, budget: &Budget) -> Result<Vec<Statement<'a>>> {
    let (text, mut found) = (file.text(), Vec::<Statement>::new());
    let (mut start, mut depth, mut last, mut list_end) = (0, 0i64, None, None);
    let mut keeps_commas = None;
    for (at, c) in text.char_indices().chain([(text.len(), ';')]) {
        let is_operator = |c: char| c == CONTINUATION || is_minus(c) || "+*/^=×·⋅÷≤≥".contains(c);
        let goes_on = || depth > 0 || last.is_some_and(is_operator);
        if last.is_none() && list_end.is_none() && matches!(c, '[' | '{') {
            list_end = end_of_list(&text[at..]).map(|length| at + length);
            if list_end.is_some() {
                start = at + 1;
                continue;
            }
        }
        let ending = match c {
            ';' if at == text.len() => Ending::File,
            _ if list_end.take_if(|end| *end == at).is_some() => Ending::Semicolon,
            ';' => Ending::Semicolon,
            '\n' if !goes_on() => Ending::Line,
            ROW_END if !goes_on() => Ending::Row,
            ',' if depth <= 0
                && !is_between_digits(text, at)
                && !*keeps_commas.get_or_insert_with(|| has_own_commas(file.slice(start..at))) =>
            {
                Ending::Comma
            }
            _ => {
                if !is_blank(c) || c == CONTINUATION {
                    depth += i64::from(matches!(c, '(' | '[' | '{')) - i64::from(matches!(c, ')' | ']' | '}'));
                    last = Some(c);
                }
                continue;
            }
        };
        budget.check()?;
        let part = file.slice(start..at).bare();
        match found.last_mut() {
            Some(previous) if part.text().starts_with('=') && previous.is_open() => {
                (previous.part, previous.ending) = (previous.part.through(part), ending);
            }
            Some(previous) if part.is_empty() && ending == Ending::Semicolon => previous.ending = ending,
            _ if part.is_empty() => {}
            _ => found.push(Statement { part, ending, is_labelled: false }),
        }
        check_limit("number of lines", found.len(), budget.limits().terms).map_err(|error| part.blame(error))?;
        (start, depth, last, keeps_commas) = (at + c.len_utf8(), 0, None, None);
    }
    Ok(found)
}

fn is_between_digits(text: &str, comma: usize) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    text[..comma].ends_with(is_digit) && text[comma + 1..].starts_with(is_digit)
}

/// Whether a statement that starts so is itself a list.
fn has_own_commas(start: Part) -> bool {
    declaration(start).is_some() || first_word(start).0.text() == "simplex"
}

/// Where the bracket that starts `text` closes, if nothing follows it on its line, as in `{x^2 = 2, y = x}`.
fn end_of_list(text: &str) -> Option<usize> {
    let mut depth = 0i64;
    let end = text.bytes().position(|byte| {
        depth += i64::from(matches!(byte, b'[' | b'{')) - i64::from(matches!(byte, b']' | b'}'));
        depth == 0
    })?;
    let next = text[end + 1..].trim_start_matches(|c| is_blank(c) && c != '\n').chars().next();
    next.is_none_or(|c| matches!(c, '\n' | ';' | ':')).then_some(end)
}

impl Statement<'_> {
    /// Whether only a line's end closes it, so that the next line may be meant to go on with it.
    fn is_open(&self) -> bool {
        matches!(self.ending, Ending::Line | Ending::Row)
    }

    /// Whether it is a lone name with a comma after it.
    pub(super) fn is_listed_name(&self) -> bool {
        self.ending == Ending::Comma && names::is_name(self.part.text())
    }

    /// Refuses an equation that may be the rest of the equation before it. `is_surplus` says that the file has more
    /// equations than variables, as it does if one was cut in two.
    pub(super) fn check_apart_from(&self, previous: &Self, is_surplus: bool) -> Result<()> {
        let (text, earlier) = (self.part.text(), previous.part.text());
        let Some(sign) = text.chars().next().filter(|&c| c == '+' || is_minus(c)) else { return Ok(()) };
        let (has_sides, had_sides) = (text.contains('='), earlier.contains('='));
        if !previous.is_open() || self.is_labelled || has_sides && had_sides {
            return Ok(());
        }
        let is_laid_out_so = previous.ending == Ending::Row || self.part.indentation() > previous.part.indentation();
        let has_lesser_sign = text[sign.len_utf8()..].starts_with(is_blank)
            || has_sides != had_sides
            || earlier.len() >= LONG_LINE
            || matches!(self.ending, Ending::Semicolon | Ending::Comma);
        if sign == '+' || is_laid_out_so || is_surplus && has_lesser_sign || !text.contains(char::is_alphabetic) {
            let advice = "to continue an equation, end the line before with the sign; to start one, end it with `;`";
            return Err(self.part.error(format_args!("a line that starts with `{sign}` is ambiguous; {advice}")));
        }
        Ok(())
    }
}

/// Refuses what reads as equations but is more likely a heading, a count or a list's bullets.
pub(super) fn check_not_layout(equations: &[Statement]) -> Result<()> {
    let is_count = |text: &str| text != "0" && text.bytes().all(|byte| byte.is_ascii_digit());
    if let Some(count) = equations.iter().map(|equation| equation.part).find(|part| is_count(part.text())) {
        let advice = "leave out a count or a label (in a PHCpack file, end each polynomial with `;`)";
        return Err(count.error(format_args!("{} alone is ambiguous; {advice}", quoted(count.text()))));
    }
    for pair in equations.windows(2).filter(|pair| pair[0].is_listed_name()) {
        let (_, rest) = first_word(pair[1].part);
        if pair[0].part.shares_line_with(pair[1].part) && (rest.is_empty() || rest.text().starts_with('=')) {
            let advice = "declare variables as `vars x, y`, and write equations as `x = 0, y = 0`";
            return Err(pair[0].part.error(format_args!("a list of names is ambiguous; {advice}")));
        }
    }
    let has_bullet = |equation: &Statement| {
        let after = equation.part.text().strip_prefix(is_minus);
        equation.ending != Ending::Semicolon && !equation.is_labelled && after.is_some_and(|a| a.starts_with(is_blank))
    };
    if equations.len() > 1 && equations.iter().all(has_bullet) {
        let advice = "leave out the bullets of a list, and write a minus sign without a blank after it";
        return Err(equations[0].part.error(format_args!("a dash before every equation is ambiguous; {advice}")));
    }
    Ok(())
}
