//! How each dialect writes a set of characters.

use crate::model::chars::notation::Notation;
use crate::model::chars::{CharSet, Universe};
use crate::regex::meaning::Mode;
use crate::regex::options::{Dialect, Flags, RegexOptions};
use crate::regex::utf16::{self, PAIRED, SINGLE};

pub(super) struct SetWriter {
    notation: Notation,
    is_utf16: bool,
}

impl SetWriter {
    pub(super) fn new(universe: Universe, options: &RegexOptions) -> Self {
        let mode = Mode {
            dialect: options.dialect().as_written(),
            universe,
            flags: Flags::default(),
        };
        Self {
            notation: notation(mode, options.is_boolean()),
            is_utf16: mode.is_utf16(),
        }
    }

    /// A pattern for one character of `set`. It needs no further parentheses to be repeated.
    pub(super) fn write_one(&self, set: &CharSet) -> String {
        if !self.is_utf16 {
            return self.notation.write(set);
        }
        let single = set.intersection(&SINGLE.into());
        let mut cases = Vec::new();
        if single.contains('\u{d7ff}') && single.contains('\u{e000}') {
            // A range across the surrogates would have them as members.
            let others = single.union(&PAIRED.into()).complement(Universe::Unicode);
            cases.push(format!(r"[^{}\ud800-\udfff]", members(&others)));
        } else if !single.is_empty() || set.is_empty() {
            cases.push(self.notation.write(&single));
        }
        let halves = utf16::surrogate_pairs(set);
        if halves.is_empty() {
            return cases.concat();
        }
        let write = |half: &CharSet| self.notation.write(half);
        cases.extend(halves.iter().map(|[high, low]| write(high) + &write(low)));
        format!("({})", cases.join("|"))
    }

    /// A shorter pattern for `set` that is right only under a star, if there is one. Over code
    /// units a negated class such as `[^a]` has every surrogate. It takes a pair of them in two
    /// steps, which makes no difference under a star.
    pub(super) fn under_star(&self, set: &CharSet) -> Option<String> {
        let needed = CharSet::from_iter(['\0', '\u{d7ff}', '\u{e000}']).union(&PAIRED.into());
        (self.is_utf16 && set.intersection(&needed) == needed).then(|| self.notation.write(set))
    }
}

/// What stands between the brackets of a class of units that are no surrogates.
fn members(set: &CharSet) -> String {
    if set.is_empty() {
        return String::new();
    }
    let mut notation = Notation::new(Universe::Unicode);
    (notation.category, notation.code) = (None, unit_escape);
    notation.special = notation.special_in_class;
    notation.names.clear();
    let text = notation.write(set);
    let inside = text.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
    inside.unwrap_or(&text).into()
}

fn unit_escape(code: u32) -> String {
    let unit = char::from_u32(code).and_then(utf16::code);
    format!(r"\u{:04x}", unit.expect("only units are written"))
}

fn notation(mode: Mode, is_boolean: bool) -> Notation {
    let mut notation = Notation::new(mode.universe);
    let meanings = [
        mode.line_ends(),
        mode.shorthand('d'),
        mode.shorthand('w'),
        mode.shorthand('s'),
    ];
    for (name, meaning) in notation.names.iter_mut().zip(meanings) {
        name.0 = mode.negated_if(meaning, false);
    }
    if is_boolean {
        notation.special = r"\.+*?()|[]{}^$&~";
    }
    if mode.dialect.is_js() {
        // Its lines have four ends, which are no `\n`.
        notation.names[0].1 = match mode.universe {
            Universe::Bytes => r"[\n\r]",
            _ => r"[\n\r\u2028\u2029]",
        };
        notation.special_in_class = r"\[]^-";
    }
    match mode.dialect {
        Dialect::Re2 | Dialect::Pcre | Dialect::Glob | Dialect::PathGlob => {}
        Dialect::Python => {
            notation.category = None;
            notation.code = |code| match code {
                ..=0xffff => format!(r"\u{code:04x}"),
                _ => format!(r"\U{code:08x}"),
            };
        }
        Dialect::Js => {
            notation.category = Some(["{", "}"]);
            notation.code = |code| format!(r"\u{{{code:x}}}");
        }
        Dialect::JsLegacy => (notation.category, notation.code) = (None, unit_escape),
    }
    notation
}
