//! How a pattern is read.

use crate::model::chars::Universe;

/// Which words a pattern stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Matching {
    /// Those that it matches from their start to their end.
    #[default]
    Whole,
    /// Those that have a match anywhere in them.
    Search,
}

/// A flag that is on from the start of a pattern, which can turn it off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flag {
    /// `(?i)`: letters match in either case. Among bytes, only ASCII letters do.
    IgnoreCase,
    /// `(?m)`: `^` and `$` also match at the start and end of each line.
    MultiLine,
    /// `(?s)`: `.` also matches `\n`.
    DotAll,
}

impl Flag {
    pub(super) fn from_letter(letter: char) -> Option<Self> {
        match letter {
            'i' => Some(Self::IgnoreCase),
            'm' => Some(Self::MultiLine),
            's' => Some(Self::DotAll),
            _ => None,
        }
    }
}

/// The flags that are on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Flags(u8);

impl Flags {
    pub(super) fn has(self, flag: Flag) -> bool {
        self.0 & (1 << flag as u8) != 0
    }

    pub(super) fn set(&mut self, flag: Flag, on: bool) {
        self.0 = self.0 & !(1 << flag as u8) | u8::from(on) << flag as u8;
    }
}

/// How to read a pattern. By default it matches whole words of Unicode characters.
///
/// ```
/// use mata_parse::chars::Universe;
/// use mata_parse::regex::{Matching, RegexOptions};
///
/// let packets = RegexOptions::new().with_universe(Universe::Bytes).with_matching(Matching::Search);
/// assert_eq!(packets.universe(), Universe::Bytes);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RegexOptions {
    pub(super) universe: Universe,
    pub(super) matching: Matching,
    pub(super) flags: Flags,
    pub(super) max_nesting: usize,
    pub(super) max_size: usize,
}

impl RegexOptions {
    /// The default options.
    pub const fn new() -> Self {
        Self {
            universe: Universe::Unicode,
            matching: Matching::Whole,
            flags: Flags(0),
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

    /// Sets whether the pattern has to match the whole word.
    #[must_use]
    pub fn with_matching(mut self, matching: Matching) -> Self {
        self.matching = matching;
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

    /// Whether the pattern has to match the whole word.
    pub fn matching(&self) -> Matching {
        self.matching
    }

    /// The limit on the nesting of groups.
    pub fn max_nesting(&self) -> usize {
        self.max_nesting
    }

    /// The limit on the size with repetitions written out.
    pub fn max_size(&self) -> usize {
        self.max_size
    }

    /// The limit on ranges, and on transitions.
    pub(super) fn max_parts(&self) -> usize {
        self.max_size.saturating_mul(8)
    }
}

impl Default for RegexOptions {
    fn default() -> Self {
        Self::new()
    }
}
