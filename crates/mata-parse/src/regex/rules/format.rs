//! The formats of a rule list, and which one a list has.

use std::ops::Range;

use crate::regex::options::Flag;

/// How the lines of a rule list are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RuleFormat {
    /// All of a line is a pattern.
    Plain,
    /// `/pattern/flags`, as in PHP and Perl.
    Slashes,
    /// `/pattern/flags`, as in the `pcre` option of Snort, where most capitals name a buffer.
    Snort,
}

/// Snort's flags that choose what is matched: `R` is the text after the previous match.
const BUFFERS: &str = "BCDHIKMPRSUY";

impl RuleFormat {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Plain, Self::Slashes, Self::Snort];

    /// `plain`, `slashes` or `snort`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Slashes => "slashes",
            Self::Snort => "snort",
        }
    }

    pub(super) fn knows(self, letter: char) -> bool {
        let is_idle = if self == Self::Snort { 'O' } else { 'g' } == letter;
        is_idle || self.flag(letter).is_some() || self.is_buffer(letter)
    }

    pub(super) fn flag(self, letter: char) -> Option<Flag> {
        match (letter, self) {
            ('A', _) => Some(Flag::Anchored),
            ('D', Self::Slashes) | ('E', Self::Snort) => Some(Flag::DollarEndOnly),
            ('G', Self::Snort) => Some(Flag::Ungreedy),
            ('U', Self::Snort) => None,
            _ => Flag::from_letter(letter),
        }
    }

    pub(super) fn is_buffer(self, letter: char) -> bool {
        self == Self::Snort && BUFFERS.contains(letter)
    }
}

/// A line that has the form `/pattern/letters`, with or without a comment.
pub(super) struct Slashed<'a> {
    /// Without indentation and comment.
    pub(super) text: &'a str,
    pub(super) pattern: Range<usize>,
    has_comment: bool,
}

impl<'a> Slashed<'a> {
    /// The pattern ends at the first unescaped slash after which come only letters and a comment.
    pub(super) fn new(line: &'a str) -> Option<Self> {
        let line = line.trim();
        let mut characters = line.strip_prefix('/')?.char_indices();
        while let Some((at, character)) = characters.next() {
            if character == '\\' {
                characters.next();
            } else if character == '/' {
                let rest = line[at + 2..].trim_start_matches(|it: char| it.is_ascii_alphabetic());
                let has_comment =
                    rest.starts_with(char::is_whitespace) && rest.trim_start().starts_with('#');
                if rest.is_empty() || has_comment {
                    let (text, pattern) = (&line[..line.len() - rest.len()], 1..at + 1);
                    return Some(Self {
                        text,
                        pattern,
                        has_comment,
                    });
                }
            }
        }
        None
    }

    fn fits(&self, format: RuleFormat) -> bool {
        self.text[self.pattern.end + 1..]
            .chars()
            .all(|letter| format.knows(letter))
    }

    pub(super) fn has_known_flags(&self) -> bool {
        self.fits(RuleFormat::Slashes) || self.fits(RuleFormat::Snort)
    }

    /// Whether it could as well be a path, as `/static/img` could.
    pub(super) fn may_be_path(&self) -> bool {
        let is_of_path = |it: char| it.is_alphanumeric() || "/._-".contains(it);
        !self.has_comment && self.text.replace(r"\.", ".").chars().all(is_of_path)
    }
}

/// What the lines of a list say about its format.
#[derive(Default)]
pub(super) struct Evidence {
    /// Between slashes and with known flags: all such lines, those that are no paths, and those
    /// that fit only one of the two formats.
    slashed: usize,
    surely_slashed: usize,
    only_snort: usize,
    only_slashes: usize,
    /// The other lines, and those of them that start with a slash.
    plain: usize,
    pub(super) paths: usize,
}

impl Evidence {
    pub(super) fn add(&mut self, line: &str) {
        match Slashed::new(line).filter(Slashed::has_known_flags) {
            Some(rule) => {
                self.slashed += 1;
                self.surely_slashed += usize::from(!rule.may_be_path());
                self.only_snort += usize::from(!rule.fits(RuleFormat::Slashes));
                self.only_slashes += usize::from(!rule.fits(RuleFormat::Snort));
            }
            None => {
                self.plain += 1;
                self.paths += usize::from(line.trim_start().starts_with('/'));
            }
        }
    }

    pub(super) fn format(&self) -> RuleFormat {
        if self.slashed < self.plain || self.surely_slashed < self.paths {
            RuleFormat::Plain
        } else if self.only_snort > self.only_slashes {
            RuleFormat::Snort
        } else {
            RuleFormat::Slashes
        }
    }

    /// Whether a list that is taken to have slashes could as well be one of paths and names.
    pub(super) fn may_be_plain(&self) -> bool {
        self.plain > 0 && self.surely_slashed == 0
    }

    /// Whether a list between slashes has nothing that Snort would refuse.
    pub(super) fn may_be_snort(&self) -> bool {
        self.only_slashes == 0
    }
}
