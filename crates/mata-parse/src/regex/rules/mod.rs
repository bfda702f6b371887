//! Lists of filter rules: one pattern a line, plain or as `/pattern/flags`.

mod format;

use std::ops::Range;

use mata_core::Budget;

pub use self::format::RuleFormat;
use self::format::{Evidence, Slashed};
use super::compile;
use super::error::{RegexError, RegexErrorKind};
use super::options::{Dialect, RegexOptions};
use crate::model::chars::CharNfa;
use crate::text::decode::Text;

const AMONG_PLAIN: &str = "read as a plain pattern like the rest of the list, slashes and all; \
    state the rule format to leave no doubt";
const MAY_BE_PATH: &str = "read as /pattern/flags, though it could be a path; \
    state the rule format to leave no doubt";
const UNCLOSED: &str = "read as a plain pattern, since it does not end in / and flags";
const MAY_BE_BUFFER: &str = "in Snort this flag names a buffer, so the rule is compared only with \
    others that have it; state the rule format to leave no doubt";

/// One line of a rule list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    line: usize,
    text: String,
    pattern: Range<usize>,
    flags: Range<usize>,
    format: RuleFormat,
    buffer: String,
    warning: Option<&'static str>,
    is_guessed: bool,
    /// Whether the meaning of all its bytes is known.
    is_decoded: bool,
}

/// The rules of a list, in the format that its lines show. Blank lines are skipped, and so are
/// comments, which start with `#`.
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
    let mut evidence = Evidence::default();
    lines(text).for_each(|(_, _, line)| evidence.add(line));
    read(text, evidence.format(), Some(&evidence))
}

/// [`read_rules`] for a list whose format is known.
pub fn read_rules_as(text: &Text<'_>, format: RuleFormat) -> Vec<Rule> {
    read(text, format, None)
}

/// The lines that hold rules, each with its number and where it starts.
fn lines<'a>(text: &'a Text<'_>) -> impl Iterator<Item = (usize, usize, &'a str)> {
    let mut end = 0;
    (1..)
        .zip(text.as_str().split('\n'))
        .filter_map(move |(number, line)| {
            end += line.len() + 1;
            let is_rule = line.trim_start().starts_with(|first| first != '#');
            is_rule.then_some((number, end - 1 - line.len(), line))
        })
}

/// `evidence` is what `format` was taken from, unless it was stated.
fn read(text: &Text<'_>, format: RuleFormat, evidence: Option<&Evidence>) -> Vec<Rule> {
    let rules = lines(text).map(|(number, mut start, line)| {
        let rule = match Slashed::new(line).filter(|_| format != RuleFormat::Plain) {
            Some(slashed) => {
                start += line.len() - line.trim_start().len();
                Rule::slashed(number, &slashed, format, evidence)
            }
            None => Rule::plain(number, line, format, evidence),
        };
        let is_decoded = text.check(start..start + rule.text.len()).is_ok();
        Rule { is_decoded, ..rule }
    });
    rules.collect()
}

