//! How a pattern is read.

use crate::model::chars::{CharSet, Universe};

/// Which words a pattern stands for.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{Matching, RegexOptions, compile, to_pattern};
///
/// let (search, budget) = (RegexOptions::new().with_matching(Matching::Search), Budget::new());
/// let found = compile("^cat", &search, &budget)?;
/// assert_eq!(to_pattern(found.nfa(), found.classes(), &budget)?, r"cat[\s\S]*");
/// # Ok::<(), mata_parse::regex::RegexError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Matching {
    /// Those that it matches from their start to their end.
    #[default]
    Whole,
    /// Those that have a match anywhere in them.
    Search,
}

/// The engine whose syntax and meaning a pattern has.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{Dialect, RegexOptions, compile, to_pattern};
///
/// let in_re2 = |pattern, dialect| {
///     let (options, budget) = (RegexOptions::new().with_dialect(dialect), Budget::new());
///     let automaton = compile(pattern, &options, &budget).unwrap();
///     to_pattern(automaton.nfa(), automaton.classes(), &budget).unwrap()
/// };
/// // In PCRE, $ also matches before a final newline.
/// assert_eq!(in_re2(r"id$\n?", Dialect::Js), "id");
/// assert_eq!(in_re2(r"id$\n?", Dialect::Pcre), r"id\n?");
/// assert_eq!(in_re2("*.rs", Dialect::PathGlob), r"[^/]*\.rs");
/// assert_eq!(Dialect::PathGlob.name(), "path-glob");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// RE2, and Go's `regexp`.
    #[default]
    Re2,
    /// PCRE2: in UTF mode among Unicode characters, and without it among bytes.
    Pcre,
    /// Python's `re`: on `str` among Unicode characters, and on `bytes` among bytes.
    Python,
    /// JavaScript, with the `u` flag.
    Js,
    /// JavaScript without the `u` flag. It matches UTF-16 code units, so `😀` takes two dots.
    JsLegacy,
    /// Python's `fnmatch`: `*`, `?` and `[a-z]`, which all match a slash too.
    Glob,
    /// A glob for paths: `*` stops at a slash, `**` crosses folders, and `{a,b}` is a choice.
    PathGlob,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Self] = &[
        Self::Re2,
        Self::Pcre,
        Self::Python,
        Self::Js,
        Self::JsLegacy,
        Self::Glob,
        Self::PathGlob,
    ];

    /// `re2`, `pcre`, `python`, `js`, `js-legacy`, `glob` or `path-glob`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Re2 => "re2",
            Self::Pcre => "pcre",
            Self::Python => "python",
            Self::Js => "js",
            Self::JsLegacy => "js-legacy",
            Self::Glob => "glob",
            Self::PathGlob => "path-glob",
        }
    }

    /// Shared with mata, and not a part of the API. Whether its patterns are globs.
    #[doc(hidden)]
    pub const fn is_glob(self) -> bool {
        matches!(self, Self::Glob | Self::PathGlob)
    }

    /// Shared with mata, and not a part of the API. The dialect in which patterns are written for
    /// this one. Most regular languages have no glob, so for a glob it is RE2.
    #[doc(hidden)]
    pub const fn as_written(self) -> Self {
        if self.is_glob() { Self::Re2 } else { self }
    }

    pub(super) fn is_js(self) -> bool {
        matches!(self, Self::Js | Self::JsLegacy)
    }
}

