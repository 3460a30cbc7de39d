//! Rewrites two spellings of other languages that would otherwise read as products: the indexed variable `x(1)` or
//! `x[1]` becomes `x1`, and Fortran's `1.5D-3` becomes `1.5e-3`.
//!
//! The product needs `x` or `D` to be a variable. So each is rewritten only if that name is not declared and stands
//! nowhere else in the text. What is left alone is judged later. No character moves to another column.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::hints::is_function;
use super::scanner::{FILLER, Scanner, Token, continues_name, has_fortran_exponent, index_after};
use crate::Result;
use crate::context::Budget;

/// A name with an index, such as `x(1)`.
struct Indexed<'a> {
    place: Range<usize>,
    stem: &'a str,
    index: &'a str,
}

pub(super) fn respelled<'a>(text: &'a str, declared: &[&str], budget: &Budget) -> Result<Cow<'a, str>> {
    if !text.as_bytes().windows(3).any(may_need_it) {
        return Ok(Cow::Borrowed(text));
    }
    let mut plain_names: FxHashSet<&str> = declared.iter().copied().collect();
    let (mut indexed, mut exponents, mut scanner) = (Vec::new(), Vec::new(), Scanner::new(text, 0..text.len()));
    loop {
        budget.check()?;
        budget.reserve(((indexed.len() + exponents.len()) * size_of::<Indexed>()) as f64, "reading the text")?;
        match scanner.next() {
            Token::End => break,
            Token::Number(_) if is_fortran_number(scanner.spelling(), scanner.rest()) => {
                scanner.next();
                exponents.push((scanner.start, scanner.spelling()));
            }
            Token::Name(stem) => match index_after(scanner.rest()) {
                Some((index, length)) if takes_index(stem, &scanner.rest()[length..]) => {
                    indexed.push(Indexed { place: scanner.start..scanner.end + length, stem, index });
                }
                _ => drop(plain_names.insert(stem)),
            },
            _ => {}
        }
    }
    // Lists count from 0 or 1, so a lone `x(2)` could as well be a product.
    let is_list = indexed.iter().any(|name| matches!(name.index, "0" | "1"));
    let mut edits: Vec<(Range<usize>, String)> = Vec::new();
    for Indexed { place, stem, index } in indexed {
        let name = format!("{stem}{index}");
        if !plain_names.contains(stem) && (is_list || plain_names.contains(name.as_str())) {
            edits.push((place, name));
        }
    }
    let exponents = exponents.into_iter().filter(|(_, name)| !plain_names.contains(name));
    edits.extend(exponents.map(|(at, _)| (at..at + 1, "e".into())));
    Ok(Cow::Owned(edited(text, edits)))
}

/// A quick test that most texts fail.
fn may_need_it(three: &[u8]) -> bool {
    match *three {
        [before, b'(' | b'[', b'0'..=b'9' | b' '] => before.is_ascii_alphabetic() || !before.is_ascii(),
        [b'0'..=b'9' | b'.', b'd' | b'D', _] => true,
        _ => false,
    }
}

/// `2d-3` is likely a product, but nobody writes a coefficient of 1, and Fortran's numbers mostly have a point.
fn is_fortran_number(mantissa: &str, after: &str) -> bool {
    has_fortran_exponent(after) && !mantissa.contains(['e', 'E', '^']) && (mantissa.contains('.') || mantissa == "1")
}

fn takes_index(stem: &str, after: &str) -> bool {
    stem.ends_with(char::is_alphabetic)
        && !is_function(stem)
        && index_after(after).is_none()
        && !after.starts_with(|c: char| continues_name(c) && !c.is_alphabetic())
}

fn edited(text: &str, mut edits: Vec<(Range<usize>, String)>) -> String {
    edits.sort_by_key(|(place, _)| place.start);
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for (place, spelling) in edits {
        result.extend([&text[copied..place.start], &spelling]);
        copied = place.end;
        result.extend(text[place].chars().skip(spelling.chars().count()).map(|_| FILLER));
    }
    result + &text[copied..]
}
