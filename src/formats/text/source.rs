//! Parts of a file's text, which keep their places for messages.

use std::fmt::Display;
use std::ops::Range;

use rug::Rational;

use super::divisors::Divisors;
use super::names::Variables;
use super::parser::Parser;
use super::scanner::{Scanner, Token, arguments_after, is_blank, located, quoted, syntax_error};
use super::{expand, hints};
use crate::context::Budget;
use crate::{Error, Polynomial, Result};

#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    whole: &'a str,
    start: usize,
    end: usize,
}

impl<'a> Part<'a> {
    pub(super) fn new(whole: &'a str) -> Self {
        Self { whole, start: 0, end: whole.len() }
    }

    pub(super) fn text(self) -> &'a str {
        &self.whole[self.start..self.end]
    }

    /// The text from the start of this part to the end of the file.
    pub(super) fn text_to_end(self) -> &'a str {
        &self.whole[self.start..]
    }

    pub(super) fn scanner(self) -> Scanner<'a> {
        Scanner::new(self.whole, self.start..self.end)
    }

    /// The latest token of a scanner of the same file.
    pub(super) fn at_token(self, scanner: &Scanner) -> Self {
        Self { start: scanner.start, end: scanner.end, ..self }
    }

    /// From the start of this part to the end of a later one.
    pub(super) fn through(self, later: Self) -> Self {
        Self { end: later.end, ..self }
    }

    /// Whether no line ends between this part and a later one.
    pub(super) fn shares_line_with(self, later: Self) -> bool {
        !self.whole[self.end..later.start].contains('\n')
    }

    /// Whether just a comma stands between this part and a later one on its line.
    pub(super) fn is_listed_before(self, later: Self) -> bool {
        self.whole[self.end..later.start].trim_matches(|c| is_blank(c) && c != '\n') == ","
    }

    /// The width of the blanks that start this part's first line.
    pub(super) fn indentation(self) -> usize {
        const TAB_WIDTH: usize = 8;
        let line = self.whole[..self.start].rsplit('\n').next().unwrap_or_default();
        line.chars().take_while(|&c| is_blank(c)).map(|c| if c == '\t' { TAB_WIDTH } else { 1 }).sum()
    }

    /// The first comma that may be a decimal one.
    pub(super) fn comma_between_digits(self) -> Option<Self> {
        let mut triples = self.text().as_bytes().windows(3);
        triples.position(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9'])).map(|at| self.skip(at + 1))
    }

    pub(super) fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// A range of this part's own bytes, without blanks at its ends.
    pub(super) fn slice(self, range: Range<usize>) -> Self {
        let text = &self.text()[range.clone()];
        let start = self.start + range.end - text.trim_start_matches(is_blank).len();
        Self { start, end: start + text.trim_matches(is_blank).len(), ..self }
    }

    pub(super) fn skip(self, bytes: usize) -> Self {
        self.slice(bytes..self.text().len())
    }

    /// Without commas and semicolons at the end.
    pub(super) fn bare(self) -> Self {
        self.slice(0..self.text().trim_end_matches(|c| is_blank(c) || c == ',' || c == ';').len())
    }

    /// What comes before the first `separator`, and what comes after.
    pub(super) fn split_once(self, separator: char) -> Option<(Self, Self)> {
        self.text().find(separator).map(|at| (self.slice(0..at), self.skip(at + separator.len_utf8())))
    }

    /// The pieces between separators, empty ones included.
    pub(super) fn split(self, separator: impl Fn(char) -> bool + 'a) -> impl Iterator<Item = Self> + 'a {
        let base = self.text().as_ptr() as usize;
        self.text().split(separator).map(move |piece| {
            let at = piece.as_ptr() as usize - base;
            self.slice(at..at + piece.len())
        })
    }

    pub(super) fn error(self, message: impl Display) -> Error {
        syntax_error(self.whole, self.start, message)
    }

    /// Places an error here.
    pub(super) fn blame(self, error: Error) -> Error {
        located(error, self.whole, self.start)
    }

    /// Refuses `f(x) = ...`, which reads as a product on the left.
    pub(super) fn check_not_definition(self) -> Result<()> {
        let mut scanner = self.scanner();
        let Token::Name(name) = scanner.next() else { return Ok(()) };
        let list = scanner.rest().trim_start_matches(is_blank);
        let Some(length) = arguments_after(list) else { return Ok(()) };
        if !list[length..].trim_start_matches(is_blank).starts_with(['=', ':']) {
            return Ok(());
        }
        if hints::is_function(name) {
            return Err(self.error(hints::for_function(name)));
        }
        let [head, product] = ["", "*"].map(|joint| quoted(&format!("{name}{joint}{} =", &list[..length])));
        let advice = format!("to find the zeros of a function leave it out, and for a product write {product}");
        Err(self.error(format_args!("{head} is ambiguous; {advice}")))
    }

    pub(super) fn polynomial(self, variables: &Variables, divisors: Divisors, budget: &Budget) -> Result<Polynomial> {
        Parser::new(self.scanner(), variables, divisors, budget).polynomial()
    }

    pub(super) fn number(self, budget: &Budget) -> Result<Rational> {
        self.polynomial(&Variables::default(), Divisors::Refuse, budget)?.coefficient(&[])
    }

    /// A list of distinct names, with commas or blanks between them.
    pub(super) fn names(self, budget: &Budget) -> Result<Vec<&'a str>> {
        let limit = budget.limits().variables;
        let list = self.split(|c| c == ',' || is_blank(c)).filter(|name| !name.is_empty());
        let list: Vec<&str> = list.map(Self::text).take(limit.saturating_add(1)).collect();
        expand::check_limit("number of variables", list.len(), limit).map_err(|error| self.blame(error))?;
        Variables::new(&list).map_err(|error| self.blame(error))?;
        Ok(list)
    }
}
