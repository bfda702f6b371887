//! The characters of a string constant.

use crate::expr::value::LAST_CHARACTER;

/// Appends the characters of `text`, which stood between quotes.
///
/// # Errors
/// The offset of a byte that solvers read in different ways, and the standard forbids.
pub(super) fn unescape(text: &[u8], characters: &mut Vec<u32>) -> Result<(), usize> {
    let mut at = 0;
    while let Some(&byte) = text.get(at) {
        let (character, length) = match byte {
            b'"' => (byte.into(), 2),
            b'\\' => escape(&text[at..]).unwrap_or((byte.into(), 1)),
            b' '..=b'~' | b'\t' | b'\n' => (byte.into(), 1),
            _ => return Err(at),
        };
        characters.push(character);
        at += length;
    }
    Ok(())
}

/// The character of the escape that `text` starts with, and its length. Where there is none, a
/// backslash stands for itself.
fn escape(text: &[u8]) -> Option<(u32, usize)> {
    match text {
        [_, b'u', b'{', rest @ ..] => {
            let digits = rest.iter().take(6).position(|&it| it == b'}')?;
            Some((character(&rest[..digits])?, digits + 4))
        }
        [_, b'u', rest @ ..] => Some((character(rest.get(..4)?)?, 6)),
        _ => None,
    }
}

/// The character of `(_ char #x41)`, which z3 also takes as `(_ char 65)`.
pub(super) fn indexed_character(index: &[u8]) -> Option<u32> {
    match index {
        [b'#', b'x', digits @ ..] => character(digits),
        [b'0'..=b'9', ..] => {
            (str::from_utf8(index).ok()?.parse().ok()).filter(|&it| it <= LAST_CHARACTER)
        }
        _ => None,
    }
}

/// The character with these hexadecimal `digits`, of which there are one to five.
fn character(digits: &[u8]) -> Option<u32> {
    let digits = (1..=5).contains(&digits.len()).then_some(digits)?;
    let add = |high: u32, &low: &u8| Some(16 * high + char::from(low).to_digit(16)?);
    digits
        .iter()
        .try_fold(0, add)
        .filter(|&it| it <= LAST_CHARACTER)
}
