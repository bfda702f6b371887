//! The formats of a rule list, and what their flags mean.

use crate::model::chars::Universe;
use crate::regex::options::{Dialect, Flag, RegexOptions};

/// How the lines of a rule list are written.
///
/// ```
/// use mata_parse::regex::{RuleFormat, read_rules};
/// use mata_parse::{Encoding, decode};
///
/// // Only Snort has the flag `H`, which stands for the headers of an HTTP request.
/// let rules = read_rules(&decode(b"/^Host: evil/Hi", Encoding::Detect)?);
/// assert_eq!((rules[0].format(), rules[0].buffer()), (RuleFormat::Snort, "H"));
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RuleFormat {
    /// All of a line is a pattern.
    Plain,
    /// `/pattern/flags`, as in PHP and Perl.
    Slashes,
    /// `/pattern/flags`, as in the `pcre` option of Snort and Suricata. Most capitals there name a
    /// [buffer](super::Rule::buffer), the part of a packet that is searched.
    Snort,
    /// `/pattern/flags`, as in JavaScript.
    Js,
    /// JSON strings, in an array or one a line. Each holds a rule in one of the other formats.
    /// For names, a rule is an object with a `name` and a `pattern`, or the list is one object.
    /// It needs the feature `json`.
    Json,
}

/// What the rules of a list are for. That settles some lines that could be read in two ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// They are regexes for whole texts, or for searches.
    Filter,
    /// They match tokens, and those often start with `#`, `/` or a quote.
    Lexer,
    /// They are globs, which have no delimiters.
    Globs,
}

/// Snort's flags that name a *buffer*: the part of a packet that the pattern is matched against.
/// `R`, for example, is the text after the previous match. `Q`, `V`, `W` and `Z` are Suricata's.
const BUFFERS: &str = "BCDHIKMPQRSUVWYZ";

impl RuleFormat {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Plain,
        Self::Slashes,
        Self::Snort,
        Self::Js,
        Self::Json,
    ];

    /// `plain`, `slashes`, `snort`, `js` or `json`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Slashes => "slashes",
            Self::Snort => "snort",
            Self::Js => "js",
            Self::Json => "json",
        }
    }

    /// Whether it has every one of the `flags`.
    pub(super) fn knows(self, flags: &str) -> bool {
        let known = match self {
            Self::Slashes => "imsxADUungJSX",
            Self::Snort => "imsxAEGO",
            Self::Js => "imsuvydg",
            Self::Plain | Self::Json => "",
        };
        (flags.chars()).all(|letter| known.contains(letter) || self.is_buffer(letter))
    }

    pub(super) fn is_buffer(self, letter: char) -> bool {
        self == Self::Snort && BUFFERS.contains(letter)
    }

    /// The dialect of a rule with these `flags`, unless another is chosen.
    pub(super) fn dialect(self, flags: &str) -> Dialect {
        match self {
            Self::Slashes | Self::Snort => Dialect::Pcre,
            Self::Js if flags.contains('u') => Dialect::Js,
            Self::Js => Dialect::JsLegacy,
            Self::Plain | Self::Json => Dialect::default(),
        }
    }

    /// Turns on what the flag `letter` stands for. Some flags change no language.
    pub(super) fn apply(self, letter: char, mut options: RegexOptions) -> RegexOptions {
        match (letter, self) {
            _ if self.is_buffer(letter) => options,
            ('A' | 'y', _) => options.with_flag(Flag::Anchored),
            ('D' | 'E', _) => options.with_flag(Flag::DollarEndOnly),
            ('G', _) => options.with_flag(Flag::Ungreedy),
            ('u', _) if options.dialect().is_js() => options.with_dialect(Dialect::Js),
            // PHP then takes the text for UTF-8, where it otherwise takes bytes.
            ('u', _) if options.dialect() == Dialect::Pcre => options
                .with_flag(Flag::Ucp)
                .with_universe(Universe::Unicode),
            ('n', _) => {
                options.flags.captures_only_by_name = true;
                options
            }
            _ => (Flag::from_letter(letter).into_iter()).fold(options, RegexOptions::with_flag),
        }
    }
}
