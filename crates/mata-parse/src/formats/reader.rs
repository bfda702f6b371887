//! From files to automata: the way in for every format that is read.

use std::path::Path;
use std::str::FromStr;

use mata_core::{Budget, Nfa};

use super::att::Dialect;
use super::detect::detect;
use super::format::Format;
use super::section::Sections;
use super::section::guarded::Guarded;
use super::section::intake::Intake;
use super::{att, ba, dot, jflap, mata, timbuk, vtf, walnut};
use crate::model::automaton::Automaton;
use crate::model::legend::LegendKind;
use crate::model::options::{Numbering, ReadOptions};
use crate::text::contents::read_file;
use crate::text::decode::{Encoding, decode};
use crate::text::error::{ParseError, ParseErrorKind, Warning};

/// Reads files together, so that their automata agree on what each symbol means.
///
/// The [`Format`] of each is found from its content or its name. Each automaton in it is a *section*.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::{ReadOptions, Reader};
///
/// let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
/// reader.add_text("@NFA-bits\n%Initial p\n%Final q\np a1 q")?;
/// reader.add_text("@NFA-bits\n%Initial p\n%Final q\np a1 & a2 q")?;
/// let automata = reader.finish()?;
/// assert_eq!(automata[0].legend(), automata[1].legend());
/// assert_eq!(automata[0].legend().alphabet().len(), 3);
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Debug)]
pub struct Reader {
    options: ReadOptions,
    budget: Budget,
    format: Option<Format>,
    wants_transducers: bool,
    sections: Sections,
    warnings: Vec<Warning>,
}

impl Reader {
    /// A reader that has read nothing.
    pub fn new(options: &ReadOptions, budget: &Budget) -> Self {
        Self {
            options: options.clone(),
            budget: budget.clone(),
            format: None,
            wants_transducers: false,
            sections: Sections::default(),
            warnings: Vec::new(),
        }
    }

    /// Reads all that follows as `format`, or with `None` finds the format of each file.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_parse::{Format, ReadOptions, Reader};
    ///
    /// // By its shape this is AT&T text with two states. In BA it names one.
    /// let mut reader = Reader::new(&ReadOptions::new(), &Budget::new()).with_format(Format::Ba);
    /// reader.add_text("0 1 2")?;
    /// assert_eq!(reader.finish_one()?.nfa().num_states(), 1);
    /// # Ok::<(), mata_parse::ParseError>(())
    /// ```
    #[must_use]
    pub fn with_format(mut self, format: impl Into<Option<Format>>) -> Self {
        self.format = format.into();
        self
    }

    /// Reads an acceptor in AT&T text as the transducer that copies its words. That format does not
    /// tell them apart.
    #[must_use]
    pub fn with_transducers(mut self) -> Self {
        self.wants_transducers = true;
        self
    }

