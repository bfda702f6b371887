//! What the start of a file says, which needs no XML parser.

use crate::text::decode::Encoding;

/// Whether a file with this first line is XML.
pub(crate) fn opens(first_line: &str) -> bool {
    ["<?xml", "<!--", "<!DOCTYPE", "<structure"]
        .iter()
        .any(|it| first_line.starts_with(it))
}

/// Latin-1, if the file's XML declaration says so, or names a code page that agrees with Latin-1
/// on all of these `bytes`.
pub(crate) fn declared_encoding(bytes: &[u8]) -> Option<Encoding> {
    let declaration = bytes
        .strip_prefix(b"<?xml")?
        .split(|&it| it == b'>')
        .next()?;
    let declaration = str::from_utf8(declaration).ok()?.to_ascii_lowercase();
    let name = declaration
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?;
    let is_latin1 = match name {
        "iso-8859-1" | "latin1" => true,
        "windows-1252" | "cp1252" => !bytes.iter().any(|byte| (0x80..0xa0).contains(byte)),
        _ => false,
    };
    is_latin1.then_some(Encoding::Latin1)
}
