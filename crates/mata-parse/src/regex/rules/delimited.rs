//! A rule of the form `/pattern/flags`, in the ways that PHP, Snort and JavaScript write it.

use std::ops::Range;

use super::format::RuleFormat::{self, Js, Slashes, Snort};

/// The characters that we take for an opening delimiter. PHP allows more, such as parentheses, but
/// plain patterns often start and end with those.
const DELIMITERS: &str = "/~#%@!|;{";

/// A line such as `/a/i`, `~a~i`, `!/a/` or `pcre:"/a/i";`, with or without a comment.
pub(super) struct Delimited<'a> {
    /// The line without its indentation and comment. `pattern` and `flags` are ranges of it.
    pub(super) text: &'a str,
    pub(super) pattern: Range<usize>,
    pub(super) flags: Range<usize>,
    pub(super) is_negated: bool,
    delimiter: char,
    /// It starts with `pcre:`.
    is_snort_option: bool,
    is_quoted: bool,
    has_comment: bool,
    /// The delimiter also stands unescaped in the pattern, outside a class. Only Snort allows that.
    has_bare_delimiter: bool,
}

/// Takes `prefix` and the blanks after it off `rest`, if it is there.
fn eat(rest: &mut &str, prefix: &str) -> bool {
    let after = rest.strip_prefix(prefix);
    after.inspect(|it| *rest = it.trim_start()).is_some()
}

impl<'a> Delimited<'a> {
    /// Cuts `line` into its parts, if it is likely to have delimiters. Any but `/` need more
    /// evidence, such as known flags or an anchor.
    pub(super) fn new(line: &'a str) -> Option<Self> {
        // A first `!` is tried as a negation, as in `!/a/`, and then as the delimiter, as in `!a!`.
        let rule = Self::read(line.trim(), true).or_else(|| Self::read(line.trim(), false))?;
        let is_likely = rule.delimiter == '/'
            || rule.is_snort_option
            || !rule.has_bare_delimiter && (rule.has_known_flags() || rule.is_anchored());
        is_likely.then_some(rule)
    }

    /// The pattern ends at the first unescaped delimiter that only flags and an ending follow.
    fn read(line: &'a str, may_be_negated: bool) -> Option<Self> {
        let mut rest = line;
        let is_snort_option = eat(&mut rest, "pcre:");
        let is_negated = may_be_negated && eat(&mut rest, "!");
        let quote = ["\"", "'"].into_iter().find(|it| rest.starts_with(it));
        rest = &rest[quote.map_or(0, str::len)..];
        let is_negated = is_negated || may_be_negated && eat(&mut rest, "!");
        // Perl writes `m/a/` and `qr/a/`.
        let operand = rest.strip_prefix("qr").or(rest.strip_prefix('m'));
        let mut characters = operand.unwrap_or(rest).chars();
        // After `m`, Snort takes any delimiter. We leave out `,`, `:` and `_`, which can follow
        // the flags in the names of Suricata's variables.
        let is_mark = |it: char| it.is_ascii_punctuation() && !",:_".contains(it);
        let delimiter = characters.next().filter(|&it| {
            DELIMITERS.contains(it) || is_snort_option && operand.is_some() && is_mark(it)
        })?;
        let closing = if delimiter == '{' { '}' } else { delimiter };
        let offset = |rest: &str| line.len() - rest.len();
        let start = offset(characters.as_str());
        let (mut in_class, mut has_bare_delimiter) = (false, false);
        loop {
            let end = offset(characters.as_str());
            match characters.next()? {
                '\\' => _ = characters.next(),
                found if found == closing => {
                    let rest = (characters.as_str())
                        .trim_start_matches(|it: char| it.is_ascii_alphabetic());
                    if let Some(comment) = after_ending(rest, quote) {
                        return Some(Self {
                            text: &line[..offset(comment)],
                            pattern: start..end,
                            flags: end + 1..offset(rest),
                            is_negated,
                            delimiter,
                            is_snort_option,
                            is_quoted: quote.is_some(),
                            has_comment: !comment.is_empty(),
                            has_bare_delimiter,
                        });
                    }
                    has_bare_delimiter |= !in_class && delimiter == closing;
                }
                found @ ('[' | ']') => in_class = found == '[',
                _ => {}
            }
        }
    }