/// A flag that is on from the start of a pattern. The pattern can turn it off, as with `(?-i)`.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{Flag, RegexOptions, compile, to_pattern};
///
/// let (options, budget) = (RegexOptions::new().with_flag(Flag::IgnoreCase), Budget::new());
/// let automaton = compile("a(?-i)b", &options, &budget)?;
/// assert_eq!(to_pattern(automaton.nfa(), automaton.classes(), &budget)?, "[Aa]b");
/// # Ok::<(), mata_parse::regex::RegexError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flag {
    /// `(?i)`: letters match in either case. Among bytes, only ASCII letters do.
    IgnoreCase,
    /// `(?m)`: `^` and `$` also match at the start and end of each line.
    MultiLine,
    /// `(?s)`: `.` also matches `\n`.
    DotAll,
    /// `(?x)`: outside classes, white space is skipped and `#` starts a comment.
    Verbose,
    /// Python's `(?a)`: `\d`, `\w`, `\s`, `\b` and case are those of ASCII.
    Ascii,
    /// `(?U)`: greedy and lazy repetition change places, which only an atomic group can tell.
    Ungreedy,
    /// PCRE's `D`: `$` does not match before a final `\n`, unless it matches at each line.
    DollarEndOnly,
    /// PCRE's `A`: a search matches only from the start of the text.
    Anchored,
    /// PCRE's `(*UCP)`, which PHP's `u` turns on: `\d`, `\w`, `\s`, `\b` and the POSIX classes
    /// are those of Unicode. Other dialects ignore it.
    Ucp,
}

impl Flag {
    pub(super) fn from_letter(letter: char) -> Option<Self> {
        match letter {
            'i' => Some(Self::IgnoreCase),
            'm' => Some(Self::MultiLine),
            's' => Some(Self::DotAll),
            'x' => Some(Self::Verbose),
            'U' => Some(Self::Ungreedy),
            _ => None,
        }
    }
}

/// The flags that are on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Flags {
    bits: u16,
    /// PCRE's `(?xx)`.
    pub(super) skips_blanks_in_classes: bool,
    /// PCRE's `(?n)`, on which it depends whether `\12` is a back-reference.
    pub(super) captures_only_by_name: bool,
}

impl Flags {
    const NONE: Self = Self {
        bits: 0,
        skips_blanks_in_classes: false,
        captures_only_by_name: false,
    };

    pub(super) fn has(self, flag: Flag) -> bool {
        self.bits & (1 << flag as u8) != 0
    }

    /// These flags, and the [`Flag`]s of `other`.
    pub(super) fn union(self, other: Self) -> Self {
        let bits = self.bits | other.bits;
        Self { bits, ..self }
    }

    pub(super) fn set(&mut self, flag: Flag, on: bool) {
        self.bits = self.bits & !(1 << flag as u8) | u16::from(on) << flag as u8;
    }
}

/// How to read a pattern. By default it has RE2's syntax, and matches whole words of Unicode
/// characters.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::chars::Universe;
/// use mata_parse::regex::{Dialect, Matching, RegexErrorKind, RegexOptions, compile};
///
/// let packets = RegexOptions::new()
///     .with_dialect(Dialect::Pcre)
///     .with_universe(Universe::Bytes)
///     .with_matching(Matching::Search)
///     .with_max_size(1000);
/// let magic = compile(r"^\xff\xd8", &packets, &Budget::new())?;
/// assert_eq!(magic.classes().universe(), Universe::Bytes);
///
/// let error = compile(r"\x90{5000}", &packets, &Budget::new()).unwrap_err();
/// assert_eq!(error.kind(), RegexErrorKind::TooLarge);
/// # Ok::<(), mata_parse::regex::RegexError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RegexOptions {
    pub(super) universe: Universe,
    pub(super) alphabet: Option<CharSet>,
    pub(super) matching: Matching,
    pub(super) flags: Flags,
    /// Unless one is chosen, a rule between slashes is PCRE's.
    pub(super) dialect: Option<Dialect>,
    pub(super) is_boolean: bool,
    /// The pattern stands for the words that it otherwise would not, as in a rule `!/pattern/`.
    pub(super) is_negated: bool,
    /// It is a rule of a lexer, so its match starts at a given position of a text.
    pub(super) is_at_position: bool,
    pub(super) max_nesting: usize,
    pub(super) max_size: usize,
}

