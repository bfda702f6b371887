//! Why a line that is read as a plain pattern may be something else.

use super::format::RuleFormat;

/// A warning about the first such reason, which also says how to settle it. `has_anchors` is false
/// for globs, in which `^` and `$` are ordinary characters.
pub(super) fn about_plain(line: &str, has_anchors: bool) -> Option<&'static str> {
    const MARKS: [&str; 6] = ["- ", "// ", "; ", "-- ", "pcre:", "SecRule "];
    macro_rules! plain {
        ($doubt:literal) => {
            concat!($doubt, "; if that is meant, state the rule format plain")
        };
    }
    let is_unseen = |it| {
        matches!(
            it,
            '\u{a0}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}'
        )
    };
    Some(if line.contains("\x1b[") {
        plain!("the terminal colour codes in this line are read as a part of a plain pattern")
    } else if is_quoted(line.trim()) {
        plain!("the quotes in this line are read as a part of a plain pattern")
    } else if MARKS.iter().any(|it| line.trim_start().starts_with(it)) {
        plain!("the first word of this line is read as a part of a plain pattern")
    } else if line.trim() != line {
        plain!("the white space around this plain pattern is a part of it")
    } else if line.contains(" #") || line.contains("\t#") {
        plain!("the # is a part of this plain pattern, and starts no comment")
    } else if line.contains(is_unseen) {
        plain!("an invisible character is a part of this plain pattern")
    } else if has_parentheses_for_delimiters(line) {
        plain!("the parentheses and the last letters are read as a part of a plain pattern")
    } else if line.contains('\t') || has_anchors && has_anchor_beside_separator(line) {
        plain!("all of this line is read as one pattern, though it seems to hold more")
    } else {
        return None;
    })
}

/// Whether `line` is a whole rule of Snort or Suricata.
pub(super) fn is_whole_snort_rule(line: &str) -> bool {
    const ACTIONS: [&str; 7] = ["alert", "block", "drop", "log", "pass", "reject", "sdrop"];
    let action = line.split_whitespace().next().unwrap_or_default();
    let options = line.trim_end().strip_suffix(')').unwrap_or_default();
    ACTIONS.contains(&action) && options.trim_end().ends_with(';') && options.contains(" (")
}

/// Whether `line` is like `'a'`, `r"a",` or `regex: "a"`.
pub(super) fn is_quoted(line: &str) -> bool {
    const QUOTES: [(char, char); 5] =
        [('"', '"'), ('\'', '\''), ('`', '`'), ('“', '”'), ('‘', '’')];
    let is_key = |key: &str| {
        key.trim_end()
            .chars()
            .all(|it| it.is_alphanumeric() || "_\"".contains(it))
    };
    let entry = [": ", "= "]
        .iter()
        .find_map(|it| line.split_once(it).filter(|it| is_key(it.0)));
    [line, entry.map_or(line, |it| it.1)].iter().any(|text| {
        let text = text
            .trim_start_matches(['r', 'b', '@'])
            .trim_end_matches([',', ';']);
        QUOTES.iter().any(|&(open, close)| {
            text.strip_prefix(open)
                .is_some_and(|it| it.ends_with(close))
        })
    })
}

/// Whether `line` is like PHP's `(^a$)i`.
fn has_parentheses_for_delimiters(line: &str) -> bool {
    let flags = line.rsplit_once("$)").map_or("", |it| it.1);
    line.starts_with('(') && !flags.is_empty() && RuleFormat::Slashes.knows(flags)
}

/// Whether a `^` follows, or a `$` comes before, what may end a field or a wrapper, as in
/// `12,^admin`. Read as one pattern, such a line matches nothing.
fn has_anchor_beside_separator(line: &str) -> bool {
    const SEPARATORS: &str = " \"'`,;:=/#~%@!<>";
    let (mut characters, mut previous) = (line.chars().peekable(), None);
    // In a class `^` and `$` are no anchors, and the marks after `(?` are no separators.
    let (mut in_class, mut in_opening) = (false, false);
    while let Some(character) = characters.next() {
        let is_separator = |it: Option<char>| it.is_some_and(|it| SEPARATORS.contains(it));
        match character {
            '\\' => _ = characters.next(),
            '[' | ']' => in_class = character == '[',
            '^' if !in_class && !in_opening && is_separator(previous) => return true,
            '$' if !in_class && is_separator(characters.peek().copied()) => return true,
            _ => {}
        }
        in_opening = match character {
            '?' => previous == Some('('),
            _ => in_opening && (character.is_alphanumeric() || "_-:=!<>".contains(character)),
        };
        previous = Some(character);
    }
    false
}
