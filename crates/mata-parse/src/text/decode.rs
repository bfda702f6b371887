//! From bytes to text: the one place that knows encodings and line endings.

use std::borrow::Cow;
use std::ops::Range;

use crate::text::error::{ParseError, ParseErrorKind};

/// How to read bytes that neither have a byte-order mark nor look like UTF-16.
///
/// ```
/// use mata_parse::{Encoding, decode};
///
/// assert_eq!(decode(b"caf\xc3\xa9", Encoding::Detect)?.as_str(), "café");
/// assert_eq!(decode(b"caf\xc3\xa9", Encoding::Latin1)?.as_str(), "cafÃ©");
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// As UTF-8. Other bytes are tolerated where they do not matter, as in comments.
    #[default]
    Detect,
    /// Each byte is the character with its number.
    Latin1,
}

/// The result of [`decode`]: text without a byte-order mark, whose lines end in `\n`.
///
/// ```
/// use mata_parse::{Encoding, decode};
///
/// let text = decode(b"one\r\ncaf\xe9", Encoding::Detect)?;
/// assert_eq!(text.as_str(), "one\ncafé");
/// // The last byte is not UTF-8, so `é` is only a guess.
/// let error = text.check(0..text.as_str().len()).unwrap_err();
/// assert_eq!((error.line(), error.column()), (Some(2), Some(4)));
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Text<'a> {
    text: Cow<'a, str>,
    /// The ascending offsets of the bytes that were not UTF-8. The text has them as Latin-1.
    guessed_offsets: Vec<usize>,
}

impl Text<'_> {
    /// The text.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Checks that the bytes in `range` were decoded without a guess. A reader calls it on
    /// everything but comments, where a legacy code page does no harm.
    ///
    /// # Errors
    /// If the part had a byte that is not UTF-8, whose meaning would be a guess.
    pub fn check(&self, range: Range<usize>) -> Result<(), ParseError> {
        let first = self.guessed_offsets.partition_point(|&at| at < range.start);
        let Some(&at) = self
            .guessed_offsets
            .get(first)
            .filter(|&&at| at < range.end)
        else {
            return Ok(());
        };
        let byte = self.text[at..].chars().next().map_or(0, u32::from);
        let message = format!(
            "byte 0x{byte:02x} is not UTF-8, and its code page is unknown; save the file as UTF-8"
        );
        Err(ParseError::new(ParseErrorKind::Encoding, message).at(&self.text, at))
    }
}

/// Decodes a file as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark,
/// with LF, CRLF or CR line endings. Clean UTF-8 is not copied.
///
/// ```
/// use mata_parse::{Encoding, decode};
///
/// let text = decode(b"\xff\xfea\0\r\0\n\0", Encoding::Detect)?;
/// assert_eq!(text.as_str(), "a\n");
/// let text = decode(b"a # caf\xe9", Encoding::Detect)?;
/// assert!(text.check(0..2).is_ok() && text.check(2..9).is_err());
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
///
/// # Errors
/// If UTF-16 or UTF-32 is malformed.
pub fn decode(bytes: &[u8], encoding: Encoding) -> Result<Text<'_>, ParseError> {
    // The end-of-file mark of DOS.
    let bytes = match bytes {
        [.., b'\n' | b'\r', 0x1a] => &bytes[..bytes.len() - 1],
        _ => bytes,
    };
    // A file without a byte-order mark nearly always starts with an ASCII character. The zero bytes
    // beside that show the width and the order of its code units.
    let text = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => return Ok(utf8(rest)),
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ if encoding == Encoding::Latin1 => bytes.iter().copied().map(char::from).collect(),
        _ => return Ok(utf8(bytes)),
    };
    let (text, guessed_offsets) = (normalized(&text).into(), Vec::new());
    Ok(Text {
        text,
        guessed_offsets,
    })
}

fn normalized(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    push_lines(&mut plain, text.trim_start_matches('\u{feff}'));
    plain
}

fn utf8(bytes: &[u8]) -> Text<'_> {
    let mut guessed_offsets = Vec::new();
    if let (Ok(text), None) = (str::from_utf8(bytes), memchr::memchr(b'\r', bytes)) {
        let text = text.into();
        return Text {
            text,
            guessed_offsets,
        };
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        push_lines(&mut text, chunk.valid());
        for &byte in chunk.invalid() {
            guessed_offsets.push(text.len());
            text.push(byte.into());
        }
    }
    let text = text.into();
    Text {
        text,
        guessed_offsets,
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, ParseError> {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit));
    collect(characters.map(Result::ok), rest, "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, ParseError> {
    let (units, rest) = bytes.as_chunks();
    let characters = units.iter().copied().map(unit).map(char::from_u32);
    collect(characters, rest, "UTF-32")
}

fn collect(
    characters: impl Iterator<Item = Option<char>>,
    left_over: &[u8],
    encoding: &str,
) -> Result<String, ParseError> {
    let mut text = String::new();
    for character in characters.chain(left_over.first().map(|_| None)) {
        let Some(character) = character else {
            let message = format!("the file starts as {encoding}, but is broken or cut off here");
            let text = normalized(&text);
            return Err(ParseError::new(ParseErrorKind::Encoding, message).at(&text, text.len()));
        };
        text.push(character);
    }
    Ok(text)
}

/// Appends `text` with its line endings as `\n`. A file converted twice has `\r\r\n`.
fn push_lines(out: &mut String, mut text: &str) {
    while let Some((line, _)) = text.split_once('\r') {
        out.push_str(line);
        let rest = text[line.len()..].trim_start_matches('\r');
        if !rest.starts_with('\n') {
            out.extend(std::iter::repeat_n(
                '\n',
                text.len() - line.len() - rest.len(),
            ));
        }
        text = rest;
    }
    out.push_str(text);
}
