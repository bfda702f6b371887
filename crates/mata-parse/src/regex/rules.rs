//! Lists of filter rules: one pattern a line, plain or as `/pattern/flags`.

use std::ops::Range;

use mata_core::Budget;

use super::{Flag, RegexError, RegexErrorKind, RegexOptions, compile};
use crate::model::chars::CharNfa;
use crate::text::decode::Text;

/// Flags that do not change which words match: global, ungreedy, and `$` only at the very end.
const IDLE_FLAGS: &str = "gUD";
const NO_FLAGS: &str = "read as a plain pattern, since its last / is not followed by known flags";

/// One line of a rule list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    line: usize,
    text: String,
    pattern: Range<usize>,
    flags: Range<usize>,
    warning: Option<&'static str>,
    /// Whether the meaning of all its bytes is known.
    is_decoded: bool,
}

/// The rules of a list. Blank lines are skipped, and so are comments, which start with `#`.
///
/// A faulty rule does not spoil the others: its error comes from [`Rule::compile`].
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{RegexOptions, read_rules};
/// use mata_parse::{Encoding, decode};
///
/// let rules = read_rules(&decode(b"# methods\n/^get /i  # any case\nPOST\n", Encoding::Detect)?);
/// assert_eq!((rules[0].line(), rules[0].pattern(), rules[0].flags()), (2, "^get ", "i"));
/// assert!(rules[1].compile(&RegexOptions::new(), &Budget::new()).is_ok());
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
pub fn read_rules(text: &Text<'_>) -> Vec<Rule> {
    let (mut lines, mut end) = (Vec::new(), 0);
    for (number, line) in (1..).zip(text.as_str().split('\n')) {
        end += line.len() + 1;
        if !line.trim_start().is_empty() && !line.trim_start().starts_with('#') {
            lines.push((number, line, end - 1, Rule::delimited(number, line)));
        }
    }
    let sure = lines
        .iter()
        .filter(|(.., rule)| rule.as_ref().is_some_and(Rule::knows_its_flags));
    let is_mostly_delimited = 2 * sure.count() >= lines.len();
    let rules = lines.into_iter().map(|(number, line, end, delimited)| {
        let (rule, start) = match delimited {
            Some(rule) if is_mostly_delimited || rule.knows_its_flags() => {
                (rule, end - line.trim_start().len())
            }
            Some(_) => (Rule::plain(number, line, Some(NO_FLAGS)), end - line.len()),
            None => (
                Rule::plain(number, line, doubt_about(line, is_mostly_delimited)),
                end - line.len(),
            ),
        };
        let is_decoded = text.check(start..start + rule.text.len()).is_ok();
        Rule { is_decoded, ..rule }
    });
    rules.collect()
}

/// Why a plain pattern may not be what its author meant.
fn doubt_about(line: &str, is_mostly_delimited: bool) -> Option<&'static str> {
    if is_mostly_delimited && line.trim_start().starts_with('/') {
        Some("read as a plain pattern, since it does not end in / and flags")
    } else if line.contains("\x1b[") {
        Some("the terminal colour codes in this line are read as a part of a plain pattern")
    } else if line.trim() != line {
        Some("the white space around this plain pattern is a part of it; /pattern/ leaves no doubt")
    } else if line.contains(" #") || line.contains("\t#") {
        Some("the # is a part of this plain pattern; a comment can only follow /pattern/")
    } else {
        None
    }
}

impl Rule {
    fn plain(line: usize, text: &str, warning: Option<&'static str>) -> Self {
        Self {
            line,
            text: text.into(),
            pattern: 0..text.len(),
            flags: 0..0,
            warning,
            is_decoded: true,
        }
    }

    /// The pattern ends at the first unescaped slash after which come only letters and a comment.
    fn delimited(line: usize, text: &str) -> Option<Self> {
        let text = text.trim();
        let mut characters = text.strip_prefix('/')?.char_indices();
        while let Some((at, character)) = characters.next() {
            if character == '\\' {
                characters.next();
            } else if character == '/' {
                let rest = text[at + 2..].trim_start_matches(|it: char| it.is_ascii_alphabetic());
                if rest.is_empty()
                    || (rest.starts_with(char::is_whitespace) && rest.trim_start().starts_with('#'))
                {
                    let end = text.len() - rest.len();
                    let (pattern, flags) = (1..at + 1, at + 2..end);
                    return Some(Self {
                        pattern,
                        flags,
                        ..Self::plain(line, &text[..end], None)
                    });
                }
            }
        }
        None
    }

    fn unknown_flag(&self) -> Option<usize> {
        (self.flags())
            .find(|letter| Flag::from_letter(letter).is_none() && !IDLE_FLAGS.contains(letter))
    }

    fn knows_its_flags(&self) -> bool {
        self.unknown_flag().is_none()
    }

    /// The number of its line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The rule as it is written, without indentation or a comment.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The pattern, without slashes.
    pub fn pattern(&self) -> &str {
        &self.text[self.pattern.clone()]
    }

    /// The letters after the closing slash.
    pub fn flags(&self) -> &str {
        &self.text[self.flags.clone()]
    }

    /// How the line was read, if it could be read in two ways.
    pub fn warning(&self) -> Option<&str> {
        self.warning
    }

    /// The rule's automaton, with its flags added to `options`. An error points into
    /// [`text`](Self::text).
    pub fn compile(&self, options: &RegexOptions, budget: &Budget) -> Result<CharNfa, RegexError> {
        if !self.is_decoded {
            let message = "the rule is not UTF-8; save the list as UTF-8, or read it as Latin-1";
            let suspect = self.text.char_indices().find(|(_, it)| !it.is_ascii());
            let span = suspect.map(|(at, it)| at..at + it.len_utf8());
            return Err(
                RegexError::new(RegexErrorKind::Syntax, span, message).in_pattern(&self.text)
            );
        }
        if let Some(at) = self.unknown_flag() {
            let message = r"this flag is not supported; start a plain pattern with \/ instead of /";
            let error = RegexError::new(RegexErrorKind::Unsupported, at..at + 1, message);
            return Err(error.in_text(&self.text, self.flags.start));
        }
        let flags = self.flags().chars().filter_map(Flag::from_letter);
        let options = flags.fold(options.clone(), RegexOptions::with_flag);
        compile(self.pattern(), &options, budget)
            .map_err(|error| error.in_text(&self.text, self.pattern.start))
    }
}
