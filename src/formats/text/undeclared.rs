//! Finds the variables of a file that has no `vars` line.
//!
//! Such a file takes every name for a variable. So a constant, a function or a power that was written in another
//! program's way would silently become one. This module records how each name is used, and refuses a name that has a
//! likely second reading. A `vars` line or a range settles the matter, since the writer has then called it a variable.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{as_powers, factors, stem_and_index};
use super::scanner::{Token, arguments_after, has_fortran_exponent, quoted};
use super::source::Part;
use super::{check_limit, hints};
use crate::Result;
use crate::context::Budget;

const GREEK: &[&str] = &[
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "kappa", "lambda", "mu", "nu", "rho",
    "sigma", "tau", "phi", "chi", "psi", "omega",
];

/// Letters of other alphabets that look like Latin ones, and those.
const LOOK_ALIKES: [&str; 2] = ["аеорсухАВЕКМНОРСТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧℎ", "aeopcyxABEKMHOPCTXoABEZHIKMNOPTYXh"];

/// How one name is used in the equations.
pub(super) struct Usage<'a> {
    pub(super) first: Part<'a>,
    count: usize,
    /// How often a parenthesis follows it directly.
    calls: usize,
    /// How often it follows a number directly.
    suffixes: usize,
    is_raised: bool,
    /// Whether it is the whole left side of an equation.
    is_defined: bool,
    /// The first place where it looks like something else, whatever the rest of the file holds, and why.
    oddity: Option<(Part<'a>, String)>,
}

/// The names that occur, in the order in which they first do.
pub(super) fn usages<'a>(equations: &[Part<'a>], budget: &Budget) -> Result<Vec<Usage<'a>>> {
    let (mut found, mut places) = (Vec::<Usage>::new(), FxHashMap::default());
    for equation in equations {
        let (mut scanner, mut number) = (equation.scanner(), "");
        let (mut token, mut number_end) = (scanner.next(), None);
        let start = scanner.start;
        while token != Token::End {
            budget.check()?;
            let (here, after) = (equation.at_token(&scanner), scanner.rest());
            let (is_first, is_suffix, end) = (scanner.start == start, number_end == Some(scanner.start), scanner.end);
            match std::mem::replace(&mut token, scanner.next()) {
                Token::Number(_) => (number, number_end) = (here.text(), Some(end)),
                Token::Name(name) => {
                    let place = *places.entry(name).or_insert(found.len());
                    if place == found.len() {
                        check_limit("number of variables", place + 1, budget.limits().variables)
                            .map_err(|error| here.blame(error))?;
                        found.push(Usage::new(here));
                    }
                    let usage = &mut found[place];
                    usage.count += 1;
                    usage.calls += usize::from(after.starts_with('('));
                    usage.suffixes += usize::from(is_suffix);
                    usage.is_raised |= matches!(token, Token::Power | Token::Superscript(_));
                    usage.is_defined |= is_first && token == Token::Equals;
                    if usage.oddity.is_none() {
                        usage.oddity = oddity(is_suffix.then_some(number), here, after).map(|why| (here, why));
                    }
                }
                _ => {}
            }
        }
    }
    Ok(found)
}

/// What else a name may be, to judge by the number that it is joined to and the text after it.
fn oddity(number: Option<&str>, place: Part, after: &str) -> Option<String> {
    let name = place.text();
    if let Some(length) = arguments_after(after) {
        let (call, product) = (format!("{name}{}", &after[..length]), format!("{name}*{}", &after[..length]));
        let advice = format!("a polynomial has no functions, and a product is written {}", quoted(&product));
        return Some(format!("{} is ambiguous; {advice}", quoted(&call)));
    }
    let number = number?;
    let advice = match name {
        _ if name.starts_with('_') => "write a number without underscores or a kind".into(),
        _ if number == "0" && name.starts_with(['x', 'X']) && name.len() > 1 => "write a number in decimal".into(),
        _ if number.contains('.') && has_fortran_exponent(place.text_to_end()) => exponent_advice(name),
        _ => return None,
    };
    Some(format!("{} is ambiguous; {advice}", quoted(&format!("{number}{name}"))))
}

fn exponent_advice(name: &str) -> String {
    format!("write an exponent with `e`, as in `2e-3`, and a product as {}", quoted(&format!("2*{name}")))
}