    pub(super) fn pattern(&self) -> &'a str {
        &self.text[self.pattern.clone()]
    }

    pub(super) fn flags(&self) -> &'a str {
        &self.text[self.flags.clone()]
    }

    pub(super) fn has_slashes(&self) -> bool {
        self.delimiter == '/'
    }

    /// Whether it could be written in `format`.
    pub(super) fn fits(&self, format: RuleFormat) -> bool {
        format.knows(self.flags())
            && (format == Slashes || self.has_slashes() || self.is_snort_option)
    }

    /// Whether its letters are flags, and not the end of a path such as `/users/\d+/id`.
    fn has_known_flags(&self) -> bool {
        let is_path = self.has_bare_delimiter || self.may_be_path();
        let is_word = is_path && self.flags().contains(['d', 'n', 'v', 'y']);
        !is_word && [Slashes, Snort, Js].into_iter().any(|it| self.fits(it))
    }

    /// Whether the pattern starts with `^` or ends with `$`. Read as a plain pattern, `/^a/` would
    /// have its anchor after a slash, where it cannot match. So the slashes must be delimiters.
    fn is_anchored(&self) -> bool {
        let pattern = self.pattern();
        pattern.starts_with('^') || pattern.ends_with('$') && !pattern.ends_with(r"\$")
    }

    /// Whether it counts as a vote for a list with delimiters.
    pub(super) fn is_evidence(&self) -> bool {
        self.has_known_flags() || self.is_snort_option || self.is_anchored()
    }

    /// Whether hardly anyone would write this line as a plain pattern.
    pub(super) fn is_surely_delimited(&self) -> bool {
        match self.delimiter {
            _ if self.is_snort_option || self.is_anchored() => true,
            '/' => !self.may_be_path(),
            '~' | '#' => {
                !self.flags().is_empty() || self.pattern().contains(|it| r"\[(*+?|".contains(it))
            }
            _ => false,
        }
    }

    /// Whether it could as well be a path, as `/static/img` could.
    pub(super) fn may_be_path(&self) -> bool {
        let is_of_path = |it: char| it.is_alphanumeric() || "/._-".contains(it);
        !self.has_comment && self.text.replace(r"\.", ".").chars().all(is_of_path)
    }

    /// Whether it is more likely a path than a rule, as `/static/img/` is.
    pub(super) fn is_deep_path(&self) -> bool {
        self.has_bare_delimiter && self.may_be_path()
    }

    /// Whether its letters could be the flags of some other tool.
    pub(super) fn may_have_flags(&self) -> bool {
        self.is_evidence() || self.flags.len() <= 2 && !self.has_bare_delimiter
    }

    /// Whether a line that starts with `#` is PHP's `#pattern#`, and not a comment or a banner such
    /// as `#****#`.
    pub(super) fn is_rule_between_hashes(&self) -> bool {
        let has_text = self.is_anchored() || self.pattern().contains(char::is_alphanumeric);
        self.is_surely_delimited() && has_text && !self.pattern().starts_with(char::is_whitespace)
    }

    /// Whether `\\` could be one backslash, as it is in the strings of a program.
    pub(super) fn may_be_escaped_twice(&self) -> bool {
        self.is_quoted && !self.is_snort_option && self.pattern().contains(r"\\")
    }

    /// The format that this line asks for, if it does not leave that to the rest of the list.
    pub(super) fn own_format(&self) -> Option<RuleFormat> {
        let has = |letter| self.flags().contains(letter);
        // PHP has long ignored its flag `S`, so that points to Snort. It has no `g`, so `gu` points
        // to JavaScript.
        let is_like_snort = self.is_snort_option || self.is_negated || has('S');
        if self.fits(Snort) {
            (is_like_snort || !self.fits(Slashes)).then_some(Snort)
        } else if self.fits(Js) && (!self.fits(Slashes) || has('g') && has('u')) {
            Some(Js)
        } else {
            self.fits(Slashes).then_some(Slashes)
        }
    }
}

/// Checks that `rest`, the text after the flags, is a valid ending: the closing `quote` if there is
/// one, then perhaps the `;` of Snort or the `,` of a list, and then perhaps a comment. Returns
/// that comment with the blanks before it, or an empty string.
fn after_ending<'a>(mut rest: &'a str, quote: Option<&str>) -> Option<&'a str> {
    if let Some(quote) = quote {
        // Suricata can name variables for the groups, as in `"/(a)/, flow:name"`.
        if rest.starts_with(',') {
            rest = rest
                .trim_start_matches(|it: char| it.is_ascii_alphanumeric() || ",:_ ".contains(it));
        }
        rest = rest.strip_prefix(quote)?;
    }
    let rest = rest.strip_prefix([';', ',']).unwrap_or(rest);
    let comment = rest.trim_start();
    let is_comment =
        comment.len() < rest.len() && (comment.starts_with('#') || comment.starts_with("//"));
    (rest.is_empty() || is_comment).then_some(rest)
}
