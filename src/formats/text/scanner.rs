//! Splits text into tokens, and turns byte offsets into lines and columns.

use std::fmt::Display;
use std::ops::Range;

use crate::{Error, ErrorKind};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A blank of no width. It stands where characters were removed, so that those after it keep their columns.
pub(super) const FILLER: char = '\u{2060}';
/// A blank that stands for a mark that continues its line. Unicode reserves it for a program's own use.
pub(super) const CONTINUATION: char = '\u{fdd0}';
/// A blank that stands for LaTeX's `\\`. It ends a line for the reader without counting as one in messages.
pub(super) const ROW_END: char = '\u{2028}';

/// No index or list of a function's arguments that is looked for has more bytes.
const LONGEST_ARGUMENTS: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Number(Decimal<'a>),
    Name(&'a str),
    /// An exponent in raised characters, saturated.
    Superscript(i64),
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Open,
    Close,
    Equals,
    /// LaTeX's `\frac`.
    Fraction,
    Other(char),
    End,
}

/// The digits of `whole.fraction`, times ten to the `exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Decimal<'a> {
    pub(super) whole: &'a str,
    pub(super) fraction: &'a str,
    /// Saturated.
    pub(super) exponent: i64,
}

/// Reads one part of a text. Offsets are those of the whole text.
#[derive(Clone)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    /// Where the latest token starts.
    pub(super) start: usize,
    /// Where it ends.
    pub(super) end: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, part: Range<usize>) -> Self {
        Self { text: &text[..part.end], start: part.start, end: part.start }
    }

    pub(super) fn text(&self) -> &'a str {
        self.text
    }

    /// The latest token as it was written.
    pub(super) fn spelling(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    pub(super) fn next(&mut self) -> Token<'a> {
        self.take_while(is_blank);
        self.start = self.end;
        let mut ahead = self.rest().chars();
        let Some(first) = ahead.next() else { return Token::End };
        if first.is_ascii_digit() || first == '.' && ahead.next().is_some_and(|c| c.is_ascii_digit()) {
            return Token::Number(self.decimal());
        }
        if starts_name(first) {
            return Token::Name(self.take_while(continues_name));
        }
        if let Some(exponent) = self.superscript() {
            return Token::Superscript(exponent);
        }
        self.end += first.len_utf8();
        match first {
            '+' => Token::Plus,
            '*' if self.take(|c| c == '*') => Token::Power,
            '*' | '×' | '·' | '⋅' | '∗' | '∙' | '\u{2062}' => Token::Times,
            '/' | '÷' | '⁄' | '∕' => Token::Divide,
            '^' | 'ˆ' => Token::Power,
            // MATLAB's operators on each element.
            '.' if self.take(|c| c == '*') => Token::Times,
            '.' if self.take(|c| c == '/') => Token::Divide,
            '.' if self.take(|c| c == '^') => Token::Power,
            '(' | '{' => Token::Open,
            ')' | '}' => Token::Close,
            '\\' if ["frac", "dfrac", "tfrac"].contains(&self.take_while(|c| c.is_ascii_alphabetic())) => {
                Token::Fraction
            }
            '=' => {
                self.take(|c| c == '=');
                Token::Equals
            }
            c if is_minus(c) => Token::Minus,
            c => Token::Other(c),
        }
    }

    fn decimal(&mut self) -> Decimal<'a> {
        let whole = self.digits();
        let fraction = if self.take(|c| c == '.') { self.digits() } else { "" };
        let (mantissa_end, mut exponent) = (self.end, 0);
        // Mathematica writes `1.5*^-3`.
        if self.take(|c| c == 'e' || c == 'E') || self.take_text("*^") {
            let negative = !self.take(|c| c == '+') && self.take(is_minus);
            match self.digits() {
                "" => self.end = mantissa_end,
                digits => exponent = signed(negative, digits.bytes().map(|digit| usize::from(digit - b'0'))),
            }
        }
        Decimal { whole, fraction, exponent }
    }

    fn superscript(&mut self) -> Option<i64> {
        if self.text.as_bytes()[self.end].is_ascii() {
            return None;
        }
        let negative = !self.take(|c| c == '⁺') && self.take(|c| c == '⁻');
        let digits = self.take_while(|c| SUPERSCRIPTS.contains(&c));
        if digits.is_empty() {
            self.end = self.start;
            return None;
        }
        Some(signed(negative, digits.chars().filter_map(|c| SUPERSCRIPTS.iter().position(|&digit| digit == c))))
    }

    /// What follows the latest token.
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.end..]
    }

    fn digits(&mut self) -> &'a str {
        let (rest, length) = (self.rest(), self.rest().bytes().take_while(u8::is_ascii_digit).count());
        self.end += length;
        &rest[..length]
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> bool {
        self.rest().chars().next().filter(|&c| wanted(c)).map(|c| self.end += c.len_utf8()).is_some()
    }

    fn take_text(&mut self, wanted: &str) -> bool {
        self.rest().starts_with(wanted).then(|| self.end += wanted.len()).is_some()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let from = self.end;
        while self.take(&wanted) {}
        &self.text[from..self.end]
    }

    /// A syntax error at the latest token.
    pub(super) fn error(&self, message: impl Display) -> Error {
        syntax_error(self.text, self.start, message)
    }
}

