//! Which language a file is in.

use std::io::{BufRead, Cursor, Read};
use std::path::Path;

use mata::{Budget, ParseError};

use crate::args::InputLanguage;
use crate::failure::Failure;
use crate::input;

/// What starts with more blanks than this is taken for SMT-LIB, which needs none of them kept.
const MOST_BLANKS: usize = 1 << 16;

/// The text of a file, of which it waits for no more than the first character that is not blank.
pub(super) fn open(
    path: &Path,
    given: Option<InputLanguage>,
    budget: &Budget,
) -> Result<(InputLanguage, Box<dyn BufRead>), Failure> {
    let mut stream = input::stream_text(path, budget)?;
    let named = match path.extension().map(|it| it.to_ascii_lowercase()) {
        Some(it) if it == "mona" => Some(InputLanguage::Mona),
        Some(it) if it == "smt2" || it == "smt" => Some(InputLanguage::Smtlib),
        _ => None,
    };
    if let Some(language) = given.or(named) {
        return Ok((language, stream));
    }
    let (mut start, is_blank) = (Vec::new(), |it: &u8| {
        it.is_ascii_whitespace() || "\u{feff}".as_bytes().contains(it)
    });
    while start.len() < MOST_BLANKS && start.last().is_none_or(is_blank) {
        let read = stream.by_ref().take(1).read_to_end(&mut start);
        if read.map_err(|it| ParseError::from(it).with_file(input::name_of(path)))? == 0 {
            break;
        }
    }
    let language = match start.last() {
        Some(it) if it.is_ascii_alphanumeric() || b"#/~{".contains(it) => InputLanguage::Mona,
        _ => InputLanguage::Smtlib,
    };
    Ok((language, Box::new(Cursor::new(start).chain(stream))))
}
