//! From the bytes of a file to text with one kind of line end.

use crate::{Error, ErrorKind, Result};

/// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Other bytes are taken for Latin-1.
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
        _ => Some(str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), String::from)),
    };
    let text: String = text.ok_or_else(damaged)?;
    Ok(text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}')
        .replace("\r\n", "\n")
        .replace(['\r', '\u{2028}'], "\n"))
}

fn units<const N: usize, T>(bytes: &[u8], unit: fn([u8; N]) -> T) -> Result<impl Iterator<Item = T>> {
    let (units, []) = bytes.as_chunks() else { return Err(damaged()) };
    Ok(units.iter().map(move |&bytes| unit(bytes)))
}

fn damaged() -> Error {
    Error::new(ErrorKind::Syntax, "the file starts like UTF-16 or UTF-32 text, but is not")
}
