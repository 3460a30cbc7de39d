//! The names of variables.

use rustc_hash::FxHashSet;

use super::scanner::{continues_name, quoted, starts_name};
use crate::{Error, Result};

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

/// Fails unless each name can be written in a polynomial, and means one variable.
pub(super) fn check(names: &[&str]) -> Result<()> {
    let mut seen = FxHashSet::default();
    for name in names {
        if !is_name(name) {
            let rule = "a name is a letter followed by letters, digits and underscores";
            return Err(Error::invalid(format_args!("{} cannot name a variable; {rule}", quoted(name))));
        }
        if !seen.insert(name) {
            return Err(Error::invalid(format_args!("the variable {} is named twice", quoted(name))));
        }
    }
    Ok(())
}

/// Says what is wrong with a name that is not among `names`.
pub(super) fn explain_unknown(name: &str, is_called: bool, names: &[&str]) -> String {
    let shown = quoted(name);
    if is_not_finite(name) {
        format!("{shown} is not a finite number")
    } else if names.is_empty() {
        format!("expected a number, found {shown}")
    } else if let Some(factors) = factors(name, |piece| names.contains(&piece)) {
        format!("unknown variable {shown}; for a product write {}", quoted(&factors.join("*")))
    } else if is_called {
        format!("{shown} is not a variable, and a polynomial has no functions")
    } else {
        format!("unknown variable {shown}; the variables are {}", quoted(&names.join(", ")))
    }
}

/// Why a name that no line declares might not be one variable.
pub(super) fn doubt_undeclared(name: &str) -> Option<String> {
    const GREEK: &str =
        "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu rho sigma tau phi chi psi omega";
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    if is_not_finite(name) {
        return Some(explain_unknown(name, false, &[]));
    }
    let product = factors(name, |_| !name.contains('_') && !GREEK.split(' ').any(|letter| letter == stem))?.join("*");
    Some(format!(
        "{} is ambiguous; for a product write {}, or declare it in a `vars` line",
        quoted(name),
        quoted(&product)
    ))
}

fn is_not_finite(name: &str) -> bool {
    ["nan", "inf", "infinity"].iter().any(|word| name.eq_ignore_ascii_case(word))
}

/// Cuts a name before each letter, as `x1y` into `x1` and `y`, if that gives several pieces and all are accepted.
fn factors(name: &str, accept: impl Fn(&str) -> bool) -> Option<Vec<&str>> {
    let cuts: Vec<usize> = name.match_indices(char::is_alphabetic).map(|(at, _)| at).chain([name.len()]).collect();
    let pieces: Vec<&str> = cuts.windows(2).map(|cut| &name[cut[0]..cut[1]]).collect();
    (cuts[0] == 0 && pieces.len() > 1 && pieces.iter().all(|piece| accept(piece))).then_some(pieces)
}
