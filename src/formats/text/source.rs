//! Parts of a file's text, which keep their places for messages.

use std::fmt::Display;
use std::ops::Range;

use rug::Rational;

use super::parser::Parser;
use super::scanner::{Scanner, Token, is_blank, located, syntax_error};
use super::{expand, names};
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

    pub(super) fn polynomial(self, names: &[&str], budget: &Budget) -> Result<Polynomial> {
        Parser::new(self.whole, self.start..self.end, names, budget).polynomial()
    }

    pub(super) fn number(self, budget: &Budget) -> Result<Rational> {
        self.polynomial(&[], budget)?.coefficient(&[])
    }

    /// A list of distinct names, with commas or blanks between them.
    pub(super) fn names(self, budget: &Budget) -> Result<Vec<&'a str>> {
        let limit = budget.limits().variables;
        let list = self.split(|c| c == ',' || is_blank(c)).filter(|name| !name.is_empty());
        let list: Vec<&str> = list.map(Self::text).take(limit.saturating_add(1)).collect();
        let check = || expand::check_limit("number of variables", list.len(), limit).and_then(|()| names::check(&list));
        check().map_err(|error| self.blame(error)).map(|()| list)
    }

    /// Adds the names that occur here and are not yet in `found`.
    pub(super) fn gather_names(self, found: &mut Vec<Self>, budget: &Budget) -> Result<()> {
        let mut scanner = Scanner::new(self.whole, self.start..self.end);
        loop {
            match scanner.next() {
                Token::End => return Ok(()),
                Token::Name(name) if found.iter().all(|known| known.text() != name) => {
                    let part = Self { start: scanner.start, end: scanner.end, ..self };
                    found.push(part);
                    expand::check_limit("number of variables", found.len(), budget.limits().variables)
                        .map_err(|error| part.blame(error))?;
                }
                _ => budget.check()?,
            }
        }
    }
}
