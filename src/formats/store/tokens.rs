//! The envelope of a saved value, and the words, numbers and polynomials inside it.

use std::fmt::{Display, Write};
use std::str::SplitAsciiWhitespace;

use rug::{Integer, Rational};

use crate::context::Budget;
use crate::formats::text::{check_limit, quoted, syntax_error};
use crate::poly::{Exponents, MPoly, UPoly};
use crate::rur::Parametrization;
use crate::{Error, Polynomial, Result};

const VERSION: &str = "1";

/// FNV-1a over the words, each followed by one space, so that line ends and indentation do not matter.
fn checksum(text: &str) -> String {
    let bytes = text.split_ascii_whitespace().flat_map(|word| word.bytes().chain([b' ']));
    format!(
        "{:016x}",
        bytes.fold(0xcbf2_9ce4_8422_2325u64, |hash, b| (hash ^ u64::from(b)).wrapping_mul(0x100_0000_01b3))
    )
}

pub(super) struct Writer(String);

impl Writer {
    pub(super) fn new(kind: &str) -> Self {
        Self(format!("zeroset {VERSION} {kind}"))
    }

    /// Starts a line with a keyword.
    pub(super) fn line(&mut self, keyword: &str) -> &mut Self {
        self.0.extend(["\n", keyword]);
        self
    }

    pub(super) fn word(&mut self, word: impl Display) -> &mut Self {
        write!(self.0, " {word}").expect("a string accepts any text");
        self
    }

    /// The number of items, and then the items.
    pub(super) fn list(&mut self, items: &[impl Display]) -> &mut Self {
        items.iter().fold(self.word(items.len()), Self::word)
    }

    pub(super) fn polynomial(&mut self, poly: &MPoly) {
        self.line("polynomial").word(poly.len());
        for (powers, c) in poly.terms() {
            powers.iter().fold(self.word(c), Self::word);
        }
    }

    pub(super) fn parametrization(&mut self, points: &Parametrization) {
        self.line("h").list(points.h.coefficients()).line("denominator").list(points.denominator.coefficients());
        for numerator in &points.numerators {
            self.line("numerator").list(numerator.coefficients());
        }
    }

    pub(super) fn finish(mut self) -> String {
        self.line("end");
        let sum = checksum(&self.0);
        self.0 + " " + &sum + "\n"
    }
}

pub(super) struct Reader<'a> {
    text: &'a str,
    words: SplitAsciiWhitespace<'a>,
    /// Where the latest word starts.
    offset: usize,
    pub(super) budget: &'a Budget<'a>,
}

impl<'a> Reader<'a> {
    /// Checks the header and the checksum.
    pub(super) fn open(text: &'a str, kind: &str, budget: &'a Budget<'a>) -> Result<Self> {
        check_limit("size of the text in bytes", text.len(), budget.limits().file_size)?;
        let text = text.trim_start_matches('\u{feff}').trim_ascii_end();
        let (body, sum) = text.rsplit_once(|c: char| c.is_ascii_whitespace()).unwrap_or((text, ""));
        let mut reader = Self { text, words: body.split_ascii_whitespace(), offset: 0, budget };
        if reader.word().ok() != Some("zeroset") {
            return Err(reader.error("this is not a saved value, which starts with `zeroset`"));
        }
        let version = reader.word()?;
        if version != VERSION {
            return Err(
                reader.error(format_args!("the format version is {}; this release reads {VERSION}", quoted(version)))
            );
        }
        if sum != checksum(body) {
            return Err(syntax_error(
                text,
                text.len() - sum.len(),
                "the checksum does not match: the text is damaged or cut short",
            ));
        }
        reader.expect(kind).map(|()| reader)
    }

    pub(super) fn finish(&mut self) -> Result<()> {
        self.expect("end")?;
        self.word().map_or(Ok(()), |_| Err(self.error("there is more after `end`")))
    }

    pub(super) fn error(&self, message: impl Display) -> Error {
        syntax_error(self.text, self.offset, message)
    }

    pub(super) fn require(&self, condition: bool, otherwise: &str) -> Result<()> {
        if condition { Ok(()) } else { Err(self.error(otherwise)) }
    }

    pub(super) fn word(&mut self) -> Result<&'a str> {
        self.budget.progress("loading", self.offset, self.text.len())?;
        let word = self.words.next().ok_or_else(|| self.error("the text ends too soon"))?;
        self.offset = word.as_ptr() as usize - self.text.as_ptr() as usize;
        Ok(word)
    }

    pub(super) fn unexpected(&self, wanted: &str, found: &str) -> Error {
        self.error(format_args!("expected {wanted}, found {}", quoted(found)))
    }

    pub(super) fn expect(&mut self, keyword: &str) -> Result<()> {
        self.word().and_then(|word| if word == keyword { Ok(()) } else { Err(self.unexpected(&quoted(keyword), word)) })
    }

    /// The index of the next word among the choices.
    pub(super) fn choice(&mut self, choices: &[&str]) -> Result<usize> {
        let word = self.word()?;
        choices.iter().position(|choice| *choice == word).ok_or_else(|| self.unexpected(&choices.join(" or "), word))
    }

    pub(super) fn count(&mut self) -> Result<u32> {
        self.word().and_then(|word| word.parse().map_err(|_| self.unexpected("a count", word)))
    }

    pub(super) fn dimension(&mut self) -> Result<usize> {
        let dimension = self.count()? as usize;
        check_limit("number of variables", dimension, self.budget.limits().variables).map(|()| dimension)
    }

    pub(super) fn integer(&mut self) -> Result<Integer> {
        self.word().and_then(|word| word.parse().map_err(|_| self.unexpected("an integer", word)))
    }

    pub(super) fn rational(&mut self) -> Result<Rational> {
        self.word().and_then(|word| word.parse().map_err(|_| self.unexpected("a fraction", word)))
    }

    /// Reads `count` items. Room grows with what is read, so a false count allocates nothing.
    pub(super) fn repeat<T>(&mut self, count: usize, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..count).map(|_| read(self)).collect()
    }

    pub(super) fn list<T>(&mut self, read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.count().and_then(|count| self.repeat(count as usize, read))
    }

    pub(super) fn polynomial(&mut self, vars: usize) -> Result<Polynomial> {
        self.expect("polynomial")?;
        let term = |reader: &mut Self| {
            let c = reader.integer()?;
            Ok((Exponents::from_vec(reader.repeat(vars, Self::count)?), c))
        };
        Polynomial::from_terms(vars, self.list(term)?)?.within(self.budget.limits())
    }

    fn dense(&mut self, keyword: &str) -> Result<UPoly> {
        self.expect(keyword)?;
        self.list(Self::integer).map(UPoly::new)
    }

    pub(super) fn parametrization(&mut self, vars: usize) -> Result<Parametrization> {
        let (h, denominator) = (self.dense("h")?, self.dense("denominator")?);
        self.require(h.degree() > 0 && h.square_free(self.budget)? == h, "h is not primitive and square-free")?;
        self.require(h.gcd(&denominator, self.budget)?.degree() == 0, "the denominator vanishes at a root of h")?;
        Ok(Parametrization { h, denominator, numerators: self.repeat(vars, |reader| reader.dense("numerator"))? })
    }
}