/// Why a plain pattern may not be what its author meant.
fn doubt_about(line: &str) -> Option<&'static str> {
    if line.contains("\x1b[") {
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
    fn plain(line: usize, text: &str, format: RuleFormat, evidence: Option<&Evidence>) -> Self {
        let (warning, is_guessed) = match (evidence, Slashed::new(text)) {
            (None, _) => (None, false),
            (Some(_), None) if format == RuleFormat::Plain => (None, false),
            (Some(_), None) => match text.trim_start().starts_with('/') {
                true => (Some(UNCLOSED), true),
                false => (None, false),
            },
            (Some(evidence), Some(slashed)) => {
                let is_among_paths = slashed.may_be_path() && evidence.paths > 0;
                (
                    Some(AMONG_PLAIN),
                    slashed.has_known_flags() && !is_among_paths,
                )
            }
        };
        Self {
            line,
            text: text.into(),
            pattern: 0..text.len(),
            flags: 0..0,
            // Where the format was stated, a line that lacks it is faulty.
            format: if evidence.is_some() {
                RuleFormat::Plain
            } else {
                format
            },
            buffer: String::new(),
            warning: warning.or_else(|| doubt_about(text)),
            is_guessed,
            is_decoded: true,
        }
    }

    fn slashed(
        line: usize,
        rule: &Slashed<'_>,
        format: RuleFormat,
        evidence: Option<&Evidence>,
    ) -> Self {
        let flags = rule.pattern.end + 1..rule.text.len();
        let may_be_snort =
            format == RuleFormat::Slashes && evidence.is_some_and(Evidence::may_be_snort);
        // In PCRE these two would be of no use, and in Snort they name buffers.
        let is_suspect =
            |letter| may_be_snort && (letter == 'U' || letter == 'D' && !rule.text.contains('$'));
        let letters = rule.text[flags.clone()].chars();
        let mut buffer =
            Vec::from_iter(letters.filter(|&it| format.is_buffer(it) || is_suspect(it)));
        buffer.sort_unstable();
        buffer.dedup();
        let is_guessed = evidence.is_some_and(Evidence::may_be_plain);
        let doubt = (may_be_snort && !buffer.is_empty()).then_some(MAY_BE_BUFFER);
        Self {
            line,
            text: rule.text.into(),
            pattern: rule.pattern.clone(),
            flags,
            format,
            warning: is_guessed.then_some(MAY_BE_PATH).or(doubt),
            buffer: buffer.into_iter().collect(),
            is_guessed,
            is_decoded: true,
        }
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

    /// How it is read. A line without slashes is plain in any list whose format was not stated.
    pub fn format(&self) -> RuleFormat {
        self.format
    }

    /// Its flags that say which text it is matched against, in alphabetical order. Rules with
    /// different ones have nothing to do with each other.
    pub fn buffer(&self) -> &str {
        &self.buffer
    }

    /// How the line was read, if it could be read in two ways.
    pub fn warning(&self) -> Option<&str> {
        self.warning
    }

    /// Whether the other way is as likely, so that no verdict should rest on this one.
    pub fn is_guessed(&self) -> bool {
        self.is_guessed
    }

    /// The rule's automaton, by [`compile`].
    pub fn compile(&self, options: &RegexOptions, budget: &Budget) -> Result<CharNfa, RegexError> {
        self.read_with(options, |pattern, options| {
            compile(pattern, options, budget)
        })
    }

    /// Calls `read` on the pattern, with the rule's flags and dialect added to `options`. An error
    /// points into [`text`](Self::text).
    pub fn read_with<T>(
        &self,
        options: &RegexOptions,
        read: impl FnOnce(&str, &RegexOptions) -> Result<T, RegexError>,
    ) -> Result<T, RegexError> {
        self.check().map_err(|error| error.in_pattern(&self.text))?;
        let flags = self.flags().chars().filter_map(|it| self.format.flag(it));
        let mut options = flags.fold(options.clone(), RegexOptions::with_flag);
        if self.format != RuleFormat::Plain {
            options.dialect.get_or_insert(Dialect::Pcre);
        }
        read(self.pattern(), &options)
            .map_err(|error| error.in_text(&self.text, self.pattern.start))
    }

    fn check(&self) -> Result<(), RegexError> {
        if !self.is_decoded {
            let message = "the rule is not UTF-8; save the list as UTF-8, or read it as Latin-1";
            let suspect = self.text.char_indices().find(|(_, it)| !it.is_ascii());
            let span = suspect.map(|(at, it)| at..at + it.len_utf8());
            return Err(RegexError::new(RegexErrorKind::Syntax, span, message));
        }
        if self.format != RuleFormat::Plain && self.pattern.start == 0 {
            return Err(RegexError::new(
                RegexErrorKind::Syntax,
                None,
                "the rule is not /pattern/flags",
            ));
        }
        let Some(at) = self.flags().find(|letter| !self.format.knows(letter)) else {
            return Ok(());
        };
        let message = r"this flag is not supported; start a plain pattern with \/ instead of /";
        let at = self.flags.start + at;
        Err(RegexError::new(
            RegexErrorKind::Unsupported,
            at..at + 1,
            message,
        ))
    }
}
