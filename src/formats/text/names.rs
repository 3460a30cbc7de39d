//! The names of variables.

use rustc_hash::FxHashMap;

use super::hints;
use super::scanner::{continues_name, quoted, starts_name};
use crate::{Error, Result};

/// Among so few names, comparing with each is quicker than hashing.
const FEW_NAMES: usize = 8;

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

/// Splits `x12` into `x` and `12`.
pub(super) fn stem_and_index(name: &str) -> (&str, &str) {
    name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

/// Distinct names that can each be written in a polynomial.
#[derive(Default)]
pub(super) struct Variables<'a> {
    names: &'a [&'a str],
    /// Empty if the names are few.
    places: FxHashMap<&'a str, usize>,
}

impl<'a> Variables<'a> {
    pub(super) fn new(names: &'a [&'a str]) -> Result<Self> {
        let is_hashed = names.len() > FEW_NAMES;
        let mut places = FxHashMap::default();
        places.reserve(if is_hashed { names.len() } else { 0 });
        for (place, &name) in names.iter().enumerate() {
            if !is_name(name) {
                let rule = "a name is a letter followed by letters, digits and underscores";
                return Err(Error::invalid(format_args!("{} cannot name a variable; {rule}", quoted(name))));
            }
            if if is_hashed { places.insert(name, place).is_some() } else { names[..place].contains(&name) } {
                return Err(Error::invalid(format_args!("the variable {} is named twice", quoted(name))));
            }
        }
        Ok(Self { names, places })
    }

    pub(super) fn len(&self) -> usize {
        self.names.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    #[inline]
    pub(super) fn position(&self, name: &str) -> Option<usize> {
        match self.places.is_empty() {
            true => self.names.iter().position(|known| *known == name),
            false => self.places.get(name).copied(),
        }
    }

    /// Says what is wrong with a name that is not one of these.
    pub(super) fn explain_unknown(&self, name: &str, is_called: bool) -> String {
        let (shown, is_known) = (quoted(name), |piece: &str| self.position(piece).is_some());
        let product = factors(name).filter(|pieces| pieces.iter().all(|piece| is_known(piece)));
        if let Some(hint) = hints::for_reserved(name) {
            hint
        } else if let Some(pieces) = product {
            format!("unknown variable {shown}; for a product write {}", quoted(&pieces.join("*")))
        } else if is_called {
            hints::for_function(name)
        } else if let Some(hint) = hints::for_constant(name) {
            format!("unknown variable {shown}; {hint}")
        } else if self.is_empty() {
            format!("expected a number, found {shown}")
        } else if letter_pieces(name).iter().all(|piece| is_known(stem_and_index(piece).0)) {
            format!("unknown variable {shown}; for a power write {}", quoted(&as_powers(name)))
        } else {
            format!("unknown variable {shown}; the variables are {}", quoted(&self.names.join(", ")))
        }
    }
}

/// Cuts a name before each letter, as `x1y` into `x1` and `y`.
fn letter_pieces(name: &str) -> Vec<&str> {
    let inner = name.match_indices(char::is_alphabetic).map(|(at, _)| at).filter(|&at| at > 0);
    let cuts: Vec<usize> = [0].into_iter().chain(inner).chain([name.len()]).collect();
    cuts.windows(2).map(|cut| &name[cut[0]..cut[1]]).collect()
}

/// The factors that a name has if it is a product without its signs.
pub(super) fn factors(name: &str) -> Option<Vec<&str>> {
    Some(letter_pieces(name)).filter(|pieces| pieces.len() > 1 && name.starts_with(char::is_alphabetic))
}

/// What a name means to Singular: `x2y` is `x^2*y`.
pub(super) fn as_powers(name: &str) -> String {
    let power = |piece| match stem_and_index(piece) {
        (stem, "") => stem.to_owned(),
        (stem, exponent) => format!("{stem}^{exponent}"),
    };
    letter_pieces(name).into_iter().map(power).collect::<Vec<_>>().join("*")
}
