//! Numbers and characters, as every format writes them.

use std::fmt::Write;

pub(crate) fn push_number(out: &mut String, number: u32) {
    let mut digits = [0; 10];
    let (mut start, mut rest) = (digits.len(), number);
    while start == digits.len() || rest > 0 {
        start -= 1;
        digits[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    out.extend(digits[start..].iter().copied().map(char::from));
}

/// Whether a character shows as itself, and cannot be taken for a space or a line ending.
pub(crate) fn is_visible(character: char) -> bool {
    character.is_ascii_graphic() || !character.is_ascii() && character.escape_debug().len() == 1
}

pub(crate) fn push_code_point(out: &mut String, character: char) {
    // Writing to a string cannot fail.
    let _ = write!(out, r"\u{{{:x}}}", u32::from(character));
}

/// The character of the `u{1f}` that `text` starts with, and the length of that.
pub(crate) fn code_point(text: &str) -> Option<(char, usize)> {
    let rest = text.strip_prefix("u{")?;
    let digits = rest.bytes().take_while(u8::is_ascii_hexdigit).count();
    let value = u32::from_str_radix(&rest[..digits], 16).ok()?;
    let is_closed = rest[digits..].starts_with('}');
    Some((char::from_u32(value).filter(|_| is_closed)?, digits + 3))
}