impl<'a> Usage<'a> {
    fn new(first: Part<'a>) -> Self {
        Self { first, count: 0, calls: 0, suffixes: 0, is_raised: false, is_defined: false, oddity: None }
    }

    fn name(&self) -> &'a str {
        self.first.text()
    }
}

/// The variables in alphabetical order, with trailing numbers in numerical order.
pub(super) fn inferred<'a>(with_range: &[&'a str], equations: &[Part<'a>], budget: &Budget) -> Result<Vec<&'a str>> {
    let (usages, declared) = (usages(equations, budget)?, with_range.iter().copied().collect::<FxHashSet<_>>());
    let mut names: Vec<&str> = usages.iter().map(Usage::name).chain(declared.iter().copied()).collect();
    names.sort_by_key(|name| (stem_and_index(name).0, name.len(), *name));
    names.dedup();
    check_limit("number of variables", names.len(), budget.limits().variables)?;
    let census = Census::new(&names, with_range, &usages, equations.len());
    for usage in usages.iter().filter(|usage| !declared.contains(usage.name())) {
        budget.check()?;
        if let Some((place, doubt)) = census.doubt(usage) {
            return Err(place.error(format_args!("{doubt} (a `vars` line declares what is a variable)")));
        }
    }
    Ok(names)
}

/// What the whole file shows about its names.
struct Census<'a> {
    names: &'a [&'a str],
    equations: usize,
    /// A stray variable leaves a square system short of an equation, so the weaker signs count only then.
    is_short: bool,
    /// Whether the digits after letters may be exponents, as in Singular's `x2+y2-1`.
    may_lack_carets: bool,
}

