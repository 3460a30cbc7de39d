//! From the bytes of a file to text with one kind of line end.

use crate::{Error, ErrorKind, Result};

/// A word processor's line break is a vertical tab, and a page break a form feed.
pub(super) const LINE_ENDS: [char; 7] = ['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];

/// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Other bytes are taken for Windows-1252,
/// which extends Latin-1.
pub(super) fn decode(bytes: &[u8]) -> Result<String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => {
            units(bytes, u32::from_le_bytes)?.map(char::from_u32).collect()
        }
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => {
            units(bytes, u32::from_be_bytes)?.map(char::from_u32).collect()
        }
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => {
            char::decode_utf16(units(bytes, u16::from_le_bytes)?).map(|c| c.ok()).collect()
        }
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => {
            char::decode_utf16(units(bytes, u16::from_be_bytes)?).map(|c| c.ok()).collect()
        }
        _ => {
            Some(str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(windows_1252).collect(), String::from))
        }
    };
    let text: String = text.ok_or_else(damaged)?;
    Ok(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').replace("\r\n", "\n").replace(LINE_ENDS, "\n"))
}

/// Of the characters that differ from Latin-1, only those that can stand in or near a formula are told apart.
fn windows_1252(byte: u8) -> char {
    match byte {
        0x85 => '…',
        0x88 => 'ˆ',
        0x95 => '•',
        0x96 => '–',
        0x97 => '—',
        _ => byte.into(),
    }
}

fn units<const N: usize, T>(bytes: &[u8], unit: fn([u8; N]) -> T) -> Result<impl Iterator<Item = T>> {
    let (units, []) = bytes.as_chunks() else { return Err(damaged()) };
    Ok(units.iter().map(move |&bytes| unit(bytes)))
}

fn damaged() -> Error {
    Error::new(ErrorKind::Syntax, "the file starts like UTF-16 or UTF-32 text, but is not")
}