impl RegexOptions {
    /// The default options.
    pub const fn new() -> Self {
        Self {
            universe: Universe::Unicode,
            alphabet: None,
            matching: Matching::Whole,
            flags: Flags::NONE,
            dialect: None,
            is_boolean: false,
            is_negated: false,
            is_at_position: false,
            max_nesting: 10_000,
            max_size: 2_000_000,
        }
    }

    /// Sets what words are made of: Unicode characters, or bytes.
    #[must_use]
    pub fn with_universe(mut self, universe: Universe) -> Self {
        self.universe = universe;
        self
    }

    /// Limits words to these `characters`. So `.` is one of them, and the complement of a `Pattern`
    /// or a `Language` has no others.
    ///
    /// ```
    /// let binary = mata_parse::regex::RegexOptions::new().with_alphabet("01".chars());
    /// assert!(binary.alphabet().unwrap().contains('1'));
    /// ```
    #[must_use]
    pub fn with_alphabet(mut self, characters: impl IntoIterator<Item = char>) -> Self {
        self.alphabet = Some(characters.into_iter().collect());
        self
    }

    /// Sets whether the pattern has to match the whole word.
    #[must_use]
    pub fn with_matching(mut self, matching: Matching) -> Self {
        self.matching = matching;
        self
    }

    /// Sets whose syntax and meaning the pattern has. The default is RE2's, and for a
    /// [`Rule`](super::Rule) between slashes PCRE's.
    #[must_use]
    pub fn with_dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = Some(dialect);
        self
    }

    /// Sets whether `x&y` is what both match, and `~x` what `x` does not.
    #[must_use]
    pub fn with_boolean(mut self, is_boolean: bool) -> Self {
        self.is_boolean = is_boolean;
        self
    }

    /// Shared with mata, and not a part of the API. The options for a rule of a lexer.
    #[doc(hidden)]
    #[must_use]
    pub fn at_position(mut self) -> Self {
        (self.matching, self.is_at_position) = (Matching::Whole, true);
        self
    }

    /// Turns a flag on.
    #[must_use]
    pub fn with_flag(mut self, flag: Flag) -> Self {
        self.flags.set(flag, true);
        self
    }

    /// Limits how deep groups nest. The default is 10,000, and no depth overflows the stack.
    #[must_use]
    pub fn with_max_nesting(mut self, depth: usize) -> Self {
        self.max_nesting = depth;
        self
    }

    /// Limits the characters and operators that the pattern has once its repetitions are written
    /// out. The default is 2,000,000, and the most is 2³⁰. The ranges in its classes, and the
    /// transitions of its automaton, are each held to eight times as many.
    #[must_use]
    pub fn with_max_size(mut self, size: usize) -> Self {
        self.max_size = size.min(1 << 30);
        self
    }

    /// What words are made of.
    pub fn universe(&self) -> Universe {
        self.universe
    }

    /// The characters that words are limited to, if an alphabet was chosen.
    pub fn alphabet(&self) -> Option<&CharSet> {
        self.alphabet.as_ref()
    }

    /// Whether the pattern has to match the whole word.
    pub fn matching(&self) -> Matching {
        self.matching
    }

    /// Whose syntax and meaning the pattern has.
    pub fn dialect(&self) -> Dialect {
        self.dialect.unwrap_or_default()
    }

    /// Whether `&` and `~` are operators.
    pub fn is_boolean(&self) -> bool {
        self.is_boolean
    }

    /// The limit on the nesting of groups.
    pub fn max_nesting(&self) -> usize {
        self.max_nesting
    }

    /// The limit on the size with repetitions written out.
    pub fn max_size(&self) -> usize {
        self.max_size
    }
}

/// The limit on ranges, and on transitions.
pub(super) fn max_parts(max_size: usize) -> usize {
    max_size.saturating_mul(8)
}

impl Default for RegexOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// What becomes of the repetitions of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetitions {
    /// They are written out, so the limit on size holds for the result.
    Unrolled,
    /// They stay counts.
    Counted,
}
