//! One rule, and how its pattern is read.

use std::ops::Range;
use std::sync::Arc;

use mata_core::{Budget, LimitError};

use super::delimited::Delimited;
use super::format::RuleFormat;
use crate::model::chars::{CharNfa, Universe};
use crate::regex::error::{RegexError, RegexErrorKind};
use crate::regex::options::RegexOptions;
use crate::regex::warning::RegexWarning;
use crate::regex::{compile, warnings};
use crate::text::decode::Text;

/// One line of a rule list.
///
/// ```
/// use mata_parse::{Encoding, decode, regex::read_rules};
///
/// let rule = &read_rules(&decode(b"\n  !/^get /i  # not a GET", Encoding::Detect)?)[0];
/// assert_eq!((rule.line(), rule.text()), (2, "!/^get /i"));
/// assert_eq!((rule.pattern(), rule.flags(), rule.is_negated()), ("^get ", "i", true));
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    line: usize,
    name: Option<String>,
    text: String,
    pattern: Range<usize>,
    flags: Range<usize>,
    pub(super) format: RuleFormat,
    buffer: String,
    is_negated: bool,
    pub(super) warning: Option<&'static str>,
    is_guessed: bool,
    fault: Option<Fault>,
    origin: Option<Origin>,
}

/// Why a line is no rule, whatever its pattern is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    /// The meaning of some of its bytes is not known.
    Undecoded,
    NoDelimiters,
    #[cfg(feature = "json")]
    NotJson,
    #[cfg(feature = "json")]
    NotString,
    #[cfg(not(feature = "json"))]
    JsonDisabled,
    WholeSnortRule,
}

/// What a rule was made from, if a program made it and it comes from no list.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Origin {
    Options(RegexOptions),
    Automaton(Arc<CharNfa>),
}

impl Rule {
    /// A rule at `line` with the dialect, the flags and the universe of `options`. The options that
    /// it is later compiled with choose the matching and the limits, and can add flags.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_parse::regex::{Dialect, RegexOptions, Rule};
    ///
    /// let rule = Rule::from_pattern(1, "#{,2}", &RegexOptions::new().with_dialect(Dialect::Python));
    /// assert_eq!(rule.compile(&RegexOptions::new(), &Budget::new())?.nfa().num_states(), 3);
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn from_pattern(line: usize, pattern: &str, options: &RegexOptions) -> Self {
        let origin = Some(Origin::Options(options.clone()));
        Self {
            origin,
            ..Self::plain(line, pattern)
        }
    }

    /// Shared with `Language::to_rule` in mata, and not a part of the API. A rule at `line` that
    /// matches just the words of `automaton`, in a search too. `name` is its [`text`](Self::text).
    #[doc(hidden)]
    pub fn from_automaton(line: usize, name: &str, automaton: CharNfa) -> Self {
        let origin = Some(Origin::Automaton(Arc::new(automaton)));
        Self {
            origin,
            pattern: 0..0,
            ..Self::plain(line, name)
        }
    }

    pub(super) fn plain(line: usize, text: &str) -> Self {
        Self {
            line,
            name: None,
            text: text.into(),
            pattern: 0..text.len(),
            flags: 0..0,
            format: RuleFormat::Plain,
            buffer: String::new(),
            is_negated: false,
            warning: None,
            is_guessed: false,
            fault: None,
            origin: None,
        }
    }

    pub(super) fn faulty(line: usize, text: &str, fault: Fault) -> Self {
        let fault = Some(fault);
        Self {
            fault,
            ..Self::plain(line, text)
        }
    }

    /// The rule that `found` is in `format`. Its buffer has the flags that name one in `format`,
    /// and those for which `may_be_buffer` holds.
    pub(super) fn delimited(
        line: usize,
        found: &Delimited<'_>,
        format: RuleFormat,
        may_be_buffer: impl Fn(char) -> bool,
    ) -> Self {
        let letters = found.flags().chars();
        let mut buffer =
            Vec::from_iter(letters.filter(|&it| format.is_buffer(it) || may_be_buffer(it)));
        buffer.sort_unstable();
        buffer.dedup();
        Self {
            pattern: found.pattern.clone(),
            flags: found.flags.clone(),
            format,
            buffer: buffer.into_iter().collect(),
            is_negated: found.is_negated,
            ..Self::plain(line, found.text)
        }
    }

    /// The same rule, which is faulty if its `source` in `text` has bytes of an unknown code page.
    pub(super) fn with_encoding_checked(mut self, text: &Text<'_>, source: Range<usize>) -> Self {
        if text.check(source).is_err() {
            self.fault = Some(Fault::Undecoded);
        }
        self
    }

