//! The numbers and names that papers and lists put beside equations.
//!
//! `(2) x - y` and `2. x - y` are also products, and Mathematica prints its coefficients in the second way. So such a
//! mark is dropped only where the text shows it to be a label, kept where it shows a factor, and refused otherwise.

use super::scanner::{FILLER, is_blank, is_minus, quoted, starts_name};
use super::source::Part;
use crate::Result;

/// No label has more bytes.
const LONGEST: usize = 16;

const ROMAN: &[&str] = &["i", "ii", "iii", "iv", "vi", "I", "II", "III", "IV"];

/// `2`, `2.1` and `3.1.2`.
fn is_numeral(text: &str) -> bool {
    text.split('.').all(|piece| matches!(piece.len(), 1..=3) && piece.bytes().all(|byte| byte.is_ascii_digit()))
}

/// `b`, `2b` and `ii`.
fn is_lettered(text: &str) -> bool {
    ROMAN.contains(&text) || text.strip_suffix(['a', 'b', 'c', 'd']).is_some_and(|n| n.is_empty() || is_numeral(n))
}

/// `Eq. 2`, `eq2`, `A.1`, `2'` and `*`, which cannot be read as factors.
fn is_worded(text: &str) -> bool {
    let lower = text.to_ascii_lowercase();
    let number = ["equation", "eqn", "eq"].iter().find_map(|word| lower.strip_prefix(word));
    number.is_some_and(|number| number.is_empty() || is_numeral(number.trim_start_matches(['.', ' ', '_'])))
        || text.split_once('.').is_some_and(|(part, n)| matches!(part.as_bytes(), [b'A'..=b'Z']) && is_numeral(n))
        || text.strip_suffix(['\'', '′']).is_some_and(is_numeral)
        || matches!(text, "*" | "**")
}

/// Whether a gap is more than the one blank that stands between factors.
fn is_wide(gap: &str) -> bool {
    gap.contains('\t') || gap.chars().filter(|&c| c != FILLER).count() > 1
}

/// A statement without its label at the end, as in `x - y = 1   (2)`, and without a full stop. Empty if it is a label.
pub(super) fn without_trailing(statement: Part) -> Result<Part> {
    let text = statement.text();
    let opener = match text.as_bytes().last() {
        Some(b')') => b'(',
        Some(b']') => b'[',
        _ => return Ok(without_full_stop(statement)),
    };
    let Some(length) = text.bytes().rev().take(LONGEST).position(|byte| byte == opener) else { return Ok(statement) };
    let (before, label) = text.split_at(text.len() - 1 - length);
    let (inner, body) = (&label[1..label.len() - 1], statement.slice(0..before.len()));
    let gap = &before[body.text().len()..];
    let follows_operand = body.text().ends_with(|c: char| c.is_alphanumeric() || ")]}.,".contains(c));
    let is_apart = follows_operand && gap.contains(|c| c != FILLER);
    if body.is_empty() && (is_numeral(inner) || is_worded(inner)) {
        return Ok(body);
    }
    if !is_apart || !(is_numeral(inner) || is_worded(inner) || is_lettered(inner)) {
        return Ok(statement);
    }
    let is_times_zero =
        body.text().strip_suffix('0').is_some_and(|left| left.trim_end_matches(is_blank).ends_with('='));
    let is_no_factor = opener == b'[' || is_worded(inner) || body.text().ends_with([']', ',']);
    if is_no_factor || is_times_zero || is_numeral(inner) && is_wide(gap) {
        return Ok(without_full_stop(body.bare()));
    }
    let advice = format!("leave out the number of an equation, and write a factor as {}", quoted(&format!("*{label}")));
    Err(statement.skip(before.len()).error(format_args!("{} is ambiguous; {advice}", quoted(label))))
}

/// Maple's colon ends a statement too. A point after a digit is left to the number.
fn without_full_stop(statement: Part) -> Part {
    let text = statement.text();
    let is_stop = |body: &&str| !body.ends_with('.') && (text.ends_with(':') || !body.is_empty());
    text.strip_suffix(['.', ':']).filter(is_stop).map_or(statement, |body| statement.slice(0..body.len()))
}

/// A mark at the start of a statement that may be a label or a factor.
struct Mark<'a> {
    /// Its statement's place in the list.
    index: usize,
    spelling: Part<'a>,
    /// Without its parentheses or its point.
    value: &'a str,
    gap: &'a str,
    body: Part<'a>,
}