/// Saturates far above every limit, and far enough below overflow that a length can be added.
fn signed(negative: bool, digits: impl Iterator<Item = usize>) -> i64 {
    let magnitude = digits.fold(0, |value: i64, digit| (value * 10 + digit as i64).min(1 << 59));
    if negative { -magnitude } else { magnitude }
}

/// White space, with the invisible marks that editors and web pages leave behind.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | FILLER | CONTINUATION)
}

pub(super) fn is_minus(c: char) -> bool {
    matches!(c, '-' | '−' | '‐' | '‑' | '‒' | '–' | '—' | '－')
}

pub(super) fn starts_name(c: char) -> bool {
    // Text copied from a PDF has a circumflex that Unicode counts as a letter.
    c.is_alphabetic() && c != 'ˆ' || c == '_'
}

pub(super) fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c)
}

/// What stands in the brackets that `text` starts with, if they close soon, and the length with the brackets.
fn enclosed(text: &str) -> Option<(&str, usize)> {
    let closer = match text.as_bytes().first()? {
        b'(' => b')',
        b'[' => b']',
        _ => return None,
    };
    let end = text.bytes().take(LONGEST_ARGUMENTS).position(|byte| byte == closer)?;
    Some((text[1..end].trim_matches(' '), end + 1))
}

/// If `text` starts with an index such as `(1)` or `[1]`, its digits and its whole length.
pub(super) fn index_after(text: &str) -> Option<(&str, usize)> {
    enclosed(text).filter(|(index, _)| !index.is_empty() && index.bytes().all(|byte| byte.is_ascii_digit()))
}

/// If `text` starts with names in brackets, such as `(x)` or `(x, y)`, their length with the brackets.
pub(super) fn arguments_after(text: &str) -> Option<usize> {
    let (list, length) = enclosed(text)?;
    list.split(',').all(|name| super::names::is_name(name.trim_matches(' '))).then_some(length)
}

/// Whether `text` starts with the likes of `D-3` or `d0`, and the term can end there.
pub(super) fn has_fortran_exponent(text: &str) -> bool {
    let Some(signed) = text.strip_prefix(['d', 'D']) else { return false };
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    after.len() < digits.len() && !after.starts_with(|c| continues_name(c) || c == '.' || c == '^')
}

/// A piece of the input in quotes, short and free of control characters, for a message.
pub(crate) fn quoted(piece: &str) -> String {
    let mut shown = String::new();
    for c in piece.chars().filter(|&c| c != FILLER).take(40) {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    format!("`{shown}{}`", if piece.chars().nth(40).is_some() { "..." } else { "" })
}

pub(crate) fn syntax_error(text: &str, offset: usize, message: impl Display) -> Error {
    located(Error::new(ErrorKind::Syntax, message), text, offset)
}

/// Adds the line and column of `offset` to an error that the text caused and that has no position yet.
pub(super) fn located(error: Error, text: &str, offset: usize) -> Error {
    if error.position().is_some() || matches!(error.kind(), ErrorKind::TimeLimit | ErrorKind::Cancelled) {
        return error;
    }
    let before = &text[..offset];
    let line = before.rsplit('\n').next().unwrap_or(before);
    error.at(before.matches('\n').count() + 1, line.chars().filter(|&c| c != '\u{feff}').count() + 1)
}
