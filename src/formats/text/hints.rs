//! What to write in place of something that a polynomial cannot hold.

use super::scanner::quoted;

pub(super) const DECIMAL_COMMA: &str = "a comma between digits is ambiguous; write a decimal comma as a point, leave \
    out thousands separators, and put a blank after a comma that separates";

pub(super) const ROOT: &str = "a polynomial has no roots in it; for `sqrt(2)` add a variable `s` with the equation \
    `s^2 = 2` and the range `s >= 0`, or give digits such as 1.41421356";

pub(super) const INEQUALITY: &str = "only equations can be solved, not inequalities; a range of one variable includes \
    its ends, and is written `x in [0, 1]`, `0 <= x <= 1` or `x >= 0`";

const ROOTS: &[&str] = &["sqrt", "dsqrt", "sqrtf", "cbrt", "root", "nthroot", "surd"];
const ANGULAR: &[&str] = &["sin", "cos", "tan"];
const OTHER_FUNCTIONS: &[&str] = &[
    "asin", "acos", "atan", "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh", "exp", "log", "ln", "abs", "pow",
    "power", "erf", "gamma", "zeta", "Γ", "ζ",
];

fn is_among(name: &str, list: &[&str]) -> bool {
    list.iter().any(|word| name.eq_ignore_ascii_case(word))
}

pub(super) fn is_function(name: &str) -> bool {
    [ROOTS, ANGULAR, OTHER_FUNCTIONS].iter().any(|list| is_among(name, list))
}

/// For a name that is used as a function.
pub(super) fn for_function(name: &str) -> String {
    let advice = match name {
        _ if is_among(name, ROOTS) => return format!("{} is not a variable, and {ROOT}", quoted(name)),
        _ if is_among(name, ANGULAR) => "; for a sine and a cosine add variables `s` and `c` with `s^2 + c^2 = 1`",
        _ if is_among(name, &["abs"]) => "; for `abs(x)` add a variable `a` with `a^2 = x^2` and `a >= 0`",
        _ if is_among(name, &["pow", "power"]) => "; write a power as `x^2`",
        _ => "",
    };
    format!("{} is not a variable, and a polynomial has no functions{advice}", quoted(name))
}

/// For a name that nearly always means something else than a variable.
pub(super) fn for_reserved(name: &str) -> Option<String> {
    if is_among(name, &["nan", "inf", "infinity"]) {
        Some(format!("{} is not a finite number", quoted(name)))
    } else if is_among(name, &["pi", "M_PI"]) || name.contains(['π', '𝜋', 'ℼ']) {
        Some(format!("the number pi in {} is not rational; give digits such as 3.14159265358979", quoted(name)))
    } else {
        name.get(.."sqrt".len()).filter(|start| is_among(start, ROOTS)).map(for_function)
    }
}

/// For a letter that may be a variable, or a constant.
pub(super) fn for_constant(name: &str) -> Option<String> {
    match name {
        "e" | "E" | "ℯ" | "ⅇ" | "𝑒" => Some("for Euler's number give digits such as 2.71828182845905".into()),
        "i" | "I" | "j" | "ⅈ" | "𝑖" => Some("the imaginary unit is not allowed, as coefficients are real".into()),
        _ => None,
    }
}

/// For a character that is no part of the grammar.
pub(super) fn for_symbol(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '<' | '>' | '≤' | '≥' | '≠' => INEQUALITY,
        '√' | '∛' | '∜' => ROOT,
        '±' | '∓' => "`±` stands for two equations; write their product, or solve each by itself",
        '[' | ']' => "square brackets do not group; use parentheses, `x1` for an index, and `x in [0, 1]` for a range",
        '|' => "a polynomial has no absolute values; for `|x|` add a variable `a` with `a^2 = x^2` and `a >= 0`",
        '%' | '!' => "a polynomial has no `%` or `!`; a comment starts with `#`",
        ':' => "a name cannot be given to a polynomial; write each equation by itself, as in `x^2 - 2 = 0`",
        '\\' => "this LaTeX command has no meaning in a polynomial; write the formula with `+ - * / ^`",
        '¼'..='¾' | '⅐'..='⅞' => "write a fraction with a slash, as in `1/2`",
        _ => return None,
    })
}