    /// Reads a file, and returns the number of its sections. A file that is refused adds none.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_parse::{ReadOptions, Reader};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("two.mata");
    /// std::fs::write(&path, "@NFA\np a q\n@NFA\np b q")?;
    /// let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
    /// assert_eq!(reader.add_file(&path)?, 2);
    /// assert_eq!(reader.finish()?[0].legend().alphabet().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_file(&mut self, path: impl AsRef<Path>) -> Result<usize, ParseError> {
        let bytes = read_file(&path, &self.budget)?;
        self.add_bytes(&path.as_ref().to_string_lossy(), &bytes)
    }

    /// Like [`add_file`](Self::add_file), given the file's contents and its name.
    pub fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<usize, ParseError> {
        let encoding = jflap::declared_encoding(bytes).unwrap_or(self.options.encoding);
        let added = self.add(Some(name), bytes, encoding);
        added.map_err(|error| error.with_file(name))
    }

    /// Like [`add_file`](Self::add_file), for text that has no file.
    pub fn add_text(&mut self, text: &str) -> Result<usize, ParseError> {
        self.add(None, text.as_bytes(), Encoding::Detect)
    }

    /// The warnings about the files so far.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// One automaton for each section, in order.
    ///
    /// Sections of one kind share a legend, unless they keep their symbols' numbers.
    /// [`align`](crate::align()) brings together the rest.
    ///
    /// # Errors
    /// If mintermization or building reaches a limit.
    pub fn finish(self) -> Result<Vec<Automaton>, ParseError> {
        self.sections.finish(&self.options.limits, &self.budget)
    }

    /// Like [`finish`](Self::finish), and an error unless there is exactly one section.
    pub fn finish_one(mut self) -> Result<Automaton, ParseError> {
        if let Some(error) = self.sections.second_section.take() {
            return Err(error);
        }
        let message = "expected exactly one automaton";
        match <[_; 1]>::try_from(self.finish()?) {
            Ok([only]) => Ok(only),
            Err(_) => Err(ParseError::new(ParseErrorKind::Syntax, message)),
        }
    }

    /// For mata-tracks, and not a part of the API. Guards test their variables by rising `number`.
    #[doc(hidden)]
    pub fn finish_guarded(
        self,
        number: &mut dyn FnMut(&str) -> u32,
    ) -> Result<Vec<Guarded>, ParseError> {
        (self.sections).finish_guarded(number, &self.options.limits, &self.budget)
    }

    fn add(
        &mut self,
        file: Option<&str>,
        bytes: &[u8],
        encoding: Encoding,
    ) -> Result<usize, ParseError> {
        let text = decode(bytes, encoding)?;
        let found = || detect(text.as_str(), file.and_then(Format::of_path));
        let format = self.format.or_else(found);
        let read = |intake: &mut Intake<'_, '_>| match format.unwrap_or_default() {
            Format::Mata if format.is_none() => {
                mata::read(intake).map_err(|error| match error.kind() {
                    ParseErrorKind::Syntax => {
                        error.with_remark("if it is in another format, say which")
                    }
                    _ => error,
                })
            }
            Format::Mata | Format::Explicit => mata::read(intake),
            Format::Ba => ba::read(intake),
            Format::Timbuk => timbuk::read(intake),
            Format::Att => {
                if self.format.is_none() {
                    att::warn_if_foma(intake);
                }
                att::read(intake, Dialect::OpenFst, self.wants_transducers)
            }
            Format::Foma | Format::Hfst => att::read(intake, Dialect::Foma, self.wants_transducers),
            Format::Walnut => walnut::read(intake),
            Format::Jflap => jflap::read(intake),
            Format::Dot | Format::Aalpy => dot::read(intake, self.options.dot_labels),
            Format::Vtf => vtf::read(intake),
            Format::AttSymbols => {
                let message = "a symbol table holds no automaton";
                Err(ParseError::syntax(text.as_str(), 0, message))
            }
        };
        let (added, warnings) =
            (self.sections).add(file, &text, &self.options, &self.budget, read)?;
        self.warnings.extend(warnings);
        Ok(added)
    }
}

/// Reads .mata text of one section in libmata's own style, with [`Numbering::Kept`]. To write such
/// text, make an [`Automaton`] from the `Nfa`.
///
/// ```
/// use mata_core::{State, Symbol};
/// use mata_parse::{Automaton, read_nfa};
///
/// let text = "@NFA-explicit\n%Alphabet-auto\n%Initial q0\n%Final q1\nq0 97 q1\n";
/// let nfa = read_nfa(text)?;
/// assert!(nfa.delta().contains(State::new(0), Symbol::new(97), State::new(1)));
/// assert_eq!(Automaton::from(nfa).to_mata(), text);
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
///
/// # Errors
/// Also for any section but `@NFA-explicit`, whose symbols would lose their meaning.
pub fn read_nfa(text: &str) -> Result<Nfa, ParseError> {
    let options = ReadOptions::new().with_numbering(Numbering::Kept);
    let mut reader = Reader::new(&options, &Budget::new());
    reader.add_text(text)?;
    let automaton = reader.finish_one()?;
    if automaton.legend().kind() != LegendKind::Numbers || automaton.tapes().is_some() {
        let message = "only @NFA-explicit can be read as a bare Nfa; read this as an Automaton";
        return Err(ParseError::new(ParseErrorKind::Syntax, message));
    }
    Ok(automaton.into_nfa())
}

impl Automaton {
    /// Reads a file of one automaton, in any [`Format`]. [`Reader`] has options, warnings and several sections.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("door.ba");
    /// std::fs::write(&path, "shut\nopen,shut->ajar\najar")?;
    /// let door = mata_parse::Automaton::from_file(&path)?;
    /// assert!(door.to_mata().ends_with("shut open ajar\n"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, ParseError> {
        let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
        reader.add_file(path)?;
        reader.finish_one()
    }
}

impl FromStr for Automaton {
    type Err = ParseError;

    /// Reads the text of one automaton, in any [`Format`].
    fn from_str(text: &str) -> Result<Self, ParseError> {
        let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
        reader.add_text(text)?;
        reader.finish_one()
    }
}