/// Removes the labels at the starts of a list of statements, as in `(1) x^2 + y^2 = 4` and `1. x^2 + y^2 = 4`.
pub(super) fn remove_leading(statements: &mut [Part]) -> Result<()> {
    for statement in statements.iter_mut() {
        *statement = without_certain_label(*statement);
    }
    let marks: Vec<Mark> = statements.iter().enumerate().filter_map(|(index, &part)| Mark::read(index, part)).collect();
    if marks.is_empty() {
        return Ok(());
    }
    let counts_up = marks.len() > 1 && marks.windows(2).all(|pair| pair[1].follows(&pair[0]));
    let is_house_style = statements.iter().any(|statement| has_marked_coefficient(statement.text()));
    let is_numbering = counts_up && marks[0].value == "1" && marks.iter().all(|mark| !mark.gap.is_empty());
    for mark in &marks {
        let is_harmless = mark.value == "1" && !counts_up && !mark.body.text().starts_with(is_minus);
        if is_numbering && !is_house_style || is_harmless {
            statements[mark.index] = mark.body;
        } else if counts_up && (is_numbering || !is_house_style) || !is_house_style && mark.looks_like_label() {
            let advice = format!("write a factor as {}", quoted(&format!("{}*", mark.value)));
            let shown = quoted(mark.spelling.text());
            return Err(mark.spelling.error(format_args!("{shown} is ambiguous; leave out a label, and {advice}")));
        }
    }
    Ok(())
}

/// Drops `1)`, `1:`, `[1]`, `a.`, `eq1:`, `(A.1)` or a bullet, none of which can start a polynomial.
fn without_certain_label(statement: Part) -> Part {
    let text = statement.text();
    if let Some(body) = text.strip_prefix(['•', '◦', '▪', '‣']) {
        return statement.skip(text.len() - body.len());
    }
    let is_closer = |byte: &u8| matches!(byte, b')' | b']' | b':');
    let Some(end) = text.bytes().take(LONGEST).position(|byte| is_closer(&byte)) else { return statement };
    let (head, body) = (&text[..end], statement.skip(end + 1));
    let is_label = match (head.as_bytes().first(), text.as_bytes()[end]) {
        (Some(b'('), b')') => is_worded(&head[1..]) || is_numeral(&head[1..]) && body.text().starts_with(':'),
        (Some(b'['), b']') => is_numeral(&head[1..]),
        (_, b')') => is_numeral(head) || is_lettered(head) || is_worded(head),
        (_, b':') => (is_numeral(head) || is_worded(head.trim_end())) && !body.text().starts_with('='),
        _ => false,
    };
    if is_label { body.skip(usize::from(body.text().starts_with(':'))) } else { statement }
}

impl<'a> Mark<'a> {
    /// Reads `(2)`, `(2b)`, `2.` before a blank, or `2` before a tab, if an operand or a minus sign comes next.
    fn read(index: usize, statement: Part<'a>) -> Option<Self> {
        let text = statement.text();
        let (value, length) = if let Some(inner) = text.strip_prefix('(') {
            let value = &inner[..inner.bytes().take(LONGEST).position(|byte| byte == b')')?];
            (value, value.len() + "()".len())
        } else {
            let (value, after) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
            let has_point = after.strip_prefix('.').is_some_and(|rest| rest.starts_with(is_blank));
            (has_point || after.starts_with('\t')).then_some((value, value.len() + usize::from(has_point)))?
        };
        let body = statement.skip(length);
        let gap = &text[length..text.len() - body.text().len()];
        let has_operand = body.text().starts_with(|c| starts_operand(c) || is_minus(c));
        ((is_numeral(value) || is_lettered(value)) && has_operand).then(|| Self {
            index,
            spelling: statement.slice(0..length),
            value,
            gap,
            body,
        })
    }

    /// Whether this is the next number after `earlier`, as 2 is after 1 and 3.2 after 3.1.
    fn follows(&self, earlier: &Self) -> bool {
        let split = |value: &'a str| {
            let (section, number) = value.rsplit_once('.').unwrap_or(("", value));
            number.parse::<u32>().ok().map(|number| (section, number))
        };
        split(earlier.value)
            .is_some_and(|(section, number)| section != "0" && split(self.value) == Some((section, number + 1)))
    }

    /// `(2)x`, `(0.5) x` and `(3) - x` are arithmetic, unless other marks count with them.
    fn looks_like_label(&self) -> bool {
        let subtracts = self.body.text().strip_prefix(is_minus).is_some_and(|rest| rest.starts_with(is_blank));
        is_wide(self.gap) || !self.gap.is_empty() && !subtracts && !self.value.contains('.')
    }
}

fn starts_operand(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || c == '(' || c == '\\'
}

/// Whether a coefficient inside the statement is written `3. y` or `(3) y`, so that one at its start is no surprise.
fn has_marked_coefficient(text: &str) -> bool {
    let ends_mark = |&(at, closer): &(usize, &str)| {
        let before = text[..at].trim_end_matches(|c: char| c.is_ascii_digit());
        let opened = if closer == ")" { before.trim_end_matches('-').strip_suffix('(') } else { Some(before) };
        let follows_sign = |left: &str| left.trim_end_matches(is_blank).ends_with(|c| c == '+' || is_minus(c));
        before.len() < at && opened.is_some_and(follows_sign)
    };
    let precedes_name = |(at, _): (usize, &str)| text[at + 1..].trim_start_matches(is_blank).starts_with(starts_name);
    text.match_indices(['.', ')']).filter(ends_mark).any(precedes_name)
}
