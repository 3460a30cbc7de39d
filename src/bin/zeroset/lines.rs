//! Reads a stream line by line, in UTF-8, UTF-16 or UTF-32 and with any line ends.
//!
//! It never reads past a line's end before handing the line over, so a program can send one request and wait.

use std::io::{self, BufRead, BufReader, Read};

const BUFFER_SIZE: usize = 1 << 16;

/// Stands for a unit that is no character. It is not UTF-8 either, so only its line is refused.
const DAMAGED: u8 = 0xff;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    /// UTF-16 or UTF-32, by the bytes in a unit.
    Wide {
        width: usize,
        is_big_endian: bool,
    },
}

pub struct Lines {
    input: BufReader<Box<dyn Read + Send>>,
    /// `None` until the first bytes have come.
    encoding: Option<Encoding>,
    /// A line keeps at most this many bytes, and one more to show that it is too long.
    limit: usize,
    /// Whether the latest line ended with a carriage return, so that a line feed belongs to it.
    after_return: bool,
    count: usize,
    bytes: u64,
}

impl Lines {
    pub fn new(input: Box<dyn Read + Send>, limit: usize) -> Self {
        Self {
            input: BufReader::with_capacity(0, input),
            encoding: None,
            limit,
            after_return: false,
            count: 0,
            bytes: 0,
        }
    }

    /// How much of the stream has been read.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Puts the next line in `line`, as UTF-8 without its end, and gives its number from 1. `None` at the end.
    pub fn read(&mut self, line: &mut Vec<u8>) -> io::Result<Option<usize>> {
        let encoding = match self.encoding {
            Some(encoding) => encoding,
            None => self.detect_encoding()?,
        };
        loop {
            line.clear();
            let end = match encoding {
                Encoding::Utf8 => self.read_bytes(line)?,
                Encoding::Wide { width, is_big_endian } => self.read_units(line, width, is_big_endian)?,
            };
            let follows_return = std::mem::replace(&mut self.after_return, end == Some(b'\r'));
            match end {
                None if line.is_empty() => return Ok(None),
                Some(b'\n') if line.is_empty() && follows_return => {}
                _ => break,
            }
        }
        self.count += 1;
        Ok(Some(self.count))
    }

    /// A stream starts with a byte-order mark or with an ASCII character, whose zero bytes show the encoding.
    fn detect_encoding(&mut self) -> io::Result<Encoding> {
        let mut head = Vec::new();
        self.input.by_ref().take(2).read_to_end(&mut head)?;
        if head.contains(&0) || head == [0xff, 0xfe] {
            self.input.by_ref().take(2).read_to_end(&mut head)?;
        }
        let encoding = match head[..] {
            [0xff, 0xfe, 0, 0] | [1..=255, 0, 0, 0] => Encoding::Wide { width: 4, is_big_endian: false },
            [0, 0, 0xfe, 0xff] | [0, 0, 0, 1..=255] => Encoding::Wide { width: 4, is_big_endian: true },
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Encoding::Wide { width: 2, is_big_endian: false },
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => Encoding::Wide { width: 2, is_big_endian: true },
            _ => Encoding::Utf8,
        };
        let rest = std::mem::replace(self.input.get_mut(), Box::new(io::empty()));
        self.input = BufReader::with_capacity(BUFFER_SIZE, Box::new(io::Cursor::new(head).chain(rest)));
        self.encoding = Some(encoding);
        Ok(encoding)
    }

    /// Reads through the next line end and gives it, or `None` if the stream ends first.
    fn read_bytes(&mut self, line: &mut Vec<u8>) -> io::Result<Option<u8>> {
        loop {
            let ready = match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Ok([]) => return Ok(None),
                ready => ready?,
            };
            let length = ready.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(ready.len());
            let end = ready.get(length).copied();
            append(line, &ready[..length], self.limit);
            let used = length + usize::from(end.is_some());
            self.input.consume(used);
            self.bytes += used as u64;
            if end.is_some() {
                return Ok(end);
            }
        }
    }

    /// The same for UTF-16 and UTF-32.
    fn read_units(&mut self, line: &mut Vec<u8>, width: usize, is_big_endian: bool) -> io::Result<Option<u8>> {
        let (mut bytes, mut leading) = (Vec::with_capacity(width), None);
        loop {
            bytes.clear();
            self.bytes += self.input.by_ref().take(width as u64).read_to_end(&mut bytes)? as u64;
            if bytes.len() < width {
                line.extend((!bytes.is_empty() || leading.is_some()).then_some(DAMAGED));
                return Ok(None);
            }
            if !is_big_endian {
                bytes.reverse();
            }
            let unit = bytes.iter().fold(0, |unit, &byte| unit << 8 | u32::from(byte));
            let character = match (leading.take(), unit) {
                (_, 0x0a | 0x0d) => return Ok(Some(unit as u8)),
                (Some(first), _) => char::decode_utf16([first, unit as u16]).next().and_then(Result::ok),
                (None, 0xd800..0xdc00) if width == 2 => {
                    leading = Some(unit as u16);
                    continue;
                }
                (None, _) => char::from_u32(unit),
            };
            match character {
                Some(c) => append(line, c.encode_utf8(&mut [0; 4]).as_bytes(), self.limit),
                None => append(line, &[DAMAGED], self.limit),
            }
        }
    }
}

fn append(line: &mut Vec<u8>, bytes: &[u8], limit: usize) {
    let room = limit.saturating_add(1).saturating_sub(line.len());
    line.extend_from_slice(&bytes[..bytes.len().min(room)]);
}
