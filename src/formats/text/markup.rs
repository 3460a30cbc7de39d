//! Removes what only lays a text out: comments, marks that continue a line, and LaTeX's markup.
//!
//! Whatever goes is replaced by as many blank characters, so every error is still reported at its line and column.

use std::borrow::Cow;

use super::scanner::{CONTINUATION, FILLER, ROW_END, is_blank, is_minus};

/// LaTeX's commands that stand for one character.
#[rustfmt::skip]
const SYMBOLS: &[(&str, char)] = &[
    ("cdot", '*'), ("times", '*'), ("ast", '*'), ("div", '/'), ("in", '∈'), ("infty", '∞'),
    ("le", '≤'), ("leq", '≤'), ("leqslant", '≤'), ("ge", '≥'), ("geq", '≥'), ("geqslant", '≥'), ("ne", '≠'), ("neq", '≠'),
    ("quad", '\t'), ("qquad", '\t'), ("sqrt", '√'), ("pi", 'π'),
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("varepsilon", 'ε'),
    ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'),
    ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'), ("phi", 'φ'), ("varphi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'),
];

/// LaTeX's commands that change only the look.
const LAYOUT: &[&str] =
    &["left", "right", "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "displaystyle", "nonumber", "notag"];

/// The same, with an argument in braces.
const LAYOUT_WITH_ARGUMENT: &[&str] = &["begin", "end", "label", "tag"];

/// Drops everything from `#` to the end of its line. MATLAB's `%`, Singular's `//` and Fortran's `!` are operators
/// elsewhere, so they start a comment only where no expression is open: at the start of a line, or after a semicolon.
pub(super) fn without_comments(text: &str) -> String {
    let code = |line: &'_ str| {
        let end = line.find('#').unwrap_or(line.len());
        let mut starts = [0].into_iter().chain(line[..end].match_indices(';').map(|(at, _)| at + 1));
        let opens_comment =
            |&at: &usize| ["%", "//", "!"].iter().any(|mark| line[at..].trim_start_matches(is_blank).starts_with(mark));
        starts.find(opens_comment).unwrap_or(end)
    };
    text.split('\n').flat_map(|line| [&line[..code(line)], "\n"]).collect()
}

/// The text without markup.
pub(super) fn plain(text: &str) -> Cow<'_, str> {
    if !text.bytes().any(|byte| matches!(byte, b'\\' | b'$' | b'&' | b'{')) && !text.contains("...") {
        return Cow::Borrowed(text);
    }
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    // The latest character that is no blank within a line.
    let mut last = '\n';
    while let Some(first) = rest.chars().next() {
        let Some((length, meaning)) = markup_at(last, rest) else {
            last = if is_gap(first) { last } else { first };
            plain.push(first);
            rest = &rest[first.len_utf8()..];
            continue;
        };
        last = meaning.chars().rfind(|&c| !is_gap(c)).unwrap_or(last);
        plain += &meaning;
        plain.extend(rest[..length].chars().skip(meaning.chars().count()).map(|_| FILLER));
        rest = &rest[length..];
    }
    Cow::Owned(plain)
}

/// If `rest` starts with markup, its length in bytes and what it means, which has no more characters than it.
fn markup_at(before: char, rest: &str) -> Option<(usize, String)> {
    let ends_line = |length: usize| rest[length..].trim_start_matches(is_gap).chars().next().is_none_or(|c| c == '\n');
    let (length, meaning) = match rest.as_bytes() {
        [b'.', b'.', b'.', ..] if ends_line(3) => (3, CONTINUATION),
        [b'\\', b'\\', ..] => (2, ROW_END),
        [b'\\' | b'&', ..] if ends_line(1) => (1, CONTINUATION),
        [b'&', b'&', ..] => (2, ';'),
        [b'&', ..] if is_alignment(before, rest[1..].trim_start_matches(is_gap)) => (1, ' '),
        [b'$', ..] => (1, ' '),
        [b'\\', b',' | b';' | b':' | b'!' | b' ' | b'[' | b']' | b'(' | b')', ..] => (2, ' '),
        [b'\\', ..] => return command(rest),
        [b'_', b'{', ..] => {
            let index = braced(&rest[1..]).filter(|index| index.bytes().all(|byte| byte.is_ascii_alphanumeric()))?;
            return Some((index.len() + "_{}".len(), format!("_{index}")));
        }
        _ => return None,
    };
    Some((length, meaning.into()))
}

/// Whether an `&` between these only aligns. Between two operands it would separate them, and a blank would multiply.
fn is_alignment(before: char, after: &str) -> bool {
    matches!(before, '\n' | '=' | ROW_END) || after.starts_with(|c| c == '=' || c == '+' || is_minus(c))
}

fn is_gap(c: char) -> bool {
    is_blank(c) && c != '\n' && c != ROW_END
}

/// Reads the command that `text` starts with. One that is unknown is left for the parser to refuse.
fn command(text: &str) -> Option<(usize, String)> {
    let length = 1 + text[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
    let (name, after) = (&text[1..length], &text[length..]);
    if let Some((_, symbol)) = SYMBOLS.iter().find(|(known, _)| *known == name) {
        // A subscript stays attached to its letter, and any other neighbour is kept apart from it.
        let gap = if after.starts_with('_') { FILLER.to_string().repeat(length - 1) } else { FILLER.into() };
        return Some((length, format!("{gap}{symbol}")));
    }
    let argument = match LAYOUT_WITH_ARGUMENT.contains(&name) {
        true => braced(after)?.len() + "{}".len(),
        false => LAYOUT.contains(&name).then_some(0)?,
    };
    Some((length + argument, FILLER.into()))
}

/// What stands between the brace that starts `text` and the one that closes it on the same line.
fn braced(text: &str) -> Option<&str> {
    let inner = text.strip_prefix('{')?;
    let end = inner.find(['{', '}', '\n'])?;
    inner[end..].starts_with('}').then(|| &inner[..end])
}
