//! Text for people.

use zeroset::{Completeness, Interval};

/// Columns that are padded to their widest cell.
pub fn table(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let pad = |(cell, width): (&String, &usize)| format!("{cell}{}", " ".repeat(width + 2 - cell.chars().count()));
    rows.iter().map(|row| row.iter().zip(&widths).map(pad).collect::<String>().trim_end().to_owned() + "\n").collect()
}

/// The shortest text that reads back as the same double, with an exponent where that is shorter.
pub fn double(x: f64) -> String {
    if x == 0.0 || (1e-5..1e16).contains(&x.abs()) { x.to_string() } else { format!("{x:e}") }
}

/// Twelve digits of a complex number.
pub fn complex([re, im]: [Interval; 2]) -> String {
    let short = |part: Interval| {
        if part.contains(0.0) { 0.0 } else { format!("{:.11e}", part.midpoint()).parse().unwrap_or(f64::NAN) }
    };
    match short(im) {
        0.0 => double(short(re)),
        im => format!("{} {} {}i", double(short(re)), if im < 0.0 { '-' } else { '+' }, double(im.abs())),
    }
}

/// Such as "no roots", "1 root" and "2 roots".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    match count {
        0 => format!("no {many}"),
        1 => format!("1 {one}"),
        _ => format!("{count} {many}"),
    }
}

/// A line to add where it rests on chance that nothing is missing.
pub fn caveat(completeness: Completeness) -> &'static str {
    match completeness {
        Completeness::Proved => "",
        _ => "That none is missing rests on random primes; the chance of error is below 2^-64.\n",
    }
}

/// Indices in one cell.
pub fn listed(indices: impl Iterator<Item = usize>) -> String {
    Some(indices.map(|index| index.to_string()).collect::<Vec<_>>().join(" "))
        .filter(|text| !text.is_empty())
        .unwrap_or_else(|| "-".into())
}
