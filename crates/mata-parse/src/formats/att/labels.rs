//! The labels that mean something of their own.

use std::borrow::Cow;

use crate::text::characters::is_digits;

/// Whose AT&T text it is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    /// Any blanks part the fields, and the first source is initial. Where all labels are numbers, 0
    /// is the epsilon. Where any is not, all are names.
    OpenFst,
    /// Tabs part the fields, and state 0 is initial. Each arc has two labels, and they are names.
    /// HFST reads it so too.
    Foma,
}

impl Dialect {
    pub(super) fn is_epsilon(self, label: &str) -> bool {
        [FOMA_EPSILON, "@_EPSILON_SYMBOL_@"].contains(&label)
            || self == Self::OpenFst && [EPSILON, "<epsilon>", "ε"].contains(&label)
    }
}

/// The epsilon among names, as OpenFst's users write it.
pub(super) const EPSILON: &str = "<eps>";
pub(super) const FOMA_EPSILON: &str = "@0@";
/// On one side of an arc, any letter that the automaton does not name.
pub(super) const UNKNOWN: &str = "@_UNKNOWN_SYMBOL_@";
/// The weight that HFST writes on every line. OpenFst leaves it out.
pub(super) const HFST_WEIGHT: &str = "0.000000";
pub(super) const SPACE: &str = "@_SPACE_@";
pub(super) const TAB: &str = "@_TAB_@";

/// Whether it is an epsilon in either dialect.
pub(super) fn is_epsilon(label: &str) -> bool {
    Dialect::OpenFst.is_epsilon(label)
}

/// Whether it has the shape of foma's and HFST's own symbols.
pub(super) fn is_special(label: &str) -> bool {
    label.len() > 2 && label.starts_with('@') && label.ends_with('@')
}

/// Whether it is no letter to foma and HFST, but a flag such as `@U.case.acc@` or an inner symbol.
pub(super) fn is_reserved(label: &str) -> bool {
    match label.as_bytes() {
        [b'@', operation, b'.', .., b'@'] => b"CDENPRU".contains(operation),
        bytes => matches!(bytes, [b'@', b'_', .., b'_', b'@']),
    }
}

/// `label` with the characters that HFST writes by name, even inside a longer label.
pub(super) fn without_character_names(label: &str) -> Cow<'_, str> {
    if !label.contains("@_") {
        return label.into();
    }
    let names = [(SPACE, " "), (TAB, "\t"), ("@_COLON_@", ":")];
    let plain = (names.iter()).fold(label.to_owned(), |text, it| text.replace(it.0, it.1));
    plain.into()
}

/// Whether it reads as a weight, and not as the number of a symbol.
pub(super) fn is_weight(label: &str) -> bool {
    let has_digit = label.contains(|it: char| it.is_ascii_digit());
    label == "Infinity" || has_digit && !is_digits(label) && label.parse::<f64>().is_ok()
}