    /// The same rule with a `name`, by which an audit calls it.
    ///
    /// ```
    /// use mata_parse::regex::{RegexOptions, Rule};
    ///
    /// let rule = Rule::from_pattern(1, "[0-9]+", &RegexOptions::new()).with_name("number");
    /// assert_eq!(rule.name(), Some("number"));
    /// ```
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// The name that a JSON list or [`with_name`](Self::with_name) gave it.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Shared with mata, and not a part of the API. Marks the rule as a guess, with `warning` for
    /// the reason. A rule that is a guess already keeps its first reason.
    #[doc(hidden)]
    #[must_use]
    pub fn guessed(mut self, warning: &'static str) -> Self {
        if !self.is_guessed {
            (self.warning, self.is_guessed) = (Some(warning), true);
        }
        self
    }

    /// The number of its line, from 1. In a JSON array that has several rules on a line, it is the
    /// rule's place in the array.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The rule as it is written, without indentation or a comment. Of a JSON string, its value.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The pattern, without delimiters.
    pub fn pattern(&self) -> &str {
        &self.text[self.pattern.clone()]
    }

    /// The letters after the closing delimiter.
    pub fn flags(&self) -> &str {
        &self.text[self.flags.clone()]
    }

    /// How it is read. A line without delimiters is plain in any list whose format was not stated.
    /// A JSON string has the format of what it holds.
    pub fn format(&self) -> RuleFormat {
        self.format
    }

    /// The flags that say which part of a packet Snort matches the rule against, in alphabetical
    /// order. Rules with different buffers see different texts, so they cannot be compared.
    pub fn buffer(&self) -> &str {
        &self.buffer
    }

    /// Whether it is written `!/pattern/`, and so matches the texts that its pattern does not.
    pub fn is_negated(&self) -> bool {
        self.is_negated
    }

    /// A note on how the line was read, if it could be read in two ways.
    pub fn warning(&self) -> Option<&str> {
        self.warning
    }

    /// Whether the other reading is as likely as this one, so that no verdict should rest on the
    /// rule.
    pub fn is_guessed(&self) -> bool {
        self.is_guessed
    }

    /// Shared with mata, and not a part of the API. The automaton that the rule was
    /// [made from](Self::from_automaton), if it has no pattern.
    #[doc(hidden)]
    pub fn automaton(&self) -> Option<&CharNfa> {
        match &self.origin {
            Some(Origin::Automaton(automaton)) => Some(automaton),
            _ => None,
        }
    }

