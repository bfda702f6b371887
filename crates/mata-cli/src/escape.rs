//! Text that is safe to print, and the way back from it.

use mata::chars::Universe;

/// Whether a terminal shows `character` as itself. In byte mode only ASCII stands for itself.
fn is_plain(character: char, universe: Universe) -> bool {
    match character {
        ' '..='~' => true,
        _ => universe != Universe::Bytes && character.escape_debug().len() == 1,
    }
}

fn push_escaped(text: &mut String, character: char, universe: Universe) {
    match character {
        '\t' | '\n' | '\r' => text.extend(character.escape_default()),
        _ if is_plain(character, universe) => text.push(character),
        '\0'..='\u{ff}' => text.push_str(&format!("\\x{:02x}", u32::from(character))),
        _ => text.extend(character.escape_unicode()),
    }
}

/// A word on one line, with escapes for the backslash and for all that is not visible.
pub(crate) fn escaped(word: &str, universe: Universe) -> String {
    let mut text = String::with_capacity(word.len());
    for character in word.chars() {
        match character {
            '\\' => text.push_str(r"\\"),
            _ => push_escaped(&mut text, character, universe),
        }
    }
    text
}

/// An [`escaped`] word in quotes, which show where it ends.
pub(crate) fn quoted(word: &str, universe: Universe) -> String {
    format!("\"{}\"", escaped(word, universe).replace('"', "\\\""))
}

/// A message without the control characters that it may have from a file or its name.
pub(crate) fn harmless(message: &str) -> String {
    let mut text = String::with_capacity(message.len());
    for character in message.chars() {
        match character {
            '\n' => text.push(character),
            _ => push_escaped(&mut text, character, Universe::Unicode),
        }
    }
    text
}

/// A [`harmless`] message without its line breaks too.
pub(crate) fn on_one_line(message: &str) -> String {
    harmless(message).replace('\n', r"\n")
}

/// Undoes [`escaped`], and the escape of a quote.
pub(crate) fn unescaped(mut text: &str) -> Result<String, String> {
    let mut word = String::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        let Some((character, rest)) = read_escape(escape) else {
            let shown: String = escape.chars().take(10).collect();
            return Err(format!(
                r#"the word has a bad escape at \{shown}; there are \\ \" \t \n \r \xff and \u{{100}}"#
            ));
        };
        word.push_str(plain);
        word.push(character);
        text = rest;
    }
    Ok(word + text)
}

fn read_escape(text: &str) -> Option<(char, &str)> {
    let (digits, rest) = match text.split_at_checked(1)? {
        ("\\", rest) => return Some(('\\', rest)),
        ("\"", rest) => return Some(('"', rest)),
        ("t", rest) => return Some(('\t', rest)),
        ("n", rest) => return Some(('\n', rest)),
        ("r", rest) => return Some(('\r', rest)),
        ("x", rest) => rest.split_at_checked(2)?,
        ("u", rest) => rest.strip_prefix('{')?.split_once('}')?,
        _ => return None,
    };
    let code = u32::from_str_radix(digits, 16)
        .ok()
        .filter(|_| !digits.starts_with('+'))?;
    Some((char::from_u32(code)?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_hide_what_commands_a_terminal_and_read_back() {
        let word = "a\\\"\n\x1b\u{9b}é\u{202e}\u{10ffff}";
        let shown = quoted(word, Universe::Unicode);
        assert_eq!(shown, r#""a\\\"\n\x1b\x9bé\u{202e}\u{10ffff}""#);
        assert_eq!(unescaped(&shown[1..shown.len() - 1]).unwrap(), word);
        assert_eq!(escaped("é", Universe::Bytes), r"\xe9");
        assert!(
            [r"\", r"\x1", r"\x+1", r"\u{d800}", r"\é"]
                .iter()
                .all(|bad| unescaped(bad).is_err())
        );
    }
}
