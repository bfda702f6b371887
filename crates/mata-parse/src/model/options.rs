//! How files are read.

use crate::model::legend::NameMeaning;
use crate::text::decode::Encoding;
use crate::text::limits::ReadLimits;

/// How the states and the explicit symbols of a file get their numbers.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::{Numbering, ReadOptions, Reader};
///
/// for (numbering, states) in [(Numbering::ByName, 2), (Numbering::Kept, 8)] {
///     let mut reader = Reader::new(&ReadOptions::new().with_numbering(numbering), &Budget::new());
///     reader.add_text("@NFA\nq0 97 q7")?;
///     assert_eq!(reader.finish_one()?.nfa().num_states(), states);
/// }
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Numbering {
    /// Any names will do. They are numbered from 0 without gaps, in their natural order, and the
    /// automaton remembers them.
    #[default]
    ByName,
    /// `q7` is state 7 and `97` is symbol 97, as libmata writes them. Other names are an error.
    Kept,
}

/// How to read the edge labels of a DOT file from another tool. DOT itself does not say.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::{DotLabels, ReadOptions, Reader};
///
/// let options = ReadOptions::new().with_dot_labels(DotLabels::Lists);
/// let mut reader = Reader::new(&options, &Budget::new());
/// reader.add_text(r#"digraph { __start0 -> p; p -> p [label="a, b"]; p [shape=doublecircle] }"#)?;
/// assert_eq!(reader.finish_one()?.legend().alphabet().len(), 2);
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DotLabels {
    /// As their writer means them, where the file shows Lucene, brics, Walnut, ltlf2dfa or MONA.
    /// Otherwise each is one letter, with a warning if it looks like more.
    #[default]
    Detect,
    /// Each is one letter, whatever it looks like.
    Letters,
    /// Letters with commas between them: `a, b`.
    Lists,
    /// Characters and ranges of them: `a-z`, `a-z, _` or `[a-z_]`.
    Ranges,
    /// Formulae over the bits of a letter: `a & ~b`, or MONA's columns.
    Guards,
}

impl DotLabels {
    /// Every choice. Later releases may have more.
    pub const ALL: &'static [Self] = &[
        Self::Detect,
        Self::Letters,
        Self::Lists,
        Self::Ranges,
        Self::Guards,
    ];

    /// What the command line and Python call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Detect => "detect",
            Self::Letters => "letters",
            Self::Lists => "lists",
            Self::Ranges => "ranges",
            Self::Guards => "guards",
        }
    }
}

/// Options for reading files, and for aligning what they hold.
///
/// ```
/// use mata_core::{Budget, State};
/// use mata_parse::{Encoding, ReadOptions, Reader};
///
/// let options = ReadOptions::new().with_encoding(Encoding::Latin1);
/// let mut reader = Reader::new(&options, &Budget::new());
/// reader.add_bytes("old.mata", b"@NFA\n%Initial caf\xe9")?;
/// assert_eq!(reader.finish_one()?.state_name(State::new(0)), "café");
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) limits: ReadLimits,
    pub(crate) numbering: Numbering,
    pub(crate) encoding: Encoding,
    pub(crate) name_meaning: NameMeaning,
    pub(crate) dot_labels: DotLabels,
}

impl ReadOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits on what a file may ask for.
    #[must_use]
    pub fn with_limits(mut self, limits: ReadLimits) -> Self {
        self.limits = limits;
        self
    }

    /// Sets how states and explicit symbols get their numbers.
    #[must_use]
    pub fn with_numbering(mut self, numbering: Numbering) -> Self {
        self.numbering = numbering;
        self
    }

    /// Sets how the bytes of a file are read.
    #[must_use]
    pub fn with_encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = encoding;
        self
    }

    /// Sets what explicit symbols mean when they meet characters.
    #[must_use]
    pub fn with_name_meaning(mut self, meaning: NameMeaning) -> Self {
        self.name_meaning = meaning;
        self
    }

    /// Sets how the labels of other tools' DOT files read. Our own files say that themselves.
    #[must_use]
    pub fn with_dot_labels(mut self, labels: DotLabels) -> Self {
        self.dot_labels = labels;
        self
    }

    /// What explicit symbols mean when they meet characters.
    pub fn name_meaning(&self) -> NameMeaning {
        self.name_meaning
    }
}