    /// The rule's automaton, by [`compile`], which refuses a negated rule as it does `~`.
    /// `Language::from_rule` in mata takes every rule.
    ///
    /// A rule that is about characters, as one with PHP's `u` is, stays so whatever `options` say.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_parse::regex::{RegexOptions, read_rules};
    /// use mata_parse::{Encoding, decode};
    ///
    /// let rules = read_rules(&decode(b"/^a/i\n/^a(/", Encoding::Detect)?);
    /// let (options, budget) = (RegexOptions::new(), Budget::new());
    /// let automaton = rules[0].compile(&options, &budget)?;
    /// assert_eq!(automaton.classes().symbol('a'), automaton.classes().symbol('A'));
    /// // The column counts from the start of the rule, delimiter included.
    /// assert_eq!(rules[1].compile(&options, &budget).unwrap_err().column(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compile(&self, options: &RegexOptions, budget: &Budget) -> Result<CharNfa, RegexError> {
        self.compile_with(options, |pattern, options| {
            compile(pattern, options, budget)
        })
    }

    /// Shared with mata, and not a part of the API. [`compile`](Self::compile) by another function.
    #[doc(hidden)]
    pub fn compile_with(
        &self,
        options: &RegexOptions,
        compile: impl FnOnce(&str, &RegexOptions) -> Result<CharNfa, RegexError>,
    ) -> Result<CharNfa, RegexError> {
        match self.automaton() {
            Some(automaton) => self.check(options).map(|()| automaton.clone()),
            None => self.read_with(options, compile),
        }
    }

    /// Calls `read` on the pattern, with the rule's flags, dialect and negation added to `options`.
    /// An error points into [`text`](Self::text).
    ///
    /// ```
    /// use mata_parse::regex::{Dialect, RegexOptions, read_rules};
    /// use mata_parse::{Encoding, decode};
    ///
    /// let rule = &read_rules(&decode(b"/^a+/i", Encoding::Detect)?)[0];
    /// let seen = rule.read_with(&RegexOptions::new(), |pattern, options| {
    ///     Ok((pattern.to_owned(), options.dialect()))
    /// })?;
    /// assert_eq!(seen, ("^a+".to_owned(), Dialect::Pcre));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_with<T>(
        &self,
        options: &RegexOptions,
        read: impl FnOnce(&str, &RegexOptions) -> Result<T, RegexError>,
    ) -> Result<T, RegexError> {
        self.check(options)?;
        if self.automaton().is_some() {
            return Err(self.error(
                RegexErrorKind::Unsupported,
                None,
                "the rule is an automaton, and has no pattern",
            ));
        }
        read(self.pattern(), &self.options(options))
            .map_err(|error| error.in_text(&self.text, self.pattern.start))
    }

    /// The [`warnings`] about its pattern, which point into [`text`](Self::text).
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_parse::regex::{RegexOptions, read_rules};
    /// use mata_parse::{Encoding, decode};
    ///
    /// // Versions of PCRE disagree on what `{,2}` means.
    /// let rule = &read_rules(&decode(b"/^a{,2}/", Encoding::Detect)?)[0];
    /// let warnings = rule.pattern_warnings(&RegexOptions::new(), &Budget::new())?;
    /// assert_eq!(&rule.text()[warnings[0].span()], "{,2}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn pattern_warnings(
        &self,
        options: &RegexOptions,
        budget: &Budget,
    ) -> Result<Vec<RegexWarning>, LimitError> {
        let found = self.read_with(options, |pattern, options| {
            Ok(warnings(pattern, options, budget))
        });
        let found = found.unwrap_or(Ok(Vec::new()))?.into_iter();
        Ok(found
            .map(|it| it.in_text(&self.text, self.pattern.start))
            .collect())
    }

    /// Shared with mata, and not a part of the API. Whether the rule reads bytes or characters,
    /// when its list is read with `options`.
    #[doc(hidden)]
    pub fn universe(&self, options: &RegexOptions) -> Universe {
        let own = self.automaton().map(|it| it.classes().universe());
        own.unwrap_or_else(|| self.options(options).universe)
    }

    /// The options of its list, with its own added.
    fn options(&self, of_list: &RegexOptions) -> RegexOptions {
        let mut options = of_list.clone();
        if let Some(Origin::Options(own)) = &self.origin {
            (options.dialect, options.universe) = (own.dialect, own.universe);
            (options.flags, options.is_boolean) = (own.flags.union(of_list.flags), own.is_boolean);
        }
        options.is_negated = self.is_negated;
        options
            .dialect
            .get_or_insert(self.format.dialect(self.flags()));
        (self.flags().chars()).fold(options, |options, letter| {
            self.format.apply(letter, options)
        })
    }

    /// Finds what is wrong with the rule apart from its pattern.
    fn check(&self, options: &RegexOptions) -> Result<(), RegexError> {
        let mut span = None;
        let message = match self.fault {
            Some(Fault::Undecoded) => {
                let suspect = self.text.char_indices().find(|(_, it)| !it.is_ascii());
                span = suspect.map(|(at, it)| at..at + it.len_utf8());
                "the rule is not UTF-8; save the list as UTF-8, or read it as Latin-1"
            }
            Some(Fault::NoDelimiters) => "the rule is not /pattern/flags",
            #[cfg(feature = "json")]
            Some(Fault::NotString) => {
                "this JSON value is no string, and no object with a string for its `pattern` or `regex`"
            }
            #[cfg(feature = "json")]
            Some(Fault::NotJson) => {
                r"the list is JSON, and this is no JSON string; in one, a backslash is written \\"
            }
            #[cfg(not(feature = "json"))]
            Some(Fault::JsonDisabled) => {
                "the list may be JSON, which needs the Cargo feature `json`; if it is not, state the rule format plain"
            }
            Some(Fault::WholeSnortRule) => {
                "this is a whole rule of Snort or Suricata, which has other conditions too; list the pcre options alone"
            }
            None if self.format != RuleFormat::Plain && options.dialect().is_glob() => {
                "a glob has no delimiters; state the rule format plain"
            }
            None if options.is_at_position && self.is_negated => "a negated rule matches no token",
            None if options.is_at_position && self.universe(options) > options.universe => {
                "the rule is about characters, and its lexer about bytes"
            }
            None if self.universe(options) < options.universe => {
                "the rule is about bytes, and its list about characters"
            }
            None => return self.check_flags(),
        };
        Err(self.error(RegexErrorKind::Syntax, span, message))
    }

    fn check_flags(&self) -> Result<(), RegexError> {
        let is_refused =
            |&at: &usize| &self.text[at..=at] == "v" || !self.format.knows(&self.text[at..=at]);
        let Some(at) = self.flags.clone().find(is_refused) else {
            return Ok(());
        };
        let message = r"this flag is not supported; start a plain pattern with \/ instead of /";
        Err(self.error(RegexErrorKind::Unsupported, Some(at..at + 1), message))
    }

    fn error(&self, kind: RegexErrorKind, span: Option<Range<usize>>, message: &str) -> RegexError {
        RegexError::new(kind, span, message).in_pattern(&self.text)
    }
}