impl<'a> Census<'a> {
    fn new(names: &'a [&'a str], with_range: &[&str], usages: &[Usage], equations: usize) -> Self {
        let is_short = equations < names.len();
        // Indices start at 0 or 1, exponents are not written below 2, and an exponent is not raised again.
        let has_indices = names.iter().any(|name| matches!(stem_and_index(name).1, "0" | "1"))
            || with_range.iter().any(|name| !stem_and_index(name).1.is_empty())
            || usages.iter().any(|usage| usage.is_raised && !stem_and_index(usage.name()).1.is_empty());
        let stems: FxHashSet<&str> = names.iter().map(|name| stem_and_index(name).0).collect();
        Self { names, equations, is_short, may_lack_carets: !has_indices && (is_short || equations <= stems.len()) }
    }

    /// Why a name might not be one variable, and where that shows.
    fn doubt<'b>(&self, usage: &Usage<'b>) -> Option<(Part<'b>, String)> {
        let name = usage.name();
        let is_always_called = usage.calls == usage.count;
        let is_word = !GREEK.contains(&stem_and_index(name).0);
        if let Some(hint) = hints::for_reserved(name) {
            return Some((usage.first, hint));
        }
        if hints::is_function(name) && (is_always_called || is_word && name.is_ascii()) {
            return Some((usage.first, hints::for_function(name)));
        }
        if let Some(oddity) = &usage.oddity {
            return Some(oddity.clone());
        }
        let advice = (self.as_product(name).filter(|_| is_word))
            .or_else(|| self.as_power(name))
            .or_else(|| self.as_function(usage))
            .or_else(|| self.as_end_of_number(usage))
            .or_else(|| self.as_constant(name))
            .or_else(|| self.as_other_spelling(name))?;
        Some((usage.first, format!("{} is ambiguous; {advice}", quoted(name))))
    }

    /// `xy`, `x2y` and `x_1x_2`, but not `pos_x`.
    fn as_product(&self, name: &str) -> Option<String> {
        let pieces = factors(name)?;
        let is_variable =
            |piece: &str| self.names.iter().any(|other| other.split('_').next() == piece.split('_').next());
        let is_subscripted_product = match name.split_once('_') {
            None => true,
            Some((stem, _)) if pieces.iter().any(|piece| piece.ends_with('_')) || GREEK.contains(&stem) => false,
            Some((stem, _)) => stem.chars().count() == 1 || pieces.len() == 2 && pieces.iter().any(|p| is_variable(p)),
        };
        let mut advice = format!("for a product write {}", quoted(&pieces.join("*")));
        if !name.contains('_') && name.contains(|c: char| c.is_ascii_digit()) {
            advice += &format!(", or with powers {}", quoted(&as_powers(name)));
        }
        is_subscripted_product.then_some(advice)
    }

    fn as_power(&self, name: &str) -> Option<String> {
        let (stem, index) = stem_and_index(name);
        let is_letter = stem.chars().count() == 1 && stem != "_";
        (self.may_lack_carets && is_letter && !index.is_empty())
            .then(|| format!("for a power write {}", quoted(&as_powers(name))))
    }

    /// `f(x + 1)`, and the name in `f = x^2 - 2`.
    fn as_function(&self, usage: &Usage) -> Option<String> {
        let (stem, index) = stem_and_index(usage.name());
        let stem = stem.trim_end_matches('_');
        let names_function = matches!(stem, "f" | "g" | "F" | "G");
        let names_polynomial = matches!(stem, "p" | "P") && (!index.is_empty() || self.equations == 1);
        if usage.is_defined && usage.count == 1 && (names_function || names_polynomial || stem == "eq") {
            Some(format!("if it only names the polynomial, leave out {}", quoted(&format!("{} =", usage.name()))))
        } else if usage.calls == usage.count && (names_function || stem == "O") {
            Some("a polynomial has no functions, and a product is written with `*`".into())
        } else {
            None
        }
    }

    /// `2d-3`, `1.5x10^3`, and the suffixes of C in `1.5f` and `10L`.
    fn as_end_of_number(&self, usage: &Usage) -> Option<String> {
        match usage.name() {
            _ if usage.suffixes < usage.count || !self.is_short => None,
            name if has_fortran_exponent(usage.first.text_to_end()) => Some(exponent_advice(name)),
            "x10" | "X10" if !self.names.contains(&"x9") => Some("write a power of ten as in `1.5e3`".into()),
            name @ ("f" | "F" | "L") if !self.has_neighbour(name) => Some("write a number without a suffix".into()),
            _ => None,
        }
    }

    fn as_constant(&self, name: &str) -> Option<String> {
        hints::for_constant(name).filter(|_| self.is_short && !self.has_neighbour(name))
    }

    /// Whether a letter next to this one in the alphabet is a variable, as in a row of coefficients from `a` to `f`.
    fn has_neighbour(&self, letter: &str) -> bool {
        self.names
            .iter()
            .any(|other| matches!((other.as_bytes(), letter.as_bytes()), ([a], [b]) if a.abs_diff(*b) == 1))
    }

    /// `X` beside `x`, `x₁` beside `x_1`, and the letters that a wrong code page makes of symbols.
    fn as_other_spelling(&self, name: &str) -> Option<String> {
        if !self.is_short || name.len() > 1 && name.is_ascii() && !name.contains(['_', 'X', 'Y', 'Z']) {
            return None;
        }
        if name.contains(['ª', 'º']) || name.contains(|c| ('À'..='ÿ').contains(&c)) {
            return Some("it may be a symbol of another code page, so save the file as UTF-8".into());
        }
        let twin = self.names.iter().find(|other| **other != name && appearance(other).eq(appearance(name)))?;
        Some(format!("{} occurs too, so spell one variable in one way", quoted(twin)))
    }
}

/// A name as a reader would say it. Only the case of x, y and z is ignored, since `R` and `r` often differ.
fn appearance(name: &str) -> impl Iterator<Item = char> {
    let nth = |first: char, offset: u32| char::from(first as u8 + offset as u8);
    let plain = move |c: char| match c {
        _ if c.is_ascii() => c,
        '₀'..='₉' => nth('0', u32::from(c) - u32::from('₀')),
        'ａ'..='ｚ' => nth('a', u32::from(c) - u32::from('ａ')),
        // Unicode's mathematical alphabets follow each other, each with 26 capitals and then 26 small letters.
        '𝐀'..='𝚣' => match (u32::from(c) - u32::from('𝐀')) % 52 {
            capital @ ..26 => nth('A', capital),
            small => nth('a', small - 26),
        },
        _ => LOOK_ALIKES[0].chars().zip(LOOK_ALIKES[1].chars()).find(|pair| pair.0 == c).map_or(c, |pair| pair.1),
    };
    name.chars()
        .filter(|&c| c != '_')
        .map(plain)
        .map(|c| if matches!(c, 'X'..='Z') { c.to_ascii_lowercase() } else { c })
}
