//! The classes of ASCII characters that have names in RE2.

use crate::model::chars::CharSet;
use crate::model::chars::named::from_tables;

/// `\d`.
pub(super) fn digits() -> CharSet {
    CharSet::from('0'..='9')
}

/// `\s`, which lacks the vertical tab of `[[:space:]]`.
pub(super) fn spaces() -> CharSet {
    CharSet::from_iter(['\t', '\n', '\x0c', '\r', ' '])
}

/// The class `[[:name:]]`.
pub(super) fn posix(name: &str) -> Option<CharSet> {
    regex_syntax::ast::ClassAsciiKind::from_name(name)?;
    from_tables(&format!("[[:{name}:]]"))
}
