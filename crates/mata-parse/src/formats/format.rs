//! The formats, and their names.

use std::fmt;
use std::path::Path;

/// A file format for automata.
///
/// ```
/// use mata_parse::Format;
///
/// let format = Format::of_path("door.tmb").unwrap();
/// assert_eq!((format, format.name()), (Format::Timbuk, "timbuk"));
/// assert!(format.can_be_written() && !format.has_epsilons());
/// assert_eq!(Format::Aalpy.read_as(), Some(Format::Dot));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// .mata, the only one that holds all there is to an automaton.
    #[default]
    Mata,
    /// .mata with a transition for each letter, in which characters are their code points.
    Explicit,
    /// BA, of RABIT, Walnut and AutomataLib.
    Ba,
    /// Timbuk's word automata, of VATA.
    Timbuk,
    /// AT&T text, of OpenFst: acceptors, and transducers of two tapes.
    Att,
    /// The symbol table that OpenFst needs beside [`Att`](Self::Att) text with names. Written only.
    AttSymbols,
    /// JFLAP's .jff. Its regular expressions and the files of JFLAP 8 are only read. Reading and
    /// writing need the feature `jflap`.
    Jflap,
    /// Graphviz's DOT. It is written as [`to_dot`](crate::Automaton::to_dot) draws it, except that
    /// a DFA with few explicit symbols is written as for [`Aalpy`](Self::Aalpy).
    Dot,
    /// DOT with an edge for each letter, as AALpy and AutomataLib read it.
    Aalpy,
    /// The VATA format, from which .mata descends. Read only.
    Vtf,
    /// AT&T text as foma has it: tabs between the fields, two labels that are names, and symbols
    /// for any other letter. HFST reads it too, unless a letter has a space.
    Foma,
    /// [`Foma`](Self::Foma) as HFST writes it, with weights of 0 and `@_SPACE_@`. Both are read alike.
    Hfst,
    /// The automata that Walnut keeps as .txt. Read only.
    Walnut,
}

impl Format {
    /// Every format. Later releases may have more.
    pub const ALL: &'static [Self] = &[
        Self::Mata,
        Self::Explicit,
        Self::Ba,
        Self::Timbuk,
        Self::Att,
        Self::AttSymbols,
        Self::Jflap,
        Self::Dot,
        Self::Aalpy,
        Self::Vtf,
        Self::Foma,
        Self::Hfst,
        Self::Walnut,
    ];

    /// What the command line and Python call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mata => "mata",
            Self::Explicit => "explicit",
            Self::Ba => "ba",
            Self::Timbuk => "timbuk",
            Self::Att => "att",
            Self::AttSymbols => "att-symbols",
            Self::Jflap => "jflap",
            Self::Dot => "dot",
            Self::Aalpy => "aalpy",
            Self::Vtf => "vtf",
            Self::Foma => "foma",
            Self::Hfst => "hfst",
            Self::Walnut => "walnut",
        }
    }

    /// The format that the extension of `path` stands for.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?.to_str()?;
        Some(match &*extension.to_ascii_lowercase() {
            "mata" => Self::Mata,
            "ba" => Self::Ba,
            "timbuk" | "tmb" => Self::Timbuk,
            "att" => Self::Att,
            "jff" | "jflap" => Self::Jflap,
            "dot" | "gv" => Self::Dot,
            "vtf" => Self::Vtf,
            _ => return None,
        })
    }

    /// The format that reads what this one writes: itself, unless it is only a style of another.
    pub fn read_as(self) -> Option<Self> {
        match self {
            Self::Explicit => Some(Self::Mata),
            Self::Aalpy => Some(Self::Dot),
            Self::AttSymbols => None,
            _ => Some(self),
        }
    }

    /// Whether automata can be written in it.
    pub fn can_be_written(self) -> bool {
        !matches!(self, Self::Vtf | Self::Walnut)
    }

    /// Whether epsilon transitions can be written in it.
    pub fn has_epsilons(self) -> bool {
        !matches!(self, Self::Ba | Self::Timbuk | Self::Aalpy | Self::Walnut)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
